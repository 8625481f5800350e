/** The direction y: C1 Hermite cubics, and the modes in which collocation of d²/dy² is diagonal. */
import { CholeskyDecomposition, EigenvalueDecomposition, Matrix } from 'ml-matrix';
import { gauss } from '../../../numerics/basis/gauss.js';
import type { Face } from './helmholtz.js';

/** A cubic spline by its value and slope at each node. */
export type Spline = Float64Array;

/** The value and second derivative of a spline at `local` points of every cell. */
export function sampled(
  breaks: Float64Array,
  spline: Spline,
  local: ArrayLike<number>,
): { values: Float64Array; curvatures: Float64Array } {
  const count = (breaks.length - 1) * local.length;
  const [values, curvatures] = [new Float64Array(count), new Float64Array(count)];
  for (let i = 0; i < count; i++) {
    const cell = Math.floor(i / local.length);
    const s = local[i % local.length];
    const h = breaks[cell + 1] - breaks[cell];
    const rise = spline[2 * cell + 2] - spline[2 * cell];
    const left = h * spline[2 * cell + 1];
    const right = h * spline[2 * cell + 3];
    const square = 3 * rise - 2 * left - right;
    const cube = left + right - 2 * rise;
    values[i] = spline[2 * cell] + s * (left + s * (square + s * cube));
    curvatures[i] = (2 * square + 6 * s * cube) / (h * h);
  }
  return { values, curvatures };
}

function atEnd(breaks: Float64Array, side: number, value: number, slope: number): Spline {
  const spline = new Float64Array(2 * breaks.length);
  spline.set([value, slope], side * (spline.length - 2));
  return spline;
}

const endWidth = (breaks: Float64Array, side: number): number =>
  side === 0 ? breaks[1] - breaks[0] : breaks[breaks.length - 1] - breaks[breaks.length - 2];

/** The smallest shape at one end for which that face's condition has the left side 1. */
export function liftingShape(breaks: Float64Array, { value, slope }: Face, side: number): Spline {
  const h = endWidth(breaks, side);
  const size = value ** 2 + (slope / h) ** 2;
  return atEnd(breaks, side, value / size, slope / (h * h * size));
}

export interface Modes {
  /** Increasing in size, and negative unless a face feeds energy in. */
  readonly eigenvalues: readonly number[];
  readonly splines: readonly Spline[];
  /** Row k takes values at the Gauss points to the coefficient of mode k. */
  readonly transform: readonly Float64Array[];
}

/**
 * With A and B the second derivatives and values of the basis at the Gauss points and W their weights, BᵀWA is symmetric and
 * BᵀWB positive definite. The modes Z have ZᵀBᵀWAZ = Λ and ZᵀBᵀWBZ = I, so the transform is ZᵀBᵀW.
 */
export function modesOf(breaks: Float64Array, faces: readonly Face[]): Modes {
  const size = 2 * (breaks.length - 1);
  const { points } = gauss(2);
  const weights = Float64Array.from({ length: size }, (_, i) => (breaks[(i >> 1) + 1] - breaks[i >> 1]) / 2);
  const basis = Array.from({ length: size }, (_, j): Spline => {
    if (j > 0 && j < size - 1) return new Float64Array(size + 2).fill(j % 2 === 1 ? 1 : 1 / weights[j], j + 1, j + 2);
    const side = Number(j > 0);
    const { value, slope } = faces[side];
    const length = Math.hypot(slope, value * endWidth(breaks, side));
    return atEnd(breaks, side, slope / length, -value / length);
  });
  const atGauss = basis.map((spline) => sampled(breaks, spline, points));
  const gram = (of: 'values' | 'curvatures'): Matrix => {
    const matrix = new Matrix(size, size);
    for (let i = 0; i < size; i++) {
      for (let j = Math.max(0, i - 3); j <= i; j++) {
        const entry = weights.reduce((sum, weight, q) => sum + weight * atGauss[i].values[q] * atGauss[j][of][q], 0);
        matrix.set(i, j, entry).set(j, i, entry);
      }
    }
    return matrix;
  };

  // The Cholesky factor L has the band of its matrix, so L⁻¹ and L⁻ᵀ are short recurrences down and up each column.
  const lower = new CholeskyDecomposition(gram('values')).lowerTriangularMatrix;
  const divide = (matrix: Matrix, direction: 1 | -1): Matrix => {
    for (let step = 0, i = direction > 0 ? 0 : size - 1; step < size; step++, i += direction) {
      for (let column = 0; column < size; column++) {
        let sum = matrix.get(i, column);
        for (let back = 1; back <= Math.min(3, step); back++)
          sum -=
            (direction > 0 ? lower.get(i, i - back) : lower.get(i + back, i)) *
            matrix.get(i - direction * back, column);
        matrix.set(i, column, sum / lower.get(i, i));
      }
    }
    return matrix;
  };
  const { realEigenvalues, eigenvectorMatrix } = new EigenvalueDecomposition(
    divide(divide(gram('curvatures'), 1).transpose(), 1),
    { assumeSymmetric: true },
  );
  const vectors = divide(eigenvectorMatrix, -1);

  const order = [...realEigenvalues.keys()].toSorted((a, b) => realEigenvalues[b] - realEigenvalues[a]);
  const splines = order.map((k) => {
    const spline = new Float64Array(size + 2);
    basis.forEach((shape, j) => {
      for (let i = j; i < j + 3; i++) spline[i] += vectors.get(j, k) * shape[i];
    });
    return spline;
  });
  const transform = splines.map((spline) =>
    sampled(breaks, spline, points).values.map((value, q) => value * weights[q]),
  );
  return { eigenvalues: order.map((k) => realEigenvalues[k]), splines, transform };
}
