// The cost of the flux engines against the number of mesh points, which must be linear: no matrix may be dense.
import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';

const BOUND = 13;
const POINTS = 1500;
const STEPS = [10, 110];

const HEAT = 'u_t = u_xx + u*(1 - u)\nu = 1 + cos(2*pi*x)/2 at t = 0';
const PROBLEMS = {
  plain: `${HEAT}\nu_x = 0 on boundary`,
  periodic: `${HEAT}\nperiodic x`,
  'coupled ODE': `unknown u, V(t)\n${HEAT}\nV' = integral(u) - u(0.3, t)\nV = 0 at t = 0\nu_x = 0 at x = 0\nu_x = V at x = 1`,
};
/** Each method, and its points to an interval. */
const METHODS = { fd: 1, chebyshev: 6, keller: 1, fem: 1 };

/**
 * @param {string} problem
 * @param {string} method
 * @param {number} cells
 * @param {number} steps
 */
function measure(problem, method, cells, steps) {
  const steering = `method ${method} adapt=off\nmesh ${cells}\nstepper bdf dt=1e-4\nverify off`;
  const text = `x in [0, 1]\nt in [0, ${steps}e-4]\n${problem}\n${steering}`;
  const script = fileURLToPath(new URL('../measure.js', import.meta.url));
  /** @type {import('../measure.js').Measurement} */
  const { result, warm, peakBytes } = JSON.parse(
    execFileSync(process.execPath, [script], { input: JSON.stringify({ text }), encoding: 'utf8' }),
  );
  if (result.status !== 'ok')
    throw new Error(`${method}: ${result.diagnostics.map(({ message }) => message).join(' ')}`);
  return { seconds: Math.min(...warm), peakBytes };
}

/**
 * The time of a step is the difference of a long and a short run, and the memory is what a run takes beyond one on a tiny mesh.
 * @param {string} problem
 * @param {string} method
 * @param {number} cells
 */
function cost(problem, method, cells) {
  const [short, long] = STEPS.map((steps) => measure(problem, method, cells, steps));
  const bytes = long.peakBytes - measure(problem, method, 5, STEPS[0]).peakBytes;
  return { step: (long.seconds - short.seconds) / (STEPS[1] - STEPS[0]), bytes };
}

/** @param {string[]} cells */
const printRow = ([name, ...figures]) => console.log(name.padEnd(24) + figures.map((one) => one.padStart(14)).join(''));

export default function scaling() {
  console.log(`\nFrom ${POINTS} to ${10 * POINTS} points; each ratio is to stay below ${BOUND}`);
  printRow(['', 'ms a step', 'time ratio', 'memory ratio']);
  for (const [method, points] of Object.entries(METHODS)) {
    for (const [name, problem] of Object.entries(PROBLEMS)) {
      const [small, large] = [1, 10].map((factor) => cost(problem, method, (factor * POINTS) / points + 1));
      const ratios = [large.step / small.step, large.bytes / small.bytes];
      const verdict = ratios.some((ratio) => ratio > BOUND) ? ['past the bound'] : [];
      printRow([
        `${method}, ${name}`,
        (1000 * large.step).toFixed(2),
        ...ratios.map((ratio) => ratio.toFixed(1)),
        ...verdict,
      ]);
    }
  }
}
