import { accessSync, constants, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { brotliDecompressSync } from 'node:zlib';
import { execute, fail, root, tool } from './steps.js';

export const CHROMIUM_FLAGS = [
  // Each context would load the address bar's own pages, which costs as much as a short test.
  '--disable-features=WebUIOmniboxPopup,WebUIOmniboxAimPopup,WebUIOmniboxFullPopup',
  // With no graphics card, painting through an emulated one is far slower than painting directly. WebGL still uses it.
  '--disable-gpu-rasterization',
  '--disable-gpu-compositing',
];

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
  const cache = join(root, 'node_modules/.cache/chromium');
  const archive = readFileSync(join(root, 'node_modules/@sparticuz/chromium/bin/al2023.tar.br'));
  mkdirSync(cache, { recursive: true });
  execute('tar', ['-xf', '-'], { cwd: cache, input: brotliDecompressSync(archive), stdio: ['pipe', 1, 2] });
  const fonts = `<dir>/usr/share/fonts</dir><dir>${join(tmpdir(), 'fonts')}</dir><cachedir>${cache}</cachedir>`;
  writeFileSync(join(cache, 'fonts.conf'), `<fontconfig>${fonts}</fontconfig>`);
  return {
    FLUXION_CHROMIUM: path,
    LD_LIBRARY_PATH: [join(cache, 'lib'), process.env.LD_LIBRARY_PATH].filter(Boolean).join(delimiter),
    FONTCONFIG_PATH: cache,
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
