/** The problem on one mesh. */
import type { Carry, State } from '../../../numerics/time/system.js';
import { holdsUnknown, mul, number, TIME, ZERO, type Expr } from '../../../symbolic/index.js';
import { figure, SolverFailure, type Demand, type Snapshot } from '../../task.js';
import type { Scheme } from '../../time/scheme.js';
import { firstCheck } from '../../time/timetable.js';
import { mayJump } from '../core/form.js';
import { sumOf } from '../core/sum.js';
import { BoundTerm } from './bound-term.js';
import { derivative } from './calculus.js';
import { cornersOf } from './domain.js';
import { figureNames, PARTS } from './figures.js';
import { Load } from './load.js';
import { takesEulerSteps, usualPenalties } from './options.js';
import type { Setup } from './setup.js';
import { difference, normIn, type Space } from './space.js';
import { FourthSystem } from './system.js';
import { WeakForm } from './weak-form.js';

/** The elliptic estimator 𝓔 of Georgoulis and Virtanen. */
export interface Indicators {
  /** Squared, by cell: its own term, half of each inner face and all of each face on the boundary. */
  readonly squares: Float64Array;
  /** 𝓔 and its parts, by their names as figures. */
  readonly figures: Readonly<Record<string, number>>;
}

/** What is shown with a state. */
export interface Reading {
  /** By cell, the squared L2 error. */
  readonly squares: Float64Array;
  readonly figures: Readonly<Record<string, number>>;
}

/** A jump is integrated far more closely than the tolerance asks, since its mass is kept for ever. */
export const accuracyFor = (formula: Expr, { absolute }: Demand): number => (mayJump(formula) ? 0.05 : 1) * absolute[0];

/** One implicit step of this share of the tolerance times the time to the first look smooths the start. */
const INSTANT = 0.2;

const names = new WeakMap<Setup, string[]>();

export class FourthScheme implements Scheme {
  readonly system: FourthSystem;
  readonly load: Load;
  readonly dofs: number;
  readonly easedRows = [];
  readonly needsSettling: boolean;
  /** That of the latest step on this mesh. */
  reading: Reading;
  private readonly misfitTerms: readonly BoundTerm[];
  private energy: BoundTerm | undefined;

  constructor(
    readonly setup: Setup,
    readonly space: Space,
  ) {
    const form = setup.form(space.degree);
    this.load = new Load(setup, space);
    this.system = new FourthSystem(setup, space, form, this.load);
    this.dofs = space.size;
    this.needsSettling = setup.model.problem.traits.timeOrder === 0;
    this.reading = { squares: new Float64Array(space.volumes.length), figures: {} };
    this.misfitTerms = space.points().map((points) => new BoundTerm(form.on(points).misfits, points));
  }

  initialValues(): Float64Array {
    const { problem, demand } = this.setup.task;
    const [{ initial, guess, initialRate }] = problem.unknowns;
    const formulas = [initial ?? guess, initialRate].map((given) => given?.value ?? ZERO);
    const t = problem.time?.from ?? 0;
    const y = this.system.unknowns((half) =>
      this.space.project(formulas[half], t, accuracyFor(formulas[half], demand)),
    );
    if (!problem.time || problem.traits.timeOrder !== 1 || takesEulerSteps(problem, this.setup.options)) return y;
    // The projection's jumps die in an instant, which a stepper of high order would follow in dozens of steps.
    const instant = INSTANT * demand.level * firstCheck(problem.time, problem.outputTimes);
    return difference(y, this.correction({ t, y, yp: new Float64Array(y.length) }, 1 / instant));
  }

  /** (∂F/∂y + shift ∂F/∂y')⁻¹ F, or zero if that cannot be had. */
  correction({ t, y, yp }: State, shift: number): Float64Array {
    const { system } = this;
    const out = new Float64Array(system.size);
    this.setup.task.counts.jacobians++;
    if (!system.factor(t, y, yp, shift)) return out;
    system.residual(t, y, yp, out);
    system.solve(out);
    return out.every(Number.isFinite) ? out : out.fill(0);
  }

  carryTo(other: FourthScheme): Carry {
    const transfer = this.space.transferTo(other.space);
    return (y) => other.system.unknowns((half) => transfer(this.system.coefficients(y, half)));
  }

  /** The L2 error that the demand allows. */
  allowance(y: Float64Array): number {
    const { problem, demand } = this.setup.task;
    const [{ space, system }, u] = [this, this.system.coefficients(y)];
    let [absolute] = demand.absolute;
    // With no tol line a steady answer is judged by its own size, of which the largest mean over a cell is a safe measure.
    if (!problem.time && !problem.steering.tolerance) {
      const size = space.constants.reduce(
        (most, i) => Math.max(most, Math.abs(u[i])),
        normIn(space, u) / Math.sqrt(system.volume),
      );
      // Past a factor of 4 the run starts again with a demand of that size.
      absolute = Math.max(absolute / 4, Math.min(absolute, demand.level * size));
    }
    return Math.sqrt(system.volume) * absolute + demand.relative * normIn(space, u);
  }

  /** For each set of points, what the estimator squares there. They hold until the next call. */
  misfits({ t, y, yp }: State): Float64Array[] {
    const levels = this.system.levels(y, yp);
    return this.misfitTerms.map((bound) => bound.load(levels, this.load.values(t)).run(t));
  }

  indicators(misfits: readonly Float64Array[]): Indicators {
    const [squares, parts] = [new Float64Array(this.space.volumes.length), new Float64Array(PARTS.length)];
    this.misfitTerms.forEach(({ points: { weights, cells }, term: { outputs } }, batch) => {
      const [values, first] = [misfits[batch], Number(batch > 0)];
      for (let q = 0; q < weights.length; q++) {
        let sum = 0;
        for (let k = 0; k < outputs; k++) {
          const square = weights[q] * values[q * outputs + k] * values[q * outputs + k] || 0;
          parts[first + k] += square;
          sum += square;
        }
        for (let side = 0; side < cells.length; side++) squares[cells[side][q]] += sum / cells.length;
      }
    });
    const named = PARTS.map((name, k) => [name, Math.sqrt(parts[k])] as const);
    return { squares, figures: { etaSpace: Math.sqrt(sumOf(parts)), ...Object.fromEntries(named) } };
  }

  snapshot({ t, y, yp }: State): Snapshot {
    const { space, system, setup, dofs, reading } = this;
    const { problem } = setup.task;
    const levels = system.levels(y, yp);
    const allowed = this.allowance(y);
    const figures = { ...reading.figures };
    if (setup.energy) {
      this.energy ??= new BoundTerm(setup.energy, space.points()[0]);
      const { weights } = this.energy.points;
      figures.mass = system.integral(levels[0]);
      figures.energy = this.energy
        .load(levels)
        .run(t)
        .reduce((sum, density, q) => sum + weights[q] * density, 0);
    }
    const shown = names.get(setup) ?? figureNames(problem, setup.options);
    names.set(setup, shown);
    return {
      field: space.field(setup.model.floats ? system.centre(levels[0]) : levels[0]),
      ...(problem.time && { rate: space.field(levels[1]) }),
      indicators: reading.squares.map((square) => Math.sqrt(square) / allowed || 0),
      degrees: new Uint8Array(space.volumes.length).fill(space.degree),
      dofs,
      spatialErrors: Float64Array.of(
        Math.hypot(Math.sqrt(sumOf(reading.squares)), problem.steering.verify ? 0 : (figures.carried ?? 0)),
      ),
      figures: shown.map((name) => figures[name] ?? 0),
    };
  }

  /** Penalties of the text that leave the form of Δ² indefinite on this mesh. */
  instability(): SolverFailure | undefined {
    const { setup, space } = this;
    const { model, strengths } = setup;
    const { problem, equation } = model;
    const { penalties } = setup.form(space.degree);
    const usual = usualPenalties(space.degree, cornersOf(model));
    if (!penalties.byDiameter && penalties.sigma0 >= usual.sigma0 && penalties.xi0 >= usual.xi0) return undefined;
    const source = mul(number(strengths.bending / model.length ** 4), derivative(TIME));
    const weights = equation.weights.map((row) =>
      row.map((weight) => (holdsUnknown(weight) ? number(strengths.bending) : weight)),
    );
    const stiffness = holdsUnknown(equation.stiffness) ? weights[0][0] : equation.stiffness;
    const bare = {
      ...model,
      equation: { ...equation, weights, stiffness, source, potential: ZERO, flux: equation.flux.map(() => ZERO) },
    };
    const system = new FourthSystem(setup, space, new WeakForm(bare, space.degree, penalties, 'plain'), undefined);
    const zero = new Float64Array(system.size);
    if (system.factor(problem.time?.from ?? 0, zero, zero, 1) && system.isPositive()) return undefined;
    const [given, advice] = penalties.byDiameter
      ? [`penalty=${figure(penalties.sigma0)} is`, `penalty=${figure(3 * usual.sigma0, 2)}`]
      : [
          `sigma0=${figure(penalties.sigma0)} and xi0=${figure(penalties.xi0)} are`,
          `sigma0=${figure(usual.sigma0)} xi0=${figure(usual.xi0)}`,
        ];
    return new SolverFailure(
      `The matrix has a pivot that is not positive: ${given} too small a penalty for degree ${space.degree}. Use ${advice}, or leave the penalties to the method.`,
      problem.steering.method?.place,
      'problem',
    );
  }

  fault(): undefined {
    return undefined;
  }
}
