import type { Page } from '@playwright/test';
import { readFileSync } from 'node:fs';
import { expect, expectAccessible, HEAT, test, type Workbench } from './workbench.js';

test.use({ reducedMotion: 'reduce' });

type Drawn = HTMLElement & {
  layout?: { yaxis: { range: number[]; type: string } };
  data?: { line: { color: string } }[];
};

const SQUARE = 'x in [0, 1]\ny in [0, 1]\n';

const look = (bench: Workbench) =>
  bench.plot('Plots').evaluate((plot: Drawn) => [plot.layout?.yaxis.range, plot.data?.[0].line.color]);

/** The direction of each arrow on the map, in degrees from the x axis. */
async function directions(page: Page): Promise<number[]> {
  const path = (await page.locator('.arrows path').first().getAttribute('d')) ?? '';
  return Array.from(path.matchAll(/M([\d.-]+) ([\d.-]+)L([\d.-]+) ([\d.-]+)(?=M)/g), ([, x0, y0, x1, y1]) =>
    Math.round((180 / Math.PI) * Math.atan2(Number(y0) - Number(y1), Number(x1) - Number(x0))),
  );
}

test('the Plot form writes a formula, its range and its colour into the text', async ({ bench, page }) => {
  await bench.open(HEAT);
  await bench.solved();
  await bench.button('Plot').press('Enter');
  await expect(page.getByLabel('Formula to plot')).toBeFocused();
  await page.keyboard.type('u_x\n');
  const slope = (at: number) => Math.PI * Math.exp(-0.1 * Math.PI ** 2) * Math.cos(Math.PI * at);
  await bench.solved();
  await expect.poll(async () => (await bench.trace('u_x', 'Plots')).y[0]).toBeCloseTo(slope(0), 2);

  await page.getByLabel('Bottom of the range of u_x').fill('-pi');
  await page.getByLabel('Top of the range of u_x').fill('4');
  await page.keyboard.press('Enter');
  await page.getByLabel('Colour of u_x').selectOption('red');
  await expect.poll(() => look(bench)).toEqual([[-Math.PI, 4], '#c9222b']);
  await expectAccessible(page);
  await page.keyboard.press('Escape');
  expect(await bench.text()).toBe(`${HEAT}plot u_x in [-pi, 4] color=red\n`);
  await bench.button('Plot').click();
  await bench.button('Remove the plot of u_x').click();
  await expect(bench.plot('Plots')).toBeHidden();
});

test('plots show at once with no space variable, and with two or three', async ({ bench, page }) => {
  await bench.open("t in [0, 1]\nu' = -u\nu(0) = 1\nplot log(u) in [-2, 0] color=green\n");
  await expect.poll(async () => (await bench.trace('log(u)', 'Plots')).y.at(-1)).toBeCloseTo(-1, 3);
  expect(await look(bench)).toEqual([[-2, 0], '#1a8a3c']);

  for (const space of [SQUARE, `${SQUARE}z in [0, 1]\nmesh 4, 4, 4\n`, 'domain rect(0, 0, 1, 1)\n']) {
    await page.goto('about:blank');
    await bench.open(`${space}lap(u) = 0\nu = 3*x on boundary\nplot s = u + u_x in [0, 6] color=magma\n`);
    await expect(page.getByTestId('value')).toHaveText('s from 3 to 6');
    await expect(bench.plot('Colours from 0 to 6')).toHaveCSS('background-image', /rgb\(0, 0, 4\)/);
    await page.getByRole('combobox', { name: 'Show' }).selectOption('u');
    await expect(page.getByTestId('value')).toHaveText(/^u from .* to 3$/);
  }
});

test('arrows show the true flux', async ({ bench, page }) => {
  await bench.open('domain rect(0, 0, 1, 1)\ndiv([[2, 2], [2, 3]]*grad(u)) = 0\nu = -x on boundary\n');
  await page.getByLabel('Arrows').selectOption({ label: 'flux of u' });
  await expect.poll(async () => [...new Set(await directions(page))]).toEqual([45]);
});

test('a flow, a continuous region and a method’s figures show unasked', async ({ bench, page }) => {
  await bench.open(
    readFileSync('public/examples/quarter-five-spot.pde', 'utf8')
      .replace(/^t in .*/m, 't in [0, 0.05]')
      .replace(/^output .*/m, ''),
  );
  // From the top right to the bottom left.
  await expect
    .poll(async () => (await directions(page)).filter((angle) => angle < -100 && angle > -170).length)
    .toBeGreaterThan(50);
  await expect(page.getByLabel('Colour by')).toHaveValue('continuous');

  await bench.open(`${SQUARE}-0.01*lap(u) + u_x = 1\nu = 0 on boundary\nmethod fitted-dg cycles=3\nmesh 4, 4\n`);
  await expect(page.getByLabel('Colour by')).toHaveValue('degree');
  await bench.tab('Reports');
  await expect
    .poll(async () => (await bench.traces('Reports')).map(({ name }) => name))
    .toEqual(['eta', 'etaSource', 'etaFlux', 'etaJump']);
  expect(await bench.plot('Reports').evaluate((plot: Drawn) => plot.layout?.yaxis.type)).toBe('log');
  await page.getByLabel('Quantities on show').selectOption('theta');
  await bench.trace('theta', 'Reports');
});

test('a link restores the unknown of Space–time, and the zoom of a map', async ({ bench, page, stranger }) => {
  await bench.open(`${HEAT}v_t = v_xx\nv = 5 at t = 0\nv = 5 on boundary\n`);
  await page.getByLabel('Colour shows').selectOption('v');
  await stranger.page.goto(await bench.link());
  await expect(stranger.page.getByLabel('Colour shows')).toHaveValue('v');

  await bench.open(`${SQUARE}lap(u) = 0\nu = x on boundary\n`);
  await bench.plot('Heat map').press('+');
  await bench.plot('Heat map').press('ArrowRight');
  const ticks = await page.locator('.main .map-axes text').allTextContents();
  expect(ticks).not.toContain('0');
  await stranger.page.goto(await bench.link());
  await expect(stranger.page.locator('.main .map-axes text')).toHaveText(ticks);
});
