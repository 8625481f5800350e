// Poisson's equation on a square, from text to answer: against SciPy's SuperLU, and as the mesh grows.
import { execute } from '../../bin/tasks/steps.js';
import { measured, median, printRow, python as findPython } from '../tools.js';

/** @param {number} intervals @param {string} solver */
const text = (intervals, solver) => `
x in [0, 1]
y in [0, 1]
-lap(u) = 2*pi^2*sin(pi*x)*sin(pi*y)
u = 0 on boundary
exact u = sin(pi*x)*sin(pi*y)
method fd adapt=off
mesh ${intervals}, ${intervals}
solver ${solver}
`;

const MULTIGRID = 'multigrid tol=1e-6';

/**
 * The peer runs before and after, from this process. Started from the measured one, its fork would make that fault in
 * every page of its memory again.
 * @param {string | undefined} python @param {number} runs @returns {number[]}
 */
const peerTimes = (python, runs) =>
  Array.from({ length: python ? runs : 0 }, () => {
    const env = { ...process.env, OMP_NUM_THREADS: '1' };
    return JSON.parse(execute(python ?? '', ['bench/peers/poisson.py'], { env, stdio: ['ignore', 'pipe', 'inherit'] }))
      .seconds;
  });

/** @param {number} intervals @param {string} solver @param {string} [python] */
function measure(intervals, solver, python) {
  const before = peerTimes(python, 2);
  const { result, cold, seconds, peakBytes } = measured(text(intervals, solver));
  const [{ dofs, errors }] = result.outputs;
  const peerSeconds = median([...before, ...peerTimes(python, 1)]);
  return {
    seconds,
    cold,
    peakBytes,
    dofs,
    error: errors?.u.l2 ?? NaN,
    cycles: result.stats.iterations,
    peerSeconds,
  };
}

export default () => {
  const python = findPython();
  console.log('\nPoisson on 512 by 512 intervals, with its estimate and true error. Error: the L2 norm.');
  printRow(['', 'warm s', 'cold s', 'error', 'peak MB', 'SuperLU s', 'time / peer']);
  for (const solver of [MULTIGRID, 'direct']) {
    const { seconds, cold, error, peakBytes, peerSeconds } = measure(512, solver, python);
    const ratio = python ? [peerSeconds.toFixed(3), (seconds / peerSeconds).toFixed(2)] : ['-', '-'];
    printRow([
      solver.split(' ')[0],
      seconds.toFixed(3),
      cold.toFixed(3),
      error.toExponential(1),
      Math.round(peakBytes / 1e6),
      ...ratio,
    ]);
  }
  if (!python) console.log('Install Python 3 with SciPy to time the peer too.');

  console.log('\nMultigrid as the mesh grows. Bytes an unknown: the peak, less that of 16 by 16 intervals.');
  printRow(['intervals', 'warm s', 'cycles', 'peak MB', 'ns / unknown', 'B / unknown']);
  const idle = measure(16, MULTIGRID).peakBytes;
  for (const intervals of [256, 512, 1024]) {
    const { seconds, cycles, peakBytes, dofs } = measure(intervals, MULTIGRID);
    printRow([
      `${intervals}²`,
      seconds.toFixed(3),
      cycles,
      Math.round(peakBytes / 1e6),
      Math.round((1e9 * seconds) / dofs),
      Math.round((peakBytes - idle) / dofs),
    ]);
  }
};
