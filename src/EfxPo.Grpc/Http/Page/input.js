// All that the user has entered, as one flat record of text. A sample, a link and the saved state are such records.
// Beside the settings and the sources, it has:
//   kinds           the headings, in the order in which the settings' lists have them
//   goal            "audit" if the last thing asked was to check the user's own division
//   stored          set while it is, unchanged, what a link of the page for two kinds held
//   digest          of the answer that was shared, while it is, unchanged, what a later link held
//   picked, search  where the user is in the answer
import { fromLink } from './link.js';
import { joinList, splitList } from './words.js';

/** @typedef {Record<string, string>} Input */

const LONGEST_BURST = 30;
const PAUSE_MS = 300;

let burst = 0;
let pause = 0;

/** What a link brought, or else what was entered before a reload. @returns {Promise<Input>} */
export async function restore() {
  const input = await fromLink(location.hash.slice(1)) ?? history.state ?? {};
  return 'first' in input || 'second' in input ? upgrade(input) : input;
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

/** From the fields of the page for two kinds. @param {Input} input @returns {Input} */
function upgrade({ first = '', second = '', firstName = '', secondName = '', file = '', fileName = '', ...rest }) {
  return {
    ...rest,
    stored: 'yes',
    supply: joinList([first, second]),
    goods: firstName || secondName ? joinList([firstName, secondName]) : '',
    columns: splitList(rest.columns).includes('') ? '' : rest.columns ?? '',
    tableFiles: file,
    tableNames: fileName,
  };
}
