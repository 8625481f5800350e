// What the suites share.
import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { dist, execute } from '../bin/tasks/steps.js';

/** @param {number[]} values */
export const median = (values) => values.toSorted((a, b) => a - b)[Math.floor(values.length / 2)];

/** @param {(string | number | undefined)[]} cells */
export const printRow = ([name, ...figures]) =>
  console.log(
    (String(name).padEnd(26) + figures.map((figure) => String(figure ?? '').padStart(13)).join('')).trimEnd(),
  );

/** The built package. @returns {Promise<typeof import('../src/index.js')>} */
export const library = () => import(pathToFileURL(join(dist, 'node/index.js')).href);

/** A Python that has SciPy, if there is one. */
export const python = () =>
  ['python3', '/usr/bin/python3'].find((command) => spawnSync(command, ['-c', 'import scipy']).status === 0);

const WARMING_MS = 1000;

/**
 * The median wall time of a solve, from reading the text on, once the code has run for a second. The peer is to run
 * `between` the solves, so that a change in the machine's load falls on both.
 * @param {string} text @param {number} runs @param {() => unknown} [between]
 */
export async function warmSeconds(text, runs, between) {
  const { solve } = await library();
  for (const started = performance.now(); performance.now() - started < WARMING_MS;) await solve(text);
  const times = [];
  while (times.length < runs) {
    const started = performance.now();
    await solve(text);
    times.push((performance.now() - started) / 1000);
    between?.();
  }
  return median(times);
}

/** Solves in a process of its own, once cold and then `runs` times. `seconds` is the median of those. @param {string} text */
export function measured(text, runs = 7) {
  const input = JSON.stringify({ text, runs });
  /** @type {import('./measure.js').Measurement} */
  const { result, cold, warm, peakBytes } = JSON.parse(
    execute(process.execPath, ['bench/measure.js'], { input, stdio: ['pipe', 'pipe', 'inherit'] }),
  );
  if (result.status !== 'ok') throw new Error(result.diagnostics.map(({ message }) => message).join(' '));
  return { result, cold, seconds: median(warm), peakBytes };
}
