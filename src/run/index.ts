import type { Diagnostic } from '../language/index.js';
import type { RunEvent, RunOptions } from './events.js';
import { gaugeFor } from './gauge.js';
import type { Bench } from './pass.js';
import type { Output, SolveResult } from './result.js';
import { inTextOrder, reviewText } from './review.js';
import { tooLoose } from './tolerance.js';
import { judge } from './verdict.js';
import { solveVerified, type Outcome } from './verified.js';

export type * from './events.js';
export type * from './result.js';

function outputsOf({ problem, gauge }: Bench, { answer, comparison }: Outcome): Output[] {
  return answer.samples.flatMap(({ t, snapshot, reports }, i) => {
    if (!reports) return [];
    const errors = gauge.compareWithExact(snapshot, t)?.errors;
    const byName = problem.unknowns.flatMap(({ name }, k) => (errors?.[k] ? [[name, errors[k]] as const] : []));
    return {
      t,
      dofs: snapshot.dofs,
      elements: snapshot.degrees.length,
      estimate: comparison.measured[i].estimate,
      ...(errors && { errors: Object.fromEntries(byName) }),
      reports: Object.fromEntries(problem.reports.map(({ name }, r) => [name, reports[r]])),
    };
  });
}

async function* events(
  text: string,
  set: RunOptions['set'],
  detail: Bench['detail'],
): AsyncGenerator<RunEvent, SolveResult, void> {
  const started = performance.now();
  const seconds = (): number => (performance.now() - started) / 1000;
  const { review, job } = await reviewText(text, set);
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
    return result;
  }

  const bench: Bench = {
    ...job,
    solve: await job.engine.load(),
    gauge: gaugeFor(job.problem),
    notes: new Map(),
    detail,
  };
  const outcome = yield* solveVerified(bench);
  const { verdict, diagnostics } = judge(job, outcome);
  const { warnings, sizes, counts } = outcome.answer;
  const told: Diagnostic[] = [...review.diagnostics, ...warnings, ...tooLoose(job.problem, sizes), ...diagnostics];
  const result: SolveResult = {
    status: verdict.kind === 'failed' ? 'failed' : 'ok',
    method: job.plan.method,
    diagnostics: inTextOrder(told),
    outputs: outputsOf(bench, outcome),
    stats: { seconds: seconds(), ...counts },
  };
  yield { type: 'done', result, verdict };
  return result;
}

/** Solves a text step by step. The caller pauses by not asking for the next event, and stops by leaving the loop. */
export async function* run(text: string, options: RunOptions = {}): AsyncGenerator<RunEvent, void, void> {
  yield* events(text, options.set, options.frames ? 'frames' : 'steps');
}

export async function solve(text: string, options: Pick<RunOptions, 'set'> = {}): Promise<SolveResult> {
  const running = events(text, options.set, 'none');
  for (;;) {
    const next = await running.next();
    if (next.done) return next.value;
  }
}
