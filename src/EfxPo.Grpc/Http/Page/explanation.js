import { inWords, worth } from './division.js';
import { fill, make } from './dom.js';

/** @import { Bundle, Division, Goods, Holder } from './division.js' */

/**
 * Sets an agent's bundle beside each other bundle, by that agent's values.
 * @param {Division} division @param {Holder} agent
 */
export function showExplanation({ goods, segments }, agent) {
  // A bundle can recur in segments that are not neighbours.
  const others = Map.groupBy(
    segments.filter(({ bundle }) => bundle.first !== agent.bundle.first || bundle.second !== agent.bundle.second)
      .flatMap(segment => segment.holders),
    ({ bundle }) => inWords(bundle, goods));

  const rows = [...others].flatMap(([words, [holder, ...rest]]) => holder ? [make('tr', {},
    make('th', { scope: 'row' }, words, make('small', {}, holder.name, rest.length ? ` and ${rest.length} more` : '')),
    make('td', {}, `${worth(agent, holder.bundle)}`),
    make('td', {}, describeEnvy(agent, holder.bundle, goods)))] : []);

  fill('explanation',
    make('h2', {}, 'As ', make('bdi', {}, agent.name), ' sees it'),
    make('p', {},
      make('bdi', {}, agent.name), ` gets ${inWords(agent.bundle, goods)}, worth `,
      make('strong', {}, `${worth(agent, agent.bundle)}`), ' to them. ',
      rows.length ? 'By the same values, the other bundles are:' : 'Nobody has a different bundle.'),
    make('div', { className: 'scroll', hidden: rows.length === 0 }, make('table', {},
      make('thead', {}, make('tr', {}, ...['Bundle', 'Worth', 'Envy'].map(text => make('th', { scope: 'col' }, text)))),
      make('tbody', {}, ...rows))));
}

/** @param {Holder} agent @param {Bundle} other @param {Goods} goods */
function describeEnvy(agent, other, goods) {
  const [own, theirs] = [worth(agent, agent.bundle), worth(agent, other)];
  if (theirs.compare(own) <= 0) {
    return theirs.compare(own) === 0 ? 'None: it is worth the same.' : `None: it is worth ${own.minus(theirs)} less.`;
  }

  // Dropping the good that they value least leaves the most to envy.
  const dropsFirst = other.first > 0n && (other.second === 0n || agent.first.compare(agent.second) <= 0);
  const least = dropsFirst ? 'first' : 'second';
  const rest = theirs.minus(agent[least]);
  const outcome = rest.compare(own) <= 0 ? 'It ends when any one good is dropped' : 'It outlasts the drop of one good';
  return `By ${theirs.minus(own)}. ${outcome}: without one ${goods[least]}, the bundle is worth ${rest}.`;
}
