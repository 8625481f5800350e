export * from './algebra.js';
export { loadBessel } from './bessel.js';
export { compile, type Kernel } from './compile.js';
export { differentiate, expand, partial, type Varies } from './derivative.js';
export { evaluate } from './evaluate.js';
export * from './expression.js';
export type { Operator } from './operators.js';
export { print, type Names } from './print.js';
export * from './traverse.js';
