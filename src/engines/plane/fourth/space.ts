/** What the method asks of discontinuous polynomials on a mesh, in two variables or in three. */
import type { Field } from '../../../field/field.js';
import type { Expr } from '../../../symbolic/index.js';
import type { Support } from './domain.js';
import type { Strengths } from './model.js';
import type { Penalties } from './options.js';
import type { Jacobian, Probe } from './term.js';
import { sumOf } from '../core/sum.js';

/** The quadrature points of all the cells, or of faces that have one term. */
export interface Points {
  readonly weights: Float64Array;
  /** By side, the cell of each point. */
  readonly cells: readonly Int32Array[];
  /** For faces on the boundary. */
  readonly support?: Support;
  /** For faces that all have the same normal. */
  readonly normal?: readonly number[];
  /** The position, and such others of a term's `given` inputs as there are here. */
  readonly geometry: ReadonlyMap<Expr, Float64Array>;
  /** Writes the probe of a function at each point to out[at], out[at + stride] and so on. */
  evaluate(probe: Probe, coefficients: Float64Array, out: Float64Array, at: number, stride: number): void;
  /** Adds to `out`, for each basis function, the integral of its probe times values[at], values[at + stride] and so on. */
  integrate(probe: Probe, values: Float64Array, at: number, stride: number, out: Float64Array): void;
}

export function scatter(values: Float64Array, out: Float64Array, at: number, stride: number): void {
  for (let q = 0; q < values.length; q++, at += stride) out[at] = values[q];
}

/** The values times their weights. One that has no weight counts as zero, whatever it is. */
export function gather(
  values: Float64Array,
  at: number,
  stride: number,
  weights: Float64Array,
  out: Float64Array,
): void {
  for (let q = 0; q < weights.length; q++, at += stride) out[q] = weights[q] === 0 ? 0 : weights[q] * values[at];
}

/** A Jacobian of a term, with its entries at each point. */
export interface Linearised {
  readonly points: Points;
  readonly jacobian: Jacobian;
  readonly entries: Float64Array;
}

export interface LinearSolver {
  /** Of the sum of the parts, each times shift to the power of its level. */
  factor(parts: readonly Linearised[], shift: number): boolean;
  /** In place. Returns the iterations that it took. */
  solve(b: Float64Array): number;
  /** False if the latest matrix is not known to be positive definite. */
  isPositive(): boolean;
}

/** Each mode has mean square 1 on its cell, and the modes of a straight cell are orthogonal. */
export interface Space {
  readonly degree: number;
  readonly size: number;
  readonly volumes: Float64Array;
  /** For each mode its cell, and for each cell its constant mode. */
  readonly cellOf: Int32Array;
  readonly constants: Int32Array;
  /** Those of the cells come first. They are made when first asked for. */
  points(): readonly Points[];
  withDegree(degree: number): Space;
  /** Splits the cells marked 1, and merges families that are all marked −1. This very space if nothing changes. */
  adapted(marks: Int8Array): Space;
  /** Refined where its points would overlook a narrow feature of these formulas. */
  noticing(formulas: readonly Expr[], times: readonly number[]): Space;
  /** The finest mesh of which both are refinements. */
  commonWith(other: Space): Space;
  /** The L2 projection, which keeps the integral. */
  transferTo(other: Space): (coefficients: Float64Array) => Float64Array;
  /** The L2 projection of a formula, integrated to about this root mean square error. */
  project(formula: Expr, t: number, accuracy: number): Float64Array;
  field(coefficients: Float64Array): Field;
  solver(strengths: Strengths, penalties: Penalties): LinearSolver;
  /** Roughly what solving on it takes. */
  readonly bytes: number;
}

/** Adds to `out` the part's matrix times `factor` times v. */
export function addProduct(
  { points, jacobian, entries }: Linearised,
  factor: number,
  v: Float64Array,
  out: Float64Array,
): void {
  const { couplings } = jacobian;
  const count = points.weights.length;
  const [values, sums] = [new Float64Array(count), new Map<Probe, Float64Array>()];
  for (const trial of new Set(couplings.map((coupling) => coupling.trial))) {
    points.evaluate(trial, v, values, 0, 1);
    couplings.forEach(({ test, trial: own }, k) => {
      if (own !== trial) return;
      const sum = sums.get(test) ?? new Float64Array(count);
      for (let q = 0; q < count; q++) sum[q] += factor * entries[q * couplings.length + k] * values[q];
      sums.set(test, sum);
    });
  }
  for (const [test, sum] of sums) points.integrate(test, sum, 0, 1, out);
}

/** For each cell, the squared L2 norm of a function. */
function squaresByCell({ volumes, cellOf }: Space, coefficients: Float64Array): Float64Array {
  const squares = new Float64Array(volumes.length);
  for (let i = 0; i < cellOf.length; i++) squares[cellOf[i]] += volumes[cellOf[i]] * coefficients[i] * coefficients[i];
  return squares;
}

export const normIn = (space: Space, coefficients: Float64Array): number =>
  Math.sqrt(sumOf(squaresByCell(space, coefficients)));

export function difference(a: Float64Array, b: Float64Array): Float64Array {
  const out = new Float64Array(a.length);
  for (let i = 0; i < out.length; i++) out[i] = a[i] - b[i];
  return out;
}

/** For each cell, the squared L2 norm of what a function loses on its way to another space. */
export const lostIn = (from: Space, to: Space, coefficients: Float64Array): Float64Array =>
  squaresByCell(from, difference(coefficients, to.transferTo(from)(from.transferTo(to)(coefficients))));
