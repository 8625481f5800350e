/** Reads what a text asks to see besides its solution: `plot` and `study` lines. */
import { closest } from './closest.js';
import { definitionHead } from './heads.js';
import { isSymbol, isWord, outermost, quote, spanOf, splitAt, type Token } from './lexer.js';
import { PhraseReader } from './phrases.js';
import { isComma } from './sentences.js';
import { fail, listed, type Content, type Term } from './syntax.js';

/** Hues of curves, then scales of maps. A hue also makes a scale, from the background to itself. */
export const HUES = ['blue', 'orange', 'green', 'red', 'purple', 'teal', 'brown', 'grey'] as const;
export const SCALES = ['viridis', 'magma', 'coolwarm'] as const;
export type Colour = (typeof HUES)[number] | (typeof SCALES)[number];

export const REFINABLE = ['mesh', 'degree', 'step', 'tol'] as const;
export type Refinable = (typeof REFINABLE)[number];
const STUDIES = ['convergence', 'race', 'sweep', 'pin'] as const;
const SYNONYMS = new Map(Object.entries({ gray: 'grey', h: 'mesh', p: 'degree', dt: 'step', tolerance: 'tol' }));

function oneOf<Word extends string>(
  token: Token | undefined,
  words: readonly Word[],
  origin: Token,
  what: string,
): Word {
  const typed = token?.text.toLowerCase() ?? '';
  const word = words.find((known) => known === (SYNONYMS.get(typed) ?? typed));
  return word ?? fail(token ?? origin, `${what} ${listed(words, 'or')}.`, token && closest(typed, words));
}

export class RequestReader extends PhraseReader {
  /** `plot u - v, speed = abs(u_x) in [0, 1] color=red` */
  plots(): Content[] {
    const { tokens } = this;
    const marks = outermost(
      tokens,
      (token) =>
        isWord(token, 'in', 'color', 'colour', 'colors', 'colours') &&
        !this.surroundings.scope.declared.has(token.text),
    );
    let [range, colour]: [[Term, Term] | undefined, Colour | undefined] = [undefined, undefined];
    marks.forEach((mark, i) => {
      const rest = tokens
        .slice(mark + 1, marks[i + 1])
        .filter((token, k, all) => !(isComma(token) && k === all.length - 1));
      const [word, extra] = rest.slice(Number(isSymbol(rest[0], '=')));
      if (isWord(tokens[mark], 'in')) range = this.bounds(rest, tokens[mark]);
      else
        colour = oneOf(
          extra ?? word,
          extra ? [] : [...HUES, ...SCALES],
          tokens[mark],
          extra ? 'Give one colour' : 'The colour is',
        );
    });
    const parts = splitAt(tokens.slice(0, marks[0]), isComma).filter((part) => part.length > 0);
    if (parts.length === 0)
      fail(this.whole(), 'Say what to plot, as in "plot u_x" or "plot u - v in [0, 1] color=red".');
    return parts.map((part) => {
      const head = definitionHead(part);
      const value = this.formula(part.slice(head?.start ?? 0), this.head);
      return { kind: 'plot', label: head ? head.name.typed : quote(part), value, range, colour };
    });
  }

  study(): Content {
    const { tokens, head } = this;
    const [word, ...rest] = tokens;
    switch (oneOf(word, STUDIES, head, 'A study is')) {
      case 'convergence': {
        const subject = rest.slice(Number(isWord(rest[0], 'in', 'of')));
        const refined = oneOf(subject[0], REFINABLE, word, 'A convergence study refines');
        return { kind: 'convergence', refined, values: this.listAfter(subject) };
      }
      case 'race':
        return { kind: 'race', methods: rest.length > 0 ? this.names(rest, 'the name of a method') : [] };
      case 'sweep':
        return this.sweep(rest);
      case 'pin': {
        const settings = splitAt(rest, isComma).map((part) => {
          if (part[0]?.kind !== 'name' || !isSymbol(part[1], '='))
            fail(this.whole(), 'Give the values to compare with, as in "study pin k = 2".');
          return { name: part[0], value: this.formula(part.slice(2), part[1]) };
        });
        return { kind: 'pin', settings };
      }
    }
  }

  /** The list of `name = 1, 2, 3`, if there is one. */
  private listAfter([name, sign, ...values]: readonly Token[]): Term[] | undefined {
    if (!sign) return undefined;
    if (!isSymbol(sign, '=') || values.length === 0)
      fail(spanOf([sign, ...values]), `List the values after an =, as in ${name.typed} = 1, 2, 4.`);
    return this.values(values);
  }

  /** `k`, `k = 1, 2, 3` or `k in [0.1, 10] log for 9` */
  private sweep(tokens: readonly Token[]): Content {
    const [name, sign] = tokens;
    if (name?.kind !== 'name')
      fail(this.whole(), 'Name the parameter, as in "study sweep k" or "study sweep k in [0, 1] for 11".');
    if (!isWord(sign, 'in', 'for', 'log')) return { kind: 'sweep', name, log: false, values: this.listAfter(tokens) };
    const marks = outermost(tokens, (token) => token !== name && isWord(token, 'in', 'for', 'log'));
    const after = (word: string): Token[] | undefined => {
      const i = marks.findIndex((mark) => isWord(tokens[mark], word));
      return i < 0 ? undefined : tokens.slice(marks[i] + 1, marks[i + 1]);
    };
    const [range, count, log] = ['in', 'for', 'log'].map(after);
    if (log?.length) fail(spanOf(log), 'Nothing follows the word log.');
    return {
      kind: 'sweep',
      name,
      log: log !== undefined,
      range: range && this.bounds(range, sign),
      count: count && this.formula(count, sign),
    };
  }
}
