import type { Diagnostic } from '../language/diagnostic.js';
import type { StudyTable } from './study/types.js';

/** Norms of the difference from the exact solution. Finite element methods add the full H1 and H2 norms. */
export interface Norms {
  readonly l2: number;
  readonly max: number;
  readonly h1?: number;
  readonly h2?: number;
  /** For linear elements: the same two norms over the mesh points alone. */
  readonly nodalL2?: number;
  readonly nodalMax?: number;
}

export interface Output {
  /** Null in a steady problem. */
  readonly t: number | null;
  /** Discrete unknowns, those on the boundary included. */
  readonly dofs: number;
  readonly elements: number;
  /** The estimated L2 norm of the whole error; for a system, the largest over the unknowns. */
  readonly estimate: number;
  /** By unknown, for those that have an `exact` line. */
  readonly errors?: Readonly<Record<string, Norms>>;
  readonly reports: Readonly<Record<string, number>>;
  /** The method's own figures, if it has any. */
  readonly figures?: Readonly<Record<string, number>>;
}

/** All but `seconds` count the run whose answer is returned, not the solves made to check it. A method may add its own. */
export interface Stats {
  readonly seconds: number;
  readonly steps: number;
  readonly remeshes: number;
  /** Iterations of the linear solver. */
  readonly iterations: number;
  readonly [name: string]: number;
}

export interface SolveResult {
  /** `invalid`: the text is wrong, or no method takes it. `failed`: the solver gave up; the outputs reached are kept. */
  readonly status: 'ok' | 'invalid' | 'failed';
  /** Null when no method was chosen. */
  readonly method: string | null;
  readonly diagnostics: readonly Diagnostic[];
  /** What theory says of the problem, such as the stability of a delay equation. Absent when there is nothing to say. */
  readonly remarks?: readonly string[];
  readonly outputs: readonly Output[];
  readonly stats: Stats;
  /** One for each `study` line. */
  readonly studies?: readonly StudyTable[];
}
