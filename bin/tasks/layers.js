// Which part of the source may import which: the table of docs/architecture.md.
import { isBuiltin } from 'node:module';
import { posix } from 'node:path';
import { parseSync, Visitor } from 'vite';

/** @type {Record<string, { code: string[], types?: string[] }>} */
const LAYERS = {
  symbolic: { code: [] },
  language: { code: ['symbolic'] },
  problem: { code: ['language', 'symbolic'] },
  numerics: { code: [] },
  field: { code: ['numerics'] },
  engines: { code: ['problem', 'language', 'symbolic', 'numerics', 'field'] },
  run: { code: ['engines', 'problem', 'language', 'symbolic', 'numerics', 'field'] },
  files: { code: ['field'], types: ['run'] },
  ui: { code: ['language', 'files', 'field', 'public'], types: ['run', 'problem', 'workers'] },
  cli: { code: ['run', 'files', 'language'] },
  workers: { code: ['run', 'files'] },
  index: { code: ['run'], types: ['language'] },
};

/** The packages that need a page. */
const PAGE_PACKAGE = /^(react|react-[\w-]+|radix-ui|zustand|monaco-editor|plotly\.js|dompurify)(\/|$)/;

/** `src/run/events.ts` is in `run`, `workers/solver.ts` in `workers`, and `src/index.ts` in `index`. @param {string} path */
function layerOf(path) {
  const [top, second = ''] = path.split('/');
  return top === 'src' ? second.replace(/\..*/, '') : top;
}

/** Every module that a file imports, re-exports or loads on demand. @param {string} path @param {string} text */
function importsOf(path, text) {
  /** @type {{ source: string, start: number, typesOnly: boolean }[]} */
  const found = [];
  /** @param {{ type: string, start: number, value?: unknown } | null} node @param {boolean} typesOnly */
  const note = (node, typesOnly) => {
    if (typeof node?.value === 'string') found.push({ source: node.value, start: node.start, typesOnly });
  };
  // `import { type A }` does not count as types alone: it still loads the module.
  new Visitor({
    ImportDeclaration: (node) => note(node.source, node.importKind === 'type'),
    ExportNamedDeclaration: (node) => note(node.source, node.exportKind === 'type'),
    ExportAllDeclaration: (node) => note(node.source, node.exportKind === 'type'),
    ImportExpression: (node) => note(node.source, false),
    TSImportType: (node) => note(node.source, true),
  }).visit(parseSync(path, text).program);
  return found;
}

/** @param {string} path @param {string} source @param {boolean} typesOnly @returns {string | undefined} */
function objection(path, source, typesOnly) {
  const layer = layerOf(path);
  if (isBuiltin(source)) return layer === 'cli' ? undefined : 'only src/cli may use Node';
  if (PAGE_PACKAGE.test(source)) return layer === 'ui' ? undefined : 'only src/ui may use the page';
  if (!/^[./]/.test(source)) return undefined;
  if (!/\.\w+(\?|$)/.test(source) || /\.tsx?$/.test(source)) return 'a relative import ends in .js';

  const target = layerOf(posix.join(source.startsWith('/') ? '.' : posix.dirname(path), source));
  const { code, types = [] } = LAYERS[layer];
  if (target === layer || code.includes(target)) return undefined;
  if (!types.includes(target)) return `${layer} may not import ${target}`;
  // `?worker` starts the module in a thread of its own.
  if (typesOnly || (target === 'workers' && source.includes('?worker'))) return undefined;
  return `${layer} may take only types from ${target}, with "import type"`;
}

/**
 * @param {string} path From the project's root, with forward slashes.
 * @param {string} text
 * @returns {string[]} A message for each import that goes the wrong way.
 */
export function importFaults(path, text) {
  if (!Object.hasOwn(LAYERS, layerOf(path))) return [`${path}: is in none of the layers of bin/tasks/layers.js`];
  return importsOf(path, text).flatMap(({ source, start, typesOnly }) => {
    const reason = objection(path, source, typesOnly);
    return reason ? [`${path}:${text.slice(0, start).split('\n').length}: "${source}": ${reason}`] : [];
  });
}
