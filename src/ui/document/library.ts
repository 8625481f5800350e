/** What is done to "My problems" as a list: deleting and taking back, export and import. */
import { COLLECTION_BYTES, packCollection, unpackCollection, type Collected } from '../../files/collection.js';
import type { Attachments } from '../../files/link.js';
import { counted } from '../format.js';
import { download } from './download.js';
import { listing, LONGEST_NAME, nameOf, type Draft } from './drafts.js';
import { checkStorage, currentDraftId, drafts, saveDraft, tellOfStorage, tieOpenText } from './session.js';
import { useDocument } from './store.js';
import { loadFiles, storeFiles, type FileKeys } from './vault.js';

export interface Report {
  readonly tone: 'plain' | 'warning' | 'error';
  readonly message: string;
}

const keysFor = (files: Attachments): FileKeys => storeFiles(files, () => tellOfStorage('attached files'));

/** Returns what takes it back. */
export function deleteDraft(listed: Draft): () => Promise<void> {
  const draft = drafts.get(listed.id) ?? listed;
  const wasOpen = draft.id === currentDraftId();
  // Another tab may sweep away files that no draft has, so they are held here and stored afresh.
  const held = loadFiles(draft.files ?? []);
  drafts.remove(draft.id);
  if (wasOpen) tieOpenText(undefined);
  checkStorage();
  return async () => {
    const copies = new Map(Array.from(await held, ([name, bytes]) => [name, bytes.slice()]));
    const restored = drafts.put({ ...draft, files: listing(keysFor(copies)).files });
    if (wasOpen && !currentDraftId() && useDocument.getState().text === draft.text) tieOpenText(restored);
    checkStorage();
  };
}

export async function exportAll(): Promise<Report> {
  saveDraft();
  const all = drafts.list();
  const problems = await Promise.all(
    all.map(async (draft) => ({ ...draft, files: await loadFiles(draft.files ?? []) })),
  );
  const name = `fluxion-problems-${new Date().toISOString().slice(0, 10)}.zip`;
  download(name, packCollection(problems, nameOf).slice());
  const message = `${counted(all.length, 'problem')} exported to ${name}.`;
  const lacking = all.find(({ files = [] }, i) => files.length > problems[i].files.size);
  if (lacking) return { tone: 'warning', message: `${message} This browser has lost a file of “${nameOf(lacking)}”.` };
  const size = problems.flatMap(({ files }) => [...files.values()]).reduce((sum, { length }) => sum + length, 0);
  if (size <= COLLECTION_BYTES) return { tone: 'plain', message };
  return { tone: 'warning', message: `${message} It is too large for Import: unpack it, and open them one by one.` };
}

async function isSame(draft: Draft, { text, name, files }: Collected): Promise<boolean> {
  if (draft.text !== text || draft.name !== name || (draft.files?.length ?? 0) !== files.size) return false;
  const own = await loadFiles(draft.files ?? []);
  return [...files].every(([file, bytes]) => {
    const other = own.get(file);
    return other?.length === bytes.length && other.every((byte, i) => byte === bytes[i]);
  });
}

/** Adds the problems of an export beside those that are here. It replaces none, and skips exact copies. */
export async function importAll(file: File): Promise<Report> {
  const refuse = (why: string): Report => ({ tone: 'error', message: `“${file.name}” was not imported: ${why}.` });
  if (file.size > COLLECTION_BYTES) return refuse(`it is larger than ${COLLECTION_BYTES / 2 ** 20} MB`);
  const buffer = await file.arrayBuffer().catch(() => undefined);
  if (!buffer) return refuse('it could not be read');
  const collection = unpackCollection(new Uint8Array(buffer));
  if (collection.kind === 'broken') return refuse(collection.message);

  const here = drafts.list();
  const added: Draft[] = [];
  for (const problem of collection.problems) {
    const { text, name, savedAt, files } = problem;
    const alike = here.filter((draft) => draft.text === text);
    if ((await Promise.all(alike.map((draft) => isSame(draft, problem)))).includes(true)) continue;
    added.push(drafts.put({ text, name: name?.slice(0, LONGEST_NAME), savedAt, ...listing(keysFor(files)) }));
  }
  checkStorage();
  const skipped = collection.problems.length - added.length;
  const message = `${counted(added.length, 'problem')} imported${skipped > 0 ? `; ${skipped} already here` : ''}.`;
  if (added.every(({ id }) => drafts.lasts(id))) return { tone: 'plain', message };
  return { tone: 'warning', message: `${message} The browser’s storage is full or blocked, so keep the file.` };
}
