// The ways in which a result leaves the page.
import { fill, find, make } from './dom.js';
import { linkTo } from './link.js';

/**
 * @import { Input } from './input.js'
 * @import { Answer } from './service.js'
 */

const LONGEST_SAFE_LINK = 8000;

/** @param {Partial<Answer>} answer @param {Input} input What it was made from. @param {AbortSignal} signal */
export function startExports({ cells, csv, totals, digest = '' }, input, signal) {
  /** @param {string} id @param {(() => Promise<string> | string | void) | undefined} action Gives what to say. */
  const offer = (id, action) => {
    const element = Object.assign(find(id, HTMLButtonElement), { hidden: !action });
    element.addEventListener('click', async () => {
      try {
        fill('exported', await action?.() ?? '');
      } catch (error) {
        fill('exported', error instanceof Error ? error.message : `${error}`);
      }
    }, { signal });
  };

  fill('exported');
  offer('copy', cells ? () => copy(cells).then(() => 'Copied.') : undefined);
  offer('download', csv ? () => download(csv, 'allocation.csv') : undefined);
  offer('next', totals ? () => {
    download(totals, 'history.csv');
    return 'Next time, open this one file as the history. It adds up this answer and all earlier ones.';
  } : undefined);
  offer('print', () => print());
  offer('link', async () => {
    const unused = input.goal !== 'audit' && { allocation: '', allocationFiles: '', allocationNames: '' };
    const link = await linkTo({ ...input, ...unused, picked: '', search: '', digest });
    await copy(link);
    return `Copied. Whoever has the link can read the table.${
      link.length > LONGEST_SAFE_LINK ? ' Some mail and chat programs cut a link this long.' : ''}`;
  });
}

/** @param {string} text @param {string} name */
function download(text, name) {
  // Without a byte-order mark, Excel takes the text for the system's code page.
  const href = URL.createObjectURL(new Blob(['\ufeff', text], { type: 'text/csv' }));
  make('a', { href, download: name }).click();
  URL.revokeObjectURL(href);
}

/** @param {string} text */
async function copy(text) {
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
