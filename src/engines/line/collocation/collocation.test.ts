import { describe, expect, test } from 'vitest';
import { solve } from '../../../run/index.js';

const lines = (...statements) => statements.join('\n');
const last = async (text) => {
  const { status, outputs, diagnostics } = await solve(text);
  expect({ status, errors: diagnostics.filter(({ severity }) => severity === 'error') }).toEqual({
    status: 'ok',
    errors: [],
  });
  return outputs.at(-1);
};
const manufactured = (exact) =>
  lines(
    'x in [0, 1]',
    `exact u = ${exact}`,
    "-u'' + u' + u = exact(-u'' + u' + u)",
    'u = exact(u) at x = 0',
    "u' + u^3 = exact(u' + u^3) at x = 1",
    'verify off',
  );
const front = (eps) =>
  lines(
    'x in [0, 1]',
    't in [0, 1]',
    `exact u = 0.5 - 0.5*tanh((x - 0.5*t - 0.25)/(4*${eps}))`,
    `u_t = ${eps}*u_xx - u*u_x`,
    'u = exact(u) at t = 0',
    'u = exact(u) on boundary',
  );
const rod = (equation, ...rest) =>
  lines('x in [0, 1]', 't in [0, 1]', equation, 'u = sin(pi*x) at t = 0', 'u = 0 on boundary', ...rest);

describe.each(['bspline', 'monomial'])('%s', (method) => {
  test.each([3, 4, 5, 6, 7, 8, 9, 10, 11])('degree %i has order p + 1', async (degree) => {
    const text = (cells) =>
      lines(
        manufactured(`sin(${(degree > 9 ? 4 : 2) * degree}*x)`),
        `method ${method} degree=${degree} adapt=off`,
        `mesh ${cells}`,
      );
    const [coarse, fine] = await Promise.all([16, 32].map((cells) => last(text(degree > 7 ? cells / 2 : cells))));
    expect(Math.abs(Math.log2(coarse.errors.u.l2 / fine.errors.u.l2) - (degree + 1))).toBeLessThan(0.25);
  });

  test.each([3, 4, 5])('degree %i has order 2 (p − 1) at mesh points', async (degree) => {
    const text = (cells) =>
      lines(
        manufactured('sin(5*x)'),
        `method ${method} degree=${degree} adapt=off`,
        `mesh ${cells}`,
        'report gap = u(0.5) - sin(2.5)',
      );
    const [coarse, fine] = await Promise.all([8, 16].map((cells) => last(text(cells))));
    expect(Math.abs(Math.log2(coarse.reports.gap / fine.reports.gap) - 2 * (degree - 1))).toBeLessThan(0.3);
  });

  test.each(['loi', 'sci', 'pair'])('follows a front with estimate=%s', async (estimate) => {
    const output = await last(lines(front(2e-3), 'tol 1e-5', `method ${method} estimate=${estimate}`));
    expect(output.errors.u.l2).toBeLessThan(2e-5);
    expect(output.estimate / output.errors.u.l2).toBeCloseTo(1, 0);
    expect(output.elements).toBeLessThan(40);
  });

  test('takes periodic ends, and keeps the mass', async () => {
    const output = await last(
      lines(
        'x in [0, 2*pi]',
        't in [0, 4]',
        'periodic x',
        'u_t + u*u_x = 0.1*u_xx',
        'exact u = 1 + 0.2*sin(x - t)/(1.2*exp(0.1*t) + cos(x - t))',
        'u = exact(u) at t = 0',
        'tol 1e-7',
        `method ${method}`,
        'report mass = integral(u)',
      ),
    );
    expect(output.errors.u.l2).toBeLessThan(5e-7);
    expect(output.reports.mass).toBeCloseTo(2 * Math.PI, 6);
  });
});

test('the two bases give the same answer on one mesh', async () => {
  const text = (method) =>
    lines(
      manufactured('exp(3*x)/20'),
      `method ${method} degree=4 adapt=off`,
      'mesh x = s^2 for 5',
      'report v = u(0.3)',
    );
  const [a, b] = await Promise.all(['bspline', 'monomial'].map((method) => last(text(method))));
  expect(a.reports.v).toBeCloseTo(b.reports.v, 11);
  expect([a.dofs, b.dofs]).toEqual([17, 27]);
});

test.each(['loi', 'sci', 'pair'])('with estimate=%s the reported spatial error is the true one', async (estimate) => {
  const output = await last(
    lines(manufactured('sin(5*x)'), `method bspline estimate=${estimate} adapt=off`, 'mesh 12'),
  );
  expect(Math.abs(output.estimate / output.errors.u.l2 - 1)).toBeLessThan(0.15);
});

test('a warm restart saves most of the steps of a cold one', async () => {
  const [warm, cold] = await Promise.all(
    ['warm', 'cold'].map((how) => solve(lines(front(2e-3), 'verify off', `method bspline restart=${how}`))),
  );
  expect(cold.stats.steps).toBeGreaterThan(1.3 * warm.stats.steps);
  expect(warm.stats.coldRestarts).toBe(0);
  expect(cold.stats.coldRestarts).toBeGreaterThan(10);
});

test('differentiated conditions keep an initial mismatch, and the check says so', async () => {
  const { outputs, diagnostics } = await solve(
    lines(
      'x in [0, 1]',
      't in [0, 0.1]',
      'u_t = u_xx',
      'u = x at t = 0',
      'u_x = 0 on boundary',
      'method bspline conditions=differentiated',
      'report slope = u_x(0, t)',
    ),
  );
  expect(outputs[0].reports.slope).toBeCloseTo(1, 6);
  expect(diagnostics.map(({ message }) => message).join()).toMatch(/times the tolerance/);
});

test('inconsistent data start at tol 1e-10', async () => {
  const output = await last(
    lines(
      'x in [0, 1]',
      't in [0, 1e-3]',
      'u_t = u_xx',
      'u = 1 at t = 0',
      'u = 0 at x = 0',
      'u = 1 at x = 1',
      'exact u = erf(x/(2*sqrt(t)))',
      'tol 1e-10',
      'verify off',
    ),
  );
  expect(output.errors.u.l2).toBeLessThan(1e-9);
});

test.each([
  [
    'a jump in the initial value',
    1e-8,
    'x in [-1, 1]\nt in [0, 0.01]\nu_t = u_xx\nu = heaviside(x) at t = 0\nu_x = 0 on boundary\nexact u = (1 + erf(x/(2*sqrt(t))))/2',
  ],
  ['an interior layer', 1e-6, "x in [-1, 1]\n1e-7*u'' + x*u' = 0\nu = x on boundary\nexact u = erf(x/sqrt(2e-7))"],
  ['a boundary layer', 1e-8, "x in [0, 1]\n1e-9*u'' + u' = 0\nu = 1 - x on boundary\nexact u = exp(-x/1e-9)"],
  [
    'a written-out 2/r',
    1e-8,
    "r in [0, 3]\nu'' + 2/r*u' + u^5 = 0\nu(3) = 0.5\nguess u = 1 - r/6\nexact u = 1/sqrt(1 + r^2/3)",
  ],
  ['both conditions at one end', 1e-7, "x in [0, 10]\nu'' + u = 0\nu(0) = 0\nu'(0) = 1\nexact u = sin(x)"],
  ['slopes alone', 1e-8, "x in [0, 1]\n-u'' = pi^2*cos(pi*x)\nu' = 0 on boundary\nexact u = cos(pi*x)"],
  [
    'a time derivative in a condition',
    1e-6,
    'x in [0, 1]\nt in [0, 1]\nu_t = u_xx\nu = cos(x) at t = 0\nu_x = 0 at x = 0\nu_t = u_x/tan(1) at x = 1\nexact u = exp(-t)*cos(x)',
  ],
  [
    'an integral',
    1e-7,
    'x in [0, 1]\nt in [0, 4]\nu_t = 0.05*u_xx + 2*u*(1 - integral(u))\nu = exact(u) at t = 0\nu_x = 0 on boundary\nexact u = (1 + 0.8*exp(-0.05*pi^2*t)*cos(pi*x))/(1 + 9*exp(-2*t))',
  ],
  [
    'a delay',
    1e-8,
    'x in [0, pi]\nt in [0, 3]\nu_t = u_xx + u - exp(-0.5)*u(x, t - 0.5)\nu = exp(-t)*sin(x) for t <= 0\nu = 0 on boundary\nexact u = exp(-t)*sin(x)',
  ],
  [
    'a coupled ODE',
    1e-6,
    "x in [0, 1]\nt in [0.1, 1]\nunknown u, V(t)\nV^2*u_t - x*V*V'*u_x = u_xx\nV' = V*u(1, t) + u_x(1, t) + 1 + t\nu = exact(u) at t = 0.1\nV = 0.1 at t = 0.1\nu_x = -V*exp(t) at x = 0\nu_x = -V*V' at x = 1\nexact u = exp(t*(1 - x)) - 1",
  ],
  [
    'a condition that is 0/0 at the start',
    1e-6,
    'x in [0, 3]\nt in [0, 1]\nu_t = u_xx\nu = 0 at t = 0\nexact u = erfc(x/(2*sqrt(t)))\nu = exact(u) on boundary',
  ],
  [
    'a thin outflow layer in time',
    1e-5,
    'x in [0, 1]\nt in [0, 1]\nu_t + u_x = 1e-7*u_xx + 1 - exp((x - 1)/1e-7)\nu = 0 at t = 0\nexact u = t*(1 - exp((x - 1)/1e-7))\nu = exact(u) on boundary',
  ],
])('meets the tolerance with %s', async (_, tol, text) => {
  const { errors } = await last(lines(text, `tol ${tol}`, 'method bspline'));
  expect(errors.u.l2).toBeLessThan(3 * tol);
});

test("Fisher's front keeps its speed, 2 − 3/(2t), with no false fronts ahead of it", async () => {
  const { reports } = await last(
    lines(
      'x in [0, 100]',
      't in [0, 40]',
      'u_t = u_xx + u*(1 - u)',
      'u = if(x < 5, 1, 0) at t = 0',
      'u_x = 0 on boundary',
      'report speed = integral(u_t)',
      'report ahead = u(99, t)',
    ),
  );
  expect(Math.abs(reports.speed - (2 - 3 / 80))).toBeLessThan(0.012);
  expect(Math.abs(reports.ahead)).toBeLessThan(1e-4);
});

test.each([
  ['invalid', /degree must be .* 3 to 11/, rod('u_t = u_xx', 'method bspline degree=12')],
  ['invalid', /estimate=pair/, rod('u_t = u_xx', 'method bspline degree=3 estimate=sci')],
  ['invalid', /no option degre\. Did you mean degree\? It takes/, rod('u_t = u_xx', 'method bspline degre=4')],
  [
    'invalid',
    /too many boundary conditions at x = 1/,
    'x in [0, 1]\nt in [0, 1]\nu_t = u_xx\nu = 0 at t = 0\nu = 0 at x = 0\nu = 0 at x = 1\nu_x = 0 at x = 1\nmethod bspline',
  ],
  ['invalid', /kink/, rod('u_t = (if(x < 0.5, 1, 2)*u_x)_x', 'method bspline')],
  ['invalid', /jumps with an unknown/, rod('(u + heaviside(u - 0.5))_t = u_xx')],
  ['failed', /more than 40 unknowns/, lines(front(1e-4), 'tol 1e-8', 'method bspline maxdofs=40')],
  ['failed', /turned negative/, rod('u_t = 0.1*(1 - 2*t)*u_xx', 'method bspline')],
  ['failed', /NaN.*keep/, rod('u_t = u_xx - 50*sqrt(u + 0.1)', 'method bspline')],
  [
    'failed',
    /abs=0/,
    'x in [0, 1]\nt in [0, 1]\nu_t = u_xx + 1\nu = 0 at t = 0\nu = 0 on boundary\ntol abs=0 rel=1e-4',
  ],
  [
    'failed',
    /blows up at about t = 0\.41/,
    'x in [0, 1]\nt in [0, 5]\nu_t = u_xx + 5*exp(u)\nu = 0 at t = 0\nu = 0 on boundary',
  ],
  ['failed', /singular/, "x in [0, 1]\nu'' + pi^2*u = 1\nu = 0 on boundary"],
  ['failed', /do not balance/, "x in [0, 1]\nu'' = 1\nu' = 0 on boundary"],
  ['failed', /steplimit of 5/, rod('u_t = u_xx', 'stepper bdf steplimit=5')],
])('ends %s, saying %s', async (expected, words, text) => {
  const { status, diagnostics } = await solve(text);
  expect(diagnostics.map(({ message }) => message).join('\n')).toMatch(words);
  expect(status).toBe(expected);
});

test('a split fourth-order equation with large values steps on after each change of mesh', async () => {
  const { status, diagnostics, outputs } = await solve(`x in [0, 1]\nperiodic x\nt in [0, 1]\nmethod monomial
    exact u = 9e5*exp(1.24*(sin(2*pi*(2*x - 0.552*t)) - 1))
    u_t + 0.065*u_xxxx + u = exact(u_t + 0.065*u_xxxx + u)
    u = exact(u) at t = 0`);
  expect({ status, diagnostics }).toEqual({ status: 'ok', diagnostics: [] });
  expect(outputs.at(-1).errors.u.l2).toBeLessThan(1e-4 * 4e5);
});
