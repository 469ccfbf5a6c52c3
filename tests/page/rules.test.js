// Weights, caps, chores, cohorts and the lottery.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { divide, downloaded, focused, overflow, PHONE, press, rows, set, settled, text } from './actions.js';
import { runTool, screenshot, usePage } from './harness.js';

const open = usePage();

async function assertSameAsTool(page, supply, ...flags) {
  const table = await page.locator('#table').inputValue();
  const tool = runTool(['solve', '-', '--supply', supply, '--format', 'csv', ...flags], table);
  assert.equal(await downloaded(page), `\ufeff${tool.stdout}`, tool.stderr);
}

test('the sample of quota says its guarantee and who is at a cap', async t => {
  const page = await open(t);
  await press(page, 'GPU quota');
  await screenshot(page, 'page');

  assert.match(await text(page, '#facts'), /EF1 and Pareto optimal, given the weights and caps\..* At a cap .*Billing/);
  assert.deepEqual(await page.locator('#promised .verdict').allTextContents(), Array(4).fill('✓ Yes'));
  await assertSameAsTool(page, '24,12', '--weight-column', 'Quota', '--cap-column', 'Cap');
  await page.emulateMedia({ colorScheme: 'dark' });
  await screenshot(page, 'dark');
  await page.emulateMedia({ colorScheme: 'light' });
  await page.setViewportSize(PHONE.viewport);
  await screenshot(page, 'phone-quota');
  assert.equal(await overflow(page), 0);
});

test('a spare column is offered as weights, which scale the other bundles', async t => {
  const page = await open(t);
  await divide(page, 'Name,A,B,Weight\nAda,1,4,0.75\nBen,1,3,0.25\nCy,1,1,0', '16', '8');
  await press(page, 'Column of weights: Weight');

  assert.deepEqual(await rows(page),
    [['Ada', '4', '8', '36', '1', '4', '0.75'], ['Ben', '12', '0', '12', '1', '3', '0.25']]);
  assert.match(await text(page, '#notes'), /a weight of 0 leaves out "Cy"/);
  assert.match(await text(page, '#explanation'),
    /weight to 0\.75\. .* Ben 36 = 12 × 0\.75\/0\.25 None: it is worth the same/);
  await page.getByRole('radio', { name: 'Ben' }).check();
  assert.match(await text(page, '#explanation'), /Ada ≈9\.33 = 28 × 0\.25\/0\.75 None: it is worth ≈2\.67 less/);
});

test('caps leave goods over, and cut what another bundle is worth', async t => {
  const page = await open(t);
  await divide(page, 'Name,A,B,Cap\nAda,1,2,1\nBen,2,1,3', '9', '1');
  await press(page, 'Column of caps in all: Cap');
  assert.match(await text(page, '#facts'), /Left over 6 × A, which nobody .* At a cap Ada and Ben\./);
  assert.match(await text(page, '#explanation'),
    /at most 1 in all.* 3 × A Ben 1 capped from 3 None: it is worth 1 less/);

  await set(page, 'Everyone’s caps on each kind: first', '2');
  await settled(page);
  await assertSameAsTool(page, '9,1', '--cap-column', 'Cap', '--caps', '2,none');
  await page.getByLabel('These are chores').check();
  await press(page, 'Divide');
  assert.match(await text(page, '#error'), /^Chores cannot have caps/);
});

test('chores are costs, and a chore is dropped from the envious one\'s own bundle', async t => {
  const page = await open(t);
  await press(page, 'A rota of chores');
  await screenshot(page, 'chores');
  await assertSameAsTool(page, '14,9', '--chores');
  assert.doesNotMatch(await text(page, '#result'), /worth|\bgoods?\b|value/i);

  await divide(page, 'Name,Night,Day\nAda,0.3,7\nBen,0.3,8', '3', '0');
  await page.getByRole('radio', { name: (await rows(page)).find(row => row[1] === '2')[0] }).check();
  assert.match(await text(page, '#explanation'),
    /costs them 0\.6\. .* 0\.3 By 0\.3, but without one Night their own costs 0\.3\./);
  assert.match(await text(page, '#hoped'),
    /envies \w+ by 0\.3\..* bears 0\.6, and their part of the whole would be 0\.45/);
});

test('a tie that row order decided is noted, and the lottery is the tool\'s', async t => {
  const page = await open(t);
  await divide(page, 'Name,A,B\nAda,1,2\nBen,2,1', '3', '3');
  assert.doesNotMatch(await text(page, '#facts'), /Ties/);

  await divide(page, 'Name,A,B\nAda,1,2\nBen,0.5,1', '1', '0');
  assert.match(await text(page, '#facts'), /Ada and Ben are alike.* The order of the rows decided/);
  await press(page, 'Draw lots instead');
  const seed = await page.locator('#lottery').inputValue();
  assert.match(await text(page, '#facts'), new RegExp(`The lottery with seed ${seed} decided`));
  await assertSameAsTool(page, '1,0', '--lottery', seed);
});

test('a cohort can straddle bundles, and takes no lottery', async t => {
  const page = await open(t);
  await divide(page, 'Kind,A,B,count\nSmall,1,2,1000000000000\nGone,1,1,0', '1000000000001', '0');
  await press(page, 'Column of head counts: count');
  await screenshot(page, 'cohorts');

  assert.deepEqual((await rows(page)).map(row => row.slice(0, 3).join()).toSorted(),
    ['Gone,0,0', 'Small,1,2', 'Small,999999999999,1']);
  assert.match(await text(page, '#facts'), /among 1000000000000\..* The agents of Small are alike/);
  await page.getByRole('radio', { name: 'Gone' }).check();
  assert.match(await text(page, '#explanation'), /count of 0/);
  await set(page, 'Seed of the lottery', '7');
  await press(page, 'Divide');
  assert.equal(await focused(page), 'lottery');
});

test('as many segments as rows make a short chart and a short explanation', async t => {
  const page = await open(t);
  const table = Array.from({ length: 5000 }, (_, row) => `Lab ${row},${1 + row % 97},${1 + row % 89},${1 + row}`);
  await divide(page, `Name,A,B,Weight\n${table.join('\n')}`, '900000000', '700000000');
  await press(page, 'Column of weights: Weight');
  await screenshot(page, 'segments');

  assert.equal(await page.locator('#chart li').count(), 24);
  assert.equal(await page.locator('#explanation tbody tr').count(), 8);
  assert.match(await text(page, '#explanation'), /None of the other 4991 bundles/);
});

test('an answer without its guarantee, or that fails its check, is an error', async t => {
  const page = await open(t);
  for (const [route, spoil, message] of [
    ['**/v1/solve', reply => delete reply.allocation.guarantee, /too old/],
    ['**/v1/verify', reply => delete reply.rules, /too old/],
    ['**/v1/verify', reply => Object.assign(reply.efx, { verdict: 'VERDICT_FAILS' }), /did not pass the check .*EFX/],
  ]) {
    await page.route(route, async call => {
      const json = await (await call.fetch()).json();
      spoil(json);
      await call.fulfill({ json });
    }, { times: 1 });
    await press(page, 'A rota of chores');
    assert.match(await text(page, '#error'), message);
    assert.ok(await page.locator('#result').isHidden());
  }
});
