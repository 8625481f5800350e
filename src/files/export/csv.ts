/** Solutions, reports and studies as CSV: commas, decimal points, and every digit of each number. */
import Papa from 'papaparse';
import type { Field } from '../../field/field.js';
import type { Plan } from '../../run/events.js';
import type { StudyRow, StudyTable } from '../../run/study/types.js';
import { samplesOf } from './samples.js';

type Cell = string | number | undefined;
type Names = Pick<Plan, 'space' | 'unknowns'>;

/** A text that a spreadsheet would take for a formula gets a leading apostrophe. What is not finite is left empty. */
export function csvOf(rows: readonly (readonly Cell[])[]): string {
  const plain = rows.map((row) =>
    row.map((cell) => (typeof cell === 'number' && !Number.isFinite(cell) ? undefined : cell)),
  );
  return `${Papa.unparse(plain, { escapeFormulae: /^\s*[-=+@\t\r＝＋－＠]/, newline: '\r\n' })}\r\n`;
}

/** One row for each point at each time, in pieces that are to be joined. */
export function* solutionCsv(
  { space, unknowns }: Names,
  solutions: readonly { readonly t: number | null; readonly field: Field }[],
): Generator<string, void, void> {
  const timed = solutions.some(({ t }) => t !== null);
  yield csvOf([[...(timed ? ['t'] : []), ...[...space, ...unknowns].map(({ name }) => name)]]);
  for (const { t, field } of solutions) {
    const { coordinates, values } = samplesOf(field);
    const columns = [...coordinates.slice(0, space.length), ...values];
    const count = space.length === 0 ? 1 : values[0].length;
    const cell = (value: number): string => (Number.isFinite(value) ? String(value) : '');
    for (let from = 0; from < count; from += 10_000) {
      const lines = Array.from({ length: Math.min(10_000, count - from) }, (_, k) =>
        [...(timed ? [t] : []), ...columns.map((column) => cell(column[from + k]))].join(),
      );
      yield `${lines.join('\r\n')}\r\n`;
    }
  }
}

/** One row for each time, or for each refinement of a steady problem. */
export function reportsCsv(
  names: readonly string[],
  rows: readonly {
    readonly t: number | null;
    readonly dofs: number;
    readonly estimate: number;
    readonly reports: readonly number[];
  }[],
): string {
  const timed = rows.some(({ t }) => t !== null);
  return csvOf([
    [...(timed ? ['t'] : []), 'unknowns', 'estimate', ...names],
    ...rows.map(({ t, dofs, estimate, reports }) => [...(timed ? [t ?? undefined] : []), dofs, estimate, ...reports]),
  ]);
}

export interface StudyColumn {
  readonly heading: string;
  readonly kind: 'text' | 'value' | 'count' | 'rough' | 'time' | 'order' | 'report';
  readonly cells: readonly Cell[];
}

/** The columns of a study's table that have something to show. The page and the command line lay out the same ones. */
export function studyColumns({ kind, varied, against, reports, rows }: StudyTable): StudyColumn[] {
  const column = (heading: string, as: StudyColumn['kind'], of: (row: StudyRow) => Cell): StudyColumn => ({
    heading,
    kind: as,
    cells: rows.map(of),
  });
  const columns = [
    ...(kind === 'race' || kind === 'pin'
      ? [column(kind === 'race' ? 'method' : 'run', 'text', ({ series }) => series)]
      : []),
    ...(kind === 'pin' ? [] : [column(varied.name, 'value', ({ value }) => value)]),
    column('unknowns', 'count', ({ dofs }) => dofs),
    column('steps', 'count', ({ steps }) => steps || undefined),
    column(against === 'next' ? 'difference' : 'error', 'rough', ({ error }) => error),
    column(varied.refined === 'degree' ? 'factor' : 'order', 'order', ({ order }) => order),
    column('estimate', 'rough', ({ estimate }) => estimate),
    ...(kind === 'race' ? [] : reports.map((name) => column(name, 'report', (row) => row.reports?.[name]))),
    column('seconds', 'time', ({ seconds }) => seconds),
    column('remark', 'text', ({ status, message }) => (status === 'ok' ? message : `${status}: ${message ?? ''}`)),
  ];
  return columns.filter(({ cells }) => cells.some((cell) => cell !== undefined));
}

export function studyCsv(table: StudyTable): string {
  const columns = studyColumns(table);
  return csvOf([
    columns.map(({ heading }) => heading),
    ...table.rows.map((_, i) => columns.map(({ cells }) => cells[i])),
  ]);
}
