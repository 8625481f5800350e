/** The data of the fitted scheme, triangle by triangle and on the boundary. */
import { gauss } from '../../../numerics/basis/gauss.js';
import { JET, referenceCorners, ruleAt } from '../../../numerics/basis/modal.js';
import type { Cell, Face } from '../../../numerics/forest/forest.js';
import type { Mesh } from '../../../numerics/forest/mesh.js';
import { mapAt } from '../../../numerics/forest/tiling.js';
import type { BoundaryEdge } from '../../../numerics/region/root-mesh.js';
import { add, compile, sub, type Kernel } from '../../../symbolic/index.js';
import { outward, sampled, X, Y } from '../core/form.js';
import { edgeKernels, linearCondition } from '../core/linear-conditions.js';
import type { PlaneModel } from '../core/model.js';
import { modesOn } from '../core/sampling.js';
import { asTyped } from '../core/space.js';
import { coefficientsOf } from './coefficients.js';
import { fittedWeights } from './weights.js';

const MIDDLES = ruleAt(3, Float64Array.of(0.5, 0.5, 0), Float64Array.of(0, 0.5, 0.5), new Float64Array(3).fill(1 / 3));
/** Mode i of degree 1 at the middle of edge e. */
export const modeAtMiddle = (e: number, i: number): number => MIDDLES.table(1)[3 * JET * e + i];
export const EDGES = [0, 1, 2];

/** A curved triangle stands for the straight one with its corners. Arrays of three are by edge. */
export interface Triangle {
  readonly area: number;
  readonly centre: readonly number[];
  readonly lengths: readonly number[];
  readonly normals: readonly (readonly number[])[];
  /** ε and β at the centre. */
  readonly eps: number;
  readonly beta: readonly number[];
  readonly weights: readonly number[];
  /** ε, β_x, β_y and r at the middle of each edge in turn, a hair inside. */
  readonly middles: Float64Array;
  /** The linear part of f, at those points. */
  readonly sources: readonly number[];
}

/** A boundary edge: either a mean value, or the outward flux `flux` + `rate` u. */
export interface Closure {
  readonly held: boolean;
  readonly value: number;
  readonly flux: number;
  readonly rate: number;
  /** The given values at the points of `ALONG`, and the least and the greatest of all. */
  readonly values: readonly number[];
  readonly range: readonly number[];
}

/** So many points that data which jump within an edge still get nearly their mean. */
export const ALONG = gauss(12);
const map = new Float64Array(12);

export class Triangles {
  private readonly known = new WeakMap<Cell, Triangle>();
  private readonly coefficients: Kernel;
  private readonly source: Kernel;
  private readonly sourceSize: number;
  private readonly keepsSign: boolean;
  private readonly conditions: (edge: BoundaryEdge) => Kernel;
  private readonly reach: number;

  constructor({ problem, balances, samples, forest }: PlaneModel) {
    const { diffusion, beta, reaction, source, drift, offset } = coefficientsOf(balances[0]);
    this.coefficients = compile([X, Y], [diffusion[0], ...beta, reaction], problem.parameters);
    this.source = compile([X, Y], [source], problem.parameters);
    const values = sampled(problem, [source], samples);
    this.sourceSize = Math.hypot(...values) / Math.sqrt(values.length);
    this.keepsSign = values.every((value) => value >= 0) || values.every((value) => value <= 0);
    this.conditions = edgeKernels(problem, (edge) => {
      const [held, value, flux, rate] = linearCondition(problem, balances[0], edge);
      return [held, value, sub(flux, outward(offset)), add(rate, outward(drift))];
    });
    this.reach = forest.root.points.reduce((most, x) => Math.max(most, Math.abs(x)), 0);
  }

  on(mesh: Mesh): Triangle[] {
    const whole = mesh.areas.reduce((sum, area) => sum + area, 0);
    return mesh.cells.map((cell, i) => {
      const triangle = this.known.get(cell) ?? this.triangle(mesh, i, mesh.areas[i] / whole);
      this.known.set(cell, triangle);
      return triangle;
    });
  }

  closure({ tiling }: Mesh, { cell, edge }: Face['left'], boundary: BoundaryEdge): Closure {
    const ends = referenceCorners(3).slice(2 * edge);
    const [dr, ds] = [ends[2] - ends[0], ends[3] - ends[1]];
    const shares = [...ALONG.points, 1e-9, 1 - 1e-9];
    const input = shares.flatMap((share) => {
      mapAt(tiling, cell, ends[0] + share * dr, ends[1] + share * ds, map);
      const [tx, ty] = [dr * map[2] + ds * map[4], dr * map[3] + ds * map[5]];
      const point = [asTyped(map[0], this.reach), asTyped(map[1], this.reach)];
      const normal = [ty / Math.hypot(tx, ty), -tx / Math.hypot(tx, ty)];
      // As in the companion, formulas are taken a hair inside, where a factor r / r is still 1.
      return [...normal.map((part, axis) => map[axis] - 4e-15 * this.reach * part), ...point, ...normal];
    });
    const out = new Float64Array(4 * shares.length);
    this.conditions(boundary)(0, shares.length, Float64Array.from(input), out);
    const mean = (k: number, held: number): number =>
      ALONG.weights.reduce((sum, weight, q) => sum + (out[4 * q] === held ? weight * out[4 * q + k] : 0), 0);
    const share = mean(0, 1);
    const value = mean(1, 1) / share;
    const values = shares.map((_, q) => (out[4 * q] ? out[4 * q + 1] : value));
    const range = [Math.min(...values), Math.max(...values)];
    return { held: share > 0.49, value, flux: mean(2, 0), rate: mean(3, 0), values, range };
  }

  private triangle({ tiling }: Mesh, cell: number, share: number): Triangle {
    const ends = referenceCorners(3);
    const corners = [0, 1, 2, 0].flatMap((k) => {
      mapAt(tiling, cell, ends[2 * k], ends[2 * k + 1], map);
      return [map[0], map[1]];
    });
    const sides = EDGES.map((e) => [corners[2 * e + 2] - corners[2 * e], corners[2 * e + 3] - corners[2 * e + 1]]);
    const lengths = sides.map(([x, y]) => Math.hypot(x, y));
    const centre = [0, 1].map((axis) => (corners[axis] + corners[2 + axis] + corners[4 + axis]) / 3);
    const middles = EDGES.flatMap((e) =>
      centre.map((x, axis) => x + (1 - 1e-6) * (corners[2 * e + axis] + sides[e][axis] / 2 - x)),
    );
    const values = new Float64Array(16);
    this.coefficients(0, 4, Float64Array.of(...middles, ...centre), values);
    const [eps, ...beta] = values.subarray(12, 15);
    const formula = { kernel: this.source, t: 0, accuracy: 1e-3 * this.sourceSize || Infinity };
    const [mean, ...slopes] = modesOn(formula, tiling, cell, 1, share);
    const tilts = EDGES.map((e) => slopes[0] * modeAtMiddle(e, 1) + slopes[1] * modeAtMiddle(e, 2));
    // A source of one sign must keep it at the three points, or the solution would not.
    const tilt = this.keepsSign ? 1 / Math.max(1, ...tilts.map((own) => -own / mean || 0)) : 1;
    return {
      area: (sides[0][0] * sides[1][1] - sides[0][1] * sides[1][0]) / 2,
      centre,
      lengths,
      normals: sides.map(([x, y], e) => [y / lengths[e], -x / lengths[e]]),
      eps,
      beta,
      weights: fittedWeights(corners, eps, beta[0], beta[1]),
      middles: values.subarray(0, 12),
      sources: tilts.map((own) => mean + tilt * own),
    };
  }
}
