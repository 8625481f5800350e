/** The WebAssembly sums of `assembly/products.ts`, with their work space and the tables that they read. */
import { changeBasis } from '../basis/edge-modes.js';
import { JET, modeCount, TOP_DEGREE, type Corners, type Rule } from '../basis/modal.js';
import { instantiate, PAGE } from '../wasm.js';
import encoded from './assembly/products.js?wasm';

interface Kernels {
  readonly memory: WebAssembly.Memory;
  evaluate(table: number, n: number, count: number, width: number, coefficients: number, out: number): void;
  integrate(table: number, n: number, count: number, width: number, weights: number, out: number): void;
  couple(...addressesAndSizes: number[]): void;
}

/** The modes of one degree at the points of one rule. */
export interface Table {
  readonly address: number;
  readonly modes: number;
  readonly padded: number;
  readonly count: number;
  /** Which of the cell's basis functions it holds. */
  readonly members: Int32Array;
}

const padded = (modes: number): number => (modes + 3) & ~3;
const MOST_MODES = padded(modeCount(4, TOP_DEGREE));
const MOST_POINTS = (TOP_DEGREE + 3) ** 2;
/** The tables of most runs fit in this. */
const USUAL_BYTES = 32e6;

/** Places in `heap`: a cell's coefficients, three or nine numbers for each point, and a block with rows of `padded` entries. */
const MODES = 128;
export const POINTS = MODES + MOST_MODES;
export const BLOCK = POINTS + 9 * MOST_POINTS + (MOST_POINTS % 2);
const WORK = BLOCK + MOST_MODES ** 2;

class Products {
  /** It is replaced when a new table makes the memory grow. */
  heap = new Float64Array(0);
  private readonly kernels: Kernels;
  private readonly tables = new Map<Rule, Table[]>();
  private readonly curvatureTables = new Map<Rule, Table[]>();
  private readonly edgeBasisTables = new Map<Rule, Table[]>();
  private used = WORK + 3 * MOST_POINTS * MOST_MODES;

  constructor() {
    this.kernels = instantiate<Kernels>(encoded, USUAL_BYTES);
    this.heap = new Float64Array(this.kernels.memory.buffer);
  }

  table(corners: Corners, rule: Rule, degree: number): Table {
    const known = this.tables.get(rule) ?? [];
    if (known[degree]) return known[degree];
    const modes = modeCount(corners, degree);
    this.tables.set(rule, known);
    return (known[degree] = this.stored(
      rule.table(degree),
      modes,
      Int32Array.from({ length: modes }, (_, k) => k),
    ));
  }

  /** As `table`, with the derivatives rr, rs and ss in the places of the value and the slopes. */
  curvatureTable(corners: Corners, rule: Rule, degree: number): Table {
    const known = this.curvatureTables.get(rule) ?? [];
    if (known[degree]) return known[degree];
    const { modes, members } = this.table(corners, rule, degree);
    this.curvatureTables.set(rule, known);
    return (known[degree] = this.stored(rule.table(degree), modes, members, 3));
  }

  /** Of the square's second basis, these `members`, which must be the same whenever the rule and degree are. */
  edgeBasisTable(rule: Rule, degree: number, members: Int32Array): Table {
    const known = this.edgeBasisTables.get(rule) ?? [];
    if (known[degree]) return known[degree];
    const [entries, modes] = [rule.table(degree).slice(), modeCount(4, degree)];
    for (let at = 0; at < entries.length; at += modes)
      if ((at / modes) % JET < 3) changeBasis('momentsFromModes', degree, entries, at);
    this.edgeBasisTables.set(rule, known);
    return (known[degree] = this.stored(entries, modes, members));
  }

  private stored(entries: Float64Array, modes: number, members: Int32Array, firstDerivative = 0): Table {
    const [count, start, row] = [entries.length / (JET * modes), this.used, padded(members.length)];
    const { memory } = this.kernels;
    this.used += 3 * count * row;
    if (this.used > this.heap.length) {
      memory.grow(Math.ceil((12 * this.used - memory.buffer.byteLength) / PAGE));
      this.heap = new Float64Array(memory.buffer);
    }
    for (let q = 0; q < count; q++)
      for (let d = 0; d < 3; d++)
        for (let k = 0; k < members.length; k++)
          this.heap[start + (3 * q + d) * row + k] = entries[(q * JET + firstDerivative + d) * modes + members[k]];
    return { address: 8 * start, modes: members.length, padded: row, count, members };
  }

  /** From the coefficients at values[at] to POINTS. */
  evaluate(table: Table, width: number, values: Float64Array, at: number): void {
    const { heap } = this;
    for (let i = 0; i < table.padded; i++) heap[MODES + i] = i < table.modes ? values[at + i] : 0;
    this.kernels.evaluate(table.address, table.padded, table.count, width, 8 * MODES, 8 * POINTS);
  }

  /** Adds the moments of POINTS to out[at] and on. */
  integrate(table: Table, width: number, out: Float64Array, at: number): void {
    const { heap } = this;
    this.kernels.integrate(table.address, table.padded, table.count, width, 8 * POINTS, 8 * MODES);
    for (let i = 0; i < table.modes; i++) out[at + i] += heap[MODES + i];
  }

  /** From the factors at POINTS to BLOCK. */
  couple(test: Table, trial: Table, width: number): void {
    const { address, count } = test;
    this.kernels.couple(
      address,
      test.padded,
      trial.address,
      trial.padded,
      count,
      width,
      8 * POINTS,
      8 * WORK,
      8 * BLOCK,
    );
  }
}

let shared: Products | undefined;
export const products = (): Products => (shared ??= new Products());
