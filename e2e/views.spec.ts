import { expect, expectAccessible, HEAT, test } from './workbench.js';

const LAYER = `title A boundary layer
x in [0, 1]
param eps = 1e-3
eps*u_xx + u_x = 0
u = 0 at x = 0
u = 1 at x = 1
exact u = (1 - exp(-x/eps))/(1 - exp(-1/eps))
tol 1e-7
`;

test('every view of a run in time shows its data, and the axes stay put during playback', async ({ bench, page }) => {
  await bench.open(HEAT);
  await bench.solved();
  const ticks = bench.plot('Solution').locator('.yaxislayer-above');
  await page.getByRole('slider', { name: 'Time' }).press('Home');
  await expect.poll(() => bench.distanceFrom((x) => Math.sin(Math.PI * x))).toBeLessThan(1e-3);
  const atStart = await ticks.innerHTML();
  await page.getByRole('combobox', { name: 'Playback speed' }).selectOption('4');
  await bench.button('Play').click();
  await expect(bench.time).toHaveText('t = 1');
  expect(await ticks.innerHTML()).toBe(atStart);

  const lastRow = async () => (await bench.traces('Heat map over space and time'))[0]?.z?.at(-1) ?? [];
  await expect.poll(async () => Math.max(...(await lastRow()))).toBeCloseTo(Math.exp(-0.1 * Math.PI ** 2), 3);
  await bench.trace('estimate', 'Error against time');
  const errors = await bench.trace('true error', 'Error against time');
  const allowed = await bench.trace('tolerance', 'Error against time');
  expect(errors.y.at(-1)).toBeLessThan(allowed.y.at(-1)!);

  await bench.tab('Reports');
  expect((await bench.trace('mass', 'Reports')).y[0]).toBeCloseTo(2 / Math.PI, 3);
  for (const [tab, plot, trace] of [
    ['Mesh', 'Motion of the mesh', 'mesh'],
    ['Elements', 'Indicator and degree of each element', 'degree'],
    ['Steps', 'Step size and order against time', 'order'],
    ['Unknowns', 'Unknowns against time', 'unknowns'],
  ]) {
    await bench.tab(tab);
    expect((await bench.trace(trace, plot)).y.filter((value) => value > 0).length).toBeGreaterThan(2);
  }
  await bench.tab('Table');
  await expect(page.getByRole('cell', { name: /^0\.237/ })).toBeVisible();
  await bench.tab('Surface');
  await expect(bench.plot('Surface over space and time').locator('canvas').first()).toBeVisible();
  await bench.button('Enlarge Surface').click();
  await expect(bench.plot('Solution')).toBeHidden();
});

test('a steady run is stepped through, refinement by refinement', async ({ bench }) => {
  await bench.open(LAYER);
  await bench.solved();
  const count = Number((await bench.time.textContent())!.split(' ').at(-1));
  const trueErrors = async () => (await bench.trace('true error', 'Error against unknowns')).y;
  await expect.poll(trueErrors).toHaveLength(count);
  const errors = await trueErrors();
  expect(errors.at(-1)).toBeLessThan(errors[0] / 100);
  await expect(bench.time).toHaveText(`mesh ${count} of ${count}`);
  const finest = await bench.trace('u at a mesh point');
  await bench.button('Previous refinement').click();
  await expect(bench.time).toHaveText(`mesh ${count - 1} of ${count}`);
  await expect.poll(async () => (await bench.trace('u at a mesh point')).x).not.toEqual(finest.x);
});

test('a decay that is over at once gets a logarithmic time axis', async ({ bench, page }) => {
  await bench.open(HEAT.replace('t in [0, 1]', 't in [0, 1e6]'));
  await bench.solved();
  await expect(bench.button('log t')).toHaveAttribute('aria-pressed', 'true');
  await page.getByRole('slider', { name: 'Time' }).fill('300');
  await expect.poll(async () => Number((await bench.time.textContent())!.slice(4))).toBeLessThan(100);
  await bench.button('log t').click();
  await expect(bench.button('log t')).toHaveAttribute('aria-pressed', 'false');
});

test('a blow-up is drawn as far as it came, and marked where it leaves the tolerance', async ({ bench, page }) => {
  await bench.open('x in [0, 1]\nt in [0, 0.1]\nu_t = u_xx + u^2\nu = 20*sin(pi*x) at t = 0\nu = 0 on boundary\n');
  await expect(bench.status).toContainText(/gave up.*blows up/);
  await bench.scrubToEnd();
  await expect(bench.time).toContainText('t = 0.082');
  await expect(page.getByText('Not within tolerance after')).toBeVisible();
});

test('both themes pass axe, and the choice is kept', async ({ bench, page }) => {
  await bench.open(`${HEAT}note The rod cools as $e^{-D \\pi^2 t}$.\n`);
  await bench.solved();
  await bench.scrubToEnd();
  await expect(bench.editor).toBeVisible();
  await expectAccessible(page);

  await bench.button('Switch to the dark theme').click();
  await page.reload();
  await expect(page.locator('html')).toHaveAttribute('data-theme', 'dark');
  await bench.solved();
  await bench.scrubToEnd();
  await bench.type('report peak = maximun(u)', 'End');
  await expect(page.getByText('Stale')).toBeVisible();
  await bench.button('Examples').click();
  await expectAccessible(page);
});

test('at phone width nothing overflows, and the page passes axe', async ({ bench, page }) => {
  await page.setViewportSize({ width: 360, height: 740 });
  await bench.open(HEAT);
  await bench.solved();
  await bench.scrubToEnd();
  for (const part of [bench.plot('Solution'), bench.button('Share'), bench.button('Stop')]) {
    await expect(part).toBeInViewport({ ratio: 1 });
  }
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(360);
  await expect(bench.editor).toBeAttached();
  await expectAccessible(page);
});
