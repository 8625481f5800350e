import { expect, test } from 'vitest';
import { runExtent, sampleCurve, sampleSpaceTime } from './sample.js';

const field = (breaks, cells) => ({
  kind: 'line',
  breaks: Float64Array.from(breaks),
  components: 1,
  degree: cells[0].length - 1,
  coefficients: Float64Array.from(cells.flat()),
});

// The step (3s − s³)/2 = 1.2 P1 − 0.2 P3, across a cell of width 1e-6.
const front = field(
  [0, 0.5, 0.500001, 1],
  [
    [-1, 0, 0, 0],
    [0, 1.2, 0, -0.2],
    [1, 0, 0, 0],
  ],
);

test('a cell far narrower than a pixel is drawn', () => {
  const { y } = sampleCurve(front, 0, [0, 1]);
  expect(y.filter((value) => Math.abs(value) < 0.99).length).toBeGreaterThanOrEqual(5);
});

test('a zoom into it is sampled afresh from its polynomial', () => {
  const { x, y } = sampleCurve(front, 0, [0.5000002, 0.5000006]);
  expect(x.length).toBeGreaterThan(500);
  x.forEach((point, i) => {
    const s = (point - 0.5000005) / 5e-7;
    expect(y[i]).toBeCloseTo((3 * s - s ** 3) / 2, 7);
  });
});

test('a huge mesh is thinned without losing a spike', () => {
  const cells = Array.from({ length: 50_000 }, (_, i) => [i === 31_234 ? 7 : 0, 0]);
  const { x, y } = sampleCurve(field([...cells.keys(), 50_000], cells), 0, [0, 50_000]);
  expect(x.length).toBeLessThan(2500);
  expect(Math.max(...y)).toBe(7);
});

test('the last moments of a blow-up do not set the axis of the whole run', () => {
  const times = [0, 0.2, 0.4, 0.6, 0.8, 0.9, 0.999, 0.999999];
  const frames = times.map((at) => ({ at, field: field([0, 1], [[0, 1 / (1 - at)]]) }));
  expect(runExtent(frames, [0])[1]).toBeCloseTo(10);
});

test('the start of a quick decay does set it', () => {
  const frames = Array.from({ length: 101 }, (_, at) => ({ at, field: field([0, 1], [[0, Math.exp(-at)]]) }));
  expect(runExtent(frames, [0])).toEqual([-1, 1]);
});

test('the space-time picture is linear between frames', () => {
  const frames = [0, 2].map((at) => ({ at, field: field([0, 1], [[at, 1]]) }));
  expect(sampleSpaceTime(frames, 0, [0, 1], [0, 0.5, 2])).toEqual([
    [-1, 1],
    [-0.5, 1.5],
    [1, 3],
  ]);
});
