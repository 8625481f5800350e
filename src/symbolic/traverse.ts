/** Walks over a graph. None recurses, since a long sum is as deep as it is long. */
import { rebuild } from './algebra.js';
import { spendSteps, type Expr, type ExprOf } from './expression.js';

/** Which arguments of a node a walk enters. */
export type Reach = (node: Expr) => readonly Expr[];

export const everywhere: Reach = (node) => node.args;

/** `at`, `reduce` and `jump` take their bodies at other points: to the point in hand each is a single value. */
export const isNonlocal = (node: Expr): boolean => node.kind === 'at' || node.kind === 'reduce' || node.kind === 'jump';

export const locally: Reach = (node) => (isNonlocal(node) ? [] : node.args);

/** Each node once, after its arguments. */
export function postOrder(roots: readonly Expr[], reach: Reach = everywhere): Expr[] {
  const order: Expr[] = [];
  const finished = new Map<Expr, boolean>();
  const stack = roots.toReversed();
  for (let node = stack.at(-1); node; node = stack.at(-1)) {
    const state = finished.get(node);
    if (state === undefined) {
      finished.set(node, false);
      const args = reach(node);
      for (let i = args.length - 1; i >= 0; i--) if (!finished.has(args[i])) stack.push(args[i]);
    } else {
      stack.pop();
      if (!state) order.push(node);
      finished.set(node, true);
    }
  }
  spendSteps(order.length);
  return order;
}

/** Computes a value for each node from those of its arguments, and returns the lookup. */
export function fold<Value>(
  roots: readonly Expr[],
  combine: (node: Expr, valueOf: (arg: Expr) => Value) => Value,
  reach: Reach = everywhere,
): (node: Expr) => Value {
  const values = new Map<Expr, Value>();
  const valueOf = (node: Expr): Value => values.get(node) as Value;
  for (const node of postOrder(roots, reach)) values.set(node, combine(node, valueOf));
  return valueOf;
}

/** An argument that the walk did not enter stays as it is. */
function withNewArguments(node: Expr, valueOf: (arg: Expr) => Expr, reach: Reach): Expr {
  const entered = reach(node);
  if (entered.length === 0) return node;
  return rebuild(
    node,
    node.args.map((arg) => (entered === node.args || entered.includes(arg) ? valueOf(arg) : arg)),
  );
}

/** Rebuilds from the leaves up. `change` sees each node with its arguments already changed. */
export function rewrite(root: Expr, change: (node: Expr) => Expr | undefined, reach: Reach = everywhere): Expr {
  const visit = (node: Expr, valueOf: (arg: Expr) => Expr): Expr => {
    const rebuilt = withNewArguments(node, valueOf, reach);
    return change(rebuilt) ?? rebuilt;
  };
  return fold([root], visit, reach)(root);
}

/** Replaces nodes all at once, without looking inside what it puts in. */
export function substitute(root: Expr, replacements: ReadonlyMap<Expr, Expr>, reach: Reach = everywhere): Expr {
  const visit = (node: Expr, valueOf: (arg: Expr) => Expr): Expr =>
    replacements.get(node) ?? withNewArguments(node, valueOf, reach);
  return fold([root], visit, (node) => (replacements.has(node) ? [] : reach(node)))(root);
}

export function nodesOf<Kind extends Expr['kind']>(
  roots: readonly Expr[],
  kind: Kind,
  reach: Reach = everywhere,
): ExprOf<Kind>[] {
  return postOrder(roots, reach).filter((node): node is ExprOf<Kind> => node.kind === kind);
}

export const contains = (root: Expr, test: (node: Expr) => boolean, reach: Reach = everywhere): boolean =>
  postOrder([root], reach).some(test);

export const holdsUnknown = (root: Expr): boolean => contains(root, (node) => node.kind === 'unknown');
