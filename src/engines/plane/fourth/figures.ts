/** The figures that are shown beside the estimate, by name. */
import type { Problem } from '../../../problem/problem.js';
import { equationOf } from './equation.js';
import { takesEulerSteps, type FourthOptions } from './options.js';

/** The parts of the elliptic estimator: the residual in the cells, and the jumps of u, ∂n u, Δu and ∂nΔu. */
export const PARTS = ['etaCell', 'etaJump', 'etaSlope', 'etaMoment', 'etaShear'];

export function figureNames(problem: Problem, options: FourthOptions): string[] {
  const equation = equationOf(problem, 'laplacian', 1);
  const stepwise = [
    'gamma',
    'etaTime',
    'beta',
    ...(options.timenorm === 'max' ? ['etaExtra'] : []),
    'Ecoarsen',
    'Etime',
    'Espace',
    ...(problem.unknowns[0].exact ? ['inverseEffectivity'] : []),
    'carried',
    'tau',
    'unknownsSoFar',
  ];
  return [
    ...(typeof equation !== 'string' && equation.chemical ? ['mass', 'energy'] : []),
    'etaSpace',
    ...(takesEulerSteps(problem, options) ? stepwise : PARTS),
  ].filter((name) => problem.reports.every((report) => report.name !== name));
}
