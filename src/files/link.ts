/**
 * A problem as a URL fragment: `v1.DATA.SUM`.
 *
 * DATA is the UTF-8 text, deflated (RFC 1951) and written in base64url. SUM is the 32-bit FNV-1a hash of DATA in eight
 * hexadecimal digits. It stands last, so a link that is cut anywhere fails the check, and no link ends in a `-` or `_`
 * that a mail program would take for punctuation.
 *
 * A problem with attached files is `v2.DATA.SUM`, and what is deflated is the text, then each file's name and contents. Each
 * of these parts is led by its length in bytes, in decimal, and a colon.
 *
 * A problem with a view is `v3.DATA.SUM`. It has one more part after the text: the view, as JSON.
 */
import { deflateSync, Inflate } from 'fflate';
import { readView, type SharedView } from './view.js';

/** Files that go with a problem, such as a mesh, by name. */
export type Attachments = ReadonlyMap<string, Uint8Array>;

export type DecodedLink =
  /** The fragment is empty, or is not a problem link. */
  | { readonly kind: 'none' }
  | { readonly kind: 'problem'; readonly text: string; readonly files?: Attachments; readonly view?: SharedView }
  | { readonly kind: 'broken'; readonly message: string };

/** The longest text that a link opens, which is the longest that the language takes. */
export const LINK_TEXT_BYTES = 256 * 1024;

/** The most that a text and its files may hold together, unpacked. */
const LINK_PACKED_BYTES = 8 * LINK_TEXT_BYTES;

const MOST_PARTS = 1000;

const VERSION = 3;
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

/** Undefined as soon as it passes the limit. Throws if the bytes are not deflated. */
function inflated(bytes: Uint8Array, limit: number): Uint8Array | undefined {
  const chunks: Uint8Array[] = [];
  let size = 0;
  const inflater = new Inflate((chunk) => {
    size += chunk.length;
    chunks.push(chunk);
  });
  for (let start = 0; start < bytes.length; start += INFLATE_STEP) {
    inflater.push(bytes.subarray(start, start + INFLATE_STEP), start + INFLATE_STEP >= bytes.length);
    if (size > limit) return undefined;
  }
  return joined(chunks);
}

function joined(parts: readonly Uint8Array[]): Uint8Array {
  const whole = new Uint8Array(parts.reduce((size, { length }) => size + length, 0));
  let start = 0;
  for (const part of parts) {
    whole.set(part, start);
    start += part.length;
  }
  return whole;
}

const encoded = (text: string): Uint8Array => new TextEncoder().encode(text);
const decoded = (bytes: Uint8Array): string => new TextDecoder('utf-8', { fatal: true, ignoreBOM: true }).decode(bytes);

const packed = (parts: readonly Uint8Array[]): Uint8Array =>
  joined(parts.flatMap((part) => [encoded(`${part.length}:`), part]));

/** Throws if the bytes are not such a list. */
function unpacked(bytes: Uint8Array): Uint8Array[] {
  const parts: Uint8Array[] = [];
  for (let at = 0; at < bytes.length;) {
    const [prefix, length] = /^(\d+):/.exec(String.fromCharCode(...bytes.subarray(at, at + 10))) ?? [];
    if (!prefix || at + prefix.length + Number(length) > bytes.length) throw new Error('not a list of parts');
    if (parts.length > MOST_PARTS) throw new Error('too many parts');
    parts.push(bytes.slice(at + prefix.length, (at += prefix.length + Number(length))));
  }
  return parts;
}

function fragmentOf(version: number, bytes: Uint8Array): string {
  const data = toBase64Url(deflateSync(bytes, { level: 9 }));
  return `v${version}.${data}.${checksum(data)}`;
}

/** The URL fragment, without its `#`, that holds this text. */
export const encodeLink = (text: string): string => fragmentOf(1, encoded(text));

/** The same with attached files and a view, in the lowest version that holds them. Undefined when the files do not fit. */
export function encodeLinkWith(text: string, files: Attachments, view: SharedView = {}): string | undefined {
  const json = JSON.stringify(view);
  const viewed = json === '{}' ? [] : [encoded(json)];
  if (files.size === 0 && viewed.length === 0) return encodeLink(text);
  const parts = [encoded(text), ...viewed, ...[...files].flatMap(([name, bytes]) => [encoded(name), bytes])];
  if (parts.reduce((size, { length }) => size + length + 10, 0) > LINK_PACKED_BYTES) return undefined;
  const fragment = fragmentOf(viewed.length > 0 ? 3 : 2, packed(parts));
  return files.size === 0 || fragment.length <= LINK_TEXT_BYTES ? fragment : undefined;
}

/** Reads a URL fragment, with or without its `#`. What follows the checksum, such as a full stop, is ignored. */
export function decodeLink(fragment: string): DecodedLink {
  const link = unwrap(fragment.slice(0, FRAGMENT_LENGTH));
  if (!/^v(\d*$|\d+\.)/.test(link)) return { kind: 'none' };
  const version = parseInt(link.slice(1));
  if (version > VERSION) return NEWER;
  if (fragment.length > FRAGMENT_LENGTH) return OVERSIZED;
  const [, data, sum] = /^v[123]\.([\w-]+)\.([0-9a-f]{8})/.exec(link) ?? [];
  if (data === undefined || sum !== checksum(data)) return CUT_OFF;
  try {
    const bytes = inflated(fromBase64Url(data), version === 1 ? LINK_TEXT_BYTES : LINK_PACKED_BYTES);
    if (!bytes) return OVERSIZED;
    if (version === 1) return { kind: 'problem', text: decoded(bytes) };
    const [text, ...rest] = unpacked(bytes);
    const view = version === 3 ? readView(JSON.parse(decoded(rest.splice(0, 1)[0]))) : undefined;
    if (rest.length % 2 !== 0) return CUT_OFF;
    const files = new Map(rest.flatMap((name, i) => (i % 2 === 0 ? [[decoded(name), rest[i + 1]] as const] : [])));
    return text.length > LINK_TEXT_BYTES ? OVERSIZED : { kind: 'problem', text: decoded(text), files, view };
  } catch {
    return CUT_OFF;
  }
}
