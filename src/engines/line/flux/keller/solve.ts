import { warning } from '../../../../language/index.js';
import { scaledMesh, stretchEnds } from '../../../../numerics/mesh/spacing.js';
import type { Pass, Task } from '../../../task.js';
import { mentions } from '../counting.js';
import { fluxForm, type FluxForm } from '../form.js';
import { pointwiseTerms } from '../nodes.js';
import { solveOnGrids, type GridOptions } from '../regrid.js';
import { firstOrderForm } from './reduction.js';

/**
 * The averages do not see the sawtooth ±1 of a wave's velocity. Where no end gives that velocity or its displacement, the
 * sawtooth is an unknown of index 2, whose error does not fall with the step. The displacement's own test then stands alone.
 */
function looseVelocities({ model, velocities, waves }: FluxForm): number[] {
  const isGiven = (field: number): boolean => model.ends.flat().some(({ residual }) => mentions(residual, field));
  return [...velocities].flatMap(([u, w]) =>
    waves.includes(w) && !model.periodic && !isGiven(u) && !isGiven(w) ? [w] : [],
  );
}

/** The shared layer's boxed rows on linear cells are the box scheme. */
export function solve(task: Task, options: GridOptions): Pass {
  const form = firstOrderForm(fluxForm(task.problem));
  const request = task.problem.steering.mesh.at(0);
  // On a ring of an even number of boxes, the averages do not see the sawtooth ±1, and the mass matrix is singular.
  const admissible = (breaks: Float64Array, fixed: ReadonlySet<number>): Float64Array => {
    const cells = breaks.length - 1;
    if (!form.model.periodic || cells % 2 === 1) return breaks;
    if (request && !options.adapt) {
      task.warn(warning(request.place, 'On a ring the box scheme needs an odd number of intervals, so one was added.'));
    }
    const [, end] = stretchEnds(breaks, fixed);
    return Float64Array.from([
      ...scaledMesh(breaks.subarray(0, end + 1), (end + 1) / end, fixed),
      ...breaks.subarray(end + 1),
    ]);
  };
  return solveOnGrids(
    task,
    form,
    options,
    (equations) => ({ nodal: true, untested: looseVelocities(form), terms: pointwiseTerms(equations) }),
    admissible,
  );
}
