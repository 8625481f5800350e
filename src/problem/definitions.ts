/** Works out parameters and definitions on demand, each after those that it uses. */
import { spelling } from '../language/lexer.js';
import { Fault, namesIn, type StatementOf } from '../language/syntax.js';
import type { Context } from './context.js';
import type { Value } from './values.js';

export type Definition = StatementOf<'let' | 'param' | 'report'>;

export class Definitions {
  private readonly statements = new Map<string, Definition>();
  /** Undefined for one that has a fault. */
  private readonly results = new Map<string, Value | undefined>();
  /** The names being worked out, outermost first. */
  private readonly path = new Set<string>();

  constructor(
    private readonly context: Context,
    private readonly workOut: (definition: Definition) => Value,
  ) {
    for (const statement of context.all('let', 'param', 'report')) {
      const declaration = context.scope.declared.get(statement.name.text);
      const own = statement.kind === 'report' ? !declaration : declaration?.token === statement.name;
      if (own && !this.statements.has(statement.name.text)) this.statements.set(statement.name.text, statement);
    }
  }

  statementOf(name: string): Definition | undefined {
    return this.statements.get(name);
  }

  /** Finds the faults of definitions that nothing uses. */
  checkAll(): void {
    for (const [name, { kind }] of this.statements) if (kind !== 'report') this.settle(name);
  }

  valueOf(name: string): Value {
    if (this.path.has(name)) this.reportCycle(name);
    else this.settle(name);
    const value = this.results.get(name);
    if (!value) throw new Fault();
    return value;
  }

  private reportCycle(name: string): void {
    const statement = this.statements.get(name);
    if (!statement || this.results.has(name)) return;
    const path = this.context.diagnostics.length < 100 ? [...this.path] : [name];
    const others = path.slice(path.indexOf(name) + 1);
    const through = others.length > 0 ? `, through ${others.slice(0, 5).join(', ')}` : '';
    const shown = spelling(statement.name);
    this.context.error(
      statement.name,
      `${shown} is defined in terms of itself${through}, which is circular. If it is to be solved for, declare it with "unknown ${shown}" and give it an equation.`,
    );
    this.results.set(name, undefined);
  }

  /** With a stack of its own, since a chain of definitions may be thousands long. */
  private settle(root: string): void {
    const stack: { name: string; statement: Definition; pending: string[] }[] = [];
    const enter = (name: string): void => {
      const statement = this.statements.get(name);
      if (!statement || this.results.has(name)) return;
      if (this.path.has(name)) return this.reportCycle(name);
      this.path.add(name);
      stack.push({ name, statement, pending: this.usedBy(statement) });
    };
    enter(root);
    for (let top = stack.at(-1); top; top = stack.at(-1)) {
      const { name, statement, pending } = top;
      const next = pending.pop();
      if (next !== undefined) enter(next);
      else {
        if (!this.results.has(name))
          this.results.set(
            name,
            this.context.attempt(statement, () => this.workOut(statement)),
          );
        this.path.delete(name);
        stack.pop();
      }
    }
  }

  private usedBy(statement: Definition): string[] {
    const locals = new Set(statement.kind === 'let' ? statement.args : []);
    return namesIn([statement.value]).filter(
      (name) =>
        !locals.has(name) &&
        !['e', 'pi', 'normal'].some((constant) => constant === name && !this.context.scope.declared.has(name)),
    );
  }
}
