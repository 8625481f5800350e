/** Regroups an equation of order up to 4 as (M)_xx − (F)_x + R = 0, where M, F and R hold no derivative above the second. */
import {
  add,
  contains,
  differentiate,
  div,
  expand,
  holdsUnknown,
  locally,
  mul,
  neg,
  nodesOf,
  number,
} from '../../../symbolic/index.js';
import { partial, postOrder, pow, sub, substitute, TIME, total, unknown, ZERO } from '../../../symbolic/index.js';
import type { Expr, Varies } from '../../../symbolic/index.js';
import { hasAxis } from '../ends.js';
import { spaceOrderIn, X, type LineModel } from '../model.js';

export interface WeakForm {
  readonly moment: Expr;
  readonly flux: Expr;
  readonly source: Expr;
  /** M_x − F, which multiplies the test function at an end. */
  readonly shear: Expr;
  /** What the user's equation was multiplied by. */
  readonly weight: Expr;
}

export const variesIn =
  ({ fields }: LineModel): Varies =>
  (index, axis) =>
    axis === TIME || index < fields.length;

const outsideHeld = (node: Expr): readonly Expr[] => (node.kind === 'held' ? [] : locally(node));

/** E = (inside)_x + rest, by c (B)_x = (c B)_x − c_x B for each derivative of a compound and each derivative of the `top` order. */
function byParts(root: Expr, top: number, varies: Varies): { inside: Expr; rest: Expr } | undefined {
  const attempt = (expr: Expr): { inside: Expr; rest: Expr } | undefined => {
    const terms = postOrder([expr], outsideHeld).flatMap((node): { node: Expr; body: Expr }[] => {
      if (node.kind === 'held') return [{ node, body: node.args[0] }];
      return node.kind === 'unknown' && node.orders[0] >= top
        ? [{ node, body: unknown(node.index, [node.orders[0] - 1, 0, 0, node.orders[TIME]]) }]
        : [];
    });
    const coefficients = terms.map(({ node }) => partial(expr, node));
    const tooRough = (c: Expr): boolean => contains(c, (node) => node.kind === 'held') || spaceOrderIn(c) > top - 2;
    if (coefficients.some(tooRough)) return undefined;
    const bare = substitute(expr, new Map(terms.map(({ node }) => [node, ZERO])), outsideHeld);
    return {
      inside: total(terms.map(({ body }, i) => mul(coefficients[i], body))),
      rest: sub(bare, total(terms.map(({ body }, i) => mul(differentiate(coefficients[i], 0, varies), body)))),
    };
  };
  return attempt(root) ?? attempt(expand(root, varies));
}

const STEPS = new Set(['less', 'atMost', 'heaviside', 'sign', 'floor', 'mod']);

/** Undefined if a third or fourth derivative enters in a way that integration by parts cannot lower. */
export function weakForm(model: LineModel, equation: number, tilt = number(1)): WeakForm | undefined {
  const varies = variesIn(model);
  const { fluxForm } = model.equations[equation];
  let weight = hasAxis(model) || model.power > 0 ? mul(tilt, pow(X, number(Math.max(1, model.power)))) : tilt;
  // a(x) u_xxxx with a jump in a is not (a u_xx)_xx: dividing by a keeps u_xx and u_xxx continuous, as it asks.
  const leading = partial(fluxForm, unknown(model.slots[model.fields[equation].source], [4, 0, 0, 0]));
  if (!holdsUnknown(leading) && contains(leading, (node) => node.kind === 'apply' && STEPS.has(node.operator)))
    weight = div(weight, leading);

  const outer = byParts(mul(weight, fluxForm), 4, varies);
  const ofShear = outer && byParts(outer.inside, 3, varies);
  const ofRest = outer && byParts(outer.rest, 3, varies);
  if (!outer || !ofShear || !ofRest) return undefined;
  const [moment, flux, source] = [ofShear.inside, neg(add(ofShear.rest, ofRest.inside)), ofRest.rest].map((part) =>
    expand(part, varies),
  );
  if (nodesOf([moment, flux, source], 'unknown', locally).some(({ orders }) => orders[0] > 2)) return undefined;
  return { moment, flux, source, shear: sub(differentiate(moment, 0, varies), flux), weight };
}
