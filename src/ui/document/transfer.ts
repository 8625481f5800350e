import { encodeLink } from '../../files/link.js';
import { decodeText, LIMITS } from '../../language/index.js';
import { notify } from '../shell/Notices.js';
import { openText } from './session.js';
import { titleOf, useDocument } from './store.js';

/** Some mail and chat programs cut an address that is longer. */
const SAFE_LINK_LENGTH = 2000;
const TEXT_LIMIT = `${LIMITS.textBytes / 1024} kB`;

const isTooLong = (text: string): boolean => new Blob([text]).size > LIMITS.textBytes;

export async function openFile(file: File): Promise<void> {
  const refuse = (why: string): void =>
    notify({ topic: 'open', tone: 'error', message: `“${file.name}” was not opened: ${why}` });
  const tooLong = `a problem is a text of at most ${TEXT_LIMIT}.`;
  // UTF-16 takes twice the room of the same text in UTF-8.
  if (file.size > 2 * LIMITS.textBytes + 2) return refuse(tooLong);
  const bytes = await file.arrayBuffer().catch(() => undefined);
  if (!bytes) return refuse('it could not be read.');
  const text = decodeText(new Uint8Array(bytes));
  if (text.includes('\0')) return refuse('it is not plain text. Choose a .pde file.');
  if (isTooLong(text)) return refuse(tooLong);
  openText(text, file.name);
}

export function saveFile(): void {
  const { text, fileName } = useDocument.getState();
  const words = titleOf(text)
    ?.toLowerCase()
    .match(/[\p{L}\p{N}]+/gu);
  const stem = fileName?.replace(/\.[^.]*$/, '') || words?.join('-').slice(0, 60) || 'problem';
  const anchor = document.createElement('a');
  anchor.href = URL.createObjectURL(new Blob([text], { type: 'application/octet-stream' }));
  anchor.download = `${stem}.pde`;
  anchor.click();
  setTimeout(() => URL.revokeObjectURL(anchor.href), 60_000);
}

export async function share(): Promise<void> {
  const { text } = useDocument.getState();
  if (isTooLong(text)) {
    const message = `A link holds at most ${TEXT_LIMIT} of text. Shorten the problem, or save it as a file.`;
    return notify({ topic: 'share', tone: 'error', message });
  }
  const link = `${location.href.split('#')[0]}#${encodeLink(text)}`;
  let message = 'Link copied. It holds the whole problem.';
  try {
    await navigator.clipboard.writeText(link);
  } catch {
    message = 'Copy this link. It holds the whole problem.';
  }
  if (link.length > SAFE_LINK_LENGTH)
    message += ' It is long, and some mail programs may cut it; a saved file is safer.';
  notify({ topic: 'share', tone: 'plain', message, link });
}
