import { gauss } from '../numerics/basis/gauss.js';
import type { LineField } from './field.js';
import { valueInCell } from './line.js';

/** The L2 norm of a − b for one component, exact on the cells into which the two meshes cut each other. */
export function distance(a: LineField, b: LineField, component: number): number {
  const { points, weights } = gauss(Math.max(a.degree, b.degree) + 1);
  let squares = 0;
  for (let i = 0, j = 0, from = a.breaks[0]; i + 1 < a.breaks.length && j + 1 < b.breaks.length;) {
    const to = Math.min(a.breaks[i + 1], b.breaks[j + 1]);
    for (let q = 0; q < points.length; q++) {
      const x = from + points[q] * (to - from);
      squares += (to - from) * weights[q] * (valueInCell(a, component, i, x) - valueInCell(b, component, j, x)) ** 2;
    }
    if (a.breaks[i + 1] === to) i++;
    if (b.breaks[j + 1] === to) j++;
    from = to;
  }
  return Math.sqrt(squares);
}

/** The largest size of one component at the ends and middles of the cells, and where it is taken. */
export function peakOf(field: LineField, component: number): { readonly size: number; readonly x: number } {
  const { breaks } = field;
  let peak = { size: 0, x: breaks[0] };
  for (let cell = 0; cell + 1 < breaks.length; cell++) {
    for (let half = 0; half <= 2; half++) {
      const x = breaks[cell] + (half / 2) * (breaks[cell + 1] - breaks[cell]);
      const size = Math.abs(valueInCell(field, component, cell, x));
      if (size > peak.size) peak = { size, x };
    }
  }
  return peak;
}
