import { readFileSync } from 'node:fs';
import { expect, test } from './workbench.js';

const example = (name) => readFileSync(`public/examples/${name}.pde`, 'utf8');

test.use({ contextOptions: { reducedMotion: 'reduce' } });

test('a fourth-order answer in a cube has the views of a grid', async ({ bench, page }) => {
  await bench.open(example('biharmonic-cube'));
  await expect(page.locator('[data-phase="done"]')).toBeVisible({ timeout: 60_000 });
  await bench.tab('Isosurface');
  await expect.poll(async () => (await bench.traces('Isosurface'))[0]?.x.length).toBeGreaterThan(100);
});

test('a mixture separates into its two phases, and its energy is shown', async ({ bench, page }) => {
  await bench.open(example('spinodal'));
  await expect(page.locator('[data-phase="done"]')).toBeVisible({ timeout: 60_000 });
  await bench.scrubToEnd();
  await expect(page.getByTestId('value')).toContainText(/u from [−-](0\.9|1)/);
  await bench.tab('Reports');
  await expect(page.locator('.more, .card').getByText('energy').last()).toBeVisible();
});
