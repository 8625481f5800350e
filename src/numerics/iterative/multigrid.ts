/**
 * The sawtooth cycle of MGD1 (P. Wesseling, MGD1: a robust and efficient multigrid method): Galerkin coarse matrices, no
 * smoothing on the way down, and one step of incomplete LU on the way up.
 */
import { accumulate, transfer, type Transfer } from './arena.js';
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
  readonly prolong: Transfer;
  readonly restrict: Transfer;
  readonly cycle: Multigrid;
  readonly right: Float64Array;
  readonly solution: Float64Array;
}

export class Multigrid {
  private readonly coarsest: GridDirect | undefined;
  private smoother: IncompleteLu | undefined;
  private descent: Descent | undefined;
  private descends = false;
  private work: Float64Array | undefined;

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

  /** x += (LU)⁻¹ (b − A x), on this grid alone, if it is not the coarsest. `work` is overwritten. */
  smooth(b: Float64Array, x: Float64Array, work: Float64Array): void {
    this.smoother?.relax(b, x, work);
  }

  /** e = P cycle(Pᵀ r), and then out = e + (LU)⁻¹ (r − A e). */
  cycle(r: Float64Array, out: Float64Array): void {
    if (this.correct(r, out, false)) this.smooth(r, out, (this.work ??= this.matrix.arena.reals(r.length)));
    else if (this.smoother) this.smoother.solve(r, out);
    else {
      out.set(r);
      this.coarsest?.apply(out);
    }
  }

  /** x += cycle(r), for the residual r = b − A x, which is overwritten. */
  improve(b: Float64Array, x: Float64Array, r: Float64Array): void {
    if (this.coarsest) {
      this.coarsest.apply(r);
      accumulate(this.matrix, x, 1, r);
    } else {
      this.correct(r, x, true);
      this.smooth(b, x, r);
    }
  }

  /** Sets x to the correction from the coarser grids, or adds that. False if there are none. */
  private correct(r: Float64Array, x: Float64Array, adding: boolean): boolean {
    if (!this.descends || !this.descent) return false;
    const { prolong, restrict, cycle, right, solution } = this.descent;
    transfer(restrict, r, right);
    cycle.cycle(right, solution);
    transfer(prolong, solution, x, adding);
    return true;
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
    const { lattice, couplings: own, arena } = this.matrix;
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
    };
  }
}
