/**
 * The interior penalty form with upwinding, as formulas at a point. With [u] = u_L − u_R, σ = γ p² / h and weights w,
 *
 *   Σ_K ∫ S v − Φ · ∇v  +  Σ_E ∫ ({Φ · n}_w + σ {n · A n}_w [u] + λ [u] / 2) [v] − θ {A n [u] · ∇v}_w − (b · n) [u] {v},
 *
 * where A = −∂Φ/∂∇u, b = ∂S/∂∇u and λ is the speed across the face. For systems A and b are matrices.
 */
import type { Condition, Problem } from '../../../problem/problem.js';
import { add, apply, differentiate, div, holdsUnknown, mul, neg, nodesOf, number } from '../../../symbolic/index.js';
import { ONE, sub, substitute, TIME, total, unknown, ZERO, type Expr } from '../../../symbolic/index.js';
import { closureOf, OTHER_POSITION, SHARPNESS } from './conditions.js';
import { alongNormal, diffusionOf, holdsPosition, inertiaOf, jet, outward } from './form.js';
import { PLANE, speedsOf, X, Y, type Balance } from './form.js';
import { RoughSources } from './rough-sources.js';
import { FACE_INPUTS, termOf, type Term } from './term.js';

export interface Penalty {
  /** γ */
  readonly constant: number;
  /** θ: 1 for the symmetric form, 0 for the incomplete and −1 for the nonsymmetric one. */
  readonly symmetry: number;
  /** By unknown, a factor s for the further term s (1 + n · A n p² / h) [u] [v]. */
  readonly stiffening?: readonly Expr[];
}

/** The probes of a face, for each unknown: its jump, that of the normal flux and slope, the diffusion, the speed and the inertia. */
export const PROBES = 6;

export interface WeakForm {
  readonly cell: Term;
  readonly rough: RoughSources;
  readonly face: Term;
  boundary(conditions: readonly Condition[]): Term;
}

const HALF = number(0.5);
const half = (root: Expr): Expr => mul(HALF, root);
const abs = (root: Expr): Expr => apply('abs', root);
const quotient = (a: Expr, b: Expr, otherwise: Expr): Expr => apply('if', b, div(a, b), otherwise);
const LEVELS = [0, 1];

/** `inputs` are the `supplied` leaves that the formulas hold. */
export function interiorPenalty(
  problem: Problem,
  balances: readonly Balance[],
  penalty: Penalty,
  inputs: readonly Expr[] = [],
): WeakForm {
  const count = balances.length;
  const sigma = mul(number(penalty.constant), SHARPNESS);
  const sumOver = (of: (c: number) => Expr): Expr => total(balances.map((_, c) => of(c)));
  const speeds = balances.map((balance) => balances.map((_, c) => speedsOf(balance, c)));
  const speed = (e: number, c: number): Expr => add(...speeds[e][c]);
  const diffusion = balances.map((balance) => sumOver((c) => abs(diffusionOf(balance, c))));
  const inertia = balances.map((balance, e) => inertiaOf(balance, e));

  /** λ. Without diffusion, waves that two unknowns carry together count too, as in the local Lax-Friedrichs flux. */
  const fastest = balances.map((_, e) => {
    const shared = sumOver((c) => {
      if (c === e || diffusion[e] !== ZERO) return ZERO;
      const ratio = inertia[e] === ZERO || inertia[c] === ZERO ? ONE : div(inertia[e], inertia[c]);
      return abs(mul(ratio, mul(speed(e, c), speed(c, e))));
    });
    return add(abs(speed(e, e)), shared === ZERO ? ZERO : apply('sqrt', add(shared, number(1e-300))));
  });

  /** A n [u]: what the jumps would add to the flux along an axis, were they a gradient. */
  const lifted = (
    e: number,
    axis: number,
    jumps: (c: number, level: number) => Expr,
    side: (root: Expr) => Expr,
  ): Expr =>
    total(
      LEVELS.map((level) =>
        sumOver((c) => {
          const factor = neg(alongNormal(balances[e].flux[axis], c, level));
          return factor === ZERO ? ZERO : mul(side(factor), jumps(c, level));
        }),
      ),
    );
  const symmetric = (weight: Expr, lift: readonly Expr[]): Expr[] =>
    lift.map((part) => mul(number(-penalty.symmetry), mul(weight, part)));
  const left = (root: Expr): Expr => root;
  const right = (root: Expr): Expr => {
    const moved = nodesOf([root], 'unknown').map((leaf): [Expr, Expr] => [
      leaf,
      unknown(leaf.index + count, leaf.orders),
    ]);
    return substitute(root, new Map([...moved, [X, OTHER_POSITION[0]], [Y, OTHER_POSITION[1]]]));
  };
  const slope = (c: number): Expr => outward(PLANE.map((axis) => jet(c, axis + 1)));

  const stiffened = (e: number, d: Expr, jump: Expr): Expr =>
    mul(mul(penalty.stiffening?.[e] ?? ZERO, add(ONE, mul(d, SHARPNESS))), jump);

  function faceTerm(): Term {
    const jump = (c: number, level = 0): Expr => sub(jet(c, 0, level), jet(c + count, 0, level));
    const parts = balances.map(({ flux }, e) => {
      const d = diffusion[e];
      // The weights of Ern, Stephansen and Zunino, which make the penalty vanish where the diffusion does on one side.
      const own = holdsPosition(d) && !holdsUnknown(d) ? quotient(right(d), add(d, right(d)), HALF) : HALF;
      const weights = [own, sub(ONE, own)];
      const sides = [left, right];
      const lifts = sides.map((side) => PLANE.map((axis) => lifted(e, axis, jump, side)));
      const mean = (of: (side: number) => Expr): Expr => add(mul(weights[0], of(0)), mul(weights[1], of(1)));
      const lambda = fastest[e] === right(fastest[e]) ? fastest[e] : apply('max', fastest[e], right(fastest[e]));
      const carried = sumOver((c) => mul(half(add(speeds[e][c][0], right(speeds[e][c][0]))), jump(c)));
      const common = total([
        mean((k) => sides[k](outward(flux))),
        mul(
          sigma,
          mean((k) => outward(lifts[k])),
        ),
        mul(sub(HALF, own), carried),
        half(mul(lambda, jump(e))),
        stiffened(
          e,
          mean((k) => sides[k](d)),
          jump(e),
        ),
      ]);
      const rows = sides.map((side, k) => [
        sub(k === 0 ? common : neg(common), half(sumOver((c) => mul(side(speeds[e][c][1]), jump(c))))),
        ...symmetric(weights[k], lifts[k]),
      ]);
      const diffusive = sumOver((c) => mul(diffusionOf(balances[e], c), slope(c)));
      const probes = [
        jump(e),
        sub(diffusive, right(diffusive)),
        sub(slope(e), right(slope(e))),
        mean((k) => sides[k](d)),
        lambda,
        inertia[e],
      ];
      return { rows, probes };
    });
    const rows = [0, 1].flatMap((side) => parts.map((part) => part.rows[side]));
    return termOf(
      [...FACE_INPUTS, ...inputs, ...inputs.map(right)],
      count,
      rows,
      parts.flatMap(({ probes }) => probes),
      problem.parameters,
    );
  }

  /** The normal fluxes, with each normal derivative that a condition gives eliminated by Gauss's method. */
  function conditionedFluxes(residuals: readonly Expr[]): Expr[] {
    const rows = [...balances.map(({ flux }) => outward(flux)), ...residuals].map((value) => ({
      value,
      slopes: balances.map((_, c) => alongNormal(value, c)),
    }));
    residuals.forEach((residual, k) => {
      const pivot = rows[count + k];
      rows.forEach((row, i) => {
        if (residual === ZERO || (i >= count && i <= count + k)) return;
        const factor = quotient(row.slopes[k], pivot.slopes[k], ZERO);
        row.value = sub(row.value, mul(factor, pivot.value));
        row.slopes = row.slopes.map((own, c) => sub(own, mul(factor, pivot.slopes[c])));
      });
    });
    return rows.slice(0, count).map(({ value }) => value);
  }

  function boundaryTerm(conditions: readonly Condition[]): Term {
    const { jumps, fixed, fluxes } = closureOf(problem, conditions);
    const jump = (c: number, level: number): Expr =>
      level === 0 ? jumps[c] : differentiate(jumps[c], TIME, (index) => index < count);
    const midway = (root: Expr): Expr =>
      substitute(root, new Map(jumps.map((gap, c) => [jet(c), sub(jet(c), half(gap))])));
    const normalFluxes = conditionedFluxes(fluxes);
    const rows = balances.map((_, e) => {
      const lift = PLANE.map((axis) => lifted(e, axis, jump, left));
      // An unknown with no value of its own sees the others mirrored in theirs, so that a wall makes no energy.
      const share = (c: number): Expr => (c === e ? HALF : sub(ONE, half(fixed[e])));
      const upwind = sub(
        half(mul(midway(fastest[e]), jumps[e])),
        sumOver((c) => mul(share(c), mul(midway(speed(e, c)), jumps[c]))),
      );
      return [
        total([normalFluxes[e], mul(sigma, outward(lift)), upwind, stiffened(e, diffusion[e], jumps[e])]),
        ...symmetric(ONE, lift),
      ];
    });
    const probes = balances.flatMap(({ flux }, e) => {
      const mismatch = sub(normalFluxes[e], outward(flux));
      return [jumps[e], mismatch, quotient(mismatch, diffusion[e], ZERO), diffusion[e], speed(e, e), inertia[e]];
    });
    return termOf([...FACE_INPUTS, ...inputs], count, rows, probes, problem.parameters);
  }

  const boundaries = new Map<string, Term>();
  const rough = new RoughSources(
    balances.map(({ source }) => source),
    problem.parameters,
  );
  const cellRows = balances.map(({ flux }, e) => [rough.sources[e], ...flux.map(neg)]);
  return {
    cell: termOf([X, Y, ...rough.leaves, ...inputs], count, cellRows, [], problem.parameters),
    rough,
    face: faceTerm(),
    boundary(conditions) {
      const key = conditions
        .map(({ residual, where, precedence }) => `${residual.id} ${where?.id} ${precedence}`)
        .join();
      const term = boundaries.get(key) ?? boundaryTerm(conditions);
      boundaries.set(key, term);
      return term;
    },
  };
}
