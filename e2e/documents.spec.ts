import { readFile } from 'node:fs/promises';
import { encodeLink } from '../src/files/link.js';
import { expect, HEAT, SITE, test, Workbench } from './workbench.js';

const titled = (title: string): string => HEAT.replace('Cooling rod', title);

// Playback would only slow these tests down.
test.use({ contextOptions: { reducedMotion: 'reduce' } });

test('a draft survives a reload, an example, a link and a cut-off link', async ({ bench, page }) => {
  const draft = `${HEAT}# mine`;
  await bench.open(HEAT);
  await bench.type('# mine', 'End');
  await page.reload();
  expect(await bench.text()).toBe(draft);

  await bench.button('Examples').click();
  expect(await page.getByRole('menuitem').count()).toBeGreaterThan(8);
  await page.getByRole('menuitem', { name: /two fronts/ }).click();
  await expect(bench.heading()).toContainText('Burgers');
  await bench.button('Back to my draft').click();
  expect(await bench.text()).toBe(draft);

  await bench.open(titled('From a friend'));
  await expect(bench.heading()).toHaveText('From a friend');
  await bench.type('# theirs', 'End');
  await bench.button('Drafts').click();
  await expect(page.getByRole('dialog').getByRole('listitem')).toHaveCount(2);
  await bench.button(/^Cooling rod/).click();
  expect(await bench.text()).toBe(draft);

  await page.goto(`${SITE}#${encodeLink(titled('Cut')).slice(0, -20)}`);
  await expect(page.getByRole('alert').filter({ hasText: 'cut off' })).toBeVisible();
  await page.reload();
  await expect(page.getByRole('alert').filter({ hasText: 'cut off' })).toBeVisible();
  expect(await bench.text()).toBe(draft);

  await bench.open('#'.repeat(300_000));
  await expect(page.getByRole('alert').filter({ hasText: 'too large' })).toBeVisible();
  expect(await bench.text()).toBe(draft);
});

test('two tabs that edit one draft both keep their work', async ({ bench, context }) => {
  await bench.open(HEAT);
  await bench.type('# both', 'End');
  await bench.page.reload();
  const other = new Workbench(await context.newPage());
  await other.open();
  await other.type(' second', 'End');
  await other.page.reload();
  await bench.type(' first', 'End');
  await bench.page.reload();
  expect(await bench.text()).toBe(`${HEAT}# both first`);
  expect(await other.text()).toBe(`${HEAT}# both second`);
  await bench.button('Drafts').click();
  await expect(bench.page.getByRole('dialog').getByRole('listitem')).toHaveCount(2);
});

test('the frozen sample of version 1 storage is restored', async ({ bench, page }) => {
  await page.addInitScript(() => {
    localStorage.setItem('fluxion.settings', '{"version":1,"theme":"dark"}');
    localStorage.setItem('fluxion.draft.1-2', '{"version":1,"text":"title Older","savedAt":1797828000000}');
    localStorage.setItem('fluxion.draft.3-4', '{"version":1,"text":"title Newer","savedAt":1797829000000}');
    sessionStorage.setItem('fluxion.tab', '{"version":1,"text":"title Older","draft":"1-2"}');
  });
  await bench.open();
  await expect(bench.heading()).toHaveText('Older');
  await expect(page.locator('html')).toHaveAttribute('data-theme', 'dark');
  await bench.button('Drafts').click();
  await expect(page.getByRole('dialog').getByRole('listitem')).toHaveText([/^Newer/, /^Older.*open/]);
});

test('blocked storage is reported, and the way back to a draft still works', async ({ bench, page }) => {
  await page.addInitScript(() => {
    for (const name of ['localStorage', 'sessionStorage']) {
      Object.defineProperty(window, name, {
        get() {
          throw new DOMException('Blocked', 'SecurityError');
        },
      });
    }
  });
  await bench.open(HEAT);
  await bench.type('# mine', 'End');
  await expect(page.getByText('storage is full or blocked')).toBeVisible();
  await bench.open(titled('Another'));
  await bench.button('Back to my draft').click();
  await bench.solved();
  expect(await bench.text()).toBe(`${HEAT}# mine`);
});

test('files are opened and saved, and what is no problem text is refused', async ({ bench, page }) => {
  const choose = async (name: string, buffer: Buffer) => {
    const chooser = page.waitForEvent('filechooser');
    await bench.button('Open').click();
    await (await chooser).setFiles({ name, mimeType: 'text/plain', buffer });
  };
  await bench.open(HEAT);
  await choose('wärme.pde', Buffer.from(`\ufeff${titled('Wärme').replaceAll('\n', '\r\n')}`, 'utf16le'));
  await expect(bench.heading()).toHaveText('Wärme');
  await bench.solved();

  await choose('huge.pde', Buffer.alloc(300_000, 'x'));
  await expect(page.getByRole('alert').filter({ hasText: /huge.pde.*256 kB/ })).toBeVisible();

  const saving = page.waitForEvent('download');
  await bench.button('Save').click();
  const download = await saving;
  expect(await readFile(await download.path(), 'utf8')).toBe(titled('Wärme'));
  expect(download.suggestedFilename()).toMatch(/\.pde$/);
});

test('Share puts the link on the clipboard', async ({ bench, page, context }) => {
  await context.grantPermissions(['clipboard-read', 'clipboard-write']);
  await bench.open(HEAT);
  const link = await bench.link();
  await expect(page.getByText('Link copied')).toBeVisible();
  expect(await page.evaluate(() => navigator.clipboard.readText())).toBe(link);
});
