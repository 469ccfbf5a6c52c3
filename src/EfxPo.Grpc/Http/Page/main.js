// From input to result: the server reads the table, divides and verifies, and the page shows what it says.
import { headcount } from './division.js';
import { fill, find, InputError, make } from './dom.js';
import { goodsOf, revealValues, selectLine, startForm, termsOf } from './form.js';
import { restore, save, toBase64 } from './input.js';
import { toElement } from './remarks.js';
import { showResult } from './result.js';
import { divide, read } from './service.js';
import { isHalfChosen, settingsOf } from './settings.js';
import { promised, propertiesOf } from './verdicts.js';

/**
 * @import { Division } from './division.js'
 * @import { Input } from './input.js'
 * @import { Remark } from './remarks.js'
 * @import { Call, Reading } from './service.js'
 * @typedef {'peek' | 'read' | 'divide'} Goal A peek, made while the user types, reads the table and keeps quiet.
 */

const TYPING_PAUSE_MS = 400;

const result = find('result', HTMLElement);
/** @type {Input} */
let input = {};
/** @type {Reading | undefined} */
let reading;
let latest = new AbortController();

const showForm = startForm({ edit, choose, load, divide: () => void run('divide'), fail: showError });
addEventListener('hashchange', () => load(restore()));
load(restore());

/** @param {Input} whole */
function load(whole) {
  [input, reading] = [whole, undefined];
  setResultShown(false);
  document.querySelectorAll('details').forEach(section => section.removeAttribute('open'));
  proceed();
}

/** @param {string} setting @param {string} value */
function choose(setting, value) {
  update({ [setting]: value });
  if (!isHalfChosen(setting, value)) {
    proceed();
  }
}

function drawLots() {
  choose('lottery', `${1 + Math.floor(Math.random() * 999_999)}`);
}

/** Goes as far as the input allows. */
function proceed() {
  update({});
  revealValues();
  void run(input.first && input.second ? 'divide' : 'read');
}

/** @param {Input} changes */
function edit(changes, isTyped = false) {
  update(changes);
  if (!result.hidden) {
    result.classList.add('stale');
    fill('status', 'The result is for the earlier input. Divide again to update it.');
  }
  if ('table' in changes) {
    void run(isTyped ? 'peek' : 'read');
  }
}

/** @param {Input} changes */
function update(changes) {
  save(input = { ...input, ...changes });
  showForm(input, reading);
}

/** @param {Goal} goal */
async function run(goal) {
  latest.abort();
  const { signal } = latest = new AbortController();
  const call = { key: find('key', HTMLInputElement).value.trim(), signal };
  if (goal === 'peek') {
    await new Promise(resolve => setTimeout(resolve, TYPING_PAUSE_MS));
  } else {
    showProblem();
    fill('status', goal === 'divide' ? 'Dividing…' : 'Reading…');
  }

  try {
    signal.throwIfAborted();
    await work(goal, input, call);
  } catch (error) {
    if (!signal.aborted && goal !== 'peek') {
      showError(error);
    }
  }
  if (!signal.aborted && goal === 'divide') {
    // Beside the form this moves nothing that is in sight. Below it, it brings the outcome up.
    const { top } = find('output', HTMLElement).getBoundingClientRect();
    if ((top < 0 || top > innerHeight / 2) && !document.querySelector('[aria-invalid]')) {
      find('output', HTMLElement).scrollIntoView();
    }
  }
}

/** @param {Goal} goal @param {Input} given @param {Call} call */
async function work(goal, given, call) {
  const isBlank = !given.file && !given.table?.trim();
  if (isBlank && goal === 'divide') {
    throw new InputError('There is no table yet. Paste one, open a file, or try a sample.', 'table');
  }
  const { table, refusal } = showReading(isBlank
    ? { notes: [], columns: [] }
    : await read(given.file || await toBase64(new Blob([given.table ?? ''])), settingsOf(given), call));
  if (refusal && goal === 'peek' && !find('error', HTMLElement).hasChildNodes()) {
    fill('status', 'The table cannot be read yet. Divide to see why.');
  } else if (refusal) {
    showProblem(make('h2', {}, 'The table cannot be read yet'), toRemark(refusal));
    fill('status', 'The table cannot be read yet.');
  } else if (table && goal === 'divide') {
    const terms = termsOf(given, table);
    show({ ...table, ...terms, ...await divide(table, terms, call), goods: goodsOf(given, table.headings) }, given);
  } else {
    showProblem();
    const rows = table ? `Read ${table.agents.length} ${table.agents.length === 1 ? 'row' : 'rows'}.` : '';
    fill('status', rows, result.hidden ? '' : ' Divide again to update the result.');
  }
}

/** @param {Reading} next */
function showReading(next) {
  reading = next;
  update({});
  fill('notes', ...next.notes.map(note => make('li', {}, toRemark(note))));
  find('notes', HTMLElement).closest('section')?.toggleAttribute('hidden', next.notes.length === 0);
  return next;
}

/** @param {Remark} remark */
function toRemark(remark) {
  const showLine = input.file ? undefined : selectLine;
  return toElement(remark, { input, columns: reading?.columns ?? [], choose, showLine });
}

/** @param {Division} division @param {Input} given */
function show(division, given) {
  const broken = promised(division).find(property => division.audit[property]?.verdict !== 'VERDICT_HOLDS');
  if (broken) {
    throw new Error(`The answer did not pass the check "${propertiesOf(division)[broken][0]}", which is a bug.`);
  }

  showResult(division, { input: given, view: input, remember: update, drawLots });
  setResultShown(true);
  const isStale = Object.keys(input).some(name => input[name] !== given[name] && !['picked', 'search'].includes(name));
  result.classList.toggle('stale', isStale);
  fill('status', `Divided among ${headcount(division.holders)}, and checked.`);
}

/** @param {unknown} error */
function showError(error) {
  showProblem(make('p', {}, error instanceof Error ? error.message : `${error}`));
  if (error instanceof InputError) {
    const field = find(error.field, HTMLElement);
    field.closest('[hidden]')?.removeAttribute('hidden');
    field.closest('details')?.setAttribute('open', '');
    field.ariaInvalid = 'true';
    field.focus();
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
