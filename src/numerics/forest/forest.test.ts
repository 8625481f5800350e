import { describe, expect, test } from 'vitest';
import { changeBasis, functionsOn } from '../basis/edge-modes.js';
import { cellRule, edgeRule, JET, modeCount, modesAt } from '../basis/modal.js';
import { Forest } from './forest.js';
import { adapted, firstMesh } from './mesh.js';
import { mapAt } from './tiling.js';
import { modeIntegrals, offsetsOf, projection } from './transfer.js';

const seeded = (seed) => () => (seed = (seed * 48271) % 2147483647) / 2147483647;
const ring = (points, curve) =>
  points.map((from, k) => ({ from, to: points[(k + 1) % points.length], names: [], curve }));

const ROOTS = {
  rectangles: {
    points: Float64Array.of(0, 0, 1, 0, 3, 0, 0, 1, 1, 1, 3, 1),
    corners: 4,
    cells: Int32Array.of(0, 1, 4, 3, 1, 2, 5, 4),
    boundary: ring([0, 1, 2, 5, 4, 3]),
  },
  disk: {
    points: Float64Array.of(0, 0, 1, 0, 0, 1, -1, 0, 0, -1),
    corners: 3,
    cells: Int32Array.of(0, 1, 2, 2, 3, 0, 4, 0, 3, 0, 4, 1),
    boundary: ring([1, 2, 3, 4], { kind: 'arc', centre: [0, 0], radius: 1 }),
  },
};

const shaken = (mesh, random, splitting) =>
  adapted(
    mesh,
    mesh.cells
      .map(() => ({
        degree: 1 + Math.floor(4 * random()),
        split: random() < splitting ? (mesh.forest.corners === 3 ? 3 : 1 + Math.floor(3 * random())) : undefined,
      }))
      .map((change) => ({ ...change, merge: !change.split && splitting < 0.2 })),
    mesh.forest.corners === 4,
  );
const layoutOf = ({ tiling, degrees }) => ({ tiling, degrees, offsets: offsetsOf(tiling.corners, degrees) });

describe.each([3, 4])('the modes of a cell with %i corners', (corners) => {
  const n = modeCount(corners, 7);

  test('are orthonormal', () => {
    const rule = cellRule(corners, 8);
    const table = rule.table(7);
    let worst = 0;
    for (let i = 0; i < n; i++)
      for (let j = 0; j < n; j++) {
        const product = rule.weights.reduce(
          (sum, w, q) => sum + w * table[q * JET * n + i] * table[q * JET * n + j],
          0,
        );
        worst = Math.max(worst, Math.abs(product - Number(i === j)));
      }
    expect(worst).toBeLessThan(1e-12);
  });

  test('have the derivatives that differences give', () => {
    const at = (r, s) => {
      const out = new Float64Array(JET * n);
      modesAt(corners, 7, r, s, out);
      return out;
    };
    const h = 1e-6;
    for (const [d, of, dr, ds] of [
      [1, 0, h, 0],
      [2, 0, 0, h],
      [3, 1, h, 0],
      [4, 1, 0, h],
      [5, 2, 0, h],
    ]) {
      const [here, ahead, behind] = [at(0.3, 0.2), at(0.3 + dr, 0.2 + ds), at(0.3 - dr, 0.2 - ds)];
      for (let i = 0; i < n; i++)
        expect((ahead[of * n + i] - behind[of * n + i]) / (2 * h)).toBeCloseTo(here[d * n + i], 4);
    }
  });
});

test.each([1, 2, 3, 4, 9])('at degree %i only the listed functions reach an edge', (p) => {
  const n = modeCount(4, p);
  for (let edge = 0; edge < 4; edge++) {
    const table = edgeRule(4, edge, 0, 1, 2).table(p).slice();
    for (let d = 0; d < 3; d++) changeBasis('momentsFromModes', p, table, d * n);
    const others = table.subarray(0, 3 * n).filter((_, k) => !functionsOn(p, edge).includes(k % n));
    expect(Math.max(0, ...others.map(Math.abs))).toBeLessThan(1e-10);
  }
});

describe.each([
  ['rectangles', 3],
  ['disk', Math.PI],
])('a forest of %s', (name, area) => {
  test('keeps its area, and its faces meet, with at most one hanging node', () => {
    const random = seeded(7);
    let mesh = firstMesh(new Forest(ROOTS[name]), 2);
    for (let round = 0; round < 6; round++) mesh = shaken(mesh, random, 0.35);
    expect(mesh.cells.length).toBeGreaterThan(30);
    expect(mesh.areas.reduce((sum, part) => sum + part)).toBeCloseTo(area, 9);
    const covered = new Float64Array(mesh.cells.length);
    for (const { left, right } of mesh.faces) {
      const [a, b] = [left, right ?? left].map(({ cell, edge, from, to }) => {
        const [rule, map] = [edgeRule(mesh.forest.corners, edge, from, to, 2), new Float64Array(12)];
        mapAt(mesh.tiling, cell, rule.r[0], rule.s[0], map);
        covered[cell] += Math.abs(to - from) / (right ? 1 : 2);
        expect(Math.abs(to - from)).toBeGreaterThanOrEqual(0.5);
        return map;
      });
      expect(Math.hypot(a[0] - b[0], a[1] - b[1])).toBeLessThan(1e-12);
    }
    expect(covered.every((sum) => sum === mesh.forest.corners)).toBe(true);
  });

  test('keeps the integral through refinement and coarsening', () => {
    const random = seeded(11);
    let mesh = firstMesh(new Forest(ROOTS[name]), 3);
    let values = Float64Array.from({ length: layoutOf(mesh).offsets.at(-1) }, random);
    const integral = () => {
      const { offsets } = layoutOf(mesh);
      const parts = mesh.cells.flatMap((_, cell) =>
        Array.from(
          modeIntegrals(mesh.tiling, cell, mesh.degrees[cell]),
          (weight, i) => weight * values[offsets[cell] + i],
        ),
      );
      return parts.reduce((sum, part) => sum + part);
    };
    const [first, sizes] = [integral(), []];
    for (const splitting of [0.6, 0.5, 0.4, 0.1, 0.5, 0.05, 0, 0]) {
      const next = shaken(mesh, random, splitting);
      [values, mesh] = [projection(layoutOf(mesh), layoutOf(next))(values, 1), next];
      sizes.push(mesh.cells.length);
      expect(integral()).toBeCloseTo(first, 8);
    }
    expect(sizes.at(-1)).toBeLessThan(Math.max(...sizes) / 2);
  });
});
