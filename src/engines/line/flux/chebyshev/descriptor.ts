import { holdsUnknown } from '../../../../symbolic/index.js';
import { defineEngine } from '../../../engine.js';
import { integer, type ValuesOf } from '../../../options.js';
import { suits } from '../../collocation/suitability.js';
import { signTests } from '../../diffusion.js';
import { fluxObjection, inspectFlux, keepsSigns, kindOfProblem, MESH_OPTIONS, stepperFor } from '../checks.js';
import { carriesCorners } from '../corners.js';
import { fluxForm } from '../form.js';

const OPTIONS = {
  degree: integer({
    min: 1,
    max: 49,
    default: undefined,
    help: 'Degree on each element: 6, or 8 for waves and below tol 1e-6',
  }),
  ...MESH_OPTIONS,
};

export type ChebyshevOptions = ValuesOf<typeof OPTIONS>;

/** A corner that travels converges slowly at any degree, so its check is a mild one. */
const CORNER_CHECK = 0.5;
const WAVE_CHECK = 1 / 8;

export const chebyshev = defineEngine({
  name: 'chebyshev',
  title: 'Chebyshev elements',
  summary: 'Collocation by continuous polynomials of high degree, on elements that are halved where needed',
  source: 'M. Berzins and P. M. Dew, Chebyshev polynomial software for elliptic-parabolic systems of PDEs',
  options: OPTIONS,
  objection: (problem) =>
    fluxObjection(problem, false) ?? (keepsSigns(problem) ? 'its polynomials cannot be kept non-negative' : undefined),
  reason: kindOfProblem,
  // A diffusion that vanishes with u turns negative where a polynomial undershoots, so it is left to `fd`.
  volunteers(problem) {
    const { model } = fluxForm(problem);
    return suits(model) || !signTests(model).some(({ value }) => holdsUnknown(value));
  },
  inspect: (problem, options) => inspectFlux(problem, { ...options, nodesPerCell: options.degree ?? 6, leastCells: 1 }),
  fixedBy: ({ adapt }) => (adapt ? undefined : 'adapt=off'),
  habits: (problem) => ({
    stepper: stepperFor(problem),
    checkFactor: carriesCorners(fluxForm(problem))
      ? CORNER_CHECK
      : fluxForm(problem).waves.length > 0
        ? WAVE_CHECK
        : undefined,
  }),
  load: () => import('./solve.js'),
});
