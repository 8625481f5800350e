/** The lines of the grid along each variable, and the coarser and finer grids that an estimate compares it with. */
import type { Axes } from '../../../field/grid.js';
import { everyOther } from '../../../numerics/iterative/coarsening.js';
import { subdivided } from '../../../numerics/mesh/line.js';
import type { MeshRequest, Problem } from '../../../problem/problem.js';
import { nodesOf, type Axis, type Expr } from '../../../symbolic/index.js';
import { findLandmarks } from '../../landmarks.js';
import { linesOfRegion } from './region.js';

/** More jumps than this along one variable get no lines of their own. */
const MOST_JUMPS = 24;
/** A line this near a jump, as a share of its cell, is moved onto it. */
const SNAP = 0.35;
/** The fewest intervals from which every other line can be dropped, and the fewest if a count is odd. */
const LEAST_EVEN = 8;
const LEAST_ODD = 15;

export interface AxisPlan {
  /** Lines that every grid has, the two ends among them. */
  readonly pins: readonly number[];
  /** The pins at which a coefficient of a flux jumps, so that the solution has a kink. */
  readonly kinks: readonly number[];
  readonly request?: MeshRequest;
}

export function planAxis(problem: Problem, axis: Axis): AxisPlan {
  const { space, parameters, equations, conditions, unknowns, region, steering } = problem;
  const { from, to } = space[axis];
  const apart = (points: readonly number[]): number[] =>
    points
      .filter((x) => Math.min(x - from, to - x) > 1e-9 * (to - from))
      .filter((x, i, all) => all.findIndex((other) => Math.abs(other - x) <= 1e-9 * (to - from)) === i);
  const jumpsIn = (formulas: readonly Expr[]): number[] => {
    const found = findLandmarks(formulas, axis, space[axis], parameters).switches.filter(({ jumps }) => jumps);
    const points = found.length > 4 * MOST_JUMPS ? [] : apart(found.map(({ at }) => at));
    return points.length > MOST_JUMPS ? [] : points;
  };
  const forms = equations.map(({ fluxForm }) => fluxForm);
  const [sides, fluxJumps] = [linesOfRegion(region, axis), jumpsIn(nodesOf(forms, 'held'))];
  const request = steering.mesh[axis];
  const data = [
    ...forms,
    ...conditions.flatMap(({ residual, where }) => (where ? [residual, where] : [residual])),
    ...unknowns.flatMap(({ initial }) => (initial ? [initial.value] : [])),
  ];
  const inner = apart([...sides, ...fluxJumps, ...(request ? [] : jumpsIn(data))]).toSorted((a, b) => a - b);
  const kinks = inner.filter((x) => fluxJumps.some((jump) => Math.abs(jump - x) <= 1e-9 * (to - from)));
  return { pins: [from, ...inner, to], kinks, request };
}

function betweenPins(lines: Float64Array, pins: readonly number[]): Float64Array[] {
  return pins.slice(1).map((end, i) => lines.subarray(lines.indexOf(pins[i]), lines.indexOf(end) + 1));
}

const joined = (pieces: readonly Float64Array[]): Float64Array =>
  Float64Array.from(pieces.flatMap((piece, i) => Array.from(piece.subarray(Math.min(i, 1)))));

/** With a line on every pin, and two intervals or more between pins. */
function pinned(lines: Float64Array, pins: readonly number[]): Float64Array {
  if (pins.length === 2) return lines.with(0, pins[0]).with(-1, pins[1]);
  const free = lines.filter(
    (x, i) =>
      i > 0 &&
      i < lines.length - 1 &&
      pins.slice(1, -1).every((pin) => Math.abs(pin - x) > SNAP * Math.abs(lines[pin < x ? i - 1 : i + 1] - x)),
  );
  const pieces = betweenPins(Float64Array.from([...free, ...pins]).sort(), pins);
  return joined(pieces.map((piece) => (piece.length < 3 ? subdivided(piece, 2) : piece)));
}

/**
 * About `wanted` intervals. A mesh of the text's is halved, through its map, until it has so many. Otherwise each piece
 * between pins is uniform, with a multiple of four intervals.
 */
export function linesOf({ pins, request }: AxisPlan, wanted: number): Float64Array {
  if (!request) {
    const length = pins[pins.length - 1] - pins[0];
    const count = (i: number): number => 4 * Math.max(1, Math.round((wanted * (pins[i + 1] - pins[i])) / length / 4));
    return joined(pins.slice(1).map((end, i) => subdivided(Float64Array.of(pins[i], end), count(i)).with(-1, end)));
  }
  const { points, map } = request;
  const parts = 2 ** Math.max(0, Math.ceil(Math.log2(wanted / (points.length - 1)) - 0.02));
  const count = parts * (points.length - 1);
  const mapped = map && parts > 1 ? Float64Array.from({ length: count + 1 }, (_, i) => map(i / count)) : undefined;
  return pinned(mapped?.every((x, i) => i === 0 || x > mapped[i - 1]) ? mapped : subdivided(points, parts), pins);
}

/** The grid with every other line dropped, if its spacing is then twice as large nearly everywhere. */
export function coarser(axes: Axes, plans: readonly AxisPlan[]): Axes | undefined {
  const pieces = axes.map((lines, axis) => betweenPins(lines, plans[axis].pins));
  const halves = (own: readonly Float64Array[], axis: number): boolean =>
    own.every(({ length }) => length > (own.length > 1 ? 4 : 2)) &&
    axes[axis].length > (own.every(({ length }) => length % 2 === 1) ? LEAST_EVEN : LEAST_ODD);
  return pieces.every(halves) ? pieces.map((own) => joined(own.map(everyOther))) : undefined;
}

export const finer = (axes: Axes): Axes => axes.map((lines) => subdivided(lines, 2));

/** The unknowns of a grid with so many intervals along each variable. */
export const dofsOf = ({ space, unknowns }: Problem, intervals: readonly number[]): number =>
  intervals.reduce((count, own, axis) => count * (own + Number(!space[axis].periodic)), unknowns.length);

export const intervalsOf = (axes: Axes): number[] => axes.map(({ length }) => length - 1);

/** Intervals along each variable to begin with, by dimension. */
export const USUAL = [0, 0, 32, 16];

export function usualGrid({ space }: Problem, plans: readonly AxisPlan[], count = USUAL[space.length]): Axes {
  return plans.map((plan) => linesOf(plan, plan.request ? 0 : count));
}
