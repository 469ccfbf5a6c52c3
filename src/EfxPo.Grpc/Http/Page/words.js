// Phrases that the views share.
import { GOODS } from './division.js';

/** @import { Agent, Good, Goods } from './division.js' */

const LONGEST_SHORT_NAME = 24;
const MOST_NAMED = 4;
const conjunction = new Intl.ListFormat('en-GB');

/** @param {string[]} parts */
export function list(parts) {
  return conjunction.format(parts);
}

/** Sets a name apart, so that one written from right to left does not reorder its sentence. @param {string} name */
export function isolate(name) {
  return /[\u0590-\u08ff\u200f\u202a-\u202e\ufb1d-\ufeff]/.test(name) ? `\u2068${name}\u2069` : name;
}

/** @param {Record<Good, bigint | string>} amounts @param {Goods} goods */
export function inWords(amounts, goods) {
  const parts = GOODS.filter(good => `${amounts[good]}` !== '0');
  return list(parts.map(good => `${amounts[good]}\u00a0×\u00a0${isolate(goods[good])}`)) || 'nothing';
}

/** The first few names, and how many more there are. @param {Agent[]} agents */
export function namesOf(agents, most = MOST_NAMED) {
  const names = [...new Set(agents.map(agent => agent.name))];
  const more = names.length > most ? [`${names.length - most} more`] : [];
  return list([...names.slice(0, most).map(isolate), ...more]);
}

/** Shortens long headings, such as two survey questions, to the words in which they differ. @param {Goods} headings */
export function shortNames({ first, second }) {
  if (Math.max(first.length, second.length) <= LONGEST_SHORT_NAME) {
    return { first, second };
  }

  const [x = [], y = []] = [first, second].map(heading => heading.split(/\s+/));
  for (const end of [0, -1]) {
    while (x.length > 1 && y.length > 1 && x.at(end) === y.at(end)) {
      [x, y].forEach(words => words.splice(end, 1));
    }
  }
  const [shortFirst = '', shortSecond = ''] = [x, y].map(words => {
    const letters = Array.from(words.join(' ').replace(/^\[(.+)\]$|[?:]$/, '$1'));
    return letters.slice(0, LONGEST_SHORT_NAME).join('') + (letters.length > LONGEST_SHORT_NAME ? '…' : '');
  });
  return shortFirst === shortSecond ? { first, second } : { first: shortFirst, second: shortSecond };
}

/** The words in which goods and chores differ. @param {{ chores: boolean }} terms */
export function vocabulary({ chores }) {
  return chores
    ? { good: 'chore', gets: 'takes', worth: 'Cost', values: 'Cost of one', isWorth: 'costs' }
    : { good: 'good', gets: 'gets', worth: 'Worth', values: 'Value of one', isWorth: 'is worth' };
}

/** @param {string} text */
export function capitalise(text) {
  return text.charAt(0).toUpperCase() + text.slice(1);
}
