/** What the jumps across faces and the decay of the modes say of a solution's error, cell by cell. */
import { modeIndices } from '../../../numerics/basis/modal.js';
import { load, room, type Levels } from './assembly.js';
import { PROBES } from './interior-penalty.js';
import type { Patch, Space } from './space.js';

/** One unknown on one face. The first three are squared L2 norms of jumps, and the rest means. */
export interface Reading {
  value: number;
  flux: number;
  slope: number;
  diffusion: number;
  /** On the boundary, positive where the flow leaves. */
  speed: number;
  inertia: number;
}

/** `visit` gets the same object each time. */
export function readFaces(
  space: Space,
  t: number,
  levels: Levels,
  visit: (patch: Patch, component: number, reading: Reading) => void,
): void {
  const stride = PROBES * space.components;
  const reading: Reading = { value: 0.5, flux: 0.5, slope: 0.5, diffusion: 0.5, speed: 0.5, inertia: 0.5 };
  for (const batch of space.batches.slice(1)) {
    const { term, weights, input } = batch;
    const values = room(weights.length * stride);
    load(space, batch, levels);
    term.probe(t, weights.length, input, values);
    for (const patch of batch.patches) {
      const end = patch.start + patch.tables[0].count;
      for (let c = 0; c < space.components; c++) {
        let length = 0;
        reading.value = reading.flux = reading.slope = reading.diffusion = reading.speed = reading.inertia = 0;
        for (let q = patch.start, at = q * stride + PROBES * c; q < end; q++, at += stride) {
          const weight = weights[q];
          length += weight;
          reading.value += weight * values[at] * values[at];
          reading.flux += weight * values[at + 1] * values[at + 1];
          reading.slope += weight * values[at + 2] * values[at + 2];
          reading.diffusion += weight * values[at + 3];
          reading.speed += weight * values[at + 4];
          reading.inertia += weight * values[at + 5];
        }
        reading.diffusion /= length;
        reading.speed /= length;
        reading.inertia /= length;
        visit(patch, c, reading);
      }
    }
  }
}

/** Σ (h / p²) ‖[u_t]‖² over all faces. On the boundary the jump is from the data's own rate, hence a difference quotient over `delay`. */
export function rateJumps(space: Space, t: number, levels: Levels, delay: number): number {
  const stride = PROBES * space.components;
  const earlier = levels.map((level, k) => (k === 0 ? level.map((value, i) => value - delay * levels[1][i]) : level));
  let sum = 0;
  for (const batch of space.batches.slice(1)) {
    const { term, weights, input } = batch;
    const [now, before] = [levels, earlier].map((state, k) => {
      const values = new Float64Array(weights.length * stride);
      load(space, batch, state);
      term.probe(t - k * delay, weights.length, input, values);
      return values;
    });
    for (const { start, tables, widths } of batch.patches) {
      const weight = Math.min(...widths) / (tables[0].count - 2) ** 2;
      for (let q = start; q < start + tables[0].count; q++)
        for (let at = q * stride; at < (q + 1) * stride; at += PROBES)
          sum += weight * weights[q] * ((now[at] - before[at]) / delay) ** 2 || 0;
    }
  }
  return sum;
}

/** The root mean square of the modes of each degree on a cell: along r (0), along s (1), or in all (2). */
export function spectrumOf(space: Space, y: Float64Array, cell: number, component: number, way: number): Float64Array {
  const { corners } = space.tiling;
  const indices = modeIndices(corners);
  const [start, end] = [space.start(cell, component), space.start(cell, component + 1)];
  const sizes = new Float64Array(space.degrees[cell] + 1);
  for (let k = 0; k < end - start; k++) {
    const i = indices[2 * k];
    const j = indices[2 * k + 1];
    sizes[corners === 3 ? i + j : way === 2 ? Math.max(i, j) : way === 0 ? i : j] += y[start + k] * y[start + k];
  }
  for (let i = 0; i < sizes.length; i++) sizes[i] = space.scales[cell] * Math.sqrt(sizes[i]);
  return sizes;
}

/** The size of the first degree that is left out. Degrees are taken in pairs, since symmetry may silence every other one. */
export function nextTerm(a: Float64Array): number {
  const p = a.length - 1;
  if (p < 2) return 0;
  if (p === 2) return a[2] * Math.min(1, Math.max(0.15, a[2] / a[1] || 0));
  const ratio = Math.min(1, Math.sqrt((a[p] ** 2 + a[p - 1] ** 2) / (a[p - 1] ** 2 + a[p - 2] ** 2)) || 0);
  return ratio * Math.max(a[p], ratio * a[p - 1]);
}

export interface LocalErrors {
  /** By unknown and cell, the squared L2 error that the cell makes. */
  readonly squares: readonly Float64Array[];
  /** By unknown and cell, the least diffusion over inertia on its faces: how fast small scales die. */
  readonly decay: readonly Float64Array[];
}

/**
 * From the first omitted mode, and from the jumps: an upwind solution whose error is one Legendre mode e jumps by
 * 2 √(2p + 3) |e|. Where the flow leaves, a missed boundary value costs no more than a layer of width ε / |a| holds.
 */
export function localErrors(space: Space, t: number, levels: Levels): LocalErrors {
  const { degrees, mesh, components } = space;
  const squares = Array.from({ length: components }, (_, c) =>
    mesh.areas.map((area, cell) => area * nextTerm(spectrumOf(space, levels[0], cell, c, 2)) ** 2),
  );
  const decay = squares.map(() => new Float64Array(degrees.length).fill(Infinity));
  readFaces(space, t, levels, ({ cells, widths }, c, { value, slope, diffusion, speed, inertia }) => {
    for (let side = 0; side < cells.length; side++) {
      const [cell, h] = [cells[side], cells.length === 1 ? widths[0] : Math.min(widths[0], widths[1])];
      let width = h / (4 * degrees[cell] + 6) / cells.length;
      if (cells.length === 1 && speed >= 0) width = diffusion > 0 ? Math.min(width, diffusion / (2 * speed)) : 0;
      // A solution may truly jump across a face that nothing crosses.
      else if (diffusion === 0 && speed === 0) width = 0;
      squares[c][cell] += width * value + (degrees[cell] === 1 && diffusion > 0 ? (h ** 3 / 240) * slope : 0) || 0;
      decay[c][cell] = Math.min(decay[c][cell], diffusion / Math.abs(inertia) || 0);
    }
  });
  return { squares, decay };
}
