/** Checks before solving that the methods built on `dg` share. */
import { error, warning, type Diagnostic } from '../../../language/index.js';
import type { Problem } from '../../../problem/problem.js';
import { mul, number, partial, rewrite, sub, type Expr } from '../../../symbolic/index.js';
import { SolverFailure } from '../../task.js';
import { leastDamping } from '../dg/figures.js';
import { givesFlux } from './conditions.js';
import { jet, NORMAL } from './form.js';
import { EDGE_INPUTS, edgeKernels, givenFlux, givenValue } from './linear-conditions.js';
import { pointsOn, strengthsOf, type PlaneModel } from './model.js';

/** A region that cannot be meshed becomes an error like any other. */
export function guarded(problem: Problem, inspect: () => Diagnostic[]): Diagnostic[] {
  try {
    return inspect();
  } catch (thrown) {
    if (!(thrown instanceof SolverFailure)) throw thrown;
    return [error(thrown.place ?? problem.equations[0].place, thrown.message)];
  }
}

export function checkDirectSolver({ steering: { solver } }: Problem, method: string): Diagnostic[] {
  if (!solver || (solver.name === 'direct' && solver.options.length === 0)) return [];
  return [error(solver.place, `The method ${method} takes "solver direct" alone, with no options. Remove this line.`)];
}

/** `reasons` says, by option, why it would do nothing. */
export const checkIdle = (problem: Problem, reasons: Partial<Record<string, string | false>>): Diagnostic[] =>
  (problem.steering.method?.options ?? []).flatMap(({ name, namePlace }) =>
    Object.hasOwn(reasons, name) && reasons[name]
      ? error(namePlace, `${name} would have no effect, because ${reasons[name]}. Remove it.`)
      : [],
  );

export function checkDamping(model: PlaneModel): Diagnostic[] {
  const { method } = model.problem.steering;
  if (!method || strengthsOf(model, 0).speed === 0 || leastDamping(model, 0) >= 0) return [];
  const message =
    "The reaction less half the flow's divergence is negative somewhere, so the paper's bounds do not apply here. The estimate does not rest on them.";
  return [warning(method.place, message)];
}

const generic = (root: Expr): Expr =>
  rewrite(root, (node) => (node.kind === 'unknown' && !EDGE_INPUTS.includes(node) ? number(0.5) : undefined));

/** For one linear equation: a condition must give a value or the normal flux, and leave no slope along the boundary in it. */
export function checkOblique({ problem, forest, balances }: PlaneModel, method: string): Diagnostic[] {
  const slopes = (root: Expr): Expr[] => [1, 2].map((d) => generic(partial(root, jet(0, d))));
  const kernelOf = edgeKernels(problem, (edge) => {
    const [x, y] = slopes(givenFlux(problem, balances[0], edge));
    return [
      generic(givenValue(problem, 0, edge)[0]),
      sub(mul(x, NORMAL[1]), mul(y, NORMAL[0])),
      slopes(balances[0].flux[0])[0],
    ];
  });
  const out = new Float64Array(3);
  const oblique = forest.boundary.some((edge) => {
    const [x, y, ...normal] = pointsOn(forest.root, edge, [0.5]);
    kernelOf(edge)(problem.time?.from ?? 0, 1, Float64Array.of(x, y, x, y, ...normal), out);
    return out[0] === 0 && Math.abs(out[1]) > 1e-6 * Math.abs(out[2]);
  });
  const message = `The method ${method} needs each condition to give ${problem.unknowns[0].name} or its flux through the boundary, and one here gives a slope in another direction. Write it for the flux, or use "method dg".`;
  return oblique ? [error((problem.conditions.find(givesFlux) ?? problem.equations[0]).place, message)] : [];
}
