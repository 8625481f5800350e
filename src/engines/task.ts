/** The contract between the run layer and the engines: what is asked of one pass, and what it gives back. */
import type { Field } from '../field/field.js';
import type { Diagnostic, Place } from '../language/index.js';
import type { StartStepper, StepCounts } from '../numerics/time/system.js';
import type { Problem } from '../problem/problem.js';

/** The root mean square error of unknown k is to stay below absolute[k] + relative · rms(u_k). */
export interface Demand {
  readonly absolute: Float64Array;
  readonly relative: number;
  /** The tolerance as one figure without units, for choosing a degree or a smoothing width. */
  readonly level: number;
}

/** A stepper with its options read. What is undefined was left to the solver. */
export interface Stepping {
  readonly name: string;
  readonly start: StartStepper;
  readonly absolute?: number;
  readonly relative?: number;
  readonly fixedStep?: number;
  readonly firstStep?: number;
  readonly minStep?: number;
  readonly maxStep?: number;
  readonly stepLimit?: number;
}

export interface Counts extends StepCounts {
  steps: number;
  remeshes: number;
  /** Of the linear solver. */
  iterations: number;
}

export const noWork = (): Counts => ({
  steps: 0,
  remeshes: 0,
  iterations: 0,
  rejections: 0,
  residuals: 0,
  jacobians: 0,
  newtonIterations: 0,
});

export interface Task {
  readonly problem: Problem;
  /** What this pass aims at. It is tighter than the user's tolerance in a check and in a second solve. */
  readonly demand: Demand;
  /** The user's own tolerance. Choices that are to be the same in every pass depend on this. */
  readonly asked: Demand;
  /**
   * This pass only measures the error of another. It must be clearly more accurate than that one, so it also refines
   * what the user has fixed, and it is not bound by the user's caps.
   */
  readonly checking: boolean;
  readonly stepping: Stepping;
  /** The engine adds to these, and may add its own. */
  readonly counts: Counts;
  /** Kept from pass to pass of one run, for the engine's own use: the mesh size that the answer needed, say. */
  readonly notes: Map<string, unknown>;
  /** A message that is given twice is kept once. */
  warn(diagnostic: Diagnostic): void;
  /** Warns that the engine has stopped refining short of the demand, so that a tighter solve would gain nothing. */
  stopRefining(diagnostic: Diagnostic): void;
}

/** The solution at one time or after one refinement. Its arrays are its own. */
export interface Snapshot {
  readonly field: Field;
  /** u_t, on the same cells. Absent in a steady problem. */
  readonly rate?: Field;
  /** u_x for reports, on the same cells, where the engine has a better one than the field's own derivative. */
  readonly slope?: Field;
  /** A grid method's answer is its values at the mesh points, so errors are measured there. */
  readonly nodal?: boolean;
  /** For each cell, its share of the spatial error as a multiple of the demand, and its degree. */
  readonly indicators: Float64Array;
  readonly degrees: Uint8Array;
  readonly dofs: number;
  /** By unknown, the estimated L2 norm of the error that this mesh makes. */
  readonly spatialErrors: Float64Array;
  /** The values of the engine's own figures, which its habits name. */
  readonly figures?: readonly number[];
  /** For each cell, 1 where the space is continuous, for a method that is so in part. */
  readonly continuous?: Uint8Array;
  /** A velocity that the engine solved for itself: a field with one component for each space variable. */
  readonly flow?: Field;
  /** The history of an iterative linear solver, and whether it is still at work, as in `Frame`. */
  readonly residuals?: Float64Array;
  readonly changes?: Float64Array;
  readonly unfinished?: boolean;
}

/**
 * An engine yields this once at the start time, then after each accepted step or each refinement. The object may be
 * reused, and holds only until the engine is resumed.
 */
export interface Progress {
  /** Null in a steady problem. */
  readonly t: number | null;
  readonly stepSize: number;
  readonly order: number;
  readonly dofs: number;
  /** At any time within this step. */
  snapshot(t: number | null): Snapshot;
}

/** The engine begins again from the start, on a finer grid for instance: what it has yielded so far is dropped. */
export interface Restart {
  /** Why, as a clause. */
  readonly again: string;
}

export type Pass = Generator<Progress | Restart, void, void>;

/** The solver gave up. The message gives the cause, the time reached and a next thing to try. */
export class SolverFailure extends Error {
  constructor(
    message: string,
    readonly place?: Place,
    /**
     * `numerical`: a tighter tolerance or another method might avoid it. `dynamics`: the solution itself ends, as in blow-up,
     * if a tighter run agrees. `cap`: what was reached is sound. `problem`: the text must change.
     */
    readonly kind: 'numerical' | 'dynamics' | 'cap' | 'problem' = 'numerical',
  ) {
    super(message);
  }
}

/** A number for a message. */
export function figure(value: number, digits = 4): string {
  const rounded = Number(value.toPrecision(digits));
  const plain = rounded === 0 || (Math.abs(rounded) >= 1e-3 && Math.abs(rounded) < 1e7);
  return plain ? String(rounded) : rounded.toExponential().replace('e+', 'e');
}
