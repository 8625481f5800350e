import type { LineField } from '../../../field/field.js';
import { cellAt } from '../../../field/line.js';
import { gauss } from '../../../numerics/basis/gauss.js';
import { folded } from '../../../numerics/linear/banded.js';
import type { Tabulation } from '../points.js';
import { bubbleSize, functionsAt, functionsAtGauss, legendreOf } from './basis.js';
import type { Grid } from './grid.js';

/**
 * C1 piecewise polynomials on a grid. y holds, for each node, u and ℓ u_x, with ℓ half the narrower element beside it, and
 * for each element its bubbles' root mean squares: so every entry has the units of u. All components of one lie together.
 *
 * "Local" vectors hold `width` coefficients of the reference basis for each element, zero beyond its degree.
 */
export class HermiteSpace {
  readonly size: number;
  readonly width: number;
  /** For each element and local function, its entry of y and its factor. Function 0 has the left value's entry. */
  readonly entries: Int32Array;
  readonly factors: Float64Array;
  readonly nodeLengths: Float64Array;
  /** The Gauss points of element k are those from firstPoint[k] up to firstPoint[k + 1]. */
  readonly inner: Tabulation;
  readonly firstPoint: Int32Array;
  readonly weights: Float64Array;

  constructor(
    readonly grid: Grid,
    readonly components: number,
    quadrature: number | undefined,
  ) {
    const { elements, breaks, periodic } = grid;
    const count = elements.length;
    const width = (this.width = 1 + elements.reduce((most, { degree }) => Math.max(most, degree), 0));
    this.size = grid.dofs * components;
    this.nodeLengths = breaks.map((_, node) => {
      const [left, right] = [
        node > 0 ? node - 1 : periodic ? count - 1 : 0,
        node < count ? node : periodic ? 0 : count - 1,
      ];
      return Math.min(grid.widthOf(left), grid.widthOf(right)) / 2;
    });

    // A node is followed by the bubbles on its right. Folding a ring of such blocks keeps the matrix a band.
    const starts = new Int32Array(count + 1);
    let next = 0;
    for (const k of [...elements.keys()].toSorted((a, b) => (periodic ? folded(a, count) - folded(b, count) : a - b))) {
      starts[k] = next;
      next += elements[k].degree - 1;
    }
    starts[count] = periodic ? starts[0] : next;

    this.entries = new Int32Array(count * width);
    this.factors = new Float64Array(count * width);
    this.firstPoint = new Int32Array(count + 1);
    elements.forEach(({ degree }, k) => {
      const half = grid.widthOf(k) / 2;
      this.entries.set([starts[k], starts[k] + 1, starts[k + 1], starts[k + 1] + 1], k * width);
      this.factors.set([1, half / this.nodeLengths[k], 1, half / this.nodeLengths[k + 1]], k * width);
      for (let q = 4; q <= degree; q++) {
        this.entries[k * width + q] = starts[k] + q - 2;
        this.factors[k * width + q] = 1 / bubbleSize(q);
      }
      this.firstPoint[k + 1] = this.firstPoint[k] + (quadrature ?? degree + 6);
    });

    this.inner = this.blank(this.firstPoint[count]);
    this.weights = new Float64Array(this.firstPoint[count]);
    for (let k = 0; k < count; k++) {
      const rule = gauss(this.firstPoint[k + 1] - this.firstPoint[k]);
      functionsAtGauss(rule.points.length).forEach((functions, j) => {
        this.tabulate(this.inner, this.firstPoint[k] + j, k, breaks[k] + rule.points[j] * grid.widthOf(k), functions);
        this.weights[this.firstPoint[k] + j] = rule.weights[j] * grid.widthOf(k);
      });
    }
  }

  get localSize(): number {
    return this.entries.length * this.components;
  }

  at(x: number): Tabulation {
    const { grid } = this;
    const [one, k] = [this.blank(1), cellAt(grid.breaks, x)];
    this.tabulate(one, 0, k, x, functionsAt(grid.elements[k].degree, (2 * (x - grid.breaks[k])) / grid.widthOf(k) - 1));
    return one;
  }

  toLocal(y: Float64Array, local: Float64Array): void {
    const { entries, factors, components: n, width } = this;
    for (let c = 0; c < n; c++) {
      for (let i = 0; i < entries.length; i++) local[i * n + c] = factors[i] * y[entries[i] * n + c];
      for (let first = 0; first < entries.length; first += width) local[(first + 2) * n + c] -= local[first * n + c];
    }
  }

  field(y: Float64Array): LineField {
    const { components: n, width, grid } = this;
    const [local, coefficients] = [new Float64Array(this.localSize), new Float64Array(this.localSize)];
    this.toLocal(y, local);
    grid.elements.forEach(({ degree }, k) => {
      for (let q = 0; q <= degree; q++) {
        const legendre = legendreOf(q);
        for (let c = 0; c < n; c++) {
          for (let j = Math.max(0, q - 4); j < legendre.length; j++)
            coefficients[(k * n + c) * width + j] += legendre[j] * local[(k * width + q) * n + c];
        }
      }
    });
    return { kind: 'line', breaks: grid.breaks.slice(), components: n, degree: width - 1, coefficients };
  }

  private blank(points: number): Tabulation {
    const { width } = this;
    return {
      x: new Float64Array(points),
      first: new Int32Array(points),
      width,
      table: new Float64Array(points * width * 3),
      sumsToOne: false,
    };
  }

  private tabulate(
    { x, first, table }: Tabulation,
    point: number,
    k: number,
    at: number,
    functions: Float64Array,
  ): void {
    const stretch = 2 / this.grid.widthOf(k);
    x[point] = at;
    first[point] = k * this.width;
    for (
      let entry = 0, to = point * this.width * 3;
      entry < 3 * (this.grid.elements[k].degree + 1);
      entry += 3, to += 3
    ) {
      table[to] = functions[entry];
      table[to + 1] = functions[entry + 1] * stretch;
      table[to + 2] = functions[entry + 2] * stretch * stretch;
    }
  }
}
