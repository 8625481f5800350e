/** Galerkin's method with hat functions φ: ∫ x^m (S φ + R φ_x) = 0, by three Gauss points a cell. */
import { gauss } from '../../../../numerics/basis/gauss.js';
import { add } from '../../../../symbolic/index.js';
import type { Pass, Task } from '../../../task.js';
import { gaussPoints, inCells, termsOf, type Equations } from '../equations.js';
import { upwinding } from '../fd/schemes.js';
import { fluxForm, rowsOf } from '../form.js';
import type { Grid } from '../grid.js';
import { atNodes, outputsOf, pointwiseTerms } from '../nodes.js';
import { solveOnGrids } from '../regrid.js';
import type { Method } from '../scheme.js';
import type { Placement } from '../term.js';
import { massOf, type FemOptions } from './descriptor.js';

const POINTS = 3;

/** Test 0 is x^m φ and test 1 is x^m φ_x, with the weights of the quadrature. */
function atGaussPoints(grid: Grid, power: number): Placement {
  const { cells, x, weights } = gaussPoints(grid, POINTS);
  const places = gauss(POINTS).points;
  const [stencils, tests] = [0, 1].map(() => [0, 1].map((order) => inCells(grid, places, order)));
  for (const test of tests) {
    for (let i = 0; i < test.weights.length; i++) test.weights[i] *= weights[i >> 1] * x[i >> 1] ** power;
  }
  const nodes = grid.positions();
  return {
    x,
    widths: Float64Array.from(cells, (cell) => grid.width(cell)),
    tests,
    stencil: ([order]) => stencils[order],
    // The past is a function of the same space: the history too is interpolated at the nodes.
    delayed(at) {
      const values = at(nodes);
      return x.map((_, point) => {
        const s = places[point % POINTS];
        return (1 - s) * values[2 * cells[point]] + s * values[2 * cells[point] + 1];
      });
    },
  };
}

/** ∫ x^m φ over a cell for the hat of its end k. Simpson's rule is exact for it. */
const lumpedMass = (grid: Grid, power: number, cell: number, k: number): number =>
  (grid.width(cell) * (grid.breaks[cell + k] ** power + 2 * (grid.breaks[cell] + grid.width(cell) / 2) ** power)) / 6;

function galerkin(equations: Equations, lumped: boolean): Method {
  const { form } = equations;
  const { power } = form.model;
  const balances = rowsOf(form, 'diffusive', 'transport');
  const sources = outputsOf(balances, (row) => form.rows[row].source, 0);
  const fluxes = outputsOf(balances, (row) => add(form.rows[row].flux, upwinding(form, row)), 1);
  const [inside, onNodes] = [lumped ? fluxes : [...sources, ...fluxes], lumped ? sources : []].map((outputs) =>
    equations.formulas(outputs),
  );
  const pointwise = pointwiseTerms(equations);
  return {
    nodal: false,
    terms: (grid) => [
      ...termsOf(inside, grid, () => atGaussPoints(grid, power)),
      ...termsOf(onNodes, grid, () => atNodes(grid, (cell, k) => lumpedMass(grid, power, cell, k), true)),
      ...pointwise(grid),
    ],
  };
}

export const solve = (task: Task, options: FemOptions): Pass =>
  solveOnGrids(task, fluxForm(task.problem), options, (equations) =>
    galerkin(equations, massOf(task.problem, options) === 'lumped'),
  );
