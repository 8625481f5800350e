/** Reads one sentence as the statements that it makes. */
import { closest } from './closest.js';
import { Cursor } from './cursor.js';
import { endOfValue } from './edit.js';
import { definitionHead, intervalHead } from './heads.js';
import { isSymbol, isWord, opens, outermost, quote, span, spanOf, splitAt, type Token } from './lexer.js';
import { RequestReader } from './requests.js';
import { isReserved } from './scope.js';
import { isComma, isInequality, KEYWORDS, type Keyword } from './sentences.js';
import { fail, miscount, type Content, type Option, type Qualifier, type ShapeText, type Term } from './syntax.js';

const SHAPES = new Map<string, ShapeText['shape']>([
  ['polygon', 'polygon'],
  ['rect', 'rect'],
  ['rectangle', 'rect'],
  ['disk', 'disk'],
  ['disc', 'disk'],
  ['circle', 'disk'],
]);

export class StatementReader extends RequestReader {
  read(keyword: Keyword | undefined): Content[] {
    const { cursor, tokens } = this;
    switch (keyword) {
      case undefined:
        return this.plain();
      case 'title':
      case 'note':
        return [{ kind: keyword, text: tokens[0].text }];
      case 'unknown':
        return [];
      case 'coordinates':
      case 'verify': {
        const word = cursor.name(keyword === 'verify' ? 'on or off' : 'cartesian, cylindrical, polar or spherical');
        cursor.end();
        return [{ kind: keyword, word }];
      }
      case 'periodic':
        cursor.takeWord('in');
        return [
          {
            kind: keyword,
            names: tokens.length === 0 ? [] : this.names(tokens.slice(cursor.position), 'a space variable'),
          },
        ];
      case 'domain':
        return this.domain();
      case 'param':
        return [this.parameter()];
      case 'let': {
        const { name, args, start } =
          definitionHead(tokens) ?? fail(this.whole(), 'A definition is written "let a = 1 + x" or "let f(s) = s^2".');
        if (args && new Set(args).size < args.length)
          fail(name, `The arguments of ${name.typed} need different names.`);
        return [{ kind: 'let', name, args, value: this.formula(tokens.slice(start), tokens[start - 1], args) }];
      }
      case 'guess':
      case 'exact':
      case 'report':
        return [this.given(keyword)];
      case 'keep':
        return this.keep();
      case 'plot':
        return this.plots();
      case 'study':
        return [this.study()];
      case 'tol':
        return [
          isSymbol(tokens[1], '=')
            ? { kind: 'tol', options: this.options(tokens) }
            : { kind: 'tol', value: this.formula(tokens), options: [] },
        ];
      case 'method':
      case 'stepper':
      case 'solver': {
        const name = this.hyphenated(cursor, `the name of a ${keyword}`);
        if (isSymbol(cursor.peek(), '=')) fail(name, `The name of the ${keyword} comes before its options.`);
        return [{ kind: keyword, name, options: this.options(tokens.slice(cursor.position)) }];
      }
      case 'mesh':
        return [this.mesh()];
      case 'output': {
        cursor.takeWord('at');
        if (cursor.takeWord('t', 'times')) cursor.take('=');
        return [{ kind: 'output', times: this.values(tokens.slice(cursor.position)) }];
      }
    }
  }

  private intervals(): Content[] | undefined {
    const { tokens } = this;
    const found = intervalHead(tokens);
    if (!found) return undefined;
    const [first, second] = found.marks;
    if (second !== undefined) {
      const rising = tokens[first].text[0] === '<';
      if (tokens[second].text[0] !== tokens[first].text[0])
        fail(tokens[second], 'Both signs of an interval point the same way, as in 0 < x < 1.');
      const ends = [
        this.formula(tokens.slice(Number(isWord(tokens[0], 'for')), first)),
        this.formula(tokens.slice(second + 1), tokens[second]),
      ];
      const [from, to] = rising ? ends : ends.toReversed();
      return found.names.map((name) => ({ kind: 'interval', name, from, to }));
    }
    const rest = tokens.slice(first + 1);
    const squared = found.names.length > 1 && isSymbol(rest.at(-2), '^');
    const factors = splitAt(squared ? rest.slice(0, -2) : rest, (token) => isSymbol(token, '*') || isWord(token, 'x'));
    if (factors.length !== 1 && factors.length !== found.names.length)
      fail(this.whole(), 'Give one interval for each variable, as in "x in [0, 1]".');
    const ranges = factors.map((factor) => this.bounds(factor, tokens[first]));
    return found.names.map((name, i) => {
      const [from, to] = ranges[i] ?? ranges[0];
      return { kind: 'interval', name, from, to };
    });
  }

  private plain(): Content[] {
    const { tokens, head } = this;
    const { scope } = this.surroundings;
    const intervals = this.intervals();
    if (intervals) return intervals;
    const isEquals = (token: Token): boolean => isSymbol(token, '=', '==');
    const [cut = tokens.length] = outermost(
      tokens,
      (token) => isReserved(token, scope) && isWord(token, 'at', 'on', 'for', 'when', 'where', 'in'),
    );
    const body = tokens.slice(0, cut);
    const marks = outermost(body, isEquals);
    const meant =
      head.kind === 'name' && !scope.declared.has(head.text) && tokens[1]?.spaced && tokens[1].kind !== 'symbol'
        ? closest(head.text, KEYWORDS)
        : undefined;
    if (meant && head.text.length > 2)
      fail(head, `No statement starts with "${head.typed}". Did you mean ${meant}?`, meant);
    if (marks.length === 0) {
      if (head.text === 't' && isSymbol(tokens[1], '>', '>=')) {
        return scope.timed
          ? []
          : fail(this.whole(), 'Time needs an end as well as a start. Write, for example, "t in [0, 1]".');
      }
      const hint =
        outermost(tokens, isInequality).length > 0
          ? 'An interval is written "0 < x < 1", a bound "keep u >= 0".'
          : 'An equation needs an =, an interval is written "x in [0, 1]", and a comment starts with #.';
      fail(this.whole(), `This line is not a statement. ${hint}`);
    }
    const sides = splitAt(body, isEquals).map((side, i) => this.formula(side, body[marks[Math.max(0, i - 1)]]));
    return [
      {
        kind: 'relation',
        sides,
        qualifier: cut < tokens.length ? this.qualifier(tokens[cut], tokens.slice(cut + 1)) : undefined,
      },
    ];
  }

  private qualifier(word: Token, all: readonly Token[]): Qualifier | undefined {
    const [cut = all.length] = outermost(all, (token) => isWord(token, 'where', 'for'));
    const tokens = all.slice(0, cut);
    const condition = (part: readonly Token[], origin: Token): Term => {
      const commas = new Set(outermost(part, isComma));
      const [cursor, reader] = this.open(
        part.map((token, i) => (commas.has(i) ? { ...token, kind: 'name', text: 'and' } : token)),
        origin,
      );
      const term = reader.condition();
      cursor.end();
      return term;
    };
    const where = cut < all.length && tokens.length > 0 ? condition(all.slice(cut + 1), all[cut]) : undefined;
    if (isWord(word, 'where'))
      fail(word, '"where" narrows a part of the boundary, as in "u = 0 on boundary where x < 0".', 'on boundary where');
    if (isWord(word, 'in') && all.length === 1 && isWord(all[0], 'omega', 'domain')) return undefined;
    if (isWord(word, 'in'))
      fail(word, 'An equation holds on the whole domain. Give each interval a line of its own, as in "x in [0, 1]".');
    if (isSymbol(tokens[1], '=') && tokens[0].kind === 'name') {
      let variable = tokens[0];
      const points = splitAt(tokens, (token) => isComma(token) || isWord(token, 'and', 'or')).map((part) => {
        const named = isSymbol(part[1], '=');
        if (named) [variable] = part;
        return { variable, value: this.formula(part.slice(named ? 2 : 0), part[1] ?? word) };
      });
      return { kind: 'at', points, where };
    }
    if (isWord(word, 'for', 'when') || (tokens[0]?.text === 't' && isInequality(tokens[1]))) {
      const range = isWord(tokens[0], 'all') ? tokens.slice(1) : tokens;
      if (range.length === 1 && this.surroundings.scope.declared.get(range[0].text)?.role === 'variable')
        return undefined;
      if (isWord(range[1], 'in')) {
        const [from, to] = this.bounds(range.slice(2), range[1]);
        return {
          kind: 'for',
          range: {
            kind: 'comparison',
            signs: ['<=', '<='],
            parts: [from, this.formula([range[0]]), to],
            place: spanOf(range),
          },
        };
      }
      return { kind: 'for', range: condition(range, word) };
    }
    if (isWord(word, 'at') && tokens[0]?.kind !== 'name')
      fail(span(word, tokens.at(-1)), 'After "at" comes a variable and its value, as in "at x = 0" or "at t = 0".');
    return { kind: 'on', names: this.names(tokens, 'a part of the boundary, such as "boundary" or "left"'), where };
  }

  private parameter(): Content {
    const { cursor, tokens } = this;
    const name = cursor.name('the name of the parameter');
    cursor.expect('=', 'an = and its value, as in "param k = 2"');
    const end = endOfValue(tokens);
    const value = this.formula(tokens.slice(2, end), tokens[1]);
    const rest = tokens.slice(end);
    const marks = outermost(rest, (token) => isWord(token, 'in', 'log', 'step'));
    let [range, step, log]: [[Term, Term] | undefined, Term | undefined, boolean] = [undefined, undefined, false];
    marks.forEach((mark, i) => {
      const part = rest
        .slice(mark + 1, marks[i + 1])
        .filter((token, k, { length }) => !(isComma(token) && k === length - 1));
      if (isWord(rest[mark], 'in')) range = this.bounds(part, rest[mark]);
      else if (isWord(rest[mark], 'step')) step = this.formula(part.slice(Number(isSymbol(part[0], '='))), rest[mark]);
      else {
        new Cursor(part, rest[mark]).end();
        log = true;
      }
    });
    return { kind: 'param', name, value, range, log, step };
  }

  private given(kind: 'guess' | 'exact' | 'report'): Content {
    const { tokens } = this;
    const head = definitionHead(tokens);
    if (head) return { kind, name: head.name, value: this.formula(tokens.slice(head.start), tokens[head.start - 1]) };
    if (kind !== 'report' || tokens.length === 0 || tokens.some((token) => isSymbol(token, '='))) {
      fail(this.whole(), `Write this as "${kind} ${kind === 'report' ? 'name' : 'u'} = formula".`);
    }
    const label = quote(tokens);
    return { kind, name: { ...tokens[0], ...spanOf(tokens), text: label, typed: label }, value: this.formula(tokens) };
  }

  private keep(): Content[] {
    const parts = splitAt(this.tokens, (token) => isComma(token) || isWord(token, 'and'));
    const last = parts[parts.length - 1];
    return parts.map((part) => {
      const [name, sign, ...bound] = part.length === 1 ? [part[0], ...last.slice(1)] : part;
      if (name?.kind !== 'name' || !isSymbol(sign, '>=', '>'))
        fail(this.whole(), 'The only bound that can be kept is written "keep u >= 0".');
      return { kind: 'keep', name, bound: this.formula(bound, sign) };
    });
  }

  private options(tokens: readonly Token[]): Option[] {
    const starts = outermost(tokens, (token) => isSymbol(token, '=')).map((i) => i - 1);
    const stray = tokens.slice(0, Math.max(0, starts[0] ?? tokens.length)).find((token) => !isComma(token));
    if (stray) fail(stray, 'An option is written name=value, as in degree=5.');
    return starts.map((start, i) => {
      const name = tokens[start];
      if (name?.kind !== 'name') fail(tokens[start + 1], 'An option is written name=value, as in degree=5.');
      const value = tokens.slice(start + 2, starts[i + 1]);
      if (isSymbol(value.at(-1), ',')) value.pop();
      if (value.length === 0) fail(name, `The option ${name.typed} has no value. Write ${name.typed}=value.`);
      const place = spanOf(value);
      if (value.length === 1 && value[0].kind === 'name') return { name, value: { word: value[0] }, place };
      if (value.length === 3 && value[0].text === '0' && isComma(value[1]) && !value[2].spaced)
        miscount(place, 'Put a list in brackets.');
      const terms = this.values(value);
      return { name, value: { terms, listed: terms.length > 1 || isSymbol(value[0], '[') }, place };
    });
  }

  private mesh(): Content {
    const { tokens, cursor } = this;
    if (cursor.takeWord('size')) {
      cursor.take('=');
      return { kind: 'meshSize', size: this.formula(tokens.slice(cursor.position), cursor.previous) };
    }
    if (tokens[0]?.kind === 'text')
      fail(this.whole(), `A mesh file is attached with: domain mesh "${tokens[0].text}".`);
    if (!isSymbol(tokens[1], '=')) {
      const crossed = tokens.flatMap((token): Token[] => {
        const match = /^x(\d+)$/.exec(token.text);
        const comma: Token = { ...token, kind: 'symbol', text: ',' };
        if (match && !token.spaced) return [comma, { ...token, kind: 'number', text: match[1] }];
        return token.typed === '×' || token.typed === 'x' ? [comma] : [token];
      });
      return { kind: 'meshCounts', counts: this.values(crossed) };
    }
    const [cut] = outermost(tokens, (token) => isWord(token, 'for'));
    if (cut !== undefined) {
      return {
        kind: 'meshAxis',
        variable: tokens[0],
        value: this.formula(tokens.slice(2, cut), tokens[1], ['s']),
        count: this.formula(tokens.slice(cut + 1), tokens[cut]),
      };
    }
    if (tokens.some(({ text }) => text === 's') && !this.surroundings.scope.declared.has('s')) {
      fail(this.whole(), 'A map of s needs a number of intervals, as in "mesh x = s^2 for 40".');
    }
    const parts = this.values(tokens.slice(2));
    return {
      kind: 'meshAxis',
      variable: tokens[0],
      value: parts.length === 1 ? parts[0] : { kind: 'list', parts, place: spanOf(tokens.slice(2)) },
    };
  }

  private domain(): Content[] {
    const { cursor, tokens } = this;
    const intervals = this.intervals();
    if (intervals) return intervals;
    if (cursor.takeWord('mesh')) {
      if (cursor.peek()?.kind !== 'text') cursor.unexpected('the name of a file in quotes, such as "wing.msh"');
      const file = cursor.next().text;
      cursor.end();
      return [{ kind: 'meshFile', file }];
    }
    const shapes: ShapeText[] = [];
    do {
      const cut =
        shapes.length > 0 && (cursor.take('+', '-') ?? cursor.unexpected('+ or - and another shape')).text === '-';
      const word = cursor.name('a shape: polygon, rect or disk');
      const meant = closest(word.text, SHAPES.keys());
      const shape =
        SHAPES.get(word.text.toLowerCase()) ??
        fail(word, `${word.typed} is not a shape. The shapes are polygon, rect and disk.`, meant && SHAPES.get(meant));
      if (!opens(cursor.peek())) cursor.unexpected(`the brackets of ${shape}(...)`);
      const end = cursor.partnerOf(cursor.position) + 1;
      const args = this.open(tokens.slice(cursor.position, end), word)[1].bracketed();
      cursor.position = end;
      shapes.push({
        shape,
        cut,
        args,
        place: cursor.since(word),
        name: cursor.takeWord('as') && cursor.name('a name for this part of the boundary'),
      });
    } while (cursor.peek());
    return [{ kind: 'shapes', shapes }];
  }
}
