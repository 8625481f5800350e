/** The problem's formulas on tensor products of points. */
import { parted, pointCount, type Axes } from '../../field/grid.js';
import { compile, variable, type Axis, type Expr } from '../../symbolic/index.js';

export const spaceVariables = (dimension: number): Expr[] =>
  Array.from({ length: dimension }, (_, axis) => variable(axis as Axis));

/** Gives a formula's values at time t. `leaves` are its other inputs, whose values at the points are `given`. */
export type GridSampler = (axes: Axes, t: number, given?: readonly Float64Array[], out?: Float64Array) => Float64Array;

export function gridSampler(
  formula: Expr,
  dimension: number,
  parameters: Float64Array,
  leaves: readonly Expr[] = [],
): GridSampler {
  const kernel = compile([...spaceVariables(dimension), ...leaves], [formula], parameters);
  const width = dimension + leaves.length;
  return (axes, t, given = [], out = new Float64Array(pointCount(axes))) => {
    const [x, y, z] = axes.map(parted);
    const input = new Float64Array(x.length * width);
    for (let row = 0, start = 0; start < out.length; row++, start += x.length) {
      const [atY, atZ] = [y[row % y.length], dimension > 2 ? z[Math.floor(row / y.length)] : 0];
      for (let i = 0, to = 0; i < x.length; i++, to += width) {
        input[to] = x[i];
        input[to + 1] = atY;
        if (dimension > 2) input[to + 2] = atZ;
        for (let j = 0; j < given.length; j++) input[to + dimension + j] = given[j][start + i];
      }
      kernel(t, x.length, input, out, start);
    }
    return out;
  };
}
