/**
 * Ahead of an invading front, u ≈ 0 is unstable: an error there grows like exp(g t), with g = ∂u_t/∂u, and sets off
 * fronts of its own. It is harmless only while it lies below the front's own tail, which falls like exp(−x √(g/D)), or is too
 * small to grow up by the end. So there the error is measured against the larger of those two, not against the whole solution.
 */
import {
  contains,
  div,
  evaluate,
  neg,
  partial,
  substitute,
  TIME,
  unknown,
  ZERO,
  type Expr,
} from '../../../symbolic/index.js';
import { diffusivity } from '../diffusion.js';
import { X, type LineModel } from '../model.js';

/** The tail is taken this much steeper than the slowest one that a front can have. */
const STEEPER = 1.2;
/** Growth by less than exp of this is left to the checking run. */
const LEAST_GROWTH = 3;

export interface Invader {
  readonly field: number;
  readonly growth: Expr;
  readonly diffusion: Expr;
}

/** The fields whose zero state may be unstable. */
export function invadersOf(model: LineModel): Invader[] {
  const { time, parameters } = model.problem;
  if (!time) return [];
  return model.equations.flatMap(({ residual }, field) => {
    const diffusion = diffusivity(model, field, field);
    if (!diffusion || diffusion === ZERO) return [];
    const zero = new Map([0, 1, 2].map((order) => [unknown(field, [order, 0, 0, 0]), ZERO]));
    const rate = neg(div(partial(residual, unknown(field)), partial(residual, unknown(field, [0, 0, 0, 1]))));
    const growth = substitute(rate, zero);
    const varies = contains(
      growth,
      (node) => node.kind === 'unknown' || node === X || (node.kind === 'variable' && node.axis === TIME),
    );
    const matters = varies || evaluate(growth, parameters) * (time.to - time.from) > LEAST_GROWTH;
    return matters ? [{ field, growth, diffusion: substitute(diffusion, zero) }] : [];
  });
}

export interface Tail {
  readonly breaks: Float64Array;
  /** By cell: |u|, g and D. */
  readonly sizes: Float64Array;
  readonly growth: Float64Array;
  readonly diffusion: Float64Array;
  readonly timeLeft: number;
  /** The size at which the absolute and the relative tolerance are equal, and the least share of it that can be resolved. */
  readonly scale: number;
  readonly least: number;
}

/** For each cell, the share of the usual error that it may have. */
export function tailShares({ breaks, sizes, growth, diffusion, timeLeft, scale, least }: Tail): Float64Array {
  const unstable = (cell: number): boolean => growth[cell] * timeLeft > LEAST_GROWTH && diffusion[cell] > 0;
  const fall = (cell: number): number =>
    unstable(cell)
      ? Math.exp(-STEEPER * Math.sqrt(growth[cell] / diffusion[cell]) * (breaks[cell + 1] - breaks[cell]))
      : 1;
  const largest = sizes.reduce((most, size) => Math.max(most, size), 0);
  if (!(largest > 1e3 * least * scale)) return sizes.map(() => 1);
  const envelope = sizes.slice();
  for (let cell = 1; cell < sizes.length; cell++)
    envelope[cell] = Math.max(envelope[cell], envelope[cell - 1] * fall(cell));
  for (let cell = sizes.length - 2; cell >= 0; cell--)
    envelope[cell] = Math.max(envelope[cell], envelope[cell + 1] * fall(cell));
  // Only the tail proper, well below the front, is held more tightly.
  return envelope.map((height, cell) =>
    unstable(cell) ? Math.min(1, Math.max((30 * height) / largest, Math.exp(-growth[cell] * timeLeft), least)) : 1,
  );
}
