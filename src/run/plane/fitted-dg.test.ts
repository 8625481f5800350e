import { describe, expect, test } from 'vitest';
import { solve } from '../index.js';

const SQUARE = 'x in [0, 1]\ny in [0, 1]\n';
const LAYERS = `${SQUARE}-1e-2*lap(u) + u_x + u_y = 1\nu = 0 on boundary\n`;

async function last(text) {
  const { status, diagnostics, outputs, stats } = await solve(text);
  expect(diagnostics.filter(({ severity }) => severity === 'error')).toEqual([]);
  expect(status).toBe('ok');
  return { ...outputs.at(-1), stats, said: diagnostics.map(({ message }) => message).join(' ') };
}

describe('the signs of the matrix', () => {
  test.each([1, 1e-3, 1e-12])('are those of an M-matrix at eps = %d, so u stays non-negative', async (eps) => {
    const { figures, reports, said } = await last(
      `${SQUARE}-div(${eps}*grad(u) - [y + 0.2, -x]*u) + u = if(x < 0.3, 1, 0)\nu = 0 on boundary\nmethod fitted-dg adapt=off\nmesh 8, 8\nreport low = minimum(u)`,
    );
    expect(figures.Mmatrix).toBe(1);
    expect(reports.low).toBeGreaterThan(-1e-12);
    expect(said).not.toMatch(/M-matrix/);
  });

  test.each([
    ['penalty=1 adapt=off', /not an M-matrix.*penalty=1/],
    ['cycles=2', /not an M-matrix.*hanging/],
  ])('are lost with %s, and the user is told', async (options, message) => {
    const { figures, said } = await last(`${LAYERS}method fitted-dg ${options}`);
    expect(figures.Mmatrix).toBe(0);
    expect(said).toMatch(message);
  });
});

test('the error falls like h² and the estimator like h, and the estimate is the error', async () => {
  const operator = '-div((1 + x)*grad(u)) + y*u_x + u_y + u';
  const text = `${SQUARE}exact u = sin(2*x + y)\n${operator} = exact(${operator})\nu = exact(u) on boundary\ndn(u) + u = exact(u_x + u) on right\nmethod fitted-dg adapt=off\n`;
  const [coarse, fine] = [await last(`${text}mesh 8, 8`), await last(`${text}mesh 16, 16`)];
  expect(Math.log2(coarse.errors.u.l2 / fine.errors.u.l2)).toBeGreaterThan(1.85);
  expect(Math.abs(Math.log2(coarse.figures.eta / fine.figures.eta) - 1)).toBeLessThan(0.15);
  expect(fine.estimate / fine.errors.u.l2).toBeCloseTo(1, 1);
});

test('a linear solution is met exactly across hanging nodes', async () => {
  const { errors, elements, stats } = await last(
    `${SQUARE}exact u = 1 + x - 2*y\nlap(u) = 0\nu = exact(u) on boundary\nmethod fitted-dg cycles=3`,
  );
  expect(stats.remeshes).toBe(3);
  expect(elements).toBeGreaterThan(32);
  expect(errors.u.l2).toBeLessThan(1e-9);
});

test('walls along the flow stay bounded as the diffusion vanishes', async () => {
  const { reports } = await last(
    `${SQUARE}-1e-12*lap(u) + u_x = 1\nu = 0 on left\ndn(u) = 0 on right, top, bottom\nmethod fitted-dg adapt=off\nmesh 12, 12\nreport high = maximum(u)`,
  );
  expect(reports.high).toBeLessThan(1.3);
});

test('refinement beats a uniform mesh, and merge coarsens', async () => {
  const adaptive = await last(`${LAYERS}method fitted-dg cycles=7`);
  const side = Math.ceil(Math.sqrt(adaptive.elements / 2));
  const uniform = await last(`${LAYERS}method fitted-dg adapt=off\nmesh ${side}, ${side}`);
  expect(adaptive.estimate).toBeLessThan(uniform.estimate);
  const [kept, merged] = [
    await last(`${LAYERS}method fitted-dg cycles=4 merge=0`),
    await last(`${LAYERS}method fitted-dg cycles=4 merge=0.8`),
  ];
  expect(merged.elements).toBeLessThan(kept.elements);
});

test('the cap fails the run, keeps its solution and names a better method', async () => {
  const { status, outputs, diagnostics } = await solve(`${LAYERS}method fitted-dg maxdofs=400`);
  expect(status).toBe('failed');
  expect(outputs[0].dofs).toBeLessThanOrEqual(400);
  expect(diagnostics.find(({ severity }) => severity === 'error').message).toMatch(/maxdofs=400.*method dg/);
});

test.each([
  ['t in [0, 1]\nu_t = lap(u)\nu = 0 at t = 0', '', /steady.*dg/],
  ['lap(u) = v\nlap(v) = 1\nv = 0 on boundary', '', /system.*dg/],
  ['lap(u) = u^2', '', /nonlinear.*dg/],
  ['u_xx + 2*u_yy = 1', '', /tensor.*dg/],
  ['-div(max(x - 0.5, 0)*grad(u)) + u_x = 1', '', /vanishes.*dg/],
  ['-div((x - 0.4)*grad(u)) = 1', '', /negative/],
  ['lap(u) = 1', 'degree=2', /degree must be 1.*dg/],
  ['lap(u) = 1', 'bulk=0', /above 0/],
  ['lap(u) = 1', 'adapt=off cycles=2', /no effect/],
])('refuses %j %s', async (equations, options, message) => {
  const { status, diagnostics } = await solve(`${SQUARE}${equations}\nu = 0 on boundary\nmethod fitted-dg ${options}`);
  expect(status).toBe('invalid');
  expect(diagnostics.map((one) => one.message).join(' ')).toMatch(message);
});
