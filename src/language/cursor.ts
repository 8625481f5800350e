import type { Diagnostic, Place } from './diagnostic.js';
import { closes, isSymbol, isWord, opens, span, type Token } from './lexer.js';
import { fail, Fault } from './syntax.js';

/** A position in the tokens of one statement, whose brackets are known to match. */
export class Cursor {
  position = 0;
  private readonly partners = new Map<number, number>();

  constructor(
    readonly tokens: readonly Token[],
    /** Where to point when there are no tokens at all. */
    private readonly origin: Token,
  ) {
    const open: number[] = [];
    tokens.forEach((token, i) => {
      if (opens(token)) open.push(i);
      else if (closes(token)) this.partners.set(open.pop() ?? -1, i);
    });
  }

  peek(ahead = 0): Token | undefined {
    return this.tokens[this.position + ahead];
  }

  get previous(): Token {
    return this.tokens[this.position - 1] ?? this.origin;
  }

  /** The index of the bracket that closes the one at `index`. */
  partnerOf(index: number): number {
    return this.partners.get(index) ?? this.tokens.length;
  }

  next(wanted = 'something'): Token {
    const token = this.peek() ?? this.unexpected(wanted);
    this.position++;
    return token;
  }

  take(...symbols: string[]): Token | undefined {
    return isSymbol(this.peek(), ...symbols) ? this.next() : undefined;
  }

  takeWord(...words: string[]): Token | undefined {
    return isWord(this.peek(), ...words) ? this.next() : undefined;
  }

  expect(symbol: string, wanted = symbol): Token {
    return this.take(symbol) ?? this.unexpected(wanted);
  }

  name(wanted: string): Token {
    return this.peek()?.kind === 'name' ? this.next() : this.unexpected(wanted);
  }

  /** From `first` to the last token taken. */
  since(first: Place): Place {
    return span(first, this.previous);
  }

  unexpected(wanted: string): never {
    const token = this.peek();
    if (!token)
      fail(this.previous, `The statement stops after "${this.previous.typed}", where ${wanted} should follow.`);
    const message = `"${token.typed.slice(0, 40)}" cannot stand here. Expected ${wanted}.`;
    const comma = isSymbol(token, ',')
      ? decimalComma(this.tokens.slice(Math.max(0, this.position - 1), this.position + 2))
      : undefined;
    if (comma) throw new Fault(comma);
    fail(token, message);
  }

  end(wanted = 'the end of the statement'): void {
    if (this.peek()) this.unexpected(wanted);
  }
}

/** Adds to an error that a decimal comma may be its cause. */
export function withDecimalComma(found: Diagnostic, comma: Diagnostic | undefined): Diagnostic {
  if (!comma) return found;
  const typed = comma.suggestion?.replace('.', ',');
  return { ...comma, message: `${found.message} If ${typed} has a decimal comma, write ${comma.suggestion}.` };
}

/** The error for the first thing like `0,5` among the tokens. */
export function decimalComma(tokens: readonly Token[]): Diagnostic | undefined {
  const isDigits = (token: Token | undefined): boolean => token?.kind === 'number' && /^\d+(?:e.*)?$/i.test(token.text);
  const i = tokens.findIndex(
    (token, k) =>
      isSymbol(token, ',') &&
      !token.spaced &&
      isDigits(tokens[k - 1]) &&
      isDigits(tokens[k + 1]) &&
      !tokens[k + 1].spaced,
  );
  if (i < 0) return undefined;
  const [whole, part] = [tokens[i - 1], tokens[i + 1]];
  const suggestion = `${whole.text}.${part.text}`;
  const message = `${whole.text},${part.text} looks like a decimal comma, but a comma separates values here. Write ${suggestion}.`;
  return { severity: 'error', ...span(whole, part), message, suggestion };
}
