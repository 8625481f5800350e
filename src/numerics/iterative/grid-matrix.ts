import type { Coupling, Lattice } from './lattice.js';
import type { Ending, SparseMatrix } from './vectors.js';

/** A matrix on a lattice. Its owner refills the values and scales before each factorisation. */
export interface GridMatrix extends SparseMatrix {
  readonly lattice: Lattice;
  /** From which the pattern was made. */
  readonly couplings: readonly (readonly Coupling[])[];
  /** What each row was multiplied by to give the matrix its symmetry. Tolerances apply to the rows without it. */
  readonly scales: Float64Array;
}

/** The record of an iteration, which grows while it runs. */
export interface Log {
  iterations: number;
  readonly residuals: number[];
  readonly changes: number[];
}

export interface GridSolver {
  /**
   * Takes up the matrix's present values; false if they are singular. `floating` lists the components to which any
   * constant may be added, and every right side is then compatible.
   */
  factor(floating?: readonly number[]): boolean;
  /** In place. It yields after each iteration. `reduction` is the accuracy wanted, unless the solver has its own. */
  solve(b: Float64Array, reduction: number, log: Log): Generator<void, Ending, void>;
}

type Offset = Coupling['offset'];

const STEPS = [-1, 0, 1];

/** South, south-east, west, centre, east, north-west and north. */
export const SEVEN_POINTS: readonly Offset[] = STEPS.flatMap((j) =>
  STEPS.filter((i) => i * j <= 0).map((i): Offset => [i, j, 0]),
);

export const allNeighbours = (dimension: number): Offset[] =>
  (dimension > 2 ? STEPS : [0]).flatMap((k) => STEPS.flatMap((j) => STEPS.map((i): Offset => [i, j, k])));

/** Every component that a row couples to, at each of the offsets. */
export const widened = (couplings: readonly Coupling[], offsets: readonly Offset[]): Coupling[] =>
  offsets.flatMap((offset) =>
    [...new Set(couplings.map(({ component }) => component))].map((component) => ({ offset, component })),
  );
