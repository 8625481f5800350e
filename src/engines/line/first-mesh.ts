import { approximate } from '../../field/approximate.js';
import { gradedPoints, uniformMesh, withPoints } from '../../numerics/mesh/line.js';
import { contains, partial, TIME, unknown, variable, ZERO, type Expr } from '../../symbolic/index.js';
import { findLandmarks, fixing, type Peak } from '../landmarks.js';
import { endOf, SIDES } from './ends.js';
import { atStart, sampleTimes, samplerOf } from './formulas.js';
import type { InitialValues } from './initial-values.js';
import { spaceOrderIn, type LineModel } from './model.js';

export interface Features {
  /** Where a coefficient or source switches, at all times. Increasing. */
  readonly switches: readonly number[];
  /** Narrow features of the coefficients and sources: those that stay in one place, and where the others start. */
  readonly standing: readonly Peak[];
  readonly moving: readonly Peak[];
}

/** What the equations' own formulas ask of a mesh. */
export function featuresOf(model: LineModel): Features {
  const probes = model.scalarEquations.flatMap(({ probe }) => (probe?.position === 'integral' ? [probe.body] : []));
  const roots = [...model.equations.map(({ residual }) => residual), ...probes];
  const times = sampleTimes(model);
  const [first, later] = [times[0], times[Math.min(2, times.length - 1)]].map((t) =>
    findLandmarks(fixing(roots, TIME, t), 0, model, model.problem.parameters),
  );
  // Fixing t may decide a switch in time and drop the branch that is off, so what is free of t is sought apart.
  const always = findLandmarks(roots, 0, model, model.problem.parameters);
  const laterSwitches = new Set(later.switches.map(({ at }) => at));
  const switches = [...always.switches, ...first.switches.filter(({ at }) => laterSwitches.has(at))].map(
    ({ at }) => at,
  );
  const same = (a: Peak) => (b: Peak) => Math.abs(a.at - b.at) < 0.1 * a.width;
  const stays = first.peaks.filter((peak) => later.peaks.some(same(peak)) && !always.peaks.some(same(peak)));
  return {
    switches: [...new Set(switches)].toSorted((a, b) => a - b),
    standing: [...always.peaks, ...stays],
    moving: [...first.peaks, ...first.switches.map(({ at }) => ({ at, width: model.to - model.from }))],
  };
}

/** Points that every mesh keeps: the switches, and three about each standing peak, so that a late source is never missed. */
export function fixedPoints({ from, to }: LineModel, { switches, standing }: Features): number[] {
  const points = [...switches];
  for (const { at, width } of standing) {
    for (const x of [at - 8 * width, at, at + 8 * width]) {
      if (x - width > from && x + width < to && points.every((other) => Math.abs(other - x) > width)) points.push(x);
    }
  }
  return points.toSorted((a, b) => a - b);
}

/**
 * Layers at the ends, of width |a/b| or √|a/c| for a u_xx + b u_x + c u. In time only the first kind is certain to form, and
 * only where a flow that stays as it is meets a given value.
 */
export function boundaryLayers(model: LineModel): Peak[] {
  return model.equations.flatMap(({ residual }, field) =>
    SIDES.flatMap((side) => {
      const at = endOf(model, side);
      const coefficients = [2, 1, 0].map((order) => partial(residual, unknown(field, [order, 0, 0, 0])));
      if (model.problem.time) {
        const changes = (node: Expr): boolean => node.kind === 'unknown' || node === variable(TIME);
        const held = model.ends[side].some(
          (given) => spaceOrderIn(given.residual) === 0 && partial(given.residual, unknown(field)) !== ZERO,
        );
        coefficients[2] = ZERO;
        if (!held || coefficients.some((coefficient) => contains(coefficient, changes))) return [];
      }
      const guessed = coefficients.map((coefficient) => atStart(model, coefficient));
      const [a, b, c] = samplerOf(guessed, model.problem.parameters, 0)(Float64Array.of(at));
      const outflow = (side === 0 ? a * b : -a * b) > 0;
      const width = Math.min(outflow ? Math.abs(a / b) : Infinity, a * c < 0 ? Math.sqrt(-a / c) : Infinity);
      return width > 1e-13 * (model.to - model.from) && width < 0.02 * (model.to - model.from) ? [{ at, width }] : [];
    }),
  );
}

/** The mesh of the text, or else ten cells, slightly uneven so that no symmetry of the data hides its error. */
export function givenMesh({ problem, from, to }: LineModel, uneven: boolean): Float64Array {
  const even = uniformMesh(from, to, 10);
  const shifted = even.map((x, i) => (i === 0 || i === 10 ? x : x + 0.012 * (to - from) * Math.sin(2.4 * i)));
  return problem.steering.mesh.at(0)?.points ?? (uneven ? shifted : even);
}

/** Adds points about narrow features, then bisects until polynomials of the given degree follow the initial values. */
export function fittedMesh(
  model: LineModel,
  breaks: Float64Array,
  initial: InitialValues,
  peaks: readonly Peak[],
  accuracy: {
    readonly degree: number;
    readonly absolute: Float64Array;
    readonly relative: number;
    readonly maxCells: number;
  },
): Float64Array {
  const length = model.to - model.from;
  const all = [...initial.peaks, ...peaks];
  const reach = length / Math.max(10, 2 * all.length);
  const wanted = [...initial.kinks, ...all.flatMap(({ at, width }) => gradedPoints(at, width, reach))].toSorted(
    (a, b) => a - b,
  );
  const narrowest = Math.min(length, ...all.map(({ width }) => width));
  const apart = wanted.filter((x, i) => Math.min(x - (wanted[i - 1] ?? model.from), model.to - x) > 1e-3 * narrowest);
  return approximate(initial.sample, withPoints(breaks, apart), {
    components: model.fields.length,
    degree: accuracy.degree,
    maxCells: accuracy.maxCells,
    allowed: (c, width, size) =>
      (accuracy.absolute[c] + accuracy.relative * size) * Math.max(1, Math.sqrt(length / (10 * width))),
  }).breaks;
}
