/** Problems in time: run on one mesh with companions alongside, and again on a finer one while that misses the tolerance. */
import { warning, type Diagnostic } from '../../../language/index.js';
import { modesIn, raised, sameMesh, type Mesh } from '../../../numerics/forest/mesh.js';
import type { Interval, Problem } from '../../../problem/problem.js';
import { defaultStepper } from '../../steppers.js';
import { figure, noWork, SolverFailure, type Demand, type Pass, type Progress, type Task } from '../../task.js';
import { ENOUGH, judged, overCap, squaredGaps, type Squares } from '../core/companion.js';
import type { CdgOptions } from './options.js';
import { withLayers, type Host } from './scheme.js';
import { Run } from './stepping.js';

/** What differs between the methods that step a continuous region through time. */
export interface Family {
  readonly first: Mesh;
  /** `richer` is for the companion, whose mesh is one degree higher. */
  hostOn(mesh: Mesh, richer: boolean): Host;
  /** `shares` are each cell's largest squared error over the run, as a share of the square of what is allowed. */
  refined(mesh: Mesh, shares: Float64Array, excess: number): Mesh;
}

/** Errors are measured at the outputs and at these fortieths of the span. Between listed outputs they may be larger, as in any run. */
const CHECKPOINTS = [1, 2, 4, 6, 8, 12, 16, 20, 24, 28, 32, 36];
const SLACK = 10;
/** A companion's steps are held to this share of the demand on the answer's. */
const COMPANION_SHARE = 0.3;
const MOST_RUNS = 8;
/** With no `maxdofs`, no run is begun that is expected to pass this sum of unknowns over its residuals: some twenty seconds. */
const MOST_WORK = 1e7;
/** The first run's steps are held to this share of the demand, since a transported error does not die away. Tuned. */
const FIRST_SHARE = 0.2;
/** A finer mesh gains at most about this factor. While that leaves a miss, accurate steps would be wasted. */
const BEST_GAIN = 16;

const scaled = ({ absolute, relative, level }: Demand, factor: number): Demand => ({
  absolute: absolute.map((value) => factor * value),
  relative: factor * relative,
  level: factor * level,
});

function checkTimes({ outputTimes }: Problem, { from, to }: Interval): number[] {
  const even = CHECKPOINTS.map((k) => from + (k * (to - from)) / 40);
  const apart = even.filter((t) => outputTimes.every((output) => Math.abs(output - t) > 1e-9 * (to - from)));
  return [...apart, ...outputTimes.filter((t) => t > from)].toSorted((a, b) => a - b);
}

/** The largest errors of a run as multiples of what is allowed, and what it cost. */
interface Outcome {
  readonly shares: Float64Array;
  whole: number;
  inSpace: number;
  inTime: number;
  work: number;
  dofs: number;
  oscillation?: Diagnostic;
}

/**
 * The companion is plain DG one degree higher, with its own history. Under a stepper that the text names it takes the same
 * kind of steps, and a second companion of the answer's degree takes accurate ones; the two differences are added.
 */
function* measuredRun(
  task: Task,
  options: CdgOptions,
  family: Family,
  mesh: Mesh,
  span: Interval,
  share: number,
): Generator<Progress, Outcome, void> {
  const { problem, demand, stepping, counts } = task;
  const { verify, stepper } = problem.steering;
  const named =
    stepper !== undefined && (stepper.options.length > 0 || !['bdf', 'ndf', 'radau'].includes(stepper.name));
  const spent = [noWork(), noWork()];
  const companion = (k: number, richer: boolean, own: Partial<Task>): Run => {
    const plain = { ...options, region: 'none', rows: undefined, superpenalty: undefined };
    const host = family.hostOn(richer ? raised(mesh, 1) : mesh, richer);
    const quiet = { ...task, counts: spent[k], demand: scaled(demand, share * COMPANION_SHARE), ...own };
    return new Run({ task: quiet, options: richer ? plain : options, host, bare: true }, span);
  };
  const accurate = defaultStepper(problem).configure(undefined, []);
  // With a fixed step the demand only ends the iteration, at a thousandth of it.
  const sameSteps = {
    stepping: { ...stepping, stepLimit: undefined, minStep: undefined },
    demand: scaled(demand, stepping.fixedStep ? 10 : share),
  };
  let companions: Run[] = [];
  if (verify || options.adapt)
    companions = named
      ? [companion(0, true, sameSteps), companion(1, false, { stepping: accurate })]
      : [companion(0, true, {})];

  const outcome: Outcome = { shares: mesh.areas.map(() => 0), whole: 0, inSpace: 0, inTime: 0, work: 0, dofs: 0 };
  const times = checkTimes(problem, span);
  /** The errors at the latest time that was checked before this step, and at those within it. */
  let measured: { readonly t: number; readonly squares: Squares }[] = [];
  let shown: Squares | undefined;
  const host = family.hostOn(mesh, false);
  const run = new Run({ task: { ...task, demand: scaled(demand, share) }, options, host, errors: () => shown }, span);
  const measure = (t: number): void => {
    const field = run.fieldAt(t);
    const others = companions.map((other) => other.fieldAt(t));
    const slack = problem.outputTimes.length > 1 && !problem.outputTimes.includes(t) ? SLACK : 1;
    const floored = (gaps: Float64Array[]): Squares => (run.end ? withLayers(host, run.end, gaps) : gaps);
    const squares = floored(squaredGaps(mesh.areas, field, others));
    const gaps = others.map((other) => squaredGaps(mesh.areas, field, [other]));
    const [inSpace, inTime] = [floored(gaps[0]), ...gaps.slice(1)].map((own) => judged(demand, mesh, field, own));
    outcome.whole = Math.max(outcome.whole, judged(demand, mesh, field, squares).excess / slack);
    outcome.inSpace = Math.max(outcome.inSpace, inSpace.excess / slack);
    outcome.inTime = Math.max(outcome.inTime, named ? inTime.excess / slack : 0);
    inSpace.shares.forEach((own, cell) => (outcome.shares[cell] = Math.max(outcome.shares[cell], own / slack ** 2)));
    measured.push({ t, squares });
  };

  counts.dofsum = 0;
  for (let step = run.advance(); step; step = run.advance()) {
    const { t, stepSize, order, dofs } = step;
    if (stepSize > 0) counts.dofsum += run.scheme.ownDofs;
    outcome.dofs = Math.max(outcome.dofs, dofs);
    outcome.oscillation ??= run.scheme.oscillation();
    measured = measured.slice(-1);
    try {
      while (companions.length > 0 && times[0] <= (t ?? 0)) measure(times.shift() ?? 0);
    } catch (thrown) {
      if (!(thrown instanceof SolverFailure)) throw thrown;
      companions = [];
      measured = [];
      const message = `The answer could not be checked beyond t = ${figure(t ?? 0)}, because its companion stopped. That run said: ${thrown.message}`;
      task.warn(warning(problem.equations[0].place, message));
    }
    const current = step;
    yield {
      t,
      stepSize,
      order,
      dofs,
      snapshot(at) {
        shown = measured.findLast((one) => one.t <= (at ?? t ?? 0) + 1e-9 * (span.to - span.from))?.squares;
        const snapshot = current.snapshot(at);
        return { ...snapshot, indicators: snapshot.indicators.map((value) => share * value) };
      },
    };
  }
  const richer = (outcome.dofs * modesIn(raised(mesh, 1))) / modesIn(mesh);
  outcome.work = outcome.dofs * (counts.residuals + spent[1].residuals) + richer * spent[0].residuals;
  return outcome;
}

export function* evolve(task: Task, options: CdgOptions, family: Family, span: Interval): Pass {
  const { problem, stepping } = task;
  const { maxdofs } = options;
  const stepsAreFixed = stepping.fixedStep !== undefined || stepping.relative !== undefined;
  let mesh = family.first;
  for (let runs = 1, share = stepsAreFixed ? 1 : FIRST_SHARE, leeway = 1; ; runs++) {
    const { shares, whole, inSpace, inTime, work, dofs, oscillation } = yield* measuredRun(
      task,
      options,
      family,
      mesh,
      span,
      share * leeway,
    );
    if (maxdofs && dofs > maxdofs && runs === 1) throw overCap(problem, dofs, maxdofs, 'That is the first one.');
    // What the text fixes is not judged, but the rest must leave room for it.
    const room = inTime < ENOUGH ? whole > ENOUGH : inSpace > ENOUGH;
    const refines = options.adapt && room && inSpace > 0.3;
    const shortens = !stepsAreFixed && whole > ENOUGH && inTime > 0.4;
    const next = refines ? family.refined(mesh, shares, inSpace) : mesh;
    const growth = modesIn(next) / modesIn(mesh);
    const factor = shortens ? Math.max(0.02, (0.3 / inTime) ** 2) : stepsAreFixed ? 1 : 0.5;
    const capped = maxdofs !== undefined && growth * dofs > maxdofs;
    const costly = maxdofs === undefined && (work * growth ** 1.25) / (shortens ? Math.sqrt(factor) : 1) > MOST_WORK;
    if (capped || costly || runs === MOST_RUNS || (!shortens && sameMesh(mesh, next))) {
      if (oscillation) task.warn(oscillation);
      if ((!refines && !shortens) || whole <= 1 || (stepsAreFixed && inSpace <= 1)) return;
      const [wanted, reached] = [
        Math.round(growth * dofs),
        `The estimated error is ${figure(whole, 2)} times the tolerance.`,
      ];
      if (capped) throw overCap(problem, wanted, maxdofs, reached);
      const message = `Refinement stopped at ${dofs} unknowns, since a finer run would take long. To go on, add maxdofs=${Math.ceil(wanted / 500) * 1000} to the method line; or raise degree, or loosen tol.`;
      return task.stopRefining(warning(problem.steering.method?.place ?? problem.equations[0].place, message));
    }
    yield { again: `the companion found ${figure(whole, 2)} times the allowed error` };
    [mesh, share] = [next, share * factor];
    leeway = refines && !problem.steering.stepper ? Math.max(1, Math.min(20, (2 * inSpace) / BEST_GAIN)) : 1;
  }
}
