import type { Page } from '@playwright/test';
import { expect, expectAccessible, HEAT, test, type Workbench } from './workbench.js';

test.use({ reducedMotion: 'reduce' });

const finding = (page: Page) => page.getByRole('status', { name: 'Finding' });
const ended = (page: Page) => expect(page.locator('.study')).toHaveAttribute('data-phase', 'done');
const mode = (D: number, t: number, x = 0.5) => Math.exp(-D * Math.PI ** 2 * t) * Math.sin(Math.PI * x);

async function study(bench: Workbench, name: RegExp): Promise<void> {
  await bench.button('Study').click();
  await bench.page.getByRole('menuitem', { name }).click();
}

test('a class sees that Crank-Nicolson is of second order, and Euler of first', async ({ bench, page }) => {
  await bench.open(HEAT);
  await bench.solved();
  const stepper = async (name: RegExp) => {
    await page.getByRole('button', { name: /^Stepper/ }).click();
    await page.getByRole('menuitemradio', { name }).click();
  };
  await stepper(/^crank-nicolson/);
  await study(bench, /^Convergence in step/);
  await expect(finding(page)).toContainText('crank-nicolson in the step. The observed order is 2.00');
  await expect(bench.plot('Convergence')).toContainText('slope 2.00');
  await expect(page.locator('td.order')).toHaveText(['', '2.00', '2.00', '2.00', '2.00', '2.00']);
  await expectAccessible(page);

  await stepper(/^euler/);
  await expect(bench.plot('Convergence')).toContainText(/slope (1\.00|0\.99)/);
  await study(bench, /^Convergence in degree/);
  await expect(bench.plot('Convergence')).toContainText('a degree');
  expect(await bench.text()).toBe(`${HEAT}stepper euler\nstudy convergence degree\n`);
  await bench.button('Close the study').press('Enter');
  await expect(bench.plot('Solution')).toBeVisible();
  expect(await bench.text()).toBe(`${HEAT}stepper euler\n`);
});

test('a study shows its rows as they come, gives way to a slider, stops and runs again', async ({ bench, page }) => {
  // The last run would take minutes.
  await bench.open(`${HEAT}stepper euler\nstudy convergence step = 0.1, 0.05, 1e-7\n`);
  await expect(finding(page)).toContainText('2 of 3 runs made');
  const errors = async () => (await bench.trace('error', 'Convergence')).y;
  await expect.poll(errors).toHaveLength(2);
  const [before] = await errors();

  await page.getByRole('slider', { name: 'D', exact: true }).press('Home');
  await expect.poll(async () => (await errors())[0]).toBeLessThan(before / 10);
  await bench.solved();
  await expect(finding(page)).toContainText('2 of 3 runs made');
  await bench.button('Stop study').click();
  await expect(finding(page)).toContainText('Stopped after 2 of 3 runs');
  await bench.button('Run again').click();
  await expect(finding(page)).toContainText('runs made');
});

test('a race draws error against both costs, and the solutions', async ({ bench, page }) => {
  await bench.open(`${HEAT}study race bspline, chebyshev\n`);
  await ended(page);
  await expect(finding(page)).toContainText(/is the fastest .* needs the fewest unknowns/);
  await expect.poll(async () => (await bench.trace('chebyshev', 'Race')).y).toHaveLength(6);
  await bench.button('Error by unknowns').click();
  await expect.poll(async () => (await bench.trace('bspline', 'Race')).x.every(Number.isInteger)).toBe(true);
  await bench.button('Solutions').click();
  for (const method of ['bspline', 'chebyshev'])
    await expect.poll(async () => Math.max(...(await bench.trace(method, 'Race')).y)).toBeCloseTo(mode(0.1, 1), 2);
});

test('a sweep offers a report where there is none, and draws it', async ({ bench, page }) => {
  await bench.open(HEAT.replace(/report.*\n/, ''));
  await bench.solved();
  await study(bench, /^Sweep D Adds “report peak = maximum\(u\)”/);
  await expect.poll(async () => (await bench.trace('peak', 'Sweep')).x).toHaveLength(11);
  const { x, y } = await bench.trace('peak', 'Sweep');
  x.forEach((D, i) => expect(y[i]).toBeCloseTo(mode(D, 1), 3));
  await expect(finding(page)).toContainText('11 of 11 runs');
});

test('a pinned run outlasts edits, and a link solves it again', async ({ bench, page, stranger }) => {
  const top = async (on: Workbench, name: string) => Math.max(...(await on.trace(name)).y);
  await bench.open(HEAT);
  await bench.solved();
  await bench.button('Pin').click();
  await expect(page.getByText('Pinned: D = 0.1')).toBeVisible();
  await page.getByRole('slider', { name: 'D', exact: true }).press('Home');
  await expect.poll(() => top(bench, 'u')).toBeCloseTo(mode(0.01, 1), 3);
  expect(await top(bench, 'pinned u')).toBeCloseTo(mode(0.1, 1), 3);
  await bench.tab('Reports');
  expect((await bench.trace('pinned mass', 'Reports')).y.at(-1)).toBeCloseTo((2 / Math.PI) * mode(0.1, 1), 3);

  await stranger.page.goto(await bench.link());
  await stranger.solved();
  await stranger.scrubToEnd();
  await expect.poll(() => top(stranger, 'pinned u')).toBeCloseTo(mode(0.1, 1), 3);
  await stranger.button('Unpin').click();
  await expect(stranger.button('pinned run')).toBeHidden();
  expect(await stranger.text()).not.toContain('study');

  await bench.type('tol 1e-6', 'End');
  await expect(bench.status).toContainText('Within tolerance 1e-6');
  expect(await top(bench, 'pinned u')).toBeCloseTo(mode(0.1, 1), 3);
});

test('in the plane a pinned run is drawn beside the present one, or taken from it', async ({ bench, page }) => {
  await bench.open('x in [0, 1]\ny in [0, 1]\nparam a = 3\nlap(u) = 0\nu = a + x on boundary\nstudy pin a = 1\n');
  await expect(page.getByTestId('value')).toHaveText([/^u from 3.* to (4|3\.9)/, /^pinned u from 1.* to (2|1\.9)/]);
  expect((await bench.trace('pinned u', 'Profile along the line')).y[0]).toBeCloseTo(1, 3);
  await page.getByLabel('Comparison').selectOption('difference');
  await expect(page.getByTestId('value')).toHaveText('u − pinned u from 2 to 2');
});
