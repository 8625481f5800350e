/** A problem on its root mesh: the equations with their signs settled, and what is known of them before solving. */
import { Forest } from '../../../numerics/forest/forest.js';
import { alongEdge, type BoundaryEdge, type Point, type RootMesh } from '../../../numerics/region/root-mesh.js';
import type { Problem } from '../../../problem/problem.js';
import {
  add,
  apply,
  contains,
  mul,
  neg,
  substitute,
  nodesOf,
  partial,
  spaceOrderOf,
  TIME,
  total,
  ZERO,
} from '../../../symbolic/index.js';
import type { Expr } from '../../../symbolic/index.js';
import { asTyped } from './as-typed.js';
import { appliesTo, conditionsObjection, rankedFor } from './conditions.js';
import { balanceOf, diffusionOf, inertiaOf, jet, negated, PLANE, sampled, speedsOf, X, type Balance } from './form.js';

export interface PlaneModel {
  readonly problem: Problem;
  readonly forest: Forest;
  /** With inertia and diffusion positive, so that upwinding looks the right way. */
  readonly balances: readonly Balance[];
  /** Points spread over the region, as x, y and a unit vector. */
  readonly samples: Float64Array;
  /** The unknowns that only derivatives fix. */
  readonly floating: readonly number[];
}

const SAMPLES = 240;

function samplesIn({ points, cells, corners }: RootMesh): Float64Array {
  const count = cells.length / corners;
  const samples = new Float64Array(4 * SAMPLES);
  for (let k = 0; k < SAMPLES; k++) {
    const first = corners * Math.floor((k * count) / SAMPLES);
    let [r, s] = [((k + 1) * 0.754877666) % 1, ((k + 1) * 0.569840291) % 1];
    if (corners === 3 && r + s > 1) [r, s] = [1 - r, 1 - s];
    const [a, b, c] = [0, 1, corners - 1].map((corner) => 2 * cells[first + corner]);
    for (const axis of PLANE)
      samples[4 * k + axis] = (1 - r - s) * points[a + axis] + r * points[b + axis] + s * points[c + axis];
    samples.set([Math.cos(2.4 * k), Math.sin(2.4 * k)], 4 * k + 2);
  }
  return samples;
}

export const endsOf = ({ points }: RootMesh, { from, to }: BoundaryEdge): [Point, Point] => [
  [points[2 * from], points[2 * from + 1]],
  [points[2 * to], points[2 * to + 1]],
];

/** x, y and the outward normal at these shares of an edge. */
export function pointsOn(root: RootMesh, edge: BoundaryEdge, shares: readonly number[]): number[] {
  const [a, b] = endsOf(root, edge);
  const reach = Math.max(...[...a, ...b].map(Math.abs));
  return shares.flatMap((s) => {
    const [here, before, after] = [s, s - 1e-3, s + 1e-3].map((share) => alongEdge(a, b, edge.curve, share));
    const length = Math.hypot(after[0] - before[0], after[1] - before[1]);
    return [...here.map((x) => asTyped(x, reach)), (after[1] - before[1]) / length, (before[0] - after[0]) / length];
  });
}

/** In r and z an equation is multiplied by r, which makes it a balance again. */
const weighed = ({ coordinates }: Problem, root: Expr): Expr => (coordinates === 'cylindrical' ? mul(X, root) : root);

function balancesOf(problem: Problem, neverVanishes: (root: Expr) => boolean): (Balance | undefined)[] {
  return problem.equations.map(
    ({ fluxForm, residual }) =>
      balanceOf(weighed(problem, fluxForm), neverVanishes) ?? balanceOf(weighed(problem, residual), neverVanishes),
  );
}

/** Why a problem cannot be put in the form of `Balance`, as a clause. */
export function modelObjection(problem: Problem): string | undefined {
  const { dimension, spaceOrder, delay, pointCoupling, domainCoupling } = problem.traits;
  if (dimension !== 2)
    return `it needs two space variables, and this problem has ${dimension === 0 ? 'none' : dimension}`;
  if (spaceOrder > 2) return `it takes space derivatives up to order 2, and this problem has order ${spaceOrder}`;
  if (problem.coordinates === 'polar')
    return 'it works in x and y; write the region as "domain disk(0, 0, 1)" or the like';
  if (delay) return 'it takes no delays';
  if (pointCoupling ?? domainCoupling)
    return 'it takes no integrals or values at other points in its equations and conditions';
  if (problem.unknowns.some(({ kind }) => kind !== 'field'))
    return 'it needs every unknown to depend on both space variables';
  if (problem.unknowns.some(({ kept }) => kept)) return 'its polynomials cannot be kept non-negative';
  if (problem.interfaces.length > 0) return 'it takes no jump(...) conditions';
  if (balancesOf(problem, () => false).includes(undefined))
    return 'it needs the second derivatives to enter through div(...), or with factors that hold no derivative';
  return conditionsObjection(problem);
}

const finiteSum = (values: Float64Array): number =>
  values.reduce((sum, value) => sum + (Number.isFinite(value) ? value : 0), 0);

/** A steady equation of first order flows away from where its unknown is given. Positive if it does so as written. */
function directionOf(problem: Problem, forest: Forest, balance: Balance, c: number): number {
  const given = forest.boundary.filter(({ names }) =>
    rankedFor(problem, problem.conditions, c).some((condition) => appliesTo(condition, names)),
  );
  if (given.length === forest.boundary.length) return 0;
  const points = Float64Array.from(given.flatMap((edge) => pointsOn(forest.root, edge, [0.5])));
  const speeds = sampled(problem, [add(...speedsOf(balance, c))], points);
  return speeds.every((speed) => speed >= 0) && speeds.some((speed) => speed > 0) ? -1 : 0;
}

/**
 * A diffusion that vanishes with its unknown, as in a porous medium, would turn negative in the ripples beside a front. There
 * its size is taken, which changes nothing for a solution that keeps its sign.
 */
function keptParabolic(problem: Problem, balance: Balance, c: number, samples: Float64Array): Balance {
  const { flux, source } = balance;
  const trace = neg(total(PLANE.map((axis) => partial(flux[axis], jet(c, axis + 1)))));
  const leaves = nodesOf([trace], 'unknown');
  if (leaves.length !== 1 || leaves[0] !== jet(c) || speedsOf(balance, c)[0] !== ZERO) return balance;
  const atZero = sampled(problem, [substitute(trace, new Map([[jet(c), ZERO]]))], samples);
  return atZero.every((value) => value === 0)
    ? { flux: flux.map((part) => mul(apply('sign', trace), part)), source }
    : balance;
}

function isFloating({ equations, conditions, unknowns }: Problem, c: number): boolean {
  const roots = [...equations, ...conditions].map(({ residual }) => residual);
  const plain = (node: Expr): boolean => node.kind === 'unknown' && node.index === c && spaceOrderOf(node.orders) === 0;
  const evolves = nodesOf(roots, 'unknown').some(({ index, orders }) => index === c && orders[TIME] > 0);
  return unknowns[c].spaceOrder === 2 && !evolves && !roots.some((root) => contains(root, plain));
}

/** For a problem to which there is no `modelObjection`. */
export function planeModel(problem: Problem, root: RootMesh): PlaneModel {
  const forest = new Forest(
    root,
    problem.space.map(({ periodic }) => periodic),
  );
  const samples = samplesIn(root);
  const neverVanishes = (factor: Expr): boolean => sampled(problem, [factor], samples).every((value) => value !== 0);
  const balances = balancesOf(problem, neverVanishes).map((balance, c) => {
    if (!balance) throw new Error('an equation is not a balance');
    const mean = (part: Expr): number => (part === ZERO ? 0 : finiteSum(sampled(problem, [part], samples)));
    const reaction = partial(balance.source, jet(c));
    const sign =
      mean(inertiaOf(balance, c)) ||
      mean(diffusionOf(balance, c)) ||
      (problem.equations.length === 1 && !problem.time && Math.min(0, directionOf(problem, forest, balance, c))) ||
      (problem.time || problem.equations.length > 1 ? mean(reaction) : 1);
    return keptParabolic(problem, sign < 0 ? negated(balance) : balance, c, samples);
  });
  const floating = problem.unknowns.flatMap((_, c) => (isFloating(problem, c) ? c : []));
  return { problem, forest, balances, samples, floating };
}

/** The mean sizes of an equation's diffusion and of its speed. */
export function strengthsOf(
  { problem, balances, samples }: PlaneModel,
  e: number,
): { diffusion: number; speed: number } {
  const size = (part: Expr): number => finiteSum(sampled(problem, [apply('abs', part)], samples)) / SAMPLES;
  return {
    diffusion: size(total(balances.map((_, c) => diffusionOf(balances[e], c)))),
    speed: (Math.PI / 2) * size(add(...speedsOf(balances[e], e))),
  };
}
