import { NONE_KEPT } from '../../numerics/nonlinear/bounds.js';
import type { ImplicitSystem } from '../../numerics/time/system.js';
import type { Scheme } from './scheme.js';
import type { Segment } from './timetable.js';

/** Beyond this many easing times, exp(−(s/τ)²) is below rounding. */
const EASED_OUT = 6.5;

/**
 * A scheme's system in the time s since the start of a segment, so that steps there may be far shorter than the
 * rounding of t.
 *
 * A boundary condition g = 0 that the starting values contradict would make a layer of width √s, which no mesh can
 * follow back to s = 0. So g = g₀ exp(−(s/τ)²) is solved instead, which changes later values by about τ |u_t|.
 */
export class Clocked implements ImplicitSystem {
  readonly size: number;
  readonly owner: Int32Array;
  readonly kept: Int32Array;
  readonly nonlinearInRate?: boolean;
  readonly strictness?: number;
  private readonly system: ImplicitSystem;
  private readonly rows: readonly number[];

  constructor(
    scheme: Scheme,
    private readonly segment: Segment,
    private readonly easingTime: number,
    /** g₀, by eased row. */
    private readonly mismatch: Float64Array,
    keptOwners: readonly boolean[] = [],
  ) {
    this.system = scheme.system;
    this.size = scheme.system.size;
    this.owner = scheme.system.owner;
    this.kept = keptOwners.includes(true)
      ? this.owner.map((_, i) => i).filter((i) => keptOwners[this.owner[i]])
      : NONE_KEPT;
    this.nonlinearInRate = scheme.system.nonlinearInRate;
    this.strictness = scheme.system.strictness;
    this.rows = scheme.easedRows;
  }

  timeAt(s: number): number {
    const { from, earliest, latest } = this.segment;
    return Math.min(latest, Math.max(earliest, from + s));
  }

  /** Takes g₀ from the values at the start of the segment. */
  easeFrom(y: Float64Array): void {
    const residual = new Float64Array(this.size);
    this.system.residual(this.timeAt(0), y, new Float64Array(this.size), residual);
    this.rows.forEach((row, i) => (this.mismatch[i] = Number.isFinite(residual[row]) ? residual[row] : 0));
  }

  residual(s: number, y: Float64Array, yp: Float64Array, out: Float64Array): void {
    this.system.residual(this.timeAt(s), y, yp, out);
    if (s >= EASED_OUT * this.easingTime) return;
    const left = Math.exp(-((s / this.easingTime) ** 2));
    for (let i = 0; i < this.rows.length; i++) out[this.rows[i]] -= left * this.mismatch[i];
  }

  factor(s: number, y: Float64Array, yp: Float64Array, shift: number): boolean {
    return this.system.factor(this.timeAt(s), y, yp, shift);
  }

  solve(b: Float64Array): void {
    this.system.solve(b);
  }

  mass(v: Float64Array, out: Float64Array): void {
    this.system.mass(v, out);
  }
}
