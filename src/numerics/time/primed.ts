import { Radau } from './radau.js';
import type { Carry, ImplicitSystem, State, Stepper, StepSettings } from './system.js';

/** A multistep formula that goes on from solutions at equal steps, the latest first. `start` is the latest. */
export type Resume = (system: ImplicitSystem, start: State, values: readonly Float64Array[]) => Stepper;

/**
 * A multistep formula with a fixed step, whose first steps are Radau's. Rising from order 1 instead would leave an error
 * of order 2 in all that follows.
 */
export class Primed implements Stepper {
  /** The stepper of the last accepted step, and that of the latest step. */
  private accepted: Stepper;
  private latest: Stepper;

  private constructor(
    private readonly system: ImplicitSystem,
    first: Stepper,
    private readonly values: Float64Array[],
    private readonly steps: number,
    private readonly resume: Resume,
  ) {
    this.accepted = this.latest = first;
  }

  /** The formula takes over after `steps` steps. */
  static start(system: ImplicitSystem, start: State, settings: StepSettings, steps: number, resume: Resume): Stepper {
    return new Primed(system, new Radau(system, start, settings), [start.y.slice()], steps, resume);
  }

  get t(): number {
    return this.latest.t;
  }

  get y(): Float64Array {
    return this.latest.y;
  }

  get yp(): Float64Array {
    return this.latest.yp;
  }

  get stepSize(): number {
    return this.latest.stepSize;
  }

  get order(): number {
    return this.latest.order;
  }

  propose(limit: number): void {
    if (this.values.length > this.steps) {
      this.latest = this.resume(this.system, this.accepted, this.values);
      this.values.length = 0;
    }
    this.latest.propose(limit);
  }

  accept(): void {
    this.latest.accept();
    this.accepted = this.latest;
    if (this.values.length > 0) this.values.unshift(this.y.slice());
  }

  interpolate(t: number, y: Float64Array, yp: Float64Array): void {
    this.accepted.interpolate(t, y, yp);
  }

  carriedTo(system: ImplicitSystem, carry: Carry): Stepper {
    const carried = this.latest.carriedTo(system, carry);
    if (this.values.length === 0) return carried;
    return new Primed(system, carried, this.values.map(carry), this.steps, this.resume);
  }
}
