/** Derivatives of the one unknown as formulas, and what a formula makes of them. */
import type { Problem } from '../../../problem/problem.js';
import { compile, contains, isApply, mul, neg, nodesOf, number, partial, postOrder } from '../../../symbolic/index.js';
import { div, holdsUnknown, spaceOrderOf, substitute, TIME, total, unknown, ZERO } from '../../../symbolic/index.js';
import type { Axis, Expr, ExprOf } from '../../../symbolic/index.js';

export type Vector = readonly Expr[];
export type Leaf = ExprOf<'unknown'>;

export const U = unknown(0);

export const axesOf = ({ space }: Problem): Axis[] => space.map((_, axis) => axis as Axis);

/** The unknown, differentiated along each of these axes in turn. */
export function derivative(...along: readonly number[]): Expr {
  const count = (axis: Axis): number => along.filter((other) => other === axis).length;
  return unknown(0, [count(0), count(1), count(2), count(TIME)]);
}

export const inTime = (level: number): number[] => Array.from({ length: level }, () => TIME);

export const leavesOf = (...roots: Expr[]): Leaf[] => nodesOf(roots, 'unknown').filter(({ index }) => index === 0);

export const leavesOfOrder = (root: Expr, order: number): Leaf[] =>
  leavesOf(root).filter(({ orders }) => spaceOrderOf(orders) === order);

export const orderOf = (root: Expr): number =>
  Math.max(-1, ...leavesOf(root).map(({ orders }) => spaceOrderOf(orders)));

export const holdsDerivative = (root: Expr): boolean =>
  contains(root, (node) => node.kind === 'held' || (node.kind === 'unknown' && node !== U));

export const holdsRate = (root: Expr): boolean => leavesOf(root).some(({ orders }) => orders[TIME] > 0);

export const isNonlinear = (root: Expr): boolean => leavesOf(root).some((leaf) => holdsUnknown(partial(root, leaf)));

export const without = (root: Expr, leaves: readonly Expr[]): Expr =>
  substitute(root, new Map(leaves.map((leaf) => [leaf, ZERO])));

export const dot = (a: Vector, b: Vector): Expr => total(a.map((part, i) => mul(part, b[i])));

/** The derivative of the unknown along each of these directions in turn. */
export function directional(directions: readonly Vector[], along: readonly number[] = []): Expr {
  const [first, ...rest] = directions;
  return directions.length === 0
    ? derivative(...along)
    : total(first.map((part, i) => mul(part, directional(rest, [...along, i]))));
}

/** The factor of that derivative in a formula, for directions that are equal or at right angles to each other. */
export function factorAlong(root: Expr, directions: readonly Vector[], level = 0): Expr {
  const wanted = directional(directions, inTime(level));
  // The polynomial for which `wanted` is 1, and the frame's other derivatives 0, has u_α = α! / k! times its factor in `wanted`.
  const factorials = (counts: readonly number[]): number => counts.reduce((all, k) => all * [1, 1, 2, 6][k], 1);
  const repeats = factorials([...new Set(directions)].map((one) => directions.filter((other) => other === one).length));
  return total(
    leavesOf(wanted).map((leaf) =>
      mul(partial(root, leaf), mul(number(factorials(leaf.orders.slice(0, TIME)) / repeats), partial(wanted, leaf))),
    ),
  );
}

/** The terms of a sum, with factors that hold no unknown multiplied in. Terms without the unknown stay together. */
export function summands(root: Expr): Expr[] {
  if (!holdsUnknown(root) || root.kind !== 'apply') return [root];
  const [a, b] = root.args;
  if (isApply(root, 'add')) return [...summands(a), ...summands(b)];
  const { operator }: ExprOf<'apply'> = root;
  if (operator === 'sub') return [...summands(a), ...summands(b).map(neg)];
  if (operator === 'neg') return summands(a).map(neg);
  if (operator === 'mul' && !holdsUnknown(a)) return summands(b).map((term) => mul(a, term));
  if (operator === 'mul' && !holdsUnknown(b)) return summands(a).map((term) => mul(term, b));
  if (operator === 'div' && !holdsUnknown(b)) return summands(a).map((term) => div(term, b));
  return [root];
}

const TRIALS = 96;
/** The unknown's size is not known here, so it is tried at each of these. At 0 the data alone are compared. */
const SIZES = [1, 0, 1, 1e-12, 1, 1e12];

/** Whether two formulas are one function, by their values at scattered places, times, normals and states. */
export function agree({ space, time, parameters }: Problem, a: Expr, b: Expr): boolean {
  if (a === b) return true;
  const inputs = postOrder([a, b]).filter(({ kind }) => kind === 'unknown' || kind === 'variable' || kind === 'normal');
  const spanOf = (axis: number): { from: number; to: number } => space.at(axis) ?? time ?? { from: 0, to: 1 };
  const extent = (axis: number): number => spanOf(axis).to - spanOf(axis).from;
  const input = Float64Array.from({ length: TRIALS * inputs.length }, (_, i) => {
    const [trial, node] = [Math.floor(i / inputs.length) + 1, inputs[i % inputs.length]];
    const share = (trial * Math.sqrt(2.3 + 1.7 * (i % inputs.length))) % 1;
    if (node.kind === 'normal') return Math.cos(2.4 * trial - (node.axis * Math.PI) / 2);
    if (node.kind === 'unknown')
      return node.orders.reduce(
        (size, order, axis) => size / extent(axis) ** order,
        SIZES[trial % SIZES.length] * (0.1 + 0.8 * share),
      );
    return node.kind === 'variable' ? spanOf(node.axis).from + share * extent(node.axis) : 0;
  });
  const out = new Float64Array(2 * TRIALS);
  compile(inputs, [a, b], parameters)(0, TRIALS, input, out);
  let compared = 0;
  for (let i = 0; i < out.length; i += 2) {
    if (Math.abs(out[i] - out[i + 1]) > 1e-10 * Math.abs(out[i])) return false;
    compared += Number(Number.isFinite(out[i] - out[i + 1]));
  }
  return compared > 0;
}
