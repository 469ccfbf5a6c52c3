import assert from 'node:assert/strict';
import { after, before, test } from 'node:test';
import { openPage, screenshot, startBrowser, startServer } from './harness.js';

let browser, server;
before(async () => {
  browser = await startBrowser();
  server = await startServer();
});
after(() => Promise.all([browser?.close(), server?.stop()]));

const open = (t, options) => openPage(t, browser, server.url, options);
const settled = page => page.locator('#error:not(:empty), #status:has-text("checked")').waitFor();
const text = async (page, selector) => (await page.locator(selector).innerText()).replace(/\s+/g, ' ');
const focused = page => page.evaluate(() => document.activeElement.id);
const overflow = page => page.evaluate(() => document.documentElement.scrollWidth - window.innerWidth);
const rows = page => page.locator('#allocation tbody tr')
  .evaluateAll(all => all.map(row => [...row.cells].map(cell => cell.textContent)));

async function press(page, name) {
  await page.getByRole('button', { name }).click();
  await settled(page);
}

async function divide(page, cells, first = '2', second = '2') {
  await page.getByLabel('Who values what').fill(cells);
  await page.locator('#first').fill(first);
  await page.locator('#second').fill(second);
  await press(page, 'Divide');
}

test('the sample shows a table, a chart in rank order, verdicts and an explanation', async t => {
  const page = await open(t);
  await screenshot(page, 'empty');
  await press(page, 'Load a sample');
  await page.getByRole('radio', { name: 'Translation' }).check();

  const table = await rows(page);
  assert.deepEqual([3, 4].map(column => table.reduce((sum, row) => sum + Number(row[column]), 0)), [22, 9]);
  assert.deepEqual(
    await page.locator('#chart bdi').allTextContents(),
    table.toSorted((x, y) => x[2] / x[1] - y[2] / y[1]).map(row => row[0]));
  assert.deepEqual((await page.locator('.verdict').allTextContents()).slice(0, 4), Array(4).fill('✓ Yes'));
  assert.match(await text(page, '#explanation'), /^As Translation sees it/);
  assert.match(await text(page, '#chart .picked'), /^Translation 4\.5 /);
  await page.getByRole('radio', { name: 'Speech' }).check();
  assert.match(await text(page, '#explanation'), /Maps 29 By 3\. .* without one Old GPU, the bundle is worth 25\./);
  await screenshot(page, 'page');
  await page.emulateMedia({ colorScheme: 'dark' });
  await screenshot(page, 'dark');
});

test('the paper\'s example is optimal, but not fractionally', async t => {
  const page = await open(t);
  await divide(page, 'Name\tBun\tTea\nAda\t1\t10\nBen\t1\t9\n');

  assert.deepEqual(await rows(page), [['Ada', '1', '10', '1', '1', '11'], ['Ben', '1', '9', '1', '1', '10']]);
  assert.match(await text(page, '#verdicts li:last-child'), /✗ No .* Ada got 0\.1 × Tea and Ben got 0\.9 × Bun/);
});

test('envy is explained with exact figures', async t => {
  const page = await open(t);
  await divide(page, 'Name,A,B\nAda,0.1,0.7\nBen,0.1,0.8', '3', '1');
  assert.match(await text(page, '#explanation'), /worth 0\.3 to them.* 0\.7 By 0\.4\. It ends .* is worth 0\.$/);

  await divide(page, 'Name,A,B\nAda,18446744073709551615,0', '18446744073709551615', '0');
  assert.equal((await rows(page))[0][5], `${(2n ** 64n - 1n) ** 2n}`);
  assert.equal(await overflow(page), 0);
});

test('the keyboard alone is enough', async t => {
  const page = await open(t);
  const keys = async (...names) => {
    for (const name of names) {
      await page.keyboard.press(name);
    }
  };
  await keys('Tab', 'Tab');
  await page.keyboard.type('Name, A, B\nAda, 1, 2\nBen, 2, 1');
  await keys('Tab', 'Tab', 'Tab', '3', 'Tab', '4', 'Enter');
  await settled(page);
  await keys('Tab', 'Tab', 'ArrowDown');

  assert.match(await text(page, '#explanation'), /^As Ben sees it Ben gets 3 × A/);
});

test('it fits a phone', async t => {
  const page = await open(t, { viewport: { width: 360, height: 740 }, hasTouch: true });
  await press(page, 'Load a sample');
  await page.getByRole('radio', { name: 'Maps' }).tap();
  await screenshot(page, 'phone');
  assert.equal(await overflow(page), 0);

  await divide(page, `Name,${'A'.repeat(80)},B\n${'x'.repeat(200)},1,2\nBen,2,1`);
  assert.equal(await overflow(page), 0);
});

test('markup in a name or a heading stays text', async t => {
  const page = await open(t);
  const name = '<img src=x onerror=alert(1)><b>Ada</b>';
  await divide(page, `Name\t<i>A</i>\tB\n${name}\t1\t10\n"Ben ""B"" &amp;"\t1\t9`);

  assert.deepEqual((await rows(page)).map(row => row[0]), [name, 'Ben "B" &amp;']);
  for (const view of ['#chart', '#explanation', '#verdicts']) {
    assert.ok((await text(page, view)).includes(name), view);
  }
  await screenshot(page, 'markup');
  await divide(page, `Name\tA\tB\nAda\t${name}\t1`);
  assert.ok((await text(page, '#error')).includes(name));
  assert.equal(await page.locator('main :is(img, b, i)').count(), 0);
});

test('doubtful cells are refused by line and column', async t => {
  const page = await open(t);
  await press(page, 'Load a sample');
  for (const [cells, message] of [
    ['', 'There are no agents yet'],
    ['Ada\t1\t2\nBen\t2\t1', 'Line 1 holds numbers'],
    ['N\tA\tB\n\nAda\t\t2', 'Line 3, column "A": the cell is empty'],
    ['N\tA\tB\nAda\t1\t-2', 'Line 2, column "B": "-2" has a minus sign'],
    ['N\tA\tB\nAda\t0x10\t2', 'Line 2, column "A": "0x10" is not a number'],
    ['N\tA\tB\nAda\t1,234\t2', 'Line 2, column "A": the comma in "1,234" could mark decimals or thousands'],
    ['N,A,B\nAda,1,5,2', 'Line 2 has 4 cell(s), but the first has 3'],
    ['N\tA\tB\nAda\t0.1000000000000000001\t2', 'Line 2, column "A": this value cannot be sent exactly'],
    ['N\tA\tB\nAda\t9007199254740993\t0.5', 'Line 2, column "A": this value cannot be sent exactly'],
    ['N\tA\tB\nAda\t1\t2\nAda\t2\t1', 'Line 3: "Ada" is also on line 2'],
    ['N\tA\tB\nAda\t1\t2\nTotal\t1\t2', 'Line 3: "Total" looks like a sum'],
  ]) {
    await divide(page, cells);
    assert.equal((await text(page, '#error')).slice(0, message.length), message);
    assert.ok(await page.locator('#result').isHidden());
  }
  await screenshot(page, 'error');
  assert.equal(await page.evaluate(() => String(getSelection())), 'Total\t1\t2');

  await divide(page, 'N\tA\tB\nAda\t1\t2', '2', '1.5');
  assert.match(await text(page, '#error'), /copies of "B" must be a whole number/);
  assert.equal(await focused(page), 'second');
});

test('cells are read as the reader says', async t => {
  const page = await open(t);
  await page.getByLabel('The first row holds headings').uncheck();
  for (const [mark, cells, expected] of [
    [',', '7; 1.234,5 ;12,5%', ['7', '1234.5', '0.125']],
    ['.', '"Lee, Ada","1,234",2.5E-7', ['Lee, Ada', '1234', '0.00000025']],
    ['', '.5\t3\n\n', ['Agent 1', '0.5', '3']],
  ]) {
    await page.getByLabel('Decimal mark').selectOption(mark);
    await divide(page, cells);
    assert.deepEqual((await rows(page)).map(row => row.slice(0, 3)), [expected]);
  }
});

test('a long table comes in parts, and its chart by segment', async t => {
  const page = await open(t);
  const cells = Array.from({ length: 600 }, (_, row) => `Lab ${row}\t${row % 17}\t${row % 23}`);
  await divide(page, `Name\tA\tB\n${cells.join('\n')}`, '2000', '700');
  await screenshot(page, 'long');

  assert.ok(await page.locator('#chart li').count() <= 8);
  await page.getByRole('button', { name: 'Show more (500 of 600 shown)' }).click();
  assert.equal((await rows(page)).length, 600);
});

test('a key is asked for, and a refusal or an outage is told', async t => {
  const key = 'a-made-up-key-for-this-test';
  const guarded = await startServer({ EfxPo__Security__ApiKeys__0: key, EfxPo__Limits__MaxRows: '8' });
  t.after(guarded.stop);
  const page = await openPage(t, browser, guarded.url);
  assert.ok(await page.getByLabel('API key').isHidden());

  await press(page, 'Load a sample');
  assert.equal(await focused(page), 'key');
  await page.getByLabel('API key').fill('wrong');
  await press(page, 'Divide');
  assert.match(await text(page, '#error'), /did not accept/);
  await page.getByLabel('API key').fill(key);
  await press(page, 'Divide');
  assert.equal((await rows(page)).length, 8);

  await divide(page, `A,B${'\n1,2'.repeat(9)}`);
  assert.match(await text(page, '#error'), /^The server refused: .*MaxRows/);
  await guarded.stop();
  await press(page, 'Divide');
  assert.match(await text(page, '#error'), /could not be reached/);
});
