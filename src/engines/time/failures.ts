/** Why a run in time ended early, in the user's terms. */
import { peakOf } from '../../field/distance.js';
import type { Field } from '../../field/field.js';
import { planePeak } from '../../field/plane.js';
import type { Trouble } from '../../numerics/time/system.js';
import type { Problem, Unknown } from '../../problem/problem.js';
import { figure, SolverFailure, type Snapshot } from '../task.js';

const NEGATIVE_ADVICE =
  'A loss must vanish when nothing is left, as -k*u does and -k does not. Change the model, end the run earlier, or remove the keep line.';

export function stepFailure(problem: Problem, trouble: Trouble, t: number, atStart: boolean): SolverFailure {
  const when = `t = ${figure(t, 6)}`;
  const { stepper, tolerance } = problem.steering;
  const fixed = stepper?.options.some(({ name }) => name === 'dt');
  switch (trouble) {
    case 'not finite':
      return new SolverFailure(
        `The equations are not a number (NaN) or are infinite at ${when}. Look for a division by zero, or for sqrt, log ` +
          'or a power of something negative; if an unknown must not go negative, add a line such as "keep u >= 0".',
      );
    case 'singular':
      return new SolverFailure(
        `The equations are singular at ${when}: they do not determine every unknown. Check that each unknown has its own ` +
          'equation and conditions that fix it, and that no coefficient of a highest derivative is zero.',
      );
    case 'no convergence':
      return new SolverFailure(
        atStart
          ? `Newton's method did not converge at the start, ${when}: no values were found that satisfy the conditions and ` +
              'the equations without a time derivative. Give those unknowns initial values nearer to the solution.'
          : `Newton's method did not converge at ${when}. ` +
              (fixed
                ? 'Try a smaller dt, or leave dt out.'
                : 'The solution may end or jump there; check the model, or stop earlier.'),
      );
    case 'zero weight':
      return new SolverFailure(
        `With abs=0 no error at all is allowed where an unknown is 0, as it is at ${when}. Give abs a small positive value.`,
        tolerance?.absolute === 0 ? tolerance.place : stepper?.place,
        'problem',
      );
    case 'least step':
      return new SolverFailure(
        `At ${when} the tolerance needs a step below minstep. Lower minstep, or loosen the tolerance.`,
        stepper?.place,
        'cap',
      );
    case 'negative':
      return new SolverFailure(`The equations drive a kept unknown below zero at ${when}. ${NEGATIVE_ADVICE}`);
    case 'mass matrix':
      return new SolverFailure(
        'nonnegative=follow needs each equation to hold the time derivative of its own unknown alone, and here a mass ' +
          'matrix couples them. Use nonnegative=damp.',
        stepper?.place,
        'problem',
      );
    case 'error test':
      return new SolverFailure(
        `The time step shrank to nothing at ${when}. The solution may be singular or jump there; try a looser tol, or ` +
          'end the run before that time.',
      );
  }
}

/** The largest size that a component takes, and the point at which it does. */
function peakIn(field: Field, component: number): { size: number; point: number[] } {
  if (field.kind === 'line') {
    const { size, x } = peakOf(field, component);
    return { size, point: [x] };
  }
  if (field.kind === 'plane') return planePeak(field, component);
  const nodes = field.values.length / field.components;
  const sizes = field.values.subarray(component * nodes, (component + 1) * nodes).map(Math.abs);
  const highest = sizes.reduce((best, size, node) => (size > sizes[best] ? node : best), 0);
  let rest = highest;
  const point = field.axes.map((axis) => {
    const index = rest % axis.length;
    rest = (rest - index) / axis.length;
    return axis[index];
  });
  return { size: sizes[highest], point };
}

function highestPeak(problem: Problem, last: Snapshot): { unknown: Unknown; size: number; where: string } {
  const peaks = problem.unknowns.map((unknown, k) => ({ unknown, ...peakIn(last.field, k) }));
  const { unknown, point, size } = peaks.reduce((largest, peak) => (peak.size > largest.size ? peak : largest));
  const place = problem.space.map(
    ({ name, from, to }, axis) =>
      `${name} = ${Math.abs(point[axis]) < 1e-6 * (to - from) ? 0 : figure(point[axis], 3)}`,
  );
  const where = unknown.kind === 'field' ? ` near ${place.join(', ')}` : '';
  return { unknown, size, where };
}

/** `last` is the latest solution, and `t` the time at which it is estimated to become infinite. */
export function blowUp(problem: Problem, last: Snapshot, t: number, level: number): SolverFailure {
  const { unknown, size, where } = highestPeak(problem, last);
  return new SolverFailure(
    `The solution blows up at about t = ${figure(t, Math.max(3, Math.min(7, Math.round(-Math.log10(level)) - 2)))}: ${unknown.name} has reached ${figure(size, 2)}${where} and grows ` +
      'ever faster. End the run before that time to study the approach.',
    problem.equations[problem.unknowns.indexOf(unknown)].place,
    'dynamics',
  );
}

/** `marked` shows a y that is 1 in the entry at fault and 0 elsewhere. */
export function drivenNegative(problem: Problem, marked: Snapshot, t: number): SolverFailure {
  const { unknown, where } = highestPeak(problem, marked);
  return new SolverFailure(
    `The equations drive ${unknown.name} below zero${where} at t = ${figure(t, 4)}, so it cannot be kept from going negative. ${NEGATIVE_ADVICE}`,
    unknown.kept,
    'dynamics',
  );
}

export const overflow = (t: number): SolverFailure =>
  new SolverFailure(
    `The solution is unbounded: by t = ${figure(t, 6)} it is too large to compute with. End the run earlier.`,
    undefined,
    'dynamics',
  );

export const tooManySteps = (problem: Problem, limit: number, t: number, given: boolean): SolverFailure =>
  new SolverFailure(
    given
      ? `The steplimit of ${limit} steps was reached at t = ${figure(t, 6)}. Raise it, or loosen the tolerance.`
      : `The run took ${limit} steps to reach t = ${figure(t, 6)}, and at its present pace it would not end. The equations ` +
          'may switch back and forth there. Smooth the switch, loosen tol, or set a higher steplimit on a stepper line.',
    given ? problem.steering.stepper?.place : undefined,
    'cap',
  );
