/** The dense matrix of one cell or face of a plane mesh. */
import { multiplier } from '../../../numerics/forest/multiplier.js';
import type { PlanePoints } from './plane-points.js';
import type { Linearised } from './space.js';
import { TRACES } from './term.js';

/** Factors this close are equal but for the rounding of the geometry. */
const ALIKE = 1e-12;
/** How many blocks are remembered for each shape of a cell. */
const KEPT = 8;

/** A block is Tᵀ C U: the tests' tables, the weighted couplings at the points, and the trials' tables. */
export class Blocks {
  /** The modes of all sides, padded to a multiple of four. */
  readonly order: number;
  private readonly tests: readonly { readonly tables: Float64Array[][]; readonly shares: readonly number[] }[];
  private readonly trials: readonly {
    readonly tables: Float64Array[][];
    readonly shares: readonly number[];
    readonly test: number;
  }[];
  /** Cells of one shape with the same constant factors have the same block. By the first table of the first side. */
  private readonly known = new Map<Float64Array, { readonly patch: number; readonly block: Float64Array }[]>();

  constructor(
    private readonly points: PlanePoints,
    private readonly part: Linearised,
    private readonly factor: number,
  ) {
    const { couplings } = part.jacobian;
    const tests = [...new Set(couplings.map(({ test }) => test))];
    this.order = (points.cells.length * points.modes + 3) & ~3;
    this.tests = tests.map(({ operator, trace }) => ({ tables: points.tablesOf(operator), shares: TRACES[trace] }));
    this.trials = couplings.map(({ test, trial }) => ({
      tables: points.tablesOf(trial.operator),
      shares: TRACES[trial.trace],
      test: tests.indexOf(test),
    }));
  }

  /** It holds until the next call. */
  of(patch: number): Float64Array {
    if (!this.part.jacobian.constant) return this.computed(patch);
    const key = this.tests[0].tables[0][patch];
    const known = this.known.get(key) ?? [];
    const found = known.find((earlier) => this.alike(earlier.patch, patch));
    if (found) return found.block;
    const block = this.computed(patch);
    if (known.length < KEPT) this.known.set(key, [...known, { patch, block: block.slice() }]);
    return block;
  }

  private alike(a: number, b: number): boolean {
    const { count, weights } = this.points;
    const { entries } = this.part;
    const width = this.trials.length;
    if (this.tests[0].tables.some((side) => side[a] !== side[b])) return false;
    for (let q = 0; q < count; q++) {
      for (let k = 0; k < width; k++) {
        const ours = weights[a * count + q] * entries[(a * count + q) * width + k];
        const theirs = weights[b * count + q] * entries[(b * count + q) * width + k];
        if (!(Math.abs(ours - theirs) <= ALIKE * Math.abs(ours))) return false;
      }
    }
    return true;
  }

  private computed(patch: number): Float64Array {
    const { tests, trials, order, factor } = this;
    const { modes: n, count, weights, cells } = this.points;
    const { entries } = this.part;
    const depth = tests.length * count;
    const sums = multiplier(depth, order);
    const { heap, left, right } = sums;
    heap.fill(0, right, right + depth * order);
    for (let side = 0; side < cells.length; side++) {
      for (let k = 0; k < tests.length; k++) {
        const table = tests[k].tables[side][patch];
        const share = tests[k].shares[side];
        for (let q = 0, to = left + k * count * order + side * n; q < count; q++, to += order)
          for (let i = 0, from = q * n; i < n; i++) heap[to + i] = share * table[from + i];
      }
      for (let k = 0; k < trials.length; k++) {
        const table = trials[k].tables[side][patch];
        const share = factor * trials[k].shares[side];
        for (let q = 0, to = right + trials[k].test * count * order + side * n; q < count; q++, to += order) {
          const point = patch * count + q;
          // A slope that is infinite at one point, as that of |∇u| is where ∇u = 0, is left out.
          const weight = share * weights[point] * entries[point * trials.length + k] || 0;
          for (let i = 0, from = q * n; i < n; i++) heap[to + i] += weight * table[from + i];
        }
      }
    }
    return sums.multiply();
  }
}
