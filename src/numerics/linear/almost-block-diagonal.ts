/**
 * A staircase matrix: `top` rows over the first `overlap` columns; then `blocks` blocks of `height` rows, block i over
 * the `height + overlap` columns from i · height; then `overlap − top` rows over the last `overlap` columns.
 *
 * It is factorised by alternate row and column pivoting (J. M. Varah, Alternate row and column elimination for solving
 * certain linear systems, 1976). The `top` rows left over from each block pivot on columns of the overlap, the others on
 * rows of their own block, so nothing fills in. Rows are first scaled to size 1, which puts algebraic rows on a level
 * with differential ones however short the time step is.
 */
export class AlmostBlockDiagonal {
  readonly size: number;
  /** Entries stored for each row. Row r holds its first column at entries[r · width]. */
  readonly width: number;
  readonly entries: Float64Array;
  private readonly firstColumn: Int32Array;
  private readonly endColumn: Int32Array;
  private readonly rowOrder: Int32Array;
  private readonly columnOrder: Int32Array;
  private readonly scales: Float64Array;
  private readonly work: Float64Array;

  constructor(
    private readonly blocks: number,
    private readonly height: number,
    private readonly overlap: number,
    private readonly top: number,
  ) {
    const size = (this.size = blocks * height + overlap);
    this.width = height + overlap;
    this.entries = new Float64Array(size * this.width);
    this.firstColumn = new Int32Array(size);
    this.endColumn = new Int32Array(size);
    this.rowOrder = new Int32Array(size);
    this.columnOrder = new Int32Array(size);
    this.scales = new Float64Array(size);
    this.work = new Float64Array(size);
    for (let row = 0; row < size; row++) {
      this.firstColumn[row] = row < top ? 0 : Math.floor((row - top) / height) * height;
      this.endColumn[row] = row < top ? overlap : Math.min(size, this.firstColumn[row] + this.width);
    }
  }

  /** Overwrites the entries with P A Q = L U, pivots inverted. False if the matrix is singular or not finite. */
  factor(): boolean {
    const { blocks, height, top, size } = this;
    this.scaleRows();
    for (let block = 0; block <= blocks; block++) {
      const first = block * height;
      const endRow = Math.min(size, first + top + height);
      for (let k = first; k < (block < blocks ? first + height : size); k++) {
        if (k < first + top) this.pivotOnColumns(k, first, endRow);
        else this.pivotOnRows(k, endRow);
        if (!this.eliminate(k, endRow)) return false;
      }
    }
    return true;
  }

  /** In place, on the first `size` entries of b. */
  solve(b: Float64Array): void {
    const { entries: a, width, size, firstColumn, endColumn, rowOrder, columnOrder, scales, work } = this;
    for (let row = 0; row < size; row++) {
      const origin = row * width - firstColumn[row];
      let sum = b[rowOrder[row]] * scales[rowOrder[row]];
      for (let j = firstColumn[row]; j < row; j++) sum -= a[origin + j] * work[j];
      work[row] = sum;
    }
    for (let row = size - 1; row >= 0; row--) {
      const origin = row * width - firstColumn[row];
      let sum = work[row];
      for (let j = endColumn[row] - 1; j > row; j--) sum -= a[origin + j] * work[j];
      b[columnOrder[row]] = work[row] = sum * a[origin + row];
    }
  }

  private origin(row: number): number {
    return row * this.width - this.firstColumn[row];
  }

  private scaleRows(): void {
    const { entries: a, width } = this;
    for (let row = 0; row < this.size; row++) {
      const [from, to] = [row * width, row * width + this.endColumn[row] - this.firstColumn[row]];
      let sum = 0;
      for (let j = from; j < to; j++) sum += Math.abs(a[j]);
      const scale = (this.scales[row] = 1 / sum);
      for (let j = from; j < to; j++) a[j] *= scale;
      this.rowOrder[row] = this.columnOrder[row] = row;
    }
  }

  private pivotOnColumns(k: number, first: number, endRow: number): void {
    const a = this.entries;
    const origin = this.origin(k);
    let best = k;
    for (let j = k + 1; j < first + this.overlap; j++) {
      if (Math.abs(a[origin + j]) > Math.abs(a[origin + best])) best = j;
    }
    if (best === k) return;
    for (let row = first === 0 ? 0 : first + this.top - this.height; row < endRow; row++) {
      swap(a, this.origin(row) + k, this.origin(row) + best);
    }
    swapIndices(this.columnOrder, k, best);
  }

  private pivotOnRows(k: number, endRow: number): void {
    const { entries: a, width } = this;
    const column = k - this.firstColumn[k];
    let best = k;
    for (let row = k + 1; row < endRow; row++) {
      if (Math.abs(a[row * width + column]) > Math.abs(a[best * width + column])) best = row;
    }
    if (best === k) return;
    for (let j = 0; j < width; j++) swap(a, k * width + j, best * width + j);
    swapIndices(this.rowOrder, k, best);
  }

  private eliminate(k: number, endRow: number): boolean {
    const a = this.entries;
    const pivotRow = this.origin(k);
    const end = this.endColumn[k];
    const inverse = (a[pivotRow + k] = 1 / a[pivotRow + k]);
    for (let row = k + 1; row < endRow; row++) {
      const origin = this.origin(row);
      const multiplier = (a[origin + k] *= inverse);
      if (multiplier !== 0) for (let j = k + 1; j < end; j++) a[origin + j] -= multiplier * a[pivotRow + j];
    }
    return Number.isFinite(inverse);
  }
}

function swap(a: Float64Array, i: number, j: number): void {
  const held = a[i];
  a[i] = a[j];
  a[j] = held;
}

function swapIndices(order: Int32Array, i: number, j: number): void {
  const held = order[i];
  order[i] = order[j];
  order[j] = held;
}
