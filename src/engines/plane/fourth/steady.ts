/** Steady problems: the estimator says where to refine, and a solution one degree higher how far off the answer is. */
import { dampedNewton } from '../../../numerics/nonlinear/newton.js';
import { steadyState } from '../../../numerics/nonlinear/pseudo-time.js';
import type { State, Trouble } from '../../../numerics/time/system.js';
import { steadyFailure } from '../../steady-failure.js';
import { figure, SolverFailure, type Pass } from '../../task.js';
import { sumOf } from '../core/sum.js';
import { Marker } from './marking.js';
import { FourthScheme } from './scheme.js';
import { firstSpace, lackOfRoom, type Setup } from './setup.js';
import { difference, normIn, type Space } from './space.js';

/** Refinement stops once the estimate is this share of what is allowed. */
const ENOUGH = 0.7;
/** By the last ratio of error to estimator, an answer this many times too far off is refined without a companion. */
const FAR_OFF = 2;
const MOST_CYCLES = 60;
/** The cycles after which an error that has not halved is put down to rounding or to a resonance. */
const PATIENCE = 8;
/** Up to this many unknowns, pseudo-time is tried where Newton's method fails. */
const SMALL = 6000;

interface Solution extends State {
  readonly scheme: FourthScheme;
}

/** The residual takes the jumps before it applies the penalties, so it is far more exact than the matrix: solve until it is met. */
function linearSolution(scheme: FourthScheme, y: Float64Array): Float64Array | Trouble {
  const { system, space, setup } = scheme;
  const [zero, update] = [new Float64Array(system.size), new Float64Array(system.size)];
  setup.task.counts.jacobians++;
  for (let round = 0, previous = Infinity; ; round++) {
    system.residual(0, y, zero, update);
    if (!update.every(Number.isFinite)) return 'not finite';
    if (round === 0 && !system.factor(0, y, zero, 0)) return 'singular';
    system.solve(update);
    y = difference(y, update);
    const size = normIn(space, system.coefficients(update)) / scheme.allowance(y);
    if (size <= 1e-3) return y;
    if (!(size < 0.8 * previous) || round === 30) return size < 0.3 || setup.task.demand.level < 1e-10 ? y : 'singular';
    previous = size;
  }
}

function nonlinearSolution({ system, setup, dofs }: FourthScheme, guess: Float64Array): Float64Array | Trouble {
  const { relative, absolute } = setup.task.demand;
  const tolerance = { relative, absolute };
  let result = dampedNewton(system, { t: 0, y: guess, yp: new Float64Array(guess.length) }, 0, tolerance);
  if (result.trouble && dofs < SMALL) result = steadyState(system, guess, tolerance);
  return result.trouble ?? result.y;
}

function solved(setup: Setup, space: Space, near: Solution | undefined): Solution {
  const scheme = new FourthScheme(setup, space);
  const guess = near ? near.scheme.carryTo(scheme)(near.y) : scheme.initialValues();
  const y = setup.task.problem.traits.linear ? linearSolution(scheme, guess) : nonlinearSolution(scheme, guess);
  const suspect = !near || !scheme.system.isPositive();
  scheme.system.release();
  const unstable = suspect && scheme.instability();
  if (unstable) throw unstable;
  if (typeof y === 'string') throw steadyFailure(setup.task.problem, y);
  return { scheme, t: 0, y, yp: new Float64Array(y.length) };
}

/** Sources and fluxes that do not balance. An error of quadrature would differ between the two solutions. */
function requireBalance(answer: Solution, companion: Solution): void {
  const { problem, asked } = answer.scheme.setup.task;
  const [rough, { net, gross }] = [answer, companion].map(({ scheme: { system }, yp: zero }) => {
    system.residual(0, zero, zero, new Float64Array(system.size));
    return system.imbalance;
  });
  if (Math.abs(net) <= asked.level * gross || Math.abs(net - rough.net) > 0.05 * Math.abs(net)) return;
  const [{ name }] = problem.unknowns;
  throw new SolverFailure(
    `There is no solution: only derivatives of ${name} are given, and the data are not compatible. The sources and the flux through the boundary must balance, and they are ${figure(Math.abs(net), 3)} apart. Balance them, or give ${name} a value somewhere.`,
    problem.equations[0].place,
    'problem',
  );
}

/** The L2 distance to a solution of a higher degree. */
function distance(low: Solution, { scheme, y }: Solution): number {
  const gap = scheme.system.coefficients(difference(low.scheme.carryTo(scheme)(low.y), y));
  return normIn(scheme.space, scheme.setup.model.floats ? scheme.system.centre(gap) : gap);
}

/** What a further degree leaves of an error near a rough corner, or from data that jump: it falls only as a power of p. */
const SLOW_GAIN = 0.62;
/** What cubics leave of the error of quadratics, as measured on coarse meshes. */
const QUADRATIC_GAIN = 0.17;

/**
 * The distance to the companion, with an allowance for the share of the error that the companion keeps. From degree 4 on the
 * two estimators tell that share, even where symmetry silences one degree. Below, their constants differ too much, and the gain
 * from degree 2 to 3 stands in.
 */
function errorOf(answer: Solution, estimator: number, marker: Marker): number {
  const { setup, space } = answer.scheme;
  const companion = solved(setup, space.withDegree(space.degree + 1), answer);
  if (setup.model.floats) requireBalance(answer, companion);
  const gap = distance(answer, companion);
  const { scheme } = companion;
  const kept =
    space.degree > 3
      ? scheme.indicators(scheme.misfits(companion)).figures.etaSpace / estimator
      : space.degree === 3
        ? gap / distance(solved(setup, space.withDegree(2), answer), answer)
        : QUADRATIC_GAIN;
  return gap / (1 - Math.max(marker.corners.length > 0 ? SLOW_GAIN - 0.1 : 0.05, Math.min(SLOW_GAIN, kept || 0)));
}

export function* solveSteady(setup: Setup): Pass {
  const { task, options } = setup;
  const marker = new Marker(setup);
  let space = firstSpace(setup);
  const crowded = lackOfRoom(setup, space, 'That is the first one.');
  if (crowded) throw crowded;
  const excesses: number[] = [];
  for (let [near, ratio]: [Solution | undefined, number] = [undefined, 0]; ; task.counts.remeshes++) {
    const answer: Solution = solved(setup, space, near);
    const { scheme } = answer;
    const { squares: plain, figures } = scheme.indicators(scheme.misfits(answer));
    const squares = marker.weighed(space, plain);
    const [size, allowed] = [Math.sqrt(sumOf(squares)), scheme.allowance(answer.y)];
    const next = options.adapt === 'off' ? space : marker.refined(space, squares);
    const stuck = next === space || excesses.length >= MOST_CYCLES || excesses[0] > excesses[PATIENCE] / 2;
    const last = stuck || lackOfRoom(setup, next, '');
    const error: number =
      last || !(ratio * size > FAR_OFF * allowed) ? errorOf(answer, figures.etaSpace, marker) : ratio * size;
    ratio = error / size;
    const shares =
      size > 0 ? squares.map((square) => square * ratio ** 2) : squares.map(() => error ** 2 / squares.length);
    scheme.reading = { squares: shares, figures };
    yield { t: null, stepSize: 0, order: 0, dofs: scheme.dofs, snapshot: () => scheme.snapshot(answer) };

    const excess = error / allowed || 0;
    if (excess <= (last ? 1 : ENOUGH) || options.adapt === 'off') return;
    const reached = `The estimated error is ${figure(excess, 2)} times the tolerance.`;
    const message = `Refining the mesh no longer helps. ${reached} Loosen tol, smooth the data, or move away from a resonance.`;
    if (last)
      throw (
        lackOfRoom(setup, next, reached) ?? new SolverFailure(message, task.problem.steering.tolerance?.place, 'cap')
      );
    excesses.unshift(excess);
    [space, near] = [next, answer];
  }
}
