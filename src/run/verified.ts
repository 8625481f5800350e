/** Solves, checks against a tighter run, and solves again while that helps: the promise of `tol`. */
import { figure, type Demand } from '../engines/task.js';
import { compare, type Check, type Comparison } from './comparison.js';
import type { RunEvent } from './events.js';
import { runPass, type Bench, type PassRecord } from './pass.js';
import { askedOf, sizesInData, tightened } from './tolerance.js';

/** A check's demand as a share of the answer's: for the first answer, for later ones, and when such a check cannot finish. */
const FIRST_CHECK = 1 / 30;
const LATER_CHECK = 1 / 7;
const MILDEST_CHECK = 1 / 4;
/** Rounding allows no smaller relative errors, and a check needs room below the answer. */
const TIGHTEST_ANSWER = 1e-14;
const TIGHTEST_CHECK = 2.5e-15;
/** Steps times unknowns below which another solve is tried whatever its chances, since it pushes back the time of the miss. */
const CHEAP_RUN = 5e4;
const MOST_RESOLVES = 3;
/** A new solve aims at this share of the tolerance, and is at most this much tighter than the last. */
const RESOLVE_AIM = 0.25;
const RESOLVE_LIMIT = 1 / 300;

interface Attempt {
  readonly answer: PassRecord;
  readonly asked: Demand;
  readonly demand: Demand;
}

export interface Outcome extends Attempt {
  readonly comparison: Comparison;
  /** Why a tighter solve, which this answer needed, could not finish. */
  readonly setback?: string;
}

type Solving<Result> = Generator<RunEvent, Result, void>;

/** The first answer. An unknown that proves far smaller than its data suggested is solved again at its own scale. */
function* firstAnswer(bench: Bench): Solving<Attempt> {
  let demand = askedOf(bench.problem, sizesInData(bench.problem));
  yield { type: 'pass' };
  for (let rescales = 0; ; rescales++) {
    const answer = yield* runPass(bench, { demand, asked: demand, checking: false });
    const asked = askedOf(bench.problem, answer.sizes);
    const assumed = demand.absolute;
    // Where no check follows, a miss by a smaller margin would not be mended later.
    const misses = (own: Demand): boolean => compare(bench, own, answer).excess > 1;
    const margin = bench.habits.checksItself && !bench.engine.fixedBy && misses(asked) && !misses(demand) ? 1 : 4;
    const small = asked.absolute.findIndex((value, k) => value < assumed[k] / margin);
    if (small < 0 || rescales === 2) return { answer, asked, demand };
    demand = { ...asked, absolute: asked.absolute.map((value, k) => Math.min(value, assumed[k])) };
    const { name } = bench.problem.unknowns[small];
    yield {
      type: 'pass',
      reason: `${name} is only about ${figure(answer.sizes[small], 1)}, so the tolerance follows its size`,
    };
  }
}

const mayBeSpurious = ({ failure }: PassRecord): boolean =>
  failure?.kind === 'numerical' || failure?.kind === 'dynamics';

function* checkOf(bench: Bench, { answer, asked, demand }: Attempt, factor: number): Solving<Check | undefined> {
  // A check runs on past a failure that a tighter tolerance might avoid, to see whether it does.
  const enough = answer.failure && !mayBeSpurious(answer) ? answer.samples.length : undefined;
  if (enough === 0) return undefined;
  function* checkAt(share: number): Solving<Check> {
    const tighter = tightened(demand, share, TIGHTEST_CHECK);
    return {
      ...(yield* runPass(bench, { demand: tighter, asked, checking: true, enough })),
      factor: Math.min(0.5, tighter.level / demand.level),
    };
  }
  const check = yield* checkAt(factor);
  if (check.samples.length >= answer.samples.length || factor >= MILDEST_CHECK || check.failure?.kind === 'problem')
    return check;
  const milder = yield* checkAt(MILDEST_CHECK);
  return milder.samples.length > check.samples.length ? milder : check;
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
  // With a fixed step, only an error in space of some weight is worth another solve.
  if (!engine.fixedBy)
    return stepping.fixedStep === undefined || measured.some(({ spatialExcess }) => spatialExcess > 0.2);
  const timeIsFixed = !problem.time || stepping.fixedStep !== undefined || stepping.relative !== undefined;
  return !timeIsFixed && measured.every(({ spatialExcess }) => spatialExcess < 1);
}

/** With nothing fixed or capped by the text, a check is an ordinary solve at a tighter tolerance, and can be the next answer. */
function checkIsOrdinary({ engine, problem: { steering } }: Bench): boolean {
  const capped = steering.method?.options.some(({ name }) => name === 'maxdofs' || name === 'conditions');
  return !engine.fixedBy && !capped && !steering.stepper?.options.length;
}

const isFixedInPart = ({ engine, stepping }: Bench): boolean =>
  engine.fixedBy !== undefined || stepping.fixedStep !== undefined || stepping.relative !== undefined;

/** In chaos the error grows exponentially until it is as large as the solution. Whether, at that rate, no tolerance would do. */
function isHopeless({ comparison: { measured }, demand, answer }: Outcome): boolean {
  const lost = measured.findLastIndex(({ relative }) => relative < 0.1) + 1;
  const missed = measured.findIndex(({ excess }) => excess > 1);
  if (lost >= measured.length || lost <= missed || answer.counts.steps * answer.samples[0].snapshot.dofs < CHEAP_RUN)
    return false;
  const growth = Math.log(measured[lost].excess / measured[missed].excess) / (lost - missed);
  return demand.level * Math.exp(-growth * (measured.length - missed)) < 1e-11;
}

/** The demand of the next solve, and the check if it can serve as that solve. Undefined when no solve would help. */
function nextSolve(
  bench: Bench,
  outcome: Outcome,
  check: Check,
  history: readonly Outcome[],
): { demand: Demand; adopted?: Check; reason: string } | undefined {
  const { answer, demand, comparison } = outcome;
  const spurious = mayBeSpurious(answer) && !check.failure && !bench.engine.fixedBy;
  // Errors are not quite proportional to the tolerance, so only a large tightening that gains little proves it useless.
  const stuck = history.some(
    (earlier) =>
      !earlier.answer.failure &&
      demand.level < earlier.demand.level / (isFixedInPart(bench) ? 25 : 500) &&
      comparison.excess > earlier.comparison.excess / 2,
  );
  const gains =
    comparison.excess > 1 && !stuck && !answer.meshLimited && !isHopeless(outcome) && canImprove(bench, comparison);
  const worthIt = answer.failure
    ? spurious || (gains && answer.failure.kind === 'dynamics' && history.length === 0)
    : gains;
  if (!worthIt || history.length === MOST_RESOLVES) return undefined;

  const wanted = answer.failure ? check.factor : Math.max(RESOLVE_LIMIT, RESOLVE_AIM / comparison.excess);
  const near =
    wanted > check.factor / 3 && wanted < 3 * check.factor && demand.relative * check.factor >= TIGHTEST_ANSWER;
  const adopted = near && checkIsOrdinary(bench) && check.samples.length >= answer.samples.length ? check : undefined;
  const tighter = tightened(demand, adopted?.factor ?? wanted, TIGHTEST_ANSWER);
  const reason = spurious
    ? 'a tighter run went further'
    : `the check found ${figure(comparison.excess, 2)} times the allowed error`;
  return tighter.level < 0.9 * demand.level ? { demand: tighter, adopted, reason } : undefined;
}

export function* solveVerified(bench: Bench): Solving<Outcome> {
  const { problem, habits } = bench;
  let attempt = yield* firstAnswer(bench);
  if (!problem.steering.verify || habits.checksItself) {
    return { ...attempt, comparison: compare(bench, attempt.asked, attempt.answer) };
  }

  for (const history: Outcome[] = []; ;) {
    const factor = Math.max(habits.checkFactor ?? 0, history.length === 0 ? FIRST_CHECK : LATER_CHECK);
    const check = yield* checkOf(bench, attempt, factor);
    const outcome = { ...attempt, comparison: compare(bench, attempt.asked, attempt.answer, check) };
    yield checkedEvent(outcome.comparison);
    const next = check && nextSolve(bench, outcome, check, history);
    if (!next) return outcome;

    history.push(outcome);
    const { demand, adopted, reason } = next;
    yield { type: 'pass', reason };
    const answer =
      adopted && bench.detail !== 'frames'
        ? adopted
        : yield* runPass(bench, { demand, asked: attempt.asked, checking: false });
    if (answer.failure && !attempt.answer.failure) {
      yield* replay(bench, outcome, 'the tighter solve could not finish');
      return { ...outcome, setback: answer.failure.message };
    }
    attempt = { answer, asked: askedOf(problem, answer.sizes), demand };
  }
}

/** The page shows only the latest pass, so to go back to an earlier one it is run again. */
export function* replay(bench: Bench, outcome: Outcome, reason: string): Solving<void> {
  if (bench.detail !== 'frames') return;
  yield { type: 'pass', reason };
  yield* runPass(bench, { demand: outcome.demand, asked: outcome.asked, checking: false });
  yield checkedEvent(outcome.comparison);
}
