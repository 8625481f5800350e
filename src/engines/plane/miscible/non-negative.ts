import { cellRule, JET } from '../../../numerics/basis/modal.js';
import type { Space } from '../core/space.js';

/**
 * Makes one component of y non-negative in place, and keeps Σ capacity · mean over the cells. Negative means are raised to
 * zero at the cost of the positive ones, in proportion. Then each cell is scaled about its mean, as Zhang and Shu do.
 */
export function makeNonNegative(space: Space, y: Float64Array, c: number, capacities: Float64Array): void {
  const { scales, degrees, tiling } = space;
  let [whole, positive] = [0, 0];
  capacities.forEach((capacity, cell) => {
    const content = capacity * scales[cell] * y[space.start(cell, c)];
    whole += content;
    positive += Math.max(0, content);
  });
  const share = whole > 0 ? whole / positive : 0;
  degrees.forEach((degree, cell) => {
    const own = y.subarray(space.start(cell, c), space.start(cell, c + 1));
    const rule = cellRule(tiling.corners, degree === 1 ? 1 : 3 * degree, 3);
    const table = rule.table(degree);
    let least = 0;
    for (let q = 0; q < rule.r.length; q++) {
      let tilt = 0;
      for (let i = 1; i < own.length; i++) tilt += table[q * JET * own.length + i] * own[i];
      least = Math.min(least, tilt);
    }
    own[0] = share * Math.max(0, own[0]);
    // The points miss the very corners, and above degree 1 a dip between them.
    const scale = least < 0 ? Math.min(1, own[0] / (-least * (degree === 1 ? 1 + 1e-6 : 1.05))) : 1;
    for (let i = 1; i < own.length; i++) own[i] *= scale;
  });
}
