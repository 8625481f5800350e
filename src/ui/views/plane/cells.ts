/** What the views need to know of a field's cells. Each is worked out once for a field. */
import type { Field, PlaneField } from '../../../field/field.js';
import { outlines, tessellate, type Outlines } from '../../../field/plane-drawing.js';
import { extentOf, type Range } from '../../chart/range.js';
import type { StoredFrame } from '../../solver/recording.js';
import type { Region } from '../map/sheet.js';

export function asPlane(field: Field): PlaneField {
  if (field.kind !== 'plane') throw new Error(`a field on a plane mesh was expected, not a ${field.kind}`);
  return field;
}

export interface Cells extends Outlines, Region {
  /** x0, y0, x1, y1 of each cell. */
  readonly boxes: Float64Array;
}

/** Only the fields on show are remembered: a run's outlines and triangles would outweigh its frames. */
export function recent<Key, Value>(make: (key: Key) => Value): (key: Key) => Value {
  const kept = new Map<Key, Value>();
  return (key) => {
    const value = kept.get(key) ?? make(key);
    kept.delete(key);
    kept.set(key, value);
    for (const old of kept.keys()) if (kept.size > 4) kept.delete(old);
    return value;
  };
}

export const cellsOf = recent((field: PlaneField): Cells => {
  const { points, starts } = outlines(field);
  const boxes = new Float64Array(4 * field.degrees.length);
  const [x, y] = [0, 1].map((axis): Range => {
    let [least, most] = [Infinity, -Infinity];
    for (let cell = 0; cell < field.degrees.length; cell++) {
      let [low, high] = [Infinity, -Infinity];
      for (let k = starts[cell]; k < starts[cell + 1]; k++) {
        low = Math.min(low, points[2 * k + axis]);
        high = Math.max(high, points[2 * k + axis]);
      }
      boxes[4 * cell + axis] = low;
      boxes[4 * cell + 2 + axis] = high;
      least = Math.min(least, low);
      most = Math.max(most, high);
    }
    return [least, most];
  });
  return { points, starts, boxes, x, y };
});

/** The cells that reach into a region, in order. */
export function cellsIn({ boxes }: Cells, { x, y }: Region): number[] {
  const found: number[] = [];
  for (let at = 0; at < boxes.length; at += 4) {
    if (boxes[at] <= x[1] && boxes[at + 2] >= x[0] && boxes[at + 1] <= y[1] && boxes[at + 3] >= y[0])
      found.push(at / 4);
  }
  return found;
}

/** The field on some of its cells, given in order. */
export function partOf(field: PlaneField, cells: readonly number[]): PlaneField {
  const { tiling, components } = field;
  const offsets = new Int32Array(cells.length + 1);
  cells.forEach((cell, k) => (offsets[k + 1] = offsets[k] + field.offsets[cell + 1] - field.offsets[cell]));
  const [places, coefficients] = [new Float64Array(6 * cells.length), new Float64Array(components * offsets.at(-1)!)];
  cells.forEach((cell, k) => {
    places.set(tiling.places.subarray(6 * cell, 6 * cell + 6), 6 * k);
    const own = field.coefficients.subarray(components * field.offsets[cell], components * field.offsets[cell + 1]);
    coefficients.set(own, components * offsets[k]);
  });
  const rootOf = Int32Array.from(cells, (cell) => tiling.rootOf[cell]);
  const degrees = Uint8Array.from(cells, (cell) => field.degrees[cell]);
  return { ...field, tiling: { ...tiling, rootOf, places }, degrees, offsets, coefficients };
}

/** The computed less the exact solution, which is on the same cells with degrees at least as high. */
export function errorField(frame: Pick<StoredFrame, 'field' | 'exact'>): PlaneField {
  const [field, exact] = [asPlane(frame.field), asPlane(frame.exact ?? frame.field)];
  const coefficients = exact.coefficients.map((value) => -value);
  const { components, offsets } = field;
  for (let cell = 0; cell < field.degrees.length; cell++) {
    const [n, m] = [offsets[cell + 1] - offsets[cell], exact.offsets[cell + 1] - exact.offsets[cell]];
    for (let c = 0; c < components; c++) {
      const [from, to] = [components * offsets[cell] + c * n, components * exact.offsets[cell] + c * m];
      for (let i = 0; i < n; i++) coefficients[to + i] += field.coefficients[from + i];
    }
  }
  return { ...exact, tiling: field.tiling, coefficients };
}

/** Taken of every frame, so on fewer triangles than are drawn. */
const extentsOf = (field: PlaneField): Range[] =>
  tessellate(field, 4000 + 8 * field.degrees.length).values.map((values) => extentOf(values));

function extentsBy(fieldOf: (frame: StoredFrame) => PlaneField): (frame: StoredFrame, component: number) => Range {
  const known = new WeakMap<StoredFrame, Range[]>();
  return (frame, component) => {
    const extents = known.get(frame) ?? extentsOf(fieldOf(frame));
    known.set(frame, extents);
    return extents[component];
  };
}

export const valueExtent = extentsBy(({ field }) => asPlane(field));
export const errorExtent = extentsBy(errorField);
