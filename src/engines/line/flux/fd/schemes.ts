/** The two difference schemes of `fd`. */
import type { LineField } from '../../../../field/field.js';
import {
  add,
  apply,
  div,
  mul,
  number,
  partial,
  rewrite,
  sub,
  TIME,
  unknown,
  ZERO,
} from '../../../../symbolic/index.js';
import type { Expr } from '../../../../symbolic/index.js';
import { inCells, termsOf, type Equations } from '../equations.js';
import { genericValues, rowsOf, type FluxForm } from '../form.js';
import { selecting, Stencil, type Grid } from '../grid.js';
import { atNodes, outputsOf, pointwiseTerms } from '../nodes.js';
import { rateOf, slopeOf, withZero } from '../rewritten.js';
import type { Method } from '../scheme.js';
import { WIDTH, type Placement, type Term } from '../term.js';

/** The interpolant U_a + φ(x) (U_b − U_a) of a cell [a, b]: a solution of (x^m φ')' = 0, or linear in x² when r = 0 is an end. */
function shape(m: number, singular: boolean, a: number, b: number, x: number): number {
  if (singular) return ((x - a) * (x + a)) / ((b - a) * (b + a));
  if (m === 0) return (x - a) / (b - a);
  return m === 1 ? Math.log1p((x - a) / a) / Math.log1p((b - a) / a) : (b * (x - a)) / (x * (b - a));
}

/** ∫ x^m from a to b. */
const volume = (m: number, a: number, b: number): number =>
  (b - a) * (m === 0 ? 1 : m === 1 ? (a + b) / 2 : (a * a + a * b + b * b) / 3);

/** The point ξ of a cell, φ'(ξ), the weight of the flux, and the left node's share of the volume (Skeel and Berzins). */
function cellRule(m: number, singular: boolean, a: number, b: number): [number, number, number, number] {
  const h = b - a;
  if (m === 0) return [(a + b) / 2, 1 / h, 1, h / 2];
  const logarithm = Math.log1p(h / a);
  const z = m === 1 ? (h * (a + b)) / (2 * logarithm) : (a * b * (a + b)) / 2;
  // z − a² cancels on a thin cell, where its series serves.
  const left = m === 2 ? (a * h * (2 * a + b)) / 6 : h < 1e-5 * a ? (h * (3 * a + h)) / 6 : (z - a * a) / 2;
  if (singular) {
    const xi = (2 * (a * a + a * b + b * b)) / (3 * (a + b));
    return [xi, (2 * xi) / (h * (a + b)), z / xi, left];
  }
  const xi = m === 1 ? h / logarithm : (a * b * logarithm) / h;
  return m === 1 ? [xi, 1 / h, xi, left] : [xi, (a * b) / (h * xi * xi), xi * xi, left];
}

/** Tests 0 and 1 add the source to the left and the right node, and test 2 the flux to both. */
function inCellsAtXi(grid: Grid, m: number): Placement {
  const { cells, breaks } = grid;
  const singular = m > 0 && breaks[0] === 0;
  const x = new Float64Array(cells);
  const [value, slope, flux] = [new Stencil(cells, 2), new Stencil(cells, 2, true), new Stencil(cells, 2)];
  const sources = [new Stencil(cells, 1), new Stencil(cells, 1)];
  for (let cell = 0; cell < cells; cell++) {
    const [a, b, left, right] = [breaks[cell], breaks[cell + 1], grid.node(cell, 0), grid.node(cell, 1)];
    const [xi, steepness, weight, share] = cellRule(m, singular, a, b);
    const phi = shape(m, singular, a, b, xi);
    x[cell] = xi;
    value.set(cell, 0, left, 1 - phi);
    value.set(cell, 1, right, phi);
    slope.set(cell, 0, left, -steepness);
    slope.set(cell, 1, right, steepness);
    // At r = 0 both weights are zero, and the row is the equation's limit there.
    const onAxis = singular && cell === 0;
    sources[0].set(cell, 0, left, onAxis ? 1 : share);
    sources[1].set(cell, 0, right, volume(m, a, b) - share);
    flux.set(cell, 0, left, onAxis ? -(m + 1) / xi : -weight);
    flux.set(cell, 1, right, weight);
  }
  return {
    x,
    tests: [...sources, flux],
    stencil: ([order, , side, rate]) => (order > 0 ? slope : rate > 0 ? selecting(sources[side].nodes) : value),
  };
}

/** The scheme's own interpolant, by the parabola through its values at the ends and the middle of each cell. */
function curved(m: number, field: LineField): LineField {
  const { breaks, components, coefficients: linear } = field;
  const coefficients = new Float64Array((3 * linear.length) / 2);
  for (let cell = 0, block = 0; cell + 1 < breaks.length; cell++) {
    const [a, b] = [breaks[cell], breaks[cell + 1]];
    const sag = (4 / 3) * (0.5 - shape(m, breaks[0] === 0, a, b, (a + b) / 2));
    for (let c = 0; c < components; c++, block++) {
      const bend = sag * linear[2 * block + 1];
      coefficients[3 * block] = linear[2 * block] - bend;
      coefficients[3 * block + 1] = linear[2 * block + 1];
      coefficients[3 * block + 2] = bend;
    }
  }
  return { ...field, degree: 2, coefficients };
}

/**
 * The least diffusion that keeps signs. Central differences can lose them where |velocity| h / 2 exceeds the diffusion, and
 * the flux that makes up the difference is the upwind one. It is needed in full only beside a zero of u, so it is weighted
 * by min(1, (h u_x / u)²), which leaves order 2 elsewhere.
 */
export function upwinding({ model, rows }: FluxForm, row: number): Expr {
  const { role, source } = model.fields[row];
  if (role !== 'own' || !model.problem.unknowns[source].kept) return ZERO;
  const { source: rest, flux } = rows[row];
  const slope = slopeOf(row);
  const velocity = withZero(sub(partial(rest, slope), partial(flux, unknown(row))), slope);
  if (velocity === ZERO) return ZERO;
  const [mass] = genericValues(model, partial(rest, rateOf(row)));
  const lacking = sub(div(mul(apply('abs', velocity), WIDTH), number(2)), apply('abs', partial(flux, slope)));
  const [rise, u] = [apply('abs', mul(WIDTH, slope)), unknown(row)];
  const share = apply('if', apply('less', rise, u), mul(div(rise, u), div(rise, u)), number(1));
  return mul(mul(number(mass < 0 ? -1 : 1), mul(share, apply('max', ZERO, lacking))), slope);
}

/** Dew and Walsh: sources at the nodes, and between them the mean of the flux at the two nodes, with the cell's slope. */
function nodalTerms(equations: Equations, chosen: readonly number[]): (grid: Grid) => Term[] {
  const { form } = equations;
  const m = form.model.power;
  const sources = equations.formulas(outputsOf(chosen, (row) => form.rows[row].source, 0));
  const fluxes = equations.formulas(outputsOf(chosen, (row) => add(form.rows[row].flux, upwinding(form, row)), 0));
  return (grid) => {
    const { breaks, cells } = grid;
    const middle = (cell: number): number => (breaks[cell] + breaks[cell + 1]) / 2;
    const half = (cell: number, k: number): number =>
      k === 0 ? volume(m, breaks[cell], middle(cell)) : volume(m, middle(cell), breaks[cell + 1]);
    const atBothEnds = (): Placement => {
      const [test, widths] = [new Stencil(2 * cells, 2), new Float64Array(2 * cells)];
      for (let point = 0; point < 2 * cells; point++) {
        const cell = point >> 1;
        const weight = m === 0 ? 0.5 : middle(cell) ** m / 2;
        widths[point] = grid.width(cell);
        test.set(point, 0, grid.node(cell, 0), -weight);
        test.set(point, 1, grid.node(cell, 1), weight);
      }
      const stencils = [selecting(grid.index), inCells(grid, [0, 1], 1)];
      return { x: grid.positions(), widths, tests: [test], stencil: ([order]) => stencils[order] };
    };
    return [...termsOf(sources, grid, () => atNodes(grid, half, true)), ...termsOf(fluxes, grid, atBothEnds)];
  };
}

export function nodalScheme(equations: Equations): Method {
  const parts = [nodalTerms(equations, rowsOf(equations.form, 'diffusive', 'transport')), pointwiseTerms(equations)];
  return { nodal: true, terms: (grid) => parts.flatMap((part) => part(grid)) };
}

/** Skeel and Berzins: P, Q and R are taken once in each cell, and each node's row has its own time derivative. */
export function cellScheme(equations: Equations): Method {
  const { form } = equations;
  const { power, fields } = form.model;
  const diffusive = rowsOf(form, 'diffusive');
  const withRightRates = (root: Expr): Expr =>
    rewrite(root, (node) =>
      node.kind === 'unknown' && node.index < fields.length && node.orders[TIME] > 0 && node.orders[0] === 0
        ? unknown(node.index, [0, 0, 1, 1])
        : undefined,
    );
  const formulas = equations.formulas([
    ...outputsOf(diffusive, (row) => form.rows[row].source, 0),
    ...outputsOf(diffusive, (row) => withRightRates(form.rows[row].source), 1),
    ...outputsOf(diffusive, (row) => form.rows[row].flux, 2),
  ]);
  const others = [nodalTerms(equations, rowsOf(form, 'transport')), pointwiseTerms(equations)];
  return {
    nodal: true,
    terms: (grid) => [
      ...termsOf(formulas, grid, () => inCellsAtXi(grid, power)),
      ...others.flatMap((part) => part(grid)),
    ],
    shaped: power > 0 ? (field) => curved(power, field) : undefined,
  };
}
