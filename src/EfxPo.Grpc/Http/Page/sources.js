// The three tables that a user can paste or open: the values, a history, and a division to check. For each, the input
// has its text, and in `…Files` and `…Names` the files that cannot be edited, in base64.
import { button, fill, find, make } from './dom.js';

/**
 * @import { Input } from './input.js'
 * @typedef {'table' | 'history' | 'allocation'} Source
 * @typedef {object} Listener
 * @property {(source: Source, changes: Input, how: { isNew: boolean, isTyped?: boolean }) => void} change
 * @property {(error: unknown) => void} fail
 */

// A text area with more than this is slow to type in.
const MOST_BYTES_TO_EDIT = 1 << 20;
const MOST_BYTES_TO_OPEN = 1 << 27;

/** @type {Record<Source, string>} */
const CALLED = { table: 'the table', history: 'the history', allocation: 'your division' };
const SOURCES = /** @type {Source[]} */ (Object.keys(CALLED));

/** @param {Listener} listener @returns {(input: Input) => void} Shows an input. */
export function startSources(listener) {
  /** @type {Input} */
  let shown = {};
  /** @param {Source} source @param {Iterable<File>} files */
  const open = (source, files) => toChanges(source, [...files], shown)
    .then(changes => changes && listener.change(source, changes, { isNew: true }), listener.fail);

  SOURCES.forEach(source => listen(source, listener, files => void open(source, files)));
  for (const type of /** @type {const} */ (['dragover', 'drop'])) {
    document.addEventListener(type, event => {
      if (event.dataTransfer?.types.includes('Files')) {
        event.preventDefault();
        const section = event.target instanceof Element ? event.target.closest('details') : null;
        void open(SOURCES.find(id => section?.contains(find(id, HTMLElement))) ?? 'table', event.dataTransfer.files);
      }
    });
  }

  return input => {
    SOURCES.forEach(source => show(source, input, shown, listener));
    shown = input;
  };
}

/** As the server takes them. @param {Source} source @param {Input} input */
export async function filesOf(source, input) {
  const text = input[source] ?? '';
  const pasted = text.trim() ? [{ name: CALLED[source], content: await toBase64(new Blob([text])) }] : [];
  return [...attached(source, input), ...pasted];
}

/** @param {number} line Of the table, from 1. */
export function selectLine(line) {
  const area = find('table', HTMLTextAreaElement);
  const lines = area.value.split('\n');
  const start = lines.slice(0, line - 1).reduce((sum, text) => sum + text.length + 1, 0);
  area.focus();
  area.setSelectionRange(start, start + (lines[line - 1]?.length ?? 0));
  area.scrollTop = (line - 2) * area.scrollHeight / lines.length;
}

/** @param {Blob} blob @returns {Promise<string>} */
export function toBase64(blob) {
  return new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.addEventListener('load', () => resolve(String(reader.result).replace(/^.*?(,|$)/, '')));
    reader.addEventListener('error', () => reject(new Error('The file could not be read.')));
    reader.readAsDataURL(blob.slice());
  });
}

/** @param {Source} source @param {Listener} listener @param {(files: Iterable<File>) => void} open */
function listen(source, { change }, open) {
  const area = find(source, HTMLTextAreaElement);
  const picker = find(`${source}-file`, HTMLInputElement);
  let [isReplaced, isWhole] = [false, false];
  area.addEventListener('beforeinput', () => {
    isWhole = area.selectionEnd - area.selectionStart === area.value.length;
    isReplaced = isWhole && area.value !== '';
  });
  area.addEventListener('input', event => {
    const isPasted = event instanceof InputEvent && event.inputType.startsWith('insertFrom');
    change(source, { [source]: area.value }, { isNew: isReplaced, isTyped: !isPasted });
    if (isPasted && isWhole) {
      requestAnimationFrame(() => area.scrollTo(0, 0)); // The header says more than the last cell.
    }
    isReplaced = false;
  });
  find(`${source}-open`, HTMLElement).addEventListener('click', () => picker.click());
  picker.addEventListener('change', () => {
    open(picker.files ?? []);
    picker.value = '';
  });
}

/** @param {Source} source @param {Input} input @param {Input} before @param {Listener} listener */
function show(source, input, before, { change }) {
  const area = find(source, HTMLTextAreaElement);
  if (area.value !== (input[source] ?? '')) {
    area.value = input[source] ?? '';
  }
  if ([`${source}Files`, `${source}Names`].some(key => input[key] !== before[key])) {
    const files = attached(source, input);
    area.hidden = files.length > 0 && !area.value;
    fill(`${source}-attached`, ...files.map((file, at) => make('li', { className: 'heading' },
      make('bdi', {}, file.name),
      button('Remove', () => change(source, attach(source, files.toSpliced(at, 1)), { isNew: true })))));
  }
}

/** Neither base64 nor a file's name can hold its separator. @param {Source} source @param {Input} input */
function attached(source, input) {
  const [contents, names] = [input[`${source}Files`], input[`${source}Names`]?.split('/')];
  return (contents ? contents.split(',') : []).map((content, at) => ({ name: names?.[at] || CALLED[source], content }));
}

/** @param {Source} source @param {{ name: string, content: string }[]} files @returns {Input} */
function attach(source, files) {
  return {
    [`${source}Files`]: files.map(file => file.content).join(','),
    [`${source}Names`]: files.map(file => file.name).join('/'),
  };
}

/** @param {File} file */
async function pack(file) {
  return { name: file.name, content: await toBase64(file) };
}

/**
 * Histories add up, but for one of the same name. Any other file takes the place of what was there, and can be edited
 * if it is plain UTF-8.
 * @param {Source} source @param {File[]} files @param {Input} input @returns {Promise<Input | undefined>}
 */
async function toChanges(source, files, input) {
  const [file] = files;
  if (!file) {
    return undefined;
  }
  if (files.some(({ size }) => size > MOST_BYTES_TO_OPEN)) {
    throw new Error(`The file has over ${MOST_BYTES_TO_OPEN >> 20} MiB, too much for a page. Use the efxpo tool.`);
  }

  if (source === 'history') {
    const kept = attached(source, input).filter(old => !files.some(({ name }) => name === old.name));
    return attach(source, [...kept, ...await Promise.all(files.map(pack))]);
  }
  const text = file.size <= MOST_BYTES_TO_EDIT ? new TextDecoder().decode(await file.arrayBuffer()) : undefined;
  return text === undefined || /[^\P{Control}\t\r\n]|\ufffd/u.test(text)
    ? { [source]: '', ...attach(source, [await pack(file)]) }
    : { [source]: text.replace(/\r\n?/g, '\n'), ...attach(source, []) };
}
