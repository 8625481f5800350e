/** Arrays of numbers that formulas look up. A formula names one by a number, so generated code still holds no data. */
import { number, type Expr } from './expression.js';

const arrays = new Map<number, { readonly values: Float64Array; readonly name: WeakRef<Expr> }>();
const collected = new FinalizationRegistry<number>((key) => {
  if (!arrays.get(key)?.name.deref()) arrays.delete(key);
});

/** Two 26-bit FNV hashes. Equal data get equal names, so a slider's next run reuses its compiled code. */
function hashOf(values: Float64Array): number {
  let [high, low] = [0x811c9dc5, values.length];
  for (const byte of new Uint8Array(values.buffer, values.byteOffset, values.byteLength)) {
    high = Math.imul(high ^ byte, 0x01000193);
    low = Math.imul(low + byte + 1, 0x85ebca6b) ^ (low >>> 13);
  }
  return 2 ** 52 + (high >>> 6) * 2 ** 26 + (low >>> 6);
}

/** The name of an array, which is kept for as long as a formula holds that name. */
export function stored(values: Float64Array): Expr {
  const key = hashOf(values);
  const name = number(key);
  if (arrays.get(key)?.name.deref() !== name) {
    arrays.set(key, { values, name: new WeakRef(name) });
    collected.register(name, key);
  }
  return name;
}

export const entry = (key: number, index: number): number => arrays.get(key)?.values[index] ?? NaN;

/** How many entries of an increasing array are at most x. */
export function rank(key: number, x: number): number {
  const values = arrays.get(key)?.values;
  if (!values || Number.isNaN(x)) return NaN;
  let [low, high] = [0, values.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (values[middle] <= x) low = middle + 1;
    else high = middle;
  }
  return low;
}
