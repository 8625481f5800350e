/** Problems that collocation takes, but that are better left to another method or stepper. */
import { uniformMesh } from '../../../numerics/mesh/line.js';
import type { Problem } from '../../../problem/problem.js';
import { holdsUnknown, nodesOf, TIME, ZERO } from '../../../symbolic/index.js';
import { diffusivity, signTests } from '../diffusion.js';
import { atStart, samplerOf, startTime } from '../formulas.js';
import { lineModel, type LineModel } from '../model.js';
import type { CollocationOptions } from './descriptor.js';

/** A diffusion that vanishes with u, as in a porous medium, has fronts with a kink, and turns negative at any undershoot. */
function degenerates(model: LineModel): boolean {
  const inside = uniformMesh(model.from, model.to, 200).subarray(1, 200);
  return signTests(model).some(({ value }) => {
    if (!holdsUnknown(value)) return false;
    const values = samplerOf([atStart(model, value)], model.problem.parameters, startTime(model))(inside);
    return value !== ZERO && Math.min(...values) <= 1e-12 * Math.max(...values);
  });
}

/** With two conditions on one unknown and none on another, the second's end value is fixed only through derivatives: index 2. */
function sharesConditions({ ends, fields }: LineModel): boolean {
  return ends.some((given) => {
    const named = nodesOf(
      given.map(({ residual }) => residual),
      'unknown',
    ).filter(({ index }) => index < fields.length);
    return new Set(named.map(({ index }) => index)).size < given.length;
  });
}

export const suits = (model: LineModel): boolean =>
  !model.problem.time || !(degenerates(model) || sharesConditions(model));

/** Second derivatives that only couple the unknowns, as in Schrödinger's equation, make waves that nothing damps. */
export const isDispersive = (model: LineModel): boolean =>
  model.fields.every(({ evolves }, c) => evolves && diffusivity(model, c, c) === ZERO);

/** Why the mesh cannot travel with the solution's fronts, as a clause. */
export function obstacleToMotion(
  problem: Problem,
  { adapt, restart, estimate, degree }: CollocationOptions,
): string | undefined {
  const { time, steering, traits, equations, conditions } = problem;
  if (!time || !adapt) return 'the mesh does not change in time here';
  if (restart === 'cold' || estimate === 'pair' || degree === 3)
    return 'restart=cold and the estimate of a pair need a mesh at rest';
  const fixes = steering.stepper?.options.some(({ name }) => ['dt', 'tol', 'abs', 'rel'].includes(name));
  if (fixes || (steering.stepper?.name ?? 'bdf') !== 'bdf')
    return 'it needs "stepper bdf", with no step or tolerance of its own';
  const model = lineModel(problem);
  const leaves = nodesOf(
    [...equations, ...conditions].map(({ residual }) => residual),
    'unknown',
  );
  if (isDispersive(model) || leaves.some(({ orders }) => orders[0] > 0 && orders[TIME] > 0))
    return 'dispersion and mixed derivatives need a mesh at rest';
  return traits.delay || model.scalars.length > 0
    ? 'delays, coupled ODEs and values at fixed points need a mesh at rest'
    : undefined;
}
