/** Fields derived from a grid's nodes: slices, errors and extents. */
import type { Field, GridField } from '../../../field/field.js';
import { componentOf, sampleOn } from '../../../field/grid.js';
import { cellAt } from '../../../field/line.js';
import type { Frame } from '../../../run/events.js';
import type { Range } from '../../chart/range.js';

export function asGrid(field: Field): GridField {
  if (field.kind !== 'grid') throw new Error(`a field on a grid was expected, not a ${field.kind}`);
  return field;
}

/** The lines of the mesh along each variable. */
export const meshOf = ({ axes, breaks }: GridField): readonly Float64Array[] => breaks ?? axes;

export const endsOf = (nodes: Float64Array): Range => [nodes[0], nodes[nodes.length - 1]];

/** One component as a field of its own. The values are not copied. */
export const componentField = (field: Field, component: number): GridField => ({
  ...asGrid(field),
  components: 1,
  values: componentOf(asGrid(field), component),
});

/**
 * The computed less the exact solution. Values that are known only at nodes are compared there. A piecewise polynomial
 * is compared at the exact solution's points, since at its own it may be far better than in between.
 */
export function errorField(frame: Frame, component: number): GridField {
  const field = asGrid(frame.field);
  const exact = frame.exact && asGrid(frame.exact);
  const base = field.breaks && exact ? exact : field;
  const computed = sampleOn(field, component, base.axes);
  const wanted = exact && sampleOn(exact, component, base.axes);
  const values = new Float64Array(computed.length);
  for (let i = 0; i < values.length; i++) values[i] = wanted ? computed[i] - wanted[i] : NaN;
  return { ...base, components: 1, values };
}

/** The field a share of the way from one to another on the same grid. The frames of one pass have the same. */
export function blended(from: GridField, to: GridField, share: number): GridField {
  if (from.values.length !== to.values.length) return share < 0.5 ? from : to;
  const values = new Float64Array(from.values.length);
  for (let i = 0; i < values.length; i++) values[i] = from.values[i] + share * (to.values[i] - from.values[i]);
  return { ...from, values };
}

/** Of the finite values; reversed and infinite if there is none. */
export function extentOfValues(values: Float64Array): Range {
  let [low, high] = [Infinity, -Infinity];
  for (let i = 0; i < values.length; i++) {
    const value = values[i];
    if (value < low && value > -Infinity) low = value;
    if (value > high && value < Infinity) high = value;
  }
  return [low, high];
}

/** Takes the extent of a quantity once for each frame and component, and keeps only that. */
function remembered(quantity: (frame: Frame, component: number) => GridField): typeof valueExtent {
  const extents = new WeakMap<Field, Range[]>();
  return (frame, component) => {
    const known = extents.get(frame.field) ?? [];
    extents.set(frame.field, known);
    return (known[component] ??= extentOfValues(quantity(frame, component).values));
  };
}

export const valueExtent: (frame: Frame, component: number) => Range = remembered(({ field }, component) =>
  componentField(field, component),
);
export const errorExtent = remembered(errorField);

/** A field of one component on the plane where the variable `axis` of three has the value `at`. */
export function sliceOf(field: GridField, axis: number, at: number): GridField {
  const others = (all: readonly Float64Array[]): Float64Array[] => all.filter((_, k) => k !== axis);
  const axes = others(field.axes);
  if (field.breaks) {
    const values = sampleOn(field, 0, field.axes.with(axis, Float64Array.of(at)));
    return { ...field, axes, breaks: others(field.breaks), values };
  }
  const nodes = field.axes[axis];
  const cell = cellAt(nodes, at);
  const weight = (at - nodes[cell]) / (nodes[cell + 1] - nodes[cell]);
  const inner = field.axes.slice(0, axis).reduce((count, { length }) => count * length, 1);
  const values = new Float64Array(axes[0].length * axes[1].length);
  for (let i = 0; i < values.length; i++) {
    const before = (Math.floor(i / inner) * nodes.length + cell) * inner + (i % inner);
    values[i] = (1 - weight) * field.values[before] + weight * field.values[before + inner];
  }
  return { ...field, axes, values };
}

/** About `most` of the nodes, evenly by their number, with both ends and both sides of every jump. */
function thinnedIndices(nodes: Float64Array, most: number): number[] {
  const every = Math.ceil((nodes.length - 1) / most);
  return [...nodes.keys()].filter(
    (i) => i % every === 0 || i === nodes.length - 1 || nodes[i] === nodes[i + 1] || nodes[i] === nodes[i - 1],
  );
}

/** Cuts each interval into equal parts, about `most` in all. */
function subdivided(nodes: Float64Array, most: number): Float64Array {
  const parts = Math.max(1, Math.floor(most / (nodes.length - 1)));
  const points = [...nodes].flatMap((x, i) =>
    nodes[i + 1] > x ? Array.from({ length: parts }, (_, k) => x + (k / parts) * (nodes[i + 1] - x)) : [x],
  );
  return Float64Array.from(points);
}

/** A field of one component on about `most` intervals a variable at most, between whose nodes it is close to linear. */
export function resampled(field: GridField, most: number): GridField {
  const { breaks, ...nodal } = field;
  const kept = field.axes.map((nodes) => thinnedIndices(nodes, most));
  const axes = kept.map((indices, k) => Float64Array.from(indices, (i) => field.axes[k][i]));
  if (breaks) {
    const finer = axes.map((nodes) => subdivided(nodes, most));
    return { ...nodal, axes: finer, values: sampleOn(field, 0, finer) };
  }
  const [across, up, deep = [0]] = kept;
  const [row, rows] = [field.axes[0].length, field.axes[1].length];
  const values = new Float64Array(across.length * up.length * deep.length);
  let to = 0;
  for (const k of deep)
    for (const j of up) for (const i of across) values[to++] = field.values[(k * rows + j) * row + i];
  return { ...nodal, axes, values };
}

/** Whether a point lies between the ends of an axis, but for rounding. */
export function covers(nodes: Float64Array, x: number): boolean {
  const hair = 1e-12 * (nodes[nodes.length - 1] - nodes[0]);
  return x >= nodes[0] - hair && x <= nodes[nodes.length - 1] + hair;
}

/** The cell that holds x, plus the share of that cell which lies before it. NaN outside. */
export function placeIn(nodes: Float64Array, x: number): number {
  if (!covers(nodes, x)) return NaN;
  const cell = cellAt(nodes, x);
  return cell + Math.max(0, Math.min(1 - 1e-11, (x - nodes[cell]) / (nodes[cell + 1] - nodes[cell])));
}

/** The value at a pair of places: bilinear, which never overshoots the nodes. `row` is the count of nodes in one. */
export function bilinear(values: Float64Array, row: number, across: number, up: number): number {
  if (!(across + up >= 0)) return NaN;
  const i = across | 0;
  const j = up | 0;
  const at = j * row + i;
  const below = values[at] + (across - i) * (values[at + 1] - values[at]);
  const above = values[at + row] + (across - i) * (values[at + row + 1] - values[at + row]);
  return below + (up - j) * (above - below);
}
