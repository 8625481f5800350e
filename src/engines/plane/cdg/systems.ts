/** A DG system made continuous on some cells: by a large penalty, or in the limit. Both keep the DG vectors, so steppers need no change. */
import { SparseDirect } from '../../../numerics/sparse/direct.js';
import { multiply } from '../../../numerics/sparse/matrix.js';
import type { ImplicitSystem } from '../../../numerics/time/system.js';
import type { PlaneSystem } from '../core/system.js';
import type { HeldFace } from './rim.js';
import { stiffeningFor } from './terms.js';
import { ReducedMatrix, type Ties } from './ties.js';

/** The plain system, whose form is from `termsWith`, with σ on the faces that are to be continuous. */
export function penalised(
  plain: PlaneSystem,
  continuous: Uint8Array,
  held: readonly HeldFace[],
  sigma: number,
): ImplicitSystem {
  const { space, size, owner } = plain;
  const leaves = stiffeningFor(sigma, space.components);
  const heldPatches = leaves.map(
    (_, c) => new Set(held.flatMap(({ patch, component }) => (component === c ? patch : []))),
  );
  const ready = (): PlaneSystem => {
    for (const { term, patches, input } of space.batches.slice(1)) {
      leaves.forEach((leaf, c) => {
        const at = term.given.indexOf(leaf);
        for (const patch of patches) {
          const { cells, start, tables } = patch;
          const on = continuous[cells[0]] && (cells.length === 2 ? continuous[cells[1]] : heldPatches[c].has(patch));
          for (let q = start; q < start + tables[0].count; q++) input[q * term.inputs + at] = on ? sigma : 0;
        }
      });
    }
    return plain;
  };
  return {
    size,
    owner,
    residual: (t, y, yp, out) => ready().residual(t, y, yp, out),
    factor: (t, y, yp, shift) => ready().factor(t, y, yp, shift),
    solve: (b) => plain.solve(b),
    mass: (v, out) => plain.mass(v, out),
  };
}

/**
 * The rows are Pᵀ F, followed by the ties. `solve` eliminates those: with o the change that mends the ties, the update is
 * o + P z, where Pᵀ A P z = b − Pᵀ A o. So a solution of an earlier space enters a step unchanged, which keeps its mass.
 */
export class TiedSystem implements ImplicitSystem {
  readonly size: number;
  readonly owner: Int32Array;
  private readonly work: Float64Array;
  private algebra: { readonly matrix: ReducedMatrix; readonly solver: SparseDirect | undefined } | undefined;
  private full: Float64Array = new Float64Array(0);

  constructor(
    private readonly plain: PlaneSystem,
    private readonly ties: Ties,
  ) {
    [this.size, this.owner, this.work] = [plain.size, plain.owner, new Float64Array(plain.size)];
  }

  residual(t: number, y: Float64Array, yp: Float64Array, out: Float64Array): void {
    this.plain.residual(t, y, yp, this.work);
    this.gather(this.plain.pattern.convert('momentsFromModes', this.work), 1, out.fill(0));
    this.ties.violations(t, y, out);
  }

  factor(t: number, y: Float64Array, yp: Float64Array, shift: number): boolean {
    const { matrix, solver } = (this.algebra ??= this.newAlgebra());
    this.full = this.plain.matrix(t, y, yp, shift);
    return solver?.factor(matrix.fill(this.full)) ?? true;
  }

  solve(b: Float64Array): void {
    const { ties, work, plain } = this;
    const mending = new Float64Array(this.size);
    ties.ties.forEach(({ slot }, k) => (mending[slot] = b[ties.size + k]));
    multiply(plain.pattern, this.full, ties.convert(mending.slice(), false), work);
    this.gather(work, -1, b);
    this.algebra?.solver?.solve(b);
    ties.reduced.forEach((unknown, slot) => (mending[slot] += unknown < 0 ? 0 : b[unknown]));
    b.set(plain.pattern.convert('toModes', ties.convert(mending, false)));
  }

  mass(v: Float64Array, out: Float64Array): void {
    this.plain.mass(v, this.work);
    this.gather(this.plain.pattern.convert('momentsFromModes', this.work), 1, out.fill(0));
  }

  /** out += sign Pᵀ moments. The moments are overwritten. */
  private gather(moments: Float64Array, sign: number, out: Float64Array): void {
    const { reduced } = this.ties;
    this.ties.convert(moments, true);
    for (let slot = 0; slot < reduced.length; slot++)
      if (reduced[slot] >= 0) out[reduced[slot]] += sign * moments[slot];
  }

  private newAlgebra(): NonNullable<TiedSystem['algebra']> {
    const { pattern } = this.plain;
    const matrix = new ReducedMatrix(this.ties, pattern);
    const coordinates = pattern.coordinates().map((along) => Float64Array.from(matrix.slots, ([slot]) => along[slot]));
    return { matrix, solver: matrix.size > 0 ? new SparseDirect(matrix, { coordinates }) : undefined };
  }
}
