/** A text as drawing sees it: its statements, their places as offsets, and the values of its plain formulas. */
import { hasErrors, type Place } from '../diagnostic.js';
import { read, type Reading } from '../read.js';
import { LINE_END } from '../sentences.js';
import type { Statement, StatementOf, Term } from '../syntax.js';

export type Point = readonly [x: number, y: number];
export type Span = readonly [from: number, to: number];
export type Splice = readonly [span: Span, by: string];

/** The new text, and anything that the user should know about it. */
export interface Edit {
  readonly text: string;
  readonly remark?: string;
}

/** A gesture does not apply. The message says why, to the user. */
export class Refusal extends Error {}

export function refuse(message: string): never {
  throw new Refusal(message);
}

export interface Variable {
  readonly name: string;
  readonly typed: string;
  /** NaN where it cannot be worked out. */
  readonly ends: Span;
  readonly typedEnds: readonly [string, string];
  readonly periodic: boolean;
}

/** Without the rounding error of the arithmetic that led to it. */
export const written = (value: number): string => String(Number(value.toPrecision(12)) + 0);

export const bracketed = (formula: string): string => (/^[\p{L}\w.]+$/u.test(formula) ? formula : `(${formula})`);

/** `x - 2`, `x + 2` or `x`. */
export const shifted = (name: string, by: number): string =>
  by === 0 ? name : `${name} ${by < 0 ? '+' : '-'} ${written(Math.abs(by))}`;

/** Joins terms, each with its own sign, into a sum. */
export const sumOf = (terms: readonly string[]): string => terms.join(' + ').replaceAll('+ -', '- ') || '0';

export const times = (factor: number, formula: string): string =>
  formula === '1' ? written(factor) : `${written(factor)}*${formula}`.replace(/^(-?)1\*/, '$1');

const FUNCTIONS = new Map<string, (...args: number[]) => number>([
  ...(['sin', 'cos', 'tan', 'atan', 'sinh', 'cosh', 'tanh', 'sqrt', 'exp', 'log', 'abs', 'min', 'max'] as const).map(
    (name) => [name, Math[name]] as const,
  ),
  ['ln', Math.log],
]);
const CONSTANTS = new Map([
  ['pi', Math.PI],
  ['e', Math.E],
]);
/** Ends a circular definition, or one that is too long written out. */
const MOST_STEPS = 2000;

export class Script {
  readonly reading: Reading;
  /** Of a line or a box. A domain has none. */
  readonly space: readonly Variable[];
  /** Absent in a steady problem. */
  readonly startTime: number | undefined;
  readonly coordinates: string;
  private readonly lineStarts: readonly number[];
  private readonly definitions: ReadonlyMap<string, StatementOf<'let' | 'param'>>;

  constructor(readonly text: string) {
    this.reading = read(text);
    this.lineStarts = [0, ...Array.from(text.matchAll(new RegExp(LINE_END, 'g')), (end) => end.index + end[0].length)];
    this.definitions = new Map([...this.all('param'), ...this.all('let')].map((one) => [one.name.text, one]));
    const intervals = new Map(this.all('interval').map((interval) => [interval.name.text, interval]));
    this.space = this.reading.scope.space.flatMap((name) => {
      const interval = intervals.get(name);
      if (!interval) return [];
      const { from, to } = interval;
      return {
        name,
        typed: interval.name.typed,
        ends: [this.valueOf(from), this.valueOf(to)],
        typedEnds: [this.typed(from.place), this.typed(to.place)],
        periodic: this.all('periodic').some(({ names }) => !names.length || names.some((one) => one.text === name)),
      };
    });
    const time = intervals.get('t');
    this.startTime = time && this.valueOf(time.from);
    this.coordinates = this.all('coordinates')[0]?.word.text.toLowerCase() ?? 'cartesian';
  }

  all<Kind extends Statement['kind']>(kind: Kind): StatementOf<Kind>[] {
    return this.reading.statements.filter((statement): statement is StatementOf<Kind> => statement.kind === kind);
  }

  isUnknown(name: string): boolean {
    return this.reading.scope.declared.get(name)?.role === 'unknown';
  }

  /** A name as the user spells it. */
  spelt(name: string): string {
    return this.reading.scope.declared.get(name)?.token.typed ?? name;
  }

  spanOf({ line, column, endLine, endColumn }: Place): Span {
    return [this.lineStarts[line - 1] + column - 1, this.lineStarts[endLine - 1] + endColumn - 1];
  }

  /** With the brackets that its place leaves open. */
  wholeSpanOf(place: Place): Span {
    let [from, to] = this.spanOf(place);
    let [depth, least] = [0, 0];
    for (const sign of this.text.slice(from, to).match(/[()]/g) ?? [])
      least = Math.min(least, (depth += sign === '(' ? 1 : -1));
    for (let i = least; i < 0; i++) from = this.text.lastIndexOf('(', from - 1);
    for (let i = least; i < depth; i++) to = this.text.indexOf(')', to) + 1;
    return [from, to];
  }

  typed(place: Place): string {
    return this.text.slice(...this.wholeSpanOf(place));
  }

  /** NaN for a formula that takes more than arithmetic, the common functions and the user's own definitions. */
  valueOf(root: Term, variables: ReadonlyMap<string, number> = new Map()): number {
    let steps = 0;
    const visit = (term: Term, locals: ReadonlyMap<string, number>): number => {
      if (++steps > MOST_STEPS) return NaN;
      if (term.kind === 'number') return term.value;
      const parts = term.parts.map((part) => visit(part, locals));
      if (term.kind === 'sum') return parts.reduce((sum, part, i) => sum + (term.signs[i] === '-' ? -part : part), 0);
      if (term.kind === 'product')
        return parts.reduce((all, part, i) => (term.signs[i] === '/' ? all / part : all * part), 1);
      if (term.kind === 'power') return parts[0] ** parts[1];
      if (term.kind === 'builtin') return FUNCTIONS.get(term.name)?.(...parts) ?? NaN;
      if (term.kind !== 'name' && (term.kind !== 'call' || term.primes > 0)) return NaN;
      const definition = this.definitions.get(term.name);
      if (locals.has(term.name) || !definition) {
        const declared = this.reading.scope.declared.has(term.name);
        return locals.get(term.name) ?? (declared ? NaN : (CONSTANTS.get(term.name) ?? NaN));
      }
      const args = definition.kind === 'let' ? (definition.args ?? []) : [];
      return visit(definition.value, new Map([...variables, ...args.map((arg, i) => [arg, parts[i]] as const)]));
    };
    return visit(root, variables);
  }

  /** Puts a statement on a line of its own, after the line on which another ends, or else last. */
  insertion(statement: string, after?: Statement): Splice {
    const next = after && this.lineStarts.at(after.place.endLine);
    if (next !== undefined) return [[next, next], `${statement}\n`];
    const { length } = this.text;
    return [[length, length], `${this.text.endsWith('\n') ? '' : '\n'}${statement}\n`];
  }

  /** The text with these changes, which must not overlap. Refuses to spoil a text that could be read. */
  spliced(splices: readonly Splice[]): string {
    const text = splices
      .toSorted(([a], [b]) => a[0] - b[0] || a[1] - b[1])
      .reduceRight((rest, [[from, to], by]) => rest.slice(0, from) + by + rest.slice(to), this.text);
    const known = new Set(this.reading.diagnostics.map(({ message }) => message));
    const faults = read(text).diagnostics.filter((fault) => hasErrors([fault]) && !known.has(fault.message));
    return faults.length > 0 ? refuse(faults[0].message) : text;
  }
}
