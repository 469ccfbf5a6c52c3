// Puts the views of one answer together.
import { button, fill, find, make } from './dom.js';
import { toExplanation } from './explanation.js';
import { startExports } from './export.js';
import { showRounds, showShares } from './shares.js';
import { Tables } from './tables.js';
import { showVerdicts } from './verdicts.js';

/**
 * @import { Input } from './input.js'
 * @import { Answer, Fact, Reply, Report } from './service.js'
 * @typedef {object} Context
 * @property {Input} input What the answer was made from.
 * @property {(view: Input) => void} remember Keeps where the user is in it.
 * @property {(changes: Input) => void} choose Asks again.
 * @property {(row: number, signal: AbortSignal) => Promise<Reply>} explain
 */

const FEWEST_TO_SEARCH = 13;

/** What can be done about a warning. @type {Record<string, [label: string, changes: () => Input]>} */
const REMEDIES = {
  ties: ['Draw lots instead', () => ({ lottery: `${1 + Math.floor(Math.random() * 999_999)}` })],
  smallWeight: ['Plan ten rounds', () => ({ rounds: '10' })],
  fairer: ['Show the fairer one', () => ({})],
};

let shown = new AbortController();

/** @param {Partial<Answer>} answer @param {Context} context */
export function showResult(answer, context) {
  shown.abort();
  const { signal } = shown = new AbortController();
  const { report, audit } = answer;
  find('answer', HTMLElement).hidden = !report;
  find('plan', HTMLElement).hidden = !report?.rounds.length;
  showOrigin(answer, context);
  startExports(answer, context.input, signal);
  if (audit) {
    showVerdicts(audit, Boolean(report));
  }

  const tables = new Tables(signal);
  if (report) {
    showFacts(report, context);
    showTables(answer, report, tables, context, signal);
  }
}

/** Only the method for two kinds takes rows that stand for several people. @param {Input} input */
function hasCohorts({ countColumn = 'none' }) {
  return !['', 'none'].includes(countColumn);
}

/**
 * Says how the answer stands to that of the link which brought it.
 * @param {Partial<Answer>} answer @param {Context} context
 */
function showOrigin({ digest, report }, { input, choose }) {
  const isOffered = report?.facts.some(fact => fact.topic === 'fairer');
  fill('origin', ...(input.stored
    ? ['This link is from an earlier version of the page, and shows the answer that it showed then. ',
      isOffered || hasCohorts(input) ? '' : button('Divide by today’s method', () => choose({}))]
    : input.digest && digest && input.digest !== digest
      ? [make('strong', {}, 'This is not the answer that was shared. '),
        'The method has changed since the link was made. Ask whoever sent it which one stands.']
      : []));
}

/** @param {Report} report @param {Context} context */
function showFacts({ headline, caveat, meaning, facts }, { input, choose }) {
  /** @param {Fact} fact */
  const toItem = ({ topic, title, text }) => {
    const [label, changes] = REMEDIES[topic] ?? [];
    const remedy = label && changes && !hasCohorts(input) ? button(label, () => choose(changes())) : '';
    return make('div', {}, make('dt', {}, title), make('dd', {}, text, ' ', remedy));
  };
  fill('headline', headline);
  fill('caveat', caveat);
  fill('meaning', meaning);
  fill('warnings', ...facts.filter(fact => fact.isWarning).map(toItem));
  fill('facts', ...facts.filter(fact => !fact.isWarning).map(toItem));
}

/**
 * @param {Partial<Answer>} answer @param {Report} report @param {Tables} tables @param {Context} context
 * @param {AbortSignal} signal
 */
function showTables({ explanations = [] }, report, tables, { input, remember, explain }, signal) {
  const views = new Map(explanations.map(({ row, views: its }) => [row, its]));
  /** A long table is explained a part at a time. @param {number} row */
  const explanationOf = async row => {
    if (!views.has(row)) {
      (await explain(row, signal)).answer?.explanations?.forEach(each => views.set(each.row, each.views));
    }
    return (views.get(row) ?? []).map(toExplanation);
  };

  const search = find('search', HTMLInputElement);
  search.hidden = report.lines.length < FEWEST_TO_SEARCH;
  tables.search(search.value = search.hidden ? '' : input.search ?? '');
  search.addEventListener('input', () => {
    tables.search(search.value);
    remember({ search: search.value });
  }, { signal });

  showShares(report, tables, { picked: input.picked, pick: picked => remember({ picked }), explanationOf });
  showRounds(report, tables);
}
