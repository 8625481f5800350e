import { decodeLink, type Attachments } from '../../files/link.js';
import { dismiss, notify } from '../shell/Notices.js';
import { Drafts, listing, type Draft } from './drafts.js';
import { EXAMPLES, NEW_PROBLEM } from './examples.js';
import { browserShelf, tabShelf } from './storage.js';
import { replaceDocument, titleOf, useDocument, type Belongings } from './store.js';
import { asFileKeys, loadFiles, storeFiles, sweepFiles, type FileKeys } from './vault.js';

const TAB_KEY = 'fluxion.tab';
const SAVE_DELAY_MS = 250;

export const drafts = new Drafts(browserShelf);

/** The open text's draft, as this tab last read or wrote it. A text has none until it is edited. */
let current: Draft | undefined;
let saveTimer: ReturnType<typeof setTimeout> | undefined;
let toldOfStorage = false;

export const currentDraftId = (): string | undefined => current?.id;

/** Its title; else the first line that looks like a differential equation; else its first line. */
export const draftTitle = ({ text }: Draft): string =>
  (
    titleOf(text) ??
    text.split('\n').find((line) => /_[txyr]+\b|'|lap|div/.test(line) && line.includes('=')) ??
    /\S.*/.exec(text)?.[0] ??
    'Empty'
  ).slice(0, 60);

function tellOfStorage(what: string): void {
  const message = `This browser’s storage is full or blocked, so ${what} last only until the page closes. Use Save or Share.`;
  notify({ topic: 'storage', tone: 'warning', message });
}

/** Of the open text's files, which are stored if they are not yet. */
function fileKeys(): FileKeys {
  const { files, awaited = [] } = useDocument.getState();
  return [...awaited, ...storeFiles(files, () => tellOfStorage('attached files'))];
}

function rememberTab(): void {
  tabShelf.write(TAB_KEY, { text: useDocument.getState().text, draft: current?.id, ...listing(fileKeys()) });
}

/** Reads the files that the open text awaits. */
async function fetchFiles(): Promise<void> {
  const { awaited } = useDocument.getState();
  if (!awaited) return;
  const loaded = await loadFiles(awaited);
  const now = useDocument.getState();
  if (now.awaited !== awaited) return;
  useDocument.setState({ files: new Map([...loaded, ...now.files]), awaited: undefined });
  const [lost] = awaited.find(([name]) => !loaded.has(name)) ?? [];
  if (lost === undefined) return;
  notify({ topic: 'attach', tone: 'warning', message: `This browser no longer has “${lost}”. Attach it again.` });
}

/** Writes the edits that are waiting to be saved. */
export function saveDraft(): void {
  if (saveTimer === undefined) return;
  clearTimeout(saveTimer);
  saveTimer = undefined;
  const { text } = useDocument.getState();
  // An emptied editor is the start of something new: the draft that was there stays as it is.
  const saved = text.trim() === '' ? undefined : drafts.save(text, current, fileKeys());
  current = saved?.draft;
  rememberTab();
  if (!saved || saved.lasting || toldOfStorage) return;
  toldOfStorage = true;
  tellOfStorage('drafts');
}

/** Once the text differs from the link in the address bar, a reload must bring back the text. */
function dropLinkFromAddress(): void {
  if (location.hash) history.replaceState(null, '', location.pathname + location.search);
}

function show(text: string, draft: Draft | undefined, belongings: Belongings): void {
  current = draft;
  for (const topic of ['draft', 'open', 'share', 'attach']) dismiss(topic);
  replaceDocument(text, belongings);
  void fetchFiles();
  rememberTab();
}

function offerWayBack(draft: Draft | undefined): void {
  if (!draft || draft.text === useDocument.getState().text) return;
  notify({
    topic: 'draft',
    tone: 'plain',
    message: `“${draftTitle(draft)}” is kept under Drafts.`,
    action: { label: 'Back to my draft', perform: () => openDraft(draft) },
  });
}

/** Saves the open draft, and again if another tab has since written over it. */
function leaveDraft(): Draft | undefined {
  saveDraft();
  if (current && drafts.get(current.id)?.text !== current.text)
    current = drafts.save(current.text, undefined, current.files).draft;
  return current;
}

export function openDraft(draft: Draft): void {
  leaveDraft();
  dropLinkFromAddress();
  const latest = drafts.get(draft.id) ?? draft;
  show(latest.text, latest, { awaited: latest.files });
}

export function deleteDraft({ id }: Draft): void {
  drafts.remove(id);
  if (current?.id === id) current = undefined;
}

/** Opens an example or a file beside the user's drafts, never over one. */
export function openText(text: string, fileName?: string, files?: Attachments): void {
  const left = leaveDraft();
  dropLinkFromAddress();
  show(text, undefined, { fileName, files });
  offerWayBack(left);
}

/** Whether the address held a link that could be opened. */
function openLink(): boolean {
  const link = decodeLink(location.hash.slice(1));
  if (link.kind === 'broken') notify({ topic: 'open', tone: 'error', message: link.message });
  if (link.kind !== 'problem') return false;
  const left = leaveDraft() ?? drafts.list()[0];
  show(link.text, undefined, { files: link.files });
  offerWayBack(left);
  return true;
}

/** What this tab had before a reload; else the newest draft; else the first example. */
function restore(): void {
  const { text, draft: id, files } = tabShelf.read(TAB_KEY) ?? {};
  if (typeof text === 'string') {
    const listed = listing(asFileKeys(files));
    current = typeof id === 'string' ? { id, text, savedAt: 0, ...listed } : undefined;
    replaceDocument(text, { awaited: listed.files });
  } else {
    current = drafts.list()[0];
    replaceDocument(current?.text ?? EXAMPLES[0]?.text ?? NEW_PROBLEM, { awaited: current?.files });
  }
  void fetchFiles();
}

/** Opens the first text, and from then on keeps edits as drafts and follows the address bar. */
export function startSession(): void {
  if (!openLink()) restore();
  // Storage that is blocked holds nothing to sweep.
  sweepFiles([...fileKeys(), ...drafts.list().flatMap(({ files = [] }) => files)]).catch(() => undefined);
  useDocument.subscribe(({ text, files, opening, awaited }, before) => {
    if (opening !== before.opening || awaited !== before.awaited) return;
    if (text === before.text && files === before.files) return;
    // A file takes a while to write, and a reload must find it.
    if (files !== before.files) fileKeys();
    dropLinkFromAddress();
    dismiss('share');
    saveTimer ??= setTimeout(saveDraft, SAVE_DELAY_MS);
  });
  addEventListener('hashchange', openLink);
  addEventListener('pagehide', saveDraft);
  document.addEventListener('visibilitychange', saveDraft);
}
