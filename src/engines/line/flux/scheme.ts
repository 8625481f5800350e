import type { LineField } from '../../../field/field.js';
import { normOf } from '../../../field/line.js';
import type { State } from '../../../numerics/time/system.js';
import type { Snapshot, SolverFailure } from '../../task.js';
import type { Scheme } from '../../time/scheme.js';
import type { InitialValues } from '../initial-values.js';
import { byUnknown, problemField } from '../model-field.js';
import type { Equations } from './equations.js';
import { errorSquares, recoveredSlope } from './estimates.js';
import type { Watch } from './faults.js';
import { Grid, type Layout } from './grid.js';
import { FluxSystem } from './system.js';
import type { Term } from './term.js';

/** What sets one method apart from the others. */
export interface Method {
  /** Its answer is the values at the mesh points. */
  readonly nodal: boolean;
  /** Fields, besides the auxiliary ones, that the stepper's error test leaves out. */
  readonly untested?: readonly number[];
  /** The terms of all rows but the boxed ones. */
  terms(grid: Grid): Term[];
  /** Its interpolant, where that is not the polynomial through the nodes. */
  shaped?(field: LineField): LineField;
}

/** All that is the same on every mesh of a pass. */
export interface Setting {
  readonly equations: Equations;
  readonly method: Method;
  readonly layout: Layout;
  readonly initial: InitialValues;
  /** By model unknown. */
  readonly absolute: Float64Array;
  readonly relative: number;
  readonly kept: readonly boolean[];
  readonly watch: Watch;
}

export interface Assessment {
  /** The polynomial through the nodal values of the model's fields. */
  readonly field: LineField;
  /** By field, the reciprocal of the L2 error that the demand allows; 0 for one that is not judged. */
  readonly weights: Float64Array;
  /** By field, the estimated L2 error. */
  readonly errors: Float64Array;
  /** Each cell's error as a multiple of the demand. */
  readonly indicators: Float64Array;
  /** The largest error of any field as a multiple of the demand. */
  readonly estimate: number;
}

/** A flux engine on one mesh. y holds the nodal values, then the scalars. */
export class FluxScheme implements Scheme {
  readonly grid: Grid;
  readonly size: number;
  readonly dofs: number;
  readonly needsSettling: boolean;
  readonly easedRows: readonly number[];
  private assembled: FluxSystem | undefined;

  constructor(
    readonly setting: Setting,
    breaks: Float64Array,
  ) {
    const { equations, layout } = setting;
    const { scalars } = equations.form.model;
    this.grid = new Grid(layout, breaks);
    this.size = this.grid.size + scalars.length;
    this.dofs = this.grid.size + scalars.filter(({ role }) => role !== 'auxiliary').length;
    this.needsSettling = equations.needsSettling;
    this.easedRows = equations.easedRows(this.grid);
  }

  /** Made when first asked for, since a mesh that is only tried out needs none. */
  get system(): FluxSystem {
    const { equations, method } = this.setting;
    return (this.assembled ??= new FluxSystem(equations.assemble(this.grid, method.terms(this.grid), this.owners())));
  }

  initialValues(): Float64Array {
    const { grid, setting } = this;
    const { fields } = grid.layout;
    const values = setting.initial.sample(grid.positions());
    const [y, visits] = [new Float64Array(this.size), new Uint8Array(grid.size)];
    // A node that two cells share takes the mean of their values.
    grid.index.forEach((node, point) => {
      visits[node]++;
      for (let c = 0; c < fields; c++) y[node + c] += (values[point * fields + c] - y[node + c]) / visits[node];
    });
    y.set(setting.initial.scalars, grid.size);
    return this.clamped(y);
  }

  /** In place: no kept unknown is negative. */
  clamped(y: Float64Array): Float64Array {
    const { size, layout } = this.grid;
    this.setting.kept.forEach((kept, k) => {
      const [first, end] = k < layout.fields ? [k, size] : [size + k - layout.fields, size + k - layout.fields + 1];
      for (let i = first; kept && i < end; i += layout.fields) if (y[i] < 0) y[i] = 0;
    });
    return y;
  }

  assess(y: Float64Array): Assessment {
    const { grid, setting } = this;
    const { fields } = setting.equations.form.model;
    const field = grid.field(y);
    const squares = errorSquares(field, grid.stretches);
    const [weights, errors] = [new Float64Array(fields.length), new Float64Array(fields.length)];
    const indicators = new Float64Array(grid.cells);
    let estimate = 0;
    fields.forEach(({ role }, c) => {
      const allowed = setting.absolute[c] * Math.sqrt(grid.length) + setting.relative * normOf(field, c);
      const weight = (weights[c] = role === 'own' && allowed > 0 ? 1 / allowed : 0);
      let sum = 0;
      for (let cell = 0; cell < grid.cells; cell++) {
        sum += squares[cell * fields.length + c];
        indicators[cell] += weight * weight * squares[cell * fields.length + c];
      }
      errors[c] = Math.sqrt(sum);
      estimate = Math.max(estimate, weight * errors[c]);
    });
    for (let cell = 0; cell < grid.cells; cell++) indicators[cell] = Math.sqrt(indicators[cell]);
    return { field, weights, errors, indicators, estimate };
  }

  snapshot(state: State): Snapshot {
    const { grid, setting } = this;
    const { method, equations, kept } = setting;
    const { model } = equations.form;
    const y = kept.includes(true) ? this.clamped(state.y.slice()) : state.y;
    const { field, errors, indicators } = this.assess(y);
    const shown = (plain: LineField, values: Float64Array): LineField =>
      problemField(model, method.shaped?.(plain) ?? plain, values.subarray(grid.size));
    const slope = grid.degree === 1 ? recoveredSlope(field, grid.stretches) : undefined;
    return {
      field: shown(field, y),
      rate: model.problem.time && shown(grid.field(state.yp), state.yp),
      slope: slope && problemField(model, slope, new Float64Array(model.scalars.length)),
      nodal: method.nodal,
      indicators,
      degrees: new Uint8Array(grid.cells).fill(grid.degree),
      dofs: this.dofs,
      spatialErrors: byUnknown(model, errors),
    };
  }

  fault(state: State): SolverFailure | undefined {
    return this.setting.watch.fault(this, state);
  }

  private owners(): Int32Array {
    const { fields, scalars } = this.setting.equations.form.model;
    const n = fields.length;
    const { untested = [] } = this.setting.method;
    const tested = [...fields, ...scalars].map(({ role }, k) =>
      role === 'auxiliary' || untested.includes(k) ? -1 : k,
    );
    return new Int32Array(this.size).map((_, i) => tested[i < this.grid.size ? i % n : n + i - this.grid.size]);
  }
}
