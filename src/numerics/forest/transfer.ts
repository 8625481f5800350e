/** Piecewise polynomials on two tilings of the same roots: the overlay, and the L2 projection from one to the other. */
import { cellRule, JET, modeCount, modesAt, type Corners } from '../basis/modal.js';
import { areaAt, isCurved, mapAt, partsOf, placeOf, relativeTo, WHOLE, within } from './tiling.js';
import type { Place, Tiling } from './tiling.js';

/** Mode i of component c on a cell is entry components · offsets[cell] + c · modes + i of a vector of coefficients. */
export interface Layout {
  readonly tiling: Tiling;
  readonly degrees: Uint8Array;
  readonly offsets: Int32Array;
}

export function offsetsOf(corners: Corners, degrees: Uint8Array): Int32Array {
  const offsets = new Int32Array(degrees.length + 1);
  degrees.forEach((degree, cell) => (offsets[cell + 1] = offsets[cell] + modeCount(corners, degree)));
  return offsets;
}

/** What cell `a` of one tiling and cell `b` of the other have in common. */
export interface Piece {
  readonly a: number;
  readonly b: number;
  readonly place: Place;
}

function meets({ corners, places }: Tiling, cell: number, region: Place): boolean {
  const [r, s, width, height] = [places[6 * cell], places[6 * cell + 1], places[6 * cell + 2], places[6 * cell + 5]];
  if (corners === 4)
    return r < region[0] + region[2] && region[0] < r + width && s < region[1] + region[5] && region[1] < s + height;
  const [a, b] = [(r + width / 3 - region[0]) / region[2], (s + height / 3 - region[1]) / region[5]];
  return a > 0 && b > 0 && a + b < 1;
}

function common(corners: Corners, a: Place, b: Place): Place {
  if (corners === 3) return Math.abs(a[2]) < Math.abs(b[2]) ? a : b;
  return [Math.max(a[0], b[0]), Math.max(a[1], b[1]), Math.min(a[2], b[2]), 0, 0, Math.min(a[5], b[5])];
}

export function overlay(first: Tiling, second: Tiling): Piece[] {
  const { corners } = first;
  const pieces: Piece[] = [];
  const descend = (region: Place, as: number[], bs: number[]): void => {
    if (as.length === 1 || bs.length === 1) {
      for (const a of as)
        for (const b of bs)
          pieces.push({ a, b, place: common(corners, region, common(corners, placeOf(first, a), placeOf(second, b))) });
      return;
    }
    for (const part of partsOf(corners, as.every((a) => first.places[6 * a + 2] < region[2]) ? 1 : 2)) {
      const inner = within(region, part);
      descend(
        inner,
        as.filter((a) => meets(first, a, inner)),
        bs.filter((b) => meets(second, b, inner)),
      );
    }
  };
  for (let a = 0, b = 0; a < first.rootOf.length;) {
    const [root, as, bs]: [number, number[], number[]] = [first.rootOf[a], [], []];
    while (first.rootOf[a] === root) as.push(a++);
    while (second.rootOf[b] === root) bs.push(b++);
    descend(WHOLE, as, bs);
  }
  return pieces;
}

const MOST_RESTRICTIONS = 2000;
const restrictions = new Map<string, Float64Array>();

/** Entry i · modes + j is mode i of a part in mode j of the whole; undefined if the part is the whole. */
export function restriction(corners: Corners, degree: number, part: Place): Float64Array | undefined {
  if (part[2] === 1 && part[5] === 1) return undefined;
  const key = `${corners} ${degree} ${part[0]} ${part[1]} ${part[2]} ${part[5]}`;
  let matrix = restrictions.get(key);
  if (matrix) return matrix;
  const n = modeCount(corners, degree);
  const rule = cellRule(corners, degree + 1);
  const [own, whole] = [rule.table(degree), new Float64Array(JET * n)];
  matrix = new Float64Array(n * n);
  for (let q = 0; q < rule.r.length; q++) {
    modesAt(corners, degree, part[0] + part[2] * rule.r[q], part[1] + part[5] * rule.s[q], whole);
    for (let i = 0; i < n; i++) {
      const weight = rule.weights[q] * own[q * JET * n + i];
      for (let j = 0; j < n; j++) matrix[i * n + j] += weight * whole[j];
    }
  }
  if (restrictions.size === MOST_RESTRICTIONS) restrictions.clear();
  restrictions.set(key, matrix);
  return matrix;
}

/** The n coefficients from `values[at]` on, restricted into `out`. */
export function restrict(
  matrix: Float64Array | undefined,
  n: number,
  values: Float64Array,
  at: number,
  out: Float64Array,
): void {
  for (let i = 0; i < n; i++) {
    let sum = matrix ? 0 : values[at + i];
    if (matrix) for (let j = 0; j < n; j++) sum += matrix[i * n + j] * values[at + j];
    out[i] = sum;
  }
}

const map = new Float64Array(12);

/** The integral of each mode over a cell. */
export function modeIntegrals(tiling: Tiling, cell: number, degree: number): Float64Array {
  const n = modeCount(tiling.corners, degree);
  const curved = isCurved(tiling, cell);
  const rule = cellRule(tiling.corners, curved ? degree + 5 : 1);
  const [table, integrals] = [rule.table(degree), new Float64Array(n)];
  for (let q = 0; q < rule.r.length; q++) {
    mapAt(tiling, cell, rule.r[q], rule.s[q], map);
    const weight = rule.weights[q] * areaAt(tiling.corners, map);
    for (let i = 0; i < (curved ? n : 1); i++) integrals[i] += weight * table[q * JET * n + i];
  }
  return integrals;
}

/**
 * The L2 projection in reference coordinates. It keeps the integral: in a curved root, where that measure is not quite the
 * true one, the mean of each cell is corrected.
 */
export function projection(from: Layout, to: Layout): (values: Float64Array, components: number) => Float64Array {
  const { corners } = from.tiling;
  const steps = overlay(from.tiling, to.tiling).map(({ a, b, place }) => {
    const part = relativeTo(placeOf(to.tiling, b), place);
    const down = restriction(corners, from.degrees[a], relativeTo(placeOf(from.tiling, a), place));
    const up = restriction(corners, to.degrees[b], part);
    const loses = isCurved(from.tiling, a) && (up !== undefined || to.degrees[b] < from.degrees[a]);
    const alone = { ...to.tiling, rootOf: to.tiling.rootOf.subarray(b, b + 1), places: Float64Array.from(place) };
    const masses = loses ? modeIntegrals(alone, 0, from.degrees[a]) : undefined;
    return {
      a,
      b,
      down,
      up,
      share: Math.abs(part[2] * part[5]),
      masses,
      own: masses && modeIntegrals(to.tiling, b, to.degrees[b]),
    };
  });
  const onPiece = new Float64Array(
    modeCount(
      corners,
      from.degrees.reduce((a, b) => Math.max(a, b)),
    ),
  );
  return (values, components) => {
    const out = new Float64Array(components * to.offsets[to.degrees.length]);
    for (const { a, b, down, up, share, masses, own } of steps) {
      const n = from.offsets[a + 1] - from.offsets[a];
      const m = to.offsets[b + 1] - to.offsets[b];
      for (let c = 0; c < components; c++) {
        restrict(down, n, values, components * from.offsets[a] + c * n, onPiece);
        const at = components * to.offsets[b] + c * m;
        let lost = 0;
        if (masses) for (let i = 0; i < n; i++) lost += masses[i] * onPiece[i];
        for (let j = 0; j < m; j++) {
          let sum = !up && j < n ? onPiece[j] : 0;
          if (up) for (let i = Math.min(n, m) - 1; i >= 0; i--) sum += up[i * m + j] * onPiece[i];
          out[at + j] += share * sum;
          if (own) lost -= own[j] * share * sum;
        }
        if (own) out[at] += lost / own[0];
      }
    }
    return out;
  };
}
