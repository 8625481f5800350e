import fc from 'fast-check';
import { expect, test } from 'vitest';
import { fittedWeights } from './weights.js';

const UNIT = [0, 0, 1, 0, 0, 1];

test.each([
  [1, [1.08197671, 0.58197671, 1.58197671]],
  [1e-9, [0.5, 0, 1]],
])('the weights of the unit triangle at eps = %d', (eps, expected) => {
  fittedWeights(UNIT, eps, 2, 1).forEach((weight, e) => expect(weight).toBeCloseTo(expected[e], 7));
});

test('a constant has the flux -beta, with no overflow, for eps from 1e3 to 1e-12', () => {
  const within = (min, max) => fc.double({ min, max, noNaN: true });
  const property = fc.property(within(-12, 3), within(0, 7), within(-1, 2), within(0.2, 2), (power, angle, x, y) => {
    const [eps, corners, beta] = [
      10 ** power,
      [50, 7, 51, 7, 50 + x, 7 + y, 50, 7],
      [Math.cos(angle), Math.sin(angle)],
    ];
    const weights = fittedWeights(corners, eps, ...beta);
    const sides = weights.map((_, e) => [corners[2 * e + 3] - corners[2 * e + 1], corners[2 * e] - corners[2 * e + 2]]);
    for (const weight of weights) expect(weight).toBeGreaterThanOrEqual(0);
    for (const axis of [0, 1]) {
      const flux = weights.reduce((sum, weight, e) => sum + (weight * sides[e][axis]) / (y / 2), 0);
      expect(Math.abs(flux + beta[axis])).toBeLessThan(1e-9);
    }
  });
  fc.assert(property, { seed: 1, numRuns: 500 });
});
