/** Faults of the data that show at the start time. */
import { error, warning, type Diagnostic } from '../../language/index.js';
import { uniformMesh } from '../../numerics/mesh/line.js';
import { nodesOf, partial, spaceOrderOf, unknown, type Expr } from '../../symbolic/index.js';
import { listed } from '../options.js';
import { figure } from '../task.js';
import { failedSign, signTests } from './diffusion.js';
import { endName, endOf, SIDES } from './ends.js';
import { atStart, sampleTimes, samplerOf, startTime } from './formulas.js';
import { initialSampler } from './initial-values.js';
import { isEased, type LineModel } from './model.js';

const SAMPLES = 400;

function undefinedValues(model: LineModel, points: Float64Array): Diagnostic[] {
  return [...model.fields, ...model.scalars].flatMap(({ name, initial, place }, k) => {
    if (!initial) return [];
    const values = initialSampler(model, [initial])(points);
    const bad = values.findIndex((value) => !Number.isFinite(value));
    if (bad < 0) return [];
    const where = k < model.fields.length ? ` at ${model.problem.space[0].name} = ${figure(points[bad])}` : '';
    const what = `The ${model.problem.time ? 'initial value' : 'guess'} of ${name}`;
    const cause = Number.isNaN(values[bad]) ? 'is not a number' : 'is infinite';
    return [
      error(
        place,
        `${what} ${cause}${where}. Look for a division by zero, or for sqrt, log or a power of something negative.`,
      ),
    ];
  });
}

function backwardDiffusion(model: LineModel, points: Float64Array): Diagnostic[] {
  const guessed = (value: Expr): boolean =>
    nodesOf([value], 'unknown').some(({ index }) => ![...model.fields, ...model.scalars][index].evolves);
  const tests = signTests(model).filter(({ value }) => !guessed(value));
  const roots = tests.map(({ value }) => atStart(model, value));
  const failed = failedSign(samplerOf(roots, model.problem.parameters, startTime(model))(points), tests.length);
  if (!failed) return [];
  const message =
    `The problem is ill-posed: it has negative diffusion at ${model.problem.space[0].name} = ${figure(points[failed.point])}, so ` +
    'the finest ripples would grow without bound, as in heat flowing backward in time. Check the sign of the second derivative.';
  return [error(tests[failed.test].equation.place, message)];
}

function contradictedEnds(model: LineModel, points: Float64Array): Diagnostic[] {
  const { parameters, steering } = model.problem;
  const t = startTime(model);
  const negligible = Math.max(1e-12, 0.01 * (steering.tolerance?.relative ?? 1e-4));
  const largest = (root: Expr, at: Float64Array, time = t): number =>
    samplerOf(
      [atStart(model, root)],
      parameters,
      time,
    )(at).reduce((most, value) => (Number.isFinite(value) ? Math.max(most, Math.abs(value)) : most), 0);
  const unknowns = [...model.fields, ...model.scalars];

  const seams = model.fields.flatMap(({ name, initial, evolves, place }) => {
    if (!model.periodic || !initial || !evolves) return [];
    const values = initialSampler(model, [initial])(points);
    if (!(Math.abs(values[0] - values[SAMPLES]) > negligible * Math.max(...values.map(Math.abs)))) return [];
    return [
      warning(
        place,
        `The initial value of ${name} is inconsistent with periodic ends: it differs at the two, so it starts with a jump there.`,
      ),
    ];
  });
  const ends = SIDES.flatMap((side) =>
    model.ends[side].flatMap(({ residual, place }) => {
      if (!isEased(model, residual)) return [];
      const end = Float64Array.of(endOf(model, side));
      const leaves = nodesOf([residual], 'unknown');
      // A slope that is off by m moves the solution by about m times the length, however flat it is.
      const sizes = leaves.map((leaf) =>
        Math.max(
          largest(leaf, points),
          largest(unknown(leaf.index), points) / (model.to - model.from) ** spaceOrderOf(leaf.orders),
        ),
      );
      const scale = Math.max(
        ...leaves.map((leaf, k) => largest(partial(residual, leaf), end) * sizes[k]),
        ...sampleTimes(model).map((time) => 1e-6 * largest(residual, end, time)),
      );
      const mismatch = largest(residual, end);
      if (!(mismatch > negligible * scale)) return [];
      const names = listed([...new Set(leaves.map(({ index }) => unknowns[index].name))], 'and');
      const message =
        `This condition is inconsistent with the initial value of ${names} at ${endName(model, side)}: its two sides differ by ` +
        `${figure(mismatch, 3)} there. The condition wins from the first instant.`;
      return [warning(place, message)];
    }),
  );
  return [...seams, ...ends];
}

/** Initial values that are not finite, diffusion of the wrong sign, and conditions that the initial values contradict. */
export function checkStart(model: LineModel): Diagnostic[] {
  const points = uniformMesh(model.from, model.to, SAMPLES);
  const faults = undefinedValues(model, points);
  if (faults.length > 0 || !model.problem.time || model.fields.length === 0) return faults;
  return [...backwardDiffusion(model, points), ...contradictedEnds(model, points)];
}
