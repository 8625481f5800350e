/** Two bases for the C1 piecewise polynomials of degree p. In both, p + 1 consecutive coefficients describe a cell. */
import { gauss, valuesToLegendre } from '../../../numerics/basis/gauss.js';
import { legendreAt } from '../../../numerics/basis/legendre.js';
import { remembered } from '../../../numerics/remembered.js';
import type { Side } from '../../../problem/problem.js';

export interface Basis {
  /** Rows for each cell that impose continuity with the next; 0 if the basis is continuous by itself. */
  readonly links: 0 | 2;
  /** The Legendre coefficients of the functions R_q of a cell: entry j · (p + 1) + q is that of P_j in R_q. */
  shapes(degree: number): Float64Array;
  /**
   * Whether the R_q are the Bernstein polynomials. They add up to 1, and R_0 has the coefficient a y_0 + (1 − a) y_1, a being
   * the cell's share of the two widths that meet there; R_p likewise.
   */
  readonly isBernstein: boolean;
  /** Value and slope at an end, from the two outermost coefficients: [value₀, value₁, slope₀, slope₁]. */
  atEnd(breaks: Float64Array, degree: number, side: Side): readonly number[];
}

/** The Legendre coefficients of `degree + 1` functions on [0, 1]. */
function expansion(degree: number, functions: (q: number, s: number) => number): Float64Array {
  const width = degree + 1;
  const transform = valuesToLegendre(degree);
  return Float64Array.from({ length: width * width }, (_, entry) =>
    gauss(width).points.reduce(
      (sum, s, i) => sum + transform[Math.floor(entry / width) * width + i] * functions(entry % width, s),
      0,
    ),
  );
}

const binomial = (n: number, k: number): number => (k === 0 ? 1 : (binomial(n, k - 1) * (n - k + 1)) / k);

const bernstein = remembered((degree) =>
  expansion(degree, (q, s) => binomial(degree, q) * s ** q * (1 - s) ** (degree - q)),
);

const endWidth = (breaks: Float64Array, side: Side): number =>
  side === 0 ? breaks[1] - breaks[0] : breaks[breaks.length - 1] - breaks[breaks.length - 2];

/**
 * B-splines with every inner knot p − 1 times. On a cell they are the Bernstein polynomials, except that the value at each
 * end is shared between the two nearest coefficients in proportion to the widths of the cells that meet there.
 */
export const bSplines: Basis = {
  links: 0,
  shapes: bernstein,
  isBernstein: true,
  atEnd(breaks, degree, side) {
    const slope = degree / endWidth(breaks, side);
    return [1 - side, side, -slope, slope];
  },
};

/** 1, s, and the ψ_j with ψ_j(0) = ψ_j'(0) = 0 whose second derivatives are the Lagrange basis on the Gauss points. */
const monomialFunctions = remembered((degree) => {
  const k = degree - 1;
  const lagrange = (j: number, s: number): number =>
    legendreAt(k - 1, 2 * s - 1).reduce((sum, value, i) => sum + value * valuesToLegendre(k - 1)[i * k + j], 0);
  const { points, weights } = gauss(k);
  // ψ(s) = ∫₀ˢ (s − r) ψ''(r) dr
  const twiceIntegrated = (j: number, s: number): number =>
    s * s * points.reduce((sum, r, i) => sum + weights[i] * (1 - r) * lagrange(j, s * r), 0);
  return expansion(degree, (q, s) => (q < 2 ? s ** q : twiceIntegrated(q - 2, s)));
});

/**
 * The monomial spline basis: for each cell U and h U_x at its left end, and h² U_xx at its Gauss points. A last pair holds
 * U and h U_x at the right end of the interval.
 */
export const monomials: Basis = {
  links: 2,
  shapes: monomialFunctions,
  isBernstein: false,
  atEnd: (breaks, _degree, side) => [1, 0, 0, 1 / endWidth(breaks, side)],
};
