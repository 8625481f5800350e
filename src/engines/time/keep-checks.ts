/** What can be said of `keep` lines before solving, whatever the engine. */
import { error, warning, type Diagnostic, type Place } from '../../language/index.js';
import type { Condition, Problem } from '../../problem/problem.js';
import { compile, contains, div, holdsUnknown, isNonlocal, nodesOf, partial, rewrite } from '../../symbolic/index.js';
import { neg, unknown, variable, ZERO, type Axis, type Expr } from '../../symbolic/index.js';
import { lineModel } from '../line/model.js';
import { lagsOf } from '../line/past.js';
import { figure } from '../task.js';

const POINTS = 401;
const TIMES = 64;
/** sin(pi*x) is −1e-16 here and there: a value counts as negative beyond this share of the formula's size. */
const ROUNDING = 1e-12;
const IRRATIONALS = [0.618033988749895, 0.414213562373095, 0.732050807568877];

const through = (from: number, to: number): number[] =>
  Array.from({ length: TIMES + 1 }, (_, i) => from + ((to - from) * i) / TIMES);

/** Points spread over the box, two corners first, or over one of its faces. */
function pointsOf({ space }: Problem, part?: Condition['part']): Float64Array {
  return Float64Array.from({ length: POINTS * space.length }, (_, i) => {
    const [axis, point] = [i % space.length, Math.floor(i / space.length)];
    const spread = point < 2 ? point : (point * IRRATIONALS[axis]) % 1;
    const share = part?.kind === 'face' && part.axis === axis ? part.side : spread;
    return space[axis].from + (space[axis].to - space[axis].from) * share;
  });
}

/** The least value of a formula and where it is taken, in words, if that is negative. */
function dip(problem: Problem, value: Expr, times: readonly number[], condition?: Condition): string | undefined {
  const { space, parameters } = problem;
  const points = pointsOf(problem, condition?.part);
  const axes = space.map((_, axis) => variable(axis as Axis));
  const kernel = compile(axes, [value, condition?.where ?? ZERO], parameters);
  const values = new Float64Array(2 * POINTS);
  let [size, least] = [0, { value: 0, t: 0, point: 0 }];
  for (const t of times) {
    kernel(t, POINTS, points, values);
    for (let point = 0; point < POINTS; point++) {
      const found = values[2 * point];
      if (!Number.isFinite(found) || (condition?.where && values[2 * point + 1] === 0)) continue;
      size = Math.max(size, Math.abs(found));
      if (found < least.value) least = { value: found, t, point };
    }
  }
  // On a face the formula may be rounding alone, so its size inside counts too.
  kernel(times[0], POINTS, pointsOf(problem), values);
  for (let point = 0; point < POINTS; point++) size = Math.max(size, Math.abs(values[2 * point]) || 0);
  if (!(least.value < -ROUNDING * size) || (condition && least.value > -1e-15)) return undefined;
  const place = space.map(({ name }, axis) => `${name} = ${figure(points[least.point * space.length + axis], 3)}`);
  if (times.length > 1) place.push(`t = ${figure(least.t, 3)}`);
  return `${figure(least.value, 3)}${place.length > 0 ? ` at ${place.join(', ')}` : ''}`;
}

/** The value that a condition gives to unknown k, if it is of the form a u + b = 0. */
function valueGiven({ residual }: Condition, k: number): Expr | undefined {
  const u = unknown(k);
  if (contains(residual, isNonlocal) || nodesOf([residual], 'unknown').some((leaf) => leaf !== u)) return undefined;
  const slope = partial(residual, u);
  if (slope === ZERO || holdsUnknown(slope)) return undefined;
  return neg(
    div(
      rewrite(residual, (node) => (node === u ? ZERO : undefined)),
      slope,
    ),
  );
}

function longestDelay(problem: Problem): number {
  const { time, traits, space } = problem;
  if (!time || !traits.delay || space.length > 1) return 0;
  const model = lineModel(problem);
  return Math.max(0, ...model.delays.flatMap((delay) => lagsOf(model, delay, time)).filter(Number.isFinite));
}

function negativeData(problem: Problem): Diagnostic[] {
  // The box round a region holds points at which the formulas need not hold.
  if (problem.region) return [];
  const { from, to } = problem.time ?? { from: 0, to: 0 };
  return problem.unknowns.flatMap(({ name, kept, initial, history, timeOrder }, k) => {
    if (!kept) return [];
    const fault = (what: string, place: Place, found: string | undefined): Diagnostic[] =>
      found === undefined
        ? []
        : [
            error(
              place,
              `The ${what} of ${name} is negative (${found}), but line ${kept.line} keeps ${name} >= 0. Change one of them.`,
            ),
          ];
    const own = initial && timeOrder > 0 && initial.place.line !== history?.place.line;
    return [
      ...(own ? fault('initial value', initial.place, dip(problem, initial.value, [from])) : []),
      ...(history
        ? fault('history', history.place, dip(problem, history.value, through(from - longestDelay(problem), from)))
        : []),
      ...problem.conditions
        .flatMap((condition) => {
          const value = condition.part.kind === 'face' ? valueGiven(condition, k) : undefined;
          const times = problem.time ? through(from, to) : [0];
          return value ? fault('boundary value', condition.place, dip(problem, value, times, condition)) : [];
        })
        .slice(0, 1),
    ];
  });
}

const RIVALS: Readonly<Partial<Record<string, string>>> = {
  clip: 'nonnegative=clip adds mass each time that it sets a value to zero.',
  follow: 'With nonnegative=follow the equations may be evaluated at negative values, which keep promises never to do.',
  off: 'With nonnegative=off the keep lines are not enforced, and values may go negative.',
};

function strategyFaults({ steering: { stepper }, unknowns }: Problem): Diagnostic[] {
  if (stepper?.name !== 'ndf') return [];
  return stepper.options.flatMap(({ name, value, namePlace, valuePlace }) => {
    if (name !== 'nonnegative' && name !== 'epsneg') return [];
    if (!unknowns.some(({ kept }) => kept)) {
      const message = `${name} says how a keep line is enforced, and there is none. Add "keep ${unknowns[0].name} >= 0", or remove this option.`;
      return [error(namePlace, message)];
    }
    const risk = value.kind === 'word' ? RIVALS[value.word.toLowerCase()] : undefined;
    return risk
      ? [warning(valuePlace, `${risk} It is there for comparison; nonnegative=damp is the safe choice.`)]
      : [];
  });
}

/** Negative data for a kept unknown, and options that weaken `keep` or have none to act on. */
export const checkKeep = (problem: Problem): Diagnostic[] => [...negativeData(problem), ...strategyFaults(problem)];
