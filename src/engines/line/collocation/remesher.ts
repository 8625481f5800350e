import { collapsedAt, equidistribute } from '../../../numerics/mesh/line.js';
import type { Place } from '../../../language/index.js';
import { figure, SolverFailure } from '../../task.js';
import { atBreaks } from './motion.js';
import { Collocation, type Setting } from './scheme.js';

/** The estimate that a new mesh aims at, as a share of the demand. */
const AIM = 0.2;
/** Each cell's weight is at least this share of the mean, so that flat regions keep some points. */
const LEAST_WEIGHT = 0.05;

export interface Cap {
  readonly cells: number;
  readonly dofs: number;
  readonly place?: Place;
}

/** Makes meshes on which every cell has the same error, as in Wang's BACOL. */
export class Remesher {
  /** The estimate is O(h^order). */
  private readonly order: number;
  private readonly fixed: readonly number[];
  private weights = new Float64Array(0);

  constructor(
    private readonly setting: Setting,
    readonly cap: Cap,
    /** What the least numbers of cells are multiplied by. */
    private readonly denser: number,
  ) {
    this.order = setting.degree + (setting.estimate === 'loi' ? 0 : 1);
    this.fixed = [...setting.fixed];
  }

  /** Below this, a mesh is not worth thinning. */
  get fewCells(): number {
    return Math.ceil(15 * this.denser) + 3 * this.fixed.length;
  }

  /** Takes the weights E_i^(1/order) from an assessed scheme, and returns the largest over their mean. */
  weigh({ indicators }: Collocation): number {
    if (this.weights.length !== indicators.length) this.weights = new Float64Array(indicators.length);
    const { weights } = this;
    let [sum, largest] = [0, 0];
    for (let i = 0; i < weights.length; i++) {
      weights[i] = Math.exp(Math.log(indicators[i]) / this.order);
      sum += weights[i];
      largest = Math.max(largest, weights[i]);
    }
    if (!(sum > 0 && sum < Infinity)) weights.fill(1);
    else
      for (let i = 0; i < weights.length; i++) weights[i] = Math.max(weights[i], (LEAST_WEIGHT * sum) / weights.length);
    return sum > 0 ? (largest * weights.length) / sum : 1;
  }

  /** N (E / aim)^(1/order), within a factor of 2. */
  cellsFor({ space: { cells } }: Collocation, estimate: number): number {
    const wanted = Math.floor(cells * Math.max(0.5, Math.min(2, (estimate / AIM) ** (1 / this.order))));
    return Math.max(estimate > AIM ? cells + 1 : Math.min(cells, Math.ceil(8 * this.denser)), wanted);
  }

  /**
   * From the latest weights. `when` ends a sentence about a failure, as in " at t = 2". In time, the new mesh takes over at
   * `since`, and moves if the old one's points are given velocities.
   */
  remesh({ space }: Collocation, cells: number, when: string, since = NaN, velocities?: Float64Array): Collocation {
    const old = space.breaksAt(since);
    let breaks = equidistribute(old, this.weights, Math.min(cells, this.cap.cells), this.fixed, 2);
    for (let fewer = this.cap.cells - 1; breaks.length - 1 > this.cap.cells; fewer--) {
      if (fewer < 1) throw this.capReached(when);
      breaks = equidistribute(old, this.weights, fewer, this.fixed, 1);
    }
    const collapsed = collapsedAt(breaks);
    if (collapsed === undefined)
      return new Collocation(
        this.setting,
        breaks,
        velocities && { since, velocities: atBreaks(old, velocities, breaks) },
      );
    throw new SolverFailure(
      `Mesh points merge in floating point near ${this.setting.equations.model.problem.space[0].name} = ${figure(collapsed, 6)}${when}: ` +
        'the solution has a jump or a singularity there. Add a little diffusion, smooth the data, or loosen tol.',
    );
  }

  capReached(when: string): SolverFailure {
    const message = `The tolerance needs more than ${this.cap.dofs} unknowns${when}. Raise maxdofs on the method line, raise the degree, or loosen tol.`;
    return new SolverFailure(message, this.cap.place, 'cap');
  }

  noMeshFound(when: string): SolverFailure {
    return new SolverFailure(
      `No mesh was found that meets the tolerance${when}. The solution may be rough or the tolerance near rounding error: loosen tol, or smooth the data.`,
    );
  }
}
