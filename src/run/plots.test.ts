import { expect, test } from 'vitest';
import { valueAtPoint } from '../field/grid.js';
import { valueAt } from '../field/line.js';
import { planeValueAt } from '../field/plane.js';
import { run, solve } from './index.js';

async function lastFrame(text) {
  const seen = {};
  for await (const event of run(text, { frames: true })) {
    if (event.type === 'reviewed') seen.plan = event.review.plan;
    if (event.type === 'frame') seen.frame = event.frame;
  }
  return seen;
}

const HEAT = 'x in [0, 1]\nt in [0, 0.1]\nu_t = u_xx\nu = sin(pi*x) at t = 0\nu = 0 on boundary\n';

test('on a line, a plot is right between the mesh points, whatever its formula', async () => {
  const { plan, frame } = await lastFrame(
    `${HEAT}plot u_x, rate = u_t in [-9, 0] color=red\nplot u*sin(60*x)\nplot if(u > 0.2, 1, 0)`,
  );
  expect(plan.plots.slice(0, 2)).toEqual([
    { label: 'u_x', range: [-9, 0], colour: 'red' },
    { label: 'rate', range: [-9, 0], colour: 'red' },
  ]);
  const decay = Math.exp(-0.1 * Math.PI ** 2);
  for (const x of [0.03, 0.17, 0.2, 0.77]) {
    const u = decay * Math.sin(Math.PI * x);
    const exact = [decay * Math.PI * Math.cos(Math.PI * x), -(Math.PI ** 2) * u, u * Math.sin(60 * x), Number(u > 0.2)];
    exact.forEach((value, c) => expect(valueAt(frame.plotted, c, x)).toBeCloseTo(value, 2));
  }
});

test('with no space variable, a plot is a number at each time', async () => {
  const { frame } = await lastFrame("t in [0, 1]\ny' = y\ny(0) = 1\nplot log(y) + t");
  expect(valueAt(frame.plotted, 0, 0.5)).toBeCloseTo(2, 3);
});

test.each([
  ['fd', (field, c) => valueAtPoint(field, c, [0.3, 0.6])],
  ['osc', (field, c) => valueAtPoint(field, c, [0.3, 0.6])],
  ['dg', (field, c) => planeValueAt(field, c, 0.3, 0.6).value],
])('a vector is plotted by its components: %s', async (method, at) => {
  const { plan, frame } = await lastFrame(
    `x, y in [0, 1]\nlap(u) = 0\nu = x*y on boundary\nplot grad(u)\nmethod ${method}`,
  );
  expect(plan.plots.map(({ label }) => label)).toEqual(['grad(u) [1]', 'grad(u) [2]']);
  expect([at(frame.plotted, 0), at(frame.plotted, 1)]).toEqual([expect.closeTo(0.6, 4), expect.closeTo(0.3, 4)]);
  expect(frame.flux).toBeUndefined();
});

test('the flux of a frame holds the diffusivity', async () => {
  const { frame } = await lastFrame('domain disk(0, 0, 1)\ndiv([[3, 1], [1, 2]]*grad(u)) = 0\nu = x on boundary');
  expect([0, 1].map((c) => planeValueAt(frame.flux, c, 0.1, 0.2).value)).toEqual([
    expect.closeTo(-3, 2),
    expect.closeTo(-1, 2),
  ]);
});

test.each([
  ['plot', /Say what to plot/],
  ['plot u color=rde', /The colour is blue, orange/],
  ['plot u in [1, 0]', /empty or reversed/],
  ['plot dn(u)', /only in a condition/],
  ['plot u(x, t - 1)', /at the present time/],
])('%s is an error at its line', async (line, message) =>
  expect((await solve(HEAT + line)).diagnostics).toMatchObject([{ line: 6, message: expect.stringMatching(message) }]),
);

test('plot and study may still be names', async () =>
  expect((await solve('plot in [0, 1]\nstudy = 2\nu_plotplot = study\nu = 0 on boundary')).status).toBe('ok'));
