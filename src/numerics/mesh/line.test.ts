import fc from 'fast-check';
import { expect, test } from 'vitest';
import { equidistribute, uniformMesh, withPoints } from './line.js';

test('equidistribution gives every cell the same share', () => {
  expect([...equidistribute(Float64Array.of(0, 1, 2), Float64Array.of(3, 1), 4)]).toEqual([0, 1 / 3, 2 / 3, 1, 2]);
});

test('a new mesh increases, and keeps its ends and fixed points', () => {
  const weights = fc.array(fc.double({ min: 1e-6, max: 1e6, noNaN: true }), { minLength: 3, maxLength: 30 });
  fc.assert(
    fc.property(weights, fc.integer({ min: 1, max: 60 }), (given, cells) => {
      const breaks = uniformMesh(-3, 5, given.length);
      const mesh = [...equidistribute(breaks, Float64Array.from(given), cells, [breaks[2]], 2)];
      expect(mesh.every((x, i) => i === 0 || x > mesh[i - 1])).toBe(true);
      expect([mesh[0], mesh.at(-1), mesh.includes(breaks[2])]).toEqual([-3, 5, true]);
    }),
    { seed: 5 },
  );
});

test('an added point leaves no sliver', () => {
  expect([...withPoints(uniformMesh(0, 4, 4), [1.01, 2.5, 9])]).toEqual([0, 1.01, 2, 2.5, 3, 4]);
});
