import type { LineField } from '../../../field/field.js';
import { cellAt, valueInCell } from '../../../field/line.js';
import { gauss } from '../../../numerics/basis/gauss.js';
import { legendreAt } from '../../../numerics/basis/legendre.js';
import { AlmostBlockDiagonal } from '../../../numerics/linear/almost-block-diagonal.js';
import { remembered } from '../../../numerics/remembered.js';
import type { Side } from '../../../problem/problem.js';
import { SIDES } from '../ends.js';
import type { Tabulation } from '../points.js';
import type { Basis } from './bases.js';
import type { Motion } from './motion.js';

/** Entry q · 3 + d is the d-th derivative of R_q by s, at s in [0, 1]. */
function shapesAt(basis: Basis, degree: number, s: number): Float64Array {
  const [width, shapes, legendre] = [degree + 1, basis.shapes(degree), legendreAt(degree, 2 * s - 1, 2)];
  const table = new Float64Array(3 * width);
  for (let entry = 0; entry < table.length; entry++) {
    const [q, d] = [Math.floor(entry / 3), entry % 3];
    for (let j = 0; j < width; j++) table[entry] += 2 ** d * shapes[j * width + q] * legendre[d * width + j];
  }
  return table;
}

const tables = new WeakMap<Basis, (degree: number) => Float64Array[]>();

function shapesAtGauss(basis: Basis, degree: number): Float64Array[] {
  const known = tables.get(basis) ?? remembered((p) => Array.from(gauss(p - 1).points, (s) => shapesAt(basis, p, s)));
  tables.set(basis, known);
  return known(degree);
}

/** C1 piecewise polynomials on a mesh, which may move. Coefficient i of component c is y[i · components + c]. */
export class Space {
  readonly cells: number;
  /** Coefficients from the first of one cell to the first of the next. */
  readonly stride: number;
  readonly size: number;
  /** Where the mesh is at the time of the last `moveTo`, as are all the tabulations. */
  readonly breaks: Float64Array;
  /** At the p − 1 Gauss points of every cell. */
  readonly inner: Tabulation;
  readonly shapes: Float64Array;
  private readonly ends: readonly Tabulation[];
  /** At each break point, the share of the cell on its right in the two widths that meet there, and the rate of that share. */
  private readonly shares: Float64Array;
  private readonly shareRates: Float64Array;
  private readonly local: Float64Array;
  private interpolation: AlmostBlockDiagonal | undefined;
  private time = NaN;

  constructor(
    readonly basis: Basis,
    private readonly given: Float64Array,
    readonly degree: number,
    readonly components: number,
    readonly motion?: Motion,
  ) {
    this.breaks = motion ? given.slice() : given;
    this.cells = given.length - 1;
    this.stride = degree - 1 + basis.links;
    this.size = (this.cells * this.stride + 2) * components;
    this.shapes = basis.shapes(degree);
    this.inner = this.blank(this.cells * (degree - 1), degree + 1, motion !== undefined);
    this.ends = [this.blank(1, 2), this.blank(1, 2)];
    this.shares = new Float64Array(this.cells + 1);
    this.shareRates = new Float64Array(this.cells + 1);
    this.local = new Float64Array(degree + 1);
    if (!motion) this.lay();
    else this.moveTo(motion.since);
  }

  moveTo(t: number): void {
    const { motion, breaks, given } = this;
    if (!motion || t === this.time) return;
    for (let i = 0; i < breaks.length; i++) breaks[i] = given[i] + (t - motion.since) * motion.velocities[i];
    this.time = t;
    this.interpolation = undefined;
    this.lay();
  }

  /** The break points at a time, in an array of their own if they move. */
  breaksAt(t: number): Float64Array {
    const { motion, given } = this;
    return motion ? given.map((x, i) => x + (t - motion.since) * motion.velocities[i]) : given;
  }

  at(x: number): Tabulation {
    const { breaks } = this;
    const [one, cell] = [this.blank(1, this.degree + 1), cellAt(breaks, x)];
    const s = (x - breaks[cell]) / (breaks[cell + 1] - breaks[cell]);
    this.tabulate(one, 0, cell, s, shapesAt(this.basis, this.degree, s));
    one.x[0] = x;
    return one;
  }

  /** Only the two outermost coefficients count at an end. Second derivatives are left at zero. */
  atEnd(side: Side): Tabulation {
    return this.ends[side];
  }

  /** For each cell, `links` rows over its `stride + 2` coefficients: value and h · slope go on into the next cell. */
  linkRows(): Float64Array {
    const { breaks, cells, stride, degree, shapes } = this;
    const rows = new Float64Array(cells * this.basis.links * (stride + 2));
    for (let cell = 0; cell < cells && rows.length > 0; cell++) {
      const [value, slope] = [2 * cell * (stride + 2), (2 * cell + 1) * (stride + 2)];
      for (let j = 0; j <= degree; j++) {
        for (let q = 0; q <= degree; q++) {
          const coefficient = shapes[j * (degree + 1) + q];
          rows[value + q] += coefficient;
          rows[slope + q] += j * (j + 1) * coefficient;
        }
      }
      const next = Math.min(cell + 1, cells - 1);
      rows[value + stride] = -1;
      rows[slope + stride + 1] = -(breaks[cell + 1] - breaks[cell]) / (breaks[next + 1] - breaks[next]);
    }
    return rows;
  }

  /** The ends and the Gauss points between them. */
  nodes(): Float64Array {
    const nodes = new Float64Array(this.inner.x.length + 2);
    nodes.set(this.inner.x, 1);
    nodes[0] = this.breaks[0];
    nodes[nodes.length - 1] = this.breaks[this.cells];
    return nodes;
  }

  /** Writes into y the spline that takes the given values at the `nodes`, all components of one node together. */
  interpolate(values: Float64Array, y: Float64Array): void {
    const { components, stride, cells } = this;
    const k = this.degree - 1;
    const matrix = (this.interpolation ??= this.interpolationMatrix());
    const column = new Float64Array(matrix.size);
    for (let c = 0; c < components; c++) {
      column.fill(0);
      column[0] = values[c];
      for (let cell = 0; cell < cells; cell++) {
        for (let j = 0; j < k; j++) column[1 + cell * stride + j] = values[(1 + cell * k + j) * components + c];
      }
      column[matrix.size - 1] = values[(1 + cells * k) * components + c];
      matrix.solve(column);
      for (let i = 0; i < column.length; i++) y[i * components + c] = column[i];
    }
  }

  field(
    y: Float64Array,
    coefficients: Float64Array = new Float64Array(this.cells * this.components * (this.degree + 1)),
  ): LineField {
    const { components, degree, shapes, local } = this;
    const width = degree + 1;
    for (let cell = 0, to = 0; cell < this.cells; cell++) {
      for (let c = 0; c < components; c++) {
        const level = this.localise(y, cell, c);
        for (let j = 0; j < width; j++) {
          let sum = j === 0 ? level : 0;
          for (let q = 0; q < width; q++) sum += shapes[j * width + q] * local[q];
          coefficients[to++] = sum;
        }
      }
    }
    return { kind: 'line', breaks: this.breaks, components, degree, coefficients };
  }

  /** The coefficient of the last Legendre polynomial on a cell. */
  topMode(y: Float64Array, cell: number, c: number): number {
    const { degree, shapes, local } = this;
    this.localise(y, cell, c);
    let sum = 0;
    for (let q = 0; q <= degree; q++) sum += shapes[degree * (degree + 1) + q] * local[q];
    return sum;
  }

  /** u_t at a fixed x. On a moving mesh that is the change along its points, less v u_x. */
  rateField(y: Float64Array, yp: Float64Array): LineField {
    const { motion, breaks, components, degree: p, shapes, local, shareRates, stride } = this;
    const field = this.field(yp);
    for (let block = 0; motion && block < this.cells * components; block++) {
      const [cell, c] = [Math.floor(block / components), block % components];
      const coefficient = (q: number): number => y[(cell * stride + q) * components + c];
      const [before, after] = [cell, cell + 1].map((i) => motion.velocities[i] / (breaks[cell + 1] - breaks[cell]));
      this.localise(y, cell, c);
      for (let q = 0; q <= p; q++) {
        // v u_x in the Bernstein basis, and the change of the shares at the two ends.
        let drift =
          -(q < p ? before * (p - q) * (local[q + 1] - local[q]) : 0) -
          (q > 0 ? after * q * (local[q] - local[q - 1]) : 0);
        if (q === 0) drift += shareRates[cell] * (coefficient(0) - coefficient(1));
        if (q === p) drift -= shareRates[cell + 1] * (coefficient(p) - coefficient(p - 1));
        for (let j = 0; j <= p; j++) field.coefficients[block * (p + 1) + j] += shapes[j * (p + 1) + q] * drift;
      }
    }
    return field;
  }

  /** Interpolates a field on another mesh of the same interval. */
  adopt(field: LineField, y: Float64Array): void {
    const nodes = this.nodes();
    const values = new Float64Array(nodes.length * this.components);
    for (let i = 0, cell = 0; i < nodes.length; i++) {
      while (cell + 2 < field.breaks.length && field.breaks[cell + 1] <= nodes[i]) cell++;
      for (let c = 0; c < this.components; c++) values[i * this.components + c] = valueInCell(field, c, cell, nodes[i]);
    }
    this.interpolate(values, y);
  }

  /** Fills `local` with the coefficients of the R_q less a constant, which it returns. That keeps a tiny cell's slopes free of rounding. */
  private localise(y: Float64Array, cell: number, c: number): number {
    const { components, degree: p, local, shares, basis } = this;
    const first = cell * this.stride * components + c;
    const level = basis.sumsToOne ? y[first] : 0;
    for (let q = 0; q <= p; q++) local[q] = y[first + q * components] - level;
    if (!basis.sharesEnds) return level;
    local[0] += (1 - shares[cell]) * (local[1] - local[0]);
    local[p] += shares[cell + 1] * (local[p - 1] - local[p]);
    return level;
  }

  private blank(points: number, width: number, drifts = false): Tabulation {
    return {
      x: new Float64Array(points),
      first: new Int32Array(points),
      width,
      table: new Float64Array(points * width * 3),
      drift: drifts ? new Float64Array(points * width) : undefined,
      sumsToOne: this.basis.sumsToOne,
    };
  }

  /** Tabulates the basis for the present break points. */
  private lay(): void {
    const { breaks, cells, degree, shares, shareRates, basis } = this;
    const v = this.motion?.velocities;
    shares[0] = 1;
    for (let i = 1; i < cells; i++) {
      const both = breaks[i + 1] - breaks[i - 1];
      shares[i] = (breaks[i + 1] - breaks[i]) / both;
      if (v) shareRates[i] = (v[i + 1] - v[i] - shares[i] * (v[i + 1] - v[i - 1])) / both;
    }
    const [{ points }, reference] = [gauss(degree - 1), shapesAtGauss(basis, degree)];
    for (let cell = 0, point = 0; cell < cells; cell++)
      for (let j = 0; j < points.length; j++) this.tabulate(this.inner, point++, cell, points[j], reference[j]);
    for (const side of SIDES) {
      const { x, first, table } = this.ends[side];
      const weights = basis.atEnd(breaks, degree, side);
      x[0] = breaks[side * cells];
      first[0] = side * cells * this.stride;
      for (let q = 0; q < 2; q++) for (let d = 0; d < 2; d++) table[3 * q + d] = weights[2 * d + q];
    }
  }

  private tabulate(
    { x, first, width, table, drift }: Tabulation,
    point: number,
    cell: number,
    s: number,
    reference: Float64Array,
  ): void {
    const { breaks, shares, shareRates, motion } = this;
    const h = breaks[cell + 1] - breaks[cell];
    const [inverse, start, last] = [1 / h, point * width * 3, 3 * (width - 1)];
    x[point] = breaks[cell] + s * h;
    first[point] = cell * this.stride;
    for (let entry = 0; entry <= last; entry += 3) {
      table[start + entry] = reference[entry];
      table[start + entry + 1] = reference[entry + 1] * inverse;
      table[start + entry + 2] = reference[entry + 2] * inverse * inverse;
    }
    if (!this.basis.sharesEnds) return;
    for (let low = start, high = start + last; low < start + 3; low++, high++) {
      table[low + 3] += (1 - shares[cell]) * table[low];
      table[low] *= shares[cell];
      table[high - 3] += shares[cell + 1] * table[high];
      table[high] *= 1 - shares[cell + 1];
    }
    if (!drift || !motion) return;
    const velocity = (1 - s) * motion.velocities[cell] + s * motion.velocities[cell + 1];
    for (let q = 0; q < width; q++) drift[point * width + q] = -velocity * table[start + 3 * q + 1];
    drift[point * width] += shareRates[cell] * reference[0];
    drift[point * width + 1] -= shareRates[cell] * reference[0];
    drift[(point + 1) * width - 1] -= shareRates[cell + 1] * reference[last];
    drift[(point + 1) * width - 2] += shareRates[cell + 1] * reference[last];
  }

  private interpolationMatrix(): AlmostBlockDiagonal {
    const { cells, stride, inner } = this;
    const k = this.degree - 1;
    const matrix = new AlmostBlockDiagonal(cells, stride, 2, 1);
    const { entries, width } = matrix;
    const links = this.linkRows();
    for (let cell = 0; cell < cells; cell++) {
      for (let j = 0; j < k; j++) {
        const [row, point] = [1 + cell * stride + j, cell * k + j];
        for (let q = 0; q < inner.width; q++) entries[row * width + q] = inner.table[(point * inner.width + q) * 3];
      }
      if (links.length > 0)
        entries.set(links.subarray(2 * cell * width, 2 * (cell + 1) * width), (1 + cell * stride + k) * width);
    }
    entries.set(this.basis.atEnd(this.breaks, this.degree, 0).slice(0, 2));
    entries.set(this.basis.atEnd(this.breaks, this.degree, 1).slice(0, 2), (matrix.size - 1) * width);
    matrix.factor();
    return matrix;
  }
}
