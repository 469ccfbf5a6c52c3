// What a user does on the page, and what they see.
import { readFile } from 'node:fs/promises';

export const PHONE = { viewport: { width: 360, height: 740 }, hasTouch: true };

export const settled = page => page.locator('#error:not(:empty), #status:has-text("checked")').first().waitFor();
export const text = async (page, selector) => (await page.locator(selector).innerText()).replace(/\s+/g, ' ');
export const focused = page => page.evaluate(() => document.activeElement.id);
export const overflow = page => page.evaluate(() => document.documentElement.scrollWidth - window.innerWidth);
export const rows = page => page.locator('#allocation tbody tr').evaluateAll(all => all.map(row =>
  [row.querySelector('.name'), ...row.querySelectorAll('td')].map(cell => cell.textContent)));

export async function press(page, name) {
  await page.getByRole('button', { name, exact: true }).click();
  await settled(page);
}

/** Pastes over the whole table, by way of the browser's own clipboard. */
async function paste(page, table) {
  await page.evaluate(cells => {
    document.addEventListener('copy', event => {
      event.clipboardData.setData('text/plain', cells);
      event.preventDefault();
    }, { once: true });
    document.getElementById('table').focus();
    document.getElementById('table').select();
    document.execCommand('copy');
  }, table);
  await page.locator('#table').press('Control+V');
}

export async function divide(page, table, first = '2', second = '2') {
  await paste(page, table);
  await supply(page, first, second);
}

export async function supply(page, first, second) {
  await page.locator('#first').fill(first);
  await page.locator('#second').fill(second);
  await press(page, 'Divide');
}

export async function upload(page, file) {
  await Promise.all([page.waitForResponse('**/page/table'), page.locator('#file').setInputFiles(file)]);
  await page.locator('#status:has-text("Reading")').waitFor({ state: 'detached' });
}

/** Sets a field in one of the form's folded sections. */
export async function set(page, label, value) {
  const field = page.locator('form').getByLabel(label, { exact: true });
  await field.evaluate(element => element.closest('details').setAttribute('open', ''));
  if (await field.evaluate(element => element.tagName === 'SELECT')) {
    await field.selectOption(value);
  } else {
    await field.fill(value);
    await field.blur();
  }
}

export async function downloaded(page) {
  const [download] = await Promise.all([page.waitForEvent('download'), page.getByText('Download CSV').click()]);
  return readFile(await download.path(), 'utf8');
}
