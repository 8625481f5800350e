import { ENDLESS, expect, test } from './workbench.js';

// The short steps make the run last long enough to be watched.
const BURGERS = `title A front
x in [0, 1]
t in [0, 1]
param eps = 3e-4 in [1e-4, 1e-1] log
let wave = 0.5 - 0.5*tanh((x - 0.5*t - 0.25)/(4*eps))
u = wave at t = 0
u = wave on boundary
exact u = wave
tol 1e-6
stepper bdf maxstep=1e-4
u_t = eps*u_xx - u*u_x`;

const waveAtEnd = (eps: number) => (x: number) => 0.5 - 0.5 * Math.tanh((x - 0.75) / (4 * eps));

test('Burgers’ equation is typed, watched, checked, changed and shared', async ({ bench, page, stranger }) => {
  await test.step('the page opens on a running example', async () => {
    await bench.open();
    await expect(bench.heading()).toContainText('Burgers');
    expect((await bench.trace('u')).x.length).toBeGreaterThan(100);
    await bench.solved();
  });

  await test.step('frames arrive before the run ends', async () => {
    await bench.type(BURGERS.slice(0, BURGERS.lastIndexOf('u_t')));
    await expect(bench.status).toContainText('Not solved');
    await page.keyboard.type('u_t = eps*u_xx - u*u_');
    const midway = page.waitForFunction(() => {
      const scrubber = document.querySelector<HTMLElement>('[aria-label="Time"]');
      const reached = Number(scrubber?.style.getPropertyValue('--reached'));
      return document.querySelector('[data-phase="solving"]') && reached > 0 && reached < 1;
    });
    await page.keyboard.type('x');
    await midway;
    await bench.solved();
    await expect(bench.heading()).toHaveText('A front');
    await expect(bench.status).toContainText('bspline');
  });

  await test.step('the plot is the exact solution, and the mesh has gathered at the front', async () => {
    await bench.scrubToEnd();
    await expect(bench.time).toHaveText('t = 1');
    await expect.poll(() => bench.distanceFrom(waveAtEnd(3e-4))).toBeLessThan(1e-3);
    const { x: mesh } = await bench.trace('u at a mesh point');
    expect(mesh.filter((x) => Math.abs(x - 0.75) < 0.01).length).toBeGreaterThan(mesh.length / 3);
  });

  await test.step('a zoom resamples the front', async () => {
    const inFront = async () => (await bench.trace('u')).x.filter((x) => Math.abs(x - 0.75) < 1e-3).length;
    const before = await inFront();
    const area = (await bench.plot('Solution').locator('.nsewdrag').boundingBox())!;
    await page.mouse.move(area.x + 0.75 * area.width - 12, area.y + 50);
    await page.mouse.down();
    await page.mouse.move(area.x + 0.75 * area.width + 12, area.y + 50, { steps: 4 });
    await page.mouse.up();
    await expect(bench.button('Reset zoom')).toBeVisible();
    for (let i = 0; i < 3; i++) await bench.plot('Solution').press('+');
    await expect.poll(inFront).toBeGreaterThan(before + 100);
    expect(await bench.distanceFrom(waveAtEnd(3e-4))).toBeLessThan(1e-3);
    await bench.button('Reset zoom').click();
  });

  await test.step('a slider edits the text and solves again', async () => {
    await page.getByRole('slider', { name: 'eps' }).press('End');
    await expect(bench.editor).toContainText('param eps = 0.1 in');
    await expect.poll(() => bench.distanceFrom(waveAtEnd(0.1))).toBeLessThan(1e-5);
    await bench.solved();
  });

  await test.step('the link opens to the same result in a fresh browser', async () => {
    await stranger.page.goto(await bench.link());
    await stranger.solved();
    await stranger.scrubToEnd();
    const mine = await bench.trace('u');
    await expect.poll(async () => (await stranger.trace('u')).y).toEqual(mine.y);
    expect(await stranger.status.textContent()).toBe(await bench.status.textContent());
  });

  await test.step('a long run is stopped', async () => {
    await bench.open(ENDLESS);
    await expect(bench.time).toHaveText(/t = [1-9]/);
    await expect(bench.status).toContainText('Solving');
    await bench.button('Stop').click();
    await expect(bench.status).toContainText('Stopped');
    await expect(bench.button('Run')).toBeVisible();
    await expect.poll(() => bench.distanceFrom(() => 0)).toBeGreaterThan(0);
  });
});
