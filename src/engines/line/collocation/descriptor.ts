import { error, LIMITS, START_OF_TEXT, type Diagnostic, type Place } from '../../../language/index.js';
import type { Problem } from '../../../problem/problem.js';
import { defineEngine, type Habits } from '../../engine.js';
import { integer, listed, oneOf, toggle, type ValuesOf } from '../../options.js';
import { hasJumpingFlux } from '../diffusion.js';
import { checkDelays } from '../delay-checks.js';
import { countEnds } from '../ends.js';
import { lineModel, modelObjection, spaceOrderIn } from '../model.js';
import { checkStart } from '../start-checks.js';
import { wrongSigns } from '../stiffness.js';
import { solveSplit, splitObjection, splitOf } from './split.js';
import { isDispersive, obstacleToMotion, suits } from './suitability.js';

const OPTIONS = {
  degree: integer({
    min: 3,
    max: 11,
    default: undefined,
    help: 'Degree of the polynomial on each interval: 5, or 6 below tol 1e-6',
  }),
  estimate: oneOf(['loi', 'sci', 'pair'], {
    default: undefined,
    help: 'The spatial estimate that steers the mesh: loi, or pair for degree 3',
  }),
  adapt: toggle({ default: true, help: 'Change the mesh until the tolerance is met' }),
  motion: oneOf(['on', 'off'], {
    default: undefined,
    help: 'Whether the mesh may travel with fronts: on, where it can',
  }),
  maxdofs: integer({
    min: 8,
    max: LIMITS.meshUnknowns,
    default: undefined,
    help: 'Cap on the unknowns: those of 2000 intervals',
  }),
  restart: oneOf(['warm', 'cold'], {
    default: 'warm',
    help: 'Whether the stepper keeps its history across a change of mesh',
  }),
  conditions: oneOf(['algebraic', 'differentiated'], {
    default: 'algebraic',
    help: 'Impose the end conditions, or only their time derivatives',
  }),
};

export type CollocationOptions = ValuesOf<typeof OPTIONS>;

function objection(problem: Problem): string | undefined {
  const { dimension, spaceOrder, timeOrder } = problem.traits;
  if (dimension !== 1)
    return `it needs one space variable, and this problem has ${dimension === 0 ? 'none' : dimension}`;
  if (spaceOrder > 2) return `it takes space derivatives up to order 2, and this problem has order ${spaceOrder}`;
  if (problem.unknowns.some((own) => own.kind === 'field' && own.timeOrder > 1))
    return `it is made for diffusion, and this problem has order ${timeOrder} in time`;
  if (problem.unknowns.some(({ kept }) => kept)) return 'its polynomials cannot be kept non-negative';
  if (problem.interfaces.length > 0)
    return 'its solutions have continuous slopes, which rules out jump(...) conditions';
  const general = modelObjection(problem);
  if (general) return general;
  const model = lineModel(problem);
  const orders = model.equations.map(({ residual }) => spaceOrderIn(residual));
  const firstOrder = model.fields.filter((_, i) => orders[i] === 1).map(({ name }) => name);
  if (firstOrder.length > 0)
    return `it needs diffusion, and the equation for ${listed(firstOrder, 'and')} has only first derivatives in space`;
  if (!orders.includes(2)) return 'it needs diffusion, and no equation has a second derivative in space';
  if (model.ends.flat().some(({ residual }) => spaceOrderIn(residual) > 1))
    return 'it takes values and slopes in a boundary condition, but no second derivative';
  if (hasJumpingFlux(model))
    return 'its solutions have continuous slopes, and a flux with a jump in its formula puts a kink in the solution';
  return undefined;
}

function inspect(problem: Problem, options: CollocationOptions): Diagnostic[] {
  const model = lineModel(problem);
  const { method, mesh } = problem.steering;
  const placeOf = (name: string): Place =>
    method?.options.find((option) => option.name === name)?.valuePlace ?? START_OF_TEXT;
  const faults = [...countEnds(model), ...checkStart(model), ...checkDelays(model)];
  if (options.degree === 3 && options.estimate !== undefined && options.estimate !== 'pair') {
    faults.push(
      error(
        placeOf('estimate'),
        `estimate=${options.estimate} needs degree 4 or more. With degree 3 use estimate=pair.`,
        'pair',
      ),
    );
  }
  if (options.restart === 'cold' && !(problem.time && options.adapt)) {
    faults.push(
      error(
        placeOf('restart'),
        'restart applies when the mesh changes during a run in time, and here it does not. Remove it.',
      ),
    );
  }
  if (options.conditions === 'differentiated' && !problem.time) {
    faults.push(
      error(
        placeOf('conditions'),
        'A steady problem has no time to differentiate the conditions in. Remove this option.',
      ),
    );
  }
  const obstacle = method?.name === 'monomial' ? 'only bspline moves its mesh' : obstacleToMotion(problem, options);
  if (options.motion === 'on' && obstacle)
    faults.push(error(placeOf('motion'), `The mesh cannot move, since ${obstacle}. Remove motion=on.`));
  const request = mesh.at(0);
  if (request && request.points.length * ((options.degree ?? 5) - 1) * model.fields.length > LIMITS.meshUnknowns) {
    faults.push(
      error(request.place, `This mesh is past the limit of ${LIMITS.meshUnknowns} unknowns. Use fewer intervals.`),
    );
  }
  return faults;
}

const shared = {
  options: OPTIONS,
  objection,
  inspect,
  reason: ({ time, unknowns }: Problem): string =>
    `it is a second-order ${time ? 'parabolic' : 'boundary value'} ${unknowns.length > 1 ? 'system' : time ? 'equation' : 'problem'} in one dimension`,
  habits: (problem: Problem): Habits => ({ stepper: isDispersive(lineModel(problem)) ? 'radau' : undefined }),
  fixedBy: ({ adapt }: CollocationOptions): string | undefined => (adapt ? undefined : 'adapt=off'),
};

export const bspline = defineEngine({
  ...shared,
  name: 'bspline',
  volunteers: (problem) => suits(lineModel(problem)),
  title: 'B-spline collocation',
  summary: 'B-spline collocation on a mesh that follows the error estimate',
  source: 'R. Wang, High Order Adaptive Collocation Software for 1-D Parabolic PDEs, Dalhousie University',
  async load() {
    const { solveByCollocation, bSplines } = await import('./solve.js');
    return { solve: (task, options) => solveByCollocation(task, options, bSplines) };
  },
});

export const monomial = defineEngine({
  ...shared,
  name: 'monomial',
  volunteers: () => false,
  objection: (problem) => splitObjection(problem) ?? objection(splitOf(problem)),
  inspect: (problem, options) => [...wrongSigns(lineModel(problem)), ...inspect(splitOf(problem), options)],
  title: 'Monomial spline collocation',
  summary: 'The collocation of bspline, with values, slopes and second derivatives as its unknowns',
  source:
    'T. B. Nokonechny, P. Keast and P. H. Muir, A method of lines package, based on monomial spline collocation, for systems of one dimensional parabolic differential equations',
  async load() {
    const { solveByCollocation, monomials } = await import('./solve.js');
    return {
      solve: (task, options) =>
        solveSplit(task, (lowered, split) => solveByCollocation(lowered, options, monomials, split)),
    };
  },
});
