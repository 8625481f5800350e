/** The mesh in time: it is judged after every step, refined where the step missed, and coarsened where it can be. */
import type { Carry, State } from '../../../numerics/time/system.js';
import type { Interval } from '../../../problem/problem.js';
import { figure } from '../../task.js';
import type { Attempt, MeshControl, Remesh } from '../../time/scheme.js';
import { firstCheck } from '../../time/timetable.js';
import { sumOf } from '../core/sum.js';
import { cornersOf } from './domain.js';
import type { Step } from './ledger.js';
import { Marker } from './marking.js';
import { accuracyFor, FourthScheme } from './scheme.js';
import { firstSpace, lackOfRoom, type Setup } from './setup.js';
import { difference, lostIn, normIn, type Space } from './space.js';

/** Shares of the demand: a new mesh is made at the first, and past the second the step is taken again. */
const TRIGGER = 0.5;
const REDO = 0.8;
/** The discrete solution is a few times further off than the projection of the true one. */
const INITIAL_SHARE = 0.2;
/** Measured on Cahn-Hilliard problems: errors that move a front stay, and build up to two or three times the local one. */
const NONLINEAR_SHARE = 0.55;
/** In a vibration on triangles, errors of phase build up. */
const WAVE_SHARE = 0.25;
/** A check's own error in space is added to what it finds, so it may use more of its demand. */
const CHECK_SHARE = 1.4;
/** An error on a cell of size h is taken to decay at this many times A / h⁴, a wavenumber of 3 / h. */
const DECAY = 81;
const RINGING = 9;
const MOST_RETRIES = 12;
/** The first wait between tries at coarsening, and the share of the unknowns that it must save to be worth new factors. */
const COARSEN_EVERY = 6;
const WORTH_SAVING = 0.2;
/** The ratio of the error to the estimator is measured again after this many times as many steps, and at least this often. */
const CALIBRATION = { growth: 4, longest: 200 };

const RATIO = 'error over estimator';

export class Adapting implements MeshControl<FourthScheme> {
  /** The step that was last proposed, and the last that stands. */
  latest: Step | undefined;
  accepted: (Step & { readonly length: number }) | undefined;
  /** How many times the usual error may be made. */
  leeway = 1;
  private readonly marker: Marker;
  private readonly horizon: number;
  private readonly caution: number;
  private began: number;
  private calibration = { ratio: 0, dofs: 0, due: 0 };
  private reviews = 0;
  private quietSteps = 0;
  /** Steps between tries at coarsening. A solution that swings would merge and split the same cells, so a regret lengthens it. */
  private patience: number;
  private coarsened = false;

  /** With `plain`, solutions move between meshes by projection alone, as in the papers. */
  constructor(
    private readonly setup: Setup,
    span: Interval,
    private readonly plain: boolean,
  ) {
    this.marker = new Marker(setup);
    this.horizon = firstCheck(span, setup.task.problem.outputTimes);
    this.began = span.from;
    const { linear, timeOrder } = setup.task.problem.traits;
    this.patience = COARSEN_EVERY * (timeOrder === 2 ? 16 : 1);
    this.caution = setup.task.checking
      ? CHECK_SHARE
      : timeOrder === 2 && cornersOf(setup.model) === 3
        ? WAVE_SHARE
        : linear
          ? 1
          : NONLINEAR_SHARE;
  }

  /** Refines until a further degree would add little to the projection of the initial value. */
  first(): FourthScheme {
    const { problem, demand } = this.setup.task;
    const [{ initial, initialRate }] = problem.unknowns;
    for (let space = firstSpace(this.setup), cycle = 0; ; cycle++) {
      const richer = space.withDegree(space.degree + 1);
      const squares = new Float64Array(space.volumes.length);
      let allowed = Math.sqrt(sumOf(space.volumes)) * demand.absolute[0];
      for (const given of [initial, initialRate].filter((one) => one !== undefined)) {
        const u = richer.project(given.value, this.began, accuracyFor(given.value, demand));
        const weight = given === initial ? 1 : this.horizon;
        lostIn(richer, space, u).forEach((square, cell) => (squares[cell] += weight ** 2 * square));
        allowed += weight * demand.relative * normIn(richer, u);
      }
      const lasting = this.lasting(space, squares, this.began);
      const fine =
        this.setup.options.adapt === 'off' ||
        cycle === 30 ||
        !(Math.sqrt(sumOf(lasting)) > INITIAL_SHARE * this.caution * allowed);
      const next = fine ? space : this.marker.refined(space, lasting);
      if (next === space)
        return Object.assign(this.schemeOn(space, this.began, true), { reading: { squares: lasting, figures: {} } });
      this.requireRoom(next, this.began);
      space = next;
    }
  }

  review(scheme: FourthScheme, step: State, { retries, starting }: Attempt): Remesh<FourthScheme> | undefined {
    const { space, system } = scheme;
    const { adapt, coarsen } = this.setup.options;
    const length = step.t - (this.accepted?.t ?? this.began);
    if (starting) this.began = this.accepted?.t ?? this.began;
    this.latest = { scheme, t: step.t, y: step.y, yp: step.yp };
    // Until the jumps of the projected start have died down, the estimator says nothing of the error.
    // In a vibration only the stepper damps them, which takes some steps.
    const { problem, counts } = this.setup.task;
    const blind = problem.traits.timeOrder === 2 ? counts.steps < RINGING : step.t - this.began < this.horizon / 64;
    if (blind && !this.plain) return undefined;

    const { squares: unweighed, figures } = scheme.indicators(scheme.misfits(step));
    const indicators = this.marker.weighed(space, unweighed);
    // On a mesh that stays, the first picture does not wait for the ratio, unless this step already reaches a look.
    const waits = adapt === 'off' && !this.accepted && step.t - this.began < this.horizon;
    const ratio = waits ? 0 : this.ratioFor(scheme, step, length, Math.sqrt(sumOf(indicators)));
    scheme.reading = { squares: indicators.map((square) => ratio * ratio * square), figures };
    if (adapt === 'off') return undefined;

    const squares = this.lasting(space, scheme.reading.squares, step.t);
    const allowed = this.leeway * this.caution * scheme.allowance(step.y);
    const excess = Math.sqrt(sumOf(squares)) / allowed;
    const settled = coarsen > 0 && retries === 0 && step.t > this.began + this.horizon && ++this.quietSteps > 1;
    if (!(excess > TRIGGER) && !(settled && this.quietSteps % this.patience === 0)) return undefined;
    const merges =
      settled && this.quietSteps >= this.patience / 3
        ? this.marker.merges(space, squares, system.coefficients(step.y), coarsen * TRIGGER * allowed)
        : undefined;
    const next =
      excess > TRIGGER ? this.marker.refined(space, squares, merges) : merges ? space.adapted(merges) : space;
    if (next === space || (excess <= TRIGGER && next.size > (1 - WORTH_SAVING) * space.size)) return undefined;
    if (this.coarsened && excess > TRIGGER) this.patience *= 4;
    [this.quietSteps, this.coarsened] = [0, excess <= TRIGGER];
    const again = excess > (this.setup.options.timecontrol ? TRIGGER : REDO) && retries < MOST_RETRIES;
    return { scheme: this.schemeOn(next, step.t, false), restart: again ? 'warm' : 'next' };
  }

  /**
   * On a new mesh the projected solution is out of balance in its stiff modes, and a stepper of high order would follow their
   * decay in tiny steps. So its whole history is shifted by one implicit step's answer to that imbalance, which keeps the mass.
   */
  carry(from: FourthScheme, to: FourthScheme): Carry {
    const project = from.carryTo(to);
    const { accepted } = this;
    if (this.plain || accepted?.scheme !== from) return project;
    const shift = to.correction(
      { t: accepted.t, y: project(accepted.y), yp: project(accepted.yp) },
      2 / accepted.length,
    );
    return (y) => difference(project(y), shift);
  }

  /** The error is measured by Newton's step towards the solution of the next degree, over the time that it has had to form. */
  private ratioFor(scheme: FourthScheme, { t, y, yp }: State, length: number, estimator: number): number {
    const { ratio, dofs, due } = this.calibration;
    const { setup } = this;
    if ((++this.reviews < due && scheme.dofs < 2 * dofs && dofs < 2 * scheme.dofs) || !(estimator > 0)) return ratio;
    // From degree 4 on the ratio changes little with the degree, so a check is spared the large matrices of yet another.
    const noted = setup.task.notes.get(RATIO);
    if (setup.task.checking && scheme.space.degree > 4 && typeof noted === 'number') return noted;
    const richer = new FourthScheme(setup, scheme.space.withDegree(scheme.space.degree + 1));
    const { linear, timeOrder } = setup.task.problem.traits;
    const time = linear && timeOrder < 2 ? Math.max(8 * length, this.horizon) : 2 * length;
    const carry = scheme.carryTo(richer);
    const error = normIn(
      richer.space,
      richer.system.coefficients(richer.correction({ t, y: carry(y), yp: carry(yp) }, 1 / time)),
    );
    const wait = Math.min(
      CALIBRATION.growth * Math.max(this.reviews, setup.options.adapt === 'off' ? 8 : 1),
      CALIBRATION.longest,
    );
    this.calibration = {
      ratio: ((this.marker.corners.length > 0 ? 2 : scheme.space.degree === 2 ? 1.6 : 1.15) * error) / estimator,
      dofs: scheme.dofs,
      due: this.reviews + wait,
    };
    if (!setup.task.checking) setup.task.notes.set(RATIO, this.calibration.ratio);
    return this.calibration.ratio;
  }

  /**
   * Soon after a start, an error counts only for what will be left of it well before the first time that is looked at. So data that jump,
   * or contradict a condition, need no mesh for their infinitely thin first layer.
   */
  private lasting({ volumes }: Space, squares: Float64Array, t: number): Float64Array {
    const { strengths, model } = this.setup;
    const wait = this.began + this.horizon / 3 - t;
    if (wait <= 0 || model.problem.traits.timeOrder !== 1) return squares;
    const rate = (DECAY * strengths.bending) / (strengths.reaction[1] || 1);
    return squares.map(
      (square, cell) => square / (1 + (wait * rate) / volumes[cell] ** (4 / model.problem.space.length)) ** 2,
    );
  }

  private requireRoom(space: Space, t: number): void {
    const failure = lackOfRoom(this.setup, space, `The run has reached t = ${figure(t)}.`);
    if (failure) throw failure;
  }

  private schemeOn(space: Space, t: number, first: boolean): FourthScheme {
    this.requireRoom(space, t);
    const scheme = new FourthScheme(this.setup, space);
    const unstable = (first || this.setup.options.penalty !== undefined) && scheme.instability();
    if (unstable) throw unstable;
    return scheme;
  }
}
