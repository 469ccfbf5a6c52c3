// Who gets what: in all, and round by round.
import { button, fill, fold, make } from './dom.js';
import { capitalise } from './words.js';

/**
 * @import { Line, Report } from './service.js'
 * @import { Tables } from './tables.js'
 * @typedef {object} Picker
 * @property {string | undefined} picked The name whose explanation is open.
 * @property {(name: string) => void} pick
 * @property {(row: number) => Promise<HTMLElement[]>} explanationOf
 */

// As many as page.css has.
const COLOURS = 10;

/** In the order of the user's table. @param {Report} report @param {Tables} tables @param {Picker} picker */
export function showShares(report, tables, picker) {
  const { lines, kinds, chores, rounds, waitingList } = report;
  const hasCohorts = lines.some(line => line.count !== '1');
  const longest = lines.reduce((most, line) => Math.max(most, line.copies.reduce((sum, n) => sum + Number(n), 0)), 1);
  const places = new Map(waitingList.map((name, at) => [name, `waiting: no. ${at + 1}`]));
  const headings = [
    ...headingsOf(report),
    make('td', { className: 'extra' }),
    ...report.figureHeadings.map(title => make('th', { scope: 'col', className: 'extra' }, capitalise(title))),
  ];

  /** @param {Line} line */
  const toRows = line => {
    const marks = [hasCohorts ? `each of ${line.count}` : '', ...line.marks, places.get(line.name) ?? ''];
    const badges = marks.filter(Boolean).map(mark => make('span', { className: 'badge' }, mark));
    const [name, explanation] = toDisclosure(line, headings.length, picker);
    return [
      make('tr', { className: 'share' },
        make('th', { scope: 'row' }, name, ...badges),
        ...line.copies.map((count, kind) => toCell(count, kind, kinds)),
        make('td', { className: 'extra' }, toBar(line.copies, longest)),
        ...[line.worth, line.due].map(text => make('td', { className: 'extra figure' }, text))),
      explanation,
    ];
  };
  const when = rounds.length > 1 ? ` in all ${rounds.length} rounds` : '';
  fill('shares-title', `Who ${chores ? 'takes' : 'gets'} what${when}`);
  fill('shares', tables.add(headings, lines, toRows));
}

/** @param {Report} report @param {Tables} tables */
export function showRounds(report, tables) {
  const { rounds, kinds } = report;
  fill('rounds-list', ...rounds.map(({ number, lines, leftOver }) => fold(
    rounds.length > 1 ? `Round ${number}` : 'This round',
    () => tables.add(
      headingsOf(report),
      leftOver.some(count => count !== '0') ? [...lines, { name: 'Left over', copies: leftOver, totals: [] }] : lines,
      ({ name, copies, totals }) => [make('tr', { className: totals.length > 0 ? 'share' : 'share rest' },
        make('th', { scope: 'row' }, toName(name)),
        ...copies.map((count, kind) => toCell(count, kind, kinds, totals[kind])))]),
    number === 1)));
}

/**
 * A name that opens and closes the row beneath it.
 * @param {Line} line @param {number} colSpan @param {Picker} picker
 */
function toDisclosure({ name, row }, colSpan, picker) {
  const cell = make('td', { colSpan });
  const explanation = make('tr', { className: 'explanation', hidden: true }, cell);
  /** @param {boolean} isOpen */
  const show = isOpen => {
    [explanation.hidden, opener.ariaExpanded] = [!isOpen, `${isOpen}`];
    if (isOpen) {
      cell.replaceChildren('Working it out…');
      picker.explanationOf(row)
        .then(views => cell.replaceChildren(...views), error => cell.replaceChildren(error.message));
    }
  };
  const opener = button('', () => {
    show(opener.ariaExpanded !== 'true');
    picker.pick(picker.picked = explanation.hidden ? '' : name);
  });
  opener.append(toName(name));
  show(picker.picked === name);
  return /** @type {const} */ ([opener, explanation]);
}

/** @param {Report} report */
function headingsOf({ nameHeading, kinds }) {
  return [capitalise(nameHeading), ...kinds].map((title, at) => make(
    'th',
    { scope: 'col', className: at === 0 ? '' : `kind ${colourOf(at - 1)}` },
    make('bdi', { className: 'clamp', title }, title)));
}

/** @param {string} name */
function toName(name) {
  return make('bdi', { className: 'name', title: name }, name);
}

/** @param {string} count @param {number} kind @param {string[]} kinds @param {string} [total] So far. */
function toCell(count, kind, kinds, total) {
  const copies = make('span', { className: 'copies' }, count);
  copies.dataset.kind = kinds[kind];
  return make('td', { className: `gets ${colourOf(kind)}${count === '0' ? ' none' : ''}` },
    copies, total === undefined ? '' : make('span', { className: 'total' }, total));
}

/** It repeats the row's counts, so a screen reader skips it. @param {string[]} copies @param {number} longest */
function toBar(copies, longest) {
  return make('span', { className: 'bar', ariaHidden: 'true' }, ...copies.flatMap((count, kind) => {
    const part = make('span', { className: colourOf(kind) });
    part.style.width = `${100 * Number(count) / longest}%`;
    return count === '0' ? [] : [part];
  }));
}

/** @param {number} kind */
function colourOf(kind) {
  return `colour-${kind % COLOURS}`;
}
