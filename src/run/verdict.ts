/** What the user is told about the accuracy of an answer. */
import { listed } from '../engines/options.js';
import { figure } from '../engines/task.js';
import { error, START_OF_TEXT, warning, type Diagnostic, type Place } from '../language/index.js';
import type { Verdict } from './events.js';
import type { Job } from './review.js';
import type { Outcome } from './verified.js';

/** An error of this share of the solution leaves nothing of it. */
const LOST = 0.3;
const NEAR_ROUNDING = 3e-12;

/** What the user has fixed that may be what limits the accuracy. */
function fixedParts({ engine, stepping, problem }: Job, spaceLimits: boolean): { what: string; place?: Place }[] {
  const { method, stepper } = problem.steering;
  const space = engine.fixedBy ? [{ what: `the mesh (${engine.fixedBy})`, place: method?.place }] : [];
  const ownTolerance = stepping.relative !== undefined || stepping.absolute !== undefined;
  const time = stepping.fixedStep
    ? `the step (dt=${figure(stepping.fixedStep)})`
    : ownTolerance
      ? "the stepper's own tolerance"
      : undefined;
  return (spaceLimits && space.length > 0) || !time ? space : [{ what: time, place: stepper?.place }, ...space];
}

export function judge(
  job: Job,
  { answer, asked, comparison, setback }: Outcome,
): { verdict: Verdict; diagnostics: Diagnostic[] } {
  const { time, steering, equations } = job.problem;
  const wasChecked = steering.verify && !job.habits.checksItself;
  const { measured, checked, checkFailure, excess } = comparison;
  const home = steering.tolerance?.place ?? equations.at(0)?.place ?? START_OF_TEXT;
  const firstMiss = measured.findIndex((sample, i) => sample.misses || (wasChecked && i >= checked));
  const firstOff = measured.findIndex((sample, i) => sample.excess > 1 || i === firstMiss);
  const holdsUntil = time && firstMiss >= 0 ? (measured[firstOff - 1]?.t ?? time.from) : undefined;
  const holds =
    holdsUntil === undefined || !steering.verify
      ? ''
      : holdsUntil === time?.from
        ? ` It is outside it from the first time checked, t = ${figure(measured[0].t ?? 0)}.`
        : ` It holds up to t = ${figure(holdsUntil)}.`;

  const fixed = fixedParts(
    job,
    measured.some(({ spatialExcess }) => spatialExcess > 0.7),
  );
  const unsettled =
    !time && fixed.length === 0 && (checkFailure?.kind === 'problem' || (excess > 1 && measured[0].relative > LOST));
  if (answer.failure || unsettled) {
    const message =
      answer.failure?.message ??
      'The solution changes completely as the mesh is refined, so the problem is singular or nearly so: it may be at a resonance, or have no solution. Change a coefficient or a condition.';
    const missed =
      holds && excess > 1 ? [warning(home, `Before the run stopped, the answer had left the tolerance.${holds}`)] : [];
    const verdict: Verdict = { kind: 'failed', message, holdsUntil: holdsUntil ?? measured.at(-1)?.t ?? undefined };
    return { verdict, diagnostics: [error(answer.failure?.place ?? equations[0].place, message), ...missed] };
  }

  if (firstMiss < 0 || (!steering.verify && fixed.length === 0)) {
    const estimate = Math.max(
      0,
      ...measured.filter((_, i) => answer.samples[i].reports).map((sample) => sample.estimate),
    );
    return { verdict: { kind: steering.verify ? 'within' : 'unchecked', estimate }, diagnostics: [] };
  }
  const size = `The estimated error is up to ${figure(Math.max(1.1, ...measured.map((sample) => sample.excess)), 2)} times the tolerance`;
  let message = `${size}, and tighter solves do not mend that.${holds} ${
    time && holdsUntil !== time.from
      ? 'The dynamics magnify small errors, as chaos and blow-up do; trust later times for their look only, or end the run earlier.'
      : `${steering.method ? 'Try another method, loosen' : 'Loosen'} tol, or smooth the data.`
  }`;
  if (setback) message = `${size}, and a tighter solve could not finish.${holds} It said: ${setback}`;
  if (answer.meshLimited) message = `${size}, because the mesh was refined no further.${holds}`;
  if (asked.level < NEAR_ROUNDING)
    message = `${size}.${holds} Rounding errors build up to about this size; loosen tol.`;
  if (excess <= 1)
    message = `The answer could not be checked to the end, because a tighter run stopped.${holds} That run said: ${checkFailure?.message ?? 'it found no solution.'}`;
  else if (fixed.length > 0) {
    message = `${size}: the accuracy is limited by ${listed(fixed.map(({ what }) => what))}, which the text fixes.${holds} Refine it, or leave it to the solver.`;
  }
  return {
    verdict: { kind: 'missed', message, holdsUntil },
    diagnostics: [warning((excess > 1 && fixed.at(0)?.place) || home, message)],
  };
}
