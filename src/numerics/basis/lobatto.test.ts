import { expect, test } from 'vitest';
import { chebyshevLobatto, legendreLobatto } from './lobatto.js';

test.each([2, 3, 8, 49])('the end weight of degree %i is that of Clenshaw and Curtis', (d) => {
  expect(chebyshevLobatto(d).weights[0]).toBeCloseTo(0.5 / (d % 2 === 1 ? d * d : d * d - 1), 13);
});

test.each([1, 2, 5, 12])('sums over the Legendre nodes of degree %i obey integration by parts', (d) => {
  const { weights, slopes } = legendreLobatto(d);
  for (let k = 0; k <= d; k++) {
    for (let l = 0; l <= d; l++) {
      const ends = k === l ? Number(k === d) - Number(k === 0) : 0;
      expect(weights[k] * slopes[k * (d + 1) + l] + weights[l] * slopes[l * (d + 1) + k]).toBeCloseTo(ends, 12);
    }
  }
});
