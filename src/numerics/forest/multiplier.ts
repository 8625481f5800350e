/** Aᵀ B for two small dense matrices, by the SIMD kernel of `assembly/products.ts` in a memory of its own. */
import { Scratchpad } from '../wasm.js';
import encoded from './assembly/products.js?wasm';

interface Kernels {
  readonly memory: WebAssembly.Memory;
  multiply(left: number, m: number, stride: number, right: number, n: number, depth: number, out: number): void;
}

export interface Multiplier {
  /** The caller writes the rows of A and B from these places on. */
  readonly heap: Float64Array;
  readonly left: number;
  readonly right: number;
  /** The result holds until the next product. */
  multiply(): Float64Array;
}

const START = 128;
const pad = new Scratchpad<Kernels>(encoded);
let latest: (Multiplier & { readonly depth: number; readonly order: number }) | undefined;

/** Both matrices have `depth` rows of `order` entries, a multiple of four. */
export function multiplier(depth: number, order: number): Multiplier {
  if (latest?.depth === depth && latest.order === order) return latest;
  const [right, out] = [START + depth * order, START + 2 * depth * order];
  const own = pad.reserve(out + order * order);
  const { heap } = pad;
  const result = heap.subarray(out, out + order * order);
  const multiply = (): Float64Array => {
    own.multiply(8 * START, order, 8 * order, 8 * right, order, depth, 8 * out);
    return result;
  };
  latest = { depth, order, heap, left: START, right, multiply };
  return latest;
}
