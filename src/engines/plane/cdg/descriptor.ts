import type { Diagnostic } from '../../../language/index.js';
import type { Problem } from '../../../problem/problem.js';
import { defineEngine } from '../../engine.js';
import { checkBoundary, checkDiffusion } from '../core/checks.js';
import { checkDamping, checkDirectSolver, guarded } from '../core/layer-checks.js';
import { modelObjection, planeModel } from '../core/model.js';
import { rootMeshOf } from '../domain/index.js';
import { accelerationObjection, checkOptions, OPTIONS, SOURCE, type CdgOptions } from './options.js';

function inspect(problem: Problem, options: CdgOptions): Diagnostic[] {
  const model = planeModel(problem, rootMeshOf(problem, options.cells));
  const negative = checkDiffusion(model);
  return [
    ...checkOptions(problem, model.forest.corners, options),
    ...checkDirectSolver(problem, 'cdg'),
    ...(negative.length > 0 ? negative : checkBoundary(model)),
    ...checkDamping(model),
  ];
}

export const cdg = defineEngine({
  name: 'cdg',
  title: 'Continuous-discontinuous Galerkin',
  summary: 'Galerkin elements that are continuous where the solution is smooth, and discontinuous at its layers',
  source: SOURCE,
  options: OPTIONS,
  takesSolver: true,
  objection: (problem) => modelObjection(problem) ?? accelerationObjection(problem),
  inspect: (problem, options) => guarded(problem, () => inspect(problem, options)),
  volunteers: () => false,
  reason: () => 'it takes this plane problem',
  fixedBy: ({ adapt }) => (adapt ? undefined : 'adapt=off'),
  habits: () => ({ checksItself: true, figures: ['etaS1', 'etaS2', 'etaS3', 'continuous'] }),
  load: () => import('./solve.js'),
});
