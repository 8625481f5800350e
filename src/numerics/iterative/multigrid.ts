/**
 * The sawtooth cycle of MGD1 (P. Wesseling, MGD1: a robust and efficient multigrid method): Galerkin coarse matrices, no
 * smoothing on the way down, and one step of incomplete LU on the way up.
 */
import { multiply, type SparseMatrix } from './arena.js';
import { coarserLattice, galerkin, prolongation, transposed } from './coarsening.js';
import { GridDirect } from './grid-direct.js';
import { allNeighbours, SEVEN_POINTS, widened } from './grid-matrix.js';
import { IncompleteLu } from './incomplete-lu.js';
import { latticeMatrix, type LatticeMatrix } from './lattice.js';

export interface Depth {
  /** A grid with no more unknowns than this is solved directly. */
  readonly directSize: number;
  /**
   * A grid on which every row sums to at least this share of its diagonal needs no coarser one, as in a short time
   * step. Incomplete factors alone then serve.
   */
  readonly dominance: number;
}

interface Descent {
  readonly prolong: SparseMatrix;
  readonly restrict: SparseMatrix;
  readonly cycle: Multigrid;
  readonly right: Float64Array;
  readonly solution: Float64Array;
  readonly work: Float64Array;
}

export class Multigrid {
  private readonly coarsest: GridDirect | undefined;
  private smoother: IncompleteLu | undefined;
  private descent: Descent | undefined;
  private descends = false;

  constructor(
    private readonly matrix: LatticeMatrix,
    private readonly depth: Depth,
  ) {
    if (matrix.size <= depth.directSize || !coarserLattice(matrix.lattice)) this.coarsest = new GridDirect(matrix);
  }

  /** False if the coarsest matrix is singular. */
  factor(floating: readonly number[] = []): boolean {
    const { matrix } = this;
    if (this.coarsest) return this.coarsest.factor(floating);
    this.smoother ??= new IncompleteLu(matrix);
    this.descends = !this.isDominant();
    this.smoother.factor(!this.descends);
    if (!this.descends) return true;
    const { prolong, restrict, cycle, right } = (this.descent ??= this.descend());
    galerkin(restrict, matrix, prolong, cycle.matrix, right);
    return cycle.factor(floating);
  }

  /** out = (LU)⁻¹ r, on this grid alone. */
  smooth(r: Float64Array, out: Float64Array): void {
    if (this.smoother) return this.smoother.solve(r, out);
    out.set(r);
    this.coarsest?.apply(out);
  }

  /** e = P cycle(Pᵀ r), and then out = e + (LU)⁻¹ (r − A e). */
  cycle(r: Float64Array, out: Float64Array): void {
    if (!this.descends || !this.descent) return this.smooth(r, out);
    const { prolong, restrict, cycle, right, solution, work } = this.descent;
    multiply(restrict, r, right);
    cycle.cycle(right, solution);
    multiply(prolong, solution, out);
    this.smoother?.relax(r, out, work);
  }

  private isDominant(): boolean {
    const { size, rowStarts, columns, values, lattice, diagonal } = this.matrix;
    const { components } = lattice;
    for (let row = 0; row < size; row++) {
      const own = values[diagonal[row]];
      let sum = 0;
      for (let entry = rowStarts[row]; entry < rowStarts[row + 1]; entry++)
        if (components === 1 || (columns[entry] - row) % components === 0) sum += values[entry];
      if (!(sum / own >= this.depth.dominance)) return false;
    }
    return true;
  }

  private descend(): Descent {
    const { lattice, couplings: own, size, arena } = this.matrix;
    const coarse = coarserLattice(lattice) ?? lattice;
    const dimension = lattice.lines.length;
    const triangles = dimension === 2 && !lattice.pole && own.flat().every(({ offset }) => offset[0] * offset[1] <= 0);
    const couplings = own.map((row) => widened(row, triangles ? SEVEN_POINTS : allNeighbours(dimension)));
    const prolong = prolongation(lattice, coarse, triangles, arena);
    return {
      prolong,
      restrict: transposed(prolong, coarse.size),
      cycle: new Multigrid(latticeMatrix(coarse, couplings, arena), this.depth),
      right: arena.reals(coarse.size),
      solution: arena.reals(coarse.size),
      work: arena.reals(size),
    };
  }
}
