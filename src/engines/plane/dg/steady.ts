/** Steady problems: solve, solve again one degree higher to see how far off that is, refine, and repeat. */
import { raised, sameMesh, type Mesh } from '../../../numerics/forest/mesh.js';
import { dampedNewton, type NewtonResult } from '../../../numerics/nonlinear/newton.js';
import { steadyState } from '../../../numerics/nonlinear/pseudo-time.js';
import type { State, Trouble } from '../../../numerics/time/system.js';
import { mul, nodesOf, number, rewrite, sub, ZERO } from '../../../symbolic/index.js';
import { steadyFailure } from '../../steady-failure.js';
import { figure, SolverFailure, type Pass } from '../../task.js';
import { givesFlux, isLent, ownerOf } from '../core/conditions.js';
import { jet } from '../core/form.js';
import { sumOf } from '../core/sum.js';
import { localErrors } from '../core/survey.js';
import { leastDamping } from './figures.js';
import { Marker } from './marking.js';
import { shortfall } from './singular.js';
import { DgScheme, lackOfRoom, requireRoom, startingMesh, termsOf, type Setup } from './scheme.js';

/** Refinement stops once the estimate is this share of what is allowed, and each cycle aims at the smaller share. */
const ENOUGH = 0.8;
const AIM = 0.45;
const MOST_CYCLES = 60;

interface Solution extends State {
  readonly scheme: DgScheme;
}

/** One step of Newton's method from zero. */
function linearSolution({ system, setup }: DgScheme): Float64Array | Trouble {
  const [zero, y] = [new Float64Array(system.size), new Float64Array(system.size)];
  system.residual(0, zero, zero, y);
  if (!y.every(Number.isFinite)) return 'not finite';
  if (!system.factor(0, zero, zero, 0)) return 'singular';
  setup.task.counts.jacobians++;
  system.solve(y);
  return y.map((value) => -value);
}

/** For each unknown its `guess`, or else the solution of Laplace's equation, or Poisson's, with its given boundary values. */
function firstGuess(scheme: DgScheme, withSources: boolean): Float64Array {
  const { setup, mesh, system } = scheme;
  const { model, options, setting } = setup;
  const { problem, balances } = model;
  const values = problem.conditions.filter(
    (one) => !givesFlux(one) && !isLent(problem, one) && nodesOf([one.residual], 'unknown').length === 1,
  );
  const simpler = balances.map(({ source }, c) => {
    const held = values.some((one) => ownerOf(problem, one) === c);
    const load = withSources ? rewrite(source, (node) => (node.kind === 'unknown' ? ZERO : undefined)) : ZERO;
    const flux = [1, 2].map((d) => mul(number(-(setting.diffusion[c] || 1)), jet(c, d)));
    return { flux, source: held ? load : sub(jet(c), number(Number(withSources))) };
  });
  const smooth = linearSolution(new DgScheme(setup, mesh, termsOf(model, simpler, options, values)));
  const y = scheme.initialValues();
  return typeof smooth === 'string'
    ? y
    : y.map((value, i) => (problem.unknowns[system.owner[i]].guess ? value : smooth[i]));
}

/** Up to this many unknowns, pseudo-time is tried where Newton's method fails. */
const SMALL = 6000;

function nonlinearSolution(scheme: DgScheme, near: Solution | undefined): Float64Array | Trouble {
  const { system, setup } = scheme;
  const { relative, absolute } = setup.task.demand;
  // Newton's method stops at a thousandth of its tolerance.
  const tolerance = { relative: 10 * relative, absolute: absolute.map((value) => 10 * value) };
  const from = (y: Float64Array): NewtonResult =>
    dampedNewton(system, { t: 0, y, yp: new Float64Array(y.length) }, 0, tolerance, near ? 25 : 60);
  const guess = near ? near.scheme.carryTo(scheme)(near.y) : firstGuess(scheme, false);
  let result = from(guess);
  if (result.trouble && !near) result = from(firstGuess(scheme, true));
  if (result.trouble && scheme.dofs < SMALL) result = steadyState(system, guess, tolerance);
  return result.trouble ?? result.y;
}

function solved(setup: Setup, mesh: Mesh, near: Solution | undefined): Solution {
  const scheme = new DgScheme(setup, mesh);
  const y = setup.task.problem.traits.linear ? linearSolution(scheme) : nonlinearSolution(scheme, near);
  scheme.system.release();
  if (typeof y === 'string') throw steadyFailure(setup.task.problem, y);
  return { scheme, t: 0, y, yp: new Float64Array(y.length) };
}

/** By unknown and cell: the squared distance to the companion, and the companion's own local error. */
function squaredErrors(answer: Solution, companion: Solution): Float64Array[] {
  const left = localErrors(companion.scheme.space, 0, [companion.y, companion.yp]).squares;
  return answer.scheme
    .squaredDistances(answer.y, companion)
    .map((own, c) => own.map((square, cell) => square + left[c][cell]));
}

/** By the local estimate, an answer this many times too far off is refined without the cost of a companion. */
const FAR_OFF = 3;

const excessOf = (squares: readonly Float64Array[], allowed: Float64Array): number =>
  Math.max(...squares.map((own, c) => Math.sqrt(sumOf(own)) / allowed[c] || 0));

/** An answer's squared errors by unknown and cell, and the best solution at hand. */
function judged(answer: Solution, mayBeRough: boolean): { squares: readonly Float64Array[]; best: Solution } {
  const { scheme, y, yp } = answer;
  const { squares } = localErrors(scheme.space, 0, [y, yp]);
  if (mayBeRough && excessOf(squares, scheme.allowances(y)) > FAR_OFF) return { squares, best: answer };
  const best = solved(scheme.setup, raised(scheme.mesh, 1), answer);
  const unbalanced = best.scheme.fault(best, scheme.imbalances(answer));
  if (unbalanced) throw unbalanced;
  return { squares: squaredErrors(answer, best), best };
}

export function* solveSteady(setup: Setup): Pass {
  const { task, options, model } = setup;
  const marker = new Marker(setup);
  let mesh = startingMesh(setup);
  let near: Solution | undefined;
  // Below degree 3 there are too few modes to go by.
  let hasty = options.adapt !== 'off' && !options.stol && model.floating.length === 0 && setup.degree > 2;
  requireRoom(setup, mesh, 1, 'That is the first one.');
  const sizes: number[] = [];
  for (let cycle = 0, previous = Infinity; ; cycle++) {
    const answer = solved(setup, mesh, near);
    const { scheme } = answer;
    // At a resonance the solution grows as fast as the error should fall.
    sizes.unshift(Math.max(...scheme.norms(answer.y)));
    if (sizes[0] > 50 * sizes[1] && sizes[1] > 50 * sizes[2] && leastDamping(model, 0) < 0)
      throw steadyFailure(setup.task.problem, 'singular');
    const { squares: distances, best } = judged(answer, hasty);
    const [allowed, indicators] = [scheme.allowances(answer.y), scheme.indicators(answer)];
    const squares = distances.map((own, c) => {
      const factor = shortfall(best.scheme.space, best.y, c, indicators[c]) ** 2;
      return own.map((square) => factor * square);
    });
    const figures = scheme.figures(indicators);
    const excess = excessOf(squares, allowed);
    // Where the error falls slowly the companion is little better than the answer, and their distance reads low.
    const doubt = excess > (2 / 3) * previous ? 2 : 1;
    const shares = squares.map((own, c) => own.map((square) => square / ((AIM / doubt) * allowed[c]) ** 2 || 0));
    const done = options.adapt === 'off' || (!options.stol && doubt * excess <= ENOUGH);
    const next = done ? mesh : marker.next({ mesh, shares, indicators, space: best.scheme.space, y: best.y }, 0);
    const reached = `The estimated error is ${figure(excess, 2)} times the tolerance.`;
    const stuck = sameMesh(mesh, next) || cycle >= MOST_CYCLES;
    const cap = stuck ? undefined : lackOfRoom(setup, next, 1, reached);
    if ((stuck || cap) && best === answer) {
      hasty = false;
      continue;
    }
    yield {
      t: null,
      stepSize: 0,
      order: 0,
      dofs: scheme.dofs,
      snapshot: () => scheme.picture(answer, squares, figures),
    };
    if (stuck && (done || options.stol || excess <= 1)) return;
    if (cap && excess <= 1 && !options.stol) return;
    if (stuck || cap) {
      const advice = options.adapt === 'p' ? 'Raise maxdegree, or use adapt=hp.' : 'Loosen tol, or smooth the data.';
      throw (
        cap ??
        new SolverFailure(
          `The mesh can be refined no further. ${reached} ${advice}`,
          task.problem.steering.method?.place,
          'cap',
        )
      );
    }
    [mesh, near, previous] = [next, best, excess];
    task.counts.remeshes++;
  }
}
