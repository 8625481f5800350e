/** A forest of cells over a conforming root mesh: its leaves, and the faces between them. */
import { referenceCorners, type Corners } from '../basis/modal.js';
import { DenseMatrix } from '../linear/dense.js';
import { alongEdge, type BoundaryEdge, type Point, type RootMesh } from '../region/root-mesh.js';
import { BEND_TERMS, WHOLE, type Place, type Tiling } from './tiling.js';

export interface Cell {
  readonly root: number;
  readonly place: Place;
  readonly parent?: Cell;
}

/** The part of a cell's edge between two shares of its length. */
export interface Trace {
  readonly cell: number;
  readonly edge: number;
  readonly from: number;
  readonly to: number;
}

/** The whole edge of the smaller neighbour. Both traces start at the same point, and the normal points out of `left`. */
export interface Face {
  readonly left: Trace;
  readonly right?: Trace;
  readonly boundary?: BoundaryEdge;
}

/** b in the blended map, by interpolation at Chebyshev points of the edge's distance from its chord. */
function bendOfEdge(a: Point, b: Point, { curve }: BoundaryEdge): number[] {
  const nodes = Array.from({ length: BEND_TERMS }, (_, k) => Math.cos((Math.PI * (k + 0.5)) / BEND_TERMS));
  const powers = new DenseMatrix(BEND_TERMS);
  powers.entries.set(nodes.flatMap((xi) => nodes.map((_, k) => xi ** k)));
  powers.factor();
  const [x, y] = [0, 1].map((axis) => {
    const values = Float64Array.from(nodes, (xi) => {
      const s = (1 + xi) / 2;
      return (alongEdge(a, b, curve, s)[axis] - a[axis] - s * (b[axis] - a[axis])) / (s * (1 - s));
    });
    powers.solve(values);
    return values;
  });
  return nodes.flatMap((_, k) => [x[k], y[k]]);
}

/** A cell's edge as an interval of a line: a root edge, or a line inside a root at a constant r, s or r + s. */
interface Stretch {
  readonly cell: number;
  readonly edge: number;
  readonly start: number;
  readonly end: number;
}

const lowEnd = ({ start, end }: Stretch): number => Math.min(start, end);
const highEnd = ({ start, end }: Stretch): number => Math.max(start, end);
const traceOf = ({ cell, edge, start, end }: Stretch, from: number, to: number): Trace => ({
  cell,
  edge,
  from: Math.abs((from - start) / (end - start)),
  to: Math.abs((to - start) / (end - start)),
});

/** Stretches that run forwards have their cells on one side of the line, and the rest on the other. */
function joinAlong(stretches: Stretch[], faces: Face[]): void {
  if (stretches.length > 2) stretches.sort((a, b) => lowEnd(a) - lowEnd(b));
  const lefts = stretches.filter(({ start, end }) => start < end);
  const rights = stretches.filter(({ start, end }) => start > end);
  for (let i = 0, j = 0; i < lefts.length && j < rights.length;) {
    const from = Math.max(lowEnd(lefts[i]), lowEnd(rights[j]));
    const to = Math.min(highEnd(lefts[i]), highEnd(rights[j]));
    if (from < to) faces.push({ left: traceOf(lefts[i], from, to), right: traceOf(rights[j], from, to) });
    if (highEnd(lefts[i]) === to) i++;
    if (highEnd(rights[j]) === to) j++;
  }
}

export class Forest {
  readonly corners: Corners;
  readonly rootCells: readonly Cell[];
  /** The points of each root in turn, starting with those of its curved edge. */
  readonly rootPoints: Int32Array;
  private readonly geometry: Pick<Tiling, 'corners' | 'roots' | 'bendOf' | 'bends'>;
  /** For each edge of each root: the first root edge that is the same line, and the boundary that it lies on. */
  private readonly twin: Int32Array;
  private readonly outside: (BoundaryEdge | undefined)[] = [];

  /** `periodic` is by axis, and joins the opposite sides of a box. */
  constructor(
    readonly root: RootMesh,
    periodic: readonly boolean[] = [],
  ) {
    const { points, corners, cells } = root;
    const count = cells.length / corners;
    const key = (from: number, to: number): number => from * points.length + to;
    const point = (i: number): Point => [points[2 * i], points[2 * i + 1]];
    const boundary = new Map(root.boundary.map((edge) => [key(edge.from, edge.to), edge]));
    const bent = new Map(
      [...root.boundary, ...(root.curved ?? [])]
        .filter(({ curve }) => curve)
        .map((edge) => [key(edge.from, edge.to), edge]),
    );
    const [roots, bendOf] = [new Float64Array(6 * count), new Int32Array(count).fill(-1)];
    const bends: number[] = [];
    const seen = new Map<number | string, number>();
    this.rootPoints = cells.slice();
    this.twin = new Int32Array(cells.length);
    for (let cell = 0; cell < count; cell++) {
      const given = Array.from(cells.subarray(corners * cell, corners * (cell + 1)));
      const curved = given.findIndex((from, e) => bent.has(key(from, given[(e + 1) % corners])));
      const own = given.map((_, e) => given[(e + Math.max(0, curved)) % corners]);
      this.rootPoints.set(own, corners * cell);
      const [a, b, c] = [own[0], own[1], own[corners - 1]].map(point);
      roots.set([a[0], a[1], b[0] - a[0], b[1] - a[1], c[0] - a[0], c[1] - a[1]], 6 * cell);
      own.forEach((from, e) => {
        const [to, index] = [own[(e + 1) % corners], corners * cell + e];
        const edge = boundary.get(key(from, to));
        const bend = e === 0 ? bent.get(key(from, to)) : undefined;
        if (bend) bendOf[cell] = bends.push(...bendOfEdge(a, b, bend)) - 2 * BEND_TERMS;
        const across = points[2 * from] === points[2 * to] ? 0 : 1;
        const joined = edge && periodic[across];
        const name = joined
          ? `${across} ${Math.min(point(from)[1 - across], point(to)[1 - across])}`
          : key(Math.min(from, to), Math.max(from, to));
        if (edge && !joined) this.outside[index] = edge;
        else if (!seen.has(name)) seen.set(name, index);
        this.twin[index] = this.outside[index] ? index : (seen.get(name) ?? index);
      });
    }
    this.corners = corners;
    this.geometry = { corners, roots, bendOf, bends: Float64Array.from(bends) };
    this.rootCells = Array.from({ length: count }, (_, index) => ({ root: index, place: WHOLE }));
  }

  /** The edges of the root mesh that are boundary, which a periodic side is not. */
  get boundary(): BoundaryEdge[] {
    return this.outside.filter((edge) => edge !== undefined);
  }

  tiling(cells: readonly Cell[]): Tiling {
    const places = new Float64Array(6 * cells.length);
    cells.forEach(({ place }, cell) => places.set(place, 6 * cell));
    return { ...this.geometry, rootOf: Int32Array.from(cells, ({ root }) => root), places };
  }

  /** `cells` are leaves that cover the region, in the order of their roots. An edge may have any number of hanging nodes. */
  faces(cells: readonly Cell[]): Face[] {
    const { corners } = this;
    const ends = referenceCorners(corners);
    const faces: Face[] = [];
    const shared = new Map<number, Stretch[]>();
    const inner = new Map<number, Stretch[]>();
    const add = (lines: Map<number, Stretch[]>, line: number, stretch: Stretch): void => {
      if (!lines.get(line)?.push(stretch)) lines.set(line, [stretch]);
    };
    cells.forEach(({ root, place }, cell) => {
      for (let edge = 0; edge < corners; edge++) {
        const [r0, s0] = [place[0] + place[2] * ends[2 * edge], place[1] + place[5] * ends[2 * edge + 1]];
        const [r1, s1] = [place[0] + place[2] * ends[2 * edge + 2], place[1] + place[5] * ends[2 * edge + 3]];
        const level = s0 === s1 ? s0 : r0 === r1 ? r0 : r0 + s0;
        const [start, end] = s0 === s1 ? [r0, r1] : [s0, s1];
        if (level > 0 && level < 1) {
          add(inner, level + (s0 === s1 ? 0 : r0 === r1 ? 1 : 2), { cell, edge, start, end });
          continue;
        }
        const index = corners * root + edge;
        const boundary = this.outside[index];
        const flipped = start > end === (this.twin[index] === index);
        if (boundary) faces.push({ left: { cell, edge, from: 0, to: 1 }, boundary });
        else
          add(shared, this.twin[index], {
            cell,
            edge,
            start: flipped ? 1 - start : start,
            end: flipped ? 1 - end : end,
          });
      }
      if (cells[cell + 1]?.root === root) return;
      for (const line of inner.values()) joinAlong(line, faces);
      inner.clear();
    });
    for (const line of shared.values()) joinAlong(line, faces);
    return faces;
  }
}
