/** What can be said of a delay equation before it is solved. */
import { error, warning, type Diagnostic } from '../../language/index.js';
import { contains, evaluate, nodesOf, partial, TIME, unknown, variable, type Expr } from '../../symbolic/index.js';
import { figure } from '../task.js';
import { X, type LineModel } from './model.js';
import { lagsOf } from './past.js';

/** The rightmost root of s = −k + b exp(−s τ) is −k + W(b τ exp(k τ)) / τ, with W the principal branch of Lambert's function. */
export function rightmostRoot(k: number, b: number, tau: number): { growth: number; frequency: number } {
  // With w = (s + k) τ the equation is w exp(w) = b τ exp(k τ), taken in logarithms because k τ may be large.
  const logSize = Math.log(Math.abs(b) * tau) + k * tau;
  const solve = (rising: (w: number) => number, from: number, to: number): number => {
    let [low, high] = [from, to];
    for (let halvings = 0; halvings < 200; halvings++) {
      if (rising((low + high) / 2) < logSize) low = (low + high) / 2;
      else high = (low + high) / 2;
    }
    return low;
  };
  if (b > 0) return { growth: solve((w) => w + Math.log(w), 0, Math.max(1, logSize)) / tau - k, frequency: 0 };
  if (logSize <= -1) return { growth: -solve((v) => Math.log(v) - v, 0, 1) / tau - k, frequency: 0 };
  // w = −η cot η + iη for some η in (0, π)
  const eta = solve((e) => Math.log(e / Math.sin(e)) - e / Math.tan(e), 0, Math.PI);
  return { growth: -eta / Math.tan(eta) / tau - k, frequency: eta / tau };
}

/** The least eigenvalue of −d²/dx² with the model's ends, if each end gives the value or the slope. */
function lowestEigenvalue({ ends, periodic, from, to }: LineModel): number | undefined {
  if (periodic) return 0;
  const orders = ends.map((given) =>
    nodesOf(
      given.map(({ residual }) => residual),
      'unknown',
    ).map((leaf) => leaf.orders[0] + 2 * leaf.orders[TIME]),
  );
  if (!orders.every((end) => end.length === 1 && end[0] < 2)) return undefined;
  return ((orders.flat().filter((order) => order === 0).length * Math.PI) / (2 * (to - from))) ** 2;
}

/** For u_t = a₁ u_xx + a₀ u + a₂ u(x, t − τ) + f with constant coefficients, the lowest mode obeys y' = −k y + a₂ y(t − τ). */
function lowestMode(model: LineModel): { k: number; b: number } | undefined {
  const { problem, fields, scalars, delays } = model;
  const [delay] = delays;
  if (fields.length + scalars.length !== 1 || delays.length !== 1 || !problem.traits.linear) return undefined;
  if (delay.args[0] !== unknown(0) || delay.args[1] !== X) return undefined;
  const { residual } = model.equations.at(0) ?? model.scalarEquations[0];
  const varies = (node: Expr): boolean => node === X || node === variable(TIME);
  const [mass, a0, drift, a1, a2] = [
    unknown(0, [0, 0, 0, 1]),
    unknown(0),
    unknown(0, [1, 0, 0, 0]),
    unknown(0, [2, 0, 0, 0]),
    delay,
  ].map((leaf) => {
    const coefficient = partial(residual, leaf);
    return contains(coefficient, varies) ? NaN : evaluate(coefficient, problem.parameters);
  });
  const eigenvalue = a1 === 0 ? 0 : lowestEigenvalue(model);
  const [k, b] = [(a0 - a1 * (eigenvalue ?? NaN)) / mass, -a2 / mass];
  const plain = drift === 0 && nodesOf([residual], 'unknown').every(({ orders }) => orders[0] + 2 * orders[TIME] <= 2);
  return plain && Number.isFinite(k + b) && b !== 0 ? { k, b } : undefined;
}

export interface Stability {
  readonly unstable: boolean;
  readonly message: string;
}

/**
 * The criterion of Lubo and Duressa, |a₂| < k, and what happens beyond it. Only for one linear equation with constant
 * coefficients and one constant delay; of others nothing is claimed.
 */
export function delayStability(model: LineModel): Stability | undefined {
  const { time } = model.problem;
  const mode = time && lowestMode(model);
  if (!time || !mode) return undefined;
  const lags = lagsOf(model, model.delays[0], time);
  const [tau, { k, b }] = [lags[0], mode];
  if (!(tau > 0) || lags.some((lag) => Math.abs(lag - tau) > 1e-9 * tau)) return undefined;
  const { growth, frequency } = rightmostRoot(k, b, tau);
  const unstable = growth * tau > 1e-9;
  const period = frequency > 0 ? `, oscillating with period ${figure((2 * Math.PI) / frequency)}` : '';
  const critical =
    b < -Math.abs(k)
      ? `The critical delay is ${figure(Math.acos(k / b) / Math.sqrt(b * b - k * k))}: it is stable below that.`
      : '';
  const always = critical || `That is so for every delay.`;
  const verdict = unstable ? 'unstable' : growth * tau < -1e-9 ? 'stable' : 'on the edge of stability';
  return {
    unstable,
    message: `The delay equation is ${verdict}: its slowest mode goes like exp(${figure(growth)} t)${period}. ${always}`,
  };
}

export function checkDelays(model: LineModel): Diagnostic[] {
  const { time, traits, steering } = model.problem;
  if (!time || !traits.delay) return [];
  const lags = model.delays.flatMap((delay) => lagsOf(model, delay, time));
  if (!lags.every((lag) => lag >= 0) || Math.max(...lags) === 0) {
    return [
      error(
        traits.delay,
        'This delay is not positive, so it asks for a present or future value. Write it as t - tau with tau above 0.',
      ),
    ];
  }
  const step = steering.stepper?.options.find(({ name }) => name === 'dt');
  const shortest = Math.min(...lags);
  if (step && step.value.kind !== 'list' && (step.value.value ?? 0) > shortest * (1 + 1e-9)) {
    return [
      error(
        step.valuePlace,
        `A fixed step cannot be longer than the shortest delay, ${figure(shortest)}. Make dt smaller.`,
      ),
    ];
  }
  const stability = delayStability(model);
  return stability?.unstable ? [warning(traits.delay, stability.message)] : [];
}
