/** What the names of a text mean. */
import { closest } from './closest.js';
import { GREEK } from './greek.js';
import { isSymbol, isWord, spelling, type Token } from './lexer.js';
import { LIMITS } from './limits.js';

export interface Declaration {
  readonly role: 'variable' | 'parameter' | 'definition' | 'function' | 'unknown';
  readonly token: Token;
  /** The variables in `unknown V(t)`. */
  readonly args?: readonly string[];
}

export interface Scope {
  /** In the order of the axes. */
  readonly space: readonly string[];
  readonly timed: boolean;
  readonly declared: Map<string, Declaration>;
  readonly reports: ReadonlySet<string>;
  /** Every name in the text. */
  readonly mentioned: ReadonlySet<string>;
  /** Unknowns, and the definitions that hold one. */
  readonly evolving: Set<string>;
  /** Variables, and the definitions that hold one. */
  readonly varying: Set<string>;
  /** Names that a line such as `D = 0.1` defines, unless they prove to be unknowns. */
  readonly bare: Set<string>;
  /** False in the first reading, in which any new name may turn out to be an unknown. */
  settled: boolean;
}

const ONE_ARGUMENT =
  'sin cos tan asin acos atan sinh cosh tanh sech exp log log10 sqrt abs sign floor ceil erf erfc heaviside cot sec csc ' +
  'coth asinh acosh atanh log2 noise grad div lap norm dn integral maximum minimum jump exact';

/** The least and greatest number of arguments of each built-in function. */
export const ARITY: ReadonlyMap<string, readonly [number, number]> = new Map([
  ...ONE_ARGUMENT.split(' ').map((name): [string, [number, number]] => [name, [1, 1]]),
  ...['atan2', 'mod', 'besselj', 'dot', 'outer', 'pow'].map((name): [string, [number, number]] => [name, [2, 2]]),
  ['min', [2, Infinity]],
  ['max', [2, Infinity]],
  ['table', [1, 4]],
  ['if', [3, 3]],
  ['sum', [4, 4]],
  ['diff', [2, LIMITS.derivativeOrder]],
]);

const SYNONYMS = new Map(
  'ln:log arcsin:asin arccos:acos arctan:atan arctan2:atan2 sgn:sign fabs:abs power:pow laplacian:lap jv:besselj'
    .split(' ')
    .map((pair) => [pair.split(':')[0], pair.split(':')[1]]),
);

export const CONSTANTS: readonly string[] = ['pi', 'e', 'normal'];

export function builtinNamed(name: string): string | undefined {
  if (name === 'Delta') return 'lap';
  if (name === 'log_10' || name === 'log_2') return name.replace('_', '');
  const lower = name.toLowerCase();
  return SYNONYMS.get(lower) ?? (ARITY.has(lower) ? lower : undefined);
}

/** `E` is left to the user: it is more often a modulus or an energy than Euler's number. */
export const constantNamed = (name: string): string | undefined =>
  name === 'E' ? undefined : CONSTANTS.find((constant) => constant === name.toLowerCase());

export const isReserved = (token: Token | undefined, scope: Scope): boolean =>
  isWord(token, 'at', 'on', 'for', 'when', 'where', 'in', 'and', 'or', 'not', 'as') &&
  !scope.declared.has(token?.text ?? '');

/** `thetatheta` as [theta, theta], if it is made of these variables alone. */
export function variablesIn(suffix: string, variables: readonly string[]): string[] | undefined {
  const longestFirst = variables.toSorted((a, b) => b.length - a.length);
  const found: string[] = [];
  for (let from = 0; from < suffix.length;) {
    const variable = longestFirst.find((name) => suffix.startsWith(name, from));
    if (variable) found.push(variable);
    else if (suffix[from] !== '_') return undefined;
    from += variable?.length ?? 1;
  }
  return found.length > 0 ? found : undefined;
}

export const variablesOf = (scope: Scope): string[] => [...scope.space, 't'];

const LONGEST_NAME = 100;

/** `u_xx` as u and [x, x]; `k_1` as itself. */
export function splitDerivative(name: string, scope: Scope): { base: string; by: string[] } {
  let [base, by]: [string, string[]] = [name, []];
  if (name.length > LONGEST_NAME) return { base, by };
  for (let cut = name.indexOf('_', 1); cut > 0 && !scope.declared.has(name); cut = name.indexOf('_', cut + 1)) {
    const [head, suffix] = [name.slice(0, cut), name.slice(cut + 1)];
    // With x not declared, u_xx still reads as a derivative, so that the error can ask for x.
    const guessed = scope.mentioned.has(head) ? ['x', 'y', 'z'].filter((axis) => !scope.declared.has(axis)) : [];
    const variables = variablesIn(suffix, [...variablesOf(scope), ...guessed]);
    if (variables && (by.length === 0 || scope.declared.has(head))) [base, by] = [head, variables];
  }
  return { base, by };
}

/** `uxx` for `u_xx`. */
function withoutUnderscore(name: string, scope: Scope): string | undefined {
  for (let cut = 1; cut < Math.min(name.length, LONGEST_NAME); cut++) {
    const [head, suffix] = [name.slice(0, cut), name.slice(cut)];
    if (scope.declared.get(head)?.role === 'unknown' && variablesIn(suffix, variablesOf(scope)))
      return `${head}_${suffix}`;
  }
  return undefined;
}

const LONGEST_PRODUCT = 16;

/** The known names that `name` is a run of, such as u, u for `uu`, if there is just one way to read it so. */
export function factorsOf(name: string, isKnown: (piece: string, last: boolean) => boolean): string[] | undefined {
  if (name.length > LONGEST_PRODUCT || GREEK.has(name)) return undefined;
  const readings: string[][][] = [[[]]];
  for (let end = 1; end <= name.length; end++) {
    readings[end] = readings
      .flatMap((before, start) => {
        const piece = name.slice(start, end);
        return before.length > 0 && isKnown(piece, end === name.length)
          ? before.map((pieces) => [...pieces, piece])
          : [];
      })
      .sort((a, b) => a.length - b.length)
      .slice(0, 2);
  }
  const [best, next] = readings[name.length];
  return best && best.length > 1 && best.length !== next?.length ? best : undefined;
}

/** Parts names that were typed without a sign between them: `uu_x`, `kx`, `Δu`, `sinx`. */
export function separateNames(tokens: readonly Token[], scope: Scope, locals: ReadonlySet<string>): Token[] {
  const isOwn = (name: string): boolean => scope.declared.has(name) || scope.bare.has(name) || locals.has(name);
  const piecesOf = (token: Token, next: Token | undefined): string[] | undefined => {
    const { base } = splitDerivative(token.text, scope);
    if (isOwn(base) || scope.reports.has(base) || builtinNamed(base) || constantNamed(base) || isReserved(token, scope))
      return undefined;
    if (/^Δ[^_]/.test(token.typed)) return ['Delta', token.text.slice('Delta'.length)];
    const greekFirst = /^[Α-ωµ]Δ./.exec(token.typed) && /^(.+?)Delta(.+)$/.exec(token.text);
    if (greekFirst) return [greekFirst[1], 'Delta', greekFirst[2]];
    const leibniz =
      base[0] === 'd' && (variablesIn(base.replace(/d/g, ''), variablesOf(scope)) ?? isSymbol(next, '/', '}'));
    if (!scope.settled || leibniz || withoutUnderscore(base, scope)) return undefined;
    const isKnown = (piece: string, last: boolean): boolean =>
      isOwn(piece) ||
      piece === 'pi' ||
      piece === 'Delta' ||
      ARITY.has(piece) ||
      (piece === 'e' && last && isSymbol(next, '^'));
    const pieces = factorsOf(base, isKnown);
    // `sinn(x)` is a slip, not sin(n)·x.
    if (!pieces || (ARITY.has(pieces[0]) && isSymbol(next, '('))) return undefined;
    return pieces.with(-1, pieces.at(-1) + token.text.slice(base.length));
  };
  return tokens.flatMap((token, i) => {
    const pieces = token.kind === 'name' ? piecesOf(token, tokens[i + 1]) : undefined;
    return pieces?.map((text, k) => ({ ...token, text, spaced: k === 0 && token.spaced })) ?? [token];
  });
}

const MOST_CANDIDATES = 500;

/** What an undefined name was probably meant to be. */
export function likelyMeaning(name: string, scope: Scope, called: boolean): string | undefined {
  const own: string[] = [];
  for (const { token } of scope.declared.values()) if (own.push(spelling(token)) >= MOST_CANDIDATES) break;
  const functions = [...ARITY.keys()];
  const unmarked = name.replace(/_/g, '');
  return (
    withoutUnderscore(name, scope) ??
    own.find((known) => known.replace(/_/g, '') === unmarked) ??
    closest(name, called ? [...functions, ...own] : [...own, 'pi', 'normal']) ??
    own.find((known) => Math.min(known.length, name.length) >= 3 && (known.startsWith(name) || name.startsWith(known)))
  );
}
