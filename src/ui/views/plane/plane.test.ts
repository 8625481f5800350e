import { expect, test } from 'vitest';
import { run } from '../../../run/index.js';
import { fromPixels } from '../map/sheet.js';
import { chained, partsOf, pointsOf } from './boundary.js';
import { asPlane, errorField } from './cells.js';
import { cellSheet, planeSheet } from './sheet.js';

const PLATE = `domain rect(0, 0, 2, 1) - disk(1, 0.5, 0.25) as hole
lap(u) = 0
u = exact(u) on boundary
exact u = exp(x)*cos(y)
method dg
tol 1e-5`;

const events = [];
for await (const event of run(PLATE, { frames: true })) events.push(event);
const { review } = events.find((event) => event.type === 'reviewed');
const { frame } = events.findLast((event) => event.type === 'frame');
const field = asPlane(frame.field);

function pixelsOf(sheet, region) {
  const viewport = { ...region, width: 120, height: 60 };
  const values = new Float64Array(120 * 60);
  sheet.rasterise(viewport, values);
  return Array.from(values, (value, i) => ({
    value,
    point: fromPixels(viewport, [(i % 120) + 0.5, Math.floor(i / 120) + 0.5]),
  }));
}

test.each([
  { x: [0, 2], y: [0, 1] },
  { x: [1.1, 1.3], y: [0.6, 0.7] },
])('the picture of %j has the solution at every pixel, and nothing in the hole', (region) => {
  const wrong = pixelsOf(planeSheet(field, 0, review.plan), region).filter(({ value, point: [x, y] }) => {
    const outside = Math.hypot(x - 1, y - 0.5) - 0.25;
    if (Math.abs(outside) < 2e-3) return false;
    return outside < 0 ? !Number.isNaN(value) : !(Math.abs(value - Math.exp(x) * Math.cos(y)) < 0.01);
  });
  expect(wrong).toEqual([]);
});

test('a zoomed picture of the cells has each in its place', () => {
  const numbers = Array.from(field.degrees, (_, cell) => cell);
  const sheet = cellSheet(field, numbers, review.plan);
  const pixels = pixelsOf(sheet, { x: [1.4, 1.93], y: [0.11, 0.4] });
  expect(pixels.filter(({ value, point }) => value !== sheet.valueAt(point)).length).toBeLessThan(0.01 * pixels.length);
});

test('the error field is the computed less the exact solution', () => {
  const [error, computed, exact] = [errorField(frame), field, frame.exact].map((own) =>
    planeSheet(own, 0, review.plan).valueAt([0.3, 0.8]),
  );
  expect(error).not.toBe(0);
  expect(error).toBeCloseTo(computed - exact, 13);
});

test('the boundary closes into two loops, and each name stands outside its part', () => {
  expect(chained(review.boundary.map(({ points }) => pointsOf(points)))).toHaveLength(2);
  const parts = partsOf(review.boundary);
  const left = parts.find(({ name }) => name === 'left');
  expect([...left.middle, ...left.outward]).toEqual([0, 0.5, -1, 0].map((value) => expect.closeTo(value, 9)));
  expect(parts.find(({ name }) => name === 'hole').middle[1]).toBeCloseTo(0.5, 2);
});
