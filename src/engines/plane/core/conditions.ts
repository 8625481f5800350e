/** Which conditions hold on a stretch of the boundary, unknown by unknown. */
import type { Condition, Problem } from '../../../problem/problem.js';
import { apply, contains, div, mul, nodesOf, ONE, partial, spaceOrderOf } from '../../../symbolic/index.js';
import { substitute, TIME, total, unknown, ZERO, type Expr } from '../../../symbolic/index.js';
import { jet, NORMAL, X, Y } from './form.js';

const SIDES = [
  ['left', 'right'],
  ['bottom', 'top'],
];

/** Inputs that are no unknowns take the indices past all that could be. */
export const extra = (k: number): Expr => unknown(1000 + k);
/** On a face, the position as the right cell sees it; on the boundary, the position exactly on it. */
export const OTHER_POSITION = [extra(0), extra(1)];

export const appliesTo = ({ part }: Condition, names: readonly string[]): boolean =>
  part.kind === 'all' || names.includes(part.kind === 'named' ? part.name : SIDES[part.axis][part.side]);

const together = (a: Condition, b: Condition): boolean =>
  a.where === b.where && JSON.stringify(a.part) === JSON.stringify(b.part);

/** The unknowns that a condition could be solved for, the best first: those whose normal derivative it holds on any side. */
function candidatesOf({ unknowns }: Problem, condition: Condition): number[] {
  const { residual, subject, part } = condition;
  const named = unknowns.findIndex(({ name }) => name === subject.split(':')[0]);
  const leaves = nodesOf([residual], 'unknown').filter(
    ({ orders }) => spaceOrderOf(orders) > 0 || !givesFlux(condition),
  );
  const across = (c: number, axis: number): number => {
    const facing = substitute(residual, new Map(NORMAL.map((n, i) => [n, i === axis ? ONE : ZERO])));
    return Number((part.kind !== 'face' || part.axis === axis) && partial(facing, jet(c, axis + 1)) !== ZERO);
  };
  const merit = (c: number): number => 2 * (across(c, 0) + across(c, 1)) + Number(c === named);
  return [...new Set(leaves.map(({ index }) => index))].toSorted((a, b) => merit(b) - merit(a));
}

const owners = new WeakMap<Problem, Map<Condition, number>>();

/** Conditions that couple unknowns, as tractions do, are shared out so that each unknown gets one. */
export function ownerOf(problem: Problem, condition: Condition): number {
  let known = owners.get(problem);
  if (!known) {
    const chosen = (known = new Map<Condition, number>());
    const all = problem.conditions.map((one) => ({ one, candidates: candidatesOf(problem, one) }));
    for (const { one, candidates } of all.toSorted((a, b) => a.candidates.length - b.candidates.length)) {
      const taken = [...chosen].flatMap(([other, c]) => (together(one, other) ? c : []));
      chosen.set(one, candidates.find((c) => !taken.includes(c)) ?? candidates[0]);
    }
    owners.set(problem, known);
  }
  return known.get(condition) ?? 0;
}

export const givesFlux = ({ residual }: Condition): boolean =>
  nodesOf([residual], 'unknown').some(({ orders }) => spaceOrderOf(orders) > 0);

/** The conditions on an unknown, the strongest first. */
export const rankedFor = (problem: Problem, conditions: readonly Condition[], c: number): Condition[] =>
  conditions.filter((condition) => ownerOf(problem, condition) === c).toSorted((a, b) => b.precedence - a.precedence);

/** At each point, `of` the strongest condition that holds there, and zero if none does. */
export const chosen = (ranked: readonly Condition[], of: (condition: Condition) => Expr, exactly = true): Expr =>
  ranked.reduceRight((otherwise, condition) => {
    const there = new Map(exactly ? [X, Y].map((axis, i) => [axis, OTHER_POSITION[i]]) : []);
    return condition.where ? apply('if', substitute(condition.where, there), of(condition), otherwise) : of(condition);
  }, ZERO);

export interface Closure {
  /** By unknown: u − g where its value is given, and 1 where that is so. */
  readonly jumps: readonly Expr[];
  readonly fixed: readonly Expr[];
  /** By unknown: the residual of a condition that holds a derivative. */
  readonly fluxes: readonly Expr[];
}

/** The unknowns that a condition on values moves: its own, or for one such as u n_x + v n_y = 0 all that it holds. */
function movedBy(problem: Problem, condition: Condition, others: readonly Condition[]): number[] {
  const owner = ownerOf(problem, condition);
  if (!contains(condition.residual, ({ kind }) => kind === 'normal')) return [owner];
  const free = nodesOf([condition.residual], 'unknown')
    .map(({ index }) => index)
    .filter((c) => rankedFor(problem, others, c).length === 0);
  return [...new Set([owner, ...free])];
}

export function closureOf(problem: Problem, conditions: readonly Condition[]): Closure {
  const ranks = problem.unknowns.map((_, c) => rankedFor(problem, conditions, c));
  /** The least change of u that meets the condition, by one step of Newton's method. */
  const jumpOf = (condition: Condition, c: number): Expr => {
    const moved = givesFlux(condition) ? [] : movedBy(problem, condition, conditions);
    if (!moved.includes(c)) return ZERO;
    const slope = (k: number): Expr => partial(condition.residual, jet(k));
    if (moved.length === 1) return div(condition.residual, slope(c));
    return div(mul(condition.residual, slope(c)), total(moved.map((k) => mul(slope(k), slope(k)))));
  };
  return {
    jumps: ranks.map((_, c) => total(ranks.map((ranked) => chosen(ranked, (condition) => jumpOf(condition, c))))),
    fixed: ranks.map((ranked) => chosen(ranked, (condition) => (givesFlux(condition) ? ZERO : ONE))),
    fluxes: ranks.map((ranked) => chosen(ranked, (condition) => (givesFlux(condition) ? condition.residual : ZERO))),
  };
}

/** Why the conditions cannot be imposed, as a clause. */
export function conditionsObjection(problem: Problem): string | undefined {
  for (const condition of problem.conditions) {
    const leaves = nodesOf([condition.residual], 'unknown');
    const line = `the condition on line ${condition.place.line}`;
    if (leaves.some(({ orders }) => spaceOrderOf(orders) > 1)) return `${line} holds a second derivative`;
    if (!givesFlux(condition) && leaves.some(({ orders }) => orders[TIME] > 0))
      return `${line} gives a rate of change, where it needs a value or a flux`;
    const rival = problem.conditions.find(
      (other) =>
        other !== condition && ownerOf(problem, other) === ownerOf(problem, condition) && together(other, condition),
    );
    if (rival)
      return `it takes one condition for each unknown at each point, and lines ${condition.place.line} and ${rival.place.line} give two`;
  }
  return undefined;
}
