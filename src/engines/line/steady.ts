/** What the line engines share in steady problems: a first guess, pseudo-time, and the balance of fluxes. */
import type { LineField } from '../../field/field.js';
import { derivativeOf, normOf } from '../../field/line.js';
import { warning } from '../../language/index.js';
import type { Side } from '../../problem/problem.js';
import {
  add,
  div,
  holdsUnknown,
  mul,
  nodesOf,
  number,
  partial,
  sub,
  unknown,
  ZERO,
  type Expr,
} from '../../symbolic/index.js';
import { figure, SolverFailure, type Task } from '../task.js';
import { endOf } from './ends.js';
import { atStart, genericValue, samplerOf } from './formulas.js';
import { X, type LineModel } from './model.js';

/** The model with a guess for each field that has none: the line through its given end values, or else zero. */
export function withGuesses(model: LineModel): LineModel {
  const endValue = (field: number, side: Side): number | undefined => {
    const u = unknown(field);
    for (const { residual } of model.ends[side]) {
      const [leaves, slope] = [nodesOf([residual], 'unknown'), partial(residual, u)];
      if (leaves.length !== 1 || leaves[0] !== u || holdsUnknown(slope)) continue;
      const value = genericValue(model, sub(u, div(residual, slope)), endOf(model, side), 0);
      if (Number.isFinite(value)) return Math.abs(value) < 1e-15 ? 0 : value;
    }
    return undefined;
  };
  const fields = model.fields.map((field, c) => {
    const [left = endValue(c, 1), right = left] = [endValue(c, 0), endValue(c, 1)];
    if (field.initial || left === undefined || right === undefined) return field;
    const share = div(sub(X, number(model.from)), number(model.to - model.from));
    return { ...field, initial: add(number(left), mul(number(right - left), share)) };
  });
  return { ...model, fields };
}

/** The term in u_t that makes a steady equation a diffusion whose slowest mode decays in a time of about 1. */
export function pseudoMass(model: LineModel, equation: number): Expr {
  const { from, to, problem } = model;
  const coefficient = partial(model.equations[equation].residual, unknown(equation, [2, 0, 0, 0]));
  const x = from + 0.4871 * (to - from);
  const [guessed] = samplerOf([atStart(model, coefficient)], problem.parameters, 0)(Float64Array.of(x));
  const value = guessed !== 0 && Number.isFinite(guessed) ? guessed : genericValue(model, coefficient, x, 0);
  return Number.isFinite(value) ? mul(number(-value / (to - from) ** 2), unknown(equation, [0, 0, 0, 1])) : ZERO;
}

/** Where only derivatives fix a field, a solution exists only if sources and fluxes balance; it is then given mean zero. */
export function checkBalance(task: Task, model: LineModel, scalars: Float64Array, field: LineField): void {
  const length = model.to - model.from;
  for (const { field: c, multiplier } of model.floating) {
    const { name, source } = model.fields[c];
    const { residual, place } = model.equations[c];
    const imbalance = Math.abs(scalars[multiplier - model.fields.length]);
    const diffusion = Math.abs(
      genericValue(model, partial(residual, unknown(c, [2, 0, 0, 0])), model.from + 0.4871 * length, 0),
    );
    const slope = normOf(derivativeOf(field), c) / Math.sqrt(length);
    if (
      (imbalance * length ** 2) / diffusion >
      10 * (task.asked.absolute[source] + task.asked.relative * slope * length)
    ) {
      const message = `There is no solution: only derivatives of ${name} are given, and its sources do not balance the flux through the ends (they are ${figure(imbalance, 3)} apart on average). Balance them, or give ${name} a value at one end.`;
      throw new SolverFailure(message, place, 'problem');
    }
    task.warn(
      warning(
        place,
        `Only derivatives fix ${name}, so any constant may be added to it. The solution with mean zero is shown.`,
      ),
    );
  }
}
