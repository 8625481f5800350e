import { error, LIMITS, type Diagnostic } from '../../../language/index.js';
import type { Problem } from '../../../problem/problem.js';
import { defineEngine } from '../../engine.js';
import { integer, positive, real, toggle, type Option, type ValuesOf } from '../../options.js';
import { checkBoundary, checkDiffusion } from '../core/checks.js';
import { sampled } from '../core/form.js';
import { checkDamping, checkDirectSolver, checkIdle, checkOblique, guarded } from '../core/layer-checks.js';
import { modelObjection, planeModel, type PlaneModel } from '../core/model.js';
import { rootMeshOf } from '../domain/index.js';
import { coefficientsOf } from './coefficients.js';

/** A number from 0 to 1 other than one of these two. */
function share(excluded: 0 | 1, usual: number, help: string): Option<number> {
  const closed = real({ min: 0, max: 1, default: usual, help });
  return {
    ...closed,
    takes: excluded === 0 ? 'a number above 0 and at most 1' : 'a number of at least 0 and below 1',
    read: (value) => (closed.read(value) === excluded ? undefined : closed.read(value)),
  };
}

const OPTIONS = {
  adapt: toggle({ default: true, help: 'Refine and coarsen the mesh until the tolerance is met' }),
  degree: {
    ...integer({ min: 1, max: 1, default: 1, help: 'Always 1' }),
    takes: '1, since the fitting is for linear functions. For higher degrees use "method dg"',
  },
  penalty: positive({ default: undefined, help: 'The constant of the penalty: 10, or more where a triangle needs it' }),
  bulk: share(0, 0.5, 'The share of the squared indicators that is refined'),
  merge: share(1, 0.1, 'The share of the triangles that is offered for coarsening'),
  cycles: integer({ min: 0, max: 200, default: undefined, help: 'A fixed number of refinements' }),
  maxdofs: integer({ min: 3, max: LIMITS.meshUnknowns, default: undefined, help: 'Cap on the unknowns: 75000' }),
};

export type FittedOptions = ValuesOf<typeof OPTIONS>;

/** Why the diffusion is not one positive number at each point, as a clause. */
function diffusionObjection({ problem, balances, samples }: PlaneModel): string | undefined {
  const values = sampled(problem, coefficientsOf(balances[0]).diffusion, samples);
  for (let at = 0; at < values.length; at += 4) {
    const [xx, xy, yx, yy] = values.subarray(at, at + 4);
    if (Math.hypot(xx - yy, xy, yx) > 1e-10 * Math.abs(xx))
      return 'it needs the same diffusion in every direction, and this one is a tensor';
    if (xx === 0) return 'it needs some diffusion everywhere, however little, and this one vanishes';
  }
  return undefined;
}

function objection(problem: Problem): string | undefined {
  const general = modelObjection(problem);
  if (general) return general;
  if (problem.time) return 'it solves steady problems only, and this one depends on time';
  if (problem.unknowns.length > 1) return 'it takes one equation, and this is a system';
  if (!problem.traits.linear) return 'it takes linear problems only, and this one has a nonlinear term';
  return problem.traits.spaceOrder < 2
    ? 'it needs some diffusion, however little, and this problem has none'
    : undefined;
}

function inspect(problem: Problem, { adapt }: FittedOptions): Diagnostic[] {
  const model = planeModel(problem, rootMeshOf(problem, 'triangles'));
  const fixed = !adapt && 'adapt=off keeps the mesh as it is';
  const options = [
    ...checkIdle(problem, { bulk: fixed, merge: fixed, cycles: fixed }),
    ...checkDirectSolver(problem, 'fitted-dg'),
  ];
  const negative = checkDiffusion(model);
  if (negative.length > 0) return [...options, ...negative];
  const unfit = diffusionObjection(model);
  const place = problem.steering.method?.namePlace ?? problem.equations[0].place;
  if (unfit)
    return [...options, error(place, `The method fitted-dg cannot take this problem: ${unfit}. Use dg or cdg.`, 'dg')];
  const missing = checkBoundary(model);
  return [...options, ...(missing.length > 0 ? missing : checkOblique(model, 'fitted-dg')), ...checkDamping(model)];
}

export const fittedDg = defineEngine({
  name: 'fitted-dg',
  title: 'Exponentially fitted DG',
  summary: 'Exponentially fitted discontinuous Galerkin on triangles, which does not overshoot however thin the layers',
  source:
    'A. L. Lombardi, P. Pietra and M. I. Prieto, A posteriori error estimator for exponentially fitted Discontinuous Galerkin approximation of advection dominated problems',
  options: OPTIONS,
  takesSolver: true,
  objection,
  inspect: (problem, options) => guarded(problem, () => inspect(problem, options)),
  volunteers: () => false,
  reason: () => 'it takes this steady linear problem',
  fixedBy: ({ adapt, cycles }) => (adapt ? (cycles === undefined ? undefined : `cycles=${cycles}`) : 'adapt=off'),
  habits: () => ({ checksItself: true, figures: ['eta', 'etaSource', 'etaFlux', 'etaJump', 'theta', 'Mmatrix'] }),
  load: () => import('./solve.js'),
});
