import { add, apply, at, div, jump, mul, neg, pow, reduce, sub, sum, total } from './algebra.js';
import { AXES, number, ONE, TIME, unknown, ZERO } from './expression.js';
import type { Axis, Expr, ExprOf } from './expression.js';
import { fold, locally, rewrite } from './traverse.js';

const square = (a: Expr): Expr => mul(a, a);
const gaussian = (a: Expr): Expr => mul(number(2 / Math.sqrt(Math.PI)), apply('exp', neg(square(a))));

/** The chain rule for one operator. Steps count as flat: their deltas are the business of whoever finds switches. */
function chain(node: ExprOf<'apply'>, [da, db, dc]: readonly Expr[]): Expr {
  const [a, b] = node.args;
  switch (node.operator) {
    case 'add':
      return add(da, db);
    case 'sub':
      return sub(da, db);
    case 'neg':
      return neg(da);
    case 'mul':
      return a === b ? mul(mul(number(2), a), da) : add(mul(da, b), mul(a, db));
    case 'div':
      // Through the quotient itself, since b^2 may overflow.
      return div(sub(da, mul(node, db)), b);
    case 'pow':
      return add(mul(mul(b, pow(a, sub(b, ONE))), da), mul(mul(node, apply('log', a)), db));
    case 'sin':
      return mul(apply('cos', a), da);
    case 'cos':
      return neg(mul(apply('sin', a), da));
    case 'tan':
      return mul(add(ONE, square(node)), da);
    case 'asin':
      return div(da, apply('sqrt', sub(ONE, square(a))));
    case 'acos':
      return neg(div(da, apply('sqrt', sub(ONE, square(a)))));
    case 'atan':
      return div(da, add(ONE, square(a)));
    case 'atan2':
      return div(sub(mul(b, da), mul(a, db)), add(square(a), square(b)));
    case 'sinh':
      return mul(apply('cosh', a), da);
    case 'cosh':
      return mul(apply('sinh', a), da);
    case 'tanh':
      return mul(square(apply('sech', a)), da);
    case 'sech':
      return neg(mul(mul(node, apply('tanh', a)), da));
    case 'exp':
      return mul(node, da);
    case 'log':
      return div(da, a);
    case 'log10':
      return div(da, mul(number(Math.LN10), a));
    case 'sqrt':
      return div(da, mul(number(2), node));
    case 'abs':
      return mul(apply('sign', a), da);
    case 'min':
      return apply('if', apply('atMost', a, b), da, db);
    case 'max':
      return apply('if', apply('atMost', b, a), da, db);
    case 'mod':
      return sub(da, mul(apply('floor', div(a, b)), db));
    case 'erf':
      return mul(gaussian(a), da);
    case 'erfc':
      return neg(mul(gaussian(a), da));
    case 'besselj': {
      // No closed form is known for the derivative in the order.
      if (da !== ZERO) return number(NaN);
      const difference = sub(apply('besselj', sub(a, ONE), b), apply('besselj', add(a, ONE), b));
      return mul(mul(number(0.5), difference), db);
    }
    case 'if':
      return apply('if', a, db, dc);
    case 'sign':
    case 'floor':
    case 'heaviside':
    case 'random':
    case 'entry':
    case 'rank':
    case 'less':
    case 'atMost':
    case 'equal':
    case 'and':
    case 'or':
    case 'not':
      return ZERO;
  }
}

/** Forward differentiation, given the derivative of everything that is neither an operator nor a sum. */
function forward(root: Expr, seed: (node: Expr) => Expr): Expr {
  const visit = (node: Expr, derivativeOf: (arg: Expr) => Expr): Expr => {
    if (node.kind === 'sum') return sum(node.label, derivativeOf(node.args[0]), node.args[1], node.args[2]);
    if (node.kind !== 'apply') return seed(node);
    const inner = node.args.map(derivativeOf);
    return inner.every((derivative) => derivative === ZERO) ? ZERO : chain(node, inner);
  };
  return fold([root], visit, (node) => (node.kind === 'held' ? [] : locally(node)))(root);
}

/**
 * ∂root/∂leaf with all else fixed: an entry of a Jacobian. u and u_x are different leaves, and an `at`, `reduce`,
 * `jump` or `held` node is a leaf of its own.
 */
export const partial = (root: Expr, leaf: Expr): Expr => forward(root, (node) => (node === leaf ? ONE : ZERO));

/** Whether an unknown depends on an axis. V(t) does not depend on x. */
export type Varies = (unknownIndex: number, axis: Axis) => boolean;

/** The total derivative along an axis: u becomes u_x. Any `held` derivative inside is carried out. */
export function differentiate(root: Expr, axis: Axis, varies: Varies = () => true): Expr {
  const along = (expr: Expr, direction: Axis = axis): Expr => differentiate(expr, direction, varies);
  return forward(expand(root, varies), (node) => {
    const [body] = node.args;
    switch (node.kind) {
      case 'variable':
        return node.axis === axis ? ONE : ZERO;
      case 'unknown': {
        const orders: [number, number, number, number] = [...node.orders];
        orders[axis]++;
        return varies(node.index, axis) ? unknown(node.index, orders) : ZERO;
      }
      case 'at': {
        const point = node.args.slice(1);
        const speeds = point.map((coordinate) => along(coordinate));
        return total(AXES.map((k) => (speeds[k] === ZERO ? ZERO : mul(at(along(body, k), point), speeds[k]))));
      }
      case 'reduce':
        if (axis !== TIME) return ZERO;
        // The rate of an extreme needs the place where it is attained, which the graph cannot name.
        return node.how === 'integral' ? reduce('integral', along(body)) : number(NaN);
      case 'jump':
        return jump(along(body));
      default:
        return ZERO;
    }
  });
}

/** Carries out every `held` derivative. */
export function expand(root: Expr, varies: Varies = () => true): Expr {
  return rewrite(root, (node) => (node.kind === 'held' ? differentiate(node.args[0], node.axis, varies) : undefined));
}
