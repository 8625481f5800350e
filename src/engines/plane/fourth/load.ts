/** The terms of the equation that hold no unknown, on one space. They are evaluated once for each time. */
import { gauss } from '../../../numerics/basis/gauss.js';
import { holdsPosition, holdsTime, mayJump } from '../core/form.js';
import { sumOf } from '../core/sum.js';
import { BoundTerm } from './bound-term.js';
import type { Setup } from './setup.js';
import { normIn, type Points, type Space } from './space.js';
import { VALUE } from './term.js';

export class Load {
  private readonly cells: Points;
  private readonly formula: BoundTerm;
  readonly changes: boolean;
  /** The formula at the last three times: the end of a step and its two Gauss points. */
  private samples: { readonly t: number; readonly values: Float64Array }[] = [];
  private latest: { t: number; span: number; values: Float64Array; moments?: Float64Array } | undefined;

  constructor(
    private readonly setup: Setup,
    private readonly space: Space,
  ) {
    const { load } = setup.model.equation;
    [this.cells] = space.points();
    this.formula = new BoundTerm(setup.load, this.cells);
    this.changes = holdsTime(load);
    if (this.changes || !mayJump(load) || !holdsPosition(load)) return;
    // No fixed rule integrates a jump well, but its projection has the same moments.
    const size = normIn(space, space.project(load, 1, Infinity)) / Math.sqrt(sumOf(space.volumes));
    const values = new Float64Array(this.cells.weights.length);
    this.cells.evaluate(VALUE, space.project(load, 0, 0.01 * setup.task.demand.level * size), values, 0, 1);
    this.latest = { t: 0, span: 0, values };
  }

  /** At the points of the cells, as the step that ends at t takes it. */
  values(t: number): Float64Array {
    const { clock } = this.setup;
    const span = clock.averages ? clock.step : 0;
    if (this.latest && (!this.changes || (this.latest.t === t && this.latest.span === span))) return this.latest.values;
    const { points, weights } = span > 0 ? gauss(2) : { points: [0], weights: [1] };
    const values = new Float64Array(this.cells.weights.length);
    points.forEach((back, k) => {
      const own = this.sampled(t - back * span);
      for (let q = 0; q < own.length; q++) values[q] += weights[k] * own[q];
    });
    this.latest = { t, span, values };
    return values;
  }

  moments(t: number): Float64Array {
    const values = this.values(t);
    if (this.latest?.moments) return this.latest.moments;
    const moments = new Float64Array(this.space.size);
    this.cells.integrate(VALUE, values, 0, 1, moments);
    if (this.latest) this.latest.moments = moments;
    return moments;
  }

  /** ∫ ‖f̃ − f‖² over the step of this length that ends at t. */
  oscillation(t: number, step: number): number {
    if (!this.changes) return 0;
    const [taken, { points, weights }] = [this.values(t), gauss(2)];
    let sum = 0;
    points.forEach((back, k) => {
      const own = this.sampled(t - back * step);
      for (let q = 0; q < own.length; q++) sum += step * weights[k] * this.cells.weights[q] * (own[q] - taken[q]) ** 2;
    });
    return sum;
  }

  private sampled(t: number): Float64Array {
    const values = this.samples.find((sample) => sample.t === t)?.values;
    if (values) return values;
    this.samples = [{ t, values: this.formula.run(t).slice() }, ...this.samples.slice(0, 2)];
    return this.samples[0].values;
  }
}
