/** Warnings about a finished answer that concern the text more than the solver. */
import { figure } from '../engines/task.js';
import { warning, type Diagnostic } from '../language/index.js';
import type { Problem } from '../problem/problem.js';
import type { Output } from './result.js';
import type { Outcome } from './verified.js';

/** A true error this many times both the estimate and the tolerance is no mere underestimate. */
const FAR_OFF = 10;

const when = (t: number | null): string => (t === null ? '' : ` at t = ${figure(t)}`);

export function doubtsAbout(problem: Problem, outputs: readonly Output[], { comparison }: Outcome): Diagnostic[] {
  const undefinedReports = problem.reports.flatMap(({ name, place }) => {
    const output = outputs.find(({ reports }) => !Number.isFinite(reports[name]));
    if (!output) return [];
    return [
      warning(
        place,
        `The report ${name} is not a finite number${when(output.t)}. Look for a division by zero, sqrt or log of something negative, or a point outside the domain.`,
      ),
    ];
  });
  const mismatches = problem.unknowns.flatMap(({ name, exact }) => {
    const output = outputs.find(({ t, errors, estimate }) => {
      const allowed = comparison.measured.find((sample) => sample.t === t)?.allowed ?? 0;
      return errors?.[name] && !(errors[name].l2 <= FAR_OFF * Math.max(estimate, allowed));
    });
    if (!exact || !output?.errors || !problem.steering.verify) return [];
    const { l2 } = output.errors[name];
    const message = Number.isFinite(l2)
      ? `${name} differs from this formula by ${figure(l2, 2)}${when(output.t)}, far more than its estimated error of ${figure(output.estimate, 2)}. Check that the formula satisfies the equation and every condition; if it does, the problem has more than one solution or the answer is wrong.`
      : `This formula for ${name} is not a finite number${when(output.t)}, so there is no true error to show.`;
    return [warning(exact.place, message)];
  });
  return [...undefinedReports, ...mismatches];
}
