import { expect, test } from 'vitest';
import { run, solve } from '../../../run/index.js';
import { uniformMesh } from '../../../numerics/mesh/line.js';
import { valueAtPoint } from '../../../field/grid.js';
import { modesOf } from './modes.js';

const lines = (...statements) => ['x in [0, 1]', 'y in [0, 1]', ...statements].join('\n');
const said = ({ diagnostics }) => diagnostics.map(({ message }) => message).join('\n');

test.each([
  ['Neumann', { value: 0, slope: 1 }, [0, -9]],
  ['Dirichlet', { value: 1, slope: 0 }, [-12, -36]],
])('the eigenvalues for %s ends are those in closed form', (_, face, extra) => {
  const cells = 6;
  const pairs = Array.from({ length: cells - 1 }, (__, j) => Math.cos(((j + 1) * Math.PI) / cells)).flatMap((eta) =>
    [1, -1].map((sign) => (-12 * (8 + eta + sign * Math.sqrt(43 + 40 * eta - 2 * eta * eta))) / (7 - eta)),
  );
  const { eigenvalues } = modesOf(uniformMesh(0, cells, cells), [face, face]);
  expect(eigenvalues).toEqual([...extra, ...pairs].toSorted((a, b) => b - a).map((value) => expect.closeTo(value, 10)));
});

// Example 4.1 of Bhal, Nandi and Rababah at N = 16: the largest errors at the nodes in u, u_x, u_y and u_xy.
test.each([
  [1, 9, [2.9546e-6, 2.9418e-6, 4.9673e-6, 4.9733e-6]],
  [25, 100, [5.9411e-6, 1.4269e-5, 1.4304e-5, 3.0906e-5]],
])('the nodal errors for w² = %i and %i are those printed', async (left, right, printed) => {
  const text = lines(
    `let w = if(x < 0.5, ${left}, ${right})`,
    'lap(u) + w*u = (w - 2*pi^2)*cos(pi*x)*cos(pi*y) + if(x < 0.5, 0, w*x)',
    'dn(u) = 0 on boundary',
    'dn(u) = 1 on right',
    'jump(u) = 0.5 at x = 0.5',
    'jump(u_x) = 1 at x = 0.5',
    'method osc adapt=off',
    'mesh 16, 16',
  );
  let field;
  for await (const event of run(text, { frames: true })) if (event.type === 'frame') field = event.frame.field;
  const wave = (order, s) => Math.PI ** order * Math.cos(Math.PI * (s + order / 2));
  const nodes = [...uniformMesh(0, 1, 16)];
  const largest = [
    [0, 0],
    [1, 0],
    [0, 1],
    [1, 1],
  ].map(([dx, dy]) => {
    const exact = (x, y) => wave(dx, x) * wave(dy, y) + (x < 0.5 || dy > 0 ? 0 : dx > 0 ? 1 : x);
    return Math.max(
      ...[...nodes, 0.5 - 1e-9]
        .flatMap((x) => nodes.map((y) => [x === 0.5 ? x + 1e-9 : x, y]))
        .map(([x, y]) => Math.abs(valueAtPoint(field, 0, [x, y], [dx, dy]) - exact(x, y))),
    );
  });
  expect(largest.map((error, i) => error / printed[i])).toEqual(printed.map(() => expect.closeTo(1, 3)));
});

const GENERAL = lines(
  'exact u = exp(x*y) + if(x < 0.3, 0, sin(2*y) + x*y)',
  '-2*u_xx - 3*u_yy = (1 + x)*u + exact(-2*u_xx - 3*u_yy - (1 + x)*u)',
  'u = exact(u) on left, bottom',
  'dn(u) + 2*u = exact(dn(u) + 2*u) on right, top',
  'jump(u) = sin(2*y) + 0.3*y at x = 0.3',
  'jump(u_x) = y at x = 0.3',
);

test('order 4 in L2 and 3 in H1, with a graded mesh, Robin sides and data on all four', async () => {
  const [coarse, fine] = await Promise.all(
    [10, 20].map(
      async (cells) =>
        (await solve(`${GENERAL}\nmethod osc adapt=off\nmesh x = s for ${cells}\nmesh y = (s + s^2)/2 for ${cells}`))
          .outputs[0],
    ),
  );
  expect(Math.abs(Math.log2(coarse.errors.u.l2 / fine.errors.u.l2) - 4)).toBeLessThan(0.1);
  expect(Math.abs(Math.log2(coarse.errors.u.h1 / fine.errors.u.h1) - 3)).toBeLessThan(0.1);
  expect(fine.estimate / fine.errors.u.l2).toBeCloseTo(1, 0);
});

test('jumps choose osc, which halves its mesh until tol is met', async () => {
  const { method, outputs, stats } = await solve(`${GENERAL}\ntol 1e-9`);
  expect([method, stats.remeshes > 0]).toEqual(['osc', true]);
  expect(outputs[0].errors.u.l2).toBeLessThan(3e-9);
});

test('slopes alone give the solution of mean zero', async () => {
  const result = await solve(
    lines(
      'exact u = x^2 + cos(pi*x)*exp(y) - 1/3',
      'lap(u) = exact(lap(u))',
      'dn(u) = exact(dn(u)) on boundary',
      'method osc',
      'tol 1e-6',
    ),
  );
  expect(said(result)).toMatch(/mean zero/);
  expect(result.outputs[0].errors.u.l2).toBeLessThan(2e-6);
});

test.each([
  ['failed', /resonance/, ['lap(u) + 2*pi^2*u = 1', 'u = 0 on boundary', 'method osc']],
  ['failed', /resonance/, ['lap(u) + 5*pi^2*u = x*y', 'u = 0 on boundary', 'method osc adapt=off']],
  ['ok', /near a resonance/, ['lap(u) + 1.9995*pi^2*u = 1', 'u = 0 on boundary', 'method osc']],
  ['failed', /do not balance/, ['lap(u) = 1', 'dn(u) = 0 on boundary', 'method osc']],
  ['failed', /more than 3000 unknowns/, ['lap(u) = 1', 'u = 0 on boundary', 'method osc maxdofs=3000', 'tol 1e-10']],
  ['invalid', /but not on y\. Use .*fd/, ['lap(u) + y*u = 1', 'u = 0 on boundary', 'method osc']],
  ['invalid', /no first or cross derivative/, ['lap(u) + u_xy = 1', 'u = 0 on boundary', 'method osc']],
  ['invalid', /no boundary condition at y = 1/, ['lap(u) = 1', 'u = 0 on left, right, bottom', 'method osc']],
])('ends %s, saying %s', async (status, words, statements) => {
  const result = await solve(lines(...statements));
  expect(said(result)).toMatch(words);
  expect(result.status).toBe(status);
});
