import { expect, test } from 'vitest';
import { valueAt } from '../../../field/line.js';
import { solve } from '../../../run/index.js';
import { bSplines } from './bases.js';
import { lifeOf } from './motion.js';
import { Space } from './space.js';

const FRONT = `x in [0, 1]\nt in [0, 1]\nexact u = 0.5 - 0.5*tanh((x - 0.5*t - 0.25)/4e-3)\nu_t = 1e-3*u_xx - u*u_x
u = exact(u) at t = 0\ntol 1e-5\nreport rate = u_t(0.75, t)\n`;

test('on a moving mesh, both forms of u_t are the change of the spline at a fixed x', () => {
  const motion = { since: 1, velocities: Float64Array.of(0, 0.7, -0.2, 0.4, 0) };
  const space = new Space(bSplines, Float64Array.of(0, 0.2, 0.5, 0.6, 1), 5, 1, motion);
  const y = new Float64Array(space.size).map((_, i) => Math.sin(i * i));
  const { x, first, width, drift } = space.inner;
  const points = x.slice();
  const tabulated = points.map((_, p) =>
    drift.subarray(p * width, (p + 1) * width).reduce((sum, rate, q) => sum + rate * y[first[p] + q], 0),
  );
  const field = space.rateField(y, new Float64Array(y.length));
  const expanded = points.map((at) => valueAt(field, 0, at));
  const [before, after] = [-1e-7, 1e-7].map((gap) => {
    space.moveTo(1 + gap);
    return points.map((at) => valueAt(space.field(y), 0, at));
  });
  points.forEach((_, p) => {
    expect(tabulated[p]).toBeCloseTo((after[p] - before[p]) / 2e-7, 5);
    expect(expanded[p]).toBeCloseTo(tabulated[p], 9);
  });
  expect([1, -1].map((way) => lifeOf(space.breaksAt(1), motion.velocities, way))).toEqual([
    expect.closeTo(1 / 3, 9),
    expect.closeTo(1 / 6, 9),
  ]);
});

test.each(['u = exact(u)', 'u_x = 0'])(
  'a mesh that travels takes a fraction of the steps, as accurately: %s',
  async (condition) => {
    const [moving, resting] = await Promise.all(
      ['on', 'off'].map((motion) => solve(`${FRONT}${condition} on boundary\nmethod bspline motion=${motion}`)),
    );
    const [{ errors, estimate, reports }] = moving.outputs;
    expect(moving.diagnostics).toEqual([]);
    expect(errors.u.l2).toBeLessThan(2e-5);
    expect(Math.abs(Math.log2(estimate / errors.u.l2))).toBeLessThan(1);
    expect(reports.rate).toBeCloseTo(0.25 / 4e-3, 0);
    expect(moving.stats.steps).toBeLessThan(resting.stats.steps / 8);
  },
);

test('a mesh stays at rest where nothing travels', async () => {
  const heat =
    'x in [0, 1]\nt in [0, 0.1]\nu_t = u_xx\nu = exp(-1000*(x - 0.5)^2) at t = 0\nu = 0 on boundary\nmethod bspline motion=';
  const [free, held] = await Promise.all([solve(`${heat}on`), solve(`${heat}off`)]);
  expect(free.stats.remeshes).toBeGreaterThan(2);
  expect(free.outputs).toEqual(held.outputs);
});

test('motion=on is refused where the mesh cannot move', async () => {
  const { diagnostics } = await solve(`${FRONT}u = exact(u) on boundary\nmethod bspline motion=on\nstepper radau`);
  expect(diagnostics).toMatchObject([{ severity: 'error', line: 9, message: expect.stringMatching(/stepper bdf/) }]);
});
