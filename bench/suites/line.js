// bspline against Fortran BACOLI and SciPy, at equal true error.
import { execFileSync } from 'node:child_process';
import { catalytic, catalyticError, oneFront, twoFronts } from '../problems.js';
import { library, median, printRow, python, warmSeconds } from '../tools.js';

/**
 * @typedef {{ seconds: number, error?: number, values?: number[] }} PeerRun
 * @typedef {{ name: string, textAt: (tol: number) => string, args: (tol: number) => string[] }} Work
 */

/** @type {Work[]} */
const WORK = [
  ...['1e-3', '1e-4'].flatMap((eps) => [
    {
      name: `one front, ${eps}`,
      textAt: (/** @type {number} */ tol) => oneFront(eps, tol),
      args: (/** @type {number} */ tol) => ['front', `${tol}`, eps],
    },
    {
      name: `two fronts, ${eps}`,
      textAt: (/** @type {number} */ tol) => twoFronts(eps, tol),
      args: (/** @type {number} */ tol) => ['burgers', `${tol}`, eps],
    },
  ]),
  { name: 'catalytic', textAt: catalytic, args: (tol) => ['catalytic', `${tol}`] },
];
const RUNS = 7;
/** About the fewest intervals and the loosest tolerance with which SciPy reaches 1e-6. */
const SCIPY = ['bench/peers/burgers.py', '2000', '1e-6'];

/** The loosest tolerance, in half decades, from which on two in a row are as accurate as the peer. @param {Work['textAt']} textAt @param {number} error */
async function matching(textAt, error) {
  const { solve } = await library();
  let found;
  for (let k = 4; k <= 22; k++) {
    const tol = Number((10 ** (-k / 2)).toPrecision(1));
    const { outputs, stats } = await solve(textAt(tol));
    const last = outputs.at(-1);
    const own = last ? (last.errors?.u.l2 ?? catalyticError(Object.values(last.reports))) : Infinity;
    if (own > error) found = undefined;
    else if (found) return found;
    else found = { tol, error: own, steps: stats.steps };
  }
  throw new Error(`No tolerance gives an error of ${error}.`);
}

/** Prints a row, and returns our time over the peer's. @param {string} name @param {Work['textAt']} textAt @param {() => PeerRun} runPeer @param {number} runs */
async function race(name, textAt, runPeer, runs) {
  const first = runPeer();
  const peerError = first.error ?? catalyticError(first.values ?? []);
  const { tol, error, steps } = await matching(textAt, peerError);
  const theirs = [first.seconds];
  const ours = await warmSeconds(textAt(tol), RUNS, () => theirs.length < runs && theirs.push(runPeer().seconds));
  const ratio = ours / median(theirs);
  printRow([
    name,
    tol.toExponential(0),
    error.toExponential(1),
    steps,
    ours.toFixed(3),
    peerError.toExponential(1),
    median(theirs).toFixed(3),
    ratio.toPrecision(2),
  ]);
  return ratio;
}

/** @param {string} command @param {string[]} args @returns {PeerRun} */
const outside = (command, args) =>
  JSON.parse(execFileSync(command, args, { encoding: 'utf8', env: { ...process.env, OMP_NUM_THREADS: '1' } }));

export default async () => {
  const headings = ['our tol', 'error', 'steps', 'seconds', 'its error', 'its seconds', 'time / peer'];
  const bacoli = process.env.FLUXION_BACOLI;
  console.log("\nBurgers' equation and the catalytic reaction, verify off, as accurately as BACOLI at its tolerance.");
  if (bacoli) {
    printRow(['', ...headings]);
    const ratios = [];
    for (const { name, textAt, args } of WORK)
      for (const tol of [1e-4, 1e-6, 1e-8])
        ratios.push(await race(`${name}, ${tol.toExponential()}`, textAt, () => outside(bacoli, args(tol)), RUNS));
    const mean = Math.exp(ratios.reduce((sum, ratio) => sum + Math.log(ratio), 0) / ratios.length);
    console.log(`Geometric mean ${mean.toFixed(2)} (aim: 0.7), largest ${Math.max(...ratios).toFixed(2)} (aim: 1.2).`);
  } else console.log('Skipped: FLUXION_BACOLI names no command. See bench/README.md.');

  console.log("\nTwo fronts with eps 1e-3, as accurately as SciPy's solve_ivp at about 1e-6 (aim: 0.02).");
  const scipy = python();
  if (!scipy) return console.log('Skipped: Python 3 with SciPy is not installed.');
  printRow(['', ...headings]);
  await race(
    'two fronts, 1e-3',
    (tol) => twoFronts('1e-3', tol),
    () => outside(scipy, SCIPY),
    3,
  );
};
