// Calls the JSON routes. In protobuf's JSON a field that is zero or empty is absent, and 64-bit integers are strings.
import { InputError } from './dom.js';

/**
 * @import { Bundle, Division, Holder, Table } from './division.js'
 * @typedef {{ segments: { bundle: { first?: string, second?: string }, rows: number[] }[] }} Allocation
 * @typedef {{ row?: number, first: string, second: string }} Move
 * @typedef {object} Check
 * @property {string} verdict
 * @property {string} reason
 * @property {{ row?: number, enviedRow?: number, amount: string }} [envy]
 * @property {{ row?: number, worth: string, supplyWorth: string, agentCount: string }} [shortfall]
 * @property {{ moves: Move[] }} [trade]
 * @typedef {'complete' | 'envyFree' | 'ef1' | 'efx' | 'proportional' | 'paretoOptimal' | 'fractionallyParetoOptimal'}
 *   Property
 * @typedef {Record<Property, Check>} Audit
 */

/**
 * Solves the table, then has the answer verified.
 * @param {Table} table @param {Bundle} supply @param {string} key @param {AbortSignal} signal
 * @returns {Promise<Division>}
 */
export async function divide({ goods, agents, areIntegers }, supply, key, signal) {
  const first = agents.map(agent => `${agent.first}`);
  const second = agents.map(agent => `${agent.second}`);
  const instance = {
    supply: { first: `${supply.first}`, second: `${supply.second}` },
    agents: areIntegers
      ? { firstIntegers: first, secondIntegers: second }
      : { firstValues: first.map(Number), secondValues: second.map(Number) },
  };
  const { allocation } = /** @type {{ allocation: Allocation }} */ (await post('v1/solve', { instance }, key, signal));
  const audit = /** @type {Audit} */ (await post('v1/verify', { instance, allocation }, key, signal));

  const segments = allocation.segments.map(segment => {
    const bundle = { first: BigInt(segment.bundle.first ?? 0), second: BigInt(segment.bundle.second ?? 0) };
    return { bundle, holders: segment.rows.map(row => /** @type {Holder} */ ({ ...agents[row], bundle })) };
  });
  const holders = segments.flatMap(segment => segment.holders).toSorted((x, y) => x.row - y.row);
  return { goods, holders, segments, audit };
}

/**
 * @param {string} route @param {object} body @param {string} key @param {AbortSignal} signal
 * @returns {Promise<unknown>}
 */
async function post(route, body, key, signal) {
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
