import { isBundle, packBundle, unpackBundle } from '../../files/bundle.js';
import { COLLECTION_BYTES, isCollection } from '../../files/collection.js';
import { decodeText, LIMITS } from '../../language/index.js';
import { filesFor, namesFile } from '../share/address.js';
import { dismiss, notify } from '../shell/Notices.js';
import { download } from './download.js';
import { importAll } from './library.js';
import { hasRegion, meshNamedIn, withMeshLine } from './meshLine.js';
import { openText } from './session.js';
import { edit, titleOf, useDocument } from './store.js';

const TEXT_LIMIT = `${LIMITS.textBytes / 1024} kB`;

export const isTooLong = (text: string): boolean => new Blob([text]).size > LIMITS.textBytes;

function attach(name: string, bytes: Uint8Array): void {
  useDocument.setState(({ files }) => ({ files: new Map(files).set(name, bytes) }));
}

export function detach(name: string): void {
  const { files } = useDocument.getState();
  const bytes = files.get(name);
  if (!bytes) return;
  useDocument.setState({ files: new Map([...files].filter(([other]) => other !== name)) });
  const perform = (): void => {
    dismiss('attach');
    attach(name, bytes);
  };
  notify({
    topic: 'attach',
    tone: 'plain',
    message: `“${name}” is removed.`,
    action: { label: 'Put it back', perform },
  });
}

/** Makes an attached mesh the domain if the text has none that works, and else offers to. */
function proposeMesh(name: string): void {
  const { text } = useDocument.getState();
  const named = meshNamedIn(text);
  const perform = (): void => {
    edit((now) => withMeshLine(now, name), 'command');
    notify({
      topic: 'attach',
      tone: 'plain',
      message: `“${name}” is attached, and the text now has it as its domain.`,
    });
  };
  if (named === name) return dismiss('attach');
  if (named === undefined ? !hasRegion(text) : !useDocument.getState().files.has(named)) return perform();
  const message = `“${name}” is attached, but the text has another domain.`;
  notify({ topic: 'attach', tone: 'plain', message, action: { label: 'Use it as the domain', perform } });
}

function proposeTable(name: string): void {
  if (namesFile(useDocument.getState().text, name)) return dismiss('attach');
  const message = `“${name}” is attached. To use it, write a line such as: let k = table("${name}")`;
  notify({ topic: 'attach', tone: 'plain', message });
}

/** Returns why not, if the bytes are neither a problem nor an archive of one. */
function openProblem(name: string, bytes: Uint8Array): string | undefined {
  const bundle = isBundle(bytes) ? unpackBundle(bytes) : undefined;
  if (bundle?.kind === 'broken') return bundle.message;
  const source = bundle?.source ?? bytes;
  const tooLong = `a problem is a text of at most ${TEXT_LIMIT}`;
  // UTF-16 takes twice the room of the same text in UTF-8.
  if (source.length > 2 * LIMITS.textBytes + 2) return tooLong;
  const text = decodeText(source);
  if (text.includes('\0')) return 'it is not plain text. Choose a .pde file, a saved .zip or a Gmsh .msh file';
  if (isTooLong(text)) return tooLong;
  openText(text, name, bundle?.files ?? filesFor(text));
  return undefined;
}

/** An export from a logger may end in .txt, so a file also counts as a table if the text names it. */
function kindOf({ name }: File): 'mesh' | 'table' | 'problem' {
  const { text } = useDocument.getState();
  if (/\.msh\d?$/i.test(name) || name === meshNamedIn(text)) return 'mesh';
  return /\.(csv|tsv|dat)$/i.test(name) || namesFile(text, name) ? 'table' : 'problem';
}

const MOST_BYTES = { mesh: LIMITS.meshFileBytes, table: LIMITS.tableBytes, problem: COLLECTION_BYTES };
const SIZE_LIMITS = `a problem is a text of at most ${TEXT_LIMIT}, a table has at most ${MOST_BYTES.table / 2 ** 20} MB, and a mesh ${MOST_BYTES.mesh / 2 ** 20} MB`;

/** Opens the first problem among some files, and attaches the meshes and tables among them. */
export async function openFiles(chosen: readonly File[]): Promise<void> {
  const problem = chosen.find((file) => kindOf(file) === 'problem');
  const meshes: string[] = [];
  dismiss('open');
  for (const file of problem ? [problem, ...chosen.filter((other) => other !== problem)] : chosen) {
    const kind = file === problem ? 'problem' : kindOf(file);
    if (kind === 'problem' && file !== problem) continue;
    const refuse = (why: string): void =>
      notify({ topic: 'open', tone: 'error', message: `“${file.name}” was not opened: ${why}.` });
    if (file.size > MOST_BYTES[kind]) return refuse(SIZE_LIMITS);
    const buffer = await file.arrayBuffer().catch(() => undefined);
    if (!buffer) return refuse('it could not be read');
    if (file === problem && isCollection(new Uint8Array(buffer))) {
      const { tone, message } = await importAll(file);
      notify({ topic: 'open', tone, message: tone === 'error' ? message : `My problems: ${message}` });
    } else if (file === problem) {
      const fault = openProblem(file.name, new Uint8Array(buffer));
      if (fault) return refuse(fault);
    } else {
      // The text gives the name in quotes.
      const name = file.name.replace(/["“”]/g, '_');
      attach(name, new Uint8Array(buffer));
      if (kind === 'mesh') meshes.push(name);
      else proposeTable(name);
    }
  }
  const named = meshNamedIn(useDocument.getState().text);
  if (meshes.length > 0) proposeMesh(meshes.find((name) => name === named) ?? meshes[0]);
}

/** As a `.pde` file, or with its attached files as a zip archive. */
export function saveFile(): void {
  const { text, fileName, files } = useDocument.getState();
  const words = titleOf(text)
    ?.toLowerCase()
    .match(/[\p{L}\p{N}]+/gu);
  const stem = fileName?.replace(/\.[^.]*$/, '') || words?.join('-').slice(0, 60) || 'problem';
  if (files.size > 0) download(`${stem}.zip`, packBundle(text, files).slice());
  else download(`${stem}.pde`, text);
}
