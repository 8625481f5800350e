/** Q_p on a box of bricks. Its modes are the tensor product of those of three broken lines, the first axis fastest. */
import type { Field } from '../../../field/field.js';
import { acrossAll, lineProjection, sampling } from '../../../numerics/basis/broken-line.js';
import { legendreLobatto } from '../../../numerics/basis/lobatto.js';
import { adaptedBricks, commonBricks, slabsOf, type Bricks } from '../../../numerics/forest/bricks.js';
import { compile, contains, type Expr } from '../../../symbolic/index.js';
import { holdsTime, mayJump } from '../core/form.js';
import { sumOf } from '../core/sum.js';
import { brickPoints, pointsInBricks, widthOf } from './brick-points.js';
import { BrickSolver } from './brick-solver.js';
import type { Model, Strengths } from './model.js';
import type { Penalties } from './options.js';
import { type LinearSolver, type Points, type Space } from './space.js';
import { POSITION, VALUE } from './term.js';

/** About this many points along the box look for narrow features, and integrate formulas that jump. */
const SCAN = 48;
const MOST_SCANS = 3;
/** Mostly the vectors of GMRES and the values at the quadrature points. */
const BYTES_PER_MODE = 1800;

export class BrickSpace implements Space {
  readonly size: number;
  readonly volumes: Float64Array;
  readonly cellOf: Int32Array;
  readonly constants: Int32Array;
  readonly bytes: number;
  private made: readonly Points[] | undefined;

  constructor(
    private readonly model: Model,
    private readonly bricks: Bricks,
    readonly degree: number,
  ) {
    const [[nx, ny, nz], n] = [bricks.map(({ length }) => length), degree + 1];
    this.size = nx * ny * nz * n ** 3;
    this.bytes = BYTES_PER_MODE * this.size;
    const slabs = Array.from({ length: nx * ny * nz }, (_, brick) => slabsOf(bricks, brick));
    this.volumes = Float64Array.from(slabs, (own) =>
      own.reduce((volume, k, axis) => volume * widthOf(bricks[axis][k]), 1),
    );
    this.constants = Int32Array.from(slabs, ([i, j, k]) => n * (i + n * nx * (j + n * ny * k)));
    this.cellOf = new Int32Array(this.size);
    for (let k = 0, mode = 0; k < n * nz; k++)
      for (let j = 0; j < n * ny; j++)
        for (let i = 0; i < n * nx; i++)
          this.cellOf[mode++] = Math.floor(i / n) + nx * (Math.floor(j / n) + ny * Math.floor(k / n));
  }

  points(): readonly Points[] {
    return (this.made ??= brickPoints(this.model, this.bricks, this.degree));
  }

  withDegree(degree: number): Space {
    return new BrickSpace(this.model, this.bricks, degree);
  }

  adapted(marks: Int8Array): BrickSpace {
    const next = adaptedBricks(this.bricks, marks);
    return next.every((slabs, axis) => slabs === this.bricks[axis])
      ? this
      : new BrickSpace(this.model, next, this.degree);
  }

  noticing(formulas: readonly Expr[], times: readonly number[], scans = MOST_SCANS): Space {
    const varying = formulas.filter((formula) => contains(formula, (node) => POSITION.includes(node)));
    // A series is smooth, and dear.
    const looks = varying.filter((formula) => !contains(formula, ({ kind }) => kind === 'sum'));
    if (looks.length === 0 || scans === 0) return this;
    const rules = [this.degree + 2, this.denseCount()].map((count) => pointsInBricks(this.bricks, this.degree, count));
    const marks = new Int8Array(this.volumes.length);
    for (const formula of looks) {
      for (const t of times.filter((_, k) => k === 0 || (holdsTime(formula) && k % 4 === 1))) {
        const [own, dense] = rules.map((points) => {
          const [values, sums] = [valuesAt(this.model, points, formula, t), new Float64Array(marks.length)];
          values.forEach((value, q) => (sums[points.cells[0][q]] += points.weights[q] * value * value));
          return sums;
        });
        const whole = sumOf(dense);
        dense.forEach(
          (sum, brick) => (marks[brick] |= Number(Math.abs(sum - own[brick]) > 0.3 * sum && sum > 0.02 * whole)),
        );
      }
    }
    const next = this.adapted(marks);
    return next === this ? this : next.noticing(formulas, times, scans - 1);
  }

  commonWith(other: BrickSpace): Space {
    return new BrickSpace(this.model, commonBricks(this.bricks, other.bricks), this.degree);
  }

  transferTo(other: BrickSpace): (coefficients: Float64Array) => Float64Array {
    const maps = this.bricks.map((slabs, axis) => lineProjection(slabs, this.degree, other.bricks[axis], other.degree));
    return (coefficients) => acrossAll(maps, coefficients);
  }

  project(formula: Expr, t: number): Float64Array {
    const points = pointsInBricks(this.bricks, this.degree, mayJump(formula) ? this.denseCount() : this.degree + 3);
    const moments = new Float64Array(this.size);
    points.integrate(VALUE, valuesAt(this.model, points, formula, t), 0, 1, moments);
    return moments.map((moment, i) => moment / this.volumes[this.cellOf[i]]);
  }

  /** By its values at the Lobatto points of each brick, so that the planes between bricks are listed twice. */
  field(coefficients: Float64Array): Field {
    const { bricks, degree } = this;
    const { nodes } = legendreLobatto(degree);
    return {
      kind: 'grid',
      coordinates: 'cartesian',
      components: 1,
      axes: bricks.map((slabs) =>
        Float64Array.from(
          slabs.flatMap(({ from, to }) => Array.from(nodes, (s, i) => (i === degree ? to : from + s * (to - from)))),
        ),
      ),
      breaks: bricks.map((slabs) => Float64Array.of(slabs[0].from, ...slabs.map(({ to }) => to))),
      values: acrossAll(
        bricks.map((slabs) => sampling(slabs, degree, nodes)),
        coefficients,
      ),
    };
  }

  solver(strengths: Strengths, penalties: Penalties): LinearSolver {
    return new BrickSolver(this.model, this.bricks, this.degree, strengths, penalties);
  }

  private denseCount(): number {
    return Math.max(this.degree + 4, Math.min(24, Math.ceil(SCAN / Math.cbrt(this.volumes.length))));
  }
}

function valuesAt({ problem }: Model, { geometry, weights }: Points, formula: Expr, t: number): Float64Array {
  const [input, values] = [new Float64Array(3 * weights.length), new Float64Array(weights.length)];
  POSITION.forEach((axis, k) => geometry.get(axis)?.forEach((x, q) => (input[3 * q + k] = x)));
  compile(POSITION, [formula], problem.parameters)(t, values.length, input, values);
  return values;
}
