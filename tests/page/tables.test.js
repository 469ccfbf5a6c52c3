// The page and the tool have one reader, so they must say the same of every table.
import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { divide, downloaded, PHONE, overflow, press, rows, set, settled, supply, text, upload } from './actions.js';
import { runTool, screenshot, usePage } from './harness.js';

const TABLES = join(import.meta.dirname, '../tables');
const FLAGS = {
  'Line of the header': '--header',
  'Columns of values': '--columns',
  'Column of names': '--name-column',
  'Column of head counts': '--count-column',
  'Column of weights': '--weight-column',
  'Column of caps in all': '--cap-column',
  'Columns of caps on each kind': '--cap-columns',
  'Decimal mark': '--decimal-mark',
  'Rows of totals': '--total-row',
  'Code page of the file': '--encoding',
};

const open = usePage();
const files = readdirSync(TABLES).filter(name => /\.(csv|tsv|txt)$/.test(name));
const table = name => readFileSync(join(TABLES, name), 'utf8');

/** Compares agents, notes and refusal. Returns the flag and value of the refusal's first button, if it has one. */
async function assertSameAsTool(page, file, flags) {
  const tool = runTool(['solve', file, '--supply', '6,6', '--format', 'csv', ...flags]);
  const lines = tool.stderr.split('\n').filter(line => line.includes(file));
  const remarks = await page.locator('#notes .remark, #error .remark').evaluateAll(all => all.map(remark => ({
    isRefusal: remark.closest('#error') !== null,
    parts: [...remark.querySelectorAll('p > span')].map(part => part.textContent),
    ways: [...remark.querySelectorAll('.way > button, .way > .control > span')].map(way => way.textContent.split(': ')),
  })));
  remarks.sort((x, y) => x.isRefusal - y.isRefusal);

  assert.equal(remarks.length, lines.length, tool.stderr);
  assert.equal(remarks.some(remark => remark.isRefusal), tool.status !== 0, tool.stderr);
  remarks.forEach(({ parts: [cause, mends], ways }, i) => {
    const said = lines[i].slice(lines[i].indexOf(file)).replace(file, 'the table').replace(/^the table[,:] /, '');
    assert.equal(said.slice(1, cause.length), cause.slice(1));
    const rest = said.slice(cause.length);
    assert.match(rest, /^(;|$)/);
    mends.replace(/^; |\. $/g, '').split(', or ').forEach(mend => assert.ok(rest.includes(mend), mend));
    assert.deepEqual(ways.map(([label]) => FLAGS[label]), rest.match(/--[a-z-]+/g) ?? []);
    ways.forEach(([label, value = '']) => assert.ok(rest.replaceAll(" '", ' ').includes(`${FLAGS[label]} ${value}`.trim()), rest));
  });
  if (tool.status === 0) {
    assert.equal(await downloaded(page), `\ufeff${tool.stdout}`);
  }
  return remarks.find(remark => remark.isRefusal)?.ways.find(way => way.length > 1);
}

test('every text table gives the agents, notes and refusals of the tool, also after a way out', async t => {
  assert.ok(files.length >= 29, `${files}`);
  for (const name of files) {
    await t.test(name, async each => {
      const page = await open(each);
      await upload(page, join(TABLES, name));
      await supply(page, '6', '6');
      const way = await assertSameAsTool(page, join(TABLES, name), []);
      if (way) {
        await press(page, way.join(': '));
        await assertSameAsTool(page, join(TABLES, name), [FLAGS[way[0]], way[1]]);
      }
    });
  }
});

test('a pasted table is asked for its decimal mark, which the next table does not inherit', async t => {
  const page = await open(t);
  await divide(page, table('de-thousands.tsv'), '6', '6');
  assert.ok(await page.locator('#result').isHidden());
  await screenshot(page, 'error');
  await page.getByRole('button', { name: /^Show line/ }).click();
  assert.match(await page.evaluate(() => String(getSelection())), /^\w+\t.*1\.200/);

  await press(page, 'Decimal mark: comma');
  assert.ok((await rows(page)).flat().includes('1200'));
  await divide(page, 'Name,A,B\nAda,1.5,2');
  assert.deepEqual((await rows(page))[0].slice(4), ['1.5', '2']);
});

test('two of many columns are picked beside the refusal', async t => {
  const page = await open(t, PHONE);
  await divide(page, 'Team\tK80\t"P100, ""old"""\tV100\nSpeech\t1\t2\t9\nMaps\t2\t7\t3');
  await screenshot(page, 'phone-error');
  assert.equal(await overflow(page), 0);
  await page.locator('#error').getByLabel('Columns of values: first').selectOption('V100');
  await page.locator('#error').getByLabel('Columns of values: second').selectOption({ label: 'P100, "old"' });
  await settled(page);

  assert.deepEqual((await rows(page)).map(row => row.slice(4)), [['9', '2'], ['3', '7']]);
  assert.equal(await page.locator('form').getByLabel('Columns of values: second').inputValue(), 'P100, "old"');
});

test('a wrong setting is refused with its control', async t => {
  const page = await open(t);
  await divide(page, table('base.csv'));
  await set(page, 'Line of the header', 'top');
  await settled(page);
  assert.match(await text(page, '#error'), /"top" cannot be used for “Line of the header”; it must be a line number/);

  await page.locator('#error').getByLabel('Line of the header').fill('1');
  await page.keyboard.press('Enter');
  await settled(page);
  assert.equal((await rows(page)).length, 4);
});

test('a file in another encoding is read by the server, and a workbook is refused with the way out', async t => {
  const page = await open(t);
  await upload(page, { name: 'a.txt', mimeType: '', buffer: Buffer.from('\ufeffName\tA\tB\nZoë\t1\t2', 'utf16le') });
  await supply(page, '2', '2');
  assert.equal((await rows(page))[0][0], 'Zoë');

  await upload(page, { name: 'b.csv', mimeType: '', buffer: Buffer.from('N,A,B\n\xc8\xe2\xe0\xed,1,2', 'latin1') });
  await page.locator('#error').getByLabel('Code page').selectOption({ label: 'Cyrillic' });
  await settled(page);
  await page.reload();
  await settled(page);
  assert.equal((await rows(page))[0][0], 'Иван');

  for (const workbook of ['strict.xlsx', 'base.ods']) {
    await upload(page, join(TABLES, workbook));
    assert.match(await text(page, '#error'), /The table is a workbook; copy its cells and paste them/);
    await page.getByRole('button', { name: 'Remove' }).click();
  }
  assert.ok(await page.locator('#table').isVisible());
});
