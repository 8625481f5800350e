import { defect } from './arena.js';
import type { GridMatrix, GridSolver, Log } from './grid-matrix.js';

import { meanSquare, sipParameter, sipStep, sipWork, type SevenPoint } from './sip.js';
import { addScaled, largestOf, type Ending } from './vectors.js';

export interface SipSettings {
  /** Left out, it follows the mesh, and is raised when the iteration diverges. */
  readonly accel?: number;
  /** On both the residual over the diagonal and the change. */
  readonly tolerance?: number;
  readonly maxIterations: number;
  /** Each solve takes just so many iterations, for a caller that then renews the residual itself. */
  readonly sweeps?: number;
}

/** The iterations in which the parameters go round once. */
export const ROUND = 18;
const DIVERGED = 1e12;

/**
 * Stone's procedure on each component's five or seven points. Every other entry (periodic ends, cross derivatives,
 * other components) enters the residual but not the factors, which is defect correction.
 */
export class SipSolver implements GridSolver {
  accel: number;
  /** Carries on from solve to solve. */
  private iteration = 0;
  private readonly intervals: readonly number[];
  private readonly parts: readonly SevenPoint[];

  private readonly work: readonly Float64Array[];
  private readonly part: Float64Array;
  private readonly vectors: readonly Float64Array[];

  constructor(
    private readonly matrix: GridMatrix,
    private readonly settings: SipSettings,
  ) {
    const { lines, counts, rowLength, regularNodes, components } = matrix.lattice;
    this.intervals = lines.map(({ length }) => length - 1);
    this.accel = Math.min(meanSquare(this.intervals), settings.accel ?? Math.max(1, meanSquare(this.intervals) / 800));
    this.parts = Array.from({ length: components }, () => ({
      counts: [rowLength, counts[1], counts[2]],
      coefficients: Array.from({ length: 7 }, () => new Float64Array(regularNodes)),
    }));

    this.work = sipWork(regularNodes);
    this.part = new Float64Array(regularNodes);
    this.vectors = Array.from({ length: 4 }, () => matrix.arena.reals(matrix.size));
  }

  factor(): boolean {
    const { rowStarts, columns, values, lattice } = this.matrix;
    const { components, regularNodes, rowLength: nx } = lattice;
    const [, ny, nz] = lattice.counts;
    const steps = [-nx * ny, -nx, -1, 0, 1, nx, nx * ny].map((step) => step * components);
    for (let node = 0; node < regularNodes; node++) {
      const [i, j, k] = [node % nx, Math.floor(node / nx) % ny, Math.floor(node / (nx * ny))];
      const present = [k > 0, j > 0, i > 0, true, i < nx - 1, j < ny - 1, k < nz - 1];
      for (let c = 0, row = node * components; c < components; c++, row++) {
        for (let entry = rowStarts[row]; entry < rowStarts[row + 1]; entry++) {
          const point = steps.indexOf(columns[entry] - row);
          if (point >= 0 && present[point]) this.parts[c].coefficients[point][node] = values[entry];
        }
      }
    }
    return true;
  }

  /** Five times the acceleration parameter, unless it was given or is at its bound. */
  calmDown(): boolean {
    const bound = meanSquare(this.intervals);
    if (this.settings.accel !== undefined || this.accel >= bound) return false;
    this.accel = Math.min(bound, 5 * this.accel);
    return true;
  }

  *solve(b: Float64Array, reduction: number, log: Log): Generator<void, Ending, void> {
    const { tolerance, maxIterations, sweeps } = this.settings;
    const [x, r, best, right] = this.vectors;
    if (!Number.isFinite(largestOf(b))) return 'converged';
    right.set(b);
    x.fill(0);
    best.fill(0);
    const seen: number[] = [];
    for (let count = 1, least = Infinity; ; count++) {
      defect(this.matrix, right, x, r);
      const residual = this.relativeSize(r);
      if (residual < least && !sweeps) {
        least = residual;
        best.set(x);
      }
      this.step(r);
      addScaled(x, 1, r);
      const change = largestOf(r);
      log.iterations++;
      log.residuals.push(residual);
      log.changes.push(change);
      if (count === sweeps || Math.max(residual, change) <= (tolerance ?? reduction * largestOf(x))) break;
      seen.push(residual);
      const lost = !(residual < DIVERGED * least) && !sweeps;
      const grown = lost || residual > (seen.at(-1 - ROUND) ?? Infinity);
      if (grown && count < maxIterations && this.calmDown()) {
        x.set(best);
        seen.length = 0;
      } else if (lost || count >= maxIterations) return grown ? 'diverged' : 'slow';
      yield;
    }
    b.set(x);
    return 'converged';
  }

  private relativeSize(r: Float64Array): number {
    const { values, diagonal } = this.matrix;
    let largest = 0;
    for (let row = 0; row < r.length; row++)
      largest = Math.max(largest, Math.abs(r[row] / (values[diagonal[row]] || 1)));
    return largest;
  }

  /** Replaces the residual by the change. A pole follows its ring. */
  private step(r: Float64Array): void {
    const { part, parts, matrix } = this;
    const { diagonal } = matrix;
    const alpha = sipParameter(this.intervals, this.accel, ++this.iteration);
    parts.forEach((stencil, c) => {
      for (let node = 0; node < part.length; node++) part[node] = r[node * parts.length + c];
      sipStep(stencil, alpha, this.iteration, part, this.work);
      for (let node = 0; node < part.length; node++) r[node * parts.length + c] = part[node];
    });
    for (let row = part.length * parts.length; row < r.length; row++) {
      for (let entry = matrix.rowStarts[row]; entry < diagonal[row]; entry++)
        r[row] -= matrix.values[entry] * r[matrix.columns[entry]];
      r[row] /= matrix.values[diagonal[row]];
    }
  }
}
