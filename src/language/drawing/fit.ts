/**
 * A short formula through samples, by orthogonal least squares (Chen, Billings and Luo, "Orthogonal least squares methods
 * and their application to non-linear system identification"): terms join one at a time, each the one that gains most.
 */
import { times } from './script.js';

export interface Atom {
  readonly formula: string;
  readonly at: (x: number) => number;
  /** Below 1 for a term that is chosen only if it is clearly better than a plainer one. */
  readonly favour: number;
}

interface Fit {
  readonly terms: readonly string[];
  readonly at: (x: number) => number;
  /** Root mean square. */
  readonly misfit: number;
}

const MOST_TERMS = 8;
/** The root mean square misfit that will do, as a share of the curve's height: about the tremble of a hand. */
const CLOSE_ENOUGH = 0.015;
/** A term this near to a sum of the chosen ones would bring large coefficients that cancel. */
const LEAST_NOVELTY = 0.04;

function dot(a: Float64Array, b: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += a[i] * b[i];
  return sum;
}

function subtract(from: Float64Array, factor: number, vector: Float64Array): void {
  for (let i = 0; i < from.length; i++) from[i] -= factor * vector[i];
}

/** The terms of the formula, and its values. `height` is that of the curve as it was drawn. */
function fitted(atoms: readonly Atom[], places: readonly number[], values: readonly number[], height: number): Fit {
  // Each candidate is kept as its part orthogonal to the chosen ones, and its components along them.
  const candidates = atoms.map((atom) => {
    const rest = new Float64Array(places.length);
    for (let i = 0; i < rest.length; i++) rest[i] = atom.at(places[i]);
    return { atom, rest, size: dot(rest, rest), along: [] as number[] };
  });
  const chosen: { atom: Atom; along: number[]; weight: number }[] = [];
  const misfit = Float64Array.from(values);
  const allowed = places.length * (CLOSE_ENOUGH * height) ** 2;
  while (chosen.length < MOST_TERMS && dot(misfit, misfit) > allowed) {
    const gains = candidates.map(({ atom, rest, size }) => {
      const square = dot(rest, rest);
      return square > LEAST_NOVELTY * size ? (atom.favour * dot(rest, misfit) ** 2) / square : 0;
    });
    const gain = Math.max(0, ...gains);
    if (!(gain > allowed / 4)) break;
    const { atom, rest: best, along } = candidates[gains.indexOf(gain)];
    const [rest, square] = [best.slice(), dot(best, best)];
    const weight = dot(rest, misfit) / square;
    chosen.push({ atom, along: [...along], weight });
    subtract(misfit, weight, rest);
    for (const other of candidates) {
      const share = dot(other.rest, rest) / square;
      other.along.push(share);
      subtract(other.rest, share, rest);
    }
  }
  const weights = chosen.map(({ weight }) => weight);
  for (let k = chosen.length - 1; k > 0; k--) chosen[k].along.forEach((share, j) => (weights[j] -= share * weights[k]));
  const step = 10 ** Math.floor(Math.log10(height / 40));
  const kept = chosen
    .map(({ atom }, k) => ({ atom, weight: step * Math.round(weights[k] / step) }))
    .filter(({ weight }) => weight !== 0)
    .toSorted((a, b) => atoms.indexOf(a.atom) - atoms.indexOf(b.atom));
  return {
    misfit: Math.sqrt(dot(misfit, misfit) / places.length),
    terms: kept.map(({ atom, weight }) => times(weight, atom.formula)),
    at: (x) => kept.reduce((sum, { atom, weight }) => sum + weight * atom.at(x), 0),
  };
}

/** A greedy first choice can be a poor one, so each set of terms is tried. Of the fits that are close, the shortest wins. */
export function plainestFit(
  sets: readonly (readonly Atom[])[],
  places: readonly number[],
  values: readonly number[],
  height: number,
): Fit {
  const fits = sets.map((atoms) => fitted(atoms, places, values, height));
  const close = 1.5 * Math.max(CLOSE_ENOUGH * height, Math.min(...fits.map(({ misfit }) => misfit)));
  const lengthOf = ({ terms, misfit }: Fit): number => (misfit <= close ? terms.join('').length : Infinity);
  return fits.reduce((best, fit) => (lengthOf(fit) < lengthOf(best) ? fit : best));
}
