/** The contents of attached files, which are too large for the stores that hold the drafts, in IndexedDB. */
import { createStore, delMany, get, keys, set, type UseStore } from 'idb-keyval';
import type { Attachments } from '../../files/link.js';

/** How a draft refers to its files: the name of each, and the key of its contents. */
export type FileKeys = readonly (readonly [name: string, key: string])[];

const VERSION = 1;
/** Contents that no draft refers to are kept this long, since another tab may have them open. */
const GRACE_MS = 7 * 24 * 3600 * 1000;

let opened: UseStore | undefined;
const store = (): UseStore => (opened ??= createStore('fluxion', 'files'));

const keyByContents = new WeakMap<Uint8Array, string>();
/** What is not written yet, or was refused. */
const unsaved = new Map<string, Uint8Array>();

/** Whether a file would be lost with the page. */
export const hasUnsavedFiles = (): boolean => unsaved.size > 0;

export const asFileKeys = (stored: unknown): FileKeys =>
  (Array.isArray(stored) ? stored : []).flatMap((entry: unknown) =>
    Array.isArray(entry) && typeof entry[0] === 'string' && typeof entry[1] === 'string'
      ? [[entry[0], entry[1]] as const]
      : [],
  );

async function write(key: string, bytes: Uint8Array): Promise<void> {
  unsaved.set(key, bytes);
  await set(key, { version: VERSION, bytes }, store());
  unsaved.delete(key);
}

/** Writes the files that are new. A key begins with the time of writing. */
export function storeFiles(files: Attachments, onRefusal: () => void): FileKeys {
  return Array.from(files, ([name, bytes]) => {
    let key = keyByContents.get(bytes);
    if (key === undefined) {
      key = `${Date.now()}-${crypto.getRandomValues(new Uint32Array(1))[0]}`;
      keyByContents.set(bytes, key);
      write(key, bytes).catch(onRefusal);
    }
    return [name, key];
  });
}

async function read(key: string): Promise<Uint8Array | undefined> {
  const record = await get<{ version?: unknown; bytes?: unknown } | undefined>(key, store());
  return record?.version === VERSION && record.bytes instanceof Uint8Array ? record.bytes : undefined;
}

/** A file that the browser has lost is left out. */
export async function loadFiles(wanted: FileKeys): Promise<Attachments> {
  const files = new Map<string, Uint8Array>();
  for (const [name, key] of wanted) {
    const bytes = unsaved.get(key) ?? (await read(key).catch(() => undefined));
    if (!bytes) continue;
    keyByContents.set(bytes, key);
    files.set(name, bytes);
  }
  return files;
}

/** Deletes old contents that are not among these. */
export async function sweepFiles(used: FileKeys): Promise<void> {
  const kept = new Set(used.map(([, key]) => key));
  const all = await keys<string>(store());
  await delMany(
    all.filter((key) => !kept.has(key) && parseInt(key) < Date.now() - GRACE_MS),
    store(),
  );
}
