// Table 5.1 of Cangiani, Chapman, Georgoulis and Jensen: the unknowns of the concentration over 500 steps.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { root } from '../../bin/tasks/steps.js';
import { library, printRow } from '../tools.js';

/** The paper's continuous run still takes every fifth step with plain DG, which a huge jumptol does too. */
const ROWS = [
  { name: 'continuous', region: 'jumptol=1e9', printed: 219_470 },
  { name: '1e-3', region: 'jumptol=1e-3', printed: 323_488 },
  { name: '1e-4', region: 'jumptol=1e-4', printed: 355_328 },
  { name: '1e-5', region: 'jumptol=1e-5', printed: 382_384 },
  { name: 'DG', region: 'region=none', printed: 512_000 },
];

export default async () => {
  const { solve } = await library();
  const text = readFileSync(join(root, 'src/run/cases/plane-convection/quarter-five-spot.pde'), 'utf8');
  console.log(
    '\nThe quarter five-spot: the sum of the unknowns of the concentration, which should be within 4% of the paper.',
  );
  printRow(['jumptol', 'sum', 'paper', 'off by', 'seconds']);
  for (const { name, region, printed } of ROWS) {
    const { stats } = await solve(text.replace('region=auto jumptol=1e-3 every=5', region));
    const off = stats.dofsum / printed - 1;
    printRow([name, stats.dofsum, printed, `${(100 * off).toFixed(1)}%`, stats.seconds.toFixed(1)]);
    if (!(Math.abs(off) < 0.04)) process.exitCode = 1;
  }
};
