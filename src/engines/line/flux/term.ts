/**
 * Every scheme here is a sum of terms of one shape: stencils take y to the values and slopes at some points, compiled
 * formulas are evaluated there, and test stencils add the results to the rows. The chain rule gives the exact Jacobian.
 */
import { compile, locally, nodesOf, partial, postOrder, TIME, variable, ZERO } from '../../../symbolic/index.js';
import type { Expr, ExprOf, Kernel, Orders } from '../../../symbolic/index.js';
import { isDelay, spaceOrderIn, X, type LineModel } from '../model.js';
import type { Past } from '../past.js';
import { selecting, type Grid, type Stencil } from './grid.js';

/** The width of the cell in hand, for formulas that need it. */
export const WIDTH = variable(1);

/** A formula, the field (or scalar) to whose row it is added, and which of the term's test stencils adds it. */
export interface Output {
  readonly value: Expr;
  readonly row: number;
  readonly test: number;
}

/** What does not depend on the mesh. A point's inputs are x, the width, the `leaves` and the `delays`. */
export class Formulas {
  readonly outputs: readonly Output[];
  readonly leaves: readonly ExprOf<'unknown'>[];
  readonly delays: readonly Expr[];
  /** The entries ∂(output)/∂(leaf) that are not identically zero, in the order of the Jacobian kernel's results. */
  readonly dependences: readonly { readonly output: number; readonly leaf: number }[];
  readonly value: Kernel;
  readonly jacobian: Kernel;

  constructor(
    readonly model: LineModel,
    outputs: readonly Output[],
    readonly past?: Past,
  ) {
    this.outputs = outputs;
    const roots = outputs.map(({ value }) => value);
    this.leaves = nodesOf(roots, 'unknown', locally);
    this.delays = postOrder(roots, locally).filter(isDelay);
    const entries = roots
      .flatMap((root, output) =>
        nodesOf([root], 'unknown', locally).map((leaf) => ({
          output,
          leaf: this.leaves.indexOf(leaf),
          value: partial(root, leaf),
        })),
      )
      .filter(({ value }) => value !== ZERO);
    this.dependences = entries;
    const inputs = [X, WIDTH, ...this.leaves, ...this.delays];
    this.value = compile(inputs, roots, model.problem.parameters);
    this.jacobian = compile(
      inputs,
      entries.map(({ value }) => value),
      model.problem.parameters,
    );
  }
}

/** Where a term is evaluated. */
export interface Placement {
  readonly x: Float64Array;
  readonly widths?: Float64Array;
  /** The stencil for a derivative of any field. One with a time order is applied to y'. */
  stencil(orders: Orders): Stencil;
  readonly tests: readonly Stencil[];
  /** Takes a delayed value at the points from a function that gives it anywhere. Default: that function at `x`. */
  delayed?(at: (x: Float64Array) => Float64Array): Float64Array;
}

/** Points anywhere in the given cells, with the grid's own derivatives. */
export function placedAt(
  grid: Grid,
  cells: ArrayLike<number>,
  x: Float64Array,
  tests: readonly Stencil[] = [],
): Placement {
  const stencils: Stencil[] = [];
  return { x, tests, stencil: ([order]) => (stencils[order] ??= grid.derivative(cells, x, order)) };
}

/** Receives the entries of a Jacobian: entry (row, column) is entries[origin(row) + column]. */
export interface Sink {
  /** Adds weight · (the stencil of one point, shifted by `offset`) to a row. */
  addRow(row: number, weight: number, stencil: Stencil, point: number, offset: number): void;
}

interface Input {
  readonly stencil: Stencil;
  readonly offset: number;
  readonly rate: boolean;
}

function gather({ stencil, offset }: Input, y: Float64Array, out: Float64Array, start: number, stride: number): void {
  const { points, width, nodes, weights, differences } = stencil;
  if (width === 1) {
    for (let point = 0; point < points; point++)
      out[start + point * stride] = weights[point] * y[nodes[point] + offset];
    return;
  }
  for (let point = 0, entry = 0; point < points; point++) {
    const level = differences ? y[nodes[entry] + offset] : 0;
    let sum = 0;
    for (const end = entry + width; entry < end; entry++) sum += weights[entry] * (y[nodes[entry] + offset] - level);
    out[start + point * stride] = sum;
  }
}

function scatter(
  test: Stencil,
  offset: number,
  values: Float64Array,
  start: number,
  stride: number,
  out: Float64Array,
): void {
  const { points, width, nodes, weights } = test;
  if (width === 1) {
    for (let point = 0; point < points; point++)
      out[nodes[point] + offset] += weights[point] * values[start + point * stride];
    return;
  }
  for (let point = 0, entry = 0; point < points; point++) {
    const value = values[start + point * stride];
    for (const end = entry + width; entry < end; entry++) out[nodes[entry] + offset] += weights[entry] * value;
  }
}

export class Term {
  private readonly count: number;
  private readonly stride: number;
  private readonly inputs: readonly Input[];
  private readonly input: Float64Array;
  private readonly results: Float64Array;
  private readonly derivatives: Float64Array;
  private delayedFor = NaN;

  /** The scalars stand in y from `grid.size` on. */
  constructor(
    private readonly formulas: Formulas,
    private readonly grid: Grid,
    private readonly at: Placement,
  ) {
    const { leaves, delays, outputs, dependences } = formulas;
    const { fields } = grid.layout;
    const count = (this.count = at.x.length);
    const stride = (this.stride = 2 + leaves.length + delays.length);
    let scalars: Stencil | undefined;
    this.inputs = leaves.map(({ index, orders }) => ({
      stencil: index < fields ? at.stencil(orders) : (scalars ??= selecting(new Int32Array(count).fill(grid.size))),
      offset: index < fields ? index : index - fields,
      rate: orders[TIME] > 0,
    }));
    this.input = new Float64Array(count * stride);
    this.results = new Float64Array(count * outputs.length);
    this.derivatives = new Float64Array(count * dependences.length);
    for (let point = 0; point < count; point++) {
      this.input[point * stride] = at.x[point];
      if (at.widths) this.input[point * stride + 1] = at.widths[point];
    }
  }

  /** The farthest that an entry among the fields lies below the diagonal, and above it. */
  reach(): { lower: number; upper: number } {
    const { size } = this.grid;
    let [lower, upper] = [0, 0];
    for (const { output, leaf } of this.formulas.dependences) {
      const { row, test } = this.formulas.outputs[output];
      const [rows, { stencil: columns, offset }] = [this.at.tests[test], this.inputs[leaf]];
      if (rows.nodes[0] >= size || columns.nodes[0] >= size) continue;
      for (let point = 0; point < this.count; point++) {
        let [first, last] = [size, 0];
        for (let k = point * columns.width; k < (point + 1) * columns.width; k++) {
          first = Math.min(first, columns.nodes[k]);
          last = Math.max(last, columns.nodes[k]);
        }
        for (let k = point * rows.width; k < (point + 1) * rows.width; k++) {
          lower = Math.max(lower, rows.nodes[k] + row - first - offset);
          upper = Math.max(upper, last + offset - rows.nodes[k] - row);
        }
      }
    }
    return { lower, upper };
  }

  /** The outputs of one point after another. The array is reused. */
  values(t: number, y: Float64Array, yp: Float64Array): Float64Array {
    this.load(t, y, yp);
    this.formulas.value(t, this.count, this.input, this.results);
    return this.results;
  }

  addResidual(t: number, y: Float64Array, yp: Float64Array, out: Float64Array): void {
    const { outputs } = this.formulas;
    const results = this.values(t, y, yp);
    for (let j = 0; j < outputs.length; j++) {
      scatter(this.at.tests[outputs[j].test], outputs[j].row, results, j, outputs.length, out);
    }
  }

  /** Adds ∂F/∂y + shift · ∂F/∂y'. */
  addJacobian(t: number, y: Float64Array, yp: Float64Array, shift: number, sink: Sink): void {
    const { dependences, outputs } = this.formulas;
    const { derivatives, count } = this;
    this.load(t, y, yp);
    this.formulas.jacobian(t, count, this.input, derivatives);
    for (let d = 0; d < dependences.length; d++) {
      const { row, test } = outputs[dependences[d].output];
      const { stencil, offset, rate } = this.inputs[dependences[d].leaf];
      const { width, nodes, weights } = this.at.tests[test];
      for (let point = 0; point < count; point++) {
        const factor = (rate ? shift : 1) * derivatives[point * dependences.length + d];
        for (let k = point * width; k < (point + 1) * width; k++) {
          sink.addRow(nodes[k] + row, factor * weights[k], stencil, point, offset);
        }
      }
    }
  }

  /** Adds (∂F/∂y') v, at the point of the latest `addJacobian`. */
  addMass(v: Float64Array, out: Float64Array): void {
    const { dependences, outputs } = this.formulas;
    const { results, derivatives, count } = this;
    for (let d = 0; d < dependences.length; d++) {
      const input = this.inputs[dependences[d].leaf];
      if (!input.rate) continue;
      const { row, test } = outputs[dependences[d].output];
      const [from, to, stride] = [input.stencil, this.at.tests[test], dependences.length];
      if (from.width === 1 && to.width === 1) {
        const { offset } = input;
        const [columns, factors, rows, weights] = [from.nodes, from.weights, to.nodes, to.weights];
        for (let point = 0; point < count; point++) {
          out[rows[point] + row] +=
            weights[point] * derivatives[point * stride + d] * factors[point] * v[columns[point] + offset];
        }
        continue;
      }
      gather(input, v, results, 0, 1);
      for (let point = 0; point < count; point++) results[point] *= derivatives[point * stride + d];
      scatter(to, row, results, 0, 1, out);
    }
  }

  private load(t: number, y: Float64Array, yp: Float64Array): void {
    const { inputs, input, stride } = this;
    for (let j = 0; j < inputs.length; j++) gather(inputs[j], inputs[j].rate ? yp : y, input, 2 + j, stride);
    const { past, delays } = this.formulas;
    if (!past || t === this.delayedFor) return;
    this.delayedFor = t;
    delays.forEach((delay, d) => {
      const anywhere = (x: Float64Array): Float64Array => past.values(delay, t, x);
      const values = (spaceOrderIn(delay.args[0]) < 1 ? this.at.delayed?.(anywhere) : undefined) ?? anywhere(this.at.x);
      for (let point = 0; point < values.length; point++) input[point * stride + 2 + inputs.length + d] = values[point];
    });
  }
}
