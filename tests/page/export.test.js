// How a result leaves the page, and how the page comes back.
import assert from 'node:assert/strict';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { test } from 'node:test';
import { deflateSync, inflateSync } from 'node:zlib';
import { copied, divide, downloaded, paste, press, set, settled, shares, supply, survey, text } from './actions.js';
import { runTool, screenshot, usePage } from './harness.js';

const AWKWARD = 'Name\t=A\tB\tC\n=1+1\t1\t2\t3\n\'@x\t2\t1\t1\n"Lee, ""Zoë"""\t3\t1\t2\na;=1\t1\t3\t5';
const LONG = `Name\tA\tB\n${Array.from({ length: 600 }, (_, i) => `Läb ${i}\t${i % 17}\t${i % 23}`).join('\n')}`;

// What the page of version 0.2 gave for "Copy a link" and "Download CSV". They are never to be made anew.
const RELEASED = JSON.parse(readFileSync(join(import.meta.dirname, 'released-links.json'), 'utf8'));

const open = usePage();

async function follow(page, fragment) {
  const home = page.url().split('#')[0];
  await page.goto('about:blank');
  await page.goto(`${home}#${fragment}`);
  await settled(page);
}

test('the downloads keep names as text, and the tool reads them', async t => {
  const folder = mkdtempSync(join(tmpdir(), 'efxpo-page-'));
  t.after(() => rmSync(folder, { recursive: true }));
  const page = await open(t);
  await divide(page, AWKWARD, 9, 8, 3);
  for (const [name, file] of [['Download CSV', 'answer.csv'], ['Save for next time', 'history.csv']]) {
    const csv = await downloaded(page, name);
    writeFileSync(join(folder, file), csv);
    assert.doesNotMatch(csv, /(^|,)"?[=@]/m);
  }

  const audit = runTool(['verify', '-', join(folder, 'answer.csv'), '--supply', '9,8,3'], AWKWARD);
  assert.equal(audit.status, 0, audit.stdout + audit.stderr);
  const [fromAnswer, fromTotals] = ['answer.csv', 'history.csv'].map(file =>
    runTool(['divide', '-', '--supply', '1', '--format', 'csv', '--history', join(folder, file)], AWKWARD));
  assert.deepEqual([fromTotals.status, fromTotals.stdout, fromTotals.stderr], [0, fromAnswer.stdout, fromAnswer.stderr]);
});

test('what is saved for next time keeps those who are away, or have a weight of 0', async t => {
  const page = await open(t);
  await paste(page, 'round,Name,A,B\n1,Ada,1,0\n1,Ben,2,3\n1,\'=Cy,4,0\n2,Ada,0,0\n2,\'=Cy,1,6', 'history');
  await paste(page, 'Name,A,B,weight\nAda,1,2,1\nBen,2,1,0');
  await press(page, 'Column of weights: weight');
  await supply(page, 2, 1);
  assert.equal(await downloaded(page, 'Save for next time'), '\ufeffName,A,B\nAda,3,1\nBen,2,3\n\'=Cy,5,6\n');
});

test('a copy has tabs and guarded names, also where the browser offers no clipboard interface', async t => {
  const secure = await open(t);
  const plain = await open(t, { url: secure.url().replace('127.0.0.1', 'plain.test') });
  assert.equal(await plain.evaluate(() => navigator.clipboard), undefined);
  for (const [page, copies] of [[secure, 3], [plain, 4]]) {
    await divide(page, 'Name,A,B\n=Ada,1,2', copies, 1);
    assert.equal(await copied(page, 'Copy for a spreadsheet'), `Name\tA\tB\n'=Ada\t${copies}\t1\n`);
  }
  assert.match(await copied(plain, 'Copy a link'), /^http:\/\/plain\.test:\d+\/#z=[\w-]+$/);
});

test('a link of the page for two kinds shows the answer it showed then, and offers the fairer one', async t => {
  const page = await open(t);
  const then = { Anna: [3, 0], Ben: [0, 2], Cara: [0, 1] };
  await follow(page, RELEASED.heirs.fragment);
  await screenshot(page, 'old-link');
  assert.deepEqual(await shares(page), then);
  assert.match(await text(page, '#origin'), /shows the answer that it showed then/);

  await follow(page, (await copied(page, 'Copy a link')).split('#')[1]);
  await page.reload();
  await settled(page);
  assert.deepEqual(await shares(page), then);
  await press(page, 'Show the fairer one');
  assert.deepEqual(await shares(page), { Anna: [1, 1], Ben: [1, 1], Cara: [1, 1] });
  assert.ok(await page.locator('#origin').isHidden());
});

test('such a link keeps its rules, its file, its short names and a reading that is now refused', async t => {
  const page = await open(t);
  for (const name of ['quota', 'seats', 'dash', 'file']) {
    await follow(page, RELEASED[name].fragment);
    assert.equal(await downloaded(page), `\ufeff${RELEASED[name].csv}`, name);
    if (name === 'dash') {
      assert.match(await text(page, '#notes'), /^Line 2/);
    }
  }
  assert.deepEqual(await page.locator('#shares .kind').allTextContents(), ['Old', 'B']);
  assert.match(await text(page, '#table-attached'), /^teams\.csv/);
});

test('a link holds the table, its rules and its history, and no address that the server sees holds a name', async t => {
  const page = await open(t);
  await page.getByLabel('These are chores').check();
  await set(page, 'Number of the draw', '7');
  await paste(page, 'Name,A,B,C\nZoë & #1,4,0,0\nBen,0,0,0', 'history');
  await divide(page, 'Name,A,B,C\nZoë & #1,1,2,5\nBen,1,2,no', 3, 0, 1);
  const link = await copied(page, 'Copy a link');

  const other = await open(t);
  const addresses = [];
  other.on('request', request => addresses.push(`${request.url()} ${request.headers().referer}`));
  await follow(other, link.split('#')[1]);
  assert.equal(await text(other, '#answer'), await text(page, '#answer'));
  assert.deepEqual(await shares(other), { 'Zoë & #1': [0, 0, 1], 'Ben': [3, 0, 0] });
  assert.ok(await other.locator('#origin').isHidden());
  assert.ok(addresses.length >= 3 && !addresses.some(address => /Ben|z=/.test(address)), `${addresses}`);

  await other.locator('#supply input').first().fill('5');
  await other.reload();
  await settled(other);
  assert.match(await text(other, '#facts'), /Given out 5 × A/);
  assert.ok(await other.locator('#origin').isHidden());
});

test('a form of 200 rows fits a link, which says if its answer has changed or if it was cut', async t => {
  const page = await open(t);
  await divide(page, survey(200, ['Pottery', 'Chess', 'Choir', 'Drama', 'Coding', 'Rowing']), 40, 30, 50, 30, 25, 25);
  const link = await copied(page, 'Copy a link');
  assert.ok(link.length <= 8000, `${link.length}`);

  const [, packed] = link.split('#z=');
  const fields = JSON.parse(inflateSync(Buffer.from(packed, 'base64url')));
  await follow(page, `z=${deflateSync(JSON.stringify({ ...fields, digest: '0'.repeat(16) })).toString('base64url')}`);
  assert.match(await text(page, '#origin'), /^This is not the answer that was shared/);

  await follow(page, `z=${packed.slice(0, 2000)}`);
  assert.match(await text(page, '#error'), /cut short or damaged/);
});

test('a long result is searched, explained, survives a reload and prints whole', async t => {
  const page = await open(t);
  const count = () => page.locator('.share').count();
  await divide(page, LONG, 2000, 700);
  assert.equal(await text(page, '#shares .more'), 'Show more 25 of 600 rows');
  await press(page, 'Show more');
  assert.equal(await count(), 525);

  await page.getByLabel('Find a name').fill('lab 59');
  await press(page, 'Läb 599');
  await page.reload();
  await settled(page);
  assert.equal(await page.locator('#table').inputValue(), LONG);
  assert.match(await text(page, '.view'), /^"Läb 599" gets /);

  await page.evaluate(() => addEventListener('beforeprint', () => {
    window.printedRows = document.querySelectorAll('.share').length;
  }));
  await page.pdf();
  assert.equal(await page.evaluate(() => window.printedRows), 600);
  assert.equal(await count(), 11);
});

test('paper has every round and no controls', async t => {
  const page = await open(t, { viewport: { width: 720, height: 1000 } });
  await press(page, 'A rota');
  await page.emulateMedia({ media: 'print' });
  await page.evaluate(() => dispatchEvent(new Event('beforeprint')));
  await screenshot(page, 'print');

  assert.equal(await page.locator('table:visible').count(), 5);
  assert.equal(await page.locator(':is(button:not([aria-expanded]), input, textarea):visible').count(), 0);
});
