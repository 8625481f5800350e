/** A DG discretisation with a continuous region, and the choice of that region. */
import type { PlaneField } from '../../../field/field.js';
import { warning, type Diagnostic } from '../../../language/index.js';
import type { ImplicitSystem, State } from '../../../numerics/time/system.js';
import type { Snapshot, SolverFailure, Task } from '../../task.js';
import { figure } from '../../task.js';
import type { Scheme } from '../../time/scheme.js';
import { judged, type Squares } from '../core/companion.js';
import { sumOf } from '../core/sum.js';
import type { PlaneSystem } from '../core/system.js';
import { isAutomatic, type CdgOptions } from './options.js';
import { conformingPart, givenCells, smoothCells } from './region.js';
import type { HeldFace, Rim } from './rim.js';
import { penalised, TiedSystem } from './systems.js';
import { Ties } from './ties.js';

/** The plain DG discretisation on one mesh. */
export interface Host {
  readonly system: PlaneSystem;
  readonly rim: Rim;
  /** For each component of the system, its index among the problem's unknowns. */
  readonly unknowns: readonly number[];
  /** Those that are solved for beside the system's. */
  readonly otherDofs: number;
  initialValues(): Float64Array;
  field(state: State): PlaneField;
  details(state: State): Pick<Snapshot, 'rate' | 'flow'> & { readonly figures: readonly number[] };
  /** A cheap estimate, for where there is no companion. */
  localErrors(state: State): Squares;
  fault(state: State): SolverFailure | undefined;
}

export interface Context {
  readonly task: Task;
  readonly options: CdgOptions;
  readonly host: Host;
  /** The squared errors, where companions have measured them. */
  readonly errors?: () => Squares | undefined;
  /** Only the field is looked at, as in a companion. */
  readonly bare?: boolean;
}

/** Raises squared errors to what the outflow layers hold, since the companion may step over those too. */
export function withLayers(host: Host, state: State, squares: Float64Array[]): Squares {
  const layers = squares.map((own) => new Float64Array(own.length));
  for (const { patch, component, layer } of host.rim(host.system.space, state))
    layers[host.unknowns[component]][patch.cells[0]] += layer;
  return squares.map((own, c) => own.map((square, cell) => Math.max(square, layers[c][cell])));
}

const USUAL_JUMP = 1e-4;

export class CdgScheme implements Scheme {
  readonly system: ImplicitSystem;
  /** Without those of `otherDofs`. */
  readonly ownDofs: number;
  readonly dofs: number;
  readonly easedRows = [];
  /** Fixed Euler steps have no history or error test for a change of space to upset. */
  readonly needsSettling: boolean;

  constructor(
    private readonly context: Context,
    readonly continuous: Uint8Array = new Uint8Array(context.host.system.space.degrees.length),
    private readonly held: readonly HeldFace[] = [],
  ) {
    const { host, options, task } = context;
    const { superpenalty } = options;
    const tied = continuous.includes(1);
    const ties = tied && !superpenalty ? new Ties(host.system.space, continuous, held) : undefined;
    if (superpenalty) this.system = penalised(host.system, continuous, held, superpenalty);
    else this.system = ties ? new TiedSystem(host.system, ties) : host.system;
    this.ownDofs = ties?.dofs ?? host.system.size;
    this.dofs = this.ownDofs + host.otherDofs;
    this.needsSettling = tied && !(task.stepping.name === 'euler' && task.stepping.fixedStep);
  }

  /** The scheme on the region that the text gives, or else where this plain DG solution barely jumps. */
  withRegion(state: State): CdgScheme {
    const { host, options, task } = this.context;
    const { space } = host.system;
    const held = host.rim(space, state);
    const cells = isAutomatic(options)
      ? smoothCells(space, state, this.thresholds())
      : givenCells(task.problem, space.mesh, held, options);
    return new CdgScheme(this.context, options.superpenalty ? cells : conformingPart(space.mesh, cells), held);
  }

  hasRegionOf({ continuous, held }: CdgScheme): boolean {
    const sameFaces = held.length === this.held.length && held.every(({ patch }, k) => patch === this.held[k].patch);
    return sameFaces && continuous.every((flag, cell) => flag === this.continuous[cell]);
  }

  /** A warning if a continuous cell lies over an outflow layer that it cannot resolve. */
  oscillation(): Diagnostic | undefined {
    const { task, options, host } = this.context;
    const worst = this.held.reduce((most, { patch, peclet, gap, component }) => {
      // The automatic region has seen the solution, and a value that it already meets makes no layer.
      const harmless = isAutomatic(options) && gap < task.asked.absolute[host.unknowns[component]] ** 2;
      return this.continuous[patch.cells[0]] && !harmless ? Math.max(most, peclet) : most;
    }, 0);
    if (worst <= 1) return undefined;
    const message = `Continuous cells with a Péclet number of ${figure(worst, 2)} touch an outflow boundary with given values, so the solution may oscillate. Keep them discontinuous with rows=1, or refine the mesh.`;
    return warning(task.problem.steering.method?.place ?? task.problem.equations[0].place, message);
  }

  initialValues(): Float64Array {
    return this.context.host.initialValues();
  }

  /** With the cheap estimate, unless the squared errors are known. */
  snapshot(state: State, squares = this.context.errors?.()): Snapshot {
    const { host, task, bare } = this.context;
    const { mesh, area } = host.system.space;
    const field = host.field(state);
    const [degrees, { dofs }, none] = [mesh.degrees.slice(), this, new Float64Array(0)];
    if (bare) return { field, degrees, dofs, indicators: none, spatialErrors: none };
    const { indicators, spatialErrors } = judged(task.demand, mesh, field, squares ?? host.localErrors(state));
    const details = host.details(state);
    const share = sumOf(mesh.areas.map((own, cell) => own * this.continuous[cell])) / area;
    return {
      ...details,
      field,
      indicators,
      spatialErrors,
      degrees,
      dofs,
      continuous: this.continuous.slice(),
      figures: [...details.figures, share],
    };
  }

  fault(state: State): SolverFailure | undefined {
    return this.context.host.fault(state);
  }

  /** The usual threshold shrinks with an unknown that is small and, where the mesh adapts, with the tolerance. */
  private thresholds(): Float64Array {
    const { task, options, host } = this.context;
    const { absolute, level } = task.asked;
    return Float64Array.from(host.unknowns, (c) => {
      const size = Math.min(1, absolute[c] / level) || 1;
      return options.jumptol ?? size * Math.min(USUAL_JUMP, options.adapt ? level / 10 : Infinity);
    });
  }
}
