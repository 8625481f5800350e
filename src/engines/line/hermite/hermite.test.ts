import { expect, test } from 'vitest';
import { run, solve } from '../../../run/index.js';

const lines = (...statements) => statements.join('\n');
const said = ({ diagnostics }) => diagnostics.map(({ message }) => message).join('\n');
async function last(text) {
  const result = await solve(text);
  expect(result.status, said(result)).toBe('ok');
  return result.outputs.at(-1);
}
const LAYER = lines(
  'x in [0, 1]',
  'exact u = tanh(20*(x - 0.55))',
  'u_xxxx - u_xx + u = exact(u_xxxx - u_xx + u)',
  'u = exact(u) on boundary',
  'u_x = exact(u_x) on boundary',
);
const relativeGap = (value, printed) => Math.abs(value / printed - 1);

// Table 1 of Moore and Rangelova: N, p, the H2 error, θ and θ+. For N = 10, p = 4 it prints θ+ = 0.985, and θ = 0.0985 for p = 5.
test.each([
  [10, 3, 25.7, 0.416, 0.983],
  [20, 3, 16.0, 0.998, 0.641],
  [40, 3, 3.36, 0.993, 0.991],
  [80, 3, 0.854, 0.998, 0.998],
  [10, 4, 23.3, 0.983, 0.0985],
  [20, 4, 1.09, 0.641, 0.987],
  [40, 4, 0.406, 0.991, 0.998],
  [80, 4, 5.42e-2, 0.998, 0.999],
  [10, 5, 4.29, 0.0985, 0.989],
  [20, 5, 0.835, 0.987, 0.989],
  [40, 5, 5.33e-2, 0.998, 0.983],
  [80, 5, 3.12e-3, 0.999, 0.999],
  [10, 6, 4.27, 0.989, 0.145],
  [20, 6, 0.134, 0.989, 0.935],
  [40, 6, 3.77e-3, 0.983, 1],
  [80, 6, 1.68e-4, 0.999, 0.999],
])('Table 1, N = %i, p = %i', async (cells, degree, error, theta, thetaPlus) => {
  const { errors, figures } = await last(lines(LAYER, `method hermite degree=${degree} adapt=off`, `mesh ${cells}`));
  expect(
    Math.max(
      relativeGap(errors.u.h2, error),
      relativeGap(figures.theta, theta),
      relativeGap(figures.thetaPlus, thetaPlus),
    ),
  ).toBeLessThan(0.01);
});

const BEAM = '((2 + x)*u_xx)_xx - (u^2*u_x)_x + u';
const ENDS = {
  clamped: ['u', 'u_x'],
  'simply supported': ['u', 'u_xx'],
  free: ['u_xx', '((2 + x)*u_xx)_x'],
  guided: ['u_x', '((2 + x)*u_xx)_x'],
  'on springs': ['u_xx + u_x', 'u_xxx - u'],
};

test.each(Object.entries(ENDS).flatMap(([name, given]) => [3, 5].map((degree) => [name, degree, given])))(
  'a %s end with degree %i has orders p + 1, p and p − 1 in L2, H1 and H2',
  async (_, degree, given) => {
    const text = (cells) =>
      lines(
        'x in [0, 1]',
        'exact u = sin(6*x + 1)/4',
        `${BEAM} = exact(${BEAM})`,
        'u = exact(u) at x = 0',
        'u_x = exact(u_x) at x = 0',
        ...given.map((side) => `${side} = exact(${side}) at x = 1`),
        `method hermite degree=${String(degree)} adapt=off`,
        `mesh x = (s + s^2)/2 for ${cells}`,
      );
    const [coarse, fine] = await Promise.all([16, 32].map((cells) => last(text(cells))));
    const gaps = ['l2', 'h1', 'h2'].map((norm, i) =>
      Math.abs(Math.log2(coarse.errors.u[norm] / fine.errors.u[norm]) - (degree + 1 - i)),
    );
    expect(Math.max(...gaps)).toBeLessThan(0.1);
  },
);

test('rounding does not stall 1300 quintics', async () => {
  expect(
    relativeGap((await last(lines(LAYER, 'method hermite adapt=off', 'mesh 1300'))).errors.u.h2, 4.53e-8),
  ).toBeLessThan(0.02);
});

test('hp meets 1e-7 in H2 with no more unknowns than the paper, and keeps neighbours alike', async () => {
  const text = lines(LAYER, 'method hermite norm=h2', 'tol abs=1e-7 rel=0');
  const frames = [];
  for await (const event of run(text, { frames: true })) if (event.type === 'frame') frames.push(event.frame);
  const { field, degrees, dofs } = frames.at(-1);
  const widths = Array.from(degrees, (_, k) => field.breaks[k + 1] - field.breaks[k]);
  expect((await last(text)).errors.u.h2).toBeLessThan(1e-7);
  expect(dofs).toBeLessThanOrEqual(531);
  expect(frames.length).toBeGreaterThan(2);
  expect(Math.max(...widths.slice(1).map((width, k) => Math.abs(Math.log2(width / widths[k]))))).toBeCloseTo(1, 6);
  expect(Math.max(...widths.slice(1).map((_, k) => Math.abs(degrees[k + 1] - degrees[k])))).toBe(1);
});

test.each(['h', 'p', 'hp'])('adapt=%s follows a moving front in H2, and coarsens behind it', async (adapt) => {
  const { outputs, stats } = await solve(
    lines(
      'x in [0, 1]',
      't in [0, 1.6]',
      'exact u = tanh(20*(x - t))',
      'u_t + u_xxxx = exact(u_t + u_xxxx)',
      'u = exact(u) at t = 0',
      'u = exact(u) on boundary',
      'u_x = exact(u_x) on boundary',
      `method hermite adapt=${adapt} norm=h2`,
      'tol abs=1e-2 rel=0',
      'output t = 0.25, 0.5, 0.75',
      'verify off',
    ),
  );
  expect(Math.max(...outputs.map(({ errors }) => errors.u.h2))).toBeLessThan(1e-2);
  expect(outputs[3].dofs).toBeLessThan(outputs[1].dofs);
  // With the history carried over, a change of grid costs no steps to speak of.
  expect(stats.rejections).toBeLessThan(stats.steps / 5);
});

test.each([
  [
    'a vibrating beam',
    'x in [0, 1]\nt in [0, 1]\nu_tt + u_xxxx = 0\nu = sin(pi*x) at t = 0\nu_t = 0 at t = 0\nu = 0 on boundary\nu_xx = 0 on boundary\nexact u = sin(pi*x)*cos(pi^2*t)',
  ],
  [
    'a shaken, damped beam',
    'x in [0, 1]\nt in [0, 1]\nexact u = cos(x + 3*t)\nlet L = u_tt + u_xxxx + 0.01*u_xxxxt\nL = exact(L)\nu = exact(u) at t = 0\nu_t = exact(u_t) at t = 0\nu = exact(u) at x = 0\nu_x = exact(u_x) at x = 0\nu_xx = exact(u_xx) at x = 1\nu_xxx = exact(u_xxx) at x = 1',
  ],
  [
    'third order with ends',
    'x in [0, 1]\nt in [0, 0.1]\nu_t + u_xxx = 0\nexact u = sin(3*x + 27*t)\nu = exact(u) at t = 0\nu = exact(u) on boundary\nu_x = exact(u_x) at x = 1',
  ],
  [
    'Swift-Hohenberg',
    'x in [0, 2*pi]\nt in [0, 2]\nperiodic x\nexact u = cos(3*x - t)\nlet L = u_t + 0.7*u + 2*u_xx + u_xxxx + u^3\nL = exact(L)\nu = exact(u) at t = 0',
  ],
  [
    'a round plate',
    'coordinates cylindrical\nr in [0, 1]\nlap(lap(u)) = exact(lap(lap(u)))\nu = exact(u) at r = 1\nu_r = exact(u_r) at r = 1\nexact u = cos(3*r^2)',
  ],
  [
    'guided ends and mean zero',
    "x in [0, 1]\nu'''' = pi^4*cos(pi*x)\nu' = 0 on boundary\nu''' = 0 on boundary\nexact u = cos(pi*x)",
  ],
  [
    'a stretching beam',
    "x in [0, 1]\nu'''' - integral(u'^2)*u'' = 1.5*pi^4*sin(pi*x)\nu = 0 on boundary\nu'' = 0 on boundary\nexact u = sin(pi*x)",
  ],
  [
    'a stepped beam',
    'x in [0, 1]\n(if(x < 0.4, 2, 1)*u_xx)_xx = 0\nu = 0 at x = 0\nu_x = 0 at x = 0\nu_xx = 1 at x = 1\nu_xxx = 0 at x = 1\nexact u = x^2/4 + max(0, x - 0.4)^2/4',
  ],
])('%s meets the tolerance with no method line', async (_, text) => {
  expect((await last(lines(text, 'tol 1e-6'))).errors.u.l2).toBeLessThan(3e-6);
});

test("Blasius' wall shear is 0.332057", async () => {
  const { reports } = await last(
    "x in [0, 12]\nf''' + f*f''/2 = 0\nf(0) = 0\nf'(0) = 0\nf'(12) = 1\nreport shear = f''(0)\ntol 1e-9",
  );
  expect(reports.shear).toBeCloseTo(0.332057, 6);
});

test.each(['hermite', 'monomial'])(
  'Cahn-Hilliard by %s keeps its mass and loses energy, from a jump',
  async (method) => {
    const { outputs } = await solve(
      lines(
        'x in [0, 1]',
        't in [0, 0.02]',
        'u_t = (u^3 - u - 0.002*u_xx)_xx',
        'u = if(x < 0.45, 0.3, -0.2) at t = 0',
        'u_x = 0 on boundary',
        'u_xxx = 0 on boundary',
        `method ${method}`,
        'output t = 0.001, 0.005, 0.01',
        'report mass = integral(u)',
        'report energy = integral(0.001*u_x^2 + (u^2 - 1)^2/4)',
      ),
    );
    expect(outputs.map(({ reports }) => reports.mass)).toEqual([0, 1, 2, 3].map(() => expect.closeTo(0.025, 4)));
    expect(outputs.slice(1).every(({ reports }, i) => reports.energy < outputs[i].reports.energy)).toBe(true);
  },
);

test('split Cahn-Hilliard by cubic collocation and Radau IIA has order 4 in u and v', async () => {
  const text = (cells) =>
    lines(
      'x in [-1, 1]',
      't in [0, 0.05]',
      'unknown u, v',
      'let a = exp(-t)*sin(pi*x)',
      'exact u = a',
      'exact v = -0.02*pi^2*a - a^3/3 + a',
      'u_t + v_xx = exact(u_t + v_xx)',
      'v = 0.02*u_xx - u^3/3 + u',
      'u = a at t = 0',
      'u = 0 on boundary',
      'v = 0 on boundary',
      'method monomial degree=3 adapt=off',
      'stepper radau tol=1e-10',
      `mesh ${cells}`,
      'verify off',
    );
  const [coarse, fine] = await Promise.all([40, 80].map((cells) => last(text(cells))));
  for (const name of ['u', 'v'])
    expect(Math.abs(Math.log2(coarse.errors[name].l2 / fine.errors[name].l2) - 4)).toBeLessThan(0.1);
});

test('a chaotic run is drawn to its end, and says up to which time it holds', async () => {
  const result = await solve(
    lines(
      'x in [0, 40]',
      't in [0, 300]',
      'periodic x',
      'u_t + u*u_x + u_xx + u_xxxx = 0',
      'u = cos(pi*x/20) + sin(3*pi*x/20 + 1) at t = 0',
      'tol 1e-3',
    ),
  );
  expect([result.status, result.outputs[0].t]).toEqual(['ok', 300]);
  expect(said(result)).toMatch(/holds up to t = \d/);
});

const beam = (equation, ...rest) => lines('x in [0, 1]', equation, ...rest);
const pinned = ['u = 0 on boundary', 'u_xx = 0 on boundary'];
const timed = ['t in [0, 1]', 'u = sin(pi*x) at t = 0', ...pinned];

test.each([
  ['invalid', /wrong sign/, beam('u_t = u_xxxx', ...timed)],
  ['invalid', /wrong sign/, beam('u_t = u_xxxx', ...timed, 'method monomial')],
  ['invalid', /changes sign/, beam('(x - 0.5)*u_xxxx = 1', ...pinned)],
  ['failed', /has changed sign/, beam('u_t = -0.01*(1 - 2*t)*u_xxxx', ...timed)],
  [
    'invalid',
    /u has too few boundary conditions at x = 1/,
    beam('u_xxxx = 1', 'u = 0 on boundary', 'u_x = 0 at x = 0'),
  ],
  ['invalid', /u has too many boundary conditions at x = 0/, beam('u_xxxx = 1', ...pinned, 'u_x = 0 at x = 0')],
  ['invalid', /on u at x = 0 .* do not go together/, beam('u_xxxx = 1', 'u = 0 on boundary', 'u_xxx = 0 on boundary')],
  [
    'invalid',
    /too few boundary conditions at x = 1/,
    beam('u_t + u_xxx = 0', 't in [0, 1]', 'u = 0 at t = 0', 'u = 0 on boundary', 'u_x = 0 at x = 0'),
  ],
  [
    'invalid',
    /splits .* Use hermite/,
    beam('u_xxxx = 1', 'u = 0 on boundary', 'u_x = 0 on boundary', 'method monomial'),
  ],
  ['invalid', /degree must be .* 3 to 14/, lines(LAYER, 'method hermite degree=2')],
  ['failed', /singular/, beam('u_xxxx = 1', 'u_xx = 0 on boundary', 'u_xxx = 0 on boundary')],
  ['failed', /buckling/, beam('u_xxxx + pi^2*u_xx = 1', ...pinned)],
  ['failed', /do not balance/, beam('u_xxxx = 1', 'u_x = 0 on boundary', 'u_xxx = 0 on boundary')],
  [
    'failed',
    /maxdegree.*more elements.*hp/,
    lines(LAYER, 'method hermite adapt=p norm=h2', 'mesh 5', 'tol abs=1e-7 rel=0'),
  ],
  ['failed', /rounding/, lines(LAYER, 'method hermite norm=h2', 'tol abs=1e-13 rel=0')],
  ['ok', /inconsistent/, beam('u_t = -u_xxxx', 't in [0, 1e-3]', 'u = 1 at t = 0', ...pinned)],
])('ends %s, saying %s', async (status, words, text) => {
  const result = await solve(text);
  expect(said(result)).toMatch(words);
  expect(result.status).toBe(status);
});

test.each([0, 1])(
  'a guided end at x = %i that is given by u_xxx keeps the full order where the stiffness varies',
  async (end) => {
    const errorOn = async (cells) => {
      const { outputs } =
        await solve(`x in [0, 1]\nexact u = sin(5*x + 1)\n((1 + 3*x)*u_xx)_xx = exact(((1 + 3*x)*u_xx)_xx)
u_x = exact(u_x) on boundary\nu_xxx = exact(u_xxx) at x = ${end}\nu = exact(u) at x = ${1 - end}
method hermite degree=3 adapt=off\nmesh ${cells}`);
      return outputs[0].errors.u.l2;
    };
    expect(Math.log2((await errorOn(20)) / (await errorOn(40)))).toBeCloseTo(4, 0);
  },
);
