import { remembered } from '../remembered.js';
import { gauss, valuesToLegendre } from './gauss.js';
import { lagrangeWeights } from './lagrange.js';
import { legendreZeros } from './legendre.js';

/** A polynomial on [0, 1] by its values at degree + 1 nodes, both ends among them. Matrices are stored row by row. */
export interface NodalBasis {
  readonly degree: number;
  readonly nodes: Float64Array;
  /** Of the quadrature on these nodes; they add up to 1. */
  readonly weights: Float64Array;
  /** From values to slopes at the nodes. */
  readonly slopes: Float64Array;
  /** From values to Legendre coefficients. */
  readonly toLegendre: Float64Array;
}

function basisOn(nodes: Float64Array): NodalBasis {
  const width = nodes.length;
  const atGauss = Array.from(gauss(width).points, (s) => lagrangeWeights(nodes, s, 0));
  const transform = valuesToLegendre(width - 1);
  const toLegendre = Float64Array.from({ length: width * width }, (_, i) =>
    atGauss.reduce((sum, values, q) => sum + transform[i - (i % width) + q] * values[i % width], 0),
  );
  return {
    degree: width - 1,
    nodes,
    weights: toLegendre.slice(0, width),
    slopes: Float64Array.from([...nodes].flatMap((s) => lagrangeWeights(nodes, s, 1))),
    toLegendre,
  };
}

/** The extremes of the Chebyshev polynomial; the weights are those of Clenshaw and Curtis. */
export const chebyshevLobatto = remembered((degree) =>
  basisOn(Float64Array.from({ length: degree + 1 }, (_, k) => (1 - Math.cos((Math.PI * k) / degree)) / 2)),
);

/** The extremes of the Legendre polynomial. Here W D + (W D)ᵀ = diag(−1, 0, …, 0, 1): sums obey integration by parts. */
export const legendreLobatto = remembered((degree) =>
  basisOn(Float64Array.of(0, ...legendreZeros(degree, 1).map((s) => (1 + s) / 2), 1)),
);

/** Values at the two ends. */
export const LINEAR: NodalBasis = {
  degree: 1,
  nodes: Float64Array.of(0, 1),
  weights: Float64Array.of(0.5, 0.5),
  slopes: Float64Array.of(-1, 1, -1, 1),
  toLegendre: Float64Array.of(0.5, 0.5, -0.5, 0.5),
};
