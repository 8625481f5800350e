import { ErrorNorm } from './error-norm.js';
import { NODES, RadauStages, REAL_ROOT, slopesAt, stageWeights, triple, type Triple } from './radau-stages.js';
import { carryChange, firstStep, needsFilter, requireProgress, StepFailure, stepTowards } from './system.js';
import type { Carry, ImplicitSystem, State, Stepper, StepSettings, Trouble } from './system.js';

const START_SLOPES = slopesAt(0);
const MOST_ITERATIONS = 7;
/** Up to this size a factorisation costs less than an iteration, so each step gets its own. */
const SMALL_SYSTEM = 12;
/** A change of mesh leaves stiff noise of about the tolerance. It is gone from values and slopes after this many steps. */
const SETTLING_STEPS = 2;

/** The quartic that is 0 at both ends, has slope 1 at the start and is flat at the nodes; and its slope. */
const bump = (x: number): number => x * (1 + x * (-4.5 + x * (6 - 2.5 * x)));
const bumpSlope = (x: number): number => 1 + x * (-9 + x * (18 - 10 * x));

/**
 * Radau IIA of order 5 (Hairer and Wanner, Solving Ordinary Differential Equations II): collocation by a cubic.
 *
 * δ = h (y'_n − the cubic's slope at t_n) is O(h⁴). Its filtered part Wδ is their error estimate, and also raises the
 * output to a quartic. The rest, δ − Wδ, measures how well the cubic follows stiff and algebraic components between
 * the nodes, which the filter hides although the output depends on it.
 */
export class Radau implements Stepper {
  t: number;
  readonly y: Float64Array;
  readonly yp: Float64Array;
  stepSize = 0;
  readonly order = 5;

  /** The last accepted step. `step` is 0 before the first. */
  private readonly last: { t: number; step: number; y: Float64Array; yp: Float64Array; z: Triple; bump: Float64Array };
  private nextStep: number;
  private error = 0;
  private lastError = NaN;
  private mayGrow = true;
  private settling = 0;
  /** rate / (1 − rate) of the iteration, the rate that the present factors had when new, and whether they are worn out. */
  private remaining = 1;
  private newRate = 0;
  private stale = false;

  private readonly norm: ErrorNorm;
  private readonly stages: RadauStages;
  private readonly defect: Float64Array;
  private readonly filtered: Float64Array;
  private readonly values = new Float64Array(3);
  private readonly slopes = new Float64Array(3);
  private readonly newtonTolerance: number;
  /** The estimate has order 3 and the step order 5, so it overstates more as the tolerance falls. Tuned. */
  private readonly trust: number;

  constructor(
    system: ImplicitSystem,
    start: State,
    private readonly settings: StepSettings,
  ) {
    const { size } = system;
    this.t = start.t;
    this.y = start.y.slice();
    this.yp = start.yp.slice();
    [this.defect, this.filtered] = triple(size);
    const [y, yp] = [start.y.slice(), start.yp.slice()];
    this.last = { t: start.t, step: 0, y, yp, z: triple(size), bump: new Float64Array(size) };
    this.norm = new ErrorNorm(system.owner, settings);
    this.stages = new RadauStages(system, this.norm, settings.counts);
    this.nextStep = firstStep(start, this.norm, settings);
    const { relative } = settings;
    this.newtonTolerance = Math.max(Math.min(0.3, Number.EPSILON / relative), Math.min(0.06, 3 * relative ** (1 / 3)));
    this.trust = Math.max(0.1, Math.min(1, 10 * relative ** (1 / 4)));
  }

  propose(limit: number): void {
    const { settings, last } = this;
    const fixed = settings.fixedStep !== undefined;
    const room = limit - last.t;
    this.norm.weigh(last.y);
    for (let rejections = 0, failures = 0; ;) {
      const h = stepTowards(room, settings.fixedStep ?? Math.min(this.nextStep, settings.maxStep), fixed);
      this.stepSize = h;
      this.t = h === room ? limit : last.t + h;
      const trouble = fixed ? this.solveFully(true) && this.solveFully(false) : this.solve(failures < 2);
      if (trouble) {
        if (fixed || ++failures > 40) throw new StepFailure(trouble);
        this.nextStep = h / (failures > 1 ? 4 : 2);
      } else {
        this.stages.stage(2, last.y, h, this.y, this.yp);
        this.error = this.estimate(needsFilter(rejections, h, this.t) ? 0 : this.settling > 0 ? 0.05 : 0.5);
        if (fixed || this.error <= 1) return;
        this.nextStep = h * (++rejections > 1 ? 0.25 : Math.max(0.2, 0.8 * this.error ** -0.25));
      }
      this.mayGrow = false;
      settings.counts.rejections++;
      requireProgress(last.t, this.nextStep, settings, trouble ?? 'error test');
    }
  }

  accept(): void {
    const { last, stepSize, settings } = this;
    const error = Math.max(this.error, 1e-6);
    let factor = 0.85 * error ** -0.25;
    // Gustafsson's control: an error that is rising is expected to go on rising.
    if (this.lastError > 0.01) factor *= Math.min(1, (stepSize / last.step) * (this.lastError / error) ** 0.25);
    factor = Math.max(0.3, Math.min(this.mayGrow ? 5 : 1, factor));
    // With the step that the factors were made for, an iteration takes two solves fewer.
    if (factor > 0.95 && factor < 1.15) factor = 1;
    this.nextStep = Math.max(stepSize * factor, settings.minStep ?? 0);
    this.lastError = error;
    this.mayGrow = true;
    this.settling--;
    last.t = this.t;
    last.step = stepSize;
    last.y.set(this.y);
    last.yp.set(this.yp);
    last.bump.set(this.filtered);
    for (let j = 0; j < 3; j++) last.z[j].set(this.stages.increments[j]);
    if (settings.fixedStep === undefined) requireProgress(this.t, this.nextStep, settings, 'error test');
  }

  interpolate(t: number, y: Float64Array, yp: Float64Array): void {
    const { last, slopes } = this;
    if (t === last.t) {
      y.set(last.y);
      yp.set(last.yp);
      return;
    }
    const theta = 1 + (t - last.t) / last.step;
    this.changeTo(theta, y);
    const [first, second, third] = last.z;
    const lift = bumpSlope(theta);
    for (let i = 0; i < y.length; i++) {
      y[i] += last.y[i];
      yp[i] = (slopes[0] * first[i] + slopes[1] * second[i] + slopes[2] * third[i] + lift * last.bump[i]) / last.step;
    }
  }

  carriedTo(system: ImplicitSystem, carry: Carry): Radau {
    const { last } = this;
    const y = carry(last.y);
    const carried = (change: Float64Array, scale: number): Float64Array => carryChange(carry, last.y, y, change, scale);
    const next = new Radau(
      system,
      { t: last.t, y, yp: carried(last.yp, -(last.step || this.nextStep)) },
      this.settings,
    );
    last.z.forEach((z, j) => next.last.z[j].set(carried(z, -1)));
    next.last.bump.set(carried(last.bump, 1));
    next.last.step = last.step;
    next.nextStep = Math.min(this.nextStep, 1.5 * last.step || Infinity);
    next.settling = SETTLING_STEPS;
    return next;
  }

  /** The last step's polynomial at θ, less its value at the end. */
  private changeTo(theta: number, out: Float64Array): void {
    const { last, values } = this;
    stageWeights(theta, values, this.slopes);
    const [first, second, third] = last.z;
    // Beyond the step the quartic term saves a small system an iteration, but magnifies the short waves of a mesh.
    const lift = theta > 1 && out.length > SMALL_SYSTEM ? 0 : bump(theta);
    for (let i = 0; i < out.length; i++) {
      out[i] = values[0] * first[i] + values[1] * second[i] + (values[2] - 1) * third[i] + lift * last.bump[i];
    }
  }

  private predict(extrapolate: boolean): void {
    const { last, stages, stepSize } = this;
    for (let j = 0; j < 3; j++) {
      if (extrapolate && last.step > 0) this.changeTo(1 + (NODES[j] * stepSize) / last.step, stages.increments[j]);
      else {
        // A fixed step may be far longer than the time for which the tangent holds.
        const reach = this.settings.fixedStep === undefined ? NODES[j] * stepSize : 0;
        for (let i = 0; i < last.yp.length; i++) stages.increments[j][i] = reach * last.yp[i];
      }
    }
  }

  private solve(extrapolate: boolean): Trouble | undefined {
    const { stages, last, stepSize } = this;
    const ratio = (stages.shift * stepSize) / REAL_ROOT;
    this.predict(extrapolate);
    if (ratio > 0.5 && ratio < 1.7 && !this.stale && last.y.length > SMALL_SYSTEM) {
      if (!this.iterate(false)) return undefined;
      this.predict(extrapolate);
    }
    const trouble = stages.factor(last.t, last.y, stepSize) ?? this.iterate(true);
    this.stale = trouble !== undefined;
    return trouble;
  }

  private iterate(fresh: boolean): Trouble | undefined {
    const { last, newtonTolerance } = this;
    // A remembered rate counts for less with each step that does not measure it.
    this.remaining = Math.max(this.remaining, 1e-8) ** 0.8;
    if (fresh) this.newRate = 0;
    for (let iteration = 0, previous = 0; iteration < MOST_ITERATIONS; iteration++) {
      const size = this.stages.advance(last.t, last.y, this.stepSize);
      if (Number.isNaN(size)) return 'not finite';
      if (iteration > 0) {
        const rate = size / previous;
        // Updates far below the tolerance that do not shrink are rounding noise.
        if (rate > 0.8) return size < Math.max(0.05, newtonTolerance) ? undefined : 'no convergence';
        this.remaining = rate / (1 - rate);
        if (fresh) this.newRate = rate;
        else if (iteration > 1 && rate > Math.max(0.03, 2 * this.newRate)) this.stale = true;
      }
      if (this.remaining * size <= newtonTolerance) return undefined;
      previous = size;
    }
    return 'no convergence';
  }

  /** For a fixed step, which cannot be shortened instead. */
  private solveFully(extrapolate: boolean): Trouble | undefined {
    const { stages, last, stepSize } = this;
    this.predict(extrapolate);
    let stale = !extrapolate || !(Math.abs((stages.shift * stepSize) / REAL_ROOT - 1) < 0.3);
    for (let iteration = 0, previous = Infinity; iteration < 60; iteration++) {
      const trouble = stale ? stages.factor(last.t, last.y, stepSize) : undefined;
      if (trouble) return trouble;
      const size = stages.advance(last.t, last.y, stepSize);
      if (Number.isNaN(size)) return 'not finite';
      if (size <= 1e-3 || (stale && size < 0.1 && size > 0.8 * previous)) return undefined;
      stale = size > 0.3 * previous;
      previous = size;
    }
    return 'no convergence';
  }

  private estimate(stiffWeight: number): number {
    const { defect, filtered, last, stepSize, norm } = this;
    const [first, second, third] = this.stages.increments;
    for (let i = 0; i < defect.length; i++) {
      defect[i] =
        stepSize * last.yp[i] - (START_SLOPES[0] * first[i] + START_SLOPES[1] * second[i] + START_SLOPES[2] * third[i]);
    }
    this.stages.filter(defect, filtered);
    for (let i = 0; i < defect.length; i++) defect[i] -= filtered[i];
    return Math.max(this.trust * norm.of(filtered), stiffWeight * norm.of(defect)) / REAL_ROOT;
  }
}
