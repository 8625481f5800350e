import type { ErrorNorm } from './error-norm.js';
import type { ImplicitSystem, StepCounts, Trouble } from './system.js';

/** The value of rate / (1 − rate) that stands in until a rate has been seen. */
const UNKNOWN_RATE = 100;
/** A rate of convergence is trusted for this many steps; the Jacobian ages meanwhile. */
const RATE_LIFE = 10;
/** Factors for a shift this many times the step's own are those of the mass matrix and the algebraic rows alone. */
const MASS_SHIFT = 1e6;
/** `auto` first tries functional iteration again after this many steps, and doubles the wait with each failure. */
const FIRST_WAIT = 20;

/** `functional` gives way to Newton's method when it fails; `auto` also comes back. */
export type Iteration = 'newton' | 'functional' | 'auto';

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
  private readonly smooth: Float64Array;
  private functional: boolean;
  private wait = FIRST_WAIT / 2;
  private waited = 0;
  private factoredShift = NaN;
  private lastShift = NaN;
  private remaining = UNKNOWN_RATE;
  private rateAge = 0;

  constructor(
    private readonly system: ImplicitSystem,
    private readonly norm: ErrorNorm,
    private readonly counts: StepCounts,
    private readonly iteration: Iteration = 'newton',
  ) {
    this.functional = iteration !== 'newton';
    this.smooth = new Float64Array(system.size);
    this.correction = new Float64Array(system.size);
    this.update = new Float64Array(system.size);
    this.predicted = new Float64Array(system.size);
    this.predictedRate = new Float64Array(system.size);
  }

  /** y and yp hold the prediction, and then the solution. Returns what went wrong, if anything did. */
  correct(t: number, y: Float64Array, yp: Float64Array, shift: number): Trouble | undefined {
    if (this.correctFunctionally(t, y, yp, shift, 0.1)) return undefined;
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
    if (this.correctFunctionally(t, y, yp, shift, 1e-3)) return undefined;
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

  /** The norm of (M + J / shift)⁻¹ M e: Petzold's filter, which takes the stiff and algebraic parts out of an error. */
  filteredSize(e: Float64Array): number {
    this.system.mass(e, this.smooth);
    this.system.solve(this.smooth);
    return this.factoredShift * this.norm.of(this.smooth);
  }

  /** For a caller that has factorised the system itself. */
  forgetFactors(): void {
    this.factoredShift = NaN;
  }

  /** Goes on with the kind of iteration that another had come to. */
  follow(other: Corrector): void {
    [this.functional, this.wait, this.waited] = [other.functional, other.wait, other.waited];
  }

  /** e ← e − M⁻¹ F / shift, if it is that iteration's turn. False, with y and yp as they were, unless it converges. */
  private correctFunctionally(t: number, y: Float64Array, yp: Float64Array, shift: number, goal: number): boolean {
    if (!this.functional) {
      if (this.iteration !== 'auto' || ++this.waited < this.wait) return false;
      this.functional = true;
    }
    const { counts } = this;
    this.predicted.set(y);
    this.predictedRate.set(yp);
    this.correction.fill(0);
    const excess = this.factoredShift / (MASS_SHIFT * shift);
    if ((excess > 1e-3 && excess < 1e3) || !this.refactor(t, y, yp, MASS_SHIFT * shift)) {
      for (let iteration = 0, previous = Infinity; iteration < 12; iteration++) {
        const size = this.advance(t, y, yp, shift);
        const slow = !(size <= previous / 2) || size === Infinity;
        if (size <= 1e-6 || (iteration > 0 && !slow && size <= goal)) {
          counts.functionalSteps = (counts.functionalSteps ?? 0) + 1;
          return true;
        }
        if (slow) break;
        previous = size;
      }
    }
    y.set(this.predicted);
    yp.set(this.predictedRate);
    [this.functional, this.wait, this.waited] = [false, 2 * this.wait, 0];
    return false;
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
    if (this.functional) {
      // The solve is right for algebraic rows as it stands, and too small by the ratio of the shifts for the others.
      const { smooth, factoredShift } = this;
      system.mass(update, smooth);
      system.solve(smooth);
      for (let i = 0; i < update.length; i++) update[i] += (factoredShift / shift - 1) * factoredShift * smooth[i];
    }
    // Factors made for another shift are right for the stiff part and off by the ratio for the rest: split the difference.
    const damping = this.functional ? 1 : 2 / (1 + shift / this.factoredShift);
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
