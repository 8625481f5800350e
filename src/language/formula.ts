/** Reads formulas, by recursive descent from the loosest operator to the tightest. */
import { inPosition, plainName, readingOf } from './brackets.js';
import { builtinCall, OPERATORS } from './calls.js';
import { Cursor } from './cursor.js';
import type { Place } from './diagnostic.js';
import { leibnizAt } from './leibniz.js';
import { closes, isSymbol, isWord, opens, span, type Token } from './lexer.js';
import { LIMITS } from './limits.js';
import {
  builtinNamed,
  constantNamed,
  isReserved,
  splitDerivative,
  variablesIn,
  variablesOf,
  type Scope,
} from './scope.js';
import { fail, type Comparison, type Form, type Term } from './syntax.js';

export interface Surroundings {
  readonly scope: Scope;
  /** Arguments of the function being defined, and counters of sums. */
  readonly locals: ReadonlySet<string>;
  /** Reading goes on, so that all such names in a statement are found. */
  readonly onUndefined: (token: Token, name: string, called: boolean) => void;
}

const COMPARISONS = ['<', '<=', '>', '>=', '==', '!='];

const DEEPEST = 2 * LIMITS.bracketDepth + 20;

export class FormulaReader {
  private inBars = false;
  /** Brackets that proved to be a factor, by their position. */
  private readonly readAhead = new Map<number, { args: Term[]; end: number }>();
  private readonly scope: Scope;

  constructor(
    private readonly cursor: Cursor,
    private readonly surroundings: Surroundings,
    private depth = 0,
  ) {
    this.scope = surroundings.scope;
  }

  /** A formula that may compare. Only here does a single `=` ask whether two things are equal. */
  condition(): Term {
    return this.joined('or', () => this.joined('and', () => this.negation()));
  }

  sum(): Term {
    const start = this.start();
    const signs: ('+' | '-')[] = [];
    const parts: Term[] = [];
    do {
      signs.push(this.sign());
      parts.push(this.product());
    } while (isSymbol(this.cursor.peek(), '+', '-'));
    return parts.length === 1 && signs[0] === '+' ? parts[0] : this.term({ kind: 'sum', signs }, parts, start);
  }

  /** The values in the brackets that come next. */
  bracketed(quotations = false): Term[] {
    const { cursor, inBars } = this;
    if (!opens(cursor.peek())) cursor.unexpected('a bracket');
    cursor.next();
    this.inBars = false;
    const items: Term[] = [];
    while (!closes(cursor.peek())) {
      const token = this.start();
      const quoted = quotations && token.kind === 'text' && cursor.next();
      items.push(quoted ? this.term({ kind: 'text', text: token.text }, [], token) : this.condition());
      if (!cursor.take(',') && !closes(cursor.peek())) cursor.unexpected('an operator, a comma or a closing bracket');
    }
    cursor.next();
    this.inBars = inBars;
    return items;
  }

  private start(): Token {
    return this.cursor.peek() ?? this.cursor.unexpected('a number, a name or a bracket');
  }

  private term(form: Form, parts: readonly Term[], start: Place): Term {
    return { parts, place: this.cursor.since(start), ...form };
  }

  private builtin(name: string, parts: readonly Term[], start: Place): Term {
    return this.term({ kind: 'builtin', name }, parts, start);
  }

  private descend(): void {
    if (++this.depth > DEEPEST)
      fail(
        this.cursor.previous,
        `This formula is nested too deep: the limit is ${LIMITS.bracketDepth}. Name its inner parts with let.`,
      );
  }

  private joined(kind: 'and' | 'or', operand: () => Term): Term {
    const parts = [operand()];
    while (this.cursor.takeWord(kind)) parts.push(operand());
    return parts.length === 1 ? parts[0] : this.term({ kind }, parts, parts[0].place);
  }

  private negation(): Term {
    const start = this.start();
    let negated = false;
    while (isReserved(this.cursor.peek(), this.scope) && this.cursor.takeWord('not')) negated = !negated;
    const parts = [this.sum()];
    const signs: Comparison[] = [];
    for (let sign; (sign = this.cursor.take(...COMPARISONS, '=')); parts.push(this.sum())) {
      signs.push(sign.text === '=' ? '==' : (sign.text as Comparison));
    }
    const compared = signs.length === 0 ? parts[0] : this.term({ kind: 'comparison', signs }, parts, parts[0].place);
    return negated ? this.term({ kind: 'not' }, [compared], start) : compared;
  }

  private sign(): '+' | '-' {
    let negative = false;
    for (let sign; (sign = this.cursor.take('+', '-'));) negative = negative !== (sign.text === '-');
    return negative ? '-' : '+';
  }

  private signed(): Term {
    const [start, sign] = [this.start(), this.sign()];
    const operand = this.power();
    return sign === '+' ? operand : this.term({ kind: 'sum', signs: [sign] }, [operand], start);
  }

  /** Whether what comes next multiplies without a sign. */
  private factorFollows(): boolean {
    const token = this.cursor.peek();
    if (token?.kind === 'name') return !isReserved(token, this.scope);
    if (token?.kind === 'number') {
      const before = this.cursor.previous;
      if (closes(before)) return true;
      fail(
        span(before, token),
        `An operator is missing between ${before.typed} and ${token.typed}. For a product, write ${before.typed}*${token.typed}.`,
        `${before.typed}*${token.typed}`,
      );
    }
    return (
      opens(token) ||
      isSymbol(token, '∂', '∇', 'frac', 'dot', 'ddot', '∑', '∫') ||
      (isSymbol(token, '|') && !this.inBars)
    );
  }

  private product(): Term {
    const parts = [this.power()];
    const signs: ('*' | '·' | '/')[] = ['*'];
    for (;;) {
      const sign = this.cursor.take('*', '·', '/');
      if (!sign && !this.factorFollows()) break;
      if (!sign && signs.at(-1) === '/' && !this.start().spaced) {
        fail(
          span(parts[parts.length - 1].place, this.start()),
          'This is ambiguous: a/bc could be a/(b*c) or (a/b)*c. Add brackets or a *.',
        );
      }
      signs.push(sign?.text === '/' || sign?.text === '·' ? sign.text : '*');
      parts.push(this.signed());
    }
    return parts.length === 1 ? parts[0] : this.term({ kind: 'product', signs }, parts, parts[0].place);
  }

  private power(): Term {
    const { cursor, depth } = this;
    this.descend();
    let result = this.postfixed(this.primary());
    if (cursor.take('^')) {
      const exponent = this.exponent();
      const next = cursor.peek();
      if (
        plainName(result) === 'e' &&
        !closes(cursor.previous) &&
        next?.kind === 'name' &&
        !next.spaced &&
        cursor.previous.typed === cursor.previous.text
      ) {
        fail(
          span(result.place, next),
          'This is ambiguous: where does the power end? Put it in brackets, as in e^(-2*t).',
        );
      }
      result = this.term({ kind: 'power' }, [result, exponent], result.place);
    }
    this.depth = depth;
    return result;
  }

  private exponent(): Term {
    const { cursor } = this;
    const token = cursor.peek();
    // The pieces of a name such as kt share its place.
    if (token?.kind === 'name' && token.column === cursor.peek(1)?.column) {
      fail(
        token,
        `This is ambiguous: where does the power end? Put it in brackets, as in ^(${token.typed}).`,
        `(${token.typed})`,
      );
    }
    return this.signed();
  }

  private postfixed(operand: Term): Term {
    const { cursor, scope } = this;
    for (let result = operand; ; this.descend()) {
      const token = cursor.peek();
      if (result.kind === 'number' || !token) return result;
      if (token.kind === 'subscript') {
        const by = variablesIn(cursor.next().text, [...variablesOf(scope), 'x', 'y', 'z']);
        result = this.derivative(
          result,
          by ?? fail(token, `${token.text} is not a variable of the problem, so this is no derivative.`),
          result.place,
        );
      } else if (isSymbol(token, "'"))
        result = this.term({ kind: 'primed', primes: this.primes() }, [result], result.place);
      else if (isSymbol(token, '[') && !token.spaced && this.isIndex()) {
        for (const index of this.bracketed()) result = this.term({ kind: 'entry' }, [result, index], result.place);
      } else if (isSymbol(token, '(') && this.mayTakePoint(result)) {
        const before = cursor.position;
        const args = this.bracketed();
        const [place, point] = [cursor.since(result.place), inPosition(args, scope)];
        // A space before the bracket, as in `k (1 + x)`, settles it for all but unknowns.
        const apart =
          token.spaced &&
          args.length === 1 &&
          scope.declared.get(plainName(result) ?? '')?.role !== 'unknown' &&
          result.kind === 'name';
        const reading =
          apart || (args.length === 1 && cursor.peek()?.kind === 'subscript' && args[0].kind === 'derivative')
            ? 'factor'
            : readingOf(result, point, scope, place);
        if (reading === 'factor') {
          // Keeping what was read saves reading it again at every level of u(1 - u(1 - u(...))).
          this.readAhead.set(before, { args, end: cursor.position });
          cursor.position = before;
          return result;
        }
        result = reading === 'point' ? { kind: 'point', parts: [result, ...point], place } : { ...result, place };
      } else return result;
    }
  }

  private mayTakePoint(term: Term): boolean {
    const name = plainName(term);
    if (name === undefined) return term.kind !== 'point';
    return (
      !this.surroundings.locals.has(name) &&
      (this.scope.declared.has(name) || (!this.scope.settled && !constantNamed(name)))
    );
  }

  /** `b[1]` and `b[k]` pick an entry; in `k[u + 1]` the brackets only group. */
  private isIndex(): boolean {
    const { cursor } = this;
    const length = cursor.partnerOf(cursor.position) - cursor.position - 1;
    if (length !== 1 && !(length === 3 && isSymbol(cursor.peek(2), ','))) return false;
    const first = cursor.peek(1);
    return (
      first?.kind === 'number' ||
      this.surroundings.locals.has(first?.text ?? '') ||
      this.scope.declared.get(first?.text ?? '')?.role === 'parameter'
    );
  }

  private primes(): number {
    let primes = 0;
    while (this.cursor.take("'")) primes++;
    return primes;
  }

  private derivative(operand: Term, by: readonly string[], start: Place): Term {
    if (by.join() === 'n' && !this.scope.space.includes('n')) return this.builtin('dn', [operand], start);
    if (operand.kind === 'derivative' && operand.parts[0].kind === 'name') {
      return this.term({ kind: 'derivative', by: [...operand.by, ...by] }, operand.parts, start);
    }
    return this.term({ kind: 'derivative', by }, [operand], start);
  }

  private group(): Term {
    const { cursor } = this;
    const [start, known] = [this.start(), this.readAhead.get(cursor.position)];
    const items = known?.args ?? this.bracketed();
    if (known) cursor.position = known.end;
    if (items.length === 0)
      fail(cursor.since(start), 'These brackets are empty. Put a formula in them, or remove them.');
    return items.length === 1 ? { ...items[0], place: cursor.since(start) } : this.term({ kind: 'list' }, items, start);
  }

  private primary(): Term {
    const { cursor, scope } = this;
    const start = this.start();
    const leibniz = leibnizAt(cursor, scope);
    if (leibniz) {
      cursor.position = leibniz.end;
      if (!leibniz.operand) return this.derivative(this.power(), leibniz.by, start);
      const above = new Cursor(leibniz.operand, start);
      const operand = new FormulaReader(above, this.surroundings, this.depth).sum();
      above.end();
      if (operand.kind !== 'point') return this.derivative(operand, leibniz.by, start);
      return this.term(
        { kind: 'point' },
        operand.parts.with(0, this.derivative(operand.parts[0], leibniz.by, start)),
        start,
      );
    }
    if (opens(start)) return this.group();
    if (start.kind === 'name' && !isReserved(start, scope)) return this.named(cursor.next());
    if (start.kind === 'number') {
      const value = Number(cursor.next().text);
      if (!Number.isFinite(value)) fail(start, 'This number is too large: the limit is about 1e308.');
      return this.term({ kind: 'number', value }, [], start);
    }
    if (cursor.take('|')) return this.bars(start);
    if (cursor.take('frac')) return this.term({ kind: 'product', signs: ['*', '/'] }, this.fractionParts(), start);
    if (cursor.take('dot', 'ddot'))
      return this.derivative(this.braced(), start.text === 'dot' ? ['t'] : ['t', 't'], start);
    if (cursor.take('∇')) return this.nabla(start);
    if (cursor.take('∫')) fail(start, 'Write an integral over the domain as integral(formula).');
    if (cursor.take('∑')) fail(start, 'Write a sum as sum(k, first, last, term).');
    return cursor.unexpected('a number, a name or a bracket');
  }

  private braced(): Term {
    const { depth } = this;
    this.descend();
    const term = this.primary();
    this.depth = depth;
    return term;
  }

  private fractionParts(): Term[] {
    const token = this.start();
    if (token.kind !== 'number' || !/^\d\d$/.test(token.text)) return [this.braced(), this.braced()];
    this.cursor.next();
    return [0, 1].map((i) => this.term({ kind: 'number', value: Number(token.text[i]) }, [], token));
  }

  private bars(start: Token): Term {
    const { inBars } = this;
    this.inBars = true;
    const inside = this.sum();
    if (!this.cursor.take('|')) fail(start, 'This | is never closed. Add the second one, or write abs(...).');
    this.inBars = inBars;
    return this.builtin('norm', [inside], start);
  }

  private nabla(start: Token): Term {
    const { cursor } = this;
    if (cursor.take('·', '.', '*')) return this.builtin('div', [this.power()], start);
    if (!cursor.take('^')) return this.builtin('grad', [this.power()], start);
    const order = this.braced();
    if (order.kind !== 'number' || ![2, 4].includes(order.value))
      fail(cursor.since(start), 'Only ∇² and ∇⁴ have a meaning.');
    const once = this.builtin('lap', [this.power()], start);
    return order.value === 2 ? once : this.builtin('lap', [once], start);
  }

  private named(token: Token): Term {
    const { cursor, scope } = this;
    const { locals, onUndefined } = this.surroundings;
    const { base, by } = locals.has(token.text) ? { base: token.text, by: [] } : splitDerivative(token.text, scope);
    const role = locals.has(base) ? 'local' : scope.declared.get(base)?.role;
    const called = isSymbol(cursor.peek(), '(');
    if (role === 'function') {
      const primes = this.primes();
      // A function of the variables alone may go without its arguments.
      const args = isSymbol(cursor.peek(), '(') ? this.bracketed() : [];
      const call = this.term({ kind: 'call', name: base, primes }, args, token);
      return by.length > 0 ? this.derivative(call, by, token) : call;
    }
    const builtin = role || by.length > 0 ? undefined : builtinNamed(base);
    const applied =
      called || isSymbol(cursor.peek(), '^') || cursor.peek()?.kind === 'number' || this.factorFollowsName();
    if (builtin && (applied || (scope.settled && !scope.reports.has(base)))) return this.application(builtin, token);
    const constant = role ? undefined : constantNamed(base);
    if (!role && !constant && !scope.reports.has(base)) {
      onUndefined(token, base, called);
      if (called && scope.settled)
        return this.term(
          { kind: 'point' },
          [this.term({ kind: 'name', name: base }, [], token), ...this.bracketed()],
          token,
        );
    }
    const name = this.term({ kind: 'name', name: constant ?? base }, [], token);
    return by.length > 0 ? this.derivative(name, by, token) : name;
  }

  private factorFollowsName(): boolean {
    return this.cursor.peek()?.kind !== 'number' && this.factorFollows();
  }

  /** `sin(x)`, `sin x`, `sin^2(x)`, `Δu`, `\sqrt[3]{x}`. */
  private application(name: string, token: Token): Term {
    const { cursor } = this;
    let power: Term | undefined;
    if (cursor.take('^')) {
      const sign = this.sign();
      power = this.braced();
      if (sign === '-') power = this.term({ kind: 'sum', signs: ['-'] }, [power], token);
    } else if (token.typed === '\\sqrt' && isSymbol(cursor.peek(), '[')) {
      const [one, degree] = [this.term({ kind: 'number', value: 1 }, [], token), this.group()];
      const exponent = this.term({ kind: 'product', signs: ['*', '/'] }, [one, degree], token);
      return this.term({ kind: 'power' }, [this.braced(), exponent], token);
    }
    const args = opens(cursor.peek()) ? this.bracketed(name === 'table') : [this.bareArgument(name, token)];
    return builtinCall(name, args, power, cursor.since(token));
  }

  /** The argument of `sin 2 pi x` runs up to the next function, bracket, unknown or exponential. */
  private bareArgument(name: string, token: Token): Term {
    const { cursor, scope } = this;
    if (cursor.peek()?.kind !== 'number' && !this.factorFollows()) {
      fail(
        token,
        `${token.typed} is a function and needs an argument, as in ${name}(x). To use the name for something else, define it with param or let.`,
      );
    }
    const parts = [this.power()];
    if (OPERATORS.includes(name) || token.typed === '√') return parts[0];
    for (let next = cursor.peek(); next?.kind === 'name' && !isReserved(next, scope); next = cursor.peek()) {
      const { base } = splitDerivative(next.text, scope);
      const role = scope.declared.get(base)?.role;
      const ends = role
        ? role === 'function' || (scope.evolving.has(base) && parts[parts.length - 1].kind !== 'number')
        : builtinNamed(base) !== undefined || isWord(next, 'e');
      if (ends) break;
      parts.push(this.power());
    }
    const after = cursor.peek();
    if (isSymbol(after, '/') && !after?.spaced) {
      fail(span(token, after), `This is ambiguous: is the division inside ${name}? Put its argument in brackets.`);
    }
    return parts.length === 1
      ? parts[0]
      : this.term({ kind: 'product', signs: parts.map(() => '*') }, parts, parts[0].place);
  }
}
