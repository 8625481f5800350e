/** Which of the user's problems the open text is, and the keeping of its edits. */
import { decodeLink, type Attachments } from '../../files/link.js';
import { fragmentFor } from '../share/address.js';
import { dismiss, notify } from '../shell/Notices.js';
import { Drafts, listing, nameOf, type Draft } from './drafts.js';
import { FIRST_EXAMPLE } from './starters.js';
import { browserShelf, tabShelf } from './storage.js';
import { replaceDocument, useDocument, type Belongings } from './store.js';
import { asFileKeys, hasUnsavedFiles, loadFiles, storeFiles, sweepFiles, type FileKeys } from './vault.js';

const TAB_KEY = 'fluxion.tab';
const SAVE_DELAY_MS = 250;

export const drafts = new Drafts(browserShelf);

/** The open text's draft, as this tab last read or wrote it. */
let current: Draft | undefined;
/** The user has written in the open text. Moving its sliders does not count, so that trying an example leaves no trace. */
let written = false;
let saveTimer: ReturnType<typeof setTimeout> | undefined;
let toldOfStorage = false;

export const currentDraftId = (): string | undefined => current?.id;

export function tellOfStorage(what: string): void {
  const message = `This browser’s storage is full or blocked, so ${what} last only until the page closes. Use Save, or export or delete some of My problems.`;
  notify({ topic: 'storage', tone: 'warning', message });
}

const isBehind = (): boolean => browserShelf.isBehind && drafts.list().some(({ id }) => !drafts.lasts(id));

/** Warns once when the browser begins to refuse, and takes the warning back when it has taken all. */
export function checkStorage(): void {
  const behind = isBehind();
  if (behind && !toldOfStorage) tellOfStorage('your changes');
  if (!behind && toldOfStorage) dismiss('storage');
  toldOfStorage = behind;
}

/** Of the open text's files, which are stored if they are not yet. */
function fileKeys(): FileKeys {
  const { files, awaited = [] } = useDocument.getState();
  return [...awaited, ...storeFiles(files, () => tellOfStorage('attached files'))];
}

/** For a reload. If the tab's own storage refuses an edit, the address bar holds it. */
function rememberTab(): void {
  const { text, openedText } = useDocument.getState();
  const unsaved = current && !drafts.lasts(current.id);
  const lasting = tabShelf.write(TAB_KEY, { text, draft: current?.id, unsaved, ...listing(fileKeys()) });
  if (!lasting && (current || text !== openedText)) history.replaceState(null, '', `#${fragmentFor({}).fragment}`);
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

/** Puts the open text among the user's problems. */
export function keepOpenText(): void {
  const { text } = useDocument.getState();
  const before = current;
  written = true;
  // An emptied editor is the start of something new: the draft that was there stays as it is.
  current = text.trim() === '' ? undefined : drafts.save(text, before, fileKeys());
  if (before && current && current.id !== before.id && drafts.get(before.id)) {
    const message = `Another tab has changed this problem. Its version stays, and yours goes on as “${nameOf(current)}”.`;
    notify({ topic: 'draft', tone: 'plain', message });
  }
  rememberTab();
  checkStorage();
}

/** Writes the edits that are waiting to be saved. */
export function saveDraft(): void {
  if (saveTimer === undefined) return;
  clearTimeout(saveTimer);
  saveTimer = undefined;
  if (current || written) keepOpenText();
  else rememberTab();
}

/** Once the text differs from the link in the address bar, a reload must bring back the text. */
function dropLinkFromAddress(): void {
  if (location.hash) history.replaceState(null, '', location.pathname + location.search);
}

function show(text: string, draft: Draft | undefined, belongings: Belongings): void {
  current = draft;
  written = false;
  for (const topic of ['draft', 'open', 'attach']) dismiss(topic);
  replaceDocument(text, belongings);
  void fetchFiles();
  rememberTab();
}

function offerWayBack(draft: Draft | undefined): void {
  if (!draft || draft.text === useDocument.getState().text) return;
  notify({
    topic: 'draft',
    tone: 'plain',
    message: `“${nameOf(drafts.get(draft.id) ?? draft)}” is kept under My problems.`,
    action: { label: 'Back to it', perform: () => openDraft(draft) },
  });
}

/** Saves the open draft, and again if another tab has since written over what was written here. */
function leaveDraft(): Draft | undefined {
  saveDraft();
  if (current && written && !drafts.isIntact(current)) current = drafts.save(current.text, current, current.files);
  checkStorage();
  return current;
}

export function openDraft(draft: Draft): void {
  leaveDraft();
  dropLinkFromAddress();
  const latest = drafts.get(draft.id) ?? draft;
  show(latest.text, latest, { awaited: latest.files });
}

/** The open text stays in the editor as this draft, or as none. */
export function tieOpenText(draft: Draft | undefined): void {
  current = draft;
  written = false;
  rememberTab();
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
  // Saving the last text may write it into the address.
  const address = location.href;
  const left = leaveDraft() ?? drafts.list()[0];
  history.replaceState(null, '', address);
  show(link.text, undefined, { files: link.files, openedView: link.view });
  offerWayBack(left);
  return true;
}

/** What this tab had before a reload; else the newest draft; else the first example. */
function restore(): void {
  const { text, draft: id, files, unsaved } = tabShelf.read(TAB_KEY) ?? {};
  if (typeof text === 'string') {
    const listed = listing(asFileKeys(files));
    // What the browser refused went with the last page, and is offered again.
    const refused = unsaved === true && typeof id === 'string' && drafts.get(id)?.text !== text;
    current = typeof id === 'string' && !refused ? { id, text, savedAt: 0, ...listed } : undefined;
    written = current !== undefined;
    replaceDocument(text, { awaited: listed.files });
    if (refused) keepOpenText();
  } else {
    current = drafts.list()[0];
    replaceDocument(current?.text ?? FIRST_EXAMPLE, { awaited: current?.files });
  }
  void fetchFiles();
}

/** Opens the first text, and from then on keeps edits as drafts and follows the address bar. */
export function startSession(): void {
  if (!openLink()) restore();
  // Storage that is blocked holds nothing to sweep.
  sweepFiles([...fileKeys(), ...drafts.list().flatMap(({ files = [] }) => files)]).catch(() => undefined);
  useDocument.subscribe(({ text, files, opening, awaited, cause }, before) => {
    if (opening !== before.opening || awaited !== before.awaited) return;
    if (text === before.text && files === before.files) return;
    // A file takes a while to write, and a reload must find it.
    if (files !== before.files) fileKeys();
    written ||= files !== before.files || (cause !== 'slider' && cause !== 'undo');
    if (saveTimer === undefined && tabShelf.lasts(TAB_KEY)) dropLinkFromAddress();
    saveTimer ??= setTimeout(saveDraft, SAVE_DELAY_MS);
  });
  addEventListener('hashchange', openLink);
  addEventListener('pagehide', saveDraft);
  document.addEventListener('visibilitychange', saveDraft);
  addEventListener('beforeunload', (event) => {
    saveDraft();
    if (isBehind() || hasUnsavedFiles()) event.preventDefault();
  });
}
