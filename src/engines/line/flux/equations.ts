/** The terms that all flux engines share: ends, joints, scalars, values taken elsewhere, and the rows that are not balances. */
import { cellAt } from '../../../field/line.js';
import { gauss } from '../../../numerics/basis/gauss.js';
import { lagrangeWeights } from '../../../numerics/basis/lagrange.js';
import { ZERO, type Expr } from '../../../symbolic/index.js';
import { SIDES } from '../ends.js';
import { spaceOrderIn } from '../model.js';
import { pastOf, type Past } from '../past.js';
import { closeEnd, type JunctionRow } from './closure.js';
import { needsOf } from './counting.js';
import { rowsOf, type FluxForm } from './form.js';
import { selecting, Stencil, type Grid } from './grid.js';
import { closeJoint } from './joints.js';
import type { Assembly, Mix } from './system.js';
import { Formulas, placedAt, Term, type Output, type Placement } from './term.js';

/** An end or a joint, on any mesh. */
interface Junction {
  readonly x: number;
  readonly rows: readonly JunctionRow[];
  readonly formulas: Formulas;
}

/** The cell of each of `each` points a cell. */
const cellsOfPoints = (cells: number, each: number): Int32Array =>
  new Int32Array(cells * each).map((_, point) => point / each);

/** The Gauss points of every cell, and their weights. */
export function gaussPoints(grid: Grid, count: number): { cells: Int32Array; x: Float64Array; weights: Float64Array } {
  const rule = gauss(count);
  const cells = cellsOfPoints(grid.cells, count);
  const [x, weights] = [new Float64Array(cells.length), new Float64Array(cells.length)];
  for (let point = 0; point < cells.length; point++) {
    x[point] = grid.breaks[cells[point]] + rule.points[point % count] * grid.width(cells[point]);
    weights[point] = rule.weights[point % count] * grid.width(cells[point]);
  }
  return { cells, x, weights };
}

export class Equations {
  readonly past: Past | undefined;
  /** Whether any algebraic row holds more than end values, which interpolation keeps. */
  readonly needsSettling: boolean;
  /** The fields for which no end has a row replaced by a condition, so that only fluxes change their total. */
  readonly closed: readonly number[];
  private readonly junctions: readonly Junction[];
  private readonly scalars: Formulas;
  private readonly probes: readonly { readonly position: number | 'integral'; readonly formulas: Formulas }[];
  private readonly boxed: { readonly sources: Formulas; readonly fluxes: Formulas };

  constructor(
    readonly form: FluxForm,
    joints: readonly number[],
  ) {
    const { model, rows } = form;
    const n = rows.length;
    this.past = pastOf(model);
    const needs = needsOf(form);
    const junction = (x: number, own: JunctionRow[]): Junction => ({
      x,
      rows: own,
      formulas: this.formulas(own.map(({ value }, i) => ({ value, row: i % n, test: Math.floor(i / n) }))),
    });
    const ends = model.periodic
      ? []
      : SIDES.map((side) => junction(side === 0 ? model.from : model.to, closeEnd(form, needs[side], side)));
    this.junctions = [...ends, ...joints.map((x) => junction(x, closeJoint(form, x, needs[0].boxed)))];
    this.closed = [...rows.keys()].filter((c) => ends.every((end) => end.rows[c].parts.length > 0));
    this.needsSettling =
      [...model.fields, ...model.scalars].some(({ evolves }) => !evolves) ||
      this.junctions.some((one) => one.rows.some(({ parts, value }) => parts.length === 0 && spaceOrderIn(value) > 0));
    this.scalars = this.formulas(model.scalarEquations.map(({ residual }, row) => ({ value: residual, row, test: 0 })));
    this.probes = model.scalarEquations.flatMap(({ probe }, row) =>
      probe ? [{ position: probe.position, formulas: this.formulas([{ value: probe.body, row, test: 0 }]) }] : [],
    );
    const [sources, fluxes] = (['source', 'flux'] as const).map((part) =>
      this.formulas(
        rowsOf(form, 'boxed').map((row) => ({
          value: rows[row][part],
          row,
          test: Number(needs[0].boxed.includes(row)),
        })),
      ),
    );
    this.boxed = { sources, fluxes };
  }

  /** Outputs that are zero are left out. */
  formulas(outputs: readonly Output[]): Formulas {
    return new Formulas(
      this.form.model,
      outputs.filter(({ value }) => value !== ZERO),
      this.past,
    );
  }

  /** Expressions to be looked at, not added to rows. */
  gauges(roots: readonly Expr[]): Formulas {
    return new Formulas(
      this.form.model,
      roots.map((value) => ({ value, row: 0, test: 0 })),
      this.past,
    );
  }

  /** The rows that are conditions which can be eased in, in the same order on every mesh. */
  easedRows(grid: Grid): number[] {
    return this.junctions.flatMap(({ x, rows }) => {
      const rowOf = this.rowsAt(grid, x);
      return [...rows.keys()].filter((i) => rows[i].eased).map(rowOf);
    });
  }

  /** `balances` are the method's own terms. */
  assemble(grid: Grid, balances: readonly Term[], owner: Int32Array): Assembly {
    const { model, rows } = this.form;
    const mixes = this.junctions.flatMap((junction): Mix[] => {
      const rowOf = this.rowsAt(grid, junction.x);
      return junction.rows.flatMap(({ parts }, i) =>
        parts.length === 1 && parts[0].row === i && parts[0].weight === 1
          ? []
          : [{ to: rowOf(i), from: parts.map(({ row, weight }) => ({ row: rowOf(row), weight })) }],
      );
    });
    const inside = grid.node(Math.floor(0.37 * grid.cells), 1);
    return {
      owner,
      fieldSize: grid.size,
      cellTerms: [...balances, ...this.boxedTerms(grid)],
      mixes,
      pointTerms: [
        ...this.junctions.flatMap(({ x, formulas }) => termsOf(formulas, grid, () => atJunction(grid, x))),
        ...this.scalarTerms(grid),
      ],
      pins: [...rows.keys()]
        .filter((c) => model.scalars.length > 0 && !model.fields[c].evolves && rows[c].kind !== 'pointwise')
        .map((c) => inside + c),
    };
  }

  private rowsAt(grid: Grid, x: number): (row: number) => number {
    const n = this.form.rows.length;
    const nodes = sidesOf(grid, x).map(({ cell, k }) => grid.node(cell, k));
    return (row) => nodes[Math.floor(row / n)] + (row % n);
  }

  private scalarTerms(grid: Grid): Term[] {
    const toScalars = (weights: ArrayLike<number>, sign: number): Stencil[] => {
      const test = new Stencil(weights.length, 1);
      for (let point = 0; point < weights.length; point++) test.set(point, 0, grid.size, sign * weights[point]);
      return [test];
    };
    const atPoint = (x: number, sign: number): Placement =>
      placedAt(grid, [cellAt(grid.breaks, x)], Float64Array.of(x), toScalars([1], sign));
    const overAll = (): Placement => {
      const { cells, x, weights } = gaussPoints(grid, grid.degree + 1);
      return placedAt(grid, cells, x, toScalars(weights, -1));
    };
    return [
      ...termsOf(this.scalars, grid, () => atPoint(grid.breaks[0], 1)),
      ...this.probes.flatMap(({ position, formulas }) =>
        termsOf(formulas, grid, () => (position === 'integral' ? overAll() : atPoint(position, -1))),
      ),
    ];
  }

  /**
   * A boxed row holds at the d Gauss points of each cell, which for d = 1 is Keller's box. The flux x^m R is interpolated at
   * the nodes and then differentiated. Test 1 leaves a stretch's first node free for a condition, and test 0 its last.
   */
  private boxedTerms(grid: Grid): Term[] {
    const { degree, cells } = grid;
    const { power } = this.form.model;
    const sources = termsOf(this.boxed.sources, grid, () => {
      const points = gaussPoints(grid, degree);
      const tests = SIDES.map((shift) => {
        const test = new Stencil(points.x.length, 1);
        points.cells.forEach((cell, point) => {
          // The mean of x² over a box is not its value at the middle.
          const area = points.x[point] ** power + (degree === 1 && power === 2 ? grid.width(cell) ** 2 / 12 : 0);
          test.set(point, 0, grid.node(cell, (point % degree) + shift), area * grid.width(cell));
        });
        return test;
      });
      const stencils = [0, 1].map((order) => inCells(grid, gauss(degree).points, order));
      return { x: points.x, tests, stencil: ([order]) => stencils[order] };
    });
    const fluxes = termsOf(this.boxed.fluxes, grid, () => {
      const x = grid.positions();
      const slopes = Array.from(gauss(degree).points, (s) => lagrangeWeights(grid.layout.basis.nodes, s, 1));
      const tests = SIDES.map((shift) => {
        const test = new Stencil(x.length, degree);
        for (let cell = 0, point = 0; cell < cells; cell++) {
          for (let k = 0; k <= degree; k++, point++) {
            for (let q = 0; q < degree; q++)
              test.set(point, q, grid.node(cell, q + shift), -slopes[q][k] * x[point] ** power);
          }
        }
        return test;
      });
      return { x, tests, stencil: () => selecting(grid.index) };
    });
    return [...sources, ...fluxes];
  }
}

/** The term, unless it has nothing to add. */
export const termsOf = (formulas: Formulas, grid: Grid, place: () => Placement): Term[] =>
  formulas.outputs.length > 0 ? [new Term(formulas, grid, place())] : [];

/** Each cell's own polynomial, or its slope, at the same places s in [0, 1] of every cell. */
export function inCells(grid: Grid, places: ArrayLike<number>, order: number): Stencil {
  const { cells, degree } = grid;
  const weights = Array.from(places, (s) => lagrangeWeights(grid.layout.basis.nodes, s, order));
  const stencil = new Stencil(cells * places.length, degree + 1, order > 0);
  for (let cell = 0, point = 0; cell < cells; cell++) {
    const scale = order > 0 ? 1 / grid.width(cell) : 1;
    for (let q = 0; q < places.length; q++, point++) {
      for (let k = 0; k <= degree; k++) stencil.set(point, k, grid.node(cell, k), scale * weights[q][k]);
    }
  }
  return stencil;
}

/** The one node at an end, or the two at a joint. */
function sidesOf(grid: Grid, x: number): { cell: number; k: number }[] {
  const cell = cellAt(grid.breaks, x);
  if (x === grid.breaks[grid.cells]) return [{ cell, k: grid.degree }];
  return cell === 0
    ? [{ cell, k: 0 }]
    : [
        { cell: cell - 1, k: grid.degree },
        { cell, k: 0 },
      ];
}

function atJunction(grid: Grid, x: number): Placement {
  const sides = sidesOf(grid, x);
  const tests = sides.map(({ cell, k }) => selecting([grid.node(cell, k)]));
  return {
    // Only r = 0 is kept at a distance: elsewhere a condition holds at the end itself.
    x: Float64Array.of(x === 0 ? grid.position(sides[0].cell, sides[0].k) : x),
    tests,
    stencil: ([order, , side]) => (order === 0 ? tests[side] : grid.derivative([sides[side].cell], [x], order)),
  };
}
