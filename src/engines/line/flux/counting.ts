/** How many conditions each end takes: one for each diffusion, one for each wave that enters, and one anywhere for each boxed row. */
import { error, type Diagnostic } from '../../../language/index.js';
import type { Side } from '../../../problem/problem.js';
import { contains, type Expr } from '../../../symbolic/index.js';
import { listed } from '../../options.js';
import { conditions, degenerateAt, endName, hasAxis, SIDES } from '../ends.js';
import { inflowAt, type Inflow } from './characteristics.js';
import { nameOf, rowsOf, type FluxForm } from './form.js';

export interface Needs {
  /** Diffusive rows that must have a condition here, and those that may. */
  readonly required: readonly number[];
  readonly optional: readonly number[];
  readonly inflow: Inflow;
  /** The boxed rows whose condition is at this end. */
  readonly boxed: readonly number[];
}

export const mentions = (root: Expr, field: number): boolean =>
  contains(root, (node) => node.kind === 'unknown' && node.index === field);

const leastOf = ({ required, inflow }: Needs): number => required.length + inflow.least;
const mostOf = ({ required, optional, inflow }: Needs): number => required.length + optional.length + inflow.most;

export function needsOf(form: FluxForm): Needs[] {
  const { model } = form;
  const [diffusive, boxed] = [rowsOf(form, 'diffusive'), rowsOf(form, 'boxed')];
  if (model.periodic) {
    return [boxed, []].map((own) => ({
      required: [],
      optional: [],
      inflow: { least: 0, most: 0, waves: undefined },
      boxed: own,
    }));
  }
  const needs = SIDES.map((side): Needs => {
    const optional = diffusive.filter(
      (i) => (side === 0 && hasAxis(model)) || degenerateAt(model, model.equations[i].residual, side),
    );
    return {
      required: diffusive.filter((i) => !optional.includes(i)),
      optional,
      inflow: inflowAt(form, side),
      boxed: [],
    };
  });
  const named = (side: Side, field: number): number =>
    Number(model.ends[side].some(({ residual }) => mentions(residual, field)));
  const spare = (side: Side): number => model.ends[side].length - leastOf(needs[side]);
  const surplus = (side: Side): number => model.ends[side].length - mostOf(needs[side]);
  const wanted = boxed.filter((field) => named(0, field) > 0).length;
  const atLeast = Math.max(wanted, surplus(0), boxed.length - spare(1));
  const left = Math.max(0, Math.min(atLeast, spare(0), boxed.length - Math.max(0, surplus(1))));
  const order = boxed.toSorted((a, b) => named(0, b) - named(1, b) - named(0, a) + named(1, a));
  return [
    { ...needs[0], boxed: order.slice(0, left) },
    { ...needs[1], boxed: order.slice(left) },
  ];
}

const endTitle = (form: FluxForm, side: Side): string =>
  `${endName(form.model, side)} (the ${side === 0 ? 'left' : 'right'} end)`;

const waveCount = (count: number): string =>
  count === 0 ? 'no wave enters' : count === 1 ? 'one wave enters' : `${count} waves enter`;

function tooMany(form: FluxForm, needs: readonly Needs[], side: Side): Diagnostic {
  const { model } = form;
  const given = model.ends[side];
  const [transport, boxed, pointwise] = (['transport', 'boxed', 'pointwise'] as const).map((kind) =>
    rowsOf(form, kind).filter((i) => !form.velocities.has(i)),
  );
  const names = (fields: readonly number[]): string => listed([...new Set(fields.map((i) => nameOf(model, i)))], 'and');
  const other = side === 0 ? 1 : 0;
  const reasons = [
    transport.length > 0 &&
      `In the transport of ${names(transport)}, ${waveCount(needs[side].inflow.most)} there, and an outflow takes no condition.`,
    boxed.length > 0 &&
      `A first-order equation without a time derivative, as for ${names(boxed)}, takes one condition in all.`,
    pointwise.length > 0 && `No equation differentiates ${names(pointwise)} in space, so that needs none.`,
    model.ends[other].length < leastOf(needs[other]) ? `Move one to ${endName(model, other)}.` : 'Remove one.',
  ];
  const idle = given.findLast(({ residual }) => [...pointwise, ...transport].some((i) => mentions(residual, i)));
  const most = conditions(mostOf(needs[side]) + needs[side].boxed.length);
  return error(
    (idle ?? given[given.length - 1]).place,
    `There are too many boundary conditions at ${endTitle(form, side)}: the equations take ${most} there, and the text gives ${given.length}. ${reasons.filter(Boolean).join(' ')}`,
  );
}

function tooFew(form: FluxForm, { required, inflow, boxed }: Needs, side: Side): Diagnostic {
  const { model } = form;
  const candidates = [...required, ...(inflow.least > 0 ? rowsOf(form, 'transport') : []), ...boxed];
  const own = (i: number): number => model.slots[model.fields[i].source] ?? i;
  const field =
    candidates.find((i) => !model.ends[side].some(({ residual }) => mentions(residual, own(i)))) ?? candidates[0];
  const [name, end, x] = [nameOf(model, field), endName(model, side), model.problem.space[0].name];
  const { place } = model.equations[field];
  const value = `"${name} = 0 at ${end}"`;
  if (boxed.includes(field)) {
    return error(
      place,
      `${name} lacks a boundary condition: each first-order equation needs one, at either end. Add one, such as "${name} = 0 at ${endName(model, 0)}".`,
    );
  }
  const advice = required.includes(field)
    ? `Add one, such as ${value} or "${name}_${x} = 0 at ${end}".`
    : `That is an inflow: ${waveCount(inflow.least)} there, and each needs a condition. Add one, such as ${value}, or write "periodic ${x}".`;
  return error(place, `${name} has no boundary condition at ${endTitle(form, side)}. ${advice}`);
}

/** Missing and surplus conditions. */
export function countConditions(form: FluxForm, needs: readonly Needs[]): Diagnostic[] {
  if (form.model.periodic) return [];
  return SIDES.flatMap((side) => {
    const given = form.model.ends[side].length - needs[side].boxed.length;
    if (given > mostOf(needs[side])) return [tooMany(form, needs, side)];
    return given < leastOf(needs[side]) ? [tooFew(form, needs[side], side)] : [];
  });
}
