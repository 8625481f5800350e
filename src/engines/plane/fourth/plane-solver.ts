/** The matrix of a weak form on a plane mesh, in dense blocks by cell, and its sparse factors. */
import type { Mesh } from '../../../numerics/forest/mesh.js';
import { mapAt } from '../../../numerics/forest/tiling.js';
import { SparseDirect } from '../../../numerics/sparse/direct.js';
import type { SparsePattern } from '../../../numerics/sparse/matrix.js';
import { PlanePoints } from './plane-points.js';
import type { Linearised, LinearSolver } from './space.js';
import { TRACES } from './term.js';

/** out = Aᵀ B, where all three have rows of m entries, a multiple of four, and A and B have `depth` rows. */
function transposedProduct(a: Float64Array, b: Float64Array, depth: number, m: number, out: Float64Array): void {
  for (let i = 0; i < m; i += 2) {
    for (let j = 0; j < m; j += 4) {
      let c0 = 0;
      let c1 = 0;
      let c2 = 0;
      let c3 = 0;
      let d0 = 0;
      let d1 = 0;
      let d2 = 0;
      let d3 = 0;
      for (let row = 0, end = depth * m; row < end; row += m) {
        const upper = a[row + i];
        const lower = a[row + i + 1];
        const b0 = b[row + j];
        const b1 = b[row + j + 1];
        const b2 = b[row + j + 2];
        const b3 = b[row + j + 3];
        c0 += upper * b0;
        c1 += upper * b1;
        c2 += upper * b2;
        c3 += upper * b3;
        d0 += lower * b0;
        d1 += lower * b1;
        d2 += lower * b2;
        d3 += lower * b3;
      }
      const at = i * m + j;
      out[at] = c0;
      out[at + 1] = c1;
      out[at + 2] = c2;
      out[at + 3] = c3;
      out[at + m] = d0;
      out[at + m + 1] = d1;
      out[at + m + 2] = d2;
      out[at + m + 3] = d3;
    }
  }
}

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
    const columns = new Int32Array(rowStarts[size]);
    const [coordinates, map] = [[new Float64Array(size), new Float64Array(size)], new Float64Array(12)];
    links.forEach((own, cell) => {
      const [first, end] = [rowStarts[modes * cell], rowStarts[modes * cell + 1]];
      for (let k = 0; k < end - first; k++) columns[first + k] = modes * own[Math.floor(k / modes)] + (k % modes);
      for (let i = 1; i < modes; i++) columns.copyWithin(rowStarts[modes * cell + i], first, end);
      const middle = tiling.corners === 4 ? 1 / 2 : 1 / 3;
      mapAt(tiling, cell, middle, middle, map);
      coordinates.forEach((along, axis) => along.fill(map[axis], modes * cell, modes * (cell + 1)));
    });
    this.pattern = { size, rowStarts, columns };
    this.values = new Float64Array(columns.length);
    this.direct = new SparseDirect(this.pattern, { coordinates });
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
      const kept = constants[level];
      for (let k = 0; k < values.length; k++) values[k] += factor * kept[k];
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

  private assemble({ points, jacobian: { couplings }, entries }: Linearised, factor: number, out: Float64Array): void {
    if (!(points instanceof PlanePoints)) throw new Error('the points are not those of a plane mesh');
    const { modes: n, count, weights, cells } = points;
    const tests = [...new Set(couplings.map(({ test }) => test))];
    const [m, depth] = [(cells.length * n + 3) & ~3, tests.length * count];
    const [left, right, block] = [new Float64Array(depth * m), new Float64Array(depth * m), new Float64Array(m * m)];
    const testTables = tests.map(({ operator }) => points.tablesOf(operator));
    const trialTables = couplings.map(({ trial }) => points.tablesOf(trial.operator));
    const rows = couplings.map(({ test }) => tests.indexOf(test) * count);
    for (let patch = 0, first = 0; first < weights.length; patch++, first += count) {
      right.fill(0);
      for (let side = 0; side < cells.length; side++) {
        for (let k = 0; k < tests.length; k++) {
          const table = testTables[k][side][patch];
          const share = TRACES[tests[k].trace][side];
          for (let q = 0, to = k * count * m + side * n; q < count; q++, to += m)
            for (let i = 0; i < n; i++) left[to + i] = share * table[q * n + i];
        }
        for (let k = 0; k < couplings.length; k++) {
          const table = trialTables[k][side][patch];
          const share = factor * TRACES[couplings[k].trial.trace][side];
          for (let q = 0, to = rows[k] * m + side * n; q < count; q++, to += m) {
            // A slope that is infinite at one point, as that of |∇u| is where ∇u = 0, is left out.
            const weight = share * weights[first + q] * entries[(first + q) * couplings.length + k] || 0;
            for (let i = 0; i < n; i++) right[to + i] += weight * table[q * n + i];
          }
        }
      }
      transposedProduct(left, right, depth, m, block);
      for (let a = 0; a < cells.length; a++)
        for (let b = 0; b < cells.length; b++)
          this.addBlock(cells[a][first], cells[b][first], block, n * (a * m + b), m, out);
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
