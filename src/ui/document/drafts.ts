import type { Shelf } from './storage.js';

const PREFIX = 'fluxion.draft.';

export interface Draft {
  readonly id: string;
  readonly text: string;
  /** Milliseconds since 1970. */
  readonly savedAt: number;
}

const newId = (): string => crypto.getRandomValues(new Uint32Array(2)).join('-');

/** The texts that the user has edited, one record each, so that tabs never write over a shared list. */
export class Drafts {
  constructor(private readonly shelf: Shelf) {}

  get(id: string): Draft | undefined {
    const { text, savedAt } = this.shelf.read(PREFIX + id) ?? {};
    return typeof text === 'string' && typeof savedAt === 'number' ? { id, text, savedAt } : undefined;
  }

  /** Newest first. */
  list(): Draft[] {
    return this.shelf
      .keys()
      .flatMap((key) => (key.startsWith(PREFIX) ? (this.get(key.slice(PREFIX.length)) ?? []) : []))
      .toSorted((a, b) => b.savedAt - a.savedAt);
  }

  /** Writes over `previous` only if it is as this tab left it. If another tab has changed it, a new draft branches off. */
  save(text: string, previous: Draft | undefined): { draft: Draft; lasting: boolean } {
    const id = previous && this.get(previous.id)?.text === previous.text ? previous.id : newId();
    const savedAt = Date.now();
    return { draft: { id, text, savedAt }, lasting: this.shelf.write(PREFIX + id, { text, savedAt }) };
  }

  remove(id: string): void {
    this.shelf.remove(PREFIX + id);
  }
}
