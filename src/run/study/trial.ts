/** One run of a study. */
import type { RunOptions } from '../events.js';
import { run } from '../index.js';
import { reviewText } from '../review.js';
import type { StudyPlan, Trial, TrialResult, Variation } from './types.js';

/** A timed run that is shorter than this is mostly compilation the first time, so it is made up to three times. */
const SHORT = 0.4;
const SPARE = 1 / 3;

/** False if the run before it in its series failed, or was so slow that this one would be stopped. */
export function worthRunning(trial: Trial, before: TrialResult | undefined): boolean {
  return !before || (before.status === 'ok' && (before.seconds ?? 0) < SPARE * trial.seconds);
}

/** The text's own options that the variation leaves without effect, such as a cap on a mesh that is now fixed, are dropped. */
async function reconciled(text: string, variation: Variation, options: RunOptions): Promise<Variation> {
  const { review, steering } = await reviewText(text, { ...options, variation });
  const own = [steering.method, steering.stepper].flatMap((choice) => choice?.options ?? []);
  const blamed = own.filter(({ namePlace }) =>
    review.diagnostics.some(
      ({ severity, line, column }) => severity === 'error' && line === namePlace.line && column === namePlace.column,
    ),
  );
  return { ...variation, without: blamed.map(({ name }) => name) };
}

async function* once(
  text: string,
  plan: StudyPlan,
  trial: Trial,
  options: RunOptions,
): AsyncGenerator<number, TrialResult, void> {
  let [busy, resumed] = [0, performance.now()];
  for await (const event of run(text, { ...options, solutions: plan.kind !== 'sweep' })) {
    busy += (performance.now() - resumed) / 1000;
    if (event.type === 'done') {
      const { result, verdict, solutions } = event;
      const { status, diagnostics, outputs, stats } = result;
      const last = outputs.at(-1);
      if (status !== 'ok' || !last)
        return { status, message: diagnostics.find(({ severity }) => severity === 'error')?.message };
      const errors = Object.values(last.errors ?? {}).map(({ l2 }) => l2);
      return {
        status,
        ...(verdict.kind === 'missed' && trial.variation.verify !== false && { message: verdict.message }),
        seconds: busy,
        dofs: last.dofs,
        steps: stats.steps,
        ...(trial.variation.verify !== false && { estimate: last.estimate }),
        ...(errors.length > 0 && { error: Math.max(...errors) }),
        reports: plan.reports.map((name) => last.reports[name]),
        solution: solutions?.at(-1),
      };
    }
    if (busy > trial.seconds) break;
    if (event.type === 'step' || event.type === 'checking') yield event.progress;
    resumed = performance.now();
  }
  return { status: 'too slow', message: `It was stopped after ${trial.seconds} s.` };
}

/** Yields its progress from 0 to 1 at every step, so that the caller can stop it. Time spent paused does not count. */
export async function* runTrial(
  text: string,
  plan: StudyPlan,
  trial: Trial,
  { set, files }: Pick<RunOptions, 'set' | 'files'> = {},
): AsyncGenerator<number, TrialResult, void> {
  const given = { set: { ...set, ...trial.variation.set }, files };
  const options = { ...given, variation: await reconciled(text, trial.variation, given) };
  let result = yield* once(text, plan, trial, options);
  for (
    let repeats = 0;
    trial.timed && repeats < 2 && (result.seconds ?? Infinity) < SHORT / (1 + 3 * repeats);
    repeats++
  ) {
    const again = yield* once(text, plan, trial, options);
    if ((again.seconds ?? Infinity) < (result.seconds ?? 0)) result = again;
  }
  return result;
}
