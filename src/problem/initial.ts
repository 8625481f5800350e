/** Initial values and histories: solves each statement for the value that it gives. */
import { fail } from '../language/syntax.js';
import {
  contains,
  differentiate,
  div,
  holdsUnknown,
  locally,
  neg,
  nodesOf,
  partial,
  rewrite,
  spaceOrderOf,
  substitute,
  TIME,
  unknown,
  ZERO,
} from '../symbolic/index.js';
import type { Expr, ExprOf } from '../symbolic/index.js';
import { isConstant, withPointsTaken } from './calculus.js';
import { shown, type Context } from './context.js';
import type { Geometry } from './geometry.js';
import { withIntegralsTaken } from './integrals.js';
import type { Given } from './problem.js';
import { movedAxes, type Relation } from './relations.js';

type Leaf = ExprOf<'unknown'>;

const withoutSpace = ({ index, orders }: Leaf): Expr => unknown(index, [0, 0, 0, orders[TIME]]);

/** Puts in the values found so far, differentiated in space as needed. */
function resolved(context: Context, expr: Expr, values: ReadonlyMap<Expr, Given>): Expr {
  const replacements = nodesOf([expr], 'unknown').flatMap((leaf): [Expr, Expr][] => {
    let value = values.get(withoutSpace(leaf))?.value;
    if (!value) return [];
    for (const axis of context.spaceAxes)
      for (let k = 0; k < leaf.orders[axis]; k++) value = differentiate(value, axis, context.varies);
    return [[leaf, value]];
  });
  if (replacements.length === 0) return expr;
  return withPointsTaken(context, substitute(expr, new Map(replacements)));
}

/** Gaussian elimination on the graph, so that `u + v = 1` and `u - v = 0` together give both values. */
function solve(
  context: Context,
  geometry: Geometry,
  relations: readonly Relation[],
  what: string,
  moment?: number,
): Map<Expr, Given> {
  const values = new Map<Expr, Given>();
  const now = (expr: Expr): Expr =>
    rewrite(expr, (node) =>
      node.kind === 'at' && movedAxes(node).join() === `${TIME}` && isConstant(node.args[TIME + 1])
        ? node.args[0]
        : undefined,
    );
  const isPlain = (leaf: Expr): leaf is Leaf => leaf.kind === 'unknown' && spaceOrderOf(leaf.orders) === 0;
  const prepared = relations.map(({ left, residual, place }) => ({ left: now(left), residual: now(residual), place }));
  for (const relation of prepared.toSorted((a, b) => Number(isPlain(b.left)) - Number(isPlain(a.left)))) {
    context.attempt(
      relation,
      () => {
        const { left, place } = relation;
        const residual = resolved(context, relation.residual, values);
        const leaves = nodesOf([residual], 'unknown');
        const [first] = [left, ...nodesOf([relation.residual], 'unknown')].filter(isPlain);
        const earlier = leaves.length === 0 ? values.get(first) : undefined;
        if (earlier)
          fail(
            place,
            `${context.describe(first)} already has ${what}, on line ${earlier.place.line}. Remove one of the two.`,
          );
        for (const leaf of [...leaves.filter((one) => one === left), ...leaves].filter(isPlain)) {
          const slope = partial(residual, leaf);
          const rest = substitute(residual, new Map([[leaf, ZERO]]));
          const entangled =
            contains(rest, (node) => node.kind === 'unknown' && withoutSpace(node) === leaf) ||
            nodesOf([residual], 'at').some((point) => point.args[0] === leaf) ||
            nodesOf([residual], 'reduce').some((whole) => contains(whole, (node) => node === leaf));
          const switched = contains(
            residual,
            (node) =>
              node.kind === 'apply' &&
              !['add', 'sub', 'mul', 'div', 'neg'].includes(node.operator) &&
              contains(node, (inner) => inner === leaf),
          );
          if (
            entangled ||
            switched ||
            holdsUnknown(slope) ||
            slope === ZERO ||
            (isConstant(slope) && context.valueOf(slope) === 0)
          )
            continue;
          const found = new Map([[leaf, { value: div(neg(rest), slope), place }]]);
          for (const [other, given] of values)
            values.set(other, { ...given, value: resolved(context, given.value, found) });
          for (const [key, given] of found) values.set(key, given);
          return;
        }
        const name = context.describe(withoutSpace(leaves[0] ?? nodesOf([relation.residual], 'unknown')[0]));
        fail(place, `This cannot be solved for ${name}. Write ${what} as "${name} = formula".`);
      },
      'condition',
    );
  }
  for (const [leaf, { value: written, place }] of values) {
    const value = withIntegralsTaken(context, geometry, written, moment);
    values.set(leaf, { value, place });
    const [other] = nodesOf([value], 'unknown');
    if (other && !context.lost.has('condition')) {
      context.error(
        place,
        `This gives ${context.describe(leaf)} in terms of ${context.describe(other)}, which does not have ${what} of its own. Give it one, or use the variables alone.`,
      );
      context.lost.add('condition');
    }
    const lumped = leaf.kind === 'unknown' && !context.varies(leaf.index, 0);
    if (lumped && contains(value, (node) => node.kind === 'variable' && node.axis !== TIME, locally)) {
      context.error(
        place,
        `${context.describe(leaf)} does not vary in space, so ${what} for it cannot hold a space variable.`,
      );
    }
    if (contains(value, ({ kind }) => kind === 'normal'))
      context.error(place, 'normal and dn have a meaning only in a boundary condition.');
    else if (!other && geometry.sound && contains(value, ({ kind }) => kind === 'reduce'))
      context.error(
        place,
        `Only an integral over one space variable can be part of ${what}, and it must be finite. Put this value in as a number.`,
      );
  }
  return values;
}

export function settleInitialValues(
  context: Context,
  geometry: Geometry,
  initial: readonly Relation[],
  history: readonly Relation[],
): void {
  const { time } = geometry;
  const starts = solve(context, geometry, initial, 'an initial value', time?.from);
  const pasts = solve(context, geometry, history, 'a history');
  const complete = !context.lost.has('equation') && !context.lost.has('let');
  for (const [leaf, { place }] of [...starts, ...pasts]) {
    if (leaf.kind !== 'unknown' || leaf.orders[TIME] === 0) continue;
    const { name, timeOrder } = context.unknowns[leaf.index];
    if (pasts.get(leaf)?.place === place)
      context.error(place, `A history gives ${name} itself; its derivatives follow from that.`);
    else if (complete && leaf.orders[TIME] >= timeOrder) {
      context.error(
        place,
        `An initial value of ${context.describe(leaf)} is surplus: ${name} is of order ${timeOrder} in time, so the equations give it. Remove this line.`,
      );
    }
  }
  context.unknowns.forEach((entry, index) => {
    const [value, rate] = [unknown(index), unknown(index, [0, 0, 0, 1])];
    const past = pasts.get(value);
    const start = starts.get(value) ?? past;
    const startRate =
      starts.get(rate) ??
      (past && entry.timeOrder > 1 ? { ...past, value: differentiate(past.value, TIME) } : undefined);
    Object.assign(
      entry,
      past && { history: past },
      start && { initial: start },
      startRate && { initialRate: startRate },
    );
    if (!time || Number.isNaN(time.from) || context.lost.has('condition')) return;
    const at = `at t = ${shown(time.from)}`;
    const { name, timeOrder, place } = entry;
    if (timeOrder > 0 && !start)
      context.error(place, `${name} has no initial value. Add a line such as "${name} = 0 ${at}".`);
    if (timeOrder === 2 && !startRate)
      context.error(
        place,
        `${name} is of second order in time, so ${name}_t needs an initial value too. Add a line such as "${name}_t = 0 ${at}".`,
      );
  });
}
