import { hasNegative, negligible, NONE_KEPT, raise } from '../nonlinear/bounds.js';
import type { ErrorNorm } from './error-norm.js';
import { StepFailure, type ImplicitSystem, type StepSettings } from './system.js';

export type Strategy = 'damp' | 'clip' | 'follow' | 'off';

/** After this many attempts at a step in which zero was in the way, the equations are asked which way they point there. */
const BLOCKS_PER_PROBE = 8;
/** An entry that the equations push below zero is held there until this many tolerances have been added to it. */
const MOST_DEBT = 5;

/**
 * Keeps Newton's iterates non-negative, by the strategies of Gobbert, Muscedere, Seidman and Spiteri (A non-negativity
 * preserving Newton method for high-order implicit time stepping), and tells an overshoot of the iteration from
 * equations that have no non-negative solution.
 */
export class Keeper {
  readonly kept: Int32Array;
  /** ε_neg: the undershoot that damping allows. */
  readonly slack: number;
  /** Whether no negative value may be evaluated. */
  readonly strict: boolean;
  /** The share of the last update that damping held back. */
  withheld = 0;
  /** By kept entry: whether its rate at zero is negative, what it lacks in this iterate, and the sum of that in tolerances. */
  private readonly driven: Uint8Array;
  private readonly shortfall: Float64Array;
  private readonly debt: Float64Array;
  private blocked = false;
  private blocks = 0;
  private readonly point: Float64Array;
  private readonly work: Float64Array;
  /** For `follow`, the diagonal of the mass matrix. */
  private readonly diagonal: Float64Array;

  constructor(
    private readonly system: ImplicitSystem,
    private readonly norm: ErrorNorm,
    private readonly settings: StepSettings,
    readonly strategy: Strategy,
    slack: number | undefined,
  ) {
    this.kept = system.kept ?? NONE_KEPT;
    this.slack = slack ?? negligible(settings);
    this.strict = this.kept.length > 0 && (strategy === 'damp' || strategy === 'clip');
    this.driven = new Uint8Array(this.kept.length);
    this.shortfall = new Float64Array(this.kept.length);
    this.debt = new Float64Array(this.kept.length);
    const size = this.kept.length > 0 ? system.size : 0;
    [this.point, this.work, this.diagonal] = [new Float64Array(size), new Float64Array(size), new Float64Array(size)];
    if (size === 0) return;
    const { counts } = settings;
    counts.negativeIterates ??= 0;
    if (this.strict) counts[strategy === 'damp' ? 'dampings' : 'clips'] ??= 0;
  }

  factor(t: number, y: Float64Array, yp: Float64Array, shift: number): boolean {
    if (this.strict) {
      this.point.set(y);
      return this.system.factor(t, raise(this.point, this.kept, this.slack), yp, shift);
    }
    if (this.strategy === 'off' || this.kept.length === 0) return this.system.factor(t, y, yp, shift);
    this.point.set(y);
    for (const i of this.kept) if (y[i] === 0) this.point[i] = this.slack;
    const regular = this.system.factor(t, this.point, yp, shift);
    if (regular) this.readDiagonal();
    return regular;
  }

  residual(t: number, y: Float64Array, yp: Float64Array, out: Float64Array): void {
    const { kept, diagonal } = this;
    this.system.residual(t, y, yp, out);
    if (!this.strict && hasNegative(y, kept)) this.settings.counts.negativeIterates++;
    if (this.strategy !== 'follow') return;
    // With F = m (y' − f), max(f, 0) takes the place of f.
    for (const i of kept) {
      if (y[i] <= 0 && diagonal[i] !== 0 && yp[i] < out[i] / diagonal[i]) out[i] = diagonal[i] * yp[i];
    }
  }

  /** Makes Newton's first iterate out of the prediction in y. `change` is the last step's. */
  admit(y: Float64Array, last: Float64Array, change: Float64Array): void {
    const { kept } = this;
    if (!this.strict || !hasNegative(y, kept)) return;
    if (this.strategy === 'damp') {
      const share = this.share(last, change, 1);
      for (let i = 0; i < y.length; i++) y[i] = last[i] + share * change[i];
    } else this.settings.counts.clips++;
    raise(y, kept);
  }

  /**
   * y −= update, as far as the strategy allows. What an entry that is driven below zero cannot take is removed from the
   * update, so that the iteration converges with that entry at zero.
   */
  apply(y: Float64Array, update: Float64Array): void {
    const { kept, driven, shortfall } = this;
    const share = this.strict && this.strategy === 'damp' ? this.share(y, update, -1) : 1;
    for (let i = 0; i < y.length; i++) y[i] -= share * update[i];
    if (!this.strict) return;
    let clipped = false;
    for (let k = 0; k < kept.length; k++) {
      const i = kept[k];
      shortfall[k] = driven[k] ? Math.max(0, -y[i]) : 0;
      update[i] -= shortfall[k];
      if (y[i] < -this.slack && !driven[k]) clipped = true;
      if (y[i] < 0) y[i] = 0;
    }
    if (share < 1) this.settings.counts.dampings++;
    else if (clipped && this.strategy === 'clip') this.settings.counts.clips++;
    this.withheld = 1 - share;
    this.blocked = share < 1 || clipped;
  }

  /**
   * After each attempt at a step, with its last iterate. Throws if the equations are what keeps an entry at zero.
   * True if it has used the system's factors for that question.
   */
  review(t: number, y: Float64Array, h: number, converged: boolean): boolean {
    if (!this.strict) return false;
    const { kept, debt, shortfall, driven } = this;
    let worst = -1;
    for (let k = 0; converged && k < kept.length; k++) {
      if (shortfall[k] > 0 && debt[k] + shortfall[k] * this.norm.weights[kept[k]] > MOST_DEBT) worst = k;
    }
    const due = this.blocked && (++this.blocks % BLOCKS_PER_PROBE === 0 || this.settings.fixedStep !== undefined);
    if (!due && worst < 0) return false;
    this.probe(t, y, h);
    // A long step may pass the time of arrival by far; the error test shortens it first.
    if (worst >= 0 && driven[worst] && (debt[worst] > 0 || this.settings.fixedStep !== undefined)) {
      throw new StepFailure('negative', kept[worst]);
    }
    return true;
  }

  /** For `follow`: the negative part of a converged step, in tolerances. */
  excess(y: Float64Array): number {
    let most = 0;
    if (this.strategy === 'follow') for (const i of this.kept) most = Math.max(most, -y[i] * this.norm.weights[i]);
    return most;
  }

  /** With each accepted step. */
  settle(y: Float64Array, differences: readonly Float64Array[]): void {
    const { kept, debt, shortfall } = this;
    for (let k = 0; k < kept.length; k++) {
      const i = kept[k];
      debt[k] = y[i] > 0 ? 0 : debt[k] + shortfall[k] * this.norm.weights[i];
      // Damping leaves the differences alone: zeroing those of one entry would break conservation.
      if (this.strategy !== 'follow' || y[i] >= 0) continue;
      y[i] = 0;
      for (const difference of differences) difference[i] = 0;
    }
  }

  /**
   * Makes output between steps non-negative. It is drawn towards `chord`, which is non-negative and has the same linear
   * invariants, if that moves it by less than the tolerance; otherwise it is clipped.
   */
  mend(y: Float64Array, chord: Float64Array): void {
    const { kept, work } = this;
    for (let i = 0; i < y.length; i++) work[i] = y[i] - chord[i];
    const pull = 1 - this.share(raise(chord, kept), work, 1);
    if (pull * this.norm.of(work) <= 1) for (let i = 0; i < y.length; i++) y[i] -= pull * work[i];
    raise(y, kept);
  }

  /** The largest s ≤ 1 with y + s · sign · change ≥ −ε_neg. One s scales the whole vector, so linear invariants survive. */
  private share(y: Float64Array, change: Float64Array, sign: number): number {
    const { kept, slack, driven } = this;
    let share = 1;
    for (let k = 0; k < kept.length; k++) {
      const fall = -sign * change[kept[k]];
      const room = y[kept[k]] + slack;
      if (share * fall > room && !driven[k]) share = room / fall;
    }
    return share;
  }

  /** Finds the entries at zero that a very short implicit Euler step would take below it. */
  private probe(t: number, y: Float64Array, h: number): void {
    const { kept, work, system } = this;
    const rest = new Float64Array(y.length);
    this.settings.counts.jacobians++;
    if (!this.factor(t, y, rest, 1e9 / h)) return;
    system.residual(t, y, rest, work);
    system.solve(work);
    kept.forEach((i, k) => (this.driven[k] = Number(y[i] === 0 && 1e9 * work[i] > 0.1 * this.slack)));
  }

  private readDiagonal(): void {
    const { point, work, diagonal, system } = this;
    system.mass(point.fill(1), diagonal);
    for (let i = 0; i < point.length; i++) point[i] = 2 + Math.sin(i * i);
    system.mass(point, work);
    for (const i of this.kept) {
      if (Math.abs(work[i] - diagonal[i] * point[i]) > 1e-9 * Math.abs(work[i])) throw new StepFailure('mass matrix');
    }
  }
}
