/** Constructors that simplify as they build: constants fold, and zeros and ones drop out. */
import { AXES, intern, number, ONE, spendSteps, variable, ZERO } from './expression.js';
import type { Axis, Expr, ExprOf, Reduction } from './expression.js';
import { operate, type Operator } from './operators.js';

export const isApply = (expr: Expr, operator: Operator): expr is ExprOf<'apply'> =>
  expr.kind === 'apply' && expr.operator === operator;

const valueOf = (expr: Expr): number | undefined => (expr.kind === 'number' ? expr.value : undefined);
const negated = (expr: Expr): Expr | undefined => (isApply(expr, 'neg') ? expr.args[0] : undefined);

function simplifiedProduct(a: Expr, b: Expr): Expr | undefined {
  if (a === ZERO || b === ZERO) return ZERO;
  if (a === ONE) return b;
  if (b.kind === 'number') return mul(b, a);
  if (valueOf(a) === -1) return neg(b);
  const [plainA, plainB] = [negated(a), negated(b)];
  if (plainA || plainB) return plainA && plainB ? mul(plainA, plainB) : neg(mul(plainA ?? a, plainB ?? b));
  if (a.kind === 'number' && isApply(b, 'mul') && b.args[0].kind === 'number') return mul(mul(a, b.args[0]), b.args[1]);
  return undefined;
}

function simplified(operator: Operator, [a, b, c]: readonly Expr[]): Expr | undefined {
  switch (operator) {
    case 'add':
      if (a === ZERO || b === ZERO) return a === ZERO ? b : a;
      if (negated(b)) return sub(a, b.args[0]);
      return negated(a) && sub(b, a.args[0]);
    case 'sub':
      if (a === b) return ZERO;
      if (a === ZERO || b === ZERO) return a === ZERO ? neg(b) : a;
      return negated(b) && add(a, b.args[0]);
    case 'mul':
      return simplifiedProduct(a, b);
    case 'div':
      if (a === ZERO || b === ONE) return a;
      return negated(a) && neg(div(a.args[0], b));
    case 'neg':
      return negated(a);
    case 'pow':
      if (b === ZERO) return ONE;
      return b === ONE ? a : undefined;
    case 'if':
      if (a.kind === 'number') return a.value === 0 ? c : b;
      return b === c ? b : undefined;
    default:
      return undefined;
  }
}

export function apply(operator: Operator, ...args: Expr[]): Expr {
  spendSteps(1);
  if (args.every((arg) => arg.kind === 'number')) {
    const [a, b, c] = args.map(({ value }) => value);
    return number(operate(operator, a, b, c));
  }
  return simplified(operator, args) ?? intern({ kind: 'apply', operator }, operator, args);
}

export const add = (a: Expr, b: Expr): Expr => apply('add', a, b);
export const sub = (a: Expr, b: Expr): Expr => apply('sub', a, b);
export const mul = (a: Expr, b: Expr): Expr => apply('mul', a, b);
export const div = (a: Expr, b: Expr): Expr => apply('div', a, b);
export const neg = (a: Expr): Expr => apply('neg', a);
export const pow = (a: Expr, b: Expr): Expr => apply('pow', a, b);
export const total = (terms: readonly Expr[]): Expr => terms.reduce((sofar, term) => add(sofar, term), ZERO);

export const held = (flux: Expr, axis: Axis): Expr =>
  flux.kind === 'number' ? ZERO : intern({ kind: 'held', axis }, axis, [flux]);

/** `body` taken at the given coordinates, by axis; an axis left undefined does not move. */
export function at(body: Expr, coordinates: readonly (Expr | undefined)[]): Expr {
  const point = AXES.map((axis) => coordinates[axis] ?? variable(axis));
  if (body.kind === 'number' || AXES.every((axis) => point[axis] === variable(axis))) return body;
  return intern({ kind: 'at' }, '', [body, ...point]);
}

export const reduce = (how: Reduction, body: Expr): Expr =>
  body === ZERO ? ZERO : intern({ kind: 'reduce', how }, how, [body]);

export const jump = (body: Expr): Expr => (body.kind === 'number' ? ZERO : intern({ kind: 'jump' }, '', [body]));

/** Σ term for counter(label) = first, first + 1, ... up to last. A sum inside another needs a different label. */
export const sum = (label: number, term: Expr, first: Expr, last: Expr): Expr =>
  term === ZERO ? ZERO : intern({ kind: 'sum', label }, label, [term, first, last]);

/** The same kind of node over other arguments. */
export function rebuild(node: Expr, args: readonly Expr[]): Expr {
  if (args.every((arg, i) => arg === node.args[i])) return node;
  switch (node.kind) {
    case 'apply':
      return apply(node.operator, ...args);
    case 'held':
      return held(args[0], node.axis);
    case 'at':
      return at(args[0], args.slice(1));
    case 'reduce':
      return reduce(node.how, args[0]);
    case 'jump':
      return jump(args[0]);
    case 'sum':
      return sum(node.label, args[0], args[1], args[2]);
    default:
      return node;
  }
}
