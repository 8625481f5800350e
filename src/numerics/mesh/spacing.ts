/** Meshes whose cells hold equal shares of a monitor function, with a bound on the ratio of neighbouring cells. */

export interface SpacingRules {
  /** Bound on the ratio of neighbouring cells. */
  readonly ratio: number;
  /** No cell holds more than this many times the mean share of the monitor. */
  readonly share: number;
}

export function trapezoid(x: Float64Array, values: Float64Array): number {
  let sum = 0;
  for (let j = 1; j < x.length; j++) sum += ((x[j] - x[j - 1]) * (values[j] + values[j - 1])) / 2;
  return sum;
}

/** ∫ dx / H over a cell of the given width, in which H goes linearly from a to b. */
const cellsIn = (width: number, a: number, b: number): number =>
  Math.abs(b - a) < 1e-6 * a ? (2 * width) / (a + b) : (width * Math.log(b / a)) / (b - a);

/**
 * `cells` cells from x[0] to the last x, for a monitor F given at the points x. The spacing is H = c / (F + padding), cut
 * down until |H'| ≤ ln(ratio), with c such that ∫ dx / H = cells. The points are at equal steps of that integral.
 */
export function monitoredMesh(
  x: Float64Array,
  monitor: Float64Array,
  cells: number,
  rules: SpacingRules,
): Float64Array {
  const last = x.length - 1;
  const length = x[last] - x[0];
  const mean = trapezoid(x, monitor) / length;
  const padding = mean > 0 ? Math.max(rules.share - 1, 0.001) * mean : 1;
  const slope = Math.log(rules.ratio);
  const [spacing, counts] = [new Float64Array(last + 1), new Float64Array(last + 1)];
  for (let round = 0, c = ((mean + padding) * length) / cells; round < 40; round++) {
    for (let j = 0; j <= last; j++) spacing[j] = c / (monitor[j] + padding);
    for (let j = 1; j <= last; j++) spacing[j] = Math.min(spacing[j], spacing[j - 1] + slope * (x[j] - x[j - 1]));
    for (let j = last; j > 0; j--) spacing[j - 1] = Math.min(spacing[j - 1], spacing[j] + slope * (x[j] - x[j - 1]));
    for (let j = 1; j <= last; j++) counts[j] = counts[j - 1] + cellsIn(x[j] - x[j - 1], spacing[j - 1], spacing[j]);
    if (counts[last] < 1.01 * cells && (round === 0 || counts[last] > 0.99 * cells)) break;
    c *= counts[last] / cells;
  }
  const points = new Float64Array(cells + 1);
  for (let i = 0, j = 0; i < cells; i++) {
    const wanted = (counts[last] * i) / cells;
    while (j < last - 1 && counts[j + 1] < wanted) j++;
    const [rest, growth] = [wanted - counts[j], (spacing[j + 1] - spacing[j]) / (x[j + 1] - x[j])];
    points[i] = x[j] + spacing[j] * (growth === 0 ? rest : Math.expm1(growth * rest) / growth);
  }
  points[cells] = x[last];
  return points;
}

/** The indices in `breaks` of its two ends and of the `fixed` points. */
export function stretchEnds(breaks: Float64Array, fixed: ReadonlySet<number>): number[] {
  const ends = [0];
  for (let i = 1; i < breaks.length; i++) if (i === breaks.length - 1 || fixed.has(breaks[i])) ends.push(i);
  return ends;
}

/** The same grading with `factor` times the cells, or a few more, between each two `fixed` points. */
export function scaledMesh(breaks: Float64Array, factor: number, fixed: ReadonlySet<number>): Float64Array {
  const points = [breaks[0]];
  const ends = stretchEnds(breaks, fixed);
  for (let s = 1; s < ends.length; s++) {
    const old = ends[s] - ends[s - 1];
    const cells = Math.ceil(factor * old - 1e-9);
    for (let i = 1; i < cells; i++) {
      const whole = Math.floor((i * old) / cells);
      const cell = ends[s - 1] + whole;
      points.push(breaks[cell] + ((i * old) / cells - whole) * (breaks[cell + 1] - breaks[cell]));
    }
    points.push(breaks[ends[s]]);
  }
  return Float64Array.from(points);
}
