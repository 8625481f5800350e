import type { BoundaryEdge, Point, RootMesh } from './root-mesh.js';

/** The cells of a tensor grid whose centres are inside. `namesAt` names the edge of the boundary that has the given middle. */
export function rectangles(
  xs: Float64Array,
  ys: Float64Array,
  inside: (centre: Point) => boolean,
  namesAt: (middle: Point) => readonly string[],
): RootMesh {
  const [nx, ny] = [xs.length - 1, ys.length - 1];
  const kept = Uint8Array.from({ length: nx * ny }, (_, cell) => {
    const [i, j] = [cell % nx, Math.floor(cell / nx)];
    return Number(inside([(xs[i] + xs[i + 1]) / 2, (ys[j] + ys[j + 1]) / 2]));
  });
  const isKept = (i: number, j: number): boolean => i >= 0 && i < nx && j >= 0 && j < ny && kept[j * nx + i] === 1;
  const [points, cells, boundary] = [[] as number[], [] as number[], [] as BoundaryEdge[]];
  const numbers = new Int32Array(xs.length * ys.length).fill(-1);
  const pointAt = (i: number, j: number): number => {
    if (numbers[j * xs.length + i] < 0) numbers[j * xs.length + i] = points.push(xs[i], ys[j]) / 2 - 1;
    return numbers[j * xs.length + i];
  };
  for (let j = 0; j < ny; j++) {
    for (let i = 0; i < nx; i++) {
      if (!isKept(i, j)) continue;
      const corners = [pointAt(i, j), pointAt(i + 1, j), pointAt(i + 1, j + 1), pointAt(i, j + 1)];
      cells.push(...corners);
      [isKept(i, j - 1), isKept(i + 1, j), isKept(i, j + 1), isKept(i - 1, j)].forEach((neighbour, side) => {
        if (neighbour) return;
        const [from, to] = [corners[side], corners[(side + 1) % 4]];
        boundary.push({
          from,
          to,
          names: namesAt([(points[2 * from] + points[2 * to]) / 2, (points[2 * from + 1] + points[2 * to + 1]) / 2]),
        });
      });
    }
  }
  return { points: Float64Array.from(points), corners: 4, cells: Int32Array.from(cells), boundary };
}

/** Cuts each rectangle from its lower left to its upper right corner. */
export function halved(mesh: RootMesh): RootMesh {
  const cells = Int32Array.from(
    { length: 1.5 * mesh.cells.length },
    (_, i) => mesh.cells[4 * Math.floor(i / 6) + [0, 1, 2, 0, 2, 3][i % 6]],
  );
  return { ...mesh, corners: 3, cells };
}
