/** The paper's indicators as figures that are shown beside the estimate. */
import type { Problem } from '../../../problem/problem.js';
import { add, differentiate, holdsUnknown, mul, number, partial, sub, total } from '../../../symbolic/index.js';
import { jet, PLANE, sampled } from '../core/form.js';
import type { PlaneModel } from '../core/model.js';
import type { DgOptions } from './options.js';

export const usesEuler = ({ time, steering }: Problem, { ttol }: DgOptions): boolean =>
  time !== undefined && (steering.stepper ? steering.stepper.name === 'euler' : ttol !== undefined);

/** With fixed Euler steps on a mesh that adapts, the error is carried along, and no checking run is needed. */
export const carriesError = ({ steering: { stepper, verify } }: Problem, { adapt, stol }: DgOptions): boolean =>
  verify && adapt !== 'off' && !stol && stepper?.name === 'euler' && stepper.options.some(({ name }) => name === 'dt');

/** The square roots of the sums S1 to S4 over the mesh, and the time indicator of the latest step. */
export function figureNames(problem: Problem, options: DgOptions): string[] {
  return [
    'etaS1',
    'etaS2',
    'etaS3',
    ...(problem.time ? ['etaS4'] : []),
    ...(usesEuler(problem, options) ? ['etaT'] : []),
  ];
}

/** The paper's β: the least of b − div(a) / 2, for a linear equation with the flow a and the reaction b. Otherwise 0. */
export function leastDamping({ problem, balances, samples }: PlaneModel, c: number): number {
  const { flux, source } = balances[c];
  const spreading = PLANE.map((axis) =>
    differentiate(sub(partial(flux[axis], jet(c)), partial(source, jet(c, axis + 1))), axis),
  );
  const damping = add(partial(source, jet(c)), mul(number(0.5), total(spreading)));
  const least = holdsUnknown(damping) ? 0 : Math.min(...sampled(problem, [damping], samples));
  return Math.abs(least) > 1e-10 ? least : 0;
}
