/** H. L. Stone, Iterative solution of implicit approximations of multidimensional partial differential equations. */

/** Below, south, west, centre, east, north and top, each by node with the first axis fastest. */
export interface SevenPoint {
  readonly counts: readonly number[];
  readonly coefficients: readonly Float64Array[];
}

const EXPONENTS = [8, 5, 2, 7, 4, 1, 6, 3, 0].map((eighths) => eighths / 8);

/** The mean of the squared counts of intervals, which is also the largest acceleration parameter. */
export const meanSquare = (intervals: readonly number[]): number =>
  intervals.reduce((sum, count) => sum + count * count, 0) / intervals.length;

/** The weight α of the fill that is compensated in iteration 1, 2, …: nine values, each used twice. */
export const sipParameter = (intervals: readonly number[], accel: number, iteration: number): number =>
  1 - (accel / meanSquare(intervals)) ** EXPONENTS[Math.floor((iteration - 1) / 2) % EXPONENTS.length];

/** The upper factor's east, north and top entries, which one iteration fills and uses. */
export const sipWork = (nodes: number): Float64Array[] => Array.from({ length: 3 }, () => new Float64Array(nodes));

/**
 * One iteration by itself: replaces a residual r by the change s with L U s = r. The residual may be that of a fuller
 * or a nonlinear system. A row whose centre is 0 stands for a given value. Even iterations run the second and third axes
 * downwards.
 */
export function sipStep(
  { counts, coefficients }: SevenPoint,
  alpha: number,
  iteration: number,
  r: Float64Array,
  [uE, uN, uT]: readonly Float64Array[] = sipWork(r.length),
): void {
  const [nx, ny, nz = 1] = counts;
  const upwards = iteration % 2 === 1;
  const [B, S, W, P, E, N, T] = (upwards ? [0, 1, 2, 3, 4, 5, 6] : [6, 5, 2, 3, 4, 1, 0]).map((at) => coefficients[at]);
  const north = upwards ? nx : -nx;
  const top = north * ny;
  const origin = upwards ? 0 : nx * (ny * nz - 1);
  for (let k = 0; k < nz; k++) {
    for (let j = 0; j < ny; j++) {
      for (let i = 0, at = origin + k * top + j * north; i < nx; i++, at++) {
        if (P[at] === 0) {
          uE[at] = uN[at] = uT[at] = 0;
          continue;
        }
        let d = P[at];
        let v = r[at];
        let p1 = 0;
        let p2 = 0;
        let p3 = 0;
        if (k > 0) {
          const b = at - top;
          const lB = B[at] / (1 + alpha * (uE[b] + uN[b]));
          p1 += lB * uE[b];
          p2 += lB * uN[b];
          d -= lB * uT[b];
          v -= lB * r[b];
        }
        if (j > 0) {
          const s = at - north;
          const lS = S[at] / (1 + alpha * (uE[s] + uT[s]));
          p1 += lS * uE[s];
          p3 += lS * uT[s];
          d -= lS * uN[s];
          v -= lS * r[s];
        }
        if (i > 0) {
          const w = at - 1;
          const lW = W[at] / (1 + alpha * (uN[w] + uT[w]));
          p2 += lW * uN[w];
          p3 += lW * uT[w];
          d -= lW * uE[w];
          v -= lW * r[w];
        }
        d += alpha * (p1 + p2 + p3);
        const inverse = 1 / (Math.abs(d) > 1e-10 * Math.abs(P[at]) ? d : P[at]);
        uE[at] = (E[at] - alpha * p1) * inverse;
        uN[at] = (N[at] - alpha * p2) * inverse;
        uT[at] = (T[at] - alpha * p3) * inverse;
        r[at] = v * inverse;
      }
    }
  }
  for (let k = nz - 1; k >= 0; k--) {
    for (let j = ny - 1; j >= 0; j--) {
      for (let i = nx - 1, at = origin + k * top + j * north + i; i >= 0; i--, at--) {
        let s = r[at];
        if (k < nz - 1) s -= uT[at] * r[at + top];
        if (j < ny - 1) s -= uN[at] * r[at + north];
        if (i < nx - 1) s -= uE[at] * r[at + 1];
        r[at] = s;
      }
    }
  }
}
