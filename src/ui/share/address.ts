import { encodeLinkWith, type Attachments } from '../../files/link.js';
import type { SharedView } from '../../files/view.js';
import { meshNamedIn } from '../document/meshLine.js';
import { useDocument } from '../document/store.js';

export const namesFile = (text: string, name: string): boolean =>
  ['""', "''", '“”'].some(([open, close]) => text.includes(open + name + close));

/** Of the attached files, those that a text names. */
export function filesFor(text: string): Attachments {
  const mesh = meshNamedIn(text);
  return new Map([...useDocument.getState().files].filter(([name]) => name === mesh || namesFile(text, name)));
}

/** The fragment of a link to the open problem, and the names of the files that were too large to go into it. */
export function fragmentFor(view: SharedView): { fragment: string; leftOut: string[] } {
  const { text } = useDocument.getState();
  const files = filesFor(text);
  const whole = encodeLinkWith(text, files, view);
  if (whole !== undefined) return { fragment: whole, leftOut: [] };
  return { fragment: encodeLinkWith(text, new Map(), view) ?? '', leftOut: [...files.keys()] };
}

/** The workbench is `index.html`, which some hosts serve only under that name and some only as its folder. */
export const workbenchAddress = (fragment: string): string =>
  `${location.origin}${location.pathname.replace(/embed(\.html)?$/, 'index.html')}#${fragment}`;

export const embeddedAddress = (fragment: string): string => `${new URL('embed.html', location.href).href}#${fragment}`;
