import type { Diagnostic } from '../language/index.js';
import { doubtsAbout } from './doubts.js';
import type { Review, RunEvent, RunOptions } from './events.js';
import { gaugeFor } from './gauge.js';
import type { Bench } from './pass.js';
import type { Output, SolveResult } from './result.js';
import { inTextOrder, reviewText, type Job } from './review.js';
import { tooLoose } from './tolerance.js';
import { judge } from './verdict.js';
import { replay, solveVerified, type Outcome } from './verified.js';

export type * from './events.js';
export type * from './result.js';

function outputsOf({ problem, gauge, habits }: Bench, { answer, comparison }: Outcome): Output[] {
  return answer.samples.flatMap(({ t, snapshot, reports }, i) => {
    if (!reports) return [];
    const errors = gauge.compareWithExact(snapshot, t, true)?.errors;
    const byName = problem.unknowns.flatMap(({ name }, k) => (errors?.[k] ? [[name, errors[k]] as const] : []));
    return {
      t,
      dofs: snapshot.dofs,
      elements: snapshot.degrees.length,
      estimate: comparison.measured[i].estimate,
      ...(errors && { errors: Object.fromEntries(byName) }),
      reports: Object.fromEntries(problem.reports.map(({ name }, r) => [name, reports[r]])),
      ...(snapshot.figures && {
        figures: Object.fromEntries((habits.figures ?? []).map((name, f) => [name, snapshot.figures?.[f] ?? NaN])),
      }),
    };
  });
}

async function* attempt(
  review: Review,
  job: Job,
  detail: Bench['detail'],
): AsyncGenerator<RunEvent, { review: Review; bench: Bench; outcome: Outcome }, void> {
  const bench: Bench = {
    ...job,
    solve: await job.engine.load(),
    gauge: gaugeFor(job.problem),
    notes: new Map(),
    detail,
  };
  return { review, bench, outcome: yield* solveVerified(bench) };
}

async function* events(
  text: string,
  options: RunOptions,
  detail: Bench['detail'],
): AsyncGenerator<RunEvent, void, void> {
  const started = performance.now();
  const seconds = (): number => (performance.now() - started) / 1000;
  const { review, job, understudy } = await reviewText(text, options);
  yield { type: 'reviewed', review };
  if (!job) {
    const stats = { seconds: seconds(), steps: 0, remeshes: 0, iterations: 0 };
    const result: SolveResult = {
      status: 'invalid',
      method: null,
      diagnostics: review.diagnostics,
      outputs: [],
      stats,
    };
    yield { type: 'done', result, verdict: { kind: 'invalid' } };
    return;
  }

  let chosen = yield* attempt(review, job, detail);
  const second = chosen.outcome.answer.failure?.kind === 'numerical' ? understudy() : undefined;
  if (second?.job) {
    yield { type: 'reviewed', review: second.review };
    const other = yield* attempt(second.review, second.job, detail);
    if (!other.outcome.answer.failure) chosen = other;
    else {
      yield { type: 'reviewed', review };
      yield* replay(chosen.bench, chosen.outcome, `${second.job.plan.method} broke down too`);
    }
  }

  const { bench, outcome } = chosen;
  const { verdict, diagnostics } = judge(bench, outcome);
  const { warnings, sizes, counts } = outcome.answer;
  const outputs = verdict.kind === 'failed' && !outcome.answer.failure ? [] : outputsOf(bench, outcome);
  const doubts = verdict.kind === 'failed' ? [] : doubtsAbout(job.problem, outputs, outcome);
  const told: Diagnostic[] = [
    ...doubts,
    ...chosen.review.diagnostics,
    ...warnings,
    ...tooLoose(job.problem, sizes),
    ...diagnostics,
  ];
  const result: SolveResult = {
    status: verdict.kind === 'failed' ? 'failed' : 'ok',
    method: bench.plan.method,
    diagnostics: inTextOrder(told),
    ...(bench.remarks.length > 0 && { remarks: bench.remarks }),
    outputs,
    stats: { seconds: seconds(), ...counts },
  };
  const solutions = outcome.answer.samples.flatMap(({ t, reports, snapshot: { field, nodal, slope } }) =>
    reports && outputs.length > 0 ? { t, field, nodal, slope } : [],
  );
  yield { type: 'done', result, verdict, ...(options.solutions && { solutions }) };
}

/** Solves a text step by step. The caller pauses by not asking for the next event, and stops by leaving the loop. */
export async function* run(text: string, options: RunOptions = {}): AsyncGenerator<RunEvent, void, void> {
  yield* events(text, options, options.frames ? 'frames' : 'steps');
}

type Inputs = Pick<RunOptions, 'set' | 'files'>;

/** Solves a text in one go. Its studies are planned in the review, and not made. */
export async function solveReviewed(
  text: string,
  options: Inputs & { readonly onStep?: () => void },
): Promise<{ result: SolveResult; review: Review }> {
  let review: Review | undefined;
  for await (const event of events(text, options, options.onStep ? 'steps' : 'none')) {
    if (event.type === 'step' || event.type === 'checking') options.onStep?.();
    if (event.type === 'reviewed') review = event.review;
    if (event.type === 'done' && review) return { result: event.result, review };
  }
  throw new Error('the run ended without a result');
}

export const solve = async (text: string, options: Inputs = {}): Promise<SolveResult> =>
  (await solveReviewed(text, options)).result;
