/** The one assembler: the residual and the Jacobian of any terms on a space. */
import { BLOCK, POINTS, products } from '../../../numerics/forest/products.js';
import { mapAt } from '../../../numerics/forest/tiling.js';
import type { SparsePattern } from '../../../numerics/sparse/matrix.js';
import type { Batch, Patch, Space } from './space.js';
import type { Coupling } from './term.js';

/** The unknowns and their first and second time derivatives. */
export type Levels = readonly Float64Array[];

let scratch = new Float64Array(0);
/** Work space that holds until the next call. */
export const room = (size: number): Float64Array =>
  scratch.length < size ? (scratch = new Float64Array(2 * size)) : scratch;

/** Puts the solution at the points among the inputs of a batch. */
export function load(space: Space, { term, patches, inverses, input }: Batch, levels: Levels): void {
  const sums = products();
  const { heap } = sums;
  const stride = term.inputs;
  for (const { side, component, level, width, at } of term.trials) {
    const inverse = inverses[side];
    for (const { start, cells, tables } of patches) {
      const table = tables[side];
      const scale = space.scales[cells[side]];
      sums.evaluate(table, width, levels[level], space.start(cells[side], component));
      for (let q = 0, to = start * stride + at; q < table.count; q++, to += stride) {
        input[to] = scale * heap[POINTS + 3 * q];
        if (width === 1) continue;
        const k = 4 * (start + q);
        const ur = heap[POINTS + 3 * q + 1];
        const us = heap[POINTS + 3 * q + 2];
        input[to + 1] = ur * inverse[k] + us * inverse[k + 2];
        input[to + 2] = ur * inverse[k + 1] + us * inverse[k + 3];
      }
    }
  }
}

function addMoments(
  space: Space,
  { term, patches, inverses, weights }: Batch,
  values: Float64Array,
  out: Float64Array,
): void {
  const sums = products();
  const { heap } = sums;
  const stride = term.outputs;
  for (const { side, component, width, at } of term.tests) {
    const inverse = inverses[side];
    for (const { start, cells, tables } of patches) {
      const table = tables[side];
      const scale = space.scales[cells[side]];
      for (let q = 0, from = start * stride + at; q < table.count; q++, from += stride) {
        const weight = weights[start + q];
        heap[POINTS + 3 * q] = weight * scale * values[from];
        if (width === 1) continue;
        const k = 4 * (start + q);
        heap[POINTS + 3 * q + 1] = weight * (values[from + 1] * inverse[k] + values[from + 2] * inverse[k + 1]);
        heap[POINTS + 3 * q + 2] = weight * (values[from + 1] * inverse[k + 2] + values[from + 2] * inverse[k + 3]);
      }
      sums.integrate(table, width, out, space.start(cells[side], component));
    }
  }
}

export function assembleResidual(space: Space, t: number, levels: Levels, out: Float64Array): void {
  out.fill(0, 0, space.size);
  for (const batch of space.batches) {
    const { term, weights, input } = batch;
    const values = room(weights.length * term.outputs);
    load(space, batch, levels);
    term.kernel(t, weights.length, input, values);
    addMoments(space, batch, values, out);
  }
}

/** A dense block for each cell and for each pair of cells that share a face. */
export class BlockPattern implements SparsePattern {
  readonly size: number;
  readonly rowStarts: Int32Array;
  readonly columns: Int32Array;
  /** For each cell, the cells that it is coupled with, itself included, increasing. */
  readonly neighbours: readonly (readonly number[])[];
  /** Where the unknowns of each cell start. */
  readonly firsts: Int32Array;

  constructor(private readonly space: Space) {
    const lists = space.mesh.cells.map((_, cell) => [cell]);
    for (const { left, right } of space.mesh.faces) {
      if (!right || lists[left.cell].includes(right.cell)) continue;
      lists[left.cell].push(right.cell);
      lists[right.cell].push(left.cell);
    }
    const firsts = (this.firsts = space.offsets.map((offset) => space.components * offset));
    this.neighbours = lists.map((list) => list.toSorted((a, b) => a - b));
    this.size = space.size;
    const rowStarts = (this.rowStarts = new Int32Array(space.size + 1));
    lists.forEach((list, cell) => {
      const length = list.reduce((sum, other) => sum + firsts[other + 1] - firsts[other], 0);
      for (let row = firsts[cell]; row < firsts[cell + 1]; row++) rowStarts[row + 1] = rowStarts[row] + length;
    });
    const columns = (this.columns = new Int32Array(rowStarts[space.size]));
    this.neighbours.forEach((list, cell) => {
      const start = rowStarts[firsts[cell]];
      let entry = start;
      for (const other of list) for (let j = firsts[other]; j < firsts[other + 1]; j++) columns[entry++] = j;
      for (let row = firsts[cell] + 1; row < firsts[cell + 1]; row++) columns.copyWithin(rowStarts[row], start, entry);
    });
  }

  /** Where the columns of `other` start within a row of `cell`. */
  place(cell: number, other: number): number {
    let place = 0;
    for (const before of this.neighbours[cell])
      if (before < other) place += this.firsts[before + 1] - this.firsts[before];
    return place;
  }

  /** The middle of each unknown's cell, by axis. */
  coordinates(): Float64Array[] {
    const { tiling } = this.space;
    const [axes, map] = [[new Float64Array(this.size), new Float64Array(this.size)], new Float64Array(12)];
    const middle = tiling.corners === 4 ? 1 / 2 : 1 / 3;
    this.neighbours.forEach((_, cell) => {
      mapAt(tiling, cell, middle, middle, map);
      axes.forEach((along, axis) => along.fill(map[axis], this.firsts[cell], this.firsts[cell + 1]));
    });
    return axes;
  }
}

/** Puts a coupling's nine factors at each point of a patch at POINTS, weighed and in reference coordinates. */
function pullBack(
  space: Space,
  batch: Batch,
  patch: Patch,
  coupling: Coupling,
  values: Float64Array,
  stride: number,
): void {
  const { heap } = products();
  const { test, trial, width } = coupling;
  const ours = batch.inverses[test.side];
  const theirs = batch.inverses[trial.side];
  const testScale = space.scales[patch.cells[test.side]];
  const trialScale = space.scales[patch.cells[trial.side]];
  for (let q = 0; q < patch.tables[0].count; q++) {
    const k = 4 * (patch.start + q);
    const weight = batch.weights[patch.start + q];
    const to = POINTS + 9 * q;
    for (let a = 0, from = q * stride + coupling.at; a < 3 * width; a += 3) {
      // A slope that is infinite at one point, as that of |∇u| is where ∇u = 0, is left out.
      const x = weight * values[from + a + 1] || 0;
      const y = weight * values[from + a + 2] || 0;
      heap[to + a] = weight * trialScale * values[from + a] || 0;
      heap[to + a + 1] = x * theirs[k] + y * theirs[k + 1];
      heap[to + a + 2] = x * theirs[k + 2] + y * theirs[k + 3];
    }
    for (let b = to; b < to + 3; b++) {
      heap[b] *= testScale;
      if (width === 1) continue;
      const x = heap[b + 3];
      const y = heap[b + 6];
      heap[b + 3] = x * ours[k] + y * ours[k + 1];
      heap[b + 6] = x * ours[k + 2] + y * ours[k + 3];
    }
  }
}

/** Adds the derivative of the residual by the unknowns' time derivatives of one level. The batches must be loaded. */
export function assembleJacobian(
  space: Space,
  pattern: BlockPattern,
  t: number,
  level: number,
  out: Float64Array,
): void {
  const sums = products();
  const { heap } = sums;
  const { rowStarts } = pattern;
  for (const batch of space.batches) {
    const { couplings, kernel } = batch.term.jacobians[level];
    const stride = 9 * couplings.length;
    for (const patch of couplings.length > 0 ? batch.patches : []) {
      const { start, cells, tables } = patch;
      const values = room(stride * tables[0].count);
      kernel(t, tables[0].count, batch.input.subarray(start * batch.term.inputs), values);
      for (const coupling of couplings) {
        const { test, trial } = coupling;
        const { modes, padded } = tables[trial.side];
        pullBack(space, batch, patch, coupling, values, stride);
        sums.couple(tables[test.side], tables[trial.side], coupling.width);
        const row = space.start(cells[test.side], test.component);
        const column = pattern.place(cells[test.side], cells[trial.side]) + trial.component * modes;
        for (let i = tables[test.side].modes - 1; i >= 0; i--) {
          const to = rowStarts[row + i] + column;
          const from = BLOCK + i * padded;
          for (let j = 0; j < modes; j++) out[to + j] += heap[from + j];
        }
      }
    }
  }
}
