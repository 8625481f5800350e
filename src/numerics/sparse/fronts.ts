/** The numerical phase of the multifrontal method (I. S. Duff and J. K. Reid, 1983), in the memory of the SIMD kernels. */
import { PAGE } from '../wasm.js';
import type { Analysis } from './analysis.js';
import { newKernels, returnKernels, type Kernels } from './kernels.js';

/** Addresses in bytes. Factors fill the memory from `factors` on. */
interface Layout {
  readonly rhs: number;
  readonly solution: number;
  readonly work: number;
  readonly maps: number;
  readonly scratch: number;
  readonly front: number;
  readonly stack: number;
  readonly factors: number;
  readonly largestFront: number;
}

/** A matrix, in the pattern of the analysis's graph, with its rows and columns scaled. */
export interface Scaled {
  readonly values: Float64Array;
  readonly rowScales: Float64Array;
  readonly columnScales: Float64Array;
}

const SPARE_BYTES = 2 ** 24;
const aligned = (bytes: number): number => 16 * Math.ceil(bytes / 16);

export class Fronts {
  private readonly kernels: Kernels;
  private numbers = new Float64Array(0);
  private names = new Int32Array(0);
  private layout: Layout;
  private symmetric = false;
  /** By front: its order, its pivots, and the addresses of its factors, of its row names and of its column names. */
  private readonly orders: Int32Array;
  private readonly pivots: Int32Array;
  private readonly factorsAt: Float64Array;
  private readonly rowsAt: Float64Array;
  private readonly columnsAt: Float64Array;
  /** By unknown: its row and its column in the present front. */
  private readonly rowIn: Int32Array;
  private readonly columnIn: Int32Array;

  constructor(private readonly analysis: Analysis) {
    this.kernels = newKernels(8 * analysis.lowerSize);
    const [fronts, size] = [analysis.ends.length, analysis.order.length];
    [this.orders, this.pivots] = [new Int32Array(fronts), new Int32Array(fronts)];
    [this.factorsAt, this.rowsAt, this.columnsAt] = [0, 1, 2].map(() => new Float64Array(fronts));
    [this.rowIn, this.columnIn] = [new Int32Array(size), new Int32Array(size)];
    this.layout = this.layOut(analysis.largestFront, analysis.stackSize);
  }

  /** False if the matrix is singular or, with `symmetric`, needs interchanges. */
  factor(matrix: Scaled, symmetric: boolean): boolean {
    const { analysis } = this;
    this.symmetric = symmetric;
    for (;;) {
      this.reserve(
        this.layout.factors +
          (symmetric
            ? 8 * analysis.lowerSize + 4 * analysis.nameCount
            : 8 * (analysis.lowerSize + analysis.upperSize + analysis.nameCount)),
      );
      const outcome = this.eliminate(matrix);
      if (outcome !== 'no room') return outcome === 'done';
      // Pivots that were put off have made fronts larger than the pattern foretold.
      const { largestFront, stack, factors } = this.layout;
      this.layout = this.layOut(
        Math.min(analysis.order.length, Math.ceil(1.4 * largestFront) + 16),
        (factors - stack) / 4 + 1024,
      );
    }
  }

  solve(b: Float64Array, { rowScales, columnScales }: Scaled): void {
    const { kernels, numbers, orders, pivots, factorsAt, rowsAt, columnsAt, symmetric } = this;
    const { rhs, work } = this.layout;
    const solution = symmetric ? rhs : this.layout.solution;
    const { places } = this.analysis;
    for (let i = 0, first = rhs / 8; i < places.length; i++) numbers[first + places[i]] = rowScales[i] * b[i];
    for (let f = 0; f < orders.length; f++) kernels.forward(factorsAt[f], orders[f], pivots[f], rowsAt[f], rhs, work);
    for (let f = orders.length - 1; f >= 0; f--) {
      if (symmetric) kernels.backwardSymmetric(factorsAt[f], orders[f], pivots[f], rowsAt[f], rhs, work);
      else kernels.backwardGeneral(factorsAt[f], orders[f], pivots[f], rowsAt[f], columnsAt[f], rhs, solution, work);
    }
    for (let i = 0, first = solution / 8; i < places.length; i++) b[i] = columnScales[i] * numbers[first + places[i]];
  }

  /** Hands the memory on to the next factors. These must not be used again. */
  release(): void {
    returnKernels(this.kernels);
  }

  /** For L D Lᵀ, the entries of D below zero: by Sylvester's law, the matrix has as many negative eigenvalues. */
  negativePivots(): number {
    let count = 0;
    this.orders.forEach((m, f) => {
      for (let k = 0; k < this.pivots[f]; k++) count += Number(this.numbers[this.factorsAt[f] / 8 + k * (m + 1)] < 0);
    });
    return count;
  }

  private layOut(largestFront: number, stackSize: number): Layout {
    const vector = 8 * this.analysis.order.length;
    let next = 1024;
    const take = (bytes: number): number => (next += aligned(bytes)) - aligned(bytes);
    return {
      rhs: take(vector),
      solution: take(vector),
      work: take(8 * largestFront),
      maps: take(8 * largestFront),
      scratch: take(this.kernels.scratchBytes(largestFront)),
      front: take(8 * (largestFront + 4) ** 2),
      stack: take(8 * stackSize),
      factors: next,
      largestFront,
    };
  }

  /** Growing the memory detaches the views of it. */
  private reserve(bytes: number): void {
    if (bytes <= this.numbers.byteLength) return;
    const { memory } = this.kernels;
    const held = memory.buffer.byteLength;
    // Each growth is counted as a new buffer, and so brings on a collection of garbage.
    if (bytes > held) memory.grow(Math.ceil((bytes + Math.min(bytes / 2, SPARE_BYTES) - held) / PAGE));
    this.numbers = new Float64Array(memory.buffer);
    this.names = new Int32Array(memory.buffer);
  }

  private eliminate(matrix: Scaled): 'done' | 'singular' | 'no room' {
    const { analysis, kernels, layout, orders, pivots, symmetric } = this;
    const { ends, childCounts, borderStarts } = analysis;
    const lower = Number(symmetric);
    const waiting: number[] = [];
    let [stack, free] = [layout.stack, layout.factors];
    for (let f = 0; f < ends.length; f++) {
      const children = waiting.splice(waiting.length - childCounts[f]);
      let summed = ends[f] - (f > 0 ? ends[f - 1] : 0);
      for (const child of children) summed += this.putOffBy(child);
      const m = (orders[f] = summed + borderStarts[f + 1] - borderStarts[f]);
      if (m > layout.largestFront) return 'no room';
      this.rowsAt[f] = free;
      this.columnsAt[f] = symmetric ? free : free + 4 * m;
      this.factorsAt[f] = free += 8 * (symmetric ? Math.ceil(m / 2) : m);
      this.reserve(free + 8 * summed * (symmetric ? m : 2 * m - summed));

      this.nameFront(f, children);
      this.assemble(f, matrix);
      for (let i = children.length - 1; i >= 0; i--) stack = this.addUpdate(children[i], m, stack);
      if (symmetric && !kernels.factorSymmetric(layout.front, m, summed, layout.scratch)) return 'singular';
      const taken = symmetric
        ? summed
        : kernels.factorGeneral(layout.front, m, summed, this.rowsAt[f], this.columnsAt[f], layout.scratch);
      const rest = m - (pivots[f] = taken);
      if (taken < summed && summed === m) return 'singular';

      kernels.copyBlock(free, layout.front, m, m, taken, lower);
      free += 8 * m * taken;
      if (!symmetric) kernels.copyBlock(free, layout.front + 8 * m * taken, m, taken, rest, 0);
      free += symmetric ? 0 : 8 * taken * rest;
      if (stack + 8 * rest * rest > layout.factors) return 'no room';
      kernels.copyBlock(stack, layout.front + 8 * (m + 1) * taken, m, rest, rest, lower);
      stack += 8 * rest * rest;
      waiting.push(f);
    }
    return 'done';
  }

  private putOffBy(front: number): number {
    const { borderStarts } = this.analysis;
    return this.orders[front] - this.pivots[front] - (borderStarts[front + 1] - borderStarts[front]);
  }

  /** A front's rows and columns: its own unknowns, those that its children put off, and its border. */
  private nameFront(f: number, children: readonly number[]): void {
    const { names, rowIn, columnIn } = this;
    const { ends, borders, borderStarts } = this.analysis;
    const rows = this.rowsAt[f] / 4;
    const columns = this.columnsAt[f] / 4;
    let i = 0;
    for (let place = f > 0 ? ends[f - 1] : 0; place < ends[f]; place++, i++)
      names[rows + i] = names[columns + i] = place;
    for (const child of children) {
      for (let k = this.pivots[child], end = k + this.putOffBy(child); k < end; k++, i++) {
        names[rows + i] = names[this.rowsAt[child] / 4 + k];
        names[columns + i] = names[this.columnsAt[child] / 4 + k];
      }
    }
    for (let k = borderStarts[f]; k < borderStarts[f + 1]; k++, i++) names[rows + i] = names[columns + i] = borders[k];
    for (let k = 0; k < i; k++) rowIn[names[rows + k]] = columnIn[names[columns + k]] = k;
  }

  /** The columns of the front's own unknowns and, unless the matrix is symmetric, their rows. */
  private assemble(f: number, { values, rowScales, columnScales }: Scaled): void {
    const { numbers, rowIn, columnIn, symmetric } = this;
    const { ends, order, places } = this.analysis;
    const { rowStarts, columns, mirrors } = this.analysis.graph;
    const m = this.orders[f];
    const front = this.layout.front / 8;
    const first = f > 0 ? ends[f - 1] : 0;
    const end = ends[f];
    numbers.fill(0, front, front + m * m);
    for (let place = first; place < end; place++) {
      const own = order[place];
      const column = front + m * (place - first);
      const row = front + place - first;
      const rowScale = rowScales[own];
      const columnScale = columnScales[own];
      for (let entry = rowStarts[own], last = rowStarts[own + 1]; entry < last; entry++) {
        const other = columns[entry];
        const at = places[other];
        if (at < place) continue;
        numbers[column + rowIn[at]] = rowScales[other] * values[symmetric ? entry : mirrors[entry]] * columnScale;
        if (!symmetric) numbers[row + m * columnIn[at]] = rowScale * values[entry] * columnScales[other];
      }
    }
  }

  /** Adds the update on top of the stack, which is this child's, and returns the new top. */
  private addUpdate(child: number, m: number, top: number): number {
    const { names, rowIn, columnIn, layout } = this;
    const order = this.orders[child] - this.pivots[child];
    const rows = this.rowsAt[child] / 4 + this.pivots[child];
    const columns = this.columnsAt[child] / 4 + this.pivots[child];
    for (let i = 0, maps = layout.maps / 4; i < order; i++) {
      names[maps + i] = rowIn[names[rows + i]];
      names[maps + order + i] = columnIn[names[columns + i]];
    }
    const update = top - 8 * order * order;
    this.kernels.extendAdd(
      layout.front,
      m,
      update,
      order,
      layout.maps,
      layout.maps + 4 * order,
      Number(this.symmetric),
    );
    return update;
  }
}
