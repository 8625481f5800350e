import { accumulate, multiply, type SparseMatrix } from './arena.js';
import { dot } from './vectors.js';

/** H. A. van der Vorst, Bi-CGSTAB, preconditioned on the right. Its work arrays are kept from solve to solve. */
export class Bicgstab {
  private readonly work: readonly Float64Array[];

  constructor(
    private readonly matrix: SparseMatrix,
    private readonly precondition: (r: Float64Array, out: Float64Array) => void,
  ) {
    this.work = Array.from({ length: 5 }, () => matrix.arena.reals(matrix.size));
  }

  /** Improves x and its residual r without end, and yields after each use of the preconditioner. */
  *improve(x: Float64Array, r: Float64Array): Generator<void, never, void> {
    const { matrix, precondition } = this;
    const [shadow, p, v, z, t] = this.work;
    for (;;) {
      shadow.set(r);
      p.set(r);
      const start = dot(r, r);
      for (let rho = start; ;) {
        precondition(p, z);
        multiply(matrix, z, v);
        const alpha = rho / dot(shadow, v);
        accumulate(matrix, x, alpha, z);
        accumulate(matrix, r, -alpha, v);
        yield;
        precondition(r, z);
        multiply(matrix, z, t);
        const omega = dot(t, r) / dot(t, t);
        accumulate(matrix, x, omega, z);
        accumulate(matrix, r, -omega, t);
        yield;
        const next = dot(shadow, r);
        // The residual has lost sight of its shadow: begin afresh.
        if (!(next * next > 1e-20 * start * dot(r, r))) break;
        const beta = (next / rho) * (alpha / omega);
        for (let i = 0; i < p.length; i++) p[i] = r[i] + beta * (p[i] - omega * v[i]);
        rho = next;
      }
    }
  }
}
