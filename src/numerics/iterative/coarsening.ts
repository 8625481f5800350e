/** From a grid to the next coarser one: the prolongation P and the Galerkin matrix Pᵀ A P. */
import { addressesOf, type Arena, type SparseMatrix, type Transfer } from './arena.js';
import { Lattice } from './lattice.js';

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

/** Shares are multiples of 1/256, so that a product of three is exact in single precision and the weights sum to 1. */
const STEPS = 256;

/** For each fine line, the coarse line at or before it, and its share of the way to the next. */
function placesAlong(fine?: Float64Array, coarse?: Float64Array): { below: Int32Array; share: Float64Array } {
  const [below, share] = [new Int32Array(fine?.length ?? 1), new Float64Array(fine?.length ?? 1)];
  for (let i = 0, at = 0; fine && coarse && i < fine.length; i++) {
    if (fine[i] === coarse[at + 1]) at++;
    below[i] = at;
    if (fine[i] !== coarse[at])
      share[i] = Math.round((STEPS * (fine[i] - coarse[at])) / (coarse[at + 1] - coarse[at])) / STEPS;
  }
  return { below, share };
}

/** The rows of P for the nodes of one line. `rise` is its share of the way to the next coarse line, if cells are triangles. */
function interpolateLine(
  { rowStarts, columns, values }: Transfer,
  row: number,
  first: number,
  end: number,
  { below, share }: ReturnType<typeof placesAlong>,
  components: number,
  parents: readonly Int32Array[],
  weights: Float64Array,
  rise: number,
): void {
  for (let i = first, to = rowStarts[row]; i < end; i++) {
    const a = share[i];
    const west = below[i];
    for (let component = 0; component < components; component++) {
      if (a > 0 && rise > 0) {
        columns[to] = parents[0][west + 1] + component;
        values[to++] = (1 + a - rise) / 2;
        columns[to] = parents[1][west] + component;
        values[to++] = (1 - a + rise) / 2;
      } else {
        for (let line = 0; line < weights.length; line++) {
          columns[to] = parents[line][west] + component;
          values[to++] = (1 - a) * weights[line];
          if (a === 0) continue;
          columns[to] = parents[line][west + 1] + component;
          values[to++] = a * weights[line];
        }
      }
      rowStarts[++row] = to;
    }
  }
}

/**
 * Multilinear interpolation. With `triangles` a cell centre takes its north-west and south-east corners alone, which
 * keeps a seven-point matrix in the plane at seven points.
 */
export function prolongation(fine: Lattice, coarse: Lattice, triangles: boolean, arena: Arena): Transfer {
  const [x, y, z] = [0, 1, 2].map((axis) => placesAlong(fine.lines[axis], coarse.lines[axis]));
  const { components, counts, size, pole } = fine;
  const between = [x, y, z].map(({ share }) => share.length + share.filter((part) => part > 0).length);
  const room = Math.min(between[0] * between[1] * between[2] * components, triangles ? 2 * size : Infinity);
  const matrix = {
    size,
    rowStarts: arena.wholes(size + 1),
    columns: arena.wholes(room),
    values: arena.singles(room),
    arena,
  };
  // For each coarse line that a fine one takes from: its weight, and the columns of its nodes.
  const weights = new Float64Array(4);
  const parents = Array.from(weights, () => new Int32Array(coarse.counts[0] + 1));

  const fillLine = (j: number, k: number, first: number, end: number): void => {
    const b = y.share[j];
    const c = z.share[k];
    let lines = 0;
    for (let dk = 0; dk < (c > 0 ? 2 : 1); dk++) {
      for (let dj = 0; dj < (b > 0 ? 2 : 1); dj++, lines++) {
        weights[lines] = (dj ? b : 1 - b) * (dk ? c : 1 - c);
        const own = parents[lines];
        const base = coarse.node(1, y.below[j] + dj, z.below[k] + dk) - 1;
        own[0] = own[own.length - 1] = coarse.node(0, y.below[j] + dj, z.below[k] + dk) * components;
        for (let i = 1; i < own.length - 1; i++) own[i] = (base + i) * components;
      }
    }
    interpolateLine(
      matrix,
      fine.node(first, j, k) * components,
      first,
      end,
      x,
      components,
      parents,
      weights.subarray(0, lines),
      triangles ? b : 0,
    );
  };
  for (let k = 0; k < counts[2]; k++) for (let j = 0; j < counts[1]; j++) fillLine(j, k, Number(pole), counts[0]);
  for (let k = 0; pole && k < counts[2]; k++) fillLine(0, k, 0, 1);
  return matrix;
}

export function transposed(matrix: Transfer, width: number): Transfer {
  const { arena, size, rowStarts } = matrix;
  const entries = rowStarts[size];
  const out = {
    size: width,
    rowStarts: arena.wholes(width + 1),
    columns: arena.wholes(entries),
    values: arena.singles(entries),
    arena,
  };
  arena.kernels.transpose(size, ...addressesOf(matrix), width, ...addressesOf(out));
  return out;
}

/** Overwrites the values of `coarse` with R A P. `work` is as long as a coarse vector. */
export function galerkin(
  restrict: Transfer,
  fine: SparseMatrix,
  prolong: Transfer,
  coarse: SparseMatrix,
  work: Float64Array,
): void {
  fine.arena.kernels.galerkin(
    coarse.size,
    ...[restrict, fine, prolong, coarse].flatMap(addressesOf),
    work.fill(0).byteOffset,
  );
}
