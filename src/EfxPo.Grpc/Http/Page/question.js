// From the input to what the server is asked. What it would refuse by field is refused here by control.
import { InputError } from './dom.js';
import { SETTINGS } from './settings.js';
import { filesOf } from './sources.js';
import { joinList, shortNames, splitList } from './words.js';

/**
 * @import { Input } from './input.js'
 * @import { Table, Upload } from './service.js'
 */

const LARGEST_COUNT = 2n ** 64n - 1n;
const MOST_ROUNDS = 1000n;

/** Enough to find the kinds, or null if there is no table. @param {Input} input @returns {Promise<Upload | null>} */
export async function toReading(input) {
  const [table] = await filesOf('table', input);
  return table ? { content: table.content, settings: settingsOf(input, false), isStored: Boolean(input.stored) } : null;
}

/**
 * @param {Input} input @param {Upload} reading @param {Table} table What that gave. @param {'divide' | 'audit'} goal
 * @returns {Promise<Upload>}
 */
export async function toQuestion(input, reading, table, goal) {
  const names = namesOf(input);
  const supply = supplyOf(input, table)
    .map((text, kind) => whole(text, `The number of "${names[kind]}"`, `supply/${kind}`));
  const [lottery, rounds] = [input.lottery?.trim(), input.rounds?.trim()];
  const [allocation] = goal === 'audit' ? await filesOf('allocation', input) : [];
  if (goal === 'audit' && !allocation) {
    throw new InputError('There is no division to check yet. Paste one, or open a file.', 'allocation');
  }
  return {
    ...reading,
    goal,
    settings: {
      ...settingsOf(input, true),
      supply: supply.join(', '), // Without the space, 10,200 would earn a note on thousands.
      ...(`${names}` !== `${table.kinds}` && { goods: joinList(names) }),
    },
    lottery: lottery ? whole(lottery, 'The number of the draw', 'lottery') : undefined,
    rounds: rounds ? Number(whole(rounds, 'The number of rounds', 'rounds', 1n, MOST_ROUNDS)) : undefined,
    histories: await filesOf('history', input),
    allocation,
  };
}

/** What was typed, or else what the table's row of the supply has. @param {Input} input @param {Table} table */
export function supplyOf(input, { kinds, supply }) {
  const typed = splitList(input.supply);
  return kinds.map((_, kind) => typed[kind]?.trim() || (supply?.[kind] ?? ''));
}

/** What the kinds are called. @param {Input} input */
export function namesOf(input) {
  const typed = splitList(input.goods);
  return shortNames(splitList(input.kinds)).map((short, kind) => typed[kind]?.trim() || short);
}

/**
 * When the kinds change, what was typed for one follows its heading. A heading that was rewritten keeps its place.
 * @param {Input} input @param {string[]} kinds @returns {Input} The changes.
 */
export function realign(input, kinds) {
  const before = input.kinds ? splitList(input.kinds) : kinds;
  const from = kinds.map((kind, at) =>
    (before[at] === kind || (before.length === kinds.length && !before.includes(kind)
      && !kinds.includes(before[at] ?? '')) ? at : before.indexOf(kind)));
  const lists = Object.entries(SETTINGS).filter(([, { isLate }]) => isLate).map(([name, { gap = '' }]) => {
    const typed = splitList(input[name]);
    const parts = from.map(at => typed[at] ?? gap);
    return [name, parts.some(part => part !== gap) ? joinList(parts) : ''];
  });
  return { ...Object.fromEntries(lists), kinds: joinList(kinds) };
}

/** @param {Input} input @param {boolean} withLate @returns {Record<string, string>} */
function settingsOf(input, withLate) {
  return Object.fromEntries(Object.entries(SETTINGS)
    .filter(([name, { isLate }]) => !['rounds', 'lottery', 'goods'].includes(name) && (withLate || !isLate))
    .map(([name]) => [name, input[name]?.trim() ?? ''])
    .filter(([, value]) => value));
}

/** @param {string} text @param {string} what @param {string} field */
function whole(text, what, field, least = 0n, most = LARGEST_COUNT) {
  if (!/^\d+$/.test(text) || BigInt(text) < least || BigInt(text) > most) {
    const fault = text ? `must be a whole number from ${least} to ${most}, in digits alone` : 'is missing';
    throw new InputError(`${what} ${fault}.`, field);
  }
  return text;
}
