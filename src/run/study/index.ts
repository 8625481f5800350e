import type { RunOptions } from '../events.js';
import { tabulate } from './table.js';
import { runTrial, worthRunning } from './trial.js';
import type { StudyPlan, StudyTable, TrialResult } from './types.js';

export { runTrial, tabulate, worthRunning };
export type * from './types.js';

/** Runs a study's trials one after another on this thread. `onTrial` is told of each as it begins. */
export async function runStudy(
  text: string,
  plan: StudyPlan,
  options: Pick<RunOptions, 'set' | 'files'> = {},
  onTrial?: (index: number) => void,
): Promise<StudyTable> {
  const results: TrialResult[] = [];
  for (const [index, trial] of plan.trials.entries()) {
    if (trial.after !== undefined && !worthRunning(trial, results[trial.after])) results.push({ status: 'skipped' });
    else {
      onTrial?.(index);
      const running = runTrial(text, plan, trial, options);
      let next = await running.next();
      while (!next.done) next = await running.next();
      results.push(next.value);
    }
  }
  return tabulate(plan, results);
}
