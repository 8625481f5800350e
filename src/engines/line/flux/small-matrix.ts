/** Dense matrices with a row and a column for each field, for the characteristics at an end. */
import { DenseMatrix } from '../../../numerics/linear/dense.js';

export type Matrix = readonly (readonly number[])[];

export const identity = (n: number): number[][] =>
  Array.from({ length: n }, (_, i) => Array.from({ length: n }, (__, j) => Number(i === j)));

export const transposed = (a: Matrix): number[][] => (a[0] ?? []).map((_, j) => a.map((row) => row[j]));

export const product = (a: Matrix, b: Matrix): number[][] =>
  a.map((row) => b[0].map((_, j) => row.reduce((sum, entry, k) => sum + entry * b[k][j], 0)));

/** α a + β b. */
export const combined = (alpha: number, a: Matrix, beta: number, b: Matrix): number[][] =>
  a.map((row, i) => row.map((entry, j) => alpha * entry + beta * b[i][j]));

export function inverse(a: Matrix): number[][] | undefined {
  const factors = new DenseMatrix(a.length);
  factors.entries.set(a.flat());
  if (!factors.factor()) return undefined;
  const columns = identity(a.length).map((unit) => Float64Array.from(unit));
  for (const column of columns) factors.solve(column);
  return transposed(columns.map((column) => [...column]));
}

/** By the QR algorithm with real shifts. Undefined if some are complex, which shows as a failure to converge. */
export function realEigenvalues(matrix: Matrix): number[] | undefined {
  let a = matrix.map((row) => [...row]);
  const size = Math.max(...a.flat().map(Math.abs));
  const values: number[] = [];
  for (let n = a.length, sweeps = 0; n > 1; sweeps++) {
    if (a[n - 1].slice(0, -1).every((entry) => Math.abs(entry) <= 1e-13 * size)) {
      values.push(a[--n][n]);
      a = a.slice(0, n).map((row) => row.slice(0, n));
      continue;
    }
    if (sweeps > 100 * matrix.length) return undefined;
    const half = (a[n - 2][n - 2] - a[n - 1][n - 1]) / 2;
    const root = Math.sqrt(Math.max(0, half * half + a[n - 2][n - 1] * a[n - 1][n - 2]));
    const shift = a[n - 1][n - 1] + half - (half < 0 ? -root : root) + (sweeps % 10 === 9 ? 0.137 * size : 0);
    const [r, rotations] = [combined(1, a, -shift, identity(n)), identity(n)];
    for (let j = 0; j < n; j++) {
      for (let i = j + 1; i < n; i++) {
        const length = Math.hypot(r[j][j], r[i][j]);
        const [c, s] = length > 0 ? [r[j][j] / length, r[i][j] / length] : [1, 0];
        for (const m of [r, rotations])
          [[m[j]], [m[i]]] = [combined(c, [m[j]], s, [m[i]]), combined(-s, [m[j]], c, [m[i]])];
      }
    }
    a = combined(1, product(r, transposed(rotations)), shift, identity(n));
  }
  return [...values, ...a.flat()];
}

/** Gauss-Jordan elimination with the largest entry of each row as its pivot. A row that depends on earlier ones gets pivot −1. */
export function reduced(matrix: Matrix): { rows: number[][]; pivots: number[] } {
  const rows = matrix.map((row) => [...row]);
  const pivots = matrix.map((original, k) => {
    const sizes = rows[k].map(Math.abs);
    const pivot = sizes.indexOf(Math.max(...sizes));
    if (!(sizes[pivot] > 1e-10 * Math.max(...original.map(Math.abs)))) return -1;
    [rows[k]] = combined(1 / rows[k][pivot], [rows[k]], 0, [rows[k]]);
    for (let i = 0; i < rows.length; i++) if (i !== k) [rows[i]] = combined(1, [rows[i]], -rows[i][pivot], [rows[k]]);
    return pivot;
  });
  return { rows, pivots };
}
