/** Integrals of known formulas along a line, such as the one that normalises an initial density. */
import {
  compile,
  contains,
  number,
  postOrder,
  rewrite,
  spendSteps,
  TIME,
  variable,
  type Expr,
} from '../symbolic/index.js';
import type { Context } from './context.js';
import type { Geometry } from './geometry.js';

// Five-point Gauss-Legendre on [-1, 1].
const [INNER, OUTER] = [-1, 1].map((sign) => Math.sqrt(5 + sign * 2 * Math.sqrt(10 / 7)) / 3);
const [INNER_WEIGHT, OUTER_WEIGHT] = [1, -1].map((sign) => (322 + sign * 13 * Math.sqrt(70)) / 900);
const NODES = [-OUTER, -INNER, 0, INNER, OUTER];
const WEIGHTS = [OUTER_WEIGHT, INNER_WEIGHT, 128 / 225, INNER_WEIGHT, OUTER_WEIGHT];

/** Enough to meet a peak of a hundred-thousandth of the interval. */
const FIRST_PANELS = 2048;
const MOST_PANELS = 50_000;

/** Halves each panel until the halves agree with the whole. NaN if they never do. */
function integrate(panel: (from: number, to: number) => number, from: number, to: number): number {
  const position = (i: number): number => from + ((to - from) * i) / FIRST_PANELS;
  const pending = Array.from({ length: FIRST_PANELS }, (_, i) => [
    position(i),
    position(i + 1),
    panel(position(i), position(i + 1)),
  ]);
  let size = pending.reduce((sum, [, , value]) => sum + Math.abs(value), 0);
  let total = 0;
  for (const [a, b, whole] of pending) {
    const middle = (a + b) / 2;
    const [left, right] = [panel(a, middle), panel(middle, b)];
    size = Math.max(size, Math.abs(left + right));
    if (Math.abs(left + right - whole) <= 1e-15 * size) total += left + right;
    else if (pending.push([a, middle, left], [middle, b, right]) > MOST_PANELS) return NaN;
  }
  return total;
}

/** Replaces each integral that holds no unknown by its value. One that holds t needs the `moment`. */
export function withIntegralsTaken(context: Context, { space }: Geometry, expr: Expr, moment?: number): Expr {
  const isOpen = (node: Expr): boolean =>
    ['unknown', 'normal', 'at', 'reduce', 'jump'].includes(node.kind) ||
    (node === variable(TIME) && moment === undefined);
  return rewrite(expr, (node) => {
    if (node.kind !== 'reduce' || node.how !== 'integral' || space.length !== 1 || contains(node.args[0], isOpen))
      return undefined;
    const kernel = compile([variable(0)], node.args, context.parameters);
    const terms = postOrder(node.args).reduce(
      (count, part) =>
        count + (part.kind === 'sum' ? context.valueOf(part.args[2]) - context.valueOf(part.args[1]) || 1000 : 1),
      0,
    );
    const [input, output] = [new Float64Array(NODES.length), new Float64Array(NODES.length)];
    const panel = (from: number, to: number): number => {
      spendSteps(1 + Math.abs(terms) / 10);
      NODES.forEach((offset, i) => (input[i] = (from + to + offset * (to - from)) / 2));
      kernel(moment ?? NaN, NODES.length, input, output);
      return (WEIGHTS.reduce((sum, weight, i) => sum + weight * output[i], 0) * (to - from)) / 2;
    };
    const value = integrate(panel, space[0].from, space[0].to);
    return Number.isFinite(value) ? number(value) : undefined;
  });
}
