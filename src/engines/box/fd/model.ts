/** What the difference formulas need to know of a problem, whatever the grid. */
import type { Condition, Problem } from '../../../problem/problem.js';
import {
  add,
  compile,
  contains,
  holdsUnknown,
  mul,
  nodesOf,
  number,
  partial,
  rewrite,
  TIME,
  total,
  unknown,
  ZERO,
  type Axis,
  type Expr,
} from '../../../symbolic/index.js';
import { spaceVariables } from '../formulas.js';

export interface BoxModel {
  readonly problem: Problem;
  readonly axes: readonly Axis[];
  /** In flux form. A steady nonlinear one has a term in u_t added, for pseudo-time. */
  readonly equations: readonly Expr[];
  readonly upwind: boolean;
  /** The first variable is a radius, and volumes are weighted by it. */
  readonly radial: boolean;
  /** Its lower face is the axis r = 0; with `pole`, the second variable is an angle about that axis. */
  readonly axial: boolean;
  readonly pole: boolean;
  /** Some equation is of second order in time. */
  readonly accelerates: boolean;
  /** The unknowns that only derivatives fix. */
  readonly floating: readonly number[];
}

/** The derivative of an unknown along the listed axes. */
export function derivativeOf(index: number, ...along: Axis[]): Expr {
  const count = (axis: Axis): number => along.filter((other) => other === axis).length;
  return unknown(index, [count(0), count(1), count(2), count(TIME)]);
}

/** The coefficient, in one equation, of a derivative of its own unknown. */
export const coefficient = ({ equations }: Problem, index: number, ...along: Axis[]): Expr =>
  partial(equations[index].residual, derivativeOf(index, ...along));

export const ownerOf = ({ unknowns }: Problem, { subject }: Condition): number =>
  unknowns.findIndex(({ name }) => name === subject.split(':')[0]);

export type Probe = (point: readonly number[]) => number;

/** A formula at the start time, with unknowns and normals at values that are nothing special. */
export function probeOf({ space, parameters, time }: Problem, formula: Expr): Probe {
  const generic = rewrite(formula, (node) => {
    if (node.kind === 'normal') return number(0.6);
    if (node.kind !== 'unknown') return undefined;
    return number(
      0.618 + 0.0731 * node.index - node.orders.reduce((sum, order, axis) => sum + order * (0.11 + 0.013 * axis), 0),
    );
  });
  const kernel = compile(spaceVariables(space.length), [generic], parameters);
  const [input, output] = [new Float64Array(space.length), new Float64Array(1)];
  return (point) => {
    for (let axis = 0; axis < input.length; axis++) input[axis] = point[axis];
    kernel(time?.from ?? 0, 1, input, output);
    return output[0];
  };
}

/** Points spread through the box, off its lines of symmetry. */
export function scatteredPoints({ space }: Problem, count: number): number[][] {
  const irrationals = [0.618033988749895, 0.414213562373095, 0.732050807568877];
  return Array.from({ length: count }, (_, i) =>
    space.map(({ from, to }, axis) => from + (to - from) * (((i + 1) * irrationals[axis]) % 1)),
  );
}

/** An equation times the power of r that clears it has the same ratios of coefficients, so those are what is tested. */
function centreOf(problem: Problem): Pick<BoxModel, 'radial' | 'axial' | 'pole'> {
  const { space, coordinates, equations, region } = problem;
  const curved = coordinates !== 'cartesian';
  const starts = space[0].from === 0 && !space[0].periodic && !region;
  if (curved || !starts) return { radial: curved, axial: curved && starts, pole: coordinates === 'polar' && starts };
  const [point] = scatteredPoints(problem, 1);
  /** The power of 1/r by which a coefficient outgrows that of u_rr. */
  const growth = (k: number, ...along: Axis[]): number => {
    const [other, own] = [coefficient(problem, k, ...along), coefficient(problem, k, 0, 0)].map((formula) =>
      probeOf(problem, formula),
    );
    const ratio = (share: number): number =>
      other(point.with(0, share * space[0].to)) / own(point.with(0, share * space[0].to));
    return ratio(1e-9) > 0 ? Math.log10(ratio(1e-9) / ratio(1e-8)) : 0;
  };
  const axial = equations.some(
    (_, k) => Math.abs(growth(k, 0) - 1) < 0.01 && !holdsUnknown(coefficient(problem, k, 0, 0)),
  );
  return { radial: axial, axial, pole: axial && equations.some((_, k) => Math.abs(growth(k, 1, 1) - 2) < 0.01) };
}

function floatingUnknowns(problem: Problem, axial: boolean): number[] {
  const { unknowns, equations, conditions, space } = problem;
  const points = scatteredPoints(problem, 400);
  const vanishes = (formula: Expr, face?: Condition['part']): boolean => {
    if (formula === ZERO) return true;
    // A coefficient that switches may be non-zero on a small part alone.
    if (contains(formula, (node) => node.kind === 'apply' && node.operator === 'if')) return false;
    const probe = probeOf(problem, formula);
    const onFace = (point: number[]): number[] =>
      face?.kind === 'face' ? point.with(face.axis, face.side ? space[face.axis].to : space[face.axis].from) : point;
    return points.every((point) => probe(onFace(point)) === 0);
  };
  return unknowns.flatMap(({ timeOrder, spaceOrder }, k) =>
    timeOrder === 0 &&
    spaceOrder > 0 &&
    equations.every(({ residual }) => vanishes(partial(residual, unknown(k)))) &&
    conditions.every(({ residual, part }) => vanishes(partial(residual, unknown(k)), axial ? undefined : part))
      ? [k]
      : [],
  );
}

/** The term in u_t that makes a steady equation a diffusion whose slowest mode decays in a time of about 1. */
function pseudoMass(problem: Problem, axes: readonly Axis[], k: number): Expr {
  const rates = axes.map((axis) =>
    mul(number(-1 / (problem.space[axis].to - problem.space[axis].from) ** 2), coefficient(problem, k, axis, axis)),
  );
  const rate = probeOf(problem, total(rates))(scatteredPoints(problem, 1)[0]);
  return Number.isFinite(rate) ? mul(number(rate), derivativeOf(k, TIME)) : ZERO;
}

export function boxModel(problem: Problem, upwind: boolean): BoxModel {
  const { space, time, traits, equations } = problem;
  const axes = space.map((_, axis) => axis as Axis);
  const centre = centreOf(problem);
  const residuals = equations.map(({ residual }) => residual);
  return {
    problem,
    axes,
    equations: equations.map(({ fluxForm }, k) =>
      time || traits.linear ? fluxForm : add(fluxForm, pseudoMass(problem, axes, k)),
    ),
    upwind,
    ...centre,
    accelerates: nodesOf(residuals, 'unknown').some(({ orders }) => orders[TIME] > 1),
    floating: floatingUnknowns(problem, centre.axial),
  };
}
