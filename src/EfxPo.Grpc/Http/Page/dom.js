/** A mistake that the reader can mend, and where. */
export class InputError extends Error {
  /** @param {string} message @param {string} field The id of the control to change. */
  constructor(message, field) {
    super(message);
    this.field = field;
  }
}

/**
 * @template {HTMLElement} T
 * @param {string} id
 * @param {new () => T} type
 */
export function find(id, type) {
  const found = document.getElementById(id);
  if (!(found instanceof type)) {
    throw new TypeError(`The page has no ${type.name} called ${id}.`);
  }
  return found;
}

/**
 * Builds an element. Strings become text nodes, so a name is never read as markup.
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Partial<HTMLElementTagNameMap[Tag]>} properties
 * @param {...(Node | string)} children
 * @returns {HTMLElementTagNameMap[Tag]}
 */
export function make(tag, properties, ...children) {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children);
  return element;
}

/** @param {string} id @param {...(Node | string)} children */
export function fill(id, ...children) {
  find(id, HTMLElement).replaceChildren(...children);
}

/** @param {string} text @param {() => void} action */
export function button(text, action) {
  const element = make('button', { type: 'button' }, text);
  element.addEventListener('click', action);
  return element;
}

/**
 * A fold whose content is built when it is first opened.
 * @param {Node | string} summary @param {() => Node} build
 */
export function fold(summary, build, open = false) {
  const details = make('details', { open }, make('summary', {}, summary));
  const complete = () => details.open && details.children.length === 1 && details.append(build());
  details.addEventListener('toggle', complete);
  complete();
  return details;
}
