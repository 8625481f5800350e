import { expect, test } from 'vitest';
import { hasRegion, meshNamedIn, withMeshLine } from './meshLine.js';

const LINE = 'domain mesh "wing.msh"';

test.each([
  ['', `${LINE}\n`],
  ['title Wing\nlap(u) = 0', `title Wing\n${LINE}\nlap(u) = 0`],
  ['domain mesh "old.msh" # mine\nlap(u) = 0', `${LINE} # mine\nlap(u) = 0`],
  ['domain rect(0, 0, 1, 1) - disk(0, 0, 0.5)\nt in [0, 1]', `${LINE}\nt in [0, 1]`],
  ['x in [0, 1]\n0 < y < 2\nu = 1 on left', `${LINE}\n\nu = 1 on left`],
  ['x, y in [0, 1]\nt in [0, 1]', `${LINE}\nt in [0, 1]`],
])('a mesh becomes the domain of %j', (text, expected) => {
  expect(withMeshLine(text, 'wing.msh')).toBe(expected);
  expect(meshNamedIn(expected)).toBe('wing.msh');
});

test('neither time, a comment nor a condition is a region', () => {
  expect(hasRegion('t in [0, 1]\n# domain disk(0, 0, 1)\nu = 1 on boundary where 0 < x < 1')).toBe(false);
});
