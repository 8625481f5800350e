/** Meshes of an interval, as increasing arrays of break points. */

export const uniformMesh = (from: number, to: number, cells: number): Float64Array =>
  new Float64Array(cells + 1).map((_, i) => (i === cells ? to : from + ((to - from) * i) / cells));

/** Cuts every cell into `parts` equal ones. */
export function subdivided(breaks: Float64Array, parts: number): Float64Array {
  return Float64Array.from({ length: (breaks.length - 1) * parts + 1 }, (_, i) => {
    const [cell, part] = [Math.floor(i / parts), i % parts];
    return part === 0 ? breaks[cell] : breaks[cell] + ((breaks[cell + 1] - breaks[cell]) * part) / parts;
  });
}

/** The mesh with `points` in it. An inner break point that would leave a sliver beside one of them gives way. */
export function withPoints(breaks: Float64Array, points: readonly number[], sliver = 0.2): Float64Array {
  const last = breaks.length - 1;
  const added = Float64Array.from(new Set(points.filter((x) => x > breaks[0] && x < breaks[last]))).toSorted();
  let next = 0;
  const kept = breaks.filter((x, i) => {
    if (i === 0 || i === last) return true;
    while (next < added.length && added[next] < x) next++;
    const crowdedRight = next < added.length && added[next] - x <= sliver * (breaks[i + 1] - x);
    return !crowdedRight && !(next > 0 && x - added[next - 1] <= sliver * (x - breaks[i - 1]));
  });
  return Float64Array.from([...kept, ...added]).toSorted();
}

/** Points at distances width, growth · width, growth² · width, … on both sides of a centre, up to `reach`. */
export function gradedPoints(centre: number, width: number, reach: number, growth = 3): number[] {
  const points = [centre];
  for (let distance = width; distance < reach; distance *= growth) points.push(centre - distance, centre + distance);
  return points;
}

/**
 * About `cells` cells that hold equal shares of the weights, each weight being spread evenly over its old cell. The
 * `fixed` points, increasing and all among the old break points, stay; each stretch between them gets `least` cells or more.
 */
export function equidistribute(
  breaks: Float64Array,
  weights: Float64Array,
  cells: number,
  fixed: readonly number[] = [],
  least = 1,
): Float64Array {
  const total = weights.reduce((sum, weight) => sum + weight, 0);
  const points = [breaks[0]];
  let first = 0;
  for (const end of [...fixed, breaks[breaks.length - 1]]) {
    let [last, share] = [first, 0];
    while (breaks[last] < end) share += weights[last++];
    const count = Math.max(least, Math.ceil((cells * share) / total - 0.25));
    for (let i = 1, cell = first, passed = 0; i < count; i++) {
      const wanted = (share * i) / count;
      while (cell < last - 1 && passed + weights[cell] < wanted) passed += weights[cell++];
      points.push(breaks[cell] + ((wanted - passed) / weights[cell]) * (breaks[cell + 1] - breaks[cell]));
    }
    points.push(end);
    first = last;
  }
  return Float64Array.from(points);
}

/** The left end of the first cell that is too narrow for floating point to place points inside it. */
export function collapsedAt(breaks: Float64Array): number | undefined {
  for (let i = 0; i + 1 < breaks.length; i++) {
    const floor = Math.max(200 * Number.EPSILON * Math.abs(breaks[i]), 1e-40 * (breaks[breaks.length - 1] - breaks[0]));
    if (!(breaks[i + 1] - breaks[i] > floor)) return breaks[i];
  }
  return undefined;
}
