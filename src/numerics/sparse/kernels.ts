import { instantiate } from '../wasm.js';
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

/** Fresh pages can cost more than the factors that fill them, so the memory of old factors is kept, up to this much in all. */
const KEPT_BYTES = 160e6;
const MOST_KEPT = 3;
/** From the largest to the smallest. */
let spare: Kernels[] = [];

const bytesOf = ({ memory }: Kernels): number => memory.buffer.byteLength;

export function returnKernels(kernels: Kernels): void {
  let room = KEPT_BYTES;
  spare = [...spare, kernels]
    .toSorted((a, b) => bytesOf(b) - bytesOf(a))
    .filter((one) => bytesOf(one) <= room && (room -= bytesOf(one)) >= 0)
    .slice(0, MOST_KEPT);
}

/** An instance with a memory of its own, which may hold old numbers. `bytes` is about what it will need. */
export function newKernels(bytes: number): Kernels {
  const smallestThatFits = spare.findLastIndex((one) => bytesOf(one) >= bytes);
  if (spare.length > 0) return spare.splice(Math.max(0, smallestThatFits), 1)[0];
  return instantiate<Kernels>(encoded, 0);
}
