import { asLine, type LineField } from '../../../field/field.js';
import { cellAt, valueAt, valueInCell } from '../../../field/line.js';
import { extentOf, type Range } from '../../chart/range.js';
import { indexBefore, type StoredFrame, type Straddle } from '../../solver/recording.js';
import { lastingExtent } from '../extent.js';

/** About the width of a plot in pixels. */
const RESOLUTION = 600;

export interface Curve {
  readonly x: number[];
  readonly y: number[];
}

/** Keeps the lowest and the highest point of each column of pixels, so that no peak is lost. */
function thinned({ x, y }: Curve, [from, to]: Range): Curve {
  const column = (i: number): number => Math.floor((RESOLUTION * (x[i] - from)) / (to - from));
  const kept = new Set<number>();
  for (let first = 0, next = 0; first < x.length; first = next) {
    let [low, high] = [first, first];
    for (next = first + 1; next < x.length && column(next) === column(first); next++) {
      if (y[next] < y[low]) low = next;
      if (y[next] > y[high]) high = next;
    }
    for (const i of [first, Math.min(low, high), Math.max(low, high), next - 1]) kept.add(i);
  }
  return { x: Array.from(kept, (i) => x[i]), y: Array.from(kept, (i) => y[i]) };
}

/**
 * Points on the piecewise polynomial within a window. Every cell gets enough for its degree, however narrow it is,
 * and both of its own end values, so fronts stay sharp and jumps upright.
 */
export function sampleCurve(field: LineField, component: number, window: Range, resolution = RESOLUTION): Curve {
  const { breaks, degree } = field;
  const from = Math.max(window[0], breaks[0]);
  const to = Math.min(window[1], breaks[breaks.length - 1]);
  const curve: Curve = { x: [], y: [] };
  if (!(from < to)) return curve;
  const [first, last] = [cellAt(breaks, from), cellAt(breaks, to)];
  const least = Math.max(1, Math.min(2 * degree, Math.floor((20 * resolution) / (last - first + 1))));
  for (let cell = first; cell <= last; cell++) {
    const [left, right] = [Math.max(from, breaks[cell]), Math.min(to, breaks[cell + 1])];
    const pieces = degree <= 1 ? 1 : Math.max(least, Math.ceil((resolution * (right - left)) / (to - from)));
    for (let k = 0; k <= pieces; k++) {
      const x = k === pieces ? right : left + ((right - left) * k) / pieces;
      curve.x.push(x);
      curve.y.push(valueInCell(field, component, cell, x));
    }
  }
  return curve.x.length > 4 * RESOLUTION ? thinned(curve, [from, to]) : curve;
}

/** A field, and the weight with which a second one is mixed into it. */
export type Blend = readonly [near: LineField, far: LineField, weight: number];

/** A share of the way from one frame to the next. */
export function blendOf([before, after, share]: Straddle, part: 'field' | 'exact' = 'field'): Blend {
  const [first, second] = [before, after].map((frame) => asLine(frame[part] ?? frame.field));
  return share <= 0.5 ? [first, second, share] : [second, first, 1 - share];
}

export const mixedIn = ([, far, weight]: Blend, component: number, { x, y }: Curve): Curve => ({
  x,
  y: weight === 0 ? y : y.map((value, i) => value + weight * (valueAt(far, component, x[i]) - value)),
});

/** On the points of the nearer field. */
export const sampleBlend = (blend: Blend, component: number, window: Range): Curve =>
  mixedIn(blend, component, sampleCurve(blend[0], component, window));

const extents = new WeakMap<LineField, Range[]>();

export function fieldExtent(field: LineField, component: number): Range {
  const known = extents.get(field) ?? [];
  extents.set(field, known);
  return (known[component] ??= extentOf(sampleCurve(field, component, [-Infinity, Infinity], 60).y));
}

export const runExtent = (frames: readonly StoredFrame[], components: readonly number[]): Range =>
  lastingExtent(frames, ({ field }) =>
    extentOf(components.flatMap((component) => fieldExtent(asLine(field), component))),
  );

export const evenly = ([from, to]: Range, count: number): number[] =>
  Array.from({ length: count }, (_, i) => from + ((to - from) * i) / (count - 1));

/** Values at the given times (rows) and places, linear in time between frames. */
export function sampleSpaceTime(
  frames: readonly StoredFrame[],
  component: number,
  places: number[],
  times: number[],
): number[][] {
  const rows = new Map<number, number[]>();
  const rowOf = (index: number): number[] => {
    const row = rows.get(index) ?? places.map((x) => valueAt(asLine(frames[index].field), component, x));
    rows.set(index, row);
    return row;
  };
  return times.map((t) => {
    const before = indexBefore(frames, t);
    const after = Math.min(before + 1, frames.length - 1);
    const weight = after === before ? 0 : Math.max(0, (t - frames[before].at) / (frames[after].at - frames[before].at));
    const later = rowOf(after);
    return rowOf(before).map((value, i) => value + weight * (later[i] - value));
  });
}
