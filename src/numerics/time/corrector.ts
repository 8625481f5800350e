import type { ErrorNorm } from './error-norm.js';
import type { ImplicitSystem, StepCounts, Trouble } from './system.js';

/** The value of rate / (1 − rate) that stands in until a rate has been seen. */
const UNKNOWN_RATE = 100;
/** A rate of convergence is trusted for this many steps; the Jacobian ages meanwhile. */
const RATE_LIFE = 10;

/**
 * Solves F(t, y_p + e, y'_p + shift · e) = 0 for e by Newton's method with kept factors, as DASSL does (Brenan, Campbell
 * and Petzold, Numerical Solution of Initial-Value Problems in Differential-Algebraic Equations). The rate of
 * convergence is carried from step to step, so that most steps take one residual and one solve.
 */
export class Corrector {
  /** e, after `correct`. */
  readonly correction: Float64Array;
  private readonly update: Float64Array;
  private readonly predicted: Float64Array;
  private readonly predictedRate: Float64Array;
  private factoredShift = NaN;
  private lastShift = NaN;
  private remaining = UNKNOWN_RATE;
  private rateAge = 0;

  constructor(
    private readonly system: ImplicitSystem,
    private readonly norm: ErrorNorm,
    private readonly counts: StepCounts,
  ) {
    this.correction = new Float64Array(system.size);
    this.update = new Float64Array(system.size);
    this.predicted = new Float64Array(system.size);
    this.predictedRate = new Float64Array(system.size);
  }

  /** y and yp hold the prediction, and then the solution. Returns what went wrong, if anything did. */
  correct(t: number, y: Float64Array, yp: Float64Array, shift: number): Trouble | undefined {
    const ratio = shift / this.factoredShift;
    if (Math.abs(shift - this.lastShift) > 1e-6 * shift || ++this.rateAge > RATE_LIFE) this.remaining = UNKNOWN_RATE;
    this.lastShift = shift;
    this.correction.fill(0);
    if (ratio >= 0.6 && ratio <= 1.67) {
      this.predicted.set(y);
      this.predictedRate.set(yp);
      if (!this.iterate(t, y, yp, shift)) return undefined;
      y.set(this.predicted);
      yp.set(this.predictedRate);
      this.correction.fill(0);
    }
    const trouble = this.refactor(t, y, yp, shift) ?? this.iterate(t, y, yp, shift);
    if (trouble) this.factoredShift = NaN;
    return trouble;
  }

  /** Full Newton to rounding or a thousandth of the tolerance, for a fixed step that cannot be shortened instead. */
  correctFully(t: number, y: Float64Array, yp: Float64Array, shift: number): Trouble | undefined {
    this.correction.fill(0);
    let stale = !(Math.abs(shift / this.factoredShift - 1) < 1e-6);
    for (let iteration = 0, previous = Infinity; iteration < 40; iteration++) {
      const trouble = stale ? this.refactor(t, y, yp, shift) : undefined;
      if (trouble) return trouble;
      const size = this.advance(t, y, yp, shift);
      if (!Number.isFinite(size)) return 'not finite';
      if (size <= 1e-3 || (stale && size < 0.1 && size > previous / 2)) return undefined;
      stale = size > previous / 10;
      previous = size;
    }
    return 'no convergence';
  }

  private refactor(t: number, y: Float64Array, yp: Float64Array, shift: number): Trouble | undefined {
    this.counts.jacobians++;
    this.remaining = UNKNOWN_RATE;
    const regular = this.system.factor(t, y, yp, shift);
    this.factoredShift = regular ? shift : NaN;
    if (regular) return undefined;
    this.system.residual(t, y, yp, this.update);
    return this.update.every(Number.isFinite) ? 'singular' : 'not finite';
  }

  private iterate(t: number, y: Float64Array, yp: Float64Array, shift: number): Trouble | undefined {
    let first = 0;
    for (let iteration = 0; iteration < 4; iteration++) {
      const size = this.advance(t, y, yp, shift);
      if (!Number.isFinite(size)) return 'not finite';
      if (iteration === 0) first = size;
      else {
        const rate = iteration === 1 ? size / first : (size / first) ** (1 / iteration);
        // Updates far below the tolerance that do not shrink are rounding noise.
        if (rate > 0.9) return size < 0.05 ? undefined : 'no convergence';
        this.remaining = rate / (1 - rate);
        this.rateAge = 0;
      }
      if (this.remaining * size <= 0.33) return undefined;
    }
    return 'no convergence';
  }

  /** One iteration; returns the norm of its update, and leaves y alone if that is not finite. */
  private advance(t: number, y: Float64Array, yp: Float64Array, shift: number): number {
    const { system, update, correction } = this;
    this.counts.residuals++;
    this.counts.newtonIterations++;
    system.residual(t, y, yp, update);
    system.solve(update);
    // Factors made for another shift are right for the stiff part and off by the ratio for the rest: split the difference.
    const damping = 2 / (1 + shift / this.factoredShift);
    const size = damping * this.norm.of(update);
    if (!Number.isFinite(size)) return size;
    for (let i = 0; i < update.length; i++) {
      const change = damping * update[i];
      y[i] -= change;
      yp[i] -= shift * change;
      correction[i] -= change;
    }
    return size;
  }
}
