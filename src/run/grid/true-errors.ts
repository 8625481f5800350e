import { gridSampler, type GridSampler } from '../../engines/box/formulas.js';
import type { GridField } from '../../field/field.js';
import { componentOf, normOn, ruleOf, sampleOn } from '../../field/grid.js';
import type { Problem } from '../../problem/problem.js';
import { differentiate, type Axis, type Expr } from '../../symbolic/index.js';
import type { Norms } from '../result.js';

function largestGap(a: Float64Array, b: Float64Array): number {
  let largest = 0;
  for (let i = 0; i < a.length; i++) if (Math.abs(a[i] - b[i]) > largest) largest = Math.abs(a[i] - b[i]);
  return largest;
}

/** True errors: at the nodes for a grid method, and by quadrature with the H1 and H2 norms for a piecewise polynomial. */
export function gridComparer({
  unknowns,
  space,
  parameters,
}: Problem): ((field: GridField, t: number) => { exact: GridField; errors: (Norms | undefined)[] }) | undefined {
  if (!unknowns.some(({ exact }) => exact)) return undefined;
  const samplers = new Map<Expr, GridSampler>();
  const samplerOf = (formula: Expr): GridSampler => {
    const sampler = samplers.get(formula) ?? gridSampler(formula, space.length, parameters);
    samplers.set(formula, sampler);
    return sampler;
  };
  const directions = space.map((_, axis) => axis as Axis);

  return (field, t) => {
    const exact: GridField = {
      ...field,
      axes: field.axes.map((nodes) => nodes.slice()),
      values: new Float64Array(field.values.length),
      ...(field.breaks && { breaks: field.breaks.map((lines) => lines.slice()) }),
    };
    const rule = ruleOf(field);
    const errors = unknowns.map(({ exact: given }, k): Norms | undefined => {
      if (!given) return undefined;
      const [own, wanted] = [componentOf(field, k), componentOf(exact, k)];
      samplerOf(given.value)(field.axes, t, [], wanted);
      for (let i = 0; i < own.length; i++) if (Number.isNaN(own[i])) wanted[i] = NaN;
      const atNodes = largestGap(own, wanted);
      if (!field.breaks) {
        const l2 = normOn(rule, own, wanted);
        return { l2, max: Number.isNaN(l2) ? NaN : atNodes };
      }
      const pair = (along: readonly Axis[]): [Float64Array, Float64Array] => {
        const orders = directions.map((axis) => along.filter((other) => other === axis).length);
        const formula = along.reduce((sofar, axis) => differentiate(sofar, axis), given.value);
        return [sampleOn(field, k, rule.axes, orders), samplerOf(formula)(rule.axes, t)];
      };
      const values = pair([]);
      const l2 = normOn(rule, ...values);
      const h1 = Math.hypot(l2, ...directions.map((axis) => normOn(rule, ...pair([axis]))));
      const h2 = Math.hypot(h1, ...directions.flatMap((a) => directions.map((b) => normOn(rule, ...pair([a, b])))));
      const max = Number.isNaN(l2) ? NaN : Math.max(atNodes, largestGap(...values));
      return Number.isFinite(h2) ? { l2, max, h1, h2 } : { l2, max };
    });
    return { exact, errors };
  };
}
