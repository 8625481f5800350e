/** The Lagrange nodes of a cell, and the changes between values at them and the bases of the DG space. */
import { changeBasis } from '../../../numerics/basis/edge-modes.js';
import { legendreLobatto } from '../../../numerics/basis/lobatto.js';
import { JET, modeCount, modesAt, type Corners } from '../../../numerics/basis/modal.js';
import { DenseMatrix } from '../../../numerics/linear/dense.js';
import { remembered } from '../../../numerics/remembered.js';

export interface Nodes {
  readonly count: number;
  /** r and s of each. */
  readonly points: readonly (readonly number[])[];
  /** By edge, its nodes from its first corner to its second. */
  readonly onEdges: readonly (readonly number[])[];
  /** Entry a · count + i is mode i at node a. */
  readonly modes: Float64Array;
  /** Entry a · count + i is coefficient i of node a's Lagrange function, in the basis of the matrices. */
  readonly functions: Float64Array;
}

const known = remembered((key: number): Nodes => {
  const [corners, p]: [Corners, number] = [key & 1 ? 4 : 3, key >> 1];
  const count = modeCount(corners, p);
  const steps = Array.from({ length: p + 1 }, (_, k) => k);
  const lattice = steps.flatMap((j) => steps.filter((i) => corners === 4 || i + j <= p).map((i) => [i, j]));
  const along = (k: number): number => (corners === 4 ? legendreLobatto(p).nodes[k] : k / p);
  const points = lattice.map((pair) => pair.map(along));
  const walk = (at: (k: number) => number[]): number[] =>
    steps.map((k) => lattice.findIndex(([i, j]) => i === at(k)[0] && j === at(k)[1]));
  const far = corners === 4 ? [walk((k) => [p, k]), walk((k) => [p - k, p])] : [walk((k) => [p - k, k])];
  const [modes, functions, jets] = [count, count, JET].map((rows) => new Float64Array(rows * count));
  points.forEach(([r, s], a) => {
    modesAt(corners, p, r, s, jets);
    modes.set(jets.subarray(0, count), a * count);
  });
  const factors = new DenseMatrix(count);
  factors.entries.set(modes);
  factors.factor();
  for (let a = 0; a < count; a++) {
    functions[a * count + a] = 1;
    factors.solve(functions.subarray(a * count));
    if (corners === 4) changeBasis('fromModes', p, functions, a * count);
  }
  return { count, points, onEdges: [walk((k) => [k, 0]), ...far, walk((k) => [0, p - k])], modes, functions };
});

export const nodesFor = (corners: Corners, degree: number): Nodes => known(2 * degree + corners - 3);
