import { approximate } from '../../field/approximate.js';
import { samplerOf } from '../../engines/line/formulas.js';
import { asLine, type LineField } from '../../field/field.js';
import { cellAt, derivativeOf, valueInCell } from '../../field/line.js';
import { gauss } from '../../numerics/basis/gauss.js';
import { remembered } from '../../numerics/remembered.js';
import type { Problem } from '../../problem/problem.js';
import { differentiate, ZERO } from '../../symbolic/index.js';
import type { Gauge } from '../gauge.js';
import type { Norms } from '../result.js';
import { cellEnds, nodalNorms } from './nodal.js';

/** The exact solution is drawn to this share of its size. */
const DRAWING_ACCURACY = 1e-5;
/** Errors are integrated with this many Gauss points more than the degree. */
const EXTRA_POINTS = 5;

/** Gauss points, and both ends with no weight. Those are a hair inside, so that a jump is seen from the cell's own side. */
const ruleOf = remembered((count) => ({
  places: Float64Array.of(1e-10, ...gauss(count).points, 1 - 1e-10),
  weights: Float64Array.of(0, ...gauss(count).weights, 0),
}));

/** The squared L2 norm and the largest size of field − wanted, on cells that refine the field's. */
function misfit(
  field: LineField,
  component: number,
  breaks: Float64Array,
  x: Float64Array,
  wanted: Float64Array,
): { square: number; max: number } {
  const { weights } = ruleOf(field.degree + EXTRA_POINTS);
  let square = 0;
  let max = 0;
  for (let piece = 0, i = 0; i < x.length; piece++) {
    const cell = cellAt(field.breaks, x[i + 1]);
    for (let q = 0; q < weights.length; q++, i++) {
      const difference = valueInCell(field, component, cell, x[i]) - wanted[i * field.components + component];
      if (weights[q] > 0) square += (breaks[piece + 1] - breaks[piece]) * weights[q] * difference * difference;
      if (Math.abs(difference) > max) max = Math.abs(difference);
    }
  }
  return { square, max };
}

/** True errors: at the mesh points for a grid method, and else by quadrature on the cells, bisected where the exact solution has finer detail. */
export function exactComparer(problem: Problem): Gauge['compareWithExact'] {
  const { unknowns, parameters } = problem;
  if (!unknowns.some(({ exact }) => exact)) return () => undefined;
  const values = unknowns.map(({ exact }) => exact?.value ?? ZERO);
  const n = unknowns.length;

  return (snapshot, t, derivatives) => {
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

    const { breaks } = exact;
    const { places } = ruleOf(field.degree + EXTRA_POINTS);
    const x = new Float64Array((breaks.length - 1) * places.length);
    for (let piece = 0, i = 0; i < x.length; piece++)
      for (let q = 0; q < places.length; q++) x[i++] = breaks[piece] + places[q] * (breaks[piece + 1] - breaks[piece]);
    const compared = [{ field, roots: values }];
    for (let order = 0; derivatives && order < 2; order++) {
      const { field: lower, roots } = compared[order];
      compared.push({ field: derivativeOf(lower), roots: roots.map((root) => differentiate(root, 0)) });
    }
    const wanted = compared.map(({ roots }) => samplerOf(roots, parameters, t ?? 0)(x));

    const errors = unknowns.map(({ exact: given, kind }, k): Norms | undefined => {
      if (!given) return undefined;
      const misfits = compared.map((own, order) => misfit(own.field, k, breaks, x, wanted[order]));
      let sum = 0;
      const [l2, h1, h2] = misfits.map(({ square }) => Math.sqrt((sum += square)));
      const { max } = misfits[0];
      const onNodes = nodalErrors[k] && { nodalL2: nodalErrors[k].l2, nodalMax: nodalErrors[k].max };
      return kind === 'field' && Number.isFinite(h2)
        ? { l2, max, h1, h2, ...onNodes }
        : { l2, max: Number.isNaN(l2) ? NaN : max };
    });
    return { exact, errors };
  };
}
