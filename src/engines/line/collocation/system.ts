import { gauss } from '../../../numerics/basis/gauss.js';
import { AlmostBlockDiagonal } from '../../../numerics/linear/almost-block-diagonal.js';
import { Bordered } from '../../../numerics/linear/bordered.js';
import type { ImplicitSystem } from '../../../numerics/time/system.js';
import { SIDES } from '../ends.js';
import type { Equations } from './equations.js';
import { Points } from '../points.js';
import type { Space } from './space.js';

/** Adds Σ weights[point] · (formulas at that point) to the border's rows from `row` on. */
interface BorderTerm {
  readonly points: Points;
  readonly weights: ArrayLike<number>;
  readonly row: number;
  readonly values: Float64Array;
}

/** The slope's share in a stand-in end row, as a share of the interval. Any value serves that no problem is likely to resonate with. */
const STAND_IN_LENGTH = 0.0731;
/** On a mesh at rest the local errors of a passing front change sign and cancel. On one that travels they add up. Tuned. */
const MOVING_STRICTNESS = 8;

/**
 * Gauss collocation as an implicit system. y holds the spline coefficients, then the scalars. The rows are the left
 * conditions, each cell's equations at its Gauss points and its links, the right conditions, and the scalars' equations.
 *
 * The Newton matrix is almost block diagonal, with a border for the scalars. End rows that join the two ends, or that
 * leave the block part singular, go into the border too; their places are taken by rows u ± ℓ u_x = α with α unknown.
 */
export class CollocationSystem implements ImplicitSystem {
  readonly size: number;
  readonly owner: Int32Array;
  readonly strictness: number;
  /** The rows of the left end, then those of the right. */
  readonly endRows: readonly number[];
  private readonly top: number;
  readonly inner: Points;
  private readonly ends: readonly Points[];
  private readonly links: Float64Array;
  private readonly core: AlmostBlockDiagonal;
  private readonly standIns: boolean;
  private readonly terms: BorderTerm[] = [];
  /** The row of F that each row of the border is. */
  private readonly borderRows: readonly number[];
  private readonly border: Bordered | undefined;
  private readonly work: Float64Array;

  constructor(
    equations: Equations,
    readonly space: Space,
  ) {
    const { model } = equations;
    const n = space.components;
    this.size = space.size + model.scalars.length;
    this.strictness = space.motion ? MOVING_STRICTNESS : 1;
    this.owner = new Int32Array(this.size);
    for (let i = 0; i < space.size; i++) this.owner[i] = i % n;
    model.scalars.forEach(({ role }, s) => (this.owner[space.size + s] = role === 'auxiliary' ? -1 : n + s));

    this.standIns = model.periodic || model.floating.length > 0;
    const top = (this.top = this.standIns ? n : equations.ends[0].rows);
    this.endRows = Array.from({ length: 2 * n }, (_, i) => (i < top ? i : space.size - 2 * n + i));
    this.core = new AlmostBlockDiagonal(space.cells, space.stride * n, 2 * n, top);
    this.inner = new Points(equations.inner, space.inner, space.size);
    this.links = space.linkRows();
    const ends = SIDES.map((side) => new Points(equations.ends[side], space.atEnd(side), space.size));
    this.ends = this.standIns ? [] : ends;

    const scalarRows = model.scalars.map((_, s) => space.size + s);
    this.borderRows = this.standIns ? [...scalarRows, ...this.endRows] : scalarRows;
    if (scalarRows.length > 0) this.addTerm(new Points(equations.scalars, space.atEnd(0), space.size), [1], 0);
    for (const { row, position, formulas } of equations.probes) {
      if (position !== 'integral') this.addTerm(new Points(formulas, space.at(position), space.size), [-1], row);
      else
        this.addTerm(
          new Points(formulas, space.inner, space.size),
          this.quadratureWeights().map((w) => -w),
          row,
        );
    }
    if (this.standIns) {
      this.addTerm(ends[0], [1], scalarRows.length);
      this.addTerm(
        ends[1],
        [model.periodic ? -1 : 1],
        scalarRows.length + (model.periodic ? 0 : ends[0].formulas.rows),
      );
    }
    this.border = this.borderRows.length > 0 ? new Bordered(this.core, this.borderRows.length) : undefined;
    this.work = new Float64Array(this.border || this.links.length > 0 ? space.size + this.borderRows.length : 0);
  }

  residual(t: number, y: Float64Array, yp: Float64Array, out: Float64Array): void {
    const { ends, terms, borderRows } = this;
    this.space.moveTo(t);
    if (this.links.length === 0) this.inner.evaluate(t, y, yp, out, this.top);
    else this.residualWithLinks(t, y, yp, out);
    for (let side = 0; side < ends.length; side++) ends[side].evaluate(t, y, yp, out, this.firstRowOf(side));
    for (let i = 0; i < borderRows.length; i++) out[borderRows[i]] = 0;
    for (let term = 0; term < terms.length; term++) {
      const { points, weights, row, values } = terms[term];
      const { rows } = points.formulas;
      points.evaluate(t, y, yp, values, 0);
      for (let i = 0; i < values.length; i++) out[borderRows[row + (i % rows)]] += weights[(i / rows) | 0] * values[i];
    }
  }

  factor(t: number, y: Float64Array, yp: Float64Array, shift: number): boolean {
    const { core, border, inner, space } = this;
    space.moveTo(t);
    core.entries.fill(0);
    border?.clear();
    const addPoint = (points: Points, point: number, row: number): void => {
      points.addFieldEntries(point, 1, shift, core.entries, row * core.width, core.width);
      if (border) points.addScalarEntries(point, 1, shift, border.columnEntries, row, 1, core.size);
    };
    inner.linearise(t, y, yp);
    for (let point = 0; point < inner.count; point++) addPoint(inner, point, this.rowOf(point));
    this.ends.forEach((end, side) => {
      end.linearise(t, y, yp);
      addPoint(end, 0, this.firstRowOf(side));
    });
    if (this.links.length > 0) this.addLinks();
    if (!border) return core.factor();

    for (const { points, weights, row } of this.terms) {
      points.linearise(t, y, yp);
      for (let point = 0; point < points.count; point++) {
        const firstColumn = points.at.first[point] * space.components;
        points.addFieldEntries(
          point,
          weights[point],
          weights[point] * shift,
          border.rowEntries,
          row * border.size + firstColumn,
          border.size,
        );
        points.addScalarEntries(
          point,
          weights[point],
          weights[point] * shift,
          border.rowEntries,
          row * border.size + core.size,
          border.size,
          1,
        );
      }
    }
    if (this.standIns) this.addStandIns(border);
    return border.factor();
  }

  solve(b: Float64Array): void {
    if (!this.standIns) return (this.border ?? this.core).solve(b);
    const { work, endRows, size } = this;
    for (let i = 0; i < size; i++) work[i] = b[i];
    for (let i = 0; i < endRows.length; i++) {
      work[size + i] = b[endRows[i]];
      work[endRows[i]] = 0;
    }
    this.border?.solve(work);
    for (let i = 0; i < size; i++) b[i] = work[i];
  }

  mass(v: Float64Array, out: Float64Array): void {
    const { inner, work } = this;
    out.fill(0, 0, this.size);
    for (let point = 0; point < inner.count; point++) inner.addMassTimes(point, 1, v, out, this.rowOf(point));
    this.ends.forEach((end, side) => end.addMassTimes(0, 1, v, out, this.firstRowOf(side)));
    work.fill(0);
    for (const { points, weights, row } of this.terms) {
      for (let point = 0; point < points.count; point++) points.addMassTimes(point, weights[point], v, work, row);
    }
    this.borderRows.forEach((row, i) => (out[row] = work[i]));
  }

  private addTerm(points: Points, weights: ArrayLike<number>, row: number): void {
    this.terms.push({ points, weights, row, values: new Float64Array(points.count * points.formulas.rows) });
  }

  private quadratureWeights(): Float64Array {
    const { breaks, degree, inner } = this.space;
    const { weights } = gauss(degree - 1);
    return inner.x.map((_, point) => {
      const cell = Math.floor(point / weights.length);
      return weights[point % weights.length] * (breaks[cell + 1] - breaks[cell]);
    });
  }

  private firstRowOf(side: number): number {
    return side === 0 ? 0 : this.space.size - 2 * this.space.components + this.top;
  }

  private rowOf(point: number): number {
    const { degree, inner, components } = this.space;
    return this.top + (inner.first[point] + (point % (degree - 1))) * components;
  }

  private residualWithLinks(t: number, y: Float64Array, yp: Float64Array, out: Float64Array): void {
    const { work, links } = this;
    const { cells, stride, components: n } = this.space;
    const equations = (stride - 2) * n;
    this.inner.evaluate(t, y, yp, work, 0);
    for (let cell = 0, row = this.top; cell < cells; cell++) {
      for (let i = 0; i < equations; i++) out[row++] = work[cell * equations + i];
      for (let link = 2 * cell; link < 2 * cell + 2; link++) {
        for (let c = 0; c < n; c++) {
          let sum = 0;
          for (let q = stride + 1; q >= 0; q--) sum += links[link * (stride + 2) + q] * y[(cell * stride + q) * n + c];
          out[row++] = sum;
        }
      }
    }
  }

  private addLinks(): void {
    const { cells, stride, components: n } = this.space;
    const { entries, width } = this.core;
    for (let link = 0; link < 2 * cells; link++) {
      const firstRow = this.top + ((link >> 1) * stride + stride - 2 + (link & 1)) * n;
      for (let c = 0; c < n; c++) {
        for (let q = 0; q < stride + 2; q++)
          entries[(firstRow + c) * width + q * n + c] = this.links[link * (stride + 2) + q];
      }
    }
  }

  private addStandIns(border: Bordered): void {
    const { core, space, endRows } = this;
    const n = space.components;
    const length = STAND_IN_LENGTH * (space.breaks[space.cells] - space.breaks[0]);
    for (const side of SIDES) {
      const weights = space.basis.atEnd(space.breaks, space.degree, side);
      for (let c = 0; c < n; c++) {
        const row = endRows[side * n + c];
        for (let q = 0; q < 2; q++)
          core.entries[row * core.width + q * n + c] = weights[q] + (2 * side - 1) * length * weights[2 + q];
        border.columnEntries[(this.size - space.size + side * n + c) * core.size + row] = -1;
      }
    }
  }
}
