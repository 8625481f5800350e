/** The first mesh of a plane region or of a box in three variables, and the conditions on each piece of its boundary. */
import { slabsBetween, type Bricks } from '../../../numerics/forest/bricks.js';
import { Forest } from '../../../numerics/forest/forest.js';
import { uniformMesh, withPoints } from '../../../numerics/mesh/line.js';
import type { BoundaryEdge } from '../../../numerics/region/root-mesh.js';
import type { Condition, Problem } from '../../../problem/problem.js';
import { evaluate, normal, variable, type Axis, type Expr } from '../../../symbolic/index.js';
import { findLandmarks } from '../../landmarks.js';
import { pointsOn } from '../core/model.js';
import { rootMeshOf } from '../domain/index.js';
import { axesOf, orderOf } from './calculus.js';

/** A point of the boundary. */
export interface Spot {
  readonly point: readonly number[];
  readonly normal: readonly number[];
  readonly names: readonly string[];
  readonly edge?: BoundaryEdge;
}

export interface Domain {
  readonly roots: Forest | Bricks;
  /** The coordinates of points spread over the domain. */
  readonly samples: Float64Array;
  /** Points spread over the boundary. */
  readonly spots: readonly Spot[];
}

/** Of each cell. */
export const cornersOf = ({ roots }: Domain): 3 | 4 | 8 => (roots instanceof Forest ? roots.corners : 8);

export const SIDES = [
  ['left', 'right'],
  ['bottom', 'top'],
  ['front', 'back'],
];

const SAMPLES = 200;
const IRRATIONALS = [0.819172513396, 0.671043606704, 0.549700477902];
const scattered = (k: number, axis: number): number => ((k + 1) * IRRATIONALS[axis]) % 1;

function spotOn({ root }: Forest, edge: BoundaryEdge, share: number): Spot {
  const [x, y, ...outward] = pointsOn(root, edge, [share]);
  return { point: [x, y], normal: outward, names: edge.names, edge };
}

export const spotOnSide = (point: readonly number[], axis: number, side: number): Spot => ({
  point,
  normal: point.map((_, other) => (other === axis ? 2 * side - 1 : 0)),
  names: [SIDES[axis][side]],
});

function planeDomain(problem: Problem, shape: 'boxes' | 'triangles'): Domain {
  const forest = new Forest(
    rootMeshOf(problem, shape),
    problem.space.map(({ periodic }) => periodic),
  );
  const { points, cells, corners } = forest.root;
  const samples = Float64Array.from({ length: 2 * SAMPLES }, (_, i) => {
    const first = corners * Math.floor(((i >> 1) * cells.length) / corners / SAMPLES);
    const [a, b, c] = [0, 1, corners - 1].map((corner) => points[2 * cells[first + corner] + (i % 2)]);
    const s = scattered(i >> 1, 0);
    return a + s * (c - a) + (corners === 3 ? 1 - s : 1) * scattered(i >> 1, 1) * (b - a);
  });
  const spots = forest.boundary.flatMap((edge) => [0.5, 0.11, 0.89].map((share) => spotOn(forest, edge, share)));
  return { roots: forest, samples, spots };
}

/** With no `mesh` line a cube gets this many bricks along a side. Each has (p + 1)³ unknowns. */
const FIRST_BRICKS = 2;

function solidDomain(problem: Problem): Domain {
  const { space, steering, equations, conditions, parameters } = problem;
  const sides = space.map(({ from, to }) => to - from);
  const size =
    steering.meshSize?.size ??
    Math.max(Math.cbrt(sides[0] * sides[1] * sides[2]) / FIRST_BRICKS, Math.max(...sides) / 16);
  const formulas = [equations[0].residual, ...conditions.flatMap(({ where }) => where ?? [])];
  const roots = space.map((span, axis) => {
    const lines =
      steering.mesh.at(axis)?.points ?? uniformMesh(span.from, span.to, Math.max(1, Math.round(sides[axis] / size)));
    const switches = findLandmarks(formulas, axis as Axis, span, parameters).switches.map(({ at }) => at);
    return slabsBetween(withPoints(lines, switches.filter((x) => x > span.from && x < span.to).slice(0, 12)));
  });
  const pointAt = (k: number): number[] => space.map(({ from }, axis) => from + sides[axis] * scattered(k, axis));
  const points = Array.from({ length: SAMPLES }, (_, k) => pointAt(k));
  const spots = space.flatMap(({ from, to, periodic }, axis) =>
    (periodic ? [] : [from, to]).flatMap((x, side) =>
      points.slice(0, 30).map((point) => spotOnSide(point.with(axis, x), axis, side)),
    ),
  );
  return { roots, samples: Float64Array.from(points.flat()), spots };
}

export const domainOf = (problem: Problem, shape: 'boxes' | 'triangles'): Domain =>
  problem.space.length === 2 ? planeDomain(problem, shape) : solidDomain(problem);

/** The place and the normal of a spot, for `evaluate`. */
export const leavesAt = (problem: Problem, spot: Spot): [Expr, number][] =>
  axesOf(problem).flatMap((axis): [Expr, number][] => [
    [variable(axis), spot.point[axis]],
    [normal(axis), spot.normal[axis]],
  ]);

/** The conditions that hold at a spot, by rising order of derivative. Of one order the narrowest statement wins. */
export function conditionsAt(problem: Problem, spot: Spot): Condition[] {
  const holding = problem.conditions.filter(
    ({ part, where }) =>
      (part.kind === 'all' || spot.names.includes(part.kind === 'named' ? part.name : SIDES[part.axis][part.side])) &&
      (!where || evaluate(where, problem.parameters, new Map(leavesAt(problem, spot))) !== 0),
  );
  const yields = (one: Condition, other: Condition): boolean =>
    one.subject === other.subject &&
    (other.precedence === one.precedence
      ? holding.indexOf(other) < holding.indexOf(one) && (other.where !== one.where || other.residual === one.residual)
      : other.precedence > one.precedence);
  return holding
    .filter((one) => !holding.some((other) => yields(one, other)))
    .toSorted((a, b) => orderOf(a.residual) - orderOf(b.residual));
}

const PAIRS = { '0,1': 'clamped', '0,2': 'supported', '1,3': 'sliding' } as const;

/** `sliding` is also the wall that lets no flux through. */
export type Hold = (typeof PAIRS)[keyof typeof PAIRS];

export const holdOf = (conditions: readonly Condition[]): Hold | undefined =>
  new Map(Object.entries(PAIRS)).get(conditions.map(({ residual }) => orderOf(residual)).join());

/** The two conditions on a piece of the boundary. */
export interface Support {
  readonly hold: Hold;
  readonly residuals: readonly [Expr, Expr];
}

const supports = new WeakMap<Problem, Map<string, Support>>();

/** Equal supports are one object. Undefined where the conditions make no pair. */
export function supportAt(problem: Problem, spot: Spot): Support | undefined {
  const conditions = conditionsAt(problem, spot);
  const hold = holdOf(conditions);
  if (!hold) return undefined;
  const known = supports.get(problem) ?? new Map<string, Support>();
  const [first, second] = conditions.map(({ residual }) => residual);
  const support = known.get(`${first.id} ${second.id}`) ?? { hold, residuals: [first, second] };
  supports.set(problem, known.set(`${first.id} ${second.id}`, support));
  return support;
}

/** A point of a plane boundary near which the solution lacks four square-integrable derivatives. */
export interface Corner {
  readonly point: readonly number[];
  /** Inside the region, in degrees. */
  readonly angle: number;
}

/** The widest harmless corner, in degrees: between clamped edges, and between others (Blum and Rannacher). */
const WIDEST = { clamped: 126.3, other: 92 };

export function roughCorners(problem: Problem, { roots }: Domain): Corner[] {
  if (!(roots instanceof Forest)) return [];
  const starting = new Map(roots.boundary.map((edge) => [edge.from, edge]));
  return roots.boundary.flatMap((edge) => {
    const next = starting.get(edge.to);
    if (!next) return [];
    const [{ point, normal: a }, { normal: b }] = [spotOn(roots, edge, 1), spotOn(roots, next, 0)];
    const angle = 180 - (180 / Math.PI) * Math.atan2(a[0] * b[1] - a[1] * b[0], a[0] * b[0] + a[1] * b[1]);
    const [before, after] = [edge, next].map((one) => supportAt(problem, spotOn(roots, one, 0.5))?.hold);
    const smooth = before === after && Math.abs(angle - 180) < 0.5;
    return smooth || angle < WIDEST[before === 'clamped' && after === before ? before : 'other']
      ? []
      : { point, angle };
  });
}
