/**
 * The weights that take values at `nodes` to the given derivative of their interpolant at x:
 * the derivatives of the Lagrange polynomials there.
 */
export function lagrangeWeights(nodes: ArrayLike<number>, x: number, order: number): number[] {
  const weights: number[] = [];
  const taylor = [0, 0, 0];
  for (let k = 0; k < nodes.length; k++) {
    // The derivatives at x of Π (x − x_j) / (x_k − x_j), one factor at a time.
    taylor[0] = 1;
    for (let d = 1; d <= order; d++) taylor[d] = 0;
    for (let j = 0; j < nodes.length; j++) {
      if (j === k) continue;
      const [offset, gap] = [x - nodes[j], nodes[k] - nodes[j]];
      for (let d = order; d > 0; d--) taylor[d] = (offset * taylor[d] + d * taylor[d - 1]) / gap;
      taylor[0] *= offset / gap;
    }
    weights.push(taylor[order]);
  }
  return weights;
}
