/** Curves inside a region across which a coefficient jumps, as edges that a mesh must keep. */
import { contoursOf, type Path } from './contours.js';
import { boundsOf, gap, type Outline } from './outline.js';
import { alongEdge, zeroBetween, type BoundaryEdge, type Curve, type Level, type Point } from './root-mesh.js';

/** Points closer than this share of the region's size are one, and the sides of a curve are told apart at the second. */
const SAME = 1e-9;
const ASIDE = 1e-6;
/** A curve is cut where it has turned by this much. */
const TURN = Math.PI / 7;
const LOOKS = 32;
const TERMS = 12;

interface Traced {
  readonly curve: Curve & { readonly kind: 'level' };
  readonly paths: readonly Path[];
}

/** Where `level` changes sign along an edge. */
function crossings(level: Level, a: Point, b: Point, curve: Curve | undefined, looks: number): Point[] {
  const valueAt = (s: number): number => level(...alongEdge(a, b, curve, s));
  const values = Array.from({ length: looks + 1 }, (_, k) => valueAt(k / looks));
  return values
    .slice(1)
    .flatMap((value, k) =>
      value < 0 === values[k] < 0 ? [] : [alongEdge(a, b, curve, zeroBetween(valueAt, k / looks, (k + 1) / looks))],
    );
}

/** How far along the chord from a to b a point lies, as a share. */
const shareOf = ([x, y]: Point, a: Point, b: Point): number =>
  ((x - a[0]) * (b[0] - a[0]) + (y - a[1]) * (b[1] - a[1])) / gap(a, b) ** 2;

function turnAt(a: Point, b: Point, c: Point): number {
  const [ux, uy, vx, vy] = [b[0] - a[0], b[1] - a[1], c[0] - b[0], c[1] - b[1]];
  return Math.abs(Math.atan2(ux * vy - uy * vx, ux * vx + uy * vy));
}

class Seaming {
  readonly points: Point[];
  readonly traced: Traced[] = [];
  private readonly size: number;

  constructor(
    private readonly outline: Outline,
    levels: readonly Level[],
  ) {
    const { from, to } = boundsOf(outline.points);
    [this.points, this.size] = [[...outline.points], gap(from, to)];
    for (const level of levels) {
      const isNew = (path: Path): boolean =>
        !this.traced.some(({ curve }) => path.every((point) => this.isOn(curve.level, point)));
      this.traced.push({ curve: { kind: 'level', level }, paths: contoursOf(level, from, to).filter(isNew) });
    }
  }

  /** Adds the points at which curves meet each other and the boundary. Returns those on each edge of the boundary. */
  meet(): number[][] {
    const { points, traced } = this;
    const onEdges = this.outline.edges.map(({ from, to, curve }) => {
      const [a, b] = [points[from], points[to]];
      const across = traced.filter(
        ({ curve: { level } }) => ![0.3, 0.6].every((s) => this.isOn(level, alongEdge(a, b, curve, s))),
      );
      return across.flatMap((seam) =>
        crossings(seam.curve.level, a, b, curve, LOOKS).map((point) => this.indexOf(point)),
      );
    });
    traced.forEach(({ curve, paths }, k) => {
      for (const { curve: other } of traced.slice(k + 1))
        for (const path of paths.filter((one) => !one.every((point) => this.isOn(other.level, point))))
          for (const [i, b] of path.slice(1).entries())
            if (other.level(...path[i]) < 0 !== other.level(...b) < 0)
              for (const point of crossings(other.level, path[i], b, curve, 1)) this.indexOf(point);
    });
    return onEdges;
  }

  /** A path cut at the points that lie on it: each stretch starts and ends on one, and has the traced points between. */
  stretchesOf({ level }: Traced['curve'], path: Path): Path[] {
    const stops = this.points.flatMap((point) => {
      if (!this.isOn(level, point)) return [];
      const detours = path.slice(1).map((b, i) => gap(path[i], point) + gap(point, b) - gap(path[i], b));
      const i = detours.indexOf(Math.min(...detours));
      return detours[i] < this.size / 500
        ? [{ point, at: i + Math.min(1, Math.max(0, shareOf(point, path[i], path[i + 1]) || 0)) }]
        : [];
    });
    stops.sort((a, b) => a.at - b.at);
    const laps = path.length - 1;
    if (path[0] === path[laps]) {
      if (stops.length === 0) stops.push({ point: path[0], at: 0 });
      stops.push({ point: stops[0].point, at: stops[0].at + laps });
    }
    return stops.slice(1).map((end, k) => {
      const first = Math.floor(stops[k].at) + 1;
      const between = Array.from(
        { length: Math.max(0, Math.ceil(end.at) - first) },
        (_, i) => path[(first + i) % laps],
      );
      const apart = between.filter(
        (point) => Math.min(gap(point, end.point), gap(point, stops[k].point)) > this.size / 2000,
      );
      return [stops[k].point, ...apart, end.point];
    });
  }

  /** Two points just beside the middle of a stretch, one on each side. */
  sidesOf(curve: Curve, stretch: Path): [Point, Point] {
    const [a, b] = stretch.slice((stretch.length - 1) >> 1);
    const [[x, y], reach] = [alongEdge(a, b, curve, 0.5), (ASIDE * this.size) / gap(a, b)];
    const [dx, dy] = [reach * (a[1] - b[1]), reach * (b[0] - a[0])];
    return [
      [x + dx, y + dy],
      [x - dx, y - dy],
    ];
  }

  /** Edges that each turn by about as much. */
  edgesOf(curve: Curve, stretch: Path): BoundaryEdge[] {
    const turns = stretch.slice(2).map((c, i) => turnAt(stretch[i], stretch[i + 1], c));
    const whole = turns.reduce((sum, turn) => sum + turn, 0);
    const [a, b] = [stretch[0], stretch[stretch.length - 1]];
    const straight =
      whole < 1e-6 && gap(alongEdge(a, b, curve, 0.5), alongEdge(a, b, undefined, 0.5)) < SAME * this.size;
    const each = whole / Math.ceil(whole / TURN);
    const kept = [a];
    let turned = 0;
    turns.forEach((turn, i) => {
      turned += turn;
      if (straight || turned - turn / 2 < each * kept.length - turn || whole - turned < each / 2) return;
      kept.push(stretch[i + 1]);
    });
    const stops = [...kept, b].flatMap((point, i) =>
      i === 0 || straight ? [point] : this.smoothly(kept[i - 1], point, curve),
    );
    const indices = stops.map((point) => this.indexOf(point));
    return indices.slice(1).map((to, i) => ({ from: indices[i], to, names: [], ...(!straight && { curve }) }));
  }

  /** The points after a, up to b, between which a cell's polynomial follows the curve: its last Chebyshev terms vanish. */
  private smoothly(a: Point, b: Point, curve: Curve, halvings = 3): Point[] {
    const angles = Array.from({ length: TERMS + 2 }, (_, k) => (Math.PI * (k + 0.5)) / (TERMS + 2));
    const points = angles.map((angle) => alongEdge(a, b, curve, (1 + Math.cos(angle)) / 2));
    const term = (n: number, axis: number): number =>
      points.reduce((sum, point, k) => sum + (point[axis] - a[axis]) * Math.cos(n * angles[k]), 0) / TERMS;
    const tail = Math.hypot(...[TERMS, TERMS + 1].flatMap((n) => [term(n, 0), term(n, 1)]));
    if (halvings === 0 || tail < 0.01 * SAME * this.size) return [b];
    const middle = alongEdge(a, b, curve, 0.5);
    return [...this.smoothly(a, middle, curve, halvings - 1), ...this.smoothly(middle, b, curve, halvings - 1)];
  }

  private isOn(level: Level, [x, y]: Point): boolean {
    const [step, here] = [ASIDE * this.size, level(x, y)];
    return Math.abs(here) <= (10 * SAME * Math.hypot(level(x + step, y) - here, level(x, y + step) - here)) / ASIDE;
  }

  private indexOf(point: Point): number {
    const index = this.points.findIndex((other) => gap(other, point) <= 10 * SAME * this.size);
    return index < 0 ? this.points.push(point) - 1 : index;
  }
}

/** The outline with the parts of the curves `level = 0` for which `parts` holds: it is given a point on each side. */
export function withSeams(outline: Outline, levels: readonly Level[], parts: (a: Point, b: Point) => boolean): Outline {
  const seaming = new Seaming(outline, levels);
  const onEdges = seaming.meet();
  const stretches = seaming.traced.flatMap(({ curve, paths }) =>
    paths.flatMap((path) => seaming.stretchesOf(curve, path).map((stretch) => ({ curve, stretch }))),
  );
  const seams = stretches.flatMap(({ curve, stretch }) =>
    parts(...seaming.sidesOf(curve, stretch)) ? seaming.edgesOf(curve, stretch) : [],
  );
  const { points } = seaming;
  const used = new Set([...outline.points.keys(), ...seams.flatMap(({ from, to }) => [from, to])]);
  const edges = outline.edges.flatMap((edge, k) => {
    const share = (index: number): number => shareOf(points[index], points[edge.from], points[edge.to]);
    const between = [...new Set(onEdges[k])].filter(
      (index) => used.has(index) && index !== edge.from && index !== edge.to,
    );
    const stops = [edge.from, ...between.toSorted((a, b) => share(a) - share(b)), edge.to];
    return stops.slice(1).map((to, i) => ({ ...edge, from: stops[i], to }));
  });
  const order = [...used];
  const renumbered = (edge: BoundaryEdge): BoundaryEdge => ({
    ...edge,
    from: order.indexOf(edge.from),
    to: order.indexOf(edge.to),
  });
  return { points: order.map((index) => points[index]), edges: edges.map(renumbered), seams: seams.map(renumbered) };
}
