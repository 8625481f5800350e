import { uniformMesh } from '../../../numerics/mesh/line.js';
import { add, mul, number, partial, unknown, ZERO, type Expr } from '../../../symbolic/index.js';
import { SIDES } from '../ends.js';
import { atStart, genericValue, samplerOf, startTime } from '../formulas.js';
import type { LineModel } from '../model.js';
import { pastOf, type Past } from '../past.js';
import { Formulas } from '../points.js';
import { endRows, type EndRow } from './ends.js';
import { weakForm, type WeakForm } from './weak-form.js';

export interface Weak {
  readonly forms: readonly WeakForm[];
  readonly ends: readonly (readonly EndRow[])[];
}

/** Undefined for a problem whose high derivatives cannot be integrated away. */
export function weakOf(model: LineModel): Weak | undefined {
  const forms = model.equations.flatMap((_, equation) => weakForm(model, equation) ?? []);
  if (forms.length < model.equations.length) return undefined;
  const ends = model.periodic ? [] : SIDES.map((side) => endRows(model, forms, side));
  return ends.every((rows) => rows !== undefined) ? { forms, ends } : undefined;
}

/** The compiled rows, for any grid. */
export interface Equations extends Weak {
  readonly model: LineModel;
  readonly past: Past | undefined;
  /** R, F and M of each equation: they multiply v, v' and v''. */
  readonly inner: Formulas;
  /** ∂M/∂u_xx of each equation, for the indicators. */
  readonly stiffness: Formulas;
  readonly atEnds: readonly Formulas[];
  readonly scalars: Formulas;
  readonly probes: readonly {
    readonly row: number;
    readonly position: number | 'integral';
    readonly formulas: Formulas;
  }[];
}

/** For a steady problem, a term in u_t under which the softest part of the beam relaxes in a time of about 1. */
function pseudoMass(model: LineModel, equation: number, { weight }: WeakForm): Expr {
  const { from, to, problem } = model;
  const points = uniformMesh(from, to, 50).subarray(1, 50);
  for (const order of [4, 3, 2]) {
    const leading = partial(model.equations[equation].residual, unknown(equation, [order, 0, 0, 0]));
    if (leading === ZERO) continue;
    const values = samplerOf([atStart(model, leading)], problem.parameters, startTime(model))(points);
    const softest =
      values.reduce((least, value) => (Math.abs(value) < Math.abs(least) ? value : least)) ||
      genericValue(model, leading, points[24], 0);
    return mul(
      mul(weight, number(((order === 2 ? -1 : 1) * softest) / (to - from) ** order)),
      unknown(equation, [0, 0, 0, 1]),
    );
  }
  return ZERO;
}

export function compileEquations(model: LineModel, weak: Weak): Equations {
  const past = pastOf(model);
  const formulasOf = (roots: readonly Expr[]): Formulas => new Formulas(model, roots, past);
  const inner = weak.forms.flatMap((form, i) => [
    model.problem.time ? form.source : add(form.source, pseudoMass(model, i, form)),
    form.flux,
    form.moment,
  ]);
  return {
    ...weak,
    model,
    past,
    inner: formulasOf(inner),
    stiffness: formulasOf(weak.forms.map(({ moment }, i) => partial(moment, unknown(i, [2, 0, 0, 0])))),
    atEnds: weak.ends.map((rows) => formulasOf(rows.map(({ value }) => value))),
    scalars: formulasOf(model.scalarEquations.map(({ residual }) => residual)),
    probes: model.scalarEquations.flatMap(({ probe }, row) =>
      probe ? [{ row, position: probe.position, formulas: formulasOf([probe.body]) }] : [],
    ),
  };
}
