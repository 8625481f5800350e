/** A steady problem: solve, compare with other grids, and refine until the tolerance is met. */
import type { GridField } from '../../../field/field.js';
import type { Axes } from '../../../field/grid.js';
import { warning, type Diagnostic } from '../../../language/index.js';
import { steadyFailure } from '../../steady-failure.js';
import { SolverFailure, type Pass, type Progress, type Snapshot, type Task } from '../../task.js';
import { capFailure, dofsCap } from './caps.js';
import { cellValues } from './cuts.js';
import { companionsOf, demandFor, peaksOf, refined, richardson, shortfallOf, snapshotOf } from './estimate.js';
import {
  dominanceWarnings,
  floatingWarnings,
  imbalancesOf,
  looksResonant,
  requireBalance,
  RESONANCE,
  type Imbalance,
} from './findings.js';
import { firstGrid } from './first-grid.js';
import { coarser, dofsOf, finer, intervalsOf } from './mesh.js';
import { solveBySweeps, solveLinear, solveNonlinear } from './nonlinear.js';
import { AUTOMATIC, readSolver, type BoxOptions } from './options.js';
import { GridSystem, type Workshop } from './system.js';

/** A grid stands when its estimate is this share of the tolerance, and a new one aims at that share. */
const ACCEPTED = 0.8;
const AIM = 0.55;
/** The reduction of the residual from an interpolated solution: for the answer, and for a grid that it is compared with. */
const FROM_SEED = 1e-7;
const FOR_ESTIMATE = 1e-3;
/** Newton's method begins on a coarser grid, down to about this many unknowns. */
const NESTED_SIZE = 3000;
/** A resonance is believed on a grid with so many unknowns, or on the last. */
const RESONANT_SIZE = 60_000;
/** Milliseconds between the glimpses of a long solve, and more for each unknown, since a glimpse copies them all. */
const GLIMPSE = 150;
const PER_UNKNOWN = 5e-4;

interface Solved {
  readonly field: GridField;
  readonly imbalances: readonly Imbalance[];
}

interface Answer {
  readonly answer: Solved;
  readonly dofs: number;
  readonly history: Pick<Snapshot, 'residuals' | 'changes'>;
  readonly warnings: readonly Diagnostic[];
}

const progressOf = (dofs: number, snapshot: () => Snapshot): Progress => ({
  t: null,
  stepSize: 0,
  order: 0,
  dofs,
  snapshot,
});

const historyOf = ({ log }: GridSystem): Answer['history'] => ({
  ...(log.residuals.length > 0 && { residuals: Float64Array.from(log.residuals) }),
  ...(log.changes.length > 0 && { changes: Float64Array.from(log.changes) }),
});

class Steady {
  /** Shows the solve that is going on. */
  private glimpse: Progress | undefined;

  constructor(
    private readonly task: Task,
    private readonly workshop: Workshop,
    private readonly options: BoxOptions,
  ) {}

  *run(): Pass {
    const { task, workshop, options } = this;
    const { problem, counts, demand } = task;
    const { model, plans } = workshop;
    const cap = dofsCap(problem, options);
    let axes = firstGrid(problem, plans, options.adapt, cap);
    floatingWarnings(model).forEach((diagnostic) => task.warn(diagnostic));
    for (let seed: GridField | undefined, before = Infinity; ; counts.remeshes++) {
      const { answer, dofs, history, warnings } = yield* this.watched(this.answerOn(axes, seed));
      const companions = yield* this.watched(this.companions(axes, answer.field));
      const fields = companions.map(({ field }) => field);
      requireBalance(
        model,
        [answer, ...companions].map(({ imbalances }) => imbalances),
      );
      const estimate = richardson(model, answer.field, fields);
      const shortfall = shortfallOf(answer.field, estimate, demandFor(problem, demand, peaksOf(answer.field)));
      const { excess } = shortfall;
      const next =
        options.adapt && excess > ACCEPTED
          ? refined(model, plans, axes, shortfall, { aim: AIM, cap, evenly: excess > 0.7 * before })
          : undefined;
      if (
        excess > 1 &&
        (!next || dofs > RESONANT_SIZE) &&
        problem.traits.linear &&
        looksResonant(answer.field, fields, shortfall.component)
      ) {
        if (options.adapt) throw new SolverFailure(RESONANCE, problem.equations[0].place, 'problem');
        task.warn(warning(problem.equations[0].place, RESONANCE));
      }
      if (!next) warnings.forEach((diagnostic) => task.warn(diagnostic));
      yield progressOf(dofs, () => ({
        ...snapshotOf(copied(answer.field), dofs, estimate.errors.slice()),
        ...structuredClone(history),
      }));
      if (!next && options.adapt && excess > 1) throw capFailure(problem, options, axes, shortfall);
      if (!next) return;
      [axes, seed, before] = [next, answer.field, excess];
    }
  }

  /** Shows the work now and then, so that it streams and can be stopped. */
  private *watched<Result>(work: Generator<void, Result, void>): Generator<Progress, Result, void> {
    for (let last = performance.now(); ;) {
      const step = work.next();
      if (step.done) return step.value;
      if (!this.glimpse || performance.now() - last < GLIMPSE + PER_UNKNOWN * this.glimpse.dofs) continue;
      yield this.glimpse;
      last = performance.now();
    }
  }

  private *answerOn(axes: Axes, given?: GridField): Generator<void, Answer, void> {
    const { task, workshop, options } = this;
    const { problem } = task;
    const choice = readSolver(problem.steering.solver);
    const seed =
      given ?? (choice.name === 'automatic' || choice.name === 'direct' ? yield* this.nestedSeed(axes) : undefined);
    const system = new GridSystem(workshop, axes, choice);
    system.counts = task.counts;
    if (seed && choice.name === 'automatic') system.reduction = FROM_SEED;
    const answer = yield* this.solveOn(system, seed, true);
    const { dofs } = system;
    const history = historyOf(system);
    this.glimpse = progressOf(dofs, () => ({
      ...this.unfinished(copied(answer.field), dofs),
      ...structuredClone(history),
    }));
    const warnings = dominanceWarnings(workshop.model, system, !options.adapt);
    system.assembly.matrix.arena.release();
    return { answer, dofs, history, warnings };
  }

  private unfinished(field: GridField, dofs: number): Snapshot {
    return { ...snapshotOf(field, dofs, new Float64Array(field.components).fill(NaN)), unfinished: true };
  }

  /** A nonlinear problem's solution on a coarser grid, if it has one there. */
  private *nestedSeed(axes: Axes): Generator<void, GridField | undefined, void> {
    const { problem } = this.task;
    const coarse =
      problem.traits.linear || dofsOf(problem, intervalsOf(axes)) < NESTED_SIZE
        ? undefined
        : coarser(axes, this.workshop.plans);
    return coarse && (yield* this.tried(coarse, yield* this.nestedSeed(coarse)))?.field;
  }

  private *tried(axes: Axes, seed?: GridField): Generator<void, Solved | undefined, void> {
    try {
      const system = new GridSystem(this.workshop, axes, AUTOMATIC);
      system.reduction = FOR_ESTIMATE;
      const solved = yield* this.solveOn(system, seed, false);
      system.assembly.matrix.arena.release();
      return solved;
    } catch (thrown) {
      if (thrown instanceof SolverFailure) return undefined;
      throw thrown;
    }
  }

  /** Near a fold a coarser grid may have no solution, and the halved one then serves. */
  private *companions(axes: Axes, answer: GridField): Generator<void, Solved[], void> {
    const solved: Solved[] = [];
    for (const other of companionsOf(axes, this.workshop.plans)) {
      const own = yield* this.tried(other, solved.at(-1)?.field ?? answer);
      if (!own) break;
      solved.push(own);
    }
    return solved.length > 0
      ? solved
      : [yield* this.solveOn(new GridSystem(this.workshop, finer(axes), AUTOMATIC), answer, false)];
  }

  private *solveOn(system: GridSystem, seed: GridField | undefined, shown: boolean): Generator<void, Solved, void> {
    const { problem, demand } = this.task;
    const { choice, dofs } = system;
    const y = seed ? system.valuesOf(seed) : this.guessOn(system, () => 0);
    if (shown)
      this.glimpse = progressOf(dofs, () => ({ ...this.unfinished(system.fieldOf(y), dofs), ...historyOf(system) }));
    const tolerance = {
      absolute: demand.absolute.map((value) => value / 100),
      relative: Math.max(1e-13, demand.relative / 100),
    };
    const trouble = yield* choice.name === 'sip' && choice.sweeps
      ? solveBySweeps(system, y, choice.tol, choice.maxit)
      : problem.traits.linear
        ? solveLinear(system, y)
        : solveNonlinear(problem, system, y, tolerance, () => this.otherStarts(system));
    if (trouble) throw steadyFailure(problem, trouble);
    return { field: system.fieldOf(y), imbalances: imbalancesOf(this.workshop.model, system, y) };
  }

  private guessOn(system: GridSystem, otherwise: (component: number) => number): Float64Array {
    const { problem } = this.task;
    const y = system.vector();
    problem.unknowns.forEach(({ guess }, c, { length }) => {
      if (guess) return system.place(cellValues(problem, guess.value, system.layout.axes), c, y);
      const level = otherwise(c);
      for (let row = c; level !== 0 && row < y.length; row += length) y[row] = level;
    });
    return y;
  }

  /** Where zero is no good, as for a diffusion that vanishes there: the mean of the given values, and 1. */
  private otherStarts(system: GridSystem): Float64Array[] {
    const { unknowns } = this.task.problem;
    if (unknowns.every(({ guess }) => guess)) return [];
    const [zero, one, atZero, atOne] = [0, 1, 0, 0].map((value) => new Float64Array(system.size).fill(value));
    system.residual(0, zero, zero, atZero);
    system.residual(0, one, zero, atOne);
    const means = unknowns.map((_, c) => {
      const isOwn = (row: number): boolean => system.assembly.given[row] === 1 && system.owner[row] === c;
      const values = atZero
        .map((value, row) => value / (value - atOne[row]))
        .filter((value, row) => isOwn(row) && Number.isFinite(value));
      return values.reduce((a, b) => a + b, 0) / Math.max(1, values.length);
    });
    const fromOne = this.guessOn(system, (c) => means[c] || 1);
    return means.some((mean) => mean === 0) && means.some((mean) => mean !== 0)
      ? [this.guessOn(system, (c) => means[c]), fromOne]
      : [fromOne];
  }
}

const copied = (field: GridField): GridField => ({
  ...field,
  axes: field.axes.map((lines) => lines.slice()),
  values: field.values.slice(),
});

export const solveSteady = (task: Task, workshop: Workshop, options: BoxOptions): Pass =>
  new Steady(task, workshop, options).run();
