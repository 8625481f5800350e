import { execute } from '../bin/tasks/steps.js';

/**
 * @typedef {object} Peer An outside program that solves the same problem; README.md gives its protocol.
 * @property {string} name
 * @property {string} variable The environment variable that names its command.
 * @property {string[]} args
 * @property {(run: import('./measure.js').PeerRun) => number | undefined} error
 *
 * @typedef {object} Workload
 * @property {string} name
 * @property {string} text
 * @property {(last: import('../src/index.js').Output) => number | undefined} error The true error of the last output.
 * @property {Peer} [peer]
 */

const HEADINGS = ['', 'warm s', 'cold s', 'error', 'steps', 'remeshes', 'peak MB', 'time / peer'];

/** @param {number[]} values */
const median = (values) => values.toSorted((a, b) => a - b)[Math.floor(values.length / 2)];

/** @param {(string | number | undefined)[]} cells */
function printRow([name, ...figures]) {
  const line = String(name).padEnd(14) + figures.map((figure) => String(figure ?? '').padStart(12)).join('');
  console.log(line.trimEnd());
}

/** @param {Workload} workload */
function runWorkload({ name, text, error, peer }) {
  const command = peer && process.env[peer.variable];
  const input = JSON.stringify({ text, peer: command ? { command, args: peer.args } : undefined });
  /** @type {import('./measure.js').Measurement} */
  const { result, cold, warm, peakBytes, peerRuns } = JSON.parse(
    execute(process.execPath, ['bench/measure.js'], { input, stdio: ['pipe', 'pipe', 'inherit'] }),
  );
  const last = result.outputs.at(-1);
  if (result.status !== 'ok' || !last) {
    console.log(`${name}: ${result.status}. ${result.diagnostics.map(({ message }) => message).join(' ')}`);
    process.exitCode = 1;
    return;
  }
  const peerSeconds = median(peerRuns.map(({ seconds }) => seconds));
  printRow([
    name,
    median(warm).toFixed(3),
    cold.toFixed(3),
    error(last)?.toExponential(1),
    result.stats.steps,
    result.stats.remeshes,
    Math.round(peakBytes / 1e6),
    command ? (median(warm) / peerSeconds).toFixed(2) : '-',
  ]);
  if (!command) return;
  const [run] = peerRuns;
  printRow([`  ${peer.name}`, peerSeconds.toFixed(3), '', peer.error(run)?.toExponential(1), run.steps, run.remeshes]);
}

/**
 * Prints a row for each workload, and under it a row for its peer if that is at hand.
 * @param {string} title @param {Workload[]} workloads
 */
export function compare(title, workloads) {
  console.log(`\n${title}`);
  printRow(HEADINGS);
  workloads.forEach(runWorkload);
  const absent = new Set(workloads.flatMap(({ peer }) => (peer && !process.env[peer.variable] ? [peer.variable] : [])));
  for (const variable of absent) console.log(`Set ${variable} to time the peer too; see bench/README.md.`);
}
