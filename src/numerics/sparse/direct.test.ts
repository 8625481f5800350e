import fc from 'fast-check';
import { expect, test } from 'vitest';
import { SparseDirect } from './direct.js';
import { multiply } from './matrix.js';

const SEEDED = { seed: 512, numRuns: 60 };
const seeds = fc.integer({ min: 1, max: 1e9 });

function randomNumbers(seed) {
  let state = seed;
  const next = () => (state = (state * 48271) % 2147483647) / 2147483647;
  next();
  return next;
}

/** From one Map of columns to values for each row. */
function compressed(rows) {
  const rowStarts = new Int32Array(rows.length + 1);
  rows.forEach((row, i) => (rowStarts[i + 1] = rowStarts[i] + row.size));
  const pattern = { size: rows.length, rowStarts, columns: Int32Array.from(rows.flatMap((row) => [...row.keys()])) };
  return { pattern, values: Float64Array.from(rows.flatMap((row) => [...row.values()])) };
}

/** The largest residual of a row, over that row's 1-norm times the size of the solution. */
function backwardError(solver, { pattern, values }) {
  const [x, b, product] = [0, 1, 2].map(() => new Float64Array(pattern.size));
  multiply(
    pattern,
    values,
    x.map((_, i) => Math.sin(i + 1)),
    b,
  );
  x.set(b);
  expect(solver.factor(values)).toBe(true);
  solver.solve(x);
  multiply(pattern, values, x, product);
  const largest = (list) => list.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  return (
    largest(
      b.map(
        (value, i) =>
          (value - product[i]) /
          values.subarray(pattern.rowStarts[i], pattern.rowStarts[i + 1]).reduce((sum, a) => sum + Math.abs(a), 0),
      ),
    ) / largest(x)
  );
}

function grid(sides, entry) {
  const strides = sides.map((_, axis) => sides.slice(0, axis).reduce((a, b) => a * b, 1));
  const size = strides.at(-1) * sides.at(-1);
  const coordinates = sides.map((side, axis) =>
    Float64Array.from({ length: size }, (_, i) => Math.floor(i / strides[axis]) % side),
  );
  const rows = Array.from({ length: size }, (_, i) => {
    const neighbours = sides.flatMap((side, axis) =>
      [-1, 1]
        .filter((d) => coordinates[axis][i] + d >= 0 && coordinates[axis][i] + d < side)
        .map((d) => i + d * strides[axis]),
    );
    return new Map([i, ...neighbours].map((j) => [j, entry(i, j)]));
  });
  return { rows, coordinates, ...compressed(rows) };
}

test('random unsymmetric systems with no diagonal and badly scaled rows', () => {
  fc.assert(
    fc.property(fc.integer({ min: 1, max: 300 }), seeds, (size, seed) => {
      const random = randomNumbers(seed);
      const shuffled = Array.from({ length: size }, (_, i) => [random(), i]).toSorted((a, b) => a[0] - b[0]);
      const rows = shuffled.map(([, column]) => {
        const scale = 10 ** (20 * random() - 10);
        return new Map([
          ...[0, 1, 2].map(() => [Math.floor(size * random()), scale * (random() - 0.5)]),
          [column, scale],
        ]);
      });
      const matrix = compressed(rows);
      expect(backwardError(new SparseDirect(matrix.pattern), matrix)).toBeLessThan(1e-11);
    }),
    SEEDED,
  );
});

test('random symmetric saddle points, with a zero block', () => {
  fc.assert(
    fc.property(fc.integer({ min: 2, max: 150 }), seeds, (half, seed) => {
      const random = randomNumbers(seed);
      const rows = Array.from({ length: 2 * half }, (_, i) => new Map(i < half ? [[i, random()]] : []));
      const put = (i, j, value) => [rows[i].set(j, value), rows[j].set(i, value)];
      for (let i = 0; i < half; i++) {
        put(Math.floor(half * random()), half + i, random() - 0.5);
        put(i, half + i, 1);
      }
      const matrix = compressed(rows);
      expect(backwardError(new SparseDirect(matrix.pattern), matrix)).toBeLessThan(1e-11);
    }),
    SEEDED,
  );
});

test.each([[[70, 50]], [[14, 12, 13]], [[3, 900]]])(
  'one analysis of a %j grid serves definite, indefinite and unsymmetric matrices',
  (sides) => {
    const random = randomNumbers(3);
    const stencils = [
      (i, j) => (i === j ? 2 * sides.length : -1),
      (i, j) => (i === j ? 0.731 : -1),
      () => random() - 0.5,
    ];
    const [definite, ...others] = stencils.map((entry) => grid(sides, entry));
    for (const hints of [{ coordinates: definite.coordinates }, {}]) {
      const solver = new SparseDirect(definite.pattern, hints);
      expect(backwardError(solver, definite)).toBeLessThan(1e-14);
      expect(solver.symmetric).toBe(true);
      for (const matrix of others) expect(backwardError(solver, matrix)).toBeLessThan(1e-10);
      expect(solver.symmetric).toBe(false);
    }
  },
);

test('the factors of a plane grid grow like n log n', () => {
  const [small, large] = [64, 256]
    .map((side) => grid([side, side], () => 1))
    .map(({ pattern, coordinates }) => new SparseDirect(pattern, { coordinates }).bytes);
  expect(large / small).toBeLessThan(16 * 1.7);
});

test('a constraint on the mean fills nothing, and mends a singular Neumann matrix', () => {
  const { rows, coordinates, pattern } = grid([40, 40], () => -1);
  rows.forEach((row, i) => row.set(i, row.size - 1));
  const plain = new SparseDirect(pattern, { coordinates });
  const bordered = compressed([
    ...rows.map((row) => new Map([...row, [rows.length, 1]])),
    new Map(rows.map((_, j) => [j, 1])),
  ]);
  const solver = new SparseDirect(bordered.pattern, {
    coordinates: coordinates.map((axis) => Float64Array.of(...axis, 0)),
  });
  expect(backwardError(solver, bordered)).toBeLessThan(1e-11);
  expect(solver.bytes).toBeLessThan(1.2 * plain.bytes);
});

test.each([
  [
    'equal rows',
    [
      [1, 2],
      [1, 2],
    ],
  ],
  [
    'an empty column',
    [
      [1, 0],
      [2, 0],
    ],
  ],
  [
    'NaN',
    [
      [1, NaN],
      [0, 1],
    ],
  ],
])('a matrix with %s is refused', (_, dense) => {
  const { pattern, values } = compressed(dense.map((row) => new Map(row.entries())));
  expect(new SparseDirect(pattern).factor(values)).toBe(false);
});

/** Each node of a graph becomes up to `most` unknowns, all coupled to those of its neighbours. */
function blocks(neighbours, most, random, entry) {
  let size = 0;
  const members = neighbours.map(() => Array.from({ length: 2 + Math.floor((most - 1) * random()) }, () => size++));
  return compressed(
    neighbours.flatMap((others, node) =>
      members[node].map(
        (i) => new Map([node, ...others].flatMap((other) => members[other].map((j) => [j, entry(i, j)]))),
      ),
    ),
  );
}

test('random matrices of blocks, connected or not, in memory that earlier factors gave back', () => {
  fc.assert(
    fc.property(fc.integer({ min: 1, max: 60 }), seeds, fc.boolean(), (count, seed, symmetric) => {
      const random = randomNumbers(seed);
      const neighbours = Array.from({ length: count }, () => []);
      for (let edge = Math.floor(2 * count * random()); edge > 0; edge--) {
        const [a, b] = [random(), random()].map((share) => Math.floor(count * share));
        neighbours[a].push(b);
        neighbours[b].push(a);
      }
      const matrix = blocks(neighbours, 6, random, (i, j) =>
        symmetric ? Math.sin(i * j + i + j) + (i === j ? 50 : 0) : random() - 0.5,
      );
      const solver = new SparseDirect(matrix.pattern);
      expect(backwardError(solver, matrix)).toBeLessThan(1e-11);
      expect(solver.symmetric).toBe(symmetric);
      solver.release();
    }),
    SEEDED,
  );
});

test('a tree of blocks is eliminated from its leaves, so its factors grow linearly', () => {
  const [small, large] = [200, 2000].map((count) => {
    const neighbours = Array.from({ length: count }, (_, k) =>
      [(k - 1) >> 1, 2 * k + 1, 2 * k + 2].filter((other) => other >= 0 && other < count),
    );
    return new SparseDirect(blocks(neighbours, 6, randomNumbers(7), () => 1).pattern).bytes;
  });
  expect(large / small).toBeLessThan(11);
});
