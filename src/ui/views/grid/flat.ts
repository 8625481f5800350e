import type { GridField } from '../../../field/field.js';
import { sampleOn, valueAtPoint } from '../../../field/grid.js';
import { between, centresOf, shareIn, toPixels, type Point, type Sheet } from '../map/sheet.js';
import { bilinear, covers, endsOf, meshOf, placeIn } from './nodes.js';

/** Lines closer than this many pixels would hide the colours. */
export const CLOSEST_LINES = 3;
const HAIR = 1e-9;

/** Those of some increasing positions that keep their distance, and whether any was left out. */
export function spaced(positions: Iterable<number>, gap: number): [kept: number[], crowded: boolean] {
  const all = [...new Set(positions)];
  const kept: number[] = [];
  for (const position of all) if (position - (kept.at(-1) ?? -Infinity) >= gap) kept.push(position);
  return [kept, kept.length < all.length];
}

/** The value of a field of one component at a point in its own two variables. `smooth` ones are not taken as bilinear. */
export function valueOn(field: GridField, point: Point, smooth: boolean): number {
  const [first, second] = field.axes;
  if (!covers(first, point[0]) || !covers(second, point[1])) return NaN;
  if (smooth) return valueAtPoint(field, 0, point);
  const [across, up] = [placeIn(first, point[0]), placeIn(second, point[1])];
  // On the edge of a part that is cut out, it may be the cell before that is inside.
  for (const i of [across, across - HAIR]) {
    for (const j of [up, up - HAIR]) {
      const value = bilinear(field.values, first.length, Math.max(0, i), Math.max(0, j));
      if (!Number.isNaN(value)) return value;
    }
  }
  return NaN;
}

/** A field of one component on a rectangle. */
export function flatSheet(field: GridField, names: readonly string[], smooth: boolean): Sheet {
  const [first, second] = field.axes;
  const [x, y] = field.axes.map((nodes, k) => ({ title: names[k], range: endsOf(nodes) }));
  const middle = between(y.range, 0.5);
  return {
    x,
    y,
    firstLine: [
      [x.range[0], middle],
      [x.range[1], middle],
    ],
    valueAt: (point) => valueOn(field, point, smooth),
    coordinatesOf: (point) => names.map((name, k) => [name, point[k]]),

    rasterise(viewport, out) {
      const { width, height } = viewport;
      const [columns, rows] = [centresOf(viewport.x, width), centresOf(viewport.y, height).toReversed()];
      if (smooth) return out.set(sampleOn(field, 0, [columns, rows]));
      // Bilinear, in two passes: up the nodes of a whole row, then across it.
      const { values } = field;
      const across = columns.map((at) => placeIn(first, at));
      const level = new Float64Array(first.length);
      for (let j = 0; j < height; j++) {
        const up = placeIn(second, rows[j]);
        const [below, share] = [(up | 0) * level.length, up % 1];
        for (let i = 0; i < level.length; i++) {
          level[i] = values[below + i] + share * (values[below + level.length + i] - values[below + i]);
        }
        for (let i = 0, to = j * width; i < width; i++) {
          const cell = across[i] | 0;
          out[to++] = level[cell] + (across[i] - cell) * (level[cell + 1] - level[cell]);
        }
      }
    },

    knotsOn: ([from, to]) =>
      field.axes.flatMap((nodes, k) =>
        from[k] === to[k] ? [] : Array.from(nodes, (at) => shareIn([from[k], to[k]], at)),
      ),

    traceMesh(path, viewport) {
      const { width, height } = viewport;
      const inView = (axis: number, size: number): number[] =>
        Array.from(meshOf(field)[axis], (at) => toPixels(viewport, [at, at])[axis])
          .filter((pixel) => pixel >= 0 && pixel <= size)
          .toSorted((a, b) => a - b);
      const [columns, crowdedAcross] = spaced(inView(0, width), CLOSEST_LINES);
      const [rows, crowdedUp] = spaced(inView(1, height), CLOSEST_LINES);
      for (const column of columns) {
        path.moveTo(Math.floor(column) + 0.5, 0);
        path.lineTo(Math.floor(column) + 0.5, height);
      }
      for (const row of rows) {
        path.moveTo(0, Math.floor(row) + 0.5);
        path.lineTo(width, Math.floor(row) + 0.5);
      }
      return crowdedAcross || crowdedUp;
    },
  };
}
