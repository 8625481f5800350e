/** Plain DG as the yardstick of the other methods: its solution, the distance to it, and the cells that hold most of that. */
import type { PlaneField } from '../../../field/field.js';
import { planeNorm } from '../../../field/plane.js';
import type { Mesh } from '../../../numerics/forest/mesh.js';
import { dampedNewton } from '../../../numerics/nonlinear/newton.js';
import { steadyState } from '../../../numerics/nonlinear/pseudo-time.js';
import type { ImplicitSystem, State } from '../../../numerics/time/system.js';
import { warning } from '../../../language/index.js';
import type { Problem } from '../../../problem/problem.js';
import { readOptions } from '../../options.js';
import { steadyFailure } from '../../steady-failure.js';
import { SolverFailure, type Demand, type Task } from '../../task.js';
import { OPTIONS, type DgOptions } from '../dg/options.js';
import { DgScheme, setupOf, type Setup } from '../dg/scheme.js';
import { sumOf } from './sum.js';
import { localErrors } from './survey.js';

/** Refinement stops once the estimate is this share of what is allowed. */
export const ENOUGH = 0.8;

/** By unknown and cell, a squared L2 norm. */
export type Squares = readonly Float64Array[];

export const plainSetup = (task: Task, options: Partial<DgOptions>): Setup =>
  setupOf(task, { ...readOptions(OPTIONS, undefined, 'method dg', []), ...options });

/** Up to this many unknowns, pseudo-time is tried where Newton's method fails. */
const SMALL = 6000;

/** The root of a steady system. A linear one takes one step of Newton's method from zero, and needs no guess. */
export function steadySolution(task: Task, system: ImplicitSystem, guess: () => Float64Array): State {
  const { problem, demand, counts } = task;
  const [zero, step] = [new Float64Array(system.size), new Float64Array(system.size)];
  if (problem.traits.linear) {
    system.residual(0, zero, zero, step);
    if (!step.every(Number.isFinite)) throw steadyFailure(problem, 'not finite');
    if (!system.factor(0, zero, zero, 0)) throw steadyFailure(problem, 'singular');
    counts.jacobians++;
    system.solve(step);
    return { t: 0, y: step.map((value) => -value), yp: zero };
  }
  const start = guess();
  let result = dampedNewton(system, { t: 0, y: start, yp: zero }, 0, demand);
  if (result.trouble && system.size < SMALL) result = steadyState(system, start, demand);
  if (result.trouble) throw steadyFailure(problem, result.trouble, 'use "method dg", which tries harder');
  return { t: 0, y: result.y, yp: zero };
}

export interface Companion extends State {
  readonly scheme: DgScheme;
  readonly field: PlaneField;
}

/** Plain DG on a mesh, started from another solution where the problem is nonlinear. */
export function steadyCompanion(setup: Setup, mesh: Mesh, near?: Companion): Companion {
  const scheme = new DgScheme(setup, mesh);
  const guess = (): Float64Array => (near ? near.scheme.carryTo(scheme)(near.y) : scheme.initialValues());
  const state = steadySolution(setup.task, scheme.system, guess);
  scheme.system.release();
  const unbalanced = scheme.fault(state);
  if (unbalanced) throw unbalanced;
  return { ...state, scheme, field: scheme.space.field(scheme.system.centred(state.y)) };
}

/** The square of Σ (field − other) over the others, which are on the same cells with any degrees. */
export function squaredGaps(areas: Float64Array, field: PlaneField, others: readonly PlaneField[]): Float64Array[] {
  const gap = new Float64Array(256);
  return Array.from({ length: field.components }, (_, c) =>
    areas.map((area, cell) => {
      let most = 0;
      for (const one of [field, ...others]) {
        const n = one.offsets[cell + 1] - one.offsets[cell];
        const at = one.components * one.offsets[cell] + c * n;
        if (n > most) gap.fill(0, most, (most = n));
        for (let i = 0; i < n; i++) gap[i] += (one === field ? others.length : -1) * one.coefficients[at + i];
      }
      let sum = 0;
      for (let i = 0; i < most; i++) sum += gap[i] * gap[i];
      return area * sum;
    }),
  );
}

/** The distance to a companion, and the companion's own local error. */
export function steadyErrors(field: PlaneField, { scheme, y, yp, field: better }: Companion): Squares {
  const left = localErrors(scheme.space, 0, [y, yp]).squares;
  return squaredGaps(scheme.mesh.areas, field, [better]).map((own, c) =>
    own.map((square, cell) => square + left[c][cell]),
  );
}

export interface Judged {
  /** By cell, its squared error over the square of what is allowed in all: the largest of any unknown. */
  readonly shares: Float64Array;
  /** The estimate as a multiple of what is allowed. */
  readonly excess: number;
  readonly spatialErrors: Float64Array;
  readonly indicators: Float64Array;
}

export function judged({ absolute, relative }: Demand, { areas }: Mesh, field: PlaneField, squares: Squares): Judged {
  const allowed = absolute.map((value, c) => Math.sqrt(sumOf(areas)) * value + relative * planeNorm(field, c));
  const shares = areas.map((_, cell) => Math.max(...squares.map((own, c) => own[cell] / allowed[c] ** 2 || 0)));
  const spatialErrors = Float64Array.from(squares, (own) => Math.sqrt(sumOf(own)));
  const excess = Math.max(...spatialErrors.map((error, c) => error / allowed[c] || 0));
  return { shares, excess, spatialErrors, indicators: shares.map(Math.sqrt) };
}

/** The cells from the largest value to the smallest. */
export const descending = (values: Float64Array): Int32Array =>
  Int32Array.from(values, (_, cell) => cell).toSorted((a, b) => values[b] - values[a]);

/** Dörfler's marking: the fewest cells that hold this share of the sum. */
export function bulkOf(values: Float64Array, share: number): Set<number> {
  const marked = new Set<number>();
  let left = share * sumOf(values);
  for (const cell of descending(values)) {
    if (left <= 0 && share < 1) break;
    marked.add(cell);
    left -= values[cell];
  }
  return marked;
}

export function warnOfFloating(task: Task, floating: readonly number[]): void {
  const { unknowns, equations } = task.problem;
  for (const c of floating) {
    const message = `Only derivatives fix ${unknowns[c].name}, so any constant may be added to it. The solution with mean zero is shown.`;
    task.warn(warning(equations[c].place, message));
  }
}

/** The failure when a mesh would have too many unknowns. */
export function overCap({ steering }: Problem, dofs: number, cap: number, progress: string): SolverFailure {
  const option = steering.method?.options.find(({ name }) => name === 'maxdofs');
  return new SolverFailure(
    `The next mesh would have ${dofs} unknowns, more than maxdofs=${cap}. ${progress} Loosen tol, or raise maxdofs.`,
    option?.namePlace ?? steering.tolerance?.place ?? steering.method?.place,
    'cap',
  );
}
