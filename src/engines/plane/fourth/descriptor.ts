import { error, type Diagnostic } from '../../../language/index.js';
import type { Problem } from '../../../problem/problem.js';
import { defineEngine } from '../../engine.js';
import { SolverFailure } from '../../task.js';
import { checkBoundary, checkCorners, checkOptions, checkSign } from './checks.js';
import { figureNames } from './figures.js';
import { modelOf, objectionTo } from './model.js';
import { OPTIONS, takesEulerSteps, type FourthOptions } from './options.js';

function inspect(problem: Problem, options: FourthOptions): Diagnostic[] {
  try {
    const model = modelOf(problem, options);
    return [...checkOptions(model, options), ...checkSign(model), ...checkBoundary(model), ...checkCorners(model)];
  } catch (thrown) {
    if (!(thrown instanceof SolverFailure)) throw thrown;
    return [error(thrown.place ?? problem.equations[0].place, thrown.message)];
  }
}

export const fourthOrderDg = defineEngine({
  name: 'dg',
  title: 'Discontinuous Galerkin',
  summary:
    'Interior penalty discontinuous Galerkin for fourth-order equations, in the plane and on boxes in three variables',
  source:
    'E. H. Georgoulis and J. M. Virtanen, Adaptive discontinuous Galerkin approximations to fourth order parabolic problems; X. Feng and O. A. Karakashian, Fully discrete dynamic mesh discontinuous Galerkin methods for the Cahn-Hilliard equation of phase transition',
  options: OPTIONS,
  takesSolver: true,
  objection: objectionTo,
  inspect,
  reason: () => 'it takes fourth-order equations in two and three variables',
  fixedBy: ({ adapt }) => (adapt === 'off' ? 'adapt=off' : undefined),
  habits: (problem, options) => ({
    checksItself: !problem.time,
    checkFactor: 1 / 5,
    // BDF above order 2 makes undamped waves grow.
    stepper: takesEulerSteps(problem, options) ? 'euler' : problem.traits.timeOrder === 2 ? 'radau' : undefined,
    figures: figureNames(problem, options),
  }),
  load: () => import('./solve.js'),
});
