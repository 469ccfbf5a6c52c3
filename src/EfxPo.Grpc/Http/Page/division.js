// What the views share: a table, its allocation, and exact arithmetic on them.

/**
 * @import { Decimal } from './decimal.js'
 * @import { Audit } from './service.js'
 * @typedef {{ first: string, second: string }} Goods The goods' names.
 * @typedef {{ first: bigint, second: bigint }} Bundle
 * @typedef {{ row: number, line: number, name: string, first: Decimal, second: Decimal }} Agent
 * @typedef {{ goods: Goods, agents: Agent[], areIntegers: boolean }} Table
 * @typedef {Agent & { bundle: Bundle }} Holder
 * @typedef {{ bundle: Bundle, holders: Holder[] }} Segment
 * @typedef {{ goods: Goods, holders: Holder[], segments: Segment[], audit: Audit }} Division Holders are by row.
 */

/** @param {Agent} agent @param {Bundle} bundle */
export function worth(agent, bundle) {
  return agent.first.times(bundle.first).plus(agent.second.times(bundle.second));
}

/** Rank order: those who value nothing, then by ratio, then by row. @param {Agent} x @param {Agent} y */
export function byRank(x, y) {
  return Number(isIdle(y)) - Number(isIdle(x))
    || x.second.times(y.first).compare(y.second.times(x.first))
    || x.row - y.row;
}

/** @param {Agent} agent */
export function ratioOf(agent) {
  return isIdle(agent) ? 'none' : agent.first.digits === 0n ? '∞' : agent.second.over(agent.first);
}

/** @param {{ first: bigint | string, second: bigint | string }} amounts @param {Goods} goods */
export function inWords(amounts, goods) {
  const parts = /** @type {const} */ (['first', 'second'])
    .filter(good => `${amounts[good]}` !== '0')
    .map(good => `${amounts[good]}\u00a0×\u00a0${goods[good]}`);
  return parts.join(' and ') || 'nothing';
}

/** @param {Agent} agent */
function isIdle(agent) {
  return agent.first.digits === 0n && agent.second.digits === 0n;
}
