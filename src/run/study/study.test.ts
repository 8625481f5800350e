import { describe, expect, test } from 'vitest';
import { solve } from '../../index.js';
import { reviewText } from '../review.js';
import { runTrial, tabulate, worthRunning } from './index.js';

const HEAT = `x in [0, 1]\nt in [0, 0.2]\nparam k = 1 in [0.1, 10] log\nu_t = k*u_xx
u = sin(pi*x) at t = 0\nu = 0 on boundary\nreport peak = u(0.5, t)\n`;
const EXACT = 'exact u = exp(-k*pi^2*t)*sin(pi*x)\n';
const studyOf = async (text) => (await solve(text)).studies[0];

describe('convergence', () => {
  test.each([
    ['stepper crank-nicolson', 'step', 2],
    ['stepper euler dt=0.01', 'step', 1],
    ['stepper bdf maxorder=3 tol=1e-6', 'step', 3],
    ['method fd', 'mesh', -2],
    ['method bspline degree=3', 'mesh', -4],
  ])('%s in the %s has its order, with or without the exact solution', async (line, refined, slope) => {
    for (const exact of [EXACT, '']) {
      const { fit, rows, against } = await studyOf(`${HEAT}${exact}${line}\nstudy convergence ${refined}`);
      expect(against).toBe(exact ? 'exact' : 'next');
      expect(Math.abs(fit.slope - slope)).toBeLessThan(0.1);
      expect(Math.abs(rows.at(-2).order - Math.abs(slope))).toBeLessThan(0.1);
    }
  });

  test('on a disk, linear elements have order 2 though no mesh lies within the next', async () => {
    const { fit } = await studyOf(
      'domain disk(0, 0, 1)\n-lap(u) = exp(x)\nu = 0 on boundary\nmethod dg degree=1 maxdegree=4\nstudy convergence mesh = 6, 12',
    );
    expect(Math.abs(fit.slope + 2)).toBeLessThan(0.3);
  });

  test('degrees converge exponentially, and the floor is left out of the fit', async () => {
    const { fit, summary } = await studyOf(`${HEAT}${EXACT}study convergence degree = 3, 4, 5, 6, 9, 10, 11`);
    expect(Math.exp(-fit.slope)).toBeGreaterThan(25);
    expect(fit.to).toBeLessThan(10);
    expect(summary).toMatch(/rounding/);
  });

  test('each tolerance is met', async () => {
    const { rows } = await studyOf(`${HEAT}${EXACT}study convergence tol = 1e-3, 1e-5, 1e-7`);
    expect(rows.map(({ error, value }) => error < 1.2 * value)).toEqual([true, true, true]);
    expect(rows[2].error).toBeLessThan(rows[0].error / 300);
  });
});

test('a race measures the same errors against a finer run as against the exact solution', async () => {
  const [known, unknown] = await Promise.all(
    [EXACT, ''].map((exact) => studyOf(`${HEAT}${exact}study race bspline, fem`)),
  );
  expect([...new Set(known.rows.map(({ series }) => series))]).toEqual(['bspline', 'fem']);
  known.rows.forEach(({ error }, i) =>
    expect(Math.abs(unknown.rows[i].error - error)).toBeLessThan(0.3 * error + 1e-8),
  );
  expect(known.summary).toMatch(/bspline needs the fewest unknowns/);
});

test("a sweep follows the slider's scale, and its reports are the theory's", async () => {
  const { rows } = await studyOf(`${HEAT}study sweep k for 3`);
  expect(rows.map(({ value }) => value)).toEqual([0.1, 1, 10]);
  for (const { value, reports } of rows) expect(reports.peak).toBeCloseTo(Math.exp(-0.2 * value * Math.PI ** 2), 3);
});

test('a run of a sweep that fails keeps its row, with the cause', async () => {
  const { rows, summary } = await studyOf(
    "t in [0, 1]\nparam a = 0.1\ny' = a*y^2\ny(0) = 1\nreport r = y\nstudy sweep a = 0.5, 2",
  );
  expect(rows).toMatchObject([{ status: 'ok' }, { status: 'failed', message: expect.stringMatching(/blows up/) }]);
  expect(summary).toMatch(/Not at a = 2/);
});

test('a pin gives the distance between two runs', async () => {
  const { rows } = await studyOf(`${HEAT}study pin k = 2`);
  expect(rows[0].error).toBeCloseTo((Math.exp(-0.2 * Math.PI ** 2) - Math.exp(-0.4 * Math.PI ** 2)) / Math.SQRT2, 3);
});

test('a run past its time is stopped, and the tighter ones of its series are not begun', async () => {
  const text = `${HEAT}${EXACT}study race fd`;
  const [plan] = (await reviewText(text)).review.studies;
  const running = runTrial(text, plan, { ...plan.trials[0], seconds: 0 });
  const { value } = await running.next();
  expect(value.status).toBe('too slow');
  expect(worthRunning(plan.trials[1], value)).toBe(false);
  expect(tabulate(plan, [value]).rows).toMatchObject([{ status: 'too slow' }]);
});

test.each([
  ['study convergance mesh', /A study is convergence, race, sweep or pin/],
  ['study convergence', /refines mesh, degree, step or tol/],
  ['study convergence mesh = 10.5, 20', /whole numbers/],
  ['study convergence degree = 3, 40', /degree is a whole number from/],
  ['study convergence degree\nmethod keller', /keller has one degree only/],
  ['study race dg', /dg cannot take this problem/],
  ['study race bsplin', /Did you mean bspline/],
  ['study sweep q', /q is not a parameter. The parameters are k/],
  ['study sweep k in [0, 1] log', /range above zero/],
  ['study sweep k for 1e6', /from 2 to 200 runs/],
  ['study pin 3', /study pin k = 2/],
])('%s is an error at its line', async (line, message) => {
  const { diagnostics } = await solve(HEAT + line);
  expect(diagnostics).toMatchObject([{ severity: 'error', line: 8, message: expect.stringMatching(message) }]);
});
