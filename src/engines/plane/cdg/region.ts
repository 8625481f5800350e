/** Which cells are continuous: 1 for each that is. */
import { referenceCorners } from '../../../numerics/basis/modal.js';
import type { Mesh } from '../../../numerics/forest/mesh.js';
import { mapAt } from '../../../numerics/forest/tiling.js';
import type { State } from '../../../numerics/time/system.js';
import type { Problem } from '../../../problem/problem.js';
import { compile, ZERO } from '../../../symbolic/index.js';
import { X, Y } from '../core/form.js';
import { asTyped, type Space } from '../core/space.js';
import { readFaces } from '../core/survey.js';
import type { CdgOptions } from './options.js';
import type { HeldFace } from './rim.js';

const map = new Float64Array(12);

/** The cells on none of whose faces the L2 norm of a jump reaches its unknown's threshold. */
export function smoothCells(space: Space, { t, y, yp }: State, thresholds: Float64Array): Uint8Array {
  const continuous = new Uint8Array(space.degrees.length).fill(1);
  readFaces(space, t, [y, yp, yp], ({ cells }, c, { value, diffusion, speed }) => {
    const ignored = cells.length === 1 && diffusion === 0 && speed >= 0;
    if (!ignored && !(value < thresholds[c] ** 2)) for (const cell of cells) continuous[cell] = 0;
  });
  return continuous;
}

/** All but some layers of cells. The first touches a face where the flow leaves against a given value. */
function beyondRows({ tiling, cells, forest }: Mesh, held: readonly HeldFace[], rows: number): Uint8Array {
  const reach = forest.root.points.reduce((most, x) => Math.max(most, Math.abs(x)), 0);
  const ends = referenceCorners(tiling.corners);
  const corners = cells.map((_, cell) =>
    Array.from({ length: tiling.corners }, (_, k) => {
      mapAt(tiling, cell, ends[2 * k], ends[2 * k + 1], map);
      return `${asTyped(map[0], 100 * reach)} ${asTyped(map[1], 100 * reach)}`;
    }),
  );
  const continuous = new Uint8Array(cells.length).fill(1);
  let front = held.flatMap(({ patch: { face }, peclet }) =>
    face && peclet > 0 ? [0, 1].map((k) => corners[face.left.cell][(face.left.edge + k) % tiling.corners]) : [],
  );
  for (let row = 0; row < rows && front.length > 0; row++) {
    const touched = new Set(front);
    front = corners.flatMap((own, cell) => {
      if (!continuous[cell] || !own.some((corner) => touched.has(corner))) return [];
      continuous[cell] = 0;
      return own;
    });
  }
  return continuous;
}

/** The region that the text gives. */
export function givenCells(problem: Problem, mesh: Mesh, held: readonly HeldFace[], options: CdgOptions): Uint8Array {
  const { region = 'all', rows } = options;
  if (rows !== undefined) return beyondRows(mesh, held, rows);
  if (region === 'all' || region === 'none') return new Uint8Array(mesh.cells.length).fill(Number(region === 'all'));
  const kernel = compile([X, Y], [problem.definitions.get(region) ?? ZERO], problem.parameters);
  const middle = mesh.tiling.corners === 4 ? 1 / 2 : 1 / 3;
  return mesh.degrees.map((_, cell) => {
    mapAt(mesh.tiling, cell, middle, middle, map);
    kernel(0, 1, map, map);
    return Number(map[0] > 0);
  });
}

/** Without the cells at a hanging node, whose nodes could not be merged. */
export function conformingPart({ faces }: Mesh, continuous: Uint8Array): Uint8Array {
  const kept = continuous.slice();
  for (const { left, right } of faces)
    if (right && Math.abs(left.to - left.from) * Math.abs(right.to - right.from) < 1)
      kept[left.cell] = kept[right.cell] = 0;
  return kept;
}
