/**
 * A band matrix and its LU factors, with row pivoting on rows scaled to size 1. Pivoting widens the upper band by the
 * lower one, and room for that is kept. Entry (i, j) is entries[origin(i) + j].
 */
export class Banded {
  readonly entries: Float64Array;
  private readonly width: number;
  private readonly pivots: Int32Array;
  private readonly scales: Float64Array;
  /** One past the last column of each row of U that is not zero. */
  private readonly ends: Int32Array;

  constructor(
    readonly size: number,
    readonly lower: number,
    readonly upper: number,
  ) {
    this.width = 2 * lower + upper + 1;
    this.entries = new Float64Array(size * this.width);
    this.pivots = new Int32Array(size);
    this.scales = new Float64Array(size);
    this.ends = new Int32Array(size);
  }

  origin(row: number): number {
    return row * (this.width - 1) + this.lower;
  }

  add(row: number, column: number, value: number): void {
    this.entries[this.origin(row) + column] += value;
  }

  clear(): void {
    this.entries.fill(0);
  }

  /** Overwrites the entries, pivots inverted. False if the matrix is singular or not finite. */
  factor(): boolean {
    const { entries: a, size, lower, pivots, ends } = this;
    this.scaleRows();
    for (let k = 0; k < size; k++) {
      const endRow = Math.min(size, k + lower + 1);
      const pivotRow = this.origin(k);
      let best = k;
      for (let i = k + 1; i < endRow; i++)
        if (Math.abs(a[this.origin(i) + k]) > Math.abs(a[this.origin(best) + k])) best = i;
      pivots[k] = best;
      if (best !== k) this.swapRows(k, best);
      const inverse = (a[pivotRow + k] = 1 / a[pivotRow + k]);
      if (!Number.isFinite(inverse)) return false;
      const end = ends[k];
      for (let i = k + 1; i < endRow; i++) {
        const origin = this.origin(i);
        const multiplier = (a[origin + k] *= inverse);
        if (multiplier === 0) continue;
        for (let j = k + 1; j < end; j++) a[origin + j] -= multiplier * a[pivotRow + j];
        if (ends[i] < end) ends[i] = end;
      }
    }
    return true;
  }

  /** In place, on the first `size` entries of b. */
  solve(b: Float64Array): void {
    const { entries: a, size, lower, pivots, scales, ends } = this;
    const down = this.width - 1;
    for (let i = 0; i < size; i++) b[i] *= scales[i];
    for (let k = 0; k < size; k++) {
      const value = b[pivots[k]];
      b[pivots[k]] = b[k];
      b[k] = value;
      const endRow = Math.min(size, k + lower + 1);
      for (let i = k + 1, entry = i * down + lower + k; i < endRow; i++, entry += down) b[i] -= a[entry] * value;
    }
    for (let i = size - 1; i >= 0; i--) {
      const origin = i * down + lower;
      let sum = b[i];
      for (let j = ends[i] - 1; j > i; j--) sum -= a[origin + j] * b[j];
      b[i] = sum * a[origin + i];
    }
  }

  private scaleRows(): void {
    const { entries: a, width } = this;
    for (let row = 0; row < this.size; row++) {
      const origin = this.origin(row);
      let sum = 0;
      for (let j = row * width; j < (row + 1) * width; j++) sum += Math.abs(a[j]);
      const scale = (this.scales[row] = 1 / sum);
      for (let j = row * width; j < (row + 1) * width; j++) a[j] *= scale;
      let end = Math.min(this.size, row + this.upper + 1);
      while (end > row + 1 && a[origin + end - 1] === 0) end--;
      this.ends[row] = end;
    }
  }

  private swapRows(k: number, other: number): void {
    const { entries: a, ends } = this;
    const [first, second, end] = [this.origin(k), this.origin(other), ends[k]];
    for (let j = Math.max(end, ends[other]) - 1; j >= k; j--) {
      const held = a[first + j];
      a[first + j] = a[second + j];
      a[second + j] = held;
    }
    ends[k] = ends[other];
    ends[other] = end;
  }
}

/** The place of item i of a ring in the order 0, n − 1, 1, n − 2, …, in which neighbours stay within two places of each other. */
export const folded = (i: number, count: number): number => (2 * i < count ? 2 * i : 2 * (count - i) - 1);
