/** Spreads conditions over the faces, and settles which one wins where several speak of the same thing. */
import type { Place } from '../language/diagnostic.js';
import { fail } from '../language/syntax.js';
import {
  locally,
  nodesOf,
  normal,
  number,
  rewrite,
  spaceOrderOf,
  substitute,
  variable,
  ZERO,
  type Expr,
} from '../symbolic/index.js';
import { isConstant } from './calculus.js';
import { shown, type Context } from './context.js';
import { endOf } from './ends.js';
import { sideAt, type Geometry } from './geometry.js';
import type { BoundaryPart, Condition } from './problem.js';
import { face, type Placed } from './relations.js';

type Face = BoundaryPart & { kind: 'face' };

interface Candidate extends Placed {
  readonly precedence: number;
}

const keyOf = (part: BoundaryPart): string =>
  part.kind === 'face' ? `${part.axis}:${part.side}` : part.kind === 'named' ? `"${part.name}` : '';

const positionOf = ({ space }: Geometry, { axis, side }: Face): number =>
  side === 0 ? space[axis].from : space[axis].to;

/** With point values at this face made plain, and on a box with the normal written out. */
function onFace(context: Context, geometry: Geometry, candidate: Candidate, part: Face): Candidate[] {
  const normals = new Map(
    geometry.region
      ? []
      : context.spaceAxes.map((axis) => [normal(axis), axis === part.axis ? number(2 * part.side - 1) : ZERO]),
  );
  const here = (expr: Expr): Expr =>
    rewrite(
      substitute(expr, normals),
      (node) => {
        const end = node.kind === 'at' ? endOf(context, node) : undefined;
        return end?.axis === part.axis && sideAt(end.position, geometry.space[end.axis]) === part.side
          ? node.args[0]
          : undefined;
      },
      locally,
    );
  let where = candidate.where && here(candidate.where);
  const onPlane = where && substitute(where, new Map([[variable(part.axis), number(positionOf(geometry, part))]]));
  if (onPlane && isConstant(onPlane)) {
    if (context.valueOf(onPlane) === 0) return [];
    where = undefined;
  }
  const residual = here(candidate.residual);
  if (nodesOf([residual], 'unknown').length === 0) {
    fail(
      candidate.place,
      `At ${context.nameOf(part.axis)} = ${shown(positionOf(geometry, part))} no unknown is left in this condition, so it says nothing there.`,
    );
  }
  return [{ ...candidate, part, where, residual, fluxForm: here(candidate.fluxForm), left: here(candidate.left) }];
}

function spread(context: Context, geometry: Geometry, placed: Placed): Candidate[] {
  const { part, place } = placed;
  const candidate = { ...placed, precedence: Number(part.kind !== 'all') + 2 * Number(placed.where !== undefined) };
  if (part.kind === 'face' && geometry.space[part.axis].periodic) {
    fail(
      place,
      `${geometry.space[part.axis].name} is periodic, so it has no ends at which a condition could hold. Remove this condition, or the periodicity.`,
    );
  }
  if (part.kind !== 'face' && geometry.region) return [candidate];
  const isCentre = (end: Face): boolean => context.radial && end.axis === 0 && positionOf(geometry, end) === 0;
  const all = context.spaceAxes.flatMap((axis) =>
    geometry.space[axis].periodic ? [] : [face(axis, 0), face(axis, 1)],
  );
  const faces = part.kind === 'face' ? [part] : all.filter((end): end is Face => end.kind === 'face' && !isCentre(end));
  if (faces.length === 0)
    fail(place, 'The domain is periodic, so it has no boundary. Remove this condition, or the periodicity.');
  const found = faces.flatMap((end) => onFace(context, geometry, candidate, end));
  if (found.length === 0)
    context.warn(place, 'This condition holds nowhere: no part of the boundary passes the test after "where".');
  return found;
}

/** The unknowns that a condition differentiates most, those on its left side first, and that order. */
function leadOf(context: Context, { residual, left }: Placed): { indices: number[]; order: number } {
  const all = nodesOf([residual], 'unknown', locally);
  const fields = all.filter(({ index }) => context.unknowns[index].kind === 'field');
  const leaves = fields.length > 0 ? fields : nodesOf([residual], 'unknown');
  const order = leaves.reduce((highest, { orders }) => Math.max(highest, spaceOrderOf(orders)), 0);
  const leading = leaves.filter(({ orders }) => spaceOrderOf(orders) === order);
  const alone = leading.filter((leaf) => leaf === left);
  return { indices: [...new Set((alone.length > 0 ? alone : leading).map(({ index }) => index))], order };
}

/**
 * An unknown of second order takes one condition at each point, so any narrower condition on it replaces a wider one.
 * Where it may take more (higher order, or it carries another's), only one of the same order of derivative does.
 */
function subjectsOf(context: Context, group: readonly Candidate[]): string[] {
  const leads = group.map((candidate) => leadOf(context, candidate));
  const claimed = new Set(leads.flatMap(({ indices }) => (indices.length === 1 ? indices : [])));
  const byStatement = new Map<Expr, number>();
  const owners = leads.map(({ indices }, i) => {
    const owner = byStatement.get(group[i].residual) ?? indices.find((index) => !claimed.has(index)) ?? indices[0];
    claimed.add(owner);
    byStatement.set(group[i].residual, owner);
    return owner;
  });
  const carried = context.unknowns.some(
    ({ kind, spaceOrder }, index) => kind === 'constant' || (spaceOrder >= 2 && !claimed.has(index)),
  );
  const ranks = group.map(({ part, where, precedence }, i) => `${owners[i]} ${keyOf(part)} ${precedence} ${where?.id}`);
  const counts = new Map<string, number>();
  for (const rank of ranks) counts.set(rank, (counts.get(rank) ?? 0) + 1);
  const doubled = new Set(owners.filter((_, i) => counts.get(ranks[i]) !== 1));
  return owners.map((owner, i) => {
    const { name, spaceOrder } = context.unknowns[owner];
    return carried || spaceOrder > 2 || doubled.has(owner) ? `${name}:${leads[i].order}` : name;
  });
}

function describePart(context: Context, geometry: Geometry, part: BoundaryPart): string {
  if (part.kind === 'face') return `at ${context.nameOf(part.axis)} = ${shown(positionOf(geometry, part))}`;
  return `on ${part.kind === 'named' ? part.name : 'the boundary'}`;
}

export function settleConditions(context: Context, geometry: Geometry, placed: readonly Placed[]): Condition[] {
  const candidates = placed.flatMap(
    (one) => context.attempt(one, () => spread(context, geometry, one), 'condition') ?? [],
  );
  const groups = new Map<string, Candidate[]>();
  for (const candidate of candidates) {
    const key = geometry.region ? '' : keyOf(candidate.part);
    groups
      .set(key, groups.get(key) ?? [])
      .get(key)
      ?.push(candidate);
  }
  const kept = new Map<Candidate, string>();
  const refused = new Set<Place>();
  for (const group of groups.values()) {
    const subjects = subjectsOf(context, group);
    const keys = group.map(({ part }, i) => `${keyOf(part)} ${subjects[i]}`);
    const strongest = new Map<string, number>();
    group.forEach(
      ({ where, precedence }, i) => where ?? strongest.set(keys[i], Math.max(precedence, strongest.get(keys[i]) ?? 0)),
    );
    const said = new Map<string, Candidate>();
    group.forEach((candidate, i) => {
      const { precedence, residual, where, part, place } = candidate;
      if (precedence < (strongest.get(keys[i]) ?? 0)) return;
      const leaves = nodesOf([residual], 'unknown');
      const key = `${keys[i]} ${precedence} ${where?.id} ${leaves.length === 1 ? leaves[0].id : `=${residual.id}`}`;
      const earlier = said.get(key);
      if (!earlier) kept.set(candidate, subjects[i]);
      else if (!refused.has(place)) {
        refused.add(place);
        const about = leaves.length === 1 ? context.describe(leaves[0]) : subjects[i].split(':')[0];
        context.error(
          place,
          `${about} already has a condition ${describePart(context, geometry, part)}, on line ${earlier.place.line}. Remove one of the two, or move it to where it belongs.`,
        );
      }
      said.set(key, earlier ?? candidate);
    });
  }
  return candidates.flatMap((candidate) => {
    const { residual, fluxForm, place, part, where, precedence } = candidate;
    const subject = kept.get(candidate);
    return subject === undefined
      ? []
      : [{ residual, fluxForm, place, part, subject, precedence, ...(where ? { where } : {}) }];
  });
}
