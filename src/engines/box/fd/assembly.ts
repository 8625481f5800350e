/** The difference equations of a whole grid: their residual, Jacobian and mass matrix. */
import { gridMatrix, type GridMatrix } from '../../../numerics/iterative/grid-matrix.js';
import { entryOf, type Coupling } from '../../../numerics/iterative/lattice.js';
import type { Compiled, KernelStore, KindKernels } from './kernels.js';
import type { Layout, Run } from './layout.js';
import type { BoxModel } from './model.js';
import { ABOVE, BELOW, POSITION, SHIFT, slotOf, WRAP, type Offset } from './stencil.js';

interface Batch {
  readonly run: Run;
  readonly kernels: KindKernels;
  /** For the first node: its first row, the unknown at each tap, and where each entry of the Jacobian is stored. */
  readonly row: number;
  readonly sources: readonly number[];
  readonly slots: readonly number[];
}

/** ∂F/∂y' as a list of entries. The columns of u_tt follow those of u_t. */
export interface MassEntries {
  readonly rows: Int32Array;
  readonly columns: Int32Array;
  readonly values: Float64Array;
}

export class Assembly {
  readonly matrix: GridMatrix;
  /** By row, 1 where a condition gives the value. */
  readonly given: Uint8Array;
  readonly mass: MassEntries;
  private massIsCurrent = false;
  private readonly batches: readonly Batch[];
  private readonly kinds: readonly KindKernels[];
  private readonly input: Float64Array;
  private readonly output: Float64Array;
  /** Of the first axis, by `POSITION`, `BELOW` and `ABOVE`. */
  private readonly tables: readonly Float64Array[];

  constructor(
    private readonly model: BoxModel,
    private readonly store: KernelStore,
    private readonly layout: Layout,
    /** Offsets that each unknown's own rows have in the pattern even where they hold zero. */
    padding: readonly Offset[],
  ) {
    const { lattice, runs, uniform } = layout;
    const { components, size } = lattice;
    const kinds = (this.kinds = [...new Set(runs.map(({ kind }) => kind))].map((kind) => store.of(kind, uniform)));
    const couplings = Array.from({ length: components }, (_, component) => {
      const used = kinds.flatMap(({ taps, jacobian }) =>
        jacobian.entries.filter(({ row }) => row === component).map(({ tap }) => taps[tap]),
      );
      const all: Coupling[] = [...[...padding, [0, 0, 0] as const].map((offset) => ({ offset, component })), ...used];
      return [
        ...new Map(all.map((coupling) => [`${coupling.component} ${coupling.offset.join()}`, coupling])).values(),
      ];
    });
    const pattern = (this.matrix = gridMatrix(lattice, couplings));

    this.given = new Uint8Array(size);
    this.batches = runs.map((run) => {
      const [kernels, [i, j, k]] = [store.of(run.kind, uniform), run.start];
      const row = lattice.node(i, j, k) * components;
      const sources = kernels.taps.map(
        ({ offset, component }) => lattice.node(i + offset[0], j + offset[1], k + offset[2]) * components + component,
      );
      run.kind.given.forEach(({ length }, c) => {
        for (let p = 0; length > 0 && p < run.length; p++) this.given[row + p * components + c] = 1;
      });
      return {
        run,
        kernels,
        row,
        sources,
        slots: kernels.jacobian.entries.map((entry) => entryOf(pattern, row + entry.row, sources[entry.tap])),
      };
    });

    const widest = Math.max(
      ...kinds.flatMap(({ taps, jacobian, mass }) => [
        taps.length + 3,
        jacobian.entries.length,
        mass.entries.length,
        components,
      ]),
    );
    [this.input, this.output] = [0, 1].map(() => new Float64Array(widest * lattice.counts[0]));
    this.tables = [layout.axes[0], ...layout.spacings[0]];
    const count = this.batches.reduce((sum, { run, kernels }) => sum + run.length * kernels.mass.entries.length, 0);
    this.mass = { rows: new Int32Array(count), columns: new Int32Array(count), values: new Float64Array(count) };
  }

  /** `yp` holds u_t, and after it u_tt if any equation has that. */
  residual(t: number, y: Float64Array, yp: Float64Array, out: Float64Array): void {
    const { output } = this;
    const { components, size } = this.layout.lattice;
    out.fill(0, 0, size);
    for (const batch of this.batches) {
      const { weight, length } = batch.run;
      if (weight === 1) this.evaluate(batch, batch.kernels.residual, t, y, yp, out, batch.row);
      else {
        this.evaluate(batch, batch.kernels.residual, t, y, yp, output, 0);
        for (let q = 0; q < length * components; q++) out[batch.row + q] += weight * output[q];
      }
    }
  }

  jacobian(t: number, y: Float64Array, yp: Float64Array, shift: number): void {
    const { output, store } = this;
    const { values, rowStarts, lattice } = this.matrix;
    store.parameters[store.shiftSlot] = shift;
    values.fill(0);
    for (const batch of this.batches) {
      const { run, row, slots } = batch;
      const { weight, length } = run;
      this.evaluate(batch, batch.kernels.jacobian, t, y, yp, output, 0);
      const stride = rowStarts[row + lattice.components] - rowStarts[row];
      for (let e = 0, count = slots.length; e < count; e++)
        for (let p = 0, to = slots[e], from = e; p < length; p++, to += stride, from += count)
          values[to] += weight * output[from];
    }
    if (!this.massIsCurrent && this.mass.values.length > 0) this.fillMass(t, y, yp);
  }

  private fillMass(t: number, y: Float64Array, yp: Float64Array): void {
    const { rows, columns, values } = this.mass;
    const { components, size } = this.layout.lattice;
    let to = 0;
    for (const batch of this.batches) {
      const { run, kernels, row, sources } = batch;
      const { entries } = kernels.mass;
      this.evaluate(batch, kernels.mass, t, y, yp, this.output, 0);
      for (let p = 0, from = 0; p < run.length; p++) {
        for (const entry of entries) {
          rows[to] = row + p * components + entry.row;
          columns[to] = sources[entry.tap] + p * components + (kernels.taps[entry.tap].rate - 1) * size;
          values[to++] = run.weight * this.output[from++];
        }
      }
    }
    this.massIsCurrent = this.kinds.every(({ mass }) => mass.constant);
  }

  private evaluate(
    batch: Batch,
    compiled: Compiled,
    t: number,
    y: Float64Array,
    yp: Float64Array,
    out: Float64Array,
    at: number,
  ): void {
    const { input, model } = this;
    const { parameters } = this.store;
    const { axes, spacings, lattice } = this.layout;
    const { components, size } = lattice;
    const { start, shift, length } = batch.run;
    for (let axis = 0; axis < axes.length; axis++) {
      const slot = slotOf(model, axis, 0);
      const lines = axes[axis];
      const index = start[axis];
      parameters[slot + POSITION] = lines[index];
      parameters[slot + BELOW] = spacings[axis][0][index];
      parameters[slot + ABOVE] = spacings[axis][1][index] || spacings[axis][0][index];
      parameters[slot + SHIFT] = shift[axis];
      parameters[slot + WRAP] = index === 0 ? lines[lines.length - 1] - lines[0] : 0;
    }
    const { reads, geometry } = compiled;
    const width = reads.length + geometry.length;
    const end = width * length;
    for (let q = 0; q < reads.length; q++) {
      const { rate } = batch.kernels.taps[reads[q]];
      const source = rate === 0 ? y : yp;
      for (
        let to = q, from = batch.sources[reads[q]] + (rate === 2 ? size : 0);
        to < end;
        to += width, from += components
      )
        input[to] = source[from];
    }
    for (let q = 0; q < geometry.length; q++) {
      const table = this.tables[geometry[q]];
      for (let to = reads.length + q, from = start[0]; to < end; to += width) input[to] = table[from++];
    }
    compiled.kernel(t, length, input, out, at);
  }
}
