import { headcount, isAtCap, ratioOf } from './division.js';
import { button, fill, make } from './dom.js';
import { inWords, namesOf, vocabulary } from './words.js';

/** @import { Division, Holder } from './division.js' */

/**
 * Says what the answer guarantees, what is left over, who is at a cap, and what broke a tie.
 * @param {Division} division @param {() => void} drawLots
 */
export function showSummary(division, drawLots) {
  const { goods, supply, leftOver, holders, guarantee, has, chores } = division;
  const given = { first: supply.first - leftOver.first, second: supply.second - leftOver.second };
  const { good } = vocabulary(division);
  const capped = holders.filter(isAtCap);
  const rules = [has.weights && 'weights', has.caps && 'caps'].filter(Boolean).join(' and ');
  const drop = guarantee === 'efx' ? `any one ${good}` : `the right ${good}`;

  const tie = describeTie(division, drawLots);
  fill('facts',
    ...fact('Given out', `${inWords(given, goods)}, among ${headcount(holders)}.`),
    ...fact('Guarantee', make('strong', {}, `${guarantee.toUpperCase()} and Pareto optimal`),
      `${rules && `, given the ${rules}`}. Whoever envies another stops once ${drop} is dropped from `,
      `${chores ? 'their own' : 'the other’s'} bundle, and nobody can be better off unless another is worse off.`),
    ...(leftOver.first + leftOver.second > 0n
      ? fact('Left over', `${inWords(leftOver, goods)}, which nobody both values and has room for.`) : []),
    ...(capped.length > 0 ? fact('At a cap', `${namesOf(capped)}.`) : []),
    ...(tie.length > 0 ? fact('Ties', ...tie) : []));
}

/** @param {string} title @param {...(Node | string)} text */
function fact(title, ...text) {
  return [make('dt', {}, title), make('dd', {}, ...text)];
}

/** @param {Division} division @param {() => void} drawLots @returns {(Node | string)[]} */
function describeTie({ segments, lottery, has }, drawLots) {
  const tied = findTie(segments.flat());
  if (!tied) {
    return lottery ? [`The lottery with seed ${lottery} had none to decide.`] : [];
  }

  const who = `${tied[0]?.row === tied[1]?.row ? 'The agents of ' : ''}${namesOf(tied)}`;
  const what = `${who} are alike, but get different bundles.`;
  if (lottery) {
    return [`${what} The lottery with seed ${lottery} decided.`];
  }
  if (has.counts) {
    return [`${what} Their order decided. To draw lots instead, give each agent a row of their own.`];
  }
  return [`${what} The order of the rows decided. `, button('Draw lots instead', drawLots)];
}

/** Two with the same ratio, weight and caps, but different bundles. @param {Holder[]} holders */
function findTie(holders) {
  /** @type {Map<string, Holder>} */
  const firstOfKind = new Map();
  for (const holder of holders) {
    const { weight, caps, bundle } = holder;
    const ratio = ratioOf(holder);
    const kind = [typeof ratio === 'string' ? ratio : Object.values(ratio.reduced()), weight.top, weight.bottom,
      caps.first, caps.second, caps.total].join();
    const twin = firstOfKind.get(kind) ?? holder;
    if (twin.bundle.first !== bundle.first || twin.bundle.second !== bundle.second) {
      return [twin, holder].toSorted((x, y) => x.row - y.row);
    }
    firstOfKind.set(kind, twin);
  }
  return undefined;
}
