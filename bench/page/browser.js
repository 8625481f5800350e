// The built site in Chromium, served by the command line's own server.
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { chromium } from '@playwright/test';
import { runnerImport } from 'vite';
import { CHROMIUM_FLAGS } from '../../bin/tasks/browser.js';
import { root } from '../../bin/tasks/steps.js';
import { watchPage } from './probes.js';

/** @typedef {import('@playwright/test').Page} Page */

export const findChromium = () =>
  [
    process.env.FLUXION_CHROMIUM,
    ...(process.env.PATH ?? '')
      .split(delimiter)
      .flatMap((folder) => ['chromium', 'google-chrome'].map((name) => join(folder, name))),
    chromium.executablePath(),
  ].find((path) => path && existsSync(path));

/** @param {Page} page */
export const finished = (page) => page.locator('footer[data-phase="done"]').waitFor({ state: 'attached' });

/** @param {string} executablePath */
export async function openSite(executablePath) {
  const { module: links } = await runnerImport(join(root, 'src/files/link.ts'), { configFile: false });
  const browser = await chromium.launch({ executablePath, args: [...CHROMIUM_FLAGS, '--js-flags=--expose-gc'] });
  const server = spawn(process.execPath, [join(root, 'bin/fluxion.js'), 'serve', '--port', '0'], {
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  process.on('exit', () => server.kill());
  const [printed] = await once(server.stdout, 'data');
  const address = `${/http:\/\/[\w.]+:\d+/.exec(String(printed))?.[0]}/`;
  return {
    version: browser.version(),

    /**
     * Opens a text in a context of its own. `prepare` runs before the page loads.
     * @template Result @param {string} text @param {(page: Page) => Promise<Result>} act
     * @param {{ file?: string, prepare?: (page: Page) => void }} [options]
     */
    async visit(text, act, { file = '', prepare } = {}) {
      const context = await browser.newContext({ viewport: { width: 1280, height: 720 }, serviceWorkers: 'block' });
      const page = await context.newPage();
      page.setDefaultTimeout(300_000);
      await page.addInitScript(watchPage);
      prepare?.(page);
      await page.goto(`${address}${file}#${links.encodeLink(text)}`);
      return act(page).finally(() => context.close());
    },

    /** After a collection of garbage: the page's objects and arrays, and all that its process holds, workers included. @param {Page} page */
    async memory(page) {
      const collect = () => globalThis.gc?.();
      await Promise.all([page.evaluate(collect), ...page.workers().map((worker) => worker.evaluate(collect))]);
      const heap = await (await page.context().newCDPSession(page)).send('Runtime.getHeapUsage');
      const { processInfo } = await (await browser.newBrowserCDPSession()).send('SystemInfo.getProcessInfo');
      const renderers = processInfo.filter(({ type }) => type === 'renderer').map(({ id }) => id);
      const sizes = execFileSync('ps', ['-o', 'rss=', '-p', renderers.join()], { encoding: 'utf8' });
      return {
        heap: heap.usedSize + heap.backingStorageSize,
        resident: 1024 * Math.max(...sizes.trim().split(/\s+/).map(Number)),
      };
    },

    async close() {
      await browser.close();
      server.kill();
    },
  };
}
