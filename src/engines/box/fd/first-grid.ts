/** The first grid: the text's own, or one that is fine enough to see the narrowest feature of the data. */
import { integrate, ruleOf, type Axes } from '../../../field/grid.js';
import type { Problem } from '../../../problem/problem.js';
import { contains, holdsUnknown, postOrder, type Expr } from '../../../symbolic/index.js';
import { gridSampler } from '../formulas.js';
import { dofsOf, intervalsOf, linesOf, USUAL, usualGrid, type AxisPlan } from './mesh.js';

/** Intervals along each variable of the grid on which the data are looked at, by dimension. */
const SURVEY = [0, 0, 256, 48];
const LEAST = 8;
/** A grid sees a formula when it gets the integral of its variation right to this share. */
const SEEN = 0.2;

/** The largest parts of the problem's formulas that vary in space, hold no unknown, and are no long series. */
function dataOf({ equations, unknowns }: Problem): Expr[] {
  const roots = [
    ...equations.map(({ residual }) => residual),
    ...unknowns.flatMap(({ initial, initialRate }) => [initial?.value ?? [], initialRate?.value ?? []].flat()),
  ];
  const isData = (node: Expr): boolean => !holdsUnknown(node);
  const parts = [...roots, ...postOrder(roots, (node) => (isData(node) ? [] : node.args))].filter(isData);
  const peaked = (node: Expr): boolean =>
    node.kind === 'apply' &&
    ['exp', 'sech', 'tanh', 'less', 'atMost', 'heaviside', 'max', 'sin', 'cos'].includes(node.operator);
  return [...new Set(parts)].filter((part) => contains(part, peaked) && !contains(part, ({ kind }) => kind === 'sum'));
}

export function firstGrid(problem: Problem, plans: readonly AxisPlan[], adapt: boolean, cap: number): Axes {
  const { space, parameters, time } = problem;
  const fits = (axes: Axes): boolean => dofsOf(problem, intervalsOf(axes)) <= cap;
  let count = USUAL[space.length];
  while (count > LEAST && !fits(usualGrid(problem, plans, count))) count -= 4;
  let axes = usualGrid(problem, plans, count);
  const data = adapt && Math.min(...intervalsOf(axes)) < SURVEY[space.length] / 2 ? dataOf(problem) : [];
  // A source that is switched on gently shows nothing at the start.
  const moments = time ? [time.from, time.from + 0.382 * (time.to - time.from)] : [0];
  const survey = plans.map((plan) => linesOf(plan, SURVEY[space.length]));
  for (const formula of data) {
    const sample = gridSampler(formula, space.length, parameters);
    for (const t of contains(formula, (node) => node.kind === 'variable' && node.axis === 3) ? moments : [0]) {
      const variation = (on: Axes, level?: number): { level: number; size: number } => {
        const values = sample(on, t).map((value) => (Number.isFinite(value) ? value : 0));
        const rule = ruleOf({ kind: 'grid', axes: on, coordinates: 'cartesian', components: 1, values });
        const mean = level ?? integrate(rule, values) / integrate(rule);
        return {
          level: mean,
          size: integrate(
            rule,
            values.map((value) => (Math.abs(value - mean) > 1e-12 * Math.abs(mean) ? Math.abs(value - mean) : 0)),
          ),
        };
      };
      const { level, size } = variation(survey);
      while (
        Math.abs(variation(axes, level).size - size) > SEEN * size &&
        axes.some((lines, axis) => lines.length < survey[axis].length)
      ) {
        const next = axes.map((lines, axis) =>
          lines.length < survey[axis].length ? linesOf(plans[axis], 2 * (lines.length - 1)) : lines,
        );
        if (!fits(next)) break;
        axes = next;
      }
    }
  }
  return axes;
}
