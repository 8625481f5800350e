import { AXES, variable, type Axis, type Expr, type ExprOf } from './expression.js';
import type { Operator } from './operators.js';
import { fold } from './traverse.js';

export interface Names {
  /** Undefined for an axis that the problem lacks. */
  readonly variable: (axis: Axis) => string | undefined;
  readonly parameter: (index: number) => string;
  readonly unknown: (index: number) => string;
}

/** A text, and how tightly its outermost operator binds. */
type Printed = readonly [string, number];

const [SUM, PRODUCT, POWER, ATOM] = [4, 5, 7, 8];
const INFIX: Partial<Record<Operator, Printed>> = {
  or: [' or ', 1],
  and: [' and ', 2],
  less: [' < ', 3],
  atMost: [' <= ', 3],
  equal: [' == ', 3],
  add: [' + ', SUM],
  sub: [' - ', SUM],
  mul: ['*', PRODUCT],
  div: ['/', PRODUCT],
  pow: ['^', POWER],
};

/** Shared parts make the full text of a graph exponentially long. */
const LONGEST = 200;

const bracket = ([text, binding]: Printed, least: number): string => (binding < least ? `(${text})` : text);

function operation({ operator }: ExprOf<'apply'>, args: readonly Printed[]): Printed {
  if (operator === 'neg') return [`-${bracket(args[0], PRODUCT)}`, SUM];
  const infix = INFIX[operator];
  if (!infix) return [`${operator}(${args.map(([text]) => text).join(', ')})`, ATOM];
  const [sign, binding] = infix;
  const associates = operator === 'add' || operator === 'mul';
  const left = bracket(args[0], operator === 'pow' ? ATOM : binding);
  return [left + sign + bracket(args[1], associates ? binding : binding + 1), binding];
}

/** An expression as it could be typed, cut short if it is long. */
export function print(root: Expr, names: Names): string {
  const whole = (node: Expr, args: readonly Printed[]): Printed => {
    switch (node.kind) {
      case 'number':
        return [
          node.value === Math.PI ? 'pi' : String(Number(node.value.toPrecision(10))),
          node.value < 0 ? SUM : ATOM,
        ];
      case 'variable':
        return [names.variable(node.axis) ?? '', ATOM];
      case 'parameter':
        return [names.parameter(node.index), ATOM];
      case 'unknown': {
        const suffix = AXES.map((axis) => (names.variable(axis) ?? '').repeat(node.orders[axis])).join('');
        return [names.unknown(node.index) + (suffix && `_${suffix}`), ATOM];
      }
      case 'normal':
        return [`normal[${node.axis + 1}]`, ATOM];
      case 'counter':
        return [`k${node.label}`, ATOM];
      case 'apply':
        return operation(node, args);
      case 'held':
        return [`(${args[0][0]})_${names.variable(node.axis)}`, ATOM];
      case 'at': {
        const shown = AXES.filter(
          (axis) => names.variable(axis) !== undefined || node.args[axis + 1] !== variable(axis),
        );
        return [`${bracket(args[0], ATOM)}(${shown.map((axis) => args[axis + 1][0]).join(', ')})`, ATOM];
      }
      case 'reduce':
        return [`${node.how}(${args[0][0]})`, ATOM];
      case 'jump':
        return [`jump(${args[0][0]})`, ATOM];
      case 'sum':
        return [`sum(k${node.label}, ${args[1][0]}, ${args[2][0]}, ${args[0][0]})`, ATOM];
    }
  };
  return fold<Printed>([root], (node, printed) => {
    const [text, binding] = whole(node, node.args.map(printed));
    return [text.length > LONGEST ? `${text.slice(0, LONGEST)}…` : text, binding];
  })(root)[0];
}
