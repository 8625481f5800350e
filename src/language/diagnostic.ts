/** A stretch of the text. Lines and columns count from 1, in UTF-16 units of the text as typed; the end is exclusive. */
export interface Place {
  readonly line: number;
  readonly column: number;
  readonly endLine: number;
  readonly endColumn: number;
}

export interface Diagnostic extends Place {
  readonly severity: 'error' | 'warning';
  /** Plain text in the user's terms, ending in a way forward where there is one. */
  readonly message: string;
  /** Text that would mend the fault if it replaced this place. */
  readonly suggestion?: string;
  /** The stretches of a plane region's boundary that it is about, as x0, y0, x1, y1 for each. */
  readonly highlight?: readonly number[];
}

/** For a fault that belongs to no line. */
export const START_OF_TEXT: Place = { line: 1, column: 1, endLine: 1, endColumn: 1 };

function diagnostic(severity: Diagnostic['severity'], place: Place, message: string, suggestion?: string): Diagnostic {
  const { line, column, endLine, endColumn } = place;
  return { severity, line, column, endLine, endColumn, message, ...(suggestion === undefined ? {} : { suggestion }) };
}

export const error = (place: Place, message: string, suggestion?: string): Diagnostic =>
  diagnostic('error', place, message, suggestion);

export const warning = (place: Place, message: string): Diagnostic => diagnostic('warning', place, message);

export const hasErrors = (diagnostics: readonly Diagnostic[]): boolean =>
  diagnostics.some(({ severity }) => severity === 'error');
