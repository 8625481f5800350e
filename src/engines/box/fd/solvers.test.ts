import { readFileSync } from 'node:fs';
import { describe, expect, test, vi } from 'vitest';
import { run, solve } from '../../../run/index.js';

const SQUARE = 'x in [0, 1]\ny in [0, 1]\n';
const caseText = (name) => readFileSync(new URL(`../../../run/cases/box/${name}.pde`, import.meta.url), 'utf8');
const onMesh = (text, intervals) => text.replace(/^mesh .*/m, `mesh ${intervals}`);
const said = ({ diagnostics }) => diagnostics.map(({ message }) => message).join('\n');
const digits = (values, count = 4) => Array.from(values, (value) => Number(value.toPrecision(count)));

async function framesOf(text) {
  const frames = [];
  for await (const event of run(text, { frames: true })) if (event.type === 'frame') frames.push(event.frame);
  return frames;
}
const lastFrame = async (text) => (await framesOf(text)).at(-1);

describe('SIP', () => {
  test('gives the printed history in the plane', async () => {
    const { residuals, changes } = await lastFrame(caseText('sip-2d-laplace-graded'));
    expect(digits(residuals)).toEqual([1.427, 6.671e-3, 8.422e-4, 7.635e-5, 5.434e-6, 6.471e-7, 5.467e-8]);
    expect(digits(changes)).toEqual([1.427, 2.176e-2, 1.621e-3, 1.81e-4, 1.199e-5, 1.245e-6, 1.081e-7]);
  });

  test('gives the printed count and last residual in three variables', async () => {
    const { residuals } = await lastFrame(caseText('sip-3d-laplace-graded'));
    expect(residuals).toHaveLength(12);
    expect(digits(residuals).at(-1)).toBe(1.193e-7);
  });

  test('single sweeps beat converged inner solves on the Bratu problem', async () => {
    const text = caseText('bratu-2d-single-sweeps');
    const [single, full] = [await solve(text), await solve(text.replace('sweeps=1', ''))];
    expect(Math.abs(single.stats.iterations - 66)).toBeLessThanOrEqual(1);
    expect(full.stats.iterations).toBeGreaterThan(2 * single.stats.iterations);
    expect(full.outputs[0].reports.centre).toBeCloseTo(single.outputs[0].reports.centre, 6);
  });

  const poisson = (solver) =>
    `${SQUARE}-lap(u) = 1\nu = 0 on boundary\nmethod fd adapt=off\nmesh 128, 128\nsolver ${solver}`;

  test('diverges on a fine mesh with accel=1, and not with its own choice', async () => {
    expect(said(await solve(poisson('sip accel=1 tol=1e-6')))).toMatch(/SIP diverges.*Raise accel/);
    expect((await solve(poisson('sip tol=1e-6'))).status).toBe('ok');
  });

  test('says when it is slow, and refuses too large an accel', async () => {
    expect(said(await solve(poisson('sip maxit=20')))).toMatch(/maxit=20.*last residual.*lower accel/);
    expect(said(await solve(poisson('sip accel=1e5')))).toMatch(/at most 16380/);
  });

  test('corrects for periodic ends', async () => {
    const text = caseText('polar-annulus-robin').replace('method fd', 'method fd adapt=off');
    const [sip, direct] = [await solve(`${text}\nsolver sip`), await solve(`${text}\nsolver direct`)];
    expect(sip.outputs[0].reports.p).toBeCloseTo(direct.outputs[0].reports.p, 8);
  });
});

describe('multigrid', () => {
  test.each([
    ['multigrid-laplace-256', 8, 7],
    ['multigrid-laplace-256', 16, 8],
    ['multigrid-laplace-256', 32, 9],
    ['multigrid-laplace-256', 64, 10],
    ['multigrid-laplace-256', 128, 10],
    ['multigrid-laplace-256', 256, 11],
    ['multigrid-poisson-512', 8, 6],
    ['multigrid-poisson-512', 16, 7],
    ['multigrid-poisson-512', 32, 8],
    ['multigrid-poisson-512', 64, 8],
    ['multigrid-poisson-512', 128, 8],
    ['multigrid-poisson-512', 256, 9],
    ['multigrid-convection-central', 8, 10],
    ['multigrid-convection-upwind', 8, 4],
  ])('%s on %i intervals takes the printed %i cycles', async (name, intervals, cycles) => {
    expect((await solve(onMesh(caseText(name), `${intervals}, ${intervals}`))).stats.iterations).toBe(cycles);
  });

  test('leaves the printed last residual', async () => {
    const { residuals } = await lastFrame(onMesh(caseText('multigrid-poisson-512'), '64, 64'));
    expect(residuals.at(-1) / 2.62e-7).toBeCloseTo(1, 1);
  });

  test.each(['63, 63', '65, 65', '100, 100', '37, 90'])('takes any mesh: %s', async (intervals) => {
    expect((await solve(onMesh(caseText('multigrid-poisson-512'), intervals))).stats.iterations).toBeLessThanOrEqual(
      10,
    );
  });

  test.each([
    [16, 11],
    [32, 12],
  ])('in three variables, %i intervals take about %i cycles', async (n, cycles) => {
    const { stats } = await solve(
      `${onMesh(caseText('poisson-3d-64'), `${n}, ${n}, ${n}`)}\nsolver multigrid tol=1e-6`,
    );
    expect(Math.abs(stats.iterations - cycles)).toBeLessThanOrEqual(1);
  });

  test('solves a system as the direct solver does', async () => {
    const text = `${SQUARE}lap(u) = 30*v\nlap(v) = 1 - 30*u\nu = 0 on boundary\ndn(v) = 0 on boundary
method fd adapt=off\nmesh 40, 24\nreport p = v(0.3, 0.5)\nsolver `;
    const [cycled, direct] = [await solve(`${text}multigrid`), await solve(`${text}direct`)];
    expect(cycled.stats.iterations).toBeLessThan(20);
    expect(cycled.outputs[0].reports.p).toBeCloseTo(direct.outputs[0].reports.p, 10);
  });

  test('tells too few cycles from a matrix that does not suit it', async () => {
    const few = onMesh(caseText('multigrid-poisson-512'), '32, 32').replace('tol=1e-6', 'maxit=3');
    expect(said(await solve(few))).toMatch(/kept falling.*larger maxit/);
    const windy = `${SQUARE}lap(u) + 5000*u_x - 3000*u_y = 1\nu = 0 on boundary\nmethod fd adapt=off\nmesh 32, 32\n`;
    expect(said(await solve(`${windy}solver multigrid`))).toMatch(/does not suit.*convection=upwind/);
    expect((await solve(windy.replace('32, 32', '64, 64'))).status).toBe('ok');
  });

  test('shows a long solve while it goes on', async () => {
    let now = 0;
    const clock = vi.spyOn(performance, 'now').mockImplementation(() => (now += 100));
    const frames = await framesOf(onMesh(caseText('multigrid-poisson-512'), '64, 64')).finally(() =>
      clock.mockRestore(),
    );
    const [first, last] = [frames[0], frames.at(-1)];
    expect([first.unfinished, last.unfinished]).toEqual([true, undefined]);
    expect(first.residuals.length).toBeLessThan(last.residuals.length);
    expect(first.residuals).toEqual(last.residuals.slice(0, first.residuals.length));
  });
});
