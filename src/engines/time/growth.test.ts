import { expect, test } from 'vitest';
import { GrowthWatch } from './growth.js';

test.each([
  ['u²', (u) => u * u, true],
  ['exp u', Math.exp, true],
  ['an ignition that levels off', (u) => u * u - 1e-4 * u ** 3, false],
  ['linear growth', (u) => 5 * u, false],
])('whether %s feeds on itself', (_, source, expected) => {
  const watch = new GrowthWatch();
  const state = { t: 1, y: Float64Array.of(1, 20), yp: Float64Array.of(0, source(20)) };
  watch.observe(state, Int32Array.of(0, 0));
  const system = { residual: (_t, y, _yp, out) => out.set(y.map((u) => -source(u))) };
  expect(watch.feedsOnItself(system, state)).toBe(expected);
});
