import fc from 'fast-check';
import { expect, test } from 'vitest';
import { acrossAll, lineProjection } from '../basis/broken-line.js';
import { adaptedBricks, commonBricks, slabsBetween } from './bricks.js';

const ROOTS = [Float64Array.of(0, 0.3, 1), Float64Array.of(-1, 2), Float64Array.of(0, 1, 2)].map(slabsBetween);
const countOf = (bricks) => bricks.reduce((count, { length }) => count * length, 1);
const marked = (bricks, picks, rest) => {
  const marks = new Int8Array(countOf(bricks)).fill(rest);
  for (const pick of picks) marks[pick % marks.length] = 1;
  return adaptedBricks(bricks, marks);
};
const histories = fc.array(fc.tuple(fc.array(fc.nat(999), { maxLength: 2 }), fc.constantFrom(0, -1)), { maxLength: 4 });
const after = (history) => history.reduce((bricks, [picks, rest]) => marked(bricks, picks, rest), ROOTS);

test('a marked brick is split into eight, and merges again', () => {
  const finer = marked(ROOTS, [0], 0);
  expect(finer.map((slabs) => slabs.map(({ to }) => to))).toEqual([
    [0.15, 0.3, 1],
    [0.5, 2],
    [0.5, 1, 2],
  ]);
  expect(marked(finer, [], -1)).toEqual(ROOTS);
});

test('slabs cover their axis within one level of each other, and the common mesh has just the shared planes', () => {
  const property = fc.property(histories, histories, (first, second) => {
    const [a, b] = [after(first), after(second)];
    commonBricks(a, b).forEach((common, axis) => {
      a[axis].slice(1).forEach((slab, i) => {
        expect(slab.from).toBe(a[axis][i].to);
        expect(Math.abs(slab.depth - a[axis][i].depth)).toBeLessThan(2);
      });
      const shared = a[axis].filter(({ to }) => b[axis].some((other) => other.to === to));
      expect(common.map(({ to }) => to)).toEqual(shared.map(({ to }) => to));
    });
  });
  fc.assert(property, { seed: 7, numRuns: 40 });
});

test('projection keeps the integral, and undoes a refinement', () => {
  const [coarse, fine] = [ROOTS, marked(marked(ROOTS, [1], 0), [5], 0)];
  const moved = (from, to, values) =>
    acrossAll(
      from.map((slabs, axis) => lineProjection(slabs, 2, to[axis], 2)),
      values,
    );
  const wholes = ROOTS.map((slabs) => [{ from: slabs[0].from, to: slabs.at(-1).to }]);
  const rough = Float64Array.from({ length: 27 * countOf(fine) }, (_, i) => Math.sin(i * i));
  const smooth = moved(fine, coarse, rough);
  expect(moved(coarse, wholes, smooth)[0]).toBeCloseTo(moved(fine, wholes, rough)[0], 14);
  moved(fine, coarse, moved(coarse, fine, smooth)).forEach((value, i) => expect(value).toBeCloseTo(smooth[i], 12));
});
