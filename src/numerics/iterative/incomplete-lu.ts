import type { LatticeMatrix } from './lattice.js';

/** Incomplete LU on the matrix's own pattern. L has a unit diagonal. */
export class IncompleteLu {
  private readonly factors: Float64Array;
  private readonly entryAt: Int32Array;
  private readonly addresses: readonly number[];

  constructor(private readonly matrix: LatticeMatrix) {
    const { arena, size, rowStarts, columns, values, diagonal } = matrix;
    this.factors = arena.reals(values.length);
    this.entryAt = arena.wholes(size).fill(-1);
    this.addresses = [rowStarts, columns, this.factors, diagonal].map(({ byteOffset }) => byteOffset);
  }

  /**
   * With `lumped`, fill that has no place goes to the same component at the row's own node (I. Gustafsson, A class of
   * first order factorization methods). The factors are then exact for constants: a better solver, and a worse smoother.
   */
  factor(lumped: boolean): void {
    const { arena, size, values, lattice } = this.matrix;
    this.factors.set(values);
    arena.kernels.factor(size, ...this.addresses, this.entryAt.byteOffset, lumped ? lattice.components : 0);
  }

  /** x += (LU)⁻¹ (b − A x). */
  relax(b: Float64Array, x: Float64Array, work: Float64Array): void {
    const { arena, size, values } = this.matrix;
    arena.kernels.relax(size, ...this.addresses, values.byteOffset, b.byteOffset, x.byteOffset, work.byteOffset);
  }

  /** out = (LU)⁻¹ b; the two may be the same array. */
  solve(b: Float64Array, out: Float64Array): void {
    this.matrix.arena.kernels.substitute(this.matrix.size, ...this.addresses, b.byteOffset, out.byteOffset);
  }
}
