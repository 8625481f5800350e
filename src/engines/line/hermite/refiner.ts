import { collapsedAt } from '../../../numerics/mesh/line.js';
import { figure, SolverFailure } from '../../task.js';
import { coarsened, refined, refinedEverywhere, type Indicator, type Strategy } from './adapt.js';
import type { Grid } from './grid.js';
import { Galerkin } from './scheme.js';

/** The matrix's condition grows like h^−4, so elements far narrower than this share of the interval are lost in rounding. */
const NARROWEST = 1e-9;

/** Changes grids within the user's caps, and says which one was reached. `when` ends a sentence, as in " at t = 2". */
export class Refiner {
  constructor(
    readonly strategy: Strategy,
    private readonly maxDofs: number,
  ) {}

  refine(scheme: Galerkin, indicators: readonly Indicator[], aim: number, when: string): Galerkin {
    const { strategy } = this;
    const grid = strategy.uniform
      ? refinedEverywhere(scheme.grid, strategy)
      : refined(scheme.grid, indicators, aim, strategy);
    if (!grid.equals(scheme.grid)) return this.schemeOn(scheme, grid, when);
    throw new SolverFailure(
      `adapt=p has reached maxdegree=${this.strategy.maxDegree}${when} without meeting the tolerance. Use more elements (a mesh line), or adapt=hp.`,
      scheme.setting.equations.model.problem.steering.method?.place,
      'cap',
    );
  }

  /** Undefined unless it saves a tenth of the unknowns. */
  coarsen(scheme: Galerkin, indicators: readonly Indicator[], aim: number): Galerkin | undefined {
    if (this.strategy.uniform) return undefined;
    const grid = coarsened(scheme.grid, indicators, aim, this.strategy);
    return grid.dofs < 0.9 * scheme.grid.dofs ? new Galerkin(scheme.setting, grid) : undefined;
  }

  schemeOn({ setting }: Pick<Galerkin, 'setting'>, grid: Grid, when: string): Galerkin {
    const { fields, problem, from, to } = setting.equations.model;
    if (grid.dofs * fields.length > this.maxDofs) {
      const message = `The tolerance needs more than ${this.maxDofs} unknowns${when}. Raise maxdofs on the method line, or loosen tol.`;
      throw new SolverFailure(message, problem.steering.method?.place, 'cap');
    }
    const narrow = grid.elements.findIndex((_, k) => grid.widthOf(k) < NARROWEST * (to - from));
    const collapsed = narrow < 0 ? collapsedAt(grid.breaks) : grid.breaks[narrow];
    if (collapsed === undefined) return new Galerkin(setting, grid);
    throw new SolverFailure(
      `The elements near ${problem.space[0].name} = ${figure(collapsed, 6)} have become too small for floating point${when}. The solution is not smooth there, or the tolerance is below what rounding allows: smooth the data, or loosen tol.`,
    );
  }
}
