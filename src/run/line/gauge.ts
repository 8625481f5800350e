import { distance, peakOf } from '../../field/distance.js';
import { asLine } from '../../field/field.js';
import { normOf } from '../../field/line.js';
import type { Problem } from '../../problem/problem.js';
import type { Gauge } from '../gauge.js';
import { nodalNorms, valueBetweenNodes } from './nodal.js';
import { lineFormulas } from './formulas.js';
import { exactComparer } from './true-errors.js';

const lengthOf = (breaks: Float64Array): number => breaks[breaks.length - 1] - breaks[0];

export const lineGauge = (problem: Problem): Gauge => ({
  volume: (field) => lengthOf(asLine(field).breaks),
  norm: (field, unknown) => normOf(asLine(field), unknown),
  peak: (field, unknown) => peakOf(asLine(field), unknown).size,
  distance: (answer, better, unknown) =>
    answer.nodal
      ? nodalNorms(asLine(answer.field), unknown, (x) => valueBetweenNodes(better, unknown, x)).l2
      : distance(asLine(answer.field), asLine(better.field), unknown),
  formulas: lineFormulas(problem),
  compareWithExact: exactComparer(problem),
});
