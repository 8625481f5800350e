import { Banded } from '../../../numerics/linear/banded.js';
import { Bordered } from '../../../numerics/linear/bordered.js';
import type { Points } from '../points.js';
import type { HermiteSpace } from './space.js';

/** Adds weights[point] · factors[r] · (formula r at that point) to the row rows[r] of F. */
export interface Term {
  readonly points: Points;
  readonly weights: ArrayLike<number>;
  readonly rows: readonly number[];
  readonly factors: readonly number[];
  readonly values: Float64Array;
}

interface Rows {
  readonly inner: Points;
  readonly terms: readonly Term[];
  /** Rows to which the elements add nothing. */
  readonly replaced: readonly number[];
  /** One entry of each field that only derivatives fix. */
  readonly springs: readonly number[];
}

type Put = (row: number, column: number, value: number) => void;

interface Triplets {
  readonly rows: Int32Array;
  readonly columns: Int32Array;
  readonly values: Float64Array;
}

/**
 * The Newton and mass matrices, from points that have been linearised. The first is a band with a border for the scalars.
 * Where only derivatives fix a field the band is singular, so one value gets a spring, which one more unknown of the border
 * takes away again.
 */
export class Matrices {
  private factors:
    { readonly band: Banded; readonly border: Bordered | undefined; readonly work: Float64Array } | undefined;
  private massEntries: Triplets | undefined;
  /** Of a row over one element's local coefficients and then the scalars. */
  private readonly length: number;

  constructor(
    private readonly space: HermiteSpace,
    private readonly scalars: number,
    private readonly rows: Rows,
  ) {
    this.length = space.width * space.components + scalars;
  }

  factor(shift: number): boolean {
    const { band, border } = (this.factors ??= this.blank());
    const { size } = band;
    this.massEntries = undefined;
    band.clear();
    border?.clear();
    this.assemble(1, shift, (row, column, value) => {
      if (!border || (row < size && column < size)) band.add(row, column, value);
      else if (row < size) border.columnEntries[(column - size) * size + row] += value;
      else border.rowEntries[(row - size) * border.size + column] += value;
    });
    if (!border) return band.factor();
    this.rows.springs.forEach((entry, i) => {
      const [extra, stiffness] = [this.scalars + i, band.entries[band.origin(entry) + entry] || 1];
      band.add(entry, entry, stiffness);
      border.columnEntries[extra * size + entry] = -stiffness;
      border.rowEntries[extra * border.size + entry] = 1;
      border.rowEntries[extra * border.size + size + extra] = -1;
    });
    return border.factor();
  }

  solve(b: Float64Array): void {
    if (!this.factors) throw new Error('solve before factor');
    const { band, border, work } = this.factors;
    if (this.rows.springs.length === 0) return (border ?? band).solve(b);
    work.fill(0).set(b);
    border?.solve(work);
    b.set(work.subarray(0, b.length));
  }

  mass(v: Float64Array, out: Float64Array): void {
    const { rows, columns, values } = (this.massEntries ??= this.assembleMass());
    out.fill(0);
    for (let i = 0; i < values.length; i++) out[rows[i]] += values[i] * v[columns[i]];
  }

  private assembleMass(): Triplets {
    const [rows, columns, values]: number[][] = [[], [], []];
    this.assemble(0, 1, (row, column, value) => {
      if (value === 0) return;
      rows.push(row);
      columns.push(column);
      values.push(value);
    });
    return { rows: Int32Array.from(rows), columns: Int32Array.from(columns), values: Float64Array.from(values) };
  }

  /** The entries of ofValue · ∂F/∂y + ofRate · ∂F/∂y'. */
  private assemble(ofValue: number, ofRate: number, put: Put): void {
    const { space, length } = this;
    const { components: n, width, entries, factors, firstPoint, weights, grid } = space;
    const { inner, terms, replaced } = this.rows;
    const derivativesAt = (points: Points, point: number, weight: number, out: Float64Array): void => {
      out.fill(0);
      points.addFieldEntries(point, weight * ofValue, weight * ofRate, out, 0, length);
      points.addScalarEntries(point, weight * ofValue, weight * ofRate, out, width * n, length, 1);
    };
    const [element, atPoint] = [new Float64Array(width * n * length), new Float64Array(3 * n * length)];
    grid.elements.forEach(({ degree }, k) => {
      element.fill(0);
      for (let point = firstPoint[k]; point < firstPoint[k + 1]; point++) {
        derivativesAt(inner, point, weights[point], atPoint);
        this.addTested(point, degree, atPoint, element);
      }
      for (let j = 0; j < n * length; j++) element[j] -= element[2 * n * length + j];
      for (let i = 0; i < (degree + 1) * n; i++) {
        const q = k * width + Math.floor(i / n);
        const row = entries[q] * n + (i % n);
        if (!replaced.includes(row)) this.putRow(row, factors[q], k, element, i * length, put);
      }
    });
    for (const term of terms) {
      const derivatives = new Float64Array(term.rows.length * length);
      for (let point = 0; point < term.points.count; point++) {
        derivativesAt(term.points, point, term.weights[point], derivatives);
        term.rows.forEach((row, r) =>
          this.putRow(row, term.factors[r], term.points.at.first[point] / width, derivatives, r * length, put),
        );
      }
    }
  }

  /** Adds the derivatives of R v + F v' + M v'' at one point, for each test function v. */
  private addTested(point: number, degree: number, atPoint: Float64Array, element: Float64Array): void {
    const { components: n, width, inner } = this.space;
    const { length } = this;
    for (let q = 0; q <= degree; q++) {
      const value = inner.table[(point * width + q) * 3];
      const slope = inner.table[(point * width + q) * 3 + 1];
      const curvature = inner.table[(point * width + q) * 3 + 2];
      for (let c = 0; c < n; c++) {
        const to = (q * n + c) * length;
        const from = 3 * c * length;
        for (let j = 0; j < length; j++) {
          element[to + j] +=
            value * atPoint[from + j] + slope * atPoint[from + length + j] + curvature * atPoint[from + 2 * length + j];
        }
      }
    }
  }

  /** Factor times a local row of element k, which stands in `source` from `first` on. */
  private putRow(row: number, factor: number, k: number, source: Float64Array, first: number, put: Put): void {
    const { components: n, width, entries, factors, size, grid } = this.space;
    for (let q = 0; q <= grid.elements[k].degree; q++) {
      for (let c = 0; c < n; c++) {
        const value = source[first + q * n + c] - (q === 0 ? source[first + 2 * n + c] : 0);
        put(row, entries[k * width + q] * n + c, factor * factors[k * width + q] * value);
      }
    }
    for (let s = 0; s < this.scalars; s++) put(row, size + s, factor * source[first + width * n + s]);
  }

  private blank(): NonNullable<Matrices['factors']> {
    const { components: n, width, entries, size, grid } = this.space;
    const reach = grid.elements.reduce((most, { degree }, k) => {
      const own = entries.subarray(k * width, k * width + degree + 1);
      return Math.max(most, (Math.max(...own) - Math.min(...own) + 1) * n - 1);
    }, 0);
    const [band, extra] = [new Banded(size, reach, reach), this.scalars + this.rows.springs.length];
    return { band, border: extra > 0 ? new Bordered(band, extra) : undefined, work: new Float64Array(size + extra) };
  }
}
