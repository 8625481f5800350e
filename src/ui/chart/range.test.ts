import { expect, test } from 'vitest';
import { logTicks } from './axis.js';
import { axisRange, extentOf, steadyRange } from './range.js';

test('an extent ignores what cannot be drawn', () => {
  expect(extentOf([NaN, 2, -1, Infinity])).toEqual([-1, 2]);
  expect(extentOf([0, -1, 1e-3, 5], true)).toEqual([1e-3, 5]);
});

test('an axis suits any scale, and draws a conserved quantity flat', () => {
  expect(axisRange([0, 1e-9])[1]).toBeLessThan(1.2e-9);
  const [low, high] = axisRange([1, 1 + 1e-13]);
  expect(high - low).toBeGreaterThan(0.1);
  expect(axisRange([0, 0])).toEqual([-1, 1]);
});

test('an axis stays while the data fit it, and moves when they leave it or shrink away', () => {
  const present = axisRange([0, 1]);
  expect(steadyRange(present, [0.1, 1.03])).toBe(present);
  expect(steadyRange(present, [0, 2])[1]).toBeGreaterThan(2);
  expect(steadyRange(present, [0, 0.1])[1]).toBeLessThan(0.2);
});

test('logarithmic ticks are few and round', () => {
  expect(logTicks([1e-6, 4e11])).toEqual([1e-4, 1, 1e4, 1e8]);
  expect(logTicks([15, 180])).toEqual([20, 50, 100]);
});
