/** Richardson's estimate of the error in space, and the grid that it calls for. */
import type { GridField } from '../../../field/field.js';
import {
  componentOf,
  gridDistance,
  gridNorm,
  gridPeak,
  gridVolume,
  pointCount,
  type Axes,
} from '../../../field/grid.js';
import type { Problem } from '../../../problem/problem.js';
import type { Demand, Snapshot } from '../../task.js';
import { coarser, dofsOf, finer, intervalsOf, linesOf, type AxisPlan } from './mesh.js';
import type { BoxModel } from './model.js';

/** A third grid is used only if the second has so many intervals along some variable. */
const THIRD_FROM = 16;
/** One refinement multiplies the intervals by at least and at most these. */
const LEAST_GROWTH = 1.2;
const MOST_GROWTH = 4;

/** The grids to compare with: one or two coarser ones, or else the halved one. */
export function companionsOf(axes: Axes, plans: readonly AxisPlan[]): Axes[] {
  const second = coarser(axes, plans);
  if (!second) return [finer(axes)];
  const third = Math.max(...intervalsOf(second)) >= THIRD_FROM ? coarser(second, plans) : undefined;
  return third ? [second, third] : [second];
}

export interface Estimate {
  /** By unknown: the L2 error, and the order with which it falls. */
  readonly errors: Float64Array;
  readonly orders: Float64Array;
}

/**
 * ‖u_h − u_2h‖ / (2^p − 1) at the shared nodes. Corners and jumps lower the order p, so where there is a third grid it is
 * the observed one, between 1 and that of the formulas.
 */
export function richardson({ upwind }: BoxModel, field: GridField, [second, third]: readonly GridField[]): Estimate {
  const orders = new Float64Array(field.components).fill(upwind ? 1 : 2);
  const errors = orders.map((formal, k) => {
    if (pointCount(second.axes) > pointCount(field.axes)) return gridDistance(field, second, k) / (1 - 2 ** -formal);
    const gap = gridDistance(second, field, k);
    if (third && gap > 0) orders[k] = Math.max(1, Math.min(formal, Math.log2(gridDistance(third, second, k) / gap)));
    return gap / (2 ** orders[k] - 1);
  });
  return { errors, orders };
}

export function snapshotOf(field: GridField, dofs: number, spatialErrors: Float64Array): Snapshot {
  const cells = field.axes.reduce((count, lines) => count * lines.filter((x, i) => x > lines[i - 1]).length, 1);
  return {
    field,
    nodal: true,
    indicators: new Float64Array(0),
    degrees: new Uint8Array(cells).fill(1),
    dofs,
    spatialErrors,
  };
}

/** How far a solution is from the tolerance. */
export interface Shortfall {
  /** The largest ratio of an unknown's error to what is allowed, that unknown, and its order. */
  readonly excess: number;
  readonly component: number;
  readonly order: number;
  readonly field: GridField;
}

/** With no `tol` line the tolerance follows an unknown that is smaller than 1, and its size is only now known. */
export function demandFor({ steering }: Problem, asked: Demand, peaks: readonly number[]): Demand {
  if (steering.tolerance) return asked;
  const noise = 1e-14 * Math.max(...peaks);
  return {
    ...asked,
    absolute: asked.absolute.map((value, k) => (peaks[k] > noise ? asked.level * Math.min(1, peaks[k]) : value)),
  };
}

export const peaksOf = (field: GridField): number[] =>
  Array.from({ length: field.components }, (_, k) => gridPeak(field, k).size);

export function shortfallOf(field: GridField, { errors, orders }: Estimate, demand: Demand): Shortfall {
  const root = Math.sqrt(gridVolume(field));
  const excesses = errors.map((error, k) => {
    const excess = error === 0 ? 0 : error / (demand.absolute[k] * root + demand.relative * gridNorm(field, k));
    return Number.isNaN(excess) ? Infinity : excess;
  });
  const component = excesses.indexOf(Math.max(...excesses));
  return { excess: excesses[component], component, order: orders[component], field };
}

/** By axis, the root mean square of h² ∂²u/∂x²: where it is small, more lines would gain little. */
function bends(field: GridField, component: number): number[] {
  const values = componentOf(field, component);
  return field.axes.map((lines, axis) => {
    const stride = pointCount(field.axes.slice(0, axis));
    let squares = 0;
    for (let at = 0; at < values.length; at++) {
      const i = Math.floor(at / stride) % lines.length;
      if (i === 0 || i === lines.length - 1) continue;
      const below = lines[i] - lines[i - 1];
      const above = lines[i + 1] - lines[i];
      const bend =
        (((values[at + stride] - values[at]) / above - (values[at] - values[at - stride]) / below) * (below + above)) /
        2;
      if (Number.isFinite(bend)) squares += bend * bend;
    }
    return Math.sqrt(squares);
  });
}

/**
 * The grid on which the excess should fall to `aim`, or the finest on the way to it that has at most `cap` unknowns.
 * Undefined if that is hardly finer. With `evenly`, or a mesh that the text gives, all variables are refined alike.
 */
export function refined(
  { problem }: BoxModel,
  plans: readonly AxisPlan[],
  axes: Axes,
  { excess, order, field, component }: Shortfall,
  { aim, cap, evenly }: { readonly aim: number; readonly cap: number; readonly evenly: boolean },
): Axes | undefined {
  const counts = intervalsOf(axes);
  const own = evenly || plans.every(({ request }) => request) ? counts.map(() => 1) : bends(field, component);
  const shares = own.map(
    (bend) => Math.min(1, 1.3 * Math.sqrt(bend / Math.max(...own))) || Number(Math.max(...own) === 0),
  );
  const wanted = Math.min(MOST_GROWTH, Math.max(LEAST_GROWTH, (excess / aim) ** (1 / order)));
  for (let growth = wanted; growth >= LEAST_GROWTH; growth *= 0.97) {
    const next = plans.map((plan, axis) =>
      growth * shares[axis] > 1
        ? linesOf(plan, counts[axis] * growth * shares[axis] + (plan.request ? -2 * plan.pins.length + 4 : 2))
        : axes[axis],
    );
    const dofs = dofsOf(problem, intervalsOf(next));
    if (dofs <= cap) return dofs > dofsOf(problem, counts) ? next : undefined;
  }
  return undefined;
}
