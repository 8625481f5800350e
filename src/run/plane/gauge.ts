import type { Field, PlaneField } from '../../field/field.js';
import { planeArea, planeDistance, planeNorm, planePeak } from '../../field/plane.js';
import type { Problem } from '../../problem/problem.js';
import { contains, TIME } from '../../symbolic/index.js';
import type { Gauge } from '../gauge.js';
import { planeFormulas } from './formulas.js';
import { planeComparer } from './true-errors.js';

function asPlane(field: Field): PlaneField {
  if (field.kind !== 'plane') throw new Error(`a field on a plane mesh was expected, not a ${field.kind}`);
  return field;
}

export function planeGauge(problem: Problem): Gauge {
  const [formulasIn, compare] = [planeFormulas(problem), planeComparer(problem)];
  const accelerates = [...problem.reports, ...problem.plots].some(({ value }) =>
    contains(value, (node) => node.kind === 'unknown' && node.orders[TIME] > 1),
  );
  return {
    volume: (field) => planeArea(asPlane(field)),
    norm: (field, unknown) => planeNorm(asPlane(field), unknown),
    peak: (field, unknown) => planePeak(asPlane(field), unknown).size,
    distance: (answer, better, unknown) => planeDistance(asPlane(answer.field), asPlane(better.field), unknown),
    formulas({ field, rate }, t, step) {
      const levels = (rate ? [field, rate] : [field]).map(asPlane);
      // u_tt is the change of u_t over a small part of the step.
      const gap = 1e-4 * step.stepSize;
      const earlier = accelerates && gap > 0 ? step.snapshot((t ?? 0) - gap).rate : undefined;
      if (earlier) {
        const { coefficients } = asPlane(earlier);
        levels.push({
          ...levels[1],
          coefficients: levels[1].coefficients.map((value, i) => (value - coefficients[i]) / gap),
        });
      }
      return formulasIn(levels, t ?? 0);
    },
    compareWithExact: ({ field }, t) => compare?.(asPlane(field), t ?? 0),
  };
}

/** In two variables the engine decides whether a field is on a grid or on a mesh. */
export function gridOrPlane(grid: Gauge, plane: Gauge): Gauge {
  const of = (field: Field): Gauge => (field.kind === 'plane' ? plane : grid);
  return {
    volume: (field) => of(field).volume(field),
    norm: (field, unknown) => of(field).norm(field, unknown),
    peak: (field, unknown) => of(field).peak(field, unknown),
    distance: (answer, better, unknown) => of(answer.field).distance(answer, better, unknown),
    formulas: (snapshot, t, step) => of(snapshot.field).formulas(snapshot, t, step),
    compareWithExact: (snapshot, ...rest) => of(snapshot.field).compareWithExact(snapshot, ...rest),
  };
}
