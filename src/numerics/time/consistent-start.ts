import { raise } from '../nonlinear/bounds.js';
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

/** Newton's method for the slope of a short step. So little of y depends on it that a test on y would stop at once. */
function refinedRate(system: ImplicitSystem, start: State, step: number): Float64Array {
  const [yp, update] = [start.yp.slice(), new Float64Array(system.size)];
  for (let iteration = 0; iteration < 100; iteration++) {
    const y = raise(
      start.y.map((value, i) => value + step * yp[i]),
      system.kept,
    );
    system.residual(start.t + step, y, yp, update);
    if (!system.factor(start.t + step, y, yp, 1 / step)) break;
    system.solve(update);
    if (!update.every(Number.isFinite)) break;
    update.forEach((change, i) => (yp[i] -= change / step));
    if (update.every((change, i) => Math.abs(change / step) <= 1e-6 * Math.abs(yp[i]))) break;
  }
  return yp;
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
      const yp = change.map((d) => d / step);
      return { t, y, yp: system.nonlinearInRate ? refinedRate(system, { t, y, yp }, step) : yp };
    }
    step = Math.max(shortest, (0.1 * step) / size);
  }
}
