/**
 * Values, derivatives and norms of a `GridField`. Without `breaks` it is interpolated by cubics and integrated by the
 * trapezoid rule; with them each cell has its own polynomial, and Gauss points integrate it.
 * A node outside the domain holds NaN, and a cell is inside when all its corners are.
 */
import { gauss } from '../numerics/basis/gauss.js';
import { lagrangeWeights } from '../numerics/basis/lagrange.js';
import type { GridField } from './field.js';
import { cellAt } from './line.js';

/** Points along each variable. Values on them are listed with the first variable fastest. */
export type Axes = readonly Float64Array[];

export interface Rule {
  readonly axes: Axes;
  /** One for each point of the tensor product; 0 outside the domain. The array may be shared. */
  readonly weights: Float64Array;
}

interface Stencil {
  readonly first: number;
  readonly weights: readonly number[];
}

export const pointCount = (axes: Axes): number => axes.reduce((count, { length }) => count * length, 1);

/** The values of one component at the nodes, not copied. */
export function componentOf({ axes, values }: GridField, component: number): Float64Array {
  const nodes = pointCount(axes);
  return values.subarray(component * nodes, (component + 1) * nodes);
}

/** The coordinates of the point with this number. */
export function pointOf(axes: Axes, index: number): number[] {
  return axes.map((points, axis) => points[Math.floor(index / pointCount(axes.slice(0, axis))) % points.length]);
}

/** The weights for a derivative at x, seen from one cell between nodes. They cross no jump and use no `absent` node. */
function stencilIn(
  nodes: Float64Array,
  breaks: Float64Array | undefined,
  cell: number,
  x: number,
  order: number,
  absent?: (node: number) => boolean,
): Stencil {
  let [first, last] = [cell, cell + 1];
  const joins = (inner: number, outer: number): boolean =>
    outer >= 0 && outer < nodes.length && nodes[outer] !== nodes[inner] && !absent?.(outer);
  if (breaks) {
    const piece = cellAt(breaks, (nodes[first] + nodes[last]) / 2);
    while (nodes[first] > breaks[piece]) first--;
    while (nodes[last] < breaks[piece + 1]) last++;
  } else {
    for (const wanted = order === 0 ? 4 : Math.max(5, order + 3); last - first + 1 < wanted;) {
      const [left, right] = [joins(first, first - 1), joins(last, last + 1)];
      if (!left && !right) break;
      const nearer = last - first === 2 ? first === cell : x - nodes[first - 1] < nodes[last + 1] - x;
      if (left && (!right || nearer)) first--;
      else last++;
    }
  }
  return { first, weights: lagrangeWeights(nodes.subarray(first, last + 1), x, order) };
}

function meanOf(a: Stencil, b: Stencil): Stencil {
  const first = Math.min(a.first, b.first);
  const length = Math.max(a.first + a.weights.length, b.first + b.weights.length) - first;
  const share = ({ first: own, weights }: Stencil, i: number): number => (weights[first + i - own] ?? 0) / 2;
  return { first, weights: Array.from({ length }, (_, i) => share(a, i) + share(b, i)) };
}

/** On a node, `side` −1 or 1 takes the limit from that side and 0 the mean of the two. */
function stencilAt(
  nodes: Float64Array,
  breaks: Float64Array | undefined,
  x: number,
  order: number,
  side: number,
  absent?: (node: number) => boolean,
): Stencil {
  const cell = cellAt(nodes, x);
  const hair = 1e-10 * (nodes[cell + 1] - nodes[cell]);
  const hit = Math.abs(x - nodes[cell]) <= hair ? cell : Math.abs(nodes[cell + 1] - x) <= hair ? cell + 1 : -1;
  if (hit < 0) return stencilIn(nodes, breaks, cell, x, order, absent);
  const [low, high] = [nodes[hit - 1] === nodes[hit] ? hit - 1 : hit, nodes[hit + 1] === nodes[hit] ? hit + 1 : hit];
  if (order === 0 && low === high) return { first: hit, weights: [1] };
  const left = low > 0 && !absent?.(low - 1) ? stencilIn(nodes, breaks, low - 1, x, order, absent) : undefined;
  const right =
    high + 1 < nodes.length && !absent?.(high + 1) ? stencilIn(nodes, breaks, high, x, order, absent) : undefined;
  if (left && right) return side === 0 ? meanOf(left, right) : side < 0 ? left : right;
  return left ?? right ?? { first: hit, weights: [order === 0 ? 1 : NaN] };
}

const same = (a: Float64Array, b: Float64Array): boolean =>
  a === b || (a.length === b.length && a.every((x, i) => x === b[i]));

/** Takes values to other points along one axis. `inner` is the count of points over the axes before it. */
function along(
  values: Float64Array,
  inner: number,
  nodes: Float64Array,
  breaks: Float64Array | undefined,
  points: Float64Array,
  order: number,
): Float64Array {
  const sides = points.map((x, p) => (points[p + 1] === x ? -1 : Number(points[p - 1] === x)));
  const stencils = Array.from(points, (x, p) => stencilAt(nodes, breaks, x, order, sides[p]));
  const outer = values.length / (inner * nodes.length);
  const out = new Float64Array(outer * points.length * inner);
  const nearEdge = (start: number, p: number): number => {
    const absent = (node: number): boolean => Number.isNaN(values[start + node * inner]);
    const cell = cellAt(nodes, points[p]);
    if (absent(cell) && absent(cell + 1)) return NaN;
    const { first, weights } = stencilAt(nodes, breaks, points[p], order, sides[p], absent);
    return weights.reduce((sum, weight, q) => sum + weight * values[start + (first + q) * inner], 0);
  };
  for (let block = 0, to = 0; block < outer; block++) {
    const start = block * nodes.length * inner;
    for (let p = 0; p < points.length; p++) {
      const { first, weights } = stencils[p];
      for (let i = 0; i < inner; i++) {
        let sum = 0;
        for (let q = 0; q < weights.length; q++) sum += weights[q] * values[start + (first + q) * inner + i];
        out[to++] = Number.isNaN(sum) ? nearEdge(start + i, p) : sum;
      }
    }
  }
  return out;
}

/**
 * One component, or its derivative of the given orders by axis, on a tensor product of points. A point that is listed
 * twice gets the limits from the left and the right, and else their mean. The result may be the field's own array.
 */
export function sampleOn(
  field: GridField,
  component: number,
  axes: Axes,
  orders: readonly number[] = [],
): Float64Array {
  let values = componentOf(field, component);
  for (let axis = axes.length - 1; axis >= 0; axis--) {
    const [nodes, order] = [field.axes[axis], orders[axis] ?? 0];
    if (order === 0 && same(nodes, axes[axis])) continue;
    values = along(values, pointCount(field.axes.slice(0, axis)), nodes, field.breaks?.[axis], axes[axis], order);
  }
  return values;
}

export const valueAtPoint = (
  field: GridField,
  component: number,
  point: readonly number[],
  orders: readonly number[] = [],
): number =>
  sampleOn(
    field,
    component,
    point.map((x) => Float64Array.of(x)),
    orders,
  )[0];

function tensorProduct(factors: Axes): Float64Array {
  return factors.reduce((sofar, factor) => {
    const out = new Float64Array(sofar.length * factor.length);
    for (let j = 0, to = 0; j < factor.length; j++)
      for (let i = 0; i < sofar.length; i++) out[to++] = sofar[i] * factor[j];
    return out;
  });
}

function hasGaps(field: GridField): boolean {
  if (field.axes.length > 2) return false;
  const values = componentOf(field, 0);
  for (let i = 0; i < values.length; i++) if (Number.isNaN(values[i])) return true;
  return false;
}

/** A run measures many fields on the same few grids, so the weights of the latest are kept. */
const KEPT_RULES = 6;
const keptRules: { readonly factors: Axes; readonly weights: Float64Array }[] = [];

function trapezoidWeights(field: GridField, radial: boolean): Float64Array {
  const [x, y] = field.axes;
  if (!hasGaps(field)) {
    const factors = field.axes.map((nodes, axis) =>
      nodes.map((at, i) => (((nodes[i + 1] ?? at) - (nodes[i - 1] ?? at)) / 2) * (radial && axis === 0 ? at : 1)),
    );
    const known = keptRules.find(
      (rule) => rule.factors.length === factors.length && rule.factors.every((own, axis) => same(own, factors[axis])),
    );
    if (known) return known.weights;
    keptRules.unshift({ factors, weights: tensorProduct(factors) });
    keptRules.splice(KEPT_RULES);
    return keptRules[0].weights;
  }
  const [{ values }, weights, row] = [field, new Float64Array(x.length * y.length), x.length];
  for (let j = 0; j + 1 < y.length; j++) {
    for (let i = 0, at = j * row; i + 1 < row; i++, at++) {
      if (Number.isNaN(values[at] + values[at + 1] + values[at + row] + values[at + row + 1])) continue;
      const quarter = ((x[i + 1] - x[i]) * (y[j + 1] - y[j])) / 4;
      weights[at] += quarter;
      weights[at + 1] += quarter;
      weights[at + row] += quarter;
      weights[at + row + 1] += quarter;
    }
  }
  return weights;
}

/** Points a direction: one more than a cell's nodes, and five at least. With three, the L2 error of a cubic comes out 13% high. */
const gaussPoints = ({ axes }: GridField, breaks: Axes): number =>
  Math.max(5, 1 + Math.floor(axes[0].length / (breaks[0].length - 1)));

function gaussRule(breaks: Axes, count: number, radial: boolean): Rule {
  const { points, weights } = gauss(count);
  const spread = (lines: Float64Array, value: (from: number, width: number, q: number) => number): Float64Array =>
    Float64Array.from({ length: (lines.length - 1) * count }, (_, i) => {
      const cell = Math.floor(i / count);
      return value(lines[cell], lines[cell + 1] - lines[cell], i % count);
    });
  const axes = breaks.map((lines) => spread(lines, (from, width, q) => from + width * points[q]));
  const factors = breaks.map((lines) => spread(lines, (_, width, q) => width * weights[q]));
  if (radial) factors[0] = factors[0].map((weight, i) => weight * axes[0][i]);
  return { axes, weights: tensorProduct(factors) };
}

/** The rule that integrates over the field's domain. `radial` includes the weight r of curved coordinates. */
export function ruleOf(field: GridField, radial = field.coordinates !== 'cartesian'): Rule {
  return field.breaks
    ? gaussRule(field.breaks, gaussPoints(field, field.breaks), radial)
    : { axes: field.axes, weights: trapezoidWeights(field, radial) };
}

export function integrate({ weights }: Rule, values?: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < weights.length; i++) if (weights[i] > 0) sum += weights[i] * (values ? values[i] : 1);
  return sum;
}

/** The L2 norm of a − b, or of a alone, from values at the rule's points. */
export function normOn({ weights }: Rule, a: Float64Array, b?: Float64Array): number {
  let squares = 0;
  for (let i = 0; i < weights.length; i++) {
    const difference = b ? a[i] - b[i] : a[i];
    if (weights[i] > 0) squares += weights[i] * difference * difference;
  }
  return Math.sqrt(squares);
}

export const gridVolume = (field: GridField): number => integrate(ruleOf(field));

export function gridNorm(field: GridField, component: number): number {
  const rule = ruleOf(field);
  return normOn(rule, sampleOn(field, component, rule.axes));
}

/** The L2 norm of a − b for one component, by a's rule: at its nodes, if it is known only there. */
export function gridDistance(a: GridField, b: GridField, component: number): number {
  const rule = ruleOf(a);
  return normOn(rule, sampleOn(a, component, rule.axes), sampleOn(b, component, rule.axes));
}

/** The largest size of one component at the nodes, and where it is taken. */
export function gridPeak(field: GridField, component: number): { readonly size: number; readonly point: number[] } {
  const values = componentOf(field, component);
  let [size, at] = [0, 0];
  for (let i = 0; i < values.length; i++) {
    if (!(Math.abs(values[i]) > size)) continue;
    size = Math.abs(values[i]);
    at = i;
  }
  return { size, point: pointOf(field.axes, at) };
}

/** The points with each that is listed twice moved a hair to its own side, for formulas that jump there. */
export const parted = (points: Float64Array): Float64Array =>
  points.map((x, i) => {
    if (points[i + 1] === x) return x - 1e-10 * (x - points[i - 1]);
    return points[i - 1] === x ? x + 1e-10 * (points[i + 1] - x) : x;
  });
