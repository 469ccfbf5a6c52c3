// What a user does on the page, and what they see.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';

export const PHONE = { viewport: { width: 360, height: 740 }, hasTouch: true };
export const TABLES = join(import.meta.dirname, '../tables');

export const table = name => readFileSync(join(TABLES, name), 'utf8');
export const settled = page => page.locator('#output:not([aria-busy])').waitFor({ state: 'attached' });
export const text = async (page, selector) => (await page.locator(selector).innerText()).replace(/\s+/g, ' ');
export const focused = page => page.evaluate(() => document.activeElement.ariaLabel ?? document.activeElement.id);
export const overflow = page => page.evaluate(() => document.documentElement.scrollWidth - window.innerWidth);

/** Each name with its counts. */
export async function shares(page, within = '#shares', part = '.copies') {
  return Object.fromEntries(await page.locator(`${within} .share`).evaluateAll((all, selector) => all.map(row =>
    [row.querySelector('.name').textContent, [...row.querySelectorAll(selector)].map(it => Number(it.textContent))],
  ), part));
}

export async function press(page, name) {
  await page.getByRole('button', { name, exact: true }).click();
  await settled(page);
}

/** Pastes over all that a text area has, by way of the browser's own clipboard. */
export async function paste(page, cells, id = 'table') {
  await unfold(page.locator(`#${id}`));
  await page.locator(`#${id}`).evaluate((area, content) => {
    document.addEventListener('copy', event => {
      event.clipboardData.setData('text/plain', content);
      event.preventDefault();
    }, { once: true });
    area.focus();
    area.select();
    document.execCommand('copy');
  }, cells);
  await page.locator(`#${id}`).press('Control+V');
  await settled(page);
}

export async function divide(page, cells, ...counts) {
  await paste(page, cells);
  await supply(page, ...counts);
}

export async function supply(page, ...counts) {
  for (const [kind, count] of counts.entries()) {
    await page.locator('#supply input').nth(kind).fill(`${count}`);
  }
  await press(page, 'Divide');
}

export async function upload(page, file) {
  await Promise.all([page.waitForResponse('**/page/answer'), page.locator('#table-file').setInputFiles(file)]);
  await settled(page);
}

/** Sets a field in one of the form's folded sections. */
export async function set(page, label, value) {
  const field = page.locator('form').getByLabel(label, { exact: true });
  await unfold(field);
  await (await field.evaluate(it => it.tagName === 'SELECT') ? field.selectOption(value) : field.fill(value));
  await settled(page);
}

export async function downloaded(page, name = 'Download CSV') {
  const [download] = await Promise.all([page.waitForEvent('download'), page.getByRole('button', { name }).click()]);
  return readFileSync(await download.path(), 'utf8');
}

export async function copied(page, name) {
  await page.getByRole('button', { name }).click();
  await page.locator('#exported:has-text("Copied")').waitFor();
  await page.evaluate(() => document.body.append(Object.assign(document.createElement('textarea'), { id: 'pad' })));
  await page.locator('#pad').press('Control+V');
  return page.locator('#pad').evaluate(pad => pad.remove() ?? pad.value);
}

/** A form's export, the same each time, with made-up people who rate each kind from 1 to 5. */
export function survey(rows, kinds) {
  let state = 1;
  const next = bound => (state = state * 48271 % 2147483647) % bound;
  const word = () => Array.from({ length: 3 }, () => 'bdfgklmnrstv'[next(12)] + 'aeiou'[next(5)]).join('')
    .replace(/^./, initial => initial.toUpperCase());
  const lines = Array.from({ length: rows }, (_, row) => [
    `2025-03-${10 + Math.floor(row / 40)} ${10 + next(12)}:${10 + next(50)}:${10 + next(50)}`,
    `${word()} ${word()}`,
    ...kinds.map(() => 1 + next(5)),
  ]);
  return [['Timestamp', 'Your name', ...kinds], ...lines].map(cells => cells.join(',')).join('\n');
}

function unfold(field) {
  return field.evaluate(element => element.closest('details')?.setAttribute('open', ''));
}
