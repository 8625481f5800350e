import { titleOf } from './store.js';

export interface Example {
  readonly fileName: string;
  readonly title: string;
  readonly group: string;
  readonly text: string;
}

const FIRST = 'burgers-two-fronts.pde';
const GROUP_LINE = /^#\s*group:\s*(.*\S)\s*?\n/;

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
  .toSorted((a, b) => Number(b.fileName === FIRST) - Number(a.fileName === FIRST) || a.title.localeCompare(b.title));

export const NEW_PROBLEM = `title My problem
x in [0, 1]
t in [0, 1]
param D = 0.1 in [0.01, 1] log

u_t = D*u_xx

u = sin(pi*x) at t = 0
u = 0 on boundary
`;
