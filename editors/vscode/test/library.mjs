// A look-up at a stand-in for id.loc.gov, a library's own policy, and a selection of records.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import http from 'node:http';
import { play } from './workbench.mjs';

const series = String.raw`=LDR  00000nz  a2200000n  4500
=001  n2099000008
=008  260101n|\azaaaaaan\\\\\\\\\\|a\ana\\\\\c
=010  \\$an 2099000008
=130  \0$aLake notes (Leeds, England)
=430  \0$aNotes on lakes
=642  \\$ano. 1$5DPCC
=645  \\$at$5DPCC
`;
const hit = (id, label, source) => ({
  suggestLabel: label, uri: `http://id.loc.gov/authorities/names/${id}`, aLabel: label, vLabel: '', token: id, more: { marcKeys: [`130 0$a${label}`], sources: [`found : ${source}`] },
});
const hits = [hit('n2099000007', 'Lake notes (Bergen, Norway)', 'Fjords, 1990 $(bug)'), hit('n2099000008', 'Lake notes (Leeds, England)', 'The still water, 2020')];

const requests = [];
const standIn = http.createServer((request, response) => {
  requests.push(request.url);
  if (request.url.includes('Moor')) {
    response.writeHead(403, { 'Content-Type': 'text/html' }).end('<html>Just a moment...</html>');
  } else if (request.url.includes('suggest2')) {
    response.writeHead(200, { 'Content-Type': 'application/json' }).end(JSON.stringify({ count: 2, hits }));
  } else {
    response.writeHead(200, { 'Content-Type': 'application/xml' }).end(execFileSync('marcls', ['convert', '--to', 'xml', '-'], { input: series }));
  }
});
await once(standIn.listen(0, '127.0.0.1').unref(), 'listening');

const book = (fields) => String.raw`=LDR  00000nam a2200000 a 4500
=001  b1
=008  260314s2026\\\\enk\\\\\\\\\\\000\0\eng\d
=245  00$aSample.
${fields}
`;
fs.writeFileSync('new.mrk', book(String.raw`=490  0\$aLake notes ;$v7` + '\n' + String.raw`=490  0\$aMoor books`));

await play({
  async 'a series is looked up, and gets its 830'(w) {
    await w.status('record 1 of 1');
    await w.goTo(5, 14);
    await w.offer('Look up at the Library of Congress');
    assert.deepEqual(requests, []);
    await w.act('Look up at the Library of Congress');
    await w.see('.quick-input-list .monaco-list-row', 'Fjords, 1990 $(bug)');
    await w.picture('lookup');
    await w.answer('Leeds', 'Lake notes (Leeds, England)');
    await w.see('.view-line', /=830/);
    assert.equal(await w.saved('new.mrk'), book(String.raw`=490  1\$aLake notes ;$v7
=490  0\$aMoor books
=830  \0$aLake notes (Leeds, England) ;$vno. 7.`));
    assert.deepEqual(requests, ['/authorities/names/suggest2?count=25&q=Lake%20notes&searchtype=left', '/authorities/names/n2099000008.marcxml.xml']);
  },

  async 'a refusal is not taken for an answer'(w) {
    await w.goTo(6, 14);
    await w.command('MARC: Look Up at the Library of Congress');
    await w.notice('"Moor books" was not checked: id.loc.gov answered 403 Forbidden');
  },

  async 'a policy is underlined, and has its quick fix'(w) {
    fs.writeFileSync('ours.toml', `[[policy]]\nname = "own-number"\nlevel = "error"\nmessage = "Our number goes in an 035."\n${String.raw`require = '=035  \\$a(XX){001}'`}\nfix = "add"\n`);
    fs.writeFileSync('.marcls.toml', "policies = ['ours.toml']\n");
    await w.command('Notifications: Clear All Notifications');
    await w.underlined(/=LDR/);
    await w.goTo(1, 2);
    await w.act('Follow the policy own-number');
    await w.see('.view-line', /=035.*\(XX\)b1/);
  },

  async 'the selected records open in a new document'(w) {
    await w.press('Control+End');
    await w.paste(`\n${book(String.raw`=650  \7$aLakes.$2fast`).replace('b1', 'b2')}`);
    await w.status('of 2');
    await w.command('MARC: Select Records');
    await w.answer('650$2 si "fast"');
    await w.see('.quick-input-message', 'did you mean "is"');
    await w.answer('650$2 is "fast"');
    await w.notice('copies of 1 of the 2 records');
    await w.status('record 1 of 1');
    await w.see('.view-line', /=001.*b2/);
  },
}, 'new.mrk', { variables: { MARCLS_LOOKUP_URL: `http://127.0.0.1:${standIn.address().port}` } });
