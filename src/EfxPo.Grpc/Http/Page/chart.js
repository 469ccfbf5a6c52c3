import { byRank, inWords, ratioOf } from './division.js';
import { fill, make } from './dom.js';

/** @import { Division, Goods, Holder, Segment } from './division.js' */

const MOST_BARS = 24;

/**
 * Draws a stacked bar for each agent in rank order, or for each segment if the agents are many.
 * @param {Division} division
 * @returns {(picked: Holder) => void} Marks an agent's bar.
 */
export function showChart({ goods, holders, segments }) {
  const groups = segments.flatMap(({ bundle, holders: members }) => {
    const ranked = members.toSorted(byRank);
    return (holders.length > MOST_BARS ? [ranked] : ranked.map(one => [one])).map(part => ({ bundle, holders: part }));
  });
  const longest = segments.map(({ bundle }) => bundle.first + bundle.second).reduce((x, y) => (x > y ? x : y), 1n);
  const bars = groups.map(group => toBar(group, longest, goods));

  fill('chart-hint', `The ratio is what one ${goods.second} is worth to them, counted in ${goods.first}.`);
  fill('legend',
    make('span', { className: 'key first' }, goods.first), make('span', { className: 'key second' }, goods.second));
  fill('chart', ...bars);
  return picked => groups.forEach((group, i) => bars[i]?.classList.toggle('picked', group.holders.includes(picked)));
}

/** @param {Segment} group @param {bigint} longest @param {Goods} goods */
function toBar({ bundle, holders }, longest, goods) {
  const ends = holders.filter((_, i) => i === 0 || i === holders.length - 1);
  const parts = /** @type {const} */ (['first', 'second']).filter(good => bundle[good] > 0n).map(good => {
    const part = make('span', { className: good });
    const percent = Number(bundle[good] * 1000n / longest) / 10;
    part.style.width = `${percent}%`;
    // A number that is cut short would read as another one.
    part.textContent = percent >= 7 * `${bundle[good]}`.length ? `${bundle[good]}` : '\u00a0';
    return part;
  });
  return make('li', {},
    make('bdi', {}, holders.length > 1 ? `${holders.length} agents, each` : holders[0]?.name ?? ''),
    make('span', { className: 'ratio' }, [...new Set(ends.map(ratioOf))].join(' to ')),
    make('span', { className: 'bar', role: 'img', ariaLabel: inWords(bundle, goods) }, ...parts));
}
