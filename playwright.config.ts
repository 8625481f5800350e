import { defineConfig } from '@playwright/test';
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { CHROMIUM_FLAGS } from './bin/tasks/browser.js';

const chromiumOnPath = (process.env.PATH ?? '')
  .split(delimiter)
  .map((folder) => join(folder, 'chromium'))
  .find((path) => existsSync(path));

export default defineConfig({
  testDir: 'e2e',
  workers: 2,
  forbidOnly: true,
  // Guards against a hang on a busy machine, not measures of speed.
  timeout: 120_000,
  expect: { timeout: 30_000 },
  reporter: 'list',
  use: {
    viewport: { width: 1280, height: 720 },
    // Each new context would copy the whole site. The tests of working offline allow it.
    serviceWorkers: 'block',
    screenshot: 'only-on-failure',
    launchOptions: {
      executablePath: process.env.FLUXION_CHROMIUM || chromiumOnPath,
      args: CHROMIUM_FLAGS,
    },
  },
  // The server takes a free port, and Playwright hands its address to the tests as FLUXION_URL.
  webServer: {
    command: 'node bin/fluxion.js serve --port 0',
    wait: { stdout: /(?<fluxion_url>http:\/\/[\w.]+:\d+)/ },
    timeout: 60_000,
  },
});
