/** Turns formulas into expressions, writing out definitions, vectors and the operators of vector calculus. */
import type { Place } from '../language/diagnostic.js';
import { spelling } from '../language/lexer.js';
import { LIMITS } from '../language/limits.js';
import { fail, Fault, miscount, within, type Term } from '../language/syntax.js';
import {
  add,
  apply,
  AXES,
  contains,
  differentiate,
  div,
  jump,
  neg,
  nodesOf,
  number,
  parameter,
  partial,
  pow,
  spendSteps,
  sub,
  substitute,
  TIME,
  unknown,
  variable,
  ZERO,
} from '../symbolic/index.js';
import type { Axis, Expr } from '../symbolic/index.js';
import {
  derivative,
  divergence,
  elsewhere,
  expanded,
  gradient,
  isConstant,
  laplacian,
  outwardNormal,
  overDomain,
} from './calculus.js';
import { shown, type Context } from './context.js';
import { Definitions, type Definition } from './definitions.js';
import { ExactSolutions } from './exact.js';
import { compare, FUNCTIONS } from './functions.js';
import type { Interval } from './problem.js';
import { Series } from './series.js';
import { Tables, type TableSource } from './tables.js';
import {
  dot,
  entriesOf,
  entrywise,
  flattened,
  isMatrix,
  isScalar,
  mapped,
  norm,
  outer,
  scalar,
  shapeOf,
  squaredNorm,
  times,
  type Value,
} from './values.js';

type Locals = ReadonlyMap<string, Value>;
type TermOf<Kind extends Term['kind']> = Term & { readonly kind: Kind };

const NO_LOCALS: Locals = new Map();
const DEEPEST = 4 * LIMITS.bracketDepth;

export class Lowering {
  readonly definitions: Definitions;
  readonly series: Series;
  readonly exact: ExactSolutions;
  private readonly tables: Tables;
  /** Set by the geometry, which itself needs constants. Undefined where the bounds are not known. */
  intervalOf: (axis: Axis) => Interval | undefined = () => undefined;
  private readonly calls = new Map<string, { args: readonly Value[]; result: Value }>();

  private depth = 0;

  constructor(
    readonly context: Context,
    private readonly overrides: ReadonlyMap<string, number>,
    tables?: TableSource,
  ) {
    this.tables = new Tables(context, (axis) => this.intervalOf(axis), tables);
    this.series = new Series(context);
    this.exact = new ExactSolutions(context, (term) => this.plain(term));
    this.definitions = new Definitions(context, (definition) => this.define(definition));
  }

  scalar(term: Term, locals = NO_LOCALS): Expr {
    return scalar(this.value(term, locals), term.place);
  }

  /** A scalar with no `held` derivative. */
  plain(term: Term, locals = NO_LOCALS): Expr {
    return expanded(this.context, this.scalar(term, locals), term.place);
  }

  /** `what` starts the message if the term is no finite constant. */
  constant(term: Term, what: string): number {
    return this.fixed(this.plain(term), what, term.place);
  }

  fixed(expr: Expr, what: string, place: Place): number {
    if (!isConstant(expr)) {
      const [culprit = expr] = [...nodesOf([expr], 'unknown'), ...nodesOf([expr], 'variable')];
      fail(place, `${what} must be a constant, but this depends on ${this.context.describe(culprit)}.`);
    }
    const value = this.context.valueOf(expr);
    if (!Number.isFinite(value))
      fail(place, `${what} must be a finite number, but this is ${Number.isNaN(value) ? 'undefined' : 'infinite'}.`);
    return value;
  }

  value(term: Term, locals = NO_LOCALS): Value {
    spendSteps(2);
    try {
      if (++this.depth > DEEPEST)
        fail(term.place, `Functions and brackets are nested too deep here: the limit is ${LIMITS.bracketDepth}.`);
      return this.lower(term, locals);
    } finally {
      this.depth--;
    }
  }

  private define(definition: Definition): Value {
    if (definition.kind !== 'param')
      return definition.kind === 'let' && definition.args ? ZERO : this.value(definition.value);
    const { name, value } = definition;
    const written = this.value(value);
    if (!isScalar(written))
      miscount(
        value.place,
        `A parameter is a single number. For ${shapeOf(written)}, write "let ${name.typed} = ...".`,
      );
    if (!isConstant(written))
      fail(value.place, `A parameter must be a constant. For a formula, write "let ${name.typed} = ...".`);
    const index = this.context.indexOf(name.text);
    this.context.parameters[index] = this.overrides.get(name.text) ?? this.fixed(written, 'A parameter', value.place);
    return parameter(index);
  }

  private lower(term: Term, locals: Locals): Value {
    const { context } = this;
    const { parts, place } = term;
    const scalars = (): Expr[] => parts.map((part) => this.scalar(part, locals));
    switch (term.kind) {
      case 'number':
        return number(term.value);
      case 'name':
        return locals.get(term.name) ?? this.named(term.name, place);
      case 'sum':
        return parts.slice(1).reduce(
          (sofar, part, i) =>
            entrywise(sofar, this.value(part, locals), term.signs[i + 1] === '+' ? add : sub, part.place),
          mapped(this.value(parts[0], locals), (entry) => (term.signs[0] === '+' ? entry : neg(entry))),
        );
      case 'product':
        return parts.slice(1).reduce(
          (sofar, part, i) => {
            if (term.signs[i + 1] !== '/')
              return times(sofar, this.value(part, locals), term.signs[i + 1] === '·', place);
            const divisor = this.scalar(part, locals);
            if (divisor === ZERO && locals.size === 0) fail(part.place, 'This divides by zero.');
            return mapped(sofar, (entry) => div(entry, divisor));
          },
          this.value(parts[0], locals),
        );
      case 'power':
        return this.power(parts[0], this.scalar(parts[1], locals), locals);
      case 'comparison': {
        const sides = scalars();
        return term.signs.map((sign, i) => compare(sign, sides[i], sides[i + 1])).reduce((a, b) => apply('and', a, b));
      }
      case 'and':
      case 'or':
        return scalars().reduce((a, b) => apply(term.kind, a, b));
      case 'not':
        return apply('not', ...scalars());
      case 'builtin':
        return this.builtin(term, locals);
      case 'table':
        return this.tables.formula(
          term,
          parts.map((part) => this.plain(part, locals)),
        );
      case 'text':
        return fail(place, 'A quotation is no number.');
      case 'call':
        return this.call(term, locals);
      case 'series': {
        const [first, last] = parts.slice(0, 2).map((bound) => this.scalar(bound, locals));
        const numbered = within([parts[2]]).some(({ kind }) => kind === 'entry');
        return this.series.build(
          first,
          last,
          (index) => this.value(parts[2], new Map(locals).set(term.counter, index)),
          numbered,
          place,
        );
      }
      case 'derivative':
        return this.differentiated(
          parts[0],
          term.by.map((name) => context.axisOf(name, place)),
          locals,
          place,
        );
      case 'primed':
        return this.differentiated(
          parts[0],
          Array<Axis>(term.primes).fill(this.axisOfPrime(parts[0], locals, place)),
          locals,
          place,
        );
      case 'point':
        return this.point(term, locals);
      case 'list':
        return this.list(
          parts.map((part) => this.value(part, locals)),
          place,
        );
      case 'entry': {
        const entries = entriesOf(this.value(parts[0], locals));
        const index = this.fixed(this.scalar(parts[1], locals), 'An index', parts[1].place);
        return (
          entries[index - 1] ??
          fail(
            parts[1].place,
            `There is no entry ${shown(index)}: entries count from 1, and the last is ${entries.length}.`,
          )
        );
      }
    }
  }

  private named(name: string, place: Place): Value {
    const { context } = this;
    const role = context.scope.declared.get(name)?.role;
    if (role === 'variable') return variable(context.axisOf(name, place));
    if (role === 'unknown') return unknown(context.indexOf(name));
    if (role) return this.definitions.valueOf(name);
    if (name === 'pi' || name === 'e') return number(name === 'pi' ? Math.PI : Math.E);
    if (name === 'normal') return outwardNormal(context, place);
    return context.scope.reports.has(name)
      ? this.definitions.valueOf(name)
      : fail(place, `${name} has a value only inside its sum.`);
  }

  private power(base: Term, exponent: Expr, locals: Locals): Expr {
    if (base.kind === 'name' && base.name === 'e' && !locals.has('e') && !this.context.scope.declared.has('e'))
      return apply('exp', exponent);
    // Without the root, |grad(u)|^2 has a derivative where the gradient vanishes.
    if (base.kind === 'builtin' && base.name === 'norm' && exponent === number(2))
      return squaredNorm(this.value(base.parts[0], locals));
    return pow(this.scalar(base, locals), exponent);
  }

  private list(entries: readonly Value[], place: Place): Value {
    if (entries.length > LIMITS.vectorLength)
      miscount(place, `The limit on the entries of a vector is ${LIMITS.vectorLength}.`);
    if (entries.some((entry) => isMatrix(entry) || shapeOf(entry) !== shapeOf(entries[0]))) {
      miscount(place, 'A vector holds numbers, and a matrix holds rows of equal length, as in [[a, b], [c, d]].');
    }
    return entries;
  }

  private differentiated(operand: Term, axes: readonly Axis[], locals: Locals, place: Place): Value {
    const { context } = this;
    if (axes.length > LIMITS.derivativeOrder)
      fail(place, `The limit on the order of a derivative is ${LIMITS.derivativeOrder}.`);
    return mapped(this.value(operand, locals), (entry) => {
      const result = axes.reduce((sofar, axis) => derivative(context, sofar, axis, place), entry);
      if (result === ZERO && operand.kind === 'name' && (entry.kind === 'parameter' || entry.kind === 'unknown')) {
        const name = context.describe(entry);
        fail(
          place,
          `${name} does not depend on ${axes.map((axis) => context.nameOf(axis)).join(' and ')}, so this derivative is zero. Remove it, or make ${name} an unknown field.`,
        );
      }
      return result;
    });
  }

  private axisOfPrime(operand: Term, locals: Locals, place: Place): Axis {
    const { context } = this;
    const all = [...context.spaceAxes, ...(context.scope.timed ? ([TIME] as const) : [])];
    if (all.length <= 1) return all[0] ?? context.axisOf('t', place);
    const entries = flattened(this.value(operand, locals));
    const own = all.filter((axis) => entries.some((entry) => differentiate(entry, axis, context.varies) !== ZERO));
    if (own.length <= 1) return own[0] ?? all[0];
    const name = context.describe(entries[0]);
    const lumped =
      context.scope.timed && operand.kind === 'name' && entries[0].kind === 'unknown'
        ? ` If it depends on time alone, declare "unknown ${name}(t)".`
        : '';
    return fail(
      place,
      `A prime is ambiguous here, since ${name} has more than one variable. Write ${own.map((axis) => `${operand.kind === 'name' ? operand.name : '(...)'}_${context.nameOf(axis)}`).join(' or ')}.${lumped}`,
    );
  }

  private point({ parts: [head, ...args], place }: Term, locals: Locals): Value {
    const { context } = this;
    const value = this.value(head, locals);
    const all = [...context.spaceAxes, ...(context.scope.timed ? ([TIME] as const) : [])];
    const lumped =
      args.length === 1 && isScalar(value) && value.kind === 'unknown' && context.unknowns[value.index].kind === 'time';
    const axes: Axis[] = lumped ? [TIME] : all;
    if (args.length > axes.length && ['t', 'x', 'y', 'z'].some((name) => context.undefinedNames.has(name)))
      throw new Fault();
    if (args.length !== axes.length)
      miscount(
        place,
        `The variables of the problem are (${all.map((axis) => context.nameOf(axis)).join(', ')}), but this point has ${args.length} coordinates.`,
      );
    const coordinates = AXES.map((axis) =>
      axes.includes(axis) ? this.plain(args[axes.indexOf(axis)], locals) : undefined,
    );
    return mapped(value, (entry) => elsewhere(context, entry, coordinates));
  }

  private call({ name, primes, parts, place }: TermOf<'call'>, locals: Locals): Value {
    const { context } = this;
    this.definitions.valueOf(name);
    const definition = this.definitions.statementOf(name);
    if (definition?.kind !== 'let' || !definition.args) throw new Fault();
    const formals = definition.args;
    const implied =
      parts.length === 0 &&
      formals.every((formal) => ['variable', 'unknown'].includes(context.scope.declared.get(formal)?.role ?? ''));
    const args = implied
      ? formals.map((formal) => this.named(formal, place))
      : parts.map((part) => this.value(part, locals));
    if (args.length !== formals.length)
      miscount(
        place,
        `${spelling(definition.name)} is defined as ${spelling(definition.name)}(${formals.join(', ')}), but has ${args.length} ${args.length === 1 ? 'argument' : 'arguments'} here.`,
      );
    if (primes > 0) {
      if (args.length !== 1 || primes > LIMITS.derivativeOrder)
        fail(place, `A prime needs a function of one argument, and the limit on primes is ${LIMITS.derivativeOrder}.`);
      const [formal, actual] = [this.series.freshCounter(), scalar(args[0], place)];
      return mapped(this.value(definition.value, new Map([[formals[0], formal]])), (entry) => {
        let result = expanded(context, entry, place);
        for (let k = 0; k < primes; k++) result = partial(result, formal);
        return substitute(result, new Map([[formal, actual]]));
      });
    }
    const key = `${name} ${args
      .map(
        (arg) =>
          shapeOf(arg) +
          flattened(arg)
            .map(({ id }) => id)
            .join(),
      )
      .join(' ')}`;
    const result =
      this.calls.get(key)?.result ??
      this.value(definition.value, new Map(formals.map((formal, i) => [formal, args[i]])));
    // The arguments are kept too: their ids name them only while they live.
    this.calls.set(key, { args, result });
    return result;
  }

  private builtin({ name, parts, place }: TermOf<'builtin'>, locals: Locals): Value {
    const { context } = this;
    const plain = FUNCTIONS.get(name);
    if (plain) return plain(parts.map((part) => this.scalar(part, locals)));
    const [a, b, c] = parts.map((part) => this.value(part, locals));
    switch (name) {
      case 'if': {
        const condition = scalar(a, parts[0].place);
        return entrywise(b, c, (yes, no) => apply('if', condition, yes, no), place);
      }
      case 'grad':
        return gradient(context, a, place);
      case 'div':
        return divergence(context, a, place);
      case 'lap':
        return laplacian(context, a, place);
      case 'dn':
        return mapped(a, (entry) => dot(gradient(context, entry, place), outwardNormal(context, place), place));
      case 'dot':
        return dot(a, b, place);
      case 'outer':
        return outer(a, b, place);
      case 'norm':
        return norm(a);
      case 'jump':
        return mapped(a, (entry) => jump(expanded(context, entry, place)));
      case 'exact':
        return mapped(a, (entry) => this.exact.takenOn(expanded(context, entry, place), place));
      case 'integral':
      case 'maximum':
      case 'minimum':
        return mapped(a, (entry) => overDomain(context, name, entry, place));
      default:
        return this.noise(scalar(a, place), place);
    }
  }

  private noise(seed: Expr, place: Place): Expr {
    const { context } = this;
    if (contains(seed, ({ kind }) => kind === 'variable' || kind === 'unknown'))
      fail(place, 'The seed of noise must be a constant, as in noise(1).');
    const axes = context.dimension > 0 ? context.spaceAxes : [context.axisOf('t', place)];
    return this.series.noise(
      seed,
      axes.map((axis) => ({ axis, from: 0, to: 1, ...this.intervalOf(axis) })),
    );
  }
}
