import type { Demand, Progress, Snapshot } from '../engines/task.js';
import type { Field } from '../field/field.js';
import type { Interval, Problem } from '../problem/problem.js';
import type { Expr } from '../symbolic/index.js';
import type { Frame } from './events.js';
import { reportsOf, type Gauge } from './gauge.js';
import { fluxesOf } from './plane/fluxes.js';

/**
 * With no space variable the frames are the points of curves, and cost next to nothing. Early in a run, a frame is also
 * due when the time since the start has grown by `ratio`, so that every decade in which anything happens is seen.
 */
const PROFILES = { even: 120, mostExtras: 300, ratio: 1.6 };
const CURVES = { even: 900, mostExtras: 550, ratio: 1.12 };
/** In that case this share of an unknown's present size counts as something happening. */
const SLIGHT_CHANGE = 0.005;
/** A step gets a frame of its own when an unknown has moved by this share of its size since the last frame. */
const VISIBLE_CHANGE = 0.04;

/** `count` equal steps through the span, and the output times. */
export function timesThrough({ from, to }: Interval, count: number, outputTimes: readonly number[]): number[] {
  const even = Array.from({ length: count }, (_, i) => from + ((to - from) * i) / count);
  const apart = even.filter((t) => outputTimes.every((output) => Math.abs(output - t) > 1e-9 * (t - from)));
  return [...apart, ...outputTimes].toSorted((a, b) => a - b);
}

/** The L2 error that a demand allows an unknown. */
export const allowance = (gauge: Gauge, demand: Demand, field: Field, unknown: number): number =>
  demand.absolute[unknown] * Math.sqrt(gauge.volume(field)) + demand.relative * gauge.norm(field, unknown);

/** Chooses and makes the frames of one pass: evenly spaced ones, and more where the solution moves faster than they show. */
export class Camera {
  private readonly times: readonly number[];
  private readonly plan: typeof PROFILES;
  private next = 0;
  /** The time since the start from which the next look is owed. */
  private owedAt = 0;
  /** Not the frame's own snapshot, whose buffers may have been sent away. */
  private shown: Snapshot | undefined;
  private readonly sizes: Float64Array;
  private fluxes: readonly Expr[] | undefined;
  private extras = 0;
  private stride = 1;
  private waited = 0;

  constructor(
    private readonly problem: Problem,
    private readonly gauge: Gauge,
    private readonly asked: Demand,
  ) {
    this.plan = problem.space.length > 0 ? PROFILES : CURVES;
    this.times = problem.time ? timesThrough(problem.time, this.plan.even, problem.outputTimes) : [];
    this.sizes = new Float64Array(problem.unknowns.length);
  }

  frameAt(step: Progress, t: number | null): Frame {
    const { gauge } = this;
    const snapshot = step.snapshot(t);
    const { field, indicators, degrees, dofs, spatialErrors } = snapshot;
    const worst = spatialErrors.reduce((most, value, k) => (value > spatialErrors[most] ? k : most), 0);
    const compared = gauge.compareWithExact(snapshot, t, false);
    const formulas = gauge.formulas(snapshot, t, step);
    const plots = this.problem.plots.map(({ value }) => value);
    const fluxes = field.kind === 'plane' && !snapshot.flow ? (this.fluxes ??= fluxesOf(this.problem)) : [];
    const flux = fluxes.length > 0 ? formulas.fieldOf(fluxes) : undefined;
    return {
      t,
      field,
      exact: compared?.exact,
      indicators,
      degrees,
      dofs,
      estimate: spatialErrors[worst],
      allowed: allowance(gauge, this.asked, field, worst),
      errors: compared?.errors ?? this.problem.unknowns.map(() => undefined),
      reports: reportsOf(this.problem, formulas, snapshot),
      ...(plots.length > 0 && { plotted: formulas.fieldOf(plots) }),
      ...(flux && { flux }),
      ...(snapshot.flow && { flow: snapshot.flow }),
      ...(snapshot.continuous && { continuous: snapshot.continuous }),
      ...(snapshot.residuals && { residuals: snapshot.residuals }),
      ...(snapshot.changes && { changes: snapshot.changes }),
      ...(snapshot.unfinished && { unfinished: true }),
    };
  }

  /** The times within this step that are to be shown. */
  due(step: Progress): readonly (number | null)[] {
    const { t } = step;
    if (t === null) return [null];
    const first = this.next;
    while (this.next < this.times.length && this.times[this.next] <= t) this.next++;
    const elapsed = t - (this.problem.time?.from ?? 0);
    const owed = elapsed >= this.owedAt;
    if (owed || this.next > first) this.owedAt = this.plan.ratio * elapsed;
    if (this.next > first) {
      this.shown = step.snapshot(this.times[this.next - 1]);
      return this.times.slice(first, this.next);
    }
    return (++this.waited >= this.stride || owed) && this.hasMoved(step, owed) ? [t] : [];
  }

  private hasMoved(step: Progress, owed: boolean): boolean {
    const { gauge, shown, sizes } = this;
    if (!shown || this.extras >= this.plan.mostExtras) return false;
    const now = step.snapshot(step.t);
    let [change, slight] = [0, false];
    sizes.forEach((size, k) => {
      const present = Math.max(gauge.norm(now.field, k), 100 * allowance(gauge, this.asked, now.field, k));
      const moved = gauge.distance(now, shown, k);
      sizes[k] = Math.max(size, gauge.norm(shown.field, k), present);
      change = Math.max(change, moved / sizes[k]);
      slight ||= moved > SLIGHT_CHANGE * present;
    });
    // The bar rises as the extra frames are used up, so that they last to the end.
    const visible = VISIBLE_CHANGE * (1 + ((3 * this.extras) / this.plan.mostExtras) ** 2);
    this.waited = 0;
    this.stride =
      change < visible / 4
        ? Math.min(64, 2 * this.stride)
        : change > 2 * visible
          ? Math.ceil(this.stride / 4)
          : this.stride;
    // A curve that has begun to move keeps its points through quiet decades too.
    const underWay = this.plan === CURVES && this.extras > 0;
    if (!(change > visible || (owed && (slight || underWay)))) return false;
    this.shown = now;
    this.extras++;
    return true;
  }
}
