import { LARGEST_INTEGER, readGoods, readTable } from './cells.js';
import { showChart } from './chart.js';
import { fill, find, InputError } from './dom.js';
import { showExplanation } from './explanation.js';
import { divide } from './service.js';
import { showTable } from './table.js';
import { showVerdicts } from './verdicts.js';

/** @import { Division, Holder } from './division.js' */

// Made-up teams, and the jobs an hour that each runs on an older and a newer kind of GPU.
const SAMPLE = `Team\tOld GPU\tNew GPU
Speech\t4\t13
Search\t6.5\t9
Vision\t2\t11
Billing\t8\t8.4
Maps\t5\t12
Robotics\t1.5\t10.5
Forecasts\t7\t12.6
Translation\t3\t13.5`;

const form = find('form', HTMLFormElement);
const cells = find('cells', HTMLTextAreaElement);
const headings = find('headings', HTMLInputElement);
const mark = find('mark', HTMLSelectElement);
const supplies = { first: find('first', HTMLInputElement), second: find('second', HTMLInputElement) };
let latest = new AbortController();

form.addEventListener('input', () => {
  nameGoods();
  if (!find('result', HTMLElement).hidden) {
    fill('status', 'The result is for the earlier input. Divide again to update it.');
  }
});
form.addEventListener('submit', event => {
  event.preventDefault();
  void run();
});
find('sample', HTMLButtonElement).addEventListener('click', () => {
  [cells.value, headings.checked, mark.value] = [SAMPLE, true, ''];
  [supplies.first.value, supplies.second.value] = ['22', '9'];
  nameGoods();
  void run();
});
nameGoods();

function nameGoods() {
  const goods = readGoods(cells.value, headings.checked);
  fill('first-name', goods.first);
  fill('second-name', goods.second);
}

async function run() {
  latest.abort();
  const { signal } = latest = new AbortController();
  form.querySelector('[aria-invalid]')?.removeAttribute('aria-invalid');
  fill('error');
  fill('status', 'Dividing…');
  try {
    const table = readTable(cells.value, headings.checked, mark.value);
    const supply = { first: readSupply('first', table.goods.first), second: readSupply('second', table.goods.second) };
    show(await divide(table, supply, find('key', HTMLInputElement).value.trim(), signal));
  } catch (error) {
    if (!signal.aborted) {
      showError(error);
    }
  }
}

/** @param {'first' | 'second'} good @param {string} name */
function readSupply(good, name) {
  const text = supplies[good].value.trim();
  if (!/^\d+$/.test(text) || BigInt(text) > LARGEST_INTEGER) {
    throw new InputError(`The copies of "${name}" must be a whole number from 0 to 2^64 − 1, in digits alone.`, good);
  }
  return BigInt(text);
}

/** @param {Division} division */
function show(division) {
  const markBar = showChart(division);
  /** @param {Holder} holder */
  const pick = holder => {
    markBar(holder);
    showExplanation(division, holder);
  };
  showTable(division, pick);
  showVerdicts(division);
  division.holders.slice(0, 1).forEach(pick);
  setResultShown(true);
  fill('status', `Divided among ${division.holders.length}, and checked.`);
  find('table-title', HTMLElement).scrollIntoView({ block: 'nearest' });
}

/** @param {unknown} error */
function showError(error) {
  setResultShown(false);
  fill('status');
  fill('error', error instanceof Error ? error.message : `${error}`);
  if (error instanceof InputError) {
    const field = find(error.field, HTMLElement);
    field.closest('[hidden]')?.removeAttribute('hidden');
    field.ariaInvalid = 'true';
    field.focus();
    if (error.line) {
      const start = cells.value.split('\n', error.line - 1).reduce((sum, line) => sum + line.length + 1, 0);
      cells.setSelectionRange(start, `${cells.value}\n`.indexOf('\n', start));
    }
  }
}

/** @param {boolean} isShown */
function setResultShown(isShown) {
  find('result', HTMLElement).hidden = !isShown;
  find('empty', HTMLElement).hidden = isShown;
}
