/** From the strokes of a region's boundary, which have the region on their left, to what is drawn of it. */
import type { Review } from '../../../run/events.js';
import { extentOf } from '../../chart/range.js';
import { between, pointAlong, type Point } from '../map/sheet.js';

type Boundary = NonNullable<Review['boundary']>;
type Line = readonly Point[];

export const pointsOf = (flat: readonly number[]): Point[] =>
  Array.from({ length: flat.length / 2 }, (_, k) => [flat[2 * k], flat[2 * k + 1]]);

const distance = (a: Point, b: Point): number => Math.hypot(b[0] - a[0], b[1] - a[1]);

const lengthOf = (line: Line): number => line.slice(1).reduce((sum, point, k) => sum + distance(line[k], point), 0);

/** Joins lines end to start for as long as they meet. */
export function chained(lines: readonly Line[]): Point[][] {
  const size = lines.reduce((sum, line) => sum + lengthOf(line), 0);
  // An odd offset keeps round numbers away from where rounding errors would change the key.
  const keyOf = (point: Point): string => point.map((at) => Math.floor((1e9 * at) / size + 0.318)).join();
  const starting = new Map<string, Line[]>();
  for (const line of lines) starting.set(keyOf(line[0]), [...(starting.get(keyOf(line[0])) ?? []), line]);
  const ends = new Set(lines.map((line) => keyOf(line[line.length - 1])));
  const used = new Set<Line>();
  const chains: Point[][] = [];
  for (const first of [...lines.filter((line) => !ends.has(keyOf(line[0]))), ...lines]) {
    if (used.has(first)) continue;
    const chain = [first[0]];
    for (let line: Line | undefined = first; line;) {
      used.add(line);
      chain.push(...line.slice(1));
      line = starting.get(keyOf(chain[chain.length - 1]))?.find((next) => !used.has(next));
    }
    chains.push(chain);
  }
  return chains;
}

export interface Part {
  /** All the names that it answers to. */
  readonly name: string;
  readonly lines: readonly Line[];
  /** Where its name goes, and the unit normal there; zero in the middle of a hole. */
  readonly middle: Point;
  readonly outward: Point;
}

/** Half-way along an open line; on top of a loop round the region; in the middle of a hole. */
function placeOn(line: Line): Pick<Part, 'middle' | 'outward'> {
  const pieces = line.slice(1).map((to, k) => {
    const [from, length] = [line[k], distance(line[k], to)];
    return { from, to, length, outward: [(to[1] - from[1]) / length, (from[0] - to[0]) / length] as const };
  });
  let rest = lengthOf(line) / 2;
  if (distance(line[0], line[line.length - 1]) < 1e-9 * rest) {
    const isHole = pieces.reduce((area, { from, to }) => area + (from[0] - to[0]) * (from[1] + to[1]), 0) < 0;
    if (!isHole) return { middle: line.reduce((a, b) => (b[1] > a[1] ? b : a)), outward: [0, 1] };
    const [x, y] = [0, 1].map((axis) => between(extentOf(line.map((point) => point[axis])), 0.5));
    return { middle: [x, y], outward: [0, 0] };
  }
  const { from, to, length, outward } = pieces.find((piece) => (rest -= piece.length) <= 0) ?? pieces[0];
  return { middle: pointAlong([from, to], 1 + rest / length), outward };
}

/** The stretches that have the same names, each labelled on its longest piece. */
export function partsOf(boundary: Boundary): Part[] {
  const byName = new Map<string, Line[]>();
  for (const { names, points } of boundary) {
    const name = names.join(', ');
    if (name && !byName.has(name)) byName.set(name, []);
    byName.get(name)?.push(pointsOf(points));
  }
  return Array.from(byName, ([name, own]) => {
    const lines = chained(own);
    return { name, lines, ...placeOn(lines.reduce((a, b) => (lengthOf(b) > lengthOf(a) ? b : a))) };
  });
}

/** The stretches of a diagnostic's `highlight`. One that spans a whole curved stroke follows the curve. */
export function markedBy(highlight: readonly number[], boundary: Boundary): Line[] {
  const curves = boundary.filter(({ points }) => points.length > 4).map(({ points }) => pointsOf(points));
  return Array.from({ length: highlight.length / 4 }, (_, k) => {
    const [from, to] = pointsOf(highlight.slice(4 * k, 4 * k + 4));
    const isEnd = (point: Point): boolean =>
      Math.min(distance(point, from), distance(point, to)) < 1e-6 * distance(from, to);
    return curves.find((curve) => isEnd(curve[0]) && isEnd(curve[curve.length - 1])) ?? [from, to];
  });
}
