import { raise } from '../../numerics/nonlinear/bounds.js';
import { consistentStart, settle } from '../../numerics/time/consistent-start.js';
import { StepFailure, type State, type Stepper, type StepSettings } from '../../numerics/time/system.js';
import type { Interval } from '../../problem/problem.js';
import { SolverFailure, type Pass, type Progress, type Snapshot, type Task } from '../task.js';
import { Clocked } from './clocked.js';
import { blowUp, drivenNegative, overflow, stepFailure, tooManySteps } from './failures.js';
import { GrowthWatch } from './growth.js';
import { Pace } from './pace.js';
import type { Evolution, Remesh, Scheme } from './scheme.js';
import { StepBudget } from './step-settings.js';
import { firstCheck, timetable, type Segment } from './timetable.js';

/** Steps between looks at the size, the growth and the soundness of the solution. */
const WATCH_EVERY = 4;

/** A stepper on a scheme, in the time of one segment. */
interface Runner<Own> {
  readonly scheme: Own;
  readonly system: Clocked;
  readonly stepper: Stepper;
}

/** The steps through one segment of time. */
class Leg<Own extends Scheme> implements Progress {
  t: number;
  stepSize = 0;
  order = 0;
  dofs: number;
  /** The last step that stands; undefined before the first. */
  private accepted: Runner<Own> | undefined;
  private elapsed = 0;
  private start: { readonly scheme: Own; readonly state: State } | undefined;
  /** The scheme of the latest attempt at a step. */
  private attempted: Own | undefined;
  private readonly mismatch: Float64Array;
  private readonly growth = new GrowthWatch();

  constructor(
    private readonly task: Task,
    private readonly evolution: Evolution<Own>,
    private readonly segment: Segment,
    private readonly budget: StepBudget,
    private readonly settings: StepSettings,
    private readonly easingTime: number,
    /** Where the previous segment ended. */
    private readonly before?: { readonly scheme: Own; readonly y: Float64Array },
  ) {
    this.t = segment.from;
    this.dofs = evolution.first.dofs;
    this.mismatch = new Float64Array(evolution.first.easedRows.length);
  }

  snapshot(t: number | null): Snapshot {
    const { scheme, state } = this.stateAt(t === null || t === this.t ? this.elapsed : t - this.segment.from);
    return scheme.snapshot({ ...state, t: t ?? this.t });
  }

  *run(): Generator<Progress, { scheme: Own; y: Float64Array }, void> {
    const { segment, task } = this;
    try {
      let runner = this.begin(this.before?.scheme ?? this.evolution.first);
      const pace = new Pace(task.counts, segment.to - segment.from);
      // A fixed step keeps to its own grid. The check lands on every pulse and kink, and so shows what that costs.
      for (const stop of task.stepping.fixedStep && !task.checking ? [segment.to] : segment.stops) {
        const limit = stop - segment.from;
        while (this.elapsed < limit) {
          let change = this.attempt(runner, limit, 0);
          for (let retries = 1; change && change.restart !== 'next'; retries++) {
            runner = this.moveTo(change);
            change = this.attempt(runner, limit, retries);
          }
          if (!this.accepted && !this.before) yield this;
          this.accept(runner, runner.stepper.t === limit ? stop : segment.from + runner.stepper.t);
          yield this;
          this.watch(runner);
          if (pace.hasStalled(this.elapsed) && !task.stepping.stepLimit && !task.stepping.fixedStep) {
            throw tooManySteps(task.problem, task.counts.steps, this.t, false);
          }
          if (change) runner = this.moveTo(change);
        }
      }
    } catch (thrown) {
      throw this.explained(thrown);
    }
    const { scheme, state } = this.stateAt(this.elapsed);
    return { scheme, y: state.y };
  }

  private stateAt(s: number): { readonly scheme: Own; readonly state: State } {
    if (!this.accepted) {
      if (!this.start) throw new Error('there is no solution before the start');
      return this.start;
    }
    const { scheme, stepper } = this.accepted;
    const state = { t: s, y: new Float64Array(scheme.system.size), yp: new Float64Array(scheme.system.size) };
    stepper.interpolate(s, state.y, state.yp);
    return { scheme, state };
  }

  private clocked(scheme: Own): Clocked {
    return new Clocked(scheme, this.segment, this.easingTime, this.mismatch, this.evolution.kept);
  }

  private carried(from: Own, to: Own, y: Float64Array): Float64Array {
    return from === to || !this.evolution.control ? y : this.evolution.control.carry(from, to)(y, this.segment.from);
  }

  /** Until a step stands, every mesh takes the starting values afresh. */
  private begin(scheme: Own): Runner<Own> {
    const { before, settings } = this;
    const system = this.clocked(scheme);
    const given = before ? this.carried(before.scheme, scheme, before.y) : scheme.initialValues();
    system.easeFrom(raise(given, system.kept));
    this.budget.follow(given, system.owner);
    const state = consistentStart(system, 0, given, settings.horizon, settings);
    this.start = { scheme, state };
    this.dofs = scheme.dofs;
    return { scheme, system, stepper: this.task.stepping.start(system, state, settings) };
  }

  private attempt({ scheme, system, stepper }: Runner<Own>, limit: number, retries: number): Remesh<Own> | undefined {
    this.attempted = scheme;
    stepper.propose(Math.min(limit, (scheme.until ?? Infinity) - this.segment.from));
    const step = { t: system.timeAt(stepper.t), y: stepper.y, yp: stepper.yp };
    return this.evolution.control?.review(scheme, step, { retries, starting: !this.accepted });
  }

  /** Always from the last step that stands, never from a mesh that was turned down. */
  private moveTo({ scheme, restart }: Remesh<Own>): Runner<Own> {
    const { accepted, settings, task, evolution } = this;
    task.counts.remeshes++;
    if (!accepted || !evolution.control) return this.begin(scheme);
    const system = this.clocked(scheme);
    const { from } = this.segment;
    const inTime = evolution.control.carry(accepted.scheme, scheme);
    const timing = { earliest: inTime.earliest === undefined ? undefined : inTime.earliest - from };
    const carry = Object.assign((y: Float64Array, s = this.elapsed) => inTime(y, from + s), timing);
    if (restart === 'cold') {
      task.counts.coldRestarts = (task.counts.coldRestarts ?? 0) + 1;
      const horizon = Math.min(settings.horizon, 1e3 * this.stepSize);
      const state = consistentStart(system, this.elapsed, carry(this.stateAt(this.elapsed).state.y), horizon, settings);
      return {
        scheme,
        system,
        stepper: task.stepping.start(system, state, { ...settings, horizon, firstStep: undefined }),
      };
    }
    if (!scheme.needsSettling) return { scheme, system, stepper: accepted.stepper.carriedTo(system, carry) };
    // No shorter step removes a defect in an algebraic row, so the whole history is shifted to remove it.
    const moved = carry(this.stateAt(this.elapsed).state.y);
    const settled = settle(
      system,
      { t: this.elapsed, y: moved, yp: new Float64Array(moved.length) },
      this.stepSize,
      settings,
    );
    const shifted = (y: Float64Array, s?: number): Float64Array => {
      const values = carry(y, s);
      for (let i = 0; i < values.length; i++) values[i] += settled[i] - moved[i];
      return values;
    };
    return { scheme, system, stepper: accepted.stepper.carriedTo(system, Object.assign(shifted, timing)) };
  }

  private accept(runner: Runner<Own>, t: number): void {
    const { stepper, scheme } = runner;
    stepper.accept();
    this.accepted = runner;
    this.elapsed = stepper.t;
    this.t = t;
    this.stepSize = stepper.stepSize;
    this.order = stepper.order;
    this.dofs = scheme.dofs;
    this.task.counts.steps++;
    this.evolution.memory?.record(this);
  }

  private watch({ scheme, system, stepper }: Runner<Own>): void {
    const { counts, stepping, checking, problem } = this.task;
    if (!checking && counts.steps === stepping.stepLimit && this.t !== problem.time?.to) {
      throw tooManySteps(problem, counts.steps, this.t, true);
    }
    if (counts.steps % WATCH_EVERY !== 0 && this.t !== this.segment.to) return;
    this.budget.follow(stepper.y, system.owner);
    this.growth.observe(stepper, system.owner);
    // Following a peak through six more decades is cheap on a line alone.
    const costly = problem.space.length > 1 && problem.unknowns.length === 1;
    if (this.growth.certain || (costly && this.growth.likely && this.growth.feedsOnItself(system, stepper)))
      throw this.blowUp();
    if (this.growth.overflowing) throw overflow(this.t);
    const fault = scheme.fault({ t: system.timeAt(stepper.t), y: stepper.y, yp: stepper.yp });
    if (fault) throw fault;
  }

  private blowUp(): SolverFailure {
    return blowUp(this.task.problem, this.snapshot(null), this.segment.from + this.growth.end, this.task.demand.level);
  }

  /** A failure of the stepper or the mesh is often the symptom of something that the user can be told. */
  private explained(thrown: unknown): unknown {
    if (!(thrown instanceof StepFailure || thrown instanceof SolverFailure)) return thrown;
    if (thrown instanceof StepFailure && thrown.entry !== undefined && this.attempted) {
      const y = new Float64Array(this.attempted.system.size).fill(1, thrown.entry, thrown.entry + 1);
      return drivenNegative(this.task.problem, this.attempted.snapshot({ t: this.t, y, yp: y.map(() => 0) }), this.t);
    }
    if (this.accepted) {
      const { scheme, state } = this.stateAt(this.elapsed);
      this.growth.observe(state, scheme.system.owner);
      if (this.growth.likely) return this.blowUp();
      const fault = scheme.fault({ ...state, t: this.accepted.system.timeAt(this.elapsed) });
      if (fault) return fault;
    }
    return thrown instanceof StepFailure ? stepFailure(this.task.problem, thrown.trouble, this.t, !this.start) : thrown;
  }
}

/** Steps a discretised problem through its time span: restarts at switches, changes of mesh, and the causes of failure. */
export function* march<Own extends Scheme>(task: Task, span: Interval, evolution: Evolution<Own>): Pass {
  const { problem, demand } = task;
  const budget = new StepBudget(task, evolution.absolute);
  let before: { scheme: Own; y: Float64Array } | undefined;
  let previousLength = Infinity;
  for (const segment of timetable(problem, span, evolution.memory)) {
    const length = segment.to - segment.from;
    const horizon = Math.min(length, firstCheck({ ...span, from: segment.from }, problem.outputTimes));
    const free = budget.settings(span.to - span.from, horizon, !before);
    const settings = { ...free, maxStep: Math.min(free.maxStep, evolution.memory?.shortest ?? Infinity) };
    // A fixed step would jump over the easing, and Crank-Nicolson would then lose an order: the conditions hold at once.
    const easingTime = settings.fixedStep
      ? 0
      : 0.1 * Math.min(demand.level, 1e3 * budget.relative) * Math.min(horizon, previousLength);
    before = yield* new Leg(task, evolution, segment, budget, settings, easingTime, before).run();
    previousLength = length;
  }
}
