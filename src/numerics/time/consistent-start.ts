import { dampedNewton } from '../nonlinear/newton.js';
import { ErrorNorm } from './error-norm.js';
import { StepFailure, type ImplicitSystem, type State, type Tolerance } from './system.js';

/**
 * Solves the algebraic equations while the differential unknowns stay: an implicit Euler step of negligible length, which
 * needs no list of which equations are which. `timeScale` is a time over which the solution is to be followed.
 */
export function settle(system: ImplicitSystem, state: State, timeScale: number, tolerance: Tolerance): Float64Array {
  const { y, trouble } = dampedNewton(system, state, 1e18 / timeScale, tolerance);
  if (trouble) throw new StepFailure(trouble);
  return y;
}

/** A y near the given one, and a y', with F(t, y, y') = 0. y' is the slope of a step that is short beside the tolerance. */
export function consistentStart(
  system: ImplicitSystem,
  t: number,
  given: Float64Array,
  timeScale: number,
  tolerance: Tolerance,
): State {
  const rest = new Float64Array(system.size);
  const y = settle(system, { t, y: given, yp: rest }, timeScale, tolerance);
  const norm = new ErrorNorm(system.owner, tolerance);
  norm.weigh(y);
  const shortest = Math.max(1e3 * Number.EPSILON * Math.abs(t), 1e-18 * timeScale);
  for (let step = Math.max(shortest, 1e-8 * timeScale); ;) {
    const { change, trouble } = dampedNewton(system, { t: t + step, y, yp: rest }, 1 / step, tolerance, 10);
    const size = trouble ? 100 : norm.of(change);
    if (size <= 1 || step === shortest) {
      if (trouble) throw new StepFailure(trouble);
      return { t, y, yp: change.map((d) => d / step) };
    }
    step = Math.max(shortest, (0.1 * step) / size);
  }
}
