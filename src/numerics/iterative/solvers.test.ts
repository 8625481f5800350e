import fc from 'fast-check';
import { expect, test } from 'vitest';
import { multiply } from '../sparse/matrix.js';
import { GridDirect } from './grid-direct.js';
import { gridMatrix } from './grid-matrix.js';
import { Lattice } from './lattice.js';
import { MultigridSolver } from './multigrid-solver.js';
import { SipSolver } from './sip-solver.js';
import { sipStep } from './sip.js';
import { finish, largestOf } from './vectors.js';

const OFFSETS = [
  [0, 0, 0],
  [-1, 0, 0],
  [1, 0, 0],
  [0, -1, 0],
  [0, 1, 0],
  [0, 0, -1],
  [0, 0, 1],
];

/** Diffusion with a drift and a decay, whose components are weakly coupled. */
function diffusion({ intervals, periodic, components, pole }) {
  const lines = intervals.map((count) => Float64Array.from({ length: count + 1 }, (_, i) => i + (i * i) / 50));
  const lattice = new Lattice(lines, [periodic && !pole, periodic || pole, periodic], components, pole);
  const couplings = Array.from({ length: components }, (_, component) => [
    ...OFFSETS.map((offset) => ({ offset, component })),
    { offset: OFFSETS[0], component: (component + 1) % components },
  ]);
  const matrix = gridMatrix(lattice, couplings);
  const { size, rowStarts, columns, values, diagonal } = matrix;
  for (let row = 0; row < size; row++) {
    let sum = 0;
    for (let entry = rowStarts[row]; entry < rowStarts[row + 1]; entry++) {
      const other = (columns[entry] - row) % components !== 0;
      if (columns[entry] !== row) sum += values[entry] = other ? -0.05 : columns[entry] < row ? -1.1 : -0.9;
    }
    values[diagonal[row]] = 0.3 - sum;
  }
  matrix.scales.fill(1);
  return matrix;
}

const cycling = (accelerated, dominance) => (matrix) =>
  new MultigridSolver(matrix, { directSize: 0, dominance, maxCycles: 100, accelerated });

test.each([
  ['direct', (matrix) => new GridDirect(matrix)],
  ['plain cycles', cycling(false, Infinity)],
  ['Bi-CGSTAB with cycles', cycling(true, Infinity)],
  ['Bi-CGSTAB with lumped factors', cycling(true, 0)],
  ['SIP', (matrix) => new SipSolver(matrix, { maxIterations: 2000 })],
])('%s solves on any lattice', (_, solverOf) => {
  const shape = fc.record({
    intervals: fc.array(fc.integer({ min: 2, max: 11 }), { minLength: 2, maxLength: 3 }),
    periodic: fc.boolean(),
    components: fc.integer({ min: 1, max: 3 }),
    pole: fc.boolean(),
  });
  fc.assert(
    fc.property(shape, (given) => {
      const matrix = diffusion(given);
      const wanted = Float64Array.from({ length: matrix.size }, (__, i) => 1 + Math.sin(i * i));
      const b = new Float64Array(matrix.size);
      multiply(matrix, matrix.values, wanted, b);
      const solver = solverOf(matrix);
      expect(solver.factor()).toBe(true);
      expect(finish(solver.solve(b, 1e-11, { iterations: 0, residuals: [], changes: [] }))).toBe('converged');
      expect(largestOf(b.map((value, i) => value - wanted[i]))).toBeLessThan(1e-8);
      matrix.arena.release();
    }),
    { seed: 5, numRuns: 40 },
  );
});

test.each([1, 2])('with α = 1, SIP iteration %i is exact for a constant', (iteration) => {
  const [counts, nodes] = [[4, 5, 3], 60];
  const steps = [[2, -1], [1, -1], [0, -1], undefined, [0, 1], [1, 1], [2, 1]];
  const coefficients = steps.map((step) =>
    Float64Array.from({ length: nodes }, (_, node) => {
      if (!step) return 9;
      const index = [node % 4, Math.floor(node / 4) % 5, Math.floor(node / 20)][step[0]] + step[1];
      return index >= 0 && index < counts[step[0]] ? -1 - Math.sin(node) / 3 : 0;
    }),
  );
  const r = Float64Array.from({ length: nodes }, (_, node) => coefficients.reduce((sum, own) => sum + own[node], 0));
  sipStep({ counts, coefficients }, 1, iteration, r);
  expect(largestOf(r.map((change) => change - 1))).toBeLessThan(1e-13);
});
