/** Text to statements. It is read twice: first to find the unknowns, then with every name known. */
import { closest } from './closest.js';
import { decimalComma, withDecimalComma } from './cursor.js';
import { bareDefinitions, declare, inferUnknowns } from './declarations.js';
import { error, START_OF_TEXT, type Diagnostic } from './diagnostic.js';
import type { Surroundings } from './formula.js';
import { intervalHead } from './heads.js';
import { isSymbol, isWord, span, spelling, type Token } from './lexer.js';
import { LIMITS } from './limits.js';
import { likelyMeaning, splitDerivative, type Scope } from './scope.js';
import { KEYWORDS, sentencesOf, type Keyword, type Sentence } from './sentences.js';
import { StatementReader } from './statements.js';
import { Fault, type Statement } from './syntax.js';

export interface Reading {
  readonly scope: Scope;
  readonly statements: readonly Statement[];
  /** What the statements that could not be read may have been, so that nothing they give is called missing. */
  readonly lost: ReadonlySet<Keyword | 'equation' | 'condition'>;
  /** Names that have been reported as undefined. */
  readonly undefinedNames: ReadonlySet<string>;
  readonly diagnostics: readonly Diagnostic[];
}

function statementsOf(
  sentence: Sentence,
  keyword: Keyword | undefined,
  surroundings: Surroundings,
): Statement[] | Fault {
  if (sentence.fault) return new Fault(sentence.fault);
  const [place, comma] = [span(sentence.head, sentence.tokens.at(-1)), decimalComma(sentence.tokens)];
  try {
    return new StatementReader(sentence, surroundings)
      .read(keyword)
      .map((content) => Object.assign(content, { place, decimalComma: comma }));
  } catch (fault) {
    if (!(fault instanceof Fault)) throw fault;
    return fault.miscount && fault.diagnostic ? new Fault(withDecimalComma(fault.diagnostic, comma)) : fault;
  }
}

export function undefinedVariable(name: string): string {
  return name === 't'
    ? 'The problem has no time t. Add its interval on a line of its own, such as "t in [0, 1]".'
    : `${name} is not a variable of the problem. Add its interval on a line of its own, such as "${name} in [0, 1]".`;
}

function undefinedName(token: Token, name: string, called: boolean, scope: Scope): Diagnostic {
  const suffix = token.text.slice(name.length);
  const shown = suffix ? name : spelling(token).slice(0, 60);
  if (['inf', 'infinity'].includes(name.toLowerCase()))
    return error(token, 'Infinity cannot be computed with. Use a finite number that is large enough.');
  if (['t', 'x', 'y', 'z'].includes(name) && !called) return error(token, undefinedVariable(name));
  if (called && name === 'delta')
    return error(
      token,
      'There is no delta function. Use a narrow peak such as exp(-(x/w)^2)/(w*sqrt(pi)), or a jump(...) condition.',
    );
  const meant = called && ['H', 'step'].includes(name) ? 'heaviside' : likelyMeaning(name, scope, called);
  if (meant) return error(token, `${shown} is not defined. Did you mean ${meant}?`, meant + suffix);
  const [head, tail] = name.split('_');
  if (tail && scope.declared.get(head)?.role === 'unknown') {
    return error(
      token,
      `${shown} is not defined, and it is no derivative of ${head}, since ${tail} is not made of the problem's variables.`,
    );
  }
  if (name === 'i')
    return error(token, 'i is not defined. Numbers are real here: write a complex equation as two real ones.');
  return error(
    token,
    `${shown} is not defined. Define it with "${called ? `let ${shown}(s) = ...` : `param ${shown} = 1`}"${called ? '' : `, or declare it with "unknown ${shown}"`}.`,
  );
}

/** Enters the unknowns and the bare definitions, and returns the keyword that each of the latter goes without. */
function settle(sentences: readonly Sentence[], scope: Scope): Map<Sentence, Keyword> {
  const bare = bareDefinitions(sentences, scope);
  for (const { token } of bare.values()) scope.bare.add(token.text);
  const surroundings = { scope, locals: new Set<string>(), onUndefined: (): void => undefined };
  const unread = new Set<string>();
  const firstUse = new Map<string, Token>();
  const statements = sentences.flatMap((sentence) => {
    const read = statementsOf(sentence, sentence.keyword, surroundings);
    for (const token of sentence.tokens) {
      if (token.kind !== 'name') continue;
      const { base, by } = splitDerivative(token.text, scope);
      const typed = by.length > 0 ? token.typed.split(/[_ₐ-ₜ]/, base.split('_').length).join('_') : token.typed;
      if (!firstUse.has(base)) firstUse.set(base, { ...token, text: base, typed });
      // The u of du/dt and of Δu.
      const inner = /^(?:d\d?|Delta)(.+)$/.exec(base)?.[1];
      if (inner && !firstUse.has(inner))
        firstUse.set(inner, { ...token, text: inner, typed: typed.replace(/^(?:d\d?|Δ|Delta)/, '') });
      if (read instanceof Fault) unread.add(base).add(base.replace(/^d/, ''));
    }
    return read instanceof Fault ? [] : read;
  });
  const unknowns = inferUnknowns(statements, scope, unread);
  const mentions = new Map([...firstUse.keys()].map((name, i) => [name, i]));
  for (const name of [...unknowns].sort((a, b) => (mentions.get(a) ?? 0) - (mentions.get(b) ?? 0))) {
    const token = firstUse.get(name) ?? { ...START_OF_TEXT, kind: 'name', text: name, typed: name, spaced: true };
    scope.declared.set(name, { role: 'unknown', token });
  }
  const keywords = new Map<Sentence, Keyword>();
  for (const [sentence, declaration] of bare) {
    if (unknowns.has(declaration.token.text)) continue;
    if (!scope.declared.has(declaration.token.text)) scope.declared.set(declaration.token.text, declaration);
    keywords.set(sentence, declaration.role === 'parameter' ? 'param' : 'let');
  }
  scope.settled = true;
  return keywords;
}

/** `u = 0, x = 1` is how some books write `u = 0 at x = 1`. */
function withPlaces(sentences: readonly Sentence[], scope: Scope): Sentence[] {
  const isPlace = (i: number): boolean => {
    const [before, sentence] = [sentences[i - 1], sentences[i]];
    if (!before || !sentence || before.keyword || sentence.keyword || before.head.line !== sentence.head.line)
      return false;
    const fixes = ({ head, tokens }: Sentence): boolean =>
      scope.declared.get(head.text)?.role === 'variable' && isSymbol(tokens[1], '=');
    return fixes(sentence) && !fixes(before) && !sentence.fault && !intervalHead(before.tokens);
  };
  return sentences.flatMap((sentence, i) => {
    if (isPlace(i)) return [];
    if (!isPlace(i + 1)) return [sentence];
    const { head, tokens } = sentences[i + 1];
    return [{ ...sentence, tokens: [...sentence.tokens, { ...head, text: 'at' }, ...tokens] }];
  });
}

export function read(text: string): Reading {
  const diagnostics: Diagnostic[] = [];
  const tooLong = text.length > LIMITS.textBytes || new TextEncoder().encode(text).length > LIMITS.textBytes;
  if (tooLong)
    diagnostics.push(error(START_OF_TEXT, `The text is too long: the limit is ${LIMITS.textBytes / 1024} kB.`));
  const typed = tooLong ? [] : sentencesOf(text);
  const scope = declare(typed, diagnostics);
  const sentences = withPlaces(typed, scope);
  const keywords = settle(sentences, scope);

  const lost = new Set<Keyword | 'equation' | 'condition'>(diagnostics.length > 0 ? ['equation', 'condition'] : []);
  const undefinedNames = new Set<string>();
  // After a misspelt keyword, as in `parm k = 1`, the name was meant to be defined.
  const promised = new Set(
    sentences.flatMap(({ keyword, tokens: [first, name, sign] }) =>
      !keyword &&
      first?.kind === 'name' &&
      first.text.length > 2 &&
      !scope.declared.has(first.text) &&
      name?.spaced &&
      closest(first.text, KEYWORDS) &&
      isSymbol(sign, '=')
        ? [name.text]
        : [],
    ),
  );
  const statements = sentences.flatMap((sentence) => {
    const keyword = sentence.keyword ?? keywords.get(sentence);
    const first = scope.declared.get(sentence.head.text)?.token;
    const missing: Parameters<Surroundings['onUndefined']>[] = [];
    const result = statementsOf(sentence, keyword, {
      scope,
      locals: new Set(),
      onUndefined: (...use) => missing.push(use),
    });
    if (keywords.has(sentence) && first && first !== sentence.head) {
      diagnostics.push(
        error(sentence.head, `${first.typed} is already defined on line ${first.line}. Remove one of the two.`),
      );
      return [];
    }
    if (!(result instanceof Fault) && missing.length === 0) return result;
    if (result instanceof Fault && result.diagnostic) diagnostics.push(result.diagnostic);
    if (result instanceof Fault && sentence.head.text === 't') undefinedNames.add('t');
    for (const [token, name, called] of missing) {
      if (undefinedNames.has(name) || promised.has(name) || diagnostics.length > LIMITS.diagnostics) continue;
      undefinedNames.add(name);
      diagnostics.push(undefinedName(token, name, called, scope));
    }
    const qualified = sentence.tokens.some((token) => isWord(token, 'at', 'on', 'for'));
    if (keyword) lost.add(keyword);
    else if (qualified) lost.add('condition');
    else lost.add('equation');
    if (!keyword && sentence.tokens.slice(0, 4).some((token) => isSymbol(token, '('))) lost.add('condition');
    if (!keyword && result instanceof Fault) lost.add('condition');
    if (keywords.has(sentence)) lost.add('equation');
    return [];
  });
  return { scope, statements, lost, undefinedNames, diagnostics };
}
