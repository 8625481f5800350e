import type { Operator } from './operators.js';

/** Space variables are axes 0, 1 and 2 in the order of the problem; time is axis 3. */
export type Axis = 0 | 1 | 2 | 3;
export const TIME = 3;

/** How often an unknown is differentiated along each axis. */
export type Orders = readonly [number, number, number, number];

export type Reduction = 'integral' | 'maximum' | 'minimum';

type Shape =
  | { readonly kind: 'number'; readonly value: number }
  | { readonly kind: 'variable'; readonly axis: Axis }
  | { readonly kind: 'parameter'; readonly index: number }
  | { readonly kind: 'unknown'; readonly index: number; readonly orders: Orders }
  /** A component of the outward unit normal. */
  | { readonly kind: 'normal'; readonly axis: Axis }
  /** The running index of the `sum` that has the same `label`. */
  | { readonly kind: 'counter'; readonly label: number }
  | { readonly kind: 'apply'; readonly operator: Operator }
  /** args = [flux]. A derivative left as written, such as (k u_x)_x; `expand` carries it out. */
  | { readonly kind: 'held'; readonly axis: Axis }
  /** args = [body, x, y, z, t]. The body taken elsewhere; an axis that does not move holds its own variable. */
  | { readonly kind: 'at' }
  /** args = [body], over the whole domain. The weight r or r^2 is already part of an integral's body. */
  | { readonly kind: 'reduce'; readonly how: Reduction }
  /** args = [body]. Right value less left value at an interface. */
  | { readonly kind: 'jump' }
  /** args = [term, first, last]. A loop, so that a long series costs no more code than one term. */
  | { readonly kind: 'sum'; readonly label: number };

/** A scalar expression. Equal expressions are the same object, so `===` compares them and graphs share their parts. */
export type Expr = Shape & { readonly id: number; readonly args: readonly Expr[] };
export type ExprOf<Kind extends Expr['kind']> = Extract<Expr, { kind: Kind }>;

// The table holds nodes weakly, so the graph of a text that was edited away is collected.
const table = new Map<string, WeakRef<Expr>>();
const collected = new FinalizationRegistry<string>((key) => {
  if (!table.get(key)?.deref()) table.delete(key);
});
let nodesMade = 0;
let nodeCeiling = Infinity;

export class GraphTooLarge extends Error {}

/** Runs `work`, throwing `GraphTooLarge` once it has made more than `nodes` new nodes. */
export function withNodeBudget<Result>(nodes: number, work: () => Result): Result {
  const outer = nodeCeiling;
  nodeCeiling = Math.min(outer, nodesMade + nodes);
  try {
    return work();
  } finally {
    nodeCeiling = outer;
  }
}

let stepsLeft = Infinity;

/** Runs `work`, throwing `GraphTooLarge` once it has built or visited more than `steps` nodes in all. */
export function withStepBudget<Result>(steps: number, work: () => Result): Result {
  const outer = stepsLeft;
  stepsLeft = Math.min(outer, steps);
  try {
    return work();
  } finally {
    stepsLeft = outer;
  }
}

export function spendSteps(steps: number): void {
  stepsLeft -= steps;
  if (stepsLeft < 0) throw new GraphTooLarge();
}

/** The one node of this shape. Use the constructors of `algebra.ts`, which simplify first. */
export function intern(shape: Shape, detail: string | number, args: readonly Expr[] = []): Expr {
  let key = `${shape.kind} ${detail}`;
  for (const arg of args) key += ` ${arg.id}`;
  const known = table.get(key)?.deref();
  if (known) return known;
  if (nodesMade >= nodeCeiling) throw new GraphTooLarge();
  // With the spread first, V8 gives every node a hidden class of its own, and all walks over the graph are slow.
  const node: Expr = { id: nodesMade++, args, ...shape };
  table.set(key, new WeakRef(node));
  collected.register(node, key);
  return node;
}

export const number = (value: number): Expr => intern({ kind: 'number', value: value + 0 }, value);
export const variable = (axis: Axis): Expr => intern({ kind: 'variable', axis }, axis);
export const parameter = (index: number): Expr => intern({ kind: 'parameter', index }, index);
export const normal = (axis: Axis): Expr => intern({ kind: 'normal', axis }, axis);
export const counter = (label: number): Expr => intern({ kind: 'counter', label }, label);
export const unknown = (index: number, orders: Orders = [0, 0, 0, 0]): Expr =>
  intern({ kind: 'unknown', index, orders }, `${index}:${orders.join()}`);

export const ZERO = number(0);
export const ONE = number(1);
export const AXES: readonly Axis[] = [0, 1, 2, TIME];

/** The total order in space of a derivative. */
export const spaceOrderOf = (orders: Orders): number => orders[0] + orders[1] + orders[2];
