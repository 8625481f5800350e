/** From the domain of a problem to its root mesh. */
import { withPoints, uniformMesh } from '../../../numerics/mesh/line.js';
import {
  areaOf,
  gap,
  isInside,
  outlineOf,
  SIDE_NAMES,
  type Figure,
  type Outline,
} from '../../../numerics/region/outline.js';
import { halved, rectangles } from '../../../numerics/region/rectangles.js';
import type { Point, RootMesh } from '../../../numerics/region/root-mesh.js';
import { triangulate } from '../../../numerics/region/triangulate.js';
import type { Problem } from '../../../problem/problem.js';
import { nodesOf, partial, spaceOrderOf } from '../../../symbolic/index.js';
import { findLandmarks } from '../../landmarks.js';
import { SolverFailure } from '../../task.js';
import { seamed } from './jumps.js';
import { surveyOf } from './survey.js';

/** With no `mesh` line, a square gets about this many cells along a side. */
const FIRST_CELLS = 4;
/** A region whose corners make a larger tensor grid than this is triangulated instead. */
const MOST_BLOCKS = 2500;
/** Points that thin parts may add to those that the cell size asks for. */
const SPARE_POINTS = 100_000;

/** The size of a cell of the first mesh. */
export function cellSize({ steering, space }: Problem, area: number): number {
  const counted = space.flatMap(({ from, to }, axis) => {
    const request = steering.mesh.at(axis);
    return request ? [(to - from) / (request.points.length - 1)] : [];
  });
  const longest = Math.max(...space.map(({ from, to }) => to - from));
  return (
    steering.meshSize?.size ??
    (counted.length > 0 ? Math.min(...counted) : Math.max(Math.sqrt(area) / FIRST_CELLS, longest / 64))
  );
}

/** The lines of a tensor grid along one axis: through the corners, and on the constant switches of the coefficients. */
function linesAlong(problem: Problem, axis: 0 | 1, corners: readonly Point[], size: number): Float64Array {
  const span = problem.space[axis];
  const roots = [
    ...problem.equations.map(({ residual }) => residual),
    ...problem.conditions.flatMap(({ where }) => where ?? []),
  ];
  const switches = findLandmarks(roots, axis, span, problem.parameters).switches.map(({ at }) => at);
  const sorted = [...corners.map((corner) => corner[axis]), ...switches.slice(0, 200), span.from, span.to].toSorted(
    (a, b) => a - b,
  );
  const fixed = sorted.filter((x, i) => i === 0 || x - sorted[i - 1] > 1e-9 * (span.to - span.from));
  const request = problem.steering.mesh.at(axis);
  if (request && !problem.region) return withPoints(request.points, fixed.slice(1, -1), 1e-6);
  const step = request ? (span.to - span.from) / (request.points.length - 1) : size;
  const filled = fixed
    .slice(1)
    .flatMap((to, i) => [...uniformMesh(fixed[i], to, Math.max(1, Math.round((to - fixed[i]) / step))).subarray(1)]);
  return Float64Array.from([fixed[0], ...filled]);
}

function boxMesh(problem: Problem): RootMesh {
  const { space } = problem;
  const size = cellSize(problem, (space[0].to - space[0].from) * (space[1].to - space[1].from));
  const [xs, ys] = [linesAlong(problem, 0, [], size), linesAlong(problem, 1, [], size)];
  const namesAt = (middle: Point): string[] =>
    SIDE_NAMES.flatMap((names, axis) => names.filter((_, side) => middle[axis] === [xs, ys][axis].at(-side)));
  return rectangles(xs, ys, () => true, namesAt);
}

function isBlocky({ points, edges }: Outline): boolean {
  const straight = edges.every(
    ({ from, to, curve }) =>
      !curve &&
      [0, 1].some((axis) => Math.abs(points[from][axis] - points[to][axis]) <= 1e-12 * gap(points[from], points[to])),
  );
  return straight && new Set(points.map(([x]) => x)).size * new Set(points.map(([, y]) => y)).size <= MOST_BLOCKS;
}

function regionMesh(problem: Problem, region: NonNullable<Problem['region']>): RootMesh {
  const { outline, mesh } = surveyOf(region);
  if (mesh) return mesh;
  if (region.kind === 'file') throw new Error('the mesh file has not been read');
  const area = areaOf(outline);
  const size = cellSize(problem, area);
  if (isBlocky(outline)) {
    const { points, edges } = outline;
    const detour = (middle: Point, k: number): number =>
      gap(points[edges[k].from], middle) +
      gap(middle, points[edges[k].to]) -
      gap(points[edges[k].from], points[edges[k].to]);
    const namesAt = (middle: Point): readonly string[] =>
      edges[edges.reduce((best, _, k) => (detour(middle, k) < detour(middle, best) ? k : best), 0)].names;
    return rectangles(
      linesAlong(problem, 0, points, size),
      linesAlong(problem, 1, points, size),
      (centre) => isInside(region.shapes, centre),
      namesAt,
    );
  }
  const triangles = triangulate(outline, size, SPARE_POINTS + (4 * area) / size ** 2);
  if (triangles) return triangles;
  throw new SolverFailure(
    'The region could not be meshed: a part of it is hair-thin, or two shapes almost touch. Widen that part, or let the shapes overlap.',
    region.place,
    'problem',
  );
}

/** Jumps that nearly touch each other or the boundary take so many points that it is better not to follow them. */
const SEAM_POINTS = 2000;

/**
 * Triangles that follow the curves across which the data jump. Rectangles follow those along the axes by themselves, and
 * give way only to a jump of the diffusion, and only if the text does not ask for them.
 */
function seamedMesh(problem: Problem): RootMesh | undefined {
  const { region, space, steering, equations, parameters } = problem;
  if (region?.kind === 'file' || space.some(({ periodic }) => periodic)) return undefined;
  const [x, y] = space;
  const corners: Point[] = [
    [x.from, y.from],
    [x.to, y.from],
    [x.to, y.to],
    [x.from, y.to],
  ];
  const figures: readonly Figure[] = region?.shapes ?? [{ kind: 'polygon', corners, cut: false }];
  const outline = region ? surveyOf(region).outline : outlineOf(figures);
  const blocky = isBlocky(outline);
  const wantsRectangles =
    steering.mesh.some(Boolean) || steering.method?.options.some(({ name }) => name === 'cells' || name === 'split');
  if (blocky && wantsRectangles) return undefined;
  const residuals = equations.map(({ residual }) => residual);
  const leading = nodesOf(residuals, 'unknown').filter(({ orders }) => spaceOrderOf(orders) > 1);
  const diffusions = residuals.flatMap((root) => leading.map((leaf) => partial(root, leaf)));
  const parted = seamed(outline, figures, blocky ? diffusions : residuals, parameters);
  if (!parted || (blocky && isBlocky({ ...parted, edges: parted.seams ?? [] }))) return undefined;
  const size = cellSize(problem, areaOf(outline));
  return triangulate(parted, size, SEAM_POINTS + (4 * areaOf(outline)) / size ** 2);
}

const meshes = new WeakMap<Problem, RootMesh>();

/**
 * Rectangles for a box or a region whose sides all follow the axes, unless triangles are asked for; triangles otherwise. A
 * region must have been through `withRegion`. Throws `SolverFailure` if it cannot be meshed.
 */
export function rootMeshOf(problem: Problem, cells?: 'boxes' | 'triangles'): RootMesh {
  let mesh = meshes.get(problem);
  if (!mesh)
    meshes.set(
      problem,
      (mesh = seamedMesh(problem) ?? (problem.region ? regionMesh(problem, problem.region) : boxMesh(problem))),
    );
  return cells === 'triangles' && mesh.corners === 4 ? halved(mesh) : mesh;
}
