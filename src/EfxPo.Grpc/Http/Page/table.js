import { worth } from './division.js';
import { fill, make } from './dom.js';

/** @import { Division, Holder } from './division.js' */

const ROWS_AT_A_TIME = 500;

/** Lists the agents in the order given. @param {Division} division @param {(holder: Holder) => void} pick */
export function showTable({ goods, holders }, pick) {
  const body = make('tbody', {});
  fill('allocation',
    make('thead', {},
      make('tr', {},
        make('th', { rowSpan: 2, scope: 'col' }, 'Name'),
        make('th', { colSpan: 2 }, 'Values'),
        make('th', { colSpan: 2 }, 'Gets'),
        make('th', { rowSpan: 2, scope: 'col' }, 'Worth')),
      make('tr', {}, ...[goods.first, goods.second, goods.first, goods.second]
        .map(good => make('th', { scope: 'col' }, good)))),
    body);

  const more = make('button', { type: 'button' });
  const showMore = () => {
    body.append(...holders.slice(body.rows.length, body.rows.length + ROWS_AT_A_TIME).map(one => toRow(one, pick)));
    more.hidden = body.rows.length === holders.length;
    more.textContent = `Show more (${body.rows.length} of ${holders.length} shown)`;
  };
  more.addEventListener('click', showMore);
  fill('more', more);
  showMore();
}

/** @param {Holder} holder @param {(holder: Holder) => void} pick */
function toRow(holder, pick) {
  const radio = make('input', { type: 'radio', name: 'agent', checked: holder.row === 0 });
  radio.addEventListener('change', () => pick(holder));
  return make('tr', {},
    make('th', { scope: 'row' }, make('label', { className: 'tick' }, radio, make('bdi', {}, holder.name))),
    make('td', { className: 'value' }, `${holder.first}`),
    make('td', { className: 'value' }, `${holder.second}`),
    make('td', { className: 'gets' }, `${holder.bundle.first}`),
    make('td', { className: 'gets' }, `${holder.bundle.second}`),
    make('td', {}, `${worth(holder, holder.bundle)}`));
}
