import { ErrorNorm } from '../time/error-norm.js';
import type { ImplicitSystem, State, Tolerance, Trouble } from '../time/system.js';
import { negligible, NONE_KEPT, raise } from './bounds.js';

export interface NewtonResult {
  readonly y: Float64Array;
  /** y less the start, without the rounding of that subtraction. */
  readonly change: Float64Array;
  readonly trouble?: Trouble;
}

const LEAST_DAMPING = 1e-5;

/**
 * Solves F(t, y + d, y' + shift · d) = 0 for d: a steady problem when the shift is 0, and else an implicit Euler step of
 * size 1 / shift. The damping is P. Deuflhard's (Newton Methods for Nonlinear Problems): a step stands when the next
 * correction, computed with the same factors, is smaller. That test does not depend on how the equations are scaled.
 * Iterates are cut off at zero in the system's `kept` entries.
 */
export function dampedNewton(
  system: ImplicitSystem,
  given: State,
  shift: number,
  tolerance: Tolerance,
  iterations = 60,
): NewtonResult {
  const vector = (): Float64Array => new Float64Array(system.size);
  const { kept = NONE_KEPT } = system;
  const start = { t: given.t, y: raise(given.y.slice(), kept), yp: given.yp };
  const [y, yp, change, step, next] = [start.y.slice(), start.yp.slice(), vector(), vector(), vector()];
  const norm = new ErrorNorm(system.owner, tolerance);
  const moveBy = (share: number): void => {
    for (let i = 0; i < y.length; i++) {
      const d = change[i] - share * step[i];
      y[i] = start.y[i] + d;
      yp[i] = start.yp[i] + shift * d;
    }
    for (const i of kept) {
      if (y[i] >= 0) continue;
      y[i] = 0;
      yp[i] = start.yp[i] - shift * start.y[i];
    }
  };
  const commit = (share: number): void => {
    moveBy(share);
    for (let i = 0; i < y.length; i++) change[i] -= share * step[i];
    for (const i of kept) change[i] = Math.max(change[i], -start.y[i]);
  };

  for (let iteration = 0, damping = 1; iteration < iterations; iteration++) {
    system.residual(start.t, y, yp, step);
    if (!step.every(Number.isFinite)) return { y, change, trouble: 'not finite' };
    const point = kept.length > 0 ? raise(y.slice(), kept, negligible(tolerance)) : y;
    if (!system.factor(start.t, point, yp, shift)) return { y, change, trouble: 'singular' };
    system.solve(step);
    norm.weigh(y);
    const size = norm.of(step);
    let nextSize = 0;
    for (damping = Math.min(1, 4 * damping); ; damping /= 2) {
      moveBy(damping);
      system.residual(start.t, y, yp, next);
      system.solve(next);
      nextSize = norm.of(next);
      // Corrections within the tolerance that do not shrink are rounding noise.
      if (nextSize <= (1 - damping / 4) * size || (size < 0.5 && nextSize < 0.5)) break;
      if (damping < LEAST_DAMPING) {
        moveBy(0);
        return { y, change, trouble: 'no convergence' };
      }
    }
    commit(damping);
    if (damping === 1 && (nextSize < 1e-3 || (size < 0.5 && nextSize > size / 2))) {
      step.set(next);
      commit(1);
      return { y, change };
    }
  }
  return { y, change, trouble: 'no convergence' };
}
