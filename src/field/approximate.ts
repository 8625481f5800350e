import { gauss, valuesToLegendre } from '../numerics/basis/gauss.js';
import type { LineField } from './field.js';

/** A function of x: the values of all its components at the first point, then at the second, and so on. */
export type Sampler = (points: Float64Array) => Float64Array;

export interface Approximation {
  readonly components: number;
  readonly degree: number;
  /** The largest error that a cell of this width may have. `size` is the largest value of the component seen so far. */
  allowed(component: number, width: number, size: number): number;
  /** Bisection stops at about this many cells. Default: 4000 more than there are seeds. */
  readonly maxCells?: number;
}

interface Cell {
  readonly from: number;
  readonly to: number;
  readonly coefficients: Float64Array;
}

/** How far inside a cell its ends are sampled, so that a jump on a break point belongs to neither side. */
const INSET = 1e-9;

/**
 * A piecewise polynomial for a function, on the cells of `seeds` bisected as far as needed. A cell interpolates at its
 * Gauss points, and is judged by its last two Legendre coefficients and by its error at both ends.
 */
export function approximate(sample: Sampler, seeds: Float64Array, wanted: Approximation): LineField {
  const { components, degree, maxCells = seeds.length + 4000 } = wanted;
  const width = degree + 1;
  const local = [...gauss(width).points, INSET, 1 - INSET];
  const transform = valuesToLegendre(degree);
  const sizes = new Float64Array(components);
  const narrowest = 1e-13 * Math.max(Math.abs(seeds[0]), Math.abs(seeds[seeds.length - 1]));
  const finished: Cell[] = [];

  let open = Array.from(seeds.subarray(1), (to, i): readonly [number, number] => [seeds[i], to]);
  while (open.length > 0) {
    const points = new Float64Array(open.length * local.length);
    open.forEach(([from, to], i) => local.forEach((s, q) => (points[i * local.length + q] = from + s * (to - from))));
    const values = sample(points);
    for (let i = 0; i < values.length; i++) {
      if (Math.abs(values[i]) > sizes[i % components] && Number.isFinite(values[i])) {
        sizes[i % components] = Math.abs(values[i]);
      }
    }
    const room = finished.length + 2 * open.length <= maxCells;
    open = open.flatMap(([from, to], i): (readonly [number, number])[] => {
      const coefficients = new Float64Array(components * width);
      let resolved = true;
      for (let c = 0; c < components; c++) {
        const first = i * local.length * components + c;
        let [left, right] = [-values[first + width * components], -values[first + (width + 1) * components]];
        for (let j = 0; j < width; j++) {
          let sum = 0;
          for (let q = 0; q < width; q++) sum += transform[j * width + q] * values[first + q * components];
          coefficients[c * width + j] = sum;
          const atInset = sum * (1 - INSET * j * (j + 1));
          left += j % 2 === 0 ? atInset : -atInset;
          right += atInset;
        }
        const tail = Math.hypot(coefficients[c * width + degree], coefficients[c * width + degree - 1]);
        if (Math.max(tail / 4, Math.abs(left), Math.abs(right)) > wanted.allowed(c, to - from, sizes[c]))
          resolved = false;
      }
      if (resolved || !room || to - from < narrowest) {
        finished.push({ from, to, coefficients });
        return [];
      }
      return [
        [from, (from + to) / 2],
        [(from + to) / 2, to],
      ];
    });
  }

  finished.sort((a, b) => a.from - b.from);
  const coefficients = new Float64Array(finished.length * components * width);
  finished.forEach((cell, i) => coefficients.set(cell.coefficients, i * components * width));
  const breaks = Float64Array.from([seeds[0], ...finished.map(({ to }) => to)]);
  return { kind: 'line', breaks, components, degree, coefficients };
}
