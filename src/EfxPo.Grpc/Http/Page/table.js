import { GOODS, isAtCap, worth } from './division.js';
import { button, fill, find, make } from './dom.js';
import { capitalise, vocabulary } from './words.js';

/**
 * @import { Division, Holder } from './division.js'
 * @typedef {{ group?: string, title: string, className: string, cell: (holder: Holder) => unknown }} Column
 */

const ROWS_AT_A_TIME = 500;
const FEWEST_TO_SEARCH = 13;

/**
 * Lists the holders in the order of the user's table.
 * @param {Division} division @param {Holder | undefined} picked @param {(holder: Holder) => void} pick
 * @returns {{ search: (name: string) => void, showAll: () => void }}
 */
export function showTable(division, picked, pick) {
  const { holders } = division;
  const columns = columnsOf(division);
  const body = make('tbody', {});
  const more = button('', () => showMore());
  let found = holders;

  /** @param {Holder} holder */
  const toRow = holder => {
    const radio = make('input', { type: 'radio', name: 'agent', checked: holder === picked });
    radio.addEventListener('change', () => pick(picked = holder));
    const name = make('bdi', { className: 'name', title: holder.name }, holder.name);
    const cap = isAtCap(holder) ? [make('span', { className: 'badge' }, 'at cap')] : [];
    return make('tr', {},
      make('th', { scope: 'row' }, make('label', { className: 'tick' }, radio, make('span', {}, name, ...cap))),
      ...columns.map(({ className, cell }) => make('td', { className }, `${cell(holder) ?? '–'}`)));
  };
  const showMore = (count = ROWS_AT_A_TIME) => {
    found.slice(body.rows.length, body.rows.length + count).forEach(holder => body.append(toRow(holder)));
    more.hidden = body.rows.length === found.length;
    more.textContent = `Show more (${body.rows.length} of ${found.length} shown)`;
  };

  fill('allocation', toHead(division.headings.name, columns), body);
  fill('more', more);
  const isLong = holders.length >= FEWEST_TO_SEARCH;
  find('search', HTMLElement).hidden = !isLong;
  return {
    search(name) {
      const wanted = isLong ? fold(name.trim()) : '';
      found = wanted ? holders.filter(holder => fold(holder.name).includes(wanted)) : holders;
      fill('found', wanted ? `${found.length} of ${holders.length} rows match.` : '');
      body.replaceChildren();
      showMore();
    },
    showAll() {
      found = holders;
      body.replaceChildren();
      showMore(found.length);
    },
  };
}

/** Without case or accents. @param {string} name */
function fold(name) {
  return name.normalize('NFKD').replace(/\p{Mark}/gu, '').toLowerCase();
}

/** The answer comes first, so that a narrow screen shows it. @param {Division} division @returns {Column[]} */
function columnsOf(division) {
  const { goods, has, agents } = division;
  const words = vocabulary(division);
  return [
    ...given(has.counts, 'How many', holder => holder.count),
    ...GOODS.map(good => ({
      group: capitalise(has.counts ? `each ${words.gets}` : words.gets),
      title: goods[good],
      className: 'gets',
      cell: (/** @type {Holder} */ holder) => holder.bundle[good],
    })),
    { title: words.worth, className: '', cell: holder => worth(holder, holder.bundle) },
    ...GOODS.flatMap(good => given(true, goods[good], holder => holder[good], words.values)),
    ...given(has.weights, 'Weight', holder => holder.weight),
    ...(/** @type {const} */ ([...GOODS, 'total'])).flatMap(cap => given(
      agents.some(agent => agent.caps[cap] !== null),
      cap === 'total' ? 'In all' : goods[cap],
      holder => holder.caps[cap],
      'Cap')),
  ];
}

/**
 * A column that repeats the user's table.
 * @param {boolean} isShown @param {string} title @param {Column['cell']} cell @param {string} [group]
 */
function given(isShown, title, cell, group) {
  return isShown ? [{ group, title, cell, className: 'given' }] : [];
}

/** @param {string} nameHeading @param {Column[]} columns */
function toHead(nameHeading, columns) {
  const groups = [...Map.groupBy(columns, column => column.group ?? column)];
  return make('thead', {},
    make('tr', {},
      make('th', { rowSpan: 2, scope: 'col' }, label(capitalise(nameHeading))),
      ...groups.map(([group, members]) => (typeof group === 'string'
        ? make('th', { colSpan: members.length, scope: 'colgroup' }, make('span', {}, group))
        : make('th', { rowSpan: 2, scope: 'col' }, group.title)))),
    make('tr', {}, ...columns.filter(({ group }) => group).map(({ title, className }) =>
      make('th', { scope: 'col', className }, label(title)))));
}

/** @param {string} title */
function label(title) {
  return make('span', { className: 'clamp', title }, title);
}
