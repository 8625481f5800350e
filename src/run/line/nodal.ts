/** Measuring a grid method's answer at its mesh points. */
import type { Snapshot } from '../../engines/task.js';
import { asLine, type LineField } from '../../field/field.js';
import { cellAt, valueInCell } from '../../field/line.js';

/** Both ends of every cell, a hair inside it, so that a jump on a mesh point is seen from each side. */
export function cellEnds(breaks: Float64Array): Float64Array {
  const x = new Float64Array(2 * (breaks.length - 1));
  for (let cell = 0; cell + 1 < breaks.length; cell++) {
    const hair = 1e-10 * (breaks[cell + 1] - breaks[cell]);
    x[2 * cell] = breaks[cell] + hair;
    x[2 * cell + 1] = breaks[cell + 1] - hair;
  }
  return x;
}

/** The largest difference from `wanted` at the `cellEnds`, and its L2 norm by the trapezoid rule. */
export function nodalNorms(
  field: LineField,
  unknown: number,
  wanted: (x: number, point: number) => number,
): { l2: number; max: number } {
  const { breaks } = field;
  let [squares, max] = [0, 0];
  cellEnds(breaks).forEach((x, point) => {
    const cell = point >> 1;
    const difference = valueInCell(field, unknown, cell, x) - wanted(x, point);
    squares += ((breaks[cell + 1] - breaks[cell]) / 2) * difference * difference;
    max = Math.max(max, Math.abs(difference));
  });
  return { l2: Math.sqrt(squares), max };
}

/** A grid solution between its points, with the bend that its slopes show, so that little is lost to interpolation. */
export function valueBetweenNodes(snapshot: Pick<Snapshot, 'field' | 'slope'>, unknown: number, x: number): number {
  const field = asLine(snapshot.field);
  const slope = snapshot.slope && asLine(snapshot.slope);
  const cell = cellAt(field.breaks, x);
  if (!slope) return valueInCell(field, unknown, cell, x);
  const [a, b] = [field.breaks[cell], field.breaks[cell + 1]];
  const rise = (of: LineField): number => valueInCell(of, unknown, cell, b) - valueInCell(of, unknown, cell, a);
  return valueInCell(field, unknown, cell, a) + ((x - a) * (rise(field) - ((b - x) * rise(slope)) / 2)) / (b - a);
}
