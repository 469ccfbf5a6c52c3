// Reads pasted cells. Whatever could mean two things is refused, with its line and a way out.
import { Decimal } from './decimal.js';
import { InputError } from './dom.js';

/** @import { Agent, Goods, Table } from './division.js' */
/** @typedef {{ line: number, cells: string[] }} Row */

export const LARGEST_INTEGER = 2n ** 64n - 1n;

/** @type {Goods} */
const UNNAMED_GOODS = { first: 'First good', second: 'Second good' };

/**
 * @param {string} text
 * @param {boolean} hasHeadings
 * @param {string} mark The decimal mark, or '' for a point if no value has a comma.
 * @returns {Table}
 */
export function readTable(text, hasHeadings, mark) {
  const rows = [...splitRows(text)];
  const [top] = rows;
  if (!top || (hasHeadings && rows.length === 1)) {
    throw new InputError('There are no agents yet. Paste a row for each, or load the sample.', 'cells');
  }
  for (const { line, cells } of rows) {
    if (cells.length !== top.cells.length || cells.length < 2 || cells.length > 3) {
      const wanted = line === top.line ? 'a row needs a name and two values' : `the first has ${top.cells.length}`;
      throw new InputError(`Line ${line} has ${cells.length} cell(s), but ${wanted}.`, 'cells', line);
    }
  }
  if (hasHeadings && top.cells.slice(-2).every(cell => /^[\d.,e+%-]+$/i.test(cell) && /\d/.test(cell))) {
    throw new InputError(
      `Line ${top.line} holds numbers. Untick "The first row holds headings", or use words as headings.`, 'headings');
  }

  const goods = readGoods(text, hasHeadings);
  const body = rows.slice(hasHeadings ? 1 : 0);
  const agents = body.map((row, index) => readAgent(row, index, goods, mark));
  checkNames(agents);
  const values = agents.flatMap(agent => [agent.first, agent.second]);
  const areIntegers = values.every(value => /^\d+$/.test(`${value}`) && BigInt(`${value}`) <= LARGEST_INTEGER);
  if (!areIntegers) {
    agents.forEach(agent => checkFitsDoubles(agent, goods));
  }
  return { goods, agents, areIntegers };
}

/** @param {string} text @param {boolean} hasHeadings @returns {Goods} */
export function readGoods(text, hasHeadings) {
  const [top] = hasHeadings ? splitRows(text) : [];
  const [first, second] = top?.cells.slice(-2) ?? [];
  return first && second && first !== second ? { first, second } : UNNAMED_GOODS;
}

/** @param {string} text @returns {Generator<Row>} The rows that are not blank. */
function* splitRows(text) {
  const firstLine = text.trim().replace(/"[^"]*"/g, '').split('\n', 1)[0] ?? '';
  const separator = ['\t', ';'].find(candidate => firstLine.includes(candidate)) ?? ',';
  const cell = new RegExp(`(?: *"((?:[^"]|"")*)" *|([^${separator}\\n]*))(${separator}|\\n|$)`, 'gy');
  /** @type {Row} */
  let row = { line: 1, cells: [] };
  let line = 1;
  for (const [all, quoted, plain = '', end] of text.matchAll(cell)) {
    row.cells.push((quoted?.replaceAll('""', '"') ?? plain).trim());
    line += all.split('\n').length - 1;
    if (end !== separator) {
      if (row.cells.some(Boolean)) {
        yield row;
      }
      row = { line, cells: [] };
    }
  }
}

/** @param {Row} source @param {number} row @param {Goods} goods @param {string} mark @returns {Agent} */
function readAgent({ line, cells }, row, goods, mark) {
  const [name = '', first = '', second = ''] = cells.length === 3 ? cells : [`Agent ${row + 1}`, ...cells];
  return {
    row,
    line,
    name,
    first: readValue(first, mark, line, goods.first),
    second: readValue(second, mark, line, goods.second),
  };
}

/** @param {string} cell @param {string} mark @param {number} line @param {string} column */
function readValue(cell, mark, line, column) {
  if (cell === '') {
    throw cellError(line, column, 'the cell is empty. Write 0 if the good is worth nothing to them.');
  }
  if (/^[-−]\s*[\d.,]/.test(cell)) {
    throw cellError(line, column, `"${cell}" has a minus sign, but values must be zero or more.`);
  }
  if (mark === '' && /^[\d.\s]*,[\d.,\s]*%?$/.test(cell)) {
    throw cellError(line, column, `the comma in "${cell}" could mark decimals or thousands. Choose the mark.`, 'mark');
  }

  const [point, group] = mark === ',' ? [',', '[. \u00a0\u202f]'] : ['\\.', '[, \u00a0\u202f]'];
  const number = `^(?=${point}?\\d)(\\d*|[1-9]\\d{0,2}(?:${group}\\d{3})+)(?:${point}(\\d*))?(e[+-]?\\d{1,3})? ?(%?)$`;
  const [match, whole = '', fraction = '', power = '', percent] = new RegExp(number, 'i').exec(cell) ?? [];
  if (!match) {
    throw cellError(line, column, `"${cell}" is not a number such as 12 or 0${mark || '.'}75.`);
  }
  return Decimal.parse(`${whole.replace(/\D/g, '')}.${fraction}${power}`).times(new Decimal(1n, percent ? -2 : 0));
}

/** @param {Agent[]} agents */
function checkNames(agents) {
  /** @type {Map<string, number>} */
  const lines = new Map();
  for (const { name, line, row } of agents) {
    const problem = name === '' ? 'the name is empty.'
      : lines.has(name) ? `"${name}" is also on line ${lines.get(name)}. Give each agent a name of their own.`
      : row === agents.length - 1 && /^(grand )?(totals?|sum):?$/i.test(name)
        ? `"${name}" looks like a sum of the rows above. Remove it, or rename it if it is an agent.`
        : '';
    if (problem) {
      throw new InputError(`Line ${line}: ${problem}`, 'cells', line);
    }
    lines.set(name, line);
  }
}

/**
 * The server reads a double as its shortest decimal, which must be what the cell says.
 * @param {Agent} agent @param {Goods} goods
 */
function checkFitsDoubles(agent, goods) {
  for (const good of /** @type {const} */ (['first', 'second'])) {
    const nearest = Number(`${agent[good]}`);
    if (!Number.isFinite(nearest) || Decimal.parse(`${nearest}`).compare(agent[good]) !== 0) {
      throw cellError(
        agent.line, goods[good], 'this value cannot be sent exactly. Use up to 15 digits, from 1e-300 to 1e300.');
    }
  }
}

/** @param {number} line @param {string} column @param {string} problem */
function cellError(line, column, problem, field = 'cells') {
  return new InputError(`Line ${line}, column "${column}": ${problem}`, field, line);
}
