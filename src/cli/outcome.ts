import { error, START_OF_TEXT } from '../language/diagnostic.js';
import type { SolveResult } from '../run/result.js';

export const EXIT_CODES: Readonly<Record<SolveResult['status'], number>> = { ok: 0, failed: 1, invalid: 2 };

/** A fault in what the user asked for. Its message is complete as it stands. */
export class UsageError extends Error {}

/** The result of a command that ended before the solver could give one. */
export const resultOfFault = (status: 'invalid' | 'failed', message: string): SolveResult => ({
  status,
  method: null,
  diagnostics: [error(START_OF_TEXT, message)],
  outputs: [],
  stats: { seconds: 0, steps: 0, remeshes: 0, iterations: 0 },
});

export const asJson = (result: SolveResult): string => `${JSON.stringify(result, undefined, 2)}\n`;

/** The system's name for a fault, such as ENOENT. */
export const codeOf = (fault: unknown): string =>
  fault instanceof Error && 'code' in fault && typeof fault.code === 'string' ? fault.code : '';

export const messageOf = (fault: unknown): string => (fault instanceof Error ? fault.message : String(fault));
