import type { ImplicitSystem } from '../time/system.js';

/**
 * More corrections of a steady solution with the last factors, while they shrink. That gives the discrete solution itself,
 * not one within the tolerance of it, and wins back the digits that an ill-conditioned factorisation lost.
 */
export function polish(system: ImplicitSystem, y: Float64Array): void {
  const [rest, step] = [new Float64Array(y.length), new Float64Array(y.length)];
  for (let round = 0, previous = Infinity; round < 8; round++) {
    system.residual(0, y, rest, step);
    system.solve(step);
    const size = step.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
    if (!(size < previous / 4)) return;
    step.forEach((value, i) => (y[i] -= value));
    previous = size;
  }
}
