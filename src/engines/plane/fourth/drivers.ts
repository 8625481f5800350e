/** Implicit Euler steps, of a fixed length or steered by one of the two drivers of Georgoulis and Virtanen. */
import { dampedNewton } from '../../../numerics/nonlinear/newton.js';
import { Corrector } from '../../../numerics/time/corrector.js';
import { ErrorNorm } from '../../../numerics/time/error-norm.js';
import { requireProgress, StepFailure, stepTowards } from '../../../numerics/time/system.js';
import type { Carry, ImplicitSystem, State, Stepper, StepSettings, Trouble } from '../../../numerics/time/system.js';
import { Clocked } from '../../time/clocked.js';
import type { Setup } from './setup.js';

export interface Rule {
  readonly setup: Setup;
  /** The matrix depends on the step alone and is solved directly, so that a step is one solve. */
  readonly direct: boolean;
  /** How many times the usual error a step may make. */
  leeway(): number;
  /** Told after each step the root mean square of the error that the steps have made. */
  carried(error: number): void;
}

/** The share of the demand that the steps may use. */
const TIME_SHARE = 0.3;
/** The first step, as a share of the time to the first look. Data that start from zero say nothing of their pace. */
const FIRST_STEP = 1 / 32;
/** After a halving the step is kept this often, since each new length costs a factorisation. */
const HOLD = 4;

function rms(values: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < values.length; i++) sum += values[i] * values[i];
  return Math.sqrt(sum / values.length);
}

interface Past extends State {
  readonly step: number;
  /** Eⁿ = (I + τA)⁻¹ (Eⁿ⁻¹ + τ (DUⁿ − DUⁿ⁻¹) / 2). */
  readonly error: Float64Array;
  /** The steps to come whose difference quotients still hold the start, or a change of mesh. */
  readonly unsettled: number;
}

export class EulerDriver implements Stepper {
  t: number;
  readonly y: Float64Array;
  readonly yp: Float64Array;
  stepSize = 0;
  readonly order = 1;
  private past: Past;
  private nextStep: number;
  private held = 0;
  /** The proposed step's own error, and its indicator as a multiple of what is allowed. */
  private own: Float64Array | undefined;
  private excess = 0;
  private readonly norm: ErrorNorm;
  private readonly corrector: Corrector;
  private factoredStep = NaN;

  constructor(
    private readonly system: ImplicitSystem,
    start: State,
    private readonly settings: StepSettings,
    private readonly rule: Rule,
  ) {
    [this.t, this.y, this.yp] = [start.t, start.y.slice(), start.yp.slice()];
    this.past = { ...start, step: 0, error: new Float64Array(system.size), unsettled: 1 };
    const { demand, stepping } = rule.setup.task;
    this.norm = new ErrorNorm(system.owner, stepping.relative === undefined ? demand : settings);
    this.corrector = new Corrector(system, this.norm, settings.counts);
    this.nextStep = settings.firstStep ?? Math.max(FIRST_STEP * settings.horizon, settings.minStep ?? 0);
  }

  propose(limit: number): void {
    const { settings, past } = this;
    const fixed = settings.fixedStep !== undefined;
    const end = fixed ? limit : Math.min(limit, this.nextOutput());
    this.norm.weigh(past.y);
    for (;;) {
      const wanted = settings.fixedStep ?? Math.min(this.nextStep, settings.maxStep);
      const h = (this.stepSize = stepTowards(end - past.t, wanted, fixed));
      this.t = h === end - past.t ? end : past.t + h;
      const trouble = this.solve(fixed);
      if (fixed && trouble) throw new StepFailure(trouble);
      this.own = trouble || past.unsettled > 0 ? undefined : this.ownError();
      this.excess = fixed || !this.own ? NaN : this.indicator(this.own);
      if (!trouble && !(this.excess > 1 && this.rule.setup.options.timecontrol !== 'explicit')) return;
      [this.nextStep, this.held] = [h / 2, HOLD];
      settings.counts.rejections++;
      requireProgress(past.t, this.nextStep, settings, trouble ?? 'error test');
    }
  }

  accept(): void {
    const { past, own, excess, stepSize, rule, settings } = this;
    const { timecontrol, lengthen } = rule.setup.options;
    const error = this.filtered(past.error);
    for (let i = 0; own && i < error.length; i++) error[i] += own[i];
    this.past = {
      t: this.t,
      y: this.y.slice(),
      yp: this.yp.slice(),
      step: stepSize,
      error,
      unsettled: past.unsettled - 1,
    };
    rule.carried(rms(error));
    const ratio = timecontrol === 'explicit' ? Math.SQRT2 : 2;
    if (excess > 1) this.nextStep = Math.max(stepSize / ratio, settings.minStep ?? 0);
    else if (--this.held < 0 && excess < lengthen) this.nextStep = Math.max(this.nextStep, ratio * stepSize);
    if (excess > 1) requireProgress(this.t, this.nextStep, settings, 'error test');
  }

  interpolate(t: number, y: Float64Array, yp: Float64Array): void {
    const { past } = this;
    for (let i = 0; i < y.length; i++) y[i] = past.y[i] + (t - past.t) * past.yp[i];
    yp.set(past.yp);
  }

  carriedTo(system: ImplicitSystem, carry: Carry): Stepper {
    const { past } = this;
    const start = { t: past.t, y: carry(past.y), yp: carry(past.yp) };
    const next = new EulerDriver(system, start, this.settings, this.rule);
    next.past = { ...start, step: past.step, error: carry(past.error), unsettled: 2 };
    // The steps that cannot be judged are no longer than the last that was.
    next.nextStep = Math.min(this.nextStep, this.stepSize);
    return next;
  }

  /** In the stepper's own time, which starts again at each switch of the data. */
  private nextOutput(): number {
    const { system, past } = this;
    const now = system instanceof Clocked ? system.timeAt(past.t) : past.t;
    const next = this.rule.setup.task.problem.outputTimes.slice(0, -1).find((t) => t - now > 1e-6 * this.nextStep);
    return past.t + ((next ?? Infinity) - now);
  }

  private solve(fixed: boolean): Trouble | undefined {
    const { system, corrector, past, settings, t, y, yp } = this;
    // Steps that differ by the rounding of t share their factors.
    const h = Math.abs(this.stepSize / this.factoredStep - 1) < 1e-9 ? this.factoredStep : this.stepSize;
    const predict = (share: number): void => {
      for (let i = 0; i < y.length; i++) y[i] = past.y[i] + h * (yp[i] = share * past.yp[i]);
    };
    this.rule.setup.clock.step = h;
    predict(past.step > 0 ? 1 : 0);
    const fresh = h !== this.factoredStep;
    this.factoredStep = h;
    if (this.rule.direct) {
      const update = new Float64Array(y.length);
      system.residual(t, y, yp, update);
      settings.counts.residuals++;
      settings.counts.jacobians += Number(fresh);
      if (!update.every(Number.isFinite)) return 'not finite';
      if (!system.factor(t, y, yp, 1 / h)) return 'singular';
      system.solve(update);
      update.forEach((change, i) => {
        y[i] -= change;
        yp[i] -= change / h;
      });
      return undefined;
    }
    const trouble = corrector.correctFully(t, y, yp, 1 / h);
    if (!trouble || !fixed) return trouble;
    predict(0);
    const damped = dampedNewton(system, { t, y, yp }, 1 / h, settings);
    y.set(damped.y);
    yp.set(damped.change.map((change) => change / h));
    return damped.trouble;
  }

  /** (I + τA)⁻¹ v. */
  private filtered(v: Float64Array): Float64Array {
    const out = new Float64Array(v.length);
    this.system.mass(v, out);
    this.system.solve(out);
    for (let i = 0; i < out.length; i++) out[i] /= this.stepSize;
    return out;
  }

  /** τ² u_tt / 2, and what the step's treatment of the source and of nonlinear terms leaves of the residual, both filtered. */
  private ownError(): Float64Array {
    const { past, system, stepSize: h, rule } = this;
    const { clock, options } = rule.setup;
    const share = h / (h + past.step);
    const defect = new Float64Array(system.size);
    system.mass(
      this.yp.map((rate, i) => share * (rate - past.yp[i])),
      defect,
    );
    if (clock.averages || options.nonlinear === 'imex') {
      const [left, step] = [new Float64Array(system.size), clock.step];
      clock.step = 0;
      system.residual(this.t, this.y, this.yp, left);
      clock.step = step;
      left.forEach((value, i) => (defect[i] += value));
    }
    system.solve(defect);
    return defect;
  }

  /**
   * Errors that shrink by the factor κ in each step add up to 1 / (1 − κ) times one of them, and at most to one for each step.
   * The straight line between two time levels, which is what the user sees there, is off by τ² u_tt / 8 however stiff u is.
   */
  private indicator(own: Float64Array): number {
    const { past, stepSize: h, rule, norm } = this;
    const { demand, stepping, problem } = rule.setup.task;
    if (stepping.relative !== undefined || stepping.absolute !== undefined) return norm.of(own);
    const [size, span] = [rms(own), (problem.time?.to ?? 0) - (problem.time?.from ?? 0)];
    const lost = size > 0 ? 1 - rms(this.filtered(own)) / size : 1;
    const summed = size / Math.max(lost, h / Math.min(span, 4 * this.t));
    const bend = rms(this.yp.map((rate, i) => rate - past.yp[i])) / (h + past.step);
    const between = past.t > this.settings.horizon / 2 ? (h * h * bend) / 4 : 0;
    return (
      Math.max(summed, between) / (TIME_SHARE * rule.leeway() * (demand.absolute[0] + demand.relative * rms(this.y)))
    );
  }
}
