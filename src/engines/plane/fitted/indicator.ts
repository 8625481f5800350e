/**
 * The paper's estimator of the energy error, by triangle and by part:
 *
 *   η² = (h² / ε) ‖f − r u‖² + ½ Σ (h_e / ε) ‖[σ · n]‖² + Σ c_e (γ ε / h_e + h_e / ε) ‖[u]‖²,    θ² = ‖ε ∇u − β u − σ‖² / ε.
 */
import type { Trace } from '../../../numerics/forest/forest.js';
import { basisOn, fluxesAlong, type FittedScheme } from './scheme.js';
import { ALONG, EDGES } from './triangles.js';

/** Squares, by triangle. */
export interface Parts {
  readonly residual: Float64Array;
  readonly flux: Float64Array;
  readonly jump: Float64Array;
  readonly theta: Float64Array;
}

export function indicatorOf(scheme: FittedScheme, u: Float64Array): Parts {
  const { triangles, mesh, closures } = scheme;
  const [residual, flux, jump, theta] = [0, 1, 2, 3].map(() => new Float64Array(triangles.length));
  const combined = (cell: number, factors: readonly number[]): number =>
    factors[0] * u[3 * cell] + factors[1] * u[3 * cell + 1] + factors[2] * u[3 * cell + 2];
  const valueOn = (trace: Trace, share: number): number => combined(trace.cell, basisOn(trace, share));
  const fluxOn = ({ cell, edge }: Trace): number =>
    combined(cell, fluxesAlong(triangles[cell], triangles[cell].normals[edge]));

  triangles.forEach((triangle, cell) => {
    const { area, lengths, normals, eps, middles, sources } = triangle;
    for (const axis of [0, 1]) {
      const sigma = combined(cell, fluxesAlong(triangle, [1 - axis, axis]));
      const slope = combined(
        cell,
        EDGES.map((e) => (lengths[e] * normals[e][axis]) / area),
      );
      for (const e of EDGES)
        theta[cell] +=
          (area / 3 / eps) * (middles[4 * e] * slope - middles[4 * e + 1 + axis] * u[3 * cell + e] - sigma) ** 2;
    }
    for (const e of EDGES)
      residual[cell] +=
        (area / 3 / eps) * (Math.max(...lengths) * (sources[e] - middles[4 * e + 3] * u[3 * cell + e])) ** 2;
  });

  for (const face of mesh.faces) {
    const { left, right } = face;
    const closure = closures.get(face);
    const h = triangles[left.cell].lengths[left.edge] * Math.abs(left.to - left.from);
    const traces = right ? [left, right] : [left];
    let [meanSquare, mismatch] = [0, 0];
    if (right) {
      const [a, b] = [0, 1].map((share) => valueOn(left, share) - valueOn(right, share));
      [meanSquare, mismatch] = [(a * a + a * b + b * b) / 6, fluxOn(left) + fluxOn(right)];
    } else if (closure?.held)
      ALONG.points.forEach(
        (share, q) => (meanSquare += ALONG.weights[q] * (valueOn(left, share) - closure.values[q]) ** 2),
      );
    else if (closure) mismatch = fluxOn(left) + closure.flux + closure.rate * valueOn(left, 0.5);
    for (const { cell } of traces) {
      const { eps } = triangles[cell];
      flux[cell] += (h * mismatch) ** 2 / (2 * eps);
      jump[cell] += (scheme.penaltyOn(traces) * eps + (h * h) / eps) * meanSquare;
    }
  }
  return { residual, flux, jump, theta };
}
