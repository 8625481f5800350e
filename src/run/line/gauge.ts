import { distance, peakOf } from '../../field/distance.js';
import { normOf } from '../../field/line.js';
import type { Problem } from '../../problem/problem.js';
import type { Gauge } from '../gauge.js';
import { nodalNorms, valueBetweenNodes } from './nodal.js';
import { reporter } from './reports.js';
import { exactComparer } from './true-errors.js';

export const lineGauge = (problem: Problem): Gauge => ({
  volume: ({ breaks }) => breaks[breaks.length - 1] - breaks[0],
  norm: normOf,
  peak: (field, unknown) => peakOf(field, unknown).size,
  distance: (answer, better, unknown) =>
    answer.nodal
      ? nodalNorms(answer.field, unknown, (x) => valueBetweenNodes(better, unknown, x)).l2
      : distance(answer.field, better.field, unknown),
  reports: reporter(problem),
  compareWithExact: exactComparer(problem),
});
