/** Where a solution is singular at a point: at inward corners, and wherever its own modes say so. */
import { JET, modeCount, referenceCorners, ruleAt } from '../../../numerics/basis/modal.js';
import type { Cell, Forest } from '../../../numerics/forest/forest.js';
import { remembered } from '../../../numerics/remembered.js';
import { pointsOn } from '../core/model.js';
import type { Space } from '../core/space.js';
import { sumOf } from '../core/sum.js';
import { spectrumOf } from '../core/survey.js';
import { markingTerms, type Indicators } from './indicators.js';

/** exp(−m) for the least-squares fit log a_i = c − m i to the last four degrees, each taken no smaller than those above it. */
export function decayOf(spectrum: Float64Array): number {
  const top = spectrum.length - 1;
  const first = top === 1 ? 0 : Math.max(1, top - 3);
  const floor = 1e-14 * Math.max(...spectrum) || 1;
  let [moment, spread, envelope] = [0, 0, floor];
  for (let i = top; i >= first; i--) {
    envelope = Math.max(envelope, spectrum[i]);
    moment += (i - (top + first) / 2) * Math.log(envelope);
    spread += (i - (top + first) / 2) ** 2;
  }
  return Math.exp(moment / spread);
}

const reentrant = new WeakMap<Forest, Set<number>>();

/** The points of the root mesh at which the boundary turns inwards by more than 25 degrees, so that gradients are unbounded. */
function inwardCorners(forest: Forest): Set<number> {
  let points = reentrant.get(forest);
  if (points) return points;
  const leaving = new Map(forest.boundary.map((edge) => [edge.from, pointsOn(forest.root, edge, [0])]));
  const inward = forest.boundary.filter((edge) => {
    const [before, after] = [pointsOn(forest.root, edge, [1]), leaving.get(edge.to)];
    return (
      after &&
      Math.atan2(before[2] * after[3] - before[3] * after[2], before[2] * after[2] + before[3] * after[3]) < -0.44
    );
  });
  reentrant.set(forest, (points = new Set(inward.map(({ to }) => to))));
  return points;
}

export function atInwardCorner(forest: Forest, { root, place }: Cell): boolean {
  const [{ corners, rootPoints }, points] = [forest, inwardCorners(forest)];
  const ends = referenceCorners(corners);
  for (let k = 0; k < corners && points.size > 0; k++) {
    const [r, s] = [ends[2 * k], ends[2 * k + 1]];
    if (place[0] + place[2] * r === r && place[1] + place[5] * s === s && points.has(rootPoints[corners * root + k]))
      return true;
  }
  return false;
}

/** Whether two cells of one root have their corner k at the same point. */
export function shareCorner(forest: Forest, k: number, a: Cell, b: Cell): boolean {
  const ends = referenceCorners(forest.corners);
  const along = ({ place }: Cell, axis: number): number => place[axis] + place[2 + 3 * axis] * ends[2 * k + axis];
  return along(a, 0) === along(b, 0) && along(a, 1) === along(b, 1);
}

const atCorners = remembered((count: number) => {
  const corners = count === 3 ? 3 : 4;
  const along = (axis: number): Float64Array =>
    Float64Array.from({ length: count }, (_, k) => referenceCorners(corners)[2 * k + axis]);
  return ruleAt(corners, along(0), along(1), new Float64Array(count));
});

/** Whether the modes of a cell fall no faster than those of a singularity do, which is like the third power of their degree. */
function isRough(space: Space, y: Float64Array, cell: number, c: number): boolean {
  const p = space.degrees[cell];
  return p > 2 && decayOf(spectrumOf(space, y, cell, c, 2)) > Math.max(0.22, (0.8 * (p - 3)) / p);
}

/** How many times larger the highest modes are at a singular corner than at the others. Tuned. */
const PEAKED = 2;

/**
 * The corner of a cell at which the solution looks singular, or −1. The two highest degrees then add up there and cancel at
 * the other corners, as where a held edge meets an insulated one, or four materials meet.
 */
export function singularCorner(space: Space, y: Float64Array, cell: number, c: number): number {
  const [{ corners }, p, start] = [space.tiling, space.degrees[cell], space.start(cell, c)];
  if (!isRough(space, y, cell, c)) return -1;
  const [table, n] = [atCorners(corners).table(p), modeCount(corners, p)];
  const sizes = Array.from({ length: corners }, (_, k) => {
    let sum = 0;
    for (let i = modeCount(corners, p - 2); i < n; i++) sum += table[k * JET * n + i] * y[start + i];
    return Math.abs(sum);
  });
  const [largest, second] = sizes.toSorted((a, b) => b - a);
  return largest > PEAKED * second ? sizes.indexOf(largest) : -1;
}

/**
 * How many times the distance to the companion falls short of the error. What a singularity r^λ spreads over the region
 * falls only like p^(−4λ), so the companion keeps much of it. λ is taken as 0.6 at an inward corner, and else as 0.45.
 */
export function shortfall(companion: Space, y: Float64Array, c: number, indicators: Indicators): number {
  const { forest, cells, degrees } = companion.mesh;
  const energy = markingTerms(indicators, 'full');
  const whole = sumOf(energy);
  // A layer that is still too thin for its cells looks rough too, but spreads nothing.
  const least = indicators.layerEdges.some(Boolean) ? Infinity : 0.05 * whole;
  const missed = energy.map((own, cell) => {
    const power = atInwardCorner(forest, cells[cell])
      ? 2.4
      : own > least && isRough(companion, y, cell, c)
        ? 1.8
        : Infinity;
    return own / ((degrees[cell] / (degrees[cell] - 1)) ** power - 1);
  });
  return 1 + (sumOf(missed) / whole || 0);
}
