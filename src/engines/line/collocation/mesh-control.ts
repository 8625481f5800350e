import type { Carry, State } from '../../../numerics/time/system.js';
import { figure } from '../../task.js';
import type { Attempt, MeshControl, Remesh } from '../../time/scheme.js';
import type { Remesher } from './remesher.js';
import type { Collocation } from './scheme.js';

/** `loi` is blind where u is odd or even about a cell's middle, so `sci` looks on this often, and stays this long if it objects. */
const SECOND_LOOK_EVERY = 24;
const SECOND_LOOK_STAY = 200;
/** Below this estimate the spread of the error over the cells is of no concern, and may be rounding noise. */
const NEGLIGIBLE = 0.01;
const TAILS_EVERY = 8;
const COLD_AT_RETRY = 4;
/** A moving mesh is renewed when its most squeezed cell has lost this share of its width. A step that is in trouble gets one at rest. */
const RENEWED_AT = 0.5;
const MOVING_RETRIES = 3;

/** After every step, keeps the estimate below the demand and evenly spread; else the step is taken again on a new mesh. */
export class CollocationControl implements MeshControl<Collocation> {
  private steps = 0;
  private bothUntil = 0;
  /** What the present mesh achieved on its first step. */
  private achieved = { spread: 1, estimate: 0 };
  private acceptedCells = 0;
  private acceptedTime = NaN;

  constructor(
    private readonly remesher: Remesher,
    private readonly restart: 'warm' | 'cold',
    /** Whether meshes may travel with fronts. */
    private readonly moves: boolean,
  ) {}

  review(scheme: Collocation, step: State, { retries, starting }: Attempt): Remesh<Collocation> | undefined {
    const { remesher } = this;
    const { cells } = scheme.space;
    scheme.space.moveTo(step.t);
    const fresh = starting || retries > 0;
    if (fresh || this.steps % TAILS_EVERY === 0) scheme.guardTails(step);
    const estimate = this.assess(scheme, step.y, starting);
    const spread = remesher.weigh(scheme);
    const wasteful =
      cells > remesher.fewCells && estimate < (fresh ? 0.1 : Math.min(NEGLIGIBLE, this.achieved.estimate / 10));
    const even = estimate < NEGLIGIBLE || spread <= (fresh ? 2 : Math.max(2, 1.3 * this.achieved.spread));
    const patience = starting ? 12 : 3;
    const stands =
      retries >= patience || (retries > 0 && cells >= remesher.cap.cells)
        ? estimate < (retries > 2 * patience || cells >= remesher.cap.cells ? 1 : 0.6)
        : estimate < (fresh ? 0.4 : 1) && even && !wasteful;
    if (stands) {
      if (fresh) this.achieved = { spread, estimate };
      this.acceptedCells = cells;
      this.steps++;
      this.acceptedTime = step.t;
      const { lives } = scheme;
      if (!lives || step.t < lives.since + RENEWED_AT * lives.ahead) return undefined;
      return { scheme: remesher.remesh(scheme, cells, '', step.t, scheme.velocitiesFor(step)), restart: 'next' };
    }

    const when = ` at t = ${figure(step.t, 6)}`;
    if (cells >= remesher.cap.cells && retries > 2 * patience) throw remesher.capReached(when);
    if (retries > 20 * patience) throw remesher.noMeshFound(when);
    const cold = !starting && retries === COLD_AT_RETRY;
    const resized = retries > 0 || starting || wasteful ? remesher.cellsFor(scheme, estimate) : cells;
    const wanted = cold && estimate > 1 ? Math.max(this.acceptedCells, cells >> 1) : resized;
    const velocities = this.moves && !starting && retries < MOVING_RETRIES ? scheme.velocitiesFor(step) : undefined;
    return {
      scheme: remesher.remesh(scheme, wanted, when, this.acceptedTime, velocities),
      restart: cold ? 'cold' : this.restart,
    };
  }

  carry(from: Collocation, to: Collocation): Carry {
    return from.carryTo(to);
  }

  private assess(scheme: Collocation, y: Float64Array, starting: boolean): number {
    const { estimate } = scheme.setting;
    if (estimate !== 'loi') return scheme.assess(y, estimate);
    if (
      (starting || this.steps % SECOND_LOOK_EVERY === 0) &&
      scheme.assess(y, 'sci') > Math.max(1, 10 * scheme.assess(y, 'loi'))
    ) {
      this.bothUntil = this.steps + SECOND_LOOK_STAY;
    }
    return scheme.assess(y, this.steps < this.bothUntil ? 'both' : 'loi');
  }
}
