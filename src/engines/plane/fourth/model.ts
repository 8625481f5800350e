/** A fourth-order problem with its sign settled, and what is known of it before solving. */
import type { Problem } from '../../../problem/problem.js';
import { add, compile, differentiate, expand, neg, number, partial, rewrite } from '../../../symbolic/index.js';
import { variable, ZERO, type Expr } from '../../../symbolic/index.js';
import { holdsTime } from '../core/form.js';
import { axesOf, derivative, holdsRate, inTime, leavesOf, orderOf, U } from './calculus.js';
import { domainOf, type Domain } from './domain.js';
import { equationOf, type Equation } from './equation.js';
import type { FourthOptions } from './options.js';

export interface Model extends Domain {
  readonly problem: Problem;
  /** With its highest time derivative positive, or else its stiffness. */
  readonly equation: Equation;
  /** Only derivatives fix the unknown. */
  readonly floats: boolean;
  /** The longest side of the bounding box. */
  readonly length: number;
}

/** Why the method cannot take a problem, as a clause. */
export function objectionTo(problem: Problem): string | undefined {
  const { unknowns, traits, conditions, coordinates, interfaces } = problem;
  const { dimension, spaceOrder, delay, pointCoupling, domainCoupling } = traits;
  if (dimension < 2)
    return `it needs two or three space variables, and this problem has ${dimension === 0 ? 'none' : dimension}`;
  if (spaceOrder !== 4)
    return `it takes space derivatives of order 1, 2 or 4, and this problem has order ${spaceOrder}`;
  if (coordinates !== 'cartesian')
    return 'at fourth order it works in x, y and z; write a round plate as "domain disk(0, 0, 1)" or the like';
  if (unknowns.length > 1)
    return 'at fourth order it takes one unknown; write a system with second derivatives, by a further unknown for the Laplacian';
  if (delay) return 'it takes no delays';
  if (pointCoupling ?? domainCoupling)
    return 'it takes no integrals or values at other points in its equations and conditions';
  if (unknowns[0].kept) return 'its polynomials cannot be kept non-negative';
  if (interfaces.length > 0) return 'it takes no jump(...) conditions';
  for (const { residual, where, place } of conditions) {
    const line = `the condition on line ${place.line}`;
    if (orderOf(residual) > 3) return `${line} holds a fourth derivative`;
    if (orderOf(residual) < 2 && holdsRate(residual))
      return `${line} gives a rate of change, where it needs a value or a slope`;
    if (where && holdsTime(where)) return `${line} holds on a part of the boundary that changes in time`;
  }
  const equation = equationOf(problem, 'laplacian', 1);
  return typeof equation === 'string' ? equation : undefined;
}

/** What the unknown is taken to be where only the sign or the size of a coefficient is asked, and no value is given. */
const GENERIC = number(0.6180339887);

/** A formula at the domain's samples, with the unknown at its initial value or its guess. */
export function sampledIn({ problem, samples }: Pick<Model, 'problem' | 'samples'>, root: Expr): Float64Array {
  const [{ initial, guess }] = problem.unknowns;
  const start = (initial ?? guess)?.value ?? GENERIC;
  const known = rewrite(root, (node) => (node.kind === 'unknown' ? (node === U ? start : ZERO) : undefined));
  const out = new Float64Array(samples.length / problem.space.length);
  compile(axesOf(problem).map(variable), [known], problem.parameters)(
    problem.time?.from ?? 0,
    out.length,
    samples,
    out,
  );
  return out;
}

export function meanIn(model: Pick<Model, 'problem' | 'samples'>, root: Expr): number {
  const values = sampledIn(model, root).filter(Number.isFinite);
  return values.reduce((sum, value) => sum + value / values.length, 0);
}

function signOf(problem: Problem, domain: Domain): 1 | -1 {
  const strong = expand(problem.equations[0].residual);
  const { timeOrder } = problem.traits;
  const leading = [
    ...(timeOrder > 0 ? [partial(strong, derivative(...inTime(timeOrder)))] : []),
    partial(strong, derivative(0, 0, 0, 0)),
  ];
  return (leading.map((root) => meanIn({ problem, ...domain }, root)).find(Boolean) ?? 1) < 0 ? -1 : 1;
}

const models = new WeakMap<Problem, Map<string, Model>>();

/** For a problem to which there is no objection. Throws `SolverFailure` if its region cannot be meshed. */
export function modelOf(problem: Problem, { form = 'laplacian', cells }: Pick<FourthOptions, 'form' | 'cells'>): Model {
  const known = models.get(problem) ?? new Map<string, Model>();
  models.set(problem, known);
  let model = known.get(`${form} ${cells}`);
  if (model) return model;
  const domain = domainOf(problem, cells ?? 'triangles');
  const equation = equationOf(problem, form, signOf(problem, domain));
  if (typeof equation === 'string') throw new Error(equation);
  const leaves = leavesOf(...[...problem.equations, ...problem.conditions].map(({ residual }) => residual));
  const floats = leaves.every((leaf) => leaf !== U && !holdsRate(leaf));
  const length = Math.max(...problem.space.map(({ from, to }) => to - from));
  known.set(`${form} ${cells}`, (model = { ...domain, problem, equation, floats, length }));
  return model;
}

/** The mean factors of Δ²u, and by time level of −Δu and of u. Those that would lower the energy count as zero. */
export interface Strengths {
  readonly bending: number;
  readonly diffusion: readonly number[];
  readonly reaction: readonly number[];
}

export function strengthsOf(model: Model): Strengths {
  const { stiffness, flux, potential, source } = model.equation;
  const mean = (root: Expr): number => Math.max(0, meanIn(model, root));
  const first = add(flux[0], differentiate(potential, 0));
  const levels = [0, 1, 2].map(inTime);
  return {
    bending: mean(stiffness) || 1,
    diffusion: levels.map((level) => mean(neg(partial(first, derivative(0, ...level))))),
    reaction: levels.map((level) => mean(partial(source, derivative(...level)))),
  };
}
