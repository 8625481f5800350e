/** Solves with the matrix of a plane system. */
import { SparseDirect } from '../../../numerics/sparse/direct.js';
import { multiply } from '../../../numerics/sparse/matrix.js';
import type { BlockPattern } from './pattern.js';

/** Up to this share of the diagonal in each row's other entries, a few sweeps of Jacobi's method replace the factors. */
const DOMINANCE = 0.02;

export class BlockSolver {
  private direct: SparseDirect | undefined;
  private sweeps:
    { readonly count: number; readonly values: Float64Array; readonly diagonal: Float64Array } | undefined;

  constructor(private readonly pattern: BlockPattern) {}

  /** `values` must stay as they are while the factors are used. `stepping` is true for the matrix of a step in time. */
  factor(values: Float64Array, stepping: boolean): boolean {
    this.sweeps = stepping ? this.dominant(values) : undefined;
    if (this.sweeps) return true;
    const { pattern } = this;
    this.direct ??= new SparseDirect(pattern, { coordinates: pattern.coordinates(), mirrors: pattern.mirrors });
    return this.direct.factor(values);
  }

  solve(b: Float64Array): void {
    if (!this.sweeps) return this.direct?.solve(b);
    const { count, values, diagonal } = this.sweeps;
    const x = diagonal.map((entry, i) => b[i] / entry);
    const product = new Float64Array(x.length);
    for (let sweep = 1; sweep < count; sweep++) {
      multiply(this.pattern, values, x, product);
      for (let i = 0; i < x.length; i++) x[i] += (b[i] - product[i]) / diagonal[i];
    }
    b.set(x);
  }

  release(): void {
    this.direct?.release();
  }

  private dominant(values: Float64Array): BlockSolver['sweeps'] {
    const { size, rowStarts, columns } = this.pattern;
    const diagonal = new Float64Array(size);
    let worst = 1e-300;
    for (let row = 0; row < size; row++) {
      let others = 0;
      for (let k = rowStarts[row]; k < rowStarts[row + 1]; k++) {
        if (columns[k] === row) diagonal[row] = values[k];
        else others += Math.abs(values[k]);
      }
      worst = Math.max(worst, others / Math.abs(diagonal[row]));
      if (!(worst < DOMINANCE)) return undefined;
    }
    return { count: Math.ceil(Math.log(1e-5) / Math.log(worst)), values, diagonal };
  }
}
