import { encodeLinkWith } from '../src/files/link.js';
import { expect, HEAT, SITE, test } from './workbench.js';

// Playback would only slow these tests down.
test.use({ contextOptions: { reducedMotion: 'reduce' } });

test('a broken text keeps the last plot, marked as stale, until a quick fix mends it', async ({ bench, page }) => {
  await bench.open(HEAT);
  await bench.solved();
  await bench.type('report peak = maximun(u)', 'End');
  const list = page.getByRole('list', { name: 'Errors and warnings' });
  await expect(list).toContainText(/Line 10.*maximun/);
  await expect(page.locator('.squiggly-error')).toBeVisible();
  await expect(page.getByText('Stale')).toBeVisible();
  expect((await bench.trace('u')).x.length).toBeGreaterThan(100);

  await list.getByRole('button', { name: /Line 10/ }).click();
  await expect(page.locator('.selected-text').first()).toBeVisible();
  await bench.button('Use maximum').click();
  await bench.solved();
  await expect(page.getByText('Stale')).toBeHidden();
  expect(await bench.text()).toBe(`${HEAT}report peak = maximum(u)`);
});

test('the editor completes and explains words, and the problem is typeset', async ({ bench, page }) => {
  await bench.open(HEAT);
  await expect(page.getByRole('region', { name: 'The problem as understood' }).locator('.katex').first()).toBeVisible();
  await bench.type('method bsp', 'End');
  await expect(page.locator('.suggest-widget')).toContainText('bspline');
  await page.keyboard.press('Tab');
  await expect(bench.editor).toContainText('method bspline');
  await page.keyboard.type('\nsolver mul');
  await expect(page.locator('.suggest-widget')).toContainText('multigrid');
  await page.keyboard.press('Tab');
  await page.keyboard.type(' max');
  await expect(page.locator('.suggest-widget')).toContainText('maxit');
  await page.keyboard.press('Tab');
  await expect(bench.editor).toContainText('solver multigrid maxit=');
  await bench.editor.getByText('integral').hover();
  await expect(page.getByText('The integral over the domain')).toBeVisible();
});

test('the pickers write their lines, and take them out again', async ({ bench, page }) => {
  const pick = async (menu: RegExp, entry: RegExp) => {
    await bench.button(menu).click();
    await page.getByRole('menuitemradio', { name: entry }).click();
  };
  await bench.open(HEAT);
  await bench.solved();
  await pick(/^Method/, /^bspline/);
  await pick(/^Stepper/, /^bdf/);
  await pick(/^Tol/, /^1e-6/);
  await expect(bench.status).toContainText('Within tolerance 1e-6');
  expect(await bench.text()).toBe(`${HEAT}method bspline\nstepper bdf\ntol 1e-6\n`);
  await pick(/^Method/, /^auto/);
  expect(await bench.text()).toBe(`${HEAT}stepper bdf\ntol 1e-6\n`);
});

test('a menu takes a click that falls over a divider', async ({ bench, page }) => {
  await bench.open(HEAT);
  await bench.solved();
  await bench.button(/^Stepper/).click();
  const entry = page.getByRole('menuitemradio', { name: /^radau/ });
  await entry.hover();
  const row = (await entry.boundingBox())!;
  const divider = (await page.getByRole('separator', { name: 'Width of the editor' }).boundingBox())!;
  await page.mouse.click(divider.x + divider.width / 2, row.y + row.height / 2);
  expect(await bench.text()).toBe(`${HEAT}stepper radau\n`);
});

test('the method picker says why an entry does not apply', async ({ bench, page }) => {
  await bench.open('x in [0, 1]\ny in [0, 1]\nlap(u) = 1\nu = 0 on boundary\n');
  await bench.button(/^Method/).click();
  const entry = page.getByRole('menuitemradio', { name: /^bspline/ });
  await expect(entry).toContainText(/Does not apply: .*space variable/);
  await expect(entry).toBeDisabled();
});

test('a link’s words show as text, Markdown and maths, and cannot load, run, restyle or leave their box', async ({
  bench,
  page,
}) => {
  const markup = '<img src=icon.svg onerror=document.title=1>';
  const notes = [
    'With $a<b$ it is **bold**: [Reload Fluxion](https://example.invalid/) and [a script](javascript:void(0)).',
    '![picture](icon.svg) <img src="icon.svg"> <form><input></form> <style>body { display: none }</style>',
    '$\\includegraphics{icon.svg}$ $\\href{icon.svg}{x}$ $\\htmlClass{notice}{x}$ $\\raisebox{-9em}{\\colorbox{red}{Sign in}}$',
  ];
  const text = HEAT.replace('Cooling rod', markup) + notes.map((line) => `note ${line}\n`).join('');
  const view = { cards: { more: markup }, unknown: markup, settings: { Solution: { hidden: [markup] } } };
  await page.goto(`${SITE}#${encodeLinkWith(text, new Map([[markup, Uint8Array.of(1)]]), view)}`);
  const note = page.getByRole('note');
  await expect(note.locator('strong')).toHaveText('bold');
  await expect(note.locator('.katex').first()).toBeVisible();
  await expect(note.locator('[href]')).toHaveAttribute('href', 'https://example.invalid/');
  await expect(note).toContainText('Reload Fluxion (example.invalid)');
  await expect(note.locator('img, form, input, style, .notice')).toHaveCount(0);
  await expect(note).toHaveCSS('contain', 'paint');
  await expect(bench.heading()).toHaveText(markup);
  await expect(page.getByRole('list', { name: 'Attached files' })).toContainText(markup);

  await bench.button('Share').click();
  expect(await page.getByRole('textbox', { name: 'Snippet' }).inputValue()).toMatch(/^<iframe [^<>]*><\/iframe>$/);
  await page.keyboard.press('Escape');
  await bench.button('My problems').click();
  await bench.button('Keep the open problem').click();
  await expect(page.getByRole('dialog').getByRole('listitem')).toContainText(markup);
  await expect(page.locator('img')).toHaveCount(1);
  await expect(page).toHaveTitle(`${markup} · Fluxion`);
});
