// The reader's notes and refusals. Each way out that the tool gives as a flag is a control here.
import { button, make } from './dom.js';
import { describeChoice, makeControl, settingCalled } from './settings.js';
import { capitalise } from './words.js';

/**
 * @import { Choice } from './settings.js'
 * @typedef {{ setting?: string, value?: string, advice: string }} WayOut Without a setting, the table must change.
 * @typedef {{ text: string, line: number, culprit?: string, waysOut: WayOut[] }} Remark
 * @typedef {object} Context
 * @property {Record<string, string>} input
 * @property {Choice[]} columns
 * @property {(setting: string, value: string) => void} choose
 * @property {((line: number) => void) | undefined} showLine
 */

/** @param {Remark} remark @param {Context} context */
export function toElement({ text, line, culprit, waysOut }, context) {
  const cause = capitalise(culprit ? `${text} “${settingCalled(culprit).label}”` : text);
  const mends = waysOut.filter(way => !way.setting).map(way => way.advice).join(', or ');
  const ways = [...waysOut.filter(way => way.setting), ...(culprit ? [{ setting: culprit, advice: '' }] : [])];
  const { showLine } = context;
  return make('div', { className: 'remark' },
    make('p', {}, make('span', {}, cause), make('span', {}, mends ? `; ${mends}. ` : '. '),
      line && showLine ? button(`Show line ${line}`, () => showLine(line)) : ''),
    make('div', { className: 'ways', hidden: ways.length === 0 }, ...ways.map(way => toControl(way, context))));
}

/**
 * A button if the value is known, and else the setting's own control.
 * @param {WayOut} way @param {Context} context
 */
function toControl({ setting = '', value, advice }, { input, columns, choose }) {
  // Other advice says what to type after a flag, which a control shows by itself.
  const condition = advice.startsWith('if ') ? advice : '';
  if (value !== undefined && !settingCalled(setting).isGuessed) {
    const { title, example } = describeChoice(setting, value);
    return toWay(button(title, () => choose(setting, value)), condition || example);
  }

  const control = makeControl(setting, chosen => choose(setting, chosen), input[setting] ? undefined : 'Choose…');
  control.show(input[setting] ?? '', columns);
  return toWay(control.element, condition);
}

/** @param {HTMLElement} control @param {string} hint */
function toWay(control, hint) {
  return make('div', { className: 'way' }, control, make('span', {}, hint));
}
