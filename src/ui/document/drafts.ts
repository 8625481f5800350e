import type { Shelf } from './storage.js';
import { titleOf } from './store.js';
import { asFileKeys, type FileKeys } from './vault.js';

const PREFIX = 'fluxion.draft.';
export const LONGEST_NAME = 80;

/** One of "My problems", as it is stored. */
export interface Draft {
  readonly id: string;
  readonly text: string;
  /** Milliseconds since 1970. */
  readonly savedAt: number;
  /** Absent until the user gives one. */
  readonly name?: string;
  readonly files?: FileKeys;
}

/** The part of a record that lists its files. One that has none lacks it. */
export const listing = (files: FileKeys): Pick<Draft, 'files'> => (files.length > 0 ? { files } : {});

/** Its given name; else its title; else the first line that looks like a differential equation; else its first line. */
export const nameOf = ({ name, text }: Pick<Draft, 'name' | 'text'>): string =>
  (
    name ??
    titleOf(text) ??
    text.split('\n').find((line) => /_[txyr]+\b|'|lap|div/.test(line) && line.includes('=')) ??
    /\S.*/.exec(text)?.[0] ??
    'Empty'
  )
    // A name is quoted in the page's own messages, whose direction of writing it must not turn.
    .replace(/\p{Bidi_Control}/gu, '')
    .slice(0, LONGEST_NAME);

const newId = (): string => crypto.getRandomValues(new Uint32Array(2)).join('-');

/** The user's problems, one record each, so that tabs never write over a shared list. */
export class Drafts {
  constructor(private readonly shelf: Shelf) {}

  get(id: string): Draft | undefined {
    const { text, savedAt, name, files } = this.shelf.read(PREFIX + id) ?? {};
    return typeof text === 'string' && typeof savedAt === 'number'
      ? { id, text, savedAt, ...(typeof name === 'string' && { name }), ...listing(asFileKeys(files)) }
      : undefined;
  }

  /** Newest first. */
  list(): Draft[] {
    return this.shelf
      .keys()
      .flatMap((key) => (key.startsWith(PREFIX) ? (this.get(key.slice(PREFIX.length)) ?? []) : []))
      .toSorted((a, b) => b.savedAt - a.savedAt);
  }

  /** Whether it will outlast the page. */
  lasts(id: string): boolean {
    return this.shelf.lasts(PREFIX + id);
  }

  /** Whether its text and files are stored as this tab left them. */
  isIntact({ id, text, files }: Draft): boolean {
    const stored = this.get(id);
    return stored?.text === text && JSON.stringify(stored.files) === JSON.stringify(files);
  }

  /** Under a new id, unless it is given one. */
  put({ id = newId(), ...record }: Omit<Draft, 'id'> & { id?: string }): Draft {
    this.shelf.write(PREFIX + id, record);
    return { id, ...record };
  }

  /** Writes over `previous` only if it is intact. If another tab has changed it, a copy branches off. */
  save(text: string, previous: Draft | undefined, files: FileKeys = []): Draft {
    const record = { text, savedAt: Date.now(), ...listing(files) };
    const stored = previous && this.get(previous.id);
    if (!stored) return this.put({ ...record, name: previous?.name });
    if (this.isIntact(previous)) return this.put({ ...record, id: stored.id, name: stored.name });
    return this.put({ ...record, name: this.freeName(nameOf({ name: stored.name, text })) });
  }

  /** An empty name gives it back its title. */
  rename(id: string, name: string): void {
    const stored = this.get(id);
    if (stored) this.put({ ...stored, name: name.trim().slice(0, LONGEST_NAME) || undefined });
  }

  duplicate(draft: Draft): Draft {
    const latest = this.get(draft.id) ?? draft;
    return this.put({ ...latest, id: undefined, name: this.freeName(nameOf(latest)), savedAt: Date.now() });
  }

  /** The room that this makes goes to what the browser has refused so far. */
  remove(id: string): void {
    this.shelf.remove(PREFIX + id);
    this.shelf.catchUp();
  }

  /** The name, with a number after it if it is taken. */
  private freeName(name: string): string {
    const taken = new Set(this.list().map(nameOf));
    const stem = name.replace(/ \(\d+\)$/, '').slice(0, LONGEST_NAME - 7);
    let free = name;
    for (let count = 2; taken.has(free); count++) free = `${stem} (${count})`;
    return free;
  }
}
