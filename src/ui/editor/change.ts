import type { Place } from '../../language/index.js';

/** The shortest stretch of `before`, and its replacement, that turn it into `after`. */
export function changeBetween(before: string, after: string): { start: number; end: number; text: string } {
  const shorter = Math.min(before.length, after.length);
  const isTrailingHalf = (index: number): boolean => (before.charCodeAt(index) & 0xfc00) === 0xdc00;
  let start = 0;
  while (start < shorter && before[start] === after[start]) start++;
  if (isTrailingHalf(start)) start--;
  let tail = 0;
  while (start + tail < shorter && before.at(-1 - tail) === after.at(-1 - tail)) tail++;
  if (isTrailingHalf(before.length - tail)) tail--;
  return { start, end: before.length - tail, text: after.slice(start, after.length - tail) };
}

export function offsetOf(text: string, line: number, column: number): number {
  return text.split('\n', line - 1).reduce((offset, { length }) => offset + length + 1, column - 1);
}

export const replacePlace = (text: string, { line, column, endLine, endColumn }: Place, by: string): string =>
  text.slice(0, offsetOf(text, line, column)) + by + text.slice(offsetOf(text, endLine, endColumn));
