import type { LineField } from '../../../field/field.js';
import { cellAt, valueInCell } from '../../../field/line.js';
import { AlmostBlockDiagonal } from '../../../numerics/linear/almost-block-diagonal.js';
import type { Side } from '../../../problem/problem.js';
import { SIDES } from '../ends.js';
import type { Tabulation } from '../points.js';
import type { Basis } from './bases.js';
import { GaussPoints, tabulationAt, type Layout } from './gauss-points.js';
import type { Motion } from './motion.js';

/** C1 piecewise polynomials on a mesh, which may move. Coefficient i of component c is y[i · components + c]. */
export class Space implements Layout {
  readonly cells: number;
  /** Coefficients from the first of one cell to the first of the next. */
  readonly stride: number;
  readonly size: number;
  /** Where the mesh is at the time of the last `moveTo`, as are all the tabulations. */
  readonly breaks: Float64Array;
  readonly joints: Float64Array;
  readonly inner: GaussPoints;
  readonly shapes: Float64Array;
  private readonly ends: readonly Tabulation[];
  private readonly local: Float64Array;
  private interpolation: AlmostBlockDiagonal | undefined;
  private interpolates = false;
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
    this.joints = new Float64Array(4 * given.length);
    this.inner = new GaussPoints(this, motion !== undefined);
    this.ends = SIDES.map((side) => ({
      x: Float64Array.of(given[side * this.cells]),
      first: Int32Array.of(side * this.cells * this.stride),
      width: 2,
      table: new Float64Array(6),
      sumsToOne: basis.isBernstein,
    }));
    this.local = new Float64Array(degree + 1);
    if (!motion) this.lay();
    else this.moveTo(motion.since);
  }

  moveTo(t: number): void {
    const { motion, breaks, given } = this;
    if (!motion || t === this.time) return;
    for (let i = 0; i < breaks.length; i++) breaks[i] = given[i] + (t - motion.since) * motion.velocities[i];
    this.time = t;
    this.interpolates = false;
    this.lay();
  }

  /** The break points at a time, in an array of their own if they move. */
  breaksAt(t: number): Float64Array {
    const { motion, given } = this;
    return motion ? given.map((x, i) => x + (t - motion.since) * motion.velocities[i]) : given;
  }

  at(x: number): Tabulation {
    return tabulationAt(this, cellAt(this.breaks, x), x);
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
    const matrix = this.interpolationMatrix();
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

  /** A field's value at one Gauss point near the middle of a cell. */
  middleValue(y: Float64Array, cell: number, c: number): number {
    const { degree, local } = this;
    const { rule } = this.inner;
    const first = ((degree - 1) >> 1) * (3 * degree + 4) + 1;
    let value = this.localise(y, cell, c);
    for (let q = 0; q <= degree; q++) value += rule[first + 3 * q] * local[q];
    return value;
  }

  /** u_t at a fixed x. On a moving mesh that is the change along its points, less v u_x. */
  rateField(y: Float64Array, yp: Float64Array): LineField {
    const { motion, joints, components, degree: p, shapes, local, stride } = this;
    const field = this.field(yp);
    for (let block = 0; motion && block < this.cells * components; block++) {
      const [cell, c] = [Math.floor(block / components), block % components];
      const coefficient = (q: number): number => y[(cell * stride + q) * components + c];
      const h = joints[4 * cell + 4] - joints[4 * cell];
      const [before, after] = [joints[4 * cell + 1] / h, joints[4 * cell + 5] / h];
      this.localise(y, cell, c);
      for (let q = 0; q <= p; q++) {
        // v u_x in the Bernstein basis, and the change of the shares at the two ends.
        let drift =
          -(q < p ? before * (p - q) * (local[q + 1] - local[q]) : 0) -
          (q > 0 ? after * q * (local[q] - local[q - 1]) : 0);
        if (q === 0) drift += joints[4 * cell + 3] * (coefficient(0) - coefficient(1));
        if (q === p) drift -= joints[4 * cell + 7] * (coefficient(p) - coefficient(p - 1));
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
    const { components, degree: p, local, joints } = this;
    const { isBernstein } = this.basis;
    const first = cell * this.stride * components + c;
    const level = isBernstein ? y[first] : 0;
    for (let q = 0; q <= p; q++) local[q] = y[first + q * components] - level;
    if (!isBernstein) return level;
    local[0] += (1 - joints[4 * cell + 2]) * (local[1] - local[0]);
    local[p] += joints[4 * cell + 6] * (local[p - 1] - local[p]);
    return level;
  }

  /** Brings all that depends on the break points up to date. */
  private lay(): void {
    const { breaks, cells, degree, joints, basis } = this;
    const v = this.motion?.velocities;
    for (let i = 0; i <= cells; i++) {
      joints[4 * i] = breaks[i];
      if (v) joints[4 * i + 1] = v[i];
    }
    joints[2] = 1;
    for (let i = 1; i < cells; i++) {
      const inverse = 1 / (breaks[i + 1] - breaks[i - 1]);
      const share = (joints[4 * i + 2] = (breaks[i + 1] - breaks[i]) * inverse);
      if (v) joints[4 * i + 3] = (v[i + 1] - v[i] - share * (v[i + 1] - v[i - 1])) * inverse;
    }
    this.inner.follow();
    for (const side of SIDES) {
      const { table } = this.ends[side];
      const weights = basis.atEnd(breaks, degree, side);
      for (let q = 0; q < 2; q++) for (let d = 0; d < 2; d++) table[3 * q + d] = weights[2 * d + q];
    }
  }

  private interpolationMatrix(): AlmostBlockDiagonal {
    const { cells, stride, degree } = this;
    const matrix = (this.interpolation ??= new AlmostBlockDiagonal(cells, stride, 2, 1));
    if (this.interpolates) return matrix;
    const [k, { table }] = [degree - 1, this.inner];
    const { entries, width } = matrix;
    const links = this.linkRows();
    entries.fill(0);
    for (let cell = 0; cell < cells; cell++) {
      for (let j = 0; j < k; j++) {
        const [row, point] = [1 + cell * stride + j, cell * k + j];
        for (let q = 0; q <= degree; q++) entries[row * width + q] = table[(point * (degree + 1) + q) * 3];
      }
      if (links.length > 0)
        entries.set(links.subarray(2 * cell * width, 2 * (cell + 1) * width), (1 + cell * stride + k) * width);
    }
    entries.set(this.basis.atEnd(this.breaks, this.degree, 0).slice(0, 2));
    entries.set(this.basis.atEnd(this.breaks, this.degree, 1).slice(0, 2), (matrix.size - 1) * width);
    matrix.factor();
    this.interpolates = true;
    return matrix;
  }
}
