import { inWords } from './division.js';
import { fill, make } from './dom.js';

/**
 * @import { Division } from './division.js'
 * @import { Check, Move, Property } from './service.js'
 */

/** @type {[property: Property, title: string, meaning: string, isPromised: boolean][]} */
const PROPERTIES = [
  ['complete', 'Complete', 'Every copy is given out.', true],
  ['efx', 'Envy-free up to any good (EFX)', 'Any envy ends when any one good is dropped.', true],
  ['ef1', 'Envy-free up to one good (EF1)', 'Any envy ends when the best good is dropped.', true],
  ['paretoOptimal', 'Pareto optimal', 'Nobody can gain unless another loses.', true],
  ['envyFree', 'Envy-free', 'Nobody prefers another’s bundle.', false],
  ['proportional', 'Proportional', 'By their own values, everyone has an equal part or more.', false],
  ['fractionallyParetoOptimal', 'Fractionally Pareto optimal', 'Cutting goods would not help either.', false],
];

/** @param {Division} division */
export function showVerdicts(division) {
  fill('verdicts', ...PROPERTIES.map(([property, title, meaning, isPromised]) => {
    const check = division.audit[property];
    const holds = check.verdict === 'VERDICT_HOLDS';
    const word = holds ? '✓ Yes' : check.verdict === 'VERDICT_FAILS' ? '✗ No' : 'Unknown';
    return make('li', {},
      make('span', { className: `verdict ${holds ? 'holds' : isPromised ? 'broken' : ''}` }, word),
      make('span', {}, title, make('small', {}, holds ? meaning : describeFailure(check, division))));
  }));
}

/** Tells a witness with the table's own names. @param {Check} check @param {Division} division */
function describeFailure({ envy, shortfall, trade, reason }, { goods, holders }) {
  const name = (row = 0) => holders[row]?.name;
  /** @param {Move} move */
  const gets = ({ row, first, second }) =>
    `${name(row)} got ${inWords({ first: first.replace(/^-.*/, '0'), second: second.replace(/^-.*/, '0') }, goods)}`;

  if (envy) {
    return `${name(envy.row)} values the bundle of ${name(envy.enviedRow)} at ${envy.amount} more than their own.`;
  }
  if (shortfall) {
    const { row, worth, supplyWorth, agentCount } = shortfall;
    return `${name(row)} has ${worth}, which is less than 1/${agentCount} of the ${supplyWorth} that all is worth.`;
  }
  return trade ? `It would be better if, in a trade, ${trade.moves.map(gets).join(' and ')}.` : reason;
}
