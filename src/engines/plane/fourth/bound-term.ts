import type { Kernel } from '../../../symbolic/index.js';
import type { Points } from './space.js';
import { LOAD, type Term } from './term.js';

/** Coefficients by a probe's level. */
export type Levels = readonly Float64Array[];

/** A term at a set of points, with its inputs there. */
export class BoundTerm {
  private readonly stride: number;
  private readonly input: Float64Array;

  constructor(
    readonly term: Term,
    readonly points: Points,
  ) {
    this.stride = term.given.length + term.trials.length;
    this.input = new Float64Array(this.stride * points.weights.length);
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

  /** The outputs of the term's kernel, or of one of its Jacobians, at each point in turn. */
  run(t: number, kernel: Kernel = this.term.kernel, outputs = this.term.outputs): Float64Array {
    const count = this.points.weights.length;
    const out = new Float64Array(count * outputs);
    kernel(t, count, this.input, out);
    return out;
  }

  private fill(column: number, values: Float64Array | undefined): void {
    const { input, stride } = this;
    for (let q = 0; values && q < values.length; q++) input[q * stride + column] = values[q];
  }
}
