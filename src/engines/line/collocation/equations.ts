import { add, contains, differentiate, TIME, unknown, type Expr } from '../../../symbolic/index.js';
import { signTests, type SignTest } from '../diffusion.js';
import { closureAt, SIDES } from '../ends.js';
import { isEased, type LineModel } from '../model.js';
import { pastOf, type Past } from '../past.js';
import { Formulas } from '../points.js';
import { invadersOf, type Invader } from './tails.js';

/** The compiled rows of a collocation system, for any mesh. */
export interface Equations {
  readonly model: LineModel;
  readonly past: Past | undefined;
  readonly inner: Formulas;
  /** With periodic ends both hold the values and then the slopes, and the rows are the left one less the right. */
  readonly ends: readonly [Formulas, Formulas];
  /** The rows that can be eased in, counting those of the left end and then those of the right. */
  readonly eased: readonly number[];
  readonly scalars: Formulas;
  readonly probes: readonly {
    readonly row: number;
    readonly position: number | 'integral';
    readonly formulas: Formulas;
  }[];
  /** Whether any algebraic row holds more than end values, which interpolation keeps. */
  readonly needsSettling: boolean;
  /** The formulas hold g and D for each invader. */
  readonly tails: { readonly invaders: readonly Invader[]; readonly formulas: Formulas };
  /** The tests of the diffusion's sign whose outcome may change in time. */
  readonly signs: { readonly tests: readonly SignTest[]; readonly formulas: Formulas };
}

/** In a steady problem u_t is free to serve as pseudo-time: `pseudoMass` gives its coefficient in each equation. */
export function compileEquations(
  model: LineModel,
  differentiated: boolean,
  pseudoMass?: (equation: number) => Expr,
): Equations {
  const { fields, periodic } = model;
  const past = pastOf(model);
  const formulasOf = (roots: readonly Expr[]): Formulas => new Formulas(model, roots, past);
  const seam = [0, 1].flatMap((order) => fields.map((_, c) => unknown(c, [order, 0, 0, 0])));
  const closures = SIDES.map((side) => (periodic ? seam : closureAt(model, side)));
  const algebraic = periodic ? seam : closures.flat();
  const eased = differentiated ? [] : [...algebraic.keys()].filter((row) => isEased(model, algebraic[row]));
  const asWritten = (root: Expr): Expr => (differentiated && isEased(model, root) ? differentiate(root, TIME) : root);
  const [left, right] = closures.map((roots) => formulasOf(roots.map(asWritten)));

  const inner = model.equations.map(({ residual }, i) => (pseudoMass ? add(residual, pseudoMass(i)) : residual));
  const changes = (node: Expr): boolean => node.kind === 'unknown' || (node.kind === 'variable' && node.axis === TIME);
  const tests = signTests(model).filter(({ value }) => contains(value, changes));
  const holdsSlope = (root: Expr): boolean => contains(root, (node) => node.kind === 'unknown' && node.orders[0] > 0);
  const invaders = invadersOf(model);
  return {
    model,
    past,
    inner: formulasOf(inner),
    ends: [left, right],
    eased,
    scalars: formulasOf(model.scalarEquations.map(({ residual }) => residual)),
    probes: model.scalarEquations.flatMap(({ probe }, row) =>
      probe ? [{ row, position: probe.position, formulas: formulasOf([probe.body]) }] : [],
    ),
    needsSettling: algebraic.some(holdsSlope) || [...fields, ...model.scalars].some(({ evolves }) => !evolves),
    tails: { invaders, formulas: formulasOf(invaders.flatMap(({ growth, diffusion }) => [growth, diffusion])) },
    signs: {
      tests,
      formulas: formulasOf(tests.map(({ value }) => value)),
    },
  };
}
