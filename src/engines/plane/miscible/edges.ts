/** The pressure's traces on the faces of a conforming mesh: their numbering, and the conditions on those of the boundary. */
import { gauss } from '../../../numerics/basis/gauss.js';
import { edgeRule, referenceCorners, type Rule } from '../../../numerics/basis/modal.js';
import type { Mesh } from '../../../numerics/forest/mesh.js';
import { mapAt } from '../../../numerics/forest/tiling.js';
import type { Kernel } from '../../../symbolic/index.js';
import { CliqueMatrix } from '../core/cliques.js';
import { EDGE_INPUTS, edgeKernels, linearCondition } from '../core/linear-conditions.js';
import { asTyped } from '../core/space.js';
import type { Miscible } from './pattern.js';
import { traceModesAt } from './raviart-thomas.js';

/** Writes the concentrations at the points of a rule on a cell, from out[at] on and `stride` apart. */
export type Sampler = (cell: number, rule: Rule, out: Float64Array, at: number, stride: number) => void;

interface Side {
  readonly cell: number;
  /** Its first trace. */
  readonly first: number;
  readonly rule: Rule;
  readonly kernel: Kernel;
  readonly input: Float64Array;
  /** The weights of its points, by length. */
  readonly lengths: Float64Array;
}

/** What the conditions say at one time. */
export interface Outflow {
  /** The rows of the matrix whose traces are given, and their values. */
  readonly held: Map<number, number>;
  /** Only fluxes are given: their sum, and that of their sizes. */
  closed: boolean;
  sum: number;
  size: number;
}

const map = new Float64Array(12);
const SPARE_POINTS = 5;

export class Edges {
  readonly matrix: CliqueMatrix;
  /** For each trace of each cell in turn: its row, and −1 where the cell runs against the face and the trace is odd. */
  readonly rows: Int32Array;
  readonly signs: Int8Array;
  /** The middle of each row's face, by axis. */
  readonly coordinates: Float64Array[];
  private readonly sides: Side[] = [];
  private readonly modes: readonly number[][];
  private readonly stride: number;

  constructor({ darcy, concentrations }: Miscible, { tiling, faces, cells, forest }: Mesh, order: number) {
    const { corners } = tiling;
    const [width, ends, { points }] = [order + 1, referenceCorners(corners), gauss(order + SPARE_POINTS)];
    const kernelOf = edgeKernels(
      darcy.problem,
      (edge) => linearCondition(darcy.problem, darcy.balances[0], edge),
      concentrations,
    );
    const reach = forest.root.points.reduce((most, x) => Math.max(most, Math.abs(x)), 0);
    const stride = (this.stride = EDGE_INPUTS.length + concentrations.length);
    this.modes = Array.from(points, (share) => traceModesAt(order, share));
    this.rows = new Int32Array(cells.length * corners * width);
    this.signs = new Int8Array(this.rows.length);
    this.coordinates = [0, 1].map(() => new Float64Array(faces.length * width));
    faces.forEach(({ left, right, boundary }, face) => {
      for (const { cell, edge, from, to } of right ? [left, right] : [left])
        for (let m = 0, at = (cell * corners + edge) * width; m < width; m++, at++)
          [this.rows[at], this.signs[at]] = [face * width + m, from > to && m % 2 ? -1 : 1];
      const [r, s, farR, farS] = ends.slice(2 * left.edge);
      mapAt(tiling, left.cell, (r + farR) / 2, (s + farS) / 2, map);
      this.coordinates.forEach((along, axis) => along.fill(map[axis], face * width, (face + 1) * width));
      if (!boundary) return;
      const [rule, input] = [
        edgeRule(corners, left.edge, 0, 1, points.length),
        new Float64Array(stride * points.length),
      ];
      const lengths = rule.weights.map((weight, q) => {
        mapAt(tiling, left.cell, rule.r[q], rule.s[q], map);
        const [tx, ty] = [0, 1].map((axis) => (farR - r) * map[2 + axis] + (farS - s) * map[4 + axis]);
        const [x, y, stretch] = [asTyped(map[0], reach), asTyped(map[1], reach), Math.hypot(tx, ty)];
        input.set([x, y, x, y, ty / stretch, -tx / stretch], q * stride);
        return weight * stretch;
      });
      this.sides.push({ cell: left.cell, first: face * width, rule, kernel: kernelOf(boundary), input, lengths });
    });
    const own = (cell: number): number[] => [
      ...this.rows.subarray(cell * corners * width, (cell + 1) * corners * width),
    ];
    this.matrix = new CliqueMatrix(
      faces.length * width,
      cells.map((_, cell) => own(cell)),
    );
  }

  /** Adds v · n = g + α p to the matrix and the load, and finds the traces that are given. */
  impose(t: number, sample: Sampler, load: Float64Array): Outflow {
    const { modes, stride, matrix } = this;
    const outflow: Outflow = { held: new Map(), closed: true, sum: 0, size: 0 };
    const out = new Float64Array(4 * modes.length);
    for (const { cell, first, rule, kernel, input, lengths } of this.sides) {
      sample(cell, rule, input, EDGE_INPUTS.length, stride);
      kernel(t, modes.length, input, out);
      let [share, mean] = [0, 0];
      for (let q = 0; q < modes.length; q++) {
        share += rule.weights[q] * out[4 * q];
        mean += rule.weights[q] * out[4 * q + 1];
      }
      if (share > 0.49) outflow.closed = false;
      for (let q = 0; q < modes.length; q++) {
        const [held, flux, rate] = [out[4 * q], lengths[q] * out[4 * q + 2], lengths[q] * out[4 * q + 3]];
        for (let m = 0; m < modes[q].length; m++) {
          if (share > 0.49) {
            const value = rule.weights[q] * modes[q][m] * (held ? out[4 * q + 1] : mean / share);
            outflow.held.set(first + m, (outflow.held.get(first + m) ?? 0) + value);
          } else if (!held) {
            load[first + m] -= flux * modes[q][m];
            if (rate !== 0)
              modes[q].forEach((other, j) => matrix.add(first + m, first + j, rate * modes[q][m] * other));
          }
        }
        if (held) continue;
        if (rate !== 0) outflow.closed = false;
        outflow.sum += flux;
        outflow.size += Math.abs(flux);
      }
    }
    return outflow;
  }
}
