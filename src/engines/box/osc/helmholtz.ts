/** Reads a problem as u_xx + r u_yy + w²(x) u = f on a rectangle, with conditions and jumps of constant coefficients. */
import { error, type Diagnostic } from '../../../language/index.js';
import type { Equation, Problem, Side } from '../../../problem/problem.js';
import {
  contains,
  div,
  evaluate,
  jump,
  neg,
  nodesOf,
  partial,
  postOrder,
  substitute,
} from '../../../symbolic/index.js';
import { isNonlocal, locally, unknown, variable, ZERO, type Expr } from '../../../symbolic/index.js';
import { figure } from '../../task.js';

/** value · u + slope · ∂u/∂(the axis) = data */
export interface Face {
  readonly value: number;
  readonly slope: number;
  readonly data: Expr;
}

/** The jumps of u and of u_x, in y. */
export interface Interface {
  readonly position: number;
  readonly jumps: readonly [Expr, Expr];
}

export interface Helmholtz {
  readonly ratio: number;
  readonly waveNumberSquared: Expr;
  readonly source: Expr;
  /** By axis and side. */
  readonly faces: readonly (readonly Face[])[];
  readonly interfaces: readonly Interface[];
}

const [U, U_X, U_Y, U_XX, U_YY] = (
  [
    [0, 0],
    [1, 0],
    [0, 1],
    [2, 0],
    [0, 2],
  ] as const
).map(([dx, dy]) => unknown(0, [dx, dy, 0, 0]));
const SIDES: readonly Side[] = [0, 1];

const leavesOf = (root: Expr): Expr[] =>
  postOrder([root], locally).filter((node) => node.kind === 'unknown' || isNonlocal(node));
const holdsOnly = (root: Expr, allowed: readonly Expr[]): boolean =>
  leavesOf(root).every((leaf) => allowed.includes(leaf));
/** What is left when the unknown is zero, moved to the right side. */
const dataOf = (root: Expr): Expr => neg(substitute(root, new Map(leavesOf(root).map((leaf) => [leaf, ZERO]))));

const conditionsOn = ({ conditions }: Problem, axis: number, side: Side): Problem['conditions'] =>
  conditions.filter(({ part }) => part.kind === 'face' && part.axis === axis && part.side === side);

function faceOf({ parameters }: Problem, { residual }: Equation, axis: number): Face | undefined {
  const across = axis === 0 ? U_X : U_Y;
  const [value, slope] = [U, across].map((leaf) => evaluate(partial(residual, leaf), parameters));
  return holdsOnly(residual, [U, across]) && Number.isFinite(value + slope)
    ? { value, slope, data: dataOf(residual) }
    : undefined;
}

function interfacesOf({ interfaces, parameters }: Problem): Interface[] | undefined {
  const found = new Map<number, [Expr, Expr]>();
  for (const { residual, axis, position } of interfaces) {
    const leaves = leavesOf(residual);
    const order = [jump(U), jump(U_X)].indexOf(leaves[0]);
    if (
      axis !== 0 ||
      leaves.length !== 1 ||
      order < 0 ||
      !Number.isFinite(evaluate(partial(residual, leaves[0]), parameters))
    )
      return undefined;
    const jumps = found.get(position) ?? [ZERO, ZERO];
    jumps[order] = div(dataOf(residual), partial(residual, leaves[0]));
    found.set(position, jumps);
  }
  return [...found].map(([position, jumps]) => ({ position, jumps })).toSorted((a, b) => a.position - b.position);
}

/** The problem in this form, or else the reason why it has none, as a clause. A face without a condition is left out. */
export function helmholtzOf(problem: Problem): Helmholtz | string {
  const { traits, space, unknowns, equations, parameters } = problem;
  if (traits.dimension !== 2) return `it needs two space variables, and this problem has ${traits.dimension || 'none'}`;
  if (problem.region || problem.coordinates !== 'cartesian' || space.some(({ periodic }) => periodic))
    return 'it needs a plain rectangle with no periodic sides';
  if (problem.time) return 'it takes steady problems only';
  if (unknowns.length > 1 || !traits.linear || unknowns[0].kept) return 'it takes one linear equation';
  const [{ residual, fluxForm }] = equations;
  const [x, y] = space.map(({ name }) => name);
  const [along, across] = [U_XX, U_YY].map((leaf) => evaluate(partial(residual, leaf), parameters));
  if (
    !holdsOnly(residual, [U, U_XX, U_YY]) ||
    !(across / along > 0) ||
    nodesOf([fluxForm], 'held').some((flux) => nodesOf([flux], 'variable').length > 0)
  ) {
    return `it takes Helmholtz equations: constant multiples of u_${x}${x} and u_${y}${y}, with no first or cross derivative`;
  }
  const waveNumberSquared = div(partial(residual, U), partial(residual, U_XX));
  if (contains(waveNumberSquared, (node) => node === variable(1)))
    return `its coefficient of the unknown may depend on ${x} but not on ${y}`;
  const given = [0, 1].map((axis) => SIDES.flatMap((side) => conditionsOn(problem, axis, side).slice(0, 1)));
  const faces = given.map((ofAxis, axis) => ofAxis.flatMap((condition) => faceOf(problem, condition, axis) ?? []));
  if (problem.conditions.some(({ where }) => where) || faces.flat().length < given.flat().length)
    return 'it needs one condition with constant coefficients on each whole side';
  const interfaces = interfacesOf(problem);
  if (!interfaces)
    return `it takes jumps of the value and of the ${x} derivative, each given by itself, on lines ${x} = constant`;
  return {
    ratio: across / along,
    waveNumberSquared,
    source: div(dataOf(residual), partial(residual, U_XX)),
    faces,
    interfaces,
  };
}

export function countFaces(problem: Problem): Diagnostic[] {
  const [{ name }] = problem.unknowns;
  return problem.space.flatMap((along, axis) =>
    SIDES.flatMap((side) => {
      const [given, where] = [
        conditionsOn(problem, axis, side),
        `${along.name} = ${figure(side === 0 ? along.from : along.to, 6)}`,
      ];
      if (given.length > 1)
        return [error(given[1].place, `${name} has more than one boundary condition at ${where}. Remove one.`)];
      return given.length === 1
        ? []
        : [
            error(
              problem.equations[0].place,
              `${name} has no boundary condition at ${where}. Add one, such as "${name} = 0 at ${where}".`,
            ),
          ];
    }),
  );
}
