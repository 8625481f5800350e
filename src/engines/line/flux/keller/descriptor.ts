import { error, hasErrors, type Diagnostic } from '../../../../language/index.js';
import type { Problem } from '../../../../problem/problem.js';
import { defineEngine } from '../../../engine.js';
import { conditions } from '../../ends.js';
import { spaceOrderIn } from '../../model.js';
import { fluxObjection, gridHabits, inspectFlux, keepsSigns, kindOfProblem, MESH_OPTIONS } from '../checks.js';
import { fluxForm, rowsOf } from '../form.js';
import { firstOrderForm } from './reduction.js';

function objection(problem: Problem): string | undefined {
  const general = fluxObjection(problem, true);
  if (general) return general;
  if (keepsSigns(problem)) return 'its averages cannot keep an unknown non-negative';
  if (problem.interfaces.length > 0) return 'it takes no jump(...) condition';
  return fluxForm(problem).rows.every(({ kind }) => kind === 'pointwise') ? 'it needs a space derivative' : undefined;
}

/** The box scheme takes exactly one condition for each first-order equation, and none that holds a slope. */
function checkBoxConditions(problem: Problem): Diagnostic[] {
  const form = firstOrderForm(fluxForm(problem));
  const [given, needed] = [form.model.ends.flat(), rowsOf(form, 'boxed').length];
  const way = 'or use method chebyshev or fd.';
  const faults = given
    .filter(({ residual }) => spaceOrderIn(residual) > 0)
    .map(({ place }) =>
      error(
        place,
        `For method keller a condition may hold values and fluxes, but this derivative in space is neither. Give a value, ${way}`,
      ),
    );
  if (!form.model.periodic && given.length !== needed) {
    const message = `The method keller needs exactly ${conditions(needed)} here, one for each first-order equation, and the problem has ${given.length}. Change that, ${way}`;
    faults.push(error(problem.steering.method?.place ?? problem.equations[0].place, message));
  }
  return faults;
}

export const keller = defineEngine({
  name: 'keller',
  title: 'Keller box scheme',
  summary: 'The box scheme for first-order systems, of order 2 on any mesh',
  source: 'H. B. Keller, A new difference scheme for parabolic problems',
  options: MESH_OPTIONS,
  objection,
  reason: kindOfProblem,
  inspect(problem, options) {
    const faults = inspectFlux(problem, { ...options, nodesPerCell: 1, leastCells: 2 });
    return hasErrors(faults) ? faults : [...faults, ...checkBoxConditions(problem)];
  },
  fixedBy: ({ adapt }) => (adapt ? undefined : 'adapt=off'),
  habits: gridHabits,
  load: () => import('./solve.js'),
});
