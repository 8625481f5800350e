/** From the statements with an = to the equations, conditions and initial values of a problem. */
import type { Place } from '../language/diagnostic.js';
import { START_OF_TEXT } from '../language/diagnostic.js';
import { variablesOf } from '../language/scope.js';
import { fail } from '../language/syntax.js';
import {
  AXES,
  contains,
  locally,
  nodesOf,
  normal,
  number,
  spaceOrderOf,
  substitute,
  TIME,
  variable,
  type Expr,
} from '../symbolic/index.js';
import { settleConditions } from './boundary.js';
import { elsewhere, isConstant, isLinear } from './calculus.js';
import { shown, type Context } from './context.js';
import { endsOf, fileAtEnd, takePeriodic } from './ends.js';
import { isWithin, shownInterval, type Geometry } from './geometry.js';
import { settleInitialValues } from './initial.js';
import type { Lowering } from './lower.js';
import { holdsField, pair } from './pairing.js';
import type { Equation, Problem, Traits } from './problem.js';
import { movedAxes, Sorter, type Placed, type Relation } from './relations.js';

export interface System extends Pick<Problem, 'equations' | 'conditions' | 'interfaces' | 'traits'> {
  /** The statements that proved to be initial values, and those that proved to be boundary conditions. */
  readonly initialPlaces: ReadonlySet<Place>;
  readonly boundaryPlaces: ReadonlySet<Place>;
}

/** Refuses point values outside the domain, in the future, or at a fixed time. */
export function checkPoints(context: Context, { space, time }: Geometry, expr: Expr, place: Place): void {
  for (const point of nodesOf([expr], 'at')) {
    for (const axis of movedAxes(point)) {
      const coordinate = point.args[axis + 1];
      const value = (): string => context.describe(point);
      if (axis !== TIME) {
        const position = isConstant(coordinate) ? context.valueOf(coordinate) : undefined;
        if (position === undefined || (Number.isFinite(position) && isWithin(position, space[axis]))) continue;
        fail(place, `${value()} lies outside the domain: ${space[axis].name} runs over ${shownInterval(space[axis])}.`);
      }
      if (isConstant(coordinate))
        fail(
          place,
          `${value()} is a value at a fixed time. Write t for the time; "output t = ..." chooses when results are given.`,
        );
      const moments = time ? [time.from, time.to] : [];
      if (moments.some((t) => context.valueOf(coordinate, new Map([[variable(TIME), t]])) > t)) {
        fail(place, `${value()} lies in the future. A delay looks back, as in t - 1; a product needs a *.`);
      }
    }
  }
}

function traitsOf(context: Context, geometry: Geometry, statements: readonly Equation[]): Traits {
  const found: { delay?: Place; pointCoupling?: Place; domainCoupling?: Place } = {};
  const pastless = new Set<number>();
  for (const statement of statements.toSorted((a, b) => a.place.line - b.place.line)) {
    const { residual, place } = statement;
    context.attempt(statement, () => {
      checkPoints(context, geometry, residual, place);
      if (nodesOf([residual], 'reduce').length > 0) found.domainCoupling ??= place;
      for (const point of nodesOf([residual], 'at')) {
        const axes = movedAxes(point);
        if (axes[0] !== TIME) found.pointCoupling ??= place;
        if (!axes.includes(TIME)) continue;
        found.delay ??= place;
        for (const { index } of nodesOf([point.args[0]], 'unknown')) {
          const { name, history, kind } = context.unknowns[index];
          if (history || kind === 'constant' || pastless.has(index) || context.lost.has('condition')) continue;
          pastless.add(index);
          context.error(
            place,
            `${context.describe(point)} looks back before the start, so ${name} needs a history. Add a line such as "${name} = 0 for t <= ${shown(geometry.time?.from ?? 0)}".`,
          );
        }
      }
    });
  }
  return {
    dimension: context.dimension,
    spaceOrder: Math.max(0, ...context.unknowns.map(({ spaceOrder }) => spaceOrder)),
    timeOrder: Math.max(0, ...context.unknowns.map(({ timeOrder }) => timeOrder)),
    linear: statements.every(({ residual }) => isLinear(residual)),
    ...found,
  };
}

function recordOrders(context: Context, equations: readonly Relation[]): void {
  for (const { residual, place } of equations) {
    if (contains(residual, ({ kind }) => kind === 'normal'))
      context.error(place, 'normal and dn have a meaning only in a boundary condition. Is "on boundary" missing?');
    const local = new Set(nodesOf([residual], 'unknown', locally));
    for (const leaf of nodesOf([residual], 'unknown')) {
      const entry = context.unknowns[leaf.index];
      if (local.has(leaf)) entry.spaceOrder = Math.max(entry.spaceOrder, spaceOrderOf(leaf.orders));
      if (leaf.orders[TIME] > 2 && entry.timeOrder <= 2) {
        context.error(
          place,
          `The limit on the order in time is 2. Make ${entry.name}_t an unknown of its own, with an equation such as "${entry.name}_t = w".`,
        );
      }
      entry.timeOrder = Math.max(entry.timeOrder, leaf.orders[TIME]);
    }
  }
}

function reportSurplus(
  context: Context,
  geometry: Geometry,
  relation: Relation,
  equations: readonly (Relation | undefined)[],
): void {
  const leaves = nodesOf([relation.left, relation.residual], 'unknown');
  const { name, kind } = context.unknowns[leaves[0].index];
  const line = equations[leaves[0].index]?.place.line;
  const places = [
    ...(geometry.time ? [`"at t = ${shown(geometry.time.from || 0)}"`] : []),
    ...(context.dimension > 0 ? ['"on boundary"'] : []),
  ];
  const valueLike = leaves.every(({ orders }) => spaceOrderOf(orders) + orders[TIME] <= 1) && places.length > 0;
  let advice = valueLike
    ? `If this is a condition, say where it holds, with ${places.join(' or ')}.`
    : 'Each unknown has exactly one.';
  if (kind === 'field' && !holdsField(context, relation.residual))
    advice = 'A constraint like this needs an unknown constant to adjust, declared like "unknown c()".';
  context.error(
    relation.place,
    `This is one equation too many${line === undefined ? '' : `: ${name} already has its equation on line ${line}`}. ${advice}`,
  );
  if (valueLike) context.lost.add('condition');
}

/** In one dimension, the condition that is left over once the equations have theirs fixes an unknown constant. */
function takeConstraint(
  context: Context,
  geometry: Geometry,
  boundary: Placed[],
  loose: Relation[],
): Relation | undefined {
  const faces = boundary.reduce((count, { part }) => count + (part.kind === 'all' ? 2 : 1), loose.length);
  if (context.dimension !== 1 || faces <= context.unknowns.reduce((count, { spaceOrder }) => count + spaceOrder, 0))
    return undefined;
  const inside = loose.findIndex((relation) =>
    endsOf(context, relation).some(
      ({ position }) => position > geometry.space[0].from && position < geometry.space[0].to,
    ),
  );
  if (loose.length > 0) return loose.splice(inside, 1)[0];
  const last = boundary.findLastIndex(({ part }) => part.kind === 'face');
  const { part, residual: atFace, left, place } = boundary[last] ?? {};
  if (part?.kind !== 'face') return undefined;
  boundary.splice(last, 1);
  const position = number(part.side === 0 ? geometry.space[0].from : geometry.space[0].to);
  const outward = substitute(atFace, new Map([[normal(0), number(2 * part.side - 1)]]));
  const residual = elsewhere(
    context,
    outward,
    AXES.map((axis) => (axis === 0 ? position : undefined)),
  );
  return { residual, fluxForm: residual, left, place };
}

export function readSystem(lowering: Lowering, geometry: Geometry): System {
  const { context } = lowering;
  const sorter = new Sorter(lowering, geometry);
  const { free, initial, history, boundary, interfaces } = sorter.relations;
  const pairing = pair(context, free);
  const paired = [...pairing.equations];
  recordOrders(
    context,
    paired.filter((relation) => relation !== undefined),
  );

  const isPointwise = ({ residual }: Relation): boolean =>
    !holdsField(context, residual) && nodesOf([residual], 'at', locally).some((point) => movedAxes(point)[0] !== TIME);
  const pointwise = pairing.spare.filter(isPointwise);
  const loose = takePeriodic(
    context,
    geometry,
    pointwise,
    paired.flatMap((relation) => relation?.residual ?? []),
  );
  context.unknowns.forEach(({ kind }, index) => {
    if (kind !== 'field') paired[index] ??= takeConstraint(context, geometry, boundary, loose);
  });
  for (const relation of loose)
    context.attempt(relation, () => fileAtEnd(context, geometry, sorter, relation), 'condition');
  for (const relation of pairing.spare) if (!isPointwise(relation)) reportSurplus(context, geometry, relation, paired);

  const readable = !context.lost.has('equation') && !context.lost.has('let');
  context.unknowns.forEach(({ name, place, kind }, index) => {
    const slip = variablesOf(context.scope)
      .flatMap((suffix) => {
        return [suffix, suffix + suffix].flatMap((by) => context.scope.declared.get(name + by)?.token ?? []);
      })
      .at(0);
    const spatial =
      paired[index] &&
      kind !== 'field' &&
      contains(paired[index].residual, (node) => node.kind === 'variable' && node.axis !== TIME, locally);
    if (spatial)
      context.error(
        paired[index]!.place,
        `${name} does not vary in space, so its equation cannot hold a space variable.`,
      );
    if (paired[index] || !readable) return;
    const meant = slip && `${name}_${slip.text.slice(name.length)}`;
    if (slip)
      context.error(
        slip,
        `${name} has no equation, since ${slip.typed} reads as a new name. Did you mean ${meant}?`,
        meant,
      );
    else
      context.error(
        place,
        `${name} is an unknown but has no equation. Add one, or give it a value with "param ${name} = ..." or "let ${name} = ...".`,
      );
  });
  if (context.unknowns.length === 0 && context.diagnostics.length === 0) {
    context.error(
      START_OF_TEXT,
      'There is no equation yet. Write one that holds a derivative, such as "u_t = u_xx", or name its unknown with "unknown u".',
    );
  }
  if (paired.includes(undefined)) context.lost.add('equation');

  settleInitialValues(context, geometry, initial, history);
  const conditions = geometry.sound
    ? settleConditions(
        context,
        geometry,
        boundary.toSorted((a, b) => a.place.line - b.place.line),
      )
    : [];
  const equations = paired.flatMap((relation) =>
    relation ? [{ residual: relation.residual, fluxForm: relation.fluxForm, place: relation.place }] : [],
  );
  return {
    equations,
    conditions,
    interfaces,
    traits: traitsOf(context, geometry, [...equations, ...conditions, ...interfaces]),
    initialPlaces: new Set([...initial, ...history].map(({ place }) => place)),
    boundaryPlaces: new Set([...boundary, ...pointwise, ...interfaces].map(({ place }) => place)),
  };
}
