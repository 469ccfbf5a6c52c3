// An organiser's jobs, from a pasted table to the answer.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { divide, downloaded, paste, press, set, shares, supply, table, text } from './actions.js';
import { runTool, screenshot, usePage } from './harness.js';

const open = usePage();
const sum = counts => counts.reduce((total, count) => total + count, 0);

async function assertSameAsTool(page, ...flags) {
  const tool = runTool(['divide', '-', '--format', 'csv', ...flags], await page.locator('#table').inputValue());
  assert.equal(await downloaded(page), `\ufeff${tool.stdout}`, tool.stderr);
}

async function openHistory(page, name, content) {
  await page.locator('#history-file').setInputFiles({ name, mimeType: 'text/csv', buffer: Buffer.from(content) });
  await page.locator('#history-attached', { hasText: name }).waitFor({ state: 'attached' });
}

test('an estate gives each heir one of each, and a division of the family\'s own is audited', async t => {
  const page = await open(t);
  await divide(page, table('heirs.csv'), 3, 3);
  assert.equal(await text(page, '#headline'), 'Nobody would swap');
  assert.deepEqual(await shares(page), { Anna: [1, 1], Ben: [1, 1], Cara: [1, 1] });
  assert.equal(await text(page, '#verdicts-title'), 'Checked again');

  await paste(page, 'heir\trings\tpaintings\nCara\t0\t0\nAnna\t3\t0\nBen\t0\t3', 'allocation');
  await press(page, 'Check it');
  await screenshot(page, 'audit');
  assert.equal(await text(page, '#verdicts-title'), 'Your division can be improved');
  assert.match(await text(page, '.required'), /✗ No Fair to within one item \(EF1\) "Anna" envies "Ben" by 100/);
  assert.ok(await page.locator('#answer').isHidden());

  await paste(page, 'Anna,1,1\nBen,1,1\nKara,1,1', 'allocation');
  await press(page, 'Check it');
  assert.match(await text(page, '#error'), /Your division, line 3.* "Kara" is not in the table/);
  await paste(page, 'Anna,1,1\nBen,1,1\nCara,1,1', 'allocation');
  await press(page, 'Check it');
  assert.equal(await text(page, '#verdicts-title'), 'Your division passes every required check');
});

test('a rota warns of a huge cost, keeps a ban, and evens out its rounds', async t => {
  const page = await open(t);
  await page.getByLabel('These are chores').check();
  await paste(page, table('rota.csv'));
  await press(page, 'Column of weights: FTE');
  await supply(page, 14, 0);
  assert.match(await text(page, '#warnings'), /A huge cost "Farah" takes .* For a ban, write "no"/);

  await paste(page, table('rota.csv').replaceAll('1000', 'no'));
  await press(page, 'Column of weights: FTE');
  await supply(page, 168, 96);
  const { Farah, Gus } = await shares(page);
  assert.deepEqual([Farah[0], Gus[0]], [0, 0]);

  await set(page, 'Rounds to plan', '12');
  await set(page, 'Everyone’s cap', '3');
  await supply(page, 14, 4);
  await assertSameAsTool(page, ...'--supply 14,4 --chores --weight-column FTE --rounds 12 --cap 3'.split(' '));
  await page.getByText('Round 12', { exact: true }).first().click();
  const last = '#rounds-list details:last-child';
  await page.locator(`${last} table`).waitFor();
  assert.deepEqual(await shares(page, last, '.total'), await shares(page));
  assert.ok(Object.values(await shares(page, last)).every(counts => sum(counts) <= 3));
  assert.doesNotMatch(await text(page, '#result'), /worth|\bgoods?\b|value/i);
});

test('three GPU models are divided by quota, and nobody gives back what they have', async t => {
  const page = await open(t);
  await paste(page, table('three-gpus.csv'));
  await press(page, 'Column of weights: quota');
  await press(page, 'Column of minimums: minimum');
  await press(page, 'Not the right columns?');
  for (const model of ['A100', 'H100', 'L4']) {
    await page.locator('#columns').getByLabel(model, { exact: true }).check();
  }
  await press(page, 'Use these');
  await supply(page, 24, 12, 20);
  assert.match(await text(page, '#facts'), /At a minimum "research"/);
  await assertSameAsTool(page, ...'--supply A100=24,H100=12,L4=20 --weight-column quota --minimum-column minimum'
    .split(' '));

  for (const model of ['A100', 'H100', 'L4']) {
    await set(page, `Columns of minimums of each kind: ${model}`, `current ${model}`);
  }
  assert.deepEqual(await shares(page),
    { vision: [8, 4, 6], speech: [6, 3, 4], search: [4, 2, 8], ads: [4, 2, 1], research: [2, 1, 1] });

  await supply(page, 23, 12, 20);
  assert.match(await text(page, '#error'), /^There is no answer yet .*minimums.*"A100"/);
});

test('a food bank serves first those who missed, from the one file that was saved last time', async t => {
  const page = await open(t);
  await paste(page, table('households.csv'));
  await press(page, 'Column of weights: people');
  await set(page, 'Number of the draw', '7');
  await supply(page, 20, 15);
  await assertSameAsTool(page, ...'--supply 20,15 --weight-column people --lottery 7'.split(' '));

  await supply(page, 12, 10);
  const weeks = [await shares(page)];
  for (const week of [1, 2]) {
    await openHistory(page, 'history.csv', await downloaded(page, 'Save for next time'));
    await page.locator('#result.stale').waitFor();
    await press(page, 'Divide');
    weeks[week] = await shares(page);
    const totals = await shares(page, '#rounds-list', '.total');
    for (const [name, counts] of Object.entries(totals)) {
      assert.equal(sum(counts), sum(weeks.flatMap(each => each[name])), name);
      assert.ok(sum(counts) > 0, name);
    }
  }
});

test('seats go by a draw, whose order is the waiting list', async t => {
  const page = await open(t);
  await paste(page, table('seats.csv'));
  await set(page, 'Everyone’s cap', '1');
  await set(page, 'Number of the draw', '7');
  await supply(page, 1, 1);
  await assertSameAsTool(page, ...'--supply 1,1 --cap 1 --lottery 7'.split(' '));

  const [waiting] = Object.entries(await shares(page)).find(([, counts]) => sum(counts) === 0);
  assert.match(await text(page, '#facts'), new RegExp(`Waiting list In the order of the draw: 1\\. "${waiting}"`));
  assert.match(await text(page, '.share:has-text("waiting")'), new RegExp(`^${waiting} waiting: no\\. 1`));
});

test('a tie offers a lottery, and a small weight offers rounds', async t => {
  const page = await open(t);
  await divide(page, 'Name,A,B\nAda,1,2\nBen,0.5,1', 1, 0);
  await press(page, 'Draw lots instead');
  const seed = await page.locator('#lottery input').inputValue();
  assert.match(await text(page, '#facts'), new RegExp(`a draw from the number ${seed}`));

  await paste(page, table('big-weight.csv'));
  await press(page, 'Column of weights: weight');
  await supply(page, 11, 0);
  assert.match(await text(page, '#warnings'), /"big" has 90% of the weight and gets 1 of the 11/);
  await press(page, 'Plan ten rounds');
  assert.ok((await shares(page)).big[0] >= 90);
});

test('a cohort can straddle bundles, and has no rounds', async t => {
  const page = await open(t);
  await paste(page, 'Team,A,B,count\nSmall,1,2,1000000000000');
  await set(page, 'Column of head counts (two kinds only)', 'count');
  await supply(page, 1000000000001, 0);
  assert.deepEqual((await page.locator('.share .badge').allTextContents()).toSorted(),
    ['each of 1', 'each of 999999999999']);

  await set(page, 'Rounds to plan', '2');
  await press(page, 'Divide');
  assert.match(await text(page, '#error'), /cannot have rounds or a history; give each a row/);
});
