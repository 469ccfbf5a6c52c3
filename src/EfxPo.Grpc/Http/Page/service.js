// Calls the server, which works out every fact. The types are those of src/EfxPo.Reports, with counts as strings.
import { InputError } from './dom.js';

/**
 * @import { Remark } from './remarks.js'
 * @import { Choice } from './settings.js'
 * @typedef {{ name: string, content: string }} Attachment
 * @typedef {object} Upload
 * @property {string} content In base64.
 * @property {Record<string, string>} settings
 * @property {boolean} isStored
 * @property {'divide' | 'explain' | 'audit'} [goal] Or else only to read.
 * @property {string} [lottery]
 * @property {number} [rounds]
 * @property {number} [row] The first to explain.
 * @property {Attachment[]} [histories]
 * @property {Attachment} [allocation]
 * @typedef {{ rows: number, kinds: string[], supply?: string[] }} Table
 * @typedef {{ notes: Remark[], columns: Choice[], table?: Table, refusal?: Remark, answer?: Partial<Answer> }} Reply
 * @typedef {object} Answer An audit has only `audit`, and explaining gives only `explanations`.
 * @property {Report} report
 * @property {Audit} audit
 * @property {{ row: number, views: View[] }[]} explanations
 * @property {string} csv
 * @property {string} cells
 * @property {string} [totals]
 * @property {string} digest
 * @typedef {{ row: number, name: string, copies: string[] }} Holding
 * @typedef {Holding & Record<'count' | 'worth' | 'due', string> & { marks: string[] }} Line
 * @typedef {{ number: number, leftOver: string[], lines: (Holding & { totals: string[] })[] }} Round
 * @typedef {{ topic: string, title: string, text: string, isWarning: boolean }} Fact
 * @typedef {object} Report
 * @property {string} headline
 * @property {string} caveat
 * @property {string} meaning
 * @property {string} nameHeading
 * @property {string[]} kinds
 * @property {string[]} figureHeadings
 * @property {boolean} chores
 * @property {Fact[]} facts
 * @property {Line[]} lines
 * @property {Round[]} rounds
 * @property {string[]} waitingList
 * @typedef {Record<'bundle' | 'holders' | 'worth' | 'verdict', string>
 *   & { howItCounts?: string, isEnvied: boolean, drops: string[] }} Other
 * @typedef {{ title: string, lines: string[], others: Other[], more?: string }} View
 * @typedef {{ name: string, title: string, verdict: 'yes' | 'no' | 'unknown', why?: string }} Check
 * @typedef {{ number?: string, required: Check[], others: Check[] }} RoundAudit
 * @typedef {{ verdict: 'accepted' | 'rejected' | 'undecided', headline: string, rounds: RoundAudit[] }} Audit
 */

/** @param {Upload} upload @param {string} key @param {AbortSignal} signal @returns {Promise<Reply>} */
export async function ask(upload, key, signal) {
  if (!/^[ -~]*$/.test(key)) {
    throw new InputError('An API key has only ASCII characters.', 'key');
  }
  const headers = { 'content-type': 'application/json', ...(key && { authorization: `Bearer ${key}` }) };
  const body = JSON.stringify(upload);
  const response = await fetch('page/answer', { method: 'POST', headers, body, signal }).catch(() => {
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
