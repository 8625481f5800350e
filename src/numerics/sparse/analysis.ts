/** The symbolic phase: all that a multifrontal factorisation can know from the pattern alone. */
import { dissect, type Dissection } from './dissection.js';
import { leadersOf, type Graph } from './graph.js';
import { minimumFill } from './minimum-fill.js';

/** Unknowns are named by their places in the order of elimination. */
export interface Analysis extends Dissection {
  readonly places: Int32Array;
  readonly graph: Graph;
  /** The later unknowns that front f touches, increasing: borders[borderStarts[f]] up to borders[borderStarts[f + 1]]. */
  readonly borderStarts: Int32Array;
  readonly borders: Int32Array;
  /** If no pivot is put off: the largest order of a front, and the most numbers in waiting updates, in L, in U and in names. */
  readonly largestFront: number;
  readonly stackSize: number;
  readonly lowerSize: number;
  readonly upperSize: number;
  readonly nameCount: number;
}

/** A matrix is one of blocks if, on average, at least this many rows have the same columns. */
const BLOCKED = 2;
/** With more groups of such rows, nested dissection needs fewer operations than minimum fill does. Tuned. */
const MOST_GROUPS = 8000;

export function analysePattern(graph: Graph, coordinates?: readonly Float64Array[]): Analysis {
  const { size, rowStarts, columns } = graph;
  const leaders = leadersOf(graph);
  let groups = 0;
  for (let row = 0; row < size; row++) if (leaders[row] === row) groups++;
  const dissection =
    size >= BLOCKED * groups && groups <= MOST_GROUPS ? minimumFill(graph, leaders) : dissect(graph, coordinates);
  const { order, ends, childCounts } = dissection;
  const places = new Int32Array(size);
  for (let place = 0; place < size; place++) places[order[place]] = place;

  const [borderStarts, seenBy] = [new Int32Array(ends.length + 1), new Int32Array(size).fill(-1)];
  let borders = new Int32Array(4 * size);
  const waiting: number[] = [];
  const sizes = { largestFront: 0, stackSize: 0, lowerSize: 0, upperSize: 0, nameCount: 0 };
  for (let front = 0, next = 0, stack = 0; front < ends.length; borderStarts[++front] = next) {
    const [first, end] = [front > 0 ? ends[front - 1] : 0, ends[front]];
    if (next + size > borders.length) {
      const larger = new Int32Array(2 * borders.length);
      larger.set(borders);
      borders = larger;
    }
    for (let place = first; place < end; place++) {
      if (place > first && leaders[order[place]] === leaders[order[place - 1]]) continue;
      for (let entry = rowStarts[order[place]]; entry < rowStarts[order[place] + 1]; entry++) {
        const other = places[columns[entry]];
        if (other >= end && seenBy[other] !== front) seenBy[(borders[next++] = other)] = front;
      }
    }
    for (let count = 0; count < childCounts[front]; count++) {
      const child = waiting.pop() ?? 0;
      stack -= (borderStarts[child + 1] - borderStarts[child]) ** 2;
      for (let i = borderStarts[child]; i < borderStarts[child + 1]; i++) {
        const other = borders[i];
        if (other >= end && seenBy[other] !== front) seenBy[(borders[next++] = other)] = front;
      }
    }
    borders.subarray(borderStarts[front], next).sort();
    waiting.push(front);
    const [pivots, border] = [end - first, next - borderStarts[front]];
    stack += border * border;
    sizes.largestFront = Math.max(sizes.largestFront, pivots + border);
    sizes.stackSize = Math.max(sizes.stackSize, stack);
    sizes.lowerSize += pivots * (pivots + border);
    sizes.upperSize += pivots * border;
    sizes.nameCount += pivots + border + 1;
  }
  return {
    ...dissection,
    places,
    graph,
    borderStarts,
    borders: borders.slice(0, borderStarts[ends.length]),
    ...sizes,
  };
}
