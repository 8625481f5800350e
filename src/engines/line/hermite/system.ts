import type { ImplicitSystem } from '../../../numerics/time/system.js';
import { endOf, SIDES } from '../ends.js';
import { isEased } from '../model.js';
import { Points } from '../points.js';
import type { Equations } from './equations.js';
import { Matrices, type Term } from './matrices.js';
import type { HermiteSpace } from './space.js';

/**
 * The Galerkin equations ∫ (R v + F v' + M v'') + [(M_x − F) v − M v'] = 0 as an implicit system. y holds the space's entries,
 * then the scalars.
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
  private readonly tested: Float64Array;
  private readonly matrices: Matrices;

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
    // An error in a rate shows in its field a step later. Testing it too would make the stepper follow every faint overtone.
    for (let i = 0; i < space.size; i++) if (model.fields[i % n].role === 'rate') this.owner[i] = -1;
    this.local = new Float64Array(localSize + model.scalars.length);
    this.localRate = new Float64Array(this.local.length);
    this.tested = new Float64Array(width);
    this.inner = new Points(equations.inner, space.inner, localSize);
    this.values = new Float64Array(this.inner.count * 3 * n);
    const springs = model.floating.map(({ field }) => entries[0] * n + field);
    this.matrices = new Matrices(space, model.scalars.length, {
      inner: this.inner,
      terms: this.terms,
      replaced: this.replaced,
      springs,
    });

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

  factor(t: number, y: Float64Array, yp: Float64Array, shift: number): boolean {
    const { local, localRate } = this;
    this.localise(y, local);
    this.localise(yp, localRate);
    this.inner.linearise(t, local, localRate);
    for (const { points } of this.terms) points.linearise(t, local, localRate);
    return this.matrices.factor(shift);
  }

  solve(b: Float64Array): void {
    this.matrices.solve(b);
  }

  mass(v: Float64Array, out: Float64Array): void {
    this.matrices.mass(v, out);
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
}
