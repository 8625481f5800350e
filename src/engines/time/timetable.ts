import type { Interval, Problem } from '../../problem/problem.js';
import { evaluate, nodesOf, TIME, variable, type Axis, type Expr } from '../../symbolic/index.js';
import { findLandmarks, fixing, type Switch } from '../landmarks.js';
import type { Memory } from './scheme.js';

/** A stretch of time without a switch in the data. The stepper starts afresh in each, and counts time from `from`. */
export interface Segment {
  readonly from: number;
  readonly to: number;
  /** Formulas are evaluated between these times, so that each keeps the branch that it has inside the segment. */
  readonly earliest: number;
  readonly latest: number;
  /** Times that a step must end on, increasing, the last being `to`. */
  readonly stops: readonly number[];
}

/** The shortest time after the start at which the answer is checked. */
export const firstCheck = (span: Interval, outputTimes: readonly number[]): number =>
  Math.min((span.to - span.from) / 40, ...outputTimes.map((t) => t - span.from).filter((gap) => gap > 0));

/** The equations and conditions, each condition on a face with that face's coordinate put in. */
function dataOf({ equations, conditions, interfaces, space }: Problem): Expr[] {
  const onFaces = conditions.flatMap(({ residual, part, where }) => {
    const roots = where ? [residual, where] : [residual];
    return part.kind === 'face' ? fixing(roots, part.axis, space[part.axis][part.side === 0 ? 'from' : 'to']) : roots;
  });
  return [...[...equations, ...interfaces].map(({ residual }) => residual), ...onFaces];
}

function isInfiniteAt({ parameters }: Problem, formulas: readonly Expr[], t: number): boolean {
  const leaves = new Map([
    [variable(TIME), t],
    ...nodesOf(formulas, 'unknown').map((leaf): [Expr, number] => [leaf, 0.37]),
  ]);
  return formulas.some((formula) => Math.abs(evaluate(formula, parameters, leaves)) === Infinity);
}

/** Cuts the time span at every switch of the data and jump of a delayed value, and stops on every short pulse and kink. */
export function timetable(problem: Problem, span: Interval, memory?: Memory): Segment[] {
  const data = dataOf(problem);
  const own = findLandmarks(data, TIME, span, problem.parameters).switches;
  const slack = 64 * Number.EPSILON * Math.max(Math.abs(span.from), Math.abs(span.to));
  const switches = [...own];
  for (const t of memory?.jumps ?? []) {
    const at = [span.to, ...switches.map((found) => found.at)].find((other) => Math.abs(other - t) < slack) ?? t;
    const index = switches.findIndex((found) => found.at === at);
    switches[index < 0 ? switches.length : index] = { before: at - slack, after: at + slack, at, jumps: true };
  }
  switches.sort((a, b) => a.at - b.at);
  // A pulse may be a formula in space and time together. A front that merely passes this point costs three stops.
  const atOnePoint = problem.space.reduce(
    (roots, { from, to }, axis) => fixing(roots, axis as Axis, from + 0.4871 * (to - from)),
    data,
  );
  const { peaks } = findLandmarks(atOnePoint, TIME, span, problem.parameters);
  const stops = [...peaks.flatMap(({ at, width }) => [at - width, at, at + width]), ...(memory?.kinks ?? [])].toSorted(
    (a, b) => a - b,
  );

  const bound = (at: number): Switch =>
    switches.find((found) => found.at === at) ?? { before: at, after: at, at, jumps: false };
  // 0/0 at the first instant, as in erfc(x / √t) at x = 0, stands for its limit.
  const instant = Math.max(1e-30 * (span.to - span.from), 2 * Number.EPSILON * Math.abs(span.from));
  const first = bound(span.from);
  const start = isInfiniteAt(problem, atOnePoint, span.from)
    ? first
    : { ...first, after: Math.max(first.after, span.from + instant) };
  const bounds = [start, ...switches.filter(({ at }) => at > span.from && at < span.to), bound(span.to)];
  let next = 0;
  return bounds.slice(1).map((end, i) => {
    const [from, to] = [bounds[i].at, end.at];
    const gap = 1e-11 * Math.max(to - from, Math.abs(to));
    const inside: number[] = [];
    for (; next < stops.length && stops[next] < to - gap; next++) {
      if (stops[next] > (inside.at(-1) ?? from) + gap) inside.push(stops[next]);
    }
    return { from, to, earliest: bounds[i].after, latest: end.before, stops: [...inside, to] };
  });
}
