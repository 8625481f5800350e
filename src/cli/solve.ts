import type { Review, RunEvent, RunOptions } from '../run/events.js';
import { run } from '../run/index.js';
import type { StudyPlan, StudyTable } from '../run/study/types.js';
import { filesBeside } from './attachments.js';
import { formatDiagnostics } from './diagnostics.js';
import { checkTargets, EXPORTS, idleFlag, writeExports, type ExportFlags } from './exports.js';
import { asJson, EXIT_CODES, UsageError } from './outcome.js';
import { progressLine } from './progress.js';
import { nameOfSource, readProblem } from './read.js';
import { formatStudy } from './studies.js';
import { formatResult } from './table.js';

export interface SolveFlags extends ExportFlags {
  readonly json?: boolean;
  readonly set?: Readonly<Record<string, number>>;
}

const WIDTH_OFF_TERMINAL = 120;

const onTerminal = (): boolean => process.stderr.isTTY && process.env.TERM !== 'dumb';

async function solved(
  text: string,
  options: RunOptions,
  flags: SolveFlags,
): Promise<Extract<RunEvent, { type: 'done' }> & { review: Review }> {
  const progress = onTerminal() ? progressLine(process.stderr) : undefined;
  let review: Review | undefined;
  try {
    for await (const event of run(text, options)) {
      progress?.show(event);
      if (event.type === 'done' && review) return { ...event, review };
      if (event.type !== 'reviewed') continue;
      review = event.review;
      const idle = review.plan && idleFlag(flags, review.plan, review.studies?.length ?? 0);
      if (idle) throw new UsageError(idle);
    }
  } finally {
    progress?.clear();
  }
  throw new Error('The solver ended without a result.');
}

async function studied(text: string, plan: StudyPlan, options: RunOptions): Promise<StudyTable> {
  const { runStudy } = await import('../run/study/index.js');
  const show = (line: string): void => {
    if (onTerminal()) process.stderr.write(`\r\u001b[K${line}`);
  };
  const table = await runStudy(text, plan, options, (k) =>
    show(`Study on line ${plan.line}: run ${k + 1} of ${plan.trials.length}`),
  );
  show('');
  return table;
}

/** Solves a file, makes its studies, prints the outcome and resolves to the exit code. */
export async function solveFile(file: string, flags: SolveFlags): Promise<number> {
  const { stdout, stderr } = process;
  const text = await readProblem(file);
  checkTargets(flags, file);
  const options = { set: flags.set, files: filesBeside(file), solutions: EXPORTS.some((flag) => flag in flags) };
  const { result, verdict, review, solutions = [] } = await solved(text, options, flags);
  const { plan, outline } = review;
  if (!flags.json) {
    stderr.write(formatDiagnostics(result.diagnostics, text, nameOfSource(file)));
    if (plan)
      stdout.write(formatResult({ title: outline.title, plan, result, verdict }, stdout.columns || WIDTH_OFF_TERMINAL));
  }
  const studies: StudyTable[] = [];
  for (const study of review.studies ?? []) {
    studies.push(await studied(text, study, options));
    if (!flags.json) stdout.write(formatStudy(studies[studies.length - 1]));
  }
  const whole = studies.length > 0 ? { ...result, studies } : result;
  if (plan) await writeExports(flags, plan, whole, solutions);
  if (flags.json) stdout.write(asJson(whole));
  return EXIT_CODES[result.status];
}
