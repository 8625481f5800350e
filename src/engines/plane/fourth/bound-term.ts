import type { Kernel } from '../../../symbolic/index.js';
import { scatter, type Points } from './space.js';
import { LOAD, type Term } from './term.js';

/** Coefficients by a probe's level. */
export type Levels = readonly Float64Array[];

/** A term at a set of points, with its inputs there. */
export class BoundTerm {
  private readonly stride: number;
  private readonly input: Float64Array;
  private readonly output: Float64Array;

  constructor(
    readonly term: Term,
    readonly points: Points,
  ) {
    this.stride = term.given.length + term.trials.length;
    this.input = new Float64Array(this.stride * points.weights.length);
    this.output = new Float64Array(term.outputs * points.weights.length);
    term.given.forEach((given, k) => this.fill(k, points.geometry.get(given)));
  }

  /** Takes the trials from a solution, and the load from its values at the points. */
  load(levels: Levels, load?: Float64Array): this {
    const { term, points, input, stride } = this;
    term.trials.forEach((probe, k) =>
      points.evaluate(probe, levels[probe.level], input, term.given.length + k, stride),
    );
    if (term.given.includes(LOAD)) this.fill(term.given.indexOf(LOAD), load);
    return this;
  }

  /** The outputs of the term's kernel, or of one of its Jacobians, at each point in turn. They hold until the next call. */
  run(t: number, kernel: Kernel = this.term.kernel, out = this.output): Float64Array {
    kernel(t, this.points.weights.length, this.input, out);
    return out;
  }

  private fill(column: number, values: Float64Array | undefined): void {
    if (values) scatter(values, this.input, column, this.stride);
  }
}
