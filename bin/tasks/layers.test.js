import { expect, test } from 'vitest';
import { importFaults } from './layers.js';

test.each([
  ['src/problem/a.ts', "import { a } from '../symbolic/index.js';"],
  ['src/engines/line/a.ts', "import { a } from '../../field/line.js'; import { b } from './b.js';"],
  ['src/ui/plots/a.tsx', "import type { A } from '../../run/events.js'; import { useState } from 'react';"],
  ['src/ui/a.ts', "import Solver from '../../workers/solver.js?worker'; import './a.css';"],
  ['src/cli/a.ts', "import { readFile } from 'node:fs';"],
  ['src/numerics/a.ts', "// import { a } from '../run/index.js';"],
])('%s may say %s', (path, text) => {
  expect(importFaults(path, text)).toEqual([]);
});

test.each([
  [
    'src/numerics/a.ts',
    "\nimport type { A } from '../symbolic/index.js';",
    ':2: "../symbolic/index.js": numerics may not',
  ],
  ['src/field/a.ts', "export * from '../run/index.js';", 'field may not import run'],
  ['src/language/a.ts', "export { a } from '../problem/a.js';", 'language may not import problem'],
  ['src/engines/a.ts', "const load = () => import('../run/index.js');", 'engines may not import run'],
  ['src/symbolic/a.ts', "type A = import('../run/result.js').Output;", 'symbolic may not import run'],
  ['src/ui/a.ts', "import { run } from '../run/index.js';", 'only types from run'],
  ['src/ui/a.ts', "import { type Outline } from '../problem/problem.js';", 'only types from problem'],
  ['src/run/a.ts', "import fs from 'fs';", 'only src/cli'],
  ['workers/a.ts', "import { create } from 'zustand';", 'only src/ui'],
  ['src/run/a.ts', "import { a } from './b';", 'ends in .js'],
  ['src/misc/a.ts', '', 'none of the layers'],
])('%s may not say %s', (path, text, reason) => {
  expect(importFaults(path, text)).toEqual([expect.stringContaining(reason)]);
});
