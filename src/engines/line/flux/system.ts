import { Banded } from '../../../numerics/linear/banded.js';
import { Bordered } from '../../../numerics/linear/bordered.js';
import type { ImplicitSystem } from '../../../numerics/time/system.js';
import type { Stencil } from './grid.js';
import { SparseBand } from '../../../numerics/linear/sparse-band.js';
import type { Sink, Term } from './term.js';

/** A band no wider than this has too few zeros to be worth skipping. */
const NARROW = 2;

/** Row `to` becomes Σ weight · (row `from`) of what the cells gave. With no `from`, it is cleared for a condition. */
export interface Mix {
  readonly to: number;
  readonly from: readonly { readonly row: number; readonly weight: number }[];
}

export interface Assembly {
  readonly owner: Int32Array;
  /** The number of entries of y that belong to fields; the scalars follow. */
  readonly fieldSize: number;
  readonly cellTerms: readonly Term[];
  readonly mixes: readonly Mix[];
  /** Added after the mixes: ends, joints and the scalars' equations. */
  readonly pointTerms: readonly Term[];
  /** Entries of y at which the band is pinned, since without its border it may be singular. */
  readonly pins: readonly number[];
}

/**
 * A sum of terms as an implicit system. The Newton matrix is a band with a border for the scalars, so a step costs time and
 * memory in proportion to the number of nodes. A pin adds σ (y_k − α) to row k and the row α = y_k to the border.
 */
export class FluxSystem implements ImplicitSystem, Sink {
  readonly size: number;
  readonly owner: Int32Array;
  private readonly band: Banded;
  private readonly border: Bordered | undefined;
  private readonly mixed: Float64Array;
  private readonly work: Float64Array;

  constructor(private readonly assembly: Assembly) {
    const { owner, fieldSize, cellTerms, pointTerms, mixes, pins } = assembly;
    this.owner = owner;
    this.size = owner.length;
    const moved = Math.max(0, ...mixes.flatMap(({ to, from }) => from.map(({ row }) => Math.abs(row - to))));
    const [ofCells, ofPoints] = [cellTerms, pointTerms].map((terms) => terms.map((term) => term.reach()));
    const [lower, upper] = (['lower', 'upper'] as const).map((side) =>
      Math.max(0, ...ofCells.map((reach) => reach[side] + moved), ...ofPoints.map((reach) => reach[side])),
    );
    this.band = new (lower > NARROW ? SparseBand : Banded)(fieldSize, lower, upper);
    this.border = this.size > fieldSize ? new Bordered(this.band, this.size - fieldSize + pins.length) : undefined;
    this.mixed = new Float64Array(mixes.length);
    this.work = new Float64Array(this.border?.size ?? 0);
  }

  residual(t: number, y: Float64Array, yp: Float64Array, out: Float64Array): void {
    out.fill(0, 0, this.size);
    for (const term of this.assembly.cellTerms) term.addResidual(t, y, yp, out);
    this.mix(out, 0);
    for (const term of this.assembly.pointTerms) term.addResidual(t, y, yp, out);
  }

  factor(t: number, y: Float64Array, yp: Float64Array, shift: number): boolean {
    const { band, border, assembly } = this;
    band.clear();
    border?.clear();
    for (const term of assembly.cellTerms) term.addJacobian(t, y, yp, shift, this);
    this.mixBand();
    for (let s = 0; border && s < this.size - band.size; s++) this.mix(border.columnEntries, s * band.size);
    for (const term of assembly.pointTerms) term.addJacobian(t, y, yp, shift, this);
    if (border) this.pin(border);
    return (border ?? band).factor();
  }

  solve(b: Float64Array): void {
    const { border, work, size } = this;
    if (!border || border.size === size) return (border ?? this.band).solve(b);
    for (let i = 0; i < work.length; i++) work[i] = i < size ? b[i] : 0;
    border.solve(work);
    for (let i = 0; i < size; i++) b[i] = work[i];
  }

  mass(v: Float64Array, out: Float64Array): void {
    out.fill(0, 0, this.size);
    for (const term of this.assembly.cellTerms) term.addMass(v, out);
    this.mix(out, 0);
    for (const term of this.assembly.pointTerms) term.addMass(v, out);
  }

  addRow(row: number, weight: number, { width, nodes, weights }: Stencil, point: number, offset: number): void {
    const { band, border } = this;
    const first = point * width;
    if (border && row < band.size && nodes[first] >= band.size) {
      border.columnEntries[offset * band.size + row] += weight;
      return;
    }
    const inBorder = border !== undefined && row >= band.size;
    const entries = inBorder ? border.rowEntries : band.entries;
    const origin = offset + (inBorder ? (row - band.size) * border.size : band.origin(row));
    for (let k = first; k < first + width; k++) entries[origin + nodes[k]] += weight * weights[k];
  }

  private mix(values: Float64Array, start: number): void {
    const { mixes } = this.assembly;
    for (let i = 0; i < mixes.length; i++) {
      let sum = 0;
      for (const { row, weight } of mixes[i].from) sum += weight * values[start + row];
      this.mixed[i] = sum;
    }
    for (let i = 0; i < mixes.length; i++) values[start + mixes[i].to] = this.mixed[i];
  }

  private mixBand(): void {
    const { band } = this;
    const { entries, lower, upper } = band;
    const { mixes } = this.assembly;
    const rows = mixes.map(({ to, from }) => {
      const sum = new Float64Array(lower + upper + 1);
      for (const { row, weight } of from) {
        for (let j = Math.max(to, row) - lower; j <= Math.min(to, row) + upper; j++) {
          sum[j - to + lower] += weight * entries[band.origin(row) + j];
        }
      }
      return sum;
    });
    mixes.forEach(({ to }, i) => entries.set(rows[i], band.origin(to) + to - lower));
  }

  private pin(border: Bordered): void {
    const { band, size } = this;
    this.assembly.pins.forEach((k, p) => {
      const diagonal = band.origin(k) + k;
      const row = band.entries.subarray(diagonal - band.lower, diagonal + band.upper + 1);
      const sigma = (band.entries[diagonal] < 0 ? -1 : 1) * (row.reduce((sum, entry) => sum + Math.abs(entry), 0) || 1);
      const extra = size - band.size + p;
      band.entries[diagonal] += sigma;
      border.columnEntries[extra * band.size + k] = -sigma;
      border.rowEntries[extra * border.size + k] = -1;
      border.rowEntries[extra * border.size + size + p] = 1;
    });
  }
}
