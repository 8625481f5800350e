/**
 * Linear systems on a box of bricks, where factors would be too large: GMRES with no stored matrix. The preconditioner is
 * (√B_x + √B_y + √B_z)², B being the same form along one axis, inverted through its eigenvectors as in R. E. Lynch,
 * J. R. Rice and D. H. Thomas, Direct solution of partial difference equations by tensor product methods.
 */
import { EigenvalueDecomposition, Matrix } from 'ml-matrix';
import { acrossAll, lineMap, type LineMap, type Row } from '../../../numerics/basis/broken-line.js';
import type { Bricks, Slab } from '../../../numerics/forest/bricks.js';
import { gmres } from '../../../numerics/sparse/gmres.js';
import { endStation, gaussStations, jointStations, rowAt, supportsOn, widthOf } from './brick-points.js';
import type { Hold } from './domain.js';
import type { Model, Strengths } from './model.js';
import type { Penalties } from './options.js';
import { addProduct, type Linearised, type LinearSolver } from './space.js';
import { TRACES } from './term.js';

/** Newton's method and the refinement of a linear solution go on from what one solve leaves. */
const REDUCTION = { steady: 1e-4, stepping: 5e-3 };
const MOST_ITERATIONS = 80;

interface Spectrum {
  readonly values: readonly number[];
  /** From moments to the eigenvectors' weights, and from those to modes. */
  readonly analyse: LineMap;
  readonly combine: LineMap;
}

/** `ends` is empty for a periodic axis. `h` gives the length that scales the penalties, from the widths beside a face. */
function spectrumOf(
  slabs: readonly Slab[],
  degree: number,
  ends: readonly Hold[],
  { sigma0, xi0 }: Penalties,
  h: (widths: number[]) => number,
): Spectrum {
  const size = slabs.length * (degree + 1);
  const root = (mode: number): number => Math.sqrt(widthOf(slabs[Math.floor(mode / (degree + 1))]));
  const matrix = Matrix.zeros(size, size);
  /** Adds factor · (a bᵀ + b aᵀ). */
  const couple = (factor: number, a: Row, b: Row): void => {
    for (const [i, left] of a) {
      for (const [j, right] of b) {
        const entry = (factor * left * right) / (root(i) * root(j));
        matrix.set(i, j, matrix.get(i, j) + entry);
        if (i !== j) matrix.set(j, i, matrix.get(i, j));
        else matrix.set(i, i, matrix.get(i, i) + entry);
      }
    }
  };
  for (const station of gaussStations(slabs, degree)) {
    const curvature = rowAt(slabs, degree, station, 2, TRACES.own);
    couple(station.weight / 2, curvature, curvature);
  }
  const faces = [
    ...jointStations(slabs, ends.length === 0).map((station) => ({
      station,
      hold: 'clamped',
      jump: TRACES.jump,
      mean: TRACES.mean,
    })),
    ...ends.map((hold, side) => ({ station: endStation(slabs, side), hold, jump: [2 * side - 1], mean: TRACES.own })),
  ];
  for (const { station, hold, jump, mean } of faces) {
    const [value, slope, moment, shear] = [jump, jump, mean, mean].map((sides, order) =>
      rowAt(slabs, degree, station, order, sides),
    );
    const width = h(station.slabs.map((k) => widthOf(slabs[k])));
    if (hold !== 'sliding') couple(1, value, shear);
    if (hold !== 'sliding') couple(sigma0 / width ** 3 / 2, value, value);
    if (hold !== 'supported') couple(-1, slope, moment);
    if (hold !== 'supported') couple(xi0 / width / 2, slope, slope);
  }
  const { realEigenvalues: values, eigenvectorMatrix: vectors } = new EigenvalueDecomposition(matrix, {
    assumeSymmetric: true,
  });
  const dense = (entry: (i: number, j: number) => number): LineMap =>
    lineMap(
      size,
      values.map((_, i) => values.map((__, j) => [j, entry(i, j)])),
    );
  return {
    values,
    analyse: dense((k, i) => vectors.get(i, k) / root(i)),
    combine: dense((i, k) => vectors.get(i, k) / root(i)),
  };
}

export class BrickSolver implements LinearSolver {
  private readonly spectra: readonly Spectrum[];
  private readonly inverse: Float64Array;
  private parts: readonly Linearised[] = [];
  private shift = 0;

  constructor(
    private readonly model: Model,
    bricks: Bricks,
    degree: number,
    private readonly strengths: Strengths,
    penalties: Penalties,
  ) {
    const typical = bricks.map((slabs) =>
      Math.exp(slabs.reduce((sum, slab) => sum + Math.log(widthOf(slab)), 0) / slabs.length),
    );
    this.spectra = bricks.map((slabs, axis) => {
      const ends = (model.problem.space[axis].periodic ? [] : [0, 1]).map((side): Hold => {
        const holds = Array.from(supportsOn(model, bricks, axis, side).values(), ({ hold }) => hold);
        return holds.every((hold) => hold === holds[0]) ? holds[0] : 'clamped';
      });
      const [a, b] = typical.filter((_, other) => other !== axis);
      const h = (widths: number[]): number =>
        penalties.byDiameter ? Math.hypot(a, b) : Math.min(...widths, Math.cbrt(a * b * Math.max(...widths)));
      return spectrumOf(slabs, degree, ends, penalties, h);
    });
    this.inverse = new Float64Array(this.spectra.reduce((count, { values }) => count * values.length, 1));
  }

  factor(parts: readonly Linearised[], shift: number): boolean {
    [this.parts, this.shift] = [parts.filter(({ jacobian }) => shift ** jacobian.level > 0), shift];
    const { bending, diffusion, reaction } = this.strengths;
    const [second, zeroth] = [diffusion, reaction].map((own) => own[0] + shift * (own[1] + shift * own[2]));
    const [xs, ys, zs] = this.spectra.map(({ values }) => values.map((value) => Math.sqrt(Math.abs(value))));
    const floor = zeroth || bending / this.model.length ** 4;
    let k = 0;
    for (const z of zs)
      for (const y of ys)
        for (const x of xs) this.inverse[k++] = 1 / ((bending * (x + y + z) + second) * (x + y + z) + floor);
    return this.parts.every(({ entries }) => entries.every(Number.isFinite));
  }

  solve(b: Float64Array): number {
    const apply = (v: Float64Array): Float64Array => {
      const out = new Float64Array(v.length);
      for (const part of this.parts) addProduct(part, this.shift ** part.jacobian.level, v, out);
      return this.preconditioned(out);
    };
    const reduction = REDUCTION[this.model.problem.time ? 'stepping' : 'steady'];
    const { x, iterations } = gmres(apply, this.preconditioned(b), reduction, MOST_ITERATIONS);
    b.set(x);
    return iterations;
  }

  /** Judged by the form along each axis. */
  isPositive(): boolean {
    return this.spectra.every(({ values }) => Math.min(...values) > -1e-12 * Math.max(...values));
  }

  private preconditioned(moments: Float64Array): Float64Array {
    const weights = acrossAll(
      this.spectra.map(({ analyse }) => analyse),
      moments,
    );
    for (let k = 0; k < weights.length; k++) weights[k] *= this.inverse[k];
    return acrossAll(
      this.spectra.map(({ combine }) => combine),
      weights,
    );
  }
}
