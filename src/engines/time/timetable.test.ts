import { expect, test } from 'vitest';
import { analyse } from '../../problem/index.js';
import { GrowthWatch } from './growth.js';
import { timetable } from './timetable.js';

async function segmentsOf(source, memory) {
  const { problem } = await analyse(`t in [0, 10]\ny' = ${source} - y\ny(0) = 0`);
  return timetable(problem, problem.time, memory);
}

test('the span is cut at each switch, and each piece evaluates its own branch', async () => {
  const segments = await segmentsOf('if(t < 3, 1, 0) + heaviside(t - 7)');
  expect(segments.map(({ to }) => to)).toEqual([expect.closeTo(3, 12), expect.closeTo(7, 12), 10]);
  expect(segments[0].latest).toBeLessThan(3);
  expect(segments[1].earliest).toBeGreaterThanOrEqual(3);
});

test('a step ends on a short pulse', async () => {
  const [{ stops }] = await segmentsOf('exp(-((t - 6.3)/1e-4)^2)');
  expect(Math.min(...stops.map((t) => Math.abs(t - 6.3)))).toBeLessThan(1e-5);
});

test('a delay restarts the stepper at its jumps and stops it at its kinks', async () => {
  const segments = await segmentsOf('1', { shortest: 2, jumps: [2], kinks: [4, 6] });
  expect(segments.map(({ stops }) => stops)).toEqual([[2], [4, 6, 10]]);
});

function watched(times, value, rate) {
  const watch = new GrowthWatch();
  for (const t of times)
    watch.observe({ t, y: Float64Array.of(value(t)), yp: Float64Array.of(rate(t)) }, Int32Array.of(0));
  return watch;
}

test('blow-up is seen and dated, and exponential growth is not taken for it', () => {
  const approach = Array.from({ length: 80 }, (_, i) => 2 - 2 * 0.75 ** i);
  const pole = watched(
    approach,
    (t) => (2 - t) ** -2,
    (t) => 2 * (2 - t) ** -3,
  );
  expect(pole.certain).toBe(true);
  expect(pole.end).toBeCloseTo(2, 11);
  expect(
    watched(
      Array.from({ length: 200 }, (_, t) => t),
      Math.exp,
      Math.exp,
    ).likely,
  ).toBe(false);
});
