import type { Demand, SolverFailure } from '../engines/task.js';
import { allowance } from './frames.js';
import type { Bench, PassRecord } from './pass.js';

/** A text that lists output times asks for the tolerance at those. Between them the error may be this many times larger. */
const SLACK = 10;

/** A checking run, whose demand was `factor` times that of the answer. */
export interface Check extends PassRecord {
  readonly factor: number;
}

/** The whole error of an answer at one of its samples. */
export interface Measured {
  readonly t: number | null;
  /** The largest L2 error of any unknown, and what the tolerance allows that unknown. */
  readonly estimate: number;
  readonly allowed: number;
  /** The largest ratio of error to allowance, and of error to size. */
  readonly excess: number;
  readonly relative: number;
  /** Whether it is further off than can be let pass. */
  readonly misses: boolean;
  /** The same ratio for the answer's own estimate of its error in space. */
  readonly spatialExcess: number;
}

export interface Comparison {
  /** One for each sample of the answer. Those that the check did not reach have only the answer's own estimate. */
  readonly measured: readonly Measured[];
  readonly checked: number;
  /** The largest excess, with the slack between listed output times taken out. */
  readonly excess: number;
  readonly checkFailure?: SolverFailure;
}

/** The error of U is taken as hypot(|U − V| / (1 − factor), V's own error in space), V being the check. Without one, U's own estimate stands. */
export function compare(
  { gauge, problem, habits }: Bench,
  asked: Demand,
  answer: PassRecord,
  check?: Check,
): Comparison {
  const slackAt = (i: number): number => (problem.outputTimes.length > 1 && !answer.samples[i].reports ? SLACK : 1);
  const measured = answer.samples.map(({ t, snapshot }, i): Measured => {
    const better = check?.samples.at(i)?.snapshot;
    const worst = {
      t,
      estimate: 0,
      allowed: allowance(gauge, asked, snapshot.field, 0),
      excess: 0,
      relative: 0,
      spatialExcess: 0,
    };
    snapshot.spatialErrors.forEach((own, k) => {
      const measure = better
        ? Math.hypot(gauge.distance(snapshot, better, k) / (1 - (check?.factor ?? 0)), better.spatialErrors[k])
        : own;
      const estimate = Number.isNaN(measure) ? Infinity : measure;
      if (estimate === 0) return;
      const allowed = allowance(gauge, asked, (better ?? snapshot).field, k);
      if (estimate > worst.estimate) Object.assign(worst, { estimate, allowed });
      worst.excess = Math.max(worst.excess, estimate / allowed);
      worst.relative = Math.max(worst.relative, estimate / (gauge.norm(snapshot.field, k) + allowed));
      worst.spatialExcess = Math.max(worst.spatialExcess, own / allowed);
    });
    if (better && habits.excess) worst.excess = Math.max(worst.excess, habits.excess(snapshot, better, asked));
    return { ...worst, misses: worst.excess > slackAt(i) };
  });
  const checked = Math.min(measured.length, check?.samples.length ?? 0);
  const excess = Math.max(0, ...measured.map((sample, i) => sample.excess / slackAt(i)));
  return { measured, checked, excess, checkFailure: checked < measured.length ? check?.failure : undefined };
}
