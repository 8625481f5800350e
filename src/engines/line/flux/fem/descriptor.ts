import { error } from '../../../../language/index.js';
import type { Problem } from '../../../../problem/problem.js';
import { defineEngine } from '../../../engine.js';
import { oneOf, type ValuesOf } from '../../../options.js';
import { fluxObjection, gridHabits, inspectFlux, keepsSigns, kindOfProblem, MESH_OPTIONS, placeOf } from '../checks.js';

const OPTIONS = {
  mass: oneOf(['consistent', 'lumped'], {
    default: undefined,
    help: 'The mass matrix: consistent, or lumped under keep',
  }),
  ...MESH_OPTIONS,
};

export type FemOptions = ValuesOf<typeof OPTIONS>;

export const massOf = (problem: Problem, { mass }: FemOptions): 'consistent' | 'lumped' =>
  mass ?? (keepsSigns(problem) ? 'lumped' : 'consistent');

export const fem = defineEngine({
  name: 'fem',
  title: 'Linear finite elements',
  summary: "Galerkin's method with linear B-splines, with or without delays",
  source:
    'G. T. Lubo and G. F. Duressa, Linear B-spline finite element method for solving delay reaction diffusion equation',
  options: OPTIONS,
  objection: (problem) => fluxObjection(problem, true),
  reason: kindOfProblem,
  inspect: (problem, options) => [
    ...(options.mass === 'consistent' && keepsSigns(problem)
      ? [
          error(
            placeOf(problem, 'mass'),
            'A consistent mass matrix cannot keep an unknown non-negative. Use mass=lumped.',
            'lumped',
          ),
        ]
      : []),
    ...inspectFlux(problem, { ...options, nodesPerCell: 1, leastCells: 2 }),
  ],
  fixedBy: ({ adapt }) => (adapt ? undefined : 'adapt=off'),
  habits: gridHabits,
  load: () => import('./solve.js'),
});
