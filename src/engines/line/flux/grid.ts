import type { LineField } from '../../../field/field.js';
import { lagrangeWeights } from '../../../numerics/basis/lagrange.js';
import type { NodalBasis } from '../../../numerics/basis/lobatto.js';
import { folded } from '../../../numerics/linear/banded.js';
import { stretchEnds } from '../../../numerics/mesh/spacing.js';

/** For each of some points, `width` nodes and a weight for each. A node is given as the index in y of its first field. */
export class Stencil {
  readonly nodes: Int32Array;
  readonly weights: Float64Array;

  constructor(
    readonly points: number,
    readonly width: number,
    /** The weights add up to zero, so a constant can be taken out first. That keeps the rounding of u out of slopes on tiny cells. */
    readonly differences = false,
  ) {
    this.nodes = new Int32Array(points * width);
    this.weights = new Float64Array(points * width);
  }

  set(point: number, k: number, node: number, weight: number): void {
    this.nodes[point * this.width + k] = node;
    this.weights[point * this.width + k] = weight;
  }
}

/** Weight 1 on one node for each point. */
export function selecting(nodes: ArrayLike<number>): Stencil {
  const stencil = new Stencil(nodes.length, 1);
  stencil.nodes.set(nodes);
  stencil.weights.fill(1);
  return stencil;
}

/** A few roundings to one side of x: a switch at x is decided for that side, and 1/r is finite beside r = 0. */
export const besidePoint = (x: number, direction: number, length: number): number =>
  x + direction * (x === 0 ? 1e-16 * length : 64 * Number.EPSILON * Math.abs(x));

export interface Layout {
  readonly basis: NodalBasis;
  readonly fields: number;
  readonly periodic: boolean;
  /** Points that are in every mesh, and across which nothing is differenced or interpolated. */
  readonly fixed: ReadonlySet<number>;
  /** Those of them that have two nodes. */
  readonly joints: readonly number[];
}

/** The nodes of a mesh, and where their values stand in y: node after node, a ring being folded so that the matrix is a band. */
export class Grid {
  readonly cells: number;
  readonly degree: number;
  readonly length: number;
  /** The number of entries of y that belong to fields. */
  readonly size: number;
  /** The indices in `breaks` of the ends and the fixed points. */
  readonly stretches: readonly number[];
  /** Entry cell · (degree + 1) + k is the index in y of that node's first field. */
  readonly index: Int32Array;
  private readonly stretchOf: Int32Array;

  constructor(
    readonly layout: Layout,
    readonly breaks: Float64Array,
  ) {
    const { basis, fields, periodic, joints } = layout;
    const [cells, degree] = [breaks.length - 1, basis.degree];
    this.cells = cells;
    this.degree = degree;
    this.length = breaks[cells] - breaks[0];
    this.stretches = stretchEnds(breaks, layout.fixed);
    const nodes = cells * degree + joints.length + Number(!periodic);
    this.size = nodes * fields;
    this.index = new Int32Array(cells * (degree + 1));
    this.stretchOf = new Int32Array(cells);
    for (let cell = 0, passed = 0, stretch = 0; cell < cells; cell++) {
      if (breaks[cell] === joints[passed]) passed++;
      if (cell === this.stretches[stretch + 1]) stretch++;
      this.stretchOf[cell] = stretch;
      for (let k = 0; k <= degree; k++) {
        const node = cell * degree + passed + k;
        this.index[cell * (degree + 1) + k] = fields * (periodic ? folded(node % nodes, nodes) : node);
      }
    }
  }

  node(cell: number, k: number): number {
    return this.index[cell * (this.degree + 1) + k];
  }

  width(cell: number): number {
    return this.breaks[cell + 1] - this.breaks[cell];
  }

  /** Node k of a cell, the ends a hair inside it. */
  position(cell: number, k: number): number {
    if (k === 0) return besidePoint(this.breaks[cell], 1, this.length);
    if (k === this.degree) return besidePoint(this.breaks[cell + 1], -1, this.length);
    return this.breaks[cell] + this.layout.basis.nodes[k] * this.width(cell);
  }

  /** The positions of all nodes of one cell after another. */
  positions(): Float64Array {
    const { cells, degree } = this;
    const x = new Float64Array(this.index.length);
    for (let cell = 0; cell < cells; cell++)
      for (let k = 0; k <= degree; k++) x[cell * (degree + 1) + k] = this.position(cell, k);
    return x;
  }

  /** A derivative at points in the given cells. With linear cells it is that of the parabola through the three nearest nodes. */
  derivative(cells: ArrayLike<number>, x: ArrayLike<number>, order: number): Stencil {
    const { breaks, degree, stretches } = this;
    const parabolic = degree === 1 && order > 0;
    const stencil = new Stencil(x.length, parabolic ? 3 : degree + 1, order > 0);
    for (let point = 0; point < x.length; point++) {
      const cell = cells[point];
      const [from, to] = [stretches[this.stretchOf[cell]], stretches[this.stretchOf[cell] + 1]];
      const s = (x[point] - breaks[cell]) / this.width(cell);
      if (parabolic && to - from > 1) {
        const first = Math.max(from, Math.min(to - 2, s < 0.5 ? cell - 1 : cell));
        const weights = lagrangeWeights([breaks[first], breaks[first + 1], breaks[first + 2]], x[point], order);
        for (let k = 0; k < 3; k++)
          stencil.set(point, k, k < 2 ? this.node(first, k) : this.node(first + 1, 1), weights[k]);
        continue;
      }
      const weights = lagrangeWeights(this.layout.basis.nodes, s < 1e-11 ? 0 : s > 1 - 1e-11 ? 1 : s, order);
      for (let k = 0; k < stencil.width; k++) {
        stencil.set(point, k, this.node(cell, Math.min(k, degree)), (weights[k] ?? 0) / this.width(cell) ** order);
      }
    }
    return stencil;
  }

  /** The piecewise polynomial through the nodal values. */
  field(y: Float64Array): LineField {
    const { cells, degree, index } = this;
    const { fields, basis } = this.layout;
    const { toLegendre } = basis;
    const width = degree + 1;
    const coefficients = new Float64Array(cells * fields * width);
    for (let cell = 0, to = 0; cell < cells; cell++) {
      for (let c = 0; c < fields; c++) {
        for (let j = 0; j < width; j++) {
          let sum = 0;
          for (let k = 0; k < width; k++) sum += toLegendre[j * width + k] * y[index[cell * width + k] + c];
          coefficients[to++] = sum;
        }
      }
    }
    return { kind: 'line', breaks: this.breaks.slice(), components: fields, degree, coefficients };
  }
}
