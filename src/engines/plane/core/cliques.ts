import type { SparsePattern } from '../../../numerics/sparse/matrix.js';

/** A sparse matrix in which the members of each group are all coupled to each other. */
export class CliqueMatrix implements SparsePattern {
  readonly rowStarts: Int32Array;
  readonly columns: Int32Array;
  readonly values: Float64Array;

  constructor(
    readonly size: number,
    groups: readonly (readonly number[])[],
  ) {
    const rows = Array.from({ length: size }, (_, row) => [row]);
    for (const group of groups)
      for (const row of group) for (const column of group) if (!rows[row].includes(column)) rows[row].push(column);
    this.rowStarts = new Int32Array(size + 1);
    rows.forEach((own, row) => (this.rowStarts[row + 1] = this.rowStarts[row] + own.length));
    this.columns = new Int32Array(this.rowStarts[size]);
    rows.forEach((own, row) => this.columns.set(own, this.rowStarts[row]));
    this.values = new Float64Array(this.columns.length);
  }

  /** The place of an entry in `values`. The diagonal comes first in each row. */
  place(row: number, column: number): number {
    return this.columns.indexOf(column, this.rowStarts[row]);
  }

  add(row: number, column: number, value: number): void {
    this.values[this.place(row, column)] += value;
  }

  /** Makes a row that of the identity. */
  hold(row: number): void {
    this.values.fill(0, this.rowStarts[row], this.rowStarts[row + 1])[this.rowStarts[row]] = 1;
  }
}
