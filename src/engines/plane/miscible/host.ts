/** Flow and transport on one mesh, as the host of a continuous region. */
import type { PlaneField } from '../../../field/field.js';
import { withCoefficients } from '../../../field/plane.js';
import { modeCount } from '../../../numerics/basis/modal.js';
import type { Mesh } from '../../../numerics/forest/mesh.js';
import { offsetsOf } from '../../../numerics/forest/transfer.js';
import type { State } from '../../../numerics/time/system.js';
import { compile, holdsUnknown, mul, nodesOf, TIME, type Kernel } from '../../../symbolic/index.js';
import { figure, SolverFailure, type Task } from '../../task.js';
import type { Rim } from '../cdg/rim.js';
import type { Host } from '../cdg/scheme.js';
import type { Squares } from '../core/companion.js';
import { inertiaOf, jet, X, Y } from '../core/form.js';
import { projected } from '../core/sampling.js';
import { Space, type Terms } from '../core/space.js';
import { localErrors } from '../core/survey.js';
import { Darcy, evaluate } from './darcy.js';
import { pressureModes, velocityModes } from './fields.js';
import type { Miscible } from './pattern.js';
import { TransportSystem } from './transport.js';

/** Sources and outflow may be this share of their sizes apart, since both come from quadrature. */
const IMBALANCE = 2e-3;

/** What is wrong with the latest Darcy step, if anything is. */
export function darcyFault(
  { darcy: { problem } }: Miscible,
  system: TransportSystem,
  t: number,
): SolverFailure | undefined {
  const [{ name }, { place }, when] = [
    problem.unknowns[0],
    problem.equations[0],
    system.darcy.follows.time || system.solves > 1 ? ` at t = ${figure(t, 3)}` : '',
  ];
  const { imbalance, throughput } = system.darcy;
  const messages = {
    mobility: `The permeability over the viscosity, which multiplies grad(${name}), is not positive everywhere${when}. If it depends on a concentration, that may have left its range: clamp it there, as in min(max(c, 0), 1).`,
    'not finite': `The equation for ${name} or its conditions are not a number (NaN) or are infinite${when}. If they depend on a concentration, that may have left its range: clamp it there, as in min(max(c, 0), 1).`,
    singular: `The equation for ${name} is singular${when}. Check that the permeability is positive and finite, and that each part of the region has a condition.`,
  };
  if (system.trouble) return new SolverFailure(messages[system.trouble], place, 'problem');
  if (Math.abs(imbalance) <= IMBALANCE * throughput) return undefined;
  const message = `The sources do not balance${when}: they put in ${figure(Math.abs(imbalance), 3)} ${imbalance > 0 ? 'more' : 'less'} than leaves the region, and the flow is incompressible. Make injection and production equal, or give ${name} a value on a part of the boundary.`;
  return new SolverFailure(message, place, 'problem');
}

export class MiscibleHost implements Host {
  readonly system: TransportSystem;
  readonly unknowns: readonly number[];
  readonly otherDofs: number;
  private readonly contents: Kernel;
  private start: Float64Array | undefined;
  private pressure: { readonly solves: number; readonly modes: Float64Array } | undefined;

  constructor(
    private readonly task: Pick<Task, 'problem' | 'demand'>,
    private readonly miscible: Miscible,
    form: { readonly terms: Terms; readonly rim: Rim; readonly order: number },
    mesh: Mesh,
    readonly rim = form.rim,
  ) {
    const { carried, transport } = miscible;
    const darcy = new Darcy(miscible, mesh, form.order, mesh.degrees[0]);
    this.system = new TransportSystem(new Space(mesh, carried.length, form.terms), miscible, darcy);
    [this.unknowns, this.otherDofs] = [carried, darcy.dofs];
    const contents = transport.balances.map((balance, c) =>
      holdsUnknown(inertiaOf(balance, c)) ? jet(c) : mul(inertiaOf(balance, c), jet(c)),
    );
    this.contents = compile([X, Y, ...carried.map((_, c) => jet(c))], contents, task.problem.parameters);
  }

  initialValues(): Float64Array {
    const { unknowns, parameters, time } = this.miscible.transport.problem;
    const accuracy = this.unknowns.map((c) => this.task.demand.absolute[c]);
    this.start ??= projected(
      this.system.space,
      unknowns.map(({ initial }) => initial?.value),
      parameters,
      time?.from ?? 0,
      accuracy,
    );
    return this.start.slice();
  }

  field({ t, y }: State): PlaneField {
    return this.joined(this.pressureAt(t, y), this.system.limited(y));
  }

  details({ t, y, yp }: State): ReturnType<Host['details']> {
    const { system, task, miscible } = this;
    const { space, darcy } = system;
    const { reports, time } = task.problem;
    const wanted = nodesOf(
      reports.map(({ value }) => value),
      'unknown',
    ).some(({ index, orders }) => index === miscible.pressure && orders[TIME] > 0);
    // The pressure has no rate of its own. Where a report asks for one, it is a difference along that of the rest.
    const gap = 1e-7 * ((time?.to ?? 1) - (time?.from ?? 0));
    const earlier = wanted
      ? this.pressureAt(
          t - gap,
          y.map((value, i) => value - gap * yp[i]),
        )
      : undefined;
    const rate = earlier && this.pressureAt(t, y).map((value, i) => (value - earlier[i]) / gap);
    system.flow(t, y);
    const degrees = space.degrees.map(() => darcy.element.order + 1);
    const flow = withCoefficients(
      { tiling: space.tiling, degrees, offsets: offsetsOf(space.tiling.corners, degrees) },
      velocityModes(darcy),
    );
    return { rate: this.joined(rate, yp), flow, figures: this.masses(t, system.limited(y)) };
  }

  /** The pressure has none. */
  localErrors({ t, y, yp }: State): Squares {
    const { space } = this.system;
    return localErrors(space, t, [y, yp, yp]).squares.toSpliced(
      this.miscible.pressure,
      0,
      new Float64Array(space.degrees.length),
    );
  }

  fault({ t }: State): SolverFailure | undefined {
    return darcyFault(this.miscible, this.system, t);
  }

  private pressureAt(t: number, y: Float64Array): Float64Array {
    this.system.flow(t, y);
    const { solves, darcy } = this.system;
    if (this.pressure?.solves !== solves) this.pressure = { solves, modes: pressureModes(darcy) };
    return this.pressure.modes;
  }

  /** The integral of each concentration times its porosity. */
  private masses(t: number, y: Float64Array): number[] {
    const { space } = this.system;
    const [{ patches, weights, input, term }] = space.batches;
    const [modes, stride] = [space.rescaled(y, 1), 2 + space.components];
    const values = new Float64Array(stride * weights.length).map(
      (_, k) => input[Math.floor(k / stride) * term.inputs + (k % stride)],
    );
    patches.forEach(({ start, rules }, cell) => {
      for (let c = 0; c < space.components; c++)
        evaluate(
          rules[0],
          space.tiling.corners,
          space.degrees[cell],
          modes,
          space.start(cell, c),
          values,
          start * stride + 2 + c,
          stride,
        );
    });
    const contents = new Float64Array(space.components * weights.length);
    this.contents(t, weights.length, values, contents);
    return this.unknowns.map((_, c) =>
      weights.reduce((sum, weight, q) => sum + weight * contents[q * space.components + c], 0),
    );
  }

  /** All the unknowns in the problem's order, at the higher of their two degrees. */
  private joined(pressure: Float64Array | undefined, y: Float64Array): PlaneField {
    const { space, darcy } = this.system;
    const { tiling, components } = space;
    const degrees = space.degrees.map((degree) => Math.max(degree, darcy.element.order + 1));
    const [n, m] = [degrees[0], darcy.element.order + 1].map((degree) => modeCount(tiling.corners, degree));
    const [modes, coefficients] = [space.rescaled(y, 1), new Float64Array((components + 1) * n * degrees.length)];
    for (let cell = 0, at = 0; cell < degrees.length; cell++, at += (components + 1) * n) {
      if (pressure) coefficients.set(pressure.subarray(m * cell, m * (cell + 1)), at + this.miscible.pressure * n);
      for (let c = 0; c < components; c++)
        coefficients.set(modes.subarray(space.start(cell, c), space.start(cell, c + 1)), at + this.unknowns[c] * n);
    }
    return withCoefficients({ tiling, degrees, offsets: offsetsOf(tiling.corners, degrees) }, coefficients);
  }
}
