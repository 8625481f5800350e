/** Problems in time: the mesh is judged after every step, refined where the step missed, and coarsened where it can be. */
import { modeCount } from '../../../numerics/basis/modal.js';
import { modesIn, sameMesh, type Mesh } from '../../../numerics/forest/mesh.js';
import { overlay } from '../../../numerics/forest/transfer.js';
import type { State } from '../../../numerics/time/system.js';
import type { Interval } from '../../../problem/problem.js';
import { defaultStepper } from '../../steppers.js';
import { figure, type Demand, type Pass, type Progress, type Stepping } from '../../task.js';
import { march } from '../../time/march.js';
import type { Attempt, MeshControl, Remesh } from '../../time/scheme.js';
import { firstCheck } from '../../time/timetable.js';
import { sumOf } from '../core/sum.js';
import { localErrors } from '../core/survey.js';
import { stepperFor } from './choice.js';
import { HalvingEuler } from './euler.js';
import { carriesError, leastDamping, usesEuler } from './figures.js';
import { Marker } from './marking.js';
import { DgScheme, requireRoom, startingMesh, type Setup } from './scheme.js';
import { Shadow } from './shadow.js';

/** Shares of the demand: a new mesh aims at the first, is made at the second, and past the third the step is taken again. */
const AIM = 0.27;
const TRIGGER = 0.7;
const REDO = 1.3;
const MOST_RETRIES = { starting: 14, later: 5 };
/** Steps between tries at coarsening, and the share of the unknowns that it must save to be worth new factors. */
const COARSEN_EVERY = 6;
const WORTH_SAVING = 0.25;

class Adapting {
  private readonly marker: Marker;
  private readonly horizon: number;
  private began: number;
  private quietSteps = 0;

  constructor(
    private readonly setup: Setup,
    span: Interval,
  ) {
    this.marker = new Marker(setup);
    this.horizon = firstCheck(span, setup.task.problem.outputTimes);
    this.began = span.from;
  }

  /** Adapts to the initial values, which takes no factors. */
  first(): DgScheme {
    const { unknowns } = this.setup.task.problem;
    let scheme = new DgScheme(this.setup, startingMesh(this.setup));
    for (let cycle = 0; cycle < 30; cycle++) {
      const y = scheme.initialValues();
      const state = { t: this.began, y, yp: new Float64Array(y.length) };
      // An unknown with no time derivative has only a guess so far.
      const shares = this.sharesOf(scheme, state).map((own, c) => (unknowns[c].timeOrder > 0 ? own : own.fill(0)));
      if (excessOf(shares) <= TRIGGER || this.marker.fixedThreshold) break;
      const indicators = scheme.indicators(state).map((own) => ({ ...own, volume: own.volume.fill(0) }));
      const mesh = this.marker.next({ mesh: scheme.mesh, shares, indicators, space: scheme.space, y }, 0);
      if (sameMesh(mesh, scheme.mesh)) break;
      scheme = this.schemeOn(mesh, state.t);
    }
    return scheme;
  }

  review(scheme: DgScheme, step: State, { retries, starting }: Attempt): Remesh<DgScheme> | undefined {
    const { mesh, space } = scheme;
    const { coarsen } = this.setup.options;
    const raw = this.marker.fixedThreshold !== undefined;
    if (starting) this.began = step.t;
    const shares = this.sharesOf(scheme, step);
    const excess = excessOf(shares);
    const refines = raw || excess > TRIGGER;
    const early = step.t < this.began + this.horizon / 2;
    if (!refines && (coarsen === 0 || early || ++this.quietSteps % COARSEN_EVERY !== 0)) return undefined;
    const evidence = { mesh, space, y: step.y, shares, indicators: refines ? scheme.indicators(step) : [] };
    const next = this.marker.next(evidence, retries > 0 || early ? 0 : coarsen, refines);
    if (refines ? sameMesh(mesh, next) : modesIn(next) > (1 - WORTH_SAVING) * modesIn(mesh)) return undefined;
    const missed = raw ? modesIn(next) > modesIn(mesh) : excess > REDO;
    const again = missed && retries < (starting ? MOST_RETRIES.starting : raw ? 1 : MOST_RETRIES.later);
    this.quietSteps = 0;
    return { scheme: this.schemeOn(next, step.t), restart: again ? 'warm' : 'next' };
  }

  private schemeOn(mesh: Mesh, t: number): DgScheme {
    requireRoom(this.setup, mesh, 0, `The run has reached t = ${figure(t)}.`);
    return new DgScheme(this.setup, mesh);
  }

  /**
   * Soon after a start, an error counts only for what diffusion will have left of it by the first time that is looked at.
   * So data that jump, or contradict a condition, need no mesh for their infinitely thin first layer.
   */
  private sharesOf(scheme: DgScheme, { t, y, yp }: State): Float64Array[] {
    const { space, system } = scheme;
    const { squares, decay } = localErrors(space, t, system.levels(y, yp));
    const allowed = scheme.allowances(y);
    const wait = Math.max(0, this.began + this.horizon - t);
    const { unknowns } = this.setup.task.problem;
    const widths = new Float64Array(space.degrees.length).fill(Infinity);
    for (const { patches } of wait > 0 ? space.batches.slice(1) : [])
      for (const patch of patches)
        patch.cells.forEach((cell, side) => (widths[cell] = Math.min(widths[cell], patch.widths[side])));
    return squares.map((own, c) =>
      own.map((square, cell) => {
        const lifetimes =
          wait > 0 && unknowns[c].timeOrder === 1
            ? wait * decay[c][cell] * (space.degrees[cell] / widths[cell]) ** 2
            : 0;
        return square / ((1 + lifetimes) ** 2 * AIM * allowed[c]) ** 2 || 0;
      }),
    );
  }
}

const excessOf = (shares: readonly Float64Array[]): number => AIM * Math.sqrt(Math.max(...shares.map(sumOf)));

/** A check takes its own steps with a stepper of high order: four times as many of the user's would cost more and say less. */
function steppingOf(setup: Setup, span: Interval, area: number): Stepping {
  const { task, options, model, setting } = setup;
  const { problem, stepping } = task;
  if (task.checking && problem.steering.stepper === undefined && !options.ttol) return stepping;
  if (task.checking) return defaultStepper(problem, stepperFor(problem)).configure(undefined, []);
  if (!usesEuler(problem, options)) return stepping;
  const alpha = setting.diffusion[0] ** -0.5;
  const weight =
    Math.min(alpha, Math.max(0, leastDamping(model, 0)) ** -0.5, span.to - span.from) / (area * model.balances.length);
  const accepted = (indicator: () => number): void => void (setup.timeIndicator = indicator);
  const rule = { threshold: options.ttol, lengthen: options.lengthen, weight, accepted };
  accepted(() => 0);
  return { ...stepping, start: (system, start, settings) => new HalvingEuler(system, start, settings, rule) };
}

/** The unknowns on the overlay of two meshes. */
function overlaid(a: Mesh, b: Mesh): number {
  if (a === b) return modesIn(a);
  const { corners } = a.forest;
  return sumOf(
    overlay(a.tiling, b.tiling).map((piece) => modeCount(corners, Math.max(a.degrees[piece.a], b.degrees[piece.b]))),
  );
}

const scaled = ({ absolute, relative, level }: Demand, factor: number): Demand => ({
  absolute: absolute.map((value) => factor * value),
  relative: factor * relative,
  level: factor * level,
});

/** Returns how many times too large the error in space became, if it was carried along and `mayStop`. */
function* run(setup: Setup, span: Interval, mayStop: boolean): Generator<Progress, number | undefined, void> {
  const { task, options } = setup;
  const adapting = options.adapt === 'off' && !task.checking ? undefined : new Adapting(setup, span);
  const first = adapting?.first() ?? new DgScheme(setup, startingMesh(setup));
  requireRoom(setup, first.mesh, 0, 'That is the first one.');
  let latest: { scheme: DgScheme; end: State } | undefined;
  const control: MeshControl<DgScheme> = {
    review(scheme, end, attempt) {
      if (latest?.scheme !== scheme) latest?.scheme.system.release();
      latest = { scheme, end };
      return adapting?.review(scheme, end, attempt);
    },
    carry: (from, to) => from.carryTo(to),
  };
  const stepping = steppingOf(setup, span, first.space.area);
  let work = 0;
  let earlier: { scheme: DgScheme; y?: Float64Array } = { scheme: first };
  let shadow: Shadow | undefined;
  for (const step of march({ ...task, stepping }, span, { first, control, absolute: task.demand.absolute })) {
    if ('again' in step || !latest) continue;
    const { scheme, end } = latest;
    const { t, stepSize, order, dofs } = step;
    work += stepSize * first.space.components * overlaid(earlier.scheme.mesh, scheme.mesh);
    const { scheme: source, y: carried } = earlier;
    source.lostRate = undefined;
    if (carried && source !== scheme)
      scheme.lostRate = () => source.lossTo(scheme, carried).map((own) => own.map((square) => square / stepSize ** 2));
    if (stepSize > 0) earlier = { scheme, y: end.y.slice() };
    if (t !== null && stepSize > 0) task.counts.meandofs = Math.round(work / (t - span.from));
    if (stepSize === 0 || !carriesError(task.problem, options)) {
      yield step;
      continue;
    }
    (shadow ??= new Shadow(scheme)).advance(scheme, end, stepSize);
    const { inSpace, inTime } = shadow;
    const allowed = scheme.allowances(end.y).map((value) => (value * task.asked.level) / task.demand.level);
    const excess = Math.max(...inSpace.map((error, c) => error / allowed[c]));
    const settled = (t ?? 0) >= span.from + firstCheck(span, task.problem.outputTimes);
    if (mayStop && settled && excess > 1 && inTime.every((error, c) => error < allowed[c])) return excess;
    const spatialErrors = inSpace.map((error, c) => Math.hypot(error, inTime[c]));
    yield {
      t,
      stepSize,
      order,
      dofs,
      snapshot: (at) => ({ ...step.snapshot(at), spatialErrors: spatialErrors.slice() }),
    };
  }
  latest?.scheme.system.release();
  return undefined;
}

/** Under a step that the text fixes, a mesh is not asked for more than this share of the tolerance: it would gain nothing. */
const FINEST_UNDER_FIXED_STEP = 1 / 10;
const MOST_RESTARTS = 2;

export function* evolve(setup: Setup, span: Interval): Pass {
  const { task } = setup;
  const { stepping, asked, checking, demand } = task;
  const fixed = stepping.fixedStep !== undefined || stepping.relative !== undefined;
  const floor = fixed ? (FINEST_UNDER_FIXED_STEP * asked.level) / (checking ? 5 : 1) / demand.level : 0;
  for (let restarts = 0, factor = Math.max(1, floor); ; restarts++) {
    const tighter = { ...setup, task: { ...task, demand: scaled(demand, factor) } };
    const excess = yield* run(tighter, span, restarts < MOST_RESTARTS);
    if (excess === undefined) return;
    factor /= 4;
    yield { again: 'the error in space built up past the tolerance' };
  }
}
