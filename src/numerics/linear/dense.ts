/** LU factors of a small square matrix, with row pivoting on rows scaled to size 1. Fill `entries` row by row. */
export class DenseMatrix {
  readonly entries: Float64Array;
  private readonly pivots: Int32Array;
  private readonly scales: Float64Array;

  constructor(readonly size: number) {
    this.entries = new Float64Array(size * size);
    this.pivots = new Int32Array(size);
    this.scales = new Float64Array(size);
  }

  /** Overwrites the entries. False if the matrix is singular or not finite. */
  factor(): boolean {
    const { entries: a, size: n, pivots, scales } = this;
    for (let i = 0; i < n; i++) {
      let largest = 0;
      for (let j = 0; j < n; j++) largest = Math.max(largest, Math.abs(a[i * n + j]));
      scales[i] = 1 / largest;
      for (let j = 0; j < n; j++) a[i * n + j] *= scales[i];
    }
    for (let k = 0; k < n; k++) {
      let best = k;
      for (let i = k + 1; i < n; i++) if (Math.abs(a[i * n + k]) > Math.abs(a[best * n + k])) best = i;
      pivots[k] = best;
      for (let j = 0; best !== k && j < n; j++) {
        const held = a[k * n + j];
        a[k * n + j] = a[best * n + j];
        a[best * n + j] = held;
      }
      if (!(Math.abs(a[k * n + k]) > 0)) return false;
      for (let i = k + 1; i < n; i++) {
        const multiplier = (a[i * n + k] /= a[k * n + k]);
        for (let j = k + 1; j < n; j++) a[i * n + j] -= multiplier * a[k * n + j];
      }
    }
    return true;
  }

  /** In place. */
  solve(b: Float64Array): void {
    const { entries: a, size: n, pivots, scales } = this;
    for (let i = 0; i < n; i++) b[i] *= scales[i];
    for (let i = 0; i < n; i++) {
      let sum = b[pivots[i]];
      b[pivots[i]] = b[i];
      for (let j = 0; j < i; j++) sum -= a[i * n + j] * b[j];
      b[i] = sum;
    }
    for (let i = n - 1; i >= 0; i--) {
      let sum = b[i];
      for (let j = i + 1; j < n; j++) sum -= a[i * n + j] * b[j];
      b[i] = sum / a[i * n + i];
    }
  }
}
