/** Recognises `du/dt`, `∂²u/∂x∂y`, `d/dx`, `\frac{\partial u}{\partial t}` and `∂_x`. */
import type { Cursor } from './cursor.js';
import { isSymbol, opens, span, type Token } from './lexer.js';
import { LIMITS } from './limits.js';
import { variablesIn, variablesOf, type Scope } from './scope.js';
import { fail } from './syntax.js';

export interface Leibniz {
  /** `n` stands for the outward normal, unless it is a variable. */
  readonly by: readonly string[];
  /** What is differentiated, if it stands above the line; otherwise it follows. */
  readonly operand?: readonly Token[];
  readonly end: number;
}

/** A whole power at `index`, and the index after it. */
function powerAt(tokens: readonly Token[], index: number): [number, number] {
  if (!isSymbol(tokens[index], '^')) return [1, index];
  const braced = opens(tokens[index + 1]);
  const digits = tokens[index + (braced ? 2 : 1)];
  if (digits?.kind !== 'number' || !/^[1-9]\d*$/.test(digits.text)) return [1, index];
  if (Number(digits.text) > LIMITS.derivativeOrder)
    fail(digits, `The limit on the order of a derivative is ${LIMITS.derivativeOrder}.`);
  return [Number(digits.text), index + (braced ? 4 : 2)];
}

const isMark = (token: Token | undefined): boolean =>
  isSymbol(token, '∂') || (token?.kind === 'name' && token.text === 'd');

/** `∂x∂y`, `dx^2` or `dx2` at `start`, read until `order` is reached. */
function denominator(tokens: readonly Token[], start: number, order: number, scope: Scope): Leibniz | undefined {
  const variables = [...variablesOf(scope), 'x', 'y', 'z', 'n'];
  const by: string[] = [];
  let end = start;
  while (by.length < order) {
    const apart = isMark(tokens[end]);
    const token = tokens[end + Number(apart)];
    if (token?.kind !== 'name' || (!apart && token.text[0] !== 'd')) break;
    const text = apart ? token.text : token.text.slice(1);
    const [, letters = '', digit] = variables.includes(text) ? ['', text, ''] : (/^(.*?)([2-9]?)$/.exec(text) ?? []);
    const found = variablesIn(letters, variables) ?? variablesIn(letters.replace(/d/g, ''), variables);
    if (!found) break;
    const [power, after] = powerAt(tokens, end + Number(apart) + 1);
    by.push(
      ...found.slice(0, LIMITS.derivativeOrder),
      ...Array<string>(power * Number(digit || 1) - 1).fill(found[found.length - 1]),
    );
    end = after;
  }
  return by.length > 0 ? { by, end } : undefined;
}

/** `∂_x`, `∂_x^2`, `∂^2_x`, `∂x` and `∂_tu`. */
function subscripted(tokens: readonly Token[], start: number, scope: Scope): Leibniz | undefined {
  const [before, index] = powerAt(tokens, start + 1);
  const token = tokens[index];
  if (token?.kind !== 'subscript' && token?.kind !== 'name') return undefined;
  const [after, end] = powerAt(tokens, index + 1);
  for (let cut = Math.min(token.text.length, 60); cut > 0; cut--) {
    const by = variablesIn(token.text.slice(0, cut), [...variablesOf(scope), 'n']);
    if (!by) continue;
    const repeated = by.concat(Array<string>(before * after - 1).fill(by[by.length - 1]));
    const rest = token.text.slice(cut);
    return { by: repeated, end, operand: rest ? [{ ...token, kind: 'name', text: rest, typed: rest }] : undefined };
  }
  return undefined;
}

function quotient(cursor: Cursor, scope: Scope): Leibniz | undefined {
  const { tokens, position } = cursor;
  const stacked = isSymbol(tokens[position], 'frac');
  const start = position + (stacked ? 2 : 0);
  const first = tokens[start];
  let [order, index] = [1, start + 1];
  let operand: readonly Token[] | undefined;
  if (isMark(first)) {
    [order, index] = powerAt(tokens, index);
    const from = index;
    if (opens(tokens[index])) index = cursor.partnerOf(index) + 1;
    else if (tokens[index]?.kind === 'name')
      index = opens(tokens[index + 1]) ? cursor.partnerOf(index + 1) + 1 : index + 1;
    if (index > from) operand = tokens.slice(from, index);
  } else {
    const joined = first?.kind === 'name' && !scope.declared.has(first.text) && /^d([2-9]?)(\D.*)$/.exec(first.text);
    if (!joined) return undefined;
    order = Number(joined[1] || 1);
    if (isSymbol(tokens[index], '(')) index = cursor.partnerOf(index) + 1;
    operand = [
      { ...first, text: joined[2], typed: first.typed.slice(1 + joined[1].length) },
      ...tokens.slice(start + 1, index),
    ];
  }
  if (!isSymbol(tokens[index], stacked ? '}' : '/')) return undefined;
  const bracketed = opens(tokens[index + 1]);
  const below = denominator(tokens, index + (bracketed ? 2 : 1), bracketed ? LIMITS.derivativeOrder : order, scope);
  if (!below || (bracketed && below.end !== cursor.partnerOf(index + 1))) return undefined;
  if (below.by.length !== order) {
    const place = span(first, tokens[below.end - 1]);
    fail(
      place,
      `This derivative has order ${order} above the line and ${below.by.length} below it. Write it like d^2u/dx^2, or u_xx.`,
    );
  }
  return { by: below.by, operand, end: below.end + Number(bracketed) };
}

export function leibnizAt(cursor: Cursor, scope: Scope): Leibniz | undefined {
  const found = quotient(cursor, scope);
  if (found || !isSymbol(cursor.peek(), '∂')) return found;
  return (
    subscripted(cursor.tokens, cursor.position, scope) ??
    fail(cursor.next(), 'This derivative names no variable of the problem. Write it like ∂u/∂x, ∂_x u or u_x.')
  );
}
