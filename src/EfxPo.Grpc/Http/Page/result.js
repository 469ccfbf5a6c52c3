// Puts the views of one division together.
import { showChart } from './chart.js';
import { fill, find } from './dom.js';
import { showExplanation } from './explanation.js';
import { copy, download, toText } from './export.js';
import { linkTo } from './input.js';
import { showSummary } from './summary.js';
import { showTable } from './table.js';
import { showVerdicts } from './verdicts.js';

/**
 * @import { Division, Holder } from './division.js'
 * @import { Input } from './input.js'
 * @typedef {object} Context
 * @property {Input} input What the division was made from.
 * @property {Input} view Its `picked` and `search` say where the user was in it.
 * @property {(view: Input) => void} remember
 * @property {() => void} drawLots
 */

let shown = new AbortController();

/** @param {Division} division @param {Context} context */
export function showResult(division, { input, view, remember, drawLots }) {
  shown.abort();
  const { signal } = shown = new AbortController();
  const markBar = showChart(division);
  /** @param {Holder} holder */
  const explain = holder => {
    markBar(holder);
    showExplanation(division, holder);
  };
  const { holders } = division;
  const picked = holders.find(({ name }) => name === view.picked) ?? /** @type {Holder} */ (holders[0]);
  const table = showTable(division, picked, holder => {
    explain(holder);
    remember({ picked: holder.name });
  });
  explain(picked);
  showSummary(division, drawLots);
  showVerdicts(division);

  const search = find('search', HTMLInputElement);
  table.search(search.value = view.search ?? '');
  search.addEventListener('input', () => {
    table.search(search.value);
    remember({ search: search.value });
  }, { signal });

  // Paper gets every row.
  addEventListener('beforeprint', () => table.showAll(), { signal });
  addEventListener('afterprint', () => table.search(search.value), { signal });

  /** @param {string} id @param {string} done @param {() => unknown} action */
  const offer = (id, done, action) => find(id, HTMLButtonElement).addEventListener('click', async () => {
    try {
      await action();
      fill('exported', done);
    } catch (error) {
      fill('exported', error instanceof Error ? error.message : `${error}`);
    }
  }, { signal });
  fill('exported');
  offer('copy', 'Copied.', () => copy(toText(division, '\t')));
  offer('download', '', () => download(division));
  offer('print', '', () => print());
  offer('link', 'Copied. Whoever has the link can read the table.', () => copy(linkTo(input)));
}
