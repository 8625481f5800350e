/** The subspace of a DG space in which some cells are continuous: the merged nodes, and the prolongation P from them. */
import { mapAt } from '../../../numerics/forest/tiling.js';
import type { SparsePattern } from '../../../numerics/sparse/matrix.js';
import { asTyped, type Space } from '../core/space.js';
import { nodesFor, type Nodes } from './nodes.js';
import type { HeldFace } from './rim.js';

const map = new Float64Array(12);

/** A boundary node, and the means to its value. */
interface Given {
  readonly face: HeldFace;
  readonly input: Float64Array;
}

/** The value at the node `slot` is to be that at the node `master`, or else a given one. */
interface Tie {
  readonly slot: number;
  readonly master: number;
  readonly given: Given | undefined;
}

/**
 * A slot is an index into a vector of the space; on a continuous cell it stands for a node. Each slot is free, and then one
 * of the reduced unknowns, or it is tied.
 */
export class Ties {
  /** For each slot, the reduced unknown that it takes its value from; −1 if that is given. */
  readonly reduced: Int32Array;
  readonly size: number;
  readonly ties: readonly Tie[];
  /** Free and given nodes together. */
  readonly dofs: number;
  readonly cellOf: Int32Array;
  readonly nodes: Nodes;

  /** All cells have one degree, and the continuous ones have no hanging node. */
  constructor(
    readonly space: Space,
    readonly continuous: Uint8Array,
    held: readonly HeldFace[],
  ) {
    const { tiling, mesh, components, size } = space;
    const { onEdges, points, count } = (this.nodes = nodesFor(tiling.corners, space.degrees[0]));
    const masters = new Int32Array(size).map((_, slot) => slot);
    const masterOf = (slot: number): number => {
      while (masters[slot] !== slot) slot = masters[slot] = masters[masters[slot]];
      return slot;
    };
    for (const { left, right } of mesh.faces) {
      if (!right || !continuous[left.cell] || !continuous[right.cell]) continue;
      const [ours, theirs] = [onEdges[left.edge], onEdges[right.edge]];
      for (let c = 0; c < components; c++)
        for (let k = 0; k < ours.length; k++) {
          const a = masterOf(space.start(left.cell, c) + ours[k]);
          const b = masterOf(space.start(right.cell, c) + theirs[ours.length - 1 - k]);
          masters[Math.max(a, b)] = Math.min(a, b);
        }
    }
    const reach = mesh.forest.root.points.reduce((most, x) => Math.max(most, Math.abs(x)), 0);
    const givens = new Map<number, Given>();
    for (const face of held) {
      const trace = face.patch.face?.left;
      for (const node of trace && continuous[trace.cell] ? onEdges[trace.edge] : []) {
        const [cell, input] = [face.patch.cells[0], face.middle.slice()];
        mapAt(tiling, cell, points[node][0], points[node][1], map);
        input.set([asTyped(map[0], reach), asTyped(map[1], reach)]);
        givens.set(masterOf(space.start(cell, face.component) + node), { face, input });
      }
    }
    const ties: Tie[] = [];
    let free = 0;
    this.reduced = new Int32Array(size);
    for (let slot = 0; slot < size; slot++) {
      const master = masterOf(slot);
      const given = givens.get(master);
      if (given || master !== slot) ties.push({ slot, master, given });
      this.reduced[slot] = given ? -1 : master === slot ? free++ : this.reduced[master];
    }
    [this.size, this.ties, this.dofs] = [free, ties, free + givens.size];
    this.cellOf = masters.map((_, slot) => Math.floor(slot / (components * count)));
  }

  /** Writes how far y is from meeting each tie to out[size] and on. */
  violations(t: number, y: Float64Array, out: Float64Array): void {
    const { count, modes } = this.nodes;
    const valueAt = (slot: number): number => {
      const node = slot % count;
      let sum = 0;
      for (let i = 0; i < count; i++) sum += modes[node * count + i] * y[slot - node + i];
      return sum * this.space.scales[this.cellOf[slot]];
    };
    this.ties.forEach(({ slot, master, given }, k) => {
      given?.face.kernel(t, 1, given.input, map);
      out[this.size + k] = valueAt(slot) - (given ? map[1] : valueAt(master));
    });
  }

  /** From values by slot to the basis of the matrices, in place; or if `transposed`, from moments against that basis to slots. */
  convert(values: Float64Array, transposed: boolean): Float64Array {
    const { count, functions } = this.nodes;
    const own = new Float64Array(count);
    const [across, along] = transposed ? [count, 1] : [1, count];
    for (let first = 0; first < values.length; first += count) {
      const cell = this.cellOf[first];
      if (!this.continuous[cell]) continue;
      for (let i = 0; i < count; i++) own[i] = values[first + i] / this.space.scales[cell];
      for (let i = 0; i < count; i++) {
        let sum = 0;
        for (let j = 0; j < count; j++) sum += functions[i * across + j * along] * own[j];
        values[first + i] = sum;
      }
    }
    return values;
  }
}

/** Pᵀ A P, for matrices A of one pattern. */
export class ReducedMatrix implements SparsePattern {
  readonly size: number;
  readonly rowStarts: Int32Array;
  readonly columns: Int32Array;
  readonly values: Float64Array;
  /** The slots of each reduced unknown. */
  readonly slots: readonly number[][];

  constructor(
    private readonly ties: Ties,
    private readonly full: SparsePattern,
  ) {
    const { size, reduced, cellOf, continuous, nodes } = ties;
    const slots = (this.slots = Array.from({ length: size }, (): number[] => []));
    reduced.forEach((unknown, slot) => unknown < 0 || slots[unknown].push(slot));
    this.size = size;
    this.rowStarts = new Int32Array(size + 1);
    const columns: number[] = [];
    const [seen, seenSlot] = [new Int32Array(size).fill(-1), new Int32Array(full.size).fill(-1)];
    slots.forEach((own, row) => {
      for (const slot of own) {
        const tied = continuous[cellOf[slot]];
        const first = tied ? slot - (slot % nodes.count) : slot;
        for (let k = full.rowStarts[first]; k < full.rowStarts[first + (tied ? nodes.count : 1)]; k++) {
          const other = full.columns[k];
          const merged = continuous[cellOf[other]];
          // The terms of a face between continuous cells cancel.
          if (seenSlot[other] === row || (tied && merged && cellOf[other] !== cellOf[slot])) continue;
          const from = merged ? other - (other % nodes.count) : other;
          for (let j = from; j < from + (merged ? nodes.count : 1); j++) {
            seenSlot[j] = row;
            if (reduced[j] < 0 || seen[reduced[j]] === row) continue;
            seen[reduced[j]] = row;
            columns.push(reduced[j]);
          }
        }
      }
      this.rowStarts[row + 1] = columns.length;
    });
    this.columns = Int32Array.from(columns);
    this.values = new Float64Array(columns.length);
  }

  fill(values: Float64Array): Float64Array {
    const { full, ties, rowStarts, columns, slots } = this;
    const { cellOf, continuous, space, nodes } = ties;
    const { count, functions } = nodes;
    /** A row of Pᵀ A. */
    const sums = new Float64Array(full.size);
    for (let row = 0; row < this.size; row++) {
      for (const slot of slots[row]) {
        const tied = continuous[cellOf[slot]];
        const node = slot % count;
        for (let i = 0; i < (tied ? count : 1); i++) {
          const weight = tied ? functions[node * count + i] / space.scales[cellOf[slot]] : 1;
          const from = tied ? slot - node + i : slot;
          for (let k = full.rowStarts[from]; k < full.rowStarts[from + 1]; k++)
            sums[full.columns[k]] += weight * values[k];
        }
      }
      for (let k = rowStarts[row]; k < rowStarts[row + 1]; k++) {
        let sum = 0;
        for (const slot of slots[columns[k]]) {
          const node = slot % count;
          if (!continuous[cellOf[slot]]) sum += sums[slot];
          else
            for (let j = 0; j < count; j++)
              sum += (sums[slot - node + j] * functions[node * count + j]) / space.scales[cellOf[slot]];
        }
        this.values[k] = sum;
      }
      for (const slot of slots[row]) {
        const first = slot - (slot % count);
        for (let k = full.rowStarts[first]; k < full.rowStarts[first + count]; k++) sums[full.columns[k]] = 0;
      }
    }
    return this.values;
  }
}
