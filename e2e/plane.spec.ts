import { readFile } from 'node:fs/promises';
import { expect, expectAccessible, test } from './workbench.js';

const PLATE = `domain rect(0, 0, 2, 1) - disk(1, 0.5, 0.25) as hole
lap(u) = 0
exact u = exp(x)*cos(y)
method dg degree=2
tol 1e-6
u = exact(u) on left, right, top, bottom
`;

const CHANNEL = `lap(u) = 0
u = x + 2*y on boundary
`;
const MESH = 'src/run/cases/plane-meshes/channel-41.msh';

test.use({ contextOptions: { reducedMotion: 'reduce' } });

test('a region is drawn with its fault, and once mended is solved on its mesh', async ({ bench, page }) => {
  await bench.open(PLATE);
  await expect(bench.plot('Domain').locator('text')).toHaveCount(5);
  await expect(bench.plot('Domain').locator('.marked')).toBeVisible();

  await bench.type('u = exact(u) on hole', 'End');
  await bench.solved();
  const map = bench.plot('Heat map');
  const { width, height } = (await map.boundingBox())!;
  await map.hover({ position: { x: 0.2 * width, y: 0.3 * height } });
  await expect(page.getByTestId('value')).toContainText(' at ');
  const [u, x, y] = (await page.getByTestId('value').innerText()).match(/[\d.]+/g)!.map(Number);
  expect(u).toBeCloseTo(Math.exp(x) * Math.cos(y), 2);
  await map.hover();
  await expect(page.getByTestId('value')).toContainText('u from');

  await page.getByLabel('Arrows').selectOption({ label: 'flux, −∇u' });
  await expect(map.locator('.arrows path').first()).toHaveAttribute('d', /^M/);
  const counts = page.locator('.more .map-caption');
  const last = await counts.textContent();
  await page.locator('.scrubber').getByRole('slider').press('Home');
  await expect(counts).not.toHaveText(last!);
  await expectAccessible(page);

  await bench.tab('Error field');
  await expect(page.getByTestId('value')).toContainText('exact from');
  await bench.tab('Surface');
  await expect(bench.plot('Surface').locator('canvas').first()).toBeVisible();
});

test('an attached mesh survives a reload, and travels in a link and a saved file', async ({
  bench,
  page,
  stranger,
}) => {
  await bench.open(CHANNEL);
  const dataTransfer = await page.evaluateHandle(
    (mesh) => {
      const dropped = new DataTransfer();
      dropped.items.add(new File([mesh], 'channel.msh'));
      return dropped;
    },
    await readFile(MESH, 'utf8'),
  );
  await bench.editor.dispatchEvent('drop', { dataTransfer });
  await bench.solved();
  expect(await bench.text()).toBe(`domain mesh "channel.msh"\n${CHANNEL}`);
  await page.reload();
  await bench.solved();

  await stranger.page.goto(await bench.link());
  await stranger.solved();

  const saving = page.waitForEvent('download');
  await bench.button('Save').click();
  const saved = await saving;
  expect(saved.suggestedFilename()).toBe('problem.zip');
  await bench.button('Remove channel.msh').click();
  await expect(page.getByRole('list', { name: 'Errors and warnings' })).toContainText('was not found');
  await expect(page.getByText('Stale')).toBeVisible();
  await page.locator('input[type=file]').setInputFiles(await saved.path());
  await bench.solved();
});

test('the frozen sample of a draft with a file is restored', async ({ bench, page }) => {
  await bench.open(CHANNEL);
  await page.evaluate(
    async (mesh) => {
      sessionStorage.clear();
      localStorage.setItem(
        'fluxion.draft.1-2',
        '{"version":1,"text":"domain mesh \\"a.msh\\"","savedAt":1797828000000,"files":[["a.msh","1797828000000-7"]]}',
      );
      const opening = indexedDB.open('fluxion');
      await new Promise((resolve) => opening.addEventListener('success', resolve));
      const writing = opening.result.transaction('files', 'readwrite');
      writing.objectStore('files').put({ version: 1, bytes: new TextEncoder().encode(mesh) }, '1797828000000-7');
      await new Promise((resolve) => writing.addEventListener('complete', resolve));
    },
    await readFile(MESH, 'utf8'),
  );
  await bench.open();
  await expect(bench.plot('Domain')).toContainText('inlet');
});
