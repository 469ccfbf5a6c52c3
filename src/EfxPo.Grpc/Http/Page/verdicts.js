import { fill, find, fold, make } from './dom.js';

/** @import { Audit, Check, RoundAudit } from './service.js' */

const MARKS = { yes: '✓ Yes', no: '✗ No', unknown: '? Unknown' };
const OF_OURS = { accepted: 'Checked again', rejected: 'The check found a fault', undecided: 'Not fully checked' };
const OF_THEIRS = {
  accepted: 'Your division passes every required check',
  rejected: 'Your division can be improved',
  undecided: 'Your division could not be fully checked',
};

/** @param {Audit} audit @param {boolean} isOurs Whether it is of the answer above it. */
export function showVerdicts({ verdict, headline, rounds }, isOurs) {
  const telling = rounds.find(round => !passes(round)) ?? (isOurs ? undefined : rounds[0]);
  find('verdicts', HTMLElement).className = `card ${verdict}${isOurs ? '' : ' lead'}`;
  fill('verdicts-title', (isOurs ? OF_OURS : OF_THEIRS)[verdict]);
  fill('verdict', headline);
  fill('checks', ...rounds.map(round => (rounds.length === 1
    ? toLists(round)
    : fold(`${passes(round) ? '✓' : '✗'} Round ${round.number}`, () => toLists(round), round === telling))));
  find('all-checks', HTMLDetailsElement).open = Boolean(telling);
}

/** @param {RoundAudit} round */
function passes(round) {
  return round.required.every(check => check.verdict === 'yes');
}

/** @param {RoundAudit} round */
function toLists({ required, others }) {
  return make('div', { className: 'halves' },
    toList('Required', 'required', required), toList('Not always possible', 'hoped', others));
}

/** @param {string} title @param {string} className @param {Check[]} checks */
function toList(title, className, checks) {
  return make('div', {}, make('h3', { className: 'hint' }, title), make('ul', { className }, ...checks.map(toItem)));
}

/** @param {Check} check */
function toItem({ name, title, verdict, why = '' }) {
  return make('li', {},
    make('span', { className: `mark ${verdict}` }, MARKS[verdict]),
    make('span', {}, title, ' ', make('span', { className: 'hint' }, `(${name})`), make('small', {}, why)));
}
