import type { LineField } from '../../../field/field.js';
import type { Carry, State } from '../../../numerics/time/system.js';
import { figure, SolverFailure, type Snapshot } from '../../task.js';
import type { Scheme } from '../../time/scheme.js';
import { failedSign } from '../diffusion.js';
import { byUnknown, problemField } from '../model-field.js';
import { Points, type Formulas } from '../points.js';
import type { Indicator } from './adapt.js';
import type { Equations } from './equations.js';
import type { Grid } from './grid.js';
import {
  extrapolated,
  fromResidual,
  fullNorm,
  normOfBubble,
  partsOfNorm,
  totalOf,
  type Bubbles,
  type Norm,
} from './indicators.js';
import { projector } from './projection.js';
import { HermiteSpace } from './space.js';
import { GalerkinSystem } from './system.js';

/** All that is the same on every grid of a pass. */
export interface Setting {
  readonly equations: Equations;
  readonly quadrature: number | undefined;
  readonly norm: Norm;
  readonly initial: { readonly field: LineField; readonly scalars: Float64Array };
  /** By model unknown. */
  readonly absolute: Float64Array;
  readonly relative: number;
  /** ρ of each evolving field whose ρ may change sign in time. */
  readonly signs: Formulas;
  /** The figures that go with a snapshot, from the H2 estimates at degrees p and p + 1. */
  figures(field: LineField, t: number, estimates: readonly [number, number]): number[] | undefined;
}

/** The Galerkin method on one grid. */
export class Galerkin implements Scheme {
  readonly space: HermiteSpace;
  readonly system: GalerkinSystem;
  readonly dofs: number;
  readonly easedRows: readonly number[];
  readonly needsSettling: boolean;

  constructor(
    readonly setting: Setting,
    readonly grid: Grid,
  ) {
    const { fields, scalars } = setting.equations.model;
    this.space = new HermiteSpace(grid, fields.length, setting.quadrature);
    this.system = new GalerkinSystem(setting.equations, this.space);
    this.dofs = this.space.size + scalars.filter(({ role }) => role !== 'auxiliary').length;
    this.easedRows = this.system.easedRows;
    this.needsSettling = [...fields, ...scalars].some(({ evolves }) => !evolves);
  }

  initialValues(): Float64Array {
    const { field, scalars } = this.setting.initial;
    const y = new Float64Array(this.system.size);
    projector(this.space, field.breaks, field.degree)(field, y);
    y.set(scalars, this.space.size);
    return y;
  }

  carryTo(next: Galerkin): Carry {
    const project = projector(next.space, this.grid.breaks, this.space.width - 1);
    return (y) => {
      const carried = new Float64Array(next.system.size);
      project(this.space.field(y), carried);
      carried.set(y.subarray(this.space.size), next.space.size);
      return carried;
    };
  }

  bubbles({ t, y, yp }: State): Bubbles {
    return fromResidual(this.setting.equations, this.system, t, y, yp);
  }

  /** From U's own coefficients alone: far cheaper than the residual. */
  roughBubbles(y: Float64Array): Bubbles {
    const local = new Float64Array(this.space.localSize);
    this.space.toLocal(y, local);
    return extrapolated(this.space, local);
  }

  /** The error that each field may have in the chosen norm. A rate is not controlled apart from its field. */
  allowances(field: LineField): number[] {
    const { equations, absolute, relative, norm } = this.setting;
    const { fields, from, to } = equations.model;
    const parts = partsOfNorm(field, norm);
    return fields.map(({ role }, c) =>
      role === 'own'
        ? absolute[c] * (norm === 'l2' ? Math.sqrt(to - from) : 1) + relative * fullNorm(parts, c)
        : Infinity,
    );
  }

  /** For each element, the indicator of the field that is furthest from its allowance. */
  indicators(bubbles: Bubbles, allowances: readonly number[]): Indicator[] {
    return this.grid.elements.map(({ degree }, k) => {
      let worst: Indicator = { error: 0, higher: 0, lower: 0, smooth: true };
      let lower = 0;
      allowances.forEach((allowed, c) => {
        const first = 4 * (k * allowances.length + c);
        const size = (j: number): number =>
          Math.abs(bubbles[first + j] * normOfBubble(this.setting.norm, degree - 1 + j, this.grid.widthOf(k))) /
            allowed || 0;
        const error = Math.sqrt(size(2) ** 2 + size(3) ** 2);
        lower = Math.max(lower, Math.sqrt(size(1) ** 2 + error ** 2));
        const smooth =
          bubbles[first + 2] ** 2 + bubbles[first + 3] ** 2 < (bubbles[first] ** 2 + bubbles[first + 1] ** 2) / 4;
        if (error > worst.error) worst = { error, higher: size(3), lower, smooth };
      });
      return { ...worst, lower };
    });
  }

  snapshot(state: State): Snapshot {
    const { space, setting } = this;
    const { model } = setting.equations;
    const [bubbles, own] = [this.bubbles(state), space.field(state.y)];
    const field = problemField(model, own, state.y.subarray(space.size));
    const inH2 = (j: number): number =>
      Math.max(
        ...byUnknown(
          model,
          model.fields.map((_, c) => totalOf(space, bubbles, c, 'h2', [j])),
        ),
      );
    return {
      field,
      rate: model.problem.time && problemField(model, space.field(state.yp), state.yp.subarray(space.size)),
      indicators: Float64Array.from(this.indicators(bubbles, this.allowances(own)), ({ error }) => error),
      degrees: Uint8Array.from(this.grid.elements, ({ degree }) => degree),
      dofs: this.dofs,
      spatialErrors: byUnknown(
        model,
        model.fields.map((_, c) => totalOf(space, bubbles, c, 'l2', [2, 3])),
      ),
      figures: setting.figures(field, state.t, [inH2(2), inH2(3)]),
    };
  }

  fault({ t, y, yp }: State): SolverFailure | undefined {
    const { signs, equations } = this.setting;
    const { space, system } = this;
    if (signs.rows === 0) return undefined;
    system.residual(t, y, yp, new Float64Array(system.size));
    const values = new Float64Array(space.weights.length * signs.rows);
    new Points(signs, space.inner, space.localSize).evaluate(t, system.local, system.localRate, values, 0);
    const failed = failedSign(values, signs.rows);
    if (!failed) return undefined;
    const where = `${equations.model.problem.space[0].name} = ${figure(space.inner.x[failed.point])}`;
    return new SolverFailure(
      `The coefficient of the fourth derivative has changed sign near ${where} by t = ${figure(t)}, which makes the problem ill-posed from then on. Keep its sign, or end the run earlier.`,
    );
  }
}
