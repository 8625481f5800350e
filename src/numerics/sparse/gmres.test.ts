import { expect, test } from 'vitest';
import { SparseDirect } from './direct.js';
import { gmres } from './gmres.js';

test('GMRES solves an unsymmetric system in no more iterations than it has unknowns', () => {
  const apply = (v) => v.map((value, i) => 3 * value - 2 * (v[i - 1] ?? 0) + 0.5 * (v[i + 1] ?? 0));
  const wanted = Float64Array.from({ length: 12 }, (_, i) => Math.cos(i));
  const { x, iterations } = gmres(apply, apply(wanted), 1e-13, 40);
  expect(iterations).toBeLessThanOrEqual(13);
  x.forEach((value, i) => expect(value).toBeCloseTo(wanted[i], 11));
});

test('the direct solver tells a positive definite matrix from an indefinite one', () => {
  const direct = new SparseDirect({ size: 2, rowStarts: Int32Array.of(0, 2, 4), columns: Int32Array.of(0, 1, 0, 1) });
  const isPositive = (off) => direct.factor(Float64Array.of(2, off, off, 2)) && direct.isPositive();
  expect([isPositive(1), isPositive(3)]).toEqual([true, false]);
});
