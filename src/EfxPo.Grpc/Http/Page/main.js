// From input to result: the server reads the table, divides and audits, and the page shows what it says.
import { fill, find, InputError, make } from './dom.js';
import { goTo, revealValues, startForm } from './form.js';
import { restore, save } from './input.js';
import { namesOf, realign, supplyOf, toQuestion, toReading } from './question.js';
import { toElement } from './remarks.js';
import { showResult } from './result.js';
import { ask } from './service.js';
import { selectLine } from './sources.js';
import { counted } from './words.js';

/**
 * @import { Input } from './input.js'
 * @import { Remark } from './remarks.js'
 * @import { Reply, Upload } from './service.js'
 * @typedef {'peek' | 'read' | 'proceed' | 'answer'} Reach
 *   A peek, made while the user types, reads the table and keeps quiet. To proceed is to answer if the supply is there.
 */

const TYPING_PAUSE_MS = 400;
const NOT_AS_LINKED = { stored: '', digest: '' };

const output = find('output', HTMLElement);
const result = find('result', HTMLElement);
/** @type {Input} */
let input = {};
/** @type {Reply | undefined} */
let reading;
let edits = 0;
let latest = new AbortController();

const showForm = startForm({ edit, choose, load, submit, fail: showError });
addEventListener('hashchange', open);
open();

function open() {
  output.ariaBusy = 'true';
  restore().then(load, error => {
    update({});
    showError(error);
    output.ariaBusy = null;
  });
}

/** @param {Input} whole */
function load(whole) {
  [input, reading] = [whole, undefined];
  setResultShown(false);
  document.querySelectorAll('details').forEach(section => section.removeAttribute('open'));
  update({});
  revealValues(input);
  void run('proceed');
}

/** @param {Input} changes */
function choose(changes) {
  edit(changes);
  revealValues(changes);
  void run('proceed');
}

/** @param {'divide' | 'audit'} goal */
function submit(goal) {
  update(goal === 'audit' ? { goal, ...NOT_AS_LINKED } : { goal: '' });
  void run('answer');
}

/** @param {Input} changes @param {Reach} [then] */
function edit(changes, then) {
  edits++;
  update({ ...NOT_AS_LINKED, ...changes });
  if (!result.hidden) {
    result.classList.add('stale');
    fill('status', 'The result is for the earlier input. Ask again to update it.');
  }
  if (then) {
    void run(then);
  }
}

/** @param {Input} changes */
function update(changes) {
  save(input = { ...input, ...changes });
  showForm(input, reading);
}

/** @param {Reach} reach */
async function run(reach) {
  latest.abort();
  const { signal } = latest = new AbortController();
  output.ariaBusy = 'true';
  if (reach === 'peek') {
    await new Promise(resolve => setTimeout(resolve, TYPING_PAUSE_MS));
  } else {
    showProblem();
    fill('status', 'Reading…');
  }

  try {
    signal.throwIfAborted();
    await work(reach, signal);
  } catch (error) {
    if (!signal.aborted && reach !== 'peek') {
      showError(error);
    }
  }
  if (!signal.aborted) {
    output.ariaBusy = null;
    const hasOutcome = find('error', HTMLElement).hasChildNodes() || !result.matches('[hidden], .stale');
    if (hasOutcome && (reach === 'proceed' || reach === 'answer') && !document.querySelector('[aria-invalid]')) {
      bringUp();
    }
  }
}

/** Beside the form this moves nothing that is in sight. Below it, it brings the outcome up. */
function bringUp() {
  const { top } = output.getBoundingClientRect();
  if (top < 0 || top > innerHeight / 2) {
    output.scrollIntoView();
  }
}

/** @param {Reach} reach @param {AbortSignal} signal */
async function work(reach, signal) {
  const upload = await toReading(input);
  if (!upload && reach === 'answer') {
    throw new InputError('There is no table yet. Paste one, open a file, or try a sample.', 'table');
  }
  const reply = upload ? await call(upload, signal) : { notes: [], columns: [] };
  signal.throwIfAborted();
  if (reply.refusal && reach === 'peek' && !find('error', HTMLElement).hasChildNodes()) {
    return fill('status', 'The table cannot be read yet. Divide to see why.');
  }

  const { table } = reading = reply;
  update(table ? realign(input, table.kinds) : {});
  const isRead = showRemarks(reply);
  if (upload && table && (reach === 'answer' || (reach === 'proceed' && supplyOf(input, table).every(Boolean)))) {
    return answer(await toQuestion(input, upload, table, input.goal === 'audit' ? 'audit' : 'divide'), signal);
  }
  if (isRead) {
    const size = table ? `Read ${counted(table.rows, 'row')} and ${counted(table.kinds.length, 'kind')}.` : '';
    fill('status', size, result.hidden ? '' : ' Ask again to update the result.');
  }
}

/** @param {Upload} question @param {AbortSignal} signal */
async function answer(question, signal) {
  const [given, editsBefore] = [input, edits];
  fill('status', question.goal === 'audit' ? 'Checking…' : 'Dividing…');
  const reply = await call(question, signal);
  if (showRemarks(reply) && reply.answer) {
    setResultShown(true);
    showResult(reply.answer, {
      input: given,
      remember: update,
      choose,
      explain: (row, stop) => call({ ...question, goal: 'explain', row }, stop),
    });
    result.classList.toggle('stale', edits !== editsBefore);
    fill('status', question.goal === 'audit' ? 'Checked.' : 'Divided, and checked.');
  }
}

/** @param {Upload} upload @param {AbortSignal} signal */
function call(upload, signal) {
  return ask(upload, find('key', HTMLInputElement).value.trim(), signal);
}

/** @param {Reply} reply @returns {boolean} Whether nothing was refused. */
function showRemarks({ notes, refusal, columns, table }) {
  const offer = { columns, kinds: namesOf(input) };
  /** @param {Remark} remark */
  const toRemark = remark =>
    toElement(remark, { input, offer, choose, showLine: input.tableFiles ? undefined : selectLine });
  fill('notes', ...notes.map(note => make('li', {}, toRemark(note))));
  if (refusal) {
    const title = table ? 'There is no answer yet' : 'The table cannot be read yet';
    showProblem(make('h2', {}, title), toRemark(refusal));
    fill('status', `${title}.`);
  } else {
    showProblem();
  }
  return !refusal;
}

/** @param {unknown} error */
function showError(error) {
  showProblem(make('p', {}, error instanceof Error ? error.message : `${error}`));
  if (error instanceof InputError) {
    goTo(error.field).ariaInvalid = 'true';
    fill('status', error.message);
  }
}

/** Puts a problem in place of the result, or with no parts takes the last one away. @param {Node[]} parts */
function showProblem(...parts) {
  document.querySelector('[aria-invalid]')?.removeAttribute('aria-invalid');
  fill('error', ...parts);
  if (parts.length > 0) {
    setResultShown(false);
    fill('status');
  }
}

/** @param {boolean} isShown */
function setResultShown(isShown) {
  result.hidden = !isShown;
  find('empty', HTMLElement).hidden = isShown;
}
