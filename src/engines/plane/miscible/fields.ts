/** The results of a Darcy step as polynomials one degree above its order. */
import { JET, modeCount } from '../../../numerics/basis/modal.js';
import { DenseMatrix } from '../../../numerics/linear/dense.js';
import { COEFFICIENTS, type Darcy } from './darcy.js';

/** v_x and v_y at each point of each cell. */
function velocityAtPoints({ element, rule, solution, jacobians: J, weights }: Darcy): Float64Array {
  const { velocities: n, pressures } = element;
  const [shapes, out] = [element.at(rule), new Float64Array(2 * weights.length)];
  for (let point = 0; point < weights.length; point++) {
    const q = point % rule.r.length;
    const first = ((point - q) / rule.r.length) * (n + pressures);
    let [a, b] = [0, 0];
    for (let i = 0; i < n; i++) {
      a += shapes[3 * q * n + i] * solution[first + i];
      b += shapes[(3 * q + 1) * n + i] * solution[first + i];
    }
    const stretch = J[4 * point] * J[4 * point + 3] - J[4 * point + 1] * J[4 * point + 2];
    for (let axis = 0; axis < 2; axis++)
      out[2 * point + axis] = (J[4 * point + axis] * a + J[4 * point + 2 + axis] * b) / stretch;
  }
  return out;
}

/** For each cell, the modes of v_x and then those of v_y. On a straight cell they are exact. */
export function velocityModes(darcy: Darcy): Float64Array {
  const { element, rule, mesh } = darcy;
  const [n, table, velocity] = [
    modeCount(element.corners, element.order + 1),
    rule.table(element.order + 1),
    velocityAtPoints(darcy),
  ];
  const modes = new Float64Array(2 * n * mesh.cells.length);
  for (let cell = 0, point = 0; cell < mesh.cells.length; cell++)
    for (let q = 0; q < rule.r.length; q++, point++)
      for (let axis = 0; axis < 2; axis++)
        for (let i = 0; i < n; i++)
          modes[(2 * cell + axis) * n + i] += rule.weights[q] * table[q * JET * n + i] * velocity[2 * point + axis];
  return modes;
}

/**
 * Stenberg's pressure, which is one order better than the method's own: on each cell it has the same mean, and the
 * gradient that is nearest to κ⁻¹ (v₀ − v). In a closed region its mean is zero.
 */
export function pressureModes(darcy: Darcy): Float64Array {
  const { element, rule, mesh, jacobians: J, weights, coefficients, solution } = darcy;
  const { corners, order, velocities, pressures } = element;
  const [n, table, velocity] = [modeCount(corners, order + 1), rule.table(order + 1), velocityAtPoints(darcy)];
  const [modes, slopes, stiffness] = [
    new Float64Array(n * mesh.cells.length),
    new Float64Array(2 * n),
    new DenseMatrix(n),
  ];
  const { entries } = stiffness;
  let [integral, area] = [0, 0];
  for (let cell = 0, point = 0; cell < mesh.cells.length; cell++) {
    const own = modes.subarray(n * cell, n * (cell + 1));
    entries.fill(0);
    for (let q = 0; q < rule.r.length; q++, point++) {
      const [at, k, weight] = [COEFFICIENTS * point, 4 * point, weights[point]];
      const gapX = coefficients[at + 4] - velocity[2 * point];
      const gapY = coefficients[at + 5] - velocity[2 * point + 1];
      const determinant = coefficients[at] * coefficients[at + 3] - coefficients[at + 1] * coefficients[at + 2];
      const px = (coefficients[at + 3] * gapX - coefficients[at + 1] * gapY) / determinant;
      const py = (coefficients[at] * gapY - coefficients[at + 2] * gapX) / determinant;
      const stretch = J[k] * J[k + 3] - J[k + 1] * J[k + 2];
      for (let i = 0, first = q * JET * n; i < n; i++) {
        slopes[i] = (J[k + 3] * table[first + n + i] - J[k + 1] * table[first + 2 * n + i]) / stretch;
        slopes[n + i] = (J[k] * table[first + 2 * n + i] - J[k + 2] * table[first + n + i]) / stretch;
        // The first row holds the mean.
        entries[i] += weight * table[first + i];
        if (i < pressures)
          own[0] += weight * table[first + i] * solution[cell * (velocities + pressures) + velocities + i];
      }
      for (let i = 1; i < n; i++) {
        own[i] += weight * (slopes[i] * px + slopes[n + i] * py);
        for (let j = 1; j < n; j++)
          entries[i * n + j] += weight * (slopes[i] * slopes[j] + slopes[n + i] * slopes[n + j]);
      }
    }
    integral += own[0];
    area += entries[0];
    stiffness.factor();
    stiffness.solve(own);
  }
  for (let at = 0; darcy.closed && at < modes.length; at += n) modes[at] -= integral / area;
  return modes;
}
