/** A problem as a first-order system, all of whose rows with a space derivative are boxed. */
import type { Condition, Equation } from '../../../../problem/problem.js';
import { contains, differentiate, div, mul, number, partial, pow, rewrite, sub } from '../../../../symbolic/index.js';
import { unknown, ZERO, type Expr } from '../../../../symbolic/index.js';
import { SIDES } from '../../ends.js';
import { atStart } from '../../formulas.js';
import { X, type LineModel, type ModelUnknown } from '../../model.js';
import { eliminated } from '../closure.js';
import { mentions, needsOf } from '../counting.js';
import { inTime, rowsOf, type FluxForm, type Row } from '../form.js';
import { mapped, slopeOf, variesIn } from '../rewritten.js';

/** The form with room for more fields, which come before the scalars. */
function widened(form: FluxForm, added: readonly ModelUnknown[]): FluxForm {
  const { model } = form;
  const shifted = (index: number): number => (index < model.fields.length ? index : index + added.length);
  const change = (root: Expr): Expr =>
    rewrite(root, (node) => (node.kind === 'unknown' ? unknown(shifted(node.index), node.orders) : undefined));
  const wider: LineModel = {
    ...model,
    fields: [...model.fields, ...added],
    slots: model.slots.map(shifted),
    floating: model.floating.map(({ field, multiplier }) => ({ field, multiplier: shifted(multiplier) })),
  };
  const rows = form.rows.map(({ kind, source, flux }) => ({ kind, source: change(source), flux: change(flux) }));
  return { ...form, rows, model: mapped(wider, change) };
}

/**
 * The flux R of each second-order equation becomes a field f, with the equation R − f = 0; in a wave, with the time
 * derivative of that, which makes the system hyperbolic. Slopes in the conditions are then written in terms of f.
 */
export function firstOrderForm(original: FluxForm): FluxForm {
  const second = rowsOf(original, 'diffusive');
  const form = widened(
    original,
    second.map((i) => ({
      name: `the flux of ${original.model.fields[i].name}`,
      role: 'auxiliary',
      source: -1,
      evolves: original.waves.includes(i),
      initial: atStart(original.model, original.rows[i].flux),
      place: original.model.equations[i].place,
    })),
  );
  const { model } = form;
  const fluxOf = (row: number): Expr => unknown(original.rows.length + second.indexOf(row));
  const definitions = second.map((i) => sub(form.rows[i].flux, fluxOf(i)));
  const rows: Row[] = [
    ...form.rows.map((row, i): Row =>
      row.kind === 'pointwise'
        ? row
        : { kind: 'boxed', source: row.source, flux: second.includes(i) ? fluxOf(i) : row.flux },
    ),
    ...definitions.map((relation, k): Row => ({
      kind: 'boxed',
      source: form.waves.includes(second[k]) ? inTime(form, relation) : relation,
      flux: ZERO,
    })),
  ];
  const weight = pow(X, number(model.power));
  const equations = rows.map(({ source, flux }, i): Equation => {
    const residual = sub(source, div(differentiate(mul(weight, flux), 0, variesIn(model)), weight));
    return { residual, fluxForm: residual, place: model.equations[second[i - original.rows.length] ?? i].place };
  });

  const withoutSlopes = (root: Expr): Expr => {
    let [result, relations] = [root, definitions];
    for (const [k, row] of second.entries()) {
      const relation = relations[k];
      const slope = [row, ...original.rows.keys()].map(slopeOf).find((leaf) => partial(relation, leaf) !== ZERO);
      if (!slope || contains(partial(relation, slope), (node) => node === slope)) continue;
      [result, ...relations] = [result, ...relations].map((other) => eliminated(form, other, relation, slope));
    }
    return result;
  };
  const needs = needsOf(original);
  const [left, right] = SIDES.map((side): Condition[] => {
    const given = model.ends[side].map((condition) => ({ ...condition, residual: withoutSlopes(condition.residual) }));
    // Where a condition is optional and absent, no flux passes.
    const { optional, required, inflow, boxed } = needs[side];
    const absent = Math.max(0, optional.length + required.length + inflow.least + boxed.length - given.length);
    const named = (row: number): number => Number(model.ends[side].some(({ residual }) => mentions(residual, row)));
    const closed = optional.toSorted((a, b) => named(a) - named(b)).slice(0, absent);
    const part = { kind: 'face', axis: 0, side } as const;
    return [
      ...given,
      ...closed.map((row) => ({
        residual: fluxOf(row),
        fluxForm: fluxOf(row),
        place: equations[row].place,
        part,
        subject: '',
        precedence: 0,
      })),
    ];
  });
  return { ...form, rows, model: { ...model, equations, ends: [left, right] } };
}
