/**
 * The direction x. On each cell a function is c₀ + c₁ s + c₂ s² + c₃ s³, with s from 0 to 1; after the last cell come the value
 * and h times the slope at the right end. The rows are the left condition; for each cell, the equation at its two Gauss
 * points and the jumps of value and slope at its right end; and the right condition.
 */
import { gauss } from '../../../numerics/basis/gauss.js';
import { AlmostBlockDiagonal } from '../../../numerics/linear/almost-block-diagonal.js';
import type { Face } from './helmholtz.js';

type Ends = readonly Pick<Face, 'value' | 'slope'>[];

/** Fills the matrix of v'' + (w² + shift) v, with w² given at the Gauss points. */
export function assemble(
  matrix: AlmostBlockDiagonal,
  breaks: Float64Array,
  waveNumbersSquared: Float64Array,
  shift: number,
  ends: Ends,
): void {
  const { entries, width, size } = matrix;
  const cells = breaks.length - 1;
  const widthOf = (cell: number): number => breaks[Math.min(cell, cells - 1) + 1] - breaks[Math.min(cell, cells - 1)];
  entries.fill(0);
  entries.set([ends[0].value, ends[0].slope / widthOf(0)]);
  for (let cell = 0; cell < cells; cell++) {
    const [h, first] = [widthOf(cell), (1 + 4 * cell) * width];
    gauss(2).points.forEach((s, q) => {
      const kappa = waveNumbersSquared[2 * cell + q] + shift;
      entries.set(
        [kappa, kappa * s, 2 / (h * h) + kappa * s * s, (6 * s) / (h * h) + kappa * s ** 3],
        first + q * width,
      );
    });
    entries.set([-1, -1, -1, -1, 1, 0, 0, -1 / h, -2 / h, -3 / h, 0, 1 / widthOf(cell + 1)], first + 2 * width);
  }
  entries.set([ends[1].value, ends[1].slope / widthOf(cells)], (size - 1) * width);
}

export const blankMatrix = (breaks: Float64Array): AlmostBlockDiagonal =>
  new AlmostBlockDiagonal(breaks.length - 1, 4, 2, 1);

/** The product with a matrix that has not been factorised. */
export function times({ entries, width, size }: AlmostBlockDiagonal, coefficients: Float64Array): Float64Array {
  return coefficients.map((_, row) => {
    const first = row === 0 ? 0 : 4 * ((row - 1) >> 2);
    return entries
      .subarray(row * width, row * width + Math.min(width, size - first))
      .reduce((sum, entry, j) => sum + entry * coefficients[first + j], 0);
  });
}

/** The four points of a cell at which a field is stored. */
export const NODES = [0, 1 / 3, 2 / 3, 1];

export function valuesAtNodes(coefficients: Float64Array): Float64Array {
  return coefficients.subarray(2).map((_, i) => {
    const [first, s] = [i & ~3, NODES[i & 3]];
    return (
      coefficients[first] + s * (coefficients[first + 1] + s * (coefficients[first + 2] + s * coefficients[first + 3]))
    );
  });
}

/** The piecewise cubic through values at the `NODES` of every cell. */
export function through(values: Float64Array): Float64Array {
  const coefficients = new Float64Array(values.length + 2);
  for (let first = 0; first < values.length; first += 4) {
    const [a, b, c, d] = values.subarray(first);
    const cubic = [
      a,
      (-11 * a + 18 * b - 9 * c + 2 * d) / 2,
      4.5 * (2 * a - 5 * b + 4 * c - d),
      4.5 * (3 * b - a - 3 * c + d),
    ];
    coefficients.set([...cubic, d, cubic[1] + 2 * cubic[2] + 3 * cubic[3]], first);
  }
  return coefficients;
}

export const meanOf = (breaks: Float64Array, coefficients: Float64Array): number =>
  coefficients
    .subarray(0, -2)
    .reduce((sum, c, i) => sum + (c / (1 + (i & 3))) * (breaks[(i >> 2) + 1] - breaks[i >> 2]), 0) /
  (breaks[breaks.length - 1] - breaks[0]);
