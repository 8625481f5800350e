/**
 * The boundary of polygons and disks that are joined and cut, with true arcs and names. Every shape's edge is cut where it
 * meets another, and a piece is kept if the region lies on exactly one side of it.
 */
import { alongEdge, type BoundaryEdge, type Curve, type Point } from './root-mesh.js';

export type Figure = { readonly cut: boolean; readonly name?: string } & (
  | { readonly kind: 'polygon'; readonly corners: readonly Point[] }
  | { readonly kind: 'disk'; readonly centre: Point; readonly radius: number }
);

export interface Outline {
  readonly points: readonly Point[];
  readonly edges: readonly BoundaryEdge[];
  /** Edges inside the region that a mesh must keep. */
  readonly seams?: readonly BoundaryEdge[];
}

type Disk = Pick<Extract<Figure, { kind: 'disk' }>, 'centre' | 'radius'>;
type Segment = readonly [Point, Point];

/** Points closer than this share of the figure's size are one point. */
const SAME = 1e-10;
/** Arcs are cut into pieces of at most this angle, and at the four points where they are parallel to an axis. */
const ARC = Math.PI / 6;

export const gap = (a: Point, b: Point): number => Math.hypot(b[0] - a[0], b[1] - a[1]);

function holds(figure: Figure, [x, y]: Point): boolean {
  if (figure.kind === 'disk') return gap(figure.centre, [x, y]) < figure.radius;
  let inside = false;
  for (
    let i = 0, previous = figure.corners[figure.corners.length - 1];
    i < figure.corners.length;
    previous = figure.corners[i++]
  ) {
    const [[ax, ay], [bx, by]] = [previous, figure.corners[i]];
    if (ay > y !== by > y && x < ax + ((y - ay) / (by - ay)) * (bx - ax)) inside = !inside;
  }
  return inside;
}

/** The last figure that holds a point decides whether it is in the region. */
export const isInside = (figures: readonly Figure[], point: Point): boolean =>
  figures.findLast((figure) => holds(figure, point))?.cut === false;

/** How far along a segment a point lies, and how far to its left, both as lengths. */
function against([a, b]: Segment, [x, y]: Point): readonly [number, number] {
  const [dx, dy, length] = [b[0] - a[0], b[1] - a[1], gap(a, b)];
  return [((x - a[0]) * dx + (y - a[1]) * dy) / length, ((y - a[1]) * dx - (x - a[0]) * dy) / length];
}

function crossing(one: Segment, other: Segment, slack: number): Point[] {
  const [[, left], [, right]] = other.map((end) => against(one, end));
  if (Math.min(left, right) > -slack || Math.max(left, right) < slack) return [];
  const point = alongEdge(other[0], other[1], undefined, left / (left - right));
  const [along] = against(one, point);
  return along > 0 && along < gap(...one) ? [point] : [];
}

function chordEnds(segment: Segment, { centre, radius }: Disk, slack: number): Point[] {
  const [[along, aside], length] = [against(segment, centre), gap(...segment)];
  if (Math.abs(aside) > radius + slack) return [];
  const half = Math.abs(aside) > radius - slack ? 0 : Math.sqrt(radius ** 2 - aside ** 2);
  return [along - half, along + half]
    .filter((s) => s > 0 && s < length)
    .map((s) => alongEdge(...segment, undefined, s / length));
}

function meetings(one: Disk, other: Disk, slack: number): Point[] {
  const apart = gap(one.centre, other.centre);
  const room = Math.min(one.radius + other.radius - apart, apart - Math.abs(one.radius - other.radius));
  if (apart < slack || room < -slack) return [];
  const along = (apart ** 2 + one.radius ** 2 - other.radius ** 2) / (2 * apart);
  const half = room < slack ? 0 : Math.sqrt(one.radius ** 2 - along ** 2);
  const [dx, dy] = [(other.centre[0] - one.centre[0]) / apart, (other.centre[1] - one.centre[1]) / apart];
  return [half, -half].map((side) => [one.centre[0] + along * dx - side * dy, one.centre[1] + along * dy + side * dx]);
}

const sidesOf = (figure: Figure): Segment[] =>
  figure.kind === 'polygon'
    ? figure.corners.map((corner, i) => [corner, figure.corners[(i + 1) % figure.corners.length]])
    : [];

const axisPoints = ({ centre: [x, y], radius }: Disk): Point[] => [
  [x + radius, y],
  [x, y + radius],
  [x - radius, y],
  [x, y - radius],
];

/** All corners and meeting points, each once. */
function junctions(figures: readonly Figure[], slack: number): Point[] {
  const found = figures.flatMap((figure) => (figure.kind === 'polygon' ? figure.corners : axisPoints(figure)));
  figures.forEach((one, i) => {
    for (const other of figures.slice(i + 1)) {
      const [ours, theirs] = [sidesOf(one), sidesOf(other)];
      for (const side of ours)
        found.push(
          ...(other.kind === 'disk'
            ? chordEnds(side, other, slack)
            : theirs.flatMap((next) => crossing(side, next, slack))),
        );
      if (one.kind === 'disk')
        found.push(
          ...(other.kind === 'disk'
            ? meetings(one, other, slack)
            : theirs.flatMap((side) => chordEnds(side, one, slack))),
        );
    }
  });
  return found.filter(
    (point, i) =>
      found.findIndex((other) => Math.abs(other[0] - point[0]) + Math.abs(other[1] - point[1]) <= slack) === i,
  );
}

/** A figure's own edge, cut at the points that lie on it. More points are added along long arcs. */
function piecesOf(figure: Figure, points: Point[], slack: number): { from: number; to: number; curve?: Curve }[] {
  const inOrder = (position: (point: Point) => number | undefined): { index: number; at: number }[] =>
    points
      .map((point, index) => ({ index, at: position(point) ?? NaN }))
      .filter(({ at }) => !Number.isNaN(at))
      .toSorted((a, b) => a.at - b.at);
  if (figure.kind === 'polygon') {
    return sidesOf(figure).flatMap((side) => {
      const length = gap(...side);
      const stops = inOrder((point) => {
        const [along, aside] = against(side, point);
        return Math.abs(aside) <= slack && along >= -slack && along <= length + slack ? along : undefined;
      });
      return stops.slice(1).map(({ index }, i) => ({ from: stops[i].index, to: index }));
    });
  }
  const { centre, radius } = figure;
  const curve: Curve = { kind: 'arc', centre, radius };
  const stops = inOrder((point) =>
    Math.abs(gap(centre, point) - radius) <= 2 * slack
      ? Math.atan2(point[1] - centre[1], point[0] - centre[0])
      : undefined,
  );
  return stops.flatMap((stop, i) => {
    const next = stops[(i + 1) % stops.length];
    const parts = Math.max(1, Math.ceil(((next.at - stop.at + 2 * Math.PI) % (2 * Math.PI)) / ARC - 1e-6));
    const between = Array.from(
      { length: parts - 1 },
      (_, k) => points.push(alongEdge(points[stop.index], points[next.index], curve, (k + 1) / parts)) - 1,
    );
    return [stop.index, ...between].map((from, k) => ({ from, to: between[k] ?? next.index, curve }));
  });
}

/** No edges if nothing is left of the region. */
export function outlineOf(figures: readonly Figure[]): Outline {
  const { from, to } = boundsOf(
    figures.flatMap((figure) => (figure.kind === 'polygon' ? figure.corners : axisPoints(figure))),
  );
  const slack = SAME * gap(from, to) + 8 * Number.EPSILON * Math.max(...[...from, ...to].map(Math.abs));
  const points = junctions(figures, slack);
  const edges = new Map<string, BoundaryEdge>();
  for (const figure of figures) {
    for (const piece of piecesOf(figure, points, slack)) {
      const [a, b] = [points[piece.from], points[piece.to]];
      const [x, y] = alongEdge(a, b, piece.curve, 0.5);
      const reach = (4 * slack) / gap(a, b);
      const [left, right] = [reach, -reach].map((side) =>
        isInside(figures, [x - side * (b[1] - a[1]), y + side * (b[0] - a[0])]),
      );
      if (left === right) continue;
      const edge = left ? piece : { ...piece, from: piece.to, to: piece.from };
      const key = `${edge.from} ${edge.to}`;
      edges.set(key, {
        ...edge,
        names: [...new Set([...(edges.get(key)?.names ?? []), ...(figure.name ? [figure.name] : [])])],
      });
    }
  }
  const used = [...new Set([...edges.values()].flatMap((edge) => [edge.from, edge.to]))];
  const renumbered = new Map(used.map((index, i) => [index, i]));
  const renumber = (edge: BoundaryEdge): BoundaryEdge => ({
    ...edge,
    from: renumbered.get(edge.from) ?? 0,
    to: renumbered.get(edge.to) ?? 0,
  });
  return withSideNames({ points: used.map((index) => points[index]), edges: [...edges.values()].map(renumber) });
}

export function boundsOf(points: readonly Point[]): { from: Point; to: Point } {
  const extreme = (pick: (a: number, b: number) => number, start: number): Point =>
    points.reduce<Point>((most, point) => [pick(most[0], point[0]), pick(most[1], point[1])], [start, start]);
  return { from: extreme(Math.min, Infinity), to: extreme(Math.max, -Infinity) };
}

export const SIDE_NAMES = [
  ['left', 'right'],
  ['bottom', 'top'],
] as const;

/** Names the straight edges on each side of the bounding box, unless that name is in use already. */
export function withSideNames({ points, edges }: Outline): Outline {
  const { from, to } = boundsOf(edges.map((edge) => points[edge.from]));
  const taken = new Set(edges.flatMap(({ names }) => names));
  const sidesOfEdge = (edge: BoundaryEdge): string[] =>
    SIDE_NAMES.flatMap((names, axis) =>
      names.filter(
        (name, side) =>
          !taken.has(name) &&
          [edge.from, edge.to].every(
            (end) => Math.abs(points[end][axis] - [from, to][side][axis]) <= 10 * SAME * gap(from, to),
          ),
      ),
    );
  return {
    points,
    edges: edges.map((edge) => (edge.curve ? edge : { ...edge, names: [...edge.names, ...sidesOfEdge(edge)] })),
  };
}

/** By Green's theorem, with the sliver between each chord and its curve. */
export function areaOf({ points, edges }: Outline): number {
  const [ox, oy] = points[0];
  return edges.reduce((sum, { from, to, curve }) => {
    const [a, b] = [points[from], points[to]];
    const [chord, bulge] = [gap(a, b), -against([a, b], alongEdge(a, b, curve, 0.5))[1]];
    const angle = curve?.kind === 'arc' ? 2 * Math.asin(chord / (2 * curve.radius)) : 0;
    const sliver =
      curve?.kind === 'arc'
        ? (Math.sign(bulge) * curve.radius ** 2 * (angle - Math.sin(angle))) / 2
        : (2 / 3) * chord * bulge;
    return sum + ((a[0] - ox) * (b[1] - oy) - (a[1] - oy) * (b[0] - ox)) / 2 + sliver;
  }, 0);
}
