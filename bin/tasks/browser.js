import { accessSync, constants, mkdirSync, readFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { brotliDecompressSync } from 'node:zlib';
import { execute, fail, root, tool } from './steps.js';

/** @param {string} path */
function isExecutable(path) {
  try {
    accessSync(path, constants.X_OK);
    return true;
  } catch {
    return false;
  }
}

/** The Chromium that comes as an npm package, with the libraries and fonts that a bare Linux lacks. */
async function packagedChromium() {
  const { default: chromium } = await import('@sparticuz/chromium');
  const path = await chromium.executablePath();
  const libraries = join(root, 'node_modules/.cache/chromium');
  const archive = readFileSync(join(root, 'node_modules/@sparticuz/chromium/bin/al2023.tar.br'));
  mkdirSync(libraries, { recursive: true });
  execute('tar', ['-xf', '-'], { cwd: libraries, input: brotliDecompressSync(archive), stdio: ['pipe', 1, 2] });
  return {
    FLUXION_CHROMIUM: path,
    LD_LIBRARY_PATH: [join(libraries, 'lib'), process.env.LD_LIBRARY_PATH].filter(Boolean).join(delimiter),
    FONTCONFIG_PATH: process.env.FONTCONFIG_PATH ?? join(tmpdir(), 'fonts'),
  };
}

/**
 * Finds a Chromium, or installs one.
 * @returns {Promise<Record<string, string>>} The variables that lead Playwright to it.
 */
export async function browserVariables() {
  const named = process.env.FLUXION_CHROMIUM;
  if (named) return isExecutable(named) ? {} : fail(`FLUXION_CHROMIUM is "${named}", which is not a program.`);

  const folders = (process.env.PATH ?? '').split(delimiter);
  const onPath = ['chromium', 'google-chrome'].flatMap((name) => folders.map((folder) => join(folder, name)));
  const found = onPath.find(isExecutable);
  if (found) return { FLUXION_CHROMIUM: found };

  if (process.platform === 'linux' && process.arch === 'x64') return packagedChromium();

  tool('@playwright/test', ['install', 'chromium']);
  const { chromium } = await import('@playwright/test');
  return { FLUXION_CHROMIUM: chromium.executablePath() };
}
