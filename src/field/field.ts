/**
 * A piecewise polynomial on a line, with one or more components.
 *
 * On cell i, with s = (2x − breaks[i] − breaks[i+1]) / (breaks[i+1] − breaks[i]) in [−1, 1],
 *
 *   u_c(x) = Σ_j coefficients[(i · components + c) · (degree + 1) + j] P_j(s),    P_j the Legendre polynomials.
 *
 * Components follow the problem's unknowns. One that does not depend on space is constant, and a system with no
 * space variable has the single cell [0, 1] and degree 0.
 */
export interface LineField {
  readonly kind: 'line';
  readonly breaks: Float64Array;
  readonly components: number;
  /** The highest degree of any cell. */
  readonly degree: number;
  readonly coefficients: Float64Array;
}

/** A function on the problem's domain, as plain data that can be sent between threads. */
export type Field = LineField;
