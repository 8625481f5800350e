import { solveReviewed } from './run/index.js';
import type { SolveResult } from './run/result.js';
import type { StudyTable } from './run/study/types.js';

export type { Diagnostic, Place } from './language/diagnostic.js';
export type { Norms, Output, SolveResult, Stats } from './run/result.js';
export type { StudyRow, StudyTable } from './run/study/types.js';

export interface SolveOptions {
  /** Values that replace those of the named `param`s. */
  readonly set?: Readonly<Record<string, number>>;
  /** The contents of the files that the text names, such as a mesh or a table. */
  readonly files?: Readonly<Record<string, Uint8Array>>;
  /** Called after each step or refinement of the text's own run. If it throws, the solve stops and rejects with that. */
  readonly onStep?: () => void;
}

/**
 * Solves the text of a `.pde` file, and resolves to the object that `fluxion solve --json` prints.
 * A wrong text or a failed solve does not reject: `status` and `diagnostics` tell of it.
 */
export async function solve(text: string, options: SolveOptions = {}): Promise<SolveResult> {
  if (typeof text !== 'string') {
    throw new TypeError(
      `solve takes the problem as a string, not ${typeof text}. Read a file with the encoding 'utf8'.`,
    );
  }
  const given = { set: options.set, files: new Map(Object.entries(options.files ?? {})) };
  const { result, review } = await solveReviewed(text, { ...given, onStep: options.onStep });
  if (!review.studies?.length) return result;
  const { runStudy } = await import('./run/study/index.js');
  const studies: StudyTable[] = [];
  for (const plan of review.studies) studies.push(await runStudy(text, plan, given));
  return { ...result, studies };
}
