/** Faults of a problem that are the same whichever engine takes it. */
import { figure, type Stepping } from '../engines/task.js';
import { checkKeep } from '../engines/time/keep-checks.js';
import { error, warning, type Diagnostic } from '../language/index.js';
import type { Problem } from '../problem/problem.js';
import { contains, nodesOf, TIME, variable, type Expr } from '../symbolic/index.js';

function unreportable({ reports, plots }: Problem): Diagnostic[] {
  const outOfReach = (node: Expr): boolean =>
    (node.kind === 'at' && node.args[4] !== variable(TIME)) || (node.kind === 'unknown' && node.orders[TIME] > 2);
  return [...reports, ...plots]
    .filter(({ value }) => contains(value, outOfReach))
    .map(({ place }) =>
      error(
        place,
        'A report or a plot takes the solution at the present time t, with time derivatives up to the second. To see another time, list it on an "output t = ..." line.',
      ),
    );
}

const MOST_FIXED_STEPS = 1e8;

function endlessSteps({ time, steering }: Problem, stepping: Stepping | undefined): Diagnostic[] {
  const steps = time ? (time.to - time.from) / (stepping?.fixedStep ?? stepping?.maxStep ?? Infinity) : 0;
  if (!steering.stepper || steps <= MOST_FIXED_STEPS || stepping?.stepLimit) return [];
  return [
    error(
      steering.stepper.place,
      `So short a step means ${figure(steps, 2)} steps, past the limit of ${figure(MOST_FIXED_STEPS)}. Use a longer one.`,
    ),
  ];
}

/** An unknown that evolves only in a boundary condition still needs a value to start from there. */
function unstarted({ conditions, unknowns }: Problem): Diagnostic[] {
  return conditions.flatMap(({ residual, place }) => {
    const rate = nodesOf([residual], 'unknown').find(
      ({ index, orders }) => orders[TIME] > 0 && unknowns[index].timeOrder === 0 && !unknowns[index].initial,
    );
    if (!rate) return [];
    const { name } = unknowns[rate.index];
    return warning(
      place,
      `This condition holds ${name}_t, and ${name} has no initial value, so the solver picks one. Give it with a line such as "${name} = 0 at t = 0".`,
    );
  });
}

export const checkProblem = (problem: Problem, stepping: Stepping | undefined): Diagnostic[] => [
  ...unreportable(problem),
  ...unstarted(problem),
  ...checkKeep(problem),
  ...endlessSteps(problem, stepping),
];
