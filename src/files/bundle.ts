/** A saved problem with attached files: a plain zip archive of `problem.pde` and the files, so that unpacked it runs from the command line. */
import { unzipSync, zipSync } from 'fflate';
import type { Attachments } from './link.js';

export type Bundle =
  /** `source` is the problem's file, to be decoded like any other. */
  | { readonly kind: 'problem'; readonly source: Uint8Array; readonly files: Attachments }
  /** The message is a clause. */
  | { readonly kind: 'broken'; readonly message: string };

/** Room for the largest mesh file and the text. */
const BUNDLE_BYTES = 52 * 1024 * 1024;

export const isBundle = (bytes: Uint8Array): boolean =>
  bytes[0] === 0x50 && bytes[1] === 0x4b && bytes[2] === 3 && bytes[3] === 4;

export const packBundle = (text: string, files: Attachments): Uint8Array =>
  zipSync({ ...Object.fromEntries(files), 'problem.pde': new TextEncoder().encode(text) });

/** Also reads an archive that a user made of a folder with one `.pde` file in it. */
export function unpackBundle(bytes: Uint8Array): Bundle {
  let size = 0;
  let entries: [string, Uint8Array][];
  try {
    const filter = ({ name, originalSize }: { name: string; originalSize: number }): boolean =>
      !/(^|\/)(\.|__MACOSX)|\/$/.test(name) && (size += originalSize) <= BUNDLE_BYTES;
    entries = Object.entries(unzipSync(bytes, { filter }));
  } catch {
    return { kind: 'broken', message: 'the archive is cut off or damaged' };
  }
  if (size > BUNDLE_BYTES) return { kind: 'broken', message: `it unpacks to more than ${BUNDLE_BYTES / 2 ** 20} MB` };
  const problems = entries.filter(([name]) => /\.pde$/i.test(name));
  if (problems.length !== 1)
    return { kind: 'broken', message: `an archive must hold one .pde file, and this has ${problems.length}` };
  const [[path, source]] = problems;
  const folder = path.slice(0, path.lastIndexOf('/') + 1);
  const beside = entries.filter(([name]) => name !== path && name.startsWith(folder));
  return {
    kind: 'problem',
    source,
    files: new Map(beside.map(([name, contents]) => [name.slice(folder.length), contents])),
  };
}
