// How a result leaves the page, and how the page comes back.
import assert from 'node:assert/strict';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { test } from 'node:test';
import { divide, downloaded, press, rows, set, settled, text } from './actions.js';
import { runTool, screenshot, usePage } from './harness.js';

const AWKWARD = 'Name\t=A\tB\n=1+1\t1\t2\n\'@x\t2\t1\n"Lee, ""Zoë"""\t3\t1\na;=1\t1\t3';
const COHORTS = 'Team,A,B,Size\nX,1,2,5\nY,2,1,0\nZ,3,1,2';
const LONG = `Name\tA\tB\n${Array.from({ length: 600 }, (_, i) => `Läb ${i}\t${i % 17}\t${i % 23}`).join('\n')}`;

const open = usePage();

async function copied(page, button) {
  await page.getByRole('button', { name: button }).click();
  await page.locator('#exported:has-text("Copied")').waitFor();
  await page.evaluate(() => document.body.append(Object.assign(document.createElement('textarea'), { id: 'pad' })));
  await page.locator('#pad').press('Control+V');
  return page.locator('#pad').inputValue();
}

test('the download keeps names as text, and efxpo verify reads it', async t => {
  const folder = mkdtempSync(join(tmpdir(), 'efxpo-page-'));
  t.after(() => rmSync(folder, { recursive: true }));
  const page = await open(t);
  for (const [table, flags] of [[AWKWARD, []], [COHORTS, ['--count-column', 'Size']]]) {
    await divide(page, table, '9', '8');
    await set(page, 'Column of head counts', flags[1] ?? '');
    await page.locator('#firstName').evaluate(field => field.closest('details').setAttribute('open', ''));
    await page.locator('#firstName').fill('B');
    await press(page, 'Divide');
    const csv = await downloaded(page);
    writeFileSync(join(folder, 'allocation.csv'), csv);

    assert.equal(csv, `\ufeff${runTool(['solve', '-', '--supply', '9,8', '--format', 'csv', ...flags], table).stdout}`);
    assert.doesNotMatch(csv, /(^|,)[=@]/m);
    const audit = runTool(['verify', '-', join(folder, 'allocation.csv'), '--supply', '9,8', ...flags], table);
    assert.equal(audit.status, 0, audit.stdout + audit.stderr);
  }
});

test('a copy has tabs and guarded names, also where the browser offers no clipboard interface', async t => {
  const secure = await open(t);
  const plain = await open(t, { url: secure.url().replace('127.0.0.1', 'plain.test') });
  assert.equal(await plain.evaluate(() => navigator.clipboard), undefined);
  for (const [page, copies] of [[secure, '3'], [plain, '4']]) {
    await divide(page, 'Name,A,B\n=Ada,1,2', copies, '1');
    assert.equal(await copied(page, 'Copy for a spreadsheet'), `Name\tA\tB\n'=Ada\t${copies}\t1\n`);
  }
});

test('a link holds the table and its rules, and no address that the server sees holds a name', async t => {
  const page = await open(t);
  await divide(page, 'Name,A,B\nZoë & #1,1,2\nBen,1,2', '3', '0');
  await page.getByLabel('These are chores').check();
  await set(page, 'Seed of the lottery', '7');
  await press(page, 'Divide');
  const link = await copied(page, 'Copy a link');

  const other = await open(t);
  const addresses = [];
  other.on('request', request => addresses.push(`${request.url()} ${request.headers().referer}`));
  await other.goto(link);
  await settled(other);
  assert.equal(await text(other, '#facts'), await text(page, '#facts'));
  assert.deepEqual(await rows(other), await rows(page));
  assert.ok(addresses.length >= 3 && !addresses.some(address => address.includes('Ben')), `${addresses}`);

  const fresh = await open(t, { url: link });
  await settled(fresh);
  await fresh.locator('#first').fill('5');
  await fresh.reload();
  await settled(fresh);
  assert.match(await text(fresh, '#facts'), /^Given out 5 × A/);
});

test('a long result is searched, survives a reload, prints whole and makes no link', async t => {
  const page = await open(t);
  await divide(page, LONG, '2000', '700');
  await screenshot(page, 'long');
  assert.ok(await page.locator('#chart li').count() <= 8);
  await page.getByRole('button', { name: 'Show more (500 of 600 shown)' }).click();
  assert.equal((await rows(page)).length, 600);

  await page.getByLabel('Find a name').fill('lab 59');
  await page.getByRole('radio', { name: 'Läb 599' }).check();
  await page.reload();
  await settled(page);
  assert.equal(await page.locator('#table').inputValue(), LONG);
  assert.equal(await text(page, '#found'), '11 of 600 rows match.');
  assert.equal(await text(page, '#explanation-title'), 'As Läb 599 sees it');

  await page.evaluate(() => addEventListener('beforeprint', () => {
    window.printedRows = document.querySelectorAll('#allocation tbody tr').length;
  }));
  await page.pdf();
  assert.equal(await page.evaluate(() => window.printedRows), 600);
  assert.equal((await rows(page)).length, 11);

  await page.getByRole('button', { name: 'Copy a link' }).click();
  assert.match(await text(page, '#exported'), /too long for a link/);
});

test('paper has the answer and no controls', async t => {
  const page = await open(t, { viewport: { width: 720, height: 1000 } });
  await press(page, 'A rota of chores');
  await page.emulateMedia({ media: 'print' });
  await screenshot(page, 'print');

  assert.ok(await page.locator('#allocation').isVisible());
  assert.equal(await page.locator('button:visible, input:visible, textarea:visible').count(), 0);
});
