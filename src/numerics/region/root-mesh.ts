export type Point = readonly [number, number];

export type Level = (x: number, y: number) => number;

/** The true course of an edge that is not straight. An arc is the shorter one between the edge's ends. */
export type Curve =
  | { readonly kind: 'arc'; readonly centre: Point; readonly radius: number }
  | { readonly kind: 'parabola'; readonly middle: Point }
  /** The zeros of a smooth function, over the edge's chord. */
  | { readonly kind: 'level'; readonly level: Level };

/** It runs with the region on its left. */
export interface BoundaryEdge {
  readonly from: number;
  readonly to: number;
  /** The named parts that it belongs to. `left`, `right`, `bottom` and `top` are among them if it lies on that side of the bounding box. */
  readonly names: readonly string[];
  readonly curve?: Curve;
}

/** A conforming mesh of a plane region, from which finer ones are made. No cell has more than one curved edge. */
export interface RootMesh {
  /** x and y of each point in turn. */
  readonly points: Float64Array;
  /** 3 for triangles. 4 for rectangles with sides along the axes, whose first corner is the lower left one. */
  readonly corners: 3 | 4;
  /** The corners of each cell in turn, anticlockwise. */
  readonly cells: Int32Array;
  readonly boundary: readonly BoundaryEdge[];
  /** The inner edges that are curved, once from each side. */
  readonly curved?: readonly BoundaryEdge[];
}

/** A zero of f between two places at which its signs differ, by the Illinois form of false position. */
export function zeroBetween(f: (s: number) => number, from: number, to: number): number {
  let [a, b, fa, fb] = [from, to, f(from), f(to)];
  for (let round = 0; round < 100 && fb !== 0 && Math.abs(b - a) > 1e-15 * Math.abs(to - from); round++) {
    const c = (a * fb - b * fa) / (fb - fa);
    if (c === b || !Number.isFinite(c)) break;
    const fc = f(c);
    [a, fa] = fc < 0 === fb < 0 ? [a, fa / 2] : [b, fb];
    [b, fb] = [c, fc];
  }
  return b;
}

/** From a point of the chord, along its normal to the nearest zero. */
function ontoLevel(a: Point, b: Point, level: Level, s: number): Point {
  const [x, y] = alongEdge(a, b, undefined, s);
  const aside = (h: number): Point => [x - h * (b[1] - a[1]), y + h * (b[0] - a[0])];
  const valueAt = (h: number): number => level(...aside(h));
  const negative = valueAt(0) < 0;
  for (let reach = 1 / 256; reach < 1; reach *= 2)
    for (const h of [reach, -reach]) if (valueAt(h) < 0 !== negative) return aside(zeroBetween(valueAt, 0, h));
  return [x, y];
}

/** The point at s in [0, 1] along an edge from a to b. */
export function alongEdge(a: Point, b: Point, curve: Curve | undefined, s: number): Point {
  if (curve?.kind === 'level') return ontoLevel(a, b, curve.level, s);
  if (curve?.kind === 'arc') {
    const [[cx, cy], { radius }] = [curve.centre, curve];
    const turn = Math.atan2(
      (a[0] - cx) * (b[1] - cy) - (a[1] - cy) * (b[0] - cx),
      (a[0] - cx) * (b[0] - cx) + (a[1] - cy) * (b[1] - cy),
    );
    const angle = Math.atan2(a[1] - cy, a[0] - cx) + s * turn;
    return [cx + radius * Math.cos(angle), cy + radius * Math.sin(angle)];
  }
  const at = (axis: 0 | 1): number =>
    a[axis] + s * (b[axis] - a[axis]) + (curve ? 4 * s * (1 - s) * (curve.middle[axis] - (a[axis] + b[axis]) / 2) : 0);
  return [at(0), at(1)];
}

/** Cuts each triangle that has two curved edges into three, about its centroid. */
export function withOneCurveEach(mesh: RootMesh): RootMesh {
  const curved = new Set(
    [...mesh.boundary, ...(mesh.curved ?? [])].filter(({ curve }) => curve).map(({ from, to }) => `${from} ${to}`),
  );
  if (curved.size < 2) return mesh;
  const [points, cells] = [[...mesh.points], [] as number[]];
  for (let first = 0; first < mesh.cells.length; first += 3) {
    const corners = [...mesh.cells.subarray(first, first + 3)];
    const sides = corners.map((corner, k) => [corner, corners[(k + 1) % 3]]);
    if (sides.filter((side) => curved.has(side.join(' '))).length < 2) cells.push(...corners);
    else {
      const middle =
        points.push(...[0, 1].map((axis) => corners.reduce((sum, corner) => sum + points[2 * corner + axis], 0) / 3)) /
          2 -
        1;
      cells.push(...sides.flatMap((side) => [...side, middle]));
    }
  }
  return { ...mesh, points: Float64Array.from(points), cells: Int32Array.from(cells) };
}
