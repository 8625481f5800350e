import { DenseMatrix } from './dense.js';

/** A matrix that factorises itself in place. `solve` works on the first `size` entries of its argument. */
export interface Factorable {
  readonly size: number;
  factor(): boolean;
  solve(b: Float64Array): void;
}

/**
 * [A B; C D] with a structured core A and a few full rows and columns, solved through the Schur complement D − C A⁻¹ B
 * in time proportional to the size. A itself must be regular.
 */
export class Bordered implements Factorable {
  readonly size: number;
  /** B, column after column. */
  readonly columnEntries: Float64Array;
  /** [C D], row after row. */
  readonly rowEntries: Float64Array;
  private readonly columns: readonly Float64Array[];
  private readonly rows: readonly Float64Array[];
  private readonly schur: DenseMatrix;
  private readonly tail: Float64Array;

  constructor(
    private readonly core: Factorable,
    border: number,
  ) {
    this.size = core.size + border;
    this.columnEntries = new Float64Array(border * core.size);
    this.rowEntries = new Float64Array(border * this.size);
    const cut = (entries: Float64Array, length: number): Float64Array[] =>
      Array.from({ length: border }, (_, i) => entries.subarray(i * length, (i + 1) * length));
    this.columns = cut(this.columnEntries, core.size);
    this.rows = cut(this.rowEntries, this.size);
    this.schur = new DenseMatrix(border);
    this.tail = new Float64Array(border);
  }

  /** Zeroes the border, for the next assembly. */
  clear(): void {
    this.columnEntries.fill(0);
    this.rowEntries.fill(0);
  }

  factor(): boolean {
    const { core, columns, rows, schur } = this;
    if (!core.factor()) return false;
    for (let j = 0; j < columns.length; j++) {
      core.solve(columns[j]);
      for (let i = 0; i < rows.length; i++) {
        schur.entries[i * rows.length + j] = rows[i][core.size + j] - dot(rows[i], columns[j], core.size);
      }
    }
    return schur.factor();
  }

  solve(b: Float64Array): void {
    const { core, columns, rows, tail } = this;
    core.solve(b);
    for (let i = 0; i < rows.length; i++) tail[i] = b[core.size + i] - dot(rows[i], b, core.size);
    this.schur.solve(tail);
    for (let j = 0; j < columns.length; j++) {
      const column = columns[j];
      const value = (b[core.size + j] = tail[j]);
      for (let i = 0; i < column.length; i++) b[i] -= value * column[i];
    }
  }
}

function dot(a: Float64Array, b: Float64Array, length: number): number {
  let sum = 0;
  for (let i = 0; i < length; i++) sum += a[i] * b[i];
  return sum;
}
