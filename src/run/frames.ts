import type { Demand, Progress, Snapshot } from '../engines/task.js';
import type { Field } from '../field/field.js';
import type { Interval, Problem } from '../problem/problem.js';
import type { Frame } from './events.js';
import type { Gauge } from './gauge.js';

const EVEN_FRAMES = 120;
const MOST_EXTRA_FRAMES = 300;
/** A step gets a frame of its own when an unknown has moved by this share of its size since the last frame. */
const VISIBLE_CHANGE = 0.04;

/** `count` equal steps through the span, and the output times. */
export function timesThrough({ from, to }: Interval, count: number, outputTimes: readonly number[]): number[] {
  const even = Array.from({ length: count }, (_, i) => from + ((to - from) * i) / count);
  const apart = even.filter((t) => outputTimes.every((output) => Math.abs(output - t) > 1e-9 * (to - from)));
  return [...apart, ...outputTimes].toSorted((a, b) => a - b);
}

/** The L2 error that a demand allows an unknown. */
export const allowance = (gauge: Gauge, demand: Demand, field: Field, unknown: number): number =>
  demand.absolute[unknown] * Math.sqrt(gauge.volume(field)) + demand.relative * gauge.norm(field, unknown);

/** Chooses and makes the frames of one pass: evenly spaced ones, and more where the solution moves faster than they show. */
export class Camera {
  private readonly times: readonly number[];
  private next = 0;
  /** Not the frame's own snapshot, whose buffers may have been sent away. */
  private shown: Snapshot | undefined;
  private readonly sizes: Float64Array;
  private extras = 0;
  private stride = 1;
  private waited = 0;

  constructor(
    private readonly problem: Problem,
    private readonly gauge: Gauge,
    private readonly asked: Demand,
  ) {
    this.times = problem.time ? timesThrough(problem.time, EVEN_FRAMES, problem.outputTimes) : [];
    this.sizes = new Float64Array(problem.unknowns.length);
  }

  frameAt(step: Progress, t: number | null): Frame {
    const { gauge } = this;
    const snapshot = step.snapshot(t);
    const { field, indicators, degrees, dofs, spatialErrors } = snapshot;
    const worst = spatialErrors.reduce((most, value, k) => (value > spatialErrors[most] ? k : most), 0);
    const compared = gauge.compareWithExact(snapshot, t);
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
      reports: gauge.reports(snapshot, t, step),
    };
  }

  /** The times within this step that are to be shown. */
  due(step: Progress): readonly (number | null)[] {
    const { t } = step;
    if (t === null) return [null];
    const first = this.next;
    while (this.next < this.times.length && this.times[this.next] <= t) this.next++;
    if (this.next > first) {
      this.shown = step.snapshot(this.times[this.next - 1]);
      return this.times.slice(first, this.next);
    }
    return ++this.waited >= this.stride && this.hasMoved(step) ? [t] : [];
  }

  private hasMoved(step: Progress): boolean {
    const { gauge, shown, sizes } = this;
    if (!shown || this.extras >= MOST_EXTRA_FRAMES) return false;
    const now = step.snapshot(step.t);
    let change = 0;
    sizes.forEach((size, k) => {
      sizes[k] = Math.max(
        size,
        gauge.norm(shown.field, k),
        gauge.norm(now.field, k),
        100 * allowance(gauge, this.asked, now.field, k),
      );
      change = Math.max(change, gauge.distance(now, shown, k) / sizes[k]);
    });
    // The bar rises as the extra frames are used up, so that they last to the end.
    const visible = VISIBLE_CHANGE * (1 + (this.extras / 100) ** 2);
    this.waited = 0;
    this.stride =
      change < visible / 4
        ? Math.min(64, 2 * this.stride)
        : change > 2 * visible
          ? Math.ceil(this.stride / 4)
          : this.stride;
    if (!(change > visible)) return false;
    this.shown = now;
    this.extras++;
    return true;
  }
}
