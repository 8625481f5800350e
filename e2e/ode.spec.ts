import { expect, HEAT, test } from './workbench.js';

test('Robertson’s kinetics get a logarithmic time axis, on which all three species are seen', async ({
  bench,
  page,
}) => {
  await bench.open(HEAT);
  await bench.example(/^Robertson/);
  await expect(bench.heading()).toContainText('Robertson');
  await bench.solved();
  await expect(bench.button('log t')).toHaveAttribute('aria-pressed', 'true');
  await bench.scrubToEnd();
  await expect(bench.time).toHaveText('t = 4e11');

  await expect(page.getByText('v is drawn × 1e4')).toBeVisible();
  await expect.poll(async () => (await bench.trace('w', 'Time series')).y.at(-1)).toBeCloseTo(1, 5);
  const { x: times, y: magnified } = await bench.trace('v × 1e4', 'Time series');
  expect(Math.max(...magnified)).toBeCloseTo(0.365, 2);
  for (let power = -5; power < 9; power++) {
    expect(times.filter((t) => t >= 10 ** power && t < 10 ** (power + 1)).length).toBeGreaterThan(2);
  }

  await page.getByRole('combobox', { name: 'Up' }).selectOption('w');
  const { x: u, y: w } = await bench.trace('w', 'Phase plane');
  expect(Math.max(...u.map((value, i) => Math.abs(value + w[i] - 1)))).toBeLessThan(1e-4);

  await bench.button(/^Stepper/).click();
  await expect(page.getByRole('menuitemradio', { name: /^radau/ })).toContainText('non-negative');
});

test('the pickers list what applies first, and another method and stepper give the same answer', async ({
  bench,
  page,
}) => {
  await bench.open(HEAT);
  await bench.solved();
  await bench.button(/^Method/).click();
  const entries = page.getByRole('menuitemradio');
  await expect(entries.last()).toHaveAttribute('aria-disabled', 'true');
  const refused = (await entries.allTextContents()).map((text) => Number(text.includes('Does not apply')));
  expect(refused).toEqual(refused.toSorted((a, b) => a - b));
  await entries.filter({ hasText: /^chebyshev/ }).click();
  await bench.button(/^Stepper/).click();
  await entries.filter({ hasText: /^radau/ }).press('Enter');
  await expect(bench.status).toContainText(/Within tolerance.*chebyshev, radau/);
  await bench.scrubToEnd();
  const exact = (x: number) => Math.exp(-0.1 * Math.PI ** 2) * Math.sin(Math.PI * x);
  await expect.poll(() => bench.distanceFrom(exact)).toBeLessThan(2e-4);
});
