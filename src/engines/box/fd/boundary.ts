/** Which conditions hold at a node of the boundary, and so which kind of node it is. */
import type { Condition } from '../../../problem/problem.js';
import {
  apply,
  contains,
  holdsUnknown,
  mul,
  normal,
  number,
  partial,
  substitute,
  TIME,
  total,
  unknown,
  variable,
  ZERO,
  type Axis,
  type Expr,
} from '../../../symbolic/index.js';
import { figure, SolverFailure } from '../../task.js';
import { coefficient, derivativeOf, ownerOf, probeOf, scatteredPoints, type BoxModel, type Probe } from './model.js';
import { liesOn } from './region.js';
import type { Beside, NodeKind } from './stencil.js';

/** What holds on one piece of the boundary, by unknown: a condition on its slope, one on its value, or neither. */
export interface Wall {
  readonly slopes: readonly (Expr | undefined)[];
  readonly values: readonly (Expr | undefined)[];
}

const idOf = (formula?: Expr): number | undefined => formula?.id;

export class Boundary {
  /** The conditions may change from point to point of a face. */
  readonly varies: boolean;
  private readonly kinds = new Map<string, NodeKind>();
  private readonly probes = new Map<Expr, Probe>();
  private readonly turned = new Map<string, readonly [residual: Expr, onSlope: Expr, onValue: Expr]>();
  private readonly owners: readonly number[];

  constructor(private readonly model: BoxModel) {
    const { problem } = model;
    this.owners = problem.conditions.map((condition) => ownerOf(problem, condition));
    this.varies =
      problem.region !== undefined ||
      problem.conditions.some(({ where, part }, i) => {
        if (where || part.kind !== 'face') return true;
        const [, onSlope] = this.facing(i, part.axis, part.side);
        return model.axes.some((axis) => contains(onSlope, (node) => node === variable(axis)));
      });
  }

  /** Kinds that are alike are the same object. */
  kindOf(sides: readonly (readonly Beside[])[], given: readonly (readonly Expr[])[]): NodeKind {
    const shown = sides.flat().map((beside) => (typeof beside === 'string' ? beside : beside.map(idOf)));
    const key = JSON.stringify([shown, given.map((own) => own.map(idOf))]);
    const kind = this.kinds.get(key) ?? { sides, given };
    this.kinds.set(key, kind);
    return kind;
  }

  /** `near` lies on the piece, a hair from the node `point`. */
  wallAt(point: readonly number[], near: readonly number[], axis: Axis, side: number): Wall {
    const { problem } = this.model;
    const [slopes, values] = [0, 1].map(() => problem.unknowns.map((): Expr | undefined => undefined));
    problem.unknowns.forEach(({ name }, k) => {
      const index = this.winner(k, near, axis, side);
      if (index < 0) return;
      const [residual, onSlope, onValue] = this.facing(index, axis, side);
      if (holdsUnknown(onSlope) || (onSlope !== ZERO && this.valueOf(onSlope, point) !== 0)) slopes[k] = residual;
      else values[k] = substitute(residual, new Map([[derivativeOf(k, axis), ZERO]]));
      if (values[k] && this.valueOf(onValue, point) === 0) {
        const message = `At ${this.describe(point)} this condition says nothing of ${name}: the coefficients of ${name} and of its normal derivative are both zero there. Change one of them.`;
        throw new SolverFailure(message, problem.conditions[index].place, 'problem');
      }
    });
    return { slopes, values };
  }

  /** Throws if a piece of the boundary lacks a condition that the equations need there. */
  requireConditions(near: readonly number[], axis: Axis, side: number): void {
    const { problem } = this.model;
    const { unknowns, equations, space, region } = problem;
    const [centre] = scatteredPoints(problem, 1);
    const { slopes, values } = this.wallAt(near, near, axis, side);
    unknowns.forEach(({ name }, k) => {
      if (slopes[k]) return;
      const diffuses = (e: number): boolean => {
        const diffusion = partial(equations[e].residual, derivativeOf(k, axis, axis));
        return !(Math.abs(this.valueOf(diffusion, near)) <= 1e-10 * Math.abs(this.valueOf(diffusion, centre)));
      };
      if (values[k]) {
        const other = equations.findIndex((_, e) => !values[e] && diffuses(e));
        if (other < 0) return;
        const message = `At ${this.describe(near)}, ${name} is given but ${unknowns[other].name} is not, and the equation of ${unknowns[other].name} takes a second derivative of ${name}. Finite differences need values for both there, or derivatives for both.`;
        throw new SolverFailure(message, equations[other].place, 'problem');
      }
      const drift = mul(coefficient(problem, k, axis), coefficient(problem, k, TIME));
      const speed = holdsUnknown(drift) ? 0 : (2 * side - 1) * this.valueOf(drift, near);
      const enters = speed < -1e-10 * Math.abs(this.valueOf(drift, centre));
      if (!enters && !equations.some((_, e) => !values[e] && diffuses(e))) return;
      const face = `${space[axis].name} = ${figure(near[axis])}`;
      const partly =
        region ??
        problem.conditions.some(({ part }, i) => this.owners[i] === k && liesOn(problem, part, near, axis, side));
      const message = partly
        ? `${name} has no boundary condition at ${this.describe(near)}. Add one for the rest of the boundary, such as "dn(${name}) = 0 on boundary": narrower conditions win over it.`
        : `${name} has no boundary condition at ${face}${enters ? ', where the flow enters' : ''}. Add one, such as "${name} = 0 at ${face}"${enters ? '' : ` or "dn(${name}) = 0 at ${face}"`}.`;
      throw new SolverFailure(message, equations[k].place, 'problem');
    });
  }

  private winner(k: number, near: readonly number[], axis: Axis, side: number): number {
    const { problem } = this.model;
    const holds = ({ part, where }: Condition): boolean =>
      liesOn(problem, part, near, axis, side) &&
      (!where || this.valueOf(this.withNormal(where, axis, side), near) !== 0);
    return problem.conditions.reduce(
      (best, condition, i, all) =>
        this.owners[i] === k && (best < 0 || condition.precedence >= all[best].precedence) && holds(condition)
          ? i
          : best,
      -1,
    );
  }

  private withNormal(formula: Expr, axis: Axis, side: number): Expr {
    const { axes, problem } = this.model;
    if (!problem.region) return formula;
    return substitute(formula, new Map(axes.map((own) => [normal(own), own === axis ? number(2 * side - 1) : ZERO])));
  }

  /** A condition on a side that faces this way, and its coefficients of the normal derivative and of all else. */
  private facing(index: number, axis: Axis, side: number): readonly [Expr, Expr, Expr] {
    const key = `${index} ${axis} ${side}`;
    let known = this.turned.get(key);
    if (!known) {
      const [residual, k] = [
        this.withNormal(this.model.problem.conditions[index].residual, axis, side),
        this.owners[index],
      ];
      const others = [unknown(k), derivativeOf(k, TIME), ...this.model.axes.map((own) => derivativeOf(k, own))];
      const onValue = total(others.map((leaf) => apply('abs', partial(residual, leaf))));
      this.turned.set(key, (known = [residual, partial(residual, derivativeOf(k, axis)), onValue]));
    }
    return known;
  }

  private valueOf(formula: Expr, point: readonly number[]): number {
    if (formula.kind === 'number') return formula.value;
    const probe = this.probes.get(formula) ?? probeOf(this.model.problem, formula);
    this.probes.set(formula, probe);
    return probe(point);
  }

  private describe(point: readonly number[]): string {
    return this.model.problem.space
      .map(
        ({ name, from, to }, axis) =>
          `${name} = ${figure(Math.abs(point[axis]) < 1e-8 * (to - from) ? 0 : point[axis], 3)}`,
      )
      .join(', ');
  }
}
