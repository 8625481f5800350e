import { expect, test } from 'vitest';
import { analyse } from '../../problem/index.js';
import { checkKeep } from './keep-checks.js';

const faultsOf = async (text) =>
  checkKeep((await analyse(text)).problem).map(({ severity, line, message }) => `${severity} ${line}: ${message}`);
const heat = (initial, end, rest = '') =>
  `x in [0, 2]\nt in [0, 4]\nu_t = u_xx\n${initial}\n${end} on boundary\nkeep u >= 0\n${rest}`;

test.each([
  [heat('u = x - 1 at t = 0', 'u_x = 0'), /^error 4: The initial value of u is negative \(-1 at x = 0\), but line 6/],
  [heat('u = 0 at t = 0', '2*u = sin(t)'), /^error 5: The boundary value of u is negative \(-0.378 at x = 0, t = 4\)/],
  [
    "t in [0, 4]\nu' = u(t - 2)\nu = 1 + t for t <= 0\nkeep u >= 0",
    /^error 3: The history of u is negative \(-1 at t = -2\)/,
  ],
  ["t in [0, 4]\nu' = u\nu(0) = -1e-20\nkeep u >= 0", /^error 3: The initial value/],
  ["t in [0, 4]\nu' = u\nu(0) = 1\nstepper ndf nonnegative=clip", /^error 4: .*Add "keep u >= 0"/],
  [heat('u = 1 at t = 0', 'u = 1', 'stepper ndf nonnegative=off'), /^warning 7: .*not enforced/],
  [heat('u = 1 at t = 0', 'u = 1', 'stepper ndf nonnegative=follow'), /^warning 7: .*negative values/],
  [heat('u = 1 at t = 0', 'u = 1', 'stepper ndf nonnegative=clip'), /^warning 7: .*adds mass/],
])('case %#', async (text, expected) => {
  expect((await faultsOf(text))[0]).toMatch(expected);
});

test('rounding, negative slopes, and a history that is negative only before it is needed, all pass', async () => {
  expect(await faultsOf(heat('u = -sin(pi*x/2 + pi) at t = 0', 'u = -sin(pi*x/2 + pi)'))).toEqual([]);
  expect(await faultsOf(heat('u = 1 at t = 0', 'u_x = -1'))).toEqual([]);
  expect(await faultsOf("t in [0, 4]\nu' = u(t - 1)\nu = 1 + t for t <= 0\nkeep u >= 0")).toEqual([]);
});
