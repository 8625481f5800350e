import type { Page } from '@playwright/test';
import jsQR from 'jsqr';
import { createHash } from 'node:crypto';
import { gzipSync } from 'node:zlib';
import { encodeLink } from '../src/files/link.js';
import { expect, expectAccessible, HEAT, SITE, test } from './workbench.js';

const PAIR = `title A pair
x, y in [0, 1]
lap(u) = -1
lap(v) = -u
u = 0 on boundary
v = 0 on boundary
method fd
tol 1e-2
`;

const selected = (page: Page) => page.getByRole('tab', { selected: true });

test('a link restores the views, the zoom, the legend, the time and the sliders', async ({ bench, page, stranger }) => {
  await bench.open(HEAT);
  await page.getByRole('slider', { name: 'D', exact: true }).press('End');
  await bench.solved();
  await bench.tab('Mesh');
  await bench.tab('Reports');
  await bench.button('exact solution').click();
  await bench.plot('Solution').press('+');
  await page.getByRole('slider', { name: 'Time' }).fill('250');
  await stranger.page.goto(await bench.link());
  await stranger.solved();
  await expect(stranger.time).toHaveText('t = 0.25');
  await expect(stranger.button('Play')).toBeVisible();
  await expect(selected(stranger.page)).toHaveText(['Mesh', 'Reports']);
  await expect(stranger.button('exact solution')).toHaveAttribute('aria-pressed', 'false');
  await expect(stranger.button('Reset zoom')).toBeVisible();
  const cooled = (x: number) => Math.exp(-0.25 * Math.PI ** 2) * Math.sin(Math.PI * x);
  await expect.poll(() => stranger.distanceFrom(cooled)).toBeLessThan(3e-4);
  expect((await stranger.trace('u')).x[0]).toBeGreaterThan(0.2);

  await bench.open(PAIR);
  await bench.solved();
  await bench.tab('Contours');
  await page.getByRole('combobox', { name: 'Unknown' }).first().selectOption('v');
  await bench.button('Grid').click();
  await bench.button('Enlarge Contours').click();
  await stranger.page.goto(await bench.link());
  await expect(selected(stranger.page)).toHaveText(['Contours']);
  await expect(stranger.page.getByRole('combobox', { name: 'Unknown' })).toHaveValue('v');
  await expect(stranger.button('Grid')).toHaveAttribute('aria-pressed', 'true');
  await stranger.page.setViewportSize({ width: 360, height: 740 });
  await stranger.button('Show all plots').click();
  await expect(selected(stranger.page)).toHaveCount(3);
});

test('Share copies the link, and its QR code fills the screen and scans', async ({ bench, page, context }) => {
  await page.emulateMedia({ reducedMotion: 'reduce', colorScheme: 'dark' });
  await context.grantPermissions(['clipboard-read', 'clipboard-write']);
  await bench.open(HEAT);
  await bench.solved();
  await bench.button('Share').click();
  await expect(page.getByText('Link copied')).toBeVisible();
  const link = await page.evaluate(() => navigator.clipboard.readText());
  expect(link).toBe(`${SITE}#${encodeLink(HEAT)}`);
  await expectAccessible(page);

  await bench.button('Fill the screen').click();
  expect((await bench.plot('QR code of the link').boundingBox())!.height).toBe(720);
  const grey = await page.evaluate(
    async (bytes) => {
      const canvas = new OffscreenCanvas(640, 360).getContext('2d')!;
      canvas.drawImage(await createImageBitmap(new Blob([bytes])), 0, 0, 640, 360);
      return new Uint8Array(canvas.getImageData(0, 0, 640, 360).data.buffer);
    },
    new Uint8Array(await page.screenshot()),
  );
  expect(jsQR(new Uint8ClampedArray(grey), 640, 360)?.data).toBe(link);
  await page.keyboard.press('Escape');
  await bench.button('Close').click();

  await bench.open(`# ${createHash('shake256', { outputLength: 2400 }).digest('base64')}`);
  await expect(bench.status).toContainText('Not solved');
  await bench.button('Share').click();
  await expect(page.getByRole('dialog')).toContainText('a QR code holds 2,953');
});

test('the snippet shows a compact view in another site, which steers it by messages', async ({ bench, page, host }) => {
  await bench.open(HEAT);
  await bench.solved();
  await bench.button('Share').click();
  const snippet = await page.getByRole('textbox', { name: 'Snippet' }).inputValue();
  const listener = `<script>heard = []; addEventListener('message', ({ data }) => heard.push(data))</script>`;
  const head = '<!doctype html><html lang="en"><title>Course</title><link rel="icon" href="icon.svg">';
  host.extra.set('course.html', `${head}${listener}${snippet}`);
  const requests: string[] = [];
  await page.goto('about:blank');
  page.on('request', (request) => requests.push(request.url()));
  await page.goto(`${host.site}course.html`);

  const send = (message: object) =>
    page.evaluate((data) => frames[0].postMessage(data, '*'), { fluxion: 1, ...message });
  const hears = (message: object) =>
    expect.poll(() => page.evaluate('heard')).toContainEqual(expect.objectContaining({ fluxion: 1, ...message }));
  const frame = page.frameLocator('iframe');
  // The frame is lazy, so the page's own load does not wait for it.
  await expect(frame.getByRole('status')).toBeAttached();
  await send({ type: 'seek', t: 0.5, id: 'early' });
  await hears({ type: 'ready', parameters: [{ name: 'D', value: 0.1, min: 0.01, max: 1 }], time: { from: 0, to: 1 } });
  await hears({ type: 'ok', id: 'early' });
  await hears({ type: 'solved', withinTolerance: true });

  await send({ type: 'set', name: 'D', value: 0.5, id: 1 });
  await expect(frame.getByRole('slider', { name: 'D', exact: true })).toHaveAttribute('aria-valuetext', '0.5');
  const peak = () => frame.locator('.plot').evaluate((plot: Element & { data }) => Math.max(...plot.data[0].y));
  await expect.poll(peak).toBeCloseTo(Math.exp(-0.25 * Math.PI ** 2), 3);
  await send({ type: 'play' });
  await expect(frame.getByTestId('time')).not.toHaveText('t = 0.5');
  await send({ type: 'pause', id: 2 });
  await hears({ type: 'ok', id: 2 });
  await expect(frame.getByRole('button', { name: 'Play', exact: true })).toBeVisible();
  await send({ type: 'set', name: 'D', value: '1\nu = 2', id: 3 });
  await hears({ type: 'error', id: 3, message: '"value" must be a finite number.' });
  await send({ fluxion: 2, type: 'play', id: 4 });
  await hears({ type: 'error', id: 4, message: expect.stringContaining('version 1') });

  await expect(frame.getByRole('status', { name: 'Verdict' })).toContainText('Within tolerance');
  const onward = frame.getByRole('link', { name: 'Open in Fluxion' });
  await expect(onward).toBeInViewport({ ratio: 1 });
  await onward.focus();
  await expect(onward).toHaveAttribute('href', /index\.html#v3\./);
  const address = (await onward.getAttribute('href'))!;
  expect(requests.filter((url) => /monaco|editor|sw\.js/.test(url))).toEqual([]);

  await page.goto(address.replace('index.html', 'embed.html?theme=dark'));
  await bench.solved();
  await expect(page.locator('html')).toHaveAttribute('data-theme', 'dark');
  await expect(page.getByRole('slider', { name: 'D', exact: true })).toHaveAttribute('aria-valuetext', '0.5');
  await expectAccessible(page);
  await page.goto(`${SITE}embed.html#${encodeLink(HEAT).slice(0, -9)}`);
  await expect(page.getByRole('alert')).toContainText('cut off');
});

for (const [name, address] of [
  ['the full page', ''],
  ['the embedded view', `embed.html#${encodeLink(HEAT)}`],
]) {
  test(`${name} draws its first plot from at most 700 kB, gzipped`, async ({ bench, page, host }) => {
    // Files are counted in the order of asking, each once, and the line falls silent at the limit.
    const sizes = new Map<string, number>();
    const sum = (entries: [string, number][]) => entries.reduce((total, [, size]) => total + size, 0);
    host.filter = (file, body) => {
      const sent = sizes.has(file) ? body : undefined;
      if (!sent && sum([...sizes]) + gzipSync(body).length > 700_000) return new Promise(() => undefined);
      if (!sent) sizes.set(file, gzipSync(body).length);
      return body;
    };
    await page.goto(host.site + address, { waitUntil: 'commit' });
    await expect(bench.plot('Solution').locator('.js-line').first()).toBeAttached();
    const needed = [...sizes].filter(([file]) => !/render|marked|KaTeX|monaco|Ways/.test(file));
    expect([...sizes].slice(0, needed.length - 1)).toEqual(needed.slice(0, -1));
    console.log(`Before the first plot of ${name}: ${Math.round(sum(needed) / 1000)} kB`);
  });
}

test('a presentation has large type, and keeps the time and the undo history', async ({ bench, page }) => {
  const tickSize = () =>
    page
      .locator('[aria-label="Solution"] .xtick text')
      .first()
      .evaluate((text) => parseFloat(getComputedStyle(text).fontSize));
  const slider = page.getByRole('slider', { name: 'D', exact: true });
  await bench.open(HEAT);
  await bench.solved();
  await expect(bench.editor).toBeVisible();
  await bench.button('Present').click();
  await expect(bench.editor).toBeHidden();
  await expect.poll(tickSize).toBeGreaterThan(20);
  await expect(page.locator('.equations .katex')).toBeVisible();
  await slider.press('End');
  await page.getByRole('slider', { name: 'Time' }).fill('500');
  await bench.solved();
  await expectAccessible(page);
  await page.keyboard.press('Escape');
  await expect(bench.editor).toContainText('param D = 1 in');
  await expect(bench.time).toHaveText('t = 0.5');
  await page.keyboard.press('ControlOrMeta+z');
  await expect(slider).toHaveAttribute('aria-valuetext', '0.1');
});
