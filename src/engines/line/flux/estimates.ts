/** How well a mesh follows a piecewise polynomial, judged from that polynomial alone. */
import type { LineField } from '../../../field/field.js';

/**
 * The rate at which a_d / h^d, the top Legendre coefficient over the width's power, changes across the left and the right
 * end of each cell: entries 2 · (cell · components + c) and the next. For linear cells that is u_xx / 2. An end of a stretch
 * copies the cell's other end.
 */
export function bends(
  { breaks, components, degree, coefficients }: LineField,
  stretches: readonly number[],
): Float64Array {
  const rates = new Float64Array(2 * (breaks.length - 1) * components);
  const top = (cell: number, c: number): number => {
    const h = breaks[cell + 1] - breaks[cell];
    return coefficients[(cell * components + c) * (degree + 1) + degree] / (degree === 1 ? h : h ** degree);
  };
  for (let s = 1; s < stretches.length; s++) {
    const [first, last] = [stretches[s - 1], stretches[s] - 1];
    for (let c = 0; c < components && last > first; c++) {
      for (let cell = first; cell < last; cell++) {
        const rate = (2 * (top(cell + 1, c) - top(cell, c))) / (breaks[cell + 2] - breaks[cell]);
        rates[2 * (cell * components + c) + 1] = rates[2 * ((cell + 1) * components + c)] = rate;
      }
      rates[2 * (first * components + c)] = rates[2 * (first * components + c) + 1];
      rates[2 * (last * components + c) + 1] = rates[2 * (last * components + c)];
    }
  }
  return rates;
}

/** A coefficient of one degree less counts with this weight: it shows what symmetry about the cell's middle hides from the top one. */
const NEXT_TO_TOP = 0.25;

/** ∫ (the top two modes)² over a cell whose coefficients start at `first`. */
export function tailSquare(coefficients: Float64Array, first: number, degree: number, width: number): number {
  const [top, next] = [coefficients[first + degree], NEXT_TO_TOP * coefficients[first + degree - 1]];
  return (width * (top * top + next * next)) / (2 * degree + 1);
}

/**
 * ∫ error² for each cell and component. From degree 3 on it is the size of the top modes. Below that they are no small
 * part of the solution, so the first neglected mode is taken from the neighbours: for degree 1, h⁵ u_xx² / 120.
 */
export function errorSquares(field: LineField, stretches: readonly number[]): Float64Array {
  const { breaks, components, degree, coefficients } = field;
  const squares = new Float64Array((breaks.length - 1) * components);
  const rates = degree < 3 ? bends(field, stretches) : undefined;
  for (let cell = 0, block = 0; cell + 1 < breaks.length; cell++) {
    const h = breaks[cell + 1] - breaks[cell];
    const scale = degree === 1 ? (h * h * h * h * h) / 60 : h ** 7 / 400;
    for (let c = 0; c < components; c++, block++) {
      squares[block] = rates
        ? scale * (rates[2 * block] ** 2 + rates[2 * block + 1] ** 2)
        : tailSquare(coefficients, block * (degree + 1), degree, h);
    }
  }
  return squares;
}

/** u_x of a piecewise linear field to second order: at each node, that of the parabola through it and its neighbours. */
export function recoveredSlope(field: LineField, stretches: readonly number[]): LineField {
  const { breaks, components, coefficients } = field;
  const rates = bends(field, stretches);
  const slopes = new Float64Array(coefficients.length);
  for (let i = 0; i < slopes.length; i += 2) {
    const cell = Math.floor(i / (2 * components));
    const h = breaks[cell + 1] - breaks[cell];
    slopes[i] = (2 * coefficients[i + 1]) / h + (h * (rates[i + 1] - rates[i])) / 2;
    slopes[i + 1] = (h * (rates[i + 1] + rates[i])) / 2;
  }
  return { ...field, coefficients: slopes };
}
