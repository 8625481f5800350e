import { StepFailure, type ErrorTest, type Tolerance } from './system.js';

/**
 * The norm in which a local error of 1 is just acceptable. With w_i = abs + rel |y_i|, `rms` and `max` are those of
 * e_i / w_i; `vector` is |e|₂ / max(abs, rel |y|₂).
 */
export class ErrorNorm {
  /** Reciprocal weights; 0 for entries that are not tested. */
  readonly weights: Float64Array;
  private readonly divisor: number;

  constructor(
    private readonly owner: Int32Array,
    private readonly tolerance: Tolerance,
    private readonly test: ErrorTest = 'rms',
    /** Errors count this many times. */
    private readonly strictness = 1,
  ) {
    this.weights = new Float64Array(owner.length);
    let tested = 0;
    for (let i = 0; i < owner.length; i++) if (owner[i] >= 0) tested++;
    this.divisor = test === 'rms' ? Math.max(1, tested) : 1;
  }

  /** Takes the weights from y. */
  weigh(y: Float64Array): void {
    const { owner, weights } = this;
    const { absolute, relative } = this.tolerance;
    let length = 0;
    if (this.test === 'vector') for (let i = 0; i < owner.length; i++) if (owner[i] >= 0) length += y[i] * y[i];
    for (let i = 0; i < owner.length; i++) {
      if (owner[i] < 0) continue;
      const allowed =
        this.test === 'vector'
          ? Math.max(absolute[owner[i]], relative * Math.sqrt(length))
          : absolute[owner[i]] + relative * Math.abs(y[i]);
      if (allowed === 0) throw new StepFailure('zero weight');
      weights[i] = this.strictness / allowed;
    }
  }

  of(e: Float64Array): number {
    const { weights } = this;
    let total = 0;
    if (this.test === 'max') {
      for (let i = 0; i < weights.length; i++) total = Math.max(total, Math.abs(e[i] * weights[i]));
      return total;
    }
    for (let i = 0; i < weights.length; i++) {
      const weighted = e[i] * weights[i];
      total += weighted * weighted;
    }
    return Math.sqrt(total / this.divisor);
  }
}
