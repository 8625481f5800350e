import type { Tiling } from '../numerics/forest/tiling.js';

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

/**
 * Values on a tensor grid in two or three variables. Component c at node (i, j, k) is
 * values[c · nodes + (k · axes[1].length + j) · axes[0].length + i]; one that does not depend on space is constant.
 */
export interface GridField {
  readonly kind: 'grid';
  /**
   * The nodes along each variable, increasing, from end to end: a periodic axis repeats its first values at its last node.
   * A point at which the field may jump is listed twice, for its left and its right value.
   */
  readonly axes: readonly Float64Array[];
  /** In `polar` the axes are r and theta, and in `cylindrical` r and z. */
  readonly coordinates: 'cartesian' | 'cylindrical' | 'polar';
  readonly components: number;
  readonly values: Float64Array;
  /**
   * Present when the field is a piecewise polynomial: the lines of its mesh along each variable, all among the nodes. On a
   * cell it is the polynomial through the cell's nodes. Otherwise the nodes are the mesh, and the field is known only there.
   */
  readonly breaks?: readonly Float64Array[];
}

/**
 * A polynomial on each rectangle or triangle of a plane region, which may jump between them. Mode i of component c on a
 * cell is coefficients[components · offsets[cell] + c · modes + i], in the basis of `numerics/basis/modal.ts`.
 * `plane.ts` evaluates it, and `plane-drawing.ts` cuts it into straight triangles.
 */
export interface PlaneField {
  readonly kind: 'plane';
  readonly tiling: Tiling;
  readonly degrees: Uint8Array;
  /** The number of modes in all earlier cells, and last in all. */
  readonly offsets: Int32Array;
  readonly components: number;
  readonly coefficients: Float64Array;
}

/** A function on the problem's domain, as plain data that can be sent between threads. */
export type Field = LineField | GridField | PlaneField;

/** For code that only ever meets one kind of field. */
export function asLine(field: Field): LineField {
  if (field.kind !== 'line') throw new Error(`a field on a line was expected, not a ${field.kind}`);
  return field;
}
