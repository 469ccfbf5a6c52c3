// The control for a setting, in the form or beside a remark.
import { button, make } from './dom.js';
import { settingCalled } from './settings.js';
import { joinList, splitList } from './words.js';

/**
 * @import { Choice, Setting } from './settings.js'
 * @typedef {{ columns: Choice[], kinds: string[], defaults?: string[] | undefined }} Offer What the table has.
 * @typedef {{ element: HTMLElement, show: (value: string, offer: Offer) => void }} Control
 * @typedef {{ choose: (value: string) => void, type?: (value: string) => void }} Handlers
 *   Without `type`, typed text is chosen when it is finished.
 */

const FEWEST_TO_FILL = 4;

/** @param {string} name @param {Handlers} handlers @param {string} [unset] @returns {Control} */
export function makeControl(name, handlers, unset = settingCalled(name).unset) {
  const setting = { ...settingCalled(name), unset };
  const shapes = { switch: makeSwitch, several: makeTicks, each: makeList, one: makeSingle };
  return shapes[setting.shape ?? 'one'](setting, handlers);
}

/** @param {Setting} setting @param {Handlers} handlers @returns {Control} */
function makeSwitch({ label }, { choose }) {
  const box = make('input', { type: 'checkbox' });
  box.addEventListener('change', () => choose(box.checked ? 'yes' : ''));
  return { element: make('label', { className: 'tick' }, box, label), show: value => (box.checked = value !== '') };
}

/** @param {Setting} setting @param {Handlers} handlers @returns {Control} */
function makeSingle(setting, handlers) {
  const field = makeField(setting, setting.label, handlers, () => field.value);
  return {
    element: make('label', { className: 'control' }, make('span', {}, setting.label), field),
    show: (value, { columns }) => showField(field, setting, value, columns),
  };
}

/** @param {Setting} setting @param {Handlers} handlers @returns {Control} */
function makeList(setting, handlers) {
  const { label, gap = '' } = setting;
  const grid = make('div', { className: 'each' });
  /** @type {(HTMLInputElement | HTMLSelectElement)[]} */
  let fields = [];
  const read = () => (fields.some(field => field.value) ? joinList(fields.map(field => field.value || gap)) : '');
  const same = button('Same for all', () => {
    fields.forEach(field => (field.value = fields[0]?.value ?? ''));
    handlers.choose(read());
  });
  const element = make('fieldset', { className: 'control wide' }, make('legend', {}, label), grid, same);

  /** @type {Control['show']} */
  const show = (value, { columns, kinds, defaults }) => {
    if (fields.length !== kinds.length) {
      fields = kinds.map(() => makeField(setting, label, handlers, read));
      grid.replaceChildren(...fields.map(field => make('label', {}, make('bdi', { className: 'clamp' }), field)));
    }
    element.hidden = kinds.length === 0;
    same.hidden = !setting.isNumber || kinds.length < FEWEST_TO_FILL;
    const parts = splitList(value).map(part => (part === gap ? '' : part));
    fields.forEach((field, at) => {
      field.previousElementSibling?.replaceChildren(kinds[at] ?? '');
      field.ariaLabel = `${label}: ${kinds[at]}`;
      showField(field, { ...setting, unset: defaults?.[at] ?? setting.unset }, parts[at] ?? '', columns);
    });
  };
  return { element, show };
}

/**
 * Ticks count only once they are confirmed, since the first few would be a table too.
 * @param {Setting} setting @param {Handlers} handlers @returns {Control}
 */
function makeTicks({ label }, { choose }) {
  const list = make('div', { className: 'ticks' });
  const confirm = button('Use these', () =>
    choose(joinList([...list.querySelectorAll('input')].filter(box => box.checked).map(box => box.value))));
  const element = make('fieldset', { className: 'control wide' }, make('legend', {}, label), list, confirm);
  let shown = '';

  /** @type {Control['show']} */
  const show = (value, { columns }) => {
    const chosen = splitList(value);
    const all = including(columns, chosen);
    element.hidden = all.length === 0;
    if (shown !== (shown = JSON.stringify([all, chosen]))) {
      list.replaceChildren(...all.map(([key, heading]) => make('label', { className: 'tick' },
        make('input', { type: 'checkbox', value: key, checked: chosen.includes(key) }), make('bdi', {}, heading))));
    }
  };
  return { element, show };
}

/** @param {Setting} setting @param {string} ariaLabel @param {Handlers} handlers @param {() => string} read */
function makeField({ choices, isColumn, isNumber }, ariaLabel, { choose, type }, read) {
  const field = choices || isColumn
    ? make('select', { ariaLabel })
    : make('input', { ariaLabel, inputMode: isNumber ? 'numeric' : 'text' });
  if (type && field instanceof HTMLInputElement) {
    field.addEventListener('input', () => type(read()));
  } else {
    field.addEventListener('change', () => choose(read()));
  }
  return field;
}

/**
 * @param {HTMLInputElement | HTMLSelectElement} field @param {Setting} setting @param {string} value
 * @param {Choice[]} columns
 */
function showField(field, { unset = '', isColumn, choices = [] }, value, columns) {
  if (field instanceof HTMLInputElement) {
    field.placeholder = unset;
  } else {
    const all = including([['', unset], ...(isColumn ? columns : []), ...choices], [value]);
    if (`${[...field.options].map(option => [option.value, option.textContent])}` !== `${all}`) {
      field.replaceChildren(...all.map(([key, label]) => make('option', { value: key }, label)));
    }
  }
  if (field instanceof HTMLSelectElement || field !== document.activeElement) {
    field.value = value;
  }
}

/**
 * A column that the table no longer has stays in sight, since it is still what is asked for.
 * @param {Choice[]} choices @param {string[]} chosen @returns {Choice[]}
 */
function including(choices, chosen) {
  const missing = chosen.filter(key => !choices.some(([value]) => value === key));
  return [...choices, ...missing.map(key => /** @type {Choice} */ ([key, key]))];
}
