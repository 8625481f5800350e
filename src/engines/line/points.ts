/** Formulas in a piecewise polynomial, and their exact Jacobians, at tabulated points. */
import { compile, partial, TIME, unknown, ZERO, type Expr, type Kernel } from '../../symbolic/index.js';
import { locally, nodesOf, postOrder } from '../../symbolic/index.js';
import { isDelay, X, type LineModel } from './model.js';
import type { Past } from './past.js';

/** Points, and for each the `width` basis functions from index `first` on, with their first and second derivatives. */
export interface Tabulation {
  readonly x: Float64Array;
  readonly first: Int32Array;
  readonly width: number;
  /** Entry (point · width + q) · 3 + d is the d-th derivative of function q. */
  readonly table: Float64Array;
  /** On a moving mesh: entry point · width + q is the rate at which function q changes at a fixed x. It needs `jets`. */
  readonly drift?: Float64Array;
  readonly sumsToOne: boolean;
  /** A quicker way to x and each field's u, u_x, u_xx and u_t, as the first of each point's `inputs`. Valid until the next call. */
  jets?(y: Float64Array, yp: Float64Array, inputs: number): Float64Array;
}

/** One entry ∂(row)/∂(a derivative of an unknown) that is not identically zero. */
interface Dependence {
  readonly row: number;
  /** Among the fields, or among the scalars. */
  readonly index: number;
  readonly order: number;
  readonly rate: boolean;
  /** Its place among the Jacobian kernel's outputs. */
  readonly slot: number;
}

/** What does not depend on the mesh. A point's inputs are x; u, u_x, u_xx, u_t of each field; the `mixed` ones; V, V' of each scalar; the `delays`. */
export class Formulas {
  readonly fields: number;
  readonly scalars: number;
  readonly rows: number;
  readonly inputs: number;
  readonly mixed: readonly { readonly index: number; readonly order: number }[];
  readonly delays: readonly Expr[];
  readonly onFields: Dependence[] = [];
  readonly onScalars: Dependence[] = [];
  readonly value: Kernel;
  readonly jacobian: Kernel;

  constructor(
    model: LineModel,
    roots: readonly Expr[],
    readonly past?: Past,
  ) {
    this.delays = postOrder(roots, locally).filter(isDelay);
    const n = (this.fields = model.fields.length);
    this.scalars = model.scalars.length;
    this.rows = roots.length;
    const mixed = nodesOf(roots, 'unknown').filter(({ orders }) => orders[TIME] > 0 && orders[0] > 0);
    this.mixed = mixed.map(({ index, orders }) => ({ index, order: orders[0] }));
    const inputs = [
      X,
      ...model.fields.flatMap((_, c) => [
        unknown(c),
        unknown(c, [1, 0, 0, 0]),
        unknown(c, [2, 0, 0, 0]),
        unknown(c, [0, 0, 0, 1]),
      ]),
      ...mixed,
      ...model.scalars.flatMap((_, s) => [unknown(n + s), unknown(n + s, [0, 0, 0, 1])]),
      ...this.delays,
    ];
    this.inputs = inputs.length;

    const derivatives: Expr[] = [];
    roots.forEach((root, row) => {
      for (const leaf of nodesOf([root], 'unknown', locally)) {
        const derivative = partial(root, leaf);
        if (derivative === ZERO) continue;
        const [order, rate, slot] = [leaf.orders[0], leaf.orders[TIME] > 0, derivatives.push(derivative) - 1];
        if (leaf.index < n) this.onFields.push({ row, index: leaf.index, order, rate, slot });
        else this.onScalars.push({ row, index: leaf.index - n, order, rate, slot });
      }
    });
    this.value = compile(inputs, roots, model.problem.parameters);
    this.jacobian = compile(inputs, derivatives, model.problem.parameters);
  }
}

export class Points {
  readonly count: number;
  private readonly input: Float64Array;
  private derivatives = new Float64Array(0);
  private readonly slots: number;
  private delayed: { readonly t: number; readonly values: readonly Float64Array[] } | undefined;

  /** The scalars stand in y from `firstScalar` on. */
  constructor(
    readonly formulas: Formulas,
    readonly at: Tabulation,
    private readonly firstScalar: number,
  ) {
    this.count = at.x.length;
    this.slots = formulas.onFields.length + formulas.onScalars.length;
    this.input = new Float64Array(at.jets ? 0 : this.count * formulas.inputs);
  }

  /** Writes the rows of one point after another, from out[start] on. */
  evaluate(t: number, y: Float64Array, yp: Float64Array, out: Float64Array, start: number): void {
    this.formulas.value(t, this.count, this.gather(t, y, yp), out, start);
  }

  /** u_x and u_t of each field at each point in turn, times its weight. */
  slopesAndRates(t: number, y: Float64Array, yp: Float64Array, weights: readonly number[]): Float64Array {
    const { fields, inputs } = this.formulas;
    const jets = new Float64Array(2 * fields * this.count);
    const input = this.gather(t, y, yp);
    for (let point = 0, to = 0; point < this.count; point++) {
      for (let c = 0, from = point * inputs + 2; c < fields; c++, from += 4) {
        jets[to++] = weights[c] * input[from];
        jets[to++] = weights[c] * input[from + 2];
      }
    }
    return jets;
  }

  /** Computes the derivatives that the `add…` methods use. */
  linearise(t: number, y: Float64Array, yp: Float64Array): void {
    if (this.derivatives.length === 0) this.derivatives = new Float64Array(this.count * this.slots);
    this.formulas.jacobian(t, this.count, this.gather(t, y, yp), this.derivatives);
  }

  /** Adds weight · ∂F/∂y + rateWeight · ∂F/∂y' of one point. Row r and the point's first coefficient are at origin + r · rowStride. */
  addFieldEntries(
    point: number,
    weight: number,
    rateWeight: number,
    out: Float64Array,
    origin: number,
    rowStride: number,
  ): void {
    const { width, table, drift } = this.at;
    const { fields, onFields } = this.formulas;
    const { derivatives } = this;
    const first = point * width;
    for (let k = 0; k < onFields.length; k++) {
      const { row, index, order, rate, slot } = onFields[k];
      const derivative = derivatives[point * this.slots + slot];
      const factor = (rate ? rateWeight : weight) * derivative;
      const start = origin + row * rowStride + index;
      const end = start + width * fields;
      for (let to = start, from = 3 * first + order; to < end; to += fields, from += 3) out[to] += factor * table[from];
      if (rate && drift)
        for (let to = start, from = first; to < end; to += fields) out[to] += weight * derivative * drift[from++];
    }
  }

  /** The same for the scalars: row r and scalar s are at origin + r · rowStride + s · scalarStride. */
  addScalarEntries(
    point: number,
    weight: number,
    rateWeight: number,
    out: Float64Array,
    origin: number,
    rowStride: number,
    scalarStride: number,
  ): void {
    for (const { row, index, rate, slot } of this.formulas.onScalars) {
      out[origin + row * rowStride + index * scalarStride] +=
        (rate ? rateWeight : weight) * this.derivatives[point * this.slots + slot];
    }
  }

  /** Adds weight · (∂F/∂y') v of one point to out[origin + row]. */
  addMassTimes(point: number, weight: number, v: Float64Array, out: Float64Array, origin: number): void {
    const { onFields, onScalars } = this.formulas;
    for (const { row, index, order, rate, slot } of onFields) {
      if (rate)
        out[origin + row] +=
          weight * this.derivatives[point * this.slots + slot] * this.derivativeOf(v, point, index, order);
    }
    for (const { row, index, rate, slot } of onScalars) {
      if (rate) out[origin + row] += weight * this.derivatives[point * this.slots + slot] * v[this.firstScalar + index];
    }
  }

  private derivativeOf(y: Float64Array, point: number, field: number, order: number): number {
    const { first, width, table } = this.at;
    let sum = 0;
    for (let q = 0; q < width; q++)
      sum += table[(point * width + q) * 3 + order] * y[(first[point] + q) * this.formulas.fields + field];
    return sum;
  }

  private delayedAt(t: number): readonly Float64Array[] {
    const { delays, past } = this.formulas;
    if (this.delayed?.t !== t)
      this.delayed = { t, values: past ? delays.map((delay) => past.values(delay, t, this.at.x)) : [] };
    return this.delayed.values;
  }

  /** The inputs of one point after another. */
  private gather(t: number, y: Float64Array, yp: Float64Array): Float64Array {
    const { fields, inputs, mixed, scalars, delays } = this.formulas;
    const delayed = delays.length > 0 ? this.delayedAt(t) : undefined;
    const input = this.at.jets?.(y, yp, inputs) ?? this.jetsFromTable(y, yp);
    for (let point = 0; point < this.count && inputs > 1 + 4 * fields; point++) {
      let to = point * inputs + 1 + 4 * fields;
      for (let m = 0; m < mixed.length; m++) input[to++] = this.derivativeOf(yp, point, mixed[m].index, mixed[m].order);
      for (let s = 0; s < scalars; s++) {
        input[to++] = y[this.firstScalar + s];
        input[to++] = yp[this.firstScalar + s];
      }
      for (let d = 0; d < delays.length; d++) input[to++] = delayed?.[d]?.[point] ?? 0;
    }
    return input;
  }

  private jetsFromTable(y: Float64Array, yp: Float64Array): Float64Array {
    const { x, first, width, table, sumsToOne } = this.at;
    const { fields, inputs } = this.formulas;
    const { input } = this;
    for (let point = 0; point < this.count; point++) {
      let to = point * inputs;
      input[to++] = x[point];
      for (let c = 0; c < fields; c++) {
        let from = first[point] * fields + c;
        // Taking out a constant first keeps the derivatives on a tiny cell free of the rounding of u itself.
        const level = sumsToOne ? y[from] : 0;
        let value = level;
        let slope = 0;
        let curvature = 0;
        let rate = 0;
        for (let entry = point * width * 3, end = entry + width * 3; entry < end; entry += 3, from += fields) {
          const coefficient = y[from] - level;
          value += table[entry] * coefficient;
          slope += table[entry + 1] * coefficient;
          curvature += table[entry + 2] * coefficient;
          rate += table[entry] * yp[from];
        }
        input[to++] = value;
        input[to++] = slope;
        input[to++] = curvature;
        input[to++] = rate;
      }
    }
    return input;
  }
}
