/** The one assembler: the residual and the Jacobian of any terms on a space. */
import { BLOCK, POINTS, products } from '../../../numerics/forest/products.js';
import type { BlockPattern } from './pattern.js';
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

/** Adds the derivative of the residual by the unknowns' time derivatives of one level, from the batches whose part is `constant`, or from the others. Those must be loaded. */
export function assembleJacobian(
  space: Space,
  pattern: BlockPattern,
  t: number,
  level: number,
  constant: boolean,
  out: Float64Array,
): void {
  const sums = products();
  const { heap } = sums;
  const { rowStarts } = pattern;
  space.batches.forEach((batch, b) => {
    const { couplings, kernel } = batch.term.jacobians[level];
    const stride = batch.term.jacobians[level].constant === constant ? 9 * couplings.length : 0;
    for (let k = 0; k < batch.patches.length && stride > 0; k++) {
      const patch = batch.patches[k];
      const { start, cells } = patch;
      const tables = pattern.tables[b][k];
      const values = room(stride * tables[0].count);
      kernel(t, tables[0].count, batch.input.subarray(start * batch.term.inputs), values);
      for (const coupling of couplings) {
        const { test, trial } = coupling;
        const { members, modes, padded } = tables[trial.side];
        const rows = tables[test.side].members;
        pullBack(space, batch, patch, coupling, values, stride);
        sums.couple(tables[test.side], tables[trial.side], coupling.width);
        const row = space.start(cells[test.side], test.component);
        const { places, columns } = pattern.link(cells[test.side], cells[trial.side]);
        for (let i = 0; i < rows.length; i++) {
          const to = rowStarts[row + rows[i]] + places[rows[i]] + trial.component * columns.length;
          const from = BLOCK + i * padded;
          if (columns.length === modes) for (let j = 0; j < modes; j++) out[to + j] += heap[from + j];
          else for (let j = 0; j < modes; j++) out[to + members[j]] += heap[from + j];
        }
      }
    }
  });
}
