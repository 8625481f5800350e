/** How far refinement may go. */
import type { Axes } from '../../../field/grid.js';
import type { Problem } from '../../../problem/problem.js';
import { figure, SolverFailure } from '../../task.js';
import type { Shortfall } from './estimate.js';
import { bytesFor, MEMORY } from './memory.js';
import { dofsOf, intervalsOf } from './mesh.js';
import type { BoxOptions } from './options.js';

/** Without `maxdofs`: enough for 1024 by 1024 intervals. */
const USUAL_CAP = 1_100_000;

export function dofsCap(problem: Problem, { maxdofs }: BoxOptions): number {
  const some = problem.space.map(() => 100);
  return Math.min(maxdofs ?? USUAL_CAP, (MEMORY * dofsOf(problem, some)) / bytesFor(problem, some));
}

export const describeGrid = (axes: Axes): string => intervalsOf(axes).join(' by ');

export function capFailure(
  problem: Problem,
  options: BoxOptions,
  axes: Axes,
  { excess, order }: Shortfall,
): SolverFailure {
  const { method, tolerance } = problem.steering;
  const cap = dofsCap(problem, options);
  const limit =
    cap === options.maxdofs
      ? `maxdofs=${cap}`
      : cap === USUAL_CAP
        ? 'the usual cap of 1.1 million unknowns (maxdofs)'
        : 'the memory';
  const cause =
    order < 1.7 && options.convection === 'central'
      ? ' The error falls slowly, as it does at a corner, a jump or a thin layer.'
      : '';
  const message = `On ${describeGrid(axes)} intervals the error is still ${figure(excess, 2)} times the tolerance, and ${limit} allows no finer grid.${cause} Loosen tol, ${limit === 'the memory' ? '' : 'raise maxdofs, '}or gather the lines where they are needed, as in "mesh ${problem.space[0].name} = s^2 for 64".`;
  return new SolverFailure(message, (options.maxdofs ? method : tolerance)?.place, 'cap');
}
