import type { SparseMatrix } from './arena.js';

export function dot(a: Float64Array, b: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += a[i] * b[i];
  return sum;
}

/** y += factor · x. */
export function addScaled(y: Float64Array, factor: number, x: Float64Array): void {
  for (let i = 0; i < y.length; i++) y[i] += factor * x[i];
}

/** NaN if any entry is. */
export function largestOf(x: Float64Array): number {
  let largest = 0;
  for (let i = 0; i < x.length; i++) {
    const size = Math.abs(x[i]);
    if (size <= largest) continue;
    if (Number.isNaN(size)) return NaN;
    largest = size;
  }
  return largest;
}

/** The 2-norm of r with each entry divided by its row's scale. */
export function unscaledNorm(r: Float64Array, scales: Float64Array): number {
  let squares = 0;
  for (let i = 0; i < r.length; i++) {
    const plain = r[i] / scales[i];
    squares += plain * plain;
  }
  return Math.sqrt(squares);
}

/** A few roundings of |A| |x|, in the same norm: no residual can be relied on to fall below this. */
export function roundingFloor(
  { size, rowStarts, columns, values }: SparseMatrix,
  x: Float64Array,
  scales: Float64Array,
): number {
  let squares = 0;
  for (let row = 0, entry = 0; row < size; row++) {
    let sum = 0;
    for (const end = rowStarts[row + 1]; entry < end; entry++) sum += Math.abs(values[entry] * x[columns[entry]]);
    squares += (sum / scales[row]) ** 2;
  }
  return 4 * Number.EPSILON * Math.sqrt(squares);
}

/** Runs an iteration to its end. */
export function finish<Result>(steps: Generator<void, Result, void>): Result {
  for (;;) {
    const step = steps.next();
    if (step.done) return step.value;
  }
}

/** How an iteration ended. `slow` reached its cap although the residual was falling. */
export type Ending = 'converged' | 'slow' | 'diverged';
