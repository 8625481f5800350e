import { expect, test } from 'vitest';
import { realEigenvalues } from './small-matrix.js';

test('the speeds of a gas are u - c, u and u + c, and those of an elliptic system are not real', () => {
  const gas = [
    [0.5, 1, 0],
    [0, 0.5, 1],
    [0, 4, 0.5],
  ];
  realEigenvalues(gas)
    .toSorted((a, b) => a - b)
    .forEach((speed, i) => expect(speed).toBeCloseTo([-1.5, 0.5, 2.5][i], 12));
  expect(
    realEigenvalues([
      [0, 1],
      [-1, 0],
    ]),
  ).toBeUndefined();
});
