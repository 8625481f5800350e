import { error, warning, type Diagnostic } from '../../../language/index.js';
import type { Problem } from '../../../problem/problem.js';
import { defineEngine } from '../../engine.js';
import { SolverFailure } from '../../task.js';
import { checkBoundary, checkDiffusion } from '../core/checks.js';
import { modelObjection, planeModel, type PlaneModel } from '../core/model.js';
import { rootMeshOf } from '../domain/index.js';
import { carriesWaves, stepperFor, whyBetterThanGrid } from './choice.js';
import { withCurvatures } from './curvatures.js';
import { carriesError, figureNames, leastDamping } from './figures.js';
import { OPTIONS, type DgOptions } from './options.js';

function checkOptions({ problem, forest }: PlaneModel, options: DgOptions): Diagnostic[] {
  const { method, stepper } = problem.steering;
  const fixedMesh = options.adapt === 'off' && 'adapt=off keeps the mesh as it is';
  const steady = !problem.time && 'this problem is steady';
  const otherStepper =
    (stepper?.name ?? (options.ttol ? 'euler' : '')) !== 'euler' && 'it steers "stepper euler" alone';
  const fixedStep = stepper?.options.some(({ name }) => name === 'dt') && 'dt fixes the step';
  const onlyDegrees = options.adapt === 'p' && 'adapt=p splits no cell';
  const idle: Record<string, string | false | undefined> = {
    maxdegree: fixedMesh,
    split: fixedMesh || onlyDegrees,
    stol: fixedMesh,
    coarsen: fixedMesh || steady,
    ttol: steady || otherStepper || fixedStep,
    lengthen: steady || otherStepper || fixedStep,
  };
  return (method?.options ?? []).flatMap(({ name, namePlace }) => {
    if (idle[name]) return error(namePlace, `${name} would have no effect, because ${idle[name]}. Remove it.`);
    if (name === 'degree' && (options.degree ?? 0) > (options.maxdegree ?? Infinity))
      return error(namePlace, `degree is above maxdegree=${options.maxdegree}. Lower it, or raise the cap.`);
    if (name === 'cells' && options.cells === 'boxes' && forest.corners === 3)
      return error(namePlace, 'Rectangles fit only a region whose sides all follow the axes. Remove cells=boxes.');
    if (name === 'split' && options.split === 'anisotropic' && forest.corners === 3)
      return error(namePlace, 'This mesh is of triangles, which are always split into four. Remove split=anisotropic.');
    if (name === 'penalty' && options.ip === 'symmetric' && options.penalty < (forest.corners === 3 ? 6 : 3))
      return warning(namePlace, 'So small a penalty may make the symmetric form unstable. Use 10, or ip=nonsymmetric.');
    return [];
  });
}

function checkSolver({ steering: { solver } }: Problem): Diagnostic[] {
  if (!solver || (solver.name === 'direct' && solver.options.length === 0)) return [];
  return [error(solver.place, 'The method dg takes "solver direct" alone, with no options. Remove this line.')];
}

function inspect(problem: Problem, options: DgOptions): Diagnostic[] {
  try {
    const model = planeModel(problem, rootMeshOf(problem, options.cells));
    const faults = checkDiffusion(model);
    const { method } = problem.steering;
    const note =
      "The reaction less half the flow's divergence is negative somewhere, so the paper's indicators are no bounds here. The estimate does not rest on them.";
    return [
      ...checkOptions(model, options),
      ...checkSolver(problem),
      ...(faults.length > 0 ? faults : checkBoundary(model)),
      ...(method && carriesWaves(model) && leastDamping(model, 0) < 0 ? [warning(method.place, note)] : []),
    ];
  } catch (thrown) {
    if (!(thrown instanceof SolverFailure)) throw thrown;
    return [error(thrown.place ?? problem.equations[0].place, thrown.message)];
  }
}

export const dg = defineEngine({
  name: 'dg',
  title: 'hp discontinuous Galerkin',
  summary: 'Interior penalty discontinuous Galerkin on plane regions, adapting its cells and their degrees',
  source:
    'A. Cangiani, E. H. Georgoulis, S. Giani and S. Metcalfe, hp-adaptive discontinuous Galerkin methods for non-stationary convection-diffusion problems',
  options: OPTIONS,
  takesSolver: true,
  objection: (problem) => modelObjection(withCurvatures(problem)),
  inspect: (problem, options) => inspect(withCurvatures(problem), options),
  volunteers: (problem) => whyBetterThanGrid(problem) !== undefined,
  reason: (problem) => whyBetterThanGrid(problem) ?? 'it takes this plane problem',
  fixedBy: ({ adapt, stol, ttol }) =>
    adapt === 'off' ? 'adapt=off' : stol ? `stol=${stol}` : ttol ? `ttol=${ttol}` : undefined,
  habits: (problem, options) => ({
    checksItself: !problem.time || carriesError(problem, options),
    checkFactor: 1 / 5,
    stepper: options.ttol ? 'euler' : stepperFor(withCurvatures(problem)),
    figures: figureNames(problem, options),
  }),
  load: () => import('./solve.js'),
});
