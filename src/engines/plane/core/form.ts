/** A problem in the plane as div Φ(u, ∇u) + S(u, ∇u, u_t, u_tt) = 0, one such equation for each unknown. */
import type { Problem } from '../../../problem/problem.js';
import {
  add,
  apply,
  isApply,
  compile,
  contains,
  differentiate,
  div,
  expand,
  holdsUnknown,
  mul,
  neg,
} from '../../../symbolic/index.js';
import { normal, number, partial, postOrder, rewrite, spaceOrderOf, sub } from '../../../symbolic/index.js';
import { substitute, TIME, total, unknown, variable, ZERO, type Axis, type Expr } from '../../../symbolic/index.js';

export const [X, Y] = [variable(0), variable(1)];
export const PLANE: readonly Axis[] = [0, 1];
export const NORMAL = PLANE.map(normal);

/** Unknown c, differentiated `level` times in time, and along x or y if d is 1 or 2. */
export const jet = (c: number, d = 0, level = 0): Expr => unknown(c, [Number(d === 1), Number(d === 2), 0, level]);

export interface Balance {
  readonly flux: readonly Expr[];
  readonly source: Expr;
}

export const outward = (vector: readonly Expr[]): Expr => total(vector.map((part, i) => mul(part, NORMAL[i])));

/** The coefficient of the normal derivative of unknown c. */
export const alongNormal = (root: Expr, c: number, level = 0): Expr =>
  outward(PLANE.map((axis) => partial(root, jet(c, axis + 1, level))));

/** n · A n, where −A ∇u_c is the part of the flux that diffuses unknown c. */
export const diffusionOf = ({ flux }: Balance, c: number, level = 0): Expr => neg(alongNormal(outward(flux), c, level));

/** The speed along n at which an equation carries unknown c, through its flux and through its source. */
export function speedsOf({ flux, source }: Balance, c: number): [Expr, Expr] {
  const flat = (root: Expr): Expr =>
    rewrite(root, (node) => (node.kind === 'unknown' && spaceOrderOf(node.orders) > 0 ? ZERO : undefined));
  const carried = flat(partial(outward(flux), jet(c)));
  // A flux that is singular where the gradient vanishes carries nothing.
  return [
    contains(carried, (node) => node.kind === 'number' && !Number.isFinite(node.value)) ? ZERO : carried,
    alongNormal(source, c),
  ];
}

/** The coefficient of an equation's highest time derivative of its own unknown; zero if it has none. */
export function inertiaOf({ source }: Balance, c: number): Expr {
  const second = partial(source, jet(c, 0, 2));
  return second === ZERO ? partial(source, jet(c, 0, 1)) : second;
}

/** What an unknown is taken to be where only the sign or the size of a coefficient is asked. */
const GENERIC = 0.6180339887;

/** Values of formulas at points given as x, y, n_x, n_y. Unknowns take `values`, or else a generic size. */
export function sampled(
  problem: Problem,
  roots: readonly Expr[],
  points: Float64Array,
  t = problem.time?.from ?? 0,
  values: readonly (Expr | undefined)[] = [],
): Float64Array {
  const known = roots.map((root) =>
    rewrite(root, (node) =>
      node.kind === 'unknown' ? (node === jet(node.index) && values[node.index]) || number(GENERIC) : undefined,
    ),
  );
  const out = new Float64Array((roots.length * points.length) / 4);
  compile([X, Y, ...NORMAL], known, problem.parameters)(t, points.length / 4, points, out);
  return out;
}

const SWITCHES = new Set(['if', 'heaviside', 'sign', 'floor', 'mod']);
export const mayJump = (root: Expr): boolean =>
  contains(root, (node) => node.kind === 'apply' && SWITCHES.has(node.operator));
export const holdsTime = (root: Expr): boolean => contains(root, (node) => node === variable(TIME));
export const holdsPosition = (root: Expr): boolean => contains(root, (node) => node === X || node === Y);

const isLeading = (node: Expr): boolean =>
  node.kind === 'held' || (node.kind === 'unknown' && spaceOrderOf(node.orders) === 2);
const holdsDerivative = (root: Expr): boolean =>
  contains(root, (node) => node.kind === 'held' || (node.kind === 'unknown' && node !== jet(node.index)));

/** A root of the gradient's length gets a finite slope where the gradient vanishes. */
function rounded(node: Expr): Expr | undefined {
  if (node.kind !== 'apply' || !holdsDerivative(node.args[0])) return undefined;
  const [base, power] = node.args;
  const isRoot =
    node.operator === 'sqrt' ||
    (node.operator === 'pow' && isApply(base, 'add') && !(power.kind === 'number' && Number.isInteger(power.value)));
  return isRoot ? apply(node.operator, add(base, number(1e-40)), ...node.args.slice(1)) : undefined;
}

/** A second derivative or a held one, as the divergence of a vector. */
function asDivergence(node: Expr): Expr[] {
  if (node.kind !== 'unknown')
    return PLANE.map((axis) => (node.kind === 'held' && node.axis === axis ? node.args[0] : ZERO));
  const slope = (axis: number): Expr => jet(node.index, axis + 1, node.orders[TIME]);
  if (node.orders[0] === 1) return PLANE.map((axis) => mul(number(0.5), slope(1 - axis)));
  return PLANE.map((axis) => (node.orders[axis] === 2 ? slope(axis) : ZERO));
}

/** An equation with no held derivative inside another, and its second and held derivatives. */
export function leadingTerms(written: Expr): { form: Expr; terms: Expr[] } {
  const form = rewrite(written, (node) => {
    if (node.kind !== 'held') return rounded(node);
    return node.axis === TIME ? expand(node) : substitute(node, new Map([[node.args[0], expand(node.args[0])]]));
  });
  return { form, terms: postOrder([form], (node) => (node.kind === 'held' ? [] : node.args)).filter(isLeading) };
}

/**
 * Uses c div Ψ = div(c Ψ) − ∇c · Ψ. That would change what is continuous where c jumps, so the equation is first divided
 * by such a c, if it `neverVanishes`. Undefined if some c holds a derivative.
 */
export function balanceOf(written: Expr, neverVanishes: (root: Expr) => boolean): Balance | undefined {
  const { form, terms: leaves } = leadingTerms(written);
  const factors = leaves.map((leaf) => partial(form, leaf));
  if (factors.some(holdsDerivative)) return undefined;
  const divisor = factors.find((c) => mayJump(c) && holdsPosition(c) && !holdsUnknown(c) && neverVanishes(c));
  const scaled = (root: Expr): Expr => (divisor ? (root === divisor ? number(1) : div(root, divisor)) : root);
  const flux = [ZERO, ZERO];
  let source = scaled(substitute(form, new Map(leaves.map((leaf) => [leaf, ZERO]))));
  leaves.forEach((leaf, k) => {
    const c = scaled(factors[k]);
    asDivergence(leaf).forEach((part, axis) => {
      flux[axis] = add(flux[axis], mul(c, part));
      source = sub(source, mul(differentiate(c, PLANE[axis]), part));
    });
  });
  return { flux, source };
}

export const negated = ({ flux, source }: Balance): Balance => ({ flux: flux.map(neg), source: neg(source) });

/** div Φ + S with the derivatives carried out. */
export const strongForm = ({ flux, source }: Balance): Expr =>
  total([source, ...PLANE.map((axis) => differentiate(flux[axis], axis))]);
