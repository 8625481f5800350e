import type { ErrorNorm } from './error-norm.js';
import type { Keeper } from './keeper.js';
import type { ImplicitSystem, StepSettings, Trouble } from './system.js';

/** Newton's method stops when the error that it leaves is estimated at this share of the tolerance. */
const GOAL = 0.3;
/** A rate of convergence is trusted for this many steps. */
const RATE_LIFE = 10;

/** One step's equations: F(t, y, slope + shift · (y − predicted)) = 0. */
export interface StepEquations {
  t: number;
  shift: number;
  readonly predicted: Float64Array;
  readonly slope: Float64Array;
}

/**
 * Newton's method for a step of `Ndf`, with each update passed through a `Keeper`. Factors are always made for the step's
 * own shift: with any other, an update would not restore linear invariants.
 */
export class NdfNewton {
  private readonly update: Float64Array;
  private readonly first: Float64Array;
  /** Where the Jacobian was last taken. */
  private readonly point: { t: number; readonly y: Float64Array; readonly yp: Float64Array };
  private factoredShift = NaN;
  private rate = NaN;
  private rateAge = 0;

  constructor(
    private readonly system: ImplicitSystem,
    private readonly norm: ErrorNorm,
    private readonly keeper: Keeper,
    private readonly settings: StepSettings,
    private readonly lazy: boolean,
  ) {
    const vector = (): Float64Array => new Float64Array(system.size);
    [this.update, this.first] = [vector(), vector()];
    this.point = { t: NaN, y: vector(), yp: vector() };
  }

  /** y holds the first iterate, and then the solution. Returns what went wrong, if anything did. */
  solve(step: StepEquations, y: Float64Array, yp: Float64Array): Trouble | undefined {
    const trouble =
      this.settings.fixedStep === undefined ? this.solveQuickly(step, y, yp) : this.solveFully(step, y, yp);
    slopeAt(step, y, yp);
    if (this.keeper.review(step.t, y, 1 / step.shift, !trouble) || trouble) this.factoredShift = NaN;
    return trouble;
  }

  /** The norm of e after Petzold's filter. */
  filteredSize(e: Float64Array): number {
    if (Number.isNaN(this.factoredShift)) return this.norm.of(e);
    this.system.mass(e, this.update);
    this.system.solve(this.update);
    return this.factoredShift * this.norm.of(this.update);
  }

  private solveQuickly(step: StepEquations, y: Float64Array, yp: Float64Array): Trouble | undefined {
    const reusable = step.shift === this.factoredShift;
    if (reusable || (this.lazy && !Number.isNaN(this.point.t))) {
      this.first.set(y);
      if ((reusable || this.factor(step.shift)) && !this.iterate(step, y, yp)) return undefined;
      y.set(this.first);
    }
    return this.renew(step, y, yp) ?? this.iterate(step, y, yp);
  }

  /** For a fixed step, which cannot be shortened instead. */
  private solveFully(step: StepEquations, y: Float64Array, yp: Float64Array): Trouble | undefined {
    let stale = !(Math.abs(step.shift / this.factoredShift - 1) < 1e-9);
    for (let iteration = 0, previous = Infinity; iteration < 200; iteration++) {
      const trouble = stale ? this.renew(step, y, yp) : undefined;
      if (trouble) return trouble;
      const size = this.advance(step, y, yp);
      if (!Number.isFinite(size)) return 'not finite';
      if (size <= 1e-3 || (stale && size < 0.1 && size > previous / 2)) return undefined;
      stale = size > previous / 10;
      previous = size;
    }
    return 'no convergence';
  }

  private renew(step: StepEquations, y: Float64Array, yp: Float64Array): Trouble | undefined {
    const { point, update } = this;
    this.settings.counts.jacobians++;
    point.t = step.t;
    point.y.set(y);
    slopeAt(step, y, point.yp);
    if (this.factor(step.shift)) return undefined;
    point.t = NaN;
    slopeAt(step, y, yp);
    this.system.residual(step.t, y, yp, update);
    return update.every(Number.isFinite) ? 'singular' : 'not finite';
  }

  private factor(shift: number): boolean {
    const { point } = this;
    this.settings.counts.factorisations++;
    const regular = this.keeper.factor(point.t, point.y, point.yp, shift);
    this.factoredShift = regular ? shift : NaN;
    this.rate = NaN;
    return regular;
  }

  /** Convergence is judged on the whole update, not on the damped one: a stalled iteration must not pass. */
  private iterate(step: StepEquations, y: Float64Array, yp: Float64Array): Trouble | undefined {
    if (++this.rateAge > RATE_LIFE) this.rate = NaN;
    for (let iteration = 0, previous = NaN; iteration < 4; iteration++) {
      const size = this.advance(step, y, yp);
      if (!Number.isFinite(size)) return 'not finite';
      if (size <= 1e-4) return undefined;
      if (iteration > 0) {
        // Updates far below the tolerance that do not shrink are rounding noise, or undershoots of that size.
        if (size > 0.9 * previous) return size < 0.05 ? undefined : 'no convergence';
        this.rate = Math.max(size / previous, 0.9 * this.rate || 0);
        this.rateAge = 0;
      }
      const left = Math.max(this.rate / (1 - this.rate), this.keeper.withheld) * size;
      if (left <= (iteration === 0 ? GOAL / 6 : GOAL)) return undefined;
      previous = size;
    }
    return 'no convergence';
  }

  private advance(step: StepEquations, y: Float64Array, yp: Float64Array): number {
    const { update } = this;
    const { counts } = this.settings;
    counts.residuals++;
    counts.newtonIterations++;
    counts.solves++;
    slopeAt(step, y, yp);
    this.keeper.residual(step.t, y, yp, update);
    this.system.solve(update);
    const size = this.norm.of(update);
    if (!Number.isFinite(size)) return size;
    this.keeper.apply(y, update);
    return this.keeper.strict ? this.norm.of(update) : size;
  }
}

function slopeAt({ slope, shift, predicted }: StepEquations, y: Float64Array, yp: Float64Array): void {
  for (let i = 0; i < y.length; i++) yp[i] = slope[i] + shift * (y[i] - predicted[i]);
}
