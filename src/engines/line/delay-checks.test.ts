import { expect, test } from 'vitest';
import { solve } from '../../run/index.js';
import { rightmostRoot } from './delay-checks.js';

const delayed = (equation, ...rest) =>
  solve(
    [
      'x in [0, pi]',
      't in [0, 2]',
      equation,
      'u = sin(x) for t <= 0',
      'u = 0 on boundary',
      'report mid = u(pi/2, t)',
      ...rest,
    ].join('\n'),
  );

test.each([
  [1, 2, 1],
  [1, -0.01, 1],
  [0, -3, 2],
  [500, 400, 10],
])('the rightmost root for k = %d, b = %d, tau = %d solves the characteristic equation', (k, b, tau) => {
  const { growth, frequency } = rightmostRoot(k, b, tau);
  const size = b * Math.exp(-growth * tau);
  expect(growth + k - size * Math.cos(frequency * tau)).toBeCloseTo(0, 8);
  expect(frequency + size * Math.sin(frequency * tau)).toBeCloseTo(0, 8);
  expect(frequency * tau).toBeLessThan(Math.PI);
});

test('Example 6.1 of Lubo and Duressa grows, and is said to', async () => {
  const { diagnostics, outputs } = await delayed('u_t = u_xx + 2*u(x, t - 1)', 'tol 1e-7');
  expect(diagnostics[0].message).toMatch(/unstable.*exp\(0\.3748 t\)/);
  expect(outputs[0].reports.mid).toBeCloseTo(2.39315, 5);
});

test('a stable equation gets its critical delay as a remark', async () => {
  const { diagnostics, remarks } = await delayed('u_t = u_xx + u - exp(-0.5)*u(x, t - 0.5)');
  expect(diagnostics).toEqual([]);
  expect(remarks[0]).toMatch(/is stable.*critical delay is 2\.59/);
});

test('a jump between the history and the initial value comes back after each delay', async () => {
  // The amplitude obeys y' = y(t − 0.7) + y(t − 1), with y = 1 before the start and y(0) = 0.
  const { outputs } = await delayed(
    'u_t = u_xx + u + u(x, t - 0.7) + u(x, t - 1)',
    'u = 0 at t = 0',
    'output t = 1.4',
    'tol 1e-8',
  );
  expect(outputs[0].reports.mid).toBeCloseTo(0.7 + 0.49 + 1 + 0.16, 6);
});

test.each([
  ['u(x, t - 1 - u^2)', /depends on the solution/],
  ['u_t(x, t - 1)', /delayed time derivative|delayed u_t/],
  ['u(x, t + 1)', /future/],
])('%s is refused by name', async (term, words) => {
  const { status, diagnostics } = await delayed(`u_t = u_xx - ${term}`);
  expect([status, diagnostics[0].message]).toEqual(['invalid', expect.stringMatching(words)]);
});
