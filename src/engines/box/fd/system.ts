/** The difference equations on one grid as an implicit system, with their linear algebra. */
import type { GridField } from '../../../field/field.js';
import { componentOf, integrate, pointCount, ruleOf, sampleOn, type Axes } from '../../../field/grid.js';
import { SEVEN_POINTS, type GridSolver, type Log } from '../../../numerics/iterative/grid-matrix.js';

import { finish, largestOf } from '../../../numerics/iterative/vectors.js';
import type { ImplicitSystem } from '../../../numerics/time/system.js';
import type { Counts } from '../../task.js';
import { Assembly } from './assembly.js';
import type { Boundary } from './boundary.js';
import { Floating } from './floating.js';
import type { KernelStore } from './kernels.js';
import { Layout } from './layout.js';
import { iterationFailure, solverFor } from './linear.js';
import type { AxisPlan } from './mesh.js';
import type { BoxModel } from './model.js';
import type { SolverChoice } from './options.js';

/** What all grids of a run share. */
export interface Workshop {
  readonly model: BoxModel;
  readonly boundary: Boundary;
  readonly store: KernelStore;
  readonly plans: readonly AxisPlan[];
  /** By unknown, the size of an error that matters. */
  readonly sizes: Float64Array;
}

/** Line i of a row is node `base + i`, but the first, which a periodic row also ends with, is `first`. */
function copyRow(
  row: Float64Array,
  lines: Int32Array,
  period: number,
  first: number,
  base: number,
  y: Float64Array,
  stride: number,
  volumes: Float64Array,
): void {
  for (let p = 0; p < row.length; p++) {
    const node = lines[p] === 0 || lines[p] === period ? first : base + lines[p];
    row[p] = y[node * stride];
    if (volumes[node] === 0) row[p] = NaN;
  }
}

/**
 * With second derivatives in time, y is u and then v = u_t, and the rows of v are u' − v. They are eliminated in the
 * linear algebra, whose matrix is then J + s ∂F/∂u_t + s² ∂F/∂u_tt on u alone.
 */
export class GridSystem implements ImplicitSystem {
  readonly size: number;

  readonly layout: Layout;
  readonly assembly: Assembly;
  readonly solver: GridSolver;
  readonly log: Log = { iterations: 0, residuals: [], changes: [] };
  /** The accuracy of a linear solve, where the solver has no tolerance of its own. */
  reduction = 1e-10;
  /** Where the iterations are counted, for the grid whose answer is returned. */
  counts: Counts | undefined;
  /** 1 for each entry of v that is in use. */
  readonly moving: Uint8Array;
  private readonly linear: GridSolver;

  /** What the rows of given values were multiplied by, in their order. */
  private readonly multipliers: Float64Array;
  /** The other rows are multiplied by the volumes of their cells. */
  private readonly weighted: boolean;
  private owners: Int32Array | undefined;
  private shift = 0;

  constructor(
    private readonly workshop: Workshop,
    axes: Axes,
    readonly choice: SolverChoice,
  ) {
    const { model, boundary, store } = workshop;
    const { problem, floating, accelerates } = model;
    const layout = (this.layout = new Layout(model, boundary, axes));
    const { size, components } = layout.lattice;
    // Incomplete factors with two more diagonals smooth far better, but a short time step has no need of them.
    const padded = axes.length === 2 && (choice.name === 'multigrid' || (choice.name === 'automatic' && !problem.time));
    const { matrix, given } = (this.assembly = new Assembly(model, store, layout, padded ? SEVEN_POINTS : []));
    this.size = accelerates ? 2 * size : size;
    this.moving = given
      .subarray(0, accelerates ? size : 0)
      .map((fixed, row) => Number(!fixed && problem.unknowns[row % components].timeOrder > 1));

    this.multipliers = new Float64Array(given.reduce((count, fixed) => count + fixed, 0));
    // MGD1 as published halves no row on a face. It is kept so where nothing else calls for the volumes.
    this.weighted =
      choice.name !== 'multigrid' ||
      !layout.even ||
      model.radial ||
      Boolean(problem.region ?? problem.time) ||
      floating.length > 0;
    this.solver = solverFor(problem, matrix, choice);
    this.linear = floating.length > 0 ? new Floating(this.solver, matrix, layout.volumes, floating) : this.solver;
  }

  get owner(): Int32Array {
    const { volumes, lattice } = this.layout;
    this.owners ??= new Int32Array(this.size).map((_, row) =>
      volumes[Math.floor(row / lattice.components)] > 0 ? row % lattice.components : -1,
    );
    return this.owners;
  }

  get dofs(): number {
    return this.layout.lattice.size;
  }

  residual(t: number, y: Float64Array, yp: Float64Array, out: Float64Array): void {
    const { moving, dofs } = this;
    this.assembly.residual(t, y, yp, out);
    for (let i = 0; i < moving.length; i++) out[dofs + i] = moving[i] * yp[i] - y[dofs + i];
  }

  factor(t: number, y: Float64Array, yp: Float64Array, shift: number): boolean {
    const { assembly } = this;
    const { values, lattice } = assembly.matrix;
    this.shift = shift;
    assembly.jacobian(t, y, yp, shift);
    if (!Number.isFinite(largestOf(values))) {
      // sqrt(u) at 0 and |∇u| where u is flat have no derivative, but any nearby one will do.
      const { sizes } = this.workshop;
      const nearby = y.map(
        (value, i) =>
          value + 1e-6 * (sizes[i % lattice.components] + 1e-3 * Math.abs(value)) * (1 + ((i * i * 0.618034) % 1)),
      );
      assembly.jacobian(t, nearby, yp, shift);
      if (!Number.isFinite(largestOf(values))) return false;
    }
    this.scaleRows();
    return this.linear.factor();
  }

  solve(b: Float64Array): void {
    finish(this.solving(b));
  }

  /** The same, with a pause after each iteration. */
  *solving(b: Float64Array): Generator<void, void, void> {
    const { moving, dofs, shift, log, choice } = this;
    const { rows, columns, values } = this.assembly.mass;
    if (moving.length > 0)
      for (let e = 0; e < rows.length; e++) if (columns[e] >= dofs) b[rows[e]] += shift * values[e] * b[columns[e]];
    this.scaleRightSide(b);
    if (!(choice.name === 'sip' && choice.sweeps) || this.workshop.model.problem.time)
      log.residuals.length = log.changes.length = 0;
    const before = log.iterations;
    const ending = yield* this.linear.solve(b.length === dofs ? b : b.subarray(0, dofs), this.reduction, log);
    if (this.counts) this.counts.iterations += log.iterations - before;
    if (ending !== 'converged') {
      // Left to itself, a stepper takes a shorter step, whose matrix is easier.
      if (choice.name === 'automatic' && (this.workshop.model.problem.time || Number.isNaN(b[0]))) b.fill(NaN);
      else throw iterationFailure(choice, ending, log);
    }
    for (let i = 0; i < moving.length; i++) b[dofs + i] = moving[i] * shift * b[i] - b[dofs + i];
  }

  mass(v: Float64Array, out: Float64Array): void {
    const { moving, dofs } = this;
    const { rows, columns, values } = this.assembly.mass;
    out.fill(0, 0, dofs);
    for (let e = 0; e < rows.length; e++) out[rows[e]] += values[e] * v[columns[e]];
    for (let i = 0; i < moving.length; i++) out[dofs + i] = moving[i] * v[i];
  }

  /** The unknowns as a field, in which a line on which the solution has a kink is listed twice. */
  fieldOf(y: Float64Array): GridField {
    const { model, plans } = this.workshop;
    const { lattice, axes: lines, volumes } = this.layout;
    const { components } = lattice;
    const [is, js, ks = Int32Array.of(0)] = lines.map((own, axis) =>
      Int32Array.from([...own.keys()].flatMap((i) => (plans[axis].kinks.includes(own[i]) ? [i, i] : [i]))),
    );
    const axes = lines.map((own, axis) => Float64Array.from([is, js, ks][axis], (i) => own[i]));
    const count = pointCount(axes);
    const values = new Float64Array(count * components);
    const nx = lattice.counts[0];
    for (let line = 0; line < js.length * ks.length * components; line++) {
      const [j, k, c] = [
        js[line % js.length],
        ks[Math.floor(line / js.length) % ks.length],
        Math.floor(line / (js.length * ks.length)),
      ];
      const row = values.subarray(line * is.length, (line + 1) * is.length);
      copyRow(row, is, nx, lattice.node(0, j, k), lattice.node(1, j, k) - 1, y.subarray(c), components, volumes);
    }
    const { coordinates } = model.problem;
    const field: GridField = {
      kind: 'grid',
      axes,
      coordinates: coordinates === 'spherical' ? 'cartesian' : coordinates,
      components,
      values,
    };
    for (const c of model.floating) {
      const [rule, own] = [ruleOf(field), componentOf(field, c)];
      const mean = integrate(rule, own) / integrate(rule);
      for (let i = 0; i < own.length; i++) own[i] -= mean;
    }
    return field;
  }

  /** Sets one unknown in y from its values at all points of the grid's lines. A pole takes their mean. */
  place(values: Float64Array, component: number, y: Float64Array): void {
    const { lattice, axes, volumes } = this.layout;
    const { components, counts, pole } = lattice;
    for (let k = 0; k < counts[2]; k++) {
      let sum = 0;
      for (let j = 0; j < counts[1]; j++) {
        const from = (k * axes[1].length + j) * axes[0].length;
        sum += values[from];
        for (let i = 0; i < counts[0]; i++) {
          const node = lattice.node(i, j, k);
          y[node * components + component] = volumes[node] > 0 ? values[from + i] : 0;
        }
      }
      if (pole) y[lattice.node(0, 0, k) * components + component] = sum / counts[1];
    }
  }

  /** A vector of zeros that lasts as long as the matrix. There is room for a few. */
  vector(): Float64Array {
    return this.assembly.matrix.arena.reals(this.size);
  }

  valuesOf(field: GridField): Float64Array {
    const y = this.vector();
    for (let c = 0; c < field.components; c++) this.place(sampleOn(field, c, this.layout.axes), c, y);
    for (let i = 0; i < y.length; i++) if (Number.isNaN(y[i])) y[i] = 0;
    return y;
  }

  private scaleRightSide(b: Float64Array): void {
    const { multipliers, weighted } = this;
    const { given } = this.assembly;
    const { volumes, lattice } = this.layout;
    const { components, size } = lattice;
    for (let c = 0, fixed = 0; c < components; c++)
      for (let row = c, node = 0; row < size; row += components, node++)
        b[row] *= given[row] ? multipliers[fixed++] : weighted ? volumes[node] : 1;
  }

  /**
   * Multiplies each equation by the volume of its cell, which makes a self-adjoint problem symmetric. A given value's row
   * gets the largest diagonal entry, sign included, without which multigrid diverges.
   */
  private scaleRows(): void {
    const { multipliers, choice, weighted } = this;
    const { volumes } = this.layout;
    const { given, matrix } = this.assembly;
    const { rowStarts, values, scales, size, lattice, diagonal } = matrix;
    const { components } = lattice;
    for (let c = 0, fixed = 0; c < components; c++) {
      let largest = 0;
      for (let row = c, node = 0; row < size; row += components, node++) {
        const own = (weighted ? volumes[node] : 1) * values[diagonal[row]];
        if (!given[row] && Math.abs(own) > Math.abs(largest)) largest = own;
      }
      largest ||= 1;
      // With no tolerance in the equations' own units, the residuals of a system are made comparable.
      const unit =
        components > 1 && !('tol' in choice && choice.tol) ? Math.abs(largest) * (this.workshop.sizes[c] || 1) : 1;
      for (let row = c, node = 0; row < size; row += components, node++) {
        let multiplier = weighted ? volumes[node] : 1;
        if (given[row]) multiplier = multipliers[fixed++] = largest / (values[diagonal[row]] || 1);
        scales[row] = given[row] ? unit : unit * multiplier;
        if (multiplier !== 1)
          for (let entry = rowStarts[row]; entry < rowStarts[row + 1]; entry++) values[entry] *= multiplier;
      }
    }
  }
}
