import type { Attachments } from '../../files/link.js';
import { HEADER } from '../document/starters.js';
import { titleOf } from '../document/store.js';

export interface Example {
  /** Of its file, without `.pde`. */
  readonly name: string;
  readonly title: string;
  /** As in its header: a group, and after a slash any section of that. */
  readonly shelf: string;
  readonly group: string;
  /** The paper whose experiment it is. */
  readonly source: string | undefined;
  /** How its thumbnail is drawn, if not in the plain way. */
  readonly picture: string | undefined;
  /** The first sentence of its note, in Markdown. */
  readonly summary: string;
  readonly text: string;
  readonly files: Attachments;
}

const FOLDER = '../../../public/examples/';
const SOURCES = import.meta.glob<string>('../../../public/examples/*.{pde,csv}', {
  query: '?raw',
  import: 'default',
  eager: true,
});

/** In the order of the gallery. A shelf that is not listed comes last. */
const SHELVES = [
  ...['Heat', 'Waves', 'Steady states', 'Ordinary equations'].map((section) => `First course / ${section}`),
  ...['Biology', 'Chemistry and materials', 'Finance', 'Structures', 'Flow and the earth'].map(
    (section) => `Applications / ${section}`,
  ),
  'Numerical lessons',
  ...['On a line', 'In boxes', 'Discontinuous Galerkin'].map((section) => `From the papers / ${section}`),
];
/** These lead their shelves, being the ones to begin with. */
const LEADING = ['heat', 'dalembert', 'laplace-square', 'fisher-wave', 'call-option', 'beam', 'peclet'];

const rankIn = (list: readonly string[], entry: string): number =>
  list.includes(entry) ? list.indexOf(entry) : list.length;

function exampleOf(name: string, file: string): Example {
  const text = file.replace(HEADER, '');
  const header = (key: string): string | undefined => new RegExp(`^#\\s*${key}:\\s*(.*\\S)`, 'm').exec(file)?.[1];
  const shelf = header('group') ?? 'More';
  const tables = Array.from(text.matchAll(/table\("([^"]+)"/g), ([, table]) => table);
  return {
    name,
    title: titleOf(text) ?? name,
    shelf,
    group: shelf.split(' / ')[0],
    source: header('source'),
    picture: header('picture'),
    summary: /^note (.*?(?:\.(?= )|$))/m.exec(text)?.[1] ?? '',
    text,
    files: new Map(tables.map((table) => [table, new TextEncoder().encode(SOURCES[FOLDER + table])])),
  };
}

export const EXAMPLES: readonly Example[] = Object.entries(SOURCES)
  .filter(([path]) => path.endsWith('.pde'))
  .map(([path, file]) => exampleOf(path.slice(FOLDER.length, -'.pde'.length), file))
  .toSorted(
    (a, b) =>
      rankIn(SHELVES, a.shelf) - rankIn(SHELVES, b.shelf) ||
      rankIn(LEADING, a.name) - rankIn(LEADING, b.name) ||
      a.title.localeCompare(b.title),
  );

/** Without capitals, accents and apostrophes, and with dashes as spaces. */
const plain = (words: string): string =>
  words
    .normalize('NFD')
    .replace(/[\p{M}'’]/gu, '')
    .replace(/\p{Pd}/gu, ' ')
    .toLowerCase();

/** Those in which each word of the query begins a word: of the title, the shelf, the source, the notes or the equations. */
export function search(examples: readonly Example[], query: string): Example[] {
  const patterns = (plain(query).match(/[\p{L}\d_]+/gu) ?? []).map((word) => new RegExp(`(?<!\\p{L})${word}`, 'u'));
  const holdsAll = (words: string): boolean => patterns.every((pattern) => pattern.test(plain(words)));
  const found = examples.filter(({ name, shelf, source = '', text }) => holdsAll(`${name} ${shelf} ${source} ${text}`));
  return found.toSorted((a, b) => Number(holdsAll(b.title)) - Number(holdsAll(a.title)));
}
