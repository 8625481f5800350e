// dg against FreeFEM on a corner singularity and on outflow layers.
import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { root } from '../../bin/tasks/steps.js';
import { library, median, printRow } from '../tools.js';

const WORK = [
  { name: 'L-shape', problem: 'l-shape-corner-singularity.pde', script: 'l-shape.edp' },
  { name: 'layers', problem: 'boundary-layers.pde', script: 'boundary-layers.edp' },
];
const WARMING_RUNS = 20;
const RUNS = 15;
/** The peer runs this often before and after. Between the solves, its fork would make this process fault in its pages again. */
const PEER_RUNS = 4;

/** Undefined if FreeFEM is not installed. @param {string} script */
function runPeer(script) {
  const { stdout } = spawnSync('FreeFem++-nw', ['-v', '0', join(root, 'bench/peers', script)], {
    encoding: 'utf8',
    env: { FF_LOADPATH: '/usr/lib/freefem++', ...process.env, OMP_NUM_THREADS: '1' },
  });
  const found = /dofs (\S+) l2 (\S+) seconds (\S+)/.exec(stdout ?? '');
  return found ? { dofs: Number(found[1]), error: Number(found[2]), seconds: Number(found[3]) } : undefined;
}

export default async () => {
  const { solve } = await library();
  console.log(
    '\nThe L-shape to 1e-6 and outflow layers to 1e-4 in L2. Processor seconds; neither side counts its true error.',
  );
  printRow(['', 'unknowns', 'error', 'seconds', 'time / peer']);
  for (const { name, problem, script } of WORK) {
    const text = readFileSync(join(root, 'src/run/cases/plane-general', problem), 'utf8');
    const [{ dofs, errors }] = (await solve(text)).outputs;
    const peerRuns = () => Array.from({ length: PEER_RUNS }, () => runPeer(script) ?? []).flat();
    const ours = [];
    const theirs = peerRuns();
    for (let run = -WARMING_RUNS; run < RUNS; run++) {
      const before = process.cpuUsage();
      await solve(text.replaceAll(/^(exact|report) .*/gm, ''));
      const { user, system } = process.cpuUsage(before);
      if (run >= 0) ours.push((user + system) / 1e6);
    }
    theirs.push(...peerRuns());
    const peerSeconds = median(theirs.map(({ seconds }) => seconds));
    const ratio = theirs.length > 0 ? (median(ours) / peerSeconds).toFixed(2) : '-';
    printRow([name, dofs, errors?.u.l2.toExponential(1) ?? '', median(ours).toFixed(3), ratio]);
    if (theirs.length > 0)
      printRow(['FreeFEM', theirs[0].dofs, theirs[0].error.toExponential(1), peerSeconds.toFixed(3)]);
    else console.log('Install FreeFem++ to time the peer too.');
  }
};
