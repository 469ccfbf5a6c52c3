// A link holds the input in its fragment, which a browser does not send to the server.
import { toBase64 } from './sources.js';

/** @import { Input } from './input.js' */

const PREFIX = 'z=';
const FORMAT = 'deflate';

// A browser takes more, but this also bounds what a link can unpack to.
const LONGEST_LINK = 64_000;

/** @param {Input} input */
export async function linkTo(input) {
  const json = JSON.stringify(Object.fromEntries(Object.entries(input).filter(([, text]) => text)));
  const packed = await toBase64(await through(new Blob([json]), new CompressionStream(FORMAT)).blob());
  const fragment = PREFIX + packed.replaceAll('+', '-').replaceAll('/', '_').replaceAll('=', '');
  if (fragment.length > LONGEST_LINK) {
    throw new Error('This table is too long for a link. Download the result instead.');
  }
  return `${location.href.split('#')[0]}#${fragment}`;
}

/** The page for two kinds wrote its fields like a query. @param {string} fragment @returns {Promise<Input | null>} */
export async function fromLink(fragment) {
  if (!fragment.startsWith(PREFIX)) {
    const fields = Object.fromEntries(new URLSearchParams(fragment));
    return 'table' in fields || 'file' in fields ? fields : null;
  }

  try {
    const packed = atob(fragment.slice(PREFIX.length, LONGEST_LINK).replaceAll('-', '+').replaceAll('_', '/'));
    const bytes = Uint8Array.from(packed, byte => byte.charCodeAt(0));
    const fields = await through(new Blob([bytes]), new DecompressionStream(FORMAT)).json();
    return Object.fromEntries(Object.entries(fields).map(([name, text]) => [name, `${text}`]));
  } catch (cause) {
    throw new Error('This link has been cut short or damaged. Ask for it again, or for the table.', { cause });
  }
}

/** @param {Blob} blob @param {CompressionStream | DecompressionStream} stream */
function through(blob, stream) {
  return new Response(blob.stream().pipeThrough(stream));
}
