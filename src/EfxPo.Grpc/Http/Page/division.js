// What the views share: a table, its allocation, and exact arithmetic on them.
import { Fraction } from './fraction.js';

/**
 * @import { Audit } from './service.js'
 * @typedef {'first' | 'second'} Good
 * @typedef {Record<Good, string>} Goods The goods' names.
 * @typedef {Record<Good, bigint>} Bundle
 * @typedef {Record<Good | 'total', bigint | null>} Caps Null is no cap.
 * @typedef {Record<Good, Fraction> & { row: number, name: string, count: bigint, weight: Fraction, caps: Caps }} Agent
 * @typedef {Agent & { bundle: Bundle }} Holder Those of a row's agents who get one bundle.
 * @typedef {object} Table
 * @property {Goods & { name: string, count: string }} headings
 * @property {Agent[]} agents
 * @property {Record<'counts' | 'weights' | 'caps', boolean>} has
 * @property {object} message The contract's Agents.
 * @typedef {{ supply: Bundle, chores: boolean, lottery: bigint }} Terms
 * @typedef {object} Answer
 * @property {Holder[]} holders By row.
 * @property {Holder[][]} segments In rank order.
 * @property {'efx' | 'ef1'} guarantee
 * @property {Bundle} leftOver
 * @property {Audit} audit
 * @typedef {Table & Terms & Answer & { goods: Goods }} Division
 */

export const GOODS = /** @type {const} */ (['first', 'second']);
export const LARGEST_INTEGER = 2n ** 64n - 1n;
export const ONE = new Fraction(1n);

/**
 * What a bundle is worth to an agent, or costs them: the best part of it that fits their caps, once it is scaled.
 * @param {Agent} agent @param {Bundle} bundle
 */
export function worth(agent, bundle, scale = ONE) {
  const [better, worse] = agent.first.compare(agent.second) >= 0 ? GOODS : /** @type {const} */ (['second', 'first']);
  const usable = (/** @type {Good} */ good) => scale.times(bundle[good]).atMost(agent.caps[good]);
  const ofBetter = usable(better).atMost(agent.caps.total);
  const ofWorse = ofBetter.plus(usable(worse)).atMost(agent.caps.total).minus(ofBetter);
  return agent[better].times(ofBetter).plus(agent[worse].times(ofWorse));
}

/**
 * How much an agent would rather have another's bundle, scaled to their own weight. Above zero it is envy.
 * @param {Holder} agent @param {Holder} other @param {boolean} chores
 * @param {Good} [dropped] One copy of it leaves the other's goods, or the agent's own chores.
 */
export function envy(agent, other, chores, dropped) {
  const less = (/** @type {Bundle} */ bundle) => (dropped ? { ...bundle, [dropped]: bundle[dropped] - 1n } : bundle);
  const own = worth(agent, chores ? less(agent.bundle) : agent.bundle);
  const theirs = worth(agent, chores ? other.bundle : less(other.bundle), agent.weight.over(other.weight));
  return { own, theirs, amount: chores ? own.minus(theirs) : theirs.minus(own) };
}

/** @param {Holder} holder */
export function isAtCap({ bundle, caps, count }) {
  return count > 0n && (bundle.first + bundle.second === caps.total || GOODS.some(good => bundle[good] === caps[good]));
}

/** Rank order: those who value nothing, then by ratio, then by row. @param {Agent} x @param {Agent} y */
export function byRank(x, y) {
  return Number(isIdle(y)) - Number(isIdle(x))
    || x.second.times(y.first).compare(y.second.times(x.first))
    || x.row - y.row;
}

/** @param {Agent} agent @returns {Fraction | string} Words if it is no number. */
export function ratioOf(agent) {
  return isIdle(agent) ? 'none' : agent.first.top === 0n ? '∞' : agent.second.over(agent.first);
}

/** @param {Agent[]} agents */
export function headcount(agents) {
  return agents.reduce((sum, agent) => sum + agent.count, 0n);
}

/** @param {Agent} agent */
function isIdle(agent) {
  return agent.first.top === 0n && agent.second.top === 0n;
}
