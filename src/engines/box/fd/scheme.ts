/**
 * A grid and those that it is compared with, as one system. They take the same steps, so the errors in time cancel
 * from their differences, and each frame has an estimate of the error in space that it has gathered so far.
 */
import type { Axes } from '../../../field/grid.js';
import type { ImplicitSystem, State } from '../../../numerics/time/system.js';
import { contains, nodesOf, partial, TIME, type Expr } from '../../../symbolic/index.js';
import type { Snapshot, Task } from '../../task.js';
import type { Scheme } from '../../time/scheme.js';
import { cellValues } from './cuts.js';
import { companionsOf, richardson, snapshotOf } from './estimate.js';
import { AUTOMATIC, readSolver } from './options.js';
import { GridSystem, type Workshop } from './system.js';

/** The reduction of a linear solve within a step, whose Newton iteration makes up the rest. SIP stops on its change, which understates its error. */
const IN_A_STEP = { automatic: 5e-2, direct: 0, multigrid: 1e-4, sip: 1e-5 };

/** Radau's method chains its solves, so their errors add up. */
const IN_A_STAGE = 2e-2;

const NOTE = 'box start';

const isRate = (node: Expr): boolean => node.kind === 'unknown' && node.orders[TIME] > 0;

export class GridScheme implements Scheme, ImplicitSystem {
  readonly system: ImplicitSystem = this;
  readonly size: number;
  readonly owner: Int32Array;
  readonly nonlinearInRate: boolean;
  readonly dofs: number;
  /** On a grid that stays, a condition that contradicts the initial values can simply hold at once. */
  readonly easedRows = [];
  readonly needsSettling = false;
  readonly grids: readonly GridSystem[];
  /** By unknown, the order of convergence seen in the latest snapshot. */
  latestOrders: Float64Array = new Float64Array(0);
  private readonly starts = [0];
  private readonly reportsRates: boolean;
  private readonly initial: Float64Array;

  constructor(
    { problem, counts, checking, stepping, notes }: Task,
    private readonly workshop: Workshop,
    axes: Axes,
  ) {
    const choice = checking ? AUTOMATIC : readSolver(problem.steering.solver);
    this.grids = [axes, ...companionsOf(axes, workshop.plans)].map(
      (own, i) => new GridSystem(workshop, own, i === 0 ? choice : AUTOMATIC),
    );
    this.grids[0].counts = counts;
    this.dofs = this.grids[0].dofs;
    for (const grid of this.grids) {
      grid.reduction = Math.min(IN_A_STEP[grid.choice.name], stepping.name === 'radau' ? IN_A_STAGE : 1);
      this.starts.push(this.starts[this.starts.length - 1] + grid.size);
    }
    this.size = this.starts[this.grids.length];
    this.owner = new Int32Array(this.size);
    this.grids.forEach((grid, g) => this.owner.set(grid.owner, this.starts[g]));
    this.nonlinearInRate = problem.equations.some(({ residual }) =>
      nodesOf([residual], 'unknown').some((leaf) => isRate(leaf) && contains(partial(residual, leaf), isRate)),
    );
    this.reportsRates = problem.reports.some(({ value }) => contains(value, isRate));
    // Noise is dear to evaluate, so a check takes the initial values from the answer's pass.
    const earlier = notes.get(NOTE) as { axes: Axes; values: Float64Array } | undefined;
    this.initial = earlier?.axes === axes ? earlier.values : this.sampleStart();
    notes.set(NOTE, { axes, values: this.initial });
  }

  part(vector: Float64Array, grid: number): Float64Array {
    return vector.subarray(this.starts[grid], this.starts[grid + 1]);
  }

  residual(t: number, y: Float64Array, yp: Float64Array, out: Float64Array): void {
    this.grids.forEach((grid, g) => grid.residual(t, this.part(y, g), this.part(yp, g), this.part(out, g)));
  }

  factor(t: number, y: Float64Array, yp: Float64Array, shift: number): boolean {
    return this.grids.every((grid, g) => grid.factor(t, this.part(y, g), this.part(yp, g), shift));
  }

  solve(b: Float64Array): void {
    this.grids.forEach((grid, g) => grid.solve(this.part(b, g)));
  }

  mass(v: Float64Array, out: Float64Array): void {
    this.grids.forEach((grid, g) => grid.mass(this.part(v, g), this.part(out, g)));
  }

  initialValues(): Float64Array {
    return this.initial.slice();
  }

  private sampleStart(): Float64Array {
    const { problem } = this.workshop.model;
    const all = new Float64Array(this.size);
    this.grids.forEach((grid, g) => {
      const y = this.part(all, g);
      problem.unknowns.forEach(({ initial, initialRate, guess }, c) => {
        const [value, { axes }] = [initial ?? guess, grid.layout];
        if (value) grid.place(cellValues(problem, value.value, axes), c, y);
        if (initialRate && grid.moving.length > 0)
          grid.place(cellValues(problem, initialRate.value, axes), c, y.subarray(grid.dofs));
      });
    });
    return all;
  }

  snapshot({ y, yp }: State): Snapshot {
    const [field, ...companions] = this.grids.map((grid, g) => grid.fieldOf(this.part(y, g)));
    const { errors, orders } = richardson(this.workshop.model, field, companions);
    this.latestOrders = orders;
    return { ...snapshotOf(field, this.dofs, errors), rate: this.reportsRates ? this.grids[0].fieldOf(yp) : undefined };
  }

  fault(): undefined {
    return undefined;
  }
}
