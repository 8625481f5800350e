import type { Page } from '@playwright/test';
import { strFromU8, unzipSync } from 'fflate';
import { BufferSource, Input, WEBM } from 'mediabunny';
import { readFileSync } from 'node:fs';
import Papa from 'papaparse';
import { expect, expectAccessible, HEAT, test, type Workbench } from './workbench.js';

test.use({ reducedMotion: 'reduce' });

const TITLE = '../</text><script>alert(1)</script> \\input{x} & 100%';

async function save(bench: Workbench, entry: string): Promise<{ name: string; bytes: Buffer; text: string }> {
  await bench.button('Export').click();
  const coming = bench.page.waitForEvent('download');
  await bench.page.getByRole('menuitem', { name: entry, exact: true }).click();
  const download = await coming;
  const bytes = readFileSync(await download.path());
  return { name: download.suggestedFilename(), bytes, text: bytes.toString() };
}

const rowsOf = ({ text }: { text: string }) => Papa.parse<string[]>(text.trim()).data;

/** The names of an XML document's elements, and its words. */
const readXml = (page: Page, xml: string) =>
  page.evaluate((source) => {
    const root = new DOMParser().parseFromString(source, 'application/xml').documentElement;
    return { tags: Array.from(root.querySelectorAll('*'), ({ tagName }) => tagName), words: root.textContent };
  }, xml);

test('numbers, equations and curves are exported, and the user’s words stay text', async ({ bench, page }) => {
  const text = HEAT.replace('Cooling rod', TITLE);
  await bench.open(`${text}output t = 0.5\nplot -u, +if(x<0.5, u, 0)\nstudy sweep D = 0.1, 0.2\n`);
  await expect(page.locator('.study')).toHaveAttribute('data-phase', 'done');
  await bench.button('Export').click();
  await expectAccessible(page);
  await page.keyboard.press('Escape');

  const frame = await save(bench, 'This frame as CSV');
  expect(frame.name).toBe('text-script-alert-1-script-input-x-100.csv');
  const [headings, ...rows] = rowsOf(frame);
  expect(headings).toEqual(['t', 'x', 'u']);
  const errors = rows
    .map((row) => row.map(Number))
    .map(([t, x, u]) => u - Math.exp(-0.1 * Math.PI ** 2 * t) * Math.sin(Math.PI * x));
  expect(Math.max(...errors.map(Math.abs))).toBeLessThan(1e-4);
  expect([...new Set(rowsOf(await save(bench, 'All output times as CSV')).map(([t]) => t))]).toEqual(['t', '0.5', '1']);
  expect(rowsOf(await save(bench, 'Formulas, this frame as CSV'))[0].slice(2)).toEqual([
    "'-u",
    expect.stringMatching(/^'\+ ?if/),
  ]);
  const mass = (D: number) => (2 / Math.PI) * Math.exp(-D * Math.PI ** 2);
  expect(
    Number(
      rowsOf(await save(bench, 'All reports as CSV'))
        .at(-1)
        ?.at(-1),
    ),
  ).toBeCloseTo(mass(0.1), 3);
  const table = rowsOf(await save(bench, 'Sweep table as CSV'));
  expect(Number(table[2][table[0].indexOf('mass')])).toBeCloseTo(mass(0.2), 3);

  const series = unzipSync((await save(bench, 'Formulas, all times as VTU')).bytes);
  expect(Object.keys(series).map((name) => name.slice(-9))).toEqual(['plots.pvd', '-0000.vtu', '-0001.vtu']);
  for (const file of Object.values(series))
    expect((await readXml(page, strFromU8(file))).tags).not.toContain('parsererror');

  const latex = (await save(bench, 'Equations as LaTeX')).text;
  expect(latex).toContain(String.raw`\textbackslash{}input\{x\} \& 100\%}`);
  expect(latex).toContain(String.raw`\frac{\partial u}{\partial t}`);

  await bench.button('Enlarge Plots').click();
  const { tags, words } = await readXml(page, (await save(bench, 'Plots as SVG')).text);
  expect(tags).toContain('path');
  expect(tags.filter((tag) => /script|parsererror|foreign/.test(tag))).toEqual([]);
  expect(words).toContain(TITLE);
  expect(words).toMatch(/x ?< ?0\.5/);
});

test('a map is exported as a picture and as a video', async ({ bench, page }) => {
  await bench.open('x in [0, 1]\ny in [0, 1]\nt in [0, 1]\nu_t = lap(u) + 1\nu = 0 at t = 0\ndn(u) = 0 on boundary\n');
  await bench.solved();
  /** Red, green and blue in the middle of a picture. */
  const middleOf = (type: string, bytes: Buffer) =>
    page.evaluate(
      async (source) => {
        const image = Object.assign(new Image(), { src: source });
        await image.decode();
        const context = new OffscreenCanvas(100, 100).getContext('2d')!;
        context.drawImage(image, 0, 0, 100, 100);
        return Array.from(context.getImageData(50, 40, 1, 1).data).slice(0, 3);
      },
      `data:image/${type};base64,${bytes.toString('base64')}`,
    );
  // u = 1 is at the yellow end of the scale.
  const yellow = [253, 231, 37].map((channel) => expect.closeTo(channel, -1));
  expect(await middleOf('png', (await save(bench, 'Heat map as PNG')).bytes)).toEqual(yellow);
  expect(await middleOf('svg+xml', (await save(bench, 'Heat map as SVG')).bytes)).toEqual(yellow);
  expect((await save(bench, 'This frame as VTU')).text).toContain('<PointData Scalars="u">');

  await page.getByLabel('Playback speed').selectOption('4');
  const video = await save(bench, 'Heat map as Video');
  expect(video.name).toBe('problem-heat-map.webm');
  const input = new Input({ source: new BufferSource(video.bytes), formats: [WEBM] });
  expect(await input.computeDuration()).toBeCloseTo(2, 0);
  await expect(bench.time).toHaveText('t = 1');
});
