import { analysePattern, type Analysis } from './analysis.js';
import { Fronts, type Scaled } from './fronts.js';
import { graphOf } from './graph.js';
import type { SparsePattern } from './matrix.js';

export interface Hints {
  /** Where each unknown lies, one array an axis. Unknowns at one point stay together. */
  readonly coordinates?: readonly Float64Array[];
  /** For a symmetric pattern: the place of entry (j, i) for each (i, j), which a caller with blocks finds far faster. */
  readonly mirrors?: Int32Array;
}

/** Mirrored entries this close, as a share of their row's size, differ only by the rounding of their assembly. */
const SYMMETRY = 1e-14;

/**
 * The sparse direct solver: multifrontal LU with threshold pivoting. A pivot that is unsafe in its
 * front is put off to the parent. A symmetric matrix takes L D Lᵀ, at half the cost, unless it proves to need interchanges.
 * The constructor does the symbolic work once for any number of factorisations.
 */
export class SparseDirect {
  readonly size: number;
  /** The memory that unsymmetric factors and their work space take. Symmetric ones take about 0.6 of it. */
  readonly bytes: number;
  private readonly analysis: Analysis;
  private fronts: Fronts | undefined;
  private matrix: Scaled;

  constructor(
    private readonly pattern: SparsePattern,
    hints: Hints = {},
  ) {
    const { size, rowStarts, columns } = pattern;
    const graph = hints.mirrors ? { size, rowStarts, columns, mirrors: hints.mirrors } : graphOf(pattern);
    const analysis = (this.analysis = analysePattern(graph, hints.coordinates));
    this.size = size;
    this.bytes =
      8 *
      (analysis.lowerSize + analysis.upperSize + analysis.nameCount + analysis.stackSize + analysis.largestFront ** 2);
    this.matrix = {
      values: new Float64Array(0),
      rowScales: new Float64Array(size),
      columnScales: new Float64Array(size),
    };
  }

  /** Whether the latest factors are L D Lᵀ. */
  symmetric = false;

  /** False if the matrix is singular to rounding, or not finite. */
  factor(given: Float64Array): boolean {
    const values = this.inGraph(given);
    const { rowScales, columnScales } = (this.matrix = { ...this.matrix, values });
    const { size, rowStarts, columns } = this.analysis.graph;
    for (let row = 0; row < size; row++) {
      let largest = 0;
      let sum = 0;
      for (let entry = rowStarts[row], end = rowStarts[row + 1]; entry < end; entry++) {
        const magnitude = Math.abs(values[entry]);
        if (magnitude > largest) largest = magnitude;
        sum += magnitude;
      }
      if (!(sum > 0 && sum < Infinity)) return false;
      columnScales[row] = 1 / Math.sqrt(largest);
    }
    rowScales.set(columnScales);
    this.fronts ??= new Fronts(this.analysis);
    this.symmetric = this.isSymmetric(values) && this.fronts.factor(this.matrix, true);
    if (this.symmetric) return true;

    columnScales.fill(0);
    for (let row = 0; row < size; row++) {
      const scale = (rowScales[row] *= rowScales[row]);
      for (let entry = rowStarts[row]; entry < rowStarts[row + 1]; entry++) {
        const scaled = scale * Math.abs(values[entry]);
        if (scaled > columnScales[columns[entry]]) columnScales[columns[entry]] = scaled;
      }
    }
    for (let column = 0; column < size; column++)
      if ((columnScales[column] = 1 / columnScales[column]) === Infinity) return false;
    return this.fronts.factor(this.matrix, false);
  }

  /** In place, on the first `size` entries of b. */
  solve(b: Float64Array): void {
    if (!this.fronts) throw new Error('solve before factor');
    this.fronts.solve(b, this.matrix);
  }

  /** Whether the latest matrix was symmetric and positive definite. */
  isPositive(): boolean {
    return this.symmetric && this.fronts?.negativePivots() === 0;
  }

  /** Gives up the factors, so that their memory serves the next ones. */
  release(): void {
    this.fronts?.release();
    this.fronts = undefined;
  }

  /** With zeros for the entries that the pattern lacks of a symmetric one. */
  private inGraph(values: Float64Array): Float64Array {
    const [{ graph }, { size, rowStarts, columns }] = [this.analysis, this.pattern];
    if (graph.columns === columns) return values;
    const padded = this.matrix.values.length > 0 ? this.matrix.values : new Float64Array(graph.columns.length);
    for (let row = 0; row < size; row++) {
      for (let entry = rowStarts[row], to = graph.rowStarts[row]; entry < rowStarts[row + 1]; entry++)
        padded[to++] = values[entry];
    }
    return padded;
  }

  private isSymmetric(values: Float64Array): boolean {
    const { size, rowStarts, mirrors } = this.analysis.graph;
    const { rowScales } = this.matrix;
    for (let row = 0; row < size; row++) {
      const slack = SYMMETRY / (rowScales[row] * rowScales[row]);
      for (let entry = rowStarts[row]; entry < rowStarts[row + 1]; entry++) {
        if (Math.abs(values[entry] - values[mirrors[entry]]) > slack) return false;
      }
    }
    return true;
  }
}
