/** The quadrature points of a box of bricks. They are tensor products, so a probe is applied one axis at a time. */
import { addAlong, derivativeRow, lineMap, transposed } from '../../../numerics/basis/broken-line.js';
import type { LineMap, Row } from '../../../numerics/basis/broken-line.js';
import { gauss } from '../../../numerics/basis/gauss.js';
import { slabsOf, type Bricks, type Slab } from '../../../numerics/forest/bricks.js';
import { evaluate, partial, type Expr } from '../../../symbolic/index.js';
import { leavesOf, type Leaf } from './calculus.js';
import { requireSupport } from './checks.js';
import { spotOnSide, type Support } from './domain.js';
import type { Model } from './model.js';
import { gather, scatter, type Points } from './space.js';
import { DIAMETER, POSITION, SIZE, TRACES, WIDTH, type Probe } from './term.js';
import { HAIR, reachOf } from './weak-form.js';

/** A point of one axis. */
interface Station {
  readonly x: number;
  readonly weight: number;
  /** By side: its slab, and its share of that slab. */
  readonly slabs: readonly number[];
  readonly shares: readonly number[];
}

export const widthOf = ({ from, to }: Slab): number => to - from;

export function gaussStations(slabs: readonly Slab[], count: number): Station[] {
  const { points, weights } = gauss(count);
  return slabs.flatMap((slab, k) =>
    Array.from(points, (s, q) => ({
      x: slab.from + s * widthOf(slab),
      weight: weights[q] * widthOf(slab),
      slabs: [k],
      shares: [s],
    })),
  );
}

/** The planes between slabs, with the one that joins the ends of a periodic axis. */
export const jointStations = (slabs: readonly Slab[], periodic: boolean, hair = 0): Station[] =>
  slabs
    .slice(0, periodic ? undefined : -1)
    .map(({ to }, k) => ({ x: to - hair, weight: 1, slabs: [k, (k + 1) % slabs.length], shares: [1, 0] }));

export const endStation = (slabs: readonly Slab[], side: number, hair = 0): Station => ({
  x: side === 0 ? slabs[0].from + hair : slabs[slabs.length - 1].to - hair,
  weight: 1,
  slabs: [side * (slabs.length - 1)],
  shares: [side],
});

export const rowAt = (
  slabs: readonly Slab[],
  degree: number,
  station: Station,
  order: number,
  sides: readonly number[],
): Row => station.slabs.flatMap((k, side) => derivativeRow(slabs, degree, k, station.shares[side], order, sides[side]));

/** A sum of Kronecker products, in which those that start alike share their first factors. */
interface Branch {
  readonly map: LineMap;
  readonly back: LineMap;
  /** The entries over the axes before this one, and in all after the map. */
  readonly inner: number;
  readonly length: number;
  readonly branches: readonly Branch[];
}

/** Work space for each stage of a tree. */
const stages = [new Float64Array(0), new Float64Array(0), new Float64Array(0)];

function cleared(stage: number, length: number): Float64Array {
  if (stages[stage].length < length) stages[stage] = new Float64Array(length);
  return stages[stage].subarray(0, length).fill(0);
}

function forwards(tree: readonly Branch[], given: Float64Array, stage: number, out: Float64Array): void {
  for (const { map, inner, length, branches } of tree) {
    const next = branches.length > 0 ? cleared(stage, length) : out;
    addAlong(map, given, inner, next);
    forwards(branches, next, stage + 1, out);
  }
}

function backwards(tree: readonly Branch[], values: Float64Array, stage: number, out: Float64Array): void {
  for (const { back, inner, length, branches } of tree) {
    const next = branches.length > 0 ? cleared(stage, length) : values;
    backwards(branches, values, stage + 1, next);
    addAlong(back, next, inner, out);
  }
}

class BrickPoints implements Points {
  readonly weights: Float64Array;
  readonly cells: readonly Int32Array[];
  readonly geometry: ReadonlyMap<Expr, Float64Array>;
  readonly normal: readonly number[] | undefined;
  private readonly trees = new Map<string, readonly Branch[]>();
  private readonly maps = new Map<string, { map: LineMap; back: LineMap }>();

  /** Faces lie across an `axis`. On the boundary, those that `holds` rejects get no weight. */
  constructor(
    private readonly bricks: Bricks,
    private readonly degree: number,
    private readonly stations: readonly (readonly Station[])[],
    private readonly face?: { readonly axis: number; readonly sign: number; holds?(brick: number): boolean },
    readonly support?: Support,
  ) {
    const length = stations.reduce((count, own) => count * own.length, 1);
    const given = face ? [...POSITION, SIZE, WIDTH, DIAMETER] : [...POSITION, SIZE];
    this.weights = new Float64Array(length);
    this.cells = stations[face?.axis ?? 0][0].slabs.map(() => new Int32Array(length));
    this.geometry = new Map(given.map((input) => [input, new Float64Array(length)]));
    this.normal = face && bricks.map((_, axis) => (axis === face.axis ? face.sign : 0));
    const [x, y, z, sizes, widths, diameters] = this.geometry.values();
    const extents = Array.from({ length: bricks[0].length * bricks[1].length * bricks[2].length }, (_, brick) => {
      const sides = slabsOf(bricks, brick).map((slab, axis) => widthOf(bricks[axis][slab]));
      const diameter = Math.hypot(...sides.filter((__, axis) => axis !== face?.axis));
      return { size: Math.cbrt(sides[0] * sides[1] * sides[2]), width: sides[face?.axis ?? 0], diameter };
    });
    let point = 0;
    for (const c of stations[2]) {
      for (const b of stations[1]) {
        for (const a of stations[0]) {
          let width = Infinity;
          for (let side = 0; side < this.cells.length; side++) {
            const slab = ({ slabs }: Station): number => slabs[Math.min(side, slabs.length - 1)];
            const brick = (this.cells[side][point] =
              slab(a) + bricks[0].length * (slab(b) + bricks[1].length * slab(c)));
            sizes[point] += extents[brick].size / this.cells.length;
            width = Math.min(width, extents[brick].width);
          }
          x[point] = a.x;
          y[point] = b.x;
          z[point] = c.x;
          if (face) widths[point] = Math.min(width, sizes[point]);
          if (face) diameters[point] = extents[this.cells[0][point]].diameter;
          this.weights[point] = face?.holds?.(this.cells[0][point]) === false ? 0 : a.weight * b.weight * c.weight;
          point++;
        }
      }
    }
  }

  evaluate(probe: Probe, coefficients: Float64Array, out: Float64Array, at: number, stride: number): void {
    const values = cleared(2, this.weights.length);
    forwards(this.treeOf(probe), coefficients, 0, values);
    scatter(values, out, at, stride);
  }

  integrate(probe: Probe, values: Float64Array, at: number, stride: number, out: Float64Array): void {
    const { weights } = this;
    const weighed = cleared(2, weights.length);
    gather(values, at, stride, weights, weighed);
    backwards(this.treeOf(probe), weighed, 0, out);
  }

  /** The axis across the faces goes first, since it leaves the fewest numbers. */
  private treeOf({ operator, trace }: Probe): readonly Branch[] {
    const known = this.trees.get(`${operator.id} ${trace}`);
    if (known) return known;
    const { bricks, degree, stations, face } = this;
    const grow = (leaves: readonly Leaf[], counts: readonly number[], stage: number): Branch[] => {
      if (stage === 3) return [];
      const axis = ((face?.axis ?? 0) + stage) % 3;
      const after = counts.with(axis, stations[axis].length);
      const product = (lengths: readonly number[]): number => lengths.reduce((all, count) => all * count, 1);
      return Array.from(new Set(leaves.map(({ orders }) => orders[axis])), (order) => {
        const own = leaves.filter(({ orders }) => orders[axis] === order);
        const factor = stage === 2 ? evaluate(partial(operator, own[0]), []) : 1;
        const sides = (axis === face?.axis ? TRACES[trace] : TRACES.own).map((weight) => factor * weight);
        const key = `${axis} ${order} ${sides.join()}`;
        let maps = this.maps.get(key);
        if (!maps) {
          const rows = stations[axis].map((station) => rowAt(bricks[axis], degree, station, order, sides));
          const map = lineMap(counts[axis], rows);
          this.maps.set(key, (maps = { map, back: transposed(map) }));
        }
        return {
          ...maps,
          inner: product(counts.slice(0, axis)),
          length: product(after),
          branches: grow(own, after, stage + 1),
        };
      });
    };
    const tree = grow(
      leavesOf(operator),
      bricks.map(({ length }) => length * (degree + 1)),
      0,
    );
    this.trees.set(`${operator.id} ${trace}`, tree);
    return tree;
  }
}

export const pointsInBricks = (bricks: Bricks, degree: number, count: number): BrickPoints =>
  new BrickPoints(
    bricks,
    degree,
    bricks.map((slabs) => gaussStations(slabs, count)),
  );

/** For each brick at one side of the box, the conditions at the middle of its face. */
export function supportsOn(model: Model, bricks: Bricks, axis: number, side: number): Map<number, Support> {
  const end = endStation(bricks[axis], side);
  const supports = new Map<number, Support>();
  for (let brick = 0; brick < bricks[0].length * bricks[1].length * bricks[2].length; brick++) {
    const slabs = slabsOf(bricks, brick);
    if (slabs[axis] !== end.slabs[0]) continue;
    const middle = slabs.map((slab, other) =>
      other === axis ? end.x : (bricks[other][slab].from + bricks[other][slab].to) / 2,
    );
    supports.set(brick, requireSupport(model, spotOnSide(middle, axis, side)));
  }
  return supports;
}

export function brickPoints(model: Model, bricks: Bricks, degree: number): BrickPoints[] {
  const inside = bricks.map((slabs) => gaussStations(slabs, degree + 2));
  const hair = HAIR * reachOf(model);
  const faces = bricks.flatMap((slabs, axis) => {
    const { periodic } = model.problem.space[axis];
    const joints = jointStations(slabs, periodic, hair);
    const outer = (periodic ? [] : [0, 1]).flatMap((side) => {
      const supports = supportsOn(model, bricks, axis, side);
      return Array.from(new Set(supports.values()), (support) => {
        const face = { axis, sign: 2 * side - 1, holds: (brick: number) => supports.get(brick) === support };
        return new BrickPoints(bricks, degree, inside.with(axis, [endStation(slabs, side, hair)]), face, support);
      });
    });
    return joints.length > 0
      ? [new BrickPoints(bricks, degree, inside.with(axis, joints), { axis, sign: 1 }), ...outer]
      : outer;
  });
  return [new BrickPoints(bricks, degree, inside), ...faces];
}
