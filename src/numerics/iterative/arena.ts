import type { SparsePattern } from '../sparse/matrix.js';
import { instantiate, PAGE } from '../wasm.js';
import encoded from './assembly/kernels.js?wasm';

type Kernel = (...sizesAndAddresses: number[]) => void;

/** The functions of `assembly/kernels.ts`, which describes them. */
interface Kernels extends Readonly<
  Record<
    'multiply' | 'transfer' | 'defect' | 'transpose' | 'galerkin' | 'factor' | 'substitute' | 'relax' | 'accumulate',
    Kernel
  >
> {
  readonly memory: WebAssembly.Memory;
}

/** Fresh pages cost as much as several passes over them, so one memory that is done with is kept, up to this size. */
const KEPT_BYTES = 250e6;

interface Spare {
  readonly kernels: Kernels;
  /** All beyond this is zero. */
  readonly touched: number;
}

let spare: { deref(): Spare | undefined } | undefined;

/**
 * The memory of one matrix and its solver, which the kernels can reach. It is reserved at once, since growing would
 * detach its arrays; what is never touched costs nothing. New arrays hold zeros.
 */
export class Arena {
  readonly kernels: Kernels;
  private readonly touched: number;
  private used = PAGE;
  /** Factors of its matrices, which are released with it. */
  readonly dependents: { release(): void }[] = [];

  constructor(bytes: number) {
    const kept = spare?.deref();
    const earlier = kept && kept.kernels.memory.buffer.byteLength >= bytes + 2 * PAGE ? kept : undefined;
    spare = undefined;
    this.kernels = earlier?.kernels ?? instantiate<Kernels>(encoded, bytes + 2 * PAGE);
    this.touched = earlier?.touched ?? 0;
  }

  /** Hands the memory to the next arena. None of this one's arrays may be used again. */
  release(): void {
    for (const dependent of this.dependents.splice(0)) dependent.release();
    const own = { kernels: this.kernels, touched: Math.max(this.touched, this.used) };
    spare = own.touched > KEPT_BYTES ? new WeakRef(own) : { deref: () => own };
  }

  reals(length: number): Float64Array {
    return new Float64Array(this.kernels.memory.buffer, this.take(8 * length), length);
  }

  singles(length: number): Float32Array {
    return new Float32Array(this.kernels.memory.buffer, this.take(4 * length), length);
  }

  wholes(length: number): Int32Array {
    return new Int32Array(this.kernels.memory.buffer, this.take(4 * length), length);
  }

  private take(bytes: number): number {
    const start = this.used;
    this.used += 64 * Math.ceil(bytes / 64);
    new Uint8Array(this.kernels.memory.buffer).fill(0, start, Math.min(this.used, this.touched));
    return start;
  }
}

/** A matrix in an arena. The vectors given to the functions below must be in the same one. */
export interface SparseMatrix extends SparsePattern {
  readonly values: Float64Array;
  readonly arena: Arena;
}

/** A matrix that takes values from one grid to another. */
export interface Transfer extends SparsePattern {
  readonly values: Float32Array;
  readonly arena: Arena;
}

/** out = T x, or out += T x. */
export function transfer(matrix: Transfer, x: Float64Array, out: Float64Array, adding = false): void {
  matrix.arena.kernels.transfer(matrix.size, ...addressesOf(matrix), x.byteOffset, out.byteOffset, Number(adding));
}

export const addressesOf = ({ rowStarts, columns, values }: SparseMatrix | Transfer): number[] => [
  rowStarts.byteOffset,
  columns.byteOffset,
  values.byteOffset,
];

/** out = A x. */
export function multiply(matrix: SparseMatrix, x: Float64Array, out: Float64Array): void {
  matrix.arena.kernels.multiply(matrix.size, ...addressesOf(matrix), x.byteOffset, out.byteOffset);
}

/** out = b − A x. */
export function defect(matrix: SparseMatrix, b: Float64Array, x: Float64Array, out: Float64Array): void {
  matrix.arena.kernels.defect(matrix.size, ...addressesOf(matrix), b.byteOffset, x.byteOffset, out.byteOffset);
}

/** y += scale · x. */
export function accumulate({ arena, size }: SparseMatrix, y: Float64Array, scale: number, x: Float64Array): void {
  arena.kernels.accumulate(size, y.byteOffset, scale, x.byteOffset);
}
