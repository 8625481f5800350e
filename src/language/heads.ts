/** The starts of statements that declare a name without a keyword. */
import { isSymbol, isWord, outermost, splitAt, type Token } from './lexer.js';
import { isComma, isInequality } from './sentences.js';

/** The variables that `x, y in [0, 1]` or `0 < x < 1` declares, and the index of the `in` or the two signs. */
export function intervalHead(tokens: readonly Token[]): { names: Token[]; marks: number[] } | undefined {
  if (outermost(tokens, (token) => isSymbol(token, '=')).length > 0) return undefined;
  const inside = outermost(tokens, (token) => isWord(token, 'in')).slice(0, 1);
  const marks = inside.length > 0 ? inside : outermost(tokens, isInequality);
  if (inside.length === 0 && marks.length !== 2) return undefined;
  const listed = inside.length > 0 ? tokens.slice(0, marks[0]) : tokens.slice(marks[0] + 1, marks[1]);
  const names = listed.filter((token) => !isSymbol(token, ',', '(', ')') && !isWord(token, 'for'));
  const commas = listed.filter(isComma).length;
  return names.length === commas + 1 && names.every(({ kind }) => kind === 'name') ? { names, marks } : undefined;
}

/** The head of `a = ...` or `f(s, q) = ...`, and where its value starts. */
export function definitionHead(tokens: readonly Token[]): { name: Token; args?: string[]; start: number } | undefined {
  const [name] = tokens;
  if (name?.kind !== 'name') return undefined;
  if (isSymbol(tokens[1], '=')) return { name, start: 2 };
  const close = tokens.findIndex((token) => isSymbol(token, ')'));
  if (!isSymbol(tokens[1], '(') || close < 3 || !isSymbol(tokens[close + 1], '=')) return undefined;
  const args = splitAt(tokens.slice(2, close), isComma);
  if (!args.every((arg) => arg.length === 1 && arg[0].kind === 'name')) return undefined;
  return { name, args: args.map(([arg]) => arg.text), start: close + 2 };
}
