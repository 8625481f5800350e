/** Which conditions hold on a stretch of the boundary, unknown by unknown. */
import type { Condition, Problem } from '../../../problem/problem.js';
import {
  add,
  apply,
  contains,
  div,
  mul,
  nodesOf,
  number,
  ONE,
  partial,
  spaceOrderOf,
} from '../../../symbolic/index.js';
import { substitute, TIME, total, unknown, ZERO, type Expr } from '../../../symbolic/index.js';
import { jet, NORMAL, outward, PLANE, X, Y } from './form.js';

const SIDES = [
  ['left', 'right'],
  ['bottom', 'top'],
];

/** Inputs that are no unknowns take the indices past all that could be. */
export const extra = (k: number): Expr => unknown(1000 + k);
/** On a face, the position as the right cell sees it; on the boundary, the position exactly on it. */
export const OTHER_POSITION = [extra(0), extra(1)];
/** p² / h on a face. */
export const SHARPNESS = extra(2);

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

export const givesFlux = ({ residual }: Condition): boolean =>
  nodesOf([residual], 'unknown').some(({ orders }) => spaceOrderOf(orders) > 0);

/**
 * Where an unknown has both its value and its slope given, as a stream function has on a wall, the condition on its value
 * serves the diffusing unknown in its equation that has none there. Undefined for any other condition.
 */
function borrowerOf(
  problem: Problem,
  condition: Condition,
  chosen: ReadonlyMap<Condition, number>,
): number | undefined {
  const lender = chosen.get(condition) ?? 0;
  const on = (c: number): Condition[] => [...chosen].flatMap(([other, owner]) => (owner === c ? other : []));
  const slopes = givesFlux(condition) ? [] : on(lender).filter(givesFlux);
  const borrower = problem.unknowns.findIndex(({ spaceOrder }, c) => {
    if (c === lender || spaceOrder < 2 || partial(problem.equations[lender].residual, jet(c)) === ZERO) return false;
    if (on(c).length === 0) return slopes.length > 0;
    return slopes.some((other) => together(other, condition)) && !on(c).some((other) => together(other, condition));
  });
  return borrower < 0 ? undefined : borrower;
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
    const borrowers = problem.conditions.map((one) => borrowerOf(problem, one, chosen));
    problem.conditions.forEach((one, k) => chosen.set(one, borrowers[k] ?? chosen.get(one) ?? 0));
    owners.set(problem, known);
  }
  return known.get(condition) ?? 0;
}

/** A condition on the value of one unknown that stands in for the flux of another. */
export const isLent = (problem: Problem, condition: Condition): boolean =>
  !givesFlux(condition) && partial(condition.residual, jet(ownerOf(problem, condition))) === ZERO;

/** A lent condition is then missed by about the slope of the borrower over this many times (p² / h)³. */
const STIFFNESS = 1e4;

/** ∂n w + κ (p² / h)³ (ψ − g) = 0 for the borrower w, where ψ's equation is Δψ = −w / κ and more. */
function asFlux(problem: Problem, condition: Condition): Expr {
  if (!isLent(problem, condition)) return condition.residual;
  const [borrower, [lender]] = [ownerOf(problem, condition), candidatesOf(problem, condition)];
  const { residual } = problem.equations[lender];
  const diffusion = total(
    [unknown(lender, [2, 0, 0, 0]), unknown(lender, [0, 2, 0, 0])].map((d) => partial(residual, d)),
  );
  const gap = div(condition.residual, partial(condition.residual, jet(lender)));
  const weight = mul(number(STIFFNESS), mul(SHARPNESS, mul(SHARPNESS, SHARPNESS)));
  const slope = outward(PLANE.map((axis) => jet(borrower, axis + 1)));
  return add(slope, mul(mul(weight, div(diffusion, partial(residual, jet(borrower)))), gap));
}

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
  const onFlux = (condition: Condition): boolean => givesFlux(condition) || isLent(problem, condition);
  /** The least change of u that meets the condition, by one step of Newton's method. */
  const jumpOf = (condition: Condition, c: number): Expr => {
    const moved = onFlux(condition) ? [] : movedBy(problem, condition, conditions);
    if (!moved.includes(c)) return ZERO;
    const slope = (k: number): Expr => partial(condition.residual, jet(k));
    if (moved.length === 1) return div(condition.residual, slope(c));
    return div(mul(condition.residual, slope(c)), total(moved.map((k) => mul(slope(k), slope(k)))));
  };
  return {
    jumps: ranks.map((_, c) => total(ranks.map((ranked) => chosen(ranked, (condition) => jumpOf(condition, c))))),
    fixed: ranks.map((ranked) => chosen(ranked, (condition) => (onFlux(condition) ? ZERO : ONE))),
    fluxes: ranks.map((ranked) =>
      chosen(ranked, (condition) => (onFlux(condition) ? asFlux(problem, condition) : ZERO)),
    ),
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
