// All that the user has entered, as one flat record of text. A sample, a link and the saved state are such records.

/** @typedef {Record<string, string>} Input */

// Mail and chat programs cut longer ones.
const LONGEST_LINK = 8000;

const LONGEST_BURST = 30;
const PAUSE_MS = 300;

let burst = 0;
let pause = 0;

/** What a link brought, or else what was entered before a reload. @returns {Input} */
export function restore() {
  const linked = Object.fromEntries(new URLSearchParams(location.hash.slice(1)));
  return 'table' in linked || 'file' in linked ? linked : history.state ?? {};
}

/**
 * Keeps the input with this tab's history, which has far more room than web storage. It drops a link's fragment, which
 * would undo any change at the next reload.
 * @param {Input} input
 */
export function save(input) {
  const write = () => {
    try {
      history.replaceState(input, '', location.href.split('#')[0]);
    } catch {
      // Some browsers refuse a state of many megabytes. The page works without it.
    }
  };

  // Browsers limit how often the state may change, so of a long burst only the last is written, when it has passed.
  clearTimeout(pause);
  pause = setTimeout(() => {
    burst = 0;
    write();
  }, PAUSE_MS);
  if (++burst <= LONGEST_BURST) {
    write();
  }
}

/** A browser does not send the fragment to the server. @param {Input} input */
export function linkTo(input) {
  const fragment = new URLSearchParams(Object.entries(input).filter(([, text]) => text));
  const link = `${location.href.split('#')[0]}#${fragment}`;
  if (link.length > LONGEST_LINK) {
    throw new Error('This table is too long for a link. Download the result instead.');
  }
  return link;
}

/** @param {Blob} blob @returns {Promise<string>} */
export function toBase64(blob) {
  return new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.addEventListener('load', () => resolve(String(reader.result).replace(/^.*?(,|$)/, '')));
    reader.addEventListener('error', () => reject(new Error('The file could not be read.')));
    reader.readAsDataURL(blob.slice());
  });
}
