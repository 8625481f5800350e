/** Plane regions whose sides all run along the axes, such as an L. */
import type { BoundaryPart, Problem, Region, Shape } from '../../../problem/problem.js';

type Point = readonly number[];

const cornersOf = (shape: Shape): readonly Point[] => (shape.kind === 'polygon' ? shape.corners : []);
const shapesOf = (region?: Region): readonly Shape[] => (region?.kind === 'shapes' ? region.shapes : []);
const sidesOf = (shape: Shape): [Point, Point][] =>
  cornersOf(shape).map((corner, i, all) => [corner, all[(i + 1) % all.length]]);

export const followsGridLines = (region: Region): boolean =>
  region.kind === 'shapes' &&
  region.shapes.every(
    (shape) => shape.kind === 'polygon' && sidesOf(shape).every(([a, b]) => a[0] === b[0] || a[1] === b[1]),
  );

export const linesOfRegion = (region: Region | undefined, axis: number): number[] =>
  shapesOf(region).flatMap((shape) => cornersOf(shape).map((corner) => corner[axis]));

/** The test for a point that lies on no side. */
export function insideTest(region: Region): (point: Point) => boolean {
  const shapes = shapesOf(region).map((shape) => ({ cut: shape.cut, sides: sidesOf(shape) }));
  return ([x, y]) => {
    const last = shapes.findLast(
      ({ sides }) => sides.filter(([a, b]) => a[0] > x && a[1] > y !== b[1] > y).length % 2 === 1,
    );
    return last !== undefined && !last.cut;
  };
}

/** Whether a point of the boundary, at which the outward normal is along `axis` towards `side`, lies on a part. */
export function liesOn(
  { space, region }: Problem,
  part: BoundaryPart,
  point: Point,
  axis: number,
  side: number,
): boolean {
  if (part.kind === 'all') return true;
  const { from, to } = space[axis];
  const level = (position: number): boolean => Math.abs(point[axis] - position) <= 1e-10 * (to - from);
  if (part.kind === 'face') return part.axis === axis && part.side === side && level(side ? to : from);
  const other = 1 - axis;
  return shapesOf(region).some(
    (shape) =>
      shape.name === part.name &&
      sidesOf(shape).some(
        ([a, b]) => level(a[axis]) && level(b[axis]) && a[other] < point[other] !== b[other] < point[other],
      ),
  );
}
