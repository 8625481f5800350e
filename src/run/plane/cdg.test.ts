import { describe, expect, test } from 'vitest';
import { planeDistance } from '../../field/plane.js';
import { run, solve } from '../index.js';

const SQUARE = 'x in [0, 1]\ny in [0, 1]\n';
const layers = (eps) => `${SQUARE}let X(s) = s - (exp((s - 1)/${eps}) - exp(-1/${eps}))/(1 - exp(-1/${eps}))
-${eps}*lap(u) + u_x + u_y = X(x) + X(y)
u = 0 on boundary
`;

async function last(text) {
  const { status, diagnostics, outputs, stats } = await solve(text);
  expect(diagnostics.filter(({ severity }) => severity === 'error')).toEqual([]);
  expect(status).toBe('ok');
  return { ...outputs.at(-1), stats, said: diagnostics.map(({ message }) => message).join(' ') };
}

async function fieldOf(text) {
  let field;
  for await (const event of run(text, { frames: true })) if (event.type === 'frame') field = event.frame.field;
  return field;
}

test.each(['region=all', 'region=part cells=triangles degree=2'])(
  'with %s the distance to the limit falls like 1 / sigma',
  async (options) => {
    const text = `${layers(0.1)}let part = 0.7 - x\nmesh 6, 6\nmethod cdg adapt=off ${options}`;
    const limit = await fieldOf(text);
    const distances = [];
    for (const sigma of [1e3, 1e4, 1e5])
      distances.push(planeDistance(await fieldOf(`${text} superpenalty=${sigma}`), limit, 0));
    for (const k of [0, 1]) expect(Math.log10(distances[k] / distances[k + 1])).toBeCloseTo(1, 1);
  },
);

describe('32 by 32 bilinear squares, against an independent computation', () => {
  const DOFS = { 'region=none': 4096, 'rows=2': 1457, 'rows=1': 1276, 'region=all': 1089 };
  const TABLE = [
    [5e-3, [0.02618, 0.0262, 0.02653, 0.05997]],
    [5e-4, [0.01373, 0.01373, 0.01389, 0.2302]],
    [1e-4, [0.005898, 0.005898, 0.005901, 1.039]],
  ];
  test.each(TABLE)('eps = %d', async (eps, errors) => {
    for (const [k, [region, dofs]] of Object.entries(DOFS).entries()) {
      const result = await last(`${layers(eps)}exact u = X(x)*X(y)\nmesh 32, 32\nmethod cdg adapt=off ${region}`);
      expect(result.dofs).toBe(dofs);
      expect(Math.abs(result.errors.u.l2 / errors[k] - 1)).toBeLessThan(0.005);
      expect(/oscillat/.test(result.said)).toBe(region === 'region=all');
    }
  });
});

test.each([
  ['boxes', 1],
  ['boxes', 3],
  ['triangles', 2],
])('continuous %s of degree %i converge with order p + 1', async (cells, p) => {
  const operator = '-div((1 + u^2)*grad(u)) + u_x';
  const text = `${SQUARE}exact u = sin(2*x + y)\n${operator} = exact(${operator})\nu = exact(u) on boundary\nmethod cdg adapt=off region=all degree=${p} cells=${cells}\n`;
  const [coarse, fine] = [await last(`${text}mesh 4, 4`), await last(`${text}mesh 8, 8`)];
  expect(fine.dofs).toBe((8 * p + 1) ** 2);
  expect(Math.abs(Math.log2(coarse.errors.u.l2 / fine.errors.u.l2) - p - 1)).toBeLessThan(0.15);
});

test('the automatic region leaves out the layers, and refinement meets the tolerance', async () => {
  const { figures, errors, estimate, said } = await last(`${layers(0.02)}exact u = X(x)*X(y)\nmethod cdg degree=2`);
  expect(figures.continuous).toBeGreaterThan(0.2);
  expect(figures.continuous).toBeLessThan(1);
  expect(errors.u.l2).toBeLessThan(1.3e-3);
  expect(Math.abs(estimate / errors.u.l2 - 1)).toBeLessThan(0.3);
  expect(said).toBe('');
});

test('renewing the region keeps the mass, and takes every third step with plain DG', async () => {
  const { reports, stats } = await last(`${SQUARE}t in [0, 0.3]
let J = [1, 0.5]*u - 0.05*grad(u)
u_t + div(J) = 0
dot(J, normal) = 0 on boundary
u = if(x < 0.5, 1, 0) at t = 0
method cdg adapt=off every=3 jumptol=100
mesh 6, 6
stepper euler dt=0.025
verify off
report mass = integral(u)`);
  expect(reports.mass).toBeCloseTo(0.5, 12);
  expect(stats.dofsum).toBe(4 * 144 + 8 * 49);
});

test.each(['', 'stepper euler dt=0.05'])('in time the estimate is the whole error with %j', async (stepper) => {
  const { errors, estimate } = await last(
    `${SQUARE}t in [0, 0.5]\nexact u = sin(x + 3*t)*cos(y)\nu_t - lap(u) = exact(u_t - lap(u))\nu = exact(u) on boundary\nu = exact(u) at t = 0\nmethod cdg region=all\n${stepper}`,
  );
  expect(Math.abs(estimate / errors.u.l2 - 1)).toBeLessThan(0.15);
  if (!stepper) expect(errors.u.l2).toBeLessThan(2e-3);
});

test.each([
  ['superpenalty=1e11', 'ok', /rounding/],
  ['penalty=1', 'ok', /unstable/],
  ['region=core', 'invalid', /no scalar let named core/],
  ['rows=1 jumptol=1e-3', 'invalid', /jumptol would have no effect/],
  ['every=2', 'invalid', /steady/],
])('%s is %s, with a message', async (options, expected, message) => {
  const { status, diagnostics } = await solve(`${layers(1)}method cdg adapt=off ${options}`);
  expect(status).toBe(expected);
  expect(diagnostics.map((one) => one.message).join(' ')).toMatch(message);
});

test('a layer too thin for the companion to see still counts, and is refined', async () => {
  const { errors, estimate } = await last(`${layers(1e-5)}exact u = X(x)*X(y)\nmethod cdg degree=2`);
  expect(errors.u.l2).toBeLessThan(1.3e-3);
  expect(estimate / errors.u.l2).toBeGreaterThan(0.8);
});
