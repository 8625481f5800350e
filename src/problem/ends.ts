/** Conditions that are written with point values, as in `u(0, t) = 0` and `u(0, t) = u(1, t)`. */
import { fail, listed } from '../language/syntax.js';
import { isApply, locally, nodesOf, TIME, unknown, type Axis, type Expr, type ExprOf } from '../symbolic/index.js';
import { isConstant } from './calculus.js';
import type { Context } from './context.js';
import { sideAt, type Geometry } from './geometry.js';
import { holdsField } from './pairing.js';
import { movedAxes, type Relation, type Sorter } from './relations.js';

interface End {
  readonly axis: Axis;
  readonly position: number;
}

/** The plane on which a point value lies, if it fixes one space variable and nothing else. */
export function endOf(context: Context, point: ExprOf<'at'>): End | undefined {
  const [axis, ...others] = movedAxes(point);
  const coordinate = point.args[axis + 1];
  return axis === TIME || others.length > 0 || !isConstant(coordinate)
    ? undefined
    : { axis, position: context.valueOf(coordinate) };
}

export const endsOf = (context: Context, { residual }: Relation): End[] =>
  holdsField(context, residual)
    ? []
    : nodesOf([residual], 'at', locally).flatMap((point) => endOf(context, point) ?? []);

/** What is equal at the two ends of an axis, if that is all that the relation says. */
function joinedBy(
  context: Context,
  geometry: Geometry,
  { residual }: Relation,
): { axis: Axis; leaf: Expr } | undefined {
  if (!isApply(residual, 'sub')) return undefined;
  const [a, b] = residual.args;
  if (a.kind !== 'at' || b.kind !== 'at' || a.args[0] !== b.args[0] || geometry.region) return undefined;
  const [first, second] = [endOf(context, a), endOf(context, b)];
  if (!first || first.axis !== second?.axis) return undefined;
  const sides = [first, second].map(({ position }) => sideAt(position, geometry.space[first.axis]));
  return sides.includes(0) && sides.includes(1) ? { axis: first.axis, leaf: a.args[0] } : undefined;
}

/**
 * Makes an axis periodic where the ends agree in all derivatives below each unknown's order, and returns the relations
 * that are left.
 */
export function takePeriodic(
  context: Context,
  geometry: Geometry,
  relations: readonly Relation[],
  equations: readonly Expr[],
): Relation[] {
  const joins = relations.map((relation) => joinedBy(context, geometry, relation));
  const taken = new Set<Axis>();
  for (const axis of context.spaceAxes) {
    const first = joins.findIndex((join) => join?.axis === axis);
    if (first < 0) continue;
    const given = new Set(joins.flatMap((join) => (join?.axis === axis ? [join.leaf] : [])));
    const needed = nodesOf(equations, 'unknown', locally).flatMap(({ index, orders }) =>
      // Values and slopes are how a textbook says periodic, whatever the order.
      Array.from({ length: Math.min(2, orders[axis]) }, (_, order) =>
        unknown(index, [axis === 0 ? order : 0, axis === 1 ? order : 0, axis === 2 ? order : 0, 0]),
      ),
    );
    const missing = [...new Set(needed)].filter((leaf) => !given.has(leaf));
    const variable = geometry.space[axis];
    if (missing.length === 0 || variable.periodic) variable.periodic = true;
    else if (
      relations.length === joins.filter(Boolean).length &&
      context
        .all('relation')
        .every(({ qualifier }) => !qualifier || (qualifier.kind === 'at' && qualifier.points[0].variable.text === 't'))
    ) {
      context.error(
        relations[first].place,
        `For a periodic problem ${listed(missing.map((leaf) => context.describe(leaf)))} must agree at both ends too. Write "periodic ${variable.name}" instead of this line.`,
        `periodic ${variable.name}`,
      );
    } else continue;
    taken.add(axis);
  }
  return relations.filter((_, i) => !joins[i] || !taken.has(joins[i].axis));
}

/** Files a relation of point values as a condition on the face that its first point lies on. */
export function fileAtEnd(context: Context, geometry: Geometry, sorter: Sorter, relation: Relation): void {
  const ends = endsOf(context, relation);
  if (ends.length === 0) {
    const [point] = nodesOf([relation.residual], 'at', locally);
    fail(
      relation.place,
      `${context.describe(point)} is a value at a single point. A condition holds along a whole side, so only one of its space variables is fixed.`,
    );
  }
  const { axis, position } =
    ends.find((end) => sideAt(end.position, geometry.space[end.axis]) !== undefined) ?? ends[0];
  sorter.relations.boundary.push(sorter.placeAt(relation, axis, position, relation.place));
}
