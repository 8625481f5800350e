import { error, type Diagnostic } from '../../../language/index.js';
import type { Problem } from '../../../problem/problem.js';
import { defineEngine } from '../../engine.js';
import { integer, type ValuesOf } from '../../options.js';
import { checkOptions, OPTIONS as SHARED, SOURCE } from '../cdg/options.js';
import { checkDirectSolver, guarded } from '../core/layer-checks.js';
import { rootMeshOf } from '../domain/index.js';
import { isDisplacement, miscibleOf, patternObjection } from './pattern.js';

const OPTIONS = {
  ...SHARED,
  rt: integer({ min: 0, max: 7, default: undefined, help: 'The Raviart-Thomas order: one below the degree' }),
};

export type MiscibleOptions = ValuesOf<typeof OPTIONS>;

/** They take a Darcy step, and so need most of the solver. */
let checks: typeof import('./checks.js') | undefined;

function inspect(problem: Problem, options: MiscibleOptions): Diagnostic[] {
  if (!checks) throw new Error('inspect before prepare');
  const root = rootMeshOf(problem, options.cells);
  const strategies = (problem.steering.stepper?.options ?? []).flatMap(({ name, namePlace }) =>
    name === 'nonnegative' || name === 'epsneg'
      ? error(namePlace, `${name} would have no effect, because miscible meets keep by scaling slopes. Remove it.`)
      : [],
  );
  return [
    ...checkOptions(problem, root.corners, options),
    ...checkDirectSolver(problem, 'miscible'),
    ...strategies,
    ...checks.checkMiscible(problem, miscibleOf(problem, root), options),
  ];
}

/** The mass of each concentration, by a name that no report has. */
function massNames({ unknowns, reports }: Problem): string[] {
  const carried = unknowns.filter(({ timeOrder }) => timeOrder > 0);
  const plain = carried.length === 1 && reports.every(({ name }) => name !== 'mass');
  return carried.map(({ name }) => (plain ? 'mass' : `mass of ${name}`));
}

export const miscible = defineEngine({
  name: 'miscible',
  title: 'Mixed elements with continuous-discontinuous transport',
  summary: 'Miscible displacement: a Raviart-Thomas Darcy flow that carries a concentration and keeps its mass',
  source: SOURCE,
  options: OPTIONS,
  takesSolver: true,
  objection: patternObjection,
  prepare: async () => void (checks ??= await import('./checks.js')),
  inspect: (problem, options) => guarded(problem, () => inspect(problem, options)),
  volunteers: isDisplacement,
  reason: () => 'a Darcy flow carries a concentration, and mixed elements keep its mass',
  fixedBy: ({ adapt }) => (adapt ? undefined : 'adapt=off'),
  habits: (problem) => ({ checksItself: true, figures: [...massNames(problem), 'continuous'] }),
  load: () => import('./solve.js'),
});
