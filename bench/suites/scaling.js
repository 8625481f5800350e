// Time and memory at ten times the usual size, for each family of engines. Those of the flux engines must grow linearly.
import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { dist } from '../../bin/tasks/steps.js';
import { FAMILIES } from '../families.js';
import { library, measured, printRow } from '../tools.js';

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

function families() {
  console.log('\nAt the usual size and at ten times the cells. Warm seconds, and the peak of the whole process.');
  printRow(['', 'unknowns', 'seconds', 'peak MB', '10x unknowns', '10x seconds', '10x peak MB', 'time ratio']);
  for (const { name, sizes, textAt } of FAMILIES) {
    const [small, large] = sizes.map((size, k) => measured(textAt(size), k === 0 ? 9 : 3));
    const figures = [small, large].flatMap(({ result, seconds, peakBytes }) => [
      result.outputs.at(-1)?.dofs,
      seconds.toFixed(3),
      Math.round(peakBytes / 1e6),
    ]);
    printRow([name, ...figures, (large.seconds / small.seconds).toFixed(1)]);
  }
}

async function fluxEngines() {
  const { solve } = await library();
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
      const verdict = ratios.some((ratio) => ratio > BOUND) ? ['missed'] : [];
      printRow([
        `${method}, ${name}`,
        (1000 * best[1]).toFixed(2),
        ...ratios.map((ratio) => ratio.toFixed(1)),
        ...verdict,
      ]);
    }
  }
}

export default async function scaling() {
  families();
  await fluxEngines();
}
