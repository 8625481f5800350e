import type { Place } from '../language/diagnostic.js';
import { fail, Fault, type Term } from '../language/syntax.js';
import { AXES, differentiate, nodesOf, substitute, type Axis, type Expr } from '../symbolic/index.js';
import { withPointsTaken } from './calculus.js';
import type { Context } from './context.js';

/** The `exact u = ...` lines, worked out when first asked for. */
export class ExactSolutions {
  private readonly known = new Map<number, Expr | 'open' | 'faulty' | 'absent'>();

  constructor(
    private readonly context: Context,
    private readonly lower: (term: Term) => Expr,
  ) {}

  of(index: number): Expr | undefined {
    const { context, known } = this;
    const state = known.get(index);
    if (state === 'faulty') throw new Fault();
    if (state === 'absent') return undefined;
    if (typeof state === 'object') return state;
    const statement = context
      .all('exact')
      .find(
        ({ name }) => context.scope.declared.get(name.text)?.role === 'unknown' && context.indexOf(name.text) === index,
      );
    if (statement && state === 'open') {
      fail(
        statement.place,
        `The exact solution of ${context.unknowns[index].name} is given in terms of itself. Write it with the variables alone.`,
      );
    }
    known.set(index, 'open');
    const exact =
      statement && context.attempt(statement, () => this.takenOn(this.lower(statement.value), statement.place));
    known.set(index, exact ?? (statement ? 'faulty' : 'absent'));
    return this.of(index);
  }

  /** `expr` with each unknown replaced by its exact solution, derivatives and point values included. */
  takenOn(expr: Expr, place: Place): Expr {
    const { context } = this;
    const replacements = nodesOf([expr], 'unknown').map((leaf): [Expr, Expr] => {
      const { name } = context.unknowns[leaf.index];
      const exact = this.of(leaf.index);
      if (!exact && context.lost.has('exact')) throw new Fault();
      const formula =
        exact ??
        context.failOnce(
          `exact ${name}`,
          place,
          `This needs the exact solution of ${name}. Add a line "exact ${name} = ...".`,
        );
      const steps = AXES.flatMap((axis) => Array<Axis>(leaf.orders[axis]).fill(axis));
      return [leaf, steps.reduce((sofar, axis) => differentiate(sofar, axis), formula)];
    });
    return withPointsTaken(context, substitute(expr, new Map(replacements)));
  }
}
