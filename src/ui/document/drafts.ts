import type { Shelf } from './storage.js';
import { asFileKeys, type FileKeys } from './vault.js';

const PREFIX = 'fluxion.draft.';

export interface Draft {
  readonly id: string;
  readonly text: string;
  /** Milliseconds since 1970. */
  readonly savedAt: number;
  readonly files?: FileKeys;
}

/** The part of a record that lists its files. One that has none lacks it. */
export const listing = (files: FileKeys): Pick<Draft, 'files'> => (files.length > 0 ? { files } : {});

const newId = (): string => crypto.getRandomValues(new Uint32Array(2)).join('-');

/** The texts that the user has edited, one record each, so that tabs never write over a shared list. */
export class Drafts {
  constructor(private readonly shelf: Shelf) {}

  get(id: string): Draft | undefined {
    const { text, savedAt, files } = this.shelf.read(PREFIX + id) ?? {};
    return typeof text === 'string' && typeof savedAt === 'number'
      ? { id, text, savedAt, ...listing(asFileKeys(files)) }
      : undefined;
  }

  /** Newest first. */
  list(): Draft[] {
    return this.shelf
      .keys()
      .flatMap((key) => (key.startsWith(PREFIX) ? (this.get(key.slice(PREFIX.length)) ?? []) : []))
      .toSorted((a, b) => b.savedAt - a.savedAt);
  }

  /** Writes over `previous` only if it is as this tab left it. If another tab has changed it, a new draft branches off. */
  save(text: string, previous: Draft | undefined, files: FileKeys = []): { draft: Draft; lasting: boolean } {
    const id = previous && this.get(previous.id)?.text === previous.text ? previous.id : newId();
    const record = { text, savedAt: Date.now(), ...listing(files) };
    return { draft: { id, ...record }, lasting: this.shelf.write(PREFIX + id, record) };
  }

  remove(id: string): void {
    this.shelf.remove(PREFIX + id);
  }
}
