/** Nested dissection (A. George, Nested dissection of a regular finite element mesh, 1973): separators are eliminated last. */
import type { SparsePattern } from './matrix.js';

/** Parts of at most this many nodes are eliminated as dense blocks. Tuned: smaller ones save less than they cost in overhead. */
const LEAF = 24;
/** In a larger part, every direction is tried. */
const WORTH_COMPARING = 600;
const SAMPLES = 41;
/** A node with more than this many times √size neighbours, as a constraint on a mean has, goes into the last separator. */
const DENSE = 10;
const CROWDED = -1;

export interface Dissection {
  /** The nodes in the order of elimination. */
  readonly order: Int32Array;
  /** Fronts come after their children. Front f eliminates order[ends[f − 1]] up to order[ends[f]]. */
  readonly ends: readonly number[];
  readonly childCounts: readonly number[];
}

function highestAround({ size, rowStarts, columns }: SparsePattern, key: Float64Array): Float64Array {
  const highest = key.slice();
  for (let node = 0; node < size; node++) {
    for (let entry = rowStarts[node]; entry < rowStarts[node + 1]; entry++)
      if (key[columns[entry]] > highest[node]) highest[node] = key[columns[entry]];
  }
  return highest;
}

class Dissector implements Dissection {
  readonly order: Int32Array;
  readonly ends: number[] = [];
  readonly childCounts: number[] = [];
  /** 2 · stamp for the near side of the latest cut, and one more for the far side. */
  private readonly sides: Int32Array;
  private stamp = 0;
  private readonly onCut: Uint8Array;
  private readonly spare: Int32Array;
  private readonly sample = new Float64Array(SAMPLES);
  private levels: Float64Array | undefined;
  /** By coordinate and node, the highest value at a neighbour. With the median of the latest cut, it spares most nodes a search. */
  private readonly highest: Map<Float64Array, Float64Array>;
  private median = 0;

  constructor(
    private readonly graph: SparsePattern,
    private readonly coordinates: readonly Float64Array[],
  ) {
    const { size, rowStarts } = graph;
    this.order = new Int32Array(size);
    this.sides = new Int32Array(size);
    this.onCut = new Uint8Array(size);
    this.spare = new Int32Array(size);
    this.highest = new Map(coordinates.map((key) => [key, highestAround(graph, key)]));
    let [sparse, dense] = [0, size];
    for (let node = 0; node < size; node++) {
      const crowded = rowStarts[node + 1] - rowStarts[node] > DENSE * Math.max(Math.sqrt(size), rowStarts[size] / size);
      if (crowded) this.sides[node] = CROWDED;
      this.order[crowded ? --dense : sparse++] = node;
    }
    const roots = this.dissect(0, sparse);
    if (sparse < size || roots !== 1) this.addFront(size, roots);
  }

  private addFront(end: number, children: number): number {
    this.ends.push(end);
    this.childCounts.push(children);
    return 1;
  }

  /** Orders the nodes order[from] up to order[to], and returns the number of trees that they make. */
  private dissect(from: number, to: number): number {
    if (to - from <= LEAF) return to > from ? this.addFront(to, 0) : 0;
    const key = this.bestKey(from, to);
    const near = this.cut(from, to, key);
    if (near === 0) return this.addFront(to, 0);
    const [nearCut, farCut] = this.markCut(from, to, key);
    const { order, spare, sides, onCut } = this;
    const separating = 2 * this.stamp + Number(farCut < nearCut || (farCut === nearCut && 2 * near < to - from));
    const separator = Math.min(nearCut, farCut);
    const middle = from + near - (separating % 2 === 0 ? separator : 0);
    for (let i = from, a = from, b = middle, c = to - separator; i < to; i++) {
      const node = order[i];
      if (onCut[node] && sides[node] === separating) spare[c++] = node;
      else if (sides[node] % 2 === 0) spare[a++] = node;
      else spare[b++] = node;
    }
    for (let i = from; i < to; i++) order[i] = spare[i];
    const trees = this.dissect(from, middle) + this.dissect(middle, to - separator);
    return separator > 0 ? this.addFront(to, trees) : trees;
  }

  /** The coordinate along which a cut is shortest, or else the distance in the graph from a far corner. */
  private bestKey(from: number, to: number): Float64Array {
    let [best, bestCost]: [Float64Array | undefined, number] = [undefined, Infinity];
    for (const key of this.coordinates) {
      let cost = Infinity;
      if (to - from > WORTH_COMPARING) {
        const near = this.cut(from, to, key);
        if (near > 0) cost = Math.min(...this.markCut(from, to, key)) / Math.sqrt(near * (to - from - near));
      } else cost = this.stepsAcross(from, to, key);
      if (cost < bestCost) [best, bestCost] = [key, cost];
    }
    return best ?? this.distances(from, to);
  }

  /** The longest edge of one node over the extent of the part: small where the part is many nodes long. */
  private stepsAcross(from: number, to: number, key: Float64Array): number {
    const { order, graph } = this;
    let [low, high, edge] = [Infinity, -Infinity, 0];
    for (let i = from; i < to; i++) {
      const value = key[order[i]];
      if (value < low) low = value;
      if (value > high) high = value;
    }
    const node = order[(from + to) >> 1];
    for (let entry = graph.rowStarts[node]; entry < graph.rowStarts[node + 1]; entry++) {
      const gap = Math.abs(key[graph.columns[entry]] - key[node]);
      if (gap > edge && gap <= high - low && this.sides[graph.columns[entry]] !== CROWDED) edge = gap;
    }
    return high > low ? edge / (high - low) : Infinity;
  }

  /** Puts the nodes below a sampled median on the near side, and returns their number; 0 if all have the same key. */
  private cut(from: number, to: number, key: Float64Array): number {
    const { order, sides, sample, onCut } = this;
    const count = Math.min(to - from > WORTH_COMPARING ? SAMPLES : 15, to - from);
    for (let s = 0; s < count; s++) {
      const value = key[order[from + Math.floor(((s * 0.6180339887) % 1) * (to - from))]];
      let place = s;
      for (; place > 0 && sample[place - 1] > value; place--) sample[place] = sample[place - 1];
      sample[place] = value;
    }
    const median = (this.median = sample[count >> 1]);
    const inclusive = median === sample[0];
    const nearSide = 2 * ++this.stamp;
    let near = 0;
    for (let i = from; i < to; i++) {
      const node = order[i];
      const isNear = Number(inclusive ? key[node] <= median : key[node] < median);
      sides[node] = nearSide + 1 - isNear;
      onCut[node] = 0;
      near += isNear;
    }
    return near < to - from ? near : 0;
  }

  /** Marks the nodes that have a neighbour across the latest cut, and counts those of each side. */
  private markCut(from: number, to: number, key: Float64Array): [number, number] {
    const { order, sides, onCut, median } = this;
    const highest = this.highest.get(key);
    const { rowStarts, columns } = this.graph;
    const nearSide = 2 * this.stamp;
    let near = 0;
    let far = 0;
    for (let i = from; i < to; i++) {
      const node = order[i];
      if (sides[node] !== nearSide || (highest && highest[node] < median)) continue;
      for (let entry = rowStarts[node]; entry < rowStarts[node + 1]; entry++) {
        const other = columns[entry];
        if (sides[other] !== nearSide + 1) continue;
        near += 1 - onCut[node];
        far += 1 - onCut[other];
        onCut[node] = onCut[other] = 1;
      }
    }
    return [near, far];
  }

  /** Breadth-first levels within the part, from the last node that a first search reaches. Pieces that are apart follow on. */
  private distances(from: number, to: number): Float64Array {
    const { order, sides, spare: queue } = this;
    const { rowStarts, columns, size } = this.graph;
    const levels = (this.levels ??= new Float64Array(size));
    for (let search = 0, start = order[from]; search < 2; search++, start = queue[to - 1]) {
      const waiting = 2 * ++this.stamp;
      for (let i = from; i < to; i++) sides[order[i]] = waiting;
      for (let head = from, tail = from, next = from; head < to; head++) {
        if (head === tail) {
          while (head > from && sides[order[next]] !== waiting) next++;
          const seed = head > from ? order[next] : start;
          levels[seed] = head > from ? levels[queue[head - 1]] + 1 : 0;
          sides[(queue[tail++] = seed)] = 0;
        }
        for (let entry = rowStarts[queue[head]]; entry < rowStarts[queue[head] + 1]; entry++) {
          if (sides[columns[entry]] !== waiting) continue;
          levels[columns[entry]] = levels[queue[head]] + 1;
          sides[(queue[tail++] = columns[entry])] = 0;
        }
      }
    }
    return levels;
  }
}

/** `graph` must be symmetric. With no coordinates, cuts follow distances in the graph, which is slower and a little worse. */
export function dissect(graph: SparsePattern, coordinates: readonly Float64Array[] = []): Dissection {
  const { order, ends, childCounts } = new Dissector(graph, coordinates);
  return { order, ends, childCounts };
}
