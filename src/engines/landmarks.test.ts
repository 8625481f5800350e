import { expect, test } from 'vitest';
import { analyse } from '../problem/index.js';
import { findLandmarks } from './landmarks.js';

async function landmarksOf(formula) {
  const { problem } = await analyse(`x in [0, 10]\nu'' = ${formula}\nu = 0 on boundary`);
  return findLandmarks([problem.equations[0].residual], 0, problem.space[0], problem.parameters);
}

test.each([
  ['if(x < 0.3, 1, 2)', [0.3]],
  ['heaviside(x - 3.7) + abs(x - 3.7)', [3.7]],
  ['if(abs(x - 5.1234) < 1e-6, 1, 0)', [5.123399, 5.1234, 5.123401]],
  ['if((x - 5.1234)^2 < 1e-12, 1, 0)', [5.123399, 5.123401]],
  ['if(mod(x, 4) < 1e-4, 1, 0)', [1e-4, 4, 4.0001, 8, 8.0001]],
  ['max(x, 2) + floor(x/6)', [2, 6]],
  ['sin(x)', []],
])('the switches of %s', async (formula, expected) => {
  const { switches } = await landmarksOf(formula);
  expect(switches.map(({ at }) => at)).toEqual(expected.map((x) => expect.closeTo(x, 9)));
});

test.each([
  'exp(-((x - 7.0123)/1e-5)^2)',
  'sech((x - 7.0123)/1e-5)',
  '1/(1 + ((x - 7.0123)/1e-5)^2)',
  'cos((x - 7.0123)/5)^(5e11)',
  'sum(k, 7, 7, exp(-((x - k - 0.0123)/1e-5)^2))',
])('the peak of %s is found with its width', async (formula) => {
  const { peaks } = await landmarksOf(formula);
  const peak = peaks.find(({ at }) => Math.abs(at - 7.0123) < 2e-6);
  expect(Math.abs(Math.log10(peak.width / 1e-5))).toBeLessThan(0.5);
});
