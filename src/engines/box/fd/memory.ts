/** How much memory a grid will take, known before anything is allocated. */
import type { Problem } from '../../../problem/problem.js';
import { locally, nodesOf, spaceOrderOf } from '../../../symbolic/index.js';
import { dofsOf } from './mesh.js';

/** What a browser tab can be relied on to give. */
export const MEMORY = 1.5e9;

export const gigabytes = (bytes: number): string => `${Number((bytes / 1e9).toPrecision(2))} GB`;

/** With an iterative solver. The constants also cover the coarser grids of the solver and of the estimate. */
export function bytesFor(problem: Problem, intervals: readonly number[]): number {
  const { equations, space, time, traits } = problem;
  const entries = equations.map(({ residual }) => {
    const leaves = nodesOf([residual], 'unknown', locally);
    const crossed = leaves.some(({ orders }) => spaceOrderOf(orders) === 2 && !orders.includes(2));
    const spread = new Set(leaves.filter(({ orders }) => spaceOrderOf(orders) > 0).map(({ index }) => index)).size;
    return spread * (crossed ? 3 ** space.length : 7) + 3 * (new Set(leaves.map(({ index }) => index)).size - spread);
  });
  // In time, both the answer and its check are kept at some forty times.
  const vectors = time ? 120 + 40 * traits.timeOrder : traits.linear ? 16 : 28;
  return dofsOf(problem, intervals) * ((36 * entries.reduce((a, b) => a + b)) / entries.length + 8 * vectors);
}

/** A lower bound for the factors of nested dissection, which are at least two full blocks of the largest separator. */
export function leastDirectBytes(problem: Problem, intervals: readonly number[]): number {
  const dofs = dofsOf(problem, intervals);
  const separator = dofs / Math.max(...intervals);
  return 8 * Math.max(4 * separator ** 2, 6 * dofs * Math.log2(separator));
}

export const tooLargeForDirect = (bytes: number): string =>
  `On this mesh the direct solver needs ${gigabytes(bytes)} of memory or more, and the limit is ${gigabytes(MEMORY)}. Use "solver multigrid", or a coarser mesh.`;
