/** Finds what each name of a text is. Statements come in any order, so this goes before the formulas are read. */
import { plainName } from './brackets.js';
import { error, type Diagnostic } from './diagnostic.js';
import { isSymbol, isWord, outermost, spanOf, splitAt, type Token } from './lexer.js';
import { LIMITS } from './limits.js';
import { builtinNamed, factorsOf, splitDerivative, type Declaration, type Scope } from './scope.js';
import { isComma, type Sentence } from './sentences.js';
import { definitionHead, intervalHead } from './heads.js';
import { namesIn, within, type Statement, type Term } from './syntax.js';

const ROLE_NAMES = {
  variable: 'a variable',
  parameter: 'a parameter',
  definition: 'a definition',
  function: 'a function',
  unknown: 'an unknown',
};

/** x, y, z stand in that order however they are declared, and a radius comes first. */
function inAxisOrder(names: readonly string[], radial: boolean): string[] {
  if (names.every((name) => ['x', 'y', 'z'].includes(name))) return names.toSorted();
  return radial ? names.toSorted((a, b) => Number(b === 'r') - Number(a === 'r')) : [...names];
}

/** The scope that the explicit declarations make. */
export function declare(sentences: readonly Sentence[], diagnostics: Diagnostic[]): Scope {
  const declared = new Map<string, Declaration>();
  const reports = new Set<string>();
  const enter = (declaration: Declaration): void => {
    const { token, role } = declaration;
    const earlier = declared.get(token.text);
    if (['at', 'on', 'in', 'for', 'where', 'and', 'or', 'not'].includes(token.text)) {
      diagnostics.push(
        error(token, `"${token.text}" is a word of the language, so it cannot be a name. Choose another.`),
      );
    } else if (!earlier) declared.set(token.text, declaration);
    else if (role !== 'variable' || earlier.role !== 'variable') {
      diagnostics.push(
        error(
          token,
          `${token.typed} is already ${ROLE_NAMES[earlier.role]}, on line ${earlier.token.line}. Remove one of the two, or choose another name.`,
        ),
      );
    }
  };
  const unknown = (part: readonly Token[], head: Token): void => {
    const [token, ...rest] = part;
    const args = rest.slice(1, -1).filter((arg) => !isComma(arg));
    const bracketed = isSymbol(rest[0], '(') && isSymbol(rest.at(-1), ')') && args.every(({ kind }) => kind === 'name');
    if (token?.kind === 'name' && bracketed) enter({ role: 'unknown', token, args: args.map(({ text }) => text) });
    else if (token && part.every(({ kind }) => kind === 'name'))
      for (const name of part) enter({ role: 'unknown', token: name });
    else diagnostics.push(error(token ? spanOf(part) : head, 'Unknowns are declared like "unknown u, V(t), c()".'));
  };
  for (const { keyword, tokens, head } of sentences) {
    const [token] = tokens;
    const interval = keyword && keyword !== 'domain' ? undefined : intervalHead(tokens);
    if (interval) for (const name of interval.names) enter({ role: 'variable', token: name });
    else if (keyword === 'domain')
      for (const text of ['x', 'y']) enter({ role: 'variable', token: { ...head, text, typed: text } });
    else if (keyword === 'unknown')
      for (const part of splitAt(tokens, (joint) => isComma(joint) || isWord(joint, 'and'))) unknown(part, head);
    else if (token?.kind !== 'name') continue;
    else if (keyword === 'param') enter({ role: 'parameter', token });
    else if (keyword === 'let') enter({ role: isSymbol(tokens[1], '(') ? 'function' : 'definition', token });
    else if (keyword === 'report' && isSymbol(tokens[1], '=')) reports.add(token.text);
  }
  const variables = [...declared].flatMap(([name, { role }]) => (role === 'variable' ? [name] : []));
  const radial = sentences.some(({ keyword, tokens }) => keyword === 'coordinates' && !isWord(tokens[0], 'cartesian'));
  return {
    space: inAxisOrder(
      // One more than the limit is enough to report it.
      variables.filter((name) => name !== 't').slice(0, LIMITS.spaceVariables + 1),
      radial,
    ),
    timed: variables.includes('t'),
    declared,
    reports,
    mentioned: new Set(sentences.flatMap(({ tokens }) => tokens.map(({ text }) => text))),
    evolving: new Set(),
    varying: new Set(variables),
    bare: new Set(),
    settled: false,
  };
}

/** Sentences such as `D = 0.1` and `f(s) = s^2`, which define their name unless it proves to be an unknown. */
export function bareDefinitions(sentences: readonly Sentence[], scope: Scope): Map<Sentence, Declaration> {
  const found = new Map<Sentence, Declaration>();
  const differentiated = new Set(
    [...scope.mentioned].flatMap((name) => {
      const { base, by } = splitDerivative(name, scope);
      return by.length > 0 ? [base] : [];
    }),
  );
  const reused = new Set(sentences.flatMap(({ tokens }) => tokens.slice(1).map(({ text }) => text)));
  // `Δu = 1` is Poisson's equation, but `Δt = 0.1`, and `ΔT = 10` beside an equation for T, name a difference.
  const isLaplacian = ({ typed, text }: Token): boolean => {
    const operand = text.slice('Delta'.length);
    const free = scope.mentioned.has(operand) && (scope.declared.get(operand)?.role ?? 'unknown') === 'unknown';
    return typed[0] === 'Δ' && free && !(differentiated.has(operand) && reused.has(text));
  };
  const heads = sentences.flatMap((sentence) => {
    const { keyword, tokens } = sentence;
    const head = keyword ? undefined : definitionHead(tokens);
    if (
      !head ||
      scope.declared.has(head.name.text) ||
      isLaplacian(head.name) ||
      splitDerivative(head.name.text, scope).by.length > 0
    )
      return [];
    const more = outermost(
      tokens.slice(head.start),
      (token) => isSymbol(token, '=') || isWord(token, 'at', 'on', 'for', 'when'),
    );
    return more.length > 0 ? [] : [{ sentence, ...head }];
  });
  const constants = new Set(heads.flatMap(({ name, args }) => (args ? [] : [name.text])));
  const isFixed = (name: string): boolean =>
    name === 'pi' || constants.has(name) || (scope.declared.get(name)?.role ?? 'variable') !== 'variable';
  for (const { sentence, name: token, args, start } of heads) {
    const [ranged] = outermost(sentence.tokens, (word) => isWord(word, 'in'));
    const value = sentence.tokens.slice(start, ranged);
    const numeric = value.at(-1)?.kind === 'number' && value.slice(0, -1).every((sign) => isSymbol(sign, '+', '-'));
    if (!args) found.set(sentence, { role: numeric || ranged ? 'parameter' : 'definition', token });
    else if (!args.some(isFixed) && !builtinNamed(token.text)) found.set(sentence, { role: 'function', token });
  }
  return found;
}

const DIFFERENTIAL = ['grad', 'div', 'lap', 'dn', 'jump'];

function differentiatedIn(terms: readonly Term[]): Term[] {
  return within(terms).flatMap((term) => {
    const differentiates =
      term.kind === 'derivative' ||
      term.kind === 'primed' ||
      (term.kind === 'builtin' && DIFFERENTIAL.includes(term.name));
    return differentiates ? [term.parts[0].kind === 'point' ? term.parts[0].parts[0] : term.parts[0]] : [];
  });
}

/** u, for a side such as `u`, `u_x` or `u(0, t)`. */
function subjectOf(term: Term): Term {
  const wraps =
    term.kind === 'point' ||
    term.kind === 'derivative' ||
    term.kind === 'primed' ||
    (term.kind === 'builtin' && term.name === 'dn');
  return wraps ? subjectOf(term.parts[0]) : term;
}

/** Grows `names` by every definition that uses one of them. */
function spread(names: Set<string>, uses: ReadonlyMap<string, readonly string[]>): void {
  const users = new Map<string, string[]>();
  for (const [user, used] of uses)
    for (const name of used)
      users
        .set(name, users.get(name) ?? [])
        .get(name)
        ?.push(user);
  for (const name of names) for (const user of users.get(name) ?? []) names.add(user);
}

/**
 * The undeclared unknowns, from a first reading: names that are differentiated or get a condition, and that some
 * equation or definition holds. `unread` has the names in the statements that could not be read.
 */
export function inferUnknowns(
  statements: readonly Statement[],
  scope: Scope,
  unread: ReadonlySet<string>,
): Set<string> {
  const { bare } = scope;
  const isNew = (name: string | undefined): name is string =>
    name !== undefined && !scope.declared.has(name) && !['pi', 't'].includes(name);
  const [differentiated, conditioned, used] = [new Set<string>(), new Set<string>(), new Set(unread)];
  const uses = new Map<string, string[]>();
  const valued = new Set<string>();
  const conditions: (readonly Term[])[] = [];
  for (const statement of statements) {
    if (statement.kind === 'guess' || statement.kind === 'exact' || statement.kind === 'keep') {
      conditioned.add(statement.name.text);
      valued.add(statement.name.text);
    }
    if (statement.kind !== 'relation' && statement.kind !== 'let') continue;
    const terms = statement.kind === 'let' ? [statement.value] : statement.sides;
    const locals = statement.kind === 'let' ? (statement.args ?? []) : [];
    const [first] = terms;
    const atPoint =
      first.kind === 'point' &&
      (first.parts.length > 2 || first.parts[1]?.parts.length < 2 || first.parts[1]?.kind !== 'sum') &&
      first.parts
        .slice(1)
        .some((arg) =>
          namesIn([arg]).every(
            (name) => bare.has(name) || (!isNew(name) && scope.declared.get(name)?.role !== 'variable' && name !== 't'),
          ),
        );
    if (
      statement.kind === 'relation' &&
      (atPoint ||
        (statement.qualifier && statement.qualifier.kind !== 'for') ||
        (statement.qualifier && first.kind === 'name'))
    ) {
      conditions.push(terms);
      continue;
    }
    const names = namesIn(terms).filter((name) => !locals.includes(name));
    for (const name of names) used.add(name);
    for (const name of differentiatedIn(terms).map(plainName))
      if (isNew(name) && !locals.includes(name)) differentiated.add(name);
    const defined = statement.kind === 'let' ? statement.name.text : plainName(subjectOf(first));
    if (defined && within(terms).some(({ kind, parts }) => kind === 'table' && parts.length === 0))
      if (statement.kind === 'let' || bare.has(defined)) scope.varying.add(defined);
    if (defined && (statement.kind === 'let' || bare.has(defined)))
      uses.set(
        defined,
        names.filter((name) => name !== defined),
      );
  }
  for (const sides of conditions) {
    for (const side of sides) valued.add(plainName(side.kind === 'point' ? side.parts[0] : side) ?? '');
    const subjects = sides
      .slice(0, -1)
      .map((side) => plainName(subjectOf(side)))
      .filter(isNew);
    const others = [...new Set(namesIn(sides))].filter((name) => isNew(name) && !bare.has(name) && name !== 'e');
    const holdsUnknown = namesIn(sides).some(
      (name) => (differentiated.has(name) && !bare.has(name)) || scope.declared.get(name)?.role === 'unknown',
    );
    const named = [
      ...subjects.filter((name) => !holdsUnknown || !bare.has(name)),
      ...(others.length === 1 && !holdsUnknown ? others : []),
    ];
    for (const name of [
      ...named,
      ...differentiatedIn(sides)
        .map(plainName)
        .filter(isNew)
        .filter((inner) => !bare.has(inner)),
    ])
      conditioned.add(name);
  }

  const candidates = [...conditioned].filter((name) => isNew(name) && used.has(name));
  const unknowns = new Set(candidates.filter((name) => valued.has(name) || bare.has(name)));
  // The uu of uu_x is a product. Shorter names come first, since they are its factors.
  const isKnown = (name: string): boolean => unknowns.has(name) || scope.declared.has(name) || bare.has(name);
  for (const name of [...differentiated, ...candidates].sort((a, b) => a.length - b.length)) {
    const last = factorsOf(name, isKnown)?.at(-1);
    const isProduct = last !== undefined && !['parameter', 'variable'].includes(scope.declared.get(last)?.role ?? '');
    if (!bare.has(name) && !isProduct) unknowns.add(name);
  }
  const evolving = new Set([
    ...unknowns,
    ...[...scope.declared].flatMap(([name, { role }]) => (role === 'unknown' ? [name] : [])),
  ]);
  const none = evolving.size === 0;
  spread(evolving, uses);
  for (const name of differentiated) if (bare.has(name) && (none || evolving.has(name))) unknowns.add(name);
  if (none && unknowns.size === 0) for (const name of conditioned) if (isNew(name)) unknowns.add(name);
  for (const name of unknowns) evolving.add(name);
  spread(evolving, uses);
  for (const name of evolving) scope.evolving.add(name);
  spread(scope.varying, uses);
  return unknowns;
}
