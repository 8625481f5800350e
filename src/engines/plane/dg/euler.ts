/** The paper's implicit Euler method, whose step is halved and doubled. */
import { gauss } from '../../../numerics/basis/gauss.js';
import { dampedNewton } from '../../../numerics/nonlinear/newton.js';
import { Corrector } from '../../../numerics/time/corrector.js';
import { ErrorNorm } from '../../../numerics/time/error-norm.js';
import { requireProgress, StepFailure, stepTowards } from '../../../numerics/time/system.js';
import type { Carry, ImplicitSystem, State, Stepper, StepSettings, Trouble } from '../../../numerics/time/system.js';

export interface EulerRule {
  /** A fixed threshold for the time indicator. Without one, the local error in L2 is held to the stepper's tolerance. */
  readonly threshold: number | undefined;
  readonly lengthen: number;
  /** η_T² is this many times the integral over the step of the residual's mean square entry, times the square of their number. */
  readonly weight: number;
  /** Told of each step that stands, with the means to measure it. */
  accepted(indicator: () => number): void;
}

/** The indicator also holds what no shorter step cures, such as data that contradict each other. */
const MOST_HALVINGS = 10;
const HOLD = 12;
/** The shared tolerance is cautious for a first-order method whose steps are checked afterwards. Tuned. */
const LEEWAY = 2;

export class HalvingEuler implements Stepper {
  t: number;
  readonly y: Float64Array;
  readonly yp: Float64Array;
  stepSize = 0;
  readonly order = 1;
  private readonly last: { t: number; step: number; readonly y: Float64Array; readonly yp: Float64Array };
  private nextStep: number;
  private error = 0;
  private held = 0;
  private readonly norm: ErrorNorm;
  private readonly corrector: Corrector;

  constructor(
    private readonly system: ImplicitSystem,
    start: State,
    private readonly settings: StepSettings,
    private readonly rule: EulerRule,
  ) {
    [this.t, this.y, this.yp] = [start.t, start.y.slice(), start.yp.slice()];
    this.last = { t: start.t, step: 0, y: start.y.slice(), yp: start.yp.slice() };
    this.norm = new ErrorNorm(system.owner, settings);
    this.corrector = new Corrector(system, this.norm, settings.counts);
    this.nextStep = settings.firstStep ?? Math.max(settings.horizon / 4, settings.minStep ?? 0);
  }

  propose(limit: number): void {
    const { settings, last, rule } = this;
    const fixed = settings.fixedStep !== undefined;
    const room = limit - last.t;
    this.norm.weigh(last.y);
    for (let halvings = 0; ; halvings++) {
      const h = (this.stepSize = stepTowards(
        room,
        settings.fixedStep ?? Math.min(this.nextStep, settings.maxStep),
        fixed,
      ));
      this.t = h === room ? limit : last.t + h;
      const trouble = this.solve(fixed);
      if (fixed && trouble) throw new StepFailure(trouble);
      if (fixed) return;
      this.error = trouble ? 2 : rule.threshold ? this.indicator(this, h) / rule.threshold : this.localError();
      if (this.error <= 1 || (!trouble && rule.threshold && halvings >= MOST_HALVINGS)) return;
      this.nextStep = h / 2 ** (rule.threshold ? 1 : Math.min(4, Math.ceil(Math.log2(this.error) / 2)));
      this.held = last.step > 0 ? HOLD : 0;
      settings.counts.rejections++;
      requireProgress(last.t, this.nextStep, settings, trouble ?? 'error test');
    }
  }

  accept(): void {
    const { last, stepSize } = this;
    [last.t, last.step] = [this.t, stepSize];
    last.y.set(this.y);
    last.yp.set(this.yp);
    // A step that was just halved is kept for a while, since each new length costs a factorisation.
    if (--this.held < 0 && this.error < this.rule.lengthen) this.nextStep = Math.max(this.nextStep, 2 * stepSize);
    this.rule.accepted(() => this.indicator(last, last.step));
  }

  interpolate(t: number, y: Float64Array, yp: Float64Array): void {
    const { last } = this;
    for (let i = 0; i < y.length; i++) y[i] = last.y[i] + (t - last.t) * last.yp[i];
    yp.set(last.yp);
  }

  carriedTo(system: ImplicitSystem, carry: Carry): Stepper {
    const { last } = this;
    const next = new HalvingEuler(
      system,
      { t: last.t, y: carry(last.y), yp: carry(last.yp) },
      this.settings,
      this.rule,
    );
    [next.last.step, next.nextStep] = [last.step, this.nextStep];
    return next;
  }

  private solve(fixed: boolean): Trouble | undefined {
    const { corrector, last, t, y, yp, stepSize: h } = this;
    const predict = (share: number): void => {
      for (let i = 0; i < y.length; i++) y[i] = last.y[i] + h * (yp[i] = share * last.yp[i]);
    };
    // A first step may be far longer than the time for which the tangent holds.
    predict(last.step > 0 ? 1 : 0);
    const trouble = corrector.correct(t, y, yp, 1 / h);
    if (!trouble || !fixed) return trouble;
    predict(0);
    const damped = dampedNewton(this.system, { t, y, yp }, 1 / h, this.settings);
    corrector.forgetFactors();
    y.set(damped.y);
    yp.set(damped.change.map((change) => change / h));
    return damped.trouble;
  }

  /** τ² u_tt / 2, with its stiff part damped as the next step will damp it. */
  private localError(): number {
    const { last, stepSize: h } = this;
    const share = (h * h) / (h + last.step) / LEEWAY;
    return this.corrector.filteredSize(this.yp.map((rate, i) => share * (rate - last.yp[i])));
  }

  /** η_T: the residual that the straight line between the two time levels leaves in the equation, by two Gauss points. */
  private indicator(end: State, h: number): number {
    const { points, weights } = gauss(2);
    const residual = new Float64Array(this.system.size);
    let integral = 0;
    points.forEach((back, q) => {
      const y = end.y.map((value, i) => value - back * h * end.yp[i]);
      this.system.residual(end.t - back * h, y, end.yp, residual);
      integral += h * weights[q] * residual.reduce((sum, value) => sum + value * value, 0);
    });
    return Math.sqrt(this.rule.weight * residual.length * integral);
  }
}
