import type { Demand } from '../engines/task.js';
import { figure } from '../engines/task.js';
import { warning, type Diagnostic } from '../language/index.js';
import type { Problem } from '../problem/problem.js';
import { compile, variable, type Axis } from '../symbolic/index.js';

/** An unknown that is smaller than the largest by this factor is taken for rounding noise about zero. */
const NOISE = 1e-14;

export const defaultTolerance = ({ space, steering }: Problem): number =>
  steering.level ?? (space.length < 2 ? 1e-4 : 1e-3);

/** The size of each unknown in its initial value or guess, from a few hundred points; 0 where nothing is known. */
export function sizesInData(problem: Problem): Float64Array {
  const { space, unknowns, parameters, time } = problem;
  const count = 509;
  const irrationals = [0.618033988749895, 0.414213562373095, 0.732050807568877];
  const points = Float64Array.from({ length: count * space.length }, (_, i) => {
    const { from, to } = space[i % space.length];
    return from + (to - from) * (((1 + Math.floor(i / space.length)) * irrationals[i % space.length]) % 1);
  });
  const axes = space.map((_, axis) => variable(axis as Axis));
  return Float64Array.from(unknowns, ({ initial, guess }) => {
    const [given, values] = [initial ?? guess, new Float64Array(count)];
    if (given) compile(axes, [given.value], parameters)(time?.from ?? 0, count, points, values);
    const largest = values.reduce((most, value) => (Math.abs(value) > most ? Math.abs(value) : most), 0);
    // Samples that see only the tail of a peak say nothing of its height.
    return values.filter((value) => Math.abs(value) > 0.1 * largest).length > 2 && largest > 1e-100 ? largest : 0;
  });
}

/** What the text asks. With no `tol` line, the 1 in tol · (1 + |u|) shrinks to the size of an unknown that is smaller. */
export function askedOf(problem: Problem, sizes: Float64Array): Demand {
  const { tolerance } = problem.steering;
  if (tolerance) {
    const { absolute, relative } = tolerance;
    return { absolute: sizes.map(() => absolute), relative, level: Math.min(0.1, relative > 0 ? relative : absolute) };
  }
  const level = defaultTolerance(problem);
  const floor = NOISE * Math.max(...sizes);
  return { absolute: sizes.map((size) => level * (size > floor ? Math.min(1, size) : 1)), relative: level, level };
}

/** The demand times a factor below 1, but with a relative part no smaller than `floor`. */
export function tightened(demand: Demand, factor: number, floor: number): Demand {
  const possible = Math.min(1, Math.max(factor, floor / (demand.relative > 0 ? demand.relative : 1)));
  return {
    absolute: demand.absolute.map((value) => value * possible),
    relative: demand.relative * possible,
    level: demand.level * possible,
  };
}

/** With a `tol` line: a warning for each unknown that zero would pass for. */
export function tooLoose({ steering: { tolerance }, unknowns }: Problem, sizes: Float64Array): Diagnostic[] {
  const floor = NOISE * Math.max(...sizes);
  return unknowns.flatMap(({ name }, k) => {
    if (!tolerance || !(sizes[k] > floor && sizes[k] <= tolerance.absolute)) return [];
    const message =
      `The tolerance ${figure(tolerance.absolute)} is no smaller than ${name} itself (at most ${figure(sizes[k], 2)}), so even zero ` +
      `would pass for ${name}. Remove the tol line, or write "tol abs=${figure(1e-4 * sizes[k], 1)} rel=${figure(tolerance.relative)}".`;
    return [warning(tolerance.place, message)];
  });
}
