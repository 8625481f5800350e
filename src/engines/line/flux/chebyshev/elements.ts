/** C⁰ collocation on Lobatto nodes (Berzins and Dew). */
import { legendreAt } from '../../../../numerics/basis/legendre.js';
import { add, substitute, unknown, type Expr } from '../../../../symbolic/index.js';
import { survey } from '../characteristics.js';
import { inCells, termsOf, type Equations } from '../equations.js';
import { rowsOf } from '../form.js';
import { selecting, Stencil, type Grid } from '../grid.js';
import { outputsOf } from '../nodes.js';
import { rateOf } from '../rewritten.js';
import type { Method } from '../scheme.js';
import type { Placement } from '../term.js';

/** The top mode of a wave decays at this multiple of speed · degree / width. Tuned: enough to absorb what the mesh cannot carry. */
const DAMPING = 0.2;

/** σ a_d P_d at each node, a_d being the element's top Legendre coefficient. It has mean zero, so totals are kept. */
function topModeDamping(grid: Grid, speed: number): Stencil {
  const { cells, degree } = grid;
  const { nodes, toLegendre } = grid.layout.basis;
  const mode = nodes.map((s) => legendreAt(degree, 2 * s - 1)[degree]);
  const stencil = new Stencil(grid.index.length, degree + 1, true);
  for (let cell = 0, point = 0; cell < cells; cell++) {
    const rate = (DAMPING * speed * degree) / grid.width(cell);
    for (let k = 0; k <= degree; k++, point++) {
      for (let l = 0; l <= degree; l++) {
        stencil.set(point, l, grid.node(cell, l), rate * mode[k] * toLegendre[degree * (degree + 1) + l]);
      }
    }
  }
  return stencil;
}

/**
 * With e = S − R_x − m R / x and the quadrature weight W, a node's row is x^m W e, less x^m R at the left end of an element
 * and plus it at the right. So the flux is continuous only weakly. At x = 0, R / x is R_x and the factor x^m is left out.
 */
function atNodes(grid: Grid, m: number, speed: number): Placement {
  const { cells, degree, breaks } = grid;
  const { nodes, weights, slopes } = grid.layout.basis;
  const x = grid.positions();
  const [source, flux] = [new Stencil(x.length, 1), new Stencil(x.length, degree + 1)];
  for (let cell = 0, first = 0; cell < cells; cell++, first += degree + 1) {
    const h = grid.width(cell);
    for (let k = 0; k <= degree; k++) {
      const onAxis = m > 0 && k === 0 && breaks[cell] === 0;
      const area = onAxis || m === 0 ? 1 : x[first + k] ** m;
      const node = grid.node(cell, k);
      source.set(first + k, 0, node, area * h * weights[k]);
      for (let l = 0; l <= degree; l++) {
        flux.set(first + l, k, node, -area * weights[k] * (onAxis ? m + 1 : 1) * slopes[k * (degree + 1) + l]);
      }
      const curvature = onAxis || m === 0 ? 0 : (m * h * weights[k]) / x[first + k];
      flux.weights[(first + k) * (degree + 1) + k] += area * (Number(k === degree) - Number(k === 0) - curvature);
    }
  }
  const stencils = [selecting(grid.index), inCells(grid, nodes, 1)];
  let damping: Stencil | undefined;
  return {
    x,
    tests: [source, flux],
    stencil: ([order, damped]) => (damped ? (damping ??= topModeDamping(grid, speed)) : stencils[order]),
  };
}

export function collocation(equations: Equations, degree: number): Method {
  const { form } = equations;
  const { model, rows, waves } = form;
  // The damping of a field is kept as its order along the unused second axis. Below degree 3 the top mode is the solution itself.
  const damped = degree < 3 ? [] : waves.filter((c) => rows[c].kind !== 'pointwise');
  const withDamping = new Map<Expr, Expr>(damped.map((c) => [rateOf(c), add(rateOf(c), unknown(c, [0, 1, 0, 0]))]));
  const { time } = model.problem;
  const speed = time && damped.length > 0 ? survey(form).fastest || (model.to - model.from) / (time.to - time.from) : 0;
  const chosen = rowsOf(form, 'diffusive', 'transport', 'pointwise');
  const formulas = equations.formulas([
    ...outputsOf(
      chosen,
      (row) => (damped.includes(row) ? substitute(rows[row].source, withDamping) : rows[row].source),
      0,
    ),
    ...outputsOf(chosen, (row) => rows[row].flux, 1),
  ]);
  return { nodal: false, terms: (grid) => termsOf(formulas, grid, () => atNodes(grid, model.power, speed)) };
}
