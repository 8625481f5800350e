import type { LineField } from './field.js';

/** The cell that holds x. A break point belongs to the cell on its right, and points outside to the nearest cell. */
export function cellAt(breaks: Float64Array, x: number): number {
  let low = 0;
  let high = breaks.length - 2;
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if (breaks[middle] <= x) low = middle;
    else high = middle - 1;
  }
  return low;
}

/** P_(j+1) = RISE_j s P_j − FALL_(j−1) P_(j−1), for more degrees than any field has. */
const RISE = Float64Array.from({ length: 128 }, (_, j) => (2 * j + 1) / (j + 1));
const FALL = RISE.map((_, j) => (j + 1) / (j + 2));

/** The polynomial of one cell at x, by Clenshaw's recurrence for the Legendre series. */
export function valueInCell(field: LineField, component: number, cell: number, x: number): number {
  const { breaks, coefficients, degree } = field;
  const s = (x - breaks[cell] - (breaks[cell + 1] - x)) / (breaks[cell + 1] - breaks[cell]);
  const first = (cell * field.components + component) * (degree + 1);
  let next = 0;
  let afterNext = 0;
  for (let j = degree; j >= 0; j--) {
    const current = coefficients[first + j] - FALL[j] * afterNext + RISE[j] * s * next;
    afterNext = next;
    next = current;
  }
  return next;
}

export const valueAt = (field: LineField, component: number, x: number): number =>
  valueInCell(field, component, cellAt(field.breaks, x), x);

/** d/dx of every component, cell by cell: b_(j−1) = (2j − 1) (a_j + b_(j+1) / (2j + 3)) in the local variable. */
export function derivativeOf(field: LineField): LineField {
  const { breaks, components, degree, coefficients } = field;
  const slopes = new Float64Array(coefficients.length);
  for (let block = 0; block < (breaks.length - 1) * components; block++) {
    const cell = Math.floor(block / components);
    const stretch = 2 / (breaks[cell + 1] - breaks[cell]);
    const first = block * (degree + 1);
    for (let j = degree; j >= 1; j--) {
      const above = j < degree ? slopes[first + j + 1] / (2 * j + 3) : 0;
      slopes[first + j - 1] = (2 * j - 1) * (stretch * coefficients[first + j] + above);
    }
  }
  return { ...field, coefficients: slopes };
}

/** The L2 norm of one component, from ∫ P_j² = 2 / (2j + 1). */
export function normOf({ breaks, components, degree, coefficients }: LineField, component: number): number {
  let squares = 0;
  for (let cell = 0; cell + 1 < breaks.length; cell++) {
    const first = (cell * components + component) * (degree + 1);
    const width = breaks[cell + 1] - breaks[cell];
    for (let j = 0; j <= degree; j++) squares += (width * coefficients[first + j] ** 2) / (2 * j + 1);
  }
  return Math.sqrt(squares);
}
