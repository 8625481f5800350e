/**
 * The interior penalty form of div(div m + ∇g + Φ) + S = 0. With the flux J = div m + ∇g + Φ and [u] = u_L − u_R it is
 *
 *   Σ_K ∫ (m + g I) : D²v − Φ · ∇v + S v
 *   + Σ_e ∫ {J · n} [v] + {div m(v) · n} [u] + σ [u] [v] − {m n + g n} · [∇v] − {m(v) n} · [∇u] + ξ [∇u] · [∇v].
 *
 * The Laplacian form keeps only the normal parts of the gradients. Nonlinear formulas are taken at the mean of the traces.
 */
import {
  add,
  apply,
  differentiate,
  div,
  holdsUnknown,
  mul,
  neg,
  number,
  ONE,
  partial,
} from '../../../symbolic/index.js';
import { pow, sub, substitute, TIME, total, ZERO, type Axis, type Expr } from '../../../symbolic/index.js';
import { holdsPosition, mayJump } from '../core/form.js';
import { agree, axesOf, derivative, directional, dot, factorAlong, holdsRate, inTime } from './calculus.js';
import { isNonlinear, leavesOfOrder, orderOf, summands, U, without, type Vector } from './calculus.js';
import type { Support } from './domain.js';
import type { Model } from './model.js';
import type { Penalties } from './options.js';
import type { Points } from './space.js';
import {
  CURVATURE,
  DIAMETER,
  LOAD,
  NORMAL,
  POSITION,
  PREVIOUS,
  Probes,
  SIZE,
  WIDTH,
  type Term,
  type Trace,
} from './term.js';

/** γ in the penalty γ p² d / h of second-order terms with the diffusion d. It counts only where it is above σ. */
const SECOND_ORDER_PENALTY = 5;

/** Formulas are taken this share of the largest coordinate inside the left cell, where a jumping coefficient has its value. */
export const HAIR = 1e-14;

export const reachOf = ({ problem }: Model): number =>
  Math.max(...problem.space.flatMap(({ from, to }) => [Math.abs(from), Math.abs(to)]));

export interface Terms {
  readonly weak: Term;
  /** In the cells the residual. On faces the misfits of u, ∂n u, Δu and ∂nΔu. Their squares add up to the estimator's. */
  readonly misfits: Term;
}

/** How a formula reads an operator: on the unknown or on the test function. */
type Reader = (operator: Expr) => Expr;

/** A formula that is zero for the solution, and the directions of the derivative that it is to eliminate. */
type Step = readonly [known: Expr, directions: readonly Vector[]];

const HALF = number(0.5);
const LEVELS = [0, 1, 2];
const abs = (root: Expr): Expr => apply('abs', root);
const bare: Reader = (operator) => operator;

/** Σ weight · read(operator), with the operators of one weight read together. */
function weighted(parts: readonly (readonly [Expr, Expr])[], read: Reader): Expr {
  const groups = new Map<Expr, Expr>();
  for (const [weight, operator] of parts)
    if (weight !== ZERO) groups.set(weight, add(groups.get(weight) ?? ZERO, operator));
  return total(Array.from(groups, ([weight, operator]) => mul(weight, read(operator))));
}

export class WeakForm {
  private readonly axes: readonly Axis[];
  private readonly pairs: readonly (readonly [Axis, Axis])[];
  private readonly laplacian: Expr;
  private readonly known = new Map<string, Terms>();

  readonly explicit: boolean;

  /** With `imex`, nonlinear terms are those of the previous step. With `plain`, each condition is the usual one of its order. */
  constructor(
    private readonly model: Model,
    readonly degree: number,
    readonly penalties: Penalties,
    private readonly variant?: 'imex' | 'plain',
  ) {
    this.explicit = variant === 'imex';
    this.axes = axesOf(model.problem);
    this.pairs = this.axes.flatMap((i) => this.axes.map((j) => [i, j] as const));
    this.laplacian = total(this.axes.map((i) => derivative(i, i)));
  }

  on({ support, normal, cells, geometry }: Points): Terms {
    const key = `${support?.residuals.map(({ id }) => id).join()} ${normal?.join()} ${cells.length}`;
    const n = normal?.map(number) ?? NORMAL;
    const terms =
      this.known.get(key) ?? (support ? this.boundary(support, n) : geometry.has(WIDTH) ? this.face(n) : this.cell());
    this.known.set(key, terms);
    return terms;
  }

  private lags(root: Expr): boolean {
    return this.explicit && isNonlinear(root);
  }

  /** e · m n. */
  private moment(read: Reader, e: Vector, n: Vector): Expr {
    const { weights, curvatures, form, stiffness } = this.model.equation;
    if (form === 'laplacian') return e === n ? mul(stiffness, read(this.laplacian)) : ZERO;
    return weighted(
      this.pairs.map(([i, j]) => [weights[i][j], mul(mul(e[i], n[j]), curvatures[i][j])]),
      read,
    );
  }

  /** n · div m. Where a weight holds the unknown its slope is no part of the form in the test function. */
  private shear(read: Reader, n: Vector, testing: boolean): Expr {
    const { weights, curvatures } = this.model.equation;
    const slopes = this.pairs.map(([i, j]) =>
      testing && holdsUnknown(weights[i][j])
        ? ZERO
        : weighted([[mul(n[i], differentiate(weights[i][j], j)), curvatures[i][j]]], read),
    );
    const thirds = this.pairs.map(([i, j]) => [weights[i][j], mul(n[i], differentiate(curvatures[i][j], j))] as const);
    return total([weighted(thirds, read), ...slopes]);
  }

  /** A formula whose bare unknowns are in coefficients, at the time level at which those are taken. */
  private settled(probes: Probes, root: Expr, trace = probes.usual): Expr {
    return probes.traced(root, trace, this.explicit);
  }

  private lower(probes: Probes, root: Expr, trace = probes.usual): Expr {
    return probes.traced(root, trace, this.lags(root));
  }

  private cell(): Terms {
    const { equation, problem } = this.model;
    const { form, stiffness, weights, curvatures, potential, flux, source } = equation;
    const probes = new Probes(problem.parameters, 'own');
    const product = (weight: Expr, operator: Expr): Expr =>
      mul(mul(weight, probes.trial(operator)), probes.test(operator));
    const bending =
      form === 'laplacian'
        ? product(stiffness, this.laplacian)
        : total(this.pairs.map(([i, j]) => product(weights[i][j], curvatures[i][j])));
    const terms = summands(source);
    const sources = add(
      total(terms.filter(holdsRate)),
      this.lower(probes, total(terms.filter((term) => !holdsRate(term)))),
    );
    const weak = total([
      this.settled(probes, bending),
      mul(this.lower(probes, potential), probes.test(this.laplacian)),
      ...this.axes.map((i) => neg(mul(this.lower(probes, flux[i]), probes.test(derivative(i))))),
      mul(sources, probes.test(U)),
    ]);

    const twice = (root: Expr, i: Axis, j: Axis): Expr => differentiate(differentiate(root, i), j);
    const principal = total(this.pairs.map(([i, j]) => twice(mul(weights[i][j], curvatures[i][j]), i, j)));
    const fourths = weighted(
      this.pairs.map(([i, j]) => [weights[i][j], twice(curvatures[i][j], i, j)]),
      (operator) => probes.trial(operator),
    );
    const strong = total([
      fourths,
      without(principal, leavesOfOrder(principal, 4)),
      this.lower(probes, total(this.axes.map((i) => twice(potential, i, i)))),
      this.lower(probes, total(this.axes.map((i) => differentiate(flux[i], i)))),
      sources,
      LOAD,
    ]);
    return { weak: probes.weak(weak), misfits: probes.plain([this.misfit(SIZE, 8, this.perStiffness(strong))]) };
  }

  /** A stiffness that vanishes with the unknown is kept from zero by its value for an unknown of order 1. */
  private perStiffness(root: Expr): Expr {
    const { stiffness } = this.model.equation;
    const floor = holdsUnknown(stiffness) ? mul(number(0.01), abs(substitute(stiffness, new Map([[U, HALF]])))) : ZERO;
    return div(root, floor === ZERO ? stiffness : add(abs(stiffness), floor));
  }

  /** Its square has the weight h^(power − m), with m = 2 for quadratics, which gain only h² in L2. */
  private misfit(h: Expr, power: number, root: Expr, penalty = 0): Expr {
    const half = (power - (this.degree === 2 ? 2 : 0) - (power % 2)) / 2;
    const weight = mul(pow(h, number(half)), power % 2 ? apply('sqrt', h) : ONE);
    return mul(mul(number(Math.hypot(1, penalty)), weight), root);
  }

  private faceMisfits(probes: Probes, [value, slope, moment, shear]: Vector): Term {
    return probes.plain([
      this.misfit(DIAMETER, 1, value, this.penalties.sigma0),
      this.misfit(DIAMETER, 3, slope, this.penalties.xi0),
      this.misfit(SIZE, 5, this.perStiffness(moment)),
      this.misfit(SIZE, 7, this.perStiffness(shear)),
    ]);
  }

  /** The factor of ξ [∇u] · [∇v]. */
  private slopePenalty(stiffness: Expr): Expr {
    return div(mul(number(this.penalties.xi0), stiffness), this.penalties.byDiameter ? DIAMETER : WIDTH);
  }

  /** The terms in the jump of u: both penalties, and the partner that makes second-order terms symmetric. */
  private onJumps(probes: Probes, n: Vector, stiffness: Expr, jump: (level: number) => Expr, across: Trace): Expr {
    const { flux, potential } = this.model.equation;
    const h = this.penalties.byDiameter ? DIAMETER : WIDTH;
    const sigma = div(mul(number(this.penalties.sigma0), stiffness), pow(h, number(3)));
    const parts = LEVELS.map((level) => {
      const diffusion = this.lags(dot(flux, n)) ? ZERO : neg(factorAlong(dot(flux, n), [n], level));
      const whole = level > 0 || this.lags(potential) ? diffusion : sub(diffusion, partial(potential, U));
      const second = div(mul(number(SECOND_ORDER_PENALTY * this.degree ** 2), abs(whole)), WIDTH);
      const penalty = level > 0 ? second : second === ZERO ? sigma : apply('max', sigma, second);
      const tested = sub(mul(penalty, probes.test(U, across)), mul(diffusion, probes.test(directional([n]))));
      return tested === ZERO ? ZERO : mul(jump(level), tested);
    });
    return total(parts);
  }

  private face(n: Vector): Terms {
    const { equation, problem } = this.model;
    const { form, stiffness, weights, potential, flux } = equation;
    const probes = new Probes(problem.parameters, 'mean');
    const rough = [...weights.flat(), ...flux].some((root) => mayJump(root) && holdsPosition(root));
    const hair = number(2 * HAIR * reachOf(this.model));
    const beyond = (root: Expr): Expr =>
      substitute(root, new Map(this.axes.map((i) => [POSITION[i], add(POSITION[i], mul(hair, n[i]))])));
    const mean = (of: (trace: Trace) => Expr): Expr =>
      rough ? mul(HALF, add(of('own'), beyond(of('other')))) : of('mean');
    const jump = (of: (trace: Trace) => Expr): Expr => (rough ? sub(of('own'), beyond(of('other'))) : of('jump'));
    const trial =
      (trace: Trace): Reader =>
      (operator) =>
        probes.trial(operator, trace);
    const test =
      (trace: Trace): Reader =>
      (operator) =>
        probes.test(operator, trace);
    const [slope, rigidity] = [directional([n]), mean(() => abs(stiffness))];
    const directions = form === 'laplacian' ? [n] : this.axes.map((i) => this.axes.map((j) => number(Number(i === j))));

    const bending = directions.map((e) => {
      const [ours, theirs] = [trial('jump')(directional([e])), test('jump')(directional([e]))];
      const moment = sub(
        mul(this.slopePenalty(rigidity), ours),
        mean((trace) => this.moment(trial(trace), e, n)),
      );
      return sub(
        mul(moment, theirs),
        mul(
          mean((trace) => this.moment(test(trace), e, n)),
          ours,
        ),
      );
    });
    const principal = total([
      ...bending,
      mul(
        mean((trace) => this.shear(trial(trace), n, false)),
        test('jump')(U),
      ),
      mul(
        mean((trace) => this.shear(test(trace), n, true)),
        trial('jump')(U),
      ),
    ]);
    const level = this.lags(potential) ? PREVIOUS : 0;
    const drift = total([
      mul(probes.traced(partial(potential, U), 'mean', level > 0), probes.trial(slope, 'mean', level)),
      dot(
        this.axes.map((i) => partial(potential, POSITION[i])).map((root) => probes.traced(root, 'mean', level > 0)),
        n,
      ),
      mean((trace) => this.lower(probes, dot(flux, n), trace)),
    ]);
    const weak = total([
      this.settled(probes, principal),
      mul(drift, test('jump')(U)),
      neg(mul(this.lower(probes, potential), test('jump')(slope))),
      this.onJumps(probes, n, this.settled(probes, rigidity), (at) => probes.trial(U, 'jump', at), 'jump'),
    ]);
    const misfits = [
      trial('jump')(U),
      trial('jump')(slope),
      jump((trace) => this.moment(trial(trace), n, n)),
      jump((trace) => this.shear(trial(trace), n, true)),
    ];
    return { weak: probes.weak(weak), misfits: this.faceMisfits(probes, misfits) };
  }

  /**
   * A given value or slope takes the place of the outer trace. A given moment or shear is put into the form by eliminating
   * the highest normal derivative; the derivatives along the boundary that this leaves follow from the other condition.
   */
  private boundary({ hold, residuals }: Support, n: Vector): Terms {
    const usual = [U, directional([n]), this.moment(bare, n, n), this.shear(bare, n, false)];
    const [low, high] = this.variant === 'plain' ? residuals.map((residual) => usual[orderOf(residual)]) : residuals;
    const { equation, problem } = this.model;
    const { form, stiffness, potential, flux } = equation;
    const probes = new Probes(problem.parameters, 'own');
    const [trial, test]: Reader[] = [(operator) => probes.trial(operator), (operator) => probes.test(operator)];
    const tangents =
      n.length === 2
        ? [[neg(n[1]), n[0]]]
        : [
            [n[1], n[2], n[0]],
            [n[2], n[0], n[1]],
          ];
    const curvature = problem.region ? CURVATURE : ZERO;
    const towards = (e: Vector, root: Expr): Expr =>
      dot(
        e,
        this.axes.map((i) => differentiate(root, i, (index) => index === 0)),
      );
    /** d/ds, in which the normal turns too. */
    const along = (t: Vector, root: Expr): Expr =>
      add(
        towards(t, root),
        mul(
          curvature,
          dot(
            t,
            n.map((part) => (part.kind === 'normal' ? partial(root, part) : ZERO)),
          ),
        ),
      );
    const across = (order: number): Vector[] => Array.from({ length: order }, () => n);
    /** `root` less the multiple of each `known`, which is zero for the solution, that removes one derivative from it. */
    const eliminated = (root: Expr, steps: readonly Step[]): Expr =>
      steps.reduce((rest, [known, directions]) => {
        const part = mul(div(factorAlong(rest, directions), factorAlong(known, directions)), known);
        return agree(problem, rest, part) || agree(problem, root, add(root, sub(rest, part))) ? ZERO : sub(rest, part);
      }, root);

    const value = hold === 'sliding' ? ZERO : div(low, partial(low, U));
    const given = hold === 'sliding' ? low : high;
    const slope = hold === 'supported' ? ZERO : div(given, factorAlong(given, [n]));
    const moment = add(this.moment(bare, n, n), potential);
    const shear = total([this.shear(bare, n, false), towards(n, potential), dot(flux, n)]);
    const [parts, misfits]: Expr[][] = [[], [value, slope, ZERO, ZERO]];

    if (hold === 'sliding') {
      const sideways = tangents.map((t): Step => [along(t, along(t, slope)), [n, t, t]]);
      const known = eliminated(shear, [[high, across(3)], ...sideways, [slope, [n]]]);
      parts.push(mul(this.lower(probes, known), test(U)));
      misfits[3] = sub(shear, known);
    } else {
      const rate = (level: number): Expr => inTime(level).reduce((root) => differentiate(root, TIME), value);
      parts.push(
        mul(
          add(
            this.settled(probes, this.shear(trial, n, false)),
            this.lower(probes, add(towards(n, potential), dot(flux, n))),
          ),
          test(U),
        ),
        mul(value, this.settled(probes, this.shear(test, n, true))),
        this.onJumps(probes, n, this.settled(probes, abs(stiffness)), rate, 'own'),
      );
    }

    /** The terms of a slope along e that is given, and misses by `gap`. */
    const held = (e: Vector, gap: Expr): Expr => {
      const penalty = this.settled(probes, this.slopePenalty(abs(stiffness)));
      const own = sub(mul(penalty, gap), this.settled(probes, this.moment(trial, e, n)));
      return sub(mul(own, test(directional([e]))), mul(gap, this.settled(probes, this.moment(test, e, n))));
    };
    if (hold === 'supported') {
      const bent = tangents.map((t): Step => [along(t, along(t, value)), [t, t]]);
      const known = eliminated(moment, [[high, across(2)], ...bent]);
      parts.push(neg(mul(known, test(directional([n])))));
      misfits[2] = sub(moment, known);
    } else parts.push(held(n, slope), neg(mul(this.lower(probes, potential), test(directional([n])))));

    for (const t of form === 'hessian' ? tangents : []) {
      if (hold !== 'sliding') parts.push(held(t, along(t, value)));
      else
        parts.push(neg(mul(eliminated(this.moment(bare, t, n), [[along(t, slope), [n, t]]]), test(directional([t])))));
    }
    return { weak: probes.weak(total(parts)), misfits: this.faceMisfits(probes, misfits) };
  }
}
