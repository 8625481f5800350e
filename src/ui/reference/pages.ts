import { readPage, type Page } from './sections.js';

/** These lead, in this order. The methods and all else follow by name. */
const LEADING = ['language', 'domains', 'delays', 'accuracy', 'steppers', 'page', 'sharing'];

const sources = import.meta.glob<string>(['../../../docs/*.md', '!**/architecture.md'], {
  query: '?raw',
  import: 'default',
  eager: true,
});

const placeOf = ({ name }: Page): number => (LEADING.includes(name) ? LEADING.indexOf(name) : LEADING.length);

export const PAGES: readonly Page[] = Object.entries(sources)
  .map(([path, markdown]) => readPage(path.slice(path.lastIndexOf('/') + 1, -'.md'.length), markdown))
  .toSorted((a, b) => placeOf(a) - placeOf(b) || a.name.localeCompare(b.name));
