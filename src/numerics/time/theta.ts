import { dampedNewton } from '../nonlinear/newton.js';
import { Corrector, type Iteration } from './corrector.js';
import { ErrorNorm } from './error-norm.js';
import { carryChange, firstStep, needsFilter, requireProgress, StepFailure, stepTowards } from './system.js';
import type { Carry, ErrorTest, ImplicitSystem, State, Stepper, StepSettings, Trouble } from './system.js';

export interface ThetaOptions {
  /** 1/2 is Crank-Nicolson, and 1 is implicit Euler. */
  readonly weight: number;
  readonly errorTest: ErrorTest;
  readonly iteration: Iteration;
}

/** A time level with its backward divided differences y[t_n, t_(n−1)] and y[t_n, t_(n−1), t_(n−2)], and the formula's own y'. */
interface Level {
  readonly y: Float64Array;
  readonly first: Float64Array;
  readonly second: Float64Array;
  readonly slope: Float64Array;
}

const levelOf = ({ y, yp }: State): Level => ({
  y: y.slice(),
  first: yp.slice(),
  second: new Float64Array(y.length),
  slope: yp.slice(),
});

/**
 * y₁ = y₀ + h ((1 − θ) y₀' + θ y₁') with F(t₁, y₁, y₁') = 0 (Berzins and Furzeland, An adaptive theta method for the solution
 * of stiff and nonstiff differential equations). The local error is (θ − 1/2) h² y'' + h³ y'''/12.
 *
 * Algebraic rows hold at every level, but the formula's y' alternates about the truth there and on stiff components. So
 * the prediction, the error estimate and the output are all made from differences of values.
 */
export class Theta implements Stepper {
  t: number;
  readonly y: Float64Array;
  readonly yp: Float64Array;
  stepSize = 0;
  readonly order: number;

  private readonly last: Level;
  private readonly next: Level;
  private acceptedTime: number;
  /** The last two accepted steps. At the start they are 0, and the first difference is the tangent. */
  private lastStep = 0;
  private earlierStep = 0;
  private nextStep: number;
  private factor = 1;
  private readonly norm: ErrorNorm;
  private readonly corrector: Corrector;
  private readonly scratch: Float64Array;

  constructor(
    private readonly system: ImplicitSystem,
    start: State,
    private readonly settings: StepSettings,
    private readonly options: ThetaOptions,
  ) {
    this.t = this.acceptedTime = start.t;
    this.last = levelOf(start);
    this.next = levelOf(start);
    this.y = this.next.y;
    this.yp = start.yp.slice();
    this.order = options.weight === 0.5 ? 2 : 1;
    this.scratch = new Float64Array(system.size);
    this.norm = new ErrorNorm(system.owner, settings, options.errorTest);
    this.corrector = new Corrector(system, this.norm, settings.counts, options.iteration);
    this.nextStep = firstStep(start, this.norm, settings);
  }

  propose(limit: number): void {
    const { settings } = this;
    const fixed = settings.fixedStep !== undefined;
    const room = limit - this.acceptedTime;
    this.norm.weigh(this.last.y);
    for (let rejections = 0, failures = 0; ;) {
      const h = stepTowards(room, settings.fixedStep ?? Math.min(this.nextStep, settings.maxStep), fixed);
      this.stepSize = h;
      this.t = h === room ? limit : this.acceptedTime + h;
      const trouble = this.solve(fixed);
      if (trouble) {
        if (fixed || ++failures > 25) throw new StepFailure(trouble);
        this.nextStep = h / 4;
      } else {
        this.takeDifferences();
        if (fixed) return;
        const error = this.estimate(!needsFilter(rejections, h, this.t));
        this.factor = Math.min(rejections + failures > 0 ? 1 : 2, 0.8 * error ** (-1 / (this.order + 1)));
        if (error <= 1) return;
        this.nextStep = h * (++rejections > 1 ? 0.25 : Math.max(0.25, this.factor));
      }
      settings.counts.rejections++;
      requireProgress(this.acceptedTime, this.nextStep, settings, trouble ?? 'error test');
    }
  }

  accept(): void {
    const { last, next, factor, settings } = this;
    last.y.set(next.y);
    last.first.set(next.first);
    last.second.set(next.second);
    last.slope.set(next.slope);
    this.acceptedTime = this.t;
    this.earlierStep = this.lastStep;
    this.lastStep = this.stepSize;
    if (settings.fixedStep !== undefined) return;
    // A step that stays keeps its factors and its rate of convergence.
    this.nextStep = Math.max(this.stepSize * (factor > 0.9 && factor < 1.2 ? 1 : factor), settings.minStep ?? 0);
    requireProgress(this.t, this.nextStep, settings, 'error test');
  }

  interpolate(t: number, y: Float64Array, yp: Float64Array): void {
    const { first, second } = this.last;
    const s = t - this.acceptedTime;
    const curved = this.options.weight < 1 ? 1 : 0;
    for (let i = 0; i < y.length; i++) {
      y[i] = this.last.y[i] + s * (first[i] + curved * (s + this.lastStep) * second[i]);
      yp[i] = first[i] + curved * (2 * s + this.lastStep) * second[i];
    }
  }

  carriedTo(system: ImplicitSystem, carry: Carry): Stepper {
    const { last } = this;
    const y = carry(last.y);
    const h = this.lastStep || this.nextStep;
    const carried = (change: Float64Array, scale: number): Float64Array => carryChange(carry, last.y, y, change, scale);
    const next = new Theta(
      system,
      { t: this.acceptedTime, y, yp: carried(last.first, -h) },
      this.settings,
      this.options,
    );
    next.last.second.set(carried(last.second, h * h));
    next.last.slope.set(carried(last.slope, -h));
    next.lastStep = this.lastStep;
    next.earlierStep = this.earlierStep;
    next.nextStep = Math.min(this.nextStep, h);
    next.corrector.follow(this.corrector);
    return next;
  }

  /** Puts the quadratic through the last three levels, taken at `reach` after the last, in y and the y' that goes with it. */
  private predict(reach: number): void {
    const { last, y, stepSize } = this;
    const { weight } = this.options;
    const { slope } = this.next;
    for (let i = 0; i < y.length; i++) {
      const change = reach * (last.first[i] + (reach + this.lastStep) * last.second[i]);
      y[i] = last.y[i] + change;
      slope[i] = (change / stepSize - (1 - weight) * last.slope[i]) / weight;
    }
  }

  private solve(fixed: boolean): Trouble | undefined {
    const { corrector, t, y, stepSize } = this;
    const { slope } = this.next;
    const shift = 1 / (this.options.weight * stepSize);
    this.predict(fixed && this.earlierStep === 0 ? 0 : stepSize);
    if (!fixed) return corrector.correct(t, y, slope, shift);
    if (!corrector.correctFully(t, y, slope, shift)) return undefined;
    this.predict(0);
    const damped = dampedNewton(this.system, { t, y, yp: slope }, shift, this.settings);
    corrector.forgetFactors();
    y.set(damped.y);
    for (let i = 0; i < y.length; i++) slope[i] += shift * damped.change[i];
    return damped.trouble;
  }

  private takeDifferences(): void {
    const { last, next, stepSize, yp } = this;
    const { weight } = this.options;
    // A fixed first step may be far longer than the time for which the tangent holds.
    const bend = this.settings.fixedStep !== undefined && this.lastStep === 0 ? 0 : 1 / (stepSize + this.lastStep);
    const toEnd = weight < 1 ? stepSize : 0;
    for (let i = 0; i < yp.length; i++) {
      // This is (y₁ − y₀) / h without the rounding of that subtraction.
      next.first[i] = weight * next.slope[i] + (1 - weight) * last.slope[i];
      next.second[i] = bend * (next.first[i] - last.first[i]);
      yp[i] = next.first[i] + toEnd * next.second[i];
    }
  }

  /** The filtered local error, or the error of interpolating within the step if `withOutput` and that is larger. */
  private estimate(withOutput: boolean): number {
    const { last, next, scratch, norm, stepSize: h } = this;
    const { weight } = this.options;
    const cubic = h ** 3 / (2 * (h + this.lastStep + this.earlierStep));
    for (let i = 0; i < scratch.length; i++) scratch[i] = cubic * (next.second[i] - last.second[i]);
    const ofOutput = weight < 1 ? norm.of(scratch) / 2 : (h * h * norm.of(next.second)) / 4;
    const square = (2 * weight - 1) * h * h;
    for (let i = 0; i < scratch.length; i++) scratch[i] += square * next.second[i];
    return Math.max(this.corrector.filteredSize(scratch), withOutput ? ofOutput : 0);
  }
}
