/** Joins continued lines and parts shared ones, so that each statement has its own run of tokens. */
import { error, type Diagnostic } from './diagnostic.js';
import { closes, isSymbol, isWord, opens, outermost, span, splitAt, tokenise, type Token } from './lexer.js';
import { LIMITS } from './limits.js';

const SETTINGS = ['tol', 'verify', 'method', 'stepper', 'solver', 'mesh', 'coordinates'] as const;
const OTHERS = [
  'title',
  'note',
  'param',
  'let',
  'unknown',
  'periodic',
  'domain',
  'guess',
  'keep',
  'exact',
  'output',
  'report',
  'plot',
  'study',
] as const;
export type Keyword = (typeof SETTINGS)[number] | (typeof OTHERS)[number];
export const KEYWORDS: readonly Keyword[] = [...SETTINGS, ...OTHERS];

const SYNONYMS = new Map<string, Keyword>([
  ['parameter', 'param'],
  ['params', 'param'],
  ['parameters', 'param'],
  ['unknowns', 'unknown'],
  ['tolerance', 'tol'],
]);

export interface Sentence {
  readonly keyword?: Keyword;
  /** The first token, which is the keyword if there is one. */
  readonly head: Token;
  /** What follows the keyword. */
  readonly tokens: readonly Token[];
  /** A fault of characters or brackets, which leaves the rest unread. */
  readonly fault?: Diagnostic;
}

export const LINE_END = /\r\n|[\n\r\u2028\u2029\u0085]/;

function keywordOf([first, second]: readonly Token[]): Keyword | undefined {
  if (first?.kind !== 'name') return undefined;
  const word = first.text.toLowerCase();
  const keyword = SYNONYMS.get(word) ?? KEYWORDS.find((known) => known === word);
  if (keyword === 'title' || keyword === 'note') return second?.kind === 'text' ? keyword : undefined;
  if (isSymbol(second, '=')) return SETTINGS.find((setting) => setting === keyword);
  // These two may also be names of the user's.
  if ((keyword === 'plot' || keyword === 'study') && (isWord(second, 'in') || isInequality(second))) return undefined;
  if (keyword === 'exact' && isSymbol(second, '(')) return undefined;
  return isSymbol(second, '*', '/', '^', "'") ? undefined : keyword;
}

const isEquals = (token: Token): boolean => isSymbol(token, '=');
export const isInequality = (token: Token | undefined): boolean => isSymbol(token, '<', '<=', '>', '>=');
export const isComma = (token: Token): boolean => isSymbol(token, ',');
/** `u|_{x=0}` as `u(x=0)`. */
function withoutBars(tokens: Token[]): Token[] {
  const plain: Token[] = [];
  let open = false;
  for (let i = 0; i < tokens.length; i++) {
    const starts = isSymbol(tokens[i], '|') && isSymbol(tokens[i + 1], '_') && isSymbol(tokens[i + 2], '{');
    const ends: boolean = open && isSymbol(tokens[i], '}');
    plain.push(starts || ends ? { ...tokens[i], text: starts ? '(' : ')' } : tokens[i]);
    open = starts || (open && !ends);
    if (starts) i += 2;
  }
  return plain;
}

const isRelation = (token: Token): boolean => isEquals(token) || isInequality(token) || isWord(token, 'in');
const isQualifier = (token: Token): boolean => isWord(token, 'at', 'on', 'for');
const has = (tokens: readonly Token[], test: (token: Token) => boolean): boolean => outermost(tokens, test).length > 0;

/** Turns the outward brackets of `x in ]0, 1[` round, and reads `x = [0, 1]` as an interval. */
function withPlainIntervals(tokens: Token[]): Token[] {
  if (/^[xyzt]$/.test(tokens[0]?.text ?? '') && isSymbol(tokens[1], '=') && isSymbol(tokens[2], '[')) {
    tokens[1] = { ...tokens[1], kind: 'name', text: 'in' };
  }
  let ranged = false;
  return tokens.map((token, i) => {
    if (isWord(tokens[i - 1], 'in') && isSymbol(token, '[', ']')) {
      ranged = true;
      return { ...token, text: '[' };
    }
    const last = i === tokens.length - 1 || isSymbol(tokens[i + 1], ',', ';');
    return ranged && last && isSymbol(token, '[') ? { ...token, text: ']' } : token;
  });
}

function joinLines(lines: readonly Token[][]): Token[][] {
  const joined: Token[][] = [];
  let [depth, equated, continued] = [0, false, false];
  for (const line of lines) {
    const current = joined.at(-1) ?? [];
    const last = current.at(-1);
    const equates = has(line, isEquals);
    const declares =
      isWord(line[1], 'in') || (depth === 0 && outermost(line, isInequality).length === 2 && !isSymbol(last, '='));
    const dangling = isSymbol(last, '+', '-', '*', '·', '/', '^', '=') || isInequality(last);
    const joining = isSymbol(last, ',') || continued || isWord(last, 'and', 'or');
    const leading = last?.kind !== 'text' && !equates && isSymbol(line[0], '+', '-', '*', '/');
    // A line that is plainly a statement of its own is not swallowed by an unfinished one.
    const fresh =
      keywordOf(line) !== undefined ||
      (declares && !isWord(last, 'and', 'or')) ||
      (equates && equated && (depth > 0 || !joining));
    if (!last || fresh || !(depth > 0 || dangling || joining || leading)) {
      joined.push([]);
      [depth, equated] = [0, false];
    }
    const target = joined[joined.length - 1];
    for (const token of line) {
      if (!isSymbol(token, '...')) target.push(token);
      depth += Number(opens(token)) - Number(closes(token));
    }
    equated ||= equates;
    continued = isSymbol(line.at(-1), '...');
  }
  return joined;
}

const CLOSER = new Map(['()', '[]', '{}'].map(([open, close]) => [open, close]));

function faultIn(tokens: readonly Token[]): Diagnostic | undefined {
  const open: { token: Token; interval: boolean }[] = [];
  let inRange = false;
  for (const token of tokens) {
    if (token.kind === 'fault') return error(token, token.text);
    inRange ||= isWord(token, 'in');
    if (opens(token) && open.push({ token, interval: inRange && open.length === 0 }) > LIMITS.bracketDepth) {
      return error(
        token,
        `Brackets are nested too deep: the limit is ${LIMITS.bracketDepth}. Name the inner parts with let.`,
      );
    }
    if (!closes(token)) continue;
    const opener = open.pop();
    if (!opener)
      return error(token, `This bracket ${token.text} closes nothing. Remove it, or add the one that opens it.`, '');
    const wanted = CLOSER.get(opener.token.text);
    if (wanted !== token.text && !opener.interval) {
      return error(
        token,
        `The bracket ${opener.token.text} is closed by ${token.text}. Close it with ${wanted}.`,
        wanted,
      );
    }
  }
  const unclosed = open.at(-1)?.token;
  return (
    unclosed && error(span(unclosed), `This bracket is never closed. Add the missing ${CLOSER.get(unclosed.text)}.`)
  );
}

/** `u(0) = 0, u(1) = 1` is two statements; `at x = 0, x = 1` and `0 < x, y < 1` are not. */
function splitAtCommas(tokens: readonly Token[]): Token[][] {
  const parts: Token[][] = [];
  let [from, relations, qualified, ranged] = [0, 0, false, false];
  const isJoint = (token: Token): boolean => isComma(token) || isWord(token, 'and');
  for (const piece of splitAt(tokens, isJoint)) {
    const joint = tokens[from - 1];
    const own = outermost(piece, isRelation);
    const current = parts.at(-1) ?? [];
    const sharedRange =
      relations === 1 && isInequality(current.at(-2)) && isInequality(piece[1]) && piece[0].kind === 'name';
    const morePlaces =
      qualified && !has(piece, isQualifier) && (isSymbol(piece[1], '=') || (ranged && !has(piece, isEquals)));
    if (!joint || (relations > 0 && own.length > 0 && !sharedRange && !morePlaces && !isQualifier(piece[0]))) {
      parts.push([]);
      [relations, qualified, ranged] = [0, false, false];
    } else if (!piece[0] || !isQualifier(piece[0])) current.push(joint);
    for (const token of piece) parts[parts.length - 1].push(token);
    relations += own.length;
    qualified ||= has(piece, isQualifier);
    ranged ||= has(piece, (token) => isWord(token, 'for', 'where'));
    from += piece.length + 1;
  }
  return parts;
}

const MOST_SHARED_TOKENS = 400;

/** In `u = 1, v = 0 at t = 0` the place belongs to both. */
function sharePlace(parts: Token[][]): Token[][] {
  const last = parts[parts.length - 1];
  const [start] = outermost(last, isQualifier);
  if (start === undefined || parts.length * (last.length - start) > MOST_SHARED_TOKENS) return parts;
  const isValue = (part: Token[]): boolean =>
    isSymbol(part[1], '=') &&
    (!part[0].text.includes('_') || (part.length === 3 && part[2].kind === 'number')) &&
    !has(part, isQualifier);
  return parts.slice(0, -1).every(isValue)
    ? parts.map((part) => (part === last ? part : [...part, ...last.slice(start)]))
    : parts;
}

function trimmed(tokens: readonly Token[]): readonly Token[] {
  const end = tokens.findLastIndex((token) => !isSymbol(token, ',', '.'));
  // A label such as "IC:" before a statement says nothing that the statement does not.
  const labelled = isSymbol(tokens[1], ':') && isWord(tokens[0], 'pde', 'ode', 'ic', 'bc', 'ics', 'bcs', 'equation');
  return tokens.slice(labelled ? 2 : 0, end + 1);
}

export function sentencesOf(text: string): Sentence[] {
  const lines = text.split(LINE_END).map((source, i) => withPlainIntervals(withoutBars(tokenise(source, i + 1))));
  return joinLines(lines.filter((line) => line.length > 0))
    .flatMap((line) => splitAt(line, (token) => isSymbol(token, ';')))
    .map(trimmed)
    .filter((whole) => whole.length > 0)
    .flatMap((whole): Sentence[] => {
      const [keyword, head] = [keywordOf(whole), whole[0]];
      const tokens = keyword ? whole.slice(isSymbol(whole[1], '=', ':') ? 2 : 1) : whole;
      const fault = faultIn(whole);
      if (fault) return [{ keyword, head, tokens, fault }];
      if (!keyword) {
        return sharePlace(splitAtCommas(tokens))
          .filter((part) => part.length > 0)
          .map((part) => ({ head: part[0], tokens: part }));
      }
      const listable = ['param', 'let', 'guess', 'exact', 'report'].includes(keyword);
      return (listable ? splitAtCommas(tokens) : [tokens]).map((part, i) => ({
        keyword,
        head: i === 0 ? head : part[0],
        tokens: part,
      }));
    });
}
