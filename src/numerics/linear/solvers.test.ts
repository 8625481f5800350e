import fc from 'fast-check';
import { expect, test } from 'vitest';
import { AlmostBlockDiagonal } from './almost-block-diagonal.js';
import { Banded, folded } from './banded.js';
import { Bordered } from './bordered.js';
import { DenseMatrix } from './dense.js';

const SEEDED = { seed: 20261221, numRuns: 150 };
const between = (min, max) => fc.integer({ min, max });

function randomNumbers(seed) {
  let state = seed;
  return () => (state = (state * 48271) % 2147483647) / 2 ** 30 - 1;
}

/** The backward error of a solve, row by row: |A x − b| over |A| |x|. */
function backwardError(rows, matrix, random) {
  const b = Float64Array.from(rows, (row) => random() * Math.max(...row.map(Math.abs)));
  const x = b.slice();
  expect(matrix.factor()).toBe(true);
  matrix.solve(x);
  const size = Math.max(...x.map(Math.abs));
  return Math.max(
    ...rows.map(
      (row, i) => Math.abs(row.reduce((sum, a, j) => sum + a * x[j], -b[i])) / (size * Math.max(...row.map(Math.abs))),
    ),
  );
}

const zeros = (size) => Array.from({ length: size }, () => Array.from({ length: size }, () => 0));

function staircase(blocks, height, overlap, top, random, border = 0) {
  const matrix = new AlmostBlockDiagonal(blocks, height, overlap, top);
  const rows = zeros(matrix.size + border);
  for (let row = 0; row < matrix.size; row++) {
    const first = row < top ? 0 : Math.floor((row - top) / height) * height;
    const count = row < top ? overlap : Math.min(matrix.width, matrix.size - first);
    const scale = 10 ** (12 * random());
    // A zero diagonal makes pivoting necessary.
    for (let j = 0; j < count; j++)
      rows[row][first + j] = matrix.entries[row * matrix.width + j] =
        first + j === row && count > 2 ? 0 : scale * random();
  }
  return { matrix, rows };
}

test('almost block diagonal systems are solved stably, whatever the shape and the scale of the rows', () => {
  fc.assert(
    fc.property(
      between(1, 6),
      between(1, 3),
      between(2, 5),
      between(0, 6),
      between(1, 1e9),
      (blocks, n, k, top, seed) => {
        const random = randomNumbers(seed);
        const { matrix, rows } = staircase(blocks, k * n, 2 * n, top % (2 * n + 1), random);
        expect(backwardError(rows, matrix, random)).toBeLessThan(1e-12);
      },
    ),
    SEEDED,
  );
});

test('the almost block diagonal solver agrees with dense LU, and stores nothing beyond the blocks', () => {
  const random = randomNumbers(7);
  const { matrix, rows } = staircase(5, 6, 4, 2, random);
  const dense = new DenseMatrix(matrix.size);
  dense.entries.set(rows.flat());
  const [x, y] = [0, 1].map(() => Float64Array.from(rows, (row) => row.reduce((sum, a, j) => sum + a * (j + 1), 0)));
  expect([matrix.factor(), dense.factor()]).toEqual([true, true]);
  matrix.solve(x);
  dense.solve(y);
  x.forEach((value, i) => expect([value, y[i]]).toEqual([expect.closeTo(i + 1, 7), expect.closeTo(i + 1, 7)]));
  expect(matrix.entries.length).toBe(matrix.size * 10);
});

test('band systems are solved stably', () => {
  fc.assert(
    fc.property(between(2, 30), between(1, 4), between(1, 4), between(1, 1e9), (size, lower, upper, seed) => {
      const [random, matrix, rows] = [randomNumbers(seed), new Banded(size, lower, upper), zeros(size)];
      for (let i = 0; i < size; i++) {
        for (let j = Math.max(0, i - lower); j <= Math.min(size - 1, i + upper); j++)
          matrix.add(i, j, (rows[i][j] = i === j ? 1e-9 * random() : random()));
      }
      expect(backwardError(rows, matrix, random)).toBeLessThan(1e-12);
    }),
    SEEDED,
  );
});

test('a border is solved through the Schur complement', () => {
  const random = randomNumbers(11);
  const { matrix: core, rows } = staircase(4, 4, 2, 1, random, 3);
  const matrix = new Bordered(core, 3);
  for (let k = 0; k < 3; k++) {
    for (let i = 0; i < core.size; i++)
      rows[i][core.size + k] = matrix.columnEntries[k * core.size + i] = random() * Math.max(...rows[i]);
    for (let j = 0; j < matrix.size; j++) rows[core.size + k][j] = matrix.rowEntries[k * matrix.size + j] = random();
  }
  expect(backwardError(rows, matrix, random)).toBeLessThan(1e-10);
});

test('a singular matrix is refused', () => {
  expect(
    [new DenseMatrix(2), new Banded(3, 1, 1), new AlmostBlockDiagonal(2, 2, 2, 1)].map((matrix) => matrix.factor()),
  ).toEqual([false, false, false]);
});

test.each([5, 6])('folding a ring of %i keeps neighbours close', (count) => {
  const places = Array.from({ length: count }, (_, i) => folded(i, count));
  expect(new Set(places)).toEqual(new Set(places.keys()));
  expect(Math.max(...places.map((place, i) => Math.abs(place - places[(i + 1) % count])))).toBe(2);
});
