/** How the conditions of a third- or fourth-order problem enter its weak form. */
import { error, type Diagnostic } from '../../../language/index.js';
import type { Condition, Side } from '../../../problem/problem.js';
import { differentiate, div, locally, mul, neg, nodesOf, number, partial, rewrite } from '../../../symbolic/index.js';
import { substitute, TIME, unknown, ZERO, type Expr } from '../../../symbolic/index.js';
import { endName, endOf, hasAxis, SIDES } from '../ends.js';
import { genericValue, startTime } from '../formulas.js';
import { spaceOrderIn, type LineModel } from '../model.js';
import { governing } from '../stiffness.js';
import { variesIn, type WeakForm } from './weak-form.js';

/** A condition is about the field whose highest derivative it holds. */
interface Assigned {
  readonly condition: Condition;
  readonly field: number;
  readonly order: number;
}

const orderOf = (model: LineModel, field: number): number =>
  spaceOrderIn(model.equations[governing(model, field)].residual);

function assignedAt(model: LineModel, side: Side): Assigned[] {
  const assigned: Assigned[] = [];
  for (const condition of model.ends[side]) {
    const leaves = nodesOf([condition.residual], 'unknown', locally).filter(({ index }) => index < model.fields.length);
    const order = Math.max(0, ...leaves.map(({ orders }) => orders[0]));
    const candidates = leaves
      .filter(({ orders }) => orders[0] === order)
      .map(({ index }) => model.slots[model.fields[index].source]);
    const free = candidates.find((field) => !assigned.some((other) => other.field === field && other.order === order));
    assigned.push({ condition, order, field: free ?? candidates.at(0) ?? 0 });
  }
  return assigned;
}

/** Two at each end for order 4, one for order 2. For u_t + a u_xxx = 0 with a > 0, one at the left and two at the right. */
function neededAt(model: LineModel, field: number, side: Side): readonly [number, number] {
  const order = orderOf(model, field);
  if (side === 0 && hasAxis(model)) return [0, order >> 1];
  if (order % 2 === 0 || order < 0) return [Math.max(0, order / 2), Math.max(0, order / 2)];
  if (!model.problem.time) {
    const other = assignedAt(model, side === 0 ? 1 : 0).filter((found) => found.field === field).length;
    const rest = Math.max(order >> 1, order - Math.max(other, order >> 1));
    return [rest, rest];
  }
  const { residual } = model.equations[field];
  const speed = div(
    partial(residual, unknown(field, [order, 0, 0, 0])),
    partial(residual, unknown(field, [0, 0, 0, 1])),
  );
  const rightward = genericValue(model, speed, endOf(model, side), startTime(model)) > 0;
  const count = (order >> 1) + Number(rightward === (side === (order === 3 ? 1 : 0)));
  return [count, count];
}

export function countEnds(model: LineModel): Diagnostic[] {
  if (model.periodic) return [];
  return SIDES.flatMap((side) =>
    model.fields.flatMap(({ name, role }, field) => {
      if (role !== 'own') return [];
      const given = assignedAt(model, side).filter((found) => found.field === field);
      const [least, most] = neededAt(model, field, side);
      const [x, order] = [model.problem.space[0].name, orderOf(model, field)];
      const where = `${endName(model, side)} (the ${side === 0 ? 'left' : 'right'} end)`;
      const kinds = `${name} and ${name}_${x} (clamped), ${name} and ${name}_${x.repeat(2)} (simply supported), ${name}_${x.repeat(2)} and ${name}_${x.repeat(3)} (free), or ${name}_${x} and ${name}_${x.repeat(3)} (guided, or no flux)`;
      const advice = order === 4 ? ` Give ${kinds}.` : '';
      const place = given.at(-1)?.condition.place ?? model.equations[field].place;
      if (given.length < least || given.length > most) {
        const fault = given.length < least ? 'too few' : 'too many';
        return [
          error(
            place,
            `${name} has ${fault} boundary conditions at ${where}: an equation of order ${Math.max(0, order)} takes ${most} there, and the text gives ${given.length}.${advice}`,
          ),
        ];
      }
      const [a, b] = given.map((found) => found.order);
      if (
        given.some((found) => found.order >= order) ||
        (given.length === 2 && (a === b || (order === 4 && a + b === 3)))
      ) {
        return [
          error(
            place,
            `The conditions on ${name} at ${where} do not go together: each must be of lower order than the equation, and an end cannot have both its position and its force given, or both its slope and its moment.${advice}`,
          ),
        ];
      }
      return [];
    }),
  );
}

/** What happens to the row of one end value (order 0) or end slope (order 1) of one equation. */
export interface EndRow {
  readonly equation: number;
  readonly order: 0 | 1;
  /** A condition that takes the row's place, or else the bracket [(M_x − F) v − M v'] that is added to it. */
  readonly replaces: boolean;
  readonly value: Expr;
}

/** d/dt of a condition on a field of second order in time, which is a condition on its rate. */
function onRate(model: LineModel, residual: Expr): Expr {
  return rewrite(differentiate(residual, TIME, variesIn(model)), (node) => {
    if (node.kind !== 'unknown' || node.orders[TIME] === 0 || node.index >= model.fields.length) return undefined;
    const rate = governing(model, node.index);
    return rate === node.index ? undefined : unknown(rate, [node.orders[0], 0, 0, node.orders[TIME] - 1]);
  });
}

/** The leaf, and what the condition makes it. Undefined unless it is linear in that leaf. */
function solvedFor(leaf: Expr, residual: Expr): readonly [Expr, Expr] | undefined {
  const slope = partial(residual, leaf);
  if (slope === ZERO || partial(slope, leaf) !== ZERO) return undefined;
  return [leaf, neg(div(substitute(residual, new Map([[leaf, ZERO]])), slope))];
}

/** Drops the third derivatives that have cancelled in value, though not in form. */
function withoutCancelled(model: LineModel, root: Expr, before: Expr, side: Side): Expr {
  const size = (of: Expr, leaf: Expr): number =>
    Math.abs(genericValue(model, partial(of, leaf), endOf(model, side), startTime(model)));
  const cancelled = nodesOf([root], 'unknown').filter(
    (leaf) => leaf.orders[0] > 2 && size(root, leaf) <= 1e-13 * size(before, leaf),
  );
  return substitute(root, new Map(cancelled.map((leaf) => [leaf, ZERO])));
}

/** Undefined if a bracket is left with a third derivative that no condition gives. */
export function endRows(model: LineModel, forms: readonly WeakForm[], side: Side): EndRow[] | undefined {
  const assigned = assignedAt(model, side);
  const onAxis = side === 0 && hasAxis(model);
  const replaced: EndRow[] = [];
  const replace = (field: number, order: 0 | 1, value: Expr): void => {
    const rate = governing(model, field);
    const moving = nodesOf([value], 'unknown').some(({ index }) => index === rate);
    if (rate === field || !moving) replaced.push({ equation: field, order, replaces: true, value });
    if (rate !== field)
      replaced.push({ equation: rate, order, replaces: true, value: moving ? value : onRate(model, value) });
  };
  const natural: (readonly [Expr, Expr])[] = [];
  for (const { condition, field, order } of assigned.toSorted((a, b) => b.order - a.order)) {
    const { residual } = condition;
    const valueGiven = assigned.some((other) => other.field === field && other.order === 0);
    if (order < 2 || (orderOf(model, field) === 3 && valueGiven)) replace(field, order === 0 ? 0 : 1, residual);
    else {
      const solved = solvedFor(unknown(field, [order, 0, 0, 0]), residual);
      if (!solved) return undefined;
      natural.push(solved);
      // Internal damping puts the rate's derivatives into the bracket too.
      const rate = governing(model, field);
      const still = rate !== field && !nodesOf([residual], 'unknown').some(({ index }) => index === rate);
      const ofRate = still && solvedFor(unknown(rate, [order, 0, 0, 0]), onRate(model, residual));
      if (ofRate) natural.push(ofRate);
    }
  }
  model.fields.forEach(({ role }, field) => {
    const symmetric = onAxis && role === 'own' && orderOf(model, field) > 1;
    if (symmetric && !replaced.some(({ equation, order }) => equation === field && order === 1))
      replace(field, 1, unknown(field, [1, 0, 0, 0]));
  });

  const given = (root: Expr): Expr =>
    withoutCancelled(
      model,
      natural.reduce((expr, pair) => substitute(expr, new Map([pair])), root),
      root,
      side,
    );
  const outward = number(side === 0 ? -1 : 1);
  const brackets = (onAxis ? [] : forms).flatMap(({ shear, moment }, equation) =>
    ([0, 1] as const)
      .filter((order) => !replaced.some((row) => row.equation === equation && row.order === order))
      .map((order) => ({
        equation,
        order,
        replaces: false,
        value: mul(outward, given(order === 0 ? shear : neg(moment))),
      })),
  );
  const rows = [...replaced, ...brackets];
  return rows.some(({ value }) => spaceOrderIn(value) > 2) ? undefined : rows;
}
