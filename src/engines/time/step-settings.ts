import type { StepSettings } from '../../numerics/time/system.js';
import type { Task } from '../task.js';

/** The share of the demand that one step may use. Tuned: most runs then pass their check at the first try. */
const TIME_SHARE = 0.3;
/** In a check, a tolerance or a step that the user has fixed is divided by these. */
const CHECK_TOLERANCE = 30;
const CHECK_STEP = 4;
const ROUNDING_FLOOR = 7e-16;
/** An entry that passes through zero is still allowed this share of the relative tolerance on its unknown's size. */
const SIZE_SHARE = 0.01;

/**
 * Local errors of ε add up to about ε^(p/(p+1)) in a formula of order p, so low orders get a smaller share, by the
 * stepper's name and the level of the tolerance. Tuned as above; the floor bounds the work of a first answer.
 */
const LOW_ORDER_SHARE: Readonly<Partial<Record<string, (level: number) => number>>> = {
  euler: (level) => 30 * level,
  theta: (level) => 300 * level,
  'crank-nicolson': (level) => 20 * Math.sqrt(level),
};
const LEAST_SHARE = 1e-3;

/** The stepper's tolerances and bounds in one pass. */
export class StepBudget {
  readonly relative: number;
  readonly absolute: Float64Array;
  private readonly least: Float64Array;
  private readonly followsSize: boolean;

  /** `demanded` is the demand's absolute tolerance by owner. */
  constructor(
    private readonly task: Task,
    demanded: Float64Array,
  ) {
    const { stepping, demand, checking, problem } = task;
    const given = (value: number | undefined, demanded: number): number | undefined =>
      value && checking ? Math.min(value / CHECK_TOLERANCE, TIME_SHARE * demanded || Infinity) : value;
    const lowered = stepping.fixedStep ? undefined : LOW_ORDER_SHARE[stepping.name]?.(task.asked.level);
    const share = TIME_SHARE * Math.max(LEAST_SHARE, Math.min(1, lowered ?? 1));
    this.relative = Math.max(ROUNDING_FLOOR, given(stepping.relative, demand.relative) ?? share * demand.relative);
    this.least = demanded.map((value) => given(stepping.absolute, value) ?? share * value);
    this.absolute = this.least.slice();
    this.followsSize = stepping.absolute === undefined && problem.space.length > 0;
  }

  /** Keeps the absolute tolerances in proportion to large unknowns. */
  follow(y: Float64Array, owner: Int32Array): void {
    if (!this.followsSize) return;
    for (let k = 0; k < this.absolute.length; k++) {
      let [squares, count] = [0, 0];
      for (let i = 0; i < owner.length; i++) {
        if (owner[i] !== k) continue;
        squares += y[i] * y[i];
        count++;
      }
      const size = Math.sqrt(squares / Math.max(1, count));
      this.absolute[k] = Math.max(this.least[k], Math.max(SIZE_SHARE * this.relative, ROUNDING_FLOOR) * size);
    }
  }

  settings(span: number, horizon: number, atStart: boolean): StepSettings {
    const { stepping, checking, counts, demand, asked } = this.task;
    // A tighter pass takes other steps, even where the error test limits neither.
    const longest = (span / 10) * Math.min(1, demand.level / asked.level) ** (1 / 6);
    const { fixedStep, firstStep, minStep, maxStep = Math.max(longest, firstStep ?? 0, minStep ?? 0) } = stepping;
    return {
      relative: this.relative,
      absolute: this.absolute,
      horizon,
      counts,
      maxStep,
      minStep: checking ? undefined : minStep,
      firstStep: checking || !atStart ? undefined : firstStep,
      fixedStep: fixedStep && fixedStep / (checking ? CHECK_STEP : 1),
    };
  }
}
