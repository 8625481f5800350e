import { evaluate, holdsUnknown, nodesOf, partial, postOrder, sub, type Expr } from '../symbolic/index.js';

/** The expression whose zero is a step of this node, if it is a step function. */
function stepOf(node: Expr): Expr | undefined {
  if (node.kind !== 'apply') return undefined;
  if (node.operator === 'less' || node.operator === 'atMost') return sub(node.args[0], node.args[1]);
  return ['heaviside', 'sign', 'floor', 'mod'].includes(node.operator) ? node.args[0] : undefined;
}

/**
 * Whether the value jumps as an unknown passes a threshold, as an enthalpy with latent heat does. The chain rule would
 * drop that jump. Each threshold is found by Newton's method, with unremarkable values for everything else.
 */
export function jumpsWithUnknown(root: Expr, parameters: ArrayLike<number>): boolean {
  const nodes = postOrder([root]);
  const leaves = nodes.filter(({ kind }) => kind === 'unknown' || kind === 'variable');
  const levels = nodes.flatMap((node) => stepOf(node) ?? []).filter(holdsUnknown);
  return levels.slice(0, 20).some((level) => {
    const values = new Map(leaves.map((leaf, i) => [leaf, 0.37 + 0.11 * i]));
    const [leaf] = nodesOf([level], 'unknown');
    const at = (expr: Expr, value: number): number => evaluate(expr, parameters, values.set(leaf, value));
    const slope = partial(level, leaf);
    let threshold = 0.37;
    for (let iteration = 0; iteration < 30; iteration++) threshold -= at(level, threshold) / at(slope, threshold);
    const gap = 1e-9 * (1 + Math.abs(threshold));
    const [farLeft, left, right, farRight] = [-3, -1, 1, 3].map((k) => at(root, threshold + k * gap));
    return (
      Math.abs(right - left) > 1e3 * (Math.abs(left - farLeft) + Math.abs(farRight - right)) + 1e-12 * Math.abs(left)
    );
  });
}
