import { make } from './dom.js';

/** @import { Other, View } from './service.js' */

/** One share beside the others, by its holder's own numbers. @param {View} view */
export function toExplanation({ title, lines, others, more = '' }) {
  return make('div', { className: 'view' },
    make('p', {}, make('strong', {}, title), ' ', lines.join(' ')),
    make('ul', {}, ...others.map(toItem)),
    make('p', { className: 'hint', hidden: !more }, more));
}

/** @param {Other} other */
function toItem({ bundle, holders, worth, howItCounts = '', verdict, isEnvied, drops }) {
  return make('li', { className: isEnvied ? 'envied' : '' },
    make('strong', {}, worth),
    make('span', {}, bundle, make('small', {}, holders), make('small', {}, howItCounts)),
    make('span', {}, verdict, ...drops.map(drop => make('small', {}, drop))));
}
