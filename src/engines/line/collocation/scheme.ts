import type { LineField } from '../../../field/field.js';
import { joined } from '../../../numerics/time/joined.js';
import type { Carry, ImplicitSystem, State } from '../../../numerics/time/system.js';
import type { Peak } from '../../landmarks.js';
import { figure, SolverFailure, type Snapshot } from '../../task.js';
import type { Scheme } from '../../time/scheme.js';
import { failedSign } from '../diffusion.js';
import type { InitialValues } from '../initial-values.js';
import { byUnknown, problemField } from '../model-field.js';
import type { Basis } from './bases.js';
import type { Equations } from './equations.js';
import { fromPair, lowerOrder, superconvergent } from './estimates.js';
import { fittedVelocities, lifeOf, type Motion } from './motion.js';
import { Points } from '../points.js';
import { Space } from './space.js';
import { CollocationSystem } from './system.js';
import { tailShares } from './tails.js';

/** This many widths out, a layer has fallen to rounding. */
export const LAYER_WIDTHS = 48;

/** A moving mesh is not used beyond this share of its life, either way in time. */
const LAST_OF_LIFE = 0.75;

export type Estimate = 'loi' | 'sci' | 'pair';

/** All that is the same on every mesh of a pass. */
export interface Setting {
  readonly equations: Equations;
  readonly basis: Basis;
  readonly degree: number;
  readonly estimate: Estimate;
  readonly initial: InitialValues;
  /** Points that are in every mesh. */
  readonly fixed: ReadonlySet<number>;
  /** Thin layers at the ends. */
  readonly layers: readonly Peak[];
  /** By model unknown. */
  readonly absolute: Float64Array;
  readonly relative: number;
}

/** Collocation on one mesh. With the `pair` estimate, y goes on with a second solution of one degree more. */
export class Collocation implements Scheme {
  readonly system: ImplicitSystem;
  readonly space: Space;
  readonly dofs: number;
  readonly easedRows: readonly number[];
  readonly needsSettling: boolean;
  /** For a moving mesh: how long after and before its own time a cell would have no width. */
  readonly lives?: { readonly since: number; readonly ahead: number; readonly back: number };
  readonly until?: number;
  /** After `assess`: each cell's error as a multiple of the demand. */
  readonly indicators: Float64Array;
  private readonly parts: readonly { readonly system: CollocationSystem; readonly first: number }[];
  private readonly squares: Float64Array;
  /** What each of the `squares` is multiplied by. */
  private readonly emphasis: Float64Array;
  private readonly coefficients: readonly Float64Array[];
  private signs: { readonly points: Points; readonly values: Float64Array } | undefined;

  constructor(
    readonly setting: Setting,
    breaks: Float64Array,
    motion?: Motion,
  ) {
    const { equations, basis, degree, estimate } = setting;
    const components = equations.model.fields.length;
    const systems = (estimate === 'pair' ? [degree, degree + 1] : [degree]).map(
      (own) => new CollocationSystem(equations, new Space(basis, breaks, own, components, motion)),
    );
    this.parts = systems.map((system, i) => ({ system, first: i * systems[0].size }));
    this.system = systems.length > 1 ? joined(systems[0], systems[1]) : systems[0];
    this.space = systems[0].space;
    this.dofs = this.space.size + equations.model.scalars.filter(({ role }) => role !== 'auxiliary').length;
    this.easedRows = this.parts.flatMap(({ system, first }) =>
      equations.eased.map((row) => first + system.endRows[row]),
    );
    this.needsSettling = equations.needsSettling;
    this.lives = motion && {
      since: motion.since,
      ahead: lifeOf(breaks, motion.velocities, 1),
      back: lifeOf(breaks, motion.velocities, -1),
    };
    this.until = this.lives && this.lives.since + LAST_OF_LIFE * this.lives.ahead;
    this.indicators = new Float64Array(this.space.cells);
    this.squares = new Float64Array(this.space.cells * components);
    this.emphasis = new Float64Array(this.squares.length).fill(1);
    // The flow carries an error made in a layer across the whole interval, so there a cell counts as a wide one.
    const wide = 0.1 * (equations.model.to - equations.model.from);
    for (const { at, width } of setting.layers) {
      for (let cell = 0; cell < this.space.cells; cell++) {
        const [from, to] = [breaks[cell], breaks[cell + 1]];
        if (Math.min(Math.abs(from - at), Math.abs(to - at)) < LAYER_WIDTHS * width)
          this.emphasis.fill(Math.max(1, wide / (to - from)), cell * components, (cell + 1) * components);
      }
    }
    this.coefficients = systems.map(({ space }) => new Float64Array(this.squares.length * (space.degree + 1)));
  }

  initialValues(): Float64Array {
    const { initial } = this.setting;
    const y = new Float64Array(this.system.size);
    for (const { system, first } of this.parts) {
      system.space.interpolate(initial.sample(system.space.nodes()), y.subarray(first));
      y.set(initial.scalars, first + system.space.size);
    }
    return y;
  }

  /** Both solutions of a pair start again from the better one. */
  carryTo(next: Collocation): Carry {
    const { system: source, first: from } = this.parts[this.parts.length - 1];
    const earliest = Math.max(
      ...[this, next].map(({ lives }) => (lives ? lives.since - LAST_OF_LIFE * lives.back : -Infinity)),
    );
    const carry = (y: Float64Array, t = NaN): Float64Array => {
      const carried = new Float64Array(next.system.size);
      source.space.moveTo(t);
      next.space.moveTo(t);
      const field = source.space.field(y.subarray(from), this.coefficients.at(-1));
      for (const { system, first } of next.parts) {
        system.space.adopt(field, carried.subarray(first));
        carried.set(y.subarray(from + source.space.size), first + system.space.size);
      }
      return carried;
    };
    return (this.lives ?? next.lives) ? Object.assign(carry, { earliest }) : carry;
  }

  /** Velocities of the break points that follow the fronts of this state, if it has any. */
  velocitiesFor({ t, y, yp }: State): Float64Array | undefined {
    const { absolute, relative, fixed } = this.setting;
    const weights = Array.from({ length: this.space.components }, (_, c) => {
      let size = absolute[c] / Math.max(relative, 1e-13);
      for (let i = c; i < this.space.size; i += this.space.components) size = Math.max(size, Math.abs(y[i]));
      return 1 / size;
    });
    return fittedVelocities(this.space, this.parts[0].system.inner.slopesAndRates(t, y, yp, weights), fixed);
  }

  /** From now on `assess` holds unstable tails to a tighter demand, as they stand in this state. */
  guardTails({ t, y, yp }: State): void {
    const { tails, model } = this.setting.equations;
    if (tails.invaders.length === 0) return;
    const { breaks, cells, components, degree, inner, size } = this.space;
    const values = new Float64Array(inner.x.length * tails.formulas.rows);
    new Points(tails.formulas, inner, size).evaluate(t, y, yp, values, 0);
    const byCell = (value: (cell: number) => number): Float64Array => this.indicators.map((_, cell) => value(cell));
    const middle = (row: number): Float64Array =>
      byCell((cell) => values[(cell * (degree - 1) + ((degree - 1) >> 1)) * tails.formulas.rows + row]);
    tails.invaders.forEach(({ field }, i) => {
      const shares = tailShares({
        breaks,
        sizes: byCell((cell) => Math.abs(this.space.middleValue(y, cell, field))),
        growth: middle(2 * i),
        diffusion: middle(2 * i + 1),
        timeLeft: (model.problem.time?.to ?? t) - t,
        scale: this.setting.absolute[field] / Math.max(this.setting.relative, 1e-13),
        // In a system, pivoting passes the rounding errors of one unknown to another.
        least: components > 1 ? 1e-14 : 1e-100,
      });
      for (let cell = 0; cell < cells; cell++) this.emphasis[cell * components + field] = shares[cell] ** -2;
    });
  }

  /** Fills `indicators`, and returns the largest root mean square error of any field as a multiple of the demand. */
  assess(y: Float64Array, estimate: Estimate | 'both'): number {
    const { squares, indicators } = this;
    const { breaks, cells, components } = this.space;
    const length = breaks[cells] - breaks[0];
    this.measure(y, estimate);
    indicators.fill(0);
    let worst = 0;
    for (let c = 0; c < components; c++) {
      const allowed = this.setting.absolute[c] + this.setting.relative * this.roughSize(y, c);
      const weight = allowed > 0 ? 1 / (allowed * allowed * length) : 0;
      let sum = 0;
      for (let cell = 0; cell < cells; cell++) {
        const share = weight * this.emphasis[cell * components + c] * squares[cell * components + c];
        indicators[cell] += share;
        sum += share;
      }
      worst = Math.max(worst, sum);
    }
    for (let cell = 0; cell < cells; cell++) indicators[cell] = Math.sqrt(indicators[cell]);
    return Math.sqrt(worst);
  }

  snapshot({ t, y, yp }: State): Snapshot {
    const { space, squares } = this;
    space.moveTo(t);
    const { equations, estimate, degree } = this.setting;
    const { model } = equations;
    const fieldOf = (field: LineField, values: Float64Array): Snapshot['field'] =>
      problemField(model, { ...field, breaks: space.breaks.slice() }, values.subarray(space.size));
    const rateOf = (): Snapshot['field'] => {
      space.moveTo(t);
      return fieldOf(space.rateField(y, yp), yp);
    };
    // `loi` is the error of a lower degree, some tens of times too large to report.
    this.assess(y, estimate === 'pair' ? 'pair' : 'sci');
    const errors = new Float64Array(space.components);
    for (let block = 0; block < squares.length; block++) errors[block % space.components] += squares[block];
    // The estimate has left the solution's own coefficients here.
    const coefficients = this.coefficients[0].slice();
    let rate: Snapshot['rate'];
    return {
      field: fieldOf({ kind: 'line', breaks: space.breaks, components: space.components, degree, coefficients }, y),
      get rate() {
        return model.problem.time && (rate ??= rateOf());
      },
      indicators: this.indicators.slice(),
      degrees: new Uint8Array(space.cells).fill(degree),
      dofs: this.dofs,
      spatialErrors: byUnknown(model, errors.map(Math.sqrt)),
    };
  }

  fault({ t, y, yp }: State): SolverFailure | undefined {
    const { signs, model } = this.setting.equations;
    if (signs.tests.length === 0) return undefined;
    const { inner, size } = this.space;
    this.space.moveTo(t);
    this.signs ??= {
      points: new Points(signs.formulas, inner, size),
      values: new Float64Array(inner.x.length * signs.tests.length),
    };
    this.signs.points.evaluate(t, y, yp, this.signs.values, 0);
    const failed = failedSign(this.signs.values, signs.tests.length);
    if (!failed) return undefined;
    const where = `${model.problem.space[0].name} = ${figure(inner.x[failed.point])}`;
    return new SolverFailure(
      `The diffusion has turned negative near ${where} by t = ${figure(t)}, which makes the problem ill-posed from then on. ` +
        'Keep the diffusivity positive, or end the run earlier.',
      signs.tests[failed.test].equation.place,
    );
  }

  private measure(y: Float64Array, estimate: Estimate | 'both'): void {
    const { space, squares, coefficients, parts } = this;
    if (estimate === 'pair') {
      const higher = parts[1].system.space.field(y.subarray(parts[1].first), coefficients[1]);
      return fromPair(space.field(y, coefficients[0]), higher, squares);
    }
    lowerOrder(space, y, squares);
    if (estimate === 'loi') return;
    const lower = estimate === 'both' ? squares.slice() : undefined;
    superconvergent(space.field(y, coefficients[0]), this.setting.fixed, squares);
    lower?.forEach((square, block) => (squares[block] = Math.max(squares[block], square)));
  }

  private roughSize(y: Float64Array, c: number): number {
    const { breaks, cells } = this.space;
    let sum = 0;
    for (let cell = 0; cell < cells; cell++)
      sum += this.space.middleValue(y, cell, c) ** 2 * (breaks[cell + 1] - breaks[cell]);
    return Math.sqrt(sum / (breaks[cells] - breaks[0]));
  }
}
