import { Scratchpad } from '../wasm.js';
import encoded from './assembly/staircase.js?wasm';

/** The functions of `assembly/staircase.ts`. */
interface Kernels {
  readonly memory: WebAssembly.Memory;
  shape(blocks: number, height: number, overlap: number, top: number): void;
  factor(): number;
  solve(): void;
}

const pad = new Scratchpad<Kernels>(encoded);
/** Whose factors were last copied to which heap. */
const held = { serial: 0, heap: pad.heap };
let matricesMade = 0;

/**
 * A staircase matrix: `top` rows over the first `overlap` columns; then `blocks` blocks of `height` rows, block i over
 * the `height + overlap` columns from i · height; then `overlap − top` rows over the last `overlap` columns.
 *
 * It is factorised by alternate row and column pivoting (J. M. Varah, Alternate row and column elimination for solving
 * certain linear systems, 1976). The `top` rows left over from each block pivot on columns of the overlap, the others on
 * rows of their own block, so nothing fills in. Rows are first scaled to size 1, which puts algebraic rows on a level
 * with differential ones however short the time step is.
 */
export class AlmostBlockDiagonal {
  readonly size: number;
  /** Entries stored for each row. Row r holds its first column at entries[r · width]. */
  readonly width: number;
  readonly entries: Float64Array;
  /** The entries, and after them the scales and the two orders. */
  private readonly stored: Float64Array;
  private readonly serial = ++matricesMade;

  constructor(
    private readonly blocks: number,
    private readonly height: number,
    private readonly overlap: number,
    private readonly top: number,
  ) {
    this.size = blocks * height + overlap;
    this.width = height + overlap;
    this.stored = new Float64Array(this.size * (this.width + 2));
    this.entries = this.stored.subarray(0, this.size * this.width);
  }

  /** Overwrites the entries with the factors. False if the matrix is singular or not finite. */
  factor(): boolean {
    held.serial = 0;
    const regular = this.loaded().factor() !== 0;
    this.stored.set(pad.heap.subarray(0, this.stored.length));
    return regular;
  }

  /** In place, on the first `size` entries of b. */
  solve(b: Float64Array): void {
    const kernels = this.loaded();
    const start = this.stored.length;
    pad.heap.set(b.length === this.size ? b : b.subarray(0, this.size), start);
    kernels.solve();
    b.set(pad.heap.subarray(start, start + this.size));
  }

  private loaded(): Kernels {
    const kernels = pad.reserve(this.stored.length + 2 * this.size);
    if (held.serial === this.serial && held.heap === pad.heap) return kernels;
    kernels.shape(this.blocks, this.height, this.overlap, this.top);
    pad.heap.set(this.stored);
    held.serial = this.serial;
    held.heap = pad.heap;
    return kernels;
  }
}
