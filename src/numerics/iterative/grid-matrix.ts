import { Arena } from './arena.js';
import { coarserLattice } from './coarsening.js';
import { latticeMatrix, type Coupling, type Lattice, type LatticeMatrix } from './lattice.js';
import type { Ending } from './vectors.js';

/** The matrix of a grid's equations. Its owner refills the values and scales before each factorisation. */
export interface GridMatrix extends LatticeMatrix {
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

/** Bytes for each entry of a matrix and its factors, and for each unknown's vectors and transfers between grids. */
const [PER_ENTRY, PER_UNKNOWN] = [20, 360];

/** A matrix of zeros, in an arena with room for any one solver and a few vectors of its owner's. */
export function gridMatrix(lattice: Lattice, couplings: GridMatrix['couplings']): GridMatrix {
  const bytesOf = ({ counts, components }: Lattice, own: GridMatrix['couplings']): number =>
    2048 + counts[0] * counts[1] * counts[2] * (PER_ENTRY * own.flat().length + PER_UNKNOWN * components);
  const widest = couplings.map((row) => widened(row, allNeighbours(lattice.lines.length)));
  let bytes = bytesOf(lattice, couplings);
  for (let coarse = coarserLattice(lattice); coarse; coarse = coarserLattice(coarse)) bytes += bytesOf(coarse, widest);
  const arena = new Arena(bytes);
  return { ...latticeMatrix(lattice, couplings, arena), scales: arena.reals(lattice.size) };
}
