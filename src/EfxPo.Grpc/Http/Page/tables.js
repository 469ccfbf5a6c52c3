// The tables of one answer, which are searched, printed and fitted to the screen together.
import { button, find, make } from './dom.js';

const FIRST_ROWS = 25;
const MOST_SHOWN_WHOLE = 40;
const ROWS_AT_A_TIME = 500;

export class Tables {
  /** What lists each table anew. @type {(() => void)[]} */
  #all = [];
  #wanted = '';
  #isPrinting = false;

  /** @param {AbortSignal} signal Ends with the answer. */
  constructor(signal) {
    /** @type {HTMLDetailsElement[]} */
    let closed = [];
    addEventListener('beforeprint', () => {
      closed = [...find('plan', HTMLElement).querySelectorAll('details')].filter(details => !details.open);
      this.#isPrinting = true;
      this.#restart();
      closed.forEach(details => Object.assign(details, { open: true }).dispatchEvent(new Event('toggle')));
    }, { signal });
    addEventListener('afterprint', () => {
      closed.forEach(details => details.removeAttribute('open'));
      this.#isPrinting = false;
      this.#restart();
    }, { signal });
  }

  /**
   * @template {{ name: string }} Line
   * @param {HTMLElement[]} headings @param {Line[]} lines @param {(line: Line) => HTMLElement[]} toRows
   */
  add(headings, lines, toRows) {
    const body = make('tbody', {});
    const table = make('table', {}, make('thead', {}, make('tr', {}, ...headings)), body);
    const [count, more] = [make('span', { className: 'hint', role: 'status' }), button('Show more', () => extend())];
    const frame = make('div', { className: 'frame' }, table);
    let [found, shown] = [lines, 0];

    const extend = (rows = ROWS_AT_A_TIME) => {
      found.slice(shown, shown + rows).forEach(line => body.append(...toRows(line)));
      shown = Math.min(shown + rows, found.length);
      more.hidden = shown === found.length;
      count.textContent = shown < lines.length ? `${shown} of ${lines.length} rows` : '';
      fit(table, frame);
    };
    const restart = () => {
      const wanted = this.#isPrinting ? '' : this.#wanted;
      [found, shown] = [wanted ? lines.filter(line => plain(line.name).includes(wanted)) : lines, 0];
      body.replaceChildren();
      extend(this.#isPrinting || found.length <= MOST_SHOWN_WHOLE ? found.length : FIRST_ROWS);
    };
    restart();
    this.#all.push(restart);

    // Fitting changes the height, which an observer must not do before the next frame.
    let width = 0;
    new ResizeObserver(() => width !== (width = frame.clientWidth) && requestAnimationFrame(() => fit(table, frame)))
      .observe(frame);
    return make('div', {}, frame, make('p', { className: 'buttons more' }, more, count));
  }

  /** @param {string} name */
  search(name) {
    this.#wanted = plain(name.trim());
    this.#restart();
  }

  #restart() {
    this.#all.forEach(restart => restart());
  }
}

/**
 * A table that is too wide first drops the columns that are not the answer, and then lists what each row gets.
 * @param {HTMLElement} table @param {HTMLElement} frame
 */
function fit(table, frame) {
  for (const form of ['', 'narrow', 'narrow listed']) {
    table.className = form;
    if (table.offsetWidth <= frame.clientWidth) {
      return;
    }
  }
}

/** Without case or accents. @param {string} name */
function plain(name) {
  return name.normalize('NFKD').replace(/\p{Mark}/gu, '').toLowerCase();
}
