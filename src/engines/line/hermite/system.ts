import { Banded } from '../../../numerics/linear/banded.js';
import { Bordered } from '../../../numerics/linear/bordered.js';
import type { ImplicitSystem } from '../../../numerics/time/system.js';
import { endOf, SIDES } from '../ends.js';
import { isEased } from '../model.js';
import { Points } from '../points.js';
import type { Equations } from './equations.js';
import type { HermiteSpace } from './space.js';

/** Adds weights[point] · factors[r] · (formula r at that point) to the row rows[r] of F. */
interface Term {
  readonly points: Points;
  readonly weights: ArrayLike<number>;
  readonly rows: readonly number[];
  readonly factors: readonly number[];
  readonly values: Float64Array;
}

/**
 * The Galerkin equations ∫ (R v + F v' + M v'') + [(M_x − F) v − M v'] = 0 as an implicit system. y holds the space's entries,
 * then the scalars. The Newton matrix is a band with a border for the scalars. Where only derivatives fix a field the band
 * is singular, so one value gets a spring, which one more unknown of the border takes away again.
 */
export class GalerkinSystem implements ImplicitSystem {
  readonly size: number;
  readonly owner: Int32Array;
  readonly easedRows: number[] = [];
  /** R, F and M of each equation at each Gauss point, as of the last `residual`. */
  readonly values: Float64Array;
  /** y and y' as local vectors with the scalars after them, as of the last call. */
  readonly local: Float64Array;
  readonly localRate: Float64Array;
  private readonly inner: Points;
  private readonly terms: Term[] = [];
  private readonly replaced: number[] = [];
  private readonly springs: readonly number[];
  private readonly tested: Float64Array;
  private matrix:
    { readonly band: Banded; readonly border: Bordered | undefined; readonly work: Float64Array } | undefined;

  constructor(
    equations: Equations,
    readonly space: HermiteSpace,
  ) {
    const { model } = equations;
    const { components: n, localSize, width, entries, grid } = space;
    this.size = space.size + model.scalars.length;
    this.owner = Int32Array.from({ length: this.size }, (_, i) =>
      i < space.size ? i % n : model.scalars[i - space.size].role === 'auxiliary' ? -1 : n + i - space.size,
    );
    this.local = new Float64Array(localSize + model.scalars.length);
    this.localRate = new Float64Array(this.local.length);
    this.tested = new Float64Array(width);
    this.inner = new Points(equations.inner, space.inner, localSize);
    this.values = new Float64Array(this.inner.count * 3 * n);
    this.springs = model.floating.map(({ field }) => entries[0] * n + field);

    const addTerm = (
      points: Points,
      weights: ArrayLike<number>,
      rows: readonly number[],
      factors = rows.map(() => 1),
    ): void => {
      this.terms.push({ points, weights, rows, factors, values: new Float64Array(points.count * rows.length) });
    };
    equations.ends.forEach((given, i) => {
      const [side, node] = [SIDES[i], i * grid.elements.length];
      const rows = given.map(({ equation, order }) => entries[side * ((node - 1) * width + 2) + order] * n + equation);
      const factors = given.map(({ order, replaces }) => (order === 1 && !replaces ? 1 / space.nodeLengths[node] : 1));
      addTerm(new Points(equations.atEnds[side], space.at(endOf(model, side)), localSize), [1], rows, factors);
      this.replaced.push(...rows.filter((_, r) => given[r].replaces));
      this.easedRows.push(...rows.filter((_, r) => given[r].replaces && isEased(model, given[r].value)));
    });
    if (model.scalars.length > 0)
      addTerm(
        new Points(equations.scalars, space.at(model.from), localSize),
        [1],
        model.scalars.map((_, s) => space.size + s),
      );
    for (const { row, position, formulas } of equations.probes) {
      const whole = position === 'integral';
      addTerm(
        new Points(formulas, whole ? space.inner : space.at(position), localSize),
        whole ? space.weights : [1],
        [space.size + row],
        [-1],
      );
    }
  }

  residual(t: number, y: Float64Array, yp: Float64Array, out: Float64Array): void {
    const { local, localRate } = this;
    this.localise(y, local);
    this.localise(yp, localRate);
    this.inner.evaluate(t, local, localRate, this.values, 0);
    for (const { points, values } of this.terms) points.evaluate(t, local, localRate, values, 0);
    this.distribute(out);
  }

  mass(v: Float64Array, out: Float64Array): void {
    this.localise(v, this.localRate);
    const apply = (points: Points, values: Float64Array): void => {
      values.fill(0);
      for (let point = 0; point < points.count; point++)
        points.addMassTimes(point, 1, this.localRate, values, point * points.formulas.rows);
    };
    apply(this.inner, this.values);
    for (const { points, values } of this.terms) apply(points, values);
    this.distribute(out);
  }

  factor(t: number, y: Float64Array, yp: Float64Array, shift: number): boolean {
    const { band, border } = (this.matrix ??= this.blankMatrix());
    const { local, localRate, space } = this;
    band.clear();
    border?.clear();
    this.localise(y, local);
    this.localise(yp, localRate);
    this.inner.linearise(t, local, localRate);
    const length = space.width * space.components + this.size - space.size;
    const [element, atPoint] = [
      new Float64Array(space.width * space.components * length),
      new Float64Array(3 * space.components * length),
    ];
    for (let k = 0; k < space.grid.elements.length; k++) this.addElement(k, shift, element, atPoint, length);
    for (const { points, weights, rows, factors } of this.terms) {
      points.linearise(t, local, localRate);
      const derivatives = new Float64Array(rows.length * length);
      for (let point = 0; point < points.count; point++) {
        this.derivativesAt(points, point, weights[point], shift, derivatives, length);
        rows.forEach((row, r) =>
          this.addRow(row, factors[r], points.at.first[point] / space.width, derivatives, r * length),
        );
      }
    }
    if (!border) return band.factor();
    this.springs.forEach((entry, i) => {
      const [extra, stiffness] = [this.size - space.size + i, band.entries[band.origin(entry) + entry] || 1];
      band.add(entry, entry, stiffness);
      border.columnEntries[extra * band.size + entry] = -stiffness;
      border.rowEntries[extra * border.size + entry] = 1;
      border.rowEntries[extra * border.size + band.size + extra] = -1;
    });
    return border.factor();
  }

  solve(b: Float64Array): void {
    if (!this.matrix) throw new Error('solve before factor');
    const { band, border, work } = this.matrix;
    if (this.springs.length === 0) return (border ?? band).solve(b);
    work.fill(0).set(b);
    border?.solve(work);
    b.set(work.subarray(0, this.size));
  }

  private localise(y: Float64Array, local: Float64Array): void {
    const { size, localSize } = this.space;
    this.space.toLocal(y, local);
    for (let i = size; i < this.size; i++) local[localSize + i - size] = y[i];
  }

  /** From the values at points to the rows of F. */
  private distribute(out: Float64Array): void {
    const { values, tested } = this;
    const { components: n, width, entries, factors, firstPoint, weights, grid } = this.space;
    const { table } = this.space.inner;
    out.fill(0);
    for (let k = 0; k < grid.elements.length; k++) {
      const { degree } = grid.elements[k];
      for (let c = 0; c < n; c++) {
        for (let q = 0; q <= degree; q++) tested[q] = 0;
        for (let point = firstPoint[k]; point < firstPoint[k + 1]; point++) {
          const source = weights[point] * values[(point * n + c) * 3];
          const flux = weights[point] * values[(point * n + c) * 3 + 1];
          const moment = weights[point] * values[(point * n + c) * 3 + 2];
          for (let q = 0, entry = point * width * 3; q <= degree; q++, entry += 3) {
            tested[q] += source * table[entry] + flux * table[entry + 1] + moment * table[entry + 2];
          }
        }
        tested[0] -= tested[2];
        for (let q = 0; q <= degree; q++) out[entries[k * width + q] * n + c] += factors[k * width + q] * tested[q];
      }
    }
    for (const row of this.replaced) out[row] = 0;
    for (const term of this.terms) {
      const count = term.rows.length;
      for (let i = 0; i < term.values.length; i++)
        out[term.rows[i % count]] += term.weights[(i / count) | 0] * term.factors[i % count] * term.values[i];
    }
  }

  /** For each formula a row of `length` entries: the element's local coefficients, then the scalars. */
  private derivativesAt(
    points: Points,
    point: number,
    weight: number,
    shift: number,
    out: Float64Array,
    length: number,
  ): void {
    out.fill(0);
    points.addFieldEntries(point, weight, shift, out, 0, length);
    points.addScalarEntries(point, weight, shift, out, this.space.width * this.space.components, length, 1);
  }

  private addElement(k: number, shift: number, element: Float64Array, atPoint: Float64Array, length: number): void {
    const { components: n, width, entries, factors, firstPoint, weights, grid, inner } = this.space;
    const { degree } = grid.elements[k];
    element.fill(0);
    for (let point = firstPoint[k]; point < firstPoint[k + 1]; point++) {
      this.derivativesAt(this.inner, point, weights[point], shift, atPoint, length);
      for (let q = 0; q <= degree; q++) {
        const value = inner.table[(point * width + q) * 3];
        const slope = inner.table[(point * width + q) * 3 + 1];
        const curvature = inner.table[(point * width + q) * 3 + 2];
        for (let c = 0; c < n; c++) {
          const to = (q * n + c) * length;
          const from = 3 * c * length;
          for (let j = 0; j < length; j++) {
            element[to + j] +=
              value * atPoint[from + j] +
              slope * atPoint[from + length + j] +
              curvature * atPoint[from + 2 * length + j];
          }
        }
      }
    }
    for (let j = 0; j < n * length; j++) element[j] -= element[2 * n * length + j];
    for (let i = 0; i < (degree + 1) * n; i++) {
      const q = k * width + Math.floor(i / n);
      const row = entries[q] * n + (i % n);
      if (!this.replaced.includes(row)) this.addRow(row, factors[q], k, element, i * length);
    }
  }

  /** Adds factor times a row over element k's local coefficients and the scalars, which stands in `source` from `first` on. */
  private addRow(row: number, factor: number, k: number, source: Float64Array, first: number): void {
    if (!this.matrix) return;
    const { band, border } = this.matrix;
    const { components: n, width, entries, factors, size, grid } = this.space;
    const inBand = row < size || !border;
    const target = inBand ? band.entries : border.rowEntries;
    const origin = inBand ? band.origin(row) : (row - size) * border.size;
    for (let q = 0; q <= grid.elements[k].degree; q++) {
      for (let c = 0; c < n; c++) {
        const value = source[first + q * n + c] - (q === 0 ? source[first + 2 * n + c] : 0);
        target[origin + entries[k * width + q] * n + c] += factor * factors[k * width + q] * value;
      }
    }
    for (let s = 0; border && s < this.size - size; s++) {
      const value = factor * source[first + width * n + s];
      if (inBand) border.columnEntries[s * size + row] += value;
      else target[origin + size + s] += value;
    }
  }

  private blankMatrix(): NonNullable<GalerkinSystem['matrix']> {
    const { components: n, width, entries, size, grid } = this.space;
    const reach = grid.elements.reduce((most, { degree }, k) => {
      const own = entries.subarray(k * width, k * width + degree + 1);
      return Math.max(most, (Math.max(...own) - Math.min(...own) + 1) * n - 1);
    }, 0);
    const [band, extra] = [new Banded(size, reach, reach), this.size - size + this.springs.length];
    return { band, border: extra > 0 ? new Bordered(band, extra) : undefined, work: new Float64Array(size + extra) };
  }
}
