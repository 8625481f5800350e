import type { Diagnostic } from '../language/diagnostic.js';

const EXCERPT_WIDTH = 100;

/** Replaces control characters one for one, so that a file cannot steer the terminal and its columns stay put. */
export const printable = (text: string): string => text.replace(/\p{Cc}/gu, ' ');

/** The columns that a terminal gives to a text: none to combining marks, and one to a surrogate pair. */
const widthOf = (text: string): number => text.match(/[^\p{Mn}\p{Cf}]/gu)?.length ?? 0;

/** The line, or the part of a long line that is near the fault, with carets under the fault. */
function excerpt(source: string, { line, column, endLine, endColumn }: Diagnostic): string {
  const start = Math.min(column - 1, source.length);
  const from = Math.max(0, Math.min(start - EXCERPT_WIDTH / 2, source.length - EXCERPT_WIDTH));
  const to = Math.min(source.length, from + EXCERPT_WIDTH);
  const end = endLine > line ? to : Math.min(endColumn - 1, to);
  const before = (from > 0 ? '...' : '') + source.slice(from, start);
  const shown = before + source.slice(start, to) + (to < source.length ? '...' : '');
  const carets = ' '.repeat(widthOf(before)) + '^'.repeat(Math.max(1, widthOf(source.slice(start, end))));
  const number = String(line).padStart(4);
  return `${number} | ${shown}\n${' '.repeat(number.length)} | ${carets}\n`;
}

/** Each diagnostic as `file:line:column: severity: message`, which editors can follow, above the line it points at. */
export function formatDiagnostics(diagnostics: readonly Diagnostic[], text: string, file: string): string {
  const lines = text.split(/\r\n|[\n\r\u0085\u2028\u2029]/);
  const format = (diagnostic: Diagnostic): string => {
    const { severity, line, column, endLine, endColumn, message } = diagnostic;
    const source = printable(lines[line - 1] ?? '');
    const belongsToNoLine = endLine === 1 && endColumn === 1;
    const heading = printable(`${file}${belongsToNoLine ? '' : `:${line}:${column}`}: ${severity}: ${message}`);
    return `${heading}\n${belongsToNoLine || source.trim() === '' ? '' : excerpt(source, diagnostic)}\n`;
  };
  return diagnostics.map(format).join('');
}
