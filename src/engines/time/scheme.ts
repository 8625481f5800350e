/** What an engine gives to `march`. */
import type { Carry, ImplicitSystem, State } from '../../numerics/time/system.js';
import type { Progress, Snapshot, SolverFailure } from '../task.js';

/** A problem discretised in space on one mesh. */
export interface Scheme {
  readonly system: ImplicitSystem;
  readonly dofs: number;
  /**
   * The rows of F that are boundary conditions on evolving unknowns alone and hold no time derivative. Where the data
   * contradict them, they are eased in. Their order and scaling must be the same on every mesh.
   */
  readonly easedRows: readonly number[];
  /** Whether carrying a solution to this mesh leaves algebraic rows unsatisfied, so that they must be solved again. */
  readonly needsSettling: boolean;
  /** No step may end after this time, as on a mesh whose points would cross. */
  readonly until?: number;
  /** From the problem's formulas; a first guess for unknowns that have no time derivative. */
  initialValues(): Float64Array;
  snapshot(state: State): Snapshot;
  /** A cause, known to the scheme, for which the run cannot go on. It is asked now and then, and when the stepper fails. */
  fault(state: State): SolverFailure | undefined;
}

export interface Remesh<Own extends Scheme> {
  readonly scheme: Own;
  /** `warm` takes the step again with the stepper's history, `cold` without; `next` lets it stand and moves afterwards. */
  readonly restart: 'warm' | 'cold' | 'next';
}

export interface Attempt {
  /** How many meshes this step has been taken on before. */
  readonly retries: number;
  /** No step has been accepted since the start or the last switch. */
  readonly starting: boolean;
}

export interface MeshControl<Own extends Scheme> {
  /** Judges a step that the stepper proposes, and returns a new mesh if one is wanted. It may throw `SolverFailure`. */
  review(scheme: Own, step: State, attempt: Attempt): Remesh<Own> | undefined;
  carry(from: Own, to: Own): Carry;
}

/** What an equation with delays keeps of its past. */
export interface Memory {
  /** The shortest delay: no step may be longer. */
  readonly shortest: number;
  /** Times at which the delayed values may jump, and later times at which only their derivatives do. */
  readonly jumps: readonly number[];
  readonly kinks: readonly number[];
  /** Called with every accepted step. */
  record(step: Progress): void;
}

export interface Evolution<Own extends Scheme> {
  readonly first: Own;
  /** Absent for a mesh that stays. */
  readonly control?: MeshControl<Own>;
  /** The demand's absolute tolerance for each `owner` of the schemes' systems. */
  readonly absolute: Float64Array;
  /** By owner, whether a `keep` line binds it. */
  readonly kept?: readonly boolean[];
  readonly memory?: Memory;
}
