import { gridDistance, gridNorm, gridVolume } from '../../../field/grid.js';
import { warning } from '../../../language/index.js';
import { subdivided, uniformMesh, withPoints } from '../../../numerics/mesh/line.js';
import type { Problem } from '../../../problem/problem.js';
import { findLandmarks, fixing } from '../../landmarks.js';
import { figure, SolverFailure, type Pass, type Task } from '../../task.js';
import { solveOn, type Solution } from './decomposition.js';
import { MOST_CELLS_IN_Y, type OscOptions } from './descriptor.js';
import { helmholtzOf, type Helmholtz } from './helmholtz.js';

const FIRST_CELLS = 16;

const DEFAULT_MAX_DOFS = 600_000;
/** Above this gain the problem is near a resonance. At one, the gain grows sixteenfold with each halving, until rounding stops it. */
const NEAR_RESONANCE = 300;
const SINGULAR = 1e10;

type Mesh = readonly Float64Array[];

const dofsOf = ([xs, ys]: Mesh): number => 4 * (xs.length - 1) * 2 * (ys.length - 1);

/** The lines that every mesh must have: interfaces, switches of the data, and lines about narrow sources. */
function fixedLines(problem: Problem, { interfaces }: Helmholtz, axis: 0 | 1): number[] {
  const other = problem.space[1 - axis];
  const roots = [problem.equations[0], ...problem.conditions].map(({ residual }) => residual);
  const { switches } = findLandmarks(roots, axis, problem.space[axis], problem.parameters);
  const { peaks } = findLandmarks(
    fixing(roots, axis === 0 ? 1 : 0, (other.from + other.to) / 2),
    axis,
    problem.space[axis],
    problem.parameters,
  );
  const given = axis === 0 ? interfaces.map(({ position }) => position) : [];
  const found = [
    ...switches.map(({ at }) => at),
    ...peaks.flatMap(({ at, width }) => [-8, -3, 0, 3, 8].map((k) => at + k * width)),
  ];
  const { from, to } = problem.space[axis];
  return [
    ...given,
    ...found.filter((x) => [...given, from, to].every((taken) => Math.abs(x - taken) > 1e-9 * (to - from))),
  ];
}

/** Without every second line, apart from the fixed ones. */
function coarser(breaks: Float64Array, fixed: readonly number[]): Float64Array {
  let sinceKept = 0;
  return breaks.filter((x, i) => {
    sinceKept = i === 0 || i === breaks.length - 1 || fixed.includes(x) ? 0 : (sinceKept + 1) % 2;
    return sinceKept === 0;
  });
}

export function* solve(task: Task, { adapt, maxdofs = DEFAULT_MAX_DOFS }: OscOptions): Pass {
  const { problem, demand } = task;
  const helmholtz = helmholtzOf(problem);
  if (typeof helmholtz === 'string') throw new Error('osc was given a problem that it objects to');
  const [{ place }, { name }] = [problem.equations[0], problem.unknowns[0]];
  const resonance = (): SolverFailure =>
    new SolverFailure(
      'The problem is at a resonance: its wave number matches a natural mode of the rectangle, so it has no solution, or many. Change the wave number or a side a little.',
      place,
      'problem',
    );
  const solved = (mesh: Mesh): Solution => {
    const solution = solveOn(helmholtz, problem.parameters, mesh);
    if (!solution || solution.gain > SINGULAR) throw resonance();
    if (solution.field.values.every(Number.isFinite)) return solution;
    throw new SolverFailure(
      'The data are not a number (NaN) or are infinite somewhere. Look for a division by zero, sqrt or log.',
      place,
      'problem',
    );
  };

  const fixed = [fixedLines(problem, helmholtz, 0), fixedLines(problem, helmholtz, 1)];
  let mesh: Mesh = problem.space.map(({ from, to }, axis) =>
    withPoints(
      problem.steering.mesh.at(axis)?.points ?? uniformMesh(from, to, FIRST_CELLS),
      fixed[axis],
      adapt ? 0.2 : 1e-6,
    ),
  );
  const half = mesh.map((breaks, axis) => coarser(breaks, fixed[axis]));
  const quarter = half.map((breaks, axis) => coarser(breaks, fixed[axis]));
  let previous = solved(half);
  let previousGap = gridDistance(previous.field, solved(quarter).field, 0);
  for (let suspicions = 0; ; task.counts.remeshes++) {
    const solution = solved(mesh);
    const { field, gain, imbalance } = solution;
    const gap = gridDistance(field, previous.field, 0);
    // Halving gains 16 on a smooth solution, and less at a singularity: the last two gaps tell which.
    const estimate = gap / (Math.min(16, Math.max(1.5, previousGap / gap || 16)) - 1);
    const allowed = demand.absolute[0] * Math.sqrt(gridVolume(field)) + demand.relative * gridNorm(field, 0);
    const cells = (mesh[0].length - 1) * (mesh[1].length - 1);
    const finer = mesh.map((breaks) => subdivided(breaks, 2));
    const room = dofsOf(finer) <= maxdofs && finer[1].length <= MOST_CELLS_IN_Y + 1;
    suspicions = gain > NEAR_RESONANCE && gain > 8 * previous.gain ? suspicions + 1 : 0;
    if (suspicions > 2 || (suspicions > 0 && !adapt && room && solved(finer).gain > 12 * gain)) throw resonance();
    const snapshot = {
      indicators: new Float64Array(0),
      degrees: new Uint8Array(cells).fill(3),
      dofs: dofsOf(mesh),
      spatialErrors: Float64Array.of(estimate),
    };
    yield {
      t: null,
      stepSize: 0,
      order: 0,
      dofs: snapshot.dofs,
      snapshot: () => structuredClone({ ...snapshot, field }),
    };

    if (!adapt || (estimate <= 0.8 * allowed && suspicions === 0)) {
      if (imbalance !== undefined && imbalance * Math.sqrt(gridVolume(field)) > 10 * Math.max(allowed, gap)) {
        throw new SolverFailure(
          `There is no solution: only derivatives of ${name} are given, and its sources do not balance the flux through the sides. Balance them, or give ${name} a value on one side.`,
          place,
          'problem',
        );
      }
      if (imbalance !== undefined)
        task.warn(
          warning(
            place,
            `Only derivatives fix ${name}, so any constant may be added to it. The solution with mean zero is shown.`,
          ),
        );
      if (gain > NEAR_RESONANCE)
        task.warn(
          warning(
            place,
            `The problem is near a resonance: a small change in the data is magnified about ${figure(gain, 1)} times.`,
          ),
        );
      return;
    }
    if (!room) {
      const cap =
        dofsOf(finer) > maxdofs
          ? `${maxdofs} unknowns. Raise maxdofs on the method line`
          : `${MOST_CELLS_IN_Y} cells in ${problem.space[1].name}. Grade the mesh`;
      throw new SolverFailure(
        `The tolerance needs more than ${cap}, or loosen tol.`,
        problem.steering.method?.place,
        'cap',
      );
    }
    [mesh, previous, previousGap] = [finer, solution, gap];
  }
}
