import { defect } from './arena.js';
import { Bicgstab } from './bicgstab.js';
import type { GridMatrix, GridSolver, Log } from './grid-matrix.js';
import { Multigrid, type Depth } from './multigrid.js';
import { roundingFloor, unscaledNorm, type Ending } from './vectors.js';

export interface MultigridSettings extends Depth {
  /** On the 2-norm of the residual. */
  readonly tolerance?: number;
  readonly maxCycles: number;
  /** The cycle preconditions Bi-CGSTAB from the start, and not only once it has proved slow. */
  readonly accelerated: boolean;
}

/** Plain cycles give way to Bi-CGSTAB after so many, if the residual falls by a factor no better than `SLOW`. */
const PATIENCE = 16;
const SLOW = 0.4;
const DIVERGED = 1e8;
/** Where one cycle was enough, so many further solves with the same factors take one cycle unchecked. */
const TRUSTED_SOLVES = 7;

/** Repeats the multigrid cycle, plainly as in MGD1 or within Bi-CGSTAB. */
export class MultigridSolver implements GridSolver {
  private readonly multigrid: Multigrid;
  private krylov: Bicgstab | undefined;
  /** For a right side that is not in the matrix's arena. */
  private copy: Float64Array | undefined;
  private readonly x: Float64Array;
  private readonly r: Float64Array;
  private trusted = 0;

  constructor(
    private readonly matrix: GridMatrix,
    private readonly settings: MultigridSettings,
  ) {
    this.multigrid = new Multigrid(matrix, settings);
    [this.x, this.r] = [0, 1].map(() => matrix.arena.reals(matrix.size));
  }

  factor(floating?: readonly number[]): boolean {
    this.trusted = 0;
    return this.multigrid.factor(floating);
  }

  *solve(
    right: Float64Array,
    reduction: number,
    log: Log,
    maxCycles = this.settings.maxCycles,
  ): Generator<void, Ending, void> {
    const { matrix, multigrid, x, r } = this;
    const { tolerance, accelerated } = this.settings;
    const b = right.buffer === x.buffer ? right : (this.copy ??= matrix.arena.reals(matrix.size));
    if (b !== right) b.set(right);
    if (this.trusted > 0) {
      this.trusted--;
      log.iterations++;
      multigrid.cycle(b, x);
      right.set(x);
      return 'converged';
    }
    const first = unscaledNorm(b, matrix.scales);
    if (first === 0 || !Number.isFinite(first)) return 'converged';
    const goal = tolerance ?? reduction * first;
    const steps = this.iterate(b, log);
    for (let cycles = 1, previous = Infinity, falling = true; ; cycles++) {
      steps.next();
      const size = unscaledNorm(r, matrix.scales);
      log.iterations++;
      log.residuals.push(size);
      if (size <= goal || (size > previous / 2 && size <= roundingFloor(matrix, x, matrix.scales))) {
        if (cycles === 1 && accelerated && tolerance === undefined) this.trusted = TRUSTED_SOLVES;
        right.set(x);
        return 'converged';
      }
      falling = accelerated || cycles > PATIENCE ? size < first / 2 : falling && size < previous;
      if (!(size < DIVERGED * first)) return 'diverged';
      if (cycles >= maxCycles) return falling ? 'slow' : 'diverged';
      previous = size;
      yield;
    }
  }

  /** Each step is one cycle, and leaves the residual of x in r. */
  private *iterate(b: Float64Array, { residuals }: Log): Generator<void, void, void> {
    const { matrix, multigrid, x, r } = this;
    if (this.settings.accelerated) {
      multigrid.cycle(b, x);
      defect(matrix, b, x, r);
      yield;
    } else {
      this.startFromGivenValues(b);
      multigrid.smooth(b, x, r);
      defect(matrix, b, x, r);
      for (let cycles = 1; ; cycles++) {
        multigrid.improve(b, x, r);
        defect(matrix, b, x, r);
        yield;
        const factor = residuals[residuals.length - 1] / residuals[residuals.length - 2];
        if (cycles >= PATIENCE && factor > SLOW && factor < 1) break;
      }
    }
    this.krylov ??= new Bicgstab(matrix, (residual, out) => multigrid.cycle(residual, out));
    yield* this.krylov.improve(x, r);
  }

  /** Zero, but for the unknowns whose rows give their values outright. */
  private startFromGivenValues(b: Float64Array): void {
    const { size, rowStarts, columns, values } = this.matrix;
    for (let row = 0; row < size; row++) {
      let value = 0;
      for (let entry = rowStarts[row]; entry < rowStarts[row + 1]; entry++) {
        if (values[entry] === 0) continue;
        value = columns[entry] === row ? b[row] / values[entry] : 0;
        if (columns[entry] !== row) break;
      }
      this.x[row] = value;
    }
  }
}
