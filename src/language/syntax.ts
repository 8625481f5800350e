/** What the reader makes of a text: statements whose names are all known, with every spelling reduced to one. */
import { error, type Diagnostic, type Place } from './diagnostic.js';
import type { Token } from './lexer.js';
import type { Colour, Refinable } from './requests.js';

export type Comparison = '<' | '<=' | '>' | '>=' | '==' | '!=';

export type Form =
  | { readonly kind: 'number'; readonly value: number }
  /** One of the user's names, or `pi`, `e` or `normal`. */
  | { readonly kind: 'name'; readonly name: string }
  /** Sums and products are flat, so that a long one is not deep. `signs[i]` stands before `parts[i]`. */
  | { readonly kind: 'sum'; readonly signs: readonly ('+' | '-')[] }
  | { readonly kind: 'product'; readonly signs: readonly ('*' | '·' | '/')[] }
  | { readonly kind: 'power' }
  /** `signs[i]` stands after `parts[i]`. */
  | { readonly kind: 'comparison'; readonly signs: readonly Comparison[] }
  | { readonly kind: 'and' | 'or' | 'not' }
  | { readonly kind: 'builtin'; readonly name: string }
  /** A call of the user's function, or of its derivative. */
  | { readonly kind: 'call'; readonly name: string; readonly primes: number }
  /** A file's name or a column's, in `table(...)`. */
  | { readonly kind: 'text'; readonly text: string }
  /** parts = the formulas at which it is looked up. */
  | { readonly kind: 'table'; readonly file: string; readonly column?: string }
  /** parts = [first, last, term]. */
  | { readonly kind: 'series'; readonly counter: string }
  | { readonly kind: 'derivative'; readonly by: readonly string[] }
  | { readonly kind: 'primed'; readonly primes: number }
  /** parts = [what, ...coordinates]. */
  | { readonly kind: 'point' }
  | { readonly kind: 'list' }
  /** parts = [vector, index]. */
  | { readonly kind: 'entry' };

export type Term = Form & { readonly parts: readonly Term[]; readonly place: Place };

export type Qualifier =
  | {
      readonly kind: 'at';
      readonly points: readonly { readonly variable: Token; readonly value: Term }[];
      readonly where?: Term;
    }
  | { readonly kind: 'on'; readonly names: readonly Token[]; readonly where?: Term }
  | { readonly kind: 'for'; readonly range: Term };

export interface Option {
  readonly name: Token;
  readonly value: { readonly word: Token } | { readonly terms: readonly Term[]; readonly listed: boolean };
  readonly place: Place;
}

export interface ShapeText {
  readonly shape: 'polygon' | 'rect' | 'disk';
  readonly cut: boolean;
  readonly args: readonly Term[];
  readonly name?: Token;
  readonly place: Place;
}

export type Content =
  | { readonly kind: 'title' | 'note'; readonly text: string }
  | { readonly kind: 'interval'; readonly name: Token; readonly from: Term; readonly to: Term }
  | { readonly kind: 'coordinates' | 'verify'; readonly word: Token }
  | { readonly kind: 'periodic'; readonly names: readonly Token[] }
  | { readonly kind: 'shapes'; readonly shapes: readonly ShapeText[] }
  | { readonly kind: 'meshFile'; readonly file: string }
  | {
      readonly kind: 'param';
      readonly name: Token;
      readonly value: Term;
      readonly range?: readonly [Term, Term];
      readonly log: boolean;
      readonly step?: Term;
    }
  | { readonly kind: 'let'; readonly name: Token; readonly args?: readonly string[]; readonly value: Term }
  | { readonly kind: 'relation'; readonly sides: readonly Term[]; readonly qualifier?: Qualifier }
  | { readonly kind: 'guess' | 'exact' | 'report'; readonly name: Token; readonly value: Term }
  | { readonly kind: 'keep'; readonly name: Token; readonly bound: Term }
  | { readonly kind: 'tol'; readonly value?: Term; readonly options: readonly Option[] }
  | { readonly kind: 'method' | 'stepper' | 'solver'; readonly name: Token; readonly options: readonly Option[] }
  | { readonly kind: 'meshCounts'; readonly counts: readonly Term[] }
  | { readonly kind: 'meshAxis'; readonly variable: Token; readonly value: Term; readonly count?: Term }
  | { readonly kind: 'meshSize'; readonly size: Term }
  | {
      readonly kind: 'plot';
      readonly label: string;
      readonly value: Term;
      readonly range?: readonly [Term, Term];
      readonly colour?: Colour;
    }
  | { readonly kind: 'convergence'; readonly refined: Refinable; readonly values?: readonly Term[] }
  | { readonly kind: 'race'; readonly methods: readonly Token[] }
  | {
      readonly kind: 'sweep';
      readonly name: Token;
      readonly log: boolean;
      readonly values?: readonly Term[];
      readonly range?: readonly [Term, Term];
      readonly count?: Term;
    }
  | { readonly kind: 'pin'; readonly settings: readonly { readonly name: Token; readonly value: Term }[] }
  | { readonly kind: 'output'; readonly times: readonly Term[] };

export type Statement = Content & {
  readonly place: Place;
  /** A likely cause, should a count of values be wrong in a statement that holds something like `0,5`. */
  readonly decimalComma?: Diagnostic;
};
export type StatementOf<Kind extends Statement['kind']> = Statement & { readonly kind: Kind };

/** Ends the reading of one statement. With no diagnostic, the cause has been reported already. */
export class Fault extends Error {
  constructor(
    readonly diagnostic?: Diagnostic,
    /** Whether a decimal comma would explain it. */
    readonly miscount = false,
  ) {
    super(diagnostic?.message);
  }
}

export function fail(place: Place, message: string, suggestion?: string): never {
  throw new Fault(error(place, message, suggestion));
}

export function miscount(place: Place, message: string): never {
  throw new Fault(error(place, message), true);
}

/** The terms themselves and all that they are made of. */
export function within(roots: readonly Term[]): Term[] {
  const all = [...roots];
  for (const term of all) for (const part of term.parts) all.push(part);
  return all;
}

/** The names that the terms use, without the counters of their sums. */
export function namesIn(roots: readonly Term[]): string[] {
  const names: string[] = [];
  const pending = roots.map((term) => ({ term, counters: [] as readonly string[] }));
  for (const { term, counters } of pending) {
    if ((term.kind === 'name' || term.kind === 'call') && !counters.includes(term.name)) names.push(term.name);
    const inner = term.kind === 'series' ? [...counters, term.counter] : counters;
    term.parts.forEach((part, i) => pending.push({ term: part, counters: i === 2 ? inner : counters }));
  }
  return names;
}

export const listed = (words: readonly string[], last = 'and'): string =>
  words.length < 2 ? words.join('') : `${words.slice(0, -1).join(', ')} ${last} ${words.at(-1)}`;
