/** The problem's formulas on a mesh: their projections, and a mesh fine enough to notice them. */
import { cellRule, JET, modeCount, type Rule } from '../../../numerics/basis/modal.js';
import { adapted, type Mesh } from '../../../numerics/forest/mesh.js';
import { isCurved, mapAt, partsOf, placeOf, within, type Place, type Tiling } from '../../../numerics/forest/tiling.js';
import { restriction } from '../../../numerics/forest/transfer.js';
import { compile, type Expr, type Kernel } from '../../../symbolic/index.js';
import { holdsPosition, holdsTime, mayJump, X, Y } from './form.js';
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
  const curved = isCurved(tiling, cell);
  mapAt(tiling, cell, 0, 0, map);
  for (let q = 0; q < r.length; q++) {
    if (curved) mapAt(tiling, cell, r[q], s[q], map);
    points[2 * q] = curved ? map[0] : map[0] + r[q] * map[2] + s[q] * map[4];
    points[2 * q + 1] = curved ? map[1] : map[1] + r[q] * map[3] + s[q] * map[5];
  }
  kernel(t, r.length, points, points);
  return points.subarray(0, r.length);
}

function meanOf(values: Float64Array, { weights }: Rule): number {
  let sum = 0;
  for (let q = 0; q < values.length; q++) sum += weights[q] * values[q];
  return sum;
}

function spreadOf(values: Float64Array, { weights }: Rule, level: number): number {
  let sum = 0;
  for (let q = 0; q < values.length; q++) sum += weights[q] * Math.abs(values[q] - level);
  return sum;
}

/** Parts below this share of the region are not split again for a projection. */
const LEAST_PART = 1e-6;

/**
 * The modes of a formula on a cell that is this `share` of the region. The cell is cut into parts until Gauss and Lobatto
 * points agree on each part's integral, so that a jump keeps its mass. `relative` adds that share of its size to `accuracy`.
 */
export function modesOn(
  formula: { readonly kernel: Kernel; readonly t: number; readonly accuracy: number; readonly relative?: number },
  tiling: Tiling,
  cell: number,
  degree: number,
  share: number,
): Float64Array {
  const [{ kernel, t, accuracy, relative = 0 }, { corners }] = [formula, tiling];
  const [open, closed] = [cellRule(corners, degree + 3), cellRule(corners, degree + 3, 3)];
  const [n, table, parts] = [modeCount(corners, degree), open.table(degree), partsOf(corners, 3)];
  const onPart = (place: Place, share: number): Float64Array => {
    const piece = pieceOf(tiling, cell, place);
    const [values, out] = [valuesOn(kernel, t, piece, 0, open), new Float64Array(n)];
    const gap = Math.abs(meanOf(values, open) - meanOf(valuesOn(kernel, t, piece, 0, closed), closed));
    const allowed = accuracy + relative * spreadOf(values, open, 0);
    if (gap * Math.sqrt(share) > 0.02 * allowed && gap < Infinity && share > LEAST_PART) {
      for (const part of parts) {
        const [own, matrix] = [onPart(within(place, part), share / 4), restriction(corners, degree, part) ?? []];
        for (let i = 0; i < n; i++)
          for (let j = 0; j < n && own[i] !== 0; j++) out[j] += (matrix[i * n + j] * own[i]) / 4;
      }
    } else if (values.every((value) => value === values[0])) out[0] = values[0];
    else
      for (let q = 0; q < values.length; q++)
        for (let i = 0; i < n; i++) out[i] += open.weights[q] * values[q] * table[q * JET * n + i];
    return out;
  };
  return onPart(placeOf(tiling, cell), share);
}

/** The L2 projection of one formula for each component, as unknowns of the space. `accuracy` is by component. */
export function projected(
  space: Space,
  formulas: readonly (Expr | undefined)[],
  parameters: Float64Array,
  t: number,
  accuracy: ArrayLike<number>,
  relative = 0,
): Float64Array {
  const { tiling, degrees, mesh } = space;
  const coefficients = new Float64Array(space.size);
  formulas.forEach((given, c) => {
    if (!given) return;
    const formula = { kernel: compile([X, Y], [given], parameters), t, accuracy: accuracy[c], relative };
    mesh.areas.forEach((area, cell) =>
      coefficients.set(modesOn(formula, tiling, cell, degrees[cell], area / space.area), space.start(cell, c)),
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
  const looks = formulas.filter(holdsPosition).flatMap((formula) => {
    const kernel = compile([X, Y], [formula], parameters);
    return times
      .slice(0, holdsTime(formula) ? undefined : 1)
      .map((t) => ({ kernel, t, smooth: !mayJump(formula), whole: 0 }));
  });
  const area = first.areas.reduce((sum, part) => sum + part, 0);
  const cleared = new Set<unknown>();
  let mesh = first;
  for (let scan = 0; scan < MOST_SCANS && looks.length > 0; scan++) {
    const { tiling, areas, degrees, cells } = mesh;
    const missed = new Uint8Array(areas.length);
    for (const look of looks) {
      const seen = Array.from(areas, (part, cell) => {
        if (cleared.has(cells[cell])) return { spread: 0, misses: false };
        const counts = [degrees[cell] + 2, 8 * Math.min(5, Math.ceil((SCAN / 8) * Math.sqrt(part / area))) + 1];
        const rules = counts.map((count) => cellRule(tiling.corners, count));
        const values = rules.map((rule) => valuesOn(look.kernel, look.t, tiling, cell, rule));
        const [level, mean] = rules.map((rule, i) => meanOf(values[i], rule));
        const [own, dense] = rules.map((rule, i) => spreadOf(values[i], rule, level));
        const misses = Math.abs(dense - own) > 0.6 * dense || (look.smooth && Math.abs(mean - level) > 0.1 * dense);
        return { spread: dense > 1e-9 * Math.abs(level) ? part * dense : 0, misses };
      });
      look.whole = Math.max(
        look.whole,
        seen.reduce((sum, { spread }) => sum + spread, 0),
      );
      seen.forEach(({ spread, misses }, cell) => (missed[cell] |= Number(misses && spread > 0.01 * look.whole)));
    }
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
