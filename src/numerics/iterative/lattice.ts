import type { SparsePattern } from '../sparse/matrix.js';
import type { Arena, SparseMatrix } from './arena.js';

/**
 * The numbering of the unknowns of a tensor grid: components fastest, then the first axis, and so on. There are always
 * three axes; a plane has one node along the last.
 */
export class Lattice {
  /** Nodes along each axis. A periodic one has as many as intervals. */
  readonly counts: readonly number[];
  readonly nodes: number;
  readonly size: number;
  /** The nodes that are no pole come first, and form a box of their own with `rowLength` along the first axis. */
  readonly regularNodes: number;
  readonly rowLength: number;

  constructor(
    /** The lines along each axis from end to end, so that the last of a periodic axis is the first again. */
    readonly lines: readonly Float64Array[],
    readonly periodic: readonly boolean[],
    readonly components: number,
    /** All nodes (0, j, k) of one k are the same point, as at the centre of a polar grid. */
    readonly pole = false,
  ) {
    this.counts = [0, 1, 2].map((axis) => (axis < lines.length ? lines[axis].length - Number(periodic[axis]) : 1));
    this.rowLength = this.counts[0] - Number(pole);
    this.regularNodes = this.rowLength * this.counts[1] * this.counts[2];
    this.nodes = this.regularNodes + (pole ? this.counts[2] : 0);
    this.size = this.nodes * components;
  }

  /** Wraps round periodic axes; −1 off the grid. */
  node(i: number, j: number, k: number): number {
    const { counts, periodic } = this;
    const nx = counts[0];
    const ny = counts[1];
    const nz = counts[2];
    if (i < 0 || i >= nx) {
      if (!periodic[0]) return -1;
      i = (i + nx) % nx;
    }
    if (j < 0 || j >= ny) {
      if (!periodic[1]) return -1;
      j = (j + ny) % ny;
    }
    if (k < 0 || k >= nz) {
      if (!periodic[2]) return -1;
      k = (k + nz) % nz;
    }
    if (!this.pole) return (k * ny + j) * nx + i;
    return i === 0 ? this.regularNodes + k : (k * ny + j) * (nx - 1) + i - 1;
  }
}

/** An equation's dependence on one component at a neighbouring node. */
export interface Coupling {
  readonly offset: readonly [number, number, number];
  readonly component: number;
}

/** A matrix in which every node has the same couplings, given by component. Its rows are sorted. */
export interface LatticeMatrix extends SparseMatrix {
  readonly lattice: Lattice;
  readonly couplings: readonly (readonly Coupling[])[];
  /** Where each row's diagonal entry is stored. */
  readonly diagonal: Int32Array;
}

/** Sorts the columns of a node's couplings into those from `from` up to `filled`, and returns the new end. */
function merge(
  lattice: Lattice,
  couplings: readonly Coupling[],
  [i, j, k]: readonly number[],
  columns: Int32Array,
  from: number,
  filled: number,
): number {
  for (const { offset, component } of couplings) {
    const node = lattice.node(i + offset[0], j + offset[1], k + offset[2]);
    if (node < 0) continue;
    const column = node * lattice.components + component;
    let at = filled;
    while (at > from && columns[at - 1] > column) at--;
    if (at > from && columns[at - 1] === column) continue;
    for (let moved = filled++; moved > at; moved--) columns[moved] = columns[moved - 1];
    columns[at] = column;
  }
  return filled;
}

/** Gives the rows from `first` up to `end` the pattern of those one node earlier. */
function repeatRows(
  rowStarts: Int32Array,
  columns: Int32Array,
  diagonal: Int32Array,
  first: number,
  end: number,
  components: number,
): void {
  const stride = rowStarts[first] - rowStarts[first - components];
  for (let row = first; row < end; row++) {
    rowStarts[row + 1] = rowStarts[row + 1 - components] + stride;
    diagonal[row] = diagonal[row - components] + stride;
  }
  for (let entry = rowStarts[first], last = rowStarts[end]; entry < last; entry++)
    columns[entry] = columns[entry - stride] + components;
}

/** A matrix of zeros. */
export function latticeMatrix(lattice: Lattice, couplings: LatticeMatrix['couplings'], arena: Arena): LatticeMatrix {
  const { counts, components, size, pole } = lattice;
  const [nx, ny, nz] = counts;
  const [rowStarts, diagonal] = [arena.wholes(size + 1), arena.wholes(size)];
  const columns = arena.wholes(nx * ny * nz * couplings.flat().length);
  const pattern = { size, rowStarts, columns };
  const fillNode = (places: readonly (readonly number[])[]): void => {
    for (
      let c = 0, row = lattice.node(places[0][0], places[0][1], places[0][2]) * components;
      c < components;
      c++, row++
    ) {
      let filled = rowStarts[row];
      for (const place of places) filled = merge(lattice, couplings[c], place, columns, rowStarts[row], filled);
      rowStarts[row + 1] = filled;
      diagonal[row] = entryOf(pattern, row, row);
    }
  };
  const alikeFrom = pole ? 3 : 2;
  for (let line = 0; line < ny * nz; line++) {
    const [j, k] = [line % ny, Math.floor(line / ny)];
    for (let i = Number(pole); i < Math.min(alikeFrom, nx - 1); i++) fillNode([[i, j, k]]);
    if (alikeFrom < nx - 1)
      repeatRows(
        rowStarts,
        columns,
        diagonal,
        lattice.node(alikeFrom, j, k) * components,
        lattice.node(nx - 1, j, k) * components,
        components,
      );
    fillNode([[nx - 1, j, k]]);
  }
  for (let k = 0; pole && k < nz; k++) fillNode(Array.from({ length: ny }, (_, j) => [0, j, k]));
  const entries = rowStarts[size];
  return {
    size,
    rowStarts,
    columns: columns.subarray(0, entries),
    values: arena.reals(entries),
    arena,
    lattice,
    couplings,
    diagonal,
  };
}

/** Where a column is stored in a row; −1 if it is not. */
export function entryOf({ rowStarts, columns }: SparsePattern, row: number, column: number): number {
  for (let entry = rowStarts[row]; entry < rowStarts[row + 1]; entry++) if (columns[entry] === column) return entry;
  return -1;
}
