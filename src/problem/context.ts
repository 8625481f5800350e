import { withDecimalComma } from '../language/cursor.js';
import { error, warning, type Diagnostic, type Place } from '../language/diagnostic.js';
import { spelling, type Token } from '../language/lexer.js';
import { LIMITS } from '../language/limits.js';
import { undefinedVariable, type Reading } from '../language/read.js';
import type { Scope } from '../language/scope.js';
import { fail, Fault, type Statement, type StatementOf } from '../language/syntax.js';
import { evaluate, GraphTooLarge, print, TIME, type Axis, type Expr, type Varies } from '../symbolic/index.js';
import type { Problem, Unknown } from './problem.js';

export type Mutable<Record> = { -readonly [Key in keyof Record]: Record[Key] };
export type Loss = Reading['lost'] extends ReadonlySet<infer Kind> ? Kind : never;

export const variesFor =
  (unknowns: readonly Unknown[]): Varies =>
  (index, axis) =>
    unknowns[index].kind === 'field' || (unknowns[index].kind === 'time' && axis === TIME);

/** A number as a message shows it. */
export const shown = (value: number): string => String(Number(value.toPrecision(8)));

/** What all the checks of one text share. */
export class Context {
  readonly scope: Scope;
  readonly diagnostics: Diagnostic[];
  readonly lost: Set<Loss>;
  readonly unknowns: Mutable<Unknown>[] = [];
  readonly parameterNames: string[] = [];
  readonly parameters: Float64Array;
  readonly varies = variesFor(this.unknowns);
  coordinates: Problem['coordinates'] = 'cartesian';
  /** Set once a limit on the work is reached; nothing more is then tried. */
  exhausted = false;
  /** The first statement whose work was given up. */
  abandoned: Place | undefined;
  private readonly indices = new Map<string, number>();
  private readonly byKinds = new Map<string, Statement[]>();
  /** Names whose absence has been reported. */
  readonly undefinedNames: Set<string>;
  private readonly statements: readonly Statement[];

  constructor(reading: Reading) {
    this.scope = reading.scope;
    this.statements = reading.statements;
    this.diagnostics = [...reading.diagnostics];
    this.lost = new Set(reading.lost);
    this.undefinedNames = new Set(reading.undefinedNames);
    for (const [name, { role, token, args }] of this.scope.declared) {
      if (role === 'parameter') this.indices.set(name, this.parameterNames.push(spelling(token)) - 1);
      if (role !== 'unknown') continue;
      const { line, column, endLine, endColumn } = token;
      const unknown = { name: spelling(token), kind: this.kindOf(token, args), spaceOrder: 0, timeOrder: 0 };
      this.indices.set(name, this.unknowns.push({ ...unknown, place: { line, column, endLine, endColumn } }) - 1);
    }
    this.parameters = new Float64Array(this.parameterNames.length).fill(NaN);
  }

  private kindOf(token: Token, args: readonly string[] | undefined): Unknown['kind'] {
    const { space, timed } = this.scope;
    const all = [...space, ...(timed ? ['t'] : [])];
    const own = args ?? all;
    if (own.length === 0) return 'constant';
    const stranger = own.find((name) => !all.includes(name));
    if (stranger) this.attempt(undefined, () => this.axisOf(stranger, token));
    else if (own.join() !== 't' && own.join() !== all.join()) {
      const name = spelling(token);
      this.error(
        token,
        `An unknown depends on all variables, on time alone or on none. Write ${name}(${all.join(', ')}), or just ${name}.`,
      );
    }
    return own.join() === 't' ? 'time' : 'field';
  }

  get dimension(): number {
    return this.scope.space.length;
  }

  get spaceAxes(): Axis[] {
    return ([0, 1, 2] as const).slice(0, this.dimension);
  }

  /** Whether axis 0 is a radius. */
  get radial(): boolean {
    return this.coordinates !== 'cartesian';
  }

  all<Kind extends Statement['kind']>(...kinds: Kind[]): StatementOf<Kind>[] {
    const found =
      this.byKinds.get(kinds.join()) ??
      this.statements.filter((statement) => kinds.some((kind) => kind === statement.kind));
    this.byKinds.set(kinds.join(), found);
    return found as StatementOf<Kind>[];
  }

  /** The statement of a kind that a text may hold only once. */
  only<Kind extends Statement['kind']>(what: string, ...kinds: Kind[]): StatementOf<Kind> | undefined {
    const [first, ...others] = this.all(...kinds);
    for (const { place } of others)
      this.error(place, `${what} is already given on line ${first.place.line}. Remove one of the two.`);
    return first;
  }

  /** Of a parameter or an unknown. */
  indexOf(name: string): number {
    return this.indices.get(name) ?? -1;
  }

  nameOf(axis: Axis): string | undefined {
    if (axis === TIME) return this.scope.timed ? 't' : undefined;
    const declaration = this.scope.declared.get(this.scope.space[axis]);
    return declaration && spelling(declaration.token);
  }

  axisOf(name: string, place: Place): Axis {
    if (name === 't' && this.scope.timed) return TIME;
    const axis = this.spaceAxes.find((candidate) => this.scope.space[candidate] === name);
    if (axis !== undefined) return axis;
    if (this.scope.declared.has(name))
      fail(place, `${name} is not one of the problem's variables, which are the names that have an interval.`);
    return this.failOnce(name, place, undefinedVariable(name));
  }

  /** Fails, with the message only the first time that this name is missed. */
  failOnce(name: string, place: Place, message: string): never {
    if (this.undefinedNames.has(name)) throw new Fault();
    this.undefinedNames.add(name);
    fail(place, message);
  }

  valueOf(expr: Expr, leaves?: ReadonlyMap<Expr, number>): number {
    return evaluate(expr, this.parameters, leaves);
  }

  describe(expr: Expr): string {
    return print(expr, {
      variable: (axis) => this.nameOf(axis),
      parameter: (index) => this.parameterNames[index],
      unknown: (index) => this.unknowns[index].name,
    });
  }

  error(place: Place, message: string, suggestion?: string): void {
    this.diagnostics.push(error(place, message, suggestion));
  }

  warn(place: Place, message: string): void {
    this.diagnostics.push(warning(place, message));
  }

  /** Does the work of one statement. A fault in it is noted, with what has been lost, and the rest goes on. */
  attempt<Result>(
    source: Pick<Statement, 'place' | 'decimalComma'> | undefined,
    work: () => Result,
    ...losses: Loss[]
  ): Result | undefined {
    try {
      if (!this.exhausted) return work();
    } catch (fault) {
      if (fault instanceof Fault) {
        const comma = fault.miscount ? source?.decimalComma : undefined;
        if (fault.diagnostic) this.diagnostics.push(withDecimalComma(fault.diagnostic, comma));
      } else if (fault instanceof GraphTooLarge && source) {
        if (!this.exhausted) this.diagnostics.push(tooLarge(source.place));
        this.exhausted = true;
      } else throw fault;
    }
    this.abandoned ??= source?.place;
    for (const loss of losses) this.lost.add(loss);
    return undefined;
  }
}

export const tooLarge = (place: Place): Diagnostic =>
  error(
    place,
    `Written out, the formulas are too large: the limit is ${LIMITS.operations.toLocaleString('en')} operations. Shorten or simplify them.`,
  );
