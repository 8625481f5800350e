/** Chooses the linear solver of a grid, and says in the user's terms why one failed. */
import { GridDirect } from '../../../numerics/iterative/grid-direct.js';
import type { GridMatrix, GridSolver, Log } from '../../../numerics/iterative/grid-matrix.js';
import { MultigridSolver } from '../../../numerics/iterative/multigrid-solver.js';
import { SipSolver } from '../../../numerics/iterative/sip-solver.js';
import type { Ending } from '../../../numerics/iterative/vectors.js';
import type { Problem } from '../../../problem/problem.js';
import { figure, SolverFailure } from '../../task.js';
import { gigabytes, leastDirectBytes, MEMORY, tooLargeForDirect } from './memory.js';
import { intervalsOf } from './mesh.js';
import type { SolverChoice } from './options.js';

/** Tuned. A steady problem solves larger grids directly, which also lets multigrid take mildly indefinite ones. */
const STEADY = { dominance: Infinity, maxCycles: 50, accelerated: true };
const IN_TIME = { directSize: 300, dominance: 0.04, maxCycles: 30, accelerated: true };
const DIRECT_SIZE = [0, 0, 2500, 800];
const LAST_RESORT = 400;

function directFor(problem: Problem, matrix: GridMatrix): GridDirect | number {
  const least = leastDirectBytes(problem, intervalsOf(matrix.lattice.lines));
  const direct = least > MEMORY ? undefined : new GridDirect(matrix);
  return direct && direct.bytes <= MEMORY ? direct : (direct?.bytes ?? least);
}

/** Multigrid within Bi-CGSTAB, and the direct solver for the matrices that defeat it. */
class Automatic implements GridSolver {
  private readonly multigrid: MultigridSolver;
  private direct: GridDirect | number | undefined;
  private floating: readonly number[] | undefined;
  private failures = 0;
  /** The factorisations, the present one among them, for which the direct solver stays. */
  private stay = 0;

  constructor(
    private readonly problem: Problem,
    private readonly matrix: GridMatrix,
  ) {
    const { time, space } = problem;
    this.multigrid = new MultigridSolver(matrix, time ? IN_TIME : { ...STEADY, directSize: DIRECT_SIZE[space.length] });
  }

  factor(floating?: readonly number[]): boolean {
    this.floating = floating;
    this.stay = Math.max(0, this.stay - 1);
    return (this.stay === 0 && this.multigrid.factor(floating)) || this.fallBack();
  }

  *solve(b: Float64Array, reduction: number, log: Log): Generator<void, Ending, void> {
    if (this.stay === 0) {
      const ending = yield* this.multigrid.solve(b, reduction, log);
      if (ending === 'converged') return ending;
      if (!this.fallBack()) {
        if (this.direct instanceof GridDirect) b.fill(NaN);
        if (this.direct instanceof GridDirect || this.problem.time) return ending;
        return yield* this.multigrid.solve(b, reduction, log, LAST_RESORT);
      }
    }
    if (this.direct instanceof GridDirect) this.direct.apply(b);
    return 'converged';
  }

  private fallBack(): boolean {
    this.direct ??= directFor(this.problem, this.matrix);
    if (typeof this.direct === 'number') return false;
    this.stay ||= 4 ** ++this.failures;
    const factored = this.direct.factor(this.floating);
    if (!factored) this.stay = 0;
    return factored;
  }
}

export function solverFor(problem: Problem, matrix: GridMatrix, choice: SolverChoice): GridSolver {
  const { components, lines, pole } = matrix.lattice;
  switch (choice.name) {
    case 'automatic':
      if (matrix.size > (problem.time ? IN_TIME.directSize : DIRECT_SIZE[lines.length]))
        return new Automatic(problem, matrix);
      return new GridDirect(matrix);
    case 'sip':
      return new SipSolver(matrix, {
        accel: choice.accel,
        tolerance: choice.tol,
        maxIterations: choice.maxit,
        sweeps: choice.sweeps,
      });
    case 'multigrid':
      return new MultigridSolver(matrix, {
        directSize: 0,
        dominance: Infinity,
        tolerance: choice.tol,
        maxCycles: choice.maxit,
        accelerated: components > 1 || pole,
      });
    case 'direct': {
      const direct = directFor(problem, matrix);
      if (typeof direct === 'number') throw new SolverFailure(tooLargeForDirect(direct), choice.place, 'cap');
      return direct;
    }
  }
}

export function iterationFailure(choice: SolverChoice, ending: Ending, { residuals, changes }: Log): SolverFailure {
  const shown = (values: readonly number[]): string =>
    Number.isFinite(values.at(-1)) ? figure(values[values.length - 1], 2) : 'beyond all bounds';
  const count = residuals.length;
  let message = `No solver here can solve these difference equations: multigrid ${ending === 'slow' ? 'is too slow on them' : 'diverges'}, and the direct solver would need more than ${gigabytes(MEMORY)} of memory. Strong convection or a high wave number is the usual cause. Try convection=upwind, or a coarser mesh with adapt=off.`;
  if (choice.name === 'sip') {
    const last = `the last residual is ${shown(residuals)}, and the last change ${shown(changes)}`;
    message =
      ending === 'slow'
        ? `SIP did not converge in maxit=${choice.maxit} iterations: ${last}. Raise maxit, lower accel (to 0.1 or 0.2), or use "solver multigrid".`
        : `SIP diverges: after ${count} iterations ${last}. Raise accel (to between 2 and 10, and more on a fine mesh), or use "solver multigrid" or "solver direct".`;
  } else if (choice.name === 'multigrid') {
    message =
      ending === 'slow'
        ? `Multigrid did not converge in maxit=${choice.maxit} cycles. The residual kept falling, to ${shown(residuals)}, so allow more cycles with a larger maxit.`
        : `Multigrid diverges or stalls: the residual did not fall at every cycle, and after ${count} it is ${shown(residuals)}. The method does not suit this matrix. Try convection=upwind, or "solver direct".`;
  }
  return new SolverFailure(message, choice.place, 'problem');
}
