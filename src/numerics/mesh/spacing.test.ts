import { expect, test } from 'vitest';
import { monotoneCubic } from '../basis/monotone-cubic.js';
import { uniformMesh } from './line.js';
import { monitoredMesh, scaledMesh } from './spacing.js';

const x = uniformMesh(0, 1, 4000);
const widths = (mesh) => mesh.subarray(1).map((point, i) => point - mesh[i]);

test.each([1.2, 1.5, 3])('neighbouring cells stay within a ratio of %f', (ratio) => {
  for (const centre of [0, 0.31, 0.77]) {
    const monitor = x.map((at) => Math.exp(-(((at - centre) / 0.004) ** 2)));
    const h = widths(monitoredMesh(x, monitor, 60, { ratio, share: 2 }));
    expect(h).toHaveLength(60);
    expect(Math.min(...h)).toBeLessThan(0.005);
    for (let i = 1; i < h.length; i++) expect(Math.abs(Math.log(h[i] / h[i - 1]))).toBeLessThan(1.02 * Math.log(ratio));
  }
});

test('the cells hold equal shares of the padded monitor', () => {
  // 2x + 1 has the integral x² + x.
  const mesh = monitoredMesh(
    x,
    x.map((at) => 2 * at),
    10,
    { ratio: 3, share: 2 },
  );
  mesh.forEach((point, i) => expect(point * point + point).toBeCloseTo(i / 5, 6));
});

test('a scaled mesh keeps its fixed points', () => {
  expect([...scaledMesh(Float64Array.of(0, 0.25, 1), 1.5, new Set([0.25]))]).toEqual([0, 0.125, 0.25, 0.625, 1]);
});

test('a transfer by monotone cubics adds no wiggle to a step, and has order 3 on smooth data', () => {
  const nodes = uniformMesh(0, 1, 10);
  const step = monotoneCubic(
    nodes,
    nodes.map((at) => Number(at > 0.45) + at / 100),
    x,
  );
  expect(Math.min(...widths(step))).toBeGreaterThanOrEqual(0);
  const [coarse, fine] = [20, 40].map((cells) => {
    const mesh = uniformMesh(0, 1, cells);
    return Math.max(...monotoneCubic(mesh, mesh.map(Math.exp), x).map((value, i) => Math.abs(value - Math.exp(x[i]))));
  });
  expect(Math.log2(coarse / fine)).toBeCloseTo(3, 0);
});
