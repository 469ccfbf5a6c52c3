// What the user can say about a table: a control for each Setting of src/EfxPo.Tables, whose value is the text that
// would follow the tool's flag. The form shows them all, and a note or a refusal shows those that are its ways out.
import { make } from './dom.js';

/**
 * @typedef {[value: string, label: string]} Choice
 * @typedef {object} Setting
 * @property {'rules' | 'reading'} section
 * @property {string} label
 * @property {string} unset What no value means.
 * @property {Choice[]} [choices]
 * @property {boolean} [isColumn] The table's columns are choices too.
 * @property {'both' | 'either'} [pair] It has a value for each good, written like a row of CSV, and needs so many.
 * @property {boolean} [isGuessed] A remark's value for it is only an example.
 * @typedef {{ element: HTMLElement, show: (value: string, columns: Choice[]) => void }} Control
 */

/** @type {Choice[]} */
const NONE = [['none', 'None']];

/** @type {Record<string, Setting>} */
export const SETTINGS = {
  weightColumn: { section: 'rules', label: 'Column of weights', unset: 'All are equal', isColumn: true, choices: NONE },
  capColumn: { section: 'rules', label: 'Column of caps in all', unset: 'No caps', isColumn: true, choices: NONE },
  capColumns: {
    section: 'rules', label: 'Columns of caps on each kind', unset: 'No caps', isColumn: true, pair: 'either',
  },
  cap: { section: 'rules', label: 'Everyone’s cap in all', unset: 'No cap' },
  caps: { section: 'rules', label: 'Everyone’s caps on each kind', unset: 'No cap', pair: 'either' },
  columns: { section: 'reading', label: 'Columns of values', unset: 'Automatic', isColumn: true, pair: 'both' },
  nameColumn: { section: 'reading', label: 'Column of names', unset: 'Automatic', isColumn: true, choices: NONE },
  countColumn: { section: 'reading', label: 'Column of head counts', unset: 'One each', isColumn: true, choices: NONE },
  header: { section: 'reading', label: 'Line of the header', unset: 'Automatic' },
  decimalMark: {
    section: 'reading', label: 'Decimal mark', unset: 'Automatic',
    choices: [['point', 'Point: 1,234.5'], ['comma', 'Comma: 1.234,5']],
  },
  totalRow: {
    section: 'reading', label: 'Rows of totals', unset: 'Ask', choices: [['skip', 'Skip'], ['keep', 'Keep']],
  },
  encoding: {
    section: 'reading', label: 'Code page of the file', unset: 'Automatic', isGuessed: true,
    choices: [
      ['windows-1252', 'Western'], ['macintosh', 'Western (Mac)'], ['windows-1250', 'Central European'],
      ['windows-1251', 'Cyrillic'], ['windows-1253', 'Greek'], ['windows-1254', 'Turkish'], ['windows-1255', 'Hebrew'],
      ['windows-1256', 'Arabic'], ['windows-1257', 'Baltic'], ['windows-1258', 'Vietnamese'], ['windows-874', 'Thai'],
      ['shift_jis', 'Japanese'], ['ks_c_5601-1987', 'Korean'], ['gbk', 'Simplified Chinese'],
      ['big5', 'Traditional Chinese'],
    ],
  },
};

/** The settings that have a whole value. @param {Record<string, string>} input */
export function settingsOf(input) {
  const given = Object.keys(SETTINGS).map(name => /** @type {Choice} */ ([name, input[name]?.trim() ?? '']));
  return Object.fromEntries(given.filter(([name, value]) => value && !isHalfChosen(name, value)));
}

/** @param {string} name @param {string} value */
export function isHalfChosen(name, value) {
  return value !== '' && SETTINGS[name]?.pair === 'both' && splitPair(value).includes('');
}

/** A setting's value as a button says it, and perhaps an example. @param {string} name @param {string} value */
export function describeChoice(name, value) {
  const { label, choices = [] } = settingCalled(name);
  const example = choices.find(([choice]) => choice === value)?.[1].split(': ')[1];
  return { title: `${label}: ${value}`, example: example ? `as in ${example}` : '' };
}

/** @param {string} name @returns {Setting} */
export function settingCalled(name) {
  return SETTINGS[name] ?? { section: 'reading', label: name, unset: '' };
}

/** @param {string} name @param {(value: string) => void} change @returns {Control} */
export function makeControl(name, change, unset = settingCalled(name).unset) {
  const { label, choices, isColumn, pair } = settingCalled(name);
  const blank = pair === 'either' ? 'none' : '';
  const fields = (pair ? [`${label}: first`, `${label}: second`] : [label]).map(ariaLabel =>
    (choices || isColumn ? make('select', { ariaLabel }) : make('input', { ariaLabel, placeholder: unset })));
  const element = make('div', { className: pair ? 'control wide' : 'control' },
    make('span', {}, label), make('div', { className: pair ? 'pair' : 'control' }, ...fields));
  element.addEventListener('change', () => {
    const values = fields.map(field => field.value);
    change(pair && values.some(Boolean) ? values.map(text => quote(text || blank)).join(',') : values.join(''));
  });

  /** @type {Control['show']} */
  const show = (value, columns) => fields.forEach((field, i) => {
    const part = pair ? splitPair(value).map(text => (text === blank ? '' : text))[i] ?? '' : value;
    if (field instanceof HTMLSelectElement) {
      offer(field, [['', unset], ...(isColumn ? columns : []), ...choices ?? []], part);
    } else if (field !== document.activeElement) {
      field.value = part;
    }
  });
  return { element, show };
}

/** @param {HTMLSelectElement} select @param {Choice[]} choices @param {string} chosen */
function offer(select, choices, chosen) {
  // A column that the table no longer has stays in sight, since it is still what is asked for.
  const all = choices.some(([value]) => value === chosen) ? choices : [...choices, [chosen, chosen]];
  if (`${[...select.options].map(option => [option.value, option.textContent])}` !== `${all}`) {
    select.replaceChildren(...all.map(([value, label = '']) => make('option', { value }, label)));
  }
  select.value = chosen;
}

/** @param {string} text */
function quote(text) {
  return /[",\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

/** @param {string} text */
function splitPair(text) {
  const [, first = '', second = ''] = /^("(?:[^"]|"")*"|[^,]*),?(.*)$/s.exec(text) ?? [];
  return [first, second].map(part => (/^".*"$/s.test(part) ? part.slice(1, -1).replaceAll('""', '"') : part));
}
