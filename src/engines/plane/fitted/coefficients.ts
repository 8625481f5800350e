/** A steady linear equation as −div(ε ∇u − β u) + r u = f. */
import { add, differentiate, neg, nodesOf, partial, sub, substitute, total, ZERO } from '../../../symbolic/index.js';
import type { Expr } from '../../../symbolic/index.js';
import { jet, PLANE, type Balance } from '../core/form.js';

export interface Coefficients {
  /** The diffusion tensor by rows, which must be ε times the identity. */
  readonly diffusion: readonly Expr[];
  readonly beta: readonly Expr[];
  readonly reaction: Expr;
  readonly source: Expr;
  /** What turns the equation's own flux into β u − ε ∇u: `drift` times u is added, and `offset` is taken away. */
  readonly drift: readonly Expr[];
  readonly offset: readonly Expr[];
}

const atZero = (root: Expr): Expr => substitute(root, new Map(nodesOf([root], 'unknown').map((leaf) => [leaf, ZERO])));
const divergence = (vector: readonly Expr[]): Expr => total(PLANE.map((axis) => differentiate(vector[axis], axis)));

/** b · ∇u is written as div(b u) − u div b. */
export function coefficientsOf({ flux, source }: Balance): Coefficients {
  const drift = PLANE.map((axis) => partial(source, jet(0, axis + 1)));
  const offset = flux.map(atZero);
  return {
    diffusion: flux.flatMap((part) => PLANE.map((axis) => neg(partial(part, jet(0, axis + 1))))),
    beta: flux.map((part, axis) => add(partial(part, jet(0)), drift[axis])),
    reaction: sub(partial(source, jet(0)), divergence(drift)),
    source: neg(add(atZero(source), divergence(offset))),
    drift,
    offset,
  };
}
