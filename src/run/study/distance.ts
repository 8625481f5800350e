/** The L2 distance between the solutions of two runs, whose methods and meshes may differ. */
import { distance } from '../../field/distance.js';
import type { Field, PlaneField } from '../../field/field.js';
import { gridDistance, valueAtPoint } from '../../field/grid.js';
import { planeValueAt } from '../../field/plane.js';
import { cellRule } from '../../numerics/basis/modal.js';
import { nodalNorms, valueBetweenNodes } from '../line/nodal.js';
import { cellOf, sampleOn } from '../plane/sampler.js';
import type { Solution } from './types.js';

function valueAt(field: Field, c: number, x: number, y: number): number | undefined {
  return field.kind === 'grid'
    ? valueAtPoint(field, c, [x, y])
    : field.kind === 'plane'
      ? planeValueAt(field, c, x, y)?.value
      : NaN;
}

/** By Gauss points on the cells of `over`. */
function overCells(over: PlaneField, other: Field, component: number): number {
  let squares = 0;
  over.degrees.forEach((degree, cell) => {
    const rule = cellRule(over.tiling.corners, degree + 2);
    const { input, weights } = sampleOn(cellOf([over], cell), rule, [{ component, derivative: 0, level: 0 }]);
    weights.forEach((weight, q) => {
      const [x, y, value] = input.subarray(3 * q);
      squares += weight * (value - (valueAt(other, component, x, y) ?? value)) ** 2;
    });
  });
  return Math.sqrt(squares);
}

function inComponent(answer: Solution, better: Solution, c: number): number {
  const [a, b] = [answer.field, better.field];
  if (a.kind === 'line' && b.kind === 'line')
    return answer.nodal ? nodalNorms(a, c, (x) => valueBetweenNodes(better, c, x)).l2 : distance(a, b, c);
  if (a.kind === 'grid' && b.kind === 'grid') return gridDistance(a, b, c);
  const [over, other] =
    b.kind === 'plane' && (a.kind !== 'plane' || b.coefficients.length > a.coefficients.length) ? [b, a] : [a, b];
  return over.kind === 'plane' ? overCells(over, other, c) : NaN;
}

/** The largest over the unknowns. */
export const distanceBetween = (answer: Solution, better: Solution): number =>
  Math.max(...Array.from({ length: answer.field.components }, (_, c) => inComponent(answer, better, c)));
