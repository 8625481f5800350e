import katex from 'katex';
import { describe as group, expect, test } from 'vitest';
import { analyse, describe } from './index.js';

/** What a text means, without the places and the spelling of its names. */
async function meaning(text) {
  const { problem, diagnostics, outline } = await analyse(text);
  expect(diagnostics).toEqual([]);
  for (const { latex } of outline.typeset) katex.renderToString(latex, { throwOnError: true, strict: 'error' });
  const plain = { ...problem, parameterNames: problem.parameterNames.map((_, i) => `p${i}`) };
  return {
    intervals: [...problem.space, problem.time].map((interval) => [interval?.from, interval?.to, interval?.periodic]),
    parameters: [...problem.parameters],
    equations: problem.equations.map(({ residual }) => describe(plain, residual)),
    conditions: problem.conditions
      .map(({ part, residual }) => `${part.axis}/${part.side} ${describe(plain, residual)}`)
      .sort(),
    initial: problem.unknowns.map(({ initial, initialRate }) =>
      [initial, initialRate].map((given) => given && describe(plain, given.value)),
    ),
  };
}

const LINES = {
  domain: 'x in [0, 1]\nt in [0, 2]',
  parameter: 'param nu = 0.1',
  equation: 'u_t = nu*u_xx',
  initial: 'u = sin(pi*x) at t = 0',
  boundary: 'u = 0 at x = 0\nu = 0 at x = 1',
};
const heat = (changes) => Object.values({ ...LINES, ...changes }).join('\n');

/** Each row is a plain line, then other ways to type it. */
const SPELLINGS = {
  domain: [
    [
      LINES.domain,
      '0 < x < 1\n0 ≤ t ≤ 2',
      'x ∈ (0, 1), t \\in (0, 2]',
      'x IN ]0, 1[; 2 >= t > 0',
      '\ufefft\u00a0in [0,2]\r\n\tx = [0, 2/2]\r',
    ],
    ['x in [0, 1]\nt in [0, 2*pi]', 'x in [0, 1]\n0 \\leq t \\leq 2\\pi', 'x in [0, 1]\nlet T = 2π\nt in [0, T]'],
  ],
  parameter: [
    [LINES.parameter, 'nu = .1', 'ν = 1e−1;  % viscosity', 'PARAM \\nu = 1E-1 in [0.01, 1] log', 'param ν = 10⁻¹'],
  ],
  equation: [
    [
      LINES.equation,
      'du/dt = nu*d^2u/dx^2',
      'du/dt = nu d2u/dx2',
      '∂u/∂t = ν·∂²u/∂x²',
      '∂_t u = ν ∂_x^2 u',
      'uₜ = νuₓₓ',
      'u_t = ν∇²u',
      'u_t = νΔu',
      'u_t = nu*div(grad(u))',
      'u_t = nu.*diff(u, x, 2);',
      'u_t(x, t) = nu u_xx(x, t)',
      '$\\frac{\\partial u}{\\partial t} = \\nu \\, \\frac{\\partial^{2} u}{\\partial x^2}$',
      '\\partial_t u &= \\nu \\cdot u_{xx} \\\\',
      'u_t = nu *\n u_xx',
      'u_t = (nu\n * u_xx)',
      'u_t = nu*u_xx, 0 < x < 1, t > 0',
    ],
    ['u_t + u*u_x = 2*u_xx', 'u_t + uu_x = 2u_xx', '∂u/∂t + u∂u/∂x = 2 u_xx', 'u_t + u du/dx = 2×u_xx'],
    ['u_t = u_xx + nu*u*(1 - u)^2', 'u_t = u_xx + νu(1 − u)²', 'u_t = u_xx + nu u(x, t)(1-u(x,t))**2'],
    [
      'u_t = (u*u_x)_x',
      'u_t = d/dx(u du/dx)',
      'u_t = ∇·(u∇u)',
      'u_t = \\frac{\\partial}{\\partial x}\\left(u u_x\\right)',
      'D(s) = s\nu_t = (D(u)u_x)_x',
    ],
  ],
  initial: [
    [
      LINES.initial,
      'u(x, 0) = sin(πx)',
      'u = Sin(Pi*x) AT t=0',
      'u(x, t=0) = np.sin(np.pi*x)',
      'u = \\sin \\pi x, t = 0',
      'u - sin(pi x) = 0 at t = 0',
      'u(x,0) = sin πx for 0 < x < 1',
    ],
    ['u = sin(x)^2*abs(x - 1) at t = 0', 'u(x, 0) = sin^2(x)|x - 1|', 'u(x, 0) = sin²x \\left|x-1\\right|'],
    ['u = x*(1 - x)*exp(-x) at t = 0', 'u(x, 0) = x(1-x)e^{-x}', 'u(x, 0) = x(1-x) \\mathrm{e}^-x'],
    ['u = sqrt(x)/2 at t = 0', 'u(x, 0) = \\frac{\\sqrt{x}}{2}', 'u(x, 0) = √x ÷ 2'],
  ],
  boundary: [
    [
      LINES.boundary,
      'u = 0 On Boundary',
      'u(0, t) = u(1, t) = 0',
      'u(0,t) = 0, u(1,t) = 0',
      'u(0,t) = 0; u(1,t) = 0 for t > 0',
      'u = 0 on left, right',
      'u = 0 at x = 0, 1',
      'u|_{x=0} = 0 and u(x=1) = 0',
      'u = 0 on ∂Ω',
    ],
    [
      'u = 0 at x = 0\nu_x = 1 at x = 1',
      'u = 0 on boundary\ndn(u) = 1 on right',
      'u(0,t) = 0, ∂u/∂x(1,t) = 1',
      'u = 0 on boundary where x < 0.5\nu_x(1, t) = 1 at x = 1',
    ],
    ['periodic x', 'u(0, t) = u(1, t)\nu_x(1, t) = u_x(0, t)'],
  ],
};

group.each(Object.entries(SPELLINGS))('%s', (slot, rows) => {
  test.each(rows.flatMap(([plain, ...others]) => others.map((typed) => [typed, plain])))('%j', async (typed, plain) => {
    expect(await meaning(heat({ [slot]: typed }))).toEqual(await meaning(heat({ [slot]: plain })));
  });
});

test.each([
  ['t in [0, 1]\ny_tt = -y\ny = 1 at t = 0\ny_t = 0 at t = 0', "t in [0, 1]\ny'' = -y\ny(0) = 1, y'(0) = 0"],
  ['t in [0, 1]\ny_tt = -y\ny = 1 at t = 0\ny_t = 0 at t = 0', "t in [0, 1]\n\\ddot{y} = -y\ny = 1, y' = 0 at t = 0"],
  [
    't in [0, 1]\nx_t = x*(1 - y)\ny_t = x*y\nx = 1 at t = 0\ny = 1 at t = 0',
    't in [0, 1]\ndx/dt = x(1 - y)\ndy/dt = xy\nx(0) = y(0) = 1',
  ],
  ['x in [0, 1]\nu_xx = 1\nu = 0 at x = 0\nu_x = 0 at x = 1', 'x in [0, 1]\nu″(x) = 1\nu(0) = 0\nu’(1) = 0'],
  ['x in [0, 1]\ny in [0, 1]\nlap(u) = 1\nu = 0 on boundary', '(x, y) ∈ [0, 1]²\nΔu = 1 in Ω\nu = 0 on ∂Ω'],
  ['x in [0, 1]\ny in [0, 2]\nu_xy = 1\nu = y at x = 0', 'y in [0, 2]\nx in [0, 1]\n∂²u/∂x∂y = 1\nu(0, y) = y'],
  [
    heat({ equation: 'k = 2\nu_t = k*u_xx', boundary: 'k*u_x = 1 at x = 0' }),
    heat({ equation: 'k = 2\nu_t = ku_xx', boundary: 'ku_x = 1 at x = 0' }),
  ],
  [
    heat({ equation: 'a = 1\nb = 2\nu_t = a*b*u_xx' }),
    heat({ equation: 'constructor = 1\n__proto__ = 2\nu_t = constructor*__proto__*u_xx' }),
  ],
  [heat({ equation: 'a = 1\nb = 2\nu_t = a*b*u_xx' }), heat({ equation: 'e = 1\nΔT = 2\nu_t = e ΔT Δu' })],
])('the same problem as %j', async (plain, typed) => {
  expect(await meaning(typed)).toEqual(await meaning(plain));
});

test.each([
  [
    'u_t = nu*u_xx - u*u_x',
    '\\frac{\\partial u}{\\partial t} = \\nu\\,\\frac{\\partial^{2}u}{\\partial x^{2}} - u\\,\\frac{\\partial u}{\\partial x}',
  ],
  ['0 = u_x/nu', '0 = \\frac{1}{\\nu}\\,\\frac{\\partial u}{\\partial x}'],
  ['0 = ((u + 1))/(2*x) - (u - 1e-6)', '0 = \\frac{u + 1}{2\\,x} - (u - 10^{-6})'],
  ['u = (x^2)^nu + sin(x)^2*exp(-t/2)', 'u = (x^{2})^{\\nu} + \\sin^{2}(x)\\,e^{- t/2}'],
])('%s is typeset as in a book', async (equation, latex) => {
  const { outline } = await analyse(heat({ equation }));
  expect(outline.typeset[0]).toEqual({ role: 'equation', latex, line: 4 });
});
