/** Changes that sliders and menus make to a text. All else in it stays as typed. */
import type { Place } from './diagnostic.js';
import { canonicalName } from './greek.js';
import { isSymbol, isWord, outermost, span, spanOf, type Token } from './lexer.js';
import { LINE_END, sentencesOf, type Sentence } from './sentences.js';

export function offsetsOf(text: string, { line, column, endLine, endColumn }: Place): [number, number] {
  const starts = [0, ...Array.from(text.matchAll(new RegExp(LINE_END, 'g')), (end) => end.index + end[0].length)];
  return [starts[line - 1] + column - 1, starts[endLine - 1] + endColumn - 1];
}

/** Where the value of `k = 2 in [0, 10] log step 1` ends. */
export function endOfValue(tokens: readonly Token[]): number {
  const isEnd = (i: number): boolean =>
    i > 2 && (!isWord(tokens[i], 'log') || i === tokens.length - 1 || isWord(tokens[i + 1], 'in', 'step'));
  return outermost(tokens, (token) => isWord(token, 'in', 'step', 'log')).find(isEnd) ?? tokens.length;
}

/** The text with a new value for a parameter; unchanged if it has no such parameter. */
export function setParameter(text: string, name: string, value: number): string {
  const wanted = canonicalName(name);
  const lines = sentencesOf(text).filter(
    ({ tokens }) => tokens[0]?.text === wanted && isSymbol(tokens[1], '=') && tokens.length > 2,
  );
  const found = lines.find(({ keyword }) => keyword === 'param') ?? lines.find(({ keyword }) => !keyword);
  if (!found) return text;
  const [from, to] = offsetsOf(text, spanOf(found.tokens.slice(2, endOfValue(found.tokens))));
  // Fifteen digits drop the rounding error of a slider's arithmetic.
  return text.slice(0, from) + String(Number(value.toPrecision(15))) + text.slice(to);
}

export function appended(text: string, statement: string): string {
  const lineEnd = LINE_END.exec(text)?.[0] ?? '\n';
  const ended = text === '' || LINE_END.test(text.slice(-1));
  return `${text}${ended ? '' : lineEnd}${statement}${lineEnd}`;
}

/** Without a statement to take its place, the sentence goes, and so does its line if that is left empty. */
export function replaced(text: string, { head, tokens }: Sentence, statement: string | undefined): string {
  const [from, to] = offsetsOf(text, span(head, tokens.at(-1)));
  const [before, after] = [text.slice(0, from), text.slice(to)];
  if (statement !== undefined) return before + statement + after;
  const remainder = after.replace(/^[ \t]*;?[ \t]*/, '');
  const indented = before.length - before.split(LINE_END).at(-1)!.length;
  if (before.slice(indented).trim() !== '') return before + remainder;
  return before.slice(0, indented) + remainder.replace(/^(?:\r\n|\n|\r)/, '');
}

/** Replaces or appends the statement `keyword rest`, or removes it when `rest` is undefined. */
export function setStatement(
  text: string,
  keyword: 'method' | 'stepper' | 'solver' | 'tol',
  rest: string | undefined,
): string {
  const found = sentencesOf(text).find((sentence) => sentence.keyword === keyword);
  const statement = rest === undefined ? undefined : `${keyword} ${rest}`;
  if (found) return replaced(text, found, statement);
  return statement === undefined ? text : appended(text, statement);
}
