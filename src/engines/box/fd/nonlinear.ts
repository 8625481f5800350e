/** Solves the steady difference equations on one grid. */
import { ROUND, SipSolver } from '../../../numerics/iterative/sip-solver.js';
import { addScaled, largestOf } from '../../../numerics/iterative/vectors.js';
import { dampedNewton } from '../../../numerics/nonlinear/newton.js';
import { steadyState } from '../../../numerics/nonlinear/pseudo-time.js';
import type { ImplicitSystem, Tolerance, Trouble } from '../../../numerics/time/system.js';
import type { Problem } from '../../../problem/problem.js';
import { iterationFailure } from './linear.js';
import type { GridSystem } from './system.js';

/** Each of these improves y in place, pauses now and then, and returns what went wrong, if anything did. */
export type Solving = Generator<void, Trouble | undefined, void>;

const NEWTON_STEPS = 50;
const NEWTON_REDUCTION = 1e-4;
/** Pseudo-time takes hundreds of solves, so it is tried on small grids alone, whose answer then starts the larger ones. */
const PSEUDO_TIME_SIZE = 20_000;
const LEAST_DAMPING = 0.05;

export function* solveLinear(system: GridSystem, y: Float64Array): Solving {
  const change = system.vector();
  // There is no time derivative for the rates to enter.
  system.residual(0, y, y, change);
  if (!Number.isFinite(largestOf(change))) return 'not finite';
  if (!system.factor(0, y, y, 0)) return 'singular';
  yield* system.solving(change);
  if (!Number.isFinite(largestOf(change))) return 'singular';
  addScaled(y, -1, change);
  return undefined;
}

/** A few iterations of SIP for each linearisation. The change is damped while the residual keeps growing. */
export function* solveBySweeps(
  system: GridSystem,
  y: Float64Array,
  tolerance: number | undefined,
  cap: number,
): Solving {
  const { log, solver, choice } = system;
  const [change, rest, start] = [new Float64Array(y.length), new Float64Array(y.length), y.slice()];
  for (let damping = 1, since = 0; ;) {
    system.residual(0, y, rest, change);
    const sound = Number.isFinite(largestOf(change)) && system.factor(0, y, rest, 0);
    if (!sound && log.residuals.length === 0) return 'not finite';
    const first = log.residuals.length;
    if (sound) {
      yield* system.solving(change);
      addScaled(y, -damping, change);
      if (Math.max(log.residuals[first], largestOf(change)) <= (tolerance ?? 1e-10 * largestOf(y))) return undefined;
    }
    const earlier = first - ROUND >= since ? log.residuals[first - ROUND] : Infinity;
    const grown = !sound || !(log.residuals[first] <= earlier);
    if (log.residuals.length >= cap || (grown && damping < LEAST_DAMPING))
      throw iterationFailure(choice, grown ? 'diverged' : 'slow', log);
    if (grown) {
      if (!(solver instanceof SipSolver && solver.calmDown())) damping /= 2;
      if (!sound || !(log.residuals[first] < log.residuals[0])) y.set(start);
      since = log.residuals.length;
    }
    yield;
  }
}

function withBounds(system: GridSystem, { unknowns }: Problem): ImplicitSystem {
  const { size, owner } = system;
  return {
    size,
    owner,
    kept: unknowns.some(({ kept }) => kept)
      ? owner.map((_, i) => i).filter((i) => unknowns[owner[i]]?.kept)
      : undefined,
    residual: (t, y, yp, out) => system.residual(t, y, yp, out),
    factor: (t, y, yp, shift) => system.factor(t, y, yp, shift),
    solve: (b) => system.solve(b),
    mass: (v, out) => system.mass(v, out),
  };
}

/** Damped Newton from y, then from each of the `otherStarts`, and at last pseudo-time. */
export function* solveNonlinear(
  problem: Problem,
  system: GridSystem,
  y: Float64Array,
  tolerance: Tolerance,
  otherStarts: () => Float64Array[],
): Solving {
  const [bounded, yp, first] = [withBounds(system, problem), new Float64Array(y.length), y.slice()];
  system.reduction = NEWTON_REDUCTION;
  function* newtonFrom(start: Float64Array): Solving {
    y.set(start);
    for (let step = 0; step < NEWTON_STEPS; step++) {
      const result = dampedNewton(bounded, { t: 0, y, yp }, 0, tolerance, 1);
      y.set(result.y);
      // After its one step Newton's method says that it has not converged. It is stuck only if it has not moved.
      if (result.trouble !== 'no convergence' || largestOf(result.change) === 0) return result.trouble;
      yield;
    }
    return 'no convergence';
  }
  const trouble = yield* newtonFrom(first);
  if (!trouble) return undefined;
  const others = otherStarts();
  for (const start of others) if (!(yield* newtonFrom(start))) return undefined;
  if (system.size > PSEUDO_TIME_SIZE) return trouble;
  const marched = steadyState(bounded, trouble === 'no convergence' ? first : (others.at(0) ?? first), tolerance);
  y.set(marched.y);
  return marched.trouble && trouble;
}
