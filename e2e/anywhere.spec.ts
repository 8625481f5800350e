import type { Locator, Page } from '@playwright/test';
import { readdirSync } from 'node:fs';
import { resolve } from 'node:path';
import { expect, expectAccessible, HEAT, test } from './workbench.js';

test.use({ contextOptions: { reducedMotion: 'reduce' } });

test.describe('from a sub-path of a static host', () => {
  test.use({ serviceWorkers: 'allow' });

  test('the page updates without losing the draft, and works offline', async ({ bench, page, host, faults }) => {
    await bench.open(HEAT, host.site);
    await bench.type('# mine', 'End');
    await page.waitForFunction(() => navigator.serviceWorker.controller);
    const kept = await page.evaluate(async () => {
      const cache = await caches.open((await caches.keys())[0]);
      return (await cache.keys()).map(({ url }) => new URL(url).pathname.split('/').at(-1));
    });
    const built = readdirSync(resolve(process.env.FLUXION_DIST || 'dist', 'site/assets'));
    expect(built.filter((name) => !/^KaTeX.*\.(ttf|woff)$/.test(name) && !kept.includes(name))).toEqual([]);

    host.filter = (name, body) => {
      if (name === 'sw.js') return String(body).replace(/(index\.html.,revision:.)/, '$1next');
      return name === 'index.html' ? String(body).replace('<body', '<body data-version="next"') : body;
    };
    await page.evaluate(() => navigator.serviceWorker.ready.then((registration) => void registration.update()));
    await expect(page.getByText('A new version of Fluxion is ready')).toBeVisible();
    await page.keyboard.type(' still');
    await bench.button('Reload').click();
    await expect(page.locator('body')).toHaveAttribute('data-version', 'next');
    expect(await bench.text()).toBe(`${HEAT}# mine still`);

    host.stop();
    await page.goto(`${host.site}?from=mail`);
    await expect(bench.editor).toContainText('# mine still');
    await bench.example(/L-shape/);
    await expect(bench.status).toContainText(/Within tolerance.*dg/);
    await bench.button('Reference').click();
    await expect(page.getByRole('heading', { name: 'Writing a problem' })).toBeVisible();
    expect(faults.splice(0).filter((fault) => !/ERR_CONNECTION_REFUSED|fetching the script/.test(fault))).toEqual([]);
  });
});

test('the built page lets in no inline script, no eval and nothing from another origin', async ({
  bench,
  page,
  host,
  faults,
}) => {
  const asked: string[] = [];
  host.filter = (name, body) => (asked.push(name), body);
  await bench.open(HEAT);
  await bench.solved();
  const refused = await page.evaluateHandle((other) => {
    const directives = new Set<string>();
    addEventListener('securitypolicyviolation', (event) =>
      directives.add(`${event.effectiveDirective} ${event.blockedURI.startsWith('http') ? 'other' : event.blockedURI}`),
    );
    const add = (tag: string, properties: object) =>
      document.body.append(Object.assign(document.createElement(tag), properties));
    add('script', { textContent: 'document.title = "ran"' });
    add('script', { src: `${other}sw.js` });
    add('img', { src: `${other}icon.svg` });
    add('link', { rel: 'stylesheet', href: `${other}icon.svg` });
    add('iframe', { src: other });
    fetch(other).catch(() => undefined);
    Reflect.apply(setTimeout, window, ['document.title = "ran"']);
    return directives;
  }, host.site);
  await expect
    .poll(() => refused.evaluate((directives) => [...directives].sort()))
    .toEqual([
      'connect-src other',
      'frame-src other',
      'img-src other',
      'script-src eval',
      'script-src-elem inline',
      'script-src-elem other',
      'style-src-elem other',
    ]);
  expect(asked).toEqual([]);
  await expect(page).toHaveTitle(/Cooling rod/);
  expect(faults.splice(0).filter((fault) => !/Content Security Policy/.test(fault))).toEqual([]);
});

async function tabTo(page: Page, wanted: Locator, key = 'Tab'): Promise<void> {
  await expect(wanted).toBeAttached();
  for (let i = 0; i < 60 && !(await wanted.evaluate((element) => element === document.activeElement)); i++)
    await page.keyboard.press(key);
  await expect(wanted).toBeFocused();
}

test('by keyboard alone: look a word up, try an example, edit it, move a slider, play and share', async ({
  bench,
  page,
}) => {
  const { keyboard } = page;
  const requests: string[] = [];
  page.on('request', (request) => requests.push(request.url()));
  await bench.open(HEAT);
  await expect(bench.editor).toBeVisible();
  // With reduced motion, nothing plays until it is asked to.
  await expect(bench.time).toHaveText('t = 1');
  await expect(bench.button('Play')).toBeVisible();
  expect(requests.filter((url) => url.includes('Manual'))).toEqual([]);

  await tabTo(page, bench.button('Reference'));
  await keyboard.press('Enter');
  const manual = page.getByRole('region', { name: 'Text of the reference' });
  await expect(page.getByRole('searchbox')).toBeFocused();
  await keyboard.type('periodic joined');
  await expect(manual.getByRole('row').nth(1)).toContainText('The two ends of x joined');
  await expect(manual.locator('mark').first()).toHaveText('periodic');
  await expectAccessible(page);
  await keyboard.press('ControlOrMeta+a');
  await keyboard.type('keller');
  await expect(manual.getByRole('button', { name: /^keller: the box scheme/ }).first()).toBeVisible();
  await keyboard.press('ControlOrMeta+a');
  await keyboard.press('Delete');
  await tabTo(page, bench.button('Try it').first());
  await keyboard.press('Enter');
  await expect(bench.heading()).toHaveText('A cooling rod');

  await tabTo(page, page.getByRole('textbox', { name: 'Problem text' }));
  await keyboard.press('ControlOrMeta+End');
  await keyboard.type('# by keys');
  await tabTo(page, page.getByRole('slider', { name: 'h', exact: true }));
  await keyboard.press('End');
  await tabTo(page, page.getByRole('slider', { name: 'Time' }));
  await bench.solved();
  await keyboard.press('Space');
  await expect(bench.button('Pause playback')).toBeVisible();
  await keyboard.press('Space');
  await tabTo(page, bench.button('Share'), 'Shift+Tab');
  await keyboard.press('Enter');
  await tabTo(page, page.getByRole('textbox', { name: 'Link' }));
  await keyboard.press('Escape');
  await expect(bench.button('Share')).toBeFocused();
  await tabTo(page, bench.button('Skip to the plots'), 'Shift+Tab');
  await keyboard.press('Enter');
  await expect(page.getByRole('region', { name: 'Results' })).toBeFocused();
  expect(await bench.text()).toMatch(/param h = 20 .*# by keys$/s);
});

test.describe('on a phone', () => {
  test.use({ viewport: { width: 360, height: 740 }, isMobile: true, hasTouch: true, colorScheme: 'dark' });

  test('the text is edited with the phone’s own keyboard, and every command is in reach', async ({ bench, page }) => {
    await bench.open(HEAT);
    await bench.solved();
    await page.getByRole('textbox', { name: 'Problem text' }).fill(HEAT.replace('Cooling rod', 'On the bus'));
    await expect(bench.heading()).toHaveText('On the bus');
    for (const name of ['My problems', 'Reference', 'Share']) {
      await expect(bench.button(name)).toBeInViewport({ ratio: 1 });
      await bench.button(name).tap();
      await expect(page.getByRole('dialog', { name })).toBeInViewport({ ratio: 1 });
      if (name === 'Reference') await expectAccessible(page);
      await bench.button('Close').tap();
    }
    await bench.button('More').tap();
    await expect(page.getByRole('menuitem')).toContainText(['Open', 'Save', 'Present', 'light theme']);
    await page.getByRole('menuitem', { name: 'Present' }).tap();
    await expect(page.getByRole('slider', { name: 'D', exact: true })).toBeInViewport({ ratio: 1 });
    await bench.button('End the presentation').tap();
    await expect(bench.editor).toHaveCount(0);
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(360);
  });
});
