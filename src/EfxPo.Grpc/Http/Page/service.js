// Calls the server. In protobuf's JSON a field that is zero or empty is absent, and 64-bit integers are strings.
import { LARGEST_INTEGER, ONE } from './division.js';
import { InputError } from './dom.js';
import { Fraction } from './fraction.js';

/**
 * @import { Agent, Answer, Bundle, Table, Terms } from './division.js'
 * @import { Remark } from './remarks.js'
 * @import { Choice } from './settings.js'
 * @typedef {{ key: string, signal: AbortSignal }} Call
 * @typedef {{ notes: Remark[], columns: Choice[], refusal?: Remark, table?: Table }} Reading
 * @typedef {Partial<Record<'counts' | 'weights' | 'firstCaps' | 'secondCaps' | 'totalCaps', string[]>>} Agents
 * @typedef {Record<'names' | 'firsts' | 'seconds', string[]> & { weights?: string[] }} Cells As the table has them.
 * @typedef {Cells & { headings: Table['headings'], agents: Agents }} ReadTable
 * @typedef {{ first?: string, second?: string }} Amounts
 * @typedef {{ bundle: Amounts, rows: number[], rowCounts?: string[] }} Segment
 * @typedef {{ segments: Segment[], guarantee?: string, leftOver?: Amounts }} Allocation
 * @typedef {{ row?: number, first: string, second: string }} Move
 * @typedef {object} Check
 * @property {string} verdict
 * @property {string} reason
 * @property {{ row?: number, bundle?: Amounts, enviedRow?: number, enviedBundle?: Amounts, dropped?: Amounts }} [envy]
 * @property {{ row?: number, bundle?: Amounts }} [shortfall]
 * @property {{ moves: Move[] }} [trade]
 * @typedef {'complete' | 'withinCaps' | 'envyFree' | 'ef1' | 'efx' | 'proportional' | 'paretoOptimal'
 *   | 'fractionallyParetoOptimal'} Property
 * @typedef {Partial<Record<Property, Check>> & { rules?: object }} Audit
 */

const TOO_OLD = 'The server is too old to know weights, caps, chores or the lottery, and has ignored them. Try again '
  + 'once it has been updated.';

/**
 * Has the server read a table, as the tool does.
 * @param {string} content In base64. @param {Record<string, string>} settings @param {Call} call
 * @returns {Promise<Reading>}
 */
export async function read(content, settings, call) {
  const reply = /** @type {Omit<Reading, 'table'> & { table?: ReadTable }} */ (
    await post('page/table', { content, settings }, call));
  return { ...reply, table: reply.table && toTable(reply.table) };
}

/**
 * Solves the table, then has the answer verified.
 * @param {Table} table @param {Terms} terms @param {Call} call @returns {Promise<Answer>}
 */
export async function divide({ agents, message, has }, { supply, chores, lottery }, call) {
  const instance = {
    supply: { first: `${supply.first}`, second: `${supply.second}` },
    agents: message,
    ...((chores || lottery > 0n) && { rules: { chores, lottery: `${lottery}` } }),
  };
  const { allocation } = /** @type {{ allocation: Allocation }} */ (await post('v1/solve', { instance }, call));
  const audit = /** @type {Audit} */ (await post('v1/verify', { instance, allocation }, call));
  const isKnown = ['GUARANTEE_EFX', 'GUARANTEE_EF1'].includes(allocation.guarantee ?? '');
  if ((chores || lottery > 0n || has.weights || has.caps) && !(isKnown && audit.rules)) {
    throw new Error(TOO_OLD);
  }

  const segments = allocation.segments.map(({ bundle: amounts, rows, rowCounts }) => {
    const bundle = toBundle(amounts);
    return rows.map((row, i) =>
      ({ .../** @type {Agent} */ (agents[row]), bundle, count: BigInt(rowCounts?.[i] ?? 1) }));
  });
  const nobody = agents.filter(agent => agent.count === 0n).map(agent => ({ ...agent, bundle: toBundle() }));
  return {
    holders: [...segments.flat(), ...nobody].toSorted((x, y) => x.row - y.row),
    segments,
    guarantee: allocation.guarantee === 'GUARANTEE_EF1' ? 'ef1' : 'efx',
    leftOver: toBundle(allocation.leftOver),
    audit,
  };
}

/** @param {Amounts} [amounts] @returns {Bundle} */
export function toBundle(amounts) {
  return { first: BigInt(amounts?.first ?? 0), second: BigInt(amounts?.second ?? 0) };
}

/** @param {ReadTable} table @returns {Table} */
function toTable({ headings, names, firsts, seconds, weights, agents: message }) {
  const { counts, firstCaps, secondCaps, totalCaps } = message;
  const agents = names.map((name, row) => ({
    row,
    name,
    first: Fraction.parse(firsts[row] ?? ''),
    second: Fraction.parse(seconds[row] ?? ''),
    count: BigInt(counts?.[row] ?? 1),
    weight: weights ? Fraction.parse(weights[row] ?? '') : ONE,
    caps: { first: toCap(firstCaps?.[row]), second: toCap(secondCaps?.[row]), total: toCap(totalCaps?.[row]) },
  }));
  const caps = Boolean(firstCaps ?? secondCaps ?? totalCaps);
  return { headings, agents, message, has: { counts: Boolean(counts), weights: Boolean(weights), caps } };
}

/** @param {string} [cap] */
function toCap(cap) {
  return cap && BigInt(cap) < LARGEST_INTEGER ? BigInt(cap) : null;
}

/** @param {string} route @param {object} body @param {Call} call @returns {Promise<unknown>} */
async function post(route, body, { key, signal }) {
  if (!/^[ -~]*$/.test(key)) {
    throw new InputError('An API key has only ASCII characters.', 'key');
  }
  const headers = { 'content-type': 'application/json', ...(key && { authorization: `Bearer ${key}` }) };
  const response = await fetch(route, { method: 'POST', headers, body: JSON.stringify(body), signal }).catch(() => {
    throw new Error('The server could not be reached. Check that it is running, and try again.');
  });
  if (response.status === 401) {
    throw new InputError(key ? 'The server did not accept this API key.' : 'This server needs an API key.', 'key');
  }
  if (!response.ok) {
    // A proxy's own error is no problem document.
    const problem = /** @type {{ detail?: string }} */ (await response.json().catch(() => ({})));
    throw new Error(`The server refused: ${problem.detail ?? `HTTP status ${response.status}`}`);
  }
  return response.json();
}
