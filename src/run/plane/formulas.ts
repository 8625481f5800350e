/** The values of reports and plots for a solution on a plane region. */
import { X, Y } from '../../engines/plane/core/form.js';
import type { PlaneField } from '../../field/field.js';
import { locate, withCoefficients } from '../../field/plane.js';
import { cellRule, JET, modeCount, ruleAt, TOP_DEGREE, type Rule } from '../../numerics/basis/modal.js';
import type { Problem } from '../../problem/problem.js';
import {
  compile,
  isNonlocal,
  locally,
  postOrder,
  TIME,
  type Expr,
  type ExprOf,
  type Kernel,
} from '../../symbolic/index.js';
import type { Formulas } from '../gauge.js';
import { cellOf, integrated, partsOfPiece, sampleOn, type Piece, type Sample, type Wanted } from './sampler.js';

interface Compiled {
  readonly wanted: readonly Wanted[];
  readonly nonlocal: readonly Expr[];
  readonly kernel: Kernel;
}

const placeInJet = (order: number, alongY: number): number => (order > 2 ? JET : (order * (order + 1)) / 2 + alongY);

/** Derivatives past the fourth have no place in a jet. */
function wantedOf({ index, orders }: ExprOf<'unknown'>): Wanted {
  const [order, own] = [orders[0] + orders[1], { component: index, level: orders[TIME] }];
  if (order <= 2) return { ...own, derivative: placeInJet(order, orders[1]) };
  const innerY = Math.min(2, orders[1]);
  return { ...own, inner: placeInJet(2, innerY), derivative: placeInJet(order - 2, orders[1] - innerY) };
}

/** Up to this many cells, a formula is drawn one degree higher than the solution. */
const FEW_CELLS = 1000;

/** The polynomial on each cell that is nearest to the formulas at its Gauss points. */
function projected(
  field: PlaneField,
  components: number,
  valuesOn: (cell: number, rule: Rule) => Float64Array[],
): PlaneField {
  const { tiling } = field;
  const degrees = field.degrees.map((p) => Math.min(TOP_DEGREE, p + Number(field.degrees.length <= FEW_CELLS)));
  const offsets = new Int32Array(degrees.length + 1);
  degrees.forEach((p, cell) => (offsets[cell + 1] = offsets[cell] + modeCount(tiling.corners, p)));
  const coefficients = new Float64Array(components * offsets[degrees.length]);
  degrees.forEach((p, cell) => {
    const rule = cellRule(tiling.corners, p + 1);
    const [table, n] = [rule.table(p), offsets[cell + 1] - offsets[cell]];
    valuesOn(cell, rule).forEach((values, c) => {
      const start = components * offsets[cell] + c * n;
      for (let q = 0; q < values.length; q++)
        for (let i = 0; i < n; i++) coefficients[start + i] += rule.weights[q] * table[q * JET * n + i] * values[q];
    });
  });
  return withCoefficients({ tiling, degrees, offsets }, coefficients);
}

/** `levels` are the field and its time derivatives. */
export function planeFormulas(problem: Problem): (levels: readonly PlaneField[], t: number) => Formulas {
  const { space, parameters, steering } = problem;
  const accuracy = 0.03 * Math.min(1e-3, steering.tolerance?.relative || 1e-3);
  const known = new Map<Expr, Compiled>();
  const compiled = (root: Expr): Compiled => {
    let own = known.get(root);
    if (own) return own;
    const nodes = postOrder([root], locally);
    const leaves = nodes
      .filter((node) => node.kind === 'unknown')
      .toSorted((a, b) => a.index - b.index || a.orders[TIME] - b.orders[TIME]);
    const nonlocal = nodes.filter(isNonlocal);
    own = {
      wanted: leaves.map(wantedOf),
      nonlocal,
      kernel: compile([X, Y, ...leaves, ...nonlocal], [root], parameters),
    };
    known.set(root, own);
    return own;
  };

  return (levels, t) => {
    const { corners } = levels[0].tiling;
    const reduced = new Map<Expr, number>();

    const finished = (root: Expr, { input, weights }: Sample): Float64Array => {
      const { nonlocal, kernel } = compiled(root);
      const [stride, out] = [input.length / weights.length, new Float64Array(weights.length)];
      const all = Array.from(nonlocal.length > 0 ? weights : [], (_, q) => [
        ...input.subarray(q * stride, (q + 1) * stride),
        ...nonlocal.map((node) => elsewhere(node, input[q * stride], input[q * stride + 1])),
      ]);
      kernel(t, out.length, nonlocal.length > 0 ? Float64Array.from(all.flat()) : input, out);
      return out;
    };
    const valuesOn = (root: Expr, piece: Piece, rule: Rule): Float64Array =>
      finished(root, sampleOn(piece, rule, compiled(root).wanted));

    const atPoint = (root: Expr, x: number, y: number): number => {
      const one = Float64Array.of(1);
      if (compiled(root).wanted.length === 0) return finished(root, { input: Float64Array.of(x, y), weights: one })[0];
      const spot = locate(levels[0], x, y);
      if (!spot) return NaN;
      return valuesOn(
        root,
        cellOf(levels, spot.cell),
        ruleAt(corners, Float64Array.of(spot.r), Float64Array.of(spot.s), one),
      )[0];
    };

    /** The best cells' best parts, ever smaller. */
    const extreme = (body: Expr, sign: number): number => {
      let pieces = Array.from(levels[0].degrees, (_, cell) => cellOf(levels, cell));
      let best = -Infinity;
      for (let round = 0; round < 12; round++) {
        const tops = pieces.map((piece) => {
          const values = valuesOn(body, piece, cellRule(corners, piece[0].degrees[0] + 2, 3));
          return { piece, top: values.reduce((most, value) => (sign * value > most ? sign * value : most), -Infinity) };
        });
        const leading = tops.toSorted((a, b) => b.top - a.top).slice(0, 4);
        best = Math.max(best, leading[0].top);
        pieces = leading.flatMap(({ piece }) => partsOfPiece(piece, 3));
      }
      return best === -Infinity ? NaN : sign * best + 0;
    };
    const integral = (body: Expr): number => {
      const over = (piece: Piece, rule: Rule): number[] => {
        const sample = sampleOn(piece, rule, compiled(body).wanted);
        return [finished(body, sample).reduce((sum, value, q) => sum + sample.weights[q] * value, 0)];
      };
      return integrated(levels, over, accuracy)[0];
    };

    const elsewhere = (node: Expr, x: number, y: number): number => {
      const [body, ...point] = node.args;
      if (node.kind === 'at') {
        const [there, above] = space.map(({ from, to, periodic }, axis) => {
          const given = atPoint(point[axis], x, y);
          return periodic ? given - (to - from) * Math.floor((given - from) / (to - from)) : given;
        });
        return atPoint(body, there, above);
      }
      if (node.kind !== 'reduce') return NaN;
      const value =
        reduced.get(node) ??
        (node.how === 'integral' ? integral(body) : extreme(body, node.how === 'maximum' ? 1 : -1));
      reduced.set(node, value);
      return value;
    };
    return {
      numberOf: (root) => atPoint(root, space[0].from, space[1].from),
      fieldOf: (roots) =>
        projected(levels[0], roots.length, (cell, rule) => {
          const piece = cellOf(levels, cell);
          return roots.map((root) => valuesOn(root, piece, rule));
        }),
    };
  };
}
