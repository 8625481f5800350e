import { describe, expect, test } from 'vitest';
import { run, solve } from '../index.js';

const DISK = 'domain disk(0, 0, 1)\n';

async function expectWithin(text, bound) {
  const { status, diagnostics, outputs } = await solve(text);
  expect({ status, diagnostics }).toEqual({ status: 'ok', diagnostics: [] });
  const { errors, estimate } = outputs.at(-1);
  const error = Math.max(...Object.values(errors).map(({ l2 }) => l2));
  expect(error).toBeLessThan(bound);
  expect(Math.abs(Math.log(estimate / error))).toBeLessThan(Math.log(2));
}

describe('equations that are no balance', () => {
  test("Scherk's surface solves the minimal surface equation as written out", () =>
    expectWithin(
      `${DISK}(1 + u_y^2)*u_xx - 2*u_x*u_y*u_xy + (1 + u_x^2)*u_yy = 0
exact u = log(cos(y)/cos(x))\nu = exact(u) on boundary\ntol 1e-4`,
      2e-4,
    ));

  test('Monge-Ampère from a convex guess', () =>
    expectWithin(
      `domain polygon((0,0), (1,0), (0.8,1), (0,0.7))\nu_xx*u_yy - u_xy^2 = exact(u_xx*u_yy - u_xy^2)
exact u = exp((x^2 + y^2)/2)\nguess u = x^2 + y^2\nu = exact(u) on boundary`,
      2e-3,
    ));

  test('mean curvature flow with a given slope', () =>
    expectWithin(
      `${DISK}t in [0, 0.1]\nlet W = sqrt(1 + u_x^2 + u_y^2)\nu_t = W*div(grad(u)/W) + exact(u_t - W*div(grad(u)/W))
exact u = exp(-t)*cos(x + y/2)\nu = exact(u) at t = 0\ndn(u) = exact(dn(u)) on boundary`,
      4e-3,
    ));
});

test('a source may divide by its unknown', () =>
  expectWithin(
    `${DISK}lap(u) - u/(2 + u) = exact(lap(u) - u/(2 + u))\nexact u = sin(2*x + y)\nu = exact(u) on boundary`,
    3e-3,
  ));

describe('a value and a slope on one unknown', () => {
  test('a clamped disk as two equations', () =>
    expectWithin(
      `${DISK}lap(u) = w\nlap(w) = 64\nu = 0 on boundary\ndn(u) = 0 on boundary
exact u = (1 - x^2 - y^2)^2\nexact w = 16*(x^2 + y^2) - 8`,
      8e-3,
    ));

  test('the regularised driven cavity at Re = 100 has its published stream function', async () => {
    const { outputs } = await solve(`x in [0, 1]\ny in [0, 1]\n-lap(psi) = w\npsi_y*w_x - psi_x*w_y = 0.01*lap(w)
psi = 0 on boundary\ndn(psi) = 0 on boundary\ndn(psi) = 16*x^2*(1 - x)^2 on top\nreport least = minimum(psi)\nmethod dg`);
    expect(outputs[0].reports.least).toBeCloseTo(-0.0837, 3);
  });
});

describe("the paper's indicators", () => {
  test('S4 sees a boundary value that the cells cannot follow in time', async () => {
    const { outputs } = await solve(`x in [0, 1]\ny in [0, 1]\nt in [0, 1]\nu_t = lap(u)\nu = 0 at t = 0
dn(u) = 0 on boundary\nu = t*(6*x^2 - 6*x + 1) on bottom\nmesh 1, 1\nmethod dg adapt=off degree=1\nverify off`);
    // The Legendre polynomial P2 is orthogonal to the cell's lines, so u = 0 and S4 = ∫ P2² = 1/5.
    expect(outputs[0].figures.etaS4).toBeCloseTo(Math.sqrt(1 / 5), 6);
  });

  test('with no source, S2 is what coarsening loses', async () => {
    const text = `x in [0, 1]\ny in [0, 1]\nt in [0, 0.3]\nu_t = lap(u)\nu = exp(-200*((x - 0.4)^2 + (y - 0.5)^2)) at t = 0
u = 0 on boundary\nmethod dg\nverify off`;
    const seen = { fewer: [], same: [] };
    let dofs = 0;
    for await (const event of run(text)) {
      if (event.type !== 'step') continue;
      if (event.dofs < dofs || (event.dofs === dofs && seen.same.length < 5))
        seen[event.dofs < dofs ? 'fewer' : 'same'].push(event.frame().reports[1]);
      dofs = event.dofs;
    }
    expect(Math.min(...seen.fewer)).toBeGreaterThan(0);
    expect(seen.fewer.length).toBeGreaterThan(0);
    expect(seen.same).toEqual([0, 0, 0, 0, 0]);
  });
});
