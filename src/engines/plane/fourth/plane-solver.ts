/** The matrix of a weak form on a plane mesh, in dense blocks by cell, and its sparse factors. */
import type { Mesh } from '../../../numerics/forest/mesh.js';
import { mapAt } from '../../../numerics/forest/tiling.js';
import { SparseDirect } from '../../../numerics/sparse/direct.js';
import type { SparsePattern } from '../../../numerics/sparse/matrix.js';
import { addMultiple } from '../../../numerics/sparse/gmres.js';
import { Blocks } from './plane-blocks.js';
import { PlanePoints } from './plane-points.js';
import type { Linearised, LinearSolver } from './space.js';

export class PlaneSolver implements LinearSolver {
  /** For each cell, itself and its neighbours, in the order of their blocks. */
  private readonly links: number[][];
  private readonly pattern: SparsePattern;
  private readonly direct: SparseDirect;
  private readonly values: Float64Array;
  /** By level, the sum of the parts that never change. */
  private readonly constants: Float64Array[] = [];

  constructor(
    { faces, areas, tiling }: Mesh,
    private readonly modes: number,
  ) {
    const links = (this.links = Array.from(areas, (_, cell) => [cell]));
    for (const { left, right } of faces) {
      if (!right || links[left.cell].includes(right.cell)) continue;
      links[left.cell].push(right.cell);
      links[right.cell].push(left.cell);
    }
    const size = modes * links.length;
    const rowStarts = new Int32Array(size + 1);
    for (let row = 0; row < size; row++)
      rowStarts[row + 1] = rowStarts[row] + modes * links[Math.floor(row / modes)].length;
    const [columns, mirrors] = [new Int32Array(rowStarts[size]), new Int32Array(rowStarts[size])];
    const [coordinates, map] = [[new Float64Array(size), new Float64Array(size)], new Float64Array(12)];
    links.forEach((own, cell) => {
      const [first, end] = [rowStarts[modes * cell], rowStarts[modes * cell + 1]];
      for (let k = 0; k < end - first; k++) columns[first + k] = modes * own[Math.floor(k / modes)] + (k % modes);
      for (let i = 1; i < modes; i++) columns.copyWithin(rowStarts[modes * cell + i], first, end);
      own.forEach((other, k) => {
        const start = rowStarts[modes * other] + modes * links[other].indexOf(cell);
        const stride = modes * links[other].length;
        for (let i = 0, at = first + k * modes; i < modes; i++, at += end - first)
          for (let j = 0; j < modes; j++) mirrors[at + j] = start + j * stride + i;
      });
      const middle = tiling.corners === 4 ? 1 / 2 : 1 / 3;
      mapAt(tiling, cell, middle, middle, map);
      coordinates.forEach((along, axis) => along.fill(map[axis], modes * cell, modes * (cell + 1)));
    });
    this.pattern = { size, rowStarts, columns };
    this.values = new Float64Array(columns.length);
    this.direct = new SparseDirect(this.pattern, { coordinates, mirrors });
  }

  factor(parts: readonly Linearised[], shift: number): boolean {
    const { values, constants } = this;
    values.fill(0);
    for (const level of new Set(parts.map(({ jacobian }) => jacobian.level))) {
      const factor = shift ** level;
      const own = factor === 0 ? [] : parts.filter(({ jacobian }) => jacobian.level === level);
      const fixed = own.filter(({ jacobian }) => jacobian.constant);
      for (const part of own) if (!part.jacobian.constant) this.assemble(part, factor, values);
      if (fixed.length === 0) continue;
      if (!constants[level]) {
        constants[level] = new Float64Array(values.length);
        for (const part of fixed) this.assemble(part, 1, constants[level]);
      }
      addMultiple(values, factor, constants[level]);
    }
    return this.direct.factor(values);
  }

  solve(b: Float64Array): number {
    this.direct.solve(b);
    return 0;
  }

  isPositive(): boolean {
    return this.direct.isPositive();
  }

  private assemble(part: Linearised, factor: number, out: Float64Array): void {
    const { points } = part;
    if (!(points instanceof PlanePoints)) throw new Error('the points are not those of a plane mesh');
    const { modes: n, count, weights, cells } = points;
    const blocks = new Blocks(points, part, factor);
    for (let patch = 0, first = 0; first < weights.length; patch++, first += count) {
      const block = blocks.of(patch);
      for (let a = 0; a < cells.length; a++)
        for (let b = 0; b < cells.length; b++)
          this.addBlock(cells[a][first], cells[b][first], block, n * (a * blocks.order + b), blocks.order, out);
    }
  }

  private addBlock(
    cell: number,
    other: number,
    block: Float64Array,
    from: number,
    stride: number,
    out: Float64Array,
  ): void {
    const { modes, pattern } = this;
    const place = modes * this.links[cell].indexOf(other);
    for (let i = 0; i < modes; i++, from += stride)
      for (let j = 0, to = pattern.rowStarts[modes * cell + i] + place; j < modes; j++) out[to + j] += block[from + j];
  }
}
