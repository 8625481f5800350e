import type { LineField } from '../../../field/field.js';
import { cellAt, derivativeOf, valueInCell } from '../../../field/line.js';
import { gauss } from '../../../numerics/basis/gauss.js';
import { legendreAt } from '../../../numerics/basis/legendre.js';
import type { HermiteSpace } from './space.js';

interface Moment {
  readonly x: number;
  readonly cell: number;
  /** Of the value at x, in ∫ U P_j'' ds for each j. */
  readonly weights: Float64Array;
}

/**
 * Projects fields on the mesh `source` into a space: values and slopes at the nodes, and for each bubble ∫ U_ss Φ_i'' ds.
 * That is exact under refinement, and from degree 4 on it keeps the mass. The integral is taken by parts twice, so that it
 * needs only values inside the element and serves for data with kinks too.
 */
export function projector(
  space: HermiteSpace,
  source: Float64Array,
  sourceDegree: number,
): (field: LineField, y: Float64Array) => void {
  const { grid, components: n, width, entries, factors, nodeLengths } = space;
  const { breaks, elements, periodic } = grid;
  const moments = elements.map(({ degree }, k): Moment[] => {
    const found: Moment[] = [];
    const rule = gauss(Math.ceil((sourceDegree + degree - 3) / 2));
    for (let cell = cellAt(source, breaks[k]); degree > 3 && source[cell] < breaks[k + 1]; cell++) {
      const [from, to] = [Math.max(source[cell], breaks[k]), Math.min(source[cell + 1], breaks[k + 1])];
      rule.points.forEach((point, q) => {
        const x = from + point * (to - from);
        const curvatures = legendreAt(degree - 2, (2 * (x - breaks[k])) / grid.widthOf(k) - 1, 2).subarray(
          2 * (degree - 1),
        );
        found.push({
          x,
          cell,
          weights: curvatures.map((value) => (value * 2 * rule.weights[q] * (to - from)) / grid.widthOf(k)),
        });
      });
    }
    return found;
  });

  const last = source.length - 2;
  /** The mean of the two sides, where a field has two. */
  const atNode = (field: LineField, c: number, node: number): number => {
    if (periodic && node % elements.length === 0)
      return (valueInCell(field, c, 0, source[0]) + valueInCell(field, c, last, source[last + 1])) / 2;
    const [x, cell] = [breaks[node], cellAt(source, breaks[node])];
    return (
      (valueInCell(field, c, cell, x) + valueInCell(field, c, source[cell] === x ? Math.max(0, cell - 1) : cell, x)) / 2
    );
  };

  const integrals = new Float64Array(width);
  return (field, y) => {
    const slope = derivativeOf(field);
    for (let c = 0; c < n; c++) {
      const [values, slopes] = [field, slope].map((of) => breaks.map((_, node) => atNode(of, c, node)));
      elements.forEach(({ degree }, k) => {
        [values[k], nodeLengths[k] * slopes[k], values[k + 1], nodeLengths[k + 1] * slopes[k + 1]].forEach(
          (value, q) => (y[entries[k * width + q] * n + c] = value),
        );
        integrals.fill(0);
        for (const { x, cell, weights } of moments[k]) {
          const value = valueInCell(field, c, cell, x) - values[k];
          for (let j = 2; j < weights.length; j++) integrals[j] += weights[j] * value;
        }
        for (let j = 2; j <= degree - 2; j++) {
          // [U_s P_j − U P_j'], with P_j(±1) = (±1)^j and P_j'(1) = j (j + 1) / 2
          const ends =
            (grid.widthOf(k) / 2) * (slopes[k + 1] - (-1) ** j * slopes[k]) -
            ((values[k + 1] - values[k]) * j * (j + 1)) / 2;
          y[entries[k * width + j + 2] * n + c] =
            (Math.sqrt(j + 0.5) * (ends + integrals[j])) / factors[k * width + j + 2];
        }
      });
    }
  };
}
