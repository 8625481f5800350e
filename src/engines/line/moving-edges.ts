/**
 * A source whose sharp edge moves makes the equation jump in time at every point that the edge crosses, and a stepper then
 * crawls. So such an edge is spread over a width that shrinks with the tolerance; being symmetric, that changes the solution
 * by the square of the width, and the checking run measures it.
 */
import type { Problem } from '../../problem/problem.js';
import {
  add,
  apply,
  contains,
  differentiate,
  div,
  holdsUnknown,
  isApply,
  mul,
  number,
  ONE,
  rewrite,
  sub,
} from '../../symbolic/index.js';
import { TIME, variable, type Expr } from '../../symbolic/index.js';
import { findLandmarks, fixing } from '../landmarks.js';
import { sampleTimes } from './formulas.js';
import { X, type LineModel } from './model.js';

const PARTIAL = ['sqrt', 'log', 'log10', 'pow', 'asin', 'acos'] as const;

const moves = (level: Expr): boolean =>
  !holdsUnknown(level) && [X, variable(TIME)].every((leaf) => contains(level, (node) => node === leaf));

/** Whether a branch can be evaluated a little outside the place where it is chosen. */
const isTotal = (branch: Expr): boolean =>
  !contains(
    branch,
    (node) =>
      PARTIAL.some((operator) => isApply(node, operator)) &&
      !(isApply(node, 'pow') && node.args[1].kind === 'number' && Number.isInteger(node.args[1].value)),
  );

/** The problem itself if its equations have no moving edge. */
export function withSoftEdges(model: LineModel, level: number): Problem {
  const { problem, from, to } = model;
  const residuals = problem.equations.map(({ residual }) => residual);
  const soften = (root: Expr, width: number): Expr => {
    const ramp = (of: Expr): Expr =>
      apply('tanh', div(of, mul(number(width), add(number(1e-30), apply('abs', differentiate(of, 0))))));
    const step = (of: Expr): Expr => mul(number(0.5), add(ONE, ramp(of)));
    const truth = (node: Expr): Expr => {
      const [a, b] = node.args;
      if (isApply(node, 'and')) return mul(truth(a), truth(b));
      if (isApply(node, 'or')) return sub(ONE, mul(sub(ONE, truth(a)), sub(ONE, truth(b))));
      if (isApply(node, 'not')) return sub(ONE, truth(a));
      return (isApply(node, 'less') || isApply(node, 'atMost')) && moves(sub(b, a))
        ? step(sub(b, a))
        : apply('not', apply('not', node));
    };
    return rewrite(root, (node) => {
      const [a, b, c] = node.args;
      if (isApply(node, 'heaviside') && moves(a)) return step(a);
      const edged =
        isApply(node, 'if') &&
        isTotal(b) &&
        isTotal(c) &&
        contains(a, (inner) => (isApply(inner, 'less') || isApply(inner, 'atMost')) && moves(inner));
      return edged ? add(c, mul(truth(a), sub(b, c))) : undefined;
    });
  };
  if (residuals.every((residual) => soften(residual, 1) === residual)) return problem;

  const gaps = sampleTimes(model).flatMap((t) => {
    const edges = findLandmarks(fixing(residuals, TIME, t), 0, model, problem.parameters).switches.filter(
      ({ jumps }) => jumps,
    );
    return edges.slice(1).map(({ at }, i) => at - edges[i].at);
  });
  const width = Math.sqrt(level) * Math.min((to - from) / 3, ...gaps.map((gap) => 15 * gap));
  const equations = problem.equations.map((equation) => ({
    ...equation,
    residual: soften(equation.residual, width),
    fluxForm: soften(equation.fluxForm, width),
  }));
  return { ...problem, equations };
}
