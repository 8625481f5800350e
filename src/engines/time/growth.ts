import type { ImplicitSystem, State } from '../../numerics/time/system.js';

/**
 * Watches for blow-up. The growth time |u| / |u_t| of the largest entry is constant in exponential growth, and falls to
 * zero in proportion to the time left when the solution becomes infinite.
 */
export class GrowthWatch {
  /** The unknown that holds the largest entry. */
  owner = 0;
  private entry = 0;
  private peak = 0;
  private growthTime = Infinity;
  private firstPeak = NaN;
  private earlier = { t: 0, growthTime: Infinity };
  private now = 0;
  private slope = 1;

  /** `state.t` counts from the start of the segment. */
  observe({ t, y, yp }: State, owner: Int32Array): void {
    let largest = 0;
    for (let i = 0; i < owner.length; i++) if (owner[i] >= 0 && Math.abs(y[i]) > Math.abs(y[largest])) largest = i;
    this.entry = largest;
    this.owner = owner[largest];
    this.peak = Math.abs(y[largest]);
    this.growthTime = y[largest] * yp[largest] > 0 ? y[largest] / yp[largest] : Infinity;
    this.now = t;
    const { earlier, growthTime } = this;
    // Growth is counted from the last time at which it was still slow.
    if (!(growthTime < 0.1 * t) || Number.isNaN(this.firstPeak)) this.firstPeak = this.peak;
    if (growthTime < earlier.growthTime / 2 && Number.isFinite(earlier.growthTime)) {
      this.slope = (earlier.growthTime - growthTime) / (t - earlier.t);
    }
    if (!(growthTime >= earlier.growthTime / 2 && growthTime <= earlier.growthTime)) this.earlier = { t, growthTime };
  }

  /** Clear enough to stop a run that could still go on. A steep ignition that levels off stays short of this. */
  get certain(): boolean {
    return this.peak > 1e6 * this.firstPeak && this.growthTime < 1e-9 * this.now;
  }

  /** Clear enough to explain a run that has failed. */
  get likely(): boolean {
    return this.peak > 2 * this.firstPeak && this.growthTime < 1e-5 * this.now;
  }

  /**
   * Whether a single equation drives its largest entry ever faster than linearly, at up to a million times its present size.
   * An ignition that levels off does not.
   */
  feedsOnItself(system: Pick<ImplicitSystem, 'residual'>, { t, y }: State): boolean {
    const [still, residual] = [new Float64Array(y.length), new Float64Array(y.length)];
    const drive = (scale: number): number => {
      system.residual(
        t,
        y.map((value) => scale * value),
        still,
        residual,
      );
      return residual[this.entry] / scale;
    };
    for (let scale = 2, last = drive(1); scale < 2e6; scale *= 2) {
      const next = drive(scale);
      if (!Number.isFinite(next)) return scale > 2;
      if (!(next / last > 1.1)) return false;
      last = next;
    }
    return true;
  }

  get overflowing(): boolean {
    return this.peak > 1e140;
  }

  /** When the growth time reaches zero, counted from the start of the segment. */
  get end(): number {
    return this.now + this.growthTime / this.slope;
  }
}
