/**
 * A second basis of Q_p, for linear algebra: on each edge only 2 (p + 1) of its (p + 1)² functions have a value or a slope,
 * so neighbouring cells are coupled through those alone. That makes a factorisation several times cheaper than in modes.
 */
import { DenseMatrix } from '../linear/dense.js';
import { remembered } from '../remembered.js';
import { gauss } from './gauss.js';
import { legendreAt } from './legendre.js';
import { modeIndices } from './modal.js';

/** Entry i · (p + 1) + a is the coefficient of the orthonormal Legendre polynomial i in function a. */
const alongLine = remembered((p: number): Float64Array => {
  const width = p + 1;
  const { points, weights } = gauss(width);
  const legendre = Array.from(points, (s) => legendreAt(p, 2 * s - 1));
  const functions: Float64Array[] = [];
  /** Function a is `shape`, made orthogonal to some others. */
  const define = (a: number, shape: (s: number, q: number) => number, against: readonly number[]): void => {
    const own = Float64Array.from({ length: width }, (_, i) =>
      points.reduce((sum, s, q) => sum + weights[q] * shape(s, q) * Math.sqrt(2 * i + 1) * legendre[q][i], 0),
    );
    for (const other of against.map((b) => functions[b])) {
      const overlap = own.reduce((sum, value, i) => sum + value * other[i], 0);
      other.forEach((value, i) => (own[i] -= overlap * value));
    }
    const norm = Math.hypot(...own);
    functions[a] = own.map((value) => value / norm);
  };
  const inner = Array.from({ length: Math.max(0, p - 3) }, (_, k) => k + 2);
  inner.forEach((a, k) => define(a, (s, q) => (s * (1 - s)) ** 2 * legendre[q][k], inner.slice(0, k)));
  const flat = Math.min(2, p - 1);
  if (p > 1) define(1, (s) => s * (1 - s) ** flat, inner);
  if (p > 2) define(p - 1, (s) => (1 - s) * s ** flat, inner);
  define(0, (s) => (1 - s) ** Math.min(2, p), p > 2 ? [...inner, 1] : []);
  define(p, (s) => s ** Math.min(2, p), p > 2 ? [...inner, p - 1] : []);
  return Float64Array.from({ length: width * width }, (_, k) => functions[k % width][Math.floor(k / width)]);
});

/** From coefficients in this basis to modes (T), from moments against modes to moments against it (Tᵀ), and back. */
export type Way = 'toModes' | 'momentsFromModes' | 'fromModes' | 'momentsToModes';

const matricesOf = remembered((p: number): Record<Way, Float64Array> => {
  const [width, forward, factors] = [p + 1, alongLine(p), new DenseMatrix(p + 1)];
  const transposed = (matrix: Float64Array): Float64Array =>
    matrix.map((_, k) => matrix[(k % width) * width + Math.floor(k / width)]);
  factors.entries.set(forward);
  factors.factor();
  const columns = Float64Array.from(forward, (_, k) => Number(k % (width + 1) === 0));
  for (let a = 0; a < width; a++) factors.solve(columns.subarray(a * width));
  return {
    toModes: forward,
    momentsFromModes: transposed(forward),
    fromModes: transposed(columns),
    momentsToModes: columns,
  };
});

const first = new Float64Array(256);
const second = new Float64Array(256);

/** In place, on the (p + 1)² entries from values[at] on. Function (a, b) of this basis is entry a + (p + 1) b. */
export function changeBasis(way: Way, p: number, values: Float64Array, at: number): void {
  const width = p + 1;
  const n = width * width;
  const matrix = matricesOf(p)[way];
  const indices = modeIndices(4);
  const fromModal = way === 'momentsFromModes' || way === 'fromModes';
  for (let k = 0; k < n; k++) first[fromModal ? indices[2 * k] + width * indices[2 * k + 1] : k] = values[at + k];
  for (let pass = 0; pass < 2; pass++) {
    const from = pass === 0 ? first : second;
    const to = pass === 0 ? second : first;
    for (let b = 0; b < width; b++) {
      for (let i = 0; i < width; i++) {
        let sum = 0;
        for (let a = 0; a < width; a++) sum += matrix[i * width + a] * from[b * width + a];
        to[i * width + b] = sum;
      }
    }
  }
  for (let k = 0; k < n; k++) values[at + k] = first[fromModal ? k : indices[2 * k] + width * indices[2 * k + 1]];
}

const onEdge = remembered((key: number): Int32Array => {
  const [p, edge] = [key >> 2, key & 3];
  return Int32Array.from({ length: (p + 1) ** 2 }, (_, k) => k).filter((k) => {
    const across = edge % 2 === 0 ? Math.floor(k / (p + 1)) : k % (p + 1);
    return edge === 1 || edge === 2 ? across >= p - 1 : across <= 1;
  });
});

/** The functions that have a value or a slope on an edge. */
export const functionsOn = (p: number, edge: number): Int32Array => onEdge(4 * p + edge);
