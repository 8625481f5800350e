/** Which cells are split, and which merged. */
import { sumOf } from '../core/sum.js';
import { roughCorners, type Corner } from './domain.js';
import type { Setup } from './setup.js';
import { lostIn, type Space } from './space.js';
import { POSITION } from './term.js';

/** Dörfler's rule: the fewest cells that hold the share `bulk` of the sum, with the one that crosses it. */
export function bulkOf(squares: Float64Array, bulk: number): Int8Array {
  const sorted = squares.toSorted();
  let [k, missing] = [sorted.length, bulk * sumOf(squares)];
  do missing -= sorted[--k];
  while (missing > 0 && k > 0);
  // Cells that differ only by rounding are marked alike, which keeps a symmetric mesh so.
  const least = sorted[k] * (1 - 1e-6);
  return Int8Array.from(squares, (square) => Number(square >= least && square > 0));
}

/** A marked cell at a rough corner is graded this many levels further at once. */
const EXTRA_LEVELS = 1;

export class Marker {
  readonly corners: readonly Corner[];
  private readonly distances = new WeakMap<Space, Float64Array>();

  constructor(private readonly setup: Setup) {
    this.corners = roughCorners(setup.model.problem, setup.model);
  }

  /**
   * The estimator's weights assume four derivatives of the dual solution. At a distance r from a rough corner it has about
   * 2.5, and an error there spreads over the whole region, so its square counts (L / r)³ times as much.
   */
  weighed(space: Space, squares: Float64Array): Float64Array {
    if (this.corners.length === 0) return squares;
    const reach = Math.sqrt(sumOf(space.volumes)) / 4;
    const distances = this.distancesIn(space);
    return squares.map(
      (square, cell) => square * Math.max(1, reach / (distances[cell] + Math.sqrt(space.volumes[cell]))) ** 3,
    );
  }

  refined(space: Space, squares: Float64Array, merges?: Int8Array): Space {
    const marks = bulkOf(squares, this.setup.options.bulk);
    const reached = this.corners.filter((corner) =>
      this.touching(space, [corner]).some((own, cell) => own && marks[cell]),
    );
    let next = space.adapted(merges ? marks.map((mark, cell) => mark || merges[cell]) : marks);
    for (let level = 0; level < EXTRA_LEVELS && reached.length > 0; level++)
      next = next.adapted(this.touching(next, reached));
    return next;
  }

  /** −1 for the cells whose squared errors, and what merging would lose of u, are within their share by volume of `allowed`². */
  merges(space: Space, squares: Float64Array, u: Float64Array, allowed: number): Int8Array {
    const density = allowed ** 2 / sumOf(space.volumes);
    const marks = Int8Array.from(squares, (square, cell) => -Number(square <= density * space.volumes[cell]));
    const trial = marks.includes(-1) ? space.adapted(marks) : space;
    if (trial === space) return marks.fill(0);
    const lost = lostIn(space, trial, u);
    return marks.map((mark, cell) => (lost[cell] <= density * space.volumes[cell] ? mark : 0));
  }

  private touching(space: Space, corners: readonly Corner[]): Int8Array {
    return Int8Array.from(nearest(space, corners), (distance, cell) =>
      Number(distance < 0.25 * Math.sqrt(space.volumes[cell])),
    );
  }

  private distancesIn(space: Space): Float64Array {
    const distances = this.distances.get(space) ?? nearest(space, this.corners);
    this.distances.set(space, distances);
    return distances;
  }
}

/** For each cell, the least distance from one of its quadrature points to a corner. */
function nearest(space: Space, corners: readonly Corner[]): Float64Array {
  const [{ geometry, cells }] = space.points();
  const [x, y] = POSITION.map((axis) => geometry.get(axis) ?? []);
  const squares = new Float64Array(space.volumes.length).fill(Infinity);
  for (const { point } of corners)
    for (let q = 0; q < x.length; q++)
      squares[cells[0][q]] = Math.min(squares[cells[0][q]], (x[q] - point[0]) ** 2 + (y[q] - point[1]) ** 2);
  return squares.map(Math.sqrt);
}
