// Typing, pasting and saving in VS Code never lose what the cataloger entered.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { eventually, play, read } from './workbench.mjs';

const typed = String.raw`=LDR  00000nam a2200000 i 4500
=008  260314s2026\\\\enka\\\\\\\\\\000\0\eng\d
=040  \\$aXX$beng$erda
=041  1\$aeng$hita
=043  \\$ae-uk
=049  \\$aMAIN
=245  00$aLakes of {acute}Eire.
=338  \\$avolume$bnc
=500  \\$aSigned.$5CU
=700  1\$aDoe, Ann,$eill
=830  \0$aLake
`;
fs.writeFileSync('typed.mrk', '');

await play({
  async 'a whole record, typed at human speed'(w) {
    await w.status('no records');
    await w.page.locator('.editor-instance .monaco-editor').click();
    for (const line of typed.trimEnd().split('\n')) {
      await w.type(line);
      await w.page.waitForTimeout(250);
      await w.press('Enter');
    }
    assert.equal(await w.saved('typed.mrk'), typed);
  },

  async 'completion by name, and of a relator'(w) {
    await w.type('=isbn');
    await w.see('.suggest-widget .monaco-list-row.focused', /^020/);
    await w.press('Escape', 'Shift+Home', 'Backspace');
    await w.type('=700  1\\$aRoe, Jo,$eill');
    await w.press('Control+Space');
    await (await w.see('.suggest-widget .monaco-list-row', /^illustrator/)).click();
    assert.ok((await w.saved('typed.mrk')).endsWith('$eillustrator'));
  },

  async 'the 008 hover shows every element at once'(w) {
    await w.summon(() => w.goTo(2, 3).then(() => w.press('Control+k', 'Control+i')), '.monaco-hover', /Entered/);
    const [frame, last] = await Promise.all([w.see('.monaco-hover'), w.see('.monaco-hover strong', 'Srce')].map(async (part) => (await part).boundingBox()));
    assert.ok(last.y + last.height <= frame.y + frame.height);
    await w.pictures('fixed-hover');
    await w.press('Escape');
  },

  async 'a paste into a new file is MARC, and a template asks to be filled in'(w) {
    await w.press('Control+Alt+n');
    await w.see('.tab.active', 'Untitled');
    await w.paste('245 00 Lakes / ǂc Ann Doe.\n\n');
    await w.status('record 1 of 1');
    await w.type('new-b');
    await w.summon(() => w.press('Control+Space'), '.suggest-widget .monaco-list-row.focused', 'New book');
    await w.press('Tab');
    await w.see('.view-line', /504.*Enter.pages/);
    await w.underlined(/504.*Enter.pages/);
    await w.press('Escape');
    await w.lookFor('F1', '>compile', 'Export to Binary MARC');
    await w.press('Escape');
    await w.command('View: Revert and Close Editor');
  },

  async 'Windows-1252 is noticed however late its first accent, and refuses what it lacks'(w) {
    const content = '=245  00$aLakes.\r\n\r\n'.repeat(9000) + '=245  00$aG\xf3mez y P\xe9rez.\r\n';
    fs.writeFileSync('late.mrk', content, 'latin1');
    await w.open('late.mrk');
    await eventually(async () => {
      await w.press('Control+End');
      await w.see('.view-line', /Gómez/, 1000);
    });
    await w.type('=500  \\\\$aCafé.');
    assert.equal(await w.saved('late.mrk'), `${content}=500  \\\\$aCaf\xe9.`);
    await w.type(' Dvořák');
    await w.press('Control+s');
    await w.see('.monaco-dialog-box', 'which has no ř');
    assert.ok(read('late.mrk').endsWith('Caf\xe9.'));
    await w.choose('Save as UTF-8');
    await eventually(() => assert.match(fs.readFileSync('late.mrk', 'utf8'), /Gómez y Pérez\.\r\n.*Café\. Dvořák$/));
  },

  async 'right-to-left text, links, rename, and accepting from the view'(w) {
    const fields = ['=100  1\\$aDoe, Ann,$eauthor.', '=245  10$6880-01$aShalom :$bsipurim.', '=700  1\\$aDoe, Ann.', '=856  40$uhttps://example.org/a$zOnline', '=880  10$6245-01/(2/r$aשלום :$bסיפורים.', '=490  0\\$aNotes.', '=123  \\\\$aOurs'];
    fs.writeFileSync('more.mrk', `=LDR  00000nam a2200000 i 4500\n${fields.join('\n')}\n`);
    await w.open('more.mrk');
    await eventually(async () => assert.equal(await (await w.see('.view-line span span', /שלום/)).evaluate((span) => span.ownerDocument.defaultView.getComputedStyle(span).direction), 'rtl'));
    await eventually(async () => assert.equal((await w.page.locator('.editor-instance .detected-link').allTextContents()).join(''), 'https://example.org/a'));
    await w.pictures('scripts');
    await w.goTo(2, 13);
    await w.summon(() => w.press('F2'), '.rename-box input');
    await w.page.locator('.rename-box input').fill('Roe, Ann');
    await w.press('Enter');
    await w.see('.view-line', /=700.*Roe,.Ann\./);
    await w.command('MARC: Show the Findings of This File');
    await (await w.see('.customview-tree .monaco-list-row', /undefined-field/)).click();
    await w.onRow(/1 × 123/, 'Declare as Local', () => fs.existsSync('.marcls.toml'));
    assert.match(read('.marcls.toml'), /\[fields\.123\]/);
    await w.page.locator('.customview-tree .monaco-list-row', { hasText: /undefined-field/ }).waitFor({ state: 'detached' });
    await (await w.see('.customview-tree .monaco-list-row', /statement-period/)).click();
    await w.onRow(/^1: Shalom/, 'Accept This Finding for Good', () => fs.existsSync('.marcls-accepted.toml'));
    assert.match(read('.marcls-accepted.toml'), /statement-period/);
    await w.saved('more.mrk');
    await w.command('View: Show Explorer');
  },

  async "a finding's link opens its rule's page"(w) {
    await w.open('example.mrk');
    await w.summon(() => w.goTo(8, 3).then(() => w.press('Control+k', 'Control+i')), '.monaco-hover .code-link', 'obsolete-440');
    await (await w.see('.monaco-hover .code-link', 'obsolete-440')).click();
    await w.see('.tab.active', /obsolete-440.*\.txt/);
  },

  async 'MARCXML is offered as text, and .mrc.gz opens so'(w) {
    for (const [name, to] of [['a.xml', 'xml'], ['a.mrc.gz', 'mrc']]) {
      execFileSync('marcls', ['convert', '--to', to, '-o', name, 'example.mrk'], { stdio: 'pipe' });
      await w.open(name);
      if (to === 'xml') await w.choose('Edit as MARC Text');
      await w.see('.view-line', /=440/);
      await w.status('record 1 of 3');
      await w.command('MARC: Flip Every 440');
      await w.see('.view-line', /=830.*Harbour/);
      assert.ok((await w.saved(name)).startsWith(to === 'xml' ? '<?xml' : '\x1f\x8b'));
      assert.match(execFileSync('marcls', ['convert', '--to', 'mrk', name], { encoding: 'utf8' }), /=830 {2}\\0\$aHarbour papers/);
      await w.command('View: Close All Editors');
    }
  },
}, 'typed.mrk');
