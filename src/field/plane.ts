/** Values, derivatives and norms of a piecewise polynomial on a plane region. */
import { cellRule, JET, modeCount, modesAt, referenceCorners, TOP_DEGREE } from '../numerics/basis/modal.js';
import { areasOf, isCurved, mapAt, placeOf, relativeTo, toPhysical, type Tiling } from '../numerics/forest/tiling.js';
import { overlay, restrict, restriction } from '../numerics/forest/transfer.js';
import type { PlaneField } from './field.js';

/** A point by its cell and its reference coordinates there. */
export interface Spot {
  readonly cell: number;
  readonly r: number;
  readonly s: number;
}

/** x0, y0, x1, y1. */
export type Bounds = [number, number, number, number];

const MOST_MODES = modeCount(4, TOP_DEGREE);
const map = new Float64Array(12);
const modes = new Float64Array(JET * MOST_MODES);

/** For each component in turn: u, u_x, u_y, u_xx, u_xy and u_yy. */
export function jetsAt(field: PlaneField, { cell, r, s }: Spot): Float64Array {
  const { tiling, components, coefficients, offsets } = field;
  const n = offsets[cell + 1] - offsets[cell];
  const jets = new Float64Array(JET * components);
  modesAt(tiling.corners, field.degrees[cell], r, s, modes);
  mapAt(tiling, cell, r, s, map);
  for (let c = 0, at = components * offsets[cell]; c < components; c++, at += n) {
    for (let d = 0; d < JET; d++)
      for (let i = 0; i < n; i++) jets[JET * c + d] += modes[d * n + i] * coefficients[at + i];
    toPhysical(map, jets, JET * c);
  }
  return jets;
}

const joined = (a: Bounds, b: Bounds): Bounds => [
  Math.min(a[0], b[0]),
  Math.min(a[1], b[1]),
  Math.max(a[2], b[2]),
  Math.max(a[3], b[3]),
];

function cellBounds(tiling: Tiling, cell: number): Bounds {
  const ends = referenceCorners(tiling.corners);
  const steps = isCurved(tiling, cell) ? 8 : 1;
  let bounds: Bounds = [Infinity, Infinity, -Infinity, -Infinity];
  for (let k = 0; k < 2 * tiling.corners; k += 2) {
    for (let share = 0; share < 1; share += 1 / steps) {
      const [r, s] = [ends[k] + share * (ends[k + 2] - ends[k]), ends[k + 1] + share * (ends[k + 3] - ends[k + 1])];
      mapAt(tiling, cell, r, s, map);
      bounds = joined(bounds, [map[0], map[1], map[0], map[1]]);
    }
  }
  return bounds;
}

/** A hierarchy of boxes, with one cell in each of the last. */
interface Box {
  readonly bounds: Bounds;
  readonly cell: number;
  readonly halves?: readonly [Box, Box];
}

function boxed(boxes: Box[]): Box {
  if (boxes.length === 1) return boxes[0];
  const bounds = boxes.reduce((sofar, box) => joined(sofar, box.bounds), boxes[0].bounds);
  const axis = Number(bounds[3] - bounds[1] > bounds[2] - bounds[0]);
  boxes.sort((a, b) => a.bounds[axis] + a.bounds[axis + 2] - b.bounds[axis] - b.bounds[axis + 2]);
  const middle = boxes.length >> 1;
  return { bounds, cell: -1, halves: [boxed(boxes.slice(0, middle)), boxed(boxes.slice(middle))] };
}

const hierarchies = new WeakMap<Tiling, Box>();

function hierarchyOf(tiling: Tiling): Box {
  const box =
    hierarchies.get(tiling) ??
    boxed(Array.from(tiling.rootOf, (_, cell) => ({ bounds: cellBounds(tiling, cell), cell })));
  hierarchies.set(tiling, box);
  return box;
}

/** How far outside its cell, in reference coordinates, a point still counts as on the boundary: a few typed digits. */
const SLACK = 1e-3;

/** Undefined outside the region. The first search in a field builds a hierarchy, and later ones take microseconds. */
export function locate({ tiling }: PlaneField, x: number, y: number): Spot | undefined {
  let best: Spot | undefined;
  let nearest = SLACK;
  const waiting = [hierarchyOf(tiling)];
  for (let box = waiting.pop(); box && nearest > 0; box = waiting.pop()) {
    const { bounds, cell, halves } = box;
    const [padX, padY] = [0.02 * (bounds[2] - bounds[0]), 0.02 * (bounds[3] - bounds[1])];
    if (!(x >= bounds[0] - padX && x <= bounds[2] + padX && y >= bounds[1] - padY && y <= bounds[3] + padY)) continue;
    if (halves) {
      waiting.push(...halves);
      continue;
    }
    let [r, s, moved] = [0.3, 0.3, 1];
    for (let iteration = 0; iteration < 12 && moved > 1e-13; iteration++) {
      mapAt(tiling, cell, r, s, map);
      const determinant = map[2] * map[5] - map[3] * map[4];
      const dr = ((x - map[0]) * map[5] - (y - map[1]) * map[4]) / determinant;
      const ds = ((y - map[1]) * map[2] - (x - map[0]) * map[3]) / determinant;
      [r, s, moved] = [r + dr, s + ds, Math.abs(dr) + Math.abs(ds)];
    }
    const outside = Math.max(-r, -s, tiling.corners === 4 ? Math.max(r, s) - 1 : r + s - 1);
    if (moved < SLACK && outside < nearest) [best, nearest] = [{ cell, r, s }, outside];
  }
  return best;
}

/** The value and gradient of one component at a point; undefined outside the region. */
export function planeValueAt(
  field: PlaneField,
  component: number,
  x: number,
  y: number,
): { readonly value: number; readonly gradient: readonly [number, number]; readonly cell: number } | undefined {
  const spot = locate(field, x, y);
  if (!spot) return undefined;
  const [value, ux, uy] = jetsAt(field, spot).subarray(JET * component);
  return { value, gradient: [ux, uy], cell: spot.cell };
}

export const planeArea = ({ tiling }: PlaneField): number => areasOf(tiling).reduce((sum, area) => sum + area, 0);

/** The L2 norm, by Parseval's identity. A curved cell is weighed evenly, which is right to a few per cent of its share. */
export function planeNorm({ tiling, offsets, components, coefficients }: PlaneField, component: number): number {
  let squares = 0;
  areasOf(tiling).forEach((area, cell) => {
    const n = offsets[cell + 1] - offsets[cell];
    const at = components * offsets[cell] + component * n;
    for (let i = at; i < at + n; i++) squares += area * coefficients[i] ** 2;
  });
  return Math.sqrt(squares);
}

/** The L2 norm of a − b, on the pieces into which two refinements of one root mesh cut each other. */
export function planeDistance(a: PlaneField, b: PlaneField, component: number): number {
  const areas = areasOf(a.tiling);
  const [first, second] = [new Float64Array(MOST_MODES), new Float64Array(MOST_MODES)];
  let squares = 0;
  for (const piece of overlay(a.tiling, b.tiling)) {
    const onPiece = (field: PlaneField, cell: number, out: Float64Array): number => {
      const n = field.offsets[cell + 1] - field.offsets[cell];
      const part = relativeTo(placeOf(field.tiling, cell), piece.place);
      const at = field.components * field.offsets[cell] + component * n;
      restrict(restriction(field.tiling.corners, field.degrees[cell], part), n, field.coefficients, at, out);
      return n;
    };
    const [n, m] = [onPiece(a, piece.a, first), onPiece(b, piece.b, second)];
    const part = relativeTo(placeOf(a.tiling, piece.a), piece.place);
    const area = areas[piece.a] * Math.abs(part[2] * part[5]);
    for (let i = Math.max(n, m) - 1; i >= 0; i--)
      squares += area * ((i < n ? first[i] : 0) - (i < m ? second[i] : 0)) ** 2;
  }
  return Math.sqrt(squares);
}

/** The largest size of one component at nine points of each cell, and where it is taken. */
export function planePeak(field: PlaneField, component: number): { size: number; point: [number, number] } {
  const { tiling, offsets, components, coefficients, degrees } = field;
  const rule = cellRule(tiling.corners, 2, 3);
  let [size, bestCell, bestPoint] = [0, 0, 0];
  for (let cell = 0; cell < degrees.length; cell++) {
    const n = offsets[cell + 1] - offsets[cell];
    const at = components * offsets[cell] + component * n;
    const table = rule.table(degrees[cell]);
    for (let q = 0; q < rule.r.length; q++) {
      let value = 0;
      for (let i = 0; i < n; i++) value += table[q * JET * n + i] * coefficients[at + i];
      if (Math.abs(value) > size) [size, bestCell, bestPoint] = [Math.abs(value), cell, q];
    }
  }
  mapAt(tiling, bestCell, rule.r[bestPoint], rule.s[bestPoint], map);
  return { size, point: [map[0], map[1]] };
}

/** A field on the same cells, whose arrays are its own. */
export function withCoefficients(
  { tiling, degrees, offsets }: Pick<PlaneField, 'tiling' | 'degrees' | 'offsets'>,
  coefficients: Float64Array,
): PlaneField {
  return {
    kind: 'plane',
    tiling: {
      corners: tiling.corners,
      roots: tiling.roots.slice(),
      bendOf: tiling.bendOf.slice(),
      bends: tiling.bends.slice(),
      rootOf: tiling.rootOf.slice(),
      places: tiling.places.slice(),
    },
    degrees: degrees.slice(),
    offsets: offsets.slice(),
    components: coefficients.length / offsets[degrees.length],
    coefficients,
  };
}
