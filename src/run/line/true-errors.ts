import { approximate } from '../../field/approximate.js';
import { samplerOf } from '../../engines/line/formulas.js';
import { asLine, type LineField } from '../../field/field.js';
import { cellAt, derivativeOf, valueInCell } from '../../field/line.js';
import { gauss } from '../../numerics/basis/gauss.js';
import type { Problem } from '../../problem/problem.js';
import { compile, differentiate, variable, ZERO } from '../../symbolic/index.js';
import type { Gauge } from '../gauge.js';
import type { Norms } from '../result.js';
import { cellEnds, nodalNorms } from './nodal.js';

/** The exact solution is drawn to this share of its size. */
const DRAWING_ACCURACY = 1e-5;

/** Gauss points, and both ends with no weight, of every cell. */
function rule(breaks: Float64Array, count: number): { x: Float64Array; weights: Float64Array; perCell: number } {
  const local = { points: [0, ...gauss(count).points, 1], weights: [0, ...gauss(count).weights, 0] };
  const perCell = count + 2;
  const [x, weights] = [
    new Float64Array((breaks.length - 1) * perCell),
    new Float64Array((breaks.length - 1) * perCell),
  ];
  for (let i = 0; i < x.length; i++) {
    const [cell, q] = [Math.floor(i / perCell), i % perCell];
    const width = breaks[cell + 1] - breaks[cell];
    // A hair inside, so that a jump on a break point is seen from the cell's own side.
    x[i] = breaks[cell] + width * Math.min(1 - 1e-10, Math.max(1e-10, local.points[q]));
    weights[i] = width * local.weights[q];
  }
  return { x, weights, perCell };
}

/** True errors: at the mesh points for a grid method, and else by quadrature on the cells, bisected where the exact solution has finer detail. */
export function exactComparer(problem: Problem): Gauge['compareWithExact'] {
  const { unknowns, parameters } = problem;
  if (!unknowns.some(({ exact }) => exact)) return () => undefined;
  const values = unknowns.map(({ exact }) => exact?.value ?? ZERO);
  const slopes = values.map((value) => differentiate(value, 0));
  const withDerivatives = compile(
    [variable(0)],
    [...values, ...slopes, ...slopes.map((slope) => differentiate(slope, 0))],
    parameters,
  );
  const n = unknowns.length;

  return (snapshot, t) => {
    const [field, nodal] = [asLine(snapshot.field), snapshot.nodal];
    const exact = approximate(samplerOf(values, parameters, t ?? 0), field.breaks, {
      components: n,
      degree: Math.max(7, field.degree + 1),
      allowed: (_, __, size) => DRAWING_ACCURACY * size,
      maxCells: field.breaks.length + 400,
    });
    const atNodes =
      nodal || field.degree === 1 ? samplerOf(values, parameters, t ?? 0)(cellEnds(field.breaks)) : undefined;
    const nodalErrors = unknowns.map(
      (own, k) => own.exact && atNodes && nodalNorms(field, k, (_, point) => atNodes[point * n + k]),
    );
    if (nodal) return { exact, errors: nodalErrors };

    const { x, weights, perCell } = rule(exact.breaks, field.degree + 5);
    const wanted = new Float64Array(3 * n * x.length);
    withDerivatives(t ?? 0, x.length, x, wanted);
    const slope = derivativeOf(field);
    const derivatives: LineField[] = [field, slope, derivativeOf(slope)];

    const errors = unknowns.map(({ exact: given, kind }, k): Norms | undefined => {
      if (!given) return undefined;
      const squares = [0, 0, 0];
      let max = 0;
      for (let i = 0, cell = 0; i < x.length; i++) {
        if (i % perCell === 0) cell = cellAt(field.breaks, x[i + 1]);
        for (let order = 0; order < 3; order++) {
          const difference = valueInCell(derivatives[order], k, cell, x[i]) - wanted[(3 * i + order) * n + k];
          if (weights[i] > 0) squares[order] += weights[i] * difference * difference;
          if (order === 0 && Math.abs(difference) > max) max = Math.abs(difference);
        }
      }
      const [l2, h1, h2] = [squares[0], squares[0] + squares[1], squares[0] + squares[1] + squares[2]].map(Math.sqrt);
      const onNodes = nodalErrors[k] && { nodalL2: nodalErrors[k].l2, nodalMax: nodalErrors[k].max };
      return kind === 'field' && Number.isFinite(h2)
        ? { l2, max, h1, h2, ...onNodes }
        : { l2, max: Number.isNaN(l2) ? NaN : max };
    });
    return { exact, errors };
  };
}
