/** Finds a Darcy flow and what it carries in a problem, by structure alone, and splits the two. */
import type { RootMesh } from '../../../numerics/region/root-mesh.js';
import type { Condition, Problem } from '../../../problem/problem.js';
import {
  contains,
  div,
  holdsUnknown,
  isApply,
  mul,
  neg,
  nodesOf,
  partial,
  postOrder,
} from '../../../symbolic/index.js';
import { rewrite, spaceOrderOf, sub, substitute, TIME, unknown, ZERO, type Expr } from '../../../symbolic/index.js';
import { conditionsObjection } from '../core/conditions.js';
import { balanceOf, holdsPosition, jet, PLANE, type Balance } from '../core/form.js';
import { modelObjection, planeModel, type PlaneModel } from '../core/model.js';
import { supplied } from '../core/term.js';

/** The inputs that follow those of the super-penalty. */
export const velocityOn = (shift: number): Expr[] => [supplied(64, shift), supplied(65, shift)];
export const VELOCITY = velocityOn(0);
const carriedInput = (c: number): Expr => supplied(66 + c);
const wellInput = (k: number): Expr => supplied(130 + k);

export interface Miscible {
  /** The pressure's index among the problem's unknowns, and those of the others. */
  readonly pressure: number;
  readonly carried: readonly number[];
  /** div v + S = 0 for the pressure alone, with the inputs `concentrations` and `wellInputs`. */
  readonly darcy: PlaneModel;
  readonly concentrations: readonly Expr[];
  /** v = `drift` − κ ∇p. `mobility` is κ by rows. */
  readonly mobility: readonly Expr[];
  readonly drift: readonly Expr[];
  /** The other equations, with the inputs `VELOCITY` and `wellInputs`. */
  readonly transport: PlaneModel;
  /** The parts of the pressure's source that depend on the position. Both sides take their projections. */
  readonly wells: readonly Expr[];
  readonly wellInputs: readonly Expr[];
}

const leavesOf = (roots: readonly Expr[], index: number): ReturnType<typeof nodesOf<'unknown'>> =>
  nodesOf(roots, 'unknown').filter((leaf) => leaf.index === index);
const slopesOf = (p: number): Expr[] => PLANE.map((axis) => jet(p, axis + 1));
const holds = (root: Expr, p: number): boolean => leavesOf([root], p).length > 0;
const holdsDerivative = (root: Expr, but = -1): boolean =>
  nodesOf([root], 'unknown').some((leaf) => leaf.index !== but && leaf !== jet(leaf.index));
const isLinearIn = (root: Expr, p: number): boolean =>
  leavesOf([root], p).every((leaf) => !holds(partial(root, leaf), p));

const pressuresOf = ({ unknowns }: Problem): number[] =>
  unknowns.flatMap(({ timeOrder }, k) => (timeOrder === 0 ? k : []));
const isForPressure = ({ residual }: Condition, p: number): boolean =>
  holds(residual, p) && !holdsDerivative(residual, p);

/** The pressure equation as it is written, if it is a balance. */
const darcyBalance = (problem: Problem, p: number): Balance | undefined =>
  balanceOf(problem.equations[p].fluxForm, () => false);

/** The problem as the core takes it: the conditions are shared out here, and `keep` is met here. */
const stripped = (problem: Problem): Problem => ({
  ...problem,
  conditions: [],
  unknowns: problem.unknowns.map((one) => ({ ...one, kept: undefined })),
});

const PATTERN =
  'it needs a pressure with no time derivative in an equation div(v) = q, and a concentration that v carries in time';

/** Why a problem is not one of miscible displacement, as a clause. */
export function patternObjection(problem: Problem): string | undefined {
  const general = modelObjection(stripped(problem));
  if (general) return general;
  const { unknowns, equations, conditions, coordinates, traits } = problem;
  const [p, ...more] = pressuresOf(problem);
  if (more.length > 0 || unknowns.length < 2 || traits.timeOrder !== 1 || p === undefined) return PATTERN;
  if (coordinates !== 'cartesian') return 'it works in x and y only';
  const { name, kept } = unknowns[p];
  if (kept) return `it cannot keep the pressure ${name} non-negative`;
  const { flux = [], source = ZERO } = darcyBalance(problem, p) ?? {};
  const affine = flux.every(
    (part) => isLinearIn(part, p) && !holdsDerivative(part, p) && !contains(part, (node) => node === jet(p)),
  );
  if (!affine || !flux.every((part) => holds(part, p)) || flux.length === 0)
    return `it needs the equation for ${name} to read div(v) = q, with v linear in grad(${name})`;
  if (holds(source, p) || holdsDerivative(source))
    return `it needs the equation for ${name} to read div(v) = q, with neither ${name} nor a derivative in q`;
  const others = equations.filter((_, k) => k !== p).map(({ fluxForm }) => balanceOf(fluxForm, () => false));
  const roots = others.flatMap((balance) => (balance ? [...balance.flux, balance.source] : jet(p)));
  const met = leavesOf(
    [...roots, ...conditions.flatMap((one) => (isForPressure(one, p) ? [] : [one.residual, one.where ?? ZERO]))],
    p,
  );
  if (met.length === 0) return PATTERN;
  if (met.some(({ orders }) => spaceOrderOf(orders) !== 1 || orders[TIME] > 0))
    return `it needs ${name} to enter the other equations through its gradient alone`;
  const odd = conditions.find(
    (one) => isForPressure(one, p) && (!isLinearIn(one.residual, p) || holdsUnknown(one.where ?? ZERO)),
  );
  if (odd) return `the condition on line ${odd.place.line} is not linear in ${name}`;
  const parts = problemsOf(problem, p, (root) =>
    rewrite(root, (node) => (slopesOf(p).includes(node) ? VELOCITY[0] : undefined)),
  );
  return conditionsObjection(parts.darcy) ?? conditionsObjection(parts.transport);
}

/** Drift and diffusion in a potential that the concentration itself makes fit the pattern too, but suit `dg` better. */
export function isDisplacement(problem: Problem): boolean {
  const [p] = pressuresOf(problem);
  return !holdsUnknown(darcyBalance(problem, p)?.source ?? jet(p));
}

/** The two problems, and the changes of names that lead to each. `withVelocity` takes the pressure out of a formula. */
function problemsOf(
  problem: Problem,
  p: number,
  withVelocity: (root: Expr) => Expr,
): Record<'darcy' | 'transport', Problem> & Record<'forDarcy' | 'forTransport', (root: Expr) => Expr> {
  const count = problem.unknowns.length;
  const renamed = (root: Expr, to: (index: number, leaf: Expr & { kind: 'unknown' }) => Expr): Expr =>
    substitute(
      root,
      new Map(
        nodesOf([root], 'unknown').flatMap((leaf) =>
          leaf.index < count ? [[leaf, to(leaf.index, leaf)] as const] : [],
        ),
      ),
    );
  const forDarcy = (root: Expr): Expr =>
    renamed(root, (index, { orders }) => (index === p ? unknown(0, orders) : carriedInput(index - Number(index > p))));
  const forTransport = (root: Expr): Expr =>
    renamed(withVelocity(root), (index, { orders }) => unknown(index - Number(index > p), orders));
  const part = (isPressure: boolean, change: (root: Expr) => Expr): Problem => ({
    ...problem,
    unknowns: problem.unknowns.filter((_, k) => (k === p) === isPressure),
    equations: problem.equations.filter((_, k) => (k === p) === isPressure),
    conditions: problem.conditions
      .filter((one) => isForPressure(one, p) === isPressure)
      .map((one) => ({ ...one, residual: change(one.residual), where: one.where && change(one.where) })),
  });
  return { darcy: part(true, forDarcy), transport: part(false, forTransport), forDarcy, forTransport };
}

/** The arguments that a source is linear in, with factors that hold neither the position nor a derivative. */
function linearReach(node: Expr): readonly Expr[] {
  if (node.kind !== 'apply') return [];
  const isFactor = (arg: Expr): boolean => !holdsPosition(arg) && !holdsDerivative(arg);
  const linear =
    ['add', 'sub', 'neg'].includes(node.operator) ||
    (node.operator === 'mul' && node.args.some(isFactor)) ||
    (node.operator === 'div' && isFactor(node.args[1])) ||
    (node.operator === 'if' && isFactor(node.args[0]));
  return linear ? node.args : [];
}

/** For a problem to which there is no `patternObjection`. */
export function miscibleOf(problem: Problem, root: RootMesh): Miscible {
  const [p] = pressuresOf(problem);
  const whole = planeModel(stripped(problem), root);
  const { flux, source } = whole.balances[p];
  const slopes = slopesOf(p);
  const mobility = flux.flatMap((part) => slopes.map((slope) => neg(partial(part, slope))));
  const drift = flux.map((part) => substitute(part, new Map(slopes.map((slope) => [slope, ZERO]))));
  const [a, b, c, d] = mobility;
  const [gapX, gapY] = drift.map((part, axis) => sub(part, VELOCITY[axis]));
  const determinant = sub(mul(a, d), mul(b, c));
  const gradient =
    b === ZERO && c === ZERO
      ? [div(gapX, a), div(gapY, d)]
      : [div(sub(mul(d, gapX), mul(b, gapY)), determinant), div(sub(mul(a, gapY), mul(c, gapX)), determinant)];
  // Where the text has v itself, that is put in at once. Any other ∇p is κ⁻¹ (v₀ − v).
  const replacements = new Map([
    ...slopes.map((slope, axis): [Expr, Expr] => [slope, gradient[axis]]),
    ...flux.map((part, axis): [Expr, Expr] =>
      isApply(part, 'neg') ? [part.args[0], neg(VELOCITY[axis])] : [part, VELOCITY[axis]],
    ),
  ]);
  const parts = problemsOf(problem, p, (formula) => substitute(formula, replacements));

  const wells = postOrder([source], linearReach).filter(
    (node) => holdsPosition(node) && !holdsUnknown(node) && linearReach(node).length === 0,
  );
  const wellInputs = wells.map((_, k) => wellInput(k));
  const projected = (formula: Expr): Expr =>
    substitute(formula, new Map(wells.map((well, k) => [well, wellInputs[k]])), linearReach);
  const changed = (balance: Balance, change: (formula: Expr) => Expr): Balance => ({
    flux: balance.flux.map(change),
    source: change(projected(balance.source)),
  });
  const carried = problem.unknowns.flatMap((_, k) => (k === p ? [] : k));
  return {
    pressure: p,
    carried,
    darcy: { ...whole, problem: parts.darcy, balances: [changed(whole.balances[p], parts.forDarcy)], floating: [] },
    concentrations: carried.map((_, k) => carriedInput(k)),
    mobility: mobility.map(parts.forDarcy),
    drift: drift.map(parts.forDarcy),
    transport: {
      ...whole,
      problem: parts.transport,
      balances: carried.map((k) => changed(whole.balances[k], parts.forTransport)),
      floating: [],
    },
    wells,
    wellInputs,
  };
}
