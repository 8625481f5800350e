// One workload in a process of its own, so that the cold time and the peak memory are its alone.
// Reads { text, runs } from standard input and prints a Measurement.
import { readFileSync } from 'node:fs';
import { library } from './tools.js';

/**
 * @typedef {object} Measurement
 * @property {import('../src/index.js').SolveResult} result Of the first solve.
 * @property {number} cold Seconds from the start of the process to the first result.
 * @property {number[]} warm Seconds of each later solve.
 * @property {number} peakBytes The most resident memory, over all the solves.
 */

/** @type {{ text: string, runs: number }} */
const { text, runs } = JSON.parse(readFileSync(0, 'utf8'));
const { solve } = await library();

const result = await solve(text);
const cold = performance.now() / 1000;
const warm = [];
while (result.status === 'ok' && warm.length < runs) {
  const start = performance.now();
  await solve(text);
  warm.push((performance.now() - start) / 1000);
}

/** @type {Measurement} */
const measurement = { result, cold, warm, peakBytes: 1024 * process.resourceUsage().maxRSS };
console.log(JSON.stringify(measurement));
