import type { LineField } from '../../../field/field.js';
import { cellAt, valueInCell } from '../../../field/line.js';
import { gauss } from '../../../numerics/basis/gauss.js';
import { legendreAt } from '../../../numerics/basis/legendre.js';
import { AlmostBlockDiagonal } from '../../../numerics/linear/almost-block-diagonal.js';
import { remembered } from '../../../numerics/remembered.js';
import type { Side } from '../../../problem/problem.js';
import type { Tabulation } from '../points.js';
import type { Basis } from './bases.js';

const legendreAtGauss = remembered((degree) =>
  Array.from(gauss(degree - 1).points, (s) => legendreAt(degree, 2 * s - 1, 2)),
);

/** C1 piecewise polynomials on a mesh. Coefficient i of component c is y[i · components + c]. */
export class Space {
  readonly cells: number;
  /** Coefficients from the first of one cell to the first of the next. */
  readonly stride: number;
  readonly size: number;
  /** At the p − 1 Gauss points of every cell. */
  readonly inner: Tabulation;
  /** The matrices of `Basis.toLegendre`, cell after cell. */
  readonly expansions: Float64Array;
  private interpolation: AlmostBlockDiagonal | undefined;

  constructor(
    readonly basis: Basis,
    readonly breaks: Float64Array,
    readonly degree: number,
    readonly components: number,
  ) {
    const [width, k] = [degree + 1, degree - 1];
    this.cells = breaks.length - 1;
    this.stride = k + basis.links;
    this.size = (this.cells * this.stride + 2) * components;
    this.expansions = new Float64Array(this.cells * width * width);
    this.inner = this.blank(this.cells * k, width);
    const [matrix, { points }, legendre] = [new Float64Array(width * width), gauss(k), legendreAtGauss(degree)];
    for (let cell = 0; cell < this.cells; cell++) {
      basis.toLegendre(breaks, degree, cell, matrix);
      this.expansions.set(matrix, cell * width * width);
      for (let j = 0; j < k; j++) {
        this.tabulate(
          this.inner,
          cell * k + j,
          cell,
          breaks[cell] + points[j] * (breaks[cell + 1] - breaks[cell]),
          legendre[j],
        );
      }
    }
  }

  at(x: number): Tabulation {
    const { breaks } = this;
    const [one, cell] = [this.blank(1, this.degree + 1), cellAt(breaks, x)];
    this.tabulate(
      one,
      0,
      cell,
      x,
      legendreAt(this.degree, (2 * (x - breaks[cell])) / (breaks[cell + 1] - breaks[cell]) - 1, 2),
    );
    return one;
  }

  /** Only the two outermost coefficients count at an end. Second derivatives are left at zero. */
  atEnd(side: Side): Tabulation {
    const one = this.blank(1, 2);
    const [value0, value1, slope0, slope1] = this.basis.atEnd(this.breaks, this.degree, side);
    one.x[0] = this.breaks[side * this.cells];
    one.first[0] = side * this.cells * this.stride;
    one.table.set([value0, slope0, 0, value1, slope1, 0]);
    return one;
  }

  /** For each cell, `links` rows over its `stride + 2` coefficients: value and h · slope go on into the next cell. */
  linkRows(): Float64Array {
    const { breaks, cells, stride, degree, expansions } = this;
    const rows = new Float64Array(cells * this.basis.links * (stride + 2));
    for (let cell = 0; cell < cells && rows.length > 0; cell++) {
      const [value, slope] = [2 * cell * (stride + 2), (2 * cell + 1) * (stride + 2)];
      for (let j = 0; j <= degree; j++) {
        for (let q = 0; q <= degree; q++) {
          const coefficient = expansions[(cell * (degree + 1) + j) * (degree + 1) + q];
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
    const { components, degree, stride, expansions } = this;
    const width = degree + 1;
    for (let cell = 0, to = 0; cell < this.cells; cell++) {
      for (let c = 0; c < components; c++) {
        const first = cell * stride * components + c;
        const level = this.basis.sumsToOne ? y[first] : 0;
        for (let j = 0; j < width; j++) {
          const row = (cell * width + j) * width;
          let sum = j === 0 ? level : 0;
          for (let q = 0; q < width; q++) sum += expansions[row + q] * (y[first + q * components] - level);
          coefficients[to++] = sum;
        }
      }
    }
    return { kind: 'line', breaks: this.breaks, components, degree, coefficients };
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

  private blank(points: number, width: number): Tabulation {
    const table = new Float64Array(points * width * 3);
    return {
      x: new Float64Array(points),
      first: new Int32Array(points),
      width,
      table,
      sumsToOne: this.basis.sumsToOne,
    };
  }

  private tabulate(
    { x, first, width, table }: Tabulation,
    point: number,
    cell: number,
    at: number,
    legendre: Float64Array,
  ): void {
    const stretch = 2 / (this.breaks[cell + 1] - this.breaks[cell]);
    x[point] = at;
    first[point] = cell * this.stride;
    for (let q = 0; q < width; q++) {
      let value = 0;
      let slope = 0;
      let curvature = 0;
      for (let j = 0; j < width; j++) {
        const coefficient = this.expansions[(cell * width + j) * width + q];
        value += coefficient * legendre[j];
        slope += coefficient * legendre[width + j];
        curvature += coefficient * legendre[2 * width + j];
      }
      const entry = (point * width + q) * 3;
      table[entry] = value;
      table[entry + 1] = slope * stretch;
      table[entry + 2] = curvature * stretch * stretch;
    }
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
