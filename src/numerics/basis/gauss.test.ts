import { expect, test } from 'vitest';
import { gauss } from './gauss.js';
import { legendreZeros } from './legendre.js';

test.each([1, 2, 5, 12, 30])('%i Gauss points integrate degree 2n − 1 exactly', (count) => {
  const { points, weights } = gauss(count);
  expect(points.reduce((sum, s, q) => sum + weights[q] * s ** (2 * count - 1), 0)).toBeCloseTo(1 / (2 * count), 14);
});

test("the zeros of P_4'' are ±1/√7", () => {
  expect([...legendreZeros(4, 2)]).toEqual([
    expect.closeTo(-1 / Math.sqrt(7), 14),
    expect.closeTo(1 / Math.sqrt(7), 14),
  ]);
});
