import { envy, GOODS, ONE, worth } from './division.js';
import { fill, make } from './dom.js';
import { inWords, isolate, list, namesOf, vocabulary } from './words.js';

/** @import { Division, Holder } from './division.js' */

const MOST_BUNDLES = 8;

/**
 * Sets an agent's bundle beside the others by that agent's values, the most enviable first.
 * @param {Division} division @param {Holder} agent
 */
export function showExplanation(division, agent) {
  const name = isolate(agent.name);
  fill('explanation-title', `As ${name} sees it`);
  if (agent.count === 0n) {
    fill('explanation-body', make('p', {}, `${name} has a count of 0, so it has no agents and gets nothing.`));
    return;
  }

  const kinds = Map.groupBy(division.segments.flat(), kindOf);
  kinds.delete(kindOf(agent));
  const others = [...kinds.values()]
    .flatMap(group => group.slice(0, 1).map(other => ({ group, other, ...envy(agent, other, division.chores) })))
    .toSorted((x, y) => y.amount.compare(x.amount));
  const rows = others.slice(0, MOST_BUNDLES).map(({ group, other, theirs }) => make('tr', {},
    make('th', { scope: 'row' }, inWords(other.bundle, division.goods), make('small', {}, namesOf(group, 1))),
    make('td', {}, `${theirs}`, make('small', {}, describeAdjustments(agent, other))),
    make('td', {}, describeEnvy(agent, other, division))));

  const { chores, goods } = division;
  const words = vocabulary(division);
  const who = division.has.counts ? `In ${name}, ${agent.count > 1n ? `each of ${agent.count}` : 'one'}` : name;
  fill('explanation-body',
    make('p', {},
      `${who} ${words.gets} ${inWords(agent.bundle, goods)}, which ${chores ? 'costs them' : 'is worth'} `,
      make('strong', {}, `${worth(agent, agent.bundle)}`), chores ? '. ' : ' to them. ',
      rows.length > 0 ? describeRules(agent, division) : 'Nobody has a different bundle.'),
    make('div', { className: 'scroll', hidden: rows.length === 0 }, make('table', {},
      make('thead', {}, make('tr', {},
        ...['Other bundle', words.worth, 'Envy'].map(text => make('th', { scope: 'col' }, text)))),
      make('tbody', {}, ...rows))),
    make('p', { className: 'hint', hidden: others.length === rows.length },
      `None of the other ${others.length - rows.length} bundles would suit them better than these.`));
}

/** Holders of one kind look the same to everyone. @param {Holder} holder */
function kindOf({ bundle, weight }) {
  return `${bundle.first} ${bundle.second} ${weight.top}/${weight.bottom}`;
}

/** @param {Holder} agent @param {Division} division */
function describeRules({ weight, caps }, { has, goods }) {
  const limits = [
    ...GOODS.filter(good => caps[good] !== null).map(good => `${caps[good]}\u00a0×\u00a0${isolate(goods[good])}`),
    ...(caps.total === null ? [] : [`${caps.total} in all`]),
  ];
  return (has.weights ? `To compare, each other bundle is scaled from its holder’s weight to ${weight}. ` : '')
    + (limits.length > 0 ? `They can use at most ${list(limits)}, so only the best part that fits counts.` : '');
}

/** How weights and caps turn a bundle's plain worth into the one shown. @param {Holder} agent @param {Holder} other */
function describeAdjustments(agent, other) {
  const scale = agent.weight.over(other.weight);
  const plain = worth({ ...agent, caps: { first: null, second: null, total: null } }, other.bundle);
  const scaling = scale.compare(ONE) === 0 ? '' : `\u00a0×\u00a0${agent.weight}/${other.weight}`;
  const isCut = worth(agent, other.bundle, scale).compare(plain.times(scale)) < 0;
  return isCut ? `capped from ${plain}${scaling}` : scaling && `=\u00a0${plain}${scaling}`;
}

/** @param {Holder} agent @param {Holder} other @param {Division} division */
function describeEnvy(agent, other, { chores, goods, guarantee }) {
  const { amount } = envy(agent, other, chores);
  if (amount.top <= 0n) {
    const gap = amount.top === 0n ? 'the same' : `${amount.times(-1n)} ${chores ? 'more' : 'less'}`;
    return `None: it ${vocabulary({ chores }).isWorth} ${gap}.`;
  }

  // EFX must hold for the drop that helps least, and EF1 for the one that helps most.
  const side = guarantee === 'efx' ? 1 : -1;
  const rest = GOODS.filter(good => (chores ? agent : other).bundle[good] > 0n)
    .map(good => ({ good, ...envy(agent, other, chores, good) }))
    .reduce((x, y) => (side * x.amount.compare(y.amount) >= 0 ? x : y));
  const without = `without one ${isolate(goods[rest.good])}`;
  const outcome = chores ? `their own costs ${rest.own}` : `it is worth ${rest.theirs}`;
  return `By ${amount}, but ${without} ${outcome}${rest.amount.top > 0n ? ', and they still envy it' : ''}.`;
}
