/** A problem in time: run on a grid, and begin again on a finer one if the estimate calls for it. */
import type { GridField } from '../../../field/field.js';
import { pointOf, type Axes } from '../../../field/grid.js';
import { warning, type Diagnostic } from '../../../language/index.js';
import type { Interval } from '../../../problem/problem.js';
import { contains, TIME } from '../../../symbolic/index.js';
import { figure, SolverFailure, type Demand, type Pass, type Progress, type Restart, type Task } from '../../task.js';
import { march } from '../../time/march.js';
import { capFailure, describeGrid, dofsCap } from './caps.js';
import { demandFor, peaksOf, refined, shortfallOf, type Estimate, type Shortfall } from './estimate.js';
import { floatingWarnings, imbalancesOf, requireBalance } from './findings.js';
import { firstGrid } from './first-grid.js';
import { ownerOf } from './model.js';
import type { BoxOptions } from './options.js';
import { GridScheme } from './scheme.js';
import type { Workshop } from './system.js';

/** The shares of the tolerance that space may take, and that a new grid aims at. The rest is left to the steps. */
const ACCEPTED = 0.7;
const AIM = 0.45;
/** The estimate is looked at so many times, and between listed output times it may be `SLACK` times larger. */
const LOOKS = 40;
const SLACK = 10;
/** Unknowns times evaluations of the equations that refinement may come to unasked: some seconds' work. */
const USUAL_WORK = 3e7;
/** A text with a `tol` line is taken to be willing to wait longer. */
const ASKED_WORK = 1.5e8;
/** A run may break down only because a grid is too coarse. It is tried on a finer one while it has fewer unknowns than this. */
const RETRY_SIZE = { numerical: 10_000, dynamics: 3000, cap: 0, problem: 0 };

/** What one pass leaves for the next. */
interface Settled {
  readonly axes: Axes;
  /** Present when the grid is what limits the accuracy, so that tighter steps would gain nothing. */
  readonly limitedAt?: { readonly answer: Demand; readonly remark: Diagnostic; check?: Demand };
}

const NOTE = 'box grid';

function checkStart(task: Task, { model }: Workshop, scheme: GridScheme, t: number): void {
  const { problem, asked } = task;
  const [grid] = scheme.grids;
  const y = scheme.part(scheme.initialValues(), 0);
  const [rest, left, moved] = [0, 1, 2].map(() => new Float64Array(y.length));
  grid.residual(t, y, rest, left);
  grid.residual(
    t,
    y.map((value, row) => value + 1e-3 * (asked.absolute[row % problem.unknowns.length] + Math.abs(value))),
    rest,
    moved,
  );
  problem.unknowns.forEach(({ name, initial, timeOrder }, c, { length }) => {
    if (!initial || timeOrder === 0) return;
    const broken = grid.fieldOf(y.map((value) => Number(!Number.isFinite(value))));
    const count = broken.values.length / length;
    const node = broken.values.subarray(c * count, (c + 1) * count).indexOf(1);
    if (node >= 0) {
      const where = pointOf(broken.axes, node).map((x, axis) => `${problem.space[axis].name} = ${figure(x, 3)}`);
      const message = `The initial value of ${name} is not a number (NaN) or is infinite at ${where.join(', ')}. Look for a division by zero, sqrt or log.`;
      throw new SolverFailure(message, initial.place, 'problem');
    }
    const own = problem.conditions.filter((condition) => ownerOf(problem, condition) === c);
    if (own.some(({ residual }) => contains(residual, (leaf) => leaf.kind === 'unknown' && leaf.orders[TIME] > 0)))
      return;
    let largest = 0;
    for (let row = c; row < grid.dofs; row += length) {
      if (!grid.assembly.given[row]) continue;
      const gap = Math.abs((left[row] * 1e-3 * (asked.absolute[c] + Math.abs(y[row]))) / (moved[row] - left[row]));
      if (gap > asked.absolute[c] + asked.relative * Math.abs(y[row])) largest = Math.max(largest, gap);
    }
    if (largest > 0) {
      const message = `The initial value of ${name} is inconsistent with its boundary values, by up to ${figure(largest, 2)}. The boundary values win, so ${name} jumps there at the start.`;
      task.warn(warning(initial.place, message));
    }
  });
  floatingWarnings(model).forEach((diagnostic) => task.warn(diagnostic));
  requireBalance(
    model,
    scheme.grids.map((own, g) => imbalancesOf(model, own, scheme.part(scheme.initialValues(), g), t)),
  );
}

interface Run {
  readonly worst?: Shortfall;
  readonly failure?: SolverFailure;
  readonly dofs: number;
}

function* runOn(
  task: Task,
  workshop: Workshop,
  axes: Axes,
  span: Interval,
  watching: boolean,
): Generator<Progress | Restart, Run, void> {
  const { problem, demand, asked } = task;
  const { outputTimes, unknowns } = problem;
  const scheme = new GridScheme(task, workshop, axes);
  checkStart(task, workshop, scheme, span.from);
  const even = Array.from({ length: LOOKS - 1 }, (_, i) => span.from + ((span.to - span.from) * (i + 1)) / LOOKS);
  const looks = watching ? [...even, ...outputTimes.filter((t) => t > span.from)].toSorted((a, b) => b - a) : [];
  const seen: { field: GridField; estimate: Estimate; slack: number }[] = [];
  const judged = (): Shortfall | undefined => {
    const peaks = [scheme.grids[0].fieldOf(scheme.initialValues()), ...seen.map(({ field }) => field)].map(peaksOf);
    const wanted = demandFor(
      problem,
      asked,
      unknowns.map((_, k) => Math.max(...peaks.map((own) => own[k]))),
    );
    const all = seen.map(({ field, estimate, slack }) => {
      const found = shortfallOf(field, estimate, wanted);
      return { ...found, excess: found.excess / slack };
    });
    return all.toSorted((a, b) => b.excess - a.excess).at(0);
  };
  try {
    for (const step of march(task, span, {
      first: scheme,
      absolute: demand.absolute,
      kept: unknowns.map(({ kept }) => kept !== undefined),
    })) {
      while (!('again' in step) && step.t !== null && looks.length > 0 && looks[looks.length - 1] <= step.t) {
        const t = looks.pop() ?? span.to;
        const { field, spatialErrors } = step.snapshot(t);
        const slack = outputTimes.length > 1 && !outputTimes.includes(t) ? SLACK : 1;
        if (field.kind === 'grid')
          seen.push({ field, estimate: { errors: spatialErrors, orders: scheme.latestOrders }, slack });
      }
      yield step;
    }
  } catch (thrown) {
    if (!(thrown instanceof SolverFailure)) throw thrown;
    return { worst: judged(), failure: thrown, dofs: scheme.dofs };
  }
  return { worst: judged(), dofs: scheme.dofs };
}

export function* evolve(task: Task, workshop: Workshop, options: BoxOptions, span: Interval): Pass {
  const { problem, notes, checking, counts, demand, asked } = task;
  const { model, plans } = workshop;
  const settled = notes.get(NOTE) as Settled | undefined;
  const cap = dofsCap(problem, options);
  let axes = settled?.axes ?? firstGrid(problem, plans, options.adapt, cap);
  // A check keeps the grid: the comparison with other grids measures the error in space, and the check that in time.
  const limited = demand.level < asked.level ? settled?.limitedAt : undefined;
  if (checking && limited) limited.check ??= demand;
  if (limited) task.stopRefining(limited.remark);
  const own = limited ? { ...task, demand: checking ? (limited.check ?? demand) : limited.answer } : task;
  const adapts = options.adapt && !checking && !limited;

  for (let remeshes = 0, before = Infinity; ; remeshes++) {
    counts.remeshes = remeshes;
    if (adapts || !settled) notes.set(NOTE, { axes } satisfies Settled);
    const { worst, failure, dofs } = yield* runOn(own, workshop, axes, span, adapts);
    const retries = adapts && failure && dofs < RETRY_SIZE[failure.kind] && worst;
    if (failure && !retries) throw failure;
    if (!worst || (worst.excess <= ACCEPTED && !failure)) return;

    // A solve with Radau's method costs about twice its evaluations.
    const work = counts.residuals * (task.stepping.name === 'radau' ? 2 : 1);
    const affordable = options.maxdofs ?? (problem.steering.tolerance ? ASKED_WORK : USUAL_WORK) / work;
    const shortfall = failure ? { ...worst, excess: 4 * AIM, order: 2 } : worst;
    const next = refined(model, plans, axes, shortfall, {
      aim: AIM,
      cap: Math.min(cap, affordable),
      evenly: worst.excess > 0.7 * before,
    });
    if (!next) {
      if (failure) throw failure;
      if (worst.excess <= 1) return;
      if (options.maxdofs) throw capFailure(problem, options, axes, worst);
      const message = `The grid was refined no further than ${describeGrid(axes)} intervals, to keep the run short. For a finer one, add a line such as "method fd maxdofs=${figure(1.1 * 2 ** axes.length * dofs, 2)}".`;
      const remark = warning(problem.steering.method?.place ?? problem.equations[0].place, message);
      notes.set(NOTE, { axes, limitedAt: { answer: demand, remark } } satisfies Settled);
      return task.stopRefining(remark);
    }
    yield {
      again: `on ${describeGrid(axes)} intervals ${failure ? 'the run broke down' : `the error in space was ${figure(worst.excess, 2)} times the tolerance`}`,
    };
    [axes, before] = [next, worst.excess];
  }
}
