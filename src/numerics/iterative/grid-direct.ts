import { DenseMatrix } from '../linear/dense.js';
import { SparseDirect } from '../sparse/direct.js';

import type { GridSolver } from './grid-matrix.js';
import type { LatticeMatrix } from './lattice.js';
import type { Ending } from './vectors.js';

/**
 * By axis, the index of each unknown's node. With five points the axes are the diagonals: those cut the lattice too, and a
 * diamond holds twice the nodes of a square with as many on its rim.
 */
function positions({ lattice, rowStarts, size }: LatticeMatrix): Float64Array[] {
  const { counts, components } = lattice;
  const turned = lattice.lines.length === 2 && rowStarts[size] <= 5 * components * size;
  const axes = lattice.lines.map(() => new Float64Array(size));
  for (let k = 0; k < counts[2]; k++) {
    for (let j = 0; j < counts[1]; j++) {
      for (let i = 0; i < counts[0]; i++) {
        for (let c = 0, at = lattice.node(i, j, k) * components; c < components; c++, at++) {
          axes[0][at] = turned ? i + j : i;
          axes[1][at] = turned ? i - j : j;
          if (axes.length > 2) axes[2][at] = k;
        }
      }
    }
  }
  return axes;
}

/** Up to here, as on the coarsest grid of multigrid, setting up the sparse solver costs more than a dense solve. */
const DENSE_SIZE = 30;

function denseSolver({ size, rowStarts, columns }: LatticeMatrix): Pick<SparseDirect, 'bytes' | 'factor' | 'solve'> {
  const dense = new DenseMatrix(size);
  return {
    bytes: 8 * size * size,
    factor(values) {
      dense.entries.fill(0);
      for (let row = 0; row < size; row++)
        for (let entry = rowStarts[row]; entry < rowStarts[row + 1]; entry++)
          dense.entries[row * size + columns[entry]] = values[entry];
      return dense.factor();
    },
    solve: (b) => dense.solve(b),
  };
}

/**
 * The sparse direct solver on a lattice. The columns of rows that give a value outright are moved to the right side,
 * which leaves a self-adjoint problem with a symmetric matrix.
 */
export class GridDirect implements GridSolver {
  private readonly direct: Pick<SparseDirect, 'bytes' | 'factor' | 'solve'>;

  private readonly reduced: Float64Array;
  /** Row and entry of each value that was moved. */
  private readonly moved: number[] = [];

  constructor(private readonly matrix: LatticeMatrix) {
    const { size, rowStarts, columns } = matrix;
    this.direct =
      size <= DENSE_SIZE
        ? denseSolver(matrix)
        : new SparseDirect({ size, rowStarts, columns }, { coordinates: positions(matrix) });
    if (this.direct instanceof SparseDirect) matrix.arena.dependents.push(this.direct);
    this.reduced = new Float64Array(matrix.values.length);
  }

  /** The memory that the factors will need. */
  get bytes(): number {
    return this.direct.bytes;
  }

  factor(floating: readonly number[] = []): boolean {
    const { reduced, moved } = this;
    const { size, rowStarts, columns, values, lattice, diagonal } = this.matrix;
    const given = new Uint8Array(size).fill(1);
    for (let row = 0; row < size; row++)
      for (let entry = rowStarts[row]; entry < rowStarts[row + 1]; entry++)
        if (values[entry] !== 0 && entry !== diagonal[row]) given[row] = 0;
    reduced.set(values);
    moved.length = 0;
    for (let row = 0; row < size; row++) {
      for (let entry = rowStarts[row]; entry < rowStarts[row + 1]; entry++) {
        if (!given[columns[entry]] || entry === diagonal[row] || values[entry] === 0) continue;
        moved.push(row, entry);
        reduced[entry] = 0;
      }
    }
    // A spring at one node makes the matrix regular, and a compatible right side leaves it slack.
    for (const component of floating) {
      let row = component;
      while (given[row] && row + lattice.components < size) row += lattice.components;
      reduced[diagonal[row]] *= 2;
    }
    return this.direct.factor(reduced);
  }

  /** In place. */
  apply(b: Float64Array): void {
    const { moved } = this;
    const { columns, values, diagonal } = this.matrix;
    for (let at = 0; at < moved.length; at += 2) {
      const column = columns[moved[at + 1]];
      b[moved[at]] -= (values[moved[at + 1]] * b[column]) / values[diagonal[column]];
    }
    this.direct.solve(b);
  }

  *solve(b: Float64Array): Generator<void, Ending, void> {
    this.apply(b);
    yield;
    return 'converged';
  }
}
