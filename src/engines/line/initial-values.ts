import type { Sampler } from '../../field/approximate.js';
import { OPERATORS } from '../../symbolic/operators.js';
import { TIME, ZERO, type Expr } from '../../symbolic/index.js';
import { findLandmarks, fixing, type Peak } from '../landmarks.js';
import { firstCheck } from '../time/timetable.js';
import { diffusivity } from './diffusion.js';
import { atStart, samplerOf, startTime } from './formulas.js';
import type { LineModel } from './model.js';

/** The formulas at the start time. A lone 0/0, as in sin(x)/x, takes the value beside it, and so does a jump on an end. */
export function initialSampler(model: LineModel, roots: readonly Expr[]): Sampler {
  const { from, to } = model;
  const sample = samplerOf(roots, model.problem.parameters, startTime(model));
  const inward = (x: number, share: number): Float64Array =>
    Float64Array.of(x + (x - from < to - x ? 1 : -1) * share * Math.max(to - from, 1e-4 * Math.abs(x)));
  return (points) => {
    const values = sample(points);
    for (let i = 0; i < values.length; i++) {
      const [x, c] = [points[Math.floor(i / roots.length)], i % roots.length];
      if (Number.isNaN(values[i])) values[i] = sample(inward(x, 1e-11))[c];
      else if ((x === from || x === to) && Number.isFinite(values[i])) {
        const [near, nearer] = [sample(inward(x, 2e-11))[c], sample(inward(x, 1e-11))[c]];
        if (Math.abs(values[i] - nearer) > 1e4 * Math.abs(near - nearer) + 1e-9 * Math.abs(nearer)) values[i] = nearer;
      }
    }
    return values;
  };
}

export interface InitialValues {
  /** Of the model's fields. */
  readonly sample: Sampler;
  readonly scalars: Float64Array;
  /** Narrow features, the rounded jumps among them, and kinks: a first mesh must see them. */
  readonly peaks: readonly Peak[];
  readonly kinks: readonly number[];
  /** The rounded jumps, with the field `c` of each. */
  readonly jumps: readonly (Peak & { readonly c: number; readonly height: number })[];
}

/**
 * The initial values for a continuous space. No mesh resolves a jump to a tight tolerance, so each is rounded to an error
 * function of width w = √(level · D · t₁), with t₁ the first time at which the answer is checked. Diffusion does the same
 * within level · t₁ / 4. Mass is kept, and the checking run, whose w is smaller, measures what the rounding costs.
 */
export function initialValues(
  model: LineModel,
  level: number,
  /** Where the space has two values, so that a jump can stay. */
  joints: readonly number[] = [],
  /** What takes the place of √(D t₁) for a field that something other than diffusion smooths. */
  smoothingLength: (field: number) => number = () => 0,
): InitialValues {
  const { problem, fields, from, to } = model;
  const t = startTime(model);
  const roots = fields.map(({ initial }) => initial ?? ZERO);
  const plain = initialSampler(model, roots);
  const { switches, peaks } = findLandmarks(fixing(roots, TIME, t), 0, model, problem.parameters);
  const firstTime = problem.time ? firstCheck(problem.time, problem.outputTimes) : 0;

  const jumps = switches.flatMap(({ before, after, at }, i) => {
    if (joints.includes(at)) return [];
    const sides = Float64Array.of(before, after);
    const values = plain(sides);
    const room = Math.min(at - (switches[i - 1]?.at ?? from), (switches[i + 1]?.at ?? to) - at);
    const nearby = plain(Float64Array.of(at - 1e-6 * room, at + 1e-6 * room));
    return fields.flatMap((_, c) => {
      const height = values[fields.length + c] - values[c];
      const slack = Math.abs(nearby[c] - values[c]) + Math.abs(nearby[fields.length + c] - values[fields.length + c]);
      if (!(Math.abs(height) > slack)) return [];
      const spread = samplerOf([atStart(model, diffusivity(model, c, c) ?? ZERO)], problem.parameters, t)(sides);
      const diffused = Math.sqrt(Math.max(0, ...spread.filter(Number.isFinite)) * firstTime);
      const width = Math.sqrt(level) * Math.max(diffused, smoothingLength(c));
      const least = Math.max(level ** 2 * (to - from), 1e-11 * Math.max(to - from, Math.abs(at)));
      return [
        {
          c,
          before,
          after,
          at,
          height,
          left: values[c],
          width: Math.min(Math.max(width, least), Math.sqrt(level) * room),
        },
      ];
    });
  });

  const sample: Sampler = (points) => {
    const values = plain(points);
    for (const { c, before, after, at, height, left, width } of jumps) {
      points.forEach((x, i) => {
        if (Math.abs(x - at) > 7 * width) return;
        if (x > before && x < after) values[i * fields.length + c] = left;
        values[i * fields.length + c] += height * (OPERATORS.erfc((at - x) / width) / 2 - Number(x >= after));
      });
    }
    return values;
  };
  const scalars = samplerOf(
    model.scalars.map(({ initial }) => initial ?? ZERO),
    problem.parameters,
    t,
  )(Float64Array.of(from));
  return { sample, scalars, jumps, peaks: [...peaks, ...jumps], kinks: switches.map(({ at }) => at) };
}
