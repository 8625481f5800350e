import { BadMesh, readGmsh, solid, type GmshElement } from './gmsh-file.js';
import { boundsOf, gap, withSideNames } from './outline.js';
import { withOneCurveEach, type BoundaryEdge, type Point, type RootMesh } from './root-mesh.js';

export { BadMesh };

const twiceArea = (a: Point, b: Point, c: Point): number =>
  (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0]);

/** A quadrangle is cut along the diagonal that leaves the larger least area, which is the inner one if it is not convex. */
function trianglesOf(corners: readonly number[], points: readonly Point[]): number[][] {
  const area = (triangle: readonly number[]): number =>
    twiceArea(points[triangle[0]], points[triangle[1]], points[triangle[2]]);
  const cutFrom = (k: number): number[][] =>
    [0, 1].map((half) => [0, 1 + half, 2 + half].map((i) => corners[(k + i) % 4]));
  const sign = Math.sign(corners.length === 3 ? area(corners) : area(cutFrom(0)[0]) + area(cutFrom(0)[1]));
  const least = (cut: number[][]): number => Math.min(...cut.map((triangle) => sign * area(triangle)));
  const cut = corners.length === 3 ? [[...corners]] : least(cutFrom(0)) >= least(cutFrom(1)) ? cutFrom(0) : cutFrom(1);
  if (!(least(cut) > 0)) throw new BadMesh('has an element with no area. Mesh it again');
  return cut.map((triangle) => (sign > 0 ? triangle : triangle.toReversed()));
}

/**
 * The triangles of a Gmsh file. Physical curves name the boundary; one without a name is called `curve` and its number.
 * Second-order elements give the boundary its curves, and inner edges are taken as straight. Throws `BadMesh`.
 */
export function gmshMesh(bytes: Uint8Array): RootMesh {
  const { nodes, elements, curveNames } = readGmsh(bytes);
  const positionOf = (tag: number): readonly [number, number, number] => {
    const position = nodes.get(tag);
    if (!position?.every(Number.isFinite))
      throw new BadMesh(`is damaged: an element has node ${tag}, which is not listed. Save it again from Gmsh`);
    return position;
  };
  const [points, numbers, heights] = [[] as Point[], new Map<number, number>(), [] as Point[]];
  const numberOf = (tag: number): number => {
    const [x, y, z] = positionOf(tag);
    if (!numbers.has(tag)) {
      numbers.set(tag, points.push([x, y]) - 1);
      heights.push([z, z]);
    }
    return numbers.get(tag) ?? 0;
  };
  const cornerCount = ({ shape }: GmshElement): number => (shape === 'triangle' ? 3 : 4);
  // Version 2.2 lists an element once for each physical group that it is in.
  const faces = [
    ...new Map(elements.filter(({ shape }) => shape !== 'line').map((face) => [face.nodes.join(), face])).values(),
  ];
  if (faces.length === 0)
    throw new BadMesh(
      'has no triangles or quadrangles. Mesh it in 2D; and where there are physical curves, Gmsh saves the surface only if it is a physical group too',
    );
  const corners = faces.map((face) => face.nodes.slice(0, cornerCount(face)).map(numberOf));
  const [flat, high] = [boundsOf(points), boundsOf(heights)];
  if (gap(high.from, high.to) > 1e-9 * gap(flat.from, flat.to)) throw solid();

  const key = (a: number, b: number): number => a * points.length + b;
  const either = (a: number, b: number): number => key(Math.min(a, b), Math.max(a, b));
  const middles = new Map<number, number>();
  faces.forEach((face, f) => {
    const own = corners[f];
    if (face.nodes.length > own.length)
      own.forEach((corner, k) => middles.set(either(corner, own[(k + 1) % own.length]), face.nodes[own.length + k]));
  });
  const names = new Map<number, string[]>();
  for (const line of elements.filter(({ shape }) => shape === 'line')) {
    const [a = NaN, b = NaN] = line.nodes.slice(0, 2).map((tag) => numbers.get(tag));
    const own = line.physicalTags
      .filter((tag) => tag > 0)
      .map(
        (tag) =>
          curveNames
            .get(tag)
            ?.trim()
            .replaceAll(/[^\p{L}\p{N}_]+/gu, '_') || `curve${tag}`,
      );
    names.set(either(a, b), [...(names.get(either(a, b)) ?? []), ...own]);
  }

  const triangles = corners.flatMap((own) => trianglesOf(own, points));
  const sides = triangles.flatMap((triangle) => triangle.map((from, k) => ({ from, to: triangle[(k + 1) % 3] })));
  const directed = new Set(sides.map(({ from, to }) => key(from, to)));
  if (directed.size < sides.length) throw new BadMesh('has elements that overlap. Mesh it again');
  const edges = sides
    .filter(({ from, to }) => !directed.has(key(to, from)))
    .map(({ from, to }): BoundaryEdge => {
      const [a, b, tag] = [points[from], points[to], middles.get(either(from, to))];
      const middle: Point | undefined = tag === undefined ? undefined : [positionOf(tag)[0], positionOf(tag)[1]];
      const bent = middle && Math.abs(twiceArea(a, b, middle)) > 1e-9 * gap(a, b) ** 2;
      return {
        from,
        to,
        names: names.get(either(from, to)) ?? [],
        curve: bent ? { kind: 'parabola', middle } : undefined,
      };
    });
  return withOneCurveEach({
    points: Float64Array.from(points.flat()),
    corners: 3,
    cells: Int32Array.from(triangles.flat()),
    boundary: withSideNames({ points, edges }).edges,
  });
}
