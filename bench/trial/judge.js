// Holds a result against the promise.

/**
 * @typedef {object} Judgement
 * @property {'within' | 'outside' | 'silently wrong' | 'warned' | 'failed' | 'refused' | 'too slow' | 'crashed'} outcome
 *   `outside` is up to three times the tolerance with no warning.
 * @property {string} [method]
 * @property {number} [excess] The largest true error over what is allowed.
 * @property {number} [effectivity] Estimate over true error at the end, where that is above rounding.
 * @property {string} [message]
 * @property {number} [seconds]
 */

/** By the number of space variables. */
export const METHODS = [
  [],
  ['bspline', 'monomial', 'chebyshev', 'fd', 'keller', 'fem', 'hermite'],
  ['fd', 'osc', 'dg', 'cdg', 'fitted-dg'],
  ['fd', 'dg'],
];

const ROUNDING = 1e-11;
/** A user with no exact solution would not get this warning, so it does not count. */
const FROM_EXACT = /differs from this formula/;

/** @param {import('./problems.js').Sample} sample @param {import('../../src/index.js').SolveResult} result @returns {Judgement} */
export function judge({ tolerance }, { status, method, diagnostics, outputs, stats }) {
  const told = diagnostics.filter(({ message }) => !FROM_EXACT.test(message));
  const message = (told.find(({ severity }) => severity === 'error') ?? told.at(0))?.message;
  const common = { method: method ?? undefined, message, seconds: stats.seconds };
  if (status !== 'ok')
    return {
      outcome: /fault of its own/.test(message ?? '') ? 'crashed' : status === 'invalid' ? 'refused' : 'failed',
      ...common,
    };
  const excesses = outputs.flatMap(({ errors = {}, reports }) =>
    Object.entries(errors).map(([name, { l2 }]) => {
      const peak = Math.max(...outputs.map((output) => output.reports[`peak_${name}`]));
      const absolute = tolerance.absolute ?? tolerance.relative * Math.min(1, peak);
      return l2 / Math.sqrt(reports.volume) / (absolute + tolerance.relative * reports[`size_${name}`]);
    }),
  );
  const excess = Math.max(...excesses);
  const { errors = {}, estimate, reports } = outputs[outputs.length - 1];
  const error = Math.max(...Object.values(errors).map(({ l2 }) => l2));
  const effectivity = error > ROUNDING * reports.peak_u * Math.sqrt(reports.volume) ? estimate / error : undefined;
  const outcome = excess <= 1 ? 'within' : told.length > 0 ? 'warned' : excess <= 3 ? 'outside' : 'silently wrong';
  return { outcome, excess, effectivity, ...common };
}

/** @param {Judgement} judgement */
export const isWellEstimated = ({ effectivity = 1 }) => effectivity >= 1 / 3 && effectivity <= 3;
