/** The discontinuous polynomials on a mesh, with the quadrature points of its cells and faces. */
import type { PlaneField } from '../../../field/field.js';
import { withCoefficients } from '../../../field/plane.js';
import { cellRule, edgeRule, referenceCorners, type Rule } from '../../../numerics/basis/modal.js';
import type { Face, Trace } from '../../../numerics/forest/forest.js';
import type { Mesh } from '../../../numerics/forest/mesh.js';
import { products, type Table } from '../../../numerics/forest/products.js';
import { areaAt, isCurved, mapAt, type Tiling } from '../../../numerics/forest/tiling.js';
import { offsetsOf, type Layout } from '../../../numerics/forest/transfer.js';
import { asTyped } from './as-typed.js';
import type { RoughSources } from './rough-sources.js';
import type { Term } from './term.js';

export { asTyped };

/** A cell or a face: its points are those of its batch from `start` on. */
export interface Patch {
  readonly start: number;
  /** By side. */
  readonly cells: readonly number[];
  readonly tables: readonly Table[];
  readonly rules: readonly Rule[];
  readonly face?: Face;
  /** For a face, by side: the cell's width across it. */
  readonly widths: number[];
}

/** All the patches that have one term. */
export interface Batch {
  readonly term: Term;
  readonly patches: readonly Patch[];
  readonly weights: Float64Array;
  /** By side, for each point: r_x, r_y, s_x and s_y, times the scale of the cell's modes. */
  readonly inverses: readonly Float64Array[];
  /** The term's inputs at each point. Those that are geometry are filled in once. */
  readonly input: Float64Array;
}

export interface Terms {
  readonly cell: Term;
  readonly rough: RoughSources;
  face(face: Face): Term;
}

const map = new Float64Array(12);

/**
 * In a vector of unknowns, the coefficients of a cell are divided by its `scale`, so that the root mean square of the
 * entries is that of the function. Steppers and Newton's method then measure errors in the norm that `tol` means.
 */
export class Space implements Layout {
  readonly tiling: Tiling;
  readonly degrees: Uint8Array;
  readonly offsets: Int32Array;
  readonly size: number;
  readonly area: number;
  readonly scales: Float64Array;
  /** The batch of the cells comes first. */
  readonly batches: readonly Batch[];
  /** The largest size of a coordinate. */
  private readonly reach: number;

  constructor(
    readonly mesh: Mesh,
    readonly components: number,
    terms: Terms,
  ) {
    this.tiling = mesh.tiling;
    this.degrees = mesh.degrees;
    this.offsets = offsetsOf(mesh.tiling.corners, mesh.degrees);
    const modes = this.offsets[mesh.cells.length];
    this.size = components * modes;
    this.area = mesh.areas.reduce((sum, area) => sum + area, 0);
    this.scales = mesh.areas.map((area) => Math.sqrt(this.area / (modes * area)));
    this.reach = mesh.forest.root.points.reduce((most, x) => Math.max(most, Math.abs(x)), 0);
    const byTerm = new Map<Term, Face[]>();
    for (const face of mesh.faces) {
      const term = terms.face(face);
      if (!byTerm.get(term)?.push(face)) byTerm.set(term, [face]);
    }
    this.batches = [this.cellBatch(terms), ...Array.from(byTerm, ([term, faces]) => this.faceBatch(term, faces))];
  }

  /** Where the modes of a component start on a cell. */
  start(cell: number, component: number): number {
    const { offsets } = this;
    return this.components * offsets[cell] + component * (offsets[cell + 1] - offsets[cell]);
  }

  /** From unknowns to coefficients with a power of 1, and back with −1. */
  rescaled(values: Float64Array, power: 1 | -1): Float64Array {
    const out = new Float64Array(this.size);
    for (let cell = 0, i = 0; i < out.length; cell++) {
      const scale = power === 1 ? this.scales[cell] : 1 / this.scales[cell];
      for (const end = this.components * this.offsets[cell + 1]; i < end; i++) out[i] = scale * values[i];
    }
    return out;
  }

  field(values: Float64Array): PlaneField {
    return withCoefficients(this, this.rescaled(values, 1));
  }

  private emptyBatch(term: Term, patches: readonly Patch[], points: number): Batch {
    const inverses = patches[0].cells.map(() => new Float64Array(4 * points));
    return {
      term,
      patches,
      inverses,
      weights: new Float64Array(points),
      input: new Float64Array(points * term.inputs),
    };
  }

  private invert(cell: number, out: Float64Array, point: number): void {
    const factor = this.scales[cell] / (map[2] * map[5] - map[3] * map[4]);
    out[4 * point] = factor * map[5];
    out[4 * point + 1] = -factor * map[4];
    out[4 * point + 2] = -factor * map[3];
    out[4 * point + 3] = factor * map[2];
  }

  private cellBatch({ cell: term, rough }: Terms): Batch {
    const { tiling, degrees } = this;
    const rules = Array.from(degrees, (degree) => cellRule(tiling.corners, degree + 2));
    let points = 0;
    const patches = rules.map((rule, cell): Patch => {
      const tables = [products().table(tiling.corners, rule, degrees[cell])];
      return {
        start: (points += rule.r.length) - rule.r.length,
        cells: [cell],
        tables,
        rules: [rule],
        face: undefined,
        widths: [],
      };
    });
    const batch = this.emptyBatch(term, patches, points);
    for (let cell = 0, point = 0; cell < rules.length; cell++) {
      const { r, s, weights } = rules[cell];
      const curved = isCurved(tiling, cell);
      if (rough.leaves.length > 0)
        rough.write(
          this.mesh,
          cell,
          this.mesh.areas[cell] / this.area,
          batch.input,
          point * term.inputs + 2,
          term.inputs,
        );
      for (let q = 0; q < r.length; q++, point++) {
        if (curved || q === 0) mapAt(tiling, cell, r[q], s[q], map);
        const dr = curved ? 0 : r[q] - r[0];
        const ds = curved ? 0 : s[q] - s[0];
        batch.input[point * term.inputs] = map[0] + dr * map[2] + ds * map[4];
        batch.input[point * term.inputs + 1] = map[1] + dr * map[3] + ds * map[5];
        batch.weights[point] = weights[q] * areaAt(tiling.corners, map);
        this.invert(cell, batch.inverses[0], point);
      }
    }
    return batch;
  }

  private faceBatch(term: Term, faces: readonly Face[]): Batch {
    const { tiling, degrees } = this;
    let points = 0;
    const patches = faces.map((face): Patch => {
      const traces = face.right ? [face.left, face.right] : [face.left];
      const cells = traces.map(({ cell }) => cell);
      const count = Math.max(degrees[cells[0]], degrees[cells[cells.length - 1]]) + 2;
      const own = traces.map(({ edge, from, to }) => edgeRule(tiling.corners, edge, from, to, count));
      const tables = own.map((rule, side) => products().table(tiling.corners, rule, degrees[cells[side]]));
      return { start: (points += count) - count, cells, tables, rules: own, face, widths: [] };
    });
    const batch = this.emptyBatch(term, patches, points);
    patches.forEach((patch, k) => {
      const { left, right } = faces[k];
      this.placeSide(batch, patch, 0, left, patch.rules[0]);
      if (right) this.placeSide(batch, patch, 1, right, patch.rules[1]);
      const { count } = patch.tables[0];
      const sharpness = (count - 2) ** 2 / Math.min(...patch.widths);
      for (let q = 0; q < count; q++) batch.input[(patch.start + q) * term.inputs + 6] = sharpness;
    });
    return batch;
  }

  /** Formulas are taken a hair inside each cell, so that a coefficient which jumps on the face has the cell's own value. */
  private placeSide(batch: Batch, patch: Patch, side: number, { cell, edge, from, to }: Trace, rule: Rule): void {
    const { tiling, reach } = this;
    const { input, term } = batch;
    const ends = referenceCorners(tiling.corners);
    const dr = ends[2 * edge + 2] - ends[2 * edge];
    const ds = ends[2 * edge + 3] - ends[2 * edge + 1];
    // A curved cell follows an inner curve only as closely as its polynomial does.
    const hair = (this.mesh.forest.root.curved && isCurved(tiling, cell) ? 1e-10 : 4e-15) * reach;
    let length = 0;
    for (let q = 0, point = patch.start; q < rule.r.length; q++, point++) {
      mapAt(tiling, cell, rule.r[q], rule.s[q], map);
      this.invert(cell, batch.inverses[side], point);
      const tx = dr * map[2] + ds * map[4];
      const ty = dr * map[3] + ds * map[5];
      const stretch = Math.sqrt(tx * tx + ty * ty);
      const at = point * term.inputs;
      length += rule.weights[q] * stretch;
      input[at + 2 * side] = map[0] - (hair * ty) / stretch;
      input[at + 2 * side + 1] = map[1] + (hair * tx) / stretch;
      if (side === 1) continue;
      batch.weights[point] = rule.weights[q] * stretch * Math.abs(to - from);
      input[at + 4] = ty / stretch;
      input[at + 5] = -tx / stretch;
      if (patch.cells.length === 1)
        for (let axis = 0; axis < 2; axis++) input[at + 2 + axis] = asTyped(map[axis], reach);
    }
    patch.widths[side] = ((tiling.corners === 3 ? 2 : 1) * this.mesh.areas[cell]) / length;
  }
}
