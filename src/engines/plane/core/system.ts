/** A weak form on a space as F(t, y, y') = 0, with its linear algebra. */
import { modeIntegrals } from '../../../numerics/forest/transfer.js';
import { recycle, usedReals, usedWholes } from '../../../numerics/sparse/recycling.js';
import type { ImplicitSystem } from '../../../numerics/time/system.js';
import { assembleJacobian, assembleResidual, load, type Levels } from './assembly.js';
import { BlockSolver } from './block-solver.js';
import { BlockPattern } from './pattern.js';
import type { Space } from './space.js';

export interface Setting {
  /** By unknown, whether it is of second order in time. */
  readonly accelerates: readonly boolean[];
  /** The unknowns that only derivatives fix. */
  readonly floating: readonly number[];
  /** By unknown, its mean diffusion. */
  readonly diffusion: readonly number[];
  /** Any u_t is then that of pseudo-time. */
  readonly steady: boolean;
}

/** The entries of a matrix that are not rounding noise, in compressed rows, with their places in the full pattern. */
interface Thin {
  readonly rowStarts: Int32Array;
  readonly columns: Int32Array;
  readonly entries: Int32Array;
  readonly values: Float64Array;
}

function thinned({ rowStarts, size, columns }: BlockPattern, full: Float64Array): Thin {
  const [starts, entries] = [new Int32Array(size + 1), usedWholes(full.length)];
  let count = 0;
  for (let row = 0; row < size; starts[++row] = count) {
    // A row's own cell comes first, and as a rule nothing follows it.
    let end = rowStarts[row + 1];
    while (end > rowStarts[row] && full[end - 1] === 0) end--;
    let largest = 0;
    for (let k = rowStarts[row]; k < end; k++) if (Math.abs(full[k]) > largest) largest = Math.abs(full[k]);
    for (let k = rowStarts[row]; k < end; k++) if (!(Math.abs(full[k]) <= 1e-13 * largest)) entries[count++] = k;
  }
  const thin = {
    rowStarts: starts,
    entries: entries.slice(0, count),
    columns: new Int32Array(count),
    values: new Float64Array(count),
  };
  for (let k = 0; k < count; k++) {
    thin.columns[k] = columns[entries[k]];
    thin.values[k] = full[entries[k]];
  }
  recycle(entries);
  return thin;
}

interface Algebra {
  readonly pattern: BlockPattern;
  readonly solver: BlockSolver;
  readonly values: Float64Array;
  /** The constant part of ∂F/∂u, and the derivatives by u_t and u_tt. */
  stiffness?: Float64Array;
  readonly masses: (Thin | undefined)[];
}

/**
 * y is the space's unknowns, followed by v = u_t for those of second order in time. The rows u' − v = 0 are eliminated in
 * `solve`, so a wave costs the factors of one unknown.
 *
 * The mean of a floating unknown's equation is taken out, and kept as its `imbalance`; the unknown's first entry is held at zero.
 */
export class PlaneSystem implements ImplicitSystem {
  readonly size: number;
  readonly owner: Int32Array;
  /** For each entry of v, that of u. */
  readonly twins: Int32Array;
  readonly imbalance: Float64Array;
  private algebra: Algebra | undefined;
  /** That of the latest factors. */
  shift = 0;
  private readonly rate: Float64Array;
  private readonly acceleration: Float64Array;
  /** For each floating unknown, the integral of each basis function over the area. */
  private readonly means: readonly Float64Array[];

  constructor(
    readonly space: Space,
    private readonly setting: Setting,
  ) {
    const own = new Int32Array(space.size);
    for (let cell = 0; cell < space.degrees.length; cell++)
      for (let c = 1; c < space.components; c++) own.fill(c, space.start(cell, c), space.start(cell, c + 1));
    this.twins = own.map((_, i) => i).filter((i) => setting.accelerates[own[i]]);
    this.size = space.size + this.twins.length;
    this.owner = new Int32Array(this.size).fill(-1);
    this.owner.set(own);
    [this.rate, this.acceleration] = [new Float64Array(space.size), new Float64Array(space.size)];
    this.imbalance = new Float64Array(setting.floating.length);
    this.means = setting.floating.map((c) => {
      const means = new Float64Array(space.size);
      space.degrees.forEach((degree, cell) =>
        means.set(modeIntegrals(space.tiling, cell, degree), space.start(cell, c)),
      );
      return space.rescaled(means, 1).map((value) => value / space.area);
    });
  }

  /** They hold until the next call. */
  levels(y: Float64Array, yp: Float64Array): Levels {
    const { twins, rate, acceleration, space } = this;
    if (twins.length === 0) return [y, yp, acceleration];
    rate.set(yp.subarray(0, space.size));
    for (let k = 0; k < twins.length; k++) {
      rate[twins[k]] = y[space.size + k];
      acceleration[twins[k]] = yp[space.size + k];
    }
    return [y, rate, acceleration];
  }

  /** y with the mean of each floating unknown taken out. */
  centred(y: Float64Array): Float64Array {
    const { space } = this;
    const out = this.means.length > 0 ? y.slice() : y;
    this.setting.floating.forEach((c, k) => {
      const mean = this.means[k].reduce((sum, weight, i) => sum + weight * y[i], 0);
      space.scales.forEach((scale, cell) => (out[space.start(cell, c)] -= mean / scale));
    });
    return out;
  }

  residual(t: number, y: Float64Array, yp: Float64Array, out: Float64Array): void {
    const { space, twins, setting } = this;
    assembleResidual(space, t, this.levels(y, yp), out);
    for (let k = 0; k < twins.length; k++) out[space.size + k] = yp[twins[k]] - y[space.size + k];
    setting.floating.forEach((c, k) => {
      const sum = space.scales.reduce((sofar, scale, cell) => sofar + out[space.start(cell, c)] / scale, 0);
      this.imbalance[k] = sum / space.area;
      this.means[k].forEach((weight, i) => (out[i] -= sum * weight));
      out[space.start(0, c)] += this.pin(c) * y[space.start(0, c)];
    });
  }

  factor(t: number, y: Float64Array, yp: Float64Array, shift: number): boolean {
    const { solver, values } = this.assembled(t, y, yp, shift);
    return solver.factor(values, !this.setting.steady);
  }

  get pattern(): BlockPattern {
    return (this.algebra ??= this.newAlgebra()).pattern;
  }

  /** The entries that `factor` would factorise, in `pattern`. They hold until the next call of either. */
  matrix(t: number, y: Float64Array, yp: Float64Array, shift: number): Float64Array {
    return this.assembled(t, y, yp, shift).values;
  }

  private assembled(t: number, y: Float64Array, yp: Float64Array, shift: number): Algebra {
    const { space, setting } = this;
    const algebra = (this.algebra ??= this.newAlgebra());
    const { pattern, values, masses } = algebra;
    const jacobians = [0, 1, 2].map((level) => space.batches.map(({ term }) => term.jacobians[level]));
    const constant = jacobians.map((own) => own.every((jacobian) => jacobian.constant));
    for (const batch of space.batches)
      if (batch.term.jacobians.some((jacobian) => !jacobian.constant)) load(space, batch, this.levels(y, yp));
    for (const level of shift > 0 ? [1, 2] : []) {
      if ((constant[level] && masses[level]) || jacobians[level].every(({ couplings }) => couplings.length === 0))
        continue;
      assembleJacobian(space, pattern, t, level, true, values.fill(0));
      assembleJacobian(space, pattern, t, level, false, values);
      masses[level] = thinned(pattern, values);
    }
    if (algebra.stiffness) values.set(algebra.stiffness);
    else {
      assembleJacobian(space, pattern, t, 0, true, values.fill(0));
      const neededAgain = constant[0] ? !setting.steady : jacobians[0].some((jacobian) => jacobian.constant);
      if (neededAgain) (algebra.stiffness = usedReals(values.length)).set(values);
    }
    assembleJacobian(space, pattern, t, 0, false, values);
    masses.forEach((mass, level) => {
      for (let k = 0, factor = shift ** level; mass && k < mass.entries.length; k++)
        values[mass.entries[k]] += factor * mass.values[k];
    });
    for (const c of setting.floating) {
      const [first, n, mean] = [space.start(0, c), space.offsets[1], new Float64Array(space.size)];
      mean[first] = 1;
      pattern.convert('momentsFromModes', mean);
      for (let i = 0; i < n; i++)
        for (let j = 0; j < n; j++)
          values[pattern.rowStarts[first + i] + c * n + j] += this.pin(c) * mean[first + i] * mean[first + j];
    }
    this.shift = shift;
    return algebra;
  }

  solve(b: Float64Array): void {
    const { twins, space, shift, algebra } = this;
    if (!algebra) throw new Error('solve before factor');
    algebra.pattern.convert('momentsFromModes', b);
    if (twins.length > 0) {
      const spread = algebra.pattern.convert('fromModes', this.spread(b));
      this.addMass(1, 1, spread, b);
      this.addMass(2, shift, spread, b);
    }
    algebra.solver.solve(b);
    algebra.pattern.convert('toModes', b);
    for (let k = 0; k < twins.length; k++) b[space.size + k] = shift * b[twins[k]] - b[space.size + k];
  }

  mass(v: Float64Array, out: Float64Array): void {
    const { twins, space, rate, algebra } = this;
    if (!algebra) throw new Error('mass before factor');
    out.fill(0);
    if (twins.length > 0) this.addMass(2, 1, algebra.pattern.convert('fromModes', this.spread(v)), out);
    rate.set(v.subarray(0, space.size));
    for (let k = 0; k < twins.length; k++) {
      out[space.size + k] = v[twins[k]];
      rate[twins[k]] = 0;
    }
    if (algebra.masses[1]) this.addMass(1, 1, algebra.pattern.convert('fromModes', rate), out);
    algebra.pattern.convert('momentsToModes', out);
  }

  /** Gives up the matrix, its pattern and its factors, whose memory then serves the next mesh. */
  release(): void {
    if (!this.algebra) return;
    const { solver, pattern, values, stiffness } = this.algebra;
    solver.release();
    for (const array of [pattern.columns, pattern.mirrors, values, stiffness]) if (array) recycle(array);
    this.algebra = undefined;
  }

  /** The v of a vector, in the places of its u. */
  private spread(y: Float64Array): Float64Array {
    const { twins, rate, space } = this;
    rate.fill(0);
    for (let k = 0; k < twins.length; k++) rate[twins[k]] = y[space.size + k];
    return rate;
  }

  private addMass(level: number, factor: number, v: Float64Array, out: Float64Array): void {
    const mass = this.algebra?.masses[level];
    if (!mass) return;
    const { rowStarts, columns, values } = mass;
    for (let row = 0, k = 0; row < this.space.size; row++) {
      let sum = 0;
      for (const end = rowStarts[row + 1]; k < end; k++) sum += values[k] * v[columns[k]];
      out[row] += factor * sum;
    }
  }

  private pin(c: number): number {
    return this.setting.diffusion[c] * this.space.scales[0] ** 2;
  }

  private newAlgebra(): Algebra {
    const pattern = new BlockPattern(this.space);
    return { pattern, solver: new BlockSolver(pattern), values: usedReals(pattern.columns.length), masses: [] };
  }
}
