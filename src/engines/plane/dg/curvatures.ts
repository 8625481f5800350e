/**
 * Equations that are no balance, such as (1 + u_y²) u_xx − 2 u_x u_y u_xy + (1 + u_x²) u_yy = 0. Each second derivative becomes
 * an unknown of its own, H = ∂²u, which the interior penalty form defines weakly (O. Lakkis and T. Pryer, A finite element method
 * for second order nonvariational elliptic problems, 2011). These helpers are never shown, and their error is not controlled.
 */
import type { Field } from '../../../field/field.js';
import type { Equation, Problem, Unknown } from '../../../problem/problem.js';
import { add, differentiate, expand, mul, number, partial, rewrite, sub, substitute } from '../../../symbolic/index.js';
import { total, ZERO, type Axis, type Expr } from '../../../symbolic/index.js';
import type { Demand, Pass, Snapshot, Task } from '../../task.js';
import { balanceOf, jet, leadingTerms, sampled } from '../core/form.js';

const isBalance = ({ fluxForm, residual }: Equation): boolean =>
  [fluxForm, residual].some((form) => balanceOf(form, () => false) !== undefined);

/** What a term comes to on the initial values or the guesses, if there are such. */
function startOf({ unknowns }: Problem, term: Expr): Expr {
  return rewrite(expand(term), (node) => {
    if (node.kind !== 'unknown') return undefined;
    const { initial, guess } = unknowns[node.index];
    const axes = node.orders.flatMap((count, axis) => Array.from({ length: count }, () => axis as Axis));
    return axes.reduce((value, axis) => differentiate(value, axis), (initial ?? guess)?.value ?? ZERO);
  });
}

function widen(problem: Problem): Problem {
  if (problem.traits.dimension !== 2 || problem.traits.spaceOrder !== 2 || problem.equations.every(isBalance))
    return problem;
  const centre = Float64Array.of(...problem.space.map(({ from, to }) => (from + to) / 2 || 0), 1, 0);
  const helpers = new Map<Expr, Expr>();
  const [unknowns, defining]: [Unknown[], Equation[]] = [[...problem.unknowns], []];
  const equations = problem.equations.map((equation, e) => {
    if (isBalance(equation)) return equation;
    const { place } = equation;
    const { form, terms } = leadingTerms(equation.fluxForm);
    for (const term of terms.filter((one) => !helpers.has(one))) {
      const helper = jet(unknowns.length);
      helpers.set(term, helper);
      const guess = { value: startOf(problem, term), place };
      unknowns.push({ name: problem.unknowns[e].name, kind: 'field', spaceOrder: 0, timeOrder: 0, guess, place });
      defining.push({ fluxForm: sub(helper, term), residual: sub(helper, expand(term)), place });
    }
    const algebraic = substitute(form, helpers);
    // Multiples of ∂²u − H = 0 give the equation a diffusion of the right size, which the indicators and the first guess go by.
    const diffusion = terms.map((term) => {
      const helper = helpers.get(term) ?? ZERO;
      const [factor] = sampled(problem, [partial(algebraic, helper)], centre);
      const mixed = term.kind === 'unknown' && term.orders[0] === 1;
      return mixed || !Number.isFinite(factor) ? ZERO : mul(number(factor), sub(term, helper));
    });
    const fluxForm = add(algebraic, total(diffusion));
    return { fluxForm, residual: expand(fluxForm), place };
  });
  return { ...problem, unknowns, equations: [...equations, ...defining] };
}

const widened = new WeakMap<Problem, Problem>();

/** The problem itself if all its equations are balances. */
export function withCurvatures(problem: Problem): Problem {
  const known = widened.get(problem) ?? widen(problem);
  widened.set(problem, known);
  return known;
}

function firstComponents(field: Field, components: number): Field {
  if (field.kind !== 'plane') return field;
  const { offsets, degrees } = field;
  const coefficients = new Float64Array(components * offsets[degrees.length]);
  degrees.forEach((_, cell) => {
    const from = field.components * offsets[cell];
    const own = field.coefficients.subarray(from, from + components * (offsets[cell + 1] - offsets[cell]));
    coefficients.set(own, components * offsets[cell]);
  });
  return { ...field, components, coefficients };
}

const UNCONTROLLED = 1e100;

/** Runs `solve` with the helpers added, and takes them out of what it yields. */
export function* throughCurvatures(task: Task, solve: (task: Task) => Pass): Pass {
  const problem = withCurvatures(task.problem);
  if (problem === task.problem) return yield* solve(task);
  const count = task.problem.unknowns.length;
  const padded = (demand: Demand): Demand => ({
    ...demand,
    absolute: Float64Array.from(problem.unknowns, (_, c) => demand.absolute.at(c) ?? UNCONTROLLED),
  });
  const shown = (snapshot: Snapshot): Snapshot => ({
    ...snapshot,
    field: firstComponents(snapshot.field, count),
    rate: snapshot.rate && firstComponents(snapshot.rate, count),
    spatialErrors: snapshot.spatialErrors.slice(0, count),
  });
  for (const step of solve({ ...task, problem, demand: padded(task.demand), asked: padded(task.asked) })) {
    if ('again' in step) yield step;
    else {
      const { t, stepSize, order, dofs } = step;
      yield { t, stepSize, order, dofs, snapshot: (at) => shown(step.snapshot(at)) };
    }
  }
}
