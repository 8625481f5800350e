/** Evaluating a model's formulas outside a solve: for checks, first meshes and initial values. */
import type { Sampler } from '../../field/approximate.js';
import { compile, differentiate, evaluate, postOrder, rewrite, TIME, variable, ZERO } from '../../symbolic/index.js';
import { locally, type Expr } from '../../symbolic/index.js';
import { isDelay, X, type LineModel } from './model.js';

export const startTime = ({ problem }: LineModel): number => problem.time?.from ?? 0;

/** Formulas in x and t as a function of x. */
export function samplerOf(roots: readonly Expr[], parameters: Float64Array, t: number): Sampler {
  const kernel = compile([X], roots, parameters);
  return (points) => {
    const values = new Float64Array(points.length * roots.length);
    kernel(t, points.length, points, values);
    return values;
  };
}

/** An expression in x and t, with the initial values or guesses put in for the unknowns, and zero for their rates. */
export function atStart({ fields, scalars }: LineModel, root: Expr): Expr {
  const unknowns = [...fields, ...scalars];
  return rewrite(root, (node) => {
    if (isDelay(node)) return node.args[0];
    if (node.kind !== 'unknown') return undefined;
    let value = node.orders[TIME] > 0 ? ZERO : (unknowns[node.index].initial ?? ZERO);
    for (let order = 0; order < node.orders[0]; order++) value = differentiate(value, 0);
    return value;
  });
}

/** The value at (x, t) for unremarkable values of the unknowns: what is zero or infinite then is so for all values. */
export function genericValue({ problem, from, to }: LineModel, root: Expr, x: number, t: number): number {
  const span = problem.time ? problem.time.to - problem.time.from : 1;
  const leaves = new Map<Expr, number>([
    [X, x],
    [variable(TIME), t],
  ]);
  for (const node of postOrder([root], locally)) {
    if (node.kind === 'unknown') {
      const [dx, dt] = [node.orders[0], node.orders[TIME]];
      leaves.set(node, 0.37 / (1 + 0.31 * node.index + 0.17 * dx + 0.11 * dt) / ((to - from) ** dx * span ** dt));
    } else if (node.kind === 'at' || node.kind === 'reduce') leaves.set(node, 0.41);
  }
  return evaluate(root, problem.parameters, leaves);
}

/** A few times across the span, the start first. */
export function sampleTimes({ problem: { time } }: LineModel): number[] {
  return time ? [0, 0.1309, 0.382, 0.618, 1].map((share) => time.from + share * (time.to - time.from)) : [0];
}
