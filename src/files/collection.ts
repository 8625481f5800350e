/**
 * Many problems in one plain zip archive. Each has a folder with `problem.pde` and its attached files, so that unpacked it
 * runs from the command line. An index lists them:
 *
 *   { "version": 1, "problems": [{ "source": PATH, "name": …, "savedAt": …, "files": [[NAME, PATH], …] }] }
 */
import { strFromU8, strToU8, unzipSync, zipSync } from 'fflate';
import { LINK_TEXT_BYTES, type Attachments } from './link.js';

export interface Collected {
  readonly text: string;
  /** Absent if the user has given none. */
  readonly name?: string;
  /** Milliseconds since 1970. */
  readonly savedAt: number;
  readonly files: Attachments;
}

export type Collection =
  | { readonly kind: 'problems'; readonly problems: readonly Collected[] }
  /** The message is a clause. */
  | { readonly kind: 'broken'; readonly message: string };

export const COLLECTION_BYTES = 256 * 2 ** 20;
const MOST_COLLECTED = 5000;

const INDEX = 'fluxion-problems.json';
const VERSION = 1;
/** The editor keeps a text that is too long to solve, and so must an export. */
const TEXT_BYTES = 20 * LINK_TEXT_BYTES;

/** One step of a path that any system takes, and that leads nowhere else. */
const harmless = (name: string): string =>
  Array.from(name.replace(/[^\p{L}\p{N} ._()+-]+/gu, '_'))
    .slice(0, 80)
    .join('')
    .replace(/^\.|[. ]$/g, '_');

/** `labelOf` gives the words for a problem's folder. */
export function packCollection(problems: readonly Collected[], labelOf: (problem: Collected) => string): Uint8Array {
  const entries = new Map<string, Uint8Array>();
  const listed = problems.map((problem, i) => {
    const add = (name: string, bytes: Uint8Array): string => {
      let path = `${i + 1} ${harmless(labelOf(problem))}/${harmless(name) || '_'}`;
      while (entries.has(path)) path += '_';
      entries.set(path, bytes);
      return path;
    };
    const { text, name, savedAt, files } = problem;
    const source = add('problem.pde', strToU8(text));
    return { source, name, savedAt, files: Array.from(files, ([file, bytes]) => [file, add(file, bytes)]) };
  });
  const index = strToU8(JSON.stringify({ version: VERSION, problems: listed }, undefined, 1));
  return zipSync({ [INDEX]: index, ...Object.fromEntries(entries) });
}

export function isCollection(bytes: Uint8Array): boolean {
  let found = false;
  try {
    unzipSync(bytes, { filter: ({ name }) => ((found ||= name === INDEX), false) });
  } catch {
    // What is no archive is no collection.
  }
  return found;
}

/** Throws if the entry is not as the index's form says. A path serves once, so that no index multiplies its archive. */
function collected(entry: Record<string, unknown>, contents: Map<unknown, Uint8Array>): Collected {
  const take = (path: unknown): Uint8Array => {
    const bytes = contents.get(path);
    if (!bytes) throw new Error('a listed file is missing');
    contents.delete(path);
    return bytes;
  };
  const { source, name, savedAt, files } = entry;
  const text = take(source);
  if (text.length > TEXT_BYTES || typeof savedAt !== 'number' || !(Math.abs(savedAt) < 1e15) || !Array.isArray(files))
    throw new Error('not an entry');
  return {
    text: new TextDecoder('utf-8', { ignoreBOM: true }).decode(text),
    ...(typeof name === 'string' && { name }),
    savedAt,
    files: new Map(files.map(([file, path]: unknown[]) => [String(file), take(path)])),
  };
}

export function unpackCollection(bytes: Uint8Array): Collection {
  const broken = (message: string): Collection => ({ kind: 'broken', message });
  try {
    let size = 0;
    unzipSync(bytes, { filter: (file) => ((size += Math.max(file.originalSize, file.size)), false) });
    if (size > COLLECTION_BYTES) return broken(`it unpacks to more than ${COLLECTION_BYTES / 2 ** 20} MB`);
    const contents = new Map<unknown, Uint8Array>(Object.entries(unzipSync(bytes)));
    const index = contents.get(INDEX);
    if (!index) return broken('it was not made by Export all. Use Open for a single problem');
    const { version, problems }: { version: number; problems: Record<string, unknown>[] } = JSON.parse(
      strFromU8(index),
    );
    if (version > VERSION) return broken('it was made by a newer version of Fluxion. Reload the page to update it');
    if (problems.length > MOST_COLLECTED) return broken(`it holds more than ${MOST_COLLECTED} problems`);
    return { kind: 'problems', problems: problems.map((entry) => collected(entry, contents)) };
  } catch {
    return broken('it is cut off, damaged, or no archive from Export all');
  }
}
