import type { Page, Worker } from '@playwright/test';
import { ENDLESS, expect, HEAT, test } from './workbench.js';

const solvers = (page: Page): Worker[] => page.workers().filter((worker) => worker.url().includes('solver'));

test('a run is paused, stepped and resumed', async ({ bench, page }) => {
  const work = page.locator('.work');
  await bench.open(HEAT);
  await bench.solved();
  await bench.button('Step').click();
  await expect(work).toHaveText('1 step');
  const first = await bench.time.textContent();
  await bench.button('Step').click();
  await expect(work).toHaveText('2 steps');
  await expect(bench.time).not.toHaveText(first!);
  await bench.button('Resume').click();
  await bench.solved();

  await bench.open(ENDLESS);
  await expect(bench.time).toHaveText(/t = [1-9]/);
  await bench.button('Pause').click();
  await expect(bench.status).toContainText('Paused');
  await expect(bench.button('Play')).toBeVisible();
  const steps = parseInt((await work.textContent())!.replaceAll(',', ''));
  await bench.button('Step').click();
  await expect(work).toHaveText(`${(steps + 1).toLocaleString('en')} steps`);
});

test('a worker caught in a long step is terminated, and the spare takes over', async ({ bench, page }) => {
  await bench.open(ENDLESS);
  await expect(bench.time).toHaveText(/t = [1-9]/);
  const [worker] = solvers(page);
  await worker.evaluate(() => {
    setTimeout(() => {
      for (;;) Math.random();
    }, 50);
  });
  await page.waitForTimeout(200);
  const closed = worker.waitForEvent('close');
  await bench.button('Stop').click();
  await expect(bench.status).toContainText('Stopped');
  await closed;
  await bench.open(HEAT);
  await bench.solved();
});

test('a crashed worker is reported and replaced', async ({ bench, page, faults }) => {
  await bench.open(HEAT);
  await bench.solved();
  await solvers(page)[0].evaluate(() => {
    setTimeout(() => {
      throw new Error('out of order');
    });
  });
  await expect(bench.status).toContainText(/crashed.*out of order/);
  await bench.button('Run').click();
  await bench.solved();
  expect(faults.splice(0).filter((fault) => !fault.includes('out of order'))).toEqual([]);
});

test('the plot holds its time and never empties while a slider is dragged, and one undo takes the drag back', async ({
  bench,
  page,
}) => {
  await bench.open(HEAT);
  await bench.solved();
  await expect(bench.editor).toBeVisible();
  await page.getByRole('slider', { name: 'Time' }).fill('500');
  await expect(bench.time).toHaveText('t = 0.5');
  await bench.trace('u');
  const sights = await page.evaluateHandle(() => {
    const seen = new Set<string>();
    const look = () => {
      const drawn = document.querySelector('[aria-label="Solution"].plot .js-line') !== null;
      seen.add(`${drawn} ${document.querySelector('[data-testid="time"]')?.textContent}`);
      requestAnimationFrame(look);
    };
    look();
    return seen;
  });

  const slider = page.getByRole('slider', { name: 'D', exact: true });
  const track = (await slider.boundingBox())!;
  await page.mouse.move(track.x + track.width / 2, track.y + track.height / 2);
  await page.mouse.down();
  await page.mouse.move(track.x + track.width, track.y + track.height / 2, { steps: 20 });
  await page.mouse.up();
  const cooled = (x: number) => Math.exp(-0.5 * Math.PI ** 2) * Math.sin(Math.PI * x);
  await expect.poll(() => bench.distanceFrom(cooled)).toBeLessThan(3e-4);
  expect(await sights.evaluate((seen) => [...seen])).toEqual(['true t = 0.5']);

  await page.keyboard.press('ControlOrMeta+z');
  await expect(slider).toHaveAttribute('aria-valuetext', '0.1');
  expect(await bench.text()).toBe(HEAT);
});

test('the first plot does not wait for the editor, and the text can be edited meanwhile', async ({ bench, page }) => {
  const { promise: released, resolve: release } = signal();
  await page.route('**/monaco-*.js', (route) => released.then(() => route.continue()));
  await bench.open(HEAT);
  await bench.trace('u');
  await page.getByRole('textbox', { name: 'Problem text' }).fill(HEAT.replace('Cooling rod', 'Early'));
  await expect(bench.heading()).toHaveText('Early');
  release();
  await expect(bench.editor).toContainText('title Early');
});

function signal(): { promise: Promise<void>; resolve: () => void } {
  let resolve = (): void => undefined;
  const promise = new Promise<void>((fulfil) => (resolve = fulfil));
  return { promise, resolve };
}
