import { closest, error, type Diagnostic } from '../language/index.js';
import type { Choice, OptionValue } from '../problem/problem.js';

/** One option of a `method`, `stepper` or `solver` line. */
export interface Option<Value> {
  readonly help: string;
  /** The words that it takes, for completion. */
  readonly words: readonly string[];
  /** What it takes, to end the sentence "degree must be …". */
  readonly takes: string;
  readonly default: Value;
  /** Undefined for a value that it does not take. */
  read(value: OptionValue): Value | undefined;
}

export type Options = Readonly<Record<string, Option<unknown>>>;
export type ValuesOf<Specs extends Options> = { readonly [Name in keyof Specs]: Specs[Name]['default'] };

interface Common<Default> {
  readonly help: string;
  /** Undefined where the default depends on the problem. */
  readonly default: Default;
}

export const listed = (words: readonly string[], last = 'or'): string =>
  words.length < 2 ? words.join('') : `${words.slice(0, -1).join(', ')} ${last} ${words.at(-1)}`;

const numberIn = (value: OptionValue): number | undefined => (value.kind === 'list' ? undefined : value.value);

function numeric<Default extends number | undefined>(
  common: Common<Default>,
  takes: string,
  accepts: (value: number) => boolean,
): Option<number | Default> {
  const read = (value: OptionValue): number | undefined => {
    const given = numberIn(value);
    return given !== undefined && Number.isFinite(given) && accepts(given) ? given : undefined;
  };
  return { help: common.help, default: common.default, words: [], takes, read };
}

type Bounded<Default> = Common<Default> & { readonly min: number; readonly max?: number };
const range = (min: number, max?: number): string =>
  max === undefined ? `of at least ${min}` : `from ${min} to ${max}`;

export const integer = <Default extends number | undefined>(
  spec: Bounded<Default>,
): Option<NoInfer<number | Default>> =>
  numeric(
    spec,
    `a whole number ${range(spec.min, spec.max)}`,
    (value) => Number.isInteger(value) && value >= spec.min && value <= (spec.max ?? Infinity),
  );

export const real = <Default extends number | undefined>(spec: Bounded<Default>): Option<NoInfer<number | Default>> =>
  numeric(
    spec,
    `a number ${range(spec.min, spec.max)}`,
    (value) => value >= spec.min && value <= (spec.max ?? Infinity),
  );

export const positive = <Default extends number | undefined>(
  spec: Common<Default>,
): Option<NoInfer<number | Default>> => numeric(spec, 'a number above 0', (value) => value > 0);

export function oneOf<const Word extends string, Default extends Word | undefined>(
  words: readonly Word[],
  common: Common<Default>,
): Option<NoInfer<Word | Default>> {
  const read = (value: OptionValue): Word | undefined =>
    words.find((word) => value.kind === 'word' && word === value.word.toLowerCase());
  return { ...common, words, takes: listed(words), read };
}

export function toggle(common: Common<boolean>): Option<boolean> {
  const words = oneOf(['on', 'off'], { help: common.help, default: undefined });
  const read = (value: OptionValue): boolean | undefined => {
    const word = words.read(value);
    return word === undefined ? undefined : word === 'on';
  };
  return { ...words, default: common.default, read };
}

/** The values of a line's options, with defaults for the rest. Faults are added to `faults`. `title` is "method fd" or the like. */
export function readOptions<Specs extends Options>(
  specs: Specs,
  choice: Choice | undefined,
  title: string,
  faults: Diagnostic[],
): ValuesOf<Specs> {
  const names = Object.keys(specs);
  const values = new Map(names.map((name) => [name, specs[name].default]));
  const seen = new Set<string>();
  for (const { name, value, namePlace, valuePlace } of choice?.options ?? []) {
    if (!names.includes(name)) {
      const near = closest(name, names);
      const offer = names.length > 0 ? `It takes ${listed(names, 'and')}.` : 'It takes no options.';
      faults.push(
        error(namePlace, `${title} has no option ${name}. ${near ? `Did you mean ${near}? ` : ''}${offer}`, near),
      );
    } else if (seen.has(name)) faults.push(error(namePlace, `The option ${name} is given twice. Remove one of them.`));
    else {
      const read = specs[name].read(value);
      if (read === undefined) faults.push(error(valuePlace, `For ${title}, ${name} must be ${specs[name].takes}.`));
      else values.set(name, read);
    }
    seen.add(name);
  }
  return Object.fromEntries(values) as ValuesOf<Specs>;
}
