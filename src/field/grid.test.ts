import fc from 'fast-check';
import { expect, test } from 'vitest';
import { gridDistance, gridNorm, gridVolume, parted, valueAtPoint } from './grid.js';

function fieldOf(xs, ys, formula, more = {}) {
  const axes = [Float64Array.from(xs), Float64Array.from(ys)];
  const values = Float64Array.from(ys.flatMap((y) => Array.from(parted(axes[0]), (x) => formula(x, y))));
  return { kind: 'grid', axes, coordinates: 'cartesian', components: 1, values, ...more };
}

const LINES = [0, 0.1, 0.25, 0.5, 0.6, 0.8, 1];

test('cubics and their derivatives are reproduced anywhere on a graded grid', () => {
  const field = fieldOf(LINES, LINES, (x, y) => x ** 3 * y - y ** 3);
  const unit = fc.double({ min: 0, max: 1, noNaN: true });
  fc.assert(
    fc.property(unit, unit, (x, y) => {
      expect(valueAtPoint(field, 0, [x, y])).toBeCloseTo(x ** 3 * y - y ** 3, 9);
      expect(valueAtPoint(field, 0, [x, y], [1, 1])).toBeCloseTo(3 * x * x, 9);
      expect(valueAtPoint(field, 0, [x, y], [0, 2])).toBeCloseTo(-6 * y, 9);
    }),
    { seed: 1 },
  );
});

test('a piecewise polynomial keeps its jump, and is integrated exactly', () => {
  const breaks = [Float64Array.of(0, 0.5, 1), Float64Array.of(0, 1)];
  const field = fieldOf([0, 0.25, 0.5, 0.5, 0.75, 1], [0, 1], (x, y) => (x < 0.5 ? x * x : 1 + y), { breaks });
  expect([0.4, 0.5, 0.6].map((x) => valueAtPoint(field, 0, [x, 0]))).toEqual(
    [0.16, 0.625, 1].map((value) => expect.closeTo(value, 9)),
  );
  expect(gridNorm(field, 0) ** 2).toBeCloseTo(1 / 160 + 7 / 6, 9);
});

test('nodes outside a region are left out', () => {
  const field = fieldOf(LINES, LINES, (x, y) => (x > 0.5 && y > 0.5 ? NaN : x * x + y));
  expect(gridVolume(field)).toBeCloseTo(0.75, 14);
  expect(valueAtPoint(field, 0, [0.45, 0.7])).toBeCloseTo(0.9025, 12);
  expect(valueAtPoint(field, 0, [0.7, 0.45])).toBeCloseTo(0.94, 12);
  expect(valueAtPoint(field, 0, [0.7, 0.7])).toBeNaN();
});

test('polar norms are weighted by r', () => {
  const [one, three] = [1, 3].map((value) =>
    fieldOf(LINES, [0, 1, 2 * Math.PI], () => value, { coordinates: 'polar' }),
  );
  expect(gridDistance(one, three, 0)).toBeCloseTo(2 * Math.sqrt(Math.PI), 12);
});
