/** From a grid to the next coarser one: the prolongation P and the Galerkin matrix Pᵀ A P. */
import { Lattice } from './lattice.js';
import type { SparseMatrix } from './vectors.js';

/** The even lines and the last one. */
export const everyOther = (lines: Float64Array): Float64Array =>
  lines.filter((_, i) => i % 2 === 0 || i === lines.length - 1);

/** Halves each axis that has at least four intervals; undefined if none has. */
export function coarserLattice({ lines, periodic, components, pole }: Lattice): Lattice | undefined {
  if (lines.every(({ length }) => length < 5)) return undefined;
  return new Lattice(
    lines.map((own) => (own.length < 5 ? own : everyOther(own))),
    periodic,
    components,
    pole,
  );
}

/** For each fine line, the coarse line at or before it, and its share of the way to the next. */
function placesAlong(fine?: Float64Array, coarse?: Float64Array): { below: Int32Array; share: Float64Array } {
  const [below, share] = [new Int32Array(fine?.length ?? 1), new Float64Array(fine?.length ?? 1)];
  for (let i = 0, at = 0; fine && coarse && i < fine.length; i++) {
    if (fine[i] === coarse[at + 1]) at++;
    below[i] = at;
    if (fine[i] !== coarse[at]) share[i] = (fine[i] - coarse[at]) / (coarse[at + 1] - coarse[at]);
  }
  return { below, share };
}

/**
 * Multilinear interpolation. With `triangles` a cell centre takes its north-west and south-east corners alone, which
 * keeps a seven-point matrix in the plane at seven points.
 */
export function prolongation(fine: Lattice, coarse: Lattice, triangles: boolean): SparseMatrix {
  const [x, y, z] = [0, 1, 2].map((axis) => placesAlong(fine.lines[axis], coarse.lines[axis]));
  const { components, counts, size, pole } = fine;
  const between = [x, y, z].map(({ share }) => share.length + share.filter((part) => part > 0).length);
  const room = Math.min(between[0] * between[1] * between[2] * components, triangles ? 2 * size : Infinity);
  const [rowStarts, columns, values] = [new Int32Array(size + 1), new Int32Array(room), new Float64Array(room)];
  let [row, filled] = [0, 0];
  const put = (i: number, j: number, k: number, weight: number): void => {
    columns[filled] = coarse.node(i, j, k) * components;
    values[filled++] = weight;
  };
  const interpolate = (i: number, j: number, k: number): void => {
    const start = filled;
    const a = x.share[i];
    const b = y.share[j];
    const c = z.share[k];
    if (triangles && a > 0 && b > 0) {
      put(x.below[i] + 1, y.below[j], 0, (1 + a - b) / 2);
      put(x.below[i], y.below[j] + 1, 0, (1 - a + b) / 2);
    } else {
      for (let dk = 0; dk < (c > 0 ? 2 : 1); dk++)
        for (let dj = 0; dj < (b > 0 ? 2 : 1); dj++)
          for (let di = 0; di < (a > 0 ? 2 : 1); di++)
            put(
              x.below[i] + di,
              y.below[j] + dj,
              z.below[k] + dk,
              (di ? a : 1 - a) * (dj ? b : 1 - b) * (dk ? c : 1 - c),
            );
    }
    const end = (rowStarts[++row] = filled);
    for (let component = 1; component < components; component++) {
      for (let entry = start; entry < end; entry++) {
        columns[filled] = columns[entry] + component;
        values[filled++] = values[entry];
      }
      rowStarts[++row] = filled;
    }
  };
  for (let k = 0; k < counts[2]; k++)
    for (let j = 0; j < counts[1]; j++) for (let i = Number(pole); i < counts[0]; i++) interpolate(i, j, k);
  for (let k = 0; pole && k < counts[2]; k++) interpolate(0, 0, k);
  return { size, rowStarts, columns, values };
}

export function transposed({ size, rowStarts, columns, values }: SparseMatrix, width: number): SparseMatrix {
  const entries = rowStarts[size];
  const out = {
    size: width,
    rowStarts: new Int32Array(width + 1),
    columns: new Int32Array(entries),
    values: new Float64Array(entries),
  };
  for (let entry = 0; entry < entries; entry++) out.rowStarts[columns[entry] + 1]++;
  for (let row = 0; row < width; row++) out.rowStarts[row + 1] += out.rowStarts[row];
  const next = out.rowStarts.slice();
  for (let row = 0; row < size; row++) {
    for (let entry = rowStarts[row]; entry < rowStarts[row + 1]; entry++) {
      const to = next[columns[entry]]++;
      out.columns[to] = row;
      out.values[to] = values[entry];
    }
  }
  return out;
}

/** Overwrites the values of `coarse` with R A P. Its pattern must hold every entry of the product. */
export function galerkin(
  restriction: SparseMatrix,
  fine: SparseMatrix,
  prolong: SparseMatrix,
  coarse: SparseMatrix,
): void {
  const { rowStarts: fineStarts, columns: fineColumns, values: fineValues } = fine;
  const { rowStarts: parentStarts, columns: parents, values: shares } = prolong;
  const { rowStarts: childStarts, columns: children, values: weights } = restriction;
  const { size, rowStarts, columns, values } = coarse;
  const sums = new Float64Array(size);
  for (let row = 0; row < size; row++) {
    for (let r = childStarts[row], lastChild = childStarts[row + 1]; r < lastChild; r++) {
      const child = children[r];
      const weight = weights[r];
      for (let a = fineStarts[child], last = fineStarts[child + 1]; a < last; a++) {
        const part = weight * fineValues[a];
        if (part === 0) continue;
        const column = fineColumns[a];
        for (let p = parentStarts[column], end = parentStarts[column + 1]; p < end; p++)
          sums[parents[p]] += part * shares[p];
      }
    }
    for (let entry = rowStarts[row]; entry < rowStarts[row + 1]; entry++) {
      values[entry] = sums[columns[entry]];
      sums[columns[entry]] = 0;
    }
  }
}
