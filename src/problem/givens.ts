/** What a text says besides its equations: guesses, exact solutions, bounds and reports. */
import { closest } from '../language/closest.js';
import { spelling, type Token } from '../language/lexer.js';
import { fail, Fault, listed } from '../language/syntax.js';
import { contains, locally, nodesOf, postOrder, TIME, type Expr } from '../symbolic/index.js';
import { expanded } from './calculus.js';
import type { Context } from './context.js';
import { checkPoints } from './equations.js';
import type { Geometry } from './geometry.js';
import { withIntegralsTaken } from './integrals.js';
import type { Lowering } from './lower.js';
import type { Report } from './problem.js';
import { scalar } from './values.js';

function unknownNamed(context: Context, name: Token): number {
  if (context.scope.declared.get(name.text)?.role === 'unknown') return context.indexOf(name.text);
  const names = context.unknowns.map((entry) => entry.name);
  if (names.length === 0) throw new Fault();
  return fail(name, `${name.typed} is not an unknown. The problem has ${listed(names)}.`, closest(name.text, names));
}

const isSpatial = (node: Expr): boolean => node.kind === 'variable' && node.axis !== TIME;

export function readGivens(lowering: Lowering, geometry: Geometry): void {
  const { context } = lowering;
  for (const statement of context.all('guess', 'exact', 'keep')) {
    context.attempt(statement, () => {
      const { place, name } = statement;
      const index = unknownNamed(context, name);
      const entry = context.unknowns[index];
      if (statement.kind === 'keep') {
        if (lowering.constant(statement.bound, 'The bound') !== 0)
          fail(
            statement.bound.place,
            `Only the bound 0 can be kept. Solve for the difference between ${entry.name} and its bound.`,
          );
        entry.kept ??= place;
        return;
      }
      const kind = statement.kind === 'guess' ? 'guess' : 'exact';
      const earlier = entry[kind];
      if (earlier)
        fail(
          place,
          `${entry.name} already has ${kind === 'guess' ? 'a guess' : 'an exact solution'}, on line ${earlier.place.line}. Remove one of the two.`,
        );
      const written = (kind === 'exact' ? lowering.exact.of(index) : undefined) ?? lowering.plain(statement.value);
      const value = withIntegralsTaken(context, geometry, written);
      const stray = postOrder([value]).find(
        (node) =>
          ['unknown', 'normal', 'reduce', 'jump'].includes(node.kind) ||
          (node.kind === 'variable' && !context.varies(index, node.axis)),
      );
      if (stray)
        fail(
          statement.value.place,
          `This formula for ${entry.name} cannot hold ${context.describe(stray)}. Write it with the variables of ${entry.name} alone.`,
        );
      entry[kind] = { value, place };
    });
  }
}

export function readReports(lowering: Lowering, geometry: Geometry): Report[] {
  const { context } = lowering;
  const reports = new Map<string, Report>();
  for (const statement of context.all('report')) {
    context.attempt(statement, () => {
      const { place, name } = statement;
      const earlier = reports.get(name.text);
      if (earlier)
        fail(
          name,
          `There is already a report called ${earlier.name}, on line ${earlier.place.line}. Choose another name.`,
        );
      // Other reports may use this one, so it is worked out as a definition unless a `let` has its name.
      const written =
        lowering.definitions.statementOf(name.text) === statement
          ? lowering.definitions.valueOf(name.text)
          : lowering.value(statement.value);
      const value = expanded(context, scalar(written, statement.value.place), place);
      if (contains(value, ({ kind }) => kind === 'normal' || kind === 'jump'))
        fail(
          place,
          'normal, dn and jump have a meaning only in a condition. Report a derivative at a point instead, such as u_x(1).',
        );
      const coordinates = nodesOf([value], 'at', locally).flatMap((point) =>
        nodesOf([point.args[0]], 'unknown', locally).some(({ index }) => context.varies(index, 0))
          ? context.spaceAxes.map((axis) => point.args[axis + 1])
          : [],
      );
      const varying = postOrder([value, ...coordinates], locally).find(
        (node) => isSpatial(node) || (node.kind === 'unknown' && context.varies(node.index, 0)),
      );
      if (varying) {
        const field = context.unknowns.find(({ kind }) => kind === 'field')?.name ?? 'u';
        const point = [
          ...geometry.space.map(({ from, to }) => Number(((from + to) / 2 || 0).toPrecision(4))),
          ...(geometry.time ? ['t'] : []),
        ];
        fail(
          statement.value.place,
          `A report is a single number, but ${context.describe(varying)} varies in space. Take a value such as ${field}(${point.join(', ')}), or use integral, maximum or minimum.`,
        );
      }
      checkPoints(context, geometry, value, place);
      reports.set(name.text, { name: spelling(name), value, place });
    });
  }
  return [...reports.values()];
}
