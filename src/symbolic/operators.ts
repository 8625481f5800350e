import erf from '@stdlib/math-base-special-erf';
import erfc from '@stdlib/math-base-special-erfc';
import { besselj } from './bessel.js';
import { entry, rank } from './tables.js';

/** A repeatable number in [0, 1) for each pair (seed, k): two rounds of a multiply and xor-shift hash. */
function random(seed: number, k: number): number {
  let bits = Math.imul(Math.round(seed * 4096) ^ 0x2545f491, 0x9e3779b1) ^ Math.imul(k + 1, 0x85ebca6b);
  bits = Math.imul(bits ^ (bits >>> 16), 0x7feb352d);
  bits = Math.imul(bits ^ (bits >>> 15), 0x846ca68b);
  return ((bits ^ (bits >>> 16)) >>> 0) / 2 ** 32;
}

/** What each operator computes. Comparisons and logic give 1 or 0, and anything but 0 counts as true. */
export const OPERATORS = {
  add: (a: number, b: number) => a + b,
  sub: (a: number, b: number) => a - b,
  mul: (a: number, b: number) => a * b,
  div: (a: number, b: number) => a / b,
  neg: (a: number) => -a,
  pow: Math.pow,
  sin: Math.sin,
  cos: Math.cos,
  tan: Math.tan,
  asin: Math.asin,
  acos: Math.acos,
  atan: Math.atan,
  atan2: Math.atan2,
  sinh: Math.sinh,
  cosh: Math.cosh,
  tanh: Math.tanh,
  sech: (a: number) => 1 / Math.cosh(a),
  exp: Math.exp,
  log: Math.log,
  log10: Math.log10,
  sqrt: Math.sqrt,
  abs: Math.abs,
  sign: Math.sign,
  min: (a: number, b: number) => Math.min(a, b),
  max: (a: number, b: number) => Math.max(a, b),
  floor: Math.floor,
  /** Has the sign of the divisor, as on a blackboard. */
  mod: (a: number, b: number) => a - b * Math.floor(a / b),
  erf: (a: number) => erf(a),
  erfc: (a: number) => erfc(a),
  heaviside: (a: number) => (1 + Math.sign(a)) / 2,
  besselj,
  random,
  entry,
  rank,
  less: (a: number, b: number) => Number(a < b),
  atMost: (a: number, b: number) => Number(a <= b),
  equal: (a: number, b: number) => Number(a === b),
  and: (a: number, b: number) => Number(a !== 0 && b !== 0),
  or: (a: number, b: number) => Number(a !== 0 || b !== 0),
  not: (a: number) => Number(a === 0),
  if: (condition: number, a: number, b: number) => (condition === 0 ? b : a),
} satisfies Record<string, (a: number, b: number, c: number) => number>;

export type Operator = keyof typeof OPERATORS;

export function operate(operator: Operator, a: number, b = 0, c = 0): number {
  const compute: (a: number, b: number, c: number) => number = OPERATORS[operator];
  return compute(a, b, c);
}
