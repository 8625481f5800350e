import { uniformMesh } from '../../../numerics/mesh/line.js';
import {
  differentiate,
  div,
  mul,
  nodesOf,
  partial,
  rewrite,
  sub,
  TIME,
  unknown,
  ZERO,
  type Expr,
} from '../../../symbolic/index.js';
import { findLandmarks, fixing } from '../../landmarks.js';
import { endOf, SIDES } from '../ends.js';
import { atStart, sampleTimes, samplerOf, startTime } from '../formulas.js';
import { spaceOrderIn } from '../model.js';
import { inTime, type FluxForm } from './form.js';
import { differentiates, rateOf } from './rewritten.js';

/** A mismatch below this share of the terms of a condition makes a corner too weak to matter. */
const WEAK = 0.02;

/** Whether an end sends out a corner at the start: the initial values contradict a slope that is given there, or the rate of a value. */
function startsCorner(form: FluxForm): boolean {
  const { model, rows, waves } = form;
  const { parameters } = model.problem;
  const byEquation = (root: Expr): Expr =>
    rewrite(root, (node) => {
      if (node.kind !== 'unknown' || node !== rateOf(node.index) || rows[node.index]?.kind !== 'transport')
        return undefined;
      const { residual } = model.equations[node.index];
      return sub(node, div(residual, partial(residual, node)));
    });
  const largest = (root: Expr, x: Float64Array, times: readonly number[]): number =>
    Math.max(
      ...times.flatMap((t) =>
        [...samplerOf([atStart(model, root)], parameters, t)(x)].map(Math.abs).filter(Number.isFinite),
      ),
      0,
    );
  const everywhere = uniformMesh(model.from, model.to, 100);
  return SIDES.some((side) =>
    model.ends[side].some(({ residual }) => {
      const end = Float64Array.of(endOf(model, side));
      const onValue = spaceOrderIn(residual) < 1 && waves.some((c) => partial(residual, unknown(c)) !== ZERO);
      const relation = onValue ? byEquation(inTime(form, residual)) : residual;
      const data = differentiate(atStart(model, residual), TIME);
      // The terms count one by one: data that come from an exact solution cancel them everywhere, to rounding.
      const terms = nodesOf([relation], 'unknown').map((leaf) => mul(partial(relation, leaf), leaf));
      const size = Math.max(
        ...[relation, ...terms].map((root) => largest(root, everywhere, [startTime(model)])),
        largest(data, end, sampleTimes(model)),
      );
      return largest(relation, end, [startTime(model)]) > WEAK * size;
    }),
  );
}

/** Whether a wave starts with a corner, which it then carries along unsmoothed. */
export function carriesCorners(form: FluxForm): boolean {
  const { model, waves, rows, velocities } = form;
  const viscous = [...velocities.values()].some((w) => waves.includes(w) && differentiates(rows[w].flux, w));
  if (waves.length === 0 || viscous) return false;
  const initial = fixing(
    waves.map((c) => model.fields[c].initial ?? ZERO),
    TIME,
    startTime(model),
  );
  const slopes = samplerOf(
    initial.map((root, i) => (model.fields[waves[i]].role === 'rate' ? root : differentiate(root, 0))),
    model.problem.parameters,
    startTime(model),
  );
  const sizes = slopes(uniformMesh(model.from, model.to, 500));
  const sizeOf = (i: number): number =>
    sizes.reduce((most, value, j) => (j % waves.length === i && Math.abs(value) > most ? Math.abs(value) : most), 0);
  const { switches } = findLandmarks(initial, 0, model, model.problem.parameters);
  const places = [
    ...switches.map(({ before, after }) => [before, after]),
    ...(model.periodic ? [[model.to, model.from]] : []),
  ];
  const hair = 1e-9 * (model.to - model.from);
  const breaks = places.some(([before, after]) => {
    const values = slopes(Float64Array.of(before - hair, after + hair));
    return waves.some((_, i) => Math.abs(values[i] - values[waves.length + i]) > WEAK * sizeOf(i));
  });
  return breaks || startsCorner(form);
}

/** The order that a piecewise linear method achieves. Its dispersion spreads a corner, which leaves order 1. */
export const gridOrder = (form: FluxForm): number => (carriesCorners(form) ? 1 : 2);
