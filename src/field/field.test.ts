import { expect, test } from 'vitest';
import { approximate } from './approximate.js';
import { distance } from './distance.js';
import { derivativeOf, normOf, valueAt } from './line.js';

const fieldOf = (f, seeds = [0, 1]) =>
  approximate((points) => points.map(f), Float64Array.from(seeds), { components: 1, degree: 7, allowed: () => 1e-11 });

test('a front of width 1e-4 is resolved with few cells, derivative and all', () => {
  const field = fieldOf((x) => Math.tanh((x - 0.3) / 1e-4));
  expect(field.breaks.length).toBeLessThan(120);
  expect(valueAt(field, 0, 0.30005)).toBeCloseTo(Math.tanh(0.5), 10);
  expect(valueAt(derivativeOf(field), 0, 0.3) / 1e4).toBeCloseTo(1, 7);
});

test('a jump between the last Gauss point and the end of a cell is seen', () => {
  expect(
    normOf(
      fieldOf((x) => Number(x > 0.999)),
      0,
    ) ** 2,
  ).toBeCloseTo(0.001, 10);
});

test('the distance between fields on different meshes is the L2 norm', () => {
  expect(
    distance(
      fieldOf(Math.sin, [0, 0.3, 1]),
      fieldOf((x) => Math.sin(x) + x, [0, 0.7, 1]),
      0,
    ),
  ).toBeCloseTo(Math.sqrt(1 / 3), 11);
});
