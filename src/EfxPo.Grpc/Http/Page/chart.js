import { byRank, GOODS, headcount, ratioOf } from './division.js';
import { fill, make } from './dom.js';
import { Fraction } from './fraction.js';
import { inWords, isolate } from './words.js';

/** @import { Division, Good, Goods, Holder } from './division.js' */

const MOST_BARS = 24;

/**
 * Draws stacked bars in rank order: one for each holder, or if they are many for each segment, or for several.
 * @param {Division} division
 * @returns {(picked: Holder) => void} Marks a holder's bar.
 */
export function showChart(division) {
  const { goods, holders, segments } = division;
  const step = Math.ceil(segments.length / MOST_BARS);
  const groups = holders.length <= MOST_BARS
    ? segments.flatMap(segment => segment.toSorted(byRank).map(holder => [holder]))
    : [...Map.groupBy(segments, (_, at) => Math.floor(at / step)).values()].map(some => some.flat());
  const longest = groups.map(group => mean(group, 'first').plus(mean(group, 'second')))
    .reduce((x, y) => (x.compare(y) > 0 ? x : y));
  const bars = groups.map(group => toBar(group, longest, goods));

  fill('chart-hint', `In order of what one ${isolate(goods.second)} ${division.chores ? 'costs' : 'is worth to'} `
    + `them, counted in ${isolate(goods.first)}.`,
    holders.length > MOST_BARS ? ` A bar is what each of its agents has${step > 1 ? ', on average' : ''}.` : '');
  fill('legend', ...GOODS.map(good => make('span', { className: `key ${good}` }, goods[good])));
  fill('chart', ...bars);
  return picked => groups.forEach((group, i) => bars[i]?.classList.toggle('picked', group.includes(picked)));
}

/** @param {Holder[]} group @param {Good} good */
function mean(group, good) {
  return new Fraction(group.reduce((sum, holder) => sum + holder.count * holder.bundle[good], 0n), headcount(group));
}

/** @param {Holder[]} group @param {Fraction} longest @param {Goods} goods */
function toBar(group, longest, goods) {
  const ends = [-1, 1].map(side => ratioOf(group.reduce((x, y) => (side * byRank(x, y) > 0 ? x : y))))
    .map(ratio => (typeof ratio === 'string' ? ratio : ratio.rounded()));
  const amounts = { first: mean(group, 'first').rounded(), second: mean(group, 'second').rounded() };
  const parts = GOODS.filter(good => amounts[good] !== '0').map(good => {
    const { top, bottom } = mean(group, good).over(longest);
    const part = make('span', { className: good }, amounts[good]);
    part.style.width = `${Number(top * 1000n / bottom) / 10}%`;
    return part;
  });
  const count = headcount(group);
  const name = group.length > 1 ? `${count} agents` : `${group[0]?.name}${count > 1n ? ` (${count})` : ''}`;
  return make('li', {},
    make('bdi', { className: 'name', title: name }, name),
    make('span', { className: 'ratio' }, [...new Set(ends)].join(' to ')),
    make('span', { className: 'bar', role: 'img', ariaLabel: inWords(amounts, goods) }, ...parts));
}
