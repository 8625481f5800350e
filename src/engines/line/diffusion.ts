/** The sign and the continuity of the diffusion in a line model. */
import type { Equation } from '../../problem/problem.js';
import { variesOf } from '../../problem/index.js';
import { contains, div, expand, holdsUnknown, mul, neg, nodesOf, partial, sub, TIME } from '../../symbolic/index.js';
import { total, unknown, ZERO, type Expr } from '../../symbolic/index.js';
import { findLandmarks, fixing } from '../landmarks.js';
import { genericValue, sampleTimes } from './formulas.js';
import type { LineModel } from './model.js';

/** D_ij in u_i,t = Σ D_ij u_j,xx + …, with u_tt counted as u_t. Undefined where the equation has no such form. */
export function diffusivity(model: LineModel, equation: number, field: number): Expr | undefined {
  const { residual } = model.equations[equation];
  const mass = partial(residual, unknown(equation, [0, 0, 0, 1]));
  const own = model.slots[model.fields[field].source];
  return mass === ZERO ? undefined : neg(div(partial(residual, unknown(own, [2, 0, 0, 0])), mass));
}

export interface SignTest {
  /** Where this is negative, the problem is ill-posed. */
  readonly value: Expr;
  readonly equation: Equation;
}

/** Necessary conditions for the eigenvalues of the diffusion matrix to have no negative real part. */
export function signTests(model: LineModel): SignTest[] {
  const plain = [...model.fields.keys()].filter((i) => {
    const leaves = nodesOf([model.equations[i].residual], 'unknown').filter(({ index }) => index < model.fields.length);
    const regularised = leaves.some(({ index, orders }) =>
      orders[TIME] > 0
        ? index !== i || orders[0] > 0
        : orders[0] > 2 || (orders[0] === 2 && !model.fields[index].evolves),
    );
    return !regularised && leaves.some(({ orders }) => orders[0] === 2) && diffusivity(model, i, i) !== undefined;
  });
  const entry = (i: number, j: number): Expr => diffusivity(model, i, j) ?? ZERO;
  const alone = (i: number): boolean =>
    plain.every((j) => j === i || entry(i, j) === ZERO) || plain.every((j) => j === i || entry(j, i) === ZERO);
  const tests = plain.filter(alone).map((i) => ({ value: entry(i, i), equation: model.equations[i] }));
  const coupled = plain.filter((i) => !alone(i));
  if (coupled.length > 0)
    tests.push({ value: total(coupled.map((i) => entry(i, i))), equation: model.equations[coupled[0]] });
  if (coupled.length === 2) {
    const [i, j] = coupled;
    tests.push({
      value: sub(mul(entry(i, i), entry(j, j)), mul(entry(i, j), entry(j, i))),
      equation: model.equations[i],
    });
  }
  return tests;
}

/**
 * The first test that clearly fails, and the point at which it does. `values` holds all the tests at one point, then at
 * the next. A slight dip is let pass, as where a degenerate diffusion meets an undershoot.
 */
export function failedSign(values: Float64Array, tests: number): { test: number; point: number } | undefined {
  for (let test = 0; test < tests; test++) {
    let [lowest, largest] = [test, 0];
    for (let i = test; i < values.length; i += tests) {
      if (values[i] < values[lowest] || Number.isNaN(values[lowest])) lowest = i;
      if (values[i] > largest && Number.isFinite(values[i])) largest = values[i];
    }
    if (values[lowest] < -0.02 * largest) return { test, point: (lowest - test) / tests };
  }
  return undefined;
}

const JUMPING = new Set(['less', 'atMost', 'heaviside', 'sign', 'floor', 'mod']);

/** Whether the formula of a flux may jump. Differentiating it as it stands would then lose the interface condition. */
export function hasJumpingFlux(model: LineModel): boolean {
  const { problem, from, to } = model;
  const fluxes = nodesOf(
    problem.equations.map(({ fluxForm }) => fluxForm),
    'held',
  )
    .filter(({ axis }) => axis === 0)
    .map(({ args }) => expand(args[0], variesOf(problem)));
  const switchesOnSolution = (node: Expr): boolean =>
    node.kind === 'apply' && JUMPING.has(node.operator) && holdsUnknown(node);
  return fluxes.some((flux) => {
    if (contains(flux, switchesOnSolution)) return true;
    return sampleTimes(model).some((t) => {
      const at = (x: number): number => genericValue(model, flux, x, t);
      const size = Math.max(...[0.1309, 0.382, 0.618].map((share) => Math.abs(at(from + share * (to - from)))));
      const differ = (a: number, b: number): boolean =>
        Math.abs(at(a) - at(b)) > 1e-9 * Math.max(size, Math.abs(at(a)));
      const { switches } = findLandmarks(fixing([flux], TIME, t), 0, model, problem.parameters);
      return (model.periodic && differ(from, to)) || switches.some(({ before, after }) => differ(before, after));
    });
  });
}
