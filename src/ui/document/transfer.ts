import { BUNDLE_BYTES, isBundle, packBundle, unpackBundle } from '../../files/bundle.js';
import { isCollection } from '../../files/collection.js';
import { decodeText, LIMITS } from '../../language/index.js';
import { filesFor } from '../share/address.js';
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

const isMesh = ({ name }: File): boolean =>
  /\.msh\d?$/i.test(name) || name === meshNamedIn(useDocument.getState().text);

/** Opens the first problem among some files, and attaches the meshes among them. */
export async function openFiles(chosen: readonly File[]): Promise<void> {
  const meshes = chosen.filter(isMesh);
  const problem = chosen.find((file) => !meshes.includes(file));
  const attached: string[] = [];
  dismiss('open');
  for (const file of problem ? [problem, ...meshes] : meshes) {
    const refuse = (why: string): void =>
      notify({ topic: 'open', tone: 'error', message: `“${file.name}” was not opened: ${why}.` });
    if (file.size > (file === problem ? BUNDLE_BYTES : LIMITS.meshFileBytes))
      return refuse(
        `a problem is a text of at most ${TEXT_LIMIT}, and a mesh has at most ${LIMITS.meshFileBytes / 2 ** 20} MB`,
      );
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
      attached.push(name);
    }
  }
  const named = meshNamedIn(useDocument.getState().text);
  if (attached.length > 0) proposeMesh(attached.find((name) => name === named) ?? attached[0]);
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
