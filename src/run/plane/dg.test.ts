import { describe, expect, test } from 'vitest';
import { outlines, tessellate } from '../../field/plane-drawing.js';
import { planeValueAt } from '../../field/plane.js';
import { run, solve } from '../index.js';

const SQUARE = 'x in [0, 1]\ny in [0, 1]\n';
const DISK = 'domain disk(0, 0, 1)\n';
const manufactured = (operator, exact) =>
  `exact u = ${exact}\n${operator} = exact(${operator})\nu = exact(u) on boundary\n`;

async function last(text) {
  const { status, diagnostics, outputs, stats } = await solve(text);
  expect(diagnostics.filter(({ severity }) => severity === 'error')).toEqual([]);
  expect(status).toBe('ok');
  return { ...outputs.at(-1), stats, diagnostics };
}

async function framesOf(text) {
  const frames = [];
  for await (const event of run(text, { frames: true })) if (event.type === 'frame') frames.push(event.frame);
  return frames;
}

describe('orders', () => {
  const problem = manufactured('-div((1 + x^2)*grad(u)) + u_x + u', 'sin(2*x + y)*exp(y/2)');

  test.each(
    [1, 2, 3].flatMap((p) => [
      ['boxes', p],
      ['triangles', p],
    ]),
  )('%s of degree %i converge with order p + 1', async (cells, p) => {
    const errors = [];
    for (const n of [6, 12])
      errors.push(
        (await last(`${SQUARE}${problem}method dg adapt=off degree=${p} cells=${cells}\nmesh ${n}, ${n}`)).errors.u.l2,
      );
    expect(Math.abs(Math.log2(errors[0] / errors[1]) - p - 1)).toBeLessThan(0.2);
  });

  test.each([2, 3])('degree %i keeps order p + 1 on a circle, where the condition is a plain zero', async (p) => {
    const text = `${DISK}exact u = (1 - x^2 - y^2)*exp(x + y)\nlap(u) = exact(lap(u))\nu = 0 on boundary\nmethod dg adapt=off degree=${p}\n`;
    const [coarse, fine] = [await last(`${text}mesh size 0.4`), await last(`${text}mesh size 0.13`)];
    const order = (2 * Math.log(coarse.errors.u.l2 / fine.errors.u.l2)) / Math.log(fine.elements / coarse.elements);
    expect(order).toBeGreaterThan(p + 0.7);
  });

  test.each(['incomplete', 'nonsymmetric'])('ip=%s is another form, and meets the tolerance too', async (ip) => {
    const text = `${SQUARE}${problem}tol 1e-5\nmethod dg`;
    const [usual, other] = [await last(text), await last(`${text} ip=${ip}`)];
    expect(other.errors.u.l2).toBeLessThan(2e-5);
    expect(other.errors.u.l2).not.toBe(usual.errors.u.l2);
  });
});

describe('adaptivity', () => {
  const L_SHAPE = `domain polygon((0,0), (1,0), (1,1), (-1,1), (-1,-1), (0,-1))
exact u = (x^2 + y^2)^(1/3)*sin(2/3*(atan2(-x - y, y - x) + 3*pi/4))
lap(u) = 0
u = exact(u) on boundary
`;

  test('hp converges exponentially on the L-shape, and its estimate is near the error', async () => {
    const runs = [];
    for (const tol of [1e-4, 1e-6, 1e-8]) runs.push(await last(`${L_SHAPE}tol ${tol}`));
    for (const { estimate, errors } of runs)
      expect(Math.abs(Math.log(estimate / errors.u.l2))).toBeLessThan(Math.log(2));
    // exp(−b ∛N) has a steady b, and an algebraic order that keeps rising.
    const slopes = (size) =>
      [0, 1].map(
        (k) => Math.log(runs[k].errors.u.l2 / runs[k + 1].errors.u.l2) / (size(runs[k + 1].dofs) - size(runs[k].dofs)),
      );
    expect(Math.min(...slopes(Math.cbrt))).toBeGreaterThan(0.7);
    expect(slopes(Math.log)[1]).toBeGreaterThan(4);
  }, 30_000);

  test('anisotropic hp needs the fewest unknowns of the four modes on outflow layers', async () => {
    const text = `${SQUARE}let g(s) = s - exp((s - 1)/0.01)\n${manufactured('-0.01*lap(u) + u_x + u_y', 'g(x)*g(y)')}tol 2e-4\nmethod dg degree=2`;
    const dofs = [];
    for (const mode of [
      'adapt=hp split=anisotropic',
      'adapt=h split=anisotropic',
      'adapt=hp split=isotropic',
      'adapt=h split=isotropic',
    ]) {
      const output = await last(`${text} ${mode}`);
      expect(output.errors.u.l2).toBeLessThan(2.7e-4);
      dofs.push(output.dofs);
    }
    expect(dofs[0]).toBeLessThan(Math.min(...dofs.slice(1)));
  }, 60_000);

  test('adapt=p keeps the cells, and stol replaces the tolerance', async () => {
    const text = `${SQUARE}${manufactured('lap(u)', 'sin(7*x*y)')}`;
    const raised = await last(`${text}tol 1e-6\nmethod dg adapt=p`);
    expect(raised.elements).toBe(16);
    expect(raised.errors.u.l2).toBeLessThan(1.5e-6);
    const [loose, tight] = [await last(`${text}method dg stol=1`), await last(`${text}method dg stol=1e-4`)];
    expect(tight.figures.etaS1 ** 2).toBeLessThan(1e-4 * tight.elements);
    expect(tight.dofs).toBeGreaterThan(loose.dofs);
  });

  test('a source far narrower than the first cells is found', async () => {
    const { reports } = await last(
      `${DISK}-lap(u) = exp(-((x - 0.3)^2 + y^2)/1e-5)/(pi*1e-5)\nu = 0 on boundary\nreport centre = u(0, 0)`,
    );
    expect(reports.centre).toBeCloseTo(-Math.log(0.3) / (2 * Math.PI), 3);
  });

  test('a source that jumps along a circle keeps its mass', async () => {
    const { reports } = await last(
      `${DISK}-lap(u) = if((x - 0.3)^2 + y^2 < 0.04, 100, 0)\nu = 0 on boundary\nreport centre = u(0, 0)`,
    );
    expect(Math.abs(reports.centre + 2 * Math.log(0.3))).toBeLessThan(3e-3);
  }, 30_000);

  test.each([1e-4, 1e-5, 1e-6])(
    'where a held edge meets an insulated one, tol %f is met',
    async (tol) => {
      const { errors } = await last(`domain rect(-1, 0, 1, 1)\nexact u = (x^2 + y^2)^0.25*sin(atan2(y, x)/2)\nlap(u) = 0
u = exact(u) on boundary\ndn(u) = 0 on bottom where x < 0\ntol ${tol}`);
      expect(errors.u.l2).toBeLessThan(2.3 * tol);
    },
    30_000,
  );

  test('a mode that the next degree cannot see is not taken for converged', async () => {
    const { errors } = await last(`${SQUARE}${manufactured('lap(u)', 'cos(8*pi*x)')}method dg`);
    expect(errors.u.l2).toBeLessThan(1.7e-3);
  });
});

describe('equations', () => {
  test('tractions, in either order, bend a plate as the exact displacements do', async () => {
    const { errors } = await last(`${DISK}exact u = x*y + sin(y)\nexact v = exp(x/2)*y
let a = [3*u_x + v_y, u_y + v_x]\nlet b = [u_y + v_x, u_x + 3*v_y]
div(a) = exact(div(a))\ndiv(b) = exact(div(b))
dot(b, normal) = exact(dot(b, normal)) on boundary\ndot(a, normal) = exact(dot(a, normal)) on boundary
u = exact(u) on boundary where x < 0\nv = exact(v) on boundary where x < 0\ntol 1e-4`);
    expect(Math.max(errors.u.l2, errors.v.l2)).toBeLessThan(2e-4);
  });

  test('the p-Laplacian starts from no guess', async () => {
    const { errors } = await last(
      `${DISK}-div(norm(grad(u))*grad(u)) = 1\nu = 0 on boundary\nexact u = sqrt(2)/3*(1 - (x^2 + y^2)^0.75)\ntol 1e-4`,
    );
    expect(errors.u.l2).toBeLessThan(2.2e-4);
  });

  test('a factor that jumps outside the derivative leaves the slope continuous', async () => {
    const { reports } = await last(
      `${SQUARE}if(x < 0.5, 1, 9)*lap(u) = 0\nu = x on left, right\ndn(u) = 0 on top, bottom\nmethod dg\nreport mid = u(0.5, 0.3)`,
    );
    expect(reports.mid).toBeCloseTo(0.5, 9);
  });

  test('r and z need no condition on the axis', async () => {
    const { errors } = await last(
      'coordinates cylindrical\nr in [0, 1]\nz in [0, 1]\nexact u = cos(r)*exp(z)\nlap(u) = exact(lap(u))\nu = exact(u) on boundary\nmethod dg\ntol 1e-6',
    );
    expect(errors.u.l2).toBeLessThan(3e-6);
  });

  test('a wave goes round a periodic box', async () => {
    const { errors } = await last(
      `${SQUARE}periodic x\nperiodic y\nt in [0, 0.5]\nu_t + u_x + 2*u_y = 0\nexact u = sin(2*pi*(x - t))*cos(2*pi*(y - 2*t))\nu = exact(u) at t = 0\nmesh 2, 1`,
    );
    expect(errors.u.l2).toBeLessThan(1.5e-3);
  });

  test('sound is reflected by walls', async () => {
    const { errors } = await last(`${SQUARE}t in [0, 0.5]\np_t + u_x + v_y = 0\nu_t + p_x = 0\nv_t + p_y = 0
exact p = cos(pi*x)*cos(pi*y)*cos(sqrt(2)*pi*t)\np = exact(p) at t = 0\nu = 0 at t = 0\nv = 0 at t = 0\nu = 0 on left, right\nv = 0 on top, bottom`);
    expect(errors.p.l2).toBeLessThan(1e-3);
  });

  test('a closed vessel keeps its mass while the mesh is refined and coarsened', async () => {
    const frames =
      await framesOf(`${SQUARE}t in [0, 6]\nlet J = [0.1, 0]*u - 0.05*grad(u)\nu_t + div(J) = 0\ndot(J, normal) = 0 on boundary
u = exp(-300*((x - 0.4)^2 + (y - 0.5)^2)) at t = 0\nreport mass = integral(u)\nmethod dg\ntol 1e-4\nverify off`);
    for (const { reports } of frames) expect(reports[0] / frames[0].reports[0]).toBeCloseTo(1, 6);
    expect(frames.at(-1).dofs).toBeLessThan(Math.max(...frames.map(({ dofs }) => dofs)) / 2);
  }, 30_000);
});

describe('Euler steps', () => {
  const HEAT = `${SQUARE}t in [0, 0.1]\nu_t = lap(u)\nexact u = exp(-2*pi^2*t)*sin(pi*x)*sin(pi*y)\nu = exact(u) at t = 0\nu = 0 on boundary\n`;

  test('a fixed step is of first order, and its error is estimated and blamed', async () => {
    const [long, short] = [
      await last(`${HEAT}method dg\nstepper euler dt=0.004`),
      await last(`${HEAT}method dg\nstepper euler dt=0.002`),
    ];
    expect(long.errors.u.l2 / short.errors.u.l2).toBeCloseTo(2, 1);
    expect(Math.abs(short.estimate / short.errors.u.l2 - 1)).toBeLessThan(0.15);
    expect(long.diagnostics[0].message).toMatch(/dt=0.004/);
  });

  test('ttol bounds the time indicator, which falls like the step to the power 3/2', async () => {
    const [loose, tight] = [
      await last(`${HEAT}method dg ttol=1e-3\nverify off`),
      await last(`${HEAT}method dg ttol=1.25e-4\nverify off`),
    ];
    expect(tight.figures.etaT).toBeLessThan(1.25e-4);
    expect(tight.stats.steps / loose.stats.steps).toBeGreaterThan(3);
    expect(tight.stats.steps / loose.stats.steps).toBeLessThan(5);
    expect(tight.stats.meandofs).toBeGreaterThan(100);
  });
});

describe('messages', () => {
  const POISSON = `${SQUARE}-lap(u) = 1\nu = 0 on boundary\n`;

  test.each([
    [
      'invalid',
      `${SQUARE}lap(u) = 0\nu = 0 on left, right, top\nmethod dg`,
      /no boundary condition on bottom \(y = 0\)/,
    ],
    [
      'invalid',
      `${DISK}lap(u) = 0\nu = 0 on boundary where y > 0`,
      /no boundary condition on the part of the boundary around x = /,
    ],
    ['invalid', `${SQUARE}u_x + u_y + u = 0\nu = 1 on left`, /on bottom \(y = 0\), where the flow enters/],
    ['invalid', `${SQUARE}u_x + u = 0\nu = 1 on left\nu = 0 on right`, /outflow boundary/],
    ['invalid', `${DISK}t in [0, 1]\nu_t = -lap(u)\nu = x at t = 0\nu = 0 on boundary`, /diffusion of u is negative/],
    ['invalid', `${DISK}u_xx = u_yy\nu = x on boundary`, /not elliptic/],
    ['invalid', `${POISSON}method dg ttol=1`, /ttol would have no effect, because this problem is steady/],
    ['invalid', `${POISSON}method dg adapt=off stol=1`, /stol would have no effect/],
    ['invalid', `${POISSON}method dg degree=5 maxdegree=3`, /above maxdegree/],
    ['invalid', `${POISSON}method dg cells=triangles split=anisotropic`, /always split into four/],
    ['invalid', `${DISK}lap(u) = 1\nu = 0 on boundary\nmethod dg cells=boxes`, /Rectangles fit only/],
    ['failed', `${POISSON}method dg maxdofs=300\ntol 1e-9`, /more than maxdofs=300/],
    ['failed', `${POISSON}method dg adapt=p maxdegree=3\ntol 1e-9`, /refined no further/],
    ['failed', `${DISK}-lap(u) = 1\ndn(u) = 0 on boundary`, /do not balance/],
    ['failed', `${DISK}-lap(u) = 3*exp(u)\nu = 0 on boundary`, /Newton's method did not converge/],
    ['failed', `${SQUARE}lap(u) + 2*pi^2*u = 1\nu = 0 on boundary\nmethod dg`, /resonance/],
    ['invalid', `${POISSON}method dg\nsolver sip`, /"solver direct" alone/],
    [
      'failed',
      `${DISK}t in [0, 1]\nu_t = lap(u)\nlap(c) = u\nu = 1 + x at t = 0\ndn(u) = 0 on boundary\ndn(c) = 0 on boundary`,
      /do not balance/,
    ],
    ['failed', `${DISK}-lap(u) = sqrt(x)\nu = 0 on boundary`, /not a number/],
    ['ok', `${DISK}-lap(u) = x\ndn(u) = 0 on boundary`, /mean zero/],
    ['ok', `${SQUARE}u_x + u = 0\nu = 1 on boundary`, /ignored on the outflow part/],
    ['ok', `${POISSON}method dg adapt=off degree=1\ntol 1e-6`, /limited by the mesh \(adapt=off\)/],
    ['ok', `${POISSON}method dg penalty=2.5`, /So small a penalty/],
    ['ok', `${SQUARE}-lap(u) + u_x - u = 1\nu = 0 on boundary\nmethod dg`, /no bounds here/],
  ])(
    '%s: %#',
    async (status, text, message) => {
      const result = await solve(text);
      expect(result.diagnostics.map((one) => one.message).join('\n')).toMatch(message);
      expect(result.status).toBe(status);
    },
    30_000,
  );

  test('the edges that lack a condition are given for drawing', async () => {
    const { diagnostics } = await solve(
      'domain rect(0, 0, 2, 1) - disk(1, 0.5, 0.2) as hole\nlap(u) = 0\nu = 0 on left, right, top, bottom',
    );
    const [{ message, highlight }] = diagnostics;
    expect(message).toMatch(/on hole/);
    expect(highlight.length).toBeGreaterThanOrEqual(16);
    for (let k = 0; k < highlight.length; k += 2)
      expect(Math.hypot(highlight[k] - 1, highlight[k + 1] - 0.5)).toBeCloseTo(0.2, 9);
  });
});

test('a field on a disk can be sent, probed and drawn', async () => {
  const field = structuredClone((await framesOf(`${DISK}${manufactured('lap(u)', 'x^2*y')}tol 1e-6`)).at(-1).field);
  const { value, gradient } = planeValueAt(field, 0, 0.6, -0.799);
  expect([value, ...gradient]).toEqual([-0.36 * 0.799, -1.2 * 0.799, 0.36].map((wanted) => expect.closeTo(wanted, 3)));
  expect(planeValueAt(field, 0, 0.72, 0.72)).toBeUndefined();
  const { points, values, triangles } = tessellate(field, 2000);
  expect(triangles.length).toBeLessThanOrEqual(6000);
  expect(Math.max(...values[0].map((u, k) => Math.abs(u - points[2 * k] ** 2 * points[2 * k + 1])))).toBeLessThan(1e-4);
  let area = 0;
  for (let k = 0; k < triangles.length; k += 3) {
    const [a, b, c] = Array.from(triangles.subarray(k, k + 3), (i) => points.subarray(2 * i));
    area += ((b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0])) / 2;
  }
  expect(area).toBeCloseTo(Math.PI, 1);
  expect(outlines(field).starts).toHaveLength(field.degrees.length + 1);
});
