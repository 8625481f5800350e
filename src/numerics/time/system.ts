/** The contract between discretisations in space and steppers in time. */
import type { ErrorNorm } from './error-norm.js';

/** F(t, y, y') = 0, with its own linear algebra. ∂F/∂y' may be singular and may depend on y. */
export interface ImplicitSystem {
  readonly size: number;
  /** For each entry of y, the unknown whose tolerance it takes; −1 for an entry that no error test looks at. */
  readonly owner: Int32Array;
  /** `bdf` holds its local errors to the tolerance over this. */
  readonly strictness?: number;
  /** The entries of y that must not be negative. `march` fills this in from the owners that are kept. */
  readonly kept?: Int32Array;
  /** F is not linear in y', so that the first y' takes an iteration of its own. */
  readonly nonlinearInRate?: boolean;
  residual(t: number, y: Float64Array, yp: Float64Array, out: Float64Array): void;
  /** Factorises ∂F/∂y + shift · ∂F/∂y' at the given point. False if it is singular or not finite. */
  factor(t: number, y: Float64Array, yp: Float64Array, shift: number): boolean;
  /** In place, with the latest factors. */
  solve(b: Float64Array): void;
  /** out = (∂F/∂y') v, at the point of the latest `factor`. */
  mass(v: Float64Array, out: Float64Array): void;
}

export interface State {
  readonly t: number;
  readonly y: Float64Array;
  readonly yp: Float64Array;
}

/** Takes a solution to another mesh, in a new array. It need not be linear. */
export interface Carry {
  (y: Float64Array, t?: number): Float64Array;
  /** Present if a mesh moves. The time of y must then be given, and be no earlier than this. */
  readonly earliest?: number;
}

/**
 * `t`, `y` and `yp` are the end of the latest step, proposed or accepted. Proposing leaves the accepted history as it
 * is, so a step can be taken again on another mesh with no copy made beforehand.
 */
export interface Stepper extends State {
  readonly stepSize: number;
  readonly order: number;
  /** Finds a step that passes the error test and ends at or before `limit`, or throws `StepFailure`. */
  propose(limit: number): void;
  accept(): void;
  /** The solution at a time within the last accepted step. */
  interpolate(t: number, y: Float64Array, yp: Float64Array): void;
  /** A stepper that goes on from the last accepted step on another system, with the same step size and order. */
  carriedTo(system: ImplicitSystem, carry: Carry): Stepper;
}

export type ErrorTest = 'rms' | 'max' | 'vector';

export interface Tolerance {
  readonly relative: number;
  /** By owner. It is read afresh at each step, so the caller may change it. */
  readonly absolute: Float64Array;
}

/** Counters that steppers add to. */
export interface StepCounts {
  rejections: number;
  residuals: number;
  jacobians: number;
  newtonIterations: number;
  [name: string]: number;
}

export interface StepSettings extends Tolerance {
  /** The time from the start to the first result that is wanted: a scale for the first step. */
  readonly horizon: number;
  readonly maxStep: number;
  readonly minStep?: number;
  readonly firstStep?: number;
  /** Takes steps of this size with no error test. */
  readonly fixedStep?: number;
  readonly counts: StepCounts;
}

export type StartStepper = (system: ImplicitSystem, start: State, settings: StepSettings) => Stepper;

export type Trouble =
  | 'error test'
  | 'no convergence'
  | 'singular'
  | 'not finite'
  | 'zero weight'
  | 'least step'
  | 'negative'
  | 'mass matrix';

export class StepFailure extends Error {
  constructor(
    readonly trouble: Trouble,
    /** For `negative`, the entry of y that the equations drive below zero. */
    readonly entry?: number,
  ) {
    super(trouble);
  }
}

/** A small change d about y, carried as carry(y + d) − carry(y). `carried` is carry(y). */
export function carryChange(
  carry: Carry,
  y: Float64Array,
  carried: Float64Array,
  d: Float64Array,
  scale = 1,
): Float64Array {
  const moved = new Float64Array(y.length);
  for (let i = 0; i < y.length; i++) moved[i] = y[i] + scale * d[i];
  const change = carry(moved);
  for (let i = 0; i < change.length; i++) change[i] = (change[i] - carried[i]) / scale;
  return change;
}

/**
 * An error in an algebraic unknown that jumps, or that holds another's derivative, does not fall with the step. So after
 * six rejections of one step, or once steps have crept up to such a jump, only the filtered error is tested.
 */
export const needsFilter = (rejections: number, step: number, t: number): boolean =>
  rejections >= 6 || step < 1e-10 * t;

/** The first step: the one that is given, or one over which the tangent moves by half the tolerance. */
export function firstStep(start: State, norm: ErrorNorm, settings: StepSettings): number {
  norm.weigh(start.y);
  const cautious = Math.min(1e-3 * settings.horizon, 0.5 / norm.of(start.yp));
  return settings.fixedStep ?? settings.firstStep ?? Math.max(cautious, settings.minStep ?? 0);
}

/** The step to take for a wanted one: it lands on the limit, and leaves no sliver before it. */
export function stepTowards(room: number, wanted: number, fixed: boolean): number {
  if (room <= wanted * (1 + 1e-7)) return room;
  return !fixed && room < 1.5 * wanted ? room / 2 : wanted;
}

/** Throws when a step is too short to go on with. The floor follows the time reached, not the span. */
export function requireProgress(t: number, step: number, { minStep }: StepSettings, trouble: Trouble): void {
  if (minStep !== undefined && step < minStep) throw new StepFailure('least step');
  if (!(step > Math.max(8 * Number.EPSILON * Math.abs(t), 1e-200))) throw new StepFailure(trouble);
}
