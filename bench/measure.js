// One workload in a process of its own, so that the cold time and the peak memory are its alone.
// Reads { text, peer? } from standard input and prints a Measurement.
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { dist } from '../bin/tasks/steps.js';

/**
 * @typedef {{ seconds: number, steps?: number, remeshes?: number, error?: number, values?: number[] }} PeerRun
 * @typedef {object} Measurement
 * @property {import('../src/index.js').SolveResult} result Of the first solve.
 * @property {number} cold Seconds from the start of the process to the first result.
 * @property {number[]} warm Seconds of each later solve.
 * @property {number} peakBytes The most resident memory, over all the solves.
 * @property {PeerRun[]} peerRuns
 */

const WARM_RUNS = 7;

/** @type {{ text: string, peer?: { command: string, args: string[] } }} */
const { text, peer } = JSON.parse(readFileSync(0, 'utf8'));
/** @type {typeof import('../src/index.js')} */
const { solve } = await import(pathToFileURL(join(dist, 'node/index.js')).href);

const result = await solve(text);
const cold = performance.now() / 1000;
const warm = [];
const peerRuns = [];
// The two take turns, so that a change in the machine's load falls on both.
while (result.status === 'ok' && warm.length < WARM_RUNS) {
  const start = performance.now();
  await solve(text);
  warm.push((performance.now() - start) / 1000);
  if (peer) peerRuns.push(JSON.parse(execFileSync(peer.command, peer.args, { encoding: 'utf8' })));
}

/** @type {Measurement} */
const measurement = { result, cold, warm, peakBytes: 1024 * process.resourceUsage().maxRSS, peerRuns };
console.log(JSON.stringify(measurement));
