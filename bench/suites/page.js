// The built page in Chromium: how soon it answers, how smoothly it runs, and what it loads and keeps.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { dist, root, tool } from '../../bin/tasks/steps.js';
import { findChromium, finished, openSite } from '../page/browser.js';
import { activitySince, dragSlider, firstDrawing } from '../page/probes.js';
import { median, printRow } from '../tools.js';

/** @typedef {Awaited<ReturnType<typeof openSite>>} Site @typedef {import('@playwright/test').Page} Page */

/** @param {string} name */
const example = (name) => readFileSync(join(root, 'public/examples', `${name}.pde`), 'utf8');

const HEAT = example('heat');
const BURGERS = example('burgers-two-fronts').replace(/param eps = \S+/, 'param eps = 1e-2');
const GRAY_SCOTT = example('gray-scott');
const L_SHAPE = `domain polygon((0,0), (1,0), (1,1), (-1,1), (-1,-1), (0,-1))
param a = 1 in [0, 2]
-lap(u) = 1 + a*x
u = 0 on boundary`;
const ROD = 'x in [0, 1]\nu_t = u_xx + 100*sin(20*t)\nu = 0 at t = 0\nu = 0 on boundary';
const LONG_RUN = `${ROD}\nt in [0, 1e3]\ntol 1e-8`;
const MILLION_STEPS = `${ROD}\nt in [0, 100]\nmethod fd adapt=off\nmesh 20\nstepper bdf dt=1e-4\ntol 0.1\nverify off`;
const LARGE_FIELD = `x in [0, 1]
y in [0, 1]
-lap(u) = 1
u = 0 on boundary
method fd adapt=off
mesh 1024, 1024`;

const WARMING_MOVES = 8;
const MOVES = 21;
const WATCH_MS = 4000;
/** The most that the page stores of a run. */
const BUDGET_MB = 128;

/** @param {string} name @param {number} value @param {number} aim @param {boolean} [met] */
const printFigure = (name, value, aim, met = value <= aim) =>
  printRow([name, Math.round(value), aim, met ? '' : 'missed']);

/** Until the first run has ended, the editor has loaded and the page is at rest on its last frame. @param {Page} page */
async function settle(page) {
  await finished(page);
  await page.locator('.monaco-editor .view-lines').waitFor();
  await page.getByRole('slider', { name: /^(Time|Refinement)$/ }).press('End');
  await page.waitForTimeout(500);
}

/** @param {Site} site */
async function sliders(site) {
  printRow(['Slider to plot', 'ms', 'aim']);
  for (const { label, text, aim, ...slider } of [
    { label: 'heat', text: HEAT, name: 'k', aim: 50 },
    { label: 'Burgers, eps 1e-2', text: BURGERS, name: 'eps', aim: 50 },
    { label: 'Poisson in the L-shape', text: L_SHAPE, name: 'a', steady: true, aim: 300 },
  ]) {
    const times = await site.visit(text, async (page) => {
      await settle(page);
      return page.evaluate(dragSlider, { ...slider, moves: WARMING_MOVES + MOVES });
    });
    printFigure(label, median(times.slice(WARMING_MOVES)), aim);
  }
}

/** @param {Page} page @param {string} button @param {() => Promise<unknown>} wait */
async function activityAfter(page, button, wait) {
  const since = await page.evaluate(() => performance.now());
  await page.getByRole('button', { name: button, exact: true }).click();
  await wait();
  return page.evaluate(activitySince, since);
}

/** Each run is started again once the editor has loaded, which is a long task of its own. @param {Site} site */
async function streaming(site) {
  printRow(['Longest task in a run', 'ms', 'aim']);
  for (const [label, text] of Object.entries({
    'a rod': LONG_RUN,
    'Gray-Scott': GRAY_SCOTT,
    'steady, 1024²': LARGE_FIELD,
  })) {
    const { longest } = await site.visit(text, async (page) => {
      await page.waitForFunction(firstDrawing);
      await page.locator('.monaco-editor .view-lines').waitFor();
      await page
        .getByRole('button', { name: 'Stop', exact: true })
        .evaluate((/** @type {HTMLElement} */ button) => button.click());
      await page.waitForTimeout(1000);
      return activityAfter(page, 'Run', async () => {
        if (text === LARGE_FIELD) await finished(page);
        await page.waitForTimeout(text === LARGE_FIELD ? 1000 : WATCH_MS);
      });
    });
    if (longest > 0) printFigure(label, longest, 100);
    else printRow([label, 'under 50', 100]);
  }
}

/** @param {Site} site */
async function playback(site) {
  printRow(['Playback', 'frames / s', 'aim']);
  for (const [label, text] of Object.entries({ 'Burgers, eps 1e-2': BURGERS, 'Gray-Scott': GRAY_SCOTT })) {
    const { rate } = await site.visit(text, async (page) => {
      await settle(page);
      await page.getByRole('slider', { name: 'Time' }).press('Home');
      await page.getByRole('button', { name: 'Play', exact: true }).click();
      const since = await page.evaluate(() => performance.now());
      await page.waitForTimeout(WATCH_MS / 2);
      return page.evaluate(activitySince, since);
    });
    printFigure(label, rate, 30, rate >= 30);
  }
}

/** Every file that has been asked for counts, whether or not the plot needs it. @param {Site} site */
async function bytes(site) {
  printRow(['Before the first plot', 'kB, gzipped', 'aim']);
  for (const [label, file] of Object.entries({ 'full page': 'index.html', embedded: 'embed.html' })) {
    /** @type {import('@playwright/test').Request[]} */
    const requests = [];
    const prepare = (/** @type {Page} */ page) => void page.on('requestfinished', (request) => requests.push(request));
    const timeOfPlot = async (/** @type {Page} */ page) => {
      await page.waitForFunction(firstDrawing);
      await page.waitForTimeout(1000);
      return page.evaluate(firstDrawing);
    };
    const drawnAt = await site.visit(HEAT, timeOfPlot, { file, prepare });
    const early = requests.filter(
      (request) => request.timing().startTime <= drawnAt && request.url().startsWith('http'),
    );
    const paths = new Set(early.map((request) => new URL(request.url()).pathname));
    const sizes = [...paths].map((path) => gzipSync(readFileSync(join(dist, 'site', path))).length);
    printFigure(label, sizes.reduce((sum, size) => sum + size, 0) / 1000, 700);
  }
}

/** @param {Site} site */
async function memory(site) {
  printRow(['Memory', 'page MB', 'process MB']);
  /** @param {string} label @param {Page} page */
  const print = async (label, page) => {
    const { heap, resident } = await site.memory(page);
    printRow([label, (heap / 1e6).toFixed(1), Math.round(resident / 1e6), heap > 1e6 * BUDGET_MB ? 'missed' : '']);
  };
  await site.visit(HEAT, async (page) => {
    await settle(page);
    for (let done = 100; done <= 500; done += 100) {
      await page.evaluate(dragSlider, { name: 'k', moves: 100, pause: 0 });
      await finished(page);
      if (done % 200 === 100) await print(`after ${done} re-solves`, page);
    }
  });
  await site.visit(MILLION_STEPS, async (page) => {
    await finished(page);
    await page.getByText(/1,?000,?00\d steps/).waitFor({ timeout: 1000 });
    await print('after a million steps', page);
  });
}

export default async function page() {
  const executable = findChromium();
  if (!executable) return console.log('\nThe page is skipped: install Chromium, or name one in FLUXION_CHROMIUM.');
  tool('vite', ['build', '--logLevel', 'warn'], { env: { ...process.env, NODE_ENV: 'production' } });
  const site = await openSite(executable);
  console.log(`\nThe built page in headless Chromium ${site.version}, at 1280 by 720.`);
  try {
    for (const part of [sliders, streaming, playback, bytes, memory]) await part(site);
  } finally {
    await site.close();
  }
}
