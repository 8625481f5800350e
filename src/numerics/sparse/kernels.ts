import encoded from './assembly/kernels.js?wasm';

/** The functions of `assembly/kernels.ts`, which describes them. Addresses are in bytes, and booleans are 0 or 1. */
export interface Kernels {
  readonly memory: WebAssembly.Memory;
  scratchBytes(m: number): number;
  factorSymmetric(front: number, m: number, pivots: number, scratch: number): number;
  factorGeneral(front: number, m: number, summed: number, rows: number, columns: number, scratch: number): number;
  copyBlock(to: number, from: number, m: number, rows: number, columns: number, lower: number): void;
  extendAdd(
    front: number,
    m: number,
    child: number,
    order: number,
    rowMap: number,
    columnMap: number,
    lower: number,
  ): void;
  forward(factors: number, m: number, pivots: number, rows: number, b: number, work: number): void;
  backwardSymmetric(factors: number, m: number, pivots: number, rows: number, x: number, work: number): void;
  backwardGeneral(
    factors: number,
    m: number,
    pivots: number,
    rows: number,
    columns: number,
    z: number,
    x: number,
    work: number,
  ): void;
}

let compiled: WebAssembly.Module | undefined;

/** Fresh memory costs page faults and collections, as much as small factors do. So two instances up to this size are kept. */
const KEPT_BYTES = 2 ** 26;
const spare: Kernels[] = [];

export function returnKernels(kernels: Kernels): void {
  if (spare.length < 2 && kernels.memory.buffer.byteLength <= KEPT_BYTES) spare.push(kernels);
}

/** An instance with a memory of its own, which may hold old numbers. */
export function newKernels(): Kernels {
  const kept = spare.pop();
  if (kept) return kept;
  compiled ??= new WebAssembly.Module(Uint8Array.from(atob(encoded), (character) => character.charCodeAt(0)));
  return new WebAssembly.Instance(compiled).exports as unknown as Kernels;
}
