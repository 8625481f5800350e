/** The space indicators of Cangiani, Georgoulis, Giani and Metcalfe, which bound the error in an energy norm. */
import { JET } from '../../../numerics/basis/modal.js';
import { POINTS, products } from '../../../numerics/forest/products.js';
import { isCurved, mapAt, toPhysical } from '../../../numerics/forest/tiling.js';
import { compile, nodesOf, rewrite, TIME, unknown, ZERO, type Kernel } from '../../../symbolic/index.js';
import type { Levels } from '../core/assembly.js';
import { strongForm, X, Y } from '../core/form.js';
import type { PlaneModel } from '../core/model.js';
import type { Patch, Space } from '../core/space.js';
import { readFaces, type Reading } from '../core/survey.js';
import { leastDamping } from './figures.js';

/** One unknown's indicators, by cell. */
export interface Indicators {
  /** The face terms of S1 on the edges across r and across s, and its volume term. */
  readonly across: readonly [Float64Array, Float64Array];
  readonly volume: Float64Array;
  /** A bit for each edge that holds a boundary layer, and how many times thinner that is than the cell can show. */
  readonly layerEdges: Uint8Array;
  readonly layerDepth: Float64Array;
  /** Summed over the mesh: S2, what the mesh misses of the source and of the last solution, and S3, the jumps. */
  oscillation: number;
  jumps: number;
}

const ORDERS = [
  [0, 0],
  [1, 0],
  [0, 1],
  [2, 0],
  [1, 1],
  [0, 2],
];
const map = new Float64Array(12);

export class Indicating {
  /** For each equation its residual, then for each its source. */
  private readonly kernel: Kernel;
  private readonly slots: readonly { readonly component: number; readonly level: number }[];
  private readonly beta: readonly number[];

  constructor(
    model: PlaneModel,
    private readonly penalty: number,
  ) {
    const residuals = model.balances.map(strongForm);
    const sources = residuals.map((root) => rewrite(root, (node) => (node.kind === 'unknown' ? ZERO : undefined)));
    const used = new Set(nodesOf(residuals, 'unknown').map(({ index, orders }) => 3 * index + orders[TIME]));
    this.slots = Array.from(used, (key) => ({ component: Math.floor(key / 3), level: key % 3 }));
    const jets = this.slots.flatMap(({ component, level }) =>
      ORDERS.map(([i, j]) => unknown(component, [i, j, 0, level])),
    );
    this.kernel = compile([X, Y, ...jets], [...residuals, ...sources], model.problem.parameters);
    this.beta = residuals.map((_, c) => Math.max(0, leastDamping(model, c)));
  }

  /** By unknown. `lost` is as `DgScheme.lostRate`. */
  of(space: Space, t: number, levels: Levels, lost?: readonly Float64Array[]): Indicators[] {
    const { degrees } = space;
    const byCell = (fill = 0): Float64Array => new Float64Array(degrees.length).fill(fill);
    const shortest = byCell(Infinity);
    const [least, fastest] = [this.beta.map(() => byCell(Infinity)), this.beta.map(() => byCell())];
    const most = this.beta.map(() => byCell());
    const readings: (Reading & { patch: Patch; c: number })[] = [];
    readFaces(space, t, levels, (patch, c, { value, flux, slope, diffusion, speed, inertia }) => {
      readings.push({ value, flux, slope, diffusion, speed, inertia, patch, c });
      patch.cells.forEach((cell, side) => {
        shortest[cell] = Math.min(shortest[cell], patch.widths[side]);
        least[c][cell] = Math.min(least[c][cell], diffusion);
        most[c][cell] = Math.max(most[c][cell], diffusion);
        fastest[c][cell] = Math.max(fastest[c][cell], Math.abs(speed));
      });
    });
    // Where the diffusion vanishes in some direction, that of upwinding stands in for it.
    const epsilon = most.map((own, c) =>
      own.map((d, cell) =>
        least[c][cell] > 1e-9 * d
          ? d
          : Math.max(d, (fastest[c][cell] * shortest[cell]) / (2 * degrees[cell] ** 2)) || Infinity,
      ),
    );
    const all = this.beta.map((): Indicators => ({
      across: [byCell(), byCell()],
      volume: byCell(),
      layerEdges: new Uint8Array(degrees.length),
      layerDepth: byCell(),
      oscillation: 0,
      jumps: 0,
    }));
    readings.forEach(({ patch: { cells, widths, face, tables }, c, value, flux, diffusion, speed }) => {
      const [own, beta, p] = [all[c], this.beta[c], tables[0].count - 2];
      const inert = diffusion === 0 && (cells.length === 1 ? speed >= 0 : speed === 0);
      if (!face || inert) return;
      own.jumps += (Math.min(...widths) / p ** 2) * value;
      cells.forEach((cell, side) => {
        const [eps, h, least] = [epsilon[c][cell], widths[side], shortest[cell]];
        const alpha = Math.min(least ** 2 / (Math.sqrt(eps) * p * Math.min(...widths)), beta ** -0.5);
        const weight =
          (this.penalty ** 2 * eps * p ** 3) / h +
          (eps * h * p ** 2) / least ** 2 +
          (beta * h) / p ** 2 +
          (h * speed ** 2) / (eps * p);
        const { edge } = (side === 1 && face.right) || face.left;
        own.across[1 - (edge % 2)][cell] += (alpha * flux) / Math.sqrt(eps) + weight * value || 0;
        const depth = cells.length === 1 && value > 0 && speed > 0 ? (speed * h) / (diffusion * p ** 2) : 0;
        if (!(depth > 1) || weight * value < 0.01 * own.across[edge % 2][cell]) return;
        own.layerEdges[cell] |= 1 << edge;
        own.layerDepth[cell] = Math.max(own.layerDepth[cell], depth);
      });
    });
    this.addVolumes(space, t, levels, all, lost, (c, cell) =>
      Math.min(shortest[cell] ** 2 / (epsilon[c][cell] * degrees[cell] ** 2), 1 / this.beta[c]),
    );
    return all;
  }

  private addVolumes(
    space: Space,
    t: number,
    levels: Levels,
    all: readonly Indicators[],
    lost: readonly Float64Array[] | undefined,
    alphaSquared: (c: number, cell: number) => number,
  ): void {
    const { tiling, degrees, scales, components } = space;
    const stride = 2 + JET * this.slots.length;
    const [{ patches, weights, input: points, term }] = space.batches;
    const most = patches.reduce((sofar, { tables }) => Math.max(sofar, tables[0].count), 0);
    const [input, values] = [new Float64Array(most * stride), new Float64Array(2 * components * most)];
    const [sums, modes] = [products(), new Float64Array(most)];
    patches.forEach(({ start, rules: [rule], tables: [table] }, cell) => {
      const { count } = table;
      const halves = [table, sums.curvatureTable(tiling.corners, rule, degrees[cell])];
      const { heap } = sums;
      const scale = scales[cell];
      this.slots.forEach(({ level, component }, k) => {
        for (let half = 0; half < 2; half++) {
          sums.evaluate(halves[half], 3, levels[level], space.start(cell, component));
          for (let q = 0, to = 2 + JET * k + 3 * half; q < count; q++, to += stride)
            for (let d = 0; d < 3; d++) input[to + d] = scale * heap[POINTS + 3 * q + d];
        }
      });
      const curved = isCurved(tiling, cell);
      for (let q = 0; q < count; q++) {
        if (q === 0 || curved) mapAt(tiling, cell, rule.r[q], rule.s[q], map);
        input[q * stride] = points[(start + q) * term.inputs];
        input[q * stride + 1] = points[(start + q) * term.inputs + 1];
        for (let to = q * stride + 2; to < (q + 1) * stride; to += JET) toPhysical(map, input, to);
      }
      this.kernel(t, count, input, values);
      all.forEach((own, c) => {
        let residual = 0;
        let source = 0;
        for (let q = 0; q < count; q++) {
          const given = values[(2 * q + 1) * components + c];
          residual += weights[start + q] * values[2 * components * q + c] ** 2;
          source += (heap[POINTS + 3 * q] = rule.weights[q] * given) * given;
        }
        if (source > 0) {
          sums.integrate(table, 1, modes.fill(0), 0);
          for (let i = 0; i < table.modes; i++) source -= modes[i] * modes[i];
        }
        own.volume[cell] = alphaSquared(c, cell) * residual || 0;
        const missed = Math.sqrt(space.mesh.areas[cell] * Math.max(0, source)) + Math.sqrt(lost?.[c][cell] ?? 0);
        own.oscillation += alphaSquared(c, cell) * missed ** 2 || 0;
      });
    });
  }
}

/** S1 by cell. */
export const markingTerms = ({ across, volume }: Indicators, terms: 'full' | 'faces'): Float64Array =>
  volume.map((inside, cell) => across[0][cell] + across[1][cell] + (terms === 'full' ? inside : 0));
