const VERSION = 1;

/** Versioned JSON records in one of the browser's stores. What the browser refuses is kept until the page closes. */
export class Shelf {
  private readonly unsaved = new Map<string, string>();

  /** `open` may throw, as the mere mention of `localStorage` does where it is blocked. */
  constructor(private readonly open: () => Storage) {}

  /** Undefined for a record that is missing, damaged or of another version. */
  read(key: string): Record<string, unknown> | undefined {
    try {
      const record: unknown = JSON.parse(this.unsaved.get(key) ?? this.open().getItem(key) ?? 'null');
      const known = typeof record === 'object' && record !== null && 'version' in record && record.version === VERSION;
      return known ? record : undefined;
    } catch {
      return undefined;
    }
  }

  /** Whether the record will outlast the page. */
  write(key: string, record: object): boolean {
    const json = JSON.stringify({ version: VERSION, ...record });
    try {
      this.open().setItem(key, json);
      this.unsaved.delete(key);
      return true;
    } catch {
      this.unsaved.set(key, json);
      return false;
    }
  }

  /** Whether a record would be lost with the page. */
  get isBehind(): boolean {
    return this.unsaved.size > 0;
  }

  lasts(key: string): boolean {
    return !this.unsaved.has(key);
  }

  /** Offers the browser again what it has refused. */
  catchUp(): void {
    for (const key of this.unsaved.keys()) this.write(key, this.read(key) ?? {});
  }

  remove(key: string): void {
    this.unsaved.delete(key);
    try {
      this.open().removeItem(key);
    } catch {
      // A store that cannot be opened holds nothing to remove.
    }
  }

  keys(): string[] {
    const keys = new Set(this.unsaved.keys());
    try {
      const store = this.open();
      for (let i = 0; i < store.length; i++) keys.add(store.key(i) ?? '');
    } catch {
      // Only the unsaved records are left.
    }
    return [...keys];
  }
}

export const browserShelf = new Shelf(() => localStorage);
export const tabShelf = new Shelf(() => sessionStorage);
