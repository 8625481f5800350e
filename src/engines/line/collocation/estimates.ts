/**
 * Three estimates of the error in space. Each compares U with a second function V, and writes ∫ (U − V)² over cell i,
 * for component c, to squares[i · components + c].
 *
 * `pair` is R. Wang's. `loi` and `sci` are from BACOLI (Pew, Li and Muir, Algorithm 962). Both rest on the points S(j),
 * the zeros of P_j'', at which the leading error of collocation at j Gauss points vanishes.
 */
import type { LineField } from '../../../field/field.js';
import { valueInCell } from '../../../field/line.js';
import { gauss } from '../../../numerics/basis/gauss.js';
import { legendreZeros } from '../../../numerics/basis/legendre.js';
import { remembered } from '../../../numerics/remembered.js';
import type { Space } from './space.js';

/** ω(s) = s² (1 − s)² Π (s − σ) over the zeros σ. */
function omegaAt(zeros: Float64Array, s: number): number {
  let product = s * s * (1 - s) * (1 - s);
  for (let i = 0; i < zeros.length; i++) product *= s - zeros[i];
  return product;
}

/** For k Gauss points: S(k) on [0, 1], and the moments ∫ ω² s^m for m = 0, 1, 2. */
const errorShape = remembered((k) => {
  const zeros = Float64Array.from(legendreZeros(k, 2), (s) => (1 + s) / 2);
  const { points, weights } = gauss(k + 4);
  const moments = [0, 1, 2].map((m) =>
    points.reduce((sum, s, q) => sum + weights[q] * omegaAt(zeros, s) ** 2 * s ** m, 0),
  );
  // The coefficient of s^(k+2) in P_(k+2)(2s − 1) is the central binomial coefficient.
  let leading = 1;
  for (let j = 1; j <= k + 2; j++) leading *= (4 * j - 2) / j;
  return { zeros, moments, leading };
});

/** V has one degree less and meets U, with its slope, at the ends and on S(k − 1). So U − V = c ω, c the coefficient of s^p. */
export function lowerOrder(space: Space, y: Float64Array, squares: Float64Array): void {
  const { breaks, cells, components, degree } = space;
  const { moments, leading } = errorShape(degree - 2);
  const constant = moments[0] * leading * leading;
  for (let cell = 0; cell < cells; cell++) {
    for (let c = 0; c < components; c++) {
      const top = space.topMode(y, cell, c);
      squares[cell * components + c] = constant * top * top * (breaks[cell + 1] - breaks[cell]);
    }
  }
}

/**
 * V has two degrees more. It meets U, with its slope, at the ends and on S(k), so V − U = (a + b s) ω; a and b come from
 * the nearest point of S(k) in each neighbour. No neighbour is taken across a `fixed` point, where u_xx may jump, and a
 * cell that has none keeps what `squares` holds.
 */
export function superconvergent(field: LineField, fixed: ReadonlySet<number>, squares: Float64Array): void {
  const { breaks, components, degree } = field;
  const { zeros, moments } = errorShape(degree - 1);
  const nearest = zeros[0];
  const second = zeros.length > 1 ? zeros[1] : 1;
  for (let cell = 0, last = breaks.length - 2, hasRight = false; cell <= last; cell++) {
    const hasLeft = hasRight;
    hasRight = cell < last && !(fixed.size > 0 && fixed.has(breaks[cell + 1]));
    if (!hasLeft && !hasRight) continue;
    const h = breaks[cell + 1] - breaks[cell];
    const cellA = hasLeft ? cell - 1 : cell + 1;
    const cellB = hasRight ? cell + 1 : cell - 1;
    const ratioA = (breaks[cellA + 1] - breaks[cellA]) / h;
    const ratioB = (breaks[cellB + 1] - breaks[cellB]) / h;
    const depthB = hasLeft && hasRight ? nearest : second;
    const sA = hasLeft ? -nearest * ratioA : 1 + nearest * ratioA;
    const sB = hasRight ? 1 + depthB * ratioB : -depthB * ratioB;
    const xA = breaks[cell] + sA * h;
    const xB = breaks[cell] + sB * h;
    const omegaA = omegaAt(zeros, sA);
    const omegaB = omegaAt(zeros, sB);
    for (let c = 0; c < components; c++) {
      const atA = (valueInCell(field, c, cellA, xA) - valueInCell(field, c, cell, xA)) / omegaA;
      const atB = (valueInCell(field, c, cellB, xB) - valueInCell(field, c, cell, xB)) / omegaB;
      const b = (atB - atA) / (sB - sA);
      const a = atA - b * sA;
      const square = Math.max(0, a * a * moments[0] + 2 * a * b * moments[1] + b * b * moments[2]);
      // The ratios undo what uneven neighbours add to the interpolant's own error.
      squares[cell * components + c] = square * h * ratioA * ratioB;
    }
  }
}

/** V is a second solution, of one degree more, on the same mesh. */
export function fromPair(lower: LineField, higher: LineField, squares: Float64Array): void {
  const { breaks, components, degree } = lower;
  for (let block = 0; block < squares.length; block++) {
    const cell = Math.floor(block / components);
    let sum = 0;
    for (let j = 0; j <= degree + 1; j++) {
      const difference =
        higher.coefficients[block * (degree + 2) + j] - (j > degree ? 0 : lower.coefficients[block * (degree + 1) + j]);
      sum += (difference * difference) / (2 * j + 1);
    }
    squares[block] = sum * (breaks[cell + 1] - breaks[cell]);
  }
}
