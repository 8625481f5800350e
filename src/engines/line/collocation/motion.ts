/**
 * A mesh that travels with the solution's fronts. Along its points a front hardly changes, so steps are long and new meshes
 * rare. The velocities follow L. R. Petzold, Observations on an adaptive moving grid method for one-dimensional systems of
 * partial differential equations (1987), and stay constant for the life of a mesh.
 */
import { cellAt } from '../../../field/line.js';
import type { Space } from './space.js';

export interface Motion {
  /** The time at which the mesh has its given break points. */
  readonly since: number;
  readonly velocities: Float64Array;
}

/** The weight of the cells' strain. Motion is used if it leaves less than this share of the squared rate of change. Tuned. */
const STRAIN = 0.02;
const WORTH_IT = 0.1;

/**
 * The velocities v of the break points, linear between them, that make Σ (u_t + v u_x)² / size² + STRAIN Σ v_x² least over
 * the Gauss points. `jets(point, c)` gives u_x and u_t over the field's size. Undefined if that gains too little.
 */
export function fittedVelocities(
  { breaks, cells, components, inner }: Space,
  jets: Float64Array,
  fixed: ReadonlySet<number>,
): Float64Array | undefined {
  const [diagonal, upper, load] = [0, 1, 2].map(() => new Float64Array(cells + 1));
  const k = inner.x.length / cells;
  let standing = 0;
  for (let cell = 0; cell < cells; cell++) {
    const h = breaks[cell + 1] - breaks[cell];
    const stiffness = (STRAIN * k) / (h * h);
    diagonal[cell] += stiffness;
    diagonal[cell + 1] += stiffness;
    upper[cell] = -stiffness;
    for (let point = cell * k; point < (cell + 1) * k; point++) {
      const s = (inner.x[point] - breaks[cell]) / h;
      for (let at = 2 * point * components; at < 2 * (point + 1) * components; at += 2) {
        const [slope, rate] = [jets[at], jets[at + 1]];
        diagonal[cell] += (slope * (1 - s)) ** 2;
        diagonal[cell + 1] += (slope * s) ** 2;
        upper[cell] += slope * slope * s * (1 - s);
        load[cell] -= slope * rate * (1 - s);
        load[cell + 1] -= slope * rate * s;
        standing += rate * rate;
      }
    }
  }
  // Tridiagonal elimination. A point that stays gets an infinite pivot.
  const velocities = load.slice();
  for (let i = 0; i <= cells; i++) {
    if (i === 0 || i === cells || fixed.has(breaks[i])) diagonal[i] = Infinity;
    if (i === cells) break;
    diagonal[i + 1] -= (upper[i] * upper[i]) / diagonal[i];
    velocities[i + 1] -= (upper[i] * velocities[i]) / diagonal[i];
  }
  let gain = 0;
  for (let i = cells; i >= 0; i--) {
    velocities[i] = (velocities[i] - (i < cells ? upper[i] * velocities[i + 1] : 0)) / diagonal[i];
    gain += velocities[i] * load[i];
  }
  return standing - gain < WORTH_IT * standing ? velocities : undefined;
}

/** Values at one mesh's break points, taken linearly to another's. */
export const atBreaks = (from: Float64Array, values: Float64Array, to: Float64Array): Float64Array =>
  to.map((x) => {
    const cell = cellAt(from, x);
    const s = (x - from[cell]) / (from[cell + 1] - from[cell]);
    return (1 - s) * values[cell] + s * values[cell + 1];
  });

/** How long it takes, forwards or backwards in time, until some cell would have no width. */
export function lifeOf(breaks: Float64Array, velocities: Float64Array, direction: 1 | -1): number {
  let fastest = 0;
  for (let i = 0; i + 1 < breaks.length; i++)
    fastest = Math.max(fastest, (direction * (velocities[i] - velocities[i + 1])) / (breaks[i + 1] - breaks[i]));
  return 1 / fastest;
}
