import { expect, test } from 'vitest';
import { solve } from '../index.js';

async function solved(text) {
  const { status, diagnostics, outputs } = await solve(text);
  expect({ status, diagnostics }).toEqual({ status: 'ok', diagnostics: [] });
  return outputs.at(-1);
}

test('a round inclusion in a box is solved to a tight tolerance on few cells', async () => {
  const { errors, elements } = await solved(`x, y in [-1, 1]\nlet r2 = x^2 + y^2\ndiv(if(r2 < 0.25, 10, 1)*grad(u)) = 0
exact u = if(r2 < 0.25, 2*x/11, x*(1 - 9/44/r2))\nu = exact(u) on boundary\ntol 1e-6`);
  expect(errors.u.l2).toBeLessThan(2e-6);
  expect(elements).toBeLessThan(150);
});

test('a slanted wall between two materials is exact', async () => {
  const { errors } = await solved(`x, y in [0, 1]\nlet k = if(x + 2*y < 1, 5, 1)\ndiv(k*grad(u)) = 0
exact u = (x + 2*y - 1)/k\nu = exact(u) on boundary`);
  expect(errors.u.l2).toBeLessThan(1e-11);
});

test.each([
  ['an ellipse', '(x/0.6)^2 + (y/0.3)^2 < 1', 0.18 * Math.PI],
  ['a square', 'max(abs(x), abs(y)) < 0.3', 0.36],
  [
    'a half disk, written twice over',
    '(x^2 + y^2 < 0.25 and x > 0) or (sqrt(x^2 + y^2) < 0.5 and 2*x > 0)',
    Math.PI / 8,
  ],
  ['a lens that meets the rim', '(x - 1)^2 + y^2 < 1', (2 * Math.PI) / 3 - Math.sqrt(3) / 2],
  ['one side of a wave', 'y < 0.2*sin(5*x)', Math.PI / 2],
])('the cells follow %s, so one Gauss rule gives its area', async (_, inside, area) => {
  const { reports } = await solved(
    `domain disk(0, 0, 1)\nunknown u\nu = if(${inside}, 1, 0)\nreport area = integral(u)\nmethod dg adapt=off degree=2`,
  );
  expect(reports.area).toBeCloseTo(area, 6);
});

test('an unknown with no time derivative does not refine the first mesh towards its guess', async () => {
  const { dofs } = await solved(`domain disk(0, 0, 1)\nt in [0, 0.1]\nu_t = lap(u) + v\nlap(v) = u
u = 0 at t = 0\ndn(u) = 0 on boundary\nv = 1 on boundary`);
  expect(dofs).toBeLessThan(3000);
});
