import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { bandedShades, colourIn, colourOf, scaleFor, smoothShades } from './colours.js';
import { traceContours } from './contours.js';
import { fit } from './sheet.js';
import { ticksOf } from './ticks.js';

const SEEDED = { seed: 5, numRuns: 300 };
const ranges = fc
  .tuple(fc.integer({ min: -1000, max: 1000 }), fc.integer({ min: 1, max: 1000 }), fc.integer({ min: -12, max: 12 }))
  .map(([low, width, power]) => [low * 10 ** power, (low + width) * 10 ** power]);

describe('the colour scale', () => {
  test('diverges for two signs, but not for an undershoot', () => {
    expect(scaleFor([-0.4, 1]).diverging).toBe(true);
    expect(scaleFor([-1e-3, 0.99])).toEqual({ range: [0, 1], diverging: false });
    expect(scaleFor([1e-7, 3e-6], true)).toMatchObject({
      diverging: true,
      range: [expect.closeTo(-3e-6, 9), expect.closeTo(3e-6, 9)],
    });
  });

  test('gives zero one colour, however lopsided the range', () => {
    expect(colourOf(scaleFor([-0.2, 3]), 0)).toBe(colourOf(scaleFor([-5, 5]), 0));
  });

  test('gets lighter all the way when it is sequential', () => {
    const lightness = smoothShades(scaleFor([0, 1]))
      .colours.filter((_, k) => k % 10 === 0)
      .map((colour) => colour.match(/\d+/g).map((channel) => (channel / 255) ** 2.2))
      .map(([red, green, blue]) => 0.2126 * red + 0.7152 * green + 0.0722 * blue);
    expect(lightness).toEqual(lightness.toSorted((a, b) => a - b));
  });

  test('spans the values closely at any size, with bands that cover it and ticks that differ', () => {
    const holds = ([low, high]) => {
      const scale = scaleFor([low, high]);
      const [from, to] = scale.range;
      expect(Math.max(from - low, high - to)).toBeLessThan(0.01 * (high - low));
      expect(to - from).toBeLessThan(1.25 * (high - low));
      const bands = bandedShades(scale);
      expect(bands.from - from).toBeLessThan(0.01 * bands.step);
      expect(to - bands.from - bands.pixels.length * bands.step).toBeLessThan(0.01 * bands.step);
      const texts = ticksOf(scale.range, 8).map(({ text }) => text);
      expect(new Set(texts).size).toBe(texts.length);
      expect(texts.length).toBeGreaterThan(2);
    };
    fc.assert(fc.property(ranges, holds), SEEDED);
  });

  test.each([[[0, 0]], [[3, 3 + 1e-15]], [[Infinity, -Infinity]]])('has a width for the extent %j', (extent) => {
    for (const { range } of [scaleFor(extent), scaleFor(extent, true)]) {
      expect(range[1] - range[0]).toBeGreaterThan(0.1);
      expect(range[1] - range[0]).toBeLessThan(10);
    }
  });

  test('leaves NaN blank and holds its end colours past its ends', () => {
    const shades = smoothShades(scaleFor([0, 1]));
    const pixels = new Uint32Array(3);
    colourIn(Float64Array.of(NaN, -1e30, Infinity), shades, pixels);
    expect([...pixels]).toEqual([0, shades.pixels[0], shades.pixels.at(-1)]);
  });
});

test('the contours of a cone are whole circles', () => {
  const values = Float64Array.from({ length: 100 * 100 }, (_, i) =>
    Math.hypot((i % 100) - 49.5, Math.floor(i / 100) - 49.5),
  );
  let [from, length] = [[], 0];
  const lineTo = (x, y) => {
    length += Math.hypot(x - from[0], y - from[1]);
    expect(Math.abs(Math.abs(Math.hypot(x - 50, y - 50) - 30) - 10)).toBeLessThan(0.05);
  };
  traceContours({ moveTo: (...point) => (from = point), lineTo }, values, 100, { from: 0, step: 20, count: 2 });
  expect(length / (2 * Math.PI * (20 + 40))).toBeCloseTo(1, 2);
});

test('a region keeps its shape, unless it is a mere strip', () => {
  expect(fit({ x: [0, 4], y: [1, 2] }, 400, 300)).toMatchObject({ width: 400, height: 100 });
  expect(fit({ x: [0, 1], y: [0, 2] }, 400, 300)).toMatchObject({ width: 150, height: 300 });
  expect(fit({ x: [0, 300], y: [0, 1] }, 400, 300)).toMatchObject({ width: 400, height: 300 });
});
