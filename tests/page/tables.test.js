// The page has the tool's reader, whose tests hold its readings. These hold that each of its questions can be answered.
import assert from 'node:assert/strict';
import { join } from 'node:path';
import { test } from 'node:test';
import {
  divide, overflow, paste, PHONE, press, set, settled, shares, supply, table, TABLES, text, upload,
} from './actions.js';
import { screenshot, usePage } from './harness.js';

const open = usePage();

test('a doubt is a question, and its button settles it', async t => {
  const page = await open(t);
  for (const [cells, counts, way, expected] of [
    ['Name,Rank [A],Rank [B]\nAda,1,2\nBen,2,1', [1, 1], 'The numbers are: Ranks', { Ada: [1, 0], Ben: [0, 1] }],
    ['Name,A,B\nAda,3,\nBen,,4', [1, 2], 'A blank is: A ban', { Ada: [1, 0], Ben: [0, 2] }],
    ['Item,Ada,Ben\nRing,5,1\nClock,1,5\nVase,1,2', [2, 1, 0], 'The kinds are in: Rows', { Ada: [2, 0, 0], Ben: [0, 1, 0] }],
    ['Name,A,B\nAda,1,2\nBen,2,1\nCy,2,2\nRazem,5,5', [0, 0], 'Rows of totals: Skip', { Ada: [0, 0], Ben: [0, 0], Cy: [0, 0] }],
    ['Team,A,B,max B\nAda,1,4,1\nBen,4,1,', [0, 4], 'Columns of caps on each kind: none, max B', { Ada: [0, 1], Ben: [0, 3] }],
    ['Name,Dislike of A,Dislike of B\nAda,5,1\nBen,1,5', [1, 1], 'These are chores: the numbers are costs', { Ada: [0, 1], Ben: [1, 0] }],
  ]) {
    await divide(page, cells);
    assert.ok(await page.locator('#result').isHidden(), way);
    await press(page, way);
    await supply(page, ...counts);
    assert.deepEqual(await shares(page), expected, way);
  }

  await paste(page, table('dash-chore.csv'));
  assert.match(await text(page, '#error'), /Line 2, column "night".* ban/);
});

test('a row of the table can be the supply', async t => {
  const page = await open(t);
  await paste(page, 'Household,Box,Veg\nIn stock,9,5\nSmith,3,0\nKhan,0,4');
  await press(page, 'Row of the supply: In stock');

  assert.deepEqual(await shares(page), { Smith: [9, 0], Khan: [0, 5] });
});

test('a pasted table is asked for its decimal mark, which the next table does not inherit', async t => {
  const page = await open(t, PHONE);
  await paste(page, table('de-thousands.tsv'));
  await screenshot(page, 'error-phone');
  assert.equal(await overflow(page), 0);
  await page.getByRole('button', { name: /^Show line/ }).click();
  assert.match(await page.evaluate(() => String(getSelection())), /^\w+\t.*1\.200/);

  await press(page, 'Decimal mark: Comma (1.234,5)');
  assert.ok(await page.locator('#error').isHidden());
  await divide(page, 'Name,A,B\nAda,1.5,2', 1, 0);
  assert.equal(await page.locator('.figure').first().textContent(), '1.5');
});

test('columns are picked beside the refusal', async t => {
  const page = await open(t);
  await paste(page, 'Name\tAge\tMorning\t"Late, ""B"""\tNight\nAda\t34\t5\t1\tn/a\nBen\t51\t1\t5\t?\nCy\t28\t0\t0\t3');
  await screenshot(page, 'error');
  assert.match(await text(page, '#error'), /"n\/a" on line 2 and "\?" on line 3/);
  await page.locator('#error').getByLabel('Morning').check();
  await page.locator('#error').getByLabel('Late, "B"').check();
  await page.locator('#error').getByRole('button', { name: 'Use these' }).click();
  await settled(page);
  await supply(page, 1, 2);

  assert.deepEqual(await shares(page), { Ada: [1, 0], Ben: [0, 2], Cy: [0, 0] });
  assert.ok(await page.locator('#columns').getByLabel('Late, "B"').isChecked());
});

test('a wrong setting is refused with its control', async t => {
  const page = await open(t);
  await divide(page, table('base.csv'), 2, 2);
  await set(page, 'Line of the header', 'top');
  await press(page, 'Divide');
  assert.match(await text(page, '#error'), /"top" cannot be used for “Line of the header”; it must be a line number/);

  await page.locator('#error').getByLabel('Line of the header').fill('1');
  await page.keyboard.press('Enter');
  await settled(page);
  assert.equal(Object.keys(await shares(page)).length, 4);
});

test('a file in another encoding is read by the server, and survives a reload', async t => {
  const page = await open(t);
  await upload(page, { name: 'a.txt', mimeType: '', buffer: Buffer.from('\ufeffName\tA\tB\nZoë\t1\t2', 'utf16le') });
  await supply(page, 2, 2);
  assert.deepEqual(await shares(page), { Zoë: [2, 2] });

  await upload(page, { name: 'b.csv', mimeType: '', buffer: Buffer.from('N,A,B\n\xc8\xe2\xe0\xed,1,2', 'latin1') });
  await page.locator('#error').getByLabel('Code page').selectOption({ label: 'Cyrillic' });
  await settled(page);
  await page.reload();
  await settled(page);
  assert.deepEqual(await shares(page), { Иван: [2, 2] });
});

test('xlsx is read, and another workbook is refused with the way out', async t => {
  const page = await open(t);
  await upload(page, join(TABLES, 'strict.xlsx'));
  await supply(page, 6, 6);
  assert.match(await text(page, '#facts'), /Given out 6 × .* \+ 6 × /);

  for (const workbook of ['old.xls', 'base.ods']) {
    await upload(page, join(TABLES, workbook));
    assert.match(await text(page, '#error'), /save it as .*(xlsx|CSV)/);
  }
  await press(page, 'Remove');
  assert.ok(await page.locator('#table').isVisible());
});
