// The form shows the input and reports changes to it. It holds nothing of its own but the API key.
import { makeControl } from './controls.js';
import { button, fill, find } from './dom.js';
import { namesOf } from './question.js';
import { SAMPLES } from './samples.js';
import { SECTIONS, SETTINGS } from './settings.js';
import { startSources } from './sources.js';
import { splitList } from './words.js';

/**
 * @import { Input } from './input.js'
 * @import { Reply } from './service.js'
 * @typedef {object} Listener
 * @property {(changes: Input, then?: 'peek' | 'read') => void} edit
 * @property {(changes: Input) => void} choose
 * @property {(input: Input) => void} load
 * @property {(goal: 'divide' | 'audit') => void} submit
 * @property {(error: unknown) => void} fail
 */

const form = find('form', HTMLFormElement);

// What was said about reading one table could silently misread the next.
const NEW_TABLE = Object.fromEntries([
  'search', 'picked', 'goal', ...Object.keys(SECTIONS.reading ?? {}),
  ...Object.keys(SETTINGS).filter(name => SETTINGS[name]?.isColumn),
].map(name => [name, '']));

/** @param {Listener} listener @returns {(input: Input, reading?: Reply) => void} Shows an input. */
export function startForm({ edit, choose, load, submit, fail }) {
  const controls = Object.entries(SECTIONS).flatMap(([section, settings]) => Object.keys(settings).map(name => {
    const control = makeControl(name, {
      choose: value => choose({ [name]: value }),
      type: value => edit({ [name]: value }, section === 'reading' && name !== 'goods' ? 'peek' : undefined),
    });
    control.element.id = name;
    find(section, HTMLElement).append(control.element);
    return { name, ...control };
  }));
  const showSources = startSources({
    fail,
    change: (source, changes, { isNew, isTyped }) => (source === 'table'
      ? edit({ ...(isNew && NEW_TABLE), ...changes }, isTyped ? 'peek' : 'read')
      : edit(changes)),
  });
  find('samples', HTMLElement).append(
    ...Object.entries(SAMPLES).map(([title, sample]) => button(title, () => load(sample))));
  find('other-kinds', HTMLElement).addEventListener('click', () => goTo('columns'));
  find('check', HTMLElement).addEventListener('click', () => submit('audit'));
  form.addEventListener('submit', event => {
    event.preventDefault();
    submit('divide');
  });

  return (input, reading) => {
    const [columns, kinds] = [reading?.columns ?? [], namesOf(input)];
    const special = {
      supply: { kinds: reading?.table ? kinds : [], defaults: reading?.table?.supply },
      goods: { kinds: splitList(input.kinds), defaults: namesOf({ ...input, goods: '' }) },
    };
    controls.forEach(({ name, show }) =>
      show(input[name] ?? '', { columns, kinds, ...(name === 'supply' || name === 'goods' ? special[name] : {}) }));
    showSources(input);
    find('other-kinds', HTMLElement).hidden = !reading?.table || columns.length <= 2;
    fill('table-label', input.chores ? 'Who minds what' : 'Who values what');
    fill('table-hint', `A row for each person and a column for each kind: ${
      input.chores ? 'how much they mind one' : 'what one is worth to them'}, in any unit. Write “no” for never.`);
  };
}

/** Opens the sections that hold a value, so that nothing acts unseen. @param {Input} input */
export function revealValues(input) {
  for (const section of form.querySelectorAll('details')) {
    section.open ||= [...section.querySelectorAll('[id]')].some(({ id }) => input[id] || input[`${id}Files`]);
  }
}

/** Focuses a field. @param {string} place Its id or its control's, and after a slash which of the fields. */
export function goTo(place) {
  const [id = '', at = '0'] = place.split('/');
  const control = find(id, HTMLElement);
  const field = control.querySelectorAll('input')[Number(at)] ?? control;
  field.closest('[hidden]')?.removeAttribute('hidden');
  field.closest('details')?.setAttribute('open', '');
  field.focus();
  return field;
}
