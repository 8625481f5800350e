/**
 * A fourth-order equation as div(div m + ∇g + Φ) + S + load = 0. The moments are m = A Δu I in the Laplacian form and
 * m_ij = w_ij u_ij in the Hessian form; g is a nonlinear function of u, as in the Cahn-Hilliard equation.
 */
import type { Problem } from '../../../problem/problem.js';
import { add, differentiate, div, expand, holdsUnknown, mul, neg, number } from '../../../symbolic/index.js';
import { ONE, partial, postOrder, spaceOrderOf, sub, TIME, total, unknown, ZERO } from '../../../symbolic/index.js';
import type { Axis, Expr } from '../../../symbolic/index.js';
import { holdsPosition, mayJump } from '../core/form.js';
import { agree, axesOf, derivative, holdsDerivative, holdsRate, isNonlinear } from './calculus.js';
import { leavesOf, leavesOfOrder, orderOf, summands, U, without, type Vector } from './calculus.js';

export type Form = 'laplacian' | 'hessian';

export interface Equation {
  readonly form: Form;
  /** A, or for an orthotropic plate the mean of the w_ii. */
  readonly stiffness: Expr;
  /** m_ij = weights[i][j] · curvatures[i][j]. */
  readonly weights: readonly Vector[];
  readonly curvatures: readonly Vector[];
  readonly potential: Expr;
  readonly flux: Vector;
  readonly source: Expr;
  /** Holds no unknown. */
  readonly load: Expr;
  /** For an equation like Cahn and Hilliard's: μ = a Δu + g(u), of which the flux is a multiple of the gradient. */
  readonly chemical?: Expr;
}

const jumpsInSpace = (root: Expr): boolean => mayJump(root) && holdsPosition(root);

/** The derivatives, held or bare, that enter a formula with factors free of derivatives. */
function linearParts(root: Expr, bare: (order: number) => boolean): { part: Expr; factor: Expr }[] {
  return postOrder([root], (node) => (node.kind === 'held' ? [] : node.args))
    .filter((node) =>
      node.kind === 'held' ? node.axis !== TIME : node.kind === 'unknown' && bare(spaceOrderOf(node.orders)),
    )
    .map((part) => ({ part, factor: partial(root, part) }))
    .filter(({ factor }) => !holdsDerivative(factor));
}

/** A derivative as the divergence of a vector; a mixed one is shared between its axes. */
function asDivergence(part: Expr, axes: readonly Axis[]): Expr[] {
  if (part.kind !== 'unknown')
    return axes.map((axis) => (part.kind === 'held' && part.axis === axis ? part.args[0] : ZERO));
  const { orders } = part;
  return axes.map((axis) => {
    const less = (other: Axis): number => orders[other] - Number(other === axis);
    const lower = less(axis) < 0 ? ZERO : unknown(0, [less(0), less(1), less(2), orders[TIME]]);
    return mul(number(orders[axis] / spaceOrderOf(orders)), lower);
  });
}

/** div J + S, by c div Ψ = div(c Ψ) − ∇c · Ψ. J keeps its held derivatives. A c that jumps is divided out first. */
function asBalance(written: Expr, axes: readonly Axis[]): { fluxes: Expr[]; source: Expr } {
  const parts = linearParts(written, (order) => order === 2 || order === 4);
  const divisor = parts.find(({ part, factor }) => jumpsInSpace(factor) && orderOf(expand(part)) === 4)?.factor;
  const scaled = (root: Expr): Expr => (divisor ? (root === divisor ? ONE : div(root, divisor)) : root);
  const fluxes = axes.map(() => ZERO);
  const rest = without(
    written,
    parts.map(({ part }) => part),
  );
  let source = scaled(expand(rest));
  for (const { part, factor } of parts) {
    asDivergence(part, axes).forEach((inner, i) => {
      fluxes[i] = add(fluxes[i], mul(scaled(factor), inner));
      source = sub(source, mul(differentiate(scaled(factor), axes[i]), expand(inner)));
    });
  }
  return { fluxes, source };
}

/** What the first flux is written as a multiple of the slope of. */
function chemicalOf(flux: Expr): { chemical: Expr; mobile: boolean } {
  const parts = linearParts(flux, (order) => order === 1).flatMap(({ part, factor }) => {
    const [inner] = asDivergence(part, [0]);
    return inner === ZERO ? [] : { inner: expand(inner), factor };
  });
  const mobile = parts.some(({ factor }) => holdsUnknown(factor) || holdsPosition(factor));
  if (mobile) return { chemical: parts.length === 1 ? parts[0].inner : ZERO, mobile };
  return { chemical: total(parts.map(({ inner, factor }) => mul(factor, inner))), mobile };
}

/** The weights of the fourth derivatives, or why there are none, as a clause. */
function weightsOf(problem: Problem, fluxes: Vector): Expr[][] | string {
  const axes = axesOf(problem);
  const strong = total(fluxes.map((flux, i) => differentiate(flux, axes[i])));
  const factors = leavesOfOrder(strong, 4).map((leaf) => ({ leaf, factor: partial(strong, leaf) }));
  if (factors.some(({ leaf }) => holdsRate(leaf))) return 'it takes no time derivative of a fourth derivative';
  if (factors.some(({ factor }) => holdsDerivative(factor)))
    return 'it needs the fourth derivatives to enter with factors that hold no derivative';
  const weights = axes.map((i) =>
    axes.map((j) => mul(number(i === j ? 1 : 0.5), partial(strong, derivative(i, i, j, j)))),
  );
  const [[first]] = weights;
  const odd = factors.filter(({ leaf }) => leaf.orders.some((order) => order % 2 === 1));
  if (weights.flat().includes(ZERO) || odd.some(({ factor }) => !agree(problem, first, add(first, factor)))) {
    const [x, y] = problem.space.map(({ name }) => name);
    const [{ name }] = problem.unknowns;
    return `it needs the fourth derivatives of lap(lap(${name})), or of an orthotropic plate: ${name}_${x}${x}${x}${x}, ${name}_${x}${x}${y}${y} and their like, each with a factor`;
  }
  return weights.map((row) => row.map((weight) => (agree(problem, first, weight) ? first : weight)));
}

/** The equation times `sign`, in the form that is wanted if that fits it; or why it has no such form, as a clause. */
export function equationOf(problem: Problem, wanted: Form, sign: 1 | -1): Equation | string {
  const axes = axesOf(problem);
  const [{ fluxForm, residual }] = problem.equations;
  const balance = [fluxForm, residual]
    .map((root) => asBalance(sign > 0 ? root : neg(root), axes))
    .find(({ source }) => orderOf(source) < 4);
  if (!balance) return 'it needs the fourth derivatives to enter with factors that hold no derivative';
  const fluxes = balance.fluxes.map((flux) => expand(flux));
  const weights = weightsOf(problem, fluxes);
  if (typeof weights === 'string') return weights;
  const [[first]] = weights;
  const isotropic = weights.flat().every((weight) => weight === first);
  const rough = weights.flat().some(jumpsInSpace);
  const form = !isotropic ? 'hessian' : rough ? 'laplacian' : wanted;
  const laplacian = total(axes.map((i) => derivative(i, i)));
  const curvatures = axes.map((i) =>
    axes.map((j) => (form === 'hessian' ? derivative(i, j) : i === j ? laplacian : ZERO)),
  );
  const gap = (a: Expr, b: Expr): Expr => (agree(problem, a, b) ? ZERO : sub(a, b));

  const { chemical, mobile } = chemicalOf(balance.fluxes[0]);
  const local = without(
    chemical,
    leavesOf(chemical).filter((leaf) => leaf !== U),
  );
  const potential = !mobile && isNonlinear(local) && !jumpsInSpace(local) ? local : ZERO;

  // The third derivatives as written may differ from those of div m by a vector whose divergence has no fourth ones.
  let { source } = balance;
  let rearranged = false;
  const flux = axes.map((i) => {
    const shear = total(axes.map((j) => mul(weights[i][j], differentiate(curvatures[i][j], j))));
    const thirds = leavesOfOrder(add(shear, fluxes[i]), 3).filter((leaf) => !holdsRate(leaf));
    for (const leaf of thirds) {
      const spare = gap(partial(fluxes[i], leaf), partial(shear, leaf));
      rearranged ||= spare !== ZERO;
      source = add(source, mul(differentiate(spare, i), leaf));
    }
    const known = axes.map((j) => mul(differentiate(weights[i][j], j), curvatures[i][j]));
    return gap(without(fluxes[i], thirds), total([...known, differentiate(potential, i)]));
  });
  if (rough && (rearranged || mobile))
    return `it takes a stiffness D that jumps only as lap(D*lap(${problem.unknowns[0].name})), or as a factor of the whole`;

  const terms = summands(source);
  const stiffness = isotropic ? first : mul(number(1 / axes.length), total(axes.map((i) => weights[i][i])));
  const bends = isotropic && orderOf(chemical) === 2 && isNonlinear(local) && !holdsRate(chemical);
  return {
    form,
    stiffness,
    weights,
    curvatures,
    potential,
    flux,
    source: total(terms.filter(holdsUnknown)),
    load: total(terms.filter((term) => !holdsUnknown(term))),
    ...(bends && problem.time && { chemical }),
  };
}
