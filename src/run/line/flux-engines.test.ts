import { describe, expect, test } from 'vitest';
import { solve } from '../index.js';

/** Statements are parted by semicolons here. */
async function solved(...parts) {
  const result = await solve(parts.join(';').replaceAll(';', '\n'));
  expect(result.diagnostics.filter(({ severity }) => severity === 'error')).toEqual([]);
  return { ...result, last: result.outputs.at(-1) };
}

const HEAT = 'x in [0, 1]; t in [0, 0.1]; u_t = u_xx; u = sin(pi*x) at t = 0';
const manufactured = (operator, exact, ...rest) =>
  [`t in [0, 0.2]; exact u = ${exact}; ${operator} = exact(${operator}); u = exact(u) at t = 0`, ...rest].join(';');
const NONLINEAR = manufactured(
  '(1 + x)*u_t + u*u_x - ((1 + u^2)*u_x)_x',
  'sin(2*x + t)',
  'x in [0, 1]; u = exact(u) at x = 0; u_x + u^3 = exact(u_x + u^3) at x = 1',
);
const radial = (coordinates, from) =>
  manufactured(
    'u_t - lap(u)',
    'cos(2*r)*exp(-t)',
    `coordinates ${coordinates}; r in [${from}, 1]; u = exact(u) on boundary`,
  );

describe('order in space', () => {
  async function order(problem, method, cells) {
    const errors = [];
    for (const count of [cells, 2 * cells]) {
      const { last } = await solved(
        problem,
        `method ${method} adapt=off; mesh ${count}; stepper radau tol=1e-11; verify off`,
      );
      errors.push(last.errors.u.l2);
    }
    return Math.log2(errors[0] / errors[1]);
  }
  const linear = ['fd', 'fd scheme=nodal', 'keller', 'fem', 'fem mass=lumped', 'chebyshev degree=1'];
  test.each(linear)('%s has order 2 on a nonlinear problem', async (method) => {
    expect(Math.abs((await order(NONLINEAR, method, 32)) - 2)).toBeLessThan(0.1);
  });
  const geometries = [
    radial('cylindrical', 0),
    radial('spherical', 0),
    radial('cylindrical', 0.5),
    radial('spherical', 0.5),
  ];
  test.each(['fd', 'fd scheme=nodal', 'fem', 'keller'])(
    '%s has order 2 in a disk, a ball and shells',
    async (method) => {
      for (const problem of geometries) expect(await order(problem, method, 32)).toBeGreaterThan(1.85);
    },
  );
  test.each([3, 4, 5])('chebyshev of degree %i has one order more', async (degree) => {
    expect(await order(NONLINEAR, `chebyshev degree=${degree}`, 4)).toBeGreaterThan(degree + 0.8);
    expect(await order(geometries[1], `chebyshev degree=${degree}`, 4)).toBeGreaterThan(degree + 0.7);
  });
  test('one element of degree 49 is exact but for rounding', async () => {
    const { last } = await solved(
      "x in [0, 1]; u'' = -400*sin(20*x); exact u = sin(20*x); u = exact(u) on boundary; method chebyshev degree=49 adapt=off; mesh 1",
    );
    expect(last.errors.u.max).toBeLessThan(1e-10);
  });
});

describe('printed tables', () => {
  test.each([
    [5, 1.256e-2, 9.5312e-3],
    [20, 7.8196e-4, 6.2391e-4],
    [80, 4.8858e-5, 3.8983e-5],
  ])('Lubo and Duressa, Table 1, is the heat equation: N = %i', async (n, l2, max) => {
    const { last } = await solved(
      'x in [0, pi]; t in [0, 0.5]; u_t = u_xx; u = sin(x) at t = 0; u = 0 on boundary; exact u = exp(-t)*sin(x)',
      `method fem adapt=off; mesh ${n}; stepper crank-nicolson dt=${0.05 / n}; verify off`,
    );
    expect(last.errors.u.nodalL2 / l2).toBeCloseTo(1, 3);
    expect(last.errors.u.nodalMax / max).toBeCloseTo(1, 3);
  });
  test.each([
    [5, 2.3226e-2, 3.8007e-2],
    [10, 5.8411e-3, 9.7192e-3],
  ])('their Example 6.2, recomputed: N = %i', async (n, nodal, whole) => {
    const { last } = await solved(
      'x in [0, pi]; t in [0, 1]; u_t = u_xx + u - exp(-0.5)*u(x, t - 0.5); u = exp(-t)*sin(x) for t <= 0; u = 0 on boundary',
      `exact u = exp(-t)*sin(x); method fem adapt=off; mesh ${n}; stepper crank-nicolson dt=${0.05 / n}; verify off`,
    );
    expect(last.errors.u.nodalL2 / nodal).toBeCloseTo(1, 3);
    expect(last.errors.u.l2 / whole).toBeCloseTo(1, 3);
  });
  test.each([
    ['s for 39', [1.865, 0.6904, 1.7916, 0.9719]],
    ['s for 79', [1.8706, 0.6854, 1.7962, 0.9763]],
    ['sin(pi*s/2) for 39', [1.8699, 0.684, 1.7956, 0.9752]],
  ])('Dew and Walsh, Table V, on r = %s', async (mesh, printed) => {
    const { last } = await solved(
      'coordinates cylindrical; r in [0, 1]; t in [0, 1e-4]; (r^2*a_r)_r/r = 4*(b + r*b_r)',
      '(1 - r^2)*b_t = lap(b) - (a*b_r + b*a_r + a*b/r); a = 2*r at t = 0; b = 1 at t = 0; a = 0 at r = 0; a + r*a_r = 0 at r = 1; b = 0 at r = 1',
      `method fd scheme=nodal adapt=off; mesh r = ${mesh}; stepper bdf tol=1e-7; verify off`,
      'report p = a(0.95, t); report q = b(0.95, t); report v = a(0.9, t); report w = b(0.9, t)',
    );
    Object.values(last.reports).forEach((value, i) => expect(Math.abs(value - printed[i])).toBeLessThan(2e-4));
  });
});

describe('conservation', () => {
  const closed =
    'x in [0, 1]; t in [0, 0.1]; u_t = (if(x < 0.4, 1, 0.1)*(1 + u)*u_x)_x; u = 1 + cos(pi*x) at t = 0; u_x = 0 on boundary';
  test.each(['fd', 'fd scheme=nodal every=2', 'fem', 'keller', 'chebyshev'])(
    '%s keeps the total in a closed rod',
    async (method) => {
      const { outputs } = await solved(
        closed,
        `method ${method}; output t = 1e-9; report total = integral(u); verify off`,
      );
      expect(Math.abs(outputs[1].reports.total - outputs[0].reports.total)).toBeLessThan(
        method === 'chebyshev' ? 1e-6 : 1e-9,
      );
    },
  );
  test('transport keeps its total where its speed jumps', async () => {
    const { last } = await solved(
      'x in [0, 2]; t in [0, 1]; u_t + (if(x < 1, 1, 0.5)*u)_x = 0; u = exp(-100*(x - 0.5)^2) at t = 0; u = 0 at x = 0',
      'report total = integral(u); report peak = maximum(u)',
    );
    expect(last.reports.total).toBeCloseTo(Math.sqrt(Math.PI) / 10, 6);
    expect(last.reports.peak).toBeCloseTo(2, 2);
  });
  test.each(['chebyshev degree=4', 'chebyshev degree=11', 'fd', 'fem'])(
    '%s gains no energy between walls on an uneven mesh',
    async (method) => {
      const { last } = await solved(
        'x in [0, 1]; t in [0, 40]; p_t + 4*v_x = 0; v_t + p_x = 0; p = cos(pi*x) at t = 0; v = 0 at t = 0; v = 0 on boundary',
        `method ${method} adapt=off; mesh x = (s + s^2)/2 for ${method.length > 3 ? 4 : 40}; stepper radau dt=0.02; verify off; report energy = integral(p^2 + 4*v^2)`,
      );
      expect(last.reports.energy).toBeLessThan(0.5 + 1e-4);
      expect(last.reports.energy).toBeGreaterThan(0.49);
    },
  );
});

describe('every method that takes a problem meets the tolerance on it', () => {
  const all = ['chebyshev', 'fd', 'fem', 'keller'];
  const stefan =
    "x in [0, 1]; t in [0.5, 1]; unknown u, V(t); V^2*u_t - x*V*V'*u_x = u_xx; V' = V*u(1, t) + u_x(1, t) + 1 + t; V = 0.5 at t = 0.5;" +
    "exact u = exp(t*(1 - x)) - 1; u = exact(u) at t = 0.5; u_x = -V*exp(t) at x = 0; u_x = -V*V' at x = 1";
  const problems = {
    'nonlinear diffusion': [NONLINEAR, [...all, 'bspline', 'monomial']],
    'a coupled ODE': [stefan, [...all, 'bspline']],
    'a ring with an integral': [
      'x in [0, 1]; t in [0, 0.2]; periodic x; u_t + u_x = u_xx/(2*pi)^2 + u*(1 - integral(u)); exact u = 1 + exp(-t)*sin(2*pi*(x - t)); u = exact(u) at t = 0',
      [...all, 'bspline'],
    ],
    'an outflow': [
      'x in [0, 1]; t in [0, 1]; u_t - (1 + x)*u_x = 0; exact u = sin((1 + x)*exp(t)); u = exact(u) at t = 0; u = exact(u) at x = 1',
      all,
    ],
    'a wave': [
      'x in [0, 1]; t in [0, 2]; u_tt = u_xx; exact u = sin(x - t); u = exact(u) at t = 0; u_t = exact(u_t) at t = 0; u = exact(u) at x = 0; u_t + u_x = 0 at x = 1',
      all,
    ],
    'heat as two first-order equations': [
      'x in [0, 1]; t in [0, 0.1]; u_t + q_x = 0; q = -u_x; exact u = sin(pi*x)*exp(-pi^2*t); u = exact(u) at t = 0; u = 0 on boundary',
      all,
    ],
    'a steady first-order system': ["x in [0, 2]; u' = v; v' = -u; exact u = sin(x); u = exact(u) on boundary", all],
    'both conditions at one end': [
      "x in [0, 2]; u'' = -u; exact u = sin(x); u = 0 at x = 0; u' = 1 at x = 0",
      [...all, 'bspline'],
    ],
    'slopes at both ends': [
      "x in [0, 1]; u'' = cos(pi*x); exact u = -cos(pi*x)/pi^2; u' = 0 on boundary",
      [...all, 'bspline'],
    ],
    'an interface': [
      "x in [0, 1]; u'' = u; exact u = if(x < 0.5, sinh(x), exp(x)); u = exact(u) on boundary; jump(u) = cosh(0.5) at x = 0.5; jump(u') = sinh(0.5) at x = 0.5",
      all.slice(0, 3),
    ],
    'a delay': [
      'x in [0, pi]; t in [0, 1]; u_t = u_xx + u - exp(-0.3)*u(x, t - 0.3); exact u = exp(-t)*sin(x); u = exact(u) for t <= 0; u = 0 on boundary',
      [...all, 'bspline'],
    ],
  };
  const pairs = Object.entries(problems).flatMap(([name, [text, methods]]) =>
    methods.map((method) => [name, method, text]),
  );
  test.each(pairs)('%s, by %s', async (_, method, text) => {
    const { last, diagnostics } = await solved(
      text,
      `method ${method}; report square = integral(u^2); report length = integral(1)`,
    );
    expect(diagnostics.filter(({ message }) => /tolerance/.test(message))).toEqual([]);
    expect(last.errors.u.l2).toBeLessThan(1e-4 * (Math.sqrt(last.reports.length) + Math.sqrt(last.reports.square)));
  });
});

describe('with no method line', () => {
  test('a plucked string is within the tolerance', async () => {
    const { last, method } = await solved(
      'x in [0, 1]; t in [0, 1]; u_tt = u_xx; let f(s) = 1 - abs(mod(2*s + 1, 4) - 2); exact u = (f(x - t) + f(x + t))/2',
      'u = 1 - abs(2*x - 1) at t = 0; u_t = 0 at t = 0; u = 0 on boundary; tol 1e-3',
    );
    expect(method).toBe('chebyshev');
    expect(last.errors.u.l2).toBeLessThan(1.6e-3);
  });
  test('a kept pulse is carried without a negative value', async () => {
    const { last, method } = await solved(
      'x in [0, 1]; t in [0, 0.2]; u_t + u_x = 0; exact u = max(0, 1 - 16*(x - t - 0.3)^2)^4; u = exact(u) at t = 0; u = 0 at x = 0',
      'keep u >= 0; tol 1e-3; report lowest = minimum(u)',
    );
    expect(method).toBe('fd');
    expect(last.reports.lowest).toBeGreaterThanOrEqual(0);
    expect(last.errors.u.l2).toBeLessThan(1.3e-3);
  });
  test('a first-order system in x is solved far from its first guess', async () => {
    const { last } = await solved(
      "x in [0, 15]; u' = u*(1 - v); v' = v*(u - 1); u = 2 at x = 0; v = 1 at x = 0; report kept = u(15) + v(15) - log(u(15)*v(15))",
    );
    expect(last.reports.kept).toBeCloseTo(3 - Math.log(2), 4);
  });
});

describe('the moving points of fd', () => {
  const front =
    'x in [0, 1]; t in [0, 0.5]; u_t + u*u_x = 0.005*u_xx; exact u = 0.5 - tanh((x - 0.3 - t/2)/0.02)/2; u = exact(u) at t = 0; u = exact(u) on boundary; mesh 40; verify off';
  test('beat points that stay, and obey once and move', async () => {
    const [still, moving, once, lazy] = await Promise.all(
      ['adapt=off', 'grow=off', 'grow=off once=[0.1, 0.3]', 'grow=off move=0.8 fixed=[0.9]'].map((options) =>
        solved(front, `method fd ${options}`),
      ),
    );
    expect(moving.last.errors.u.max).toBeLessThan(still.last.errors.u.max / 2);
    expect(moving.last.elements).toBe(40);
    expect(once.stats.remeshes).toBe(2);
    expect(lazy.stats.remeshes).toBeLessThan(moving.stats.remeshes);
  });
});

describe('messages', () => {
  const advection = 'x in [0, 1]; t in [0, 1]; u_t + u_x = 0; u = sin(x) at t = 0';
  const pair = 'x in [0, 1]; t in [0, 1]; p_t + v_x = 0; v_t + p_x = 0; p = 0 at t = 0; v = 0 at t = 0';
  const rod = `${HEAT}; u = 0 on boundary`;
  const burgers = 'x in [0, 2*pi]; t in [0, 2]; u_t + u*u_x = 0; periodic x; u = 1 + sin(x) at t = 0';
  test.each([
    [advection, 'invalid', 3, /no boundary condition at x = 0.*inflow/],
    [`${advection}; u = 0 on boundary`, 'invalid', 5, /too many.*x = 1.*outflow takes no condition/],
    [`${pair}; p = 0 at x = 0; v = 0 at x = 0; method keller`, 'invalid', 8, /Move one to x = 1/],
    [`${pair}; p = v at x = 0; v = 0 at x = 1`, 'invalid', 7, /only of what leaves/],
    [`${pair.replace('+ p_x', '- p_x')}; v = 0 on boundary`, 'invalid', 3, /ill-posed.*not real/],
    [`${advection}; u_x = 0 at x = 0; method keller`, 'invalid', 5, /derivative in space.*chebyshev or fd/],
    ["x in [0, 1]; u' = u", 'invalid', 2, /needs one, at either end/],
    [`${HEAT}; u = 0 at x = 0; method fd`, 'invalid', 3, /no boundary condition at x = 1/],
    [`${rod}; method fd; mesh 1`, 'invalid', 7, /three points/],
    [`${rod}; method fd adapt=off every=2`, 'invalid', 6, /every would have no effect/],
    [`${rod}; method fd fixed=[2]`, 'invalid', 6, /not inside/],
    [`${rod}; method fd once=5`, 'invalid', 6, /not within the run/],
    [`${rod}; method fd monitor=nothing`, 'invalid', 6, /nothing/],
    [`${rod}; method fd scheme=cell; keep u >= 0`, 'invalid', 6, /scheme=nodal/],
    [`${rod}; method fem mass=consistent; keep u >= 0`, 'invalid', 6, /mass=lumped/],
    [`${rod}; method chebyshev; keep u >= 0`, 'invalid', 6, /non-negative.*fd/],
    [`${HEAT}; u = -1 on boundary; keep u >= 0`, 'invalid', 5, /negative/],
    [`${rod.replace('u_xx', 'u_xx + u_xx^3')}; method fd`, 'invalid', 6, /linear in their second derivatives.*bspline/],
    [`${rod.replace('u_xx', '-u_xx')}; method fem`, 'invalid', 3, /negative diffusion/],
    [`${rod}; jump(u) = 1 at x = 0.5; jump(u^2) = 1 at x = 0.5`, 'invalid', 7, /too many/],
    [
      'coordinates spherical; r in [0, 1]; lap(u) = 1; u = 0 at r = 1; u_r = 1 at r = 0; method fd',
      'invalid',
      5,
      /No flux can pass/,
    ],
    [`${rod}; method fd monitor=slope; let slope = u_x`, 'failed', 6, /monitor is negative/],
    [`${rod}; method fd maxdofs=20; tol 1e-7`, 'failed', 6, /more than 20 unknowns/],
    ["x in [0, 1]; u'' = 1; u' = 0 on boundary; method fd", 'failed', 2, /no solution/],
    [burgers, 'failed', 3, /shock.*viscosity/],
    [`${advection.replace('sin(x)', 'if(x < 0.5, 0, 1)')}; u = 0 at x = 0`, 'failed', 3, /jump.*viscosity/],
    [`${advection}; u = 1 at x = 0`, 'failed', 3, /jump.*viscosity/],
    [
      'x in [0, 1]; t in [0, 2]; u_t + u*u_x = -1; u = 1 at t = 0; u = 1 - t at x = 0',
      'failed',
      3,
      /turned inward at x = 1/,
    ],
    [`${burgers}; method keller adapt=off; mesh 51; verify off`, 'ok', 3, /rings.*viscosity/],
    [
      `${rod.replace('u_xx', '(if(x < 0.33, 1, 2)*u_x)_x')}; method fd adapt=off; mesh 10`,
      'ok',
      7,
      /mesh point was added/,
    ],
  ])('%s', async (text, status, line, words) => {
    const result = await solve(text.replaceAll(';', '\n'));
    expect(result.diagnostics).toContainEqual(expect.objectContaining({ line, message: expect.stringMatching(words) }));
    expect(result.status).toBe(status);
  });
});

describe.each(['fd', 'chebyshev', 'fem'])(
  '%s takes no coefficient for constant that a few samples show so',
  (method) => {
    test.each([
      ['a narrow bump before u_xx', 1, '(1 + 5*exp(-((x - 0.3)/0.02)^2))*u_xx', 'u'],
      ['a large unknown before u_xx', 1e7, '(1 + (u/1e7)^2)*u_xx', 'u'],
      ['a large unknown in the flux at an end', 1e7, '((1 + (u/1e7)^2)*u_x)_x', 'u_x'],
      ['a flux that changes only at values far from 1', 10, '((2 + tanh(u - 20))*u_x)_x', 'u_x'],
    ])('%s', async (_, size, operator, condition) => {
      const { outputs, diagnostics } =
        await solve(`x in [0, 1]\nexact u = ${size}*(1 + x + x^3)\nguess u = ${size}*(1 + 2*x)
${operator} = exact(${operator})\nu = exact(u) at x = 0\n${condition} = exact(${condition}) at x = 1\nmethod ${method}`);
      expect(diagnostics).toEqual([]);
      expect(outputs[0].errors.u.l2).toBeLessThan(3e-4 * size);
    });
  },
);

test.each(['dn(u)', 'dn(u) + u'])(
  'keller solves a wave with %s given at both ends, and sees no corner',
  async (given) => {
    const { last, diagnostics } = await solved(
      manufactured('u_tt - u_xx', 'cos(2*x + 0.4)*exp(-t)', 'x in [0, 1]; u_t = exact(u_t) at t = 0'),
      `${given} = exact(${given}) on boundary; method keller; tol 1e-5`,
    );
    expect(diagnostics).toEqual([]);
    expect(last.errors.u.l2).toBeLessThan(2e-5);
  },
);

test.each(['fd', 'fem', 'keller'])(
  '%s leaves no sliver at an end whose layer peaks within rounding of it',
  async (method) => {
    const { last, diagnostics } = await solved(
      'x in [-1, 0]; exact u = exp(((x + 1) - 1)/0.0063); u - u_xx = exact(u - u_xx)',
      `dn(u) + u^3 = exact(dn(u) + u^3) at x = -1; dn(u) + 9*u = exact(dn(u) + 9*u) at x = 0; method ${method}`,
    );
    expect(diagnostics).toEqual([]);
    expect(last.errors.u.l2).toBeLessThan(1e-4);
  },
);

test('a steady check is not misled by two coarse meshes that err alike', async () => {
  const diffusion = '-0.36*((1 + 3*exp(-((x - 0.266)/0.02)^2))*u_x)_x + u^3 + u + 2*v';
  const { last } = await solved(
    'x in [0, 1]; periodic x; tol 0.01; method fd',
    `exact u = exp(0.616*(sin(2*pi*(2*x - 0.2892)) - 1)); ${diffusion} = exact(${diffusion})`,
    'exact v = exp(1.34*(sin(2*pi*(x - 0.1383)) - 1)); -0.19*v_xx + v - 2*u = exact(-0.19*v_xx + v - 2*u)',
  );
  expect(last.errors.v.l2).toBeLessThan(0.015);
  expect(last.estimate).toBeGreaterThan(last.errors.v.l2 / 3);
});
