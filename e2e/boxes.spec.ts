import type { Locator } from '@playwright/test';
import { expect, expectAccessible, test, type Workbench } from './workbench.js';

const PLATE = `x in [0, 2]
y in [0, 1]
exact u = sin(pi*x)*sin(pi*y)*(1 + y)
lap(u) = exact(lap(u))
u = 0 on boundary
mesh 16, 8
tol 1e-3
`;
const plate = (x: number, y: number) => Math.sin(Math.PI * x) * Math.sin(Math.PI * y) * (1 + y);

const ANNULUS = `coordinates polar
r in [1, 2]
theta in [0, 2*pi]
periodic theta
lap(u) = 0
u = 3 + r*sin(theta) on boundary
tol 1e-3
`;

const COOLING = `x in [0, 1]
y in [0, 1]
t in [0, 0.1]
u_t = lap(u)
v_t = lap(v) + 10
u = sin(pi*x)*sin(pi*y) at t = 0
v = 2 at t = 0
u = 0 on boundary
dn(v) = 0 on boundary
tol 1e-3
`;

const CUBE = `x in [-1, 1]
y in [-1, 1]
z in [-1, 1]
lap(u) = 6
u = x^2 + y^2 + z^2 on boundary
method fd adapt=off
mesh 16, 16, 16
verify off
`;

/** Gray-Scott, for far longer than a test lasts. */
const PATTERN = `x in [0, 2.5]
y in [0, 2.5]
t in [0, 1e6]
periodic x
periodic y
u_t = 8e-5*lap(u) - u*v^2 + 0.037*(1 - u)
v_t = 4e-5*lap(v) + u*v^2 - 0.097*v
let seed = exp(-80*((x - 1.2)^2 + (y - 1.3)^2))
u = 1 - 0.5*seed at t = 0
v = 0.3*seed at t = 0
method fd adapt=off
mesh 128, 128
`;

/** Red, green, blue and opacity at shares of a map's width and height, from its bottom left. */
const colourAt = (map: Locator, across: number, up: number): Promise<number[]> =>
  map
    .locator('canvas')
    .evaluate(
      (canvas: HTMLCanvasElement, [x, y]) => [
        ...canvas.getContext('2d')!.getImageData(x * canvas.width, (1 - y) * canvas.height, 1, 1).data,
      ],
      [across, up],
    );

const pictureOf = (map: Locator): Promise<string> =>
  map.locator('canvas').evaluate((canvas: HTMLCanvasElement) => canvas.toDataURL());

/** The value under the pointer, and then its coordinates. */
async function pointAt({ page }: Workbench, map: Locator, across: number, up: number): Promise<number[]> {
  const { width, height } = (await map.boundingBox())!;
  await map.hover({ position: { x: across * width, y: (1 - up) * height } });
  const text = await page.getByTestId('value').textContent();
  return [...text!.matchAll(/= ([^\s,]+)/g)].map(([, number]) => Number(number));
}

async function profileError(bench: Workbench, formula: (at: number) => number): Promise<number> {
  const { x, y } = await bench.trace('u', 'Profile along the line');
  return Math.max(...x.map((at, i) => Math.abs(y[i] - formula(at))));
}

test('a steady plate is mapped to scale, probed, cut along a line and stepped through', async ({ bench, page }) => {
  await bench.open(PLATE);
  await bench.solved();
  const map = bench.plot('Heat map');

  await test.step('the map has the shape of the plate, red above zero and blue below', async () => {
    const { width, height } = (await map.boundingBox())!;
    expect(width / height).toBeCloseTo(2, 1);
    const [above, below] = [await colourAt(map, 0.25, 0.6), await colourAt(map, 0.75, 0.6)];
    expect(above[0]).toBeGreaterThan(2 * above[2]);
    expect(below[2]).toBeGreaterThan(2 * below[0]);
    await expect(async () => {
      const [value, x, y] = await pointAt(bench, map, 0.2, 0.8);
      expect([x, y, value]).toEqual([expect.closeTo(0.4, 1), expect.closeTo(0.8, 1), expect.closeTo(plate(x, y), 1)]);
    }).toPass();
  });

  await test.step('the profile follows its line, by keys and by the pointer', async () => {
    await expect.poll(() => profileError(bench, (x) => plate(x, 0.5))).toBeLessThan(0.02);
    for (let i = 0; i < 3; i++) await bench.button('Whole profile line').press('Shift+ArrowDown');
    await expect.poll(() => profileError(bench, (x) => plate(x, 0.2))).toBeLessThan(0.02);
    const { x, y, width } = (await map.boundingBox())!;
    await bench.button(/End of the profile line/).hover();
    await page.mouse.down();
    await page.mouse.move(x + width + 10, y - 10, { steps: 3 });
    await page.mouse.up();
    const length = Math.hypot(2, 0.8);
    await expect
      .poll(() => profileError(bench, (s) => plate((2 * s) / length, 0.2 + (0.8 * s) / length)))
      .toBeLessThan(0.02);
  });

  await test.step('the map zooms, and shows the grid on request', async () => {
    await map.press('+');
    await expect.poll(async () => (await pointAt(bench, map, 0.1, 0.9))[1]).toBeCloseTo(0.6, 1);
    await bench.button('Reset zoom').click();
    const plain = await pictureOf(map);
    await bench.button('Grid').click();
    await expect.poll(() => pictureOf(map)).not.toBe(plain);
    await expectAccessible(page);
  });

  await test.step('the error field grows from the finest grid to the first', async () => {
    await bench.tab('Error field');
    const size = async () => Math.abs((await pointAt(bench, bench.plot('Error field'), 0.25, 0.7))[0]);
    await expect.poll(size).toBeLessThan(0.01);
    const finest = await size();
    await page.getByRole('slider', { name: 'Refinement' }).press('Home');
    await expect(bench.time).toContainText('grid 1 of');
    await expect.poll(size).toBeGreaterThan(2 * finest);
  });

  await test.step('there are contours and a surface', async () => {
    await bench.tab('Contours');
    await expect.poll(async () => (await colourAt(bench.plot('Contours'), 0.25, 0.6))[3]).toBe(255);
    await bench.tab('Surface');
    const top = async () => Math.max(...((await bench.traces('Surface'))[0]?.z?.flat() ?? []));
    await expect.poll(top).toBeCloseTo(1.53, 0);
  });
});

test('a polar grid is drawn as its annulus', async ({ bench }) => {
  await bench.open(ANNULUS);
  await bench.solved();
  const map = bench.plot('Heat map');
  await expect.poll(async () => (await colourAt(map, 0.5, 0.9))[3]).toBe(255);
  expect([(await colourAt(map, 0.5, 0.6))[3], (await colourAt(map, 0.05, 0.05))[3]]).toEqual([0, 0]);
  await expect
    .poll(() => pointAt(bench, map, 0.5, 0.9))
    .toEqual([4.6, 1.6, Math.PI / 2].map((value) => expect.closeTo(value, 1)));
});

test('the colours hold still in time, for each unknown', async ({ bench, page }) => {
  await bench.open(COOLING);
  await bench.solved();
  const [map, bar] = [bench.plot('Heat map'), page.getByRole('img', { name: /^Colours from/ })];
  const green = async () => (await colourAt(map, 0.5, 0.5))[1];
  await page.getByRole('slider', { name: 'Time' }).press('Home');
  await expect.poll(green).toBeGreaterThan(220);
  await expect(bar).toHaveAccessibleName('Colours from 0 to 1');
  await bench.scrubToEnd();
  await expect.poll(green).toBeLessThan(70);
  await expect(bar).toHaveAccessibleName('Colours from 0 to 1');
  await bench.button('Fit').click();
  await expect(bar).toHaveAccessibleName('Colours from 0 to 0.14');
  await bench.button('Fit').click();
  await page.getByRole('combobox', { name: 'Unknown' }).selectOption('v');
  await expect(bar).toHaveAccessibleName('Colours from 2 to 3');
  await expect.poll(async () => (await bench.trace('v', 'Profile along the line')).y[0]).toBeCloseTo(3, 2);
});

test('a cube is sliced, and has a sphere for an isosurface', async ({ bench, page }) => {
  await bench.open(CUBE);
  await expect(page.locator('[data-phase="done"]')).toBeVisible();
  await page.getByRole('combobox', { name: 'Plane of the slice' }).selectOption('x–z');
  await page.getByRole('slider', { name: 'Slice in y' }).fill('75');
  await expect.poll(() => profileError(bench, (x) => x * x + 0.25)).toBeLessThan(0.01);
  await bench.tab('Slices');
  await expect.poll(async () => (await bench.traces('Slices'))[1]?.y.flat()[0]).toBe(0.5);
  await bench.tab('Isosurface');
  await page.getByRole('slider', { name: 'Level' }).fill('25');
  const reach = async () => Math.max(...((await bench.traces('Isosurface'))[0]?.x ?? []));
  await expect.poll(reach).toBeCloseTo(Math.sqrt(0.75), 1);
});

test('the residuals of an iteration are plotted while it goes on', async ({ bench, page }) => {
  await bench.open(`${PLATE.replace('16, 8', '800, 500')}method fd adapt=off\nsolver sip tol=1e-13 maxit=5000\n`);
  const residuals = async () => (await bench.trace('residual', 'Residual against iteration')).y;
  const early = await residuals();
  await expect.poll(async () => (await residuals()).length).toBeGreaterThan(early.length);
  await bench.button('Pause').click();
  await expect(page.getByText('still being solved')).toBeVisible();
  await expect(bench.time).toHaveText('grid 1 of 1');

  await bench.open(`${PLATE}solver multigrid\n`);
  await bench.solved();
  await expect.poll(async () => (await residuals()).length).toBeLessThan(20);
  await expect.poll(async () => (await residuals()).at(-1)! / (await residuals())[0]).toBeLessThan(0.01);
});

test('a pattern moves while it is computed', async ({ bench }) => {
  await bench.open(PATTERN);
  const map = bench.plot('Heat map');
  const seen = new Set<string>();
  await expect.poll(async () => seen.add(await pictureOf(map)).size, { intervals: [50] }).toBeGreaterThan(5);
  await expect(bench.status).toContainText('Solving');
});
