/** The built-in functions of plain numbers, in terms of the graph's operators. */
import type { Comparison } from '../language/syntax.js';
import { add, apply, div, mul, neg, number, ONE, sub, type Expr, type Operator } from '../symbolic/index.js';

const DIRECT =
  'sin cos tan asin acos atan atan2 sinh cosh tanh sech exp log log10 sqrt abs sign floor mod erf erfc heaviside besselj';

type Builder = (args: Expr[]) => Expr;

export const FUNCTIONS: ReadonlyMap<string, Builder> = new Map<string, Builder>([
  ...DIRECT.split(' ').map((name): [string, Builder] => [name, (args) => apply(name as Operator, ...args)]),
  ['min', (args) => args.reduce((a, b) => apply('min', a, b))],
  ['max', (args) => args.reduce((a, b) => apply('max', a, b))],
  ['ceil', ([a]) => neg(apply('floor', neg(a)))],
  ['cot', ([a]) => div(apply('cos', a), apply('sin', a))],
  ['sec', ([a]) => div(ONE, apply('cos', a))],
  ['csc', ([a]) => div(ONE, apply('sin', a))],
  ['coth', ([a]) => div(ONE, apply('tanh', a))],
  ['log2', ([a]) => div(apply('log', a), number(Math.LN2))],
  // Through tanh(asinh a) = a/√(1 + a²) and the like these would lose digits for large a; the logarithms do not.
  ['asinh', ([a]) => apply('if', apply('less', a, number(0)), neg(logOfRoot(neg(a), ONE)), logOfRoot(a, ONE))],
  ['acosh', ([a]) => logOfRoot(a, neg(ONE))],
  ['atanh', ([a]) => mul(number(0.5), apply('log', div(add(ONE, a), sub(ONE, a))))],
]);

function logOfRoot(a: Expr, shift: Expr): Expr {
  return apply('log', add(a, apply('sqrt', add(mul(a, a), shift))));
}

export function compare(sign: Comparison, a: Expr, b: Expr): Expr {
  if (sign === '==') return apply('equal', a, b);
  if (sign === '!=') return apply('not', apply('equal', a, b));
  const operator = sign.length === 1 ? 'less' : 'atMost';
  return sign[0] === '<' ? apply(operator, a, b) : apply(operator, b, a);
}
