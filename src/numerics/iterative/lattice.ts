import type { SparsePattern } from '../sparse/matrix.js';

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

/** The pattern in which every node has the same couplings, given by component. Its rows are sorted. */
export function stencilPattern(lattice: Lattice, couplings: readonly (readonly Coupling[])[]): SparsePattern {
  const { counts, components, size, pole } = lattice;
  const [nx, ny, nz] = counts;
  const perNode = couplings.reduce((count, { length }) => count + length, 0);
  const rowStarts = new Int32Array(size + 1);
  const columns = new Int32Array(nx * ny * nz * perNode);
  let [row, filled] = [0, 0];
  const gather = (c: number, i: number, j: number, k: number, from: number): void => {
    for (const { offset, component } of couplings[c]) {
      const node = lattice.node(i + offset[0], j + offset[1], k + offset[2]);
      if (node < 0) continue;
      const column = node * components + component;
      let at = filled;
      while (at > from && columns[at - 1] > column) at--;
      if (at > from && columns[at - 1] === column) continue;
      for (let moved = filled++; moved > at; moved--) columns[moved] = columns[moved - 1];
      columns[at] = column;
    }
  };
  const alikeFrom = pole ? 3 : 2;
  for (let line = 0; line < ny * nz; line++) {
    for (let i = Number(pole); i < nx; i++) {
      for (let c = 0; c < components; c++) {
        if (i < alikeFrom || i === nx - 1) gather(c, i, line % ny, Math.floor(line / ny), filled);
        else {
          const end = rowStarts[row - components + 1];
          for (let e = rowStarts[row - components]; e < end; e++) columns[filled++] = columns[e] + components;
        }
        rowStarts[++row] = filled;
      }
    }
  }
  for (let k = 0; pole && k < nz; k++) {
    for (let c = 0; c < components; c++) {
      for (let j = 0; j < ny; j++) gather(c, 0, j, k, rowStarts[row]);
      rowStarts[++row] = filled;
    }
  }
  return { size, rowStarts, columns: columns.subarray(0, filled) };
}

/** Where a column is stored in a row; −1 if it is not. */
export function entryOf({ rowStarts, columns }: SparsePattern, row: number, column: number): number {
  for (let entry = rowStarts[row]; entry < rowStarts[row + 1]; entry++) if (columns[entry] === column) return entry;
  return -1;
}

export function diagonalEntries(pattern: SparsePattern): Int32Array {
  const entries = new Int32Array(pattern.size);
  for (let row = 0; row < pattern.size; row++) entries[row] = entryOf(pattern, row, row);
  return entries;
}
