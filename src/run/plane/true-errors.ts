import { X, Y } from '../../engines/plane/core/form.js';
import type { PlaneField } from '../../field/field.js';
import { withCoefficients } from '../../field/plane.js';
import { cellRule, JET, modeCount, TOP_DEGREE, type Rule } from '../../numerics/basis/modal.js';
import type { Problem } from '../../problem/problem.js';
import { compile, differentiate, unknown, sub, type Expr } from '../../symbolic/index.js';
import type { Norms } from '../result.js';
import { cellOf, integrated, sampleOn, type Piece } from './sampler.js';

const jetOf = (root: Expr): Expr[] => {
  const [x, y] = [differentiate(root, 0), differentiate(root, 1)];
  return [root, x, y, differentiate(x, 0), differentiate(x, 1), differentiate(y, 1)];
};

/** The share of the squared L2 error to which it is integrated. */
const ACCURACY = 0.02;
/** The exact solution is drawn with this many degrees more than the answer, so that their difference shows the error. */
const RICHER = 2;

/** True errors in L2 and in the broken H1 and H2 norms, and the exact solution's projection on the same cells. */
export function planeComparer({
  unknowns,
  parameters,
}: Problem): ((field: PlaneField, t: number) => { exact: PlaneField; errors: (Norms | undefined)[] }) | undefined {
  if (!unknowns.some(({ exact }) => exact)) return undefined;
  const formulas = unknowns.map(({ exact }, component) => {
    if (!exact) return undefined;
    const [ours, theirs] = [jetOf(unknown(component)), jetOf(exact.value)];
    const gaps = ours.map((own, d) => sub(own, theirs[d]));
    const upTo = (count: number) => ({
      wanted: ours.slice(0, count).map((_, derivative) => ({ component, derivative, level: 0 })),
      kernel: compile([X, Y, ...ours.slice(0, count)], gaps.slice(0, count), parameters),
    });
    return { plain: compile([X, Y], [exact.value], parameters), value: upTo(1), whole: upTo(JET) };
  });

  return (field, t) => {
    const { tiling, components } = field;
    const degrees = field.degrees.map((degree) => Math.max(degree, Math.min(TOP_DEGREE - 1, degree + RICHER)));
    const offsets = new Int32Array(degrees.length + 1);
    degrees.forEach((degree, cell) => (offsets[cell + 1] = offsets[cell] + modeCount(tiling.corners, degree)));
    const coefficients = new Float64Array(components * offsets[degrees.length]);
    const errors = formulas.map((own, c): Norms | undefined => {
      if (!own) return undefined;
      degrees.forEach((degree, cell) => {
        const rule = cellRule(tiling.corners, degree + 1);
        const [{ input }, table, n] = [
          sampleOn(cellOf([field], cell), rule, []),
          rule.table(degree),
          offsets[cell + 1] - offsets[cell],
        ];
        own.plain(t, rule.r.length, input, input);
        for (let q = 0, at = components * offsets[cell] + c * n; q < rule.r.length; q++)
          for (let i = 0; i < n; i++) coefficients[at + i] += rule.weights[q] * input[q] * table[q * JET * n + i];
      });
      let max = 0;
      const squares = (piece: Piece, rule: Rule, rough: boolean): number[] => {
        const { wanted, kernel } = rough ? own.value : own.whole;
        const { input, weights } = sampleOn(piece, rule, wanted);
        const sums = [0, 0, 0];
        kernel(t, weights.length, input, input);
        for (let q = 0, at = 0; q < weights.length; q++, at += wanted.length) {
          if (Math.abs(input[at]) > max) max = Math.abs(input[at]);
          sums[0] += weights[q] * input[at] ** 2;
          if (rough) continue;
          sums[1] += weights[q] * (input[at + 1] ** 2 + input[at + 2] ** 2);
          sums[2] += weights[q] * (input[at + 3] ** 2 + 2 * input[at + 4] ** 2 + input[at + 5] ** 2);
        }
        // Rounding noise is not worth resolving.
        sums[0] +=
          1e-26 *
          weights.reduce((sum, weight) => sum + weight, 0) *
          piece[0].coefficients[c * piece[0].offsets[1]] ** 2;
        return sums;
      };
      const [value, slope, curve] = integrated([field], squares, ACCURACY);
      const [l2, h1, h2] = [value, value + slope, value + slope + curve].map(Math.sqrt);
      return Number.isFinite(h2) ? { l2, max, h1, h2 } : { l2, max: Number.isNaN(l2) ? NaN : max };
    });
    return { exact: withCoefficients({ tiling, degrees, offsets }, coefficients), errors };
  };
}
