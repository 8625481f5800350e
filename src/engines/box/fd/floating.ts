/**
 * Unknowns that only derivatives fix. Their difference equations are singular, and even compatible data miss them by
 * O(h²). So A x = b − λ is solved, with a constant λ on each such unknown's rows, for the x of mean zero.
 */
import type { GridMatrix, GridSolver, Log } from '../../../numerics/iterative/grid-matrix.js';

import { addScaled, type Ending } from '../../../numerics/iterative/vectors.js';
import { DenseMatrix } from '../../../numerics/linear/dense.js';

/** The mean of one component over the domain. */
export function meanOf(values: Float64Array, volumes: Float64Array, component: number, components: number): number {
  let [sum, whole] = [0, 0];
  for (let node = 0; node < volumes.length; node++) {
    sum += volumes[node] * values[node * components + component];
    whole += volumes[node];
  }
  return sum / whole;
}

/** The matrix's rows must be multiplied by the volumes of their cells. */
export class Floating implements GridSolver {
  /** The rows of each floating unknown sum to zero, as those of a self-adjoint operator do, so λ is the mean of b. */
  private balanced = false;
  /** Otherwise a spring holds each at one node, and these are the responses to a unit λ. */
  private responses: Float64Array[] = [];
  private readonly anchors: readonly number[];
  private readonly coupling: DenseMatrix;

  constructor(
    private readonly solver: GridSolver,
    private readonly matrix: GridMatrix,
    private readonly volumes: Float64Array,
    private readonly floating: readonly number[],
  ) {
    const node = volumes.findIndex((volume, i) => volume > 0 && 2 * i >= volumes.length * 0.9);
    this.anchors = floating.map(
      (c) => (node < 0 ? volumes.findIndex((volume) => volume > 0) : node) * matrix.lattice.components + c,
    );
    this.coupling = new DenseMatrix(floating.length);
  }

  factor(): boolean {
    const { matrix, floating, solver } = this;
    this.responses = [];
    this.balanced = floating.every((c) => this.sumsToZero(c));
    if (this.balanced) return solver.factor(floating);
    for (const row of this.anchors) matrix.values[matrix.diagonal[row]] *= 2;
    return solver.factor();
  }

  *solve(b: Float64Array, reduction: number, log: Log): Generator<void, Ending, void> {
    const { volumes, floating, solver, anchors, coupling, responses } = this;
    const { components } = this.matrix.lattice;
    const whole = volumes.reduce((a, volume) => a + volume);
    for (const c of floating) {
      let sum = 0;
      for (let node = 0; node < volumes.length; node++) if (volumes[node] > 0) sum += b[node * components + c];
      for (let node = 0; node < volumes.length; node++) b[node * components + c] -= (volumes[node] * sum) / whole;
    }
    let ending = yield* solver.solve(b, reduction, log);
    if (!this.balanced) {
      for (const c of floating.slice(responses.length)) {
        const response = b.map((_, row) => (row % components === c ? volumes[(row - c) / components] : 0));
        if (ending === 'converged') ending = yield* solver.solve(response, reduction, log);
        responses.push(response);
      }
      anchors.forEach((row, p) =>
        responses.forEach((response, q) => (coupling.entries[p * anchors.length + q] = response[row])),
      );
      const multipliers = Float64Array.from(anchors, (row) => b[row]);
      coupling.factor();
      coupling.solve(multipliers);
      responses.forEach((response, q) => addScaled(b, -multipliers[q], response));
    }
    for (const c of floating) {
      const mean = meanOf(b, volumes, c, components);
      for (let node = 0; node < volumes.length; node++) if (volumes[node] > 0) b[node * components + c] -= mean;
    }
    return ending;
  }

  private sumsToZero(component: number): boolean {
    const { size, rowStarts, columns, values, lattice } = this.matrix;
    const [sums, sizes] = [new Float64Array(size), new Float64Array(size)];
    for (let row = component; row < size; row += lattice.components) {
      if (this.volumes[(row - component) / lattice.components] === 0) continue;
      for (let entry = rowStarts[row]; entry < rowStarts[row + 1]; entry++) {
        sums[columns[entry]] += values[entry];
        sizes[columns[entry]] += Math.abs(values[entry]);
      }
    }
    return sums.every((sum, column) => Math.abs(sum) <= 1e-12 * sizes[column]);
  }
}
