/** Compressed rows: row i has the columns from columns[rowStarts[i]] up to rowStarts[i + 1], each once, in any order. */
export interface SparsePattern {
  readonly size: number;
  readonly rowStarts: Int32Array;
  readonly columns: Int32Array;
}

/** out = A x, for the matrix with these values in this pattern. */
export function multiply(
  { size, rowStarts, columns }: SparsePattern,
  values: Float64Array,
  x: Float64Array,
  out: Float64Array,
): void {
  for (let row = 0; row < size; row++) {
    let sum = 0;
    for (let entry = rowStarts[row]; entry < rowStarts[row + 1]; entry++) sum += values[entry] * x[columns[entry]];
    out[row] = sum;
  }
}
