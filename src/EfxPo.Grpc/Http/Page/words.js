// Text that the form and the views share.

const LONGEST_SHORT_NAME = 24;
const FEWEST_SHARED_WORDS = 3;

/** Cuts long headings, such as a survey's questions, down to the words in which they differ. @param {string[]} all */
export function shortNames(all) {
  const words = all.map(heading => heading.split(/\s+/));
  let shared = 0;
  for (const end of [0, -1]) {
    for (; words.every(its => its.length > 1 && its.at(end) === words[0]?.at(end)) && all.length > 1; shared++) {
      words.forEach(its => its.splice(end, 1));
    }
  }
  const short = words.map(its => its.join(' ').replace(/^\[(.+)\]$|[?:]$/, '$1'));
  const isWorthIt = shared >= FEWEST_SHARED_WORDS && all.some(heading => heading.length > LONGEST_SHORT_NAME);
  return isWorthIt && new Set(short).size === all.length ? short : all;
}

/** A setting's list is written like a row of CSV. @param {string[]} parts */
export function joinList(parts) {
  return parts.map(text => (/[",\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text)).join(',');
}

/** @param {string} [text] */
export function splitList(text) {
  return text
    ? [...`${text},`.matchAll(/(?:"((?:[^"]|"")*)"|([^,]*)),/g)]
      .map(([, quoted, plain = '']) => quoted?.replaceAll('""', '"') ?? plain)
    : [];
}

/** @param {string} text */
export function capitalise(text) {
  return text.charAt(0).toUpperCase() + text.slice(1);
}

/** @param {number} count @param {string} noun */
export function counted(count, noun) {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}
