import { diagonalEntries } from './lattice.js';
import type { SparseMatrix } from './vectors.js';

/** A pivot below this share of its diagonal entry, as the last of a singular matrix is, is replaced by that entry. */
const TINY_PIVOT = 1e-10;

/** Incomplete LU on the matrix's own pattern, whose rows must be sorted. L has a unit diagonal. */
export class IncompleteLu {
  readonly diagonal: Int32Array;
  /** With the reciprocals of the pivots on the diagonal. */
  private readonly factors: Float64Array;
  private readonly entryAt: Int32Array;

  constructor(
    private readonly matrix: SparseMatrix,
    private readonly components = 1,
  ) {
    this.diagonal = diagonalEntries(matrix);
    this.factors = new Float64Array(matrix.values.length);
    this.entryAt = new Int32Array(matrix.size).fill(-1);
  }

  /**
   * With `lumped`, fill that has no place goes to the same component at the row's own node (I. Gustafsson, A class of
   * first order factorization methods). The factors are then exact for constants: a better solver, and a worse smoother.
   */
  factor(lumped = false): void {
    const { factors, diagonal, entryAt, components } = this;
    const { size, rowStarts, columns, values } = this.matrix;
    factors.set(values);
    for (let row = 0; row < size; row++) {
      const start = rowStarts[row];
      const end = rowStarts[row + 1];
      const own = diagonal[row];
      const node = row - (row % components);
      for (let entry = start; entry < end; entry++) entryAt[columns[entry]] = entry;
      for (let entry = start; entry < own; entry++) {
        const earlier = columns[entry];
        const multiplier = (factors[entry] *= factors[diagonal[earlier]]);
        if (multiplier === 0) continue;
        for (let upper = diagonal[earlier] + 1, last = rowStarts[earlier + 1]; upper < last; upper++) {
          // Entries are stored row after row, so one before `start` was left by an earlier row.
          let target = entryAt[columns[upper]];
          if (target < start || target >= end) {
            if (!lumped) continue;
            target = entryAt[node + (columns[upper] % components)];
            if (target <= entry || target >= end) continue;
          }
          factors[target] -= multiplier * factors[upper];
        }
      }
      const pivot = factors[own];
      factors[own] = 1 / (Math.abs(pivot) > TINY_PIVOT * Math.abs(values[own]) ? pivot : values[own]);
    }
  }

  /** out = (LU)⁻¹ b; the two may be the same array. */
  solve(b: Float64Array, out: Float64Array): void {
    const { factors, diagonal } = this;
    const { size, rowStarts, columns } = this.matrix;
    for (let row = 0; row < size; row++) {
      let sum = b[row];
      for (let entry = rowStarts[row], own = diagonal[row]; entry < own; entry++)
        sum -= factors[entry] * out[columns[entry]];
      out[row] = sum;
    }
    for (let row = size - 1; row >= 0; row--) {
      const own = diagonal[row];
      let sum = out[row];
      for (let entry = rowStarts[row + 1] - 1; entry > own; entry--) sum -= factors[entry] * out[columns[entry]];
      out[row] = sum * factors[own];
    }
  }
}
