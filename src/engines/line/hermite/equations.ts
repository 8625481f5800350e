import { uniformMesh } from '../../../numerics/mesh/line.js';
import {
  add,
  apply,
  div,
  mul,
  number,
  ONE,
  partial,
  pow,
  sub,
  total,
  unknown,
  ZERO,
  type Expr,
} from '../../../symbolic/index.js';
import { SIDES } from '../ends.js';
import { atStart, genericValue, samplerOf, startTime } from '../formulas.js';
import { X, type LineModel } from '../model.js';
import { pastOf, type Past } from '../past.js';
import { Formulas } from '../points.js';
import { endRows, type EndRow } from './ends.js';
import { weakForm, type WeakForm } from './weak-form.js';

export interface Weak {
  readonly forms: readonly WeakForm[];
  readonly ends: readonly (readonly EndRow[])[];
}

function weakWith(model: LineModel, tilts: readonly Expr[]): Weak | undefined {
  const forms = model.equations.flatMap((_, equation) => weakForm(model, equation, tilts.at(equation)) ?? []);
  if (forms.length < model.equations.length) return undefined;
  const ends = model.periodic ? [] : SIDES.map((side) => endRows(model, forms, side));
  return ends.every((rows) => rows !== undefined) ? { forms, ends } : undefined;
}

/**
 * Where u_x and u_xxx are given and the stiffness varies, the bracket keeps c M. That is the least accurate thing at hand, and
 * its error would spread over the whole beam. An equation multiplied by w has (c − w'/w) M there, so w = exp(q) with q' = c.
 */
function tiltOf(model: LineModel, { forms, ends }: Weak, equation: number): Expr {
  const curvature = unknown(equation, [2, 0, 0, 0]);
  const exponents = ends.flatMap((rows, side) => {
    const bracket = rows.find((row) => row.equation === equation && row.order === 0 && !row.replaces);
    const [end, stiffness] = [side === 0 ? model.from : model.to, partial(forms[equation].moment, curvature)];
    if (!bracket || stiffness === ZERO) return [];
    const outward = genericValue(model, div(partial(bracket.value, curvature), stiffness), end, startTime(model));
    if (!(Math.abs(outward) * (model.to - model.from) > 1e-10 && Number.isFinite(outward))) return [];
    const depth = side === 0 ? sub(X, number(end)) : sub(number(end), X);
    const fading = pow(sub(ONE, div(depth, number(model.to - model.from))), number(2));
    return div(mul(mul(number(-outward), depth), fading), add(ONE, mul(number(Math.abs(outward)), depth)));
  });
  return apply('exp', total(exponents));
}

/** Undefined for a problem whose high derivatives cannot be integrated away. */
export function weakOf(model: LineModel): Weak | undefined {
  const plain = weakWith(model, []);
  const tilts = plain ? model.equations.map((_, equation) => tiltOf(model, plain, equation)) : [];
  return (tilts.some((tilt) => tilt !== ONE) && weakWith(model, tilts)) || plain;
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
