/** The values of reports and plots for a solution on a line. */
import type { Progress, Snapshot } from '../../engines/task.js';
import { approximate, type Sampler } from '../../field/approximate.js';
import { asLine, type LineField } from '../../field/field.js';
import { cellAt, derivativeOf, valueInCell } from '../../field/line.js';
import { subdivided } from '../../numerics/mesh/line.js';
import type { Problem } from '../../problem/problem.js';
import {
  compile,
  isNonlocal,
  locally,
  postOrder,
  TIME,
  variable,
  type Expr,
  type Kernel,
} from '../../symbolic/index.js';
import type { Gauge } from '../gauge.js';

const X = variable(0);

function integral(sample: Sampler, { breaks, degree }: LineField): number {
  const length = breaks[breaks.length - 1] - breaks[0];
  const fitted = approximate(sample, breaks, {
    components: 1,
    degree: degree + 3,
    allowed: (_, width, size) => 1e-10 * size * Math.max(10, length / width),
    maxCells: 2 * breaks.length + 400,
  });
  let sum = 0;
  for (let cell = 0; cell + 1 < fitted.breaks.length; cell++) {
    sum += (fitted.breaks[cell + 1] - fitted.breaks[cell]) * fitted.coefficients[cell * (fitted.degree + 1)];
  }
  return sum;
}

/** The largest of sign · f, from samples in every cell and then ever closer about the best one. */
function extreme(sample: Sampler, { breaks, degree }: LineField, sign: number): number {
  let points = subdivided(breaks, 2 * degree + 2);
  let best = -Infinity;
  for (let round = 0; round < 12; round++) {
    const values = sample(points);
    let at = 0;
    for (let i = 1; i < values.length; i++)
      if (sign * values[i] > sign * values[at] || Number.isNaN(values[at])) at = i;
    best = Math.max(best, sign * values[at]);
    points = subdivided(Float64Array.of(points[Math.max(0, at - 1)], points[Math.min(points.length - 1, at + 1)]), 8);
  }
  return sign * best + 0;
}

/** At a break point a derivative may have two values: this takes their mean. */
function valuesOf(field: LineField, component: number, points: Float64Array): Float64Array {
  const { breaks } = field;
  const values = new Float64Array(points.length);
  for (let i = 0, cell = 0; i < points.length; i++) {
    const x = points[i];
    if (!(x >= breaks[cell] && x < breaks[cell + 1])) cell = cellAt(breaks, x);
    values[i] = valueInCell(field, component, cell, x);
    if (cell > 0 && breaks[cell] === x) values[i] = (values[i] + valueInCell(field, component, cell - 1, x)) / 2;
  }
  return values;
}

const rateOf = ({ rate }: Snapshot): LineField | undefined => rate && asLine(rate);

/** u_tt, as the change of u_t over a small part of the step. */
function acceleration(snapshot: Snapshot, t: number, step: Progress): LineField | undefined {
  const rate = rateOf(snapshot);
  const gap = 1e-4 * step.stepSize;
  const earlier = gap > 0 ? rateOf(step.snapshot(t - gap)) : undefined;
  return (
    rate &&
    earlier && { ...rate, coefficients: rate.coefficients.map((value, i) => (value - earlier.coefficients[i]) / gap) }
  );
}

/** Each cell is bisected until the curve is right to a small part of a pixel, or shows a jump as sharply. */
function drawn(samplers: readonly Sampler[], { breaks, degree }: LineField): LineField {
  const sample: Sampler = (points) => {
    const columns = samplers.map((one) => one(points));
    return Float64Array.from(
      { length: points.length * columns.length },
      (_, i) => columns[i % columns.length][Math.floor(i / columns.length)],
    );
  };
  const length = breaks[breaks.length - 1] - breaks[0];
  return approximate(sample, breaks.slice(), {
    components: samplers.length,
    degree: degree === 0 ? 0 : breaks.length > 200 ? Math.max(2, degree) : Math.max(4, degree + 1),
    allowed: (_, width, size) => (width < 1e-6 * length ? Infinity : 1e-4 * size),
    maxCells: breaks.length + 400,
  });
}

export function lineFormulas(problem: Problem): Gauge['formulas'] {
  const compiled = new Map<Expr, { readonly leaves: readonly Expr[]; readonly kernel: Kernel }>();
  const compiledOf = (root: Expr): { readonly leaves: readonly Expr[]; readonly kernel: Kernel } => {
    let known = compiled.get(root);
    if (!known) {
      const leaves = [X, ...postOrder([root], locally).filter((node) => node.kind === 'unknown' || isNonlocal(node))];
      compiled.set(root, (known = { leaves, kernel: compile(leaves, [root], problem.parameters) }));
    }
    return known;
  };

  return (snapshot, t, step) => {
    const field = asLine(snapshot.field);
    const [from, to] = [field.breaks[0], field.breaks[field.breaks.length - 1]];
    const inside = (x: number): number => {
      if (problem.space.at(0)?.periodic) return x - (to - from) * Math.floor((x - from) / (to - from));
      return Math.abs(x - (from + to) / 2) <= (0.5 + 1e-12) * (to - from) ? Math.min(to, Math.max(from, x)) : NaN;
    };
    const fields = new Map<string, LineField | undefined>(snapshot.slope && [['1 0', asLine(snapshot.slope)]]);
    const derivative = (dx: number, dt: number): LineField | undefined => {
      const key = `${dx} ${dt}`;
      if (!fields.has(key)) {
        const lower = dx > 0 ? derivative(dx - 1, dt) : undefined;
        const inTime = (): LineField | undefined =>
          dt === 0 ? field : dt === 1 ? rateOf(snapshot) : acceleration(snapshot, t ?? 0, step);
        fields.set(key, dx > 0 ? lower && derivativeOf(lower) : inTime());
      }
      return fields.get(key);
    };
    const reduced = new Map<Expr, number>();

    const leafAt = (leaf: Expr, points: Float64Array): Float64Array => {
      if (leaf.kind === 'unknown') {
        const source = derivative(leaf.orders[0], leaf.orders[TIME]);
        return source ? valuesOf(source, leaf.index, points) : points.map(() => NaN);
      }
      if (leaf.kind === 'at') return sample(leaf.args[0], sample(leaf.args[1], points).map(inside));
      if (leaf.kind === 'jump') {
        const [left, right] = [-1, 1].map((side) =>
          sample(
            leaf.args[0],
            points.map((x) => x + side * 1e-12 * (to - from)),
          ),
        );
        return right.map((value, i) => value - left[i]);
      }
      if (leaf.kind !== 'reduce') return points;
      const body: Sampler = (at) => sample(leaf.args[0], at);
      const value =
        reduced.get(leaf) ??
        (leaf.how === 'integral' ? integral(body, field) : extreme(body, field, leaf.how === 'maximum' ? 1 : -1));
      reduced.set(leaf, value);
      return points.map(() => value);
    };
    const sample = (root: Expr, points: Float64Array): Float64Array => {
      const { leaves, kernel } = compiledOf(root);
      const [input, output] = [new Float64Array(points.length * leaves.length), new Float64Array(points.length)];
      for (let j = 0; j < leaves.length; j++) {
        const values = leafAt(leaves[j], points);
        for (let i = 0; i < values.length; i++) input[i * leaves.length + j] = values[i];
      }
      kernel(t ?? 0, points.length, input, output);
      return output;
    };
    return {
      numberOf: (root) => sample(root, Float64Array.of(from))[0],
      fieldOf: (roots) =>
        drawn(
          roots.map((root) => (points) => sample(root, points)),
          field,
        ),
    };
  };
}
