import { remembered } from '../remembered.js';
import { legendreAt, legendreZeros } from './legendre.js';

/** On [0, 1]: the weights add up to 1. */
export interface Quadrature {
  readonly points: Float64Array;
  readonly weights: Float64Array;
}

/** The Gauss-Legendre rule, exact to degree 2 · count − 1. Its weights are 1 / ((1 − s²) P'(s)²) at the zeros s of P. */
export const gauss = remembered((count: number): Quadrature => {
  const zeros = legendreZeros(count);
  return {
    points: zeros.map((s) => (1 + s) / 2),
    weights: zeros.map((s) => 1 / ((1 - s * s) * legendreAt(count, s, 1)[2 * count + 1] ** 2)),
  };
});

/** Entry j · (degree + 1) + q takes the value at Gauss point q of `gauss(degree + 1)` to the coefficient of P_j. */
export const valuesToLegendre = remembered((degree: number): Float64Array => {
  const { points, weights } = gauss(degree + 1);
  const matrix = new Float64Array((degree + 1) ** 2);
  points.forEach((point, q) => {
    legendreAt(degree, 2 * point - 1).forEach((value, j) => {
      matrix[j * (degree + 1) + q] = (2 * j + 1) * weights[q] * value;
    });
  });
  return matrix;
});
