/** The weak form on a space as F(t, y, y') = 0, with its linear algebra. */
import type { ImplicitSystem } from '../../../numerics/time/system.js';
import { sumOf } from '../core/sum.js';
import { BoundTerm, type Levels } from './bound-term.js';
import type { Load } from './load.js';
import type { Setup } from './setup.js';
import { addProduct, type Linearised, type LinearSolver, type Space } from './space.js';
import { VALUE, type Jacobian } from './term.js';
import type { WeakForm } from './weak-form.js';

/** The matrix of a floating unknown is made regular by this share of its pseudo-time term. Further solves remove the effect. */
const FLOATING_SHIFT = 0.01;

/**
 * y is the coefficients, each divided by its cell's scale so that the root mean square of the entries is that of the function.
 * With second order in time v = u_t follows, and the rows u' − v = 0 are eliminated in `solve`.
 */
export class FourthSystem implements ImplicitSystem {
  readonly size: number;
  readonly owner: Int32Array;
  readonly volume: number;
  /** Its matrix depends on the shift alone. */
  readonly constant: boolean;
  /** For a floating unknown, what the latest residual had of the constants: its sum, and the sum of its sizes by cell. */
  imbalance = { net: 0, gross: 0 };
  private readonly scales: Float64Array;
  private readonly terms: readonly BoundTerm[];
  private solver: LinearSolver | undefined;
  private parts = new Map<Jacobian, Linearised>();
  private shift = NaN;
  private integrals: Float64Array | undefined;

  constructor(
    private readonly setup: Setup,
    private readonly space: Space,
    private readonly form: WeakForm,
    private readonly load: Load | undefined,
  ) {
    const { volumes, cellOf, size } = space;
    this.size = (setup.model.problem.traits.timeOrder === 2 ? 2 : 1) * size;
    this.owner = new Int32Array(this.size).fill(-1, size);
    this.volume = sumOf(volumes);
    this.scales = new Float64Array(size);
    for (let i = 0; i < size; i++) this.scales[i] = Math.sqrt(this.volume / (size * volumes[cellOf[i]]));
    this.terms = space.points().map((points) => new BoundTerm(form.on(points).weak, points));
    this.constant = this.terms.every(({ term }) => term.jacobians.every(({ constant }) => constant));
  }

  /** Those of u, or with `half` = 1 of v. */
  coefficients(y: Float64Array, half = 0): Float64Array {
    const { scales } = this;
    const out = new Float64Array(scales.length);
    for (let i = 0, at = half * out.length; i < out.length; i++) out[i] = scales[i] * y[at + i];
    return out;
  }

  /** y, from the coefficients of u, and of v if there is one. */
  unknowns(of: (half: number) => Float64Array): Float64Array {
    const { scales } = this;
    const y = new Float64Array(this.size);
    for (let at = 0; at < y.length; at += scales.length) {
      const coefficients = of(at / scales.length);
      for (let i = 0; i < scales.length; i++) y[at + i] = coefficients[i] / scales[i];
    }
    return y;
  }

  levels(y: Float64Array, yp: Float64Array): Levels {
    const u = this.coefficients(y);
    if (this.size > u.length) return [u, this.coefficients(y, 1), this.coefficients(yp, 1)];
    const [rate, { step }] = [this.coefficients(yp), this.setup.clock];
    return [u, rate, rate, this.form.explicit ? u.map((value, i) => value - step * rate[i]) : u];
  }

  /** The integral of the function with these coefficients. */
  integral(coefficients: Float64Array): number {
    const integrals = this.modeIntegrals();
    let sum = 0;
    for (let i = 0; i < integrals.length; i++) sum += integrals[i] * coefficients[i];
    return sum;
  }

  residual(t: number, y: Float64Array, yp: Float64Array, out: Float64Array): void {
    const { size, constants } = this.space;
    const levels = this.levels(y, yp);
    out.fill(0);
    if (this.load) out.set(this.load.moments(t));
    for (const bound of this.terms) {
      const values = bound.load(levels).run(t);
      bound.term.tests.forEach((test, k) => bound.points.integrate(test, values, k, bound.term.outputs, out));
    }
    for (let i = size; i < this.size; i++) out[i] = yp[i - size] - y[i];
    if (!this.setup.model.floats) return;
    const rows = Float64Array.from(constants, (i) => out[i]);
    this.imbalance = { net: sumOf(rows), gross: sumOf(rows.map(Math.abs)) };
    this.modeIntegrals().forEach((integral, i) => (out[i] -= (this.imbalance.net * integral) / this.volume));
  }

  factor(t: number, y: Float64Array, yp: Float64Array, given: number): boolean {
    const { setup, space, form, parts } = this;
    const shift = setup.model.floats ? Math.max(given, FLOATING_SHIFT) : given;
    if (this.constant && shift === this.shift) return true;
    const levels = this.levels(y, yp);
    for (const bound of this.terms) {
      const { term, points } = bound;
      if (term.jacobians.some(({ constant }) => !constant)) bound.load(levels);
      for (const jacobian of term.jacobians) {
        if (jacobian.constant && parts.has(jacobian)) continue;
        const entries =
          parts.get(jacobian)?.entries ?? new Float64Array(jacobian.couplings.length * points.weights.length);
        parts.set(jacobian, { points, jacobian, entries: bound.run(t, jacobian.kernel, entries) });
      }
    }
    this.solver ??= space.solver(setup.strengths, form.penalties);
    const regular = this.solver.factor([...parts.values()], shift);
    this.shift = regular ? shift : NaN;
    return regular;
  }

  solve(b: Float64Array): void {
    const { scales, shift, solver } = this;
    if (!solver) throw new Error('solve before factor');
    const [n, head] = [scales.length, b.subarray(0, scales.length)];
    if (this.size > n) {
      this.addLevel(1, 1, this.coefficients(b, 1), head);
      this.addLevel(2, shift, this.coefficients(b, 1), head);
    }
    this.setup.task.counts.iterations += solver.solve(head);
    if (this.setup.model.floats) this.centre(head);
    for (let i = 0; i < n; i++) b[i] /= scales[i];
    for (let i = n; i < this.size; i++) b[i] = shift * b[i - n] - b[i];
  }

  mass(v: Float64Array, out: Float64Array): void {
    const n = this.space.size;
    const half = Number(this.size > n);
    this.addLevel(1 + half, 1, this.coefficients(v, half), out.fill(0));
    if (half) out.set(v.subarray(0, n), n);
  }

  /** Takes the mean out of a function, in place. */
  centre(coefficients: Float64Array): Float64Array {
    const mean = this.integral(coefficients) / this.volume;
    for (const i of this.space.constants) coefficients[i] -= mean;
    return coefficients;
  }

  isPositive(): boolean {
    return this.solver?.isPositive() ?? false;
  }

  /** Lets the matrix and its factors be collected. */
  release(): void {
    [this.solver, this.parts, this.shift] = [undefined, new Map(), NaN];
  }

  private addLevel(level: number, factor: number, v: Float64Array, out: Float64Array): void {
    for (const part of this.parts.values()) if (part.jacobian.level === level) addProduct(part, factor, v, out);
  }

  private modeIntegrals(): Float64Array {
    if (this.integrals) return this.integrals;
    const [cells] = this.space.points();
    cells.integrate(VALUE, Float64Array.of(1), 0, 0, (this.integrals = new Float64Array(this.space.size)));
    return this.integrals;
  }
}
