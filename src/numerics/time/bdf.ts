import { Corrector, type Iteration } from './corrector.js';
import { backwardDifferences, TOP_ORDER } from './differences.js';
import { ErrorNorm } from './error-norm.js';
import { carryChange, firstStep, needsFilter, requireProgress, StepFailure, stepTowards } from './system.js';
import type { Carry, ErrorTest, ImplicitSystem, State, Stepper, StepSettings } from './system.js';

export interface BdfOptions {
  readonly maxOrder: number;
  readonly errorTest: ErrorTest;
  readonly iteration?: Iteration;
}

const coefficients = (): Float64Array => new Float64Array(TOP_ORDER + 2);

/**
 * Backward differentiation formulas of orders 1 to 5 with a fixed leading coefficient, with the step and order control
 * of DASSL (Brenan, Campbell and Petzold, Numerical Solution of Initial-Value Problems in Differential-Algebraic Equations).
 *
 * The history is φ_j = ψ_0 … ψ_(j−1) y[t_n, …, t_(n−j)], where ψ_j = t_n − t_(n−1−j). A step of order q predicts y and y'
 * by the polynomial through the last q + 1 values, then solves F(t, y_p + e, y'_p + (1 + 1/2 + … + 1/q) e / h) = 0.
 */
export class Bdf implements Stepper {
  t: number;
  readonly y: Float64Array;
  readonly yp: Float64Array;
  stepSize = 0;
  order = 1;

  private readonly phi: Float64Array[];
  private readonly psi = coefficients();
  private acceptedTime: number;
  private acceptedStep = 0;
  private acceptedOrder = 0;
  private equalSteps = 0;
  private justRaised = false;
  /** While it holds, every step doubles the size and raises the order. */
  private rising = true;
  private nextStep: number;
  private nextOrder = 1;

  // Of the proposed step: ψ at its end; β_j, which moves φ_j to that end; γ_j, its weight in y'_p; and the error constants σ_j.
  private readonly newPsi = coefficients();
  private readonly beta = coefficients();
  private readonly gamma = coefficients();
  private readonly sigma = coefficients();
  private shift = 0;
  private errorConstant = 0;
  /** T_j, the size of h^(j+1) y^(j+1) in the error norm. */
  private readonly terms = coefficients();

  private readonly norm: ErrorNorm;
  private readonly corrector: Corrector;
  private readonly scratch: Float64Array;

  constructor(
    system: ImplicitSystem,
    start: State,
    private readonly settings: StepSettings,
    private readonly options: BdfOptions,
  ) {
    this.t = this.acceptedTime = start.t;
    this.y = start.y.slice();
    this.yp = start.yp.slice();
    this.scratch = new Float64Array(system.size);
    this.norm = new ErrorNorm(system.owner, settings, options.errorTest, system.strictness);
    this.corrector = new Corrector(system, this.norm, settings.counts, options.iteration);
    this.nextStep = firstStep(start, this.norm, settings);
    this.phi = Array.from({ length: TOP_ORDER + 2 }, () => new Float64Array(system.size));
    this.phi[0].set(start.y);
    // A fixed first step may be far longer than the time for which the tangent holds.
    if (settings.fixedStep === undefined) this.phi[1].set(start.yp);
    this.psi[0] = 1;
  }

  /** Takes its history from solutions at equal steps, the latest first, and goes on at the order that they allow. */
  resume(values: readonly Float64Array[], step: number): this {
    backwardDifferences(values).forEach((difference, j) => this.phi[j].set(difference));
    this.psi.forEach((_, j) => (this.psi[j] = (j + 1) * step));
    this.acceptedStep = step;
    this.acceptedOrder = this.nextOrder = values.length - 1;
    return this;
  }

  propose(limit: number): void {
    const { settings, corrector, y, yp } = this;
    const fixed = settings.fixedStep !== undefined;
    const room = limit - this.acceptedTime;
    this.norm.weigh(this.phi[0]);
    for (let rejections = 0, failures = 0; ;) {
      const h = stepTowards(room, settings.fixedStep ?? Math.min(this.nextStep, settings.maxStep), fixed);
      this.t = h === room ? limit : this.acceptedTime + h;
      this.predict(h, this.nextOrder);
      const trouble = fixed
        ? corrector.correctFully(this.t, y, yp, this.shift)
        : corrector.correct(this.t, y, yp, this.shift);
      if (trouble) {
        if (fixed || ++failures > 25) throw new StepFailure(trouble);
        this.nextStep = h / 4;
      } else {
        if (fixed || this.errorConstant * this.measureTerms() <= 1) return;
        if (
          needsFilter(rejections, h, this.t) &&
          this.errorConstant * corrector.filteredSize(corrector.correction) <= 1
        )
          return;
        this.shorten(++rejections);
      }
      this.rising = false;
      settings.counts.rejections++;
      requireProgress(this.acceptedTime, this.nextStep, settings, trouble ?? 'error test');
    }
  }

  accept(): void {
    const { phi, beta, order, stepSize } = this;
    const same = order === this.acceptedOrder && stepSize === this.acceptedStep;
    this.equalSteps = same ? this.equalSteps + 1 : 1;
    this.justRaised = order > this.acceptedOrder;
    this.chooseNext();
    phi[order + 1].set(this.corrector.correction);
    for (let j = order; j >= 0; j--) {
      const difference = phi[j];
      const higher = phi[j + 1];
      const factor = beta[j];
      for (let i = 0; i < difference.length; i++) difference[i] = factor * difference[i] + higher[i];
    }
    this.psi.set(this.newPsi);
    this.acceptedTime = this.t;
    this.acceptedStep = stepSize;
    this.acceptedOrder = order;
  }

  interpolate(t: number, y: Float64Array, yp: Float64Array): void {
    const { phi, psi } = this;
    y.set(phi[0]);
    yp.fill(0);
    let [weight, slope] = [1, 0];
    for (let j = 1; j <= Math.max(1, this.acceptedOrder); j++) {
      const factor = (t - this.acceptedTime + (j > 1 ? psi[j - 2] : 0)) / psi[j - 1];
      slope = slope * factor + weight / psi[j - 1];
      weight *= factor;
      const difference = phi[j];
      for (let i = 0; i < y.length; i++) {
        y[i] += weight * difference[i];
        yp[i] += slope * difference[i];
      }
    }
  }

  carriedTo(system: ImplicitSystem, carry: Carry): Stepper {
    const y = carry(this.phi[0], this.acceptedTime);
    const start = { t: this.acceptedTime, y, yp: new Float64Array(system.size) };
    const next = new Bdf(system, start, this.settings, this.options);
    if (carry.earliest !== undefined) next.resume(...this.pastThrough(carry, y, carry.earliest));
    else {
      for (let j = 1; j <= this.acceptedOrder; j++) next.phi[j] = carryChange(carry, this.phi[0], y, this.phi[j]);
      next.psi.set(this.psi);
      next.acceptedStep = this.acceptedStep;
      next.acceptedOrder = this.acceptedOrder;
    }
    next.nextStep = Math.min(this.nextStep, next.acceptedStep);
    next.nextOrder = Math.min(this.nextOrder, this.acceptedOrder);
    next.rising = false;
    next.corrector.follow(this.corrector);
    return next;
  }

  /** Between moving meshes, the history is carried as solutions at equal steps, each at its own time. */
  private pastThrough(carry: Carry, latest: Float64Array, earliest: number): [Float64Array[], number] {
    const { acceptedTime, acceptedOrder: order } = this;
    const step = Math.min(this.acceptedStep, Math.min(this.psi[order - 1], acceptedTime - earliest) / order);
    const earlier = Array.from({ length: order }, (_, j) => {
      const t = acceptedTime - (j + 1) * step;
      this.interpolate(t, this.y, this.yp);
      return carry(this.y, t);
    });
    return [[latest, ...earlier], step];
  }

  private predict(h: number, order: number): void {
    const { phi, psi, newPsi, beta, gamma, sigma, y, yp } = this;
    if (this.acceptedOrder === 0) {
      // Before the first step the history is the tangent, taken over a step of the same size.
      for (let i = 0; i < y.length; i++) phi[1][i] *= h / psi[0];
      psi[0] = h;
    }
    newPsi[0] = h;
    beta[0] = sigma[0] = 1;
    let [harmonic, ratios] = [0, 0];
    y.set(phi[0]);
    yp.fill(0);
    for (let j = 1; j <= order; j++) {
      newPsi[j] = psi[j - 1] + h;
      beta[j] = (beta[j - 1] * newPsi[j - 1]) / psi[j - 1];
      gamma[j] = gamma[j - 1] + 1 / newPsi[j - 1];
      sigma[j] = (j * sigma[j - 1] * h) / newPsi[j];
      harmonic += 1 / j;
      ratios += h / newPsi[j - 1];
      const difference = phi[j];
      const weight = beta[j];
      const slope = beta[j] * gamma[j];
      for (let i = 0; i < y.length; i++) {
        y[i] += weight * difference[i];
        yp[i] += slope * difference[i];
      }
    }
    const last = h / newPsi[order];
    this.errorConstant = Math.max(last, Math.abs(last + ratios - harmonic));
    this.shift = harmonic / h;
    this.stepSize = h;
    this.order = order;
  }

  /** Fills `terms` for the order in use and the two below it, and returns the norm of the correction. */
  private measureTerms(): number {
    const { order, scratch, terms, sigma, norm } = this;
    const size = norm.of(this.corrector.correction);
    terms[order] = (order + 1) * sigma[order] * size;
    scratch.set(this.corrector.correction);
    for (let j = order; j > Math.max(1, order - 2); j--) {
      const difference = this.phi[j];
      const weight = this.beta[j];
      for (let i = 0; i < scratch.length; i++) scratch[i] += weight * difference[i];
      terms[j - 1] = j * sigma[j - 1] * norm.of(scratch);
    }
    return size;
  }

  /** Terms that do not fall with the order mean that the order is too high, or unstable. */
  private wantsLowerOrder(): boolean {
    const { order, terms } = this;
    if (order === 2) return terms[1] <= terms[2] / 2;
    return order > 2 && Math.max(terms[order - 1], terms[order - 2]) <= terms[order];
  }

  private stepFactor(order: number): number {
    return ((2 * this.terms[order]) / (order + 1) + 1e-4) ** (-1 / (order + 1));
  }

  private shorten(rejections: number): void {
    this.nextOrder = rejections > 2 ? 1 : this.order - Number(this.wantsLowerOrder());
    const factor = rejections > 1 ? 0.25 : Math.max(0.25, Math.min(0.9, 0.9 * this.stepFactor(this.nextOrder)));
    this.nextStep = this.stepSize * factor;
  }

  private chooseNext(): void {
    const { order, stepSize } = this;
    const { maxOrder } = this.options;
    if (this.settings.fixedStep !== undefined) {
      this.nextOrder = Math.min(maxOrder, order + 1);
      return;
    }
    const lower = this.wantsLowerOrder();
    if (lower || order === maxOrder) this.rising = false;
    if (this.rising) {
      this.nextOrder = order + 1;
      this.nextStep = 2 * stepSize;
      return;
    }
    const mayRaise = order < maxOrder && this.equalSteps > order + 1 && !this.justRaised;
    this.nextOrder = lower ? order - 1 : mayRaise ? this.bestOrder() : order;
    const factor = this.stepFactor(this.nextOrder);
    this.nextStep = stepSize * (factor >= 2 ? 2 : factor > 1 ? 1 : Math.max(0.5, Math.min(0.9, factor)));
    this.nextStep = Math.max(this.nextStep, this.settings.minStep ?? 0);
    requireProgress(this.t, this.nextStep, this.settings, 'error test');
  }

  private bestOrder(): number {
    const { order, terms, scratch } = this;
    const { correction } = this.corrector;
    const previous = this.phi[order + 1];
    for (let i = 0; i < scratch.length; i++) scratch[i] = correction[i] - previous[i];
    const above = (terms[order + 1] = this.norm.of(scratch));
    if (order === 1) return above < terms[1] / 2 ? 2 : 1;
    if (terms[order - 1] <= Math.min(terms[order], above)) return order - 1;
    return above < terms[order] ? order + 1 : order;
  }
}
