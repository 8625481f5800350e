import { hasNegative, raise } from '../nonlinear/bounds.js';
import { backwardDifferences, Differences } from './differences.js';
import { ErrorNorm } from './error-norm.js';
import { Keeper, type Strategy } from './keeper.js';
import { NdfNewton, type StepEquations } from './ndf-newton.js';
import { carryChange, firstStep, needsFilter, requireProgress, StepFailure, stepTowards } from './system.js';
import type { Carry, ErrorTest, ImplicitSystem, State, Stepper, StepSettings, Trouble } from './system.js';

export interface NdfOptions {
  readonly maxOrder: number;
  readonly errorTest: ErrorTest;
  readonly nonnegative: Strategy;
  readonly epsneg?: number;
  readonly start: 'predictor' | 'previous';
  readonly jacobian: 'fresh' | 'lazy';
}

/** By order: γ_k = 1 + 1/2 + … + 1/k, and the constants α_k of Klopfenstein and Shampine. All α zero would give BDF. */
const GAMMA = [0, 1, 3 / 2, 11 / 6, 25 / 12, 137 / 60];
const ALPHA = [0, -0.185, -1 / 9, -0.0823, -0.0415, 0];
const errorConstant = (order: number): number => ALPHA[order] * GAMMA[order] + 1 / (order + 1);

/**
 * The numerical differentiation formulas of orders 1 to 5 (Shampine and Reichelt, The MATLAB ODE suite). With p the
 * polynomial through the last k + 1 values and d = y − p, a step of order k solves
 *
 *   F(t, y, (γ_1 ∇y_n + … + γ_k ∇ᵏy_n + (1 − α_k) γ_k d) / h) = 0,    with local error (α_k γ_k + 1/(k + 1)) d.
 */
export class Ndf implements Stepper {
  t: number;
  readonly y: Float64Array;
  readonly yp: Float64Array;
  stepSize = 0;
  order = 1;

  private readonly past: Differences;
  private acceptedTime: number;
  private acceptedOrder = 1;
  private acceptedStep = 0;
  private equalSteps = 0;
  private nextStep: number;
  private nextOrder = 1;
  private error = 0;
  private readonly norm: ErrorNorm;
  private readonly keeper: Keeper;
  private readonly newton: NdfNewton;
  private readonly equations: StepEquations;
  private readonly correction: Float64Array;
  private readonly scratch: Float64Array;

  constructor(
    system: ImplicitSystem,
    start: State,
    private readonly settings: StepSettings,
    private readonly options: NdfOptions,
  ) {
    const vector = (): Float64Array => new Float64Array(system.size);
    this.t = this.acceptedTime = start.t;
    this.y = start.y.slice();
    this.yp = start.yp.slice();
    [this.correction, this.scratch] = [vector(), vector()];
    this.equations = { t: start.t, shift: 0, predicted: vector(), slope: vector() };
    this.norm = new ErrorNorm(system.owner, settings, options.errorTest);
    this.keeper = new Keeper(system, this.norm, settings, options.nonnegative, options.epsneg);
    this.newton = new NdfNewton(system, this.norm, this.keeper, settings, options.jacobian === 'lazy');
    this.nextStep = firstStep(start, this.norm, settings);
    this.past = new Differences(system.size);
    this.past.of[0].set(start.y);
    // A fixed first step may be far longer than the time for which the tangent holds.
    if (settings.fixedStep === undefined) this.past.of[1].set(start.yp);
    for (const name of ['factorisations', 'solves', 'meanOrder', 'meanIterations']) settings.counts[name] ??= 0;
  }

  /** Takes its history from solutions at equal steps, the latest first, and goes on at the order that they allow. */
  resume(values: readonly Float64Array[], step: number): this {
    backwardDifferences(values).forEach((difference, j) => this.past.of[j].set(difference));
    this.past.spacing = this.acceptedStep = step;
    this.order = this.acceptedOrder = this.nextOrder = values.length - 1;
    return this;
  }

  propose(limit: number): void {
    const { settings } = this;
    const fixed = settings.fixedStep !== undefined;
    const room = limit - this.acceptedTime;
    for (let rejections = 0, failures = 0; ;) {
      const h = stepTowards(room, settings.fixedStep ?? Math.min(this.nextStep, settings.maxStep), fixed);
      this.t = h === room ? limit : this.acceptedTime + h;
      const trouble = this.solve(h);
      if (trouble) {
        // Above order 1 there may be no non-negative solution at this step, which a fixed step cannot shorten.
        if (++failures > (fixed ? Number(this.keeper.strict) * 2 : 40)) throw new StepFailure(trouble);
        if (fixed || failures > 2) this.nextOrder = 1;
        this.nextStep = 0.3 * h;
      } else {
        if (fixed || this.measure(needsFilter(rejections, h, this.t)) <= 1) return;
        this.shorten(++rejections);
      }
      settings.counts.rejections++;
      if (!fixed) requireProgress(this.acceptedTime, this.nextStep, settings, trouble ?? 'error test');
    }
  }

  accept(): void {
    const { past, order, settings } = this;
    past.push(this.y, this.correction, order);
    this.keeper.settle(past.of[0], past.of);
    this.y.set(past.of[0]);
    this.acceptedTime = this.t;
    this.acceptedOrder = order;
    const highest = this.acceptedStep === 0 ? 1 : this.options.maxOrder;
    this.acceptedStep = this.stepSize;
    this.tally();
    if (settings.fixedStep !== undefined) this.nextOrder = Math.min(highest, order + 1);
    else if (++this.equalSteps >= order + 2) this.lengthen();
  }

  interpolate(t: number, y: Float64Array, yp: Float64Array): void {
    const { past, keeper, scratch } = this;
    const offset = t - this.acceptedTime;
    past.evaluate(offset, this.acceptedOrder, y, yp);
    if (keeper.strategy === 'off' || !hasNegative(y, keeper.kept)) return;
    const [last, change] = past.of;
    for (let i = 0; i < y.length; i++) scratch[i] = last[i] + (offset / past.spacing) * change[i];
    keeper.mend(y, scratch);
  }

  carriedTo(system: ImplicitSystem, carry: Carry): Stepper {
    const [last] = this.past.of;
    const y = carry(last);
    const next = new Ndf(system, { t: this.acceptedTime, y, yp: y.map(() => 0) }, this.settings, this.options);
    for (let j = 1; j <= this.acceptedOrder + 1; j++) next.past.of[j].set(carryChange(carry, last, y, this.past.of[j]));
    if (next.keeper.strategy !== 'off') raise(next.past.of[0], system.kept);
    next.past.spacing = this.past.spacing;
    next.order = this.order;
    next.acceptedOrder = this.acceptedOrder;
    next.acceptedStep = this.acceptedStep;
    next.equalSteps = this.equalSteps;
    next.nextStep = this.nextStep;
    next.nextOrder = this.nextOrder;
    return next;
  }

  private solve(h: number): Trouble | undefined {
    const { past, equations, y, correction } = this;
    const { predicted, slope } = equations;
    const order = this.nextOrder;
    if (h !== past.spacing || order !== this.order) this.equalSteps = 0;
    if (h !== past.spacing) past.respace(h, order);
    this.stepSize = h;
    this.order = order;
    const [last, change] = past.of;
    predicted.set(last);
    slope.fill(0);
    for (let j = 1; j <= order; j++) {
      const difference = past.of[j];
      const weight = GAMMA[j] / h;
      for (let i = 0; i < y.length; i++) {
        predicted[i] += difference[i];
        slope[i] += weight * difference[i];
      }
    }
    equations.t = this.t;
    // With no past, or where zero is in the way of a fixed step, order 1 is implicit Euler, which keeps signs.
    const plain =
      this.settings.fixedStep !== undefined && order === 1 && (this.acceptedStep === 0 || this.keeper.strict);
    equations.shift = ((plain ? 1 : 1 - ALPHA[order]) * GAMMA[order]) / h;
    y.set(this.options.start === 'predictor' ? predicted : last);
    this.keeper.admit(y, last, change);
    this.norm.weigh(last);
    const trouble = this.newton.solve(equations, y, this.yp);
    for (let i = 0; i < y.length; i++) correction[i] = y[i] - predicted[i];
    return trouble;
  }

  private measure(filtered: boolean): number {
    const { scratch, y, correction, norm } = this;
    const [last] = this.past.of;
    for (let i = 0; i < y.length; i++) scratch[i] = Math.max(Math.abs(y[i]), Math.abs(last[i]));
    norm.weigh(scratch);
    const size = filtered ? this.newton.filteredSize(correction) : norm.of(correction);
    return (this.error = Math.max(errorConstant(this.order) * size, this.keeper.excess(y)));
  }

  /** The step, as a multiple of this one, that an order allows whose next difference is the given one. */
  private reach(order: number, difference: Float64Array, caution: number): number {
    return 1 / (caution * (errorConstant(order) * this.norm.of(difference)) ** (1 / (order + 1)));
  }

  private shorten(rejections: number): void {
    const { order, scratch, correction } = this;
    let factor = rejections > 1 ? 0.25 : Math.max(0.1, 1 / (1.2 * this.error ** (1 / (order + 1))));
    if (order > 1) {
      const top = this.past.of[order];
      for (let i = 0; i < scratch.length; i++) scratch[i] = top[i] + correction[i];
      const lower = Math.min(1, this.reach(order - 1, scratch, 1.3));
      if (lower > factor || rejections > 1) this.nextOrder = order - 1;
      if (rejections === 1) factor = Math.max(factor, lower);
    }
    this.nextStep = this.stepSize * factor;
  }

  private lengthen(): void {
    const { order } = this;
    const { of } = this.past;
    const same = this.reach(order, of[order + 1], 1.2);
    const lower = order > 1 ? this.reach(order - 1, of[order], 1.3) : 0;
    const higher = order < this.options.maxOrder ? this.reach(order + 1, of[order + 2], 1.4) : 0;
    const best = Math.max(same, lower, higher);
    if (!(best > 1.05)) return;
    this.nextOrder = best === same ? order : best === lower ? order - 1 : order + 1;
    this.nextStep = this.stepSize * Math.min(10, best);
  }

  private tally(): void {
    const { counts } = this.settings;
    const steps = (counts.steps || 0) + 1;
    counts.meanOrder += (this.order - counts.meanOrder) / steps;
    counts.meanIterations = counts.newtonIterations / steps;
    const { kept } = this.keeper;
    if (kept.length === 0) return;
    let least = steps > 1 ? counts.leastValue : Infinity;
    let greatest = steps > 1 ? counts.greatestValue : -Infinity;
    for (let k = 0; k < kept.length; k++) {
      least = Math.min(least, this.y[kept[k]]);
      greatest = Math.max(greatest, this.y[kept[k]]);
    }
    counts.leastValue = least;
    counts.greatestValue = greatest;
  }
}
