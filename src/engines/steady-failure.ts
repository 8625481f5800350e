import type { Trouble } from '../numerics/time/system.js';
import type { Problem } from '../problem/problem.js';
import { SolverFailure } from './task.js';

function explanation({ unknowns, traits }: Problem, trouble: Trouble, otherwise?: string): string {
  const guess = `a line "guess ${unknowns[0].name} = ..."`;
  if (trouble === 'not finite') {
    const advice = traits.linear ? '' : `, and give ${guess} at which they are defined`;
    return `The equations or conditions are not a number (NaN) or are infinite somewhere. Look for a division by zero, sqrt or log${advice}.`;
  }
  if (!traits.linear)
    return `Newton's method did not converge. The problem may have no solution for these parameters; if it has one, start nearer to it with ${guess}${otherwise ? `, or ${otherwise}` : ''}.`;
  const cause = traits.spaceOrder === 4 ? 'a resonance or a buckling load' : 'a resonance';
  return `The problem is singular: it has no solution, or many. It may be at ${cause}, or its conditions may not fix every unknown; change a coefficient or a condition.`;
}

/** What to say when a steady problem has no answer. `otherwise` is a second thing to try where Newton's method fails. */
export const steadyFailure = (problem: Problem, trouble: Trouble, otherwise?: string): SolverFailure =>
  new SolverFailure(explanation(problem, trouble, otherwise), problem.equations[0].place, 'problem');
