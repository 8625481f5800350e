// The cost of the flux engines against the number of mesh points, which must be linear: no matrix may be dense.
import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { dist } from '../../bin/tasks/steps.js';

const BOUND = 13;
const POINTS = 1200;
const STEPS = 150;
const ROUNDS = 3;
const ENTRY = pathToFileURL(join(dist, 'node/index.js')).href;

const HEAT = 'u_t = u_xx + u*(1 - u)\nu = 1 + cos(2*pi*x)/2 at t = 0';
const PROBLEMS = {
  plain: `${HEAT}\nu_x = 0 on boundary`,
  periodic: `${HEAT}\nperiodic x`,
  'coupled ODE': `unknown u, V(t)\n${HEAT}\nV' = integral(u) - u(0.3, t)\nV = 0 at t = 0\nu_x = 0 at x = 0\nu_x = V at x = 1`,
};
/** Each method, and its points to an interval. */
const METHODS = { fd: 1, chebyshev: 6, keller: 1, fem: 1 };

/** Solves two texts in turn, and prints by how much the second raises the resident memory. */
const MEMORY_PROBE = `
  const { solve } = await import(process.argv[1]);
  await solve(process.argv[2]);
  const before = process.memoryUsage.rss();
  await solve(process.argv[3]);
  console.log(process.memoryUsage.rss() - before);`;

/**
 * @param {string} problem
 * @param {string} method
 * @param {number} cells
 */
const textOf = (problem, method, cells) =>
  `x in [0, 1]\nt in [0, ${STEPS}e-4]\n${problem}\nmethod ${method} adapt=off\nmesh ${cells}\nstepper bdf dt=1e-4\nverify off`;

/** @param {string[]} cells */
const printRow = ([name, ...figures]) => console.log(name.padEnd(24) + figures.map((one) => one.padStart(16)).join(''));

export default async function scaling() {
  /** @type {typeof import('../../src/index.js')} */
  const { solve } = await import(ENTRY);
  console.log(`\nFrom ${POINTS} to ${10 * POINTS} points, ${STEPS} steps; each ratio is to stay below ${BOUND}`);
  printRow(['', 'ms a step', 'time ratio', 'memory ratio']);
  for (const [method, points] of Object.entries(METHODS)) {
    for (const [name, problem] of Object.entries(PROBLEMS)) {
      const [tiny, ...texts] = [4 * points, POINTS, 10 * POINTS].map((all) =>
        textOf(problem, method, all / points + 1),
      );
      const best = [Infinity, Infinity];
      // The two sizes take turns, so that a change in the machine's load falls on both.
      for (let turn = 0; turn < 2 * ROUNDS; turn++) {
        const { status, stats } = await solve(texts[turn % 2]);
        if (status !== 'ok') throw new Error(`${method}, ${name}: ${status}`);
        best[turn % 2] = Math.min(best[turn % 2], stats.seconds / stats.steps);
      }
      const [small, large] = texts.map((text) =>
        Number(execFileSync(process.execPath, ['--input-type=module', '-e', MEMORY_PROBE, ENTRY, tiny, text])),
      );
      const ratios = [best[1] / best[0], large / small];
      const verdict = ratios.some((ratio) => ratio > BOUND) ? ['past the bound'] : [];
      printRow([
        `${method}, ${name}`,
        (1000 * best[1]).toFixed(2),
        ...ratios.map((ratio) => ratio.toFixed(1)),
        ...verdict,
      ]);
    }
  }
}
