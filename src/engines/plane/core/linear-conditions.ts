/** Boundary conditions as plain data, for methods that impose them on their own unknowns. */
import type { BoundaryEdge } from '../../../numerics/region/root-mesh.js';
import type { Condition, Problem } from '../../../problem/problem.js';
import {
  apply,
  compile,
  div,
  mul,
  neg,
  nodesOf,
  ONE,
  partial,
  sub,
  substitute,
  ZERO,
} from '../../../symbolic/index.js';
import type { Expr, Kernel } from '../../../symbolic/index.js';
import { appliesTo, chosen, closureOf, givesFlux, OTHER_POSITION, rankedFor } from './conditions.js';
import { alongNormal, jet, NORMAL, outward, X, Y, type Balance } from './form.js';

/** The inputs of the kernels below: a point, the point at which `where` is judged, and the normal. */
export const EDGE_INPUTS = [X, Y, ...OTHER_POSITION, ...NORMAL];

const without = (root: Expr, leaves: readonly Expr[]): Expr =>
  substitute(root, new Map(leaves.map((leaf) => [leaf, ZERO])));

/** 1 where unknown c has a condition of the form a u + b = 0, and the value that this gives it. */
export function givenValue(problem: Problem, c: number, { names }: BoundaryEdge): [Expr, Expr] {
  const ranked = rankedFor(problem, problem.conditions, c).filter((condition) => appliesTo(condition, names));
  const solved = (condition: Condition): Expr | undefined => {
    const [slope, rest] = [partial(condition.residual, jet(c)), without(condition.residual, [jet(c)])];
    const coupled = nodesOf([slope, rest], 'unknown').some(({ index }) => index < problem.unknowns.length);
    return givesFlux(condition) || coupled ? undefined : neg(div(rest, slope));
  };
  return [chosen(ranked, (one) => (solved(one) ? ONE : ZERO)), chosen(ranked, (one) => solved(one) ?? ZERO)];
}

/** For one linear equation: its normal flux, with the normal derivative that a condition gives put in. */
export function givenFlux(problem: Problem, { flux }: Balance, { names }: BoundaryEdge): Expr {
  const conditions = problem.conditions.filter((condition) => appliesTo(condition, names));
  const [residual] = closureOf(problem, conditions).fluxes;
  const slope = alongNormal(residual, 0);
  return sub(outward(flux), mul(apply('if', slope, div(alongNormal(outward(flux), 0), slope), ZERO), residual));
}

/** For one linear equation: `givenValue`, then g and α in the normal flux g + α u where no value is given. */
export function linearCondition(problem: Problem, balance: Balance, edge: BoundaryEdge): Expr[] {
  const flux = without(givenFlux(problem, balance, edge), [jet(0, 1), jet(0, 2)]);
  return [...givenValue(problem, 0, edge), without(flux, [jet(0)]), partial(flux, jet(0))];
}

/** Compiles formulas once for each part of the boundary. */
export function edgeKernels(
  { parameters }: Problem,
  formulas: (edge: BoundaryEdge) => readonly Expr[],
  inputs: readonly Expr[] = [],
): (edge: BoundaryEdge) => Kernel {
  const known = new Map<string, Kernel>();
  return (edge) => {
    const key = edge.names.join(' ');
    const kernel = known.get(key) ?? compile([...EDGE_INPUTS, ...inputs], formulas(edge), parameters);
    known.set(key, kernel);
    return kernel;
  };
}
