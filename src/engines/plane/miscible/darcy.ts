/**
 * The Darcy step by the hybridised Raviart-Thomas method. On each cell, for all z and w,
 *
 *   (κ⁻¹ v, z) − (p, div z) + ∮ λ z · n = (κ⁻¹ v₀, z),    (div v, w) = (q, w),
 *
 * gives v and p from the traces λ. That v · n is continuous is then a positive definite system for the traces alone.
 */
import { cellRule, JET, modeCount, type Rule } from '../../../numerics/basis/modal.js';
import type { Mesh } from '../../../numerics/forest/mesh.js';
import { mapAt } from '../../../numerics/forest/tiling.js';
import { DenseMatrix } from '../../../numerics/linear/dense.js';
import { SparseDirect } from '../../../numerics/sparse/direct.js';
import { compile, neg, nodesOf, type Kernel } from '../../../symbolic/index.js';
import { holdsTime, X, Y } from '../core/form.js';
import { Edges, type Sampler } from './edges.js';
import type { Miscible } from './pattern.js';
import { raviartThomas, type RaviartThomas } from './raviart-thomas.js';
import { Wells } from './wells.js';

/** κ by rows, v₀ and q. */
export const COEFFICIENTS = 7;

export type DarcyTrouble = 'mobility' | 'not finite' | 'singular';

const map = new Float64Array(12);

export class Darcy {
  readonly element: RaviartThomas;
  readonly wells: Wells;
  readonly rule: Rule;
  readonly dofs: number;
  /** By cell and point: x_r, y_r, x_s and y_s; the weight; and `COEFFICIENTS`. */
  readonly jacobians: Float64Array;
  readonly weights: Float64Array;
  readonly coefficients: Float64Array;
  /** For each cell, its velocities and then its pressures. */
  readonly solution: Float64Array;
  /** Only fluxes are given; and then the sources less the outflow, and the sum of the sizes of both. */
  closed = false;
  imbalance = 0;
  throughput = 0;
  /** Whether the flow depends on the concentrations, and on the time. */
  readonly follows: { readonly carried: boolean; readonly time: boolean };
  private readonly edges: Edges;
  private readonly kernel: Kernel;
  private readonly input: Float64Array;
  private readonly stride: number;
  /** For each cell: the factors of its own equations, its block of the system for the traces, and the κ that they are for. */
  private readonly locals: readonly DenseMatrix[];
  private readonly blocks: Float64Array;
  private readonly mobilities: Float64Array;
  private factored: Float64Array = new Float64Array(0);
  /** For each cell, its solution for each trace at −1 and then for its own load. */
  private readonly responses: Float64Array;
  private readonly places: Int32Array;
  private readonly solver: SparseDirect;

  /** `degree` is that of the concentrations. */
  constructor(
    private readonly miscible: Miscible,
    readonly mesh: Mesh,
    order: number,
    degree: number,
  ) {
    const { darcy, mobility, drift, concentrations, wellInputs, wells } = miscible;
    const { tiling, cells } = mesh;
    const { velocities, pressures, traces } = (this.element = raviartThomas(tiling.corners, order));
    const { r, s, weights } = (this.rule = cellRule(tiling.corners, Math.max(order + 2, degree + 1)));
    const [inputs, outputs] = [
      [X, Y, ...concentrations, ...wellInputs],
      [...mobility, ...drift, neg(darcy.balances[0].source)],
    ];
    const [points, size] = [cells.length * r.length, velocities + pressures];
    const data = [
      ...outputs,
      ...wells,
      ...darcy.problem.conditions.flatMap(({ residual, where }) => [residual, where ?? residual]),
    ];
    this.follows = {
      carried: nodesOf(data, 'unknown').some((leaf) => concentrations.includes(leaf)),
      time: data.some(holdsTime),
    };
    this.kernel = compile(inputs, outputs, darcy.problem.parameters);
    this.stride = inputs.length;
    [this.input, this.jacobians, this.weights, this.coefficients] = [inputs.length, 4, 1, COEFFICIENTS].map(
      (width) => new Float64Array(width * points),
    );
    for (let point = 0; point < points; point++) {
      const q = point % r.length;
      mapAt(tiling, (point - q) / r.length, r[q], s[q], map);
      this.input.set(map.subarray(0, 2), point * this.stride);
      this.jacobians.set(map.subarray(2, 6), 4 * point);
      this.weights[point] = (tiling.corners === 4 ? 1 : 0.5) * weights[q] * (map[2] * map[5] - map[3] * map[4]);
    }
    this.wells = new Wells(miscible, mesh, order);
    const { matrix, rows, coordinates } = (this.edges = new Edges(miscible, mesh, order));
    this.places = new Int32Array(cells.length * traces * traces).map((_, k) => {
      const row = Math.floor(k / traces);
      return matrix.place(rows[row], rows[row - (row % traces) + (k % traces)]);
    });
    this.solver = new SparseDirect(matrix, { coordinates });
    this.locals = cells.map(() => new DenseMatrix(size));
    this.blocks = new Float64Array(this.places.length);
    this.mobilities = new Float64Array(4 * points).fill(NaN);
    this.responses = new Float64Array(cells.length * (traces + 1) * size);
    this.solution = new Float64Array(cells.length * size);
    this.dofs = matrix.size + cells.length * (size - traces);
  }

  /** Writes the wells at the points of a rule on a cell, from out[at] on and `stride` apart. */
  sampleWells(cell: number, rule: Rule, out: Float64Array, at: number, stride: number): void {
    const { order, corners } = this.element;
    this.wells.modes.forEach((modes, k) =>
      evaluate(rule, corners, order, modes, cell * this.element.pressures, out, at + k, stride),
    );
  }

  solve(t: number, sample: Sampler): DarcyTrouble | undefined {
    const { rule, stride, input, coefficients, weights, edges, mesh } = this;
    const { matrix } = edges;
    const count = rule.r.length;
    const moved = this.wells.moveTo(t);
    for (let cell = 0; cell < mesh.cells.length; cell++) {
      sample(cell, rule, input, cell * count * stride + 2, stride);
      if (moved) this.sampleWells(cell, rule, input, cell * count * stride + 2 + this.miscible.carried.length, stride);
    }
    this.kernel(t, weights.length, input, coefficients);
    const load = new Float64Array(matrix.size);
    matrix.values.fill(0);
    const { held, closed, sum, size } = edges.impose(t, sample, load);
    let area = 0;
    [this.closed, this.imbalance, this.throughput] = [closed, closed ? -sum : 0, size];
    for (let point = 0; closed && point < weights.length; point++) {
      const source = weights[point] * coefficients[COEFFICIENTS * point + 6];
      area += weights[point];
      this.imbalance += source;
      this.throughput += Math.abs(source);
    }
    // What the quadrature leaves of the balance is spread evenly, and one trace fixes the constant.
    if (closed) held.set(0, 0);
    for (let cell = 0; cell < mesh.cells.length; cell++) {
      const trouble = this.condense(cell, closed ? this.imbalance / area : 0, load);
      if (!trouble) continue;
      this.mobilities.fill(NaN);
      return trouble;
    }
    for (const [row, value] of held) {
      for (let k = matrix.rowStarts[row] + 1; k < matrix.rowStarts[row + 1]; k++) {
        const place = matrix.place(matrix.columns[k], row);
        load[matrix.columns[k]] -= matrix.values[place] * value;
        matrix.values[place] = 0;
      }
    }
    for (const [row, value] of held) {
      const diagonal = matrix.values[matrix.rowStarts[row]];
      matrix.hold(row);
      [matrix.values[matrix.rowStarts[row]], load[row]] = [diagonal, diagonal * value];
    }
    if (!load.every(Number.isFinite)) return 'not finite';
    if (matrix.values.some((value, k) => value !== this.factored[k])) {
      this.factored = matrix.values.slice();
      if (!this.solver.factor(this.factored)) {
        this.factored.fill(NaN);
        return 'singular';
      }
    }
    this.solver.solve(load);
    this.recover(load);
    return undefined;
  }

  /** Solves a cell's own equations for each trace, and adds the fluxes that result to the system for the traces. */
  private condense(cell: number, surplus: number, load: Float64Array): DarcyTrouble | undefined {
    const { element, rule, coefficients: given, jacobians: J, weights, edges, responses, blocks } = this;
    const [local, fresh] = [this.locals[cell], this.mobilityMoved(cell)];
    const { velocities: n, pressures, traces, moments } = element;
    const { size, entries } = local;
    const [shapes, modes] = [element.at(rule), rule.table(element.order)];
    const base = cell * (traces + 1) * size;
    const own = base + traces * size;
    if (fresh) entries.fill(0);
    responses.fill(0, fresh ? base : own, own + size);
    for (let q = 0, point = cell * rule.r.length; q < rule.r.length; q++, point++) {
      const at = COEFFICIENTS * point;
      const xr = J[4 * point];
      const yr = J[4 * point + 1];
      const xs = J[4 * point + 2];
      const ys = J[4 * point + 3];
      const stretch = xr * ys - yr * xs;
      const determinant = given[at] * given[at + 3] - given[at + 1] * given[at + 2];
      if (!(determinant > 0 && given[at] > 0)) return Number.isNaN(determinant) ? 'not finite' : 'mobility';
      const weight = weights[point] / (determinant * stretch);
      // The rows of Jᵀ adj(κ).
      const rx = weight * (xr * given[at + 3] - yr * given[at + 2]);
      const ry = weight * (yr * given[at] - xr * given[at + 1]);
      const sx = weight * (xs * given[at + 3] - ys * given[at + 2]);
      const sy = weight * (ys * given[at] - xs * given[at + 1]);
      for (let i = 0, first = 3 * q * n; i < n; i++) {
        const x = shapes[first + i] * rx + shapes[first + n + i] * sx;
        const y = shapes[first + i] * ry + shapes[first + n + i] * sy;
        const a = (x * xr + y * yr) / stretch;
        const b = (x * xs + y * ys) / stretch;
        if (fresh)
          for (let j = 0; j < n; j++) entries[i * size + j] += a * shapes[first + j] + b * shapes[first + n + j];
        responses[own + i] += x * given[at + 4] + y * given[at + 5];
      }
      for (let w = 0; w < pressures; w++)
        responses[own + n + w] += weights[point] * (given[at + 6] - surplus) * modes[q * JET * pressures + w];
    }
    for (let w = 0; fresh && w < pressures; w++)
      for (let i = 0; i < n; i++) entries[i * size + n + w] = -(entries[(n + w) * size + i] = moments[w * n + i]);
    if (fresh && !local.factor()) return 'singular';
    for (let b = fresh ? 0 : traces; b <= traces; b++) {
      const response = responses.subarray(base + b * size, base + (b + 1) * size);
      for (let i = 0; b < traces && i < n; i++)
        response[i] = edges.signs[cell * traces + b] * moments[(pressures + b) * n + i];
      local.solve(response);
      for (let a = 0, trace = cell * traces; a < traces; a++, trace++) {
        let flux = 0;
        for (let i = 0; i < n; i++) flux += moments[(pressures + a) * n + i] * response[i];
        if (b < traces) blocks[trace * traces + b] = edges.signs[trace] * flux;
        else load[edges.rows[trace]] += edges.signs[trace] * flux;
      }
    }
    for (let k = cell * traces * traces; k < (cell + 1) * traces * traces; k++)
      edges.matrix.values[this.places[k]] += blocks[k];
    return undefined;
  }

  /** Whether κ on a cell differs from what it was at the last call. */
  private mobilityMoved(cell: number): boolean {
    const { mobilities, coefficients } = this;
    const count = 4 * this.rule.r.length;
    let moved = false;
    for (let k = cell * count; k < (cell + 1) * count; k++) {
      const value = coefficients[COEFFICIENTS * (k >> 2) + (k & 3)];
      moved ||= value !== mobilities[k];
      mobilities[k] = value;
    }
    return moved;
  }

  private recover(values: Float64Array): void {
    const { solution, responses, edges, locals, element } = this;
    const [{ size }, { traces }] = [locals[0], element];
    for (let cell = 0; cell < this.mesh.cells.length; cell++) {
      for (let i = 0, base = cell * (traces + 1) * size; i < size; i++) {
        let sum = responses[base + traces * size + i];
        for (let b = 0; b < traces; b++) sum -= responses[base + b * size + i] * values[edges.rows[cell * traces + b]];
        solution[cell * size + i] = sum;
      }
    }
  }
}

/** The polynomial with the modes from modes[first] on, at the points of a rule. */
export function evaluate(
  rule: Rule,
  corners: 3 | 4,
  degree: number,
  modes: Float64Array,
  first: number,
  out: Float64Array,
  at: number,
  stride: number,
): void {
  const [n, table] = [modeCount(corners, degree), rule.table(degree)];
  for (let q = 0; q < rule.r.length; q++) {
    let sum = 0;
    for (let i = 0; i < n; i++) sum += table[q * JET * n + i] * modes[first + i];
    out[at + q * stride] = sum;
  }
}
