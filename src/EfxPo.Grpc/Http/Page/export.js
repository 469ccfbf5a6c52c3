// The ways in which a result leaves the page.
import { make } from './dom.js';

/** @import { Division } from './division.js' */

/**
 * The allocation as `efxpo solve --format csv` writes it. It keeps the table's own headings, by which `efxpo verify`
 * finds its columns.
 * @param {Division} division @param {',' | '\t'} separator
 */
export function toText({ headings, holders, has }, separator) {
  const rows = [
    [headings.name, headings.first, headings.second, headings.count],
    ...holders.map(({ name, bundle, count }) => [name, `${bundle.first}`, `${bundle.second}`, `${count}`]),
  ];
  return rows.map(cells => `${cells.slice(0, has.counts ? 4 : 3).map(toCell).join(separator)}\n`).join('');
}

/** @param {Division} division */
export function download(division) {
  // Without a byte-order mark, Excel takes the text for the system's code page.
  const href = URL.createObjectURL(new Blob(['\ufeff', toText(division, ',')], { type: 'text/csv' }));
  make('a', { href, download: 'allocation.csv' }).click();
  URL.revokeObjectURL(href);
}

/** @param {string} text */
export async function copy(text) {
  if (navigator.clipboard) {
    return navigator.clipboard.writeText(text);
  }

  // Over plain HTTP only localhost has navigator.clipboard.
  /** @param {ClipboardEvent} event */
  const supply = event => {
    event.clipboardData?.setData('text/plain', text);
    event.preventDefault();
  };
  getSelection()?.removeAllRanges(); // A caret that was left in the API key forbids copying.
  document.addEventListener('copy', supply);
  const isCopied = document.execCommand('copy');
  document.removeEventListener('copy', supply);
  if (!isCopied) {
    throw new Error('The browser did not allow copying.');
  }
}

/**
 * An apostrophe keeps a spreadsheet from running a name as a formula. Every separator is quoted, since one that is
 * set to split at another would find a formula in "a;=1+1".
 * @param {string} text
 */
function toCell(text) {
  const guarded = text.replace(/^'*[=+\-@]/, "'$&");
  return /[,;\t|"\r\n]/.test(guarded) ? `"${guarded.replaceAll('"', '""')}"` : guarded;
}
