// A cataloger's day in VS Code, on a binary export of 2,000 records with 5,000 findings.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { eventually, play, read } from './workbench.mjs';

const binary = (text) => execFileSync('marcls', ['convert', '--to', 'mrc', '-'], { input: text, encoding: 'buffer', maxBuffer: 1 << 26 }).toString('latin1');

/** Every record has a wrong indicator and a 440, and every second one a period too many. All are in MARC-8. */
function record(n, { country = 'enk', more = '', period = n % 2 ? '.' : '' } = {}) {
  return String.raw`=LDR  00000nam  2200000 a 4500
=001  r${n}
=008  260314s2026\\\\${country}\\\\\\\\\\\000\0\eng\d
=245  00$aCaf{acute}e <b>society</b> ${n}.
=440  \0$aLake notes ;$v${n}
=490  0\$aMoor books${period}
=650  90$aLakes.
${more}
`;
}

const numbers = Array.from({ length: 2000 }, (_, i) => i + 1);
const records = (write) => binary(Buffer.from(numbers.map(write).join('')));
// The second record states a wrong length, which only a save that leaves it alone would keep.
const withOddLength = (bytes) => bytes.slice(0, Number(bytes.slice(0, 5))) + '99999' + bytes.slice(Number(bytes.slice(0, 5)) + 5);
const original = withOddLength(records((n) => record(n)));
fs.writeFileSync('export.mrc', original, 'latin1');
fs.writeFileSync('.marcls.toml', '[rules]\nmarkup-in-text = "off"\n'); // the titles show that markup stays text
const line = 1499 * 8 + 1; // where record 1,500 starts

await play({
  async 'the walkthrough opens at first, and has a sample'(w) {
    await w.see('.gettingStartedContainer', 'See it check a record');
    await w.pictures('walkthrough');
    await (await w.see('.gettingStartedContainer .monaco-button', 'Open the Sample')).click();
    await w.problems(0, 2, 1);
    await w.command('View: Revert and Close Editor');
    await w.command('View: Close All Editors');
  },

  async 'a .mrc opens as text, with OCLC labels'(w) {
    await w.open('export.mrc');
    await w.status('record 1 of 2,000');
    await w.see('.view-line', /DtSt:s.*Ctry:enk/);
    await eventually(async () => assert.equal(await w.page.locator('.tab').count(), 1));
  },

  async 'what is typed in record 1,500 is underlined'(w) {
    await w.goTo(line + 6, 1);
    await w.underlined(/=650/);
    await eventually(() => w.press('Control+ArrowDown').then(() => w.see('.sticky-widget', /=245/, 500)));
    await w.press('End', 'Enter');
    await w.type('=651  77$aWales.');
    await w.underlined(/=651/);
    await w.press('Shift+Home', 'Backspace');
  },

  async 'a paste from Connexion arrives as mnemonic text, and undo gives it raw'(w) {
    await w.paste('651  0 Côte d\'Azur ǂv Maps.');
    await w.see('.view-line', /=651.*C\{circ\}ote/);
    await w.press('Control+z');
    await w.see('.view-line', /Côte.*ǂv/);
    await w.press('Control+y');
    await w.see('.view-line', /=651/);
  },

  async 'the 008 is changed in the form, by keyboard'(w) {
    await w.press('Control+k', '8');
    await w.inWebview('h1', /Record 1,500: Caf.+ <b>society<\/b> 1500/);
    await w.inWebview('select:focus');
    await w.press(...Array(11).fill('Tab'));
    await w.inWebview('select[aria-label^="Ctry"]:focus');
    await w.type('gw');
    await w.see('.view-line', /Ctry:gw\\/);
    await w.pictures('form');
    await w.press('Escape');
    await w.see('.monaco-editor.focused');
    await w.press('Control+j');
  },

  async 'the findings view has true counts, and fixes all of a kind after a preview'(w) {
    await w.command('MARC: Show the Findings of This File');
    await w.see('.tree-explorer-viewlet-tree-view .message', '5,000 findings in 2,000 records');
    await (await w.see('.customview-tree .monaco-list-row', /1,000 × /)).click();
    await (await w.see('.customview-tree .monaco-list-row', /^3: Caf.+ <b>society/)).click();
    await w.status('record 3 of 2,000');
    await w.pictures('findings');
    await w.onRow(/1,000 × /, 'Preview the Fixes of This Kind', () => w.page.locator('.monaco-diff-editor').first().isVisible());
    await w.see('.monaco-diff-editor .char-delete');
    await w.notice('This would make 1,000 safe fixes: 1,000 statement-period');
    await w.pictures('preview');
    await w.choose('Apply These Fixes');
    await w.see('.tree-explorer-viewlet-tree-view .message', '4,000 findings');
  },

  async 'a record that cannot be written stops the save, and is shown'(w) {
    await w.goTo(4, 1);
    await w.press('End', 'Enter');
    await w.type('# Ask about this');
    await w.goTo(9000, 1);
    await w.press('Control+s');
    await w.notice(/line 5: the file has no place for a comment/);
    await w.status('Ln 5, Col 1');
    assert.equal(read('export.mrc'), original);
    await w.press('Control+Shift+k');
    await w.command('Notifications: Clear All Notifications');
  },

  async 'the saved file has the changes, and every other byte as it was'(w) {
    const changed = { period: '', country: 'gw\\', more: String.raw`=651  \0$aC{circ}ote d'Azur$vMaps.` + '\n' };
    assert.ok((await w.saved('export.mrc')) === withOddLength(records((n) => record(n, n === 1500 ? changed : { period: '' }))));
  },

  async 'the report and the series list'(w) {
    await w.command('MARC: List the Series in This File');
    await w.see('.view-line', /Lake.notes:.2,000.records/);
    await (await w.see('.tab', 'export.mrc')).click();
    await w.status('of 2,000');
    await w.command('MARC: Show the HTML Report');
    await w.inWebview('h3', '<b>society</b> 1');
    await w.pictures('report');
  },
});
