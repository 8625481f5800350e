/** Pairs each unknown with the equation that governs it. */
import { contains, locally, nodesOf, spaceOrderOf, spendSteps, TIME, type Expr } from '../symbolic/index.js';
import type { Context } from './context.js';
import type { Relation } from './relations.js';

/** Whether a field appears at the point in hand, and not only in point values and integrals. */
export const holdsField = (context: Context, expr: Expr): boolean =>
  contains(expr, (node) => node.kind === 'unknown' && context.unknowns[node.index].kind === 'field', locally);

/** For each unknown that the relation could govern, how well it would. */
function scoresOf(context: Context, { residual, left }: Relation): Map<number, number> {
  const scores = new Map<number, number>();
  const spatial = holdsField(context, residual);
  const onLeft = new Set(nodesOf([left], 'unknown').map(({ index }) => index));
  const local = new Set(nodesOf([residual], 'unknown', locally));
  for (const leaf of nodesOf([residual], 'unknown')) {
    const { index, orders } = leaf;
    if ((context.unknowns[index].kind === 'field') !== spatial) continue;
    const rank = local.has(leaf) ? 1 + 1000 * orders[TIME] + 10 * spaceOrderOf(orders) : 0.5;
    scores.set(index, Math.max(scores.get(index) ?? 0, rank + 2 * Number(onLeft.has(index))));
  }
  return scores;
}

export interface Pairing {
  /** By unknown. */
  readonly equations: readonly (Relation | undefined)[];
  readonly spare: readonly Relation[];
}

/** The best pairs are taken first; augmenting paths then find a partner for every unknown that can have one. */
export function pair(context: Context, relations: readonly Relation[]): Pairing {
  const scores = relations.map((relation) => scoresOf(context, relation));
  // An end condition that holds V', such as u_x(1, t) = V', yields to an equation that starts with V.
  const handicap = relations.map(({ left, residual }) =>
    !holdsField(context, residual) && contains(left, ({ kind }) => kind === 'at') ? 1e6 : 0,
  );
  const candidates = scores
    .flatMap((byUnknown, relation) =>
      [...byUnknown].map(([unknown, score]) => ({ relation, unknown, score: score - handicap[relation] })),
    )
    .sort((a, b) => b.score - a.score);
  const relationOf: (number | undefined)[] = context.unknowns.map(() => undefined);
  const unknownOf = new Map<number, number>();
  const join = (relation: number, unknown: number): void => {
    relationOf[unknown] = relation;
    unknownOf.set(relation, unknown);
  };
  for (const { relation, unknown } of candidates)
    if (relationOf[unknown] === undefined && !unknownOf.has(relation)) join(relation, unknown);

  const augment = (unknown: number, seen: Set<number>): boolean => {
    spendSteps(candidates.length / 20);
    for (const { relation } of candidates.filter((candidate) => candidate.unknown === unknown)) {
      if (seen.has(relation)) continue;
      seen.add(relation);
      const rival = unknownOf.get(relation);
      if (rival !== undefined && !augment(rival, seen)) continue;
      join(relation, unknown);
      return true;
    }
    return false;
  };

  // A multiplier, such as a pressure or an eigenvalue, is governed by a constraint that does not hold it.
  context.unknowns.forEach(({ kind }, unknown) => {
    const appears = (): boolean =>
      relations.some(({ residual }) => nodesOf([residual], 'unknown').some(({ index }) => index === unknown));
    if (relationOf[unknown] !== undefined || !appears()) return;
    const fitting = relations.flatMap(({ residual }, i) =>
      !unknownOf.has(i) && holdsField(context, residual) === (kind === 'field') ? [i] : [],
    );
    const constraint = fitting.find((i) => nodesOf([relations[i].residual], 'reduce').length > 0);
    const differential = fitting.find(
      (i) =>
        nodesOf([relations[i].residual], 'unknown').some(
          ({ orders }) => spaceOrderOf(orders) > 0 && orders[TIME] === 0,
        ) && [...scores[i].values()].every((score) => score < 1000),
    );
    const chosen = constraint ?? (kind === 'field' ? differential : undefined);
    if (chosen !== undefined) join(chosen, unknown);
  });
  context.unknowns.forEach((_, unknown) => relationOf[unknown] ?? augment(unknown, new Set()));
  return {
    equations: relationOf.map((relation) => (relation === undefined ? undefined : relations[relation])),
    spare: relations.filter((_, i) => !unknownOf.has(i)),
  };
}
