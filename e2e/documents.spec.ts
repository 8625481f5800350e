import { readFile } from 'node:fs/promises';
import { decodeLink, encodeLink } from '../src/files/link.js';
import { expect, expectAccessible, HEAT, SITE, test, Workbench } from './workbench.js';

const titled = (title: string): string => HEAT.replace('Cooling rod', title);

// Playback would only slow these tests down.
test.use({ contextOptions: { reducedMotion: 'reduce' } });

test('a draft survives a reload, an example, a link and a cut-off link', async ({ bench, page }) => {
  const draft = `${HEAT}# mine`;
  await bench.open(HEAT);
  await bench.type('# mine', 'End');
  await page.reload();
  expect(await bench.text()).toBe(draft);

  await bench.example(/two fronts/);
  await expect(bench.heading()).toContainText('Burgers');
  await bench.button('Back to it').click();
  expect(await bench.text()).toBe(draft);

  await bench.open(titled('From a friend'));
  await expect(bench.heading()).toHaveText('From a friend');
  await bench.type('# theirs', 'End');
  await bench.button('My problems').click();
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
  await expect(bench.page.getByText(/Another tab has changed.*Cooling rod \(2\)/)).toBeVisible();
  await bench.page.reload();
  expect(await bench.text()).toBe(`${HEAT}# both first`);
  expect(await other.text()).toBe(`${HEAT}# both second`);
  await bench.button('My problems').click();
  await expect(bench.page.getByRole('dialog').getByRole('listitem')).toHaveCount(2);
});

test('the frozen sample of version 1 storage is restored', async ({ bench, page }) => {
  await page.addInitScript(() => {
    localStorage.setItem('fluxion.settings', '{"version":1,"theme":"dark"}');
    localStorage.setItem('fluxion.draft.1-2', '{"version":1,"text":"title Older","savedAt":1797828000000}');
    localStorage.setItem('fluxion.draft.3-4', '{"version":1,"text":"title Newer","savedAt":1797829000000}');
    localStorage.setItem(
      'fluxion.draft.5-6',
      '{"version":1,"text":"title Oldest\\nu_t = ε*u_xx\\n","savedAt":1797827000000,"name":"Named"}',
    );
    sessionStorage.setItem('fluxion.tab', '{"version":1,"text":"title Older","draft":"1-2"}');
  });
  await bench.open();
  await expect(bench.heading()).toHaveText('Older');
  await expect(page.locator('html')).toHaveAttribute('data-theme', 'dark');
  await bench.button('My problems').click();
  await expect(page.getByRole('dialog').getByRole('listitem')).toHaveText([/^Newer/, /^Older.*open/, /^Named/]);
  await bench.button(/^Named/).click();
  expect(await bench.text()).toBe('title Oldest\nu_t = ε*u_xx\n');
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
  await bench.button('Back to it').click();
  await bench.solved();
  expect(await bench.text()).toBe(`${HEAT}# mine`);

  const warned = page.waitForEvent('dialog').then((dialog) => dialog.accept().then(() => dialog.type()));
  await page.reload();
  expect(await warned).toBe('beforeunload');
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

  await bench.open('x in [0, 1]\nlet k = table("k.csv")\n(k*u_x)_x = -1\nu = 0 on boundary\n');
  await expect(bench.status).toContainText('Not solved');
  await choose('k.csv', Buffer.from('x,k\n0,1\n1,2\n'));
  await bench.solved();
  expect(decodeLink(new URL(await bench.link()).hash)).toMatchObject({
    files: new Map([['k.csv', expect.anything()]]),
  });
});

test('a slider leaves no trace in My problems, where a problem is renamed, duplicated, deleted and taken back', async ({
  bench,
  page,
}) => {
  const names = page.getByRole('dialog').getByRole('listitem').locator('strong');
  const slider = page.getByRole('slider', { name: 'D', exact: true });
  await bench.open(HEAT);
  await expect(bench.editor).toBeVisible();
  await slider.press('Home');
  await page.keyboard.press('ControlOrMeta+z');
  await slider.press('End');
  await page.reload();
  await expect(slider).toHaveAttribute('aria-valuetext', '1');
  await bench.button('My problems').click();
  await expect(page.getByText('There is none yet')).toBeVisible();

  await bench.button('Keep the open problem').click();
  await bench.button('Rename Cooling rod').click();
  await page.keyboard.type('Week 3\n');
  await expect(bench.button('Rename Week 3')).toBeFocused();
  await bench.button('Duplicate Week 3').click();
  await expect(names).toHaveText(['Week 3 (2)', 'Week 3']);
  await bench.button('Delete Week 3').click();
  await bench.button('Restore Week 3').click();
  await bench.button('Delete Week 3 (2)').click();
  await expectAccessible(page);
  await page.keyboard.press('Escape');
  await bench.button('Undo').click();

  await slider.press('Home');
  await page.reload();
  await bench.button('My problems').click();
  await expect(names).toHaveText(['Week 3', 'Week 3 (2)']);
  await bench.button('Delete Week 3').click();
  await page.reload();
  await bench.button('My problems').click();
  await expect(names).toHaveText(['Week 3 (2)']);
  await bench.button(/^Week 3/).click();
  await expect(slider).toHaveAttribute('aria-valuetext', '1');
});

test('all problems go to another browser with their files, once', async ({ bench, page, stranger }) => {
  const mesh = { name: 'a.msh', mimeType: 'text/plain', buffer: Buffer.from('not much of a mesh') };
  await bench.open(HEAT);
  await bench.button('My problems').click();
  await bench.button('Keep the open problem').click();
  await bench.open('title Meshed\n');
  await page.locator('header input[type=file]').setInputFiles(mesh);
  await expect(page.getByText('is attached')).toBeVisible();
  await page.keyboard.press('Escape');
  await bench.button('My problems').click();
  const saving = page.waitForEvent('download');
  await bench.button('Export all').click();
  const archive = await (await saving).path();

  const dialog = stranger.page.getByRole('dialog');
  const picker = dialog.locator('input[type=file]');
  await stranger.open('');
  await stranger.button('My problems').click();
  await picker.setInputFiles(mesh);
  await expect(dialog.getByRole('status')).toContainText('“a.msh” was not imported');
  await picker.setInputFiles(archive);
  await expect(dialog.getByRole('status')).toHaveText('2 problems imported.');
  await picker.setInputFiles(archive);
  await expect(dialog.getByRole('status')).toHaveText('0 problems imported; 2 already here.');
  await stranger.button(/^Meshed/).click();
  await expect(stranger.button('Remove a.msh')).toBeVisible();
  expect(decodeLink(new URL(await stranger.link()).hash)).toMatchObject({
    text: 'title Meshed\ndomain mesh "a.msh"\n',
    files: new Map([['a.msh', new Uint8Array(mesh.buffer)]]),
  });
});
