/** Polynomials of one degree on the leaves of a forest. */
import type { Field } from '../../../field/field.js';
import { withCoefficients } from '../../../field/plane.js';
import { modeCount } from '../../../numerics/basis/modal.js';
import type { Cell } from '../../../numerics/forest/forest.js';
import { adapted, meshOf, raised, sameMesh, type Mesh } from '../../../numerics/forest/mesh.js';
import type { Tiling } from '../../../numerics/forest/tiling.js';
import { offsetsOf, overlay, projection, type Layout } from '../../../numerics/forest/transfer.js';
import { compile, type Expr } from '../../../symbolic/index.js';
import { X, Y } from '../core/form.js';
import { modesOn, noticing } from '../core/sampling.js';
import { sumOf } from '../core/sum.js';
import type { Model } from './model.js';
import { planePoints } from './plane-points.js';
import { PlaneSolver } from './plane-solver.js';
import { Shapes } from './plane-tables.js';
import { type LinearSolver, type Points, type Space } from './space.js';

/** What the spaces of one pass share. */
interface Stock {
  readonly shapes: Shapes;
  /** The modes of formulas on the cells that have been met. */
  readonly projections: Map<string, WeakMap<Cell, Float64Array>>;
}

/** Measured: the matrix, its analysis and its unsymmetric factors, for each entry of a cell's own block. */
const BYTES_PER_ENTRY = { 3: 420, 4: 620 };

export class PlaneSpace implements Space, Layout {
  readonly degree: number;
  readonly size: number;
  readonly volumes: Float64Array;
  readonly cellOf: Int32Array;
  readonly constants: Int32Array;
  readonly tiling: Tiling;
  readonly degrees: Uint8Array;
  readonly offsets: Int32Array;
  readonly bytes: number;
  private readonly modes: number;
  private made: readonly Points[] | undefined;

  constructor(
    private readonly model: Model,
    private readonly mesh: Mesh,
    private readonly stock: Stock = { shapes: new Shapes(), projections: new Map() },
  ) {
    [this.tiling, this.degrees, this.volumes] = [mesh.tiling, mesh.degrees, mesh.areas];
    this.degree = mesh.degrees[0];
    this.modes = modeCount(mesh.tiling.corners, this.degree);
    this.offsets = offsetsOf(mesh.tiling.corners, mesh.degrees);
    this.constants = this.offsets.subarray(0, -1);
    this.size = this.modes * mesh.cells.length;
    this.bytes = BYTES_PER_ENTRY[mesh.tiling.corners] * this.modes * this.size;
    this.cellOf = new Int32Array(this.size);
    this.constants.forEach((first, cell) => this.cellOf.fill(cell, first, first + this.modes));
  }

  points(): readonly Points[] {
    const { model, mesh, stock, degree } = this;
    return (this.made ??= planePoints(
      model,
      mesh,
      mesh.cells.map((_, cell) => stock.shapes.of(mesh.tiling, cell, degree)),
    ));
  }

  withDegree(degree: number): Space {
    return this.on(raised(this.mesh, degree - this.degree));
  }

  adapted(marks: Int8Array): Space {
    const { degree } = this;
    const changes = Array.from(marks, (mark) => ({
      degree,
      split: mark > 0 ? (3 as const) : undefined,
      merge: mark < 0,
    }));
    return this.on(adapted(this.mesh, changes, false));
  }

  noticing(formulas: readonly Expr[], times: readonly number[]): Space {
    return this.on(noticing(this.mesh, formulas, this.model.problem.parameters, times));
  }

  commonWith(other: PlaneSpace): Space {
    const [ours, theirs] = [this.mesh.cells, other.mesh.cells];
    const larger = overlay(this.tiling, other.tiling).map(({ a, b }) =>
      Math.abs(ours[a].place[2]) >= Math.abs(theirs[b].place[2]) ? ours[a] : theirs[b],
    );
    return this.on(
      meshOf(
        this.mesh.forest,
        Array.from(new Set(larger), (cell) => ({ cell, degree: this.degree })),
      ),
    );
  }

  transferTo(other: PlaneSpace): (coefficients: Float64Array) => Float64Array {
    if (other === this) return (coefficients) => coefficients.slice();
    const project = projection(this, other);
    return (coefficients) => project(coefficients, 1);
  }

  project(formula: Expr, t: number, accuracy: number): Float64Array {
    const { tiling, degree, modes, volumes, stock } = this;
    const key = `${formula.id} ${t}`;
    const known = stock.projections.get(key) ?? new WeakMap<Cell, Float64Array>();
    stock.projections.set(key, known);
    const given = { kernel: compile([X, Y], [formula], this.model.problem.parameters), t, accuracy };
    const [out, area] = [new Float64Array(this.size), sumOf(volumes)];
    this.mesh.cells.forEach((cell, i) => {
      let own = known.get(cell);
      if (!own || own.length < modes) known.set(cell, (own = modesOn(given, tiling, i, degree, volumes[i] / area)));
      out.set(own.subarray(0, modes), i * modes);
    });
    return out;
  }

  field(coefficients: Float64Array): Field {
    return withCoefficients(this, coefficients);
  }

  solver(): LinearSolver {
    return new PlaneSolver(this.mesh, this.modes);
  }

  private on(mesh: Mesh): Space {
    return sameMesh(mesh, this.mesh) ? this : new PlaneSpace(this.model, mesh, this.stock);
  }
}
