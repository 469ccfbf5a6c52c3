import assert from 'node:assert/strict';
import { test } from 'node:test';
import { divide, focused, overflow, PHONE, press, rows, settled, text } from './actions.js';
import { screenshot, startServer, usePage } from './harness.js';

const SURVEY = [
  'Timestamp,Your name,How much would you like to work a morning shift next month?,'
    + 'How much would you like to work an evening shift next month?',
  '2025-03-01 09:12:44,Maximiliane Oberholzer,5 - love it,2',
  '2025-03-01 09:30:02,Ben Ng,1,4',
  '2025-03-02 17:01:19,Anne-Sophie Featherstonehaugh,3,3',
].join('\n');

const open = usePage();

test('the sample shows a table, a chart in rank order, verdicts and an explanation', async t => {
  const page = await open(t);
  await screenshot(page, 'empty');
  await press(page, 'GPUs');
  await page.getByRole('radio', { name: 'Translation' }).check();

  const table = await rows(page);
  assert.deepEqual([1, 2].map(column => table.reduce((sum, row) => sum + Number(row[column]), 0)), [22, 9]);
  assert.deepEqual(
    await page.locator('#chart bdi').allTextContents(),
    table.toSorted((x, y) => x[5] / x[4] - y[5] / y[4]).map(row => row[0]));
  assert.deepEqual(await page.locator('#promised .verdict').allTextContents(), Array(4).fill('✓ Yes'));
  assert.match(await text(page, '#facts'), /Guarantee EFX and Pareto optimal\./);
  assert.match(await text(page, '#explanation'), /^As Translation sees it/);
  assert.match(await text(page, '#chart .picked'), /^Translation 4\.5 /);
  await page.getByRole('radio', { name: 'Speech' }).check();
  assert.match(await text(page, '#explanation'), /Maps 29 By 3, but without one Old GPU it is worth 25\./);
  await screenshot(page, 'plain');

  await page.locator('#first').fill('23');
  assert.match(await text(page, '#status'), /for the earlier input/);
});

test('the paper\'s example is optimal, but not fractionally', async t => {
  const page = await open(t);
  await divide(page, 'Name\tBun\tTea\nAda\t1\t10\nBen\t1\t9\n');

  assert.deepEqual(await rows(page), [['Ada', '1', '1', '11', '1', '10'], ['Ben', '1', '1', '10', '1', '9']]);
  assert.match(await text(page, '#hoped li:last-child'), /✗ No .* Ada took 0\.1 × Tea and Ben took 0\.9 × Bun/);
});

test('envy is explained with exact figures, in the table\'s own unit', async t => {
  const page = await open(t);
  await divide(page, 'Name,A,B\nAda,0.1,0.7\nBen,0.1,0.8', '3', '1');
  assert.match(await text(page, '#explanation'),
    /worth 0\.3 to them.* 0\.7 By 0\.4, but without one B it is worth 0\.$/);
  assert.match(await text(page, '#hoped'), /Ada envies Ben by 0\.4\..* Ada has 0\.3, .* would be 0\.5\./);

  await divide(page, 'Name,A,B\nAda,18446744073709551615,0', '18446744073709551615', '0');
  assert.equal((await rows(page))[0][3], `${(2n ** 64n - 1n) ** 2n}`);
  assert.equal(await overflow(page), 0);

  await divide(page, 'Name,A,B\nAda,1e-30,3\nBen,0,0', '1', '0');
  assert.equal((await rows(page))[0][3], `0.${'0'.repeat(29)}1`);
  await divide(page, 'Name,A,B\nAda,1,3', '0', '0');
  assert.match(await text(page, '#facts'), /^Given out nothing/i);
});

test('the keyboard alone is enough', async t => {
  const page = await open(t);
  const tabTo = async selector => {
    for (let presses = 0; await page.locator(`${selector}:focus`).count() === 0; presses++) {
      assert.ok(presses < 20, selector);
      await page.keyboard.press('Tab');
    }
  };
  for (const [field, keys] of [['#table', 'Name, A, B\nAda, 1, 2\nBen, 2, 1'], ['#first', '3'], ['#second', '4\n']]) {
    await tabTo(field);
    await page.keyboard.type(keys);
  }
  await settled(page);
  await tabTo('[type=radio]');
  await page.keyboard.press('ArrowDown');

  assert.match(await text(page, '#explanation'), /^As Ben sees it .* Ben gets 3 × A/);
});

test('a phone shows the answer to a survey, with whole names and short headings', async t => {
  const page = await open(t, PHONE);
  const showsAnswer = () => page.locator('td.gets').last().evaluate(cell =>
    cell.getBoundingClientRect().right <= cell.closest('.scroll').getBoundingClientRect().right);
  await divide(page, SURVEY, '6', '4');
  assert.deepEqual(await page.locator('th.gets').allTextContents(), ['a morning', 'an evening']);
  assert.ok(await showsAnswer());
  const linesOfSurname = await page.locator('#allocation .name').last().evaluate(name => {
    const word = new Range();
    word.selectNodeContents(name);
    word.setStart(name.firstChild, name.textContent.indexOf('Feather'));
    return new Set([...word.getClientRects()].map(box => box.top)).size;
  });
  assert.equal(linesOfSurname, 1);

  await page.getByText('Short names').tap();
  await page.getByLabel('morning shift').fill('Early');
  await page.getByLabel('evening shift').fill('Late');
  await press(page, 'Divide');
  assert.deepEqual(await page.locator('th.gets').allTextContents(), ['Early', 'Late']);
  await screenshot(page, 'phone');
  assert.equal(await overflow(page), 0);
  await page.setViewportSize({ width: 1400, height: 900 });
  await screenshot(page, 'survey');

  await page.setViewportSize(PHONE.viewport);
  await divide(page, `Name,${'A'.repeat(80)},${'B'.repeat(80)}\n${'x'.repeat(200)},1,2\nBen,2,1`);
  await screenshot(page, 'phone-long');
  assert.equal(await overflow(page), 0);
  assert.ok(await showsAnswer());
});

test('markup in a name or a heading stays text', async t => {
  const page = await open(t);
  const name = '<img src=x onerror=alert(1)><b>Ada</b>';
  await divide(page, `Name\t<i>A</i>\tB\n${name}\t1\t10\n"Ben ""B"" &amp;"\t1\t9`);

  assert.deepEqual((await rows(page)).map(row => row[0]), [name, 'Ben "B" &amp;']);
  for (const view of ['#chart', '#explanation', '#verdicts']) {
    assert.ok((await text(page, view)).includes(name), view);
  }
  assert.equal(await page.locator('main :is(img, b, i)').count(), 0);
  await divide(page, `Name\tA\tB\nAda\t1\t1\nBen\t2\t1\nCy\t${name}\t1`);
  assert.ok((await text(page, '#error')).includes(name));
  assert.equal(await page.locator('main :is(img, b, i)').count(), 0);
});

test('a missing table or a wrong supply is told at its field', async t => {
  const page = await open(t);
  await press(page, 'Divide');
  assert.match(await text(page, '#error'), /no table yet/);
  assert.equal(await focused(page), 'table');

  await divide(page, 'N\tA\tB\nAda\t1\t2', '2', '1.5');
  assert.match(await text(page, '#error'), /copies of "B" must be a whole number/);
  assert.equal(await focused(page), 'second');
});

test('a key is asked for, and a refusal or an outage is told', async t => {
  const key = 'a-made-up-key-for-this-test';
  const guarded = await startServer({ EfxPo__Security__ApiKeys__0: key, EfxPo__Limits__MaxRows: '8' });
  t.after(guarded.stop);
  const page = await open(t, { url: guarded.url.replace('127.0.0.1', 'plain.test') });
  assert.ok(await page.getByLabel('API key').isHidden());

  await press(page, 'GPUs');
  assert.equal(await focused(page), 'key');
  await page.getByLabel('API key').fill('wrong');
  await press(page, 'Divide');
  assert.match(await text(page, '#error'), /did not accept/);
  await page.getByLabel('API key').fill(key);
  await press(page, 'Divide');
  assert.equal((await rows(page)).length, 8);
  assert.ok(!await page.evaluate(secret => JSON.stringify(history.state).includes(secret), key));
  await page.getByRole('button', { name: 'Copy for a spreadsheet' }).click();
  assert.equal(await text(page, '#exported'), 'Copied.');

  await divide(page, `A,B${'\n1,2'.repeat(9)}`);
  assert.match(await text(page, '#error'), /^The server refused: .*MaxRows/);
  await guarded.stop();
  await press(page, 'Divide');
  assert.match(await text(page, '#error'), /could not be reached/);
});
