/** The conditions that second-order equations need at the ends of a line. */
import { error, type Diagnostic } from '../../language/index.js';
import type { Side } from '../../problem/problem.js';
import { contains, nodesOf, partial, unknown, type Expr } from '../../symbolic/index.js';
import { listed } from '../options.js';
import { figure } from '../task.js';
import { genericValue, sampleTimes } from './formulas.js';
import { spaceOrderIn, type LineModel } from './model.js';

export const SIDES: readonly Side[] = [0, 1];

export const endOf = ({ from, to }: LineModel, side: Side): number => (side === 0 ? from : to);

export const endName = (model: LineModel, side: Side): string =>
  `${model.problem.space[0].name} = ${figure(endOf(model, side), 6)}`;

/** Whether the left end is r = 0, by the coordinates or by a 1/r written out. Symmetry is then the natural condition. */
export function hasAxis(model: LineModel): boolean {
  if (model.from !== 0) return false;
  const t = sampleTimes(model).at(-1) ?? 0;
  const slopeCoefficients = model.equations.flatMap(({ residual }) =>
    nodesOf([residual], 'unknown').flatMap((leaf) => (leaf.orders[0] === 1 ? [partial(residual, leaf)] : [])),
  );
  const singular = (root: Expr): boolean =>
    !Number.isFinite(genericValue(model, root, 0, t)) && Number.isFinite(genericValue(model, root, 1e-3 * model.to, t));
  return model.power > 0 || slopeCoefficients.some(singular);
}

/** Whether every coefficient of a second derivative in the equation vanishes at this end. */
export function degenerateAt(model: LineModel, residual: Expr, side: Side): boolean {
  const [end, inside] = [endOf(model, side), model.from + 0.4871 * (model.to - model.from)];
  return nodesOf([residual], 'unknown').every((leaf) => {
    if (leaf.orders[0] < 2) return true;
    const size = (x: number, t: number): number => Math.abs(genericValue(model, partial(residual, leaf), x, t));
    return sampleTimes(model).every((t) => size(end, t) <= 1e-14 * size(inside, t));
  });
}

/** The equations by how much they need a condition at this end, those whose unknown has none there first. */
function needsAt(model: LineModel, side: Side): { required: number[]; optional: number[]; none: number[] } {
  const onAxis = side === 0 && hasAxis(model);
  const needs = { required: [] as number[], optional: [] as number[], none: [] as number[] };
  const mentioned = (field: number): number =>
    Number(
      model.ends[side].some(({ residual }) =>
        contains(residual, (node) => node.kind === 'unknown' && node.index === field),
      ),
    );
  for (const field of [...model.fields.keys()].toSorted((a, b) => mentioned(a) - mentioned(b))) {
    const { residual } = model.equations[field];
    if (spaceOrderIn(residual) < 2) needs.none.push(field);
    else (onAxis || degenerateAt(model, residual, side) ? needs.optional : needs.required).push(field);
  }
  return needs;
}

/** A steady problem may have its conditions at either end, as an initial value problem in x has. */
function isLopsided(model: LineModel): boolean {
  const [left, right] = model.ends.map(({ length }) => length);
  const secondOrder = model.equations.filter(({ residual }) => spaceOrderIn(residual) === 2).length;
  return !model.problem.time && left !== right && left + right === 2 * secondOrder;
}

export const conditions = (count: number): string =>
  count === 1 ? 'one condition' : `${count === 0 ? 'no' : count} conditions`;

/** Missing and surplus conditions, for equations of order 2 or 0 in space. */
export function countEnds(model: LineModel): Diagnostic[] {
  if (model.periodic || isLopsided(model)) return [];
  const nameOf = (field: number): string => model.problem.unknowns[model.fields[field].source].name;
  return SIDES.flatMap((side) => {
    const { required, optional, none } = needsAt(model, side);
    const given = model.ends[side];
    const where = `${endName(model, side)} (the ${side === 0 ? 'left' : 'right'} end)`;
    const most = required.length + optional.length;
    if (given.length > most) {
      const idle =
        none.length > 0
          ? ` The equation for ${listed(none.map(nameOf), 'and')} has no second derivative in space, so it needs none.`
          : '';
      const message = `There are too many boundary conditions at ${where}: the equations take ${conditions(most)} there, and the text gives ${given.length}.${idle} Remove one.`;
      return [error(given[given.length - 1].place, message)];
    }
    return required.slice(0, Math.max(0, required.length - given.length)).map((field) => {
      const [name, x] = [nameOf(field), model.problem.space[0].name];
      const offer = `"${name} = 0 at ${endName(model, side)}" or "${name}_${x} = 0 at ${endName(model, side)}"`;
      return error(
        model.equations[field].place,
        `${name} has no boundary condition at ${where}. Add one, such as ${offer}.`,
      );
    });
  });
}

/**
 * Expressions that close a collocation system at one end: the user's conditions, then symmetry at r = 0, then, where no
 * condition is needed, the equation itself.
 */
export function closureAt(model: LineModel, side: Side): Expr[] {
  const given = model.ends[side].map(({ residual }) => residual);
  const { optional, none } = needsAt(model, side);
  const onAxis = side === 0 && hasAxis(model);
  const lacking = isLopsided(model) ? 0 : model.fields.length - none.length - given.length;
  const natural = optional
    .slice(0, lacking)
    .map((field) => (onAxis ? unknown(field, [1, 0, 0, 0]) : model.equations[field].residual));
  return [...given, ...natural, ...none.map((field) => model.equations[field].residual)];
}
