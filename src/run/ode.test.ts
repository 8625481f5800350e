import { describe, expect, test } from 'vitest';
import { run, solve } from './index.js';

const messages = ({ diagnostics }) => diagnostics.map(({ message }) => message).join('\n');
const robertson = (options) => `t in [0, 4e11]
u' = -0.04*u + 1e4*v*w
v' = 0.04*u - 1e4*v*w - 3e7*v^2
w' = 3e7*v^2
u(0) = 1
v(0) = 0
w(0) = 0
keep u >= 0
keep v >= 0
keep w >= 0
output t = 40
report ya = u
report mass = u + v + w
verify off
stepper ndf rel=1e-3 abs=1e-6 firststep=5.48e-4 ${options}`;
const oscillator = (line) => `t in [0, 5]\nx'' = -x\nx(0) = 1\nx'(0) = 0\nexact x = cos(t)\n${line}`;

describe('the ode engine', () => {
  test.each([
    ['an oscillator', oscillator('tol 1e-10'), 1e-10],
    ['index 1', "t in [0, 3]\nunknown y, z\ny' = -z\nlog(z) = 2*log(y)\ny(0) = 1\nexact y = 1/(1 + t)", 1e-4],
    ['a delay', "t in [0, 20]\ny' = -y(t - pi/2)\ny = cos(t) for t <= 0\nexact y = cos(t)\ntol 1e-8", 2e-8],
    ['a rate that is implicit', "t in [0, 2]\ny'^3 + y' = y^3 + y\ny(0) = 1\nexact y = exp(t)", 8e-4],
    ['a tank that runs dry', "t in [0, 5]\nh' = -sqrt(h)\nh(0) = 1\nkeep h >= 0\nexact h = max(0, 1 - t/2)^2", 1e-4],
    ['algebra alone', 'unknown a, b\na^2 + b^2 = 5\na*b = 2\nexact a = 1', 1e-8],
  ])('solves %s', async (_, text, bound) => {
    const result = await solve(text);
    expect([result.status, result.method, messages(result)]).toEqual(['ok', 'ode', '']);
    expect(Object.values(result.outputs.at(-1).errors)[0].max).toBeLessThan(bound);
  });

  test.each([
    ["t in [0, 3]\nu' = -1\nu(0) = 1\nkeep u >= 0", /drive u below zero at t = 1,/],
    [
      "t in [0, 3]\nv' = -v\nu' = -sin(t)\nu(0) = 1\nv(0) = 1\nkeep u >= 0\nstepper ndf nonnegative=clip",
      /drive u below zero at t = 1.57/,
    ],
    ["t in [0, 3]\nu' = -1\nu(0) = 1\nkeep u >= 0\nstepper ndf dt=0.03", /drive u below zero at t = 0.99/],
    ["t in [0, 3]\nu' = -u\nu(0) = 1\nkeep u >= 0\nstepper radau", /cannot keep an unknown non-negative. Use ndf/],
    [
      "t in [0, 3]\nu' + v' = -u\nv' = -v\nu(0) = 1\nv(0) = 1\nkeep u >= 0\nstepper ndf nonnegative=follow",
      /mass matrix/,
    ],
    ["t in [0, 5]\nh' = -sqrt(h)\nh(0) = 1", /keep \w >= 0/],
    ["t in [0, 2]\ny' = y^2\ny(0) = 1", /blows up at about t = 1:/],
    [
      "t in [0, 5]\nunknown x, y, L\nx'' = -L*x\ny'' = -L*y - 1\nx^2 + y^2 = 1\nx(0) = 1\ny(0) = 0\nx'(0) = 0\ny'(0) = 0",
      /index 2 or more/,
    ],
    ['unknown a\na^2 = -1', /no solution/],
    [oscillator('stepper radau steplimit=3'), /steplimit of 3/],
    [oscillator('stepper theta minstep=0.4'), /below minstep/],
    [oscillator('stepper bdf dt=0.1 errortest=max'), /errortest would have no effect/],
    [oscillator('stepper theta weight=0.5'), /from 0.51 to 0.99/],
  ])('explains failure %#', async (text, expected) => {
    const result = await solve(text);
    expect(result.status).not.toBe('ok');
    expect(messages(result)).toMatch(expected);
  });
});

describe('stepper options', () => {
  const statsOf = async (line) => (await solve(oscillator(`verify off\nstepper ${line}`))).stats;

  test.each(['bdf', 'ndf', 'radau', 'theta', 'crank-nicolson', 'euler'])(
    '%s meets tol, and obeys dt, maxstep and its own tol',
    async (name) => {
      const result = await solve(oscillator(`tol 1e-3\nstepper ${name}`));
      expect(result.outputs[0].errors.x.max).toBeLessThan(1.3e-3);
      expect((await statsOf(`${name} dt=0.05`)).steps).toBe(100);
      expect((await statsOf(`${name} tol=0.01 maxstep=0.01`)).steps).toBeGreaterThanOrEqual(500);
      expect((await statsOf(`${name} tol=1e-6`)).steps).toBeGreaterThan(
        1.5 * (await statsOf(`${name} tol=1e-3`)).steps,
      );
    },
  );

  test.each([
    ['bdf maxorder=2', 'bdf', 'steps'],
    ['ndf maxorder=2', 'ndf', 'steps'],
    ['theta weight=0.9', 'theta', 'steps'],
    ['theta errortest=max', 'theta', 'steps'],
    ['bdf maxorder=1 tol=1e-5 errortest=max', 'bdf maxorder=1 tol=1e-5', 'steps'],
    ['ndf tol=1e-9', 'ndf tol=1e-9 errortest=rms', 'steps'],
    ['ndf start=previous', 'ndf', 'newtonIterations'],
    ['ndf', 'ndf jacobian=lazy', 'jacobians'],
    ['bdf', 'bdf iteration=functional', 'jacobians'],
    ['radau firststep=1e-12', 'radau firststep=0.1', 'steps'],
  ])('%s needs more than %s of its %s', async (dearer, cheaper, count) => {
    expect((await statsOf(dearer))[count]).toBeGreaterThan((await statsOf(cheaper))[count]);
  });
});

describe("Robertson's problem", () => {
  test.each([
    ['errortest=max jacobian=lazy', 238],
    ['errortest=max jacobian=fresh', 226],
    ['errortest=vector jacobian=fresh', 129],
  ])("with %s, damping keeps the mass in about the paper's %d steps", async (options, steps) => {
    const { outputs, stats } = await solve(robertson(options));
    expect(outputs[0].reports.ya).toBeCloseTo(0.71583, 2);
    expect(outputs[1].reports.mass).toBeCloseTo(1, 9);
    expect(Math.abs(stats.steps / steps - 1)).toBeLessThan(0.2);
    expect([stats.negativeIterates, stats.leastValue >= 0]).toEqual([0, true]);
  });

  test('clipping and a wide epsneg add mass; follow and off let iterates go negative', async () => {
    const under = (options) => solve(robertson(`errortest=vector ${options}`));
    for (const options of ['nonnegative=clip', 'epsneg=1e-5']) {
      expect((await under(options)).outputs[1].reports.mass).toBeGreaterThan(1 + 1e-9);
    }
    const [follow, off] = [(await under('nonnegative=follow')).stats, (await under('nonnegative=off')).stats];
    expect(Math.min(follow.negativeIterates, off.negativeIterates)).toBeGreaterThan(0);
    expect([follow.leastValue >= 0, off.leastValue < 0]).toEqual([true, true]);
  });

  test('has frames in every decade', async () => {
    const decades = new Set();
    for await (const event of run(robertson(''), { frames: true })) {
      if (event.type === 'frame') decades.add(Math.floor(Math.log10(event.frame.t)));
    }
    for (let decade = -3; decade <= 8; decade++) expect(decades).toContain(decade);
  });
});

describe('on a line', () => {
  test('a sink that outruns diffusion is named with its place and time', async () => {
    const result = await solve(
      'x in [0, 1]\nt in [0, 1]\nu_t = u_xx - 5\nu = 1 at t = 0\nu = 1 at x = 0\nu_x = 0 at x = 1\nkeep u >= 0',
    );
    expect(messages(result)).toMatch(/drive u below zero near x = 1 at t = 0.2[12]/);
  });

  test('Crank-Nicolson keeps order 2 when the boundary contradicts the initial value', async () => {
    const middles = [];
    for (const dt of [4e-3, 2e-3, 1e-3]) {
      const { outputs } = await solve(`x in [0, 1]\nt in [0, 0.2]\nu_t = u_xx\nu = 1 at t = 0\nu = 0 on boundary
report middle = u(0.5, t)\nmethod fd adapt=off\nmesh 10\nverify off\nstepper crank-nicolson dt=${dt}`);
      middles.push(outputs[0].reports.middle);
    }
    expect((middles[0] - middles[1]) / (middles[1] - middles[2])).toBeCloseTo(4, 1);
  });
});
