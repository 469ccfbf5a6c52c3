import { envy, worth } from './division.js';
import { fill, make } from './dom.js';
import { toBundle } from './service.js';
import { inWords, isolate, vocabulary } from './words.js';

/**
 * @import { Agent, Division } from './division.js'
 * @import { Check, Move, Property } from './service.js'
 */

/** @param {Division} division @returns {Property[]} What every such answer has. */
export function promised({ guarantee, has }) {
  return ['complete', ...(has.caps ? /** @type {const} */ (['withinCaps']) : []), 'paretoOptimal', 'ef1', guarantee];
}

/** @param {Division} division @returns {Record<Property, [title: string, meaning: string]>} */
export function propertiesOf({ chores, has }) {
  const { good } = vocabulary({ chores });
  const whose = chores ? 'their own' : 'the other’s';
  const ends = 'Any envy ends once';
  return {
    complete: ['Complete', `Every copy ${has.caps ? 'that anyone wants and can use ' : ''}is given out.`],
    withinCaps: ['Within the caps', 'Nobody gets more than they can use.'],
    paretoOptimal: ['Efficient (Pareto optimal)', 'Nobody can be better off unless another is worse off.'],
    ef1: [`Fair up to one ${good} (EF1)`, `${ends} the right ${good} is dropped from ${whose} bundle.`],
    efx: [`Fair up to any ${good} (EFX)`, `${ends} any one ${good} is dropped from ${whose} bundle.`],
    envyFree: ['Free of envy', 'Nobody would rather have another’s bundle.'],
    proportional: [
      'A fair share each',
      `Everyone ${chores ? 'bears at most' : 'has at least'} ${has.weights ? 'their' : 'an equal'} part of the whole.`,
    ],
    fractionallyParetoOptimal: [`Efficient even if ${good}s could be cut`, 'Trading parts would not help either.'],
  };
}

/** @param {Division} division */
export function showVerdicts(division) {
  const lines = Object.entries(propertiesOf(division)).flatMap(([key, [title, meaning]]) => {
    const property = /** @type {Property} */ (key);
    const check = division.audit[property];
    const holds = check?.verdict === 'VERDICT_HOLDS';
    const word = holds ? '✓ Yes' : check?.verdict === 'VERDICT_FAILS' ? '✗ No' : 'Unknown';
    return check ? [{
      isPromised: promised(division).includes(property),
      item: make('li', {},
        make('span', { className: holds ? 'verdict holds' : 'verdict' }, word),
        make('span', {}, title, make('small', {}, holds ? meaning : describeFailure(check, division)))),
    }] : [];
  });
  fill('promised', ...lines.filter(line => line.isPromised).map(line => line.item));
  fill('hoped', ...lines.filter(line => !line.isPromised).map(line => line.item));
}

/**
 * Tells a witness in the table's own names and units. Its amounts are in those that were sent, which may differ.
 * @param {Check} check @param {Division} division
 */
function describeFailure(check, division) {
  const { agents, goods, chores } = division;
  const agentAt = (row = 0) => /** @type {Agent} */ (agents[row]);
  const name = (row = 0) => isolate(agentAt(row).name);

  if (check.envy) {
    const { row, bundle, enviedRow, enviedBundle, dropped } = check.envy;
    const good = dropped?.first ? 'first' : dropped?.second ? 'second' : undefined;
    const { amount } = envy(
      { ...agentAt(row), bundle: toBundle(bundle) },
      { ...agentAt(enviedRow), bundle: toBundle(enviedBundle) }, chores, good);
    return `${name(row)} envies ${name(enviedRow)} by ${amount}`
      + `${good ? `, even without one ${isolate(goods[good])}` : ''}.`;
  }
  if (check.shortfall) {
    const { row, bundle } = check.shortfall;
    const weights = agents.map(({ weight, count }) => weight.times(count)).reduce((x, y) => x.plus(y).reduced());
    const part = worth(agentAt(row), division.supply, agentAt(row).weight.over(weights));
    return `${name(row)} ${chores ? 'bears' : 'has'} ${worth(agentAt(row), toBundle(bundle))}, `
      + `and their part of the whole would be ${part}.`;
  }

  /** @param {Move} move */
  const describeMove = ({ row, first, second }) => {
    /** @param {(amount: string) => string} part */
    const some = part => inWords({ first: part(first), second: part(second) }, goods);
    const [gets, gives] = [some(it => it.replace(/^-.*/, '0')), some(it => (it[0] === '-' ? it.slice(1) : '0'))];
    return `${name(row)} ${gets === 'nothing' ? `gave up ${gives}` : `took ${gets}`}`;
  };
  return check.trade ? `It would be better if ${check.trade.moves.map(describeMove).join(' and ')}.` : check.reason;
}
