import { describe, expect, test } from 'vitest';
import { solve } from '../index.js';

const SQUARE = 'x in [0, 1]\ny in [0, 1]\n';
const CLOSED = 'dot(v, normal) = 0 on boundary\ndn(c) = 0 on boundary\n';
const fixed = (options, n, dt) =>
  `method miscible adapt=off ${options}\nmesh ${n}, ${n}\nstepper euler dt=${dt}\nverify off\n`;

async function last(text) {
  const { status, method, diagnostics, outputs } = await solve(text);
  expect(diagnostics.filter(({ severity }) => severity === 'error')).toEqual([]);
  expect([status, method]).toEqual(['ok', 'miscible']);
  return outputs.at(-1);
}

describe('Raviart-Thomas of order k', () => {
  const text = `${SQUARE}t in [0, 1]
exact p = sin(2*x + y)*exp(y/2)
let v = -[[2 + x, 0.5], [0.5, 1]]*(grad(p) - [0, -x])
div(v) = exact(div(v))
c_t + dot(v, grad(c)) = lap(c)
p = exact(p) on left, bottom
dot(v, normal) = exact(dot(v, [1, 0])) on right
dot(v, normal) = p + exact(dot(v, [0, 1]) - p) on top
dn(c) = 0 on boundary
c = 1 at t = 0
let gap = v - exact(v)
report miss = sqrt(integral(dot(gap, gap)))
report spread = maximum(c) - minimum(c)
`;
  test.each([0, 1, 2].flatMap((k) => ['boxes', 'triangles'].map((cells) => [k, cells])))(
    'k = %i on %s has velocities of order k + 1 and pressures of order k + 2',
    async (k, cells) => {
      const options = `rt=${k} cells=${cells}`;
      const [coarse, fine] = [await last(text + fixed(options, 4, 1)), await last(text + fixed(options, 8, 1))];
      expect(Math.abs(Math.log2(coarse.reports.miss / fine.reports.miss) - k - 1)).toBeLessThan(0.15);
      expect(Math.log2(coarse.errors.p.l2 / fine.errors.p.l2)).toBeGreaterThan(k + 1.85);
      expect(fine.reports.spread).toBeLessThan(1e-10);
    },
  );
});

describe('mass', () => {
  const wells = (transport, start) => `${SQUARE}t in [0, 0.4]
let qin = 3*x^2*(1 + t)
let qout = (1 + t)*if(x < 0.25, 4, 0)
let v = -exp(c)*grad(p)
${transport}
div(v) = qin - qout
${CLOSED}c = ${start} at t = 0
`;
  const ADVECTIVE = '0.5*c_t + dot(v, grad(c)) - 0.01*lap(c) + qin*c';

  test.each(['', 'cells=triangles degree=2', 'superpenalty=1e4', 'region=all rt=1'])(
    'is exactly what the wells have put in, with %j',
    async (options) => {
      // The last term gives back what the producer takes, so the mass is the sum of dt (1 + t) over the steps.
      const { figures } = await last(wells(`${ADVECTIVE} = qin + qout*c`, 0) + fixed(`${options}`, 4, 0.05));
      expect(figures.mass).toBeCloseTo(0.49, 9);
    },
  );

  test.each([`${ADVECTIVE} = qin`, '0.5*c_t + div(v*c - 0.01*grad(c)) = qin - qout*c'])(
    'c = 1 stays a solution of %s, though the wells vary within cells',
    async (transport) => {
      const { reports } = await last(`${wells(transport, 1)}${fixed('', 4, 0.1)}report off = maximum(abs(c - 1))`);
      expect(reports.off).toBeLessThan(1e-10);
    },
  );

  test('is kept as a heavy fluid slumps under gravity, and keep removes the undershoots', async () => {
    const { figures, reports } = await last(`${SQUARE}t in [0, 1]
let v = -(grad(p) - c*[0, -1])
div(v) = 0
c_t + div(v*c) = 1e-3*lap(c)
${CLOSED}c = if(x < 0.5, 1, 0) at t = 0
keep c >= 0
method miscible adapt=off
mesh 6, 6
verify off
report low = minimum(c)
report height = integral(y*c)/integral(c)`);
    expect(figures.mass).toBeCloseTo(0.5, 10);
    expect(reports.low).toBeGreaterThanOrEqual(0);
    expect(reports.height).toBeLessThan(0.47);
  });
});

test('the pattern is found with no method line, whatever the names, and the tolerance is met', async () => {
  const { errors, estimate } = await last(`${SQUARE}t in [0, 0.3]
exact h = 1 - x
exact s = exp(-0.4*t)*sin(2*(x - 2*t))
s_t - 2*dot(grad(h), grad(s)) = 0.1*lap(s)
lap(h) = 0
h = 1 - x on left, right
dn(h) = 0 on top, bottom
s = exact(s) on boundary
s = exact(s) at t = 0`);
  expect(Math.max(errors.s.l2, estimate)).toBeLessThan(1e-3);
  expect(errors.h.l2).toBeLessThan(1e-10);
});

const OPEN = 'p = 1 - x on boundary\ndn(c) = 0 on boundary\n';
const CARRIED = 'c_t + dot(v, grad(c)) = lap(c)';

test.each([
  ['let v = -grad(p)\ndiv(v) = x', CARRIED, CLOSED, /do not balance/],
  ['let v = -(x - 0.3)*grad(p)\ndiv(v) = 0', CARRIED, OPEN, /permeability.*negative/],
  ['let v = -grad(p)\ndiv(v) = 0', `(x - 0.3)*${CARRIED}`, OPEN, /porosity.*negative/],
  ['let v = -grad(p)\ndiv(v) = 0', `-0.1*${CARRIED}`, OPEN, /negative/],
  ['let v = -grad(p)\ndiv(v) = 0', `${CARRIED} + p`, OPEN, /gradient alone.*dg/],
  ['let v = -(1 + p^2)*grad(p)\ndiv(v) = 0', CARRIED, OPEN, /linear in grad\(p\).*dg/],
  ['let v = -grad(p)\ndiv(v) = 0', 'c_t + dot(v, grad(c)) = 0', 'p = 1 - x on boundary\n', /where the flow enters/],
])('refuses %j with %s', async (darcy, transport, conditions, message) => {
  const { status, diagnostics } = await solve(
    `${SQUARE}t in [0, 1]\n${darcy}\n${transport}\n${conditions}c = 0 at t = 0\nmethod miscible`,
  );
  expect(status).toBe('invalid');
  expect(diagnostics.map((one) => one.message).join(' ')).toMatch(message);
});

test.each([
  ['-exp(8*c)*(grad(p) - 2000*c*[0, -1])', 'adapt=off\nstepper euler dt=0.5\nverify off', /sweeps.*did not converge/],
  ['-grad(p)', 'maxdofs=100', /more than maxdofs=100/],
])('fails with v = %s under %j, and says why', async (flow, steering, message) => {
  const { status, diagnostics } = await solve(
    `${SQUARE}t in [0, 1]\nlet v = ${flow}\ndiv(v) = 0\nc_t + div(v*c) = 1e-3*lap(c)\n${CLOSED}c = if(y + 0.1*x > 0.5, 1, 0) at t = 0\nmethod miscible ${steering}`,
  );
  expect(status).toBe('failed');
  expect(diagnostics.map((one) => one.message).join(' ')).toMatch(message);
});
