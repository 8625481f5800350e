import { describe, expect, test } from 'vitest';
import { solve } from '../../../run/index.js';

const SQUARE = 'x in [0, 1]\ny in [0, 1]\n';
const DISK = 'r in [0, 1]\ntheta in [0, 2*pi]\nperiodic theta\n';
const said = ({ diagnostics }) => diagnostics.map(({ message }) => message).join('\n');
const made = (operator, solution) => `${operator} = exact(${operator})\nexact u = ${solution}\n`;
const holds = (what, where = 'on boundary') => `${what} = exact(${what}) ${where}\n`;
const WAVE = 'exp(x/2)*sin(2*y + x) + 2';
const OFF_CENTRE = 'exp(r*cos(theta))*cos(r*sin(theta)/2)';
const uniform = (n) => `mesh ${n}, ${n}`;

describe('the error falls at the order of the formulas, and the estimate follows it', () => {
  test.each([
    [
      'a graded grid',
      SQUARE + made('lap(u) + x*u_y', WAVE) + holds('u'),
      (n) => `mesh x = s*(1 + s)/2 for ${n}\nmesh y = sin(s)/sin(1) for ${n}`,
    ],
    ['a cross derivative beside a Robin face', SQUARE + made('lap(u) + u_xy/2', WAVE) + holds('dn(u) + u')],
    [
      'a nonlinear flux and radiation',
      SQUARE + made('div((1 + u^2)*grad(u))', WAVE) + holds('dn(u) + u^4') + 'guess u = 2\n',
    ],
    [
      'a condition that is not linear in the slope',
      SQUARE + made('lap(u)', WAVE) + holds('u') + holds('u_x + u_x^3', 'on right'),
    ],
    ['a full tensor', SQUARE + made('div([[2, x/2], [x/2, 1]]*grad(u))', WAVE) + holds('u')],
    ['a disk', `coordinates polar\n${DISK}${made('lap(u)', OFF_CENTRE)}${holds('u')}`],
    ['a disk, written out', DISK + made('u_rr + u_r/r + diff(u, theta, 2)/r^2', OFF_CENTRE) + holds('u', 'at r = 1')],
    [
      'a cylinder',
      `coordinates cylindrical\nr in [0, 1]\nz in [0, 1]\n${made('lap(u)', 'cos(2*r)*exp(z)')}${holds('dn(u) + u')}`,
    ],
    [
      'an L with a free notch',
      `domain rect(0, 0, 1, 1) - rect(0.5, 0.5, 1, 1) as notch\n${made('lap(u)', WAVE)}${holds('u')}${holds('dn(u)', 'on notch')}`,
    ],
    [
      'two materials',
      `${SQUARE}let k = if(x < 0.25, 1, 10)\n${made('div(k*grad(u))', '(x - 0.25)/k*exp(x)*cos(2*y)')}${holds('u')}`,
    ],
    ['derivatives alone, with convection', SQUARE + made('lap(u) + 3*u_x', 'cos(pi*x)*exp(y)') + holds('dn(u)')],
    ['upwind, with either sign', SQUARE + made('-lap(u) + 20*u_x - 10*u_y', WAVE) + holds('u'), uniform, 1],
    ['an upwind flux', SQUARE + made('div(grad(u) - [20, -10]*u)', WAVE) + holds('u'), uniform, 1],
    [
      'three variables',
      `${SQUARE}z in [0, 1]\n${made('lap(u)', `${WAVE} + cos(2*z)`)}${holds('dn(u) + u')}`,
      (n) => `mesh ${n / 2}, ${n / 2}, ${n / 2}`,
    ],
    [
      'a damped wave',
      `${SQUARE}t in [0, 0.5]\n${made('u_tt + u_t - lap(u)', `cos(3*t + 1)*(${WAVE})`)}${holds('u')}${holds('u', 'at t = 0')}${holds('u_t', 'at t = 0')}stepper radau dt=0.025\nverify off\n`,
    ],
  ])('%s', async (_, text, mesh = uniform, order = 2) => {
    const method = `method fd adapt=off convection=${order === 1 ? 'upwind' : 'central'}`;
    const outputs = [];
    for (const n of [24, 48]) {
      const result = await solve(`${text}${method}\n${mesh(n)}`);
      expect(result.status, said(result)).toBe('ok');
      outputs.push(result.outputs.at(-1));
    }
    const [coarse, fine] = outputs.map(({ errors }) => errors.u.l2);
    expect(Math.abs(Math.log2(coarse / fine) - order)).toBeLessThan(0.15);
    expect(Math.abs(Math.log2(outputs[1].estimate / fine))).toBeLessThan(0.5);
  });
});

test('a corner lowers the order, and the tolerance is still met', async () => {
  const { outputs, diagnostics } = await solve(`domain rect(-1, -1, 1, 1) - rect(0, -1, 1, 0)
let angle = mod(atan2(y, x) + 0.5, 2*pi) - 0.5
lap(u) = 0\n${holds('u')}exact u = (x^2 + y^2)^(1/3)*sin(2*angle/3)\nmethod fd\ntol 2e-4\nreport area = integral(1 + 0*u)`);
  expect(diagnostics).toEqual([]);
  expect(outputs[0].errors.u.l2).toBeLessThan(2e-4 * (Math.sqrt(3) + 1.05));
  expect(outputs[0].estimate / outputs[0].errors.u.l2).toBeGreaterThan(0.7);
  expect(outputs[0].reports.area).toBeCloseTo(3, 9);
});

test('a problem in time begins again on the grid that it needs', async () => {
  const { outputs, stats, diagnostics } = await solve(`${SQUARE}t in [0, 0.01]\nu_t = lap(u)\n${holds('u', 'at t = 0')}
u = 0 on boundary\nexact u = exp(-25*pi^2*t)*sin(3*pi*x)*sin(4*pi*y)\nmethod fd`);
  expect(diagnostics).toEqual([]);
  expect(stats.remeshes).toBeGreaterThan(0);
  expect(outputs[0].errors.u.l2).toBeLessThan(1e-3);
});

test('a round patch keeps its heat on any grid', async () => {
  const { outputs } =
    await solve(`${SQUARE}t in [0, 0.01]\nu_t = div(if(x + y < 1, 1, 5)*grad(u))\ndn(u) = 0 on boundary
u = if((x - 0.5)^2 + (y - 0.4)^2 < 0.09, 1, 0) at t = 0\nmethod fd adapt=off\nmesh 20, 20\nsolver direct\nverify off
output t = 0\nreport heat = integral(u)`);
  expect(outputs[0].reports.heat).toBeCloseTo(0.09 * Math.PI, 3);
  expect(outputs[1].reports.heat).toBeCloseTo(outputs[0].reports.heat, 10);
});

test('values that disagree at a corner are averaged', async () => {
  const { outputs } =
    await solve(`${SQUARE}lap(u) = 0\nu = 0 on boundary\n2*u = 2 on top\nmethod fd adapt=off\nmesh 8, 8
report corner = u(0, 1)\nreport centre = u(0.5, 0.5)`);
  expect(outputs[0].reports.corner).toBeCloseTo(0.5, 12);
  expect(outputs[0].reports.centre).toBeCloseTo(0.25, 12);
});

test('a coefficient may be singular where the value is given', async () => {
  const { status } = await solve(`${SQUARE}lap(u) - u/(y*(1 - y)) = 1\nu = 0 on boundary\nmethod fd`);
  expect(status).toBe('ok');
});

test('a solver line chooses the grid on an L too', async () => {
  const { status, method } = await solve(
    'domain rect(0, 0, 2, 2) - rect(1, 1, 2, 2)\nlap(u) = 1\nu = 0 on boundary\nsolver multigrid',
  );
  expect([status, method]).toEqual(['ok', 'fd']);
});

const POISSON = `${SQUARE}lap(u) = 1\nu = 0 on boundary\n`;

test.each([
  ['invalid', /no boundary condition at y = 0/, `${SQUARE}lap(u) = 1\nu = 0 on left, right\nmethod fd`],
  [
    'invalid',
    /where the flow enters/,
    `${SQUARE}t in [0, 1]\nu_t + u_x = 0\nu = 0 at t = 0\nu = 0 on right\nmethod fd`,
  ],
  ['invalid', /both zero/, `${POISSON}x*u + x*dn(u) = 1 on top\nmethod fd`],
  ['invalid', /at least 2 intervals/, `${POISSON}method fd\nmesh 1, 8`],
  ['invalid', /GB of memory/, `${POISSON}method fd\nmesh 2200, 2200`],
  [
    'invalid',
    /direct solver needs/,
    `${SQUARE}z in [0, 1]\nlap(u) = 1\nu = 0 on boundary\nmethod fd\nmesh 100, 100, 100\nsolver direct`,
  ],
  ['invalid', /Did you mean multigrid/, `${POISSON}method fd\nsolver multigird`],
  ['invalid', /no option accel/, `${POISSON}method fd\nsolver multigrid accel=2`],
  ['invalid', /no option scheme.*convection, adapt and maxdofs/, `${POISSON}method fd scheme=cell`],
  ['invalid', /no option convection/, 'x in [0, 1]\nu_xx = 1\nu = 0 on boundary\nmethod fd convection=upwind'],
  ['invalid', /own linear solver/, 'x in [0, 1]\nu_xx = 1\nu = 0 on boundary\nmethod fd\nsolver sip'],
  ['invalid', /ill-posed/, `${SQUARE}t in [0, 1]\nu_t = u_xx - u_yy\nu = x at t = 0\nu = 0 on boundary\nmethod fd`],
  ['failed', /incompatible.*net source is 2 /, `${SQUARE}lap(u) = 2\ndn(u) = 0 on boundary\nmethod fd`],
  ['failed', /resonance/, `${SQUARE}lap(u) + 2*pi^2*u = 1\nu = 0 on boundary\nmethod fd maxdofs=5000`],
  ['failed', /Newton.*guess/, `${SQUARE}lap(u) + 7*exp(u) = 0\nu = 0 on boundary\nmethod fd\nmesh 12, 12`],
  ['failed', /maxdofs=2000 allows no finer/, `${POISSON}method fd maxdofs=2000\ntol 1e-7`],
  ['ok', /not elliptic/, `${SQUARE}u_xx - 2.1*u_yy = 1\nu = 0 on boundary\nmethod fd adapt=off\nmesh 9, 9`],
  ['ok', /unique only up to a constant/, `${SQUARE}lap(u) = cos(pi*x)\ndn(u) = 0 on boundary\nmethod fd`],
  [
    'ok',
    /not diagonally dominant.*upwind/,
    `${SQUARE}lap(u) + 90*u_x = 1\nu = 0 on boundary\nmethod fd adapt=off\nmesh 9, 9`,
  ],
  [
    'ok',
    /inconsistent/,
    `${SQUARE}t in [0, 1]\nu_t = lap(u)\nu = 1 at t = 0\nu = 0 on boundary\nmethod fd adapt=off\nmesh 8, 8`,
  ],
])('%s: %s', async (status, message, text) => {
  const result = await solve(text);
  expect(said(result)).toMatch(message);
  expect(result.status).toBe(status);
});

test('a matrix that neither solver can factor ends in a message about the problem', async () => {
  const result = await solve('x, y, z in [0, 1]\nt in [0, 0.05]\nu_t = lap(u)\nu = 1 at t = 0\nabs(u) = 0 on boundary');
  expect(said(result)).toMatch(/Newton's method did not converge/);
});
