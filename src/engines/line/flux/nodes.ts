/** Terms taken at the nodes of a piecewise linear grid. */
import type { Expr } from '../../../symbolic/index.js';
import { termsOf, type Equations } from './equations.js';
import { rowsOf } from './form.js';
import { selecting, Stencil, type Grid } from './grid.js';
import type { Output, Placement, Term } from './term.js';

export const outputsOf = (rows: readonly number[], valueOf: (row: number) => Expr, test: number): Output[] =>
  rows.map((row) => ({ value: valueOf(row), row, test }));

/** The cells to the left and to the right of each node, −1 for none. An end of a stretch is listed once for each side. */
function nodesOfGrid({ stretches, cells }: Grid): { left: Int32Array; right: Int32Array } {
  const [left, right] = [new Int32Array(cells + stretches.length - 1), new Int32Array(cells + stretches.length - 1)];
  for (let s = 1, point = 0; s < stretches.length; s++) {
    for (let j = stretches[s - 1]; j <= stretches[s]; j++, point++) {
      left[point] = j > stretches[s - 1] ? j - 1 : -1;
      right[point] = j < stretches[s] ? j : -1;
    }
  }
  return { left, right };
}

/** Every node, with the parabola's derivatives. `weightOf` gives what a cell adds to the weight of its end k. */
export function atNodes(grid: Grid, weightOf: (cell: number, k: number) => number, central = false): Placement {
  const { left, right } = nodesOfGrid(grid);
  const count = left.length;
  const [x, cells, test] = [new Float64Array(count), new Int32Array(count), new Stencil(count, 1)];
  for (let point = 0; point < count; point++) {
    const [before, after] = [left[point], right[point]];
    const [cell, k] = after < 0 ? [before, 1] : [after, 0];
    cells[point] = cell;
    x[point] = before < 0 || after < 0 ? grid.position(cell, k) : grid.breaks[cell];
    test.set(
      point,
      0,
      grid.node(cell, k),
      (before < 0 ? 0 : weightOf(before, 1)) + (after < 0 ? 0 : weightOf(after, 0)),
    );
  }
  const centralSlope = (): Stencil => {
    const stencil = new Stencil(count, 2, true);
    for (let point = 0; point < count; point++) {
      const [first, last] = [
        left[point] < 0 ? right[point] : left[point],
        right[point] < 0 ? left[point] : right[point],
      ];
      const weight = 1 / (grid.breaks[last + 1] - grid.breaks[first]);
      stencil.set(point, 0, grid.node(first, 0), -weight);
      stencil.set(point, 1, grid.node(last, 1), weight);
    }
    return stencil;
  };
  const stencils = [selecting(test.nodes)];
  return {
    x,
    tests: [test],
    stencil: ([order]) =>
      (stencils[order] ??= central && order === 1 ? centralSlope() : grid.derivative(cells, x, order)),
  };
}

/** The equations that give their field node by node. */
export function pointwiseTerms(equations: Equations): (grid: Grid) => Term[] {
  const { form } = equations;
  const formulas = equations.formulas(outputsOf(rowsOf(form, 'pointwise'), (row) => form.rows[row].source, 0));
  return (grid) => termsOf(formulas, grid, () => atNodes(grid, (cell) => grid.width(cell)));
}
