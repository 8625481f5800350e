import { describe, expect, test } from 'vitest';
import { run, solve } from '../index.js';

const SQUARE = 'x in [0, 1]\ny in [0, 1]\n';
const CUBE = `${SQUARE}z in [0, 1]\n`;
const CLAMPED = 'u = 0 on boundary\ndn(u) = 0 on boundary\n';
const NO_FLUX = 'dn(u) = 0 on boundary\ndn(lap(u)) = 0 on boundary\n';
const BUMP = 'sin(pi*x)^2*sin(pi*y)^2*exp(-10*(x^2 + y^2))';
const manufactured = (operator, exact) => `exact u = ${exact}\n${operator} = exact(${operator})\n`;
const given = (what, where) => `${what} = exact(${what}) on ${where}\n`;
const STEADY_BUMP = SQUARE + manufactured('lap(lap(u))', `100*${BUMP}`) + CLAMPED;
const bumpInTime = (amplitude, end) =>
  `${SQUARE}t in [0, ${end}]\n${manufactured('u_t + lap(lap(u))', `${amplitude}*${BUMP}`)}u = 0 at t = 0\n${CLAMPED}`;

async function last(text) {
  const { status, diagnostics, outputs, stats } = await solve(text);
  expect(diagnostics.filter(({ severity }) => severity === 'error')).toEqual([]);
  expect(status).toBe('ok');
  return { ...outputs.at(-1), error: outputs.at(-1).errors?.u.l2, outputs, stats, diagnostics };
}

const onMesh = (text, options, n) => last(`${text}method dg adapt=off ${options}\nmesh ${n}\n`);
const near = (value, wanted, share) => expect(Math.abs(value / wanted - 1)).toBeLessThan(share);

describe('fixed meshes', () => {
  // From an independent implementation: the L2 error, and the range of its ratio to the estimator.
  test.each([
    ['degree=2 sigma0=20 xi0=20', 8, 0.2294, 0.005, 0.012],
    ['degree=2 sigma0=20 xi0=20', 16, 0.1109, 0.005, 0.012],
    ['degree=3', 8, 0.03859, 0.01, 0.012],
    ['degree=3', 16, 0.002903, 0.01, 0.012],
    ['degree=4', 8, 0.002016, 0.0008, 0.0014],
  ])('%s on %i squares a side has the known error', async (options, n, wanted, low, high) => {
    const { error, figures } = await onMesh(STEADY_BUMP, options, `${n}, ${n}`);
    near(error, wanted, 0.02);
    expect(error / figures.etaSpace).toBeGreaterThan(low);
    expect(error / figures.etaSpace).toBeLessThan(high);
  });

  const mixed =
    SQUARE +
    manufactured('lap((1 + x*y/2)*lap(u)) - lap(u) + u_x + u', 'sin(2*x + y)*exp(y/2)') +
    given('u', 'left, right, top') +
    given('lap(u)', 'left') +
    given('dn(u)', 'right, top, bottom') +
    given('dn(lap(u))', 'bottom');

  test.each([
    ['triangles', 'laplacian', 2, 8],
    ['triangles', 'hessian', 3, 4],
    ['triangles', 'laplacian', 4, 5],
    ['boxes', 'hessian', 2, 10],
    ['boxes', 'laplacian', 3, 4],
  ])(
    '%s, %s form, degree %i: the orders are p − 1 in H2 and p + 1 in L2, but 2 for quadratics',
    async (cells, form, p, n) => {
      const options = `degree=${p} cells=${cells} form=${form}`;
      const [coarse, fine] = [
        await onMesh(mixed, options, `${n}, ${n}`),
        await onMesh(mixed, options, `${2 * n}, ${2 * n}`),
      ];
      expect(Math.abs(Math.log2(coarse.error / fine.error) - (p === 2 ? 2 : p + 1))).toBeLessThan(0.35);
      expect(Math.abs(Math.log2(coarse.errors.u.h2 / fine.errors.u.h2) - (p - 1))).toBeLessThan(0.25);
    },
  );

  test('cubic bricks have order 4, with all three kinds of face and a periodic axis', async () => {
    const text =
      `${CUBE}periodic z\n` +
      manufactured('lap(lap(u)) + u', 'sin(2*x + y)*(2 + cos(2*pi*z))') +
      given('u', 'left, right, top') +
      given('u_xx', 'left') +
      given('dn(u)', 'right, top, bottom') +
      given('u_yyy', 'bottom');
    const [coarse, fine] = [
      await onMesh(text, 'degree=3 form=hessian', '1, 1, 4'),
      await onMesh(text, 'degree=3 form=hessian', '2, 2, 8'),
    ];
    expect(Math.abs(Math.log2(coarse.error / fine.error) - 4)).toBeLessThan(0.4);
    near(fine.estimate, fine.error, 0.3);
  });

  test('the Hessian form leaves the tangential slope free on a wall', async () => {
    const text = SQUARE + manufactured('u + lap(lap(u))', 'cos(pi*x)*cos(pi*y)') + NO_FLUX;
    near((await onMesh(text, 'degree=3 form=hessian', '4, 4')).error, 5.0e-3, 0.05);
    near((await onMesh(text, 'degree=3 form=hessian', '8, 8')).error, 4.2e-4, 0.05);
  });

  // The check is made only of penalties below the usual ones.
  test.each(
    [2, 3, 4, 6].flatMap((p) => [
      [p, 'triangles'],
      [p, 'boxes'],
    ]),
  )('at degree %i the usual penalties keep %s positive definite with room to spare', async (p, cells) => {
    const options = `degree=${p} cells=${cells} sigma0=${cells === 'boxes' ? (p + 1) ** 6 / 8 : p ** 6 / 4} xi0=${4 * p * p}`;
    expect((await onMesh(`${SQUARE}lap(lap(u)) = 1\n${CLAMPED}`, options, '2, 3')).dofs).toBeGreaterThan(0);
  });
});

describe('steady problems', () => {
  test.each([
    ['a clamped disk', `domain disk(0, 0, 1)\nlap(lap(u)) = 64\n${CLAMPED}exact u = (1 - x^2 - y^2)^2\n`],
    [
      "a simply supported disk with Poisson's ratio, in the Hessian form",
      'domain disk(0, 0, 1)\nlap(lap(u)) = 64\nu = 0 on boundary\nlap(u) = 0.7*dn(u) on boundary\nmethod dg form=hessian\n' +
        'exact u = (1 - x^2 - y^2)*(5.3/1.3 - x^2 - y^2)\n',
    ],
    [
      'an orthotropic plate',
      SQUARE +
        manufactured('3*u_xxxx + 3*u_xxyy + u_yyyy', 'exp(x)*sin(3*y + x)') +
        given('u', 'boundary') +
        given('u_xx', 'left, right') +
        given('u_y', 'top, bottom'),
    ],
    [
      'a stiffness that jumps',
      `${SQUARE}periodic y\nlap(if(x < 0.5, 1, 4)*lap(u)) = 0\nexact u = if(x < 0.5, 4, 1)*(x - 0.5)^2*(x + 1)\n` +
        given('u', 'boundary') +
        given('u_x', 'boundary'),
    ],
    [
      'a curved wall with data, in the Hessian form',
      'domain disk(0, 0, 1)\nmethod dg form=hessian\n' +
        manufactured('lap(lap(u)) + u', 'sin(x)*exp(y/2)') +
        given('dn(u)', 'boundary') +
        given('dn(lap(u))', 'boundary'),
    ],
    [
      'a nonlinear foundation',
      SQUARE +
        manufactured('lap(lap(u)) + 500*u^3', 'sin(x + 2*y)') +
        given('u', 'boundary') +
        given('dn(u)', 'boundary'),
    ],
  ])('%s is within the tolerance, and the estimate is near the error', async (_, text) => {
    const { error, estimate } = await last(`${text}tol 1e-4\n`);
    expect(error).toBeLessThan(2e-4);
    expect(Math.abs(estimate - error)).toBeLessThan(0.5 * error + 1e-9);
  });

  test('adapting takes fewer unknowns than a uniform mesh of equal error', async () => {
    const { error, dofs } = await last(`${STEADY_BUMP}method dg degree=3\ntol 2e-3\n`);
    // From the known error on 16 squares a side, and the order 4.
    expect(dofs).toBeLessThan(0.75 * 5120 * Math.sqrt(0.002903 / error));
  });

  test('reports reach the fourth derivatives', async () => {
    const text =
      SQUARE + manufactured('lap(lap(u))', 'x^3*y + y^4') + given('u', 'boundary') + given('dn(u)', 'boundary');
    const { reports } = await last(
      `${text}report shear = u_xxx(0, 0.3) + u_xxy(0.5, 0.1)\nreport load = integral(lap(lap(u)))\n`,
    );
    near(reports.shear, 4.8, 1e-6);
    near(reports.load, 24, 1e-6);
  });

  test('with no flux the mean is zero, and the user is told', async () => {
    const { error, diagnostics } = await last(SQUARE + manufactured('lap(lap(u))', 'cos(pi*x)*cos(pi*y)') + NO_FLUX);
    expect(error).toBeLessThan(1e-3);
    expect(diagnostics[0].message).toMatch(/mean zero/);
  });
});

describe('in time', () => {
  test.each([
    ['u1', bumpInTime('100*sin(pi*t)', 0.5), 'implicit', 0.08],
    ['u2', bumpInTime('sin(20*pi*t)', 0.025), 'explicit', 2e-3],
  ])('on %s the driver takes fewer unknowns than a uniform mesh of equal error', async (_, text, driver, tol) => {
    const adaptive = await last(
      `${text}method dg degree=2 sigma0=20 xi0=20 timecontrol=${driver}\ntol ${tol}\nverify off\n`,
    );
    const step = adaptive.t / adaptive.stats.steps;
    const uniform = await onMesh(
      `${text}stepper euler dt=${step}\nverify off\n`,
      'degree=2 sigma0=20 xi0=20',
      '16, 16',
    );
    // With quadratics the error falls no faster than the unknowns grow.
    const needed = (uniform.figures.unknownsSoFar * uniform.error) / adaptive.error;
    expect(adaptive.error).toBeLessThan(uniform.error);
    expect(adaptive.figures.unknownsSoFar).toBeLessThan(0.6 * needed);
    expect(driver === 'implicit' || adaptive.stats.rejections === 0).toBe(true);
  });

  // u = e^(−t) on a periodic square, where space is exact and the estimators are those of u' = −u.
  const DECAY = `${SQUARE}periodic x\nperiodic y\nt in [0, 1]\nu_t + lap(lap(u)) + u = 0\nu = 1 at t = 0\nexact u = exp(-t)\nstepper euler dt=0.01\nverify off\n`;

  test('the printed time terms have their known values, and the carried error is the true one', async () => {
    const [max, mean] = [
      await onMesh(DECAY, 'degree=2', '1, 1'),
      await onMesh(DECAY, 'degree=2 timenorm=mean', '1, 1'),
    ];
    near(max.figures.Etime, 6.6e-4, 0.03);
    near(mean.figures.Etime, 5.3e-4, 0.03);
    near(max.figures.carried, max.error, 0.03);
    near(mean.figures.inverseEffectivity, 1.4e-3 / 5.3e-4, 0.05);
  });

  test('an averaged source lags a stiff solution by half a step, and the carried error sees that', async () => {
    const text = `${bumpInTime('sin(20*pi*t)', 0.05)}stepper euler dt=0.005\nverify off\n`;
    const [sampled, averaged] = [
      await onMesh(text, 'degree=4', '4, 4'),
      await onMesh(text, 'degree=4 source=average', '4, 4'),
    ];
    expect(sampled.error).toBeLessThan(1e-4);
    near(averaged.error, 2.7e-3, 0.06);
    near(averaged.figures.carried, averaged.error, 0.1);
  });

  test('the extra space term on the common coarsening measures only the change of a step', async () => {
    const text = `${bumpInTime('100*sin(pi*t)', 0.2)}stepper euler dt=0.01\ntol 0.05\nverify off\nmethod dg degree=3 spacebound=common\n`;
    const { figures, stats } = await last(text);
    expect(stats.remeshes).toBeGreaterThan(0);
    near(Math.sqrt(figures.etaExtra) / figures.etaSpace, 1 - Math.sin(0.19 * Math.PI) / Math.sin(0.2 * Math.PI), 0.05);
  });

  test('a simply supported plate vibrates at its own frequency', async () => {
    const text = `${SQUARE}t in [0, 0.2]\nu_tt + lap(lap(u)) = 0\nu = exact(u) at t = 0\nu_t = 0 at t = 0\nu = 0 on boundary\nlap(u) = 0 on boundary\n`;
    expect((await last(`${text}exact u = sin(pi*x)*sin(pi*y)*cos(2*pi^2*t)\nverify off\n`)).error).toBeLessThan(1e-3);
  });

  // A small drop dissolves, so the mesh is refined for it and coarsened after it.
  const dissolving = (space, radius) =>
    `${space}t in [0, 0.04]\nlet mu = (u^3 - u)/0.15 - 0.15*lap(u)\nu_t = lap(mu)\nu = -0.9 + 0.8*exp(-${radius}) at t = 0\n` +
    'dn(u) = 0 on boundary\ndn(mu) = 0 on boundary\nverify off\n';

  test.each([
    ['degree=3', dissolving(SQUARE, '40*(x^2 + y^2)') + 'mesh 2, 2\ntol 2e-3\n'],
    [
      'degree=3 cells=boxes form=hessian nonlinear=imex',
      dissolving(SQUARE, '40*(x^2 + y^2)') + 'mesh 2, 2\ntol 1e-3\nstepper euler dt=2e-3\n',
    ],
    [
      'degree=3 nonlinear=imex',
      dissolving(CUBE, '6*(x^2 + y^2 + z^2)') + 'mesh 1, 1, 1\ntol 5e-3\nstepper euler dt=2e-3\n',
    ],
  ])(
    'Cahn-Hilliard with %s keeps its mass through refinement and coarsening, and loses energy',
    async (options, text) => {
      const frames = [];
      for await (const event of run(`${text}method dg ${options}\n`, { frames: true }))
        if (event.type === 'frame') frames.push(event.frame);
      const [dofs, [mass]] = [frames.map((frame) => frame.dofs), frames[0].reports];
      expect(dofs.at(-1)).toBeLessThan(Math.max(...dofs));
      expect(Math.max(...frames.map(({ reports }) => Math.abs(reports[0] - mass)))).toBeLessThan(1e-11);
      frames.slice(2).forEach(({ reports }, i) => expect(reports[1]).toBeLessThan(frames[i + 1].reports[1] + 1e-4));
    },
  );
});

describe('what the user is told', () => {
  const PLATE = `${SQUARE}lap(lap(u)) = 1\n`;
  const HEAT = `${SQUARE}t in [0, 0.01]\nu = sin(pi*x)^2*sin(pi*y)^2 at t = 0\n`;
  const FLOW = `${HEAT}u_t = -lap(lap(u))\n${CLAMPED}`;
  const PHASES = `${HEAT}u_t + lap(0.1*lap(u) - (u^3 - u)/0.1) = 0\n${NO_FLUX}`;

  test.each([
    [`${PLATE}${CLAMPED}method dg degree=1`, 'invalid', /degree must be a whole number from 2/],
    [`${PLATE}${CLAMPED}method dg bulk=0`, 'invalid', /above 0 and at most 1/],
    [`${PLATE}${CLAMPED}method dg bulk=1.5`, 'invalid', /above 0 and at most 1/],
    [`${PLATE}${CLAMPED}method dg xi0=-1`, 'invalid', /xi0 must be a number above 0/],
    [`${PLATE}${CLAMPED}method dg ip=symmetric`, 'invalid', /For fourth-order equations, method dg has no option ip/],
    [
      `${SQUARE}lap(u) = 1\nu = 0 on boundary\nmethod dg sigma0=3`,
      'invalid',
      /second order, method dg has no option sigma0/,
    ],
    [`${PLATE}${CLAMPED}method dg timecontrol=explicit`, 'invalid', /no effect.*steady/],
    [`${FLOW}method dg timecontrol=implicit\nstepper bdf`, 'invalid', /stepper euler/],
    [
      `${PLATE}u = 0 on boundary\ndn(u) = 0 on left, right, top`,
      'invalid',
      /only one boundary condition on bottom \(y = 0\)/,
    ],
    [`${CUBE}lap(lap(u)) = 1\n${CLAMPED}lap(u) = 0 at z = 1`, 'invalid', /three boundary conditions on back \(z = 1\)/],
    [`${PLATE}lap(u) = 0 on boundary\ndn(lap(u)) = 0 on boundary`, 'invalid', /free edge needs Poisson's ratio/],
    [`${PLATE}u = 0 on boundary\ndn(lap(u)) = 0 on boundary`, 'invalid', /no pair/],
    [`${PLATE}u = 0 on boundary\nu_xx = 0 on boundary`, 'invalid', /only along the boundary on bottom/],
    [`${HEAT}u_t = lap(lap(u))\n${CLAMPED}`, 'invalid', /ill-posed/],
    [`${PLATE}${CLAMPED}method dg degree=3 sigma0=20 xi0=20`, 'failed', /pivot.*sigma0=364.5 xi0=45/],
    [`${FLOW}method dg penalty=5`, 'failed', /too small a penalty for degree 4/],
    [`${CUBE}lap(lap(u)) = 1\n${CLAMPED}method dg sigma0=5`, 'failed', /too small a penalty/],
    [`${PLATE}${NO_FLUX}`, 'failed', /not compatible/],
    [`${STEADY_BUMP}method dg maxdofs=600`, 'failed', /more than maxdofs=600/],
    [`${SQUARE}lap(lap(u)) = 1e4*exp(u)\n${CLAMPED}mesh 1, 1`, 'failed', /Newton/],
    [`${PHASES}method dg degree=3 nonlinear=imex adapt=off\nstepper euler dt=0.0025\nverify off`, 'ok', /above 0.002 /],
    [
      `domain rect(0, 0, 2, 2) - rect(1, 1, 2, 2)\nlap(lap(u)) = 100\n${CLAMPED}tol 0.02`,
      'ok',
      /re-entrant corner at x = 1, y = 1/,
    ],
  ])('%#: %s', async (text, wanted, message) => {
    const { status, diagnostics } = await solve(text);
    expect(diagnostics.map((one) => one.message).join('\n')).toMatch(message);
    expect(status).toBe(wanted);
  });
});

test.each([
  [1e6, 1],
  [1e-6, 1e-12],
  [1, 1e12],
])('a given shear counts at the length %d and the size %d', async (length, size) => {
  const { outputs } =
    await solve(`param L = ${length}\nx, y in [0, L]\nexact u = ${size}*exp(x/L)*cos(y/L + 0.3)*(1 + x/L)^2
L^4*lap(lap(u)) + u = exact(L^4*lap(lap(u)) + u)\ndn(u) = exact(dn(u)) on boundary\ndn(lap(u)) = exact(dn(lap(u))) on boundary`);
  expect(outputs[0].errors.u.l2 / (size * length)).toBeLessThan(1e-3);
});
