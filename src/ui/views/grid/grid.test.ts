import { describe, expect, test } from 'vitest';
import { parted, pointCount, pointOf } from '../../../field/grid.js';
import { fromPixels } from '../map/sheet.js';
import { flatSheet } from './flat.js';
import { isosurface } from './isosurface.js';
import { errorField, extentOfValues, resampled, sliceOf } from './nodes.js';
import { polarBounds, polarSheet } from './polar.js';

const nodes = (from, to, cells, map = Number) =>
  Float64Array.from({ length: cells + 1 }, (_, i) => from + (to - from) * map(i / cells));
const graded = (from, to, cells) => nodes(from, to, cells, (s) => s * s);

function grid(axes, formula, more = {}) {
  const values = Float64Array.from({ length: pointCount(axes) }, (_, i) => formula(...pointOf(axes.map(parted), i)));
  return { kind: 'grid', axes, coordinates: 'cartesian', components: 1, values, ...more };
}

/** The largest distance of a picture from a formula, which must be NaN at the same pixels. */
function pictureError(sheet, formula) {
  const viewport = { x: sheet.x.range, y: sheet.y.range, width: 60, height: 44 };
  const values = new Float64Array(60 * 44);
  sheet.rasterise(viewport, values);
  const errors = values.map((value, i) => {
    const point = fromPixels(viewport, [(i % 60) + 0.5, Math.floor(i / 60) + 0.5]);
    const [wanted, pointed] = [formula(...point), sheet.valueAt(point)];
    if ([value, wanted, pointed].every(Number.isNaN)) return 0;
    return Math.max(Math.abs(value - wanted), Math.abs(pointed - wanted));
  });
  return Math.max(...errors);
}

describe('a rectangle', () => {
  const doubled = Float64Array.of(...graded(0, 1, 6), ...nodes(1, 3, 3));

  test('is drawn rightly on graded axes, and sharply across a jump', () => {
    const formula = (x, y) => (x < 1 ? x * y : 5 - x + 2 * y);
    const sheet = flatSheet(grid([doubled, graded(-1, 2, 5)], formula), ['x', 'y'], false);
    expect(pictureError(sheet, formula)).toBeLessThan(1e-8);
    expect(sheet.knotsOn(sheet.firstLine).filter((share) => share === 1 / 3)).toHaveLength(2);
  });

  test('is drawn as its polynomials where it has breaks', () => {
    const formula = (x, y) => (x < 1 ? x ** 3 : -(x ** 2)) * y ** 3;
    const breaks = [Float64Array.of(0, 0.25, 1, 3), Float64Array.of(0, 2)];
    const field = grid([doubled, nodes(0, 2, 3)], formula, { breaks });
    expect(pictureError(flatSheet(field, ['x', 'y'], true), formula)).toBeLessThan(1e-7);
    expect(pictureError(flatSheet(resampled(field, 128), ['x', 'y'], false), formula)).toBeLessThan(0.02);
  });

  test('has a value on the edge of a part that is cut out, and none inside it', () => {
    const formula = (x, y) => (x > 1 && y > 1 ? NaN : x + y);
    const sheet = flatSheet(grid([nodes(0, 2, 4), nodes(0, 2, 4)], formula), ['x', 'y'], false);
    expect(pictureError(sheet, formula)).toBeLessThan(1e-12);
    expect(sheet.valueAt([1.7, 1])).toBeCloseTo(2.7, 6);
  });

  test('keeps both sides of a jump when it is thinned', () => {
    const axes = [Float64Array.of(...nodes(0, 1, 37), ...nodes(1, 2, 63)), nodes(0, 1, 100)];
    const thin = resampled(
      grid(axes, (x) => Number(x > 1)),
      10,
    );
    expect(thin.values.length).toBeLessThan(200);
    expect(pictureError(flatSheet(thin, ['x', 'y'], false), (x) => Number(x > 1))).toBe(0);
  });

  test('shows the error of a polynomial between its nodes, and that of nodal values at them', () => {
    const formula = (x) => x * x;
    const field = grid([nodes(0, 1, 1), nodes(0, 1, 1)], formula);
    const exact = grid([nodes(0, 1, 8), nodes(0, 1, 8)], formula);
    expect(extentOfValues(errorField({ field, exact }, 0).values)).toEqual([0, 0]);
    expect(extentOfValues(errorField({ field: { ...field, breaks: field.axes }, exact }, 0).values)).toEqual([0, 0.25]);
  });
});

describe('a polar grid', () => {
  const polar = (radii, angles) =>
    grid([graded(...radii, 12), nodes(...angles, 200)], (r, theta) => r * Math.cos(theta - 1), {
      coordinates: 'polar',
    });

  test.each([
    ['disk', [0, 2], [0, 2 * Math.PI], () => true],
    ['annulus', [1, 2], [-Math.PI, Math.PI], (x, y) => Math.hypot(x, y) > 1],
    ['sector', [0, 2], [Math.PI / 2, 2 * Math.PI], (x, y) => x < 0 || y < 0],
  ])('is drawn as its %s', (_, radii, angles, inside) => {
    const formula = (x, y) => (Math.hypot(x, y) < 2 && inside(x, y) ? x * Math.cos(1) + y * Math.sin(1) : NaN);
    expect(pictureError(polarSheet(polar(radii, angles), ['r', 'theta'], false), formula)).toBeLessThan(3e-4);
  });

  test('gets the bounding box of its sector', () => {
    const { x, y } = polarBounds(polar([1, 2], [-Math.PI / 6, Math.PI / 3]));
    expect([...x, ...y]).toEqual([0.5, 2, -1, Math.sqrt(3)].map((end) => expect.closeTo(end, 12)));
  });
});

describe('a box', () => {
  const axes = [graded(-1, 1, 40), nodes(-1, 1, 24), nodes(-1, 1.5, 31)];

  test.each([0, 1, 2])('is sliced across variable %i', (axis) => {
    const formula = (x, y, z) => x + 2 * y * z - 3 * z * x;
    const sheet = flatSheet(sliceOf(grid(axes, formula), axis, 0.3), ['a', 'b'], false);
    expect(pictureError(sheet, (...point) => formula(...point.toSpliced(axis, 0, 0.3)))).toBeLessThan(1e-12);
  });

  test('has a sphere for an isosurface of the radius: closed, and with every triangle facing one way', () => {
    const { x, y, z, i, j, k } = isosurface(grid(axes, Math.hypot), 0.8);
    expect(Math.max(...x.map((_, p) => Math.abs(Math.hypot(x[p], y[p], z[p]) - 0.8)))).toBeLessThan(0.005);
    const volumes = i.map((a, n) => {
      const [b, c] = [j[n], k[n]];
      return (
        (x[a] * (y[b] * z[c] - y[c] * z[b]) + x[b] * (y[c] * z[a] - y[a] * z[c]) + x[c] * (y[a] * z[b] - y[b] * z[a])) /
        6
      );
    });
    expect(volumes.reduce((sum, volume) => sum + volume) / ((4 / 3) * Math.PI * 0.8 ** 3)).toBeCloseTo(0.99, 1);
    // Euler's formula for a closed surface with no handle.
    expect(x.length - i.length / 2).toBe(2);
  });
});
