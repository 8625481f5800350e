import type { Plan } from '../run/events.js';
import { run } from '../run/index.js';
import { filesBeside } from './attachments.js';
import { formatDiagnostics } from './diagnostics.js';
import { asJson, EXIT_CODES } from './outcome.js';
import { progressLine } from './progress.js';
import { nameOfSource, readProblem } from './read.js';
import { formatResult } from './table.js';

export interface SolveFlags {
  readonly json?: boolean;
  readonly set?: Readonly<Record<string, number>>;
}

const WIDTH_OFF_TERMINAL = 120;

/** Solves a file, prints the outcome and resolves to the exit code. */
export async function solveFile(file: string, { json, set }: SolveFlags): Promise<number> {
  const { stdout, stderr } = process;
  const text = await readProblem(file);
  const progress = stderr.isTTY && process.env.TERM !== 'dumb' ? progressLine(stderr) : undefined;
  let title: string | undefined;
  let plan: Plan | undefined;
  try {
    for await (const event of run(text, { set, files: filesBeside(file) })) {
      progress?.show(event);
      if (event.type === 'reviewed') [title, plan] = [event.review.outline.title, event.review.plan];
      if (event.type !== 'done') continue;

      const { result, verdict } = event;
      progress?.clear();
      if (json) stdout.write(asJson(result));
      else {
        stderr.write(formatDiagnostics(result.diagnostics, text, nameOfSource(file)));
        if (plan) stdout.write(formatResult({ title, plan, result, verdict }, stdout.columns || WIDTH_OFF_TERMINAL));
      }
      return EXIT_CODES[result.status];
    }
  } finally {
    progress?.clear();
  }
  throw new Error('The solver ended without a result.');
}
