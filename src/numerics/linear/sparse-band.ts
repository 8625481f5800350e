import { Banded } from './banded.js';

/** The diagonal stays the pivot while it is at least this share of the column's largest entry, which keeps zeros from filling. */
const PIVOT_SHARE = 0.1;

/** The entries of a triangular factor that are not zero: those of row or column k are starts[k] to starts[k + 1]. */
class Triangle {
  readonly starts: Int32Array;
  readonly places: Int32Array;
  readonly values: Float64Array;

  constructor(size: number, width: number) {
    this.starts = new Int32Array(size + 1);
    this.places = new Int32Array(size * width);
    this.values = new Float64Array(size * width);
  }
}

/**
 * A band that is mostly zeros, as that of high-degree elements, of a folded ring, or of a wave's rows u_t = w. Its factors
 * are kept without their zeros, and a solve takes a half to a third of the operations.
 */
export class SparseBand extends Banded {
  private readonly below = new Triangle(this.size, this.lower);
  private readonly above = new Triangle(this.size, this.lower + this.upper);
  private readonly exchanges = new Int32Array(this.size);
  private readonly rowScales = new Float64Array(this.size);
  private readonly inverses = new Float64Array(this.size);

  override factor(): boolean {
    const { entries: a, size, lower, upper, below, above } = this;
    for (let row = 0; row < size; row++) {
      const diagonal = this.origin(row) + row;
      let sum = 0;
      for (let j = diagonal - lower; j <= diagonal + upper; j++) sum += Math.abs(a[j]);
      const scale = (this.rowScales[row] = 1 / sum);
      for (let j = diagonal - lower; j <= diagonal + upper; j++) a[j] *= scale;
    }
    for (let k = 0, inBelow = 0, inAbove = 0; k < size; k++) {
      const [endRow, endColumn] = [Math.min(size, k + lower + 1), Math.min(size, k + lower + upper + 1)];
      const pivotRow = this.pivot(k, endRow, endColumn);
      const inverse = (this.inverses[k] = 1 / a[pivotRow + k]);
      if (!Number.isFinite(inverse)) return false;
      for (let j = k + 1; j < endColumn; j++) {
        if (a[pivotRow + j] === 0) continue;
        above.places[inAbove] = j;
        above.values[inAbove++] = a[pivotRow + j];
      }
      for (let i = k + 1; i < endRow; i++) {
        const origin = this.origin(i);
        if (a[origin + k] === 0) continue;
        const multiplier = a[origin + k] * inverse;
        below.places[inBelow] = i;
        below.values[inBelow++] = multiplier;
        for (let e = above.starts[k]; e < inAbove; e++) a[origin + above.places[e]] -= multiplier * above.values[e];
      }
      below.starts[k + 1] = inBelow;
      above.starts[k + 1] = inAbove;
    }
    return true;
  }

  override solve(b: Float64Array): void {
    const { size, exchanges, rowScales, inverses } = this;
    for (let i = 0; i < size; i++) b[i] *= rowScales[i];
    let { starts, places, values } = this.below;
    for (let k = 0, e = 0; k < size; k++) {
      const value = b[exchanges[k]];
      b[exchanges[k]] = b[k];
      b[k] = value;
      for (const end = starts[k + 1]; e < end; e++) b[places[e]] -= values[e] * value;
    }
    ({ starts, places, values } = this.above);
    for (let k = size - 1, e = starts[size] - 1; k >= 0; k--) {
      let sum = b[k];
      for (const start = starts[k]; e >= start; e--) sum -= values[e] * b[places[e]];
      b[k] = sum * inverses[k];
    }
  }

  /** Brings the pivot of column k into row k, and returns that row's origin. */
  private pivot(k: number, endRow: number, endColumn: number): number {
    const { entries: a } = this;
    const own = this.origin(k);
    let [best, largest] = [k, Math.abs(a[own + k]) / PIVOT_SHARE];
    for (let i = k + 1; i < endRow; i++) {
      const size = Math.abs(a[this.origin(i) + k]);
      if (size > largest) [best, largest] = [i, size];
    }
    this.exchanges[k] = best;
    for (let j = k, other = this.origin(best); best !== k && j < endColumn; j++) {
      const held = a[own + j];
      a[own + j] = a[other + j];
      a[other + j] = held;
    }
    return own;
  }
}
