// The reader's notes and refusals. Each way out that the tool gives as a flag is a control here.
import { makeControl } from './controls.js';
import { button, make } from './dom.js';
import { settingCalled } from './settings.js';
import { capitalise, splitList } from './words.js';

/**
 * @import { Offer } from './controls.js'
 * @import { Input } from './input.js'
 * @typedef {{ setting?: string, value?: string, advice: string }} WayOut Without a setting, the table must change.
 * @typedef {{ text: string, line: number, culprit?: string, waysOut: WayOut[] }} Remark
 * @typedef {object} Context
 * @property {Input} input
 * @property {Offer} offer
 * @property {(changes: Input) => void} choose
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
function toControl({ setting = '', value, advice }, { input, offer, choose }) {
  const { label, shape, choices, isGuessed } = settingCalled(setting);
  if (value !== undefined && !isGuessed) {
    const shown = choices?.find(([key]) => key === value)?.[1] ?? (shape ? splitList(value).join(', ') : value);
    const chosen = { [setting]: shape === 'switch' ? 'yes' : value };
    return toWay(button(shape === 'switch' ? label : `${label}: ${shown}`, () => choose(chosen)), advice);
  }

  const control =
    makeControl(setting, { choose: text => choose({ [setting]: text }) }, input[setting] ? undefined : 'Choose…');
  control.show(input[setting] ?? '', offer);

  // Other advice says what to type after a flag, which a control shows by itself.
  return toWay(control.element, advice.startsWith('if ') || !offer.columns.length || shape === 'each' ? advice : '');
}

/** @param {HTMLElement} control @param {string} hint */
function toWay(control, hint) {
  return make('div', { className: 'way' }, control, make('span', {}, hint));
}
