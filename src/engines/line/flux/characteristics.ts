/** The waves of the transport equations P u_t + A u_x + … = 0: their speeds are the eigenvalues of P⁻¹ A. */
import { uniformMesh } from '../../../numerics/mesh/line.js';
import type { Side } from '../../../problem/problem.js';
import { div, partial, type Expr } from '../../../symbolic/index.js';
import { endOf } from '../ends.js';
import { atStart, sampleTimes, samplerOf } from '../formulas.js';
import { rowsOf, type FluxForm } from './form.js';
import { rateOf, slopeOf } from './rewritten.js';
import { combined, identity, inverse, product, realEigenvalues, transposed, type Matrix } from './small-matrix.js';

/** A wave slower than this share of the fastest stands still: it may have a condition, and needs none. */
const STANDING = 1e-6;

export interface Waves {
  readonly speeds: readonly number[];
  readonly inverseMass: Matrix;
  /** P⁻¹ A. */
  readonly matrix: Matrix;
}

/** The entries of P, then those of A. */
export function transportEntries(form: FluxForm): Expr[] {
  const fields = rowsOf(form, 'transport');
  return [rateOf, slopeOf].flatMap((leafOf) =>
    fields.flatMap((i) => fields.map((j) => partial(form.model.equations[i].residual, leafOf(j)))),
  );
}

/** From the values of `transportEntries`. `unknown` where P is singular or an entry is not finite. */
export function wavesOf(entries: Float64Array): Waves | 'complex' | 'unknown' {
  const n = Math.round(Math.sqrt(entries.length / 2));
  const [mass, drift] = [0, n * n].map((first) =>
    identity(n).map((row, i) => row.map((_, j) => entries[first + i * n + j])),
  );
  const inverseMass = entries.every(Number.isFinite) ? inverse(mass) : undefined;
  if (!inverseMass) return 'unknown';
  const matrix = product(inverseMass, drift);
  const speeds = realEigenvalues(matrix);
  return speeds ? { speeds, inverseMass, matrix } : 'complex';
}

/** A hair inside an end, where a 1/r is finite and a switch on the end has its inner value. */
export const nearEnd = ({ model }: FluxForm, side: Side): number =>
  endOf(model, side) + (1 - 2 * side) * Math.max(1e-12 * (model.to - model.from), 1e-14 * Math.abs(endOf(model, side)));

/** With the initial values, at each x for one time after another. */
function wavesAt(form: FluxForm, points: Float64Array): ReturnType<typeof wavesOf>[] {
  const { model } = form;
  const roots = transportEntries(form).map((entry) => atStart(model, entry));
  const fixedInTime = sampleTimes(model).slice(0, model.problem.traits.linear ? undefined : 1);
  return fixedInTime.flatMap((t) => {
    const values = samplerOf(roots, model.problem.parameters, t)(points);
    return Array.from(points, (_, i) => wavesOf(values.subarray(i * roots.length, (i + 1) * roots.length)));
  });
}

export interface Survey {
  /** The greatest speed of any wave, those of second order in time included. */
  readonly fastest: number;
  /** A place where the speeds are complex, so that the problem is ill-posed. */
  readonly complexAt: number | undefined;
}

export function survey(form: FluxForm): Survey {
  const { model, rows, velocities, waves } = form;
  const points = uniformMesh(nearEnd(form, 0), nearEnd(form, 1), 23);
  const found = rowsOf(form, 'transport').length > 0 ? wavesAt(form, points) : [];
  const squares = [...velocities]
    .filter(([u]) => waves.includes(u))
    .map(([u, w]) => atStart(model, div(partial(rows[w].flux, slopeOf(u)), partial(rows[w].source, rateOf(w)))));
  const speeds = [
    ...found.flatMap((one) => (typeof one === 'string' ? [] : one.speeds.map(Math.abs))),
    ...samplerOf(squares, model.problem.parameters, sampleTimes(model)[0])(points).map(Math.sqrt),
  ];
  const complex = found.indexOf('complex');
  return {
    fastest: Math.max(0, ...speeds.filter(Number.isFinite)),
    complexAt: complex < 0 ? undefined : points[complex % points.length],
  };
}

export const entering = (speeds: readonly number[], side: Side, faster: number): number =>
  speeds.filter((speed) => (1 - 2 * side) * speed > faster).length;

export interface Inflow {
  /** How many conditions the transport equations need at this end, and how many they can take. */
  readonly least: number;
  readonly most: number;
  /** At the start, where they are known. */
  readonly waves: Waves | undefined;
}

export function inflowAt(form: FluxForm, side: Side): Inflow {
  const count = rowsOf(form, 'transport').length;
  if (count === 0) return { least: 0, most: 0, waves: undefined };
  const known = wavesAt(form, Float64Array.of(nearEnd(form, side))).filter((one) => typeof one !== 'string');
  if (known.length === 0) return { least: 0, most: count, waves: undefined };
  const still = STANDING * survey(form).fastest;
  const onAxis = side === 0 && form.model.power > 0 && form.model.from === 0;
  return {
    least: onAxis ? 0 : Math.max(...known.map(({ speeds }) => entering(speeds, side, still))),
    most: Math.max(...known.map(({ speeds }) => count - entering(speeds, side === 0 ? 1 : 0, still))),
    waves: known[0],
  };
}

/** For each distinct speed, the projection Π (B − μ_j) / (μ − μ_j) on its waves. */
export function projections({ speeds, matrix }: Waves): { speed: number; projection: Matrix }[] {
  const gap = 1e-5 * Math.max(...speeds.map(Math.abs));
  const distinct = speeds.filter((speed, i) => speeds.slice(0, i).every((other) => Math.abs(other - speed) > gap));
  const unit = identity(speeds.length);
  return distinct.map((speed) => ({
    speed,
    projection: distinct
      .filter((other) => other !== speed)
      .reduce(
        (sofar, other) => product(sofar, combined(1 / (speed - other), matrix, -other / (speed - other), unit)),
        unit,
      ),
  }));
}

/** H with H P⁻¹ A symmetric: uᵀ H u is an energy that the waves only carry. */
export const energyOf = (waves: Waves): Matrix =>
  projections(waves)
    .map(({ projection }) => product(transposed(projection), projection))
    .reduce((sum, part) => combined(1, sum, 1, part));
