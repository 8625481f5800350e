import { FIRST_EXAMPLE, GROUP_LINE } from './starters.js';
import { titleOf } from './store.js';

export interface Example {
  readonly fileName: string;
  readonly title: string;
  readonly group: string;
  readonly text: string;
}

const files = import.meta.glob<string>('../../../public/examples/*.pde', {
  query: '?raw',
  import: 'default',
  eager: true,
});

/** The one that the page opens on comes first. */
export const EXAMPLES: readonly Example[] = Object.entries(files)
  .map(([path, source]) => {
    const fileName = path.slice(path.lastIndexOf('/') + 1);
    const group = GROUP_LINE.exec(source)?.[1] ?? 'More';
    return { fileName, group, title: titleOf(source) ?? fileName, text: source.replace(GROUP_LINE, '') };
  })
  .toSorted(
    (a, b) => Number(b.text === FIRST_EXAMPLE) - Number(a.text === FIRST_EXAMPLE) || a.title.localeCompare(b.title),
  );
