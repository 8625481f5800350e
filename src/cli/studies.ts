import { studyColumns, type StudyColumn } from '../files/export/csv.js';
import type { StudyTable } from '../run/study/types.js';
import { printable } from './diagnostics.js';

const FORMATS: Record<StudyColumn['kind'], (value: number) => string> = {
  text: String,
  count: String,
  value: (value) => String(Number(value.toPrecision(6))),
  rough: (value) => value.toExponential(2),
  time: (value) => value.toFixed(3),
  order: (value) => value.toFixed(2),
  report: (value) => value.toPrecision(7),
};

/** A study's title, its table and its finding. */
export function formatStudy(table: StudyTable): string {
  const columns = studyColumns(table).map(({ heading, kind, cells }) => {
    const texts = [heading, ...cells.map((cell) => (typeof cell === 'number' ? FORMATS[kind](cell) : (cell ?? '')))];
    const width = Math.max(...texts.map(({ length }) => length));
    return texts.map((text) => printable(kind === 'text' ? text.padEnd(width) : text.padStart(width)));
  });
  const lines = (columns.at(0) ?? []).map((_, i) => `  ${columns.map((cells) => cells[i]).join('  ')}`.trimEnd());
  return `\n${printable(table.title)}\n\n${lines.join('\n')}\n\n${printable(table.summary)}\n`;
}
