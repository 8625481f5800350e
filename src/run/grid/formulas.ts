/** The values of reports and plots for a solution on a grid. */
import { gridSampler, type GridSampler } from '../../engines/box/formulas.js';
import type { GridField } from '../../field/field.js';
import { integrate, pointCount, pointOf, ruleOf, sampleOn, type Axes } from '../../field/grid.js';
import { subdivided } from '../../numerics/mesh/line.js';
import type { Problem, SpaceVariable } from '../../problem/problem.js';
import { isNonlocal, locally, postOrder, TIME, variable, type Axis, type Expr } from '../../symbolic/index.js';
import type { Formulas } from '../gauge.js';

type Sample = (axes: Axes) => Float64Array;

const single = (point: readonly number[]): Axes => point.map((x) => Float64Array.of(x));

/** The largest of sign · f at the nodes, and for a piecewise polynomial ever closer about the best one. */
function extreme(sample: Sample, field: GridField, sign: number): number {
  let { axes } = field;
  let best = -Infinity;
  for (let round = 0; round < (field.breaks ? 12 : 1); round++) {
    const values = sample(axes);
    let at = 0;
    for (let i = 1; i < values.length; i++)
      if (sign * values[i] > sign * values[at] || Number.isNaN(values[at])) at = i;
    best = Math.max(best, sign * values[at]);
    const point = pointOf(axes, at);
    axes = axes.map((points, axis) => {
      const x = point[axis];
      return subdivided(Float64Array.of(points.findLast((p) => p < x) ?? x, points.find((p) => p > x) ?? x), 8);
    });
  }
  return sign * best + 0;
}

/** A coordinate brought into its interval; NaN if it lies outside. */
function inside({ from, to, periodic }: SpaceVariable, x: number): number {
  if (periodic) return x - (to - from) * Math.floor((x - from) / (to - from));
  return Math.abs(x - (from + to) / 2) <= (0.5 + 1e-12) * (to - from) ? Math.min(to, Math.max(from, x)) : NaN;
}

/** Values on `reduced`, which has one point along some axes, repeated along those to fill `axes`. */
function repeated(values: Float64Array, reduced: Axes, axes: Axes): Float64Array {
  const [nx, ny] = [axes[0].length, axes[1].length];
  const [mx, my, mz = 1] = reduced.map(({ length }) => length);
  return Float64Array.from({ length: pointCount(axes) }, (_, p) => {
    const row = Math.floor(p / nx);
    return values[((Math.floor(row / ny) % mz) * my + ((row % ny) % my)) * mx + ((p % nx) % mx)];
  });
}

/** `inTime` gives the first and second time derivatives of the field, where there are any. */
export function gridFormulas({
  space,
  parameters,
}: Problem): (field: GridField, inTime: (order: number) => GridField | undefined, t: number) => Formulas {
  const compiled = new Map<Expr, { readonly leaves: readonly Expr[]; readonly sampler: GridSampler }>();

  return (field, inTime, t) => {
    const reduced = new Map<Expr, number>();

    const elsewhere = ([body, ...point]: readonly Expr[], axes: Axes): Float64Array => {
      const moved = space.map((own, axis) =>
        point[axis] === variable(axis as Axis) ? undefined : sample(point[axis], axes).map((x) => inside(own, x)),
      );
      if (moved.every((values) => !values || values.every((x) => x === values[0]))) {
        const plane = axes.map((points, axis) => moved[axis]?.subarray(0, 1) ?? points);
        return repeated(sample(body, plane), plane, axes);
      }
      return Float64Array.from({ length: pointCount(axes) }, (_, p) => {
        const there = pointOf(axes, p).map((x, axis) => moved[axis]?.[p] ?? x);
        return there.some(Number.isNaN) ? NaN : sample(body, single(there))[0];
      });
    };
    const leafOn = (leaf: Expr, axes: Axes): Float64Array => {
      const filled = (value: number): Float64Array => new Float64Array(pointCount(axes)).fill(value);
      if (leaf.kind === 'unknown') {
        const source = leaf.orders[TIME] === 0 ? field : inTime(leaf.orders[TIME]);
        return source ? sampleOn(source, leaf.index, axes, leaf.orders) : filled(NaN);
      }
      if (leaf.kind === 'at') return elsewhere(leaf.args, axes);
      const body: Sample = (points) => sample(leaf.args[0], points);
      if (leaf.kind !== 'reduce') {
        const beside = (side: number): Axes =>
          axes.map((points, axis) => points.map((x) => x + side * 1e-9 * (space[axis].to - space[axis].from)));
        const left = body(beside(-1));
        return body(beside(1)).map((value, i) => value - left[i]);
      }
      let value = reduced.get(leaf);
      if (value === undefined && leaf.how === 'integral') {
        const rule = ruleOf(field, false);
        // On the axis the weight r meets the 1/r of a gradient, and the limit of the product is zero.
        const onAxis = (i: number): boolean =>
          field.coordinates !== 'cartesian' && rule.axes[0][i % rule.axes[0].length] === 0;
        const values = body(rule.axes);
        for (let i = 0; i < values.length; i += rule.axes[0].length)
          if (onAxis(i) && !Number.isFinite(values[i])) values[i] = 0;
        value = integrate(rule, values);
      }
      value ??= extreme(body, field, leaf.how === 'maximum' ? 1 : -1);
      reduced.set(leaf, value);
      return filled(value);
    };
    const sample = (root: Expr, axes: Axes): Float64Array => {
      let known = compiled.get(root);
      if (!known) {
        const leaves = postOrder([root], locally).filter((node) => node.kind === 'unknown' || isNonlocal(node));
        compiled.set(root, (known = { leaves, sampler: gridSampler(root, space.length, parameters, leaves) }));
      }
      return known.sampler(
        axes,
        t,
        known.leaves.map((leaf) => leafOn(leaf, axes)),
      );
    };
    return {
      numberOf: (root) => sample(root, single(space.map(({ from }) => from)))[0],
      fieldOf(roots) {
        const [count, copied] = [pointCount(field.axes), (axes: Axes): Axes => axes.map((axis) => axis.slice())];
        const values = new Float64Array(roots.length * count);
        roots.forEach((root, c) => values.set(sample(root, field.axes), c * count));
        return {
          ...field,
          axes: copied(field.axes),
          breaks: field.breaks && copied(field.breaks),
          components: roots.length,
          values,
        };
      },
    };
  };
}
