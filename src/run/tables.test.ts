import { expect, test } from 'vitest';
import { solve } from '../index.js';

const csv = (heading, count, to, f) =>
  new TextEncoder().encode(
    [heading, ...Array.from({ length: count + 1 }, (_, i) => [(to * i) / count, f((to * i) / count)].join())].join(
      '\n',
    ),
  );

async function reportOf(text, bytes) {
  const { status, diagnostics, outputs } = await solve(text, { files: { 'd.csv': bytes } });
  expect({ status, diagnostics }).toEqual({ status: 'ok', diagnostics: [] });
  return outputs.at(-1).reports.r;
}

test.each(['', 'method fd', 'method chebyshev'])(
  'a tabulated conductivity gives the exact resistance: %s',
  async (method) => {
    const text = `x in [0, 1]\nlet k = table("d.csv")\n(k*u_x)_x = 0\nu(0) = 0\nu(1) = 1\nreport r = u(0.5)\ntol 1e-6\n${method}`;
    // k rises from 1 to 3 and falls to 2, so the halves' resistances are ln 3 / 4 and ln 1.5 / 2.
    const [left, right] = [Math.log(3) / 4, Math.log(1.5) / 2];
    expect(await reportOf(text, new TextEncoder().encode('x,k\n0,1\n0.5,3\n1,2'))).toBeCloseTo(
      left / (left + right),
      5,
    );
  },
);

test('a measured initial value decays like the sine that it samples', async () => {
  const text =
    'x in [0, 1]\nt in [0, 0.1]\nlet f = table("d.csv")\nu_t = u_xx\nu(x, 0) = f\nu = 0 on boundary\nreport r = u(0.5, t)';
  const sine = csv('x,u', 200, 1, (x) => Math.sin(Math.PI * x));
  expect(await reportOf(text, sine)).toBeCloseTo(Math.exp(-0.1 * Math.PI ** 2), 3);
});

test('a short pulse in a boundary flux is not stepped over', async () => {
  const text =
    'x in [0, 1]\nt in [0, 100]\nu_t = u_xx\nu = 0 at t = 0\nu_x = 0 at x = 0\nu_x = table("d.csv") at x = 1\nreport r = integral(u)';
  expect(await reportOf(text, new TextEncoder().encode('time,q\n0,0\n60,0\n60.01,100\n60.02,0\n100,0'))).toBeCloseTo(
    1,
    3,
  );
});

test('a table of the unknown is a nonlinear coefficient', async () => {
  const text = 'x in [0, 1]\nunknown u\n(table("d.csv")*u_x)_x = 0\nu(0) = 0\nu(1) = 1\nreport r = u(0.5)';
  // With k = 1 + u, u + u²/2 is linear in x.
  expect(
    await reportOf(
      text,
      csv('u,k', 10, 1, (u) => 1 + u),
    ),
  ).toBeCloseTo(Math.sqrt(2.5) - 1, 4);
});

test.each(['fd', 'dg'])('a tabulated source in the plane: %s', async (method) => {
  const text = `x in [0, 1]\ny in [0, 1]\nlap(u) = table("d.csv")\nu = y^3 on boundary\nreport r = u(0.5, 0.5)\nmethod ${method}`;
  expect(
    await reportOf(
      text,
      csv('y,f', 7, 1, (y) => 6 * y),
    ),
  ).toBeCloseTo(0.125, 4);
});
