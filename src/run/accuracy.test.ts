import fc from 'fast-check';
import { expect, test } from 'vitest';
import { run, solve } from './index.js';

const lines = (...statements) => statements.join('\n');
const said = ({ diagnostics }) => diagnostics.map(({ message }) => message).join('\n');
const insulated = (equation, end, ...rest) =>
  lines(
    'x in [0, 1]',
    `t in [0, ${end}]`,
    equation,
    'u = 0 at t = 0',
    'u_x = 0 on boundary',
    'report heat = integral(u)',
    ...rest,
  );
const HEAT = lines(
  'x in [0, 1]',
  't in [0, 0.1]',
  'u_t = u_xx',
  'u = sin(pi*x) at t = 0',
  'u = 0 on boundary',
  'exact u = exp(-pi^2*t)*sin(pi*x)',
);
// Errors in the lowest mode grow by exp(8), and the solution does not.
const MAGNIFIED = lines(
  'x in [0, pi]',
  't in [0, 4]',
  'exact u = cos(3*t)*sin(x)',
  'u_t = u_xx + 3*u + exact(u_t - u_xx - 3*u)',
  'u = exact(u) at t = 0',
  'u = 0 on boundary',
);

async function eventsOf(text, options) {
  const events = [];
  for await (const event of run(text, options)) events.push({ ...event });
  return events;
}

test('the tolerance is met at any scale of length, time and value', async () => {
  const power = fc.integer({ min: -9, max: 9 }).map((exponent) => 10 ** exponent);
  await fc.assert(
    fc.asyncProperty(power, power, power, async (L, T, U) => {
      const result = await solve(
        lines(
          `param L = ${L}`,
          `param T = ${T}`,
          `param U = ${U}`,
          'x in [0, L]',
          't in [0, T]',
          'exact u = U*(1 - tanh((x/L - 0.5*t/T - 0.25)/0.08))/2',
          'T*u_t = 0.02*L^2*u_xx - L/U*u*u_x',
          'u = exact(u) at t = 0',
          'u = exact(u) on boundary',
        ),
      );
      const [{ errors, estimate }] = result.outputs;
      expect(said(result)).toBe('');
      expect(errors.u.l2 / Math.sqrt(L)).toBeLessThan(1e-4 * (Math.min(1, U) + U));
      expect(Math.abs(Math.log(estimate / errors.u.l2))).toBeLessThan(Math.log(3));
    }),
    { seed: 2, numRuns: 12 },
  );
});

test('an error that the dynamics magnify is found, and solved away', async () => {
  const [checked, unchecked] = await Promise.all([solve(MAGNIFIED), solve(lines(MAGNIFIED, 'verify off'))]);
  expect(unchecked.outputs[0].errors.u.l2).toBeGreaterThan(3e-3);
  expect(checked.outputs[0].errors.u.l2).toBeLessThan(3e-4);
  expect(said(checked)).toBe('');
});

test('an error that cannot be solved away is told, with the time up to which the answer holds', async () => {
  const { result, verdict } = (await eventsOf(MAGNIFIED.replace('[0, 4]', '[0, 20]'))).at(-1);
  expect([result.status, verdict.kind]).toEqual(['ok', 'missed']);
  expect(said(result)).toContain(`holds up to t = ${verdict.holdsUntil}`);
  expect(verdict.holdsUntil).toBeGreaterThan(3);
});

test.each([
  ['method bspline degree=3 adapt=off\nmesh 2', /adapt=off/, { elements: 2 }],
  ['stepper bdf dt=0.02 maxorder=1', /dt=0.02/, {}],
  ['stepper bdf tol=1e-2', /stepper's own tolerance/, {}],
])('%s is left as given, and named as the limit', async (steering, words, kept) => {
  const result = await solve(lines(HEAT, 'tol 1e-7', steering));
  const [output] = result.outputs;
  expect(said(result)).toMatch(words);
  expect(output).toMatchObject(kept);
  expect(output.estimate / output.errors.u.l2).toBeCloseTo(1, 0);
});

test.each(['method bspline degree=4', 'method bspline', 'method hermite', 'method hermite adapt=h'])(
  'with %s the check sees a small error in space that the dynamics magnify',
  async (method) => {
    const operator = method.includes('hermite') ? 'u_t + u_xxxx - 17*u' : 'u_t - u_xx - 17*u';
    const ends = method.includes('hermite') ? 'u_xx = 0 on boundary' : '';
    const { outputs, diagnostics } = await solve(
      lines(
        'x in [0, pi]',
        't in [0, 1]',
        'exact u = sin(x)^3',
        `${operator} = exact(${operator})`,
        'u = exact(u) at t = 0',
        'u = 0 on boundary',
        ends,
        method,
      ),
    );
    expect(diagnostics).toEqual([]);
    expect(outputs[0].errors.u.l2).toBeLessThan(3e-4);
  },
);

test('an unknown that starts from zero is solved at the size that it reaches', async () => {
  const { outputs } = await solve(insulated('u_t = u_xx + 1e-12*cos(20*t)', 1));
  expect(outputs[0].reports.heat / ((1e-12 * Math.sin(20)) / 20)).toBeCloseTo(1, 3);
});

test('a tolerance that zero would meet is warned of', async () => {
  expect(said(await solve(insulated('u_t = u_xx + 1e-12', 1, 'tol 1e-6')))).toMatch(/no smaller than u itself/);
});

test.each([
  ['if(abs(t - 61.7) < 1e-4, 5000, 0)', 1],
  ['exp(-((t - 61.7)/1e-3)^2)/(1e-3*sqrt(pi))', 1],
  ['if(mod(t, 10) < 0.001, 100, 0)', 1],
  ['exp(-((x - 0.33)/2e-4)^2 - ((t - 61.7)/0.01)^2)/(pi*2e-6)', 1],
  ['heaviside(t - 99)*if(abs(x - 0.7) < 1e-4, 5000, 0)', 1],
])('the pulse %s is not stepped over', async (source, heat) => {
  const { outputs } = await solve(insulated(`u_t = 0.01*u_xx + ${source}`, 100));
  expect(outputs[0].reports.heat).toBeCloseTo(heat, 3);
});

test.each([
  [HEAT.replace('exp(-pi^2*t)', 'exp(-t)'), /differs from this formula/],
  [lines(HEAT, 'report bad = log(-u(0.5, t))'), /report bad is not a finite number at t = 0.1/],
  [lines(HEAT, 'stepper euler dt=1e-12'), /1e11 steps, past the limit/],
])('a text that cannot mean what it says is told so', async (text, words) => {
  expect(said(await solve(text))).toMatch(words);
});

test('a moving source with sharp edges gives all its heat, in few steps', async () => {
  const { outputs, stats } = await solve(insulated('u_t = 0.01*u_xx + if(abs(x - 0.1 - 0.8*t) < 0.01, 50, 0)', 1));
  expect(outputs[0].reports.heat).toBeCloseTo(1, 3);
  expect(stats.steps).toBeLessThan(20_000);
});

test('an output at the start time is the initial value itself', async () => {
  const result = await solve(
    lines(
      'x in [0, 1]',
      't in [0, 0.1]',
      'u_t = u_xx',
      'u = heaviside(0.3 - x) at t = 0',
      'u_x = 0 on boundary',
      'output t = 0',
      'report energy = integral(u^2)',
    ),
  );
  expect(result.outputs[0].reports.energy).toBeCloseTo(0.3, 9);
  expect(said(result)).toBe('');
});

test('reports take any derivative, extremes and moving points', async () => {
  const { outputs } = await solve(
    lines(
      HEAT,
      'tol 1e-9',
      'report a = u_t(0.5, t)',
      'report b = u_xx(5*t, t)',
      'report c = maximum(u*x)',
      'report d = u_tt(0.5, t)',
      'report e = integral(if(x < 1/3, u, 0))',
    ),
  );
  const scaled = Object.values(outputs[0].reports).map((value) => value / Math.exp(-0.1 * Math.PI ** 2));
  const expected = [-(Math.PI ** 2), -(Math.PI ** 2), 0.57923033, Math.PI ** 4, 0.5 / Math.PI];
  expect(scaled.map((value, i) => value / expected[i])).toEqual(expected.map(() => expect.closeTo(1, 4)));
});

test('a run streams frames from the start to the end before it is checked, and gives what solve gives', async () => {
  const events = await eventsOf(MAGNIFIED, { frames: true });
  const types = events.map(({ type }) => type);
  const times = events
    .slice(types.lastIndexOf('pass'))
    .flatMap((event) => (event.type === 'frame' ? [event.frame.t] : []));
  expect([types[0], types[1], types.at(-2), types.at(-1)]).toEqual(['reviewed', 'pass', 'checked', 'done']);
  expect(types.indexOf('frame')).toBeLessThan(types.indexOf('checking'));
  expect([times[0], times.at(-1), times.every((t, i) => i === 0 || t > times[i - 1])]).toEqual([0, 4, true]);
  expect(events.at(-1).result.outputs).toEqual((await solve(MAGNIFIED)).outputs);
});

test('an unknown that evolves only at an end is asked for its initial value, and uses it', async () => {
  const text = 'x in [0, 1]\nt in [0, 1]\nv_xx = 0\nv = 0 at x = 0\nv_t + v_x = 0 at x = 1\nreport end = v(1, t)';
  expect((await solve(text)).diagnostics).toMatchObject([
    { line: 5, message: expect.stringMatching(/no initial value/) },
  ]);
  expect((await solve(`${text}\nv = x at t = 0`)).outputs[0].reports.end).toBeCloseTo(Math.exp(-1), 3);
});

test.each([
  [1e-7, ''],
  [1e-3, expect.stringContaining('inconsistent')],
])('a slope of %d at an insulated end is judged against the size of the solution', async (slope, message) => {
  const text = lines('x in [0, 1]', 't in [0, 1]', 'u_t = u_xx', `u = 1 + ${slope}*x at t = 0`, 'u_x = 0 on boundary');
  expect(said(await solve(text))).toEqual(message);
});

test('a steady answer that is somewhat smaller than 1 is held to its own size', async () => {
  const film = '(1 + u_y^2)*u_xx - 2*u_x*u_y*u_xy + (1 + u_x^2)*u_yy = 0';
  const result = await solve(lines('domain disk(0, 0, 1)', film, 'u = 0.4*cos(2*atan2(y, x)) on boundary'));
  expect([result.status, said(result)]).toEqual(['ok', '']);
});
