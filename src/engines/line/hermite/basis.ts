/**
 * The hierarchical C1 basis of Moore and Rangelova on s in [−1, 1], in the order: the constant 1; the cubics that have
 * slope 1 at the left, value 1 at the right and slope 1 at the right; and the bubbles Φ_4, Φ_5, … with
 * Φ_i'' = √((2i − 3)/2) P_(i−2), which vanish with their slopes at both ends.
 *
 * The constant stands in for the left value's cubic, so that derivatives never carry the rounding of u itself.
 */
import { gauss } from '../../../numerics/basis/gauss.js';
import { legendreAt } from '../../../numerics/basis/legendre.js';
import { remembered } from '../../../numerics/remembered.js';

const CUBICS = [
  [1, 0, 0, 0],
  [1 / 6, -1 / 10, -1 / 6, 1 / 10],
  [1 / 2, 3 / 5, 0, -1 / 10],
  [-1 / 6, -1 / 10, 1 / 6, 1 / 10],
];

/** The Legendre coefficients of function i. */
export const legendreOf = remembered((i): readonly number[] => {
  if (i < 4) return CUBICS[i];
  const scale = 1 / Math.sqrt(2 * (2 * i - 3));
  const [upper, lower] = [scale / (2 * i - 1), scale / (2 * i - 5)];
  return Array.from({ length: i + 1 }, (_, j) =>
    j === i ? upper : j === i - 2 ? -upper - lower : j === i - 4 ? lower : 0,
  );
});

/** The root mean square of Φ_i. For i = 2 and 3 it is that of the multiple of P_i with the same kind of second derivative. */
export const bubbleSize = remembered((i) =>
  i < 4
    ? Math.sqrt((2 * i - 3) / 2 / (2 * i + 1)) / (i === 2 ? 3 : 15)
    : Math.sqrt(legendreOf(i).reduce((sum, value, j) => sum + (value * value) / (2 * j + 1), 0)),
);

/** Entry 3 q + d is the d-th derivative in s of function q, for q up to `degree`. */
export function functionsAt(degree: number, s: number): Float64Array {
  const legendre = legendreAt(degree, s, 2);
  return Float64Array.from({ length: 3 * (degree + 1) }, (_, entry) => {
    const [q, order] = [Math.floor(entry / 3), entry % 3];
    if (q >= 4 && order === 2) return Math.sqrt((2 * q - 3) / 2) * legendre[q - 2];
    return legendreOf(q).reduce((sum, value, j) => sum + value * legendre[order * (degree + 1) + j], 0);
  });
}

/** Degree 14, two more for a confirming solve, and two more for its indicators. */
const HIGHEST = 18;

/** `functionsAt` each of so many Gauss points. */
export const functionsAtGauss = remembered((count) =>
  Array.from(gauss(count).points, (point) => functionsAt(HIGHEST, 2 * point - 1)),
);
