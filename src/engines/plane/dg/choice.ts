/** With no `method` line: whether `dg` will reach the tolerance sooner than differences on a grid. */
import type { Problem } from '../../../problem/problem.js';
import { ZERO } from '../../../symbolic/index.js';
import { SolverFailure } from '../../task.js';
import { diffusionOf, holdsPosition, mayJump, sampled } from '../core/form.js';
import { planeModel, strengthsOf, type PlaneModel } from '../core/model.js';
import { rootMeshOf } from '../domain/index.js';
import { withCurvatures } from './curvatures.js';

/** From this Péclet number on, and below this tolerance, a second-order grid is the slower. Measured; see docs/dg.md. */
const PECLET = 30;
const TIGHT = 1e-4;

/** On a box the text's own mesh is left out: it may be a grid of a million cells, and changes nothing that is asked here. */
function roughModel(problem: Problem): PlaneModel {
  const steering = { ...problem.steering, mesh: [], meshSize: undefined };
  return planeModel(problem, rootMeshOf(problem.region ? problem : { ...problem, steering }));
}

export const carriesWaves = (model: PlaneModel): boolean =>
  model.balances.some((_, e) => strengthsOf(model, e).speed > 0);

function isConvective(model: PlaneModel): boolean {
  const length = Math.max(...model.problem.space.map(({ from, to }) => to - from));
  return model.balances.some((_, e) => {
    const { diffusion, speed } = strengthsOf(model, e);
    return speed * length > PECLET * diffusion;
  });
}

/** BDF above order 2 makes undamped waves grow, and takes short steps to prevent that. */
export function stepperFor(problem: Problem): string | undefined {
  if (!problem.time) return undefined;
  if (problem.traits.timeOrder === 2 || problem.traits.spaceOrder < 2) return 'radau';
  try {
    return isConvective(roughModel(problem)) ? 'radau' : undefined;
  } catch (thrown) {
    // `inspect` reports a region that cannot be meshed.
    if (thrown instanceof SolverFailure) return undefined;
    throw thrown;
  }
}

/** As a clause; undefined if the grid is to be preferred. */
export function whyBetterThanGrid(problem: Problem): string | undefined {
  const { region, steering, coordinates, traits, time } = problem;
  if (region) return 'its mesh follows the shape of the region';
  if ((steering.solver && steering.solver.name !== 'direct') || coordinates !== 'cartesian') return undefined;
  if (withCurvatures(problem) !== problem) return undefined;
  if (traits.spaceOrder < 2) return 'it is of first order, and upwinding suits that';
  const model = roughModel(problem);
  if (isConvective(model)) return 'convection dominates, and the mesh can follow its layers';
  for (const [e, balance] of model.balances.entries()) {
    const own = diffusionOf(balance, e);
    if (own !== ZERO && holdsPosition(own) && sampled(problem, [own], model.samples).includes(0))
      return 'its diffusion vanishes in places';
    if (!time && holdsPosition(own) && mayJump(own)) return 'a coefficient jumps, and the mesh can follow that';
  }
  const gridless = !steering.mesh.some(Boolean);
  if (gridless && traits.timeOrder === 2) return 'high degrees carry waves with the fewest unknowns';
  if (gridless && !time && problem.conditions.some(({ where }) => where))
    return 'the mesh can close in on where a condition changes';
  const { tolerance } = steering;
  const level = tolerance ? Math.max(tolerance.relative, tolerance.absolute) : Infinity;
  return level <= TIGHT ? 'high degrees reach a tight tolerance soonest' : undefined;
}
