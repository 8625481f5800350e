/**
 * Data that jump within a node's cell. Taken at the node alone they would cost an order of accuracy, so each side of the
 * jump is taken at its own centre, and weighted by its share of the cell.
 */
import { pointOf, type Axes } from '../../../field/grid.js';
import type { Problem } from '../../../problem/problem.js';
import { apply, contains, div, mul, nodesOf, number, TIME, total, ZERO, type Expr } from '../../../symbolic/index.js';
import { gridSampler } from '../formulas.js';
import { probeOf } from './model.js';
import { insideTest } from './region.js';

export interface Piece {
  readonly weight: number;
  /** From the node, by axis. */
  readonly shift: readonly number[];
}

const SWITCHES = ['less', 'atMost', 'heaviside', 'sign', 'floor', 'mod'];
/** Samples along each axis of half a cell, by dimension. */
const SAMPLES = [0, 0, 8, 3];
const MOST_PIECES = 8;

/** A number that changes wherever a formula switches in space, but for switches that move. */
export function signatureOf(formulas: readonly Expr[]): Expr {
  const moves = (node: Expr): boolean =>
    ['unknown', 'counter', 'normal'].includes(node.kind) || (node.kind === 'variable' && node.axis === TIME);
  const switches = nodesOf(formulas, 'apply').filter(
    (node) =>
      SWITCHES.includes(node.operator) && !contains(node, moves) && contains(node, ({ kind }) => kind === 'variable'),
  );
  return total(
    switches.map((node, i) =>
      mul(
        number(Math.log(i + Math.PI)),
        node.operator === 'mod' ? apply('floor', div(node.args[0], node.args[1])) : node,
      ),
    ),
  );
}

/** The pieces of each cell that is cut, by the node's number among all points of `axes`. */
export function cutCells(problem: Problem, formulas: readonly Expr[], axes: Axes): Map<number, Piece[]> {
  const cuts = new Map<number, Piece[]>();
  const signature = signatureOf(formulas);
  if (signature === ZERO) return cuts;
  const [sample, probe] = [gridSampler(signature, axes.length, problem.parameters), probeOf(problem, signature)];
  const inside = problem.region && insideTest(problem.region);
  const reach = (lines: Float64Array, i: number, side: number): number =>
    ((lines[i + 2 * side - 1] ?? lines[i]) - lines[i]) / 2;

  const split = (index: readonly number[]): Piece[] => {
    const node = index.map((i, axis) => axes[axis][i]);
    const count = SAMPLES[axes.length];
    const halves = index.map((i, axis) =>
      [0, 1].map((side) => reach(axes[axis], i, side)).filter((half) => half !== 0),
    );
    const spread = (value: (half: number, share: number, axis: number) => number): Axes =>
      halves.map((own, axis) =>
        Float64Array.from({ length: own.length * count }, (_, q) =>
          value(own[Math.floor(q / count)], ((q % count) + 0.5) / count, axis),
        ),
      );
    const [points, widths] = [spread((half, share, axis) => node[axis] + half * share), spread(Math.abs)];
    const groups = new Map<number, { weight: number; sums: number[]; member: number[] }>();
    const [nx, ny] = [points[0].length, points[1].length];
    let whole = 0;
    sample(points, 0).forEach((value, p) => {
      const at = [p % nx, Math.floor(p / nx) % ny, Math.floor(p / (nx * ny))];
      const point = points.map((own, axis) => own[at[axis]]);
      if (inside && !inside(point)) return;
      const weight = widths.reduce((product, own, axis) => product * own[at[axis]], 1);
      const group = groups.get(value) ?? { weight: 0, sums: node.map(() => 0), member: point };
      groups.set(value, group);
      whole += weight;
      group.weight += weight;
      for (let axis = 0; axis < point.length; axis++) group.sums[axis] += weight * point[axis];
    });
    if (groups.size > MOST_PIECES) return [];
    return [...groups].map(([value, { weight, sums, member }]) => {
      const centre = sums.map((sum) => sum / weight);
      return {
        weight: weight / whole,
        shift: (probe(centre) === value ? centre : member).map((x, axis) => x - node[axis]),
      };
    });
  };

  const corners = axes.map((lines) =>
    Float64Array.from({ length: 2 * lines.length }, (_, q) => {
      const [i, side] = [q >> 1, q & 1];
      return lines[i] + (0.95 * reach(lines, i, side) || 1e-6 * reach(lines, i, 1 - side));
    }),
  );
  const values = sample(corners, 0);
  const [nx, ny, nz = 1] = axes.map(({ length }) => length);
  const steps = [0, 1, 2 * nx, 2 * nx + 1].flatMap((step) => (axes.length > 2 ? [step, step + 4 * nx * ny] : [step]));
  for (let line = 0, node = 0; line < ny * nz; line++) {
    const [j, k] = [line % ny, Math.floor(line / ny)];
    for (let i = 0, first = 4 * nx * (2 * k * ny + j); i < nx; i++, node++, first += 2) {
      let alike = true;
      for (let q = 1; q < steps.length; q++) alike &&= values[first + steps[q]] === values[first];
      const pieces = alike ? undefined : split([i, j, k].slice(0, axes.length));
      if (pieces?.length) cuts.set(node, pieces);
    }
  }
  return cuts;
}

/** A formula at the nodes, as its mean over the cells in which it jumps. */
export function cellValues(problem: Problem, formula: Expr, axes: Axes): Float64Array {
  const values = gridSampler(formula, axes.length, problem.parameters)(axes, problem.time?.from ?? 0);
  const probe = probeOf(problem, formula);
  for (const [node, pieces] of cutCells(problem, [formula], axes)) {
    const point = pointOf(axes, node);
    values[node] = pieces.reduce(
      (sum, { weight, shift }) => sum + weight * probe(point.map((x, axis) => x + shift[axis])),
      0,
    );
  }
  return values;
}
