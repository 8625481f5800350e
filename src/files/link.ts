/**
 * A problem as a URL fragment: `v1.DATA.SUM`.
 *
 * DATA is the UTF-8 text, deflated (RFC 1951) and written in base64url. SUM is the 32-bit FNV-1a hash of DATA in eight
 * hexadecimal digits. It stands last, so a link that is cut anywhere fails the check, and no link ends in a `-` or `_`
 * that a mail program would take for punctuation.
 */
import { deflateSync, Inflate } from 'fflate';

export type DecodedLink =
  /** The fragment is empty, or is not a problem link. */
  | { readonly kind: 'none' }
  | { readonly kind: 'problem'; readonly text: string }
  | { readonly kind: 'broken'; readonly message: string };

/** The longest text that a link opens, which is the longest that the language takes. */
export const LINK_TEXT_BYTES = 256 * 1024;

const VERSION = 1;
// Base64 adds a third to a text that does not compress; percent-encoding and line breaks may add more.
const FRAGMENT_LENGTH = 8 * LINK_TEXT_BYTES;
// A deflated byte grows to 1032 at most, so the limit is noticed before it is passed by much.
const INFLATE_STEP = 256;

const broken = (message: string): DecodedLink => ({ kind: 'broken', message });
const CUT_OFF = broken(
  'This link is cut off or damaged. Copy the whole link into the address bar, or ask for the problem as a .pde file.',
);
const NEWER = broken(
  'This link was made by a newer version of Fluxion. Reload the page to update it, or ask for the problem as a .pde file.',
);
const OVERSIZED = broken(
  `This link is too large: a problem may hold ${LINK_TEXT_BYTES / 1024} kB of text at most. Ask for a shorter one.`,
);

function checksum(data: string): string {
  let hash = 0x811c9dc5;
  for (let i = 0; i < data.length; i++) hash = Math.imul(hash ^ data.charCodeAt(i), 0x01000193);
  return (hash >>> 0).toString(16).padStart(8, '0');
}

const toBase64Url = (bytes: Uint8Array): string =>
  btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(''))
    .replaceAll('+', '-')
    .replaceAll('/', '_')
    .replaceAll('=', '');

const fromBase64Url = (data: string): Uint8Array =>
  Uint8Array.from(atob(data.replaceAll('-', '+').replaceAll('_', '/')), (character) => character.charCodeAt(0));

/** Undoes what mail and chat programs do to a link: percent-encoding (also twice over), line breaks and soft hyphens. */
const unwrap = (fragment: string): string =>
  fragment
    .replace(/%(?:25)?([0-9a-f]{2})/gi, (_, hex: string) => String.fromCharCode(parseInt(hex, 16)))
    .replace(/[^!-~]|^#/g, '');

/** The text, or undefined as soon as it passes the limit. Throws if the bytes are not deflated UTF-8. */
function inflateText(bytes: Uint8Array): string | undefined {
  const decoder = new TextDecoder('utf-8', { fatal: true, ignoreBOM: true });
  let text = '';
  let size = 0;
  const inflater = new Inflate((chunk, last) => {
    size += chunk.length;
    text += decoder.decode(chunk, { stream: !last });
  });
  for (let start = 0; start < bytes.length; start += INFLATE_STEP) {
    inflater.push(bytes.subarray(start, start + INFLATE_STEP), start + INFLATE_STEP >= bytes.length);
    if (size > LINK_TEXT_BYTES) return undefined;
  }
  return text;
}

/** The URL fragment, without its `#`, that holds this text. */
export function encodeLink(text: string): string {
  const data = toBase64Url(deflateSync(new TextEncoder().encode(text), { level: 9 }));
  return `v${VERSION}.${data}.${checksum(data)}`;
}

/** Reads a URL fragment, with or without its `#`. What follows the checksum, such as a full stop, is ignored. */
export function decodeLink(fragment: string): DecodedLink {
  const link = unwrap(fragment.slice(0, FRAGMENT_LENGTH));
  if (!/^v(\d*$|\d+\.)/.test(link)) return { kind: 'none' };
  const version = parseInt(link.slice(1));
  if (version > VERSION) return NEWER;
  if (fragment.length > FRAGMENT_LENGTH) return OVERSIZED;
  const [, data, sum] = /^v1\.([\w-]+)\.([0-9a-f]{8})/.exec(link) ?? [];
  if (data === undefined || sum !== checksum(data)) return CUT_OFF;
  try {
    const text = inflateText(fromBase64Url(data));
    return text === undefined ? OVERSIZED : { kind: 'problem', text };
  } catch {
    return CUT_OFF;
  }
}
