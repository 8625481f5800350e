import { counter, type Expr } from './expression.js';
import { operate } from './operators.js';
import { fold } from './traverse.js';

/**
 * One value, by walking the graph: for constants and other one-off figures. Loops of points use `compile`.
 * `leaves` gives the variables, unknowns and nonlocal nodes; any that it lacks is NaN.
 */
export function evaluate(
  root: Expr,
  parameters: ArrayLike<number>,
  leaves: ReadonlyMap<Expr, number> = new Map(),
): number {
  const visit = (node: Expr, valueOf: (arg: Expr) => number): number => {
    if (node.kind === 'number') return node.value;
    if (node.kind === 'parameter') return parameters[node.index];
    if (node.kind === 'apply') {
      const [a, b, c] = node.args.map(valueOf);
      return operate(node.operator, a, b, c);
    }
    if (node.kind !== 'sum') return leaves.get(node) ?? NaN;
    const [term, first, last] = node.args;
    const [index, inner] = [counter(node.label), new Map(leaves)];
    const end = evaluate(last, parameters, leaves);
    let result = 0;
    for (let k = evaluate(first, parameters, leaves); k <= end; k++) {
      result += evaluate(term, parameters, inner.set(index, k));
    }
    return result;
  };
  return fold([root], visit, (node) => (node.kind === 'apply' ? node.args : []))(root);
}
