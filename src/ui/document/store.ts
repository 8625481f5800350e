import { create } from 'zustand';
import type { Attachments } from '../../files/link.js';
import type { SharedView } from '../../files/view.js';
import type { FileKeys } from './vault.js';

/**
 * What made an edit. It decides how soon the text is solved, and what one undo takes back. A `message` comes from a page
 * that embeds this one.
 */
export type Cause = 'typing' | 'undo' | 'slider' | 'message' | 'command';

interface DocumentState {
  /** With `\n` line ends. */
  readonly text: string;
  /** Counts the texts opened. Undo history, plots and zoom belong to one opening. */
  readonly opening: number;
  readonly openedText: string;
  /** The view that came with the text, in a link. */
  readonly openedView: SharedView;
  readonly fileName: string | undefined;
  readonly files: Attachments;
  /** Files that are still being read from the browser's storage. The text is not solved until they are in. */
  readonly awaited: FileKeys | undefined;
  readonly cause: Cause;
  /** Edits in a row with the same gesture are undone together. */
  readonly gesture: symbol | undefined;
}

export const useDocument = create<DocumentState>(() => ({
  text: '',
  opening: 0,
  openedText: '',
  openedView: {},
  fileName: undefined,
  files: new Map(),
  awaited: undefined,
  cause: 'command',
  gesture: undefined,
}));

export function edit(change: (text: string) => string, cause: Cause, gesture?: symbol): void {
  const before = useDocument.getState().text;
  const text = change(before);
  if (text !== before) useDocument.setState({ text, cause, gesture });
}

export type Belongings = Partial<Pick<DocumentState, 'fileName' | 'files' | 'awaited' | 'openedView'>>;

export function replaceDocument(given: string, belongings: Belongings = {}): void {
  const { fileName, files = new Map(), awaited, openedView = {} } = belongings;
  const text = given.replace(/\r\n?/g, '\n');
  useDocument.setState(({ opening }) => ({
    text,
    openedText: text,
    openedView,
    opening: opening + 1,
    fileName,
    files,
    awaited,
  }));
}

/** The text's `title` line, for lists of texts that have not been solved. */
export const titleOf = (text: string): string | undefined => /^[ \t]*title[ \t]+(\S.*)$/im.exec(text)?.[1].trim();
