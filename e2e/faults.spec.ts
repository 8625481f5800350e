import type { Page, Worker } from '@playwright/test';
import { ENDLESS, expect, HEAT, test, Workbench } from './workbench.js';

test.use({ contextOptions: { reducedMotion: 'reduce' } });

const solvers = (page: Page): Worker[] => page.workers().filter((worker) => worker.url().includes('solver'));

test('a worker that is killed in mid-run, or runs out of memory, is reported and replaced', async ({ bench, page }) => {
  await page.addInitScript(() => {
    const workers: globalThis.Worker[] = [];
    Object.assign(window, { workers });
    window.Worker = class extends Worker {
      constructor(...args: ConstructorParameters<typeof Worker>) {
        super(...args);
        workers.push(this);
      }
    };
  });
  await bench.open(ENDLESS);
  await expect(bench.time).toHaveText(/t = [1-9]/);
  await page.evaluate('workers[0].terminate()');
  await expect(bench.status).toContainText(/crashed.*text is safe.*the browser ended it/);
  await bench.button('Run').click();
  await expect(page.locator('.work')).toContainText('steps');

  // From here on each array asks for a terabyte, and the browser's own refusal goes up through the engine.
  await expect.poll(() => solvers(page).length).toBe(2);
  await solvers(page)[0].evaluate(() => {
    globalThis.Float64Array = new Proxy(Float64Array, { construct: (Real) => new Real(2 ** 37) });
  });
  await expect(bench.status).toContainText(/ran out of memory.*larger tol/);
  expect(await bench.text()).toBe(ENDLESS);
  await bench.open(HEAT);
  await bench.solved();
});

test('a run that took the page down is not started again by the reload', async ({ bench, page, context }) => {
  await bench.open(ENDLESS);
  await bench.type('# mine', 'End');
  await expect.poll(() => page.evaluate(() => sessionStorage['fluxion.tab'])).toContain('# mine');
  await expect(bench.status).toContainText('Solving');
  // Playwright cannot go on with a crashed tab, so a new one is given the storage that a crash would leave.
  const left = await page.evaluate(() => Object.fromEntries(Object.entries(sessionStorage)));
  await page.close();
  const after = new Workbench(await context.newPage());
  await after.page.addInitScript((items) => sessionStorage.length || Object.assign(sessionStorage, items), left);
  await after.open();
  await expect(after.status).toContainText('The page went down');
  expect(after.page.workers().filter((worker) => worker.url().includes('solver'))).toEqual([]);
  expect(await after.text()).toBe(`${ENDLESS}# mine`);
  await after.button('Run').click();
  await expect(after.time).toHaveText(/t = [1-9]/);
  await after.page.reload();
  await expect(after.time).toHaveText(/t = [1-9]/);
});

test('a lost WebGL context is reported, and the surface is drawn again', async ({ bench, page }) => {
  const canvas = bench.plot('Surface over space and time').locator('canvas').last();
  await bench.open(HEAT);
  await bench.solved();
  await bench.tab('Surface');
  await canvas.evaluate((element: HTMLCanvasElement) =>
    element.getContext('webgl')!.getExtension('WEBGL_lose_context')!.loseContext(),
  );
  await expect(page.getByRole('alert').filter({ hasText: 'needs WebGL' })).toBeVisible();
  await bench.button('Draw again').click();
  expect(await canvas.evaluate((element: HTMLCanvasElement) => element.getContext('webgl')!.isContextLost())).toBe(
    false,
  );
  expect(await bench.text()).toBe(HEAT);
});

test('full storage is reported, the text outlasts a reload, and deleting makes room', async ({ bench, page }) => {
  const warning = page.getByText('storage is full or blocked');
  page.on('dialog', (dialog) => void dialog.accept());
  await bench.open(HEAT);
  await page.evaluate(() => {
    const ballast = { version: 1, text: `title Ballast\n${'#'.repeat(1000)}`, savedAt: 1 };
    localStorage.setItem('fluxion.draft.1-2', JSON.stringify(ballast));
    for (let size = 2 ** 22; size >= 1; size /= 2) {
      try {
        localStorage.setItem(`other.${size}`, '#'.repeat(size));
      } catch {
        // Less may still fit.
      }
    }
  });
  await bench.type('# mine', 'End');
  await expect(warning).toBeVisible();
  await page.reload();
  await expect(warning).toBeVisible();
  await bench.button('My problems').click();
  await expect(page.getByRole('dialog').getByRole('listitem')).toHaveText([/^Cooling rod.*Not stored/, /^Ballast/]);
  await bench.button('Delete Ballast').click();
  await expect(warning).toBeHidden();
  const stored = await page.evaluate(() => Object.entries(localStorage).filter(([key]) => key.startsWith('fluxion')));
  expect(stored.map(([, json]) => JSON.parse(json).text)).toEqual([`${HEAT}# mine`]);
});

test('going offline before an engine has loaded is reported, and the run follows the connection', async ({
  bench,
  page,
  context,
  faults,
}) => {
  await bench.open(HEAT);
  await bench.solved();
  await expect(bench.editor).toBeVisible();
  await context.setOffline(true);
  await bench.type('method chebyshev', 'End');
  await expect(bench.status).toContainText(/could not be loaded.*text is safe/);
  await bench.button('Run').click();
  await expect(bench.status).toContainText('could not be loaded');
  await bench.button('Reference').click();
  await expect(page.getByRole('alert').filter({ hasText: 'reference could not be shown' })).toBeVisible();
  await context.setOffline(false);
  await expect(bench.status).toContainText(/Within tolerance.*chebyshev/);
  await bench.button('Reload the page').click();
  await expect(page.getByRole('dialog')).toBeHidden();
  expect(await bench.text()).toBe(`${HEAT}method chebyshev`);
  expect(faults.splice(0).filter((fault) => !/DISCONNECTED|Failed to fetch|preload/.test(fault))).toEqual([]);
});
