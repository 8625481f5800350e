/**
 * Discontinuous polynomials along one axis of a tensor product, as sparse maps from their modes. Mode i of slab k is entry
 * k (p + 1) + i, and is a Legendre polynomial of mean square 1.
 */
import { gauss } from './gauss.js';
import { legendreAt } from './legendre.js';

interface Span {
  readonly from: number;
  readonly to: number;
}

/** Compressed rows, with `width` columns. */
export interface LineMap {
  readonly width: number;
  readonly starts: Int32Array;
  readonly columns: Int32Array;
  readonly values: Float64Array;
}

/** Pairs of a column and its entry. A column may be named more than once. */
export type Row = readonly (readonly [number, number])[];

export function lineMap(width: number, given: readonly Row[]): LineMap {
  const rows = given.map((row) => row.filter(([, value]) => value !== 0));
  const starts = new Int32Array(rows.length + 1);
  rows.forEach(({ length }, i) => (starts[i + 1] = starts[i] + length));
  const entries = rows.flat();
  return {
    width,
    starts,
    columns: Int32Array.from(entries, ([column]) => column),
    values: Float64Array.from(entries, ([, value]) => value),
  };
}

export function transposed({ width, starts, columns, values }: LineMap): LineMap {
  const rows = Array.from({ length: width }, (): [number, number][] => []);
  for (let i = 0; i + 1 < starts.length; i++)
    for (let k = starts[i]; k < starts[i + 1]; k++) rows[columns[k]].push([i, values[k]]);
  return lineMap(starts.length - 1, rows);
}

/** `weight` times a derivative at this share of slab k. */
export function derivativeRow(
  slabs: readonly Span[],
  degree: number,
  k: number,
  share: number,
  order: number,
  weight = 1,
): Row {
  const table = legendreAt(degree, 2 * share - 1, order).subarray(order * (degree + 1));
  const factor = weight * (2 / (slabs[k].to - slabs[k].from)) ** order;
  return Array.from(table, (value, i) => [k * (degree + 1) + i, factor * Math.sqrt(2 * i + 1) * value]);
}

/** A derivative at the same shares of every slab. */
export const sampling = (slabs: readonly Span[], degree: number, shares: Float64Array, order = 0): LineMap =>
  lineMap(
    slabs.length * (degree + 1),
    slabs.flatMap((_, k) => Array.from(shares, (share) => derivativeRow(slabs, degree, k, share, order))),
  );

/** The L2 projection from one line of slabs, of degree p, to another of degree q. */
export function lineProjection(from: readonly Span[], p: number, to: readonly Span[], q: number): LineMap {
  const { points, weights } = gauss(Math.max(p, q) + 1);
  const rows = to.flatMap((target, b) => {
    const own = Array.from({ length: q + 1 }, (): [number, number][] => []);
    from.forEach((source, a) => {
      const [low, high] = [Math.max(source.from, target.from), Math.min(source.to, target.to)];
      if (!(low < high)) return;
      const modes = (slabs: readonly Span[], degree: number, k: number): Row[] =>
        Array.from(points, (s) =>
          derivativeRow(slabs, degree, k, (low - slabs[k].from + s * (high - low)) / (slabs[k].to - slabs[k].from), 0),
        );
      const [theirs, ours, share] = [modes(from, p, a), modes(to, q, b), (high - low) / (target.to - target.from)];
      own.forEach((row, i) => {
        for (let j = 0; j <= p; j++) {
          const mean = weights.reduce((sum, weight, k) => sum + weight * ours[k][i][1] * theirs[k][j][1], 0);
          if (Math.abs(mean) > 1e-14) row.push([a * (p + 1) + j, share * mean]);
        }
      });
    });
    return own;
  });
  return lineMap(from.length * (p + 1), rows);
}

/** Adds to `out` the map applied along one axis of an array. `inner` is the count of entries over the axes before it. */
export function addAlong(map: LineMap, given: Float64Array, inner: number, out: Float64Array): void {
  const { width, starts, columns, values } = map;
  const rows = starts.length - 1;
  const fibres = given.length / width;
  const lane = (fibre: number, length: number): number => (fibre - (fibre % inner)) * length + (fibre % inner);
  // Four fibres at a time share the map's entries, which about doubles the speed. Spare lanes repeat the last fibre.
  for (let fibre = 0; fibre < fibres; fibre += 4) {
    const spare = fibre + 4 - fibres;
    const second = Math.min(fibre + 1, fibres - 1);
    const third = Math.min(fibre + 2, fibres - 1);
    const fourth = Math.min(fibre + 3, fibres - 1);
    const a = lane(fibre, width);
    const b = lane(second, width);
    const c = lane(third, width);
    const d = lane(fourth, width);
    const toA = lane(fibre, rows);
    const toB = lane(second, rows);
    const toC = lane(third, rows);
    const toD = lane(fourth, rows);
    for (let row = 0, k = 0, at = 0; row < rows; row++, at += inner) {
      let sumA = 0;
      let sumB = 0;
      let sumC = 0;
      let sumD = 0;
      for (const end = starts[row + 1]; k < end; k++) {
        const value = values[k];
        const offset = columns[k] * inner;
        sumA += value * given[a + offset];
        sumB += value * given[b + offset];
        sumC += value * given[c + offset];
        sumD += value * given[d + offset];
      }
      out[toA + at] += sumA;
      if (spare < 3) out[toB + at] += sumB;
      if (spare < 2) out[toC + at] += sumC;
      if (spare < 1) out[toD + at] += sumD;
    }
  }
}

/** The Kronecker product of one map for each axis, the first being the fastest. */
export function acrossAll(maps: readonly LineMap[], given: Float64Array): Float64Array {
  let inner = 1;
  return maps.reduce((values, map) => {
    const rows = map.starts.length - 1;
    const out = new Float64Array((values.length / map.width) * rows);
    addAlong(map, values, inner, out);
    inner *= rows;
    return out;
  }, given);
}
