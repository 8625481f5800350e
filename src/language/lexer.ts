/** One line of text to tokens. Here the many ways to type a symbol become one. */
import type { Place } from './diagnostic.js';
import { canonicalName, GREEK } from './greek.js';

export interface Token extends Place {
  /** A `subscript` follows something that is no name, as in `(k*u_x)_x`. `text` is a title, a note or a quotation. */
  readonly kind: 'number' | 'name' | 'symbol' | 'subscript' | 'text' | 'fault';
  /** The one spelling; for a fault, the message. */
  readonly text: string;
  readonly typed: string;
  /** Whether space comes before it. */
  readonly spaced: boolean;
}

const pairs = (table: string): Map<string, string> =>
  new Map(
    table.split(/\s+/).flatMap((row) => {
      const [meaning, ...spellings] = row.split('␟');
      return spellings.map((spelling): [string, string] => [spelling, meaning]);
    }),
  );

const SYMBOLS = pairs(
  `^␟**␟.^␟ˆ *␟.*␟×␟∗␟✕␟\\times␟\\ast ·␟⋅␟∙␟•␟\\cdot /␟./␟÷␟∕␟⁄␟\\div -␟−␟–␟—␟‐␟‑ =␟:=␟&=␟≡␟\\equiv␟\\coloneqq
   <=␟<=␟≤␟⩽␟≦␟=<␟\\le␟\\leq␟\\leqslant >=␟>=␟≥␟⩾␟≧␟\\ge␟\\geq␟\\geqslant <␟\\lt >␟\\gt ==␟== !=␟!=␟~=␟≠␟<>␟\\ne␟\\neq
   '␟’␟‘␟′␟´␟ʹ␟ʼ␟\`␟\\prime ∂␟𝜕␟\\partial ∇␟\\nabla |␟∣␟‖␟\\|␟\\lvert␟\\rvert␟\\vert␟\\lVert␟\\rVert (␟\\{␟（ )␟\\}␟） [␟\\lbrack ]␟\\rbrack
   frac␟\\frac␟\\dfrac␟\\tfrac dot␟\\dot ddot␟\\ddot ;␟\\\\ ∫␟\\int ∑␟\\sum *␟@`,
);
const WORDS = pairs(
  `in␟∈␟∊ pi␟π␟𝜋 infinity␟∞␟\\infty sqrt␟√ and␟&&␟&␟∧␟\\land␟\\wedge or␟∨␟\\lor␟\\vee not␟¬␟~␟!␟\\neg Delta␟∆ for␟∀␟\\forall`,
);
const PLAIN_SYMBOLS = "+-*/^=<>()[]{},;:|'.·∂∇∫∑";
const VULGAR_FRACTIONS = '½⅓⅔¼¾⅕⅙⅛';

const LETTER = String.raw`(?:(?![π𝜋ˆʹʼⁿₐ-ₜᵢ-ᵪ])\p{L})`;
const COMMAND = String.raw`\\(?:var)?(?:${[...GREEK].join('|')})(?![a-zA-Z])`;
const SUBSCRIPT = String.raw`_{1,2}(?:\{(?:\\(?:text|mathrm)\{\w+\}|[\p{L}\d\\, ]){1,60}\}|(?:${LETTER}|\d|${COMMAND})+)|[₀-₉ₐ-ₜᵢ-ᵪ]+`;
const sticky = (source: string): RegExp => new RegExp(source, 'uy');
const NAME = sticky(String.raw`(?:\\[a-zA-Z]+|_{0,2}${LETTER}(?:${LETTER}|\d|\p{M})*)(?:${SUBSCRIPT})*_*`);
const LONE_SUBSCRIPT = sticky(`(?:${SUBSCRIPT})+`);
const NUMBER = /(?:\d+(?:\.(?![*/^.])\d*)?|\.\d+)(?:[eE][-+−–]?\d+)?/y;
const SUPERSCRIPT = /[⁺⁻]?[⁰¹²³⁴-⁹]+|[⁺⁻]?[ⁿˣᵗ]/y;
const SPACE =
  /(?:[\s\u200b-\u200f\u2060-\u2064\u00ad$]|\\[,;:! ()[\]]|\\(?:begin|end|label|tag)\{[\w*:-]*\}|&(?=\s*=))+/y;
const LAYOUT = /\\(?:left|right)\.|\\(?:left|right|[bB]igg?[lr]?|q?quad|displaystyle|nonumber|limits)(?![a-zA-Z])/y;
const UPRIGHT = /\\(?:text(?:rm|it|bf)?|math(?:rm|it|bf)|operatorname|mbox|vec|boldsymbol)\s*\{([^{}]*)\}/y;
const LIBRARY = /(?:np|numpy|math|Math|sp|sympy|scipy\.special|special)\.(?=[a-zA-Z])/y;
const QUOTATION = /["“„]([^"“”]*)["”“]/y;
const OPERATOR = /\\[a-zA-Z]+|\\[\\{}|]|\*\*|\.[*/^]|[<>=!~:]=|=<|<>|&&|[^]/uy;
const PROSE = /^([\s\ufeff]*)(title|note)(?:\s*:|(?=\s|$)(?!\s*=))\s*/i;

/** The rest of the line after a `%` that reads as a remainder and not as a comment. */
const REMAINDER = /^\s*(?:[\d.]+\s*(?:$|[)<>=*+/,]|(?:at|on)\s)|[\w.]+\s*(?:\)|[<>]|==))/;

function proseTokens(source: string, line: number): Token[] | undefined {
  const match = PROSE.exec(source);
  if (!match) return undefined;
  const [head, indent, word] = match;
  const rest = source.slice(head.length);
  // Markdown's own # at the start of a note, and "Problem #3", are no comments.
  const text = rest.split(/\s#(?!\d)/, 1)[0].trim();
  const token = (kind: Token['kind'], typed: string, from: number): Token => {
    const place = { line, column: from + 1, endLine: line, endColumn: from + typed.length + 1 };
    return { kind, text: typed, typed, spaced: true, ...place };
  };
  return [token('name', word, indent.length), token('text', text, head.length)];
}

const takesSubscript = (token: Token | undefined): boolean =>
  token !== undefined && (token.kind !== 'symbol' || ")]}∂'".includes(token.text));

export function tokenise(source: string, line: number): Token[] {
  const prose = proseTokens(source, line);
  if (prose) return prose;
  const tokens: Token[] = [];
  let [from, to, spaced, wrapperEnd] = [0, 0, true, -1];
  const read = (pattern: RegExp): RegExpExecArray | null => {
    pattern.lastIndex = from;
    const match = pattern.exec(source);
    if (match) to = pattern.lastIndex;
    return match;
  };
  const emit = (kind: Token['kind'], ...texts: string[]): void => {
    const typed = source.slice(from, to);
    for (const text of texts) {
      tokens.push({ kind, text, typed, spaced, line, column: from + 1, endLine: line, endColumn: to + 1 });
      spaced = false;
    }
  };
  const operator = (typed: string): boolean => {
    const [symbol, word] = [SYMBOLS.get(typed), WORDS.get(typed)];
    if (symbol) emit('symbol', symbol);
    else if (word) emit('name', word);
    else if (PLAIN_SYMBOLS.includes(typed)) emit('symbol', typed);
    else if ('″"”“'.includes(typed)) emit('symbol', "'", "'");
    else if (typed === '‴') emit('symbol', "'", "'", "'");
    else if (VULGAR_FRACTIONS.includes(typed)) {
      const [above, below] = typed.normalize('NFKC').split('⁄').map(Number);
      emit('number', String(above / below));
    } else return false;
    return true;
  };

  for (; from < source.length; from = to) {
    const last = tokens.at(-1);
    let match: RegExpExecArray | null;
    if (from === wrapperEnd) to = from + 1;
    else if (read(SPACE) ?? read(LAYOUT)) spaced = true;
    else if (read(LIBRARY)) continue;
    else if ((match = read(UPRIGHT))) [wrapperEnd, to] = [to - 1, to - 1 - match[1].length];
    else if (source[from] === '#' || (source.startsWith('//', from) && (!last || isSymbol(last, ';')))) break;
    else if (source[from] === '%') {
      const afterOperand = last && (last.kind !== 'symbol' || last.text === ')');
      if (!afterOperand || (spaced && (last.kind === 'number' || !REMAINDER.test(source.slice(from + 1))))) break;
      to = from + 1;
      emit(
        'fault',
        '% starts a comment. For a remainder write mod(a, b), for a percentage divide by 100, and for a comment use #.',
      );
    } else if (read(/(?:\.\.\.|…|\\)\s*$/y)) emit('symbol', '...');
    else if (read(/\.\.+|…/y))
      emit('fault', 'Dots cannot stand for a range. Write an interval as "x in [0, 1]", and a list in full.');
    else if ((match = read(NUMBER))) emit('number', match[0].replace(/[−–]/, '-'));
    else if ((match = read(SUPERSCRIPT))) {
      const [, sign, power] = /^([+−]?)(.*)/.exec(match[0].normalize('NFKC')) ?? ['', '', ''];
      emit('symbol', '^', ...(sign === '−' ? ['-'] : []));
      emit(/\d/.test(power) ? 'number' : 'name', power);
    } else if ((spaced || isSymbol(last, '(', ',')) && (match = read(QUOTATION))) emit('text', match[1]);
    else if ((last?.typed.toLowerCase() === 'mesh' || isSymbol(last, '(', ',')) && (match = read(/['‘]([^'’]*)['’]/y)))
      emit('text', match[1]);
    else if (spaced && read(/\|\|(?=\s)/y)) emit('name', 'or');
    else if (!spaced && takesSubscript(last) && (match = read(LONE_SUBSCRIPT)))
      emit('subscript', canonicalName(match[0]).slice(1));
    else {
      const typed = read(OPERATOR)?.[0] ?? '';
      if (operator(typed)) continue;
      if ((match = read(NAME))) emit('name', canonicalName(match[0]));
      else if (typed === '_') emit('symbol', '_');
      else emit('fault', `${shown(typed)} has no meaning here. Remove it, or put # before a comment.`);
    }
  }
  return tokens;
}

function shown(character: string): string {
  const code = (character.codePointAt(0) ?? 0).toString(16).toUpperCase().padStart(4, '0');
  return /[\p{C}\p{M}]/u.test(character) ? `The invisible character U+${code}` : `The character ${character}`;
}

export const isSymbol = (token: Token | undefined, ...texts: string[]): boolean =>
  token?.kind === 'symbol' && texts.includes(token.text);

/** Keywords may be in any letter case. */
export const isWord = (token: Token | undefined, ...words: string[]): boolean =>
  token?.kind === 'name' && words.includes(token.text.toLowerCase());

export const opens = (token: Token | undefined): boolean => isSymbol(token, '(', '[', '{');
export const closes = (token: Token | undefined): boolean => isSymbol(token, ')', ']', '}');

/** A name as the user wrote it, without LaTeX's marks. */
export const spelling = (token: Token): string => token.typed.replace(/\\(?:text|mathrm)|[\\{}]/g, '');

export const span = (first: Place, last: Place = first): Place => ({
  line: first.line,
  column: first.column,
  endLine: last.endLine,
  endColumn: last.endColumn,
});

export const spanOf = (tokens: readonly Token[]): Place => span(tokens[0], tokens.at(-1));

/** The text of some tokens, near enough to quote. */
export const quote = (tokens: readonly Token[]): string =>
  tokens
    .filter((token, i) => token.column !== tokens[i - 1]?.column || token.line !== tokens[i - 1].line)
    .map((token, i) => (token.spaced && i > 0 ? ' ' : '') + token.typed)
    .join('');

/** The indices of the tokens outside all brackets that pass the test. */
export function outermost(tokens: readonly Token[], test: (token: Token) => boolean): number[] {
  const found: number[] = [];
  let depth = 0;
  tokens.forEach((token, i) => {
    if (opens(token)) depth++;
    else if (closes(token)) depth--;
    else if (depth === 0 && test(token)) found.push(i);
  });
  return found;
}

/** The stretches between the separators that stand outside all brackets. */
export function splitAt(tokens: readonly Token[], isSeparator: (token: Token) => boolean): Token[][] {
  const cuts = [-1, ...outermost(tokens, isSeparator), tokens.length];
  return cuts.slice(1).map((cut, i) => tokens.slice(cuts[i] + 1, cut));
}
