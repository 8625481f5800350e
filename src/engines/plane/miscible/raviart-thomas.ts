/**
 * The Raviart-Thomas element of order k on the reference cell: Q_(k+1,k) × Q_(k,k+1) on the square, and P_k² + x P_k on the
 * triangle. It reaches a cell by Piola's map v = J v̂ / det J, which keeps the two matrices below the same on every cell.
 */
import { gauss } from '../../../numerics/basis/gauss.js';
import { legendreAt } from '../../../numerics/basis/legendre.js';
import { cellRule, edgeRule, JET, modeCount, modeIndices, referenceCorners } from '../../../numerics/basis/modal.js';
import type { Corners, Rule } from '../../../numerics/basis/modal.js';
import { remembered } from '../../../numerics/remembered.js';

/** A mode times the unit vector along r (0) or s (1), or times the position (2). */
interface Shape {
  readonly mode: number;
  readonly way: number;
}

/** The Legendre polynomials with mean square 1 on [0, 1]. */
export const traceModesAt = (order: number, share: number): number[] =>
  Array.from({ length: order + 1 }, (_, m) => Math.sqrt(2 * m + 1) * legendreAt(order + 1, 2 * share - 1)[m]);

export class RaviartThomas {
  /** The numbers of velocities, of pressures and of pressure traces on a cell. */
  readonly velocities: number;
  readonly pressures: number;
  readonly traces: number;
  /** By rows of `velocities` entries: ∫ w div v for each pressure mode w, then ∫ λ v · n for each trace λ of each edge. */
  readonly moments: Float64Array;
  private readonly shapes: readonly Shape[];
  private readonly tables = new Map<Rule, Float64Array>();

  constructor(
    readonly corners: Corners,
    readonly order: number,
  ) {
    const indices = modeIndices(corners);
    this.shapes = Array.from({ length: modeCount(corners, order + 1) }, (_, mode) => {
      const [i, j] = indices.subarray(2 * mode);
      const taken = corners === 4 ? [j <= order, i <= order] : [i + j <= order, i + j <= order, i + j === order];
      return taken.flatMap((is, way) => (is ? { mode, way } : []));
    }).flat();
    const n = (this.velocities = this.shapes.length);
    const pressures = (this.pressures = modeCount(corners, order));
    this.traces = corners * (order + 1);
    const moments = (this.moments = new Float64Array((pressures + this.traces) * n));
    const rule = cellRule(corners, order + 2);
    const [own, modes] = [this.at(rule), rule.table(order)];
    rule.weights.forEach((weight, q) => {
      for (let w = 0; w < pressures; w++)
        for (let i = 0; i < n; i++)
          moments[w * n + i] +=
            (corners === 4 ? 1 : 0.5) * weight * modes[q * JET * pressures + w] * own[(3 * q + 2) * n + i];
    });
    const ends = referenceCorners(corners);
    const { points, weights } = gauss(order + 2);
    for (let edge = 0; edge < corners; edge++) {
      const along = this.at(edgeRule(corners, edge, 0, 1, order + 2));
      const [dr, ds] = [ends[2 * edge + 2] - ends[2 * edge], ends[2 * edge + 3] - ends[2 * edge + 1]];
      points.forEach((share, q) =>
        traceModesAt(order, share).forEach((trace, m) => {
          const row = (pressures + edge * (order + 1) + m) * n;
          for (let i = 0; i < n; i++)
            moments[row + i] += weights[q] * trace * (ds * along[3 * q * n + i] - dr * along[(3 * q + 1) * n + i]);
        }),
      );
    }
  }

  /** Entry (3 q + d) · velocities + i is, of function i at point q, the part along r (d = 0) or s (1), or the divergence (2). */
  at(rule: Rule): Float64Array {
    const known = this.tables.get(rule);
    if (known) return known;
    const [n, count] = [this.shapes.length, modeCount(this.corners, this.order + 1)];
    const [modes, table] = [rule.table(this.order + 1), new Float64Array(3 * n * rule.r.length)];
    rule.r.forEach((r, q) =>
      this.shapes.forEach(({ mode, way }, i) => {
        const [value, byR, byS] = [0, 1, 2].map((d) => modes[(q * JET + d) * count + mode]);
        const [a, b] = way === 2 ? [r, rule.s[q]] : [1 - way, way];
        table[3 * q * n + i] = a * value;
        table[(3 * q + 1) * n + i] = b * value;
        table[(3 * q + 2) * n + i] = a * byR + b * byS + (way === 2 ? 2 * value : 0);
      }),
    );
    this.tables.set(rule, table);
    return table;
  }
}

const known = remembered((key: number) => new RaviartThomas(key & 1 ? 4 : 3, key >> 1));
export const raviartThomas = (corners: Corners, order: number): RaviartThomas => known(2 * order + corners - 3);
