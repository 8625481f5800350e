import type { Field, GridField } from '../../field/field.js';
import { gridDistance, gridNorm, gridPeak, gridVolume } from '../../field/grid.js';
import type { Problem } from '../../problem/problem.js';
import type { Gauge } from '../gauge.js';
import { gridFormulas } from './formulas.js';
import { gridComparer } from './true-errors.js';

function asGrid(field: Field): GridField {
  if (field.kind !== 'grid') throw new Error(`a field on a grid was expected, not a ${field.kind}`);
  return field;
}

export function gridGauge(problem: Problem): Gauge {
  const [formulasIn, compare] = [gridFormulas(problem), gridComparer(problem)];
  return {
    volume: (field) => gridVolume(asGrid(field)),
    norm: (field, unknown) => gridNorm(asGrid(field), unknown),
    peak: (field, unknown) => gridPeak(asGrid(field), unknown).size,
    distance: (answer, better, unknown) => gridDistance(asGrid(answer.field), asGrid(better.field), unknown),
    formulas({ field, rate }, t, step) {
      const present = rate && asGrid(rate);
      /** u_tt, as the change of u_t over a small part of the step. */
      const acceleration = (): GridField | undefined => {
        const gap = 1e-4 * step.stepSize;
        const earlier = gap > 0 ? step.snapshot((t ?? 0) - gap).rate : undefined;
        if (!present || !earlier) return undefined;
        const { values } = asGrid(earlier);
        return { ...present, values: present.values.map((value, i) => (value - values[i]) / gap) };
      };
      return formulasIn(asGrid(field), (order) => (order === 1 ? present : acceleration()), t ?? 0);
    },
    compareWithExact: ({ field }, t) => compare?.(asGrid(field), t ?? 0),
  };
}
