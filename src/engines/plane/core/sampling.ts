/** The problem's formulas on a mesh: their projections, and a mesh fine enough to notice them. */
import { cellRule, JET, modeCount, type Rule } from '../../../numerics/basis/modal.js';
import { adapted, type Mesh } from '../../../numerics/forest/mesh.js';
import { mapAt, partsOf, placeOf, within, type Place, type Tiling } from '../../../numerics/forest/tiling.js';
import { restriction } from '../../../numerics/forest/transfer.js';
import { compile, type Expr, type Kernel } from '../../../symbolic/index.js';
import { holdsPosition, X, Y } from './form.js';
import type { Space } from './space.js';

const map = new Float64Array(12);

/** A part of a root, as a tiling of one cell. */
export const pieceOf = (tiling: Tiling, cell: number, place: Place): Tiling => ({
  ...tiling,
  rootOf: tiling.rootOf.subarray(cell, cell + 1),
  places: Float64Array.from(place),
});

function valuesOn(kernel: Kernel, t: number, tiling: Tiling, cell: number, { r, s }: Rule): Float64Array {
  const points = new Float64Array(2 * r.length);
  for (let q = 0; q < r.length; q++) {
    mapAt(tiling, cell, r[q], s[q], map);
    points[2 * q] = map[0];
    points[2 * q + 1] = map[1];
  }
  kernel(t, r.length, points, points);
  return points.subarray(0, r.length);
}

const meanOf = (values: Float64Array, { weights }: Rule): number =>
  values.reduce((sum, value, q) => sum + weights[q] * value, 0);

/** Parts below this share of the region are not split again for a projection. */
const LEAST_PART = 3e-7;

/**
 * The L2 projection of one formula for each component, as unknowns of the space. A cell is cut into parts until Gauss and
 * Lobatto points agree on each part's integral to `accuracy`, by component, so that a jump keeps its mass.
 */
export function projected(
  space: Space,
  formulas: readonly (Expr | undefined)[],
  parameters: Float64Array,
  t: number,
  accuracy: ArrayLike<number>,
): Float64Array {
  const { tiling, degrees, mesh } = space;
  const { corners } = tiling;
  const coefficients = new Float64Array(space.size);
  formulas.forEach((formula, c) => {
    if (!formula) return;
    const kernel = compile([X, Y], [formula], parameters);
    const onPart = (cell: number, place: Place, share: number): Float64Array => {
      const [degree, piece] = [degrees[cell], pieceOf(tiling, cell, place)];
      const [open, closed] = [cellRule(corners, degree + 3), cellRule(corners, degree + 3, 3)];
      const n = modeCount(corners, degree);
      const [values, out] = [valuesOn(kernel, t, piece, 0, open), new Float64Array(n)];
      const gap = Math.abs(meanOf(values, open) - meanOf(valuesOn(kernel, t, piece, 0, closed), closed));
      if (gap * Math.sqrt(share) > 0.02 * accuracy[c] && gap < Infinity && share > LEAST_PART) {
        for (const part of partsOf(corners, 3)) {
          const [own, matrix] = [
            onPart(cell, within(place, part), share / 4),
            restriction(corners, degree, part) ?? [],
          ];
          for (let i = 0; i < n; i++) for (let j = 0; j < n; j++) out[j] += (matrix[i * n + j] * own[i]) / 4;
        }
        return out;
      }
      const table = open.table(degree);
      for (let q = 0; q < values.length; q++)
        for (let i = 0; i < n; i++) out[i] += open.weights[q] * values[q] * table[q * JET * n + i];
      return out;
    };
    mesh.areas.forEach((area, cell) =>
      coefficients.set(onPart(cell, placeOf(tiling, cell), area / space.area), space.start(cell, c)),
    );
  });
  return space.rescaled(coefficients, -1);
}

/** About this many points along the region's width look for narrow features. */
const SCAN = 130;
const MOST_SCANS = 9;

/** Splits the cells on which the mesh's own points miss much of a formula that a far denser set of points sees. */
export function noticing(
  first: Mesh,
  formulas: readonly Expr[],
  parameters: Float64Array,
  times: readonly number[],
): Mesh {
  const kernels = formulas.filter(holdsPosition).map((formula) => compile([X, Y], [formula], parameters));
  const area = first.areas.reduce((sum, part) => sum + part, 0);
  const cleared = new Set<unknown>();
  const wholes: number[] = [];
  let mesh = first;
  for (let scan = 0; scan < MOST_SCANS && kernels.length > 0; scan++) {
    const { tiling, areas, degrees, cells } = mesh;
    const missed = new Uint8Array(areas.length);
    kernels.forEach((kernel, k) =>
      times.forEach((t, j) => {
        const sizes = Array.from(areas, (part, cell) => {
          if (cleared.has(cells[cell])) return [0, 0];
          const counts = [degrees[cell] + 2, 8 * Math.min(5, Math.ceil((SCAN / 8) * Math.sqrt(part / area))) + 1];
          const rules = counts.map((count) => cellRule(tiling.corners, count));
          const values = rules.map((rule) => valuesOn(kernel, t, tiling, cell, rule));
          const level = meanOf(values[0], rules[0]);
          const spreads = rules.map((rule, i) =>
            meanOf(
              values[i].map((value) => Math.abs(value - level)),
              rule,
            ),
          );
          return spreads.map((spread) => (spread > 1e-9 * Math.abs(level) ? part * spread : 0));
        });
        const slot = k * times.length + j;
        wholes[slot] = Math.max(
          wholes[slot] ?? 0,
          sizes.reduce((sum, [, dense]) => sum + dense, 0),
        );
        sizes.forEach(([own, dense], cell) => {
          if (Math.abs(dense - own) > 0.6 * dense && dense > 0.01 * wholes[slot]) missed[cell] = 1;
        });
      }),
    );
    if (!missed.includes(1)) break;
    cells.forEach((cell, i) => missed[i] || cleared.add(cell));
    mesh = adapted(
      mesh,
      Array.from(degrees, (degree, cell) => ({ degree, split: missed[cell] ? 3 : undefined })),
      false,
    );
  }
  return mesh;
}
