/** The cells of a refined mesh as plain data, and their maps from the reference cell. */
import { cellRule, type Corners } from '../basis/modal.js';

/** An affine map (r, s) ↦ (p[0] + p[2] r + p[4] s, p[1] + p[3] r + p[5] s). */
export type Place = readonly number[];
export const WHOLE: Place = [0, 0, 1, 0, 0, 1];

/** Terms in the polynomial of a curved edge. They follow a quarter circle to 1e-13 of its radius. */
export const BEND_TERMS = 12;

/**
 * A root cell is the image of the reference cell under an affine map, plus r (1 − r − s) b(2r + s − 1) for a triangle
 * whose first edge is curved: the blending of Szabó and Babuška, which is smooth up to the corners.
 */
export interface Tiling {
  readonly corners: Corners;
  /** The affine map of each root, as a `Place`. */
  readonly roots: Float64Array;
  /** For each root, where its b starts in `bends`: x and y of each power in turn. −1 if it is straight. */
  readonly bendOf: Int32Array;
  readonly bends: Float64Array;
  /** For each cell its root, never decreasing, and its `Place` in that root's reference cell. These are dyadic, so exact. */
  readonly rootOf: Int32Array;
  readonly places: Float64Array;
}

export const isCurved = (tiling: Tiling, cell: number): boolean => tiling.bendOf[tiling.rootOf[cell]] >= 0;
export const placeOf = ({ places }: Tiling, cell: number): Place => {
  const at = 6 * cell;
  return [places[at], places[at + 1], places[at + 2], places[at + 3], places[at + 4], places[at + 5]];
};

/** Writes the jet of the map to `out`: x and y of the value, then of the derivatives r, s, rr, rs and ss. */
export function mapAt(tiling: Tiling, cell: number, r: number, s: number, out: Float64Array): void {
  const { places, roots, bends } = tiling;
  const root = tiling.rootOf[cell];
  const bend = tiling.bendOf[root];
  const ar = places[6 * cell + 2];
  const br = places[6 * cell + 3];
  const as = places[6 * cell + 4];
  const bs = places[6 * cell + 5];
  const a = places[6 * cell] + ar * r + as * s;
  const b = places[6 * cell + 1] + br * r + bs * s;
  for (let axis = 0; axis < 2; axis++) {
    let xa = roots[6 * root + 2 + axis];
    let xb = roots[6 * root + 4 + axis];
    let x = roots[6 * root + axis] + xa * a + xb * b;
    let xaa = 0;
    let xab = 0;
    let xbb = 0;
    if (bend >= 0) {
      const xi = 2 * a + b - 1;
      let value = 0;
      let slope = 0;
      let curve = 0;
      for (let k = BEND_TERMS - 1; k >= 0; k--) {
        curve = curve * xi + 2 * slope;
        slope = slope * xi + value;
        value = value * xi + bends[bend + 2 * k + axis];
      }
      const w = a * (1 - a - b);
      x += w * value;
      xa += 2 * w * slope - xi * value;
      xb += w * slope - a * value;
      xaa = 4 * w * curve - 4 * xi * slope - 2 * value;
      xab = 2 * w * curve - (xi + 2 * a) * slope - value;
      xbb = w * curve - 2 * a * slope;
    }
    out[axis] = x;
    out[2 + axis] = xa * ar + xb * br;
    out[4 + axis] = xa * as + xb * bs;
    out[6 + axis] = xaa * ar * ar + 2 * xab * ar * br + xbb * br * br;
    out[8 + axis] = xaa * ar * as + xab * (ar * bs + as * br) + xbb * br * bs;
    out[10 + axis] = xaa * as * as + 2 * xab * as * bs + xbb * bs * bs;
  }
}

/** The area that a cell would have if its map were everywhere as it is in this jet. */
export const areaAt = (corners: Corners, map: Float64Array): number =>
  (corners === 4 ? 1 : 0.5) * (map[2] * map[5] - map[3] * map[4]);

/** Turns the jet at `jet[at]` from derivatives in r and s to derivatives in x and y. */
export function toPhysical(map: Float64Array, jet: Float64Array, at: number): void {
  const inverse = 1 / (map[2] * map[5] - map[3] * map[4]);
  const rx = map[5] * inverse;
  const ry = -map[4] * inverse;
  const sx = -map[3] * inverse;
  const sy = map[2] * inverse;
  const ux = jet[at + 1] * rx + jet[at + 2] * sx;
  const uy = jet[at + 1] * ry + jet[at + 2] * sy;
  const rr = jet[at + 3] - ux * map[6] - uy * map[7];
  const rs = jet[at + 4] - ux * map[8] - uy * map[9];
  const ss = jet[at + 5] - ux * map[10] - uy * map[11];
  jet[at + 1] = ux;
  jet[at + 2] = uy;
  jet[at + 3] = rr * rx * rx + 2 * rs * rx * sx + ss * sx * sx;
  jet[at + 4] = rr * rx * ry + rs * (rx * sy + ry * sx) + ss * sx * sy;
  jet[at + 5] = rr * ry * ry + 2 * rs * ry * sy + ss * sy * sy;
}

const map = new Float64Array(12);

export function areasOf(tiling: Tiling): Float64Array {
  const areas = new Float64Array(tiling.rootOf.length);
  for (let cell = 0; cell < areas.length; cell++) {
    const { r, s, weights } = cellRule(tiling.corners, isCurved(tiling, cell) ? 6 : 1);
    for (let q = 0; q < r.length; q++) {
      mapAt(tiling, cell, r[q], s[q], map);
      areas[cell] += weights[q] * areaAt(tiling.corners, map);
    }
  }
  return areas;
}

/** `inner` followed by `outer`. */
export const within = (outer: Place, inner: Place): Place => [
  outer[0] + outer[2] * inner[0] + outer[4] * inner[1],
  outer[1] + outer[3] * inner[0] + outer[5] * inner[1],
  outer[2] * inner[2],
  0,
  0,
  outer[5] * inner[5],
];

/** The place of a part of `outer` in the coordinates of `outer`. No split turns a cell other than by a half turn. */
export const relativeTo = (outer: Place, part: Place): Place => [
  (part[0] - outer[0]) / outer[2] + 0,
  (part[1] - outer[1]) / outer[5] + 0,
  part[2] / outer[2],
  0,
  0,
  part[5] / outer[5],
];

/** Which ways a cell is halved: bit 1 for its width, bit 2 for its height. A triangle always becomes four. */
export type Split = 1 | 2 | 3;

const part = (r: number, s: number, width: number, height: number): Place => [r, s, width, 0, 0, height];
const QUARTERS = [part(0, 0, 0.5, 0.5), part(0.5, 0, 0.5, 0.5), part(0, 0.5, 0.5, 0.5)];
const PARTS = [
  [...QUARTERS, part(0.5, 0.5, -0.5, -0.5)],
  [part(0, 0, 0.5, 1), part(0.5, 0, 0.5, 1)],
  [part(0, 0, 1, 0.5), part(0, 0.5, 1, 0.5)],
  [...QUARTERS, part(0.5, 0.5, 0.5, 0.5)],
];

export const partsOf = (corners: Corners, split: Split): readonly Place[] => PARTS[corners === 3 ? 0 : split];
