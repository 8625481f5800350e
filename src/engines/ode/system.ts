import { DenseMatrix } from '../../numerics/linear/dense.js';
import type { ImplicitSystem } from '../../numerics/time/system.js';
import { compile, locally, nodesOf, partial, sub, TIME, unknown, type Kernel } from '../../symbolic/index.js';
import type { LineModel } from '../line/model.js';
import type { Past } from '../line/past.js';

const NOWHERE = Float64Array.of(0);
/** Radau asks for the same three times in each iteration. */
const REMEMBERED_TIMES = 3;

/** A model's scalar equations as F(t, y, y') = 0, with exact Jacobians and dense factors. */
export class OdeSystem implements ImplicitSystem {
  readonly size: number;
  readonly owner: Int32Array;
  readonly kept: Int32Array;
  readonly nonlinearInRate: boolean;
  /** y, then y', then the delayed values. */
  private readonly input: Float64Array;
  private readonly value: Kernel;
  private readonly jacobian: Kernel;
  /** The derivatives that are not identically zero: those by y' first. */
  private readonly entries: readonly { readonly row: number; readonly column: number }[];
  private readonly rateEntries: number;
  private readonly derivatives: Float64Array;
  private readonly matrix: DenseMatrix;
  private readonly delayed: { t: number; readonly values: Float64Array }[];
  private lookups = 0;

  constructor(
    private readonly model: LineModel,
    private readonly past?: Past,
  ) {
    const { scalars, scalarEquations, delays, problem } = model;
    this.size = scalars.length;
    this.owner = Int32Array.from(scalars, ({ role }, k) => (role === 'auxiliary' ? -1 : k));
    const inputs = [
      ...scalars.map((_, k) => unknown(k)),
      ...scalars.map((_, k) => unknown(k, [0, 0, 0, 1])),
      ...delays,
    ];
    const roots = scalarEquations.map(({ residual, probe }) => (probe ? sub(residual, probe.body) : residual));
    const found = roots
      .flatMap((root, row) => nodesOf([root], 'unknown', locally).map((leaf) => ({ row, column: leaf.index, leaf })))
      .toSorted((a, b) => b.leaf.orders[TIME] - a.leaf.orders[TIME]);
    this.entries = found;
    this.rateEntries = found.filter(({ leaf }) => leaf.orders[TIME] > 0).length;
    this.value = compile(inputs, roots, problem.parameters);
    const slopes = found.map(({ row, leaf }) => partial(roots[row], leaf));
    this.jacobian = compile(inputs, slopes, problem.parameters);
    this.nonlinearInRate = nodesOf(slopes.slice(0, this.rateEntries), 'unknown').some(({ orders }) => orders[TIME] > 0);
    this.kept = this.owner.filter(
      (k) => k >= 0 && scalars[k].role === 'own' && problem.unknowns[scalars[k].source].kept,
    );
    this.input = new Float64Array(inputs.length);
    this.derivatives = new Float64Array(found.length);
    this.matrix = new DenseMatrix(this.size);
    this.delayed = Array.from({ length: REMEMBERED_TIMES }, () => ({
      t: NaN,
      values: new Float64Array(delays.length),
    }));
  }

  residual(t: number, y: Float64Array, yp: Float64Array, out: Float64Array): void {
    this.gather(t, y, yp);
    this.value(t, 1, this.input, out);
  }

  factor(t: number, y: Float64Array, yp: Float64Array, shift: number): boolean {
    const { entries, derivatives, matrix, size, rateEntries } = this;
    this.gather(t, y, yp);
    this.jacobian(t, 1, this.input, derivatives);
    matrix.entries.fill(0);
    for (let e = 0; e < entries.length; e++) {
      // A tank that starts empty has sqrt(h) at 0. Newton's method does without that infinite slope.
      if (e >= rateEntries && !Number.isFinite(derivatives[e])) continue;
      matrix.entries[entries[e].row * size + entries[e].column] += (e < rateEntries ? shift : 1) * derivatives[e];
    }
    return matrix.factor();
  }

  solve(b: Float64Array): void {
    this.matrix.solve(b);
  }

  mass(v: Float64Array, out: Float64Array): void {
    const { entries, derivatives } = this;
    for (let i = 0; i < this.size; i++) out[i] = 0;
    for (let e = 0; e < this.rateEntries; e++) out[entries[e].row] += derivatives[e] * v[entries[e].column];
  }

  private gather(t: number, y: Float64Array, yp: Float64Array): void {
    const { input, size, past } = this;
    for (let i = 0; i < size; i++) {
      input[i] = y[i];
      input[size + i] = yp[i];
    }
    if (past) input.set(this.delayedAt(t, past), 2 * size);
  }

  private delayedAt(t: number, past: Past): Float64Array {
    for (const known of this.delayed) if (known.t === t) return known.values;
    const slot = this.delayed[this.lookups++ % REMEMBERED_TIMES];
    slot.t = t;
    this.model.delays.forEach((delay, d) => ([slot.values[d]] = past.values(delay, t, NOWHERE)));
    return slot.values;
  }
}
