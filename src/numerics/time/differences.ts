export const TOP_ORDER = 5;

/** out = R(r), with R(r)_ij the product over l = 0 … i − 1 of (l − j r) / (l + 1), for i and j from 1. */
function fillScaling(ratio: number, out: Float64Array): Float64Array {
  for (let j = 1; j <= TOP_ORDER; j++) {
    for (let i = 1, product = 1; i <= TOP_ORDER; i++) {
      out[(i - 1) * TOP_ORDER + j - 1] = product *= (i - 1 - j * ratio) / i;
    }
  }
  return out;
}

const UNIT_SCALING = fillScaling(1, new Float64Array(TOP_ORDER ** 2));

/** y_n, ∇y_n, ∇²y_n, … from y_n, y_(n−1), y_(n−2), … */
export function backwardDifferences(values: readonly Float64Array[]): Float64Array[] {
  if (values.length < 2) return [...values];
  const changes = values.slice(1).map((older, k) => {
    const change = values[k].slice();
    for (let i = 0; i < change.length; i++) change[i] -= older[i];
    return change;
  });
  return [values[0], ...backwardDifferences(changes)];
}

/** A solution's recent past as backward differences at one spacing: `of[0]` is y_n and `of[j]` is ∇ʲ y_n. */
export class Differences {
  readonly of: readonly Float64Array[];
  spacing = 1;
  private readonly scaling = new Float64Array(TOP_ORDER ** 2);

  constructor(size: number) {
    this.of = Array.from({ length: TOP_ORDER + 3 }, () => new Float64Array(size));
  }

  /** The same polynomial of degree `order` at another spacing: [∇¹ … ∇ᵏ] is multiplied by R(r) R(1), which is triangular. */
  respace(spacing: number, order: number): void {
    const scaling = fillScaling(spacing / this.spacing, this.scaling);
    for (let j = 0; j < order; j++) {
      const target = this.of[j + 1];
      for (let i = j; i < order; i++) {
        let weight = 0;
        for (let l = 0; l <= j; l++) weight += scaling[i * TOP_ORDER + l] * UNIT_SCALING[l * TOP_ORDER + j];
        const source = this.of[i + 1];
        const own = i === j ? 0 : 1;
        for (let n = 0; n < target.length; n++) target[n] = own * target[n] + weight * source[n];
      }
    }
    this.spacing = spacing;
  }

  /** Moves on by one step to y, which lies `correction` from the polynomial of degree `order`. */
  push(y: Float64Array, correction: Float64Array, order: number): void {
    const above = this.of[order + 1];
    const top = this.of[order + 2];
    for (let n = 0; n < y.length; n++) top[n] = correction[n] - above[n];
    above.set(correction);
    for (let j = order; j >= 1; j--) {
      const difference = this.of[j];
      const higher = this.of[j + 1];
      for (let n = 0; n < y.length; n++) difference[n] += higher[n];
    }
    this.of[0].set(y);
  }

  /** The polynomial of degree `order` and its slope, `offset` after the last value. */
  evaluate(offset: number, order: number, y: Float64Array, yp: Float64Array): void {
    y.set(this.of[0]);
    yp.fill(0);
    for (let j = 1, weight = 1, slope = 0; j <= order; j++) {
      const factor = (offset / this.spacing + j - 1) / j;
      slope = slope * factor + weight / (j * this.spacing);
      weight *= factor;
      const difference = this.of[j];
      for (let n = 0; n < y.length; n++) {
        y[n] += weight * difference[n];
        yp[n] += slope * difference[n];
      }
    }
  }
}
