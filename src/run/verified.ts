/** Solves, checks against a tighter run, and solves again while that helps: the promise of `tol`. */
import { figure, type Demand } from '../engines/task.js';
import { compare, type Comparison } from './comparison.js';
import type { RunEvent } from './events.js';
import { runPass, type Bench, type PassRecord } from './pass.js';
import { askedOf, sizesInData, tightened } from './tolerance.js';

/** The check is this much tighter than the answer; if it cannot finish, the milder one is tried. */
const CHECK_FACTORS = [1 / 30, 1 / 4];
const MOST_RESOLVES = 3;
/** A new solve aims at this share of the tolerance, and is at most this much tighter than the last. */
const RESOLVE_AIM = 0.3;
const RESOLVE_LIMIT = 1 / 300;

export interface Outcome {
  readonly answer: PassRecord;
  readonly asked: Demand;
  readonly demand: Demand;
  readonly comparison: Comparison;
}

type Solving<Result> = Generator<RunEvent, Result, void>;

/** The first answer. An unknown that proves far smaller than its data suggested is solved again at its own scale. */
function* firstAnswer(bench: Bench): Solving<{ answer: PassRecord; asked: Demand; demand: Demand }> {
  let demand = askedOf(bench.problem, sizesInData(bench.problem));
  yield { type: 'pass' };
  for (let rescales = 0; ; rescales++) {
    const answer = yield* runPass(bench, { demand, asked: demand, checking: false });
    const asked = askedOf(bench.problem, answer.sizes);
    const assumed = demand.absolute;
    const small = asked.absolute.findIndex((value, k) => value < assumed[k] / 10);
    if (small < 0 || rescales === 2) return { answer, asked, demand };
    demand = { ...asked, absolute: asked.absolute.map((value, k) => Math.min(value, assumed[k])) };
    const { name } = bench.problem.unknowns[small];
    yield {
      type: 'pass',
      reason: `${name} is only about ${figure(answer.sizes[small], 1)}, so the tolerance follows its size`,
    };
  }
}

function* checkOf(bench: Bench, answer: PassRecord, asked: Demand, demand: Demand): Solving<PassRecord | undefined> {
  // A check runs on past a failure that a tighter tolerance might avoid, to see whether it does.
  const enough = answer.failure && answer.failure.kind !== 'numerical' ? answer.samples.length : undefined;
  if (enough === 0) return undefined;
  let best: PassRecord | undefined;
  for (const factor of CHECK_FACTORS) {
    const check = yield* runPass(bench, { demand: tightened(demand, factor), asked, checking: true, enough });
    if (!best || check.samples.length > best.samples.length) best = check;
    if (check.samples.length >= answer.samples.length && !(check.failure && !answer.failure)) break;
  }
  return best;
}

function checkedEvent({ measured, checked }: Comparison): RunEvent {
  const shown = measured.slice(0, checked);
  return {
    type: 'checked',
    times: shown.map(({ t }) => t ?? 0),
    estimates: shown.map(({ estimate }) => estimate),
    allowed: shown.map(({ allowed }) => allowed),
  };
}

/** Whether what the user has fixed leaves a tighter solve anything to gain. */
function canImprove({ engine, stepping, problem }: Bench, { measured }: Comparison): boolean {
  if (!engine.fixedBy) return true;
  const timeIsFixed = !problem.time || stepping.fixedStep !== undefined || stepping.relative !== undefined;
  return !timeIsFixed && measured.every(({ spatialExcess }) => spatialExcess < 1);
}

export function* solveVerified(bench: Bench): Solving<Outcome> {
  const { problem, gauge } = bench;
  let { answer, asked, demand } = yield* firstAnswer(bench);
  if (!problem.steering.verify) return { answer, asked, demand, comparison: compare(gauge, asked, answer) };

  let previous: Outcome | undefined;
  for (let resolves = 0; ; resolves++) {
    const check = yield* checkOf(bench, answer, asked, demand);
    const comparison = compare(gauge, asked, answer, check);
    const outcome = { answer, asked, demand, comparison };
    yield checkedEvent(comparison);

    const spurious = answer.failure?.kind === 'numerical' && check !== undefined && !check.failure;
    const stuck =
      previous !== undefined && !previous.answer.failure && comparison.excess > previous.comparison.excess / 1.5;
    const worthIt = answer.failure
      ? spurious && !bench.engine.fixedBy
      : comparison.excess > 1 && !stuck && canImprove(bench, comparison);
    const tighter = tightened(
      demand,
      spurious ? CHECK_FACTORS[0] : Math.max(RESOLVE_LIMIT, RESOLVE_AIM / comparison.excess),
    );
    if (!worthIt || resolves === MOST_RESOLVES || tighter.level === demand.level) return outcome;

    previous = outcome;
    demand = tighter;
    yield {
      type: 'pass',
      reason: spurious
        ? 'a tighter run went further'
        : `the check found ${figure(comparison.excess, 2)} times the allowed error`,
    };
    answer = yield* runPass(bench, { demand, asked, checking: false });
    if (answer.failure && !previous.answer.failure) return yield* fallBackTo(bench, previous);
    asked = askedOf(problem, answer.sizes);
  }
}

/** The page shows only the latest pass, so the earlier one is run again for it. */
function* fallBackTo(bench: Bench, outcome: Outcome): Solving<Outcome> {
  if (bench.detail !== 'frames') return outcome;
  yield { type: 'pass', reason: 'the tighter solve could not finish' };
  yield* runPass(bench, { demand: outcome.demand, asked: outcome.asked, checking: false });
  yield checkedEvent(outcome.comparison);
  return outcome;
}
