import { error, LIMITS, START_OF_TEXT, type Diagnostic, type Place } from '../../../language/index.js';
import type { Problem } from '../../../problem/problem.js';
import { defineEngine } from '../../engine.js';
import { integer, oneOf, type ValuesOf } from '../../options.js';
import { checkDelays } from '../delay-checks.js';
import { lineModel, modelObjection, spaceOrderIn } from '../model.js';
import { checkStart } from '../start-checks.js';
import { isDispersive, wrongSigns } from '../stiffness.js';
import { countEnds } from './ends.js';
import { weakOf } from './equations.js';
import { excessInH2, figureNames } from './figures.js';
import { weakForm } from './weak-form.js';

const OPTIONS = {
  degree: integer({
    min: 3,
    max: 14,
    default: undefined,
    help: 'Degree of every element of the first grid: 5, or 10 for dispersive waves',
  }),
  adapt: oneOf(['on', 'hp', 'h', 'p', 'off'], {
    default: 'on',
    help: 'What may change: the widths (h), the degrees (p) or both',
  }),
  norm: oneOf(['l2', 'h2'], { default: 'l2', help: 'The norm in space that tol controls' }),
  maxdegree: integer({ min: 3, max: 14, default: 14, help: 'Cap on the degree' }),
  maxdofs: integer({ min: 4, max: LIMITS.meshUnknowns, default: undefined, help: 'Cap on the unknowns: 40000' }),
  quadrature: integer({ min: 2, max: 60, default: undefined, help: 'Gauss points an element: the degree plus 6' }),
  every: integer({ min: 1, default: undefined, help: 'Accepted steps between looks at the grid: 5' }),
};

export type HermiteOptions = ValuesOf<typeof OPTIONS>;

function objection(problem: Problem): string | undefined {
  const { dimension, spaceOrder } = problem.traits;
  if (dimension !== 1)
    return `it needs one space variable, and this problem has ${dimension === 0 ? 'none' : dimension}`;
  if (spaceOrder < 3 || spaceOrder > 4)
    return `it is made for space derivatives of order 3 and 4, and this problem has order ${spaceOrder}`;
  if (problem.unknowns.some(({ kept }) => kept)) return 'its polynomials cannot be kept non-negative';
  if (problem.interfaces.length > 0) return 'it takes no jump(...) conditions';
  const general = modelObjection(problem);
  if (general) return general;
  const model = lineModel(problem);
  if (model.scalarEquations.some(({ probe }) => probe && spaceOrderIn(probe.body) > 2))
    return 'it couples through derivatives up to the second only';
  if (model.equations.some((_, equation) => !weakForm(model, equation))) {
    return 'it needs the third and fourth derivatives to enter linearly, or as derivatives of a bracket such as (M)_xx';
  }
  return countEnds(model).length > 0 || weakOf(model)
    ? undefined
    : 'it needs each end condition to be linear in its highest derivative, and that of one unknown';
}

function inspect(problem: Problem, options: HermiteOptions): Diagnostic[] {
  const model = lineModel(problem);
  const placeOf = (name: string): Place =>
    problem.steering.method?.options.find((option) => option.name === name)?.namePlace ?? START_OF_TEXT;
  const faults = [...countEnds(model), ...wrongSigns(model), ...checkStart(model), ...checkDelays(model)];
  if ((options.degree ?? 3) > options.maxdegree)
    faults.push(
      error(placeOf('degree'), `degree is above maxdegree=${options.maxdegree}. Lower it, or raise the cap.`),
    );
  if (options.every !== undefined && (!problem.time || options.adapt === 'off')) {
    faults.push(
      error(
        placeOf('every'),
        'every applies when the grid changes during a run in time, and here it does not. Remove it.',
      ),
    );
  }
  const raises = options.adapt !== 'h' && options.adapt !== 'off';
  if (
    options.quadrature !== undefined &&
    options.quadrature < (raises ? options.maxdegree : (options.degree ?? 5)) - 1
  ) {
    faults.push(
      error(
        placeOf('quadrature'),
        'So few Gauss points make the matrix singular: it takes at least the highest degree less 1. Raise quadrature, or cap the degree with maxdegree or adapt=h.',
      ),
    );
  }
  return faults;
}

/** Nothing damps the shortest waves of a beam or a third-order equation, and BDF above order 2 makes them grow. */
const isUndamped = (problem: Problem): boolean => problem.traits.timeOrder === 2 || isDispersive(lineModel(problem));

export const hermite = defineEngine({
  name: 'hermite',
  title: 'Hermite finite elements',
  summary: 'C1 finite elements that adapt their widths and degrees, for third- and fourth-order equations',
  source: 'P. K. Moore and M. Rangelova, A posteriori error estimation for hp-adaptivity for fourth-order equations',
  options: OPTIONS,
  objection,
  inspect,
  reason: ({ traits }) => `it is of ${traits.spaceOrder === 4 ? 'fourth' : 'third'} order in one dimension`,
  fixedBy: ({ adapt }) => (adapt === 'off' ? 'adapt=off' : undefined),
  habits: (problem, { norm }) => ({
    excess: norm === 'h2' ? excessInH2 : undefined,
    checksItself: !problem.time,
    stepper: isUndamped(problem) ? 'radau' : undefined,
    figures: figureNames(problem),
  }),
  load: () => import('./solve.js'),
});
