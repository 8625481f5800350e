import type { GridField } from '../../../field/field.js';

/** Points, and the three corners of each triangle by their numbers. */
export type Triangles = Record<'x' | 'y' | 'z' | 'i' | 'j' | 'k', number[]>;

/**
 * Kuhn's six tetrahedra of a cell, which match from one cell to the next; the bits of a corner are its steps along x, y
 * and z. All are listed with the same handedness.
 */
const TETRAHEDRA = [
  [0, 1, 3, 7],
  [0, 2, 6, 7],
  [0, 4, 5, 7],
  [0, 5, 1, 7],
  [0, 3, 2, 7],
  [0, 6, 4, 7],
];

const isOdd = (order: readonly number[]): boolean =>
  order.flatMap((a, i) => order.slice(i + 1).filter((b) => b < a)).length % 2 === 1;

/** For each set of corners below the level, as bits, the edges that the surface cuts, in turn round its upper side. */
const CUTS = Array.from({ length: 16 }, (_, set) => {
  const below = [0, 1, 2, 3].filter((corner) => set & (1 << corner));
  const above = [0, 1, 2, 3].filter((corner) => !below.includes(corner));
  const edges = below.flatMap((low, n) => (n === 1 ? above.toReversed() : above).map((high) => [low, high]));
  return isOdd([...below, ...above]) ? edges.toReversed() : edges;
});

/** Where a field of one component in three variables equals `level`, by marching tetrahedra. Triangles face uphill. */
export function isosurface({ axes, values }: GridField, level: number): Triangles {
  const [nx, ny, nz] = axes.map(({ length }) => length);
  const strides = [1, nx, nx * ny];
  const offsets = Array.from({ length: 8 }, (_, c) => (c & 1) + ((c >> 1) & 1) * nx + (c >> 2) * nx * ny);
  const mesh: Triangles = { x: [], y: [], z: [], i: [], j: [], k: [] };
  const numbers = new Map<number, number>();

  function pointOn(low: number, high: number): number {
    const key = low * values.length + high;
    const known = numbers.get(key);
    if (known !== undefined) return known;
    const share = (level - values[low]) / (values[high] - values[low]);
    [mesh.x, mesh.y, mesh.z].forEach((list, axis) => {
      const at = (node: number): number => axes[axis][Math.floor(node / strides[axis]) % axes[axis].length];
      list.push(at(low) + share * (at(high) - at(low)));
    });
    numbers.set(key, numbers.size);
    return numbers.size - 1;
  }

  function cutCell(first: number): void {
    for (const corners of TETRAHEDRA) {
      const nodes = corners.map((corner) => first + offsets[corner]);
      const set = nodes.reduce((bits, node, n) => bits | (Number(values[node] < level) << n), 0);
      const points = CUTS[set].map(([low, high]) => pointOn(nodes[low], nodes[high]));
      for (let n = 2; n < points.length; n++) {
        mesh.i.push(points[0]);
        mesh.j.push(points[n - 1]);
        mesh.k.push(points[n]);
      }
    }
  }

  for (let k = 0; k + 1 < nz; k++) {
    for (let j = 0; j + 1 < ny; j++) {
      for (let i = 0; i + 1 < nx; i++) {
        const first = (k * ny + j) * nx + i;
        let [low, high] = [Infinity, -Infinity];
        for (const offset of offsets) {
          low = Math.min(low, values[first + offset]);
          high = Math.max(high, values[first + offset]);
        }
        if (low < level && high >= level) cutCell(first);
      }
    }
  }
  return mesh;
}
