/** Models that say the same as the user's in a form that the flux engines take. */
import type { Equation } from '../../../problem/problem.js';
import { contains, differentiate, div, expand, held, holdsUnknown, neg, nodesOf } from '../../../symbolic/index.js';
import { partial, postOrder, rewrite, sub, substitute, unknown, ZERO } from '../../../symbolic/index.js';
import type { Expr, Varies } from '../../../symbolic/index.js';
import { endOf } from '../ends.js';
import { isDelay, spaceOrderIn, type LineModel } from '../model.js';

export const variesIn =
  ({ fields }: LineModel): Varies =>
  (index, axis) =>
    axis !== 0 || index < fields.length;

export const slopeOf = (field: number): Expr => unknown(field, [1, 0, 0, 0]);
export const rateOf = (field: number): Expr => unknown(field, [0, 0, 0, 1]);
export const withZero = (root: Expr, leaf: Expr): Expr => substitute(root, new Map([[leaf, ZERO]]));
export const differentiates = (root: Expr, field: number): boolean =>
  contains(root, (node) => node.kind === 'unknown' && node.index === field && node.orders[0] > 0);

/** The model with every expression changed. `change` may leave derivatives `held`. */
export function mapped(model: LineModel, change: (root: Expr) => Expr, varies = variesIn(model)): LineModel {
  const plain = (root: Expr): Expr => expand(change(root), varies);
  const each = <Statement extends Equation>(statements: readonly Statement[]): Statement[] =>
    statements.map((one) => ({ ...one, residual: plain(one.residual), fluxForm: change(one.fluxForm) }));
  return {
    ...model,
    equations: each(model.equations),
    scalarEquations: each(model.scalarEquations).map(({ probe, ...equation }) =>
      probe ? { ...equation, probe: { ...probe, body: plain(probe.body) } } : equation,
    ),
    ends: [each(model.ends[0]), each(model.ends[1])],
    interfaces: each(model.interfaces),
    delays: postOrder(model.delays.map(plain)).filter(isDelay),
  };
}

/** Where an equation only defines a field, as q = −k u_x does, puts that formula in for the field wherever it is differentiated. */
function withDefinition(model: LineModel, field: number): LineModel {
  const own = model.equations[field];
  const [q, varies] = [unknown(field), variesIn(model)];
  const coefficient = partial(own.residual, q);
  const defines = coefficient !== ZERO && !holdsUnknown(coefficient) && !differentiates(own.residual, field);
  const needed = model.equations.some(({ residual }) => differentiates(residual, field));
  if (model.fields[field].evolves || !defines || !needed || model.delays.length > 0) return model;
  const formula = neg(div(withZero(own.residual, q), coefficient));
  if (nodesOf([formula], 'unknown').some(({ index, orders }) => index === field || orders[3] > 0)) return model;
  const derivatives = [formula, held(formula, 0), held(differentiate(formula, 0, varies), 0)];
  const changed = mapped(model, (root) =>
    rewrite(root, (node) =>
      node.kind === 'unknown' && node.index === field ? derivatives[node.orders[0]] : undefined,
    ),
  );
  const tooHigh = changed.equations.some(({ residual }) => spaceOrderIn(residual) > 2);
  return tooHigh ? model : { ...changed, equations: changed.equations.with(field, own) };
}

/**
 * A steady second-order problem may have more conditions at one end than at the other, as an initial value problem in x
 * has. Each one in surplus becomes the equation of a new scalar: a value at the other end.
 */
function balanced(model: LineModel): LineModel {
  const orders = model.equations.map(({ residual }) => spaceOrderIn(residual));
  const second = [...orders.keys()].filter((i) => orders[i] === 2);
  const [left, right] = model.ends;
  const lopsided = left.length !== right.length && left.length + right.length === 2 * second.length;
  if (model.problem.time || orders.includes(1) || !lopsided) return model;
  const side = left.length > right.length ? 0 : 1;
  const moved = model.ends[side].toSorted((a, b) => spaceOrderIn(b.residual) - spaceOrderIn(a.residual));
  const surplus = moved.pop();
  const other = model.ends[1 - side];
  const free = second.find((c) => other.every(({ residual }) => partial(residual, unknown(c)) === ZERO));
  if (!surplus || free === undefined) return model;
  const { place } = surplus;
  const residual = sub(unknown(free), unknown(model.fields.length + model.scalars.length));
  const filled = [...other, { ...surplus, residual, fluxForm: residual }];
  const probe = { body: surplus.residual, position: endOf(model, side) };
  return balanced({
    ...model,
    scalars: [
      ...model.scalars,
      { name: 'an end value', role: 'auxiliary', source: -1, evolves: false, initial: undefined, place },
    ],
    scalarEquations: [...model.scalarEquations, { residual: ZERO, fluxForm: ZERO, place, probe }],
    ends: side === 0 ? [moved, filled] : [filled, moved],
  });
}

export const prepared = (model: LineModel): LineModel =>
  balanced([...model.fields.keys()].reduce((sofar, field) => withDefinition(sofar, field), model));
