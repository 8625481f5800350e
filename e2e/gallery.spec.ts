import { readdirSync } from 'node:fs';
import { expect, expectAccessible, HEAT, test } from './workbench.js';

const COUNT = readdirSync('public/examples').filter((name) => name.endsWith('.pde')).length;

test('the gallery loads on demand, shows its pictures as they come into view, and narrows by group', async ({
  bench,
  page,
}) => {
  const asked = [];
  page.on('request', (request) => asked.push(request.url()));
  await bench.open(HEAT);
  await bench.solved();
  expect(asked.filter((url) => /Gallery|DrawPanel|thumbnails/.test(url))).toEqual([]);

  await bench.button('Examples').click();
  const gallery = page.getByRole('dialog', { name: 'Examples' });
  const pictures = gallery.locator('li img');
  const width = (picture) => picture.evaluate((image) => image.naturalWidth);
  await expect(pictures).toHaveCount(COUNT);
  await expect.poll(() => width(pictures.first())).toBeGreaterThan(0);
  await expect(pictures.last()).toHaveAttribute('loading', 'lazy');
  await pictures.last().scrollIntoViewIfNeeded();
  await expect.poll(() => width(pictures.last())).toBeGreaterThan(0);

  await bench.button('Applications').click();
  await expect(gallery.getByRole('heading', { level: 3 })).toHaveText([
    /Biology/,
    /Chemistry/,
    /Finance/,
    /Structures/,
    /Flow/,
  ]);
  await bench.button('Numerical lessons').click();
  await expectAccessible(page);
  await bench.button('Wiggles at a high Péclet number').click();
  await expect(gallery).toBeHidden();
  await expect(bench.status).toContainText('Tolerance not met');
  await page.getByRole('slider', { name: 'eps' }).press('End');
  await bench.solved();
});

test('by keyboard: a search finds an example, which opens with its table attached', async ({ bench, page }) => {
  await bench.open(HEAT);
  await bench.button('Examples').press('Enter');
  const search = page.getByRole('searchbox', { name: 'Search the examples' });
  await expect(search).toBeFocused();
  await search.fill('no such thing');
  await expect(page.getByRole('dialog')).toContainText('No example has all of these words');
  await search.fill('measured weather');
  await expect(page.getByRole('dialog').getByRole('status')).toHaveText('1 example');
  await search.press('Enter');
  await expect(bench.heading()).toHaveText('Measured weather warms the soil');
  await expect(page.getByRole('list', { name: 'Attached files' })).toContainText('soil-temperature.csv');
  await bench.solved();
  await expect(bench.button('Examples')).toBeFocused();
  expect(await bench.text()).toMatch(/^title /);

  await bench.button('Examples').press('Enter');
  await bench.button('Start a new problem').press('Enter');
  await expect(bench.heading()).toHaveText('My problem');
});
