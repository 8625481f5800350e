import { gauss, valuesToLegendre } from '../numerics/basis/gauss.js';
import { remembered } from '../numerics/remembered.js';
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
  /** Its coefficients stand in this array from `first` on. */
  readonly source: Float64Array;
  readonly first: number;
}

/** How far inside a cell its ends are sampled, so that a jump on a break point belongs to neither side. */
const INSET = 1e-9;

const placesOf = remembered((degree) => Float64Array.of(...gauss(degree + 1).points, INSET, 1 - INSET));

/** Writes one cell's coefficients from out[to] on, given its values `step` apart from values[first] on. Returns its error. */
function fit(
  transform: Float64Array,
  width: number,
  values: Float64Array,
  first: number,
  step: number,
  out: Float64Array,
  to: number,
): number {
  let left = -values[first + width * step];
  let right = -values[first + (width + 1) * step];
  for (let j = 0, entry = 0; j < width; j++) {
    let sum = 0;
    for (let q = 0; q < width; q++) sum += transform[entry++] * values[first + q * step];
    out[to + j] = sum;
    const atInset = sum * (1 - INSET * j * (j + 1));
    left += j % 2 === 0 ? atInset : -atInset;
    right += atInset;
  }
  // A constant has no tail to judge by, and is never bisected.
  if (width === 1) return 0;
  const tail = Math.hypot(out[to + width - 1], out[to + width - 2]);
  return Math.max(tail / 4, Math.abs(left), Math.abs(right));
}

/**
 * A piecewise polynomial for a function, on the cells of `seeds` bisected as far as needed. A cell interpolates at its
 * Gauss points, and is judged by its last two Legendre coefficients and by its error at both ends.
 */
export function approximate(sample: Sampler, seeds: Float64Array, wanted: Approximation): LineField {
  const { components, degree, maxCells = seeds.length + 4000 } = wanted;
  const width = degree + 1;
  const [places, block] = [placesOf(degree), components * width];
  const transform = valuesToLegendre(degree);
  const sizes = new Float64Array(components);
  const narrowest = 1e-13 * Math.max(Math.abs(seeds[0]), Math.abs(seeds[seeds.length - 1]));
  const finished: Cell[] = [];

  /** Both ends of each cell that is still to be judged. */
  let open: number[] = [];
  for (let i = 1; i < seeds.length; i++) open.push(seeds[i - 1], seeds[i]);
  while (open.length > 0) {
    const count = open.length / 2;
    const points = new Float64Array(count * places.length);
    for (let i = 0, point = 0; i < open.length; i += 2)
      for (let q = 0; q < places.length; q++) points[point++] = open[i] + places[q] * (open[i + 1] - open[i]);
    const values = sample(points);
    for (let c = 0; c < components; c++) {
      for (let i = c; i < values.length; i += components)
        if (Math.abs(values[i]) > sizes[c] && Number.isFinite(values[i])) sizes[c] = Math.abs(values[i]);
    }
    const room = finished.length + 2 * count <= maxCells;
    const source = new Float64Array(count * block);
    const halves: number[] = [];
    for (let i = 0; i < count; i++) {
      const from = open[2 * i];
      const to = open[2 * i + 1];
      let resolved = true;
      for (let c = 0; c < components; c++) {
        const first = i * places.length * components + c;
        const misfit = fit(transform, width, values, first, components, source, i * block + c * width);
        if (misfit > wanted.allowed(c, to - from, sizes[c])) resolved = false;
      }
      if (resolved || !room || to - from < narrowest) finished.push({ from, to, source, first: i * block });
      else halves.push(from, (from + to) / 2, (from + to) / 2, to);
    }
    open = halves;
  }

  if (finished.length >= seeds.length) finished.sort((a, b) => a.from - b.from);
  const [breaks, coefficients] = [new Float64Array(finished.length + 1), new Float64Array(finished.length * block)];
  breaks[0] = seeds[0];
  finished.forEach(({ to, source, first }, i) => {
    breaks[i + 1] = to;
    for (let j = 0; j < block; j++) coefficients[i * block + j] = source[first + j];
  });
  return { kind: 'line', breaks, components, degree, coefficients };
}
