/** Which unknowns a matrix on a space couples. On rectangles it is in the basis of `edge-modes.ts`. */
import { changeBasis, functionsOn, type Way } from '../../../numerics/basis/edge-modes.js';
import { products, type Table } from '../../../numerics/forest/products.js';
import { mapAt } from '../../../numerics/forest/tiling.js';
import { remembered } from '../../../numerics/remembered.js';
import type { SparsePattern } from '../../../numerics/sparse/matrix.js';
import { usedWholes } from '../../../numerics/sparse/recycling.js';
import type { Space } from './space.js';

const everyOne = remembered((count: number) => Int32Array.from({ length: count }, (_, k) => k));

/** The block between a cell and a neighbour: `rows` of the one's functions, and `columns` of the other's. */
export interface Link {
  readonly other: number;
  rows: Int32Array;
  columns: Int32Array;
  /** For each function of the cell, where the block starts within its row. */
  readonly places: Int32Array;
}

export class BlockPattern implements SparsePattern {
  readonly size: number;
  readonly rowStarts: Int32Array;
  readonly columns: Int32Array;
  /** For each entry (i, j), the place of (j, i). */
  readonly mirrors: Int32Array;
  /** For each cell its links, the first being with itself. */
  private readonly links: readonly Link[][];
  /** By batch, patch and side: the functions that take part. */
  readonly tables: readonly (readonly (readonly Table[])[])[];

  constructor(private readonly space: Space) {
    const { degrees, offsets, components, tiling } = space;
    const all = (cell: number): Int32Array => everyOne(offsets[cell + 1] - offsets[cell]);
    const on = (cell: number, edge: number): Int32Array =>
      tiling.corners === 4 ? functionsOn(degrees[cell], edge) : all(cell);
    const linked = (cell: number, other: number, rows: Int32Array, columns: Int32Array): Link => ({
      other,
      rows,
      columns,
      places: new Int32Array(all(cell).length),
    });
    const links = (this.links = Array.from(degrees, (_, cell) => [linked(cell, cell, all(cell), all(cell))]));
    for (const { left, right } of space.mesh.faces) {
      for (const [ours, theirs] of right
        ? [
            [left, right],
            [right, left],
          ]
        : []) {
        // Cells meet twice only round a short period.
        const known = links[ours.cell].find(({ other }) => other === theirs.cell);
        if (known) [known.rows, known.columns] = [all(ours.cell), all(theirs.cell)];
        else
          links[ours.cell].push(linked(ours.cell, theirs.cell, on(ours.cell, ours.edge), on(theirs.cell, theirs.edge)));
      }
    }
    this.size = space.size;
    const rowStarts = (this.rowStarts = new Int32Array(space.size + 1));
    links.forEach((own, cell) => {
      const lengths = new Int32Array(all(cell).length);
      for (const { rows, columns, places } of own)
        for (const i of rows) lengths[i] = (places[i] = lengths[i]) + components * columns.length;
      for (let k = 0, row = space.start(cell, 0); k < components * lengths.length; k++, row++)
        rowStarts[row + 1] = rowStarts[row] + lengths[k % lengths.length];
    });
    this.columns = usedWholes(rowStarts[space.size]);
    this.mirrors = usedWholes(rowStarts[space.size]);
    links.forEach((own, cell) => own.forEach((link) => this.fill(cell, link)));
    this.tables = space.batches.map(({ patches }) =>
      patches.map(({ cells, tables, rules, face }) =>
        tiling.corners === 3
          ? tables
          : cells.map((cell, side) => {
              const trace = side === 0 ? face?.left : face?.right;
              return products().edgeBasisTable(rules[side], degrees[cell], trace ? on(cell, trace.edge) : all(cell));
            }),
      ),
    );
  }

  link(cell: number, other: number): Link {
    const own = this.links[cell];
    let k = 0;
    while (own[k].other !== other) k++;
    return own[k];
  }

  /** Changes the basis of a vector of the space, in place. */
  convert(way: Way, values: Float64Array): Float64Array {
    const { space } = this;
    for (let cell = 0; space.tiling.corners === 4 && cell < space.degrees.length; cell++)
      for (let c = 0; c < space.components; c++) changeBasis(way, space.degrees[cell], values, space.start(cell, c));
    return values;
  }

  /** The middle of each unknown's cell, by axis. */
  coordinates(): Float64Array[] {
    const { space } = this;
    const [axes, map] = [[new Float64Array(this.size), new Float64Array(this.size)], new Float64Array(12)];
    const middle = space.tiling.corners === 4 ? 1 / 2 : 1 / 3;
    this.links.forEach((_, cell) => {
      mapAt(space.tiling, cell, middle, middle, map);
      axes.forEach((along, axis) => along.fill(map[axis], space.start(cell, 0), space.start(cell, space.components)));
    });
    return axes;
  }

  private fill(cell: number, { other, rows, columns, places }: Link): void {
    const { space, rowStarts, columns: out, mirrors } = this;
    const back = this.link(other, cell).places;
    for (let e = 0; e < space.components; e++) {
      for (let c = 0; c < space.components; c++) {
        const [row, first] = [space.start(cell, e), space.start(other, c)];
        for (let k = 0; k < rows.length; k++) {
          const to = rowStarts[row + rows[k]] + places[rows[k]] + c * columns.length;
          for (let j = 0; j < columns.length; j++) {
            const column = (out[to + j] = first + columns[j]);
            mirrors[to + j] = rowStarts[column] + back[columns[j]] + e * rows.length + k;
          }
        }
      }
    }
  }
}
