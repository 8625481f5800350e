/** The slope at x[j] of the parabola through three neighbouring points, limited so that the cubic makes no new extreme in a monotone stretch. */
function limitedSlope(x: Float64Array, u: Float64Array, j: number): number {
  const last = x.length - 1;
  if (last === 1) return (u[1] - u[0]) / (x[1] - x[0]);
  const middle = Math.max(1, Math.min(last - 1, j));
  const before = (u[middle] - u[middle - 1]) / (x[middle] - x[middle - 1]);
  const after = (u[middle + 1] - u[middle]) / (x[middle + 1] - x[middle]);
  const slope = before + ((after - before) * (2 * x[j] - x[middle] - x[middle - 1])) / (x[middle + 1] - x[middle - 1]);
  const [left, right] = [j > middle ? after : before, j < middle ? before : after];
  const bound = 3 * Math.min(Math.abs(left), Math.abs(right));
  // At a smooth extreme the slope keeps its sign: setting it to zero there would clip the peak at every transfer.
  return left * right > 0 && slope * left < 0 ? 0 : Math.max(-bound, Math.min(bound, slope));
}

/**
 * The values at the increasing `points` of a piecewise cubic through (x, u) that is monotone where the data are
 * (J. M. Hyman, Accurate monotonicity preserving cubic interpolation).
 */
export function monotoneCubic(x: Float64Array, u: Float64Array, points: Float64Array): Float64Array {
  const slopes = new Float64Array(x.length);
  for (let j = 0; j < x.length; j++) slopes[j] = limitedSlope(x, u, j);
  const values = new Float64Array(points.length);
  for (let i = 0, j = 0; i < points.length; i++) {
    while (j < x.length - 2 && x[j + 1] < points[i]) j++;
    const h = x[j + 1] - x[j];
    const s = (points[i] - x[j]) / h;
    const rise = u[j + 1] - u[j];
    const bend = (1 - s) * (h * slopes[j] - rise) - s * (h * slopes[j + 1] - rise);
    values[i] = s === 1 ? u[j + 1] : u[j] + s * (rise + (1 - s) * bend);
  }
  return values;
}
