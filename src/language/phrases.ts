import { Cursor } from './cursor.js';
import { FormulaReader, type Surroundings } from './formula.js';
import { isSymbol, isWord, opens, outermost, quote, span, spanOf, splitAt, type Token } from './lexer.js';
import { separateNames } from './scope.js';
import { isComma, type Sentence } from './sentences.js';
import { fail, miscount, type Term } from './syntax.js';

/** Reads the pieces that statements are made of: formulas, lists, names and intervals. */
export class PhraseReader {
  protected readonly cursor: Cursor;
  protected readonly tokens: readonly Token[];
  protected readonly head: Token;

  constructor(
    { tokens, head }: Sentence,
    protected readonly surroundings: Surroundings,
  ) {
    this.tokens = tokens;
    this.head = head;
    this.cursor = new Cursor(tokens, head);
  }

  protected whole(): Token {
    return { ...this.head, ...span(this.head, this.tokens.at(-1)) };
  }

  protected open(tokens: readonly Token[], origin: Token, args: readonly string[] = []): [Cursor, FormulaReader] {
    const counters = tokens
      .filter((_, i) => isWord(tokens[i - 2], 'sum') && opens(tokens[i - 1]))
      .map(({ text }) => text);
    const locals = new Set([...args, ...counters]);
    const cursor = new Cursor(separateNames(tokens, this.surroundings.scope, locals), origin);
    return [cursor, new FormulaReader(cursor, { ...this.surroundings, locals })];
  }

  /** All of these tokens as one formula. */
  protected formula(tokens: readonly Token[], origin = this.head, args?: readonly string[]): Term {
    const [cursor, reader] = this.open(tokens, origin, args);
    const [second] = outermost(tokens, (token) => isSymbol(token, '='));
    if (second !== undefined)
      fail(
        tokens[second],
        'There is one = too many here. Put each statement on a line of its own; to compare, write ==.',
      );
    const term = reader.condition();
    cursor.end('an operator or the end of the statement');
    return term;
  }

  /** `1, 2, 3` or `[1, 2, 3]`. */
  protected values(tokens: readonly Token[]): Term[] {
    const [colon] = outermost(tokens, (token) => isSymbol(token, ':'));
    if (colon !== undefined) fail(tokens[colon], 'A list is written in full, with commas, as in 0.1, 0.2, 0.3.');
    const spacing = outermost(tokens, isComma).map((i) => tokens[i + 1]?.spaced);
    if (
      spacing.includes(true) &&
      tokens.some(
        (token, i) =>
          isComma(token) &&
          token.column === tokens[i - 1]?.endColumn &&
          tokens[i - 1].text === '0' &&
          !tokens[i + 1]?.spaced,
      )
    ) {
      miscount(spanOf(tokens), 'Put a space after each comma of this list.');
    }
    const terms = splitAt(tokens, isComma).map((part) => this.formula(part, tokens[0] ?? this.cursor.previous));
    return terms.length === 1 && terms[0].kind === 'list' ? [...terms[0].parts] : terms;
  }

  protected names(tokens: readonly Token[], wanted: string): Token[] {
    const cursor = new Cursor(tokens, this.whole());
    const names: Token[] = [];
    do {
      cursor.takeWord('the');
      if (cursor.take('∂')) names.push({ ...cursor.name(wanted), text: 'boundary', typed: 'boundary' });
      else
        names.push(
          cursor.peek()?.kind === 'text' || cursor.peek()?.kind === 'number'
            ? cursor.next()
            : this.hyphenated(cursor, wanted),
        );
      cursor.take(',');
      cursor.takeWord('and');
    } while (cursor.peek());
    return names;
  }

  protected hyphenated(cursor: Cursor, wanted: string): Token {
    const [from, first] = [cursor.position, cursor.name(wanted)];
    while (isSymbol(cursor.peek(), '-') && !cursor.peek()?.spaced && cursor.peek(1)?.kind === 'name')
      cursor.position += 2;
    const parts = cursor.tokens.slice(from, cursor.position);
    return { ...first, ...spanOf(parts), text: parts.map(({ text }) => text).join(''), typed: quote(parts) };
  }

  protected bounds(tokens: readonly Token[], origin: Token): [Term, Term] {
    const [cursor, reader] = this.open(tokens, origin);
    if (!opens(cursor.peek())) cursor.unexpected('an interval such as [0, 1]');
    const ends = reader.bracketed();
    if (ends.length !== 2) miscount(spanOf(tokens), 'An interval has two ends, as in [0, 1].');
    cursor.end();
    return [ends[0], ends[1]];
  }
}
