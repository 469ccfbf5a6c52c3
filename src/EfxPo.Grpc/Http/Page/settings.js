// What the user can say: each Setting of src/EfxPo.Tables, whose value is the text that would follow the tool's flag,
// and the rounds and the lottery. The form shows them all, and a note or a refusal shows those that are its ways out.

/**
 * @typedef {[value: string, label: string]} Choice
 * @typedef {object} Setting
 * @property {string} label
 * @property {string} [unset] What no value means.
 * @property {Choice[]} [choices]
 * @property {boolean} [isColumn] The table's columns are choices too.
 * @property {'switch' | 'several' | 'each'} [shape] Or else one value. `each` is a list with an entry for each kind.
 * @property {string} [gap] What such a list has for a kind without.
 * @property {boolean} [isNumber]
 * @property {boolean} [isLate] It is not needed to find the kinds.
 * @property {boolean} [isGuessed] A remark's value for it is only an example.
 */

/** @type {Choice[]} */
const SKIP_OR_KEEP = [['skip', 'Skip'], ['keep', 'Keep']];
/** @type {Partial<Setting>} */
const COLUMN = { isColumn: true, choices: [['none', 'None']] };
/** @type {Partial<Setting>} */
const COLUMN_EACH = { isColumn: true, shape: 'each', gap: 'none' };
/** @type {Partial<Setting>} */
const NUMBER_EACH = { isNumber: true, isLate: true, shape: 'each', gap: 'none' };

/** By the id of the form's section. @type {Record<string, Record<string, Setting>>} */
export const SECTIONS = {
  sense: {
    chores: { label: 'These are chores: the numbers are costs', shape: 'switch' },
  },
  amounts: {
    supply: { label: 'How many there are', ...NUMBER_EACH, gap: '' },
  },
  weights: {
    weightColumn: { label: 'Column of weights', unset: 'All are equal', ...COLUMN },
  },
  most: {
    cap: { label: 'Everyone’s cap', unset: 'No cap', isNumber: true },
    capColumn: { label: 'Column of caps', unset: 'No caps', ...COLUMN },
    caps: { label: 'Everyone’s cap on each kind', unset: 'No cap', ...NUMBER_EACH },
    capColumns: { label: 'Columns of caps on each kind', unset: 'No caps', ...COLUMN_EACH },
  },
  least: {
    minimum: { label: 'Everyone’s minimum', unset: 'None', isNumber: true },
    minimumColumn: { label: 'Column of minimums', unset: 'No minimums', ...COLUMN },
    minimums: { label: 'Everyone’s minimum of each kind', unset: 'None', ...NUMBER_EACH },
    minimumColumns: { label: 'Columns of minimums of each kind', unset: 'None', ...COLUMN_EACH },
  },
  series: {
    rounds: { label: 'Rounds to plan', unset: 'One', isNumber: true },
  },
  draw: {
    lottery: { label: 'Number of the draw', unset: 'None: ties go by row', isNumber: true },
  },
  reading: {
    columns: { label: 'Columns of values', isColumn: true, shape: 'several' },
    nameColumn: { label: 'Column of names', unset: 'Automatic', ...COLUMN },
    kindsIn: {
      label: 'The kinds are in', unset: 'Automatic', choices: [['columns', 'Columns'], ['rows', 'Rows']],
    },
    values: {
      label: 'The numbers are', unset: 'Automatic',
      choices: [['as-written', 'As written'], ['ranks', 'Ranks'], ['times', 'Times']],
    },
    blanks: { label: 'A blank is', unset: 'Ask', choices: [['zero', 'Zero'], ['ban', 'A ban']] },
    header: { label: 'Line of the header', unset: 'Automatic' },
    skipLines: { label: 'Lines to leave out', unset: 'Ask' },
    supplyRow: { label: 'Row of the supply', unset: 'None' },
    totalRow: { label: 'Rows of totals', unset: 'Ask', choices: SKIP_OR_KEEP },
    decimalMark: {
      label: 'Decimal mark', unset: 'Automatic', choices: [['point', 'Point (1,234.5)'], ['comma', 'Comma (1.234,5)']],
    },
    encoding: {
      label: 'Code page of the file', unset: 'Automatic', isGuessed: true,
      choices: [
        ['windows-1252', 'Western'], ['macintosh', 'Western (Mac)'], ['windows-1250', 'Central European'],
        ['windows-1251', 'Cyrillic'], ['windows-1253', 'Greek'], ['windows-1254', 'Turkish'],
        ['windows-1255', 'Hebrew'], ['windows-1256', 'Arabic'], ['windows-1257', 'Baltic'],
        ['windows-1258', 'Vietnamese'], ['windows-874', 'Thai'], ['shift_jis', 'Japanese'],
        ['ks_c_5601-1987', 'Korean'], ['gbk', 'Simplified Chinese'], ['big5', 'Traditional Chinese'],
      ],
    },
    sheet: { label: 'Sheet of the workbook', unset: 'The first' },
    hiddenRows: { label: 'Hidden rows', unset: 'Ask', choices: SKIP_OR_KEEP },
    countColumn: { label: 'Column of head counts (two kinds only)', unset: 'One each', ...COLUMN },
    allocationSheet: { label: 'Sheet of a history or division', unset: 'The first' },
    goods: { label: 'Short names', shape: 'each', gap: '', isLate: true },
    allocationColumns: { label: 'Headings in a history or division', unset: 'The same', shape: 'each', gap: '' },
  },
};

/** @type {Record<string, Setting>} */
export const SETTINGS = Object.assign({}, ...Object.values(SECTIONS));

/** @param {string} name @returns {Setting} */
export function settingCalled(name) {
  return SETTINGS[name] ?? { label: name };
}
