// The form shows the input and reports changes to it. It holds nothing of its own but the API key.
import { GOODS, LARGEST_INTEGER } from './division.js';
import { button, fill, find, InputError } from './dom.js';
import { toBase64 } from './input.js';
import { SAMPLES } from './samples.js';
import { makeControl, SETTINGS } from './settings.js';
import { shortNames } from './words.js';

/**
 * @import { Goods, Table, Terms } from './division.js'
 * @import { Input } from './input.js'
 * @import { Reading } from './service.js'
 * @typedef {object} Listener
 * @property {(changes: Input, isTyped?: boolean) => void} edit
 * @property {(setting: string, value: string) => void} choose
 * @property {(input: Input) => void} load
 * @property {() => void} divide
 * @property {(error: unknown) => void} fail
 */

// A text area with more than this is slow to type in.
const MOST_BYTES_TO_EDIT = 1 << 20;
const MOST_BYTES_TO_OPEN = 1 << 27;

const form = find('form', HTMLFormElement);
const area = find('table', HTMLTextAreaElement);
const chores = find('chores', HTMLInputElement);
const boxes = ['first', 'second', 'lottery', 'firstName', 'secondName'].map(id => find(id, HTMLInputElement));
const fields = [area, ...boxes];

// What was said about reading one table could silently misread the next.
const NEW_TABLE = Object.fromEntries([
  'table', 'file', 'fileName', 'firstName', 'secondName', 'search',
  ...Object.entries(SETTINGS).filter(([, it]) => it.section === 'reading' || it.isColumn).map(([name]) => name),
].map(name => [name, '']));

/** @param {Listener} listener @returns {(input: Input, reading?: Reading) => void} Shows an input. */
export function startForm(listener) {
  const controls = Object.entries(SETTINGS).map(([name, { section }]) => {
    const control = makeControl(name, value => listener.choose(name, value));
    find(section, HTMLElement).append(control.element);
    return { name, ...control };
  });
  find('samples', HTMLElement).append(
    ...Object.entries(SAMPLES).map(([title, sample]) => button(title, () => listener.load(sample))));
  listenToFields(listener);
  listenToFiles(listener);

  return (input, reading) => {
    fields.filter(field => field.value !== (input[field.id] ?? '')).forEach(field => {
      field.value = input[field.id] ?? '';
    });
    chores.checked = Boolean(input.chores);
    controls.forEach(({ name, show }) => show(input[name] ?? '', reading?.columns ?? []));
    showLabels(input, reading);
  };
}

/** Opens the sections that hold a value, so that nothing acts unseen. */
export function revealValues() {
  for (const section of form.querySelectorAll('details')) {
    section.open ||= [...section.querySelectorAll('input'), ...section.querySelectorAll('select')].some(it => it.value);
  }
}

/** @param {number} line From 1. */
export function selectLine(line) {
  const lines = area.value.split('\n');
  const start = lines.slice(0, line - 1).reduce((sum, text) => sum + text.length + 1, 0);
  area.focus();
  area.setSelectionRange(start, start + (lines[line - 1]?.length ?? 0));
  area.scrollTop = (line - 2) * area.scrollHeight / lines.length;
}

/** @param {Input} input @param {Goods} headings @returns {Goods} */
export function goodsOf(input, headings) {
  const short = shortNames(headings);
  return { first: input.firstName?.trim() || short.first, second: input.secondName?.trim() || short.second };
}

/**
 * What the service would refuse by field is refused here by control.
 * @param {Input} input @param {Table} table @returns {Terms}
 */
export function termsOf(input, { headings, has }) {
  const goods = goodsOf(input, headings);
  /** @param {string} id @param {string} what */
  const whole = (id, what, text = input[id]?.trim() ?? '') => {
    if (!/^\d+$/.test(text) || BigInt(text) > LARGEST_INTEGER) {
      throw new InputError(
        text ? `${what} must be a whole number from 0 to 2^64 − 1, in digits alone.` : `${what} is missing.`, id);
    }
    return BigInt(text);
  };
  const [first = 0n, second = 0n] = GOODS.map(good => whole(good, `The number of copies of "${goods[good]}"`));
  const lottery = input.lottery?.trim() ? whole('lottery', 'The seed of the lottery') : 0n;
  if (input.chores && has.caps) {
    throw new InputError('Chores cannot have caps, since every chore must be done. Leave out the caps.', 'chores');
  }
  if (lottery > 0n && has.counts) {
    throw new InputError('A row of several agents would hold just one ticket. Give each agent a row.', 'lottery');
  }
  return { supply: { first, second }, chores: Boolean(input.chores), lottery };
}

/** @param {Input} input @param {Reading} [reading] */
function showLabels(input, reading) {
  const headings = reading?.table?.headings ?? { first: 'First kind', second: 'Second kind' };
  for (const good of GOODS) {
    fill(`${good}-label`, goodsOf(input, headings)[good]);
    fill(`${good}-heading`, headings[good]);
    find(`${good}Name`, HTMLInputElement).placeholder = shortNames(headings)[good];
  }
  fill('table-label', input.chores ? 'Who minds what' : 'Who values what');
  fill('table-hint', `Paste a name and two numbers for each: what one copy of each kind ${
    input.chores ? 'costs' : 'is worth to'} them, in any unit.`);
  fill('file-name', input.fileName ?? '');
  area.hidden = Boolean(input.file);
  find('attached', HTMLElement).hidden = !input.file;
}

/** @param {Listener} listener */
function listenToFields({ edit, divide }) {
  let isReplaced = false;
  area.addEventListener('beforeinput', () => {
    isReplaced = area.value !== '' && area.selectionEnd - area.selectionStart === area.value.length;
  });
  for (const field of fields) {
    field.addEventListener('input', event => {
      const isPasted = event instanceof InputEvent && event.inputType.startsWith('insertFrom');
      edit({ ...(field === area && isReplaced && NEW_TABLE), [field.id]: field.value }, !isPasted);
      isReplaced = false;
    });
  }
  chores.addEventListener('change', () => edit({ chores: chores.checked ? 'yes' : '' }));
  form.addEventListener('submit', event => {
    event.preventDefault();
    divide();
  });
}

/** @param {Listener} listener */
function listenToFiles({ edit, fail }) {
  const picker = find('file', HTMLInputElement);
  /** @param {File | undefined} file */
  const open = file => file && toInput(file).then(changes => edit({ ...NEW_TABLE, ...changes }), fail);
  find('open', HTMLElement).addEventListener('click', () => picker.click());
  find('detach', HTMLElement).addEventListener('click', () => edit(NEW_TABLE));
  picker.addEventListener('change', () => {
    void open(picker.files?.[0]);
    picker.value = '';
  });
  for (const type of /** @type {const} */ (['dragover', 'drop'])) {
    document.addEventListener(type, event => {
      if (event.dataTransfer?.types.includes('Files')) {
        event.preventDefault();
        void open(event.dataTransfer.files[0]);
      }
    });
  }
}

/**
 * Plain UTF-8 can be edited. Anything else goes to the server as it is.
 * @param {File} file @returns {Promise<Input>}
 */
async function toInput(file) {
  if (file.size > MOST_BYTES_TO_OPEN) {
    throw new Error(`The file has over ${MOST_BYTES_TO_OPEN >> 20} MiB, too much for a page. Use the efxpo tool.`);
  }
  const text = file.size <= MOST_BYTES_TO_EDIT ? new TextDecoder().decode(await file.arrayBuffer()) : undefined;
  return text === undefined || /[^\P{Control}\t\r\n]|\ufffd/u.test(text)
    ? { file: await toBase64(file), fileName: file.name }
    : { table: text.replace(/\r\n?/g, '\n') };
}
