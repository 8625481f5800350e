/** The exponential weights of a triangle's edges, in a form that neither overflows nor cancels. */

/** The mean of exp(−s) for s from 0 to z. */
const lineMean = (z: number): number => (z === 0 ? 1 : -Math.expm1(-z) / z);

/** The mean of exp(−s) over a triangle, with s linear and 0 ≤ a ≤ c at the corners. */
function cellMean(a: number, c: number): number {
  if (c < 1e-3) return 1 - (a + c) / 3 + (a * a + a * c + c * c) / 12 - ((a + c) * (a * a + c * c)) / 60;
  return (2 * (lineMean(a) - Math.exp(-a) * lineMean(c - a))) / c;
}

/**
 * w = ε (mean of exp(−s) over the edge) / (mean over the triangle), with s = β · x / ε. `corners` has x and y of each
 * corner in turn, and edge e runs from corner e to the next.
 */
export function fittedWeights(corners: ArrayLike<number>, eps: number, betaX: number, betaY: number): number[] {
  const rises = [0, 2, 4].map((k) => (betaX * (corners[k] - corners[0]) + betaY * (corners[k + 1] - corners[1])) / eps);
  const least = Math.min(...rises);
  const s = rises.map((rise) => rise - least);
  const [, a, c] = s.toSorted((one, other) => one - other);
  const scale = eps / cellMean(a, c);
  return s.map((own, e) => {
    const next = s[(e + 1) % 3];
    return scale * Math.exp(-Math.min(own, next)) * lineMean(Math.abs(own - next));
  });
}
