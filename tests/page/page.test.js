// How the page reads and is worked, on a desk and on a phone.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { divide, focused, overflow, paste, PHONE, press, set, settled, shares, survey, text } from './actions.js';
import { screenshot, startServer, usePage } from './harness.js';

const DESK = { width: 1400, height: 900 };
const SURVEY = [
  ['Timestamp', 'Your name', ...['a morning', 'an evening', 'a night']
    .map(shift => `How much would you like to work ${shift} shift next month?`)].join(),
  '2025-03-01 09:12:44,Maximiliane Oberholzer,5 - love it,2,1',
  '2025-03-01 09:30:02,Ben Ng,1,4,3',
  '2025-03-02 17:01:19,Anne-Sophie Featherstonehaugh,3,3,2',
].join('\n');
const CLUBS = ['Pottery', 'Chess', 'Choir', 'Drama', 'Coding', 'Rowing', 'Debating', 'Film', 'Gardening', 'Photography'];

const open = usePage();

/** Every count above 0 is in sight without scrolling sideways. */
async function assertFits(page, viewport, picture) {
  await page.setViewportSize(viewport);
  await page.waitForFunction(() => [...document.querySelectorAll('.gets:not(.none)')].every(cell =>
    cell.offsetWidth > 0 && cell.getBoundingClientRect().right <= cell.closest('.frame').getBoundingClientRect().right + 1));
  assert.equal(await overflow(page), 0);
  await screenshot(page, picture);
}

test('each sample is answered in plain words, explained and checked', async t => {
  const page = await open(t);
  await screenshot(page, 'empty');
  for (const [sample, picture, name, headline] of [
    ['An estate', 'estate', 'Cara', /^(Nobody would swap|Fair to within one item)$/],
    ['A rota', 'rota', 'Farah', /^Over all rounds, /],
    ['Three GPU models', 'gpus', 'Ads', /^(Nobody would swap|Fair to within one item)$/],
  ]) {
    await press(page, sample);
    assert.match(await text(page, '#headline'), headline);
    assert.equal(await page.locator('#caveat').textContent() === '', picture === 'estate');
    assert.equal(await text(page, '#verdicts-title'), 'Checked again');
    assert.ok(await page.locator('#notes').isHidden());
    await press(page, name);
    assert.match(await text(page, '.view'), new RegExp(`^"${name}" (gets|takes) `));
    await assertFits(page, PHONE.viewport, `${picture}-phone`);
    await assertFits(page, DESK, picture);
  }
  await page.emulateMedia({ colorScheme: 'dark' });
  await screenshot(page, 'dark');

  await press(page, 'An estate');
  assert.match(await text(page, '#facts'), /Prices 1 × Clock counts as [\d.]+ × Chair/);
  await page.locator('#supply input').first().fill('23');
  assert.match(await text(page, '#status'), /for the earlier input/);
});

test('200 rows of ten kinds read well on a desk and on a phone', async t => {
  const page = await open(t);
  await divide(page, survey(200, CLUBS), 45);
  await press(page, 'Same for all');
  assert.match(await text(page, '#facts'), /^Envy \d+ would rather .* Given out 450 items in all/);
  await assertFits(page, DESK, 'ten-kinds');
  assert.ok(await page.locator('#shares thead').isVisible());
  await assertFits(page, PHONE.viewport, 'ten-kinds-phone');
});

test('a phone shows the answer to a survey, with whole names and short headings', async t => {
  const page = await open(t, PHONE);
  await divide(page, SURVEY, 6, 4, 2);
  assert.deepEqual(await page.locator('.kind').allTextContents(), ['a morning', 'an evening', 'a night']);
  await set(page, 'Short names: How much would you like to work a morning shift next month?', 'Early');
  await press(page, 'Divide');
  assert.match(await text(page, '#facts'), /Given out 6 × Early \+ 4 × an evening/);
  await assertFits(page, PHONE.viewport, 'survey-phone');

  await divide(page, `Name,${'A'.repeat(80)},${'B'.repeat(80)}\n${'x'.repeat(200)},1,2\nBen,2,1`, 2, 2);
  await assertFits(page, PHONE.viewport, 'long-names-phone');
});

test('figures are exact, in the table\'s own unit', async t => {
  const page = await open(t);
  await divide(page, 'Name,A,B\nAda,0.1,0.7\nBen,0.1,0.8', 3, 1);
  await press(page, 'Ada');
  assert.match(await text(page, '.view'), /worth 0\.3 to them.* 0\.7 1 × B .* without 1 × B it is worth 0\b/);

  const most = 2n ** 64n - 1n;
  await divide(page, `Name,A,B\nAda,${most},0`, most, 0);
  assert.equal(await page.locator('.copies').first().textContent(), `${most}`);
  assert.equal(await page.locator('.figure').first().textContent(), `${most ** 2n}`);
  assert.equal(await overflow(page), 0);
});

test('what was typed for a kind follows its heading', async t => {
  const page = await open(t);
  await divide(page, 'Name,A,B,C\nAda,1,2,3', 1, 2, 3);
  await divide(page, 'Name,C,A\nAda,1,2');
  assert.deepEqual(await shares(page), { Ada: [3, 1] });

  await divide(page, 'Name,C,New,A\nAda,1,2,3');
  assert.match(await text(page, '#error'), /The number of "New" is missing/);
  assert.equal(await focused(page), 'How many there are: New');
});

test('the keyboard alone is enough', async t => {
  const page = await open(t);
  const tabTo = async selector => {
    for (let presses = 0; await page.locator(`${selector}:focus`).count() === 0; presses++) {
      assert.ok(presses < 20, selector);
      await page.keyboard.press('Tab');
    }
  };
  for (const [field, keys] of [
    ['#table', 'Name, A, B\nAda, 1, 2\nBen, 2, 1'],
    ['#supply label:first-child input', '3'],
    ['#supply label:last-child input', '4\n'],
    ['.share button', '\n'],
  ]) {
    await tabTo(field);
    await page.keyboard.type(keys);
    await settled(page);
  }

  assert.match(await text(page, '.view'), /^"Ada" gets 4 × B/);
});

test('markup in a name or a heading stays text', async t => {
  const page = await open(t);
  const name = '<img src=x onerror=alert(1)><b>Ada</b>';
  await divide(page, `Name\t<i>A</i>\tB\n${name}\t1\t10\n"Ben ""B"" &amp;"\t1\t9`, 2, 1);
  await press(page, name);

  assert.deepEqual(Object.keys(await shares(page)), [name, 'Ben "B" &amp;']);
  assert.ok((await text(page, '.view')).includes(name));
  assert.equal(await page.locator('main :is(img, b, i)').count(), 0);
  await divide(page, `Name\tA\tB\nAda\t1\t1\nBen\t2\t1\nCy\t${name}\t1`);
  assert.ok((await text(page, '#error')).includes(name));
  assert.equal(await page.locator('main :is(img, b, i)').count(), 0);
});

test('a missing table or a wrong number is told at its field', async t => {
  const page = await open(t);
  await press(page, 'Divide');
  assert.match(await text(page, '#error'), /no table yet/);
  assert.equal(await focused(page), 'table');

  await divide(page, 'N\tA\tB\nAda\t1\t2', 2, 1.5);
  assert.match(await text(page, '#error'), /number of "B" must be a whole number/);
  await set(page, 'Rounds to plan', '0');
  await divide(page, 'N\tA\tB\nAda\t1\t2', 2, 1);
  assert.equal(await focused(page), 'Rounds to plan');
});

test('a key is asked for, and a refusal or an outage is told', async t => {
  const key = 'a-made-up-key-for-this-test';
  const guarded = await startServer({ EfxPo__Security__ApiKeys__0: key, EfxPo__Limits__MaxRows: '8' });
  t.after(guarded.stop);
  const page = await open(t, { url: guarded.url.replace('127.0.0.1', 'plain.test') });
  assert.ok(await page.getByLabel('API key').isHidden());

  await press(page, 'Three GPU models');
  assert.equal(await focused(page), 'key');
  await page.getByLabel('API key').fill('wrong');
  await press(page, 'Divide');
  assert.match(await text(page, '#error'), /did not accept/);
  await page.getByLabel('API key').fill(key);
  await press(page, 'Divide');
  assert.equal(Object.keys(await shares(page)).length, 5);
  assert.ok(!await page.evaluate(secret => JSON.stringify(history.state).includes(secret), key));
  await page.getByRole('button', { name: 'Copy for a spreadsheet' }).click();
  await page.locator('#exported:text-is("Copied.")').waitFor();

  await paste(page, `A,B${'\n1,2'.repeat(9)}`);
  assert.match(await text(page, '#error'), /^The server refused: .*MaxRows/);
  await guarded.stop();
  await press(page, 'Divide');
  assert.match(await text(page, '#error'), /could not be reached/);
});
