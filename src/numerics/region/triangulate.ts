/**
 * Delaunay refinement (J. Ruppert, A Delaunay refinement algorithm for quality 2-dimensional mesh generation, 1995), in rounds:
 * each triangulates all points afresh, and adds as many new ones as do not interfere. An edge of the boundary is halved while
 * any point lies in the circle on it as diameter, so it is always an edge of the triangulation.
 */
import Delaunator from 'delaunator';
import { boundsOf, gap, type Outline } from './outline.js';
import { alongEdge, withOneCurveEach, type BoundaryEdge, type Point, type RootMesh } from './root-mesh.js';

export const LEAST_ANGLE = (25 * Math.PI) / 180;
/** Between boundary edges that meet at less than this, the angle bound cannot be kept. */
const SHARP = Math.PI / 3;
const MOST_ROUNDS = 200;

/** `piece` is the edge of the outline that it is part of. */
interface Segment extends BoundaryEdge {
  readonly piece: BoundaryEdge;
  /** The region lies on both sides of it. */
  readonly inner: boolean;
}

const following = (edge: number): number => (edge % 3 === 2 ? edge - 2 : edge + 1);
const seesWidely = (p: Point, a: Point, b: Point): boolean =>
  (a[0] - p[0]) * (b[0] - p[0]) + (a[1] - p[1]) * (b[1] - p[1]) < -1e-9 * gap(a, p) * gap(b, p);

function circumcentre(a: Point, b: Point, c: Point): Point {
  const [bx, by, cx, cy] = [b[0] - a[0], b[1] - a[1], c[0] - a[0], c[1] - a[1]];
  const [b2, c2, twice] = [bx * bx + by * by, cx * cx + cy * cy, 2 * (bx * cy - by * cx)];
  return [a[0] + (cy * b2 - by * c2) / twice, a[1] + (bx * c2 - cx * b2) / twice];
}

class Refinement {
  private readonly points: Point[];
  private readonly pieces: readonly BoundaryEdge[];
  private segments: Segment[];
  /** For a point put on the boundary, the edge of the outline that it lies on. */
  private readonly pieceOf = new Map<number, BoundaryEdge>();
  private triangles: Uint32Array = new Uint32Array(0);
  private halfedges: Int32Array = new Int32Array(0);
  /** By the half-edge on its inner side. */
  private readonly walls = new Map<number, Segment>();

  constructor(
    private readonly outline: Outline,
    private readonly size: number,
  ) {
    const { from, to } = boundsOf(outline.points);
    const reach = 3 * gap(from, to);
    // Four far points keep the boundary off the hull, where points in a row make slivers.
    const far = [0, 1, 2, 3].map((k): Point => [
      (k & 1 ? to : from)[0] + (k & 1 ? reach : -reach),
      (k & 2 ? to : from)[1] + (k & 2 ? reach : -reach),
    ]);
    this.points = [...outline.points, ...far];
    this.pieces = [...outline.edges, ...(outline.seams ?? [])];
    this.segments = this.pieces.flatMap((piece, index) => {
      const parts = Math.ceil(gap(this.points[piece.from], this.points[piece.to]) / size - 0.2);
      return this.cut(
        { ...piece, piece, inner: index >= outline.edges.length },
        Array.from({ length: parts - 1 }, (_, k) => (k + 1) / parts),
      );
    });
  }

  run(mostPoints: number): RootMesh | undefined {
    for (let round = 0; round < MOST_ROUNDS && this.points.length <= mostPoints; round++) {
      const encroached = this.retriangulate();
      const inside = encroached.size === 0 ? this.insideTriangles() : [];
      if (encroached.size === 0 && !this.improve(inside, encroached)) return this.mesh(inside);
      this.segments = this.segments.flatMap((segment) =>
        encroached.has(segment) ? this.cut(segment, [this.splitShare(segment)]) : [segment],
      );
    }
    return undefined;
  }

  private cut(segment: Segment, shares: readonly number[]): Segment[] {
    const [a, b] = [this.points[segment.from], this.points[segment.to]];
    const between = shares.map((share) => this.points.push(alongEdge(a, b, segment.curve, share)) - 1);
    for (const point of between) this.pieceOf.set(point, segment.piece);
    return [segment.from, ...between].map((from, k) => ({ ...segment, from, to: between[k] ?? segment.to }));
  }

  /** Beside a corner, at a power of two from it: edges that meet sharply then stop encroaching on each other. */
  private splitShare({ from, to, curve }: Segment): number {
    const [atFrom, atTo] = [from, to].map((end) => end < this.outline.points.length);
    if (atFrom === atTo) return 0.5;
    const length = gap(this.points[from], this.points[to]);
    const distance = 2 ** Math.round(Math.log2(length / 2));
    const share =
      curve?.kind === 'arc'
        ? Math.asin(distance / (2 * curve.radius)) / Math.asin(length / (2 * curve.radius))
        : distance / length;
    return atFrom ? share : 1 - share;
  }

  /** Returns the segments that are missing or encroached on. */
  private retriangulate(): Set<Segment> {
    const { points, walls } = this;
    const { triangles, halfedges } = new Delaunator(Float64Array.from(points.flat()));
    [this.triangles, this.halfedges] = [triangles, halfedges];
    const byEnds = new Map(this.segments.map((segment) => [segment.to * points.length + segment.from, segment]));
    const encroached = new Set(this.segments);
    walls.clear();
    for (let edge = 0; edge < triangles.length; edge++) {
      const segment = byEnds.get(triangles[edge] * points.length + triangles[following(edge)]);
      if (!segment) continue;
      walls.set(edge, segment);
      if (segment.inner) walls.set(halfedges[edge], segment);
      // A point outside matters only where it could turn a chord's triangle inside out.
      const apexes = [edge, ...((segment.curve ?? segment.inner) ? [halfedges[edge]] : [])].map(
        (side) => points[triangles[following(following(side))]],
      );
      if (!apexes.some((apex) => seesWidely(apex, points[segment.from], points[segment.to])))
        encroached.delete(segment);
    }
    return encroached;
  }

  private insideTriangles(): number[] {
    const found = new Set([...this.walls.keys()].map((edge) => Math.floor(edge / 3)));
    for (const triangle of found) {
      for (let edge = 3 * triangle; edge < 3 * triangle + 3; edge++)
        if (!this.walls.has(edge)) found.add(Math.floor(this.halfedges[edge] / 3));
    }
    return [...found];
  }

  /** Whether two points lie on edges that meet in a sharp corner, about as far from it as each other. */
  private spansSharpCorner(p: number, q: number): boolean {
    const [one, other] = [this.pieceOf.get(p), this.pieceOf.get(q)];
    const ends = (point: number, piece: BoundaryEdge | undefined): number[] =>
      (piece ? [piece] : this.pieces.filter(({ from, to }) => from === point || to === point)).flatMap(
        ({ from, to }) => [from, to],
      );
    if (
      (!one && p >= this.outline.points.length) ||
      (!other && q >= this.outline.points.length) ||
      (one && one === other)
    )
      return false;
    if ((one && [one.from, one.to].includes(q)) || (other && [other.from, other.to].includes(p))) return false;
    return ends(p, one).some((corner) => {
      if (corner === p || corner === q || !ends(q, other).includes(corner)) return false;
      const [u, v, across] = [
        gap(this.points[corner], this.points[p]),
        gap(this.points[corner], this.points[q]),
        gap(this.points[p], this.points[q]),
      ];
      return (
        (u * u + v * v - across * across) / (2 * u * v) > Math.cos(SHARP) && Math.abs(u - v) < 0.3 * Math.max(u, v)
      );
    });
  }

  /** Adds the circumcentres of bad triangles, or notes the segments that they would encroach on. False if none is bad. */
  private improve(inside: readonly number[], encroached: Set<Segment>): boolean {
    const { points, triangles, halfedges, walls } = this;
    const circles = new Map<number, { centre: Point; radius: number }>();
    const bad = inside.filter((triangle) => {
      const corners = [0, 1, 2].map((k) => triangles[3 * triangle + k]);
      const centre = circumcentre(points[corners[0]], points[corners[1]], points[corners[2]]);
      const radius = gap(centre, points[corners[0]]);
      circles.set(triangle, { centre, radius });
      const sides = corners.map((corner, k) => gap(points[corner], points[corners[(k + 1) % 3]]));
      const shortest = sides.indexOf(Math.min(...sides));
      const skinny = sides[shortest] < 2 * radius * Math.sin(LEAST_ANGLE);
      if (skinny && this.spansSharpCorner(corners[shortest], corners[(shortest + 1) % 3]))
        return Math.max(...sides) > 1.5 * this.size;
      return skinny || radius > 0.75 * this.size;
    });

    const gone = new Set<number>();
    for (const triangle of bad.toSorted((a, b) => (circles.get(b)?.radius ?? 0) - (circles.get(a)?.radius ?? 0))) {
      const centre = circles.get(triangle)?.centre;
      if (!centre || gone.has(triangle)) continue;
      const [cavity, hit] = [new Set([triangle]), [] as Segment[]];
      for (const member of cavity) {
        for (let edge = 3 * member; edge < 3 * member + 3; edge++) {
          const [wall, beyond] = [walls.get(edge), Math.floor(halfedges[edge] / 3)];
          const circle = circles.get(beyond);
          if (wall && seesWidely(centre, points[wall.from], points[wall.to])) hit.push(wall);
          else if (!wall && circle && gap(centre, circle.centre) < circle.radius * (1 + 1e-9)) cavity.add(beyond);
        }
      }
      if (hit.length === 0) points.push(centre);
      for (const wall of hit) encroached.add(wall);
      for (const member of cavity) gone.add(member);
    }
    return bad.length > 0;
  }

  private mesh(inside: readonly number[]): RootMesh {
    const first = this.outline.points.length;
    const renumber = (point: number): number => (point < first ? point : point - 4);
    const edgeOf = ({ from, to, names, curve }: Segment): BoundaryEdge => ({
      from: renumber(from),
      to: renumber(to),
      names,
      curve,
    });
    const curved = this.segments.filter(({ inner, curve }) => inner && curve).map(edgeOf);
    return withOneCurveEach({
      points: Float64Array.from(this.points.toSpliced(first, 4).flat()),
      corners: 3,
      cells: Int32Array.from(
        inside.flatMap((triangle) => [0, 2, 1].map((k) => renumber(this.triangles[3 * triangle + k]))),
      ),
      boundary: this.segments.filter(({ inner }) => !inner).map(edgeOf),
      ...(curved.length > 0 && { curved: curved.flatMap((edge) => [edge, { ...edge, from: edge.to, to: edge.from }]) }),
    });
  }
}

/**
 * Triangles of about the given size or smaller, with no angle below `LEAST_ANGLE` away from sharp corners. Undefined if that
 * takes more than `mostPoints`, as a hair-thin part does.
 */
export const triangulate = (outline: Outline, size: number, mostPoints: number): RootMesh | undefined =>
  new Refinement(outline, size).run(mostPoints);
