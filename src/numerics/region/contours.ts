/** The zero set of a function of two variables as paths, by marching squares. */
import { alongEdge, zeroBetween, type Level, type Point } from './root-mesh.js';

const SQUARES = 128;

/** A closed path ends on its first point. */
export type Path = readonly Point[];

/** Empty if the function changes sign by a jump or through a pole, since that is no curve of zeros. */
export function contoursOf(level: Level, from: Point, to: Point): Path[] {
  // The odd margins keep the grid's lines off those that people type.
  const node = (i: number, j: number): Point => [
    from[0] + ((to[0] - from[0]) * (i - 0.6180339)) / (SQUARES - 1.3),
    from[1] + ((to[1] - from[1]) * (j - 0.4142135)) / (SQUARES - 1.1),
  ];
  const width = SQUARES + 1;
  const nodeAt = (index: number): Point => node(index % width, Math.floor(index / width));
  const values = Float64Array.from({ length: width * width }, (_, index) => level(...nodeAt(index)));
  /** Edge 2k leaves node k to the right, and edge 2k + 1 upwards. */
  const endsOf = (edge: number): [number, number] => [edge >> 1, (edge >> 1) + (edge & 1 ? width : 1)];
  const isCrossed = (edge: number): boolean => {
    const [a, b] = endsOf(edge).map((end) => values[end]);
    return (a < 0 && b >= 0) || (a >= 0 && b < 0);
  };

  const links = new Map<number, number[]>();
  for (let j = 0; j < SQUARES; j++) {
    for (let k = j * width; k < j * width + SQUARES; k++) {
      const crossed = [2 * k, 2 * k + 3, 2 * (k + width), 2 * k + 1].filter(isCrossed);
      for (let i = 0; i < crossed.length - (crossed.length % 2); i++)
        links.set(crossed[i], [...(links.get(crossed[i]) ?? []), crossed[i ^ 1]]);
    }
  }

  const paths: Point[][] = [];
  const seen = new Set<number>();
  for (const [start] of [...links].toSorted(([, a], [, b]) => a.length - b.length)) {
    const path: Point[] = [];
    for (let edge: number | undefined = start; edge !== undefined && !seen.has(edge);) {
      seen.add(edge);
      const [a, b] = endsOf(edge);
      const along = (s: number): Point => alongEdge(nodeAt(a), nodeAt(b), undefined, s);
      const point = along(zeroBetween((s) => level(...along(s)), 0, 1));
      if (!(Math.abs(level(...point)) <= 1e-6 * Math.abs(values[a] - values[b]))) return [];
      path.push(point);
      edge = links.get(edge)?.find((next) => !seen.has(next));
    }
    if (path.length > 1) paths.push(links.get(start)?.length === 2 ? [...path, path[0]] : path);
  }
  return paths;
}
