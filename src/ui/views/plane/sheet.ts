import type { PlaneField } from '../../../field/field.js';
import { tessellate, type Tessellation } from '../../../field/plane-drawing.js';
import { locate, planeValueAt } from '../../../field/plane.js';
import type { Plan } from '../../../run/events.js';
import { extentOf } from '../../chart/range.js';
import { between, fromPixels, type Point, type Segment, type Sheet, type Viewport } from '../map/sheet.js';
import { cellsIn, cellsOf, partOf, recent, type Cells } from './cells.js';
import { closeSlits, fillTriangles } from './raster.js';

/** With more cells than this in view, each is a few pixels wide, and the whole field's triangles are fine enough. */
const MOST_CELLS_RECUT = 4000;
/** The outline of a cell that is smaller than this many pixels either way would hide its colour. */
const SMALLEST_OUTLINE = 4;

export const trianglesOf = recent((field: PlaneField) => tessellate(field));

/** The cells in view as triangles, which are the finer the further one zooms in, and the cell of each point. */
function trianglesIn(field: PlaneField, viewport: Viewport): Tessellation {
  const cells = cellsIn(cellsOf(field), viewport);
  if (cells.length > Math.min(MOST_CELLS_RECUT, field.degrees.length - 1)) return trianglesOf(field);
  const part = tessellate(partOf(field, cells), 30_000);
  return { ...part, cellOf: part.cellOf.map((k) => cells[k]) };
}

function traceCells(cells: Cells, path: CanvasPath, viewport: Viewport): boolean {
  const { points, starts, boxes } = cells;
  const { x, y, width, height } = viewport;
  const [perX, perY] = [width / (x[1] - x[0]), height / (y[1] - y[0])];
  let crowded = false;
  for (const cell of cellsIn(cells, viewport)) {
    const at = 4 * cell;
    if (Math.max((boxes[at + 2] - boxes[at]) * perX, (boxes[at + 3] - boxes[at + 1]) * perY) < SMALLEST_OUTLINE) {
      crowded = true;
      continue;
    }
    // An edge between two cells runs one way in each, so it is drawn by the cell in which it runs rightwards or up.
    let penDown = false;
    for (let k = starts[cell]; k < starts[cell + 1]; k++) {
      const next = k + 1 < starts[cell + 1] ? k + 1 : starts[cell];
      const dx = (points[2 * next] - points[2 * k]) * perX;
      const dy = (points[2 * next + 1] - points[2 * k + 1]) * perY;
      const own = dx + 1e-3 * dy > 0;
      const [column, row] = [(points[2 * k] - x[0]) * perX, (y[1] - points[2 * k + 1]) * perY];
      if (own && !penDown) path.moveTo(column, row);
      if (own) path.lineTo(column + dx, row - dy);
      penDown = own;
    }
  }
  return crowded;
}

/** Where a segment crosses the cells' edges. The field may jump at each, so each is listed twice. */
function crossings(cells: Cells, [from, to]: Segment): number[] {
  const { points, starts } = cells;
  const [dx, dy] = [to[0] - from[0], to[1] - from[1]];
  const side = (k: number): number => dx * (points[2 * k + 1] - from[1]) - dy * (points[2 * k] - from[0]);
  const along = (k: number): number =>
    (dx * (points[2 * k] - from[0]) + dy * (points[2 * k + 1] - from[1])) / (dx * dx + dy * dy);
  const shares = new Set<number>();
  for (const cell of cellsIn(cells, { x: extentOf([from[0], to[0]]), y: extentOf([from[1], to[1]]) })) {
    for (let k = starts[cell], before = starts[cell + 1] - 1; k < starts[cell + 1]; before = k++) {
      const [first, second] = [side(before), side(k)];
      if (first * second > 0 || first === second) continue;
      shares.add(Number(between([along(before), along(k)], first / (first - second)).toFixed(12)));
    }
  }
  return [...shares].flatMap((share) => [share, share]);
}

function sheetWith(
  field: PlaneField,
  { space }: Pick<Plan, 'space'>,
  valueAt: Sheet['valueAt'],
  valuesOn: (triangles: Tessellation) => Float64Array,
): Sheet {
  const cells = cellsOf(field);
  const [x, y] = [cells.x, cells.y].map((range, k) => ({ title: space[k].name, range }));
  const middle = between(y.range, 0.5);
  return {
    x,
    y,
    firstLine: [
      [x.range[0], middle],
      [x.range[1], middle],
    ],
    valueAt,
    coordinatesOf: (point) => space.map(({ name }, k) => [name, point[k]]),
    rasterise(viewport, out) {
      const triangles = trianglesIn(field, viewport);
      fillTriangles(triangles, valuesOn(triangles), viewport, out.fill(NaN));
      if (field.tiling.bends.length === 0) return;
      const isInside = (column: number, row: number): boolean =>
        locate(field, ...fromPixels(viewport, [column + 0.5, row + 0.5])) !== undefined;
      closeSlits(out, viewport.width, isInside);
    },
    knotsOn: (segment) => crossings(cells, segment),
    traceMesh: (path, viewport) => traceCells(cells, path, viewport),
  };
}

/** One component of a field. */
export function planeSheet(field: PlaneField, component: number, plan: Pick<Plan, 'space'>): Sheet {
  const valueAt = (point: Point): number => planeValueAt(field, component, ...point)?.value ?? NaN;
  return sheetWith(field, plan, valueAt, ({ values }) => values[component]);
}

/** A number for each of a field's cells. */
export function cellSheet(field: PlaneField, byCell: ArrayLike<number>, plan: Pick<Plan, 'space'>): Sheet {
  const valueAt = (point: Point): number => byCell[locate(field, ...point)?.cell ?? -1] ?? NaN;
  return sheetWith(field, plan, valueAt, ({ cellOf }) => {
    const values = new Float64Array(cellOf.length);
    for (let point = 0; point < values.length; point++) values[point] = byCell[cellOf[point]];
    return values;
  });
}
