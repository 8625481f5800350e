/**
 * One equation of fourth order as two of second order, with the hidden unknown v = u_xx, as Danumjaya and Nandakumaran treat
 * the Cahn-Hilliard equation. Each end must give one condition to u and one to v.
 */
import { asLine, type LineField } from '../../../field/field.js';
import type { Equation, Problem } from '../../../problem/problem.js';
import { rewrite, sub, TIME, unknown, type Expr } from '../../../symbolic/index.js';
import type { Demand, Pass, Snapshot, Task } from '../../task.js';
import { lineModel, spaceOrderIn } from '../model.js';
import { smoothingLength } from '../stiffness.js';

const needsSplit = ({ traits, unknowns }: Problem): boolean =>
  traits.dimension === 1 && traits.spaceOrder === 4 && unknowns.length === 1;

export function splitObjection(problem: Problem): string | undefined {
  if (!needsSplit(problem)) return undefined;
  const lopsided = [0, 1].some((side) => {
    const given = problem.conditions.filter(({ part }) => part.kind === 'face' && part.side === side);
    return (
      !problem.space[0].periodic &&
      (given.length !== 2 || given.filter(({ residual }) => spaceOrderIn(residual) > 1).length !== 1)
    );
  });
  return lopsided
    ? 'it splits a fourth-order equation in two, which needs at each end one condition on the value or slope and one on a higher derivative'
    : undefined;
}

const splits = new WeakMap<Problem, Problem>();

/** The problem itself, unless it is a single equation of fourth order. */
export function splitOf(problem: Problem): Problem {
  if (!needsSplit(problem)) return problem;
  const known = splits.get(problem);
  if (known) return known;
  const lowered = (root: Expr): Expr =>
    rewrite(root, (node) =>
      node.kind === 'unknown' && node.orders[0] >= 2
        ? unknown(1, [node.orders[0] - 2, 0, 0, node.orders[TIME]])
        : undefined,
    );
  const lower = <Statement extends Equation>(statement: Statement): Statement => ({
    ...statement,
    residual: lowered(statement.residual),
    fluxForm: lowered(statement.fluxForm),
  });
  const [[u], [{ place }]] = [problem.unknowns, problem.equations];
  const definition = sub(unknown(0, [2, 0, 0, 0]), unknown(1));
  const split: Problem = {
    ...problem,
    unknowns: [
      { ...u, spaceOrder: 2 },
      { name: `${u.name}_${problem.space[0].name.repeat(2)}`, kind: 'field', spaceOrder: 2, timeOrder: 0, place },
    ],
    equations: [lower(problem.equations[0]), { residual: definition, fluxForm: definition, place }],
    conditions: problem.conditions.map(lower),
    traits: { ...problem.traits, spaceOrder: 2 },
  };
  splits.set(problem, split);
  return split;
}

function firstComponent(field: LineField): LineField {
  const width = field.degree + 1;
  return {
    ...field,
    components: 1,
    coefficients: field.coefficients.filter((_, i) => Math.floor(i / width) % 2 === 0),
  };
}

/** Given to the engine when its problem is a split one. */
export interface Split {
  readonly smoothing: (field: number) => number;
}

/** Runs an engine on the split problem, and hides v from its results. */
export function* solveSplit(task: Task, solve: (task: Task, split?: Split) => Pass): Pass {
  const problem = splitOf(task.problem);
  if (problem === task.problem) return yield* solve(task);
  // An error in v lives on the scale of a cell, and is integrated twice on its way into u.
  const toCurvature = (25 / (problem.space[0].to - problem.space[0].from)) ** 2;
  const widened = (demand: Demand): Demand => ({
    ...demand,
    absolute: Float64Array.of(demand.absolute[0], toCurvature * demand.absolute[0]),
  });
  const narrowed = ({ field, rate, spatialErrors, ...rest }: Snapshot): Snapshot => ({
    ...rest,
    field: firstComponent(asLine(field)),
    rate: rate && firstComponent(asLine(rate)),
    spatialErrors: spatialErrors.slice(0, 1),
  });
  const smoothing = (): number => smoothingLength(lineModel(task.problem), 0);
  for (const step of solve(
    { ...task, problem, demand: widened(task.demand), asked: widened(task.asked) },
    { smoothing },
  )) {
    yield 'again' in step
      ? step
      : {
          t: step.t,
          stepSize: step.stepSize,
          order: step.order,
          dofs: step.dofs,
          snapshot: (t) => narrowed(step.snapshot(t)),
        };
  }
}
