import { expect, test } from 'vitest';
import { SparseBand } from './sparse-band.js';

test.each([1, 2, 3, 4])('a band with zeros on its diagonal is solved, seed %i', (seed) => {
  const [size, lower, upper] = [40, 2 + seed, 5];
  const band = new SparseBand(size, lower, upper);
  const [wanted, b] = [Float64Array.from({ length: size }, (_, i) => Math.cos(i)), new Float64Array(size)];
  for (let i = 0; i < size; i++) {
    for (let j = Math.max(0, i - lower); j <= Math.min(size - 1, i + upper); j++) {
      const entry = j === (i ^ 1) ? 9 : (i + 2 * j) % 3 === 0 ? 0 : Math.sin(seed + 7 * i + j * j);
      band.add(i, j, entry);
      b[i] += entry * wanted[j];
    }
  }
  expect(band.factor()).toBe(true);
  band.solve(b);
  b.forEach((value, i) => expect(value).toBeCloseTo(wanted[i], 11));
});
