/** The matrix decomposition algorithm: transform along y, solve one problem in x for each mode, and transform back. */
import type { GridField } from '../../../field/field.js';
import { gauss } from '../../../numerics/basis/gauss.js';
import { compile, variable, type Expr } from '../../../symbolic/index.js';
import { assemble, blankMatrix, meanOf, NODES, through, times, valuesAtNodes } from './along-x.js';
import type { Helmholtz } from './helmholtz.js';
import { liftingShape, modesOf, sampled, type Spline } from './modes.js';

export interface Solution {
  readonly field: GridField;
  /** The largest response of any mode to a unit load, times the least eigenvalue of a plain Laplacian: large near a resonance. */
  readonly gain: number;
  /** Where only derivatives fix u: by how much the data fail to balance, as the change in u that would go with it. */
  readonly imbalance?: number;
}

const within = (breaks: Float64Array, local: readonly number[]): Float64Array =>
  Float64Array.from({ length: (breaks.length - 1) * local.length }, (_, i) => {
    const [cell, s] = [Math.floor(i / local.length), local[i % local.length]];
    return s === 1 ? breaks[cell + 1] : breaks[cell] + s * (breaks[cell + 1] - breaks[cell]);
  });

function addMultiple(to: Float64Array, factor: number, of: Float64Array): void {
  for (let i = 0; i < to.length; i++) to[i] += factor * of[i];
}

/** One term X(x) Y(y) of the solution. */
interface Product {
  readonly inX: Float64Array;
  readonly inY: Spline;
}

/** On the cells' own nodes, each inner line listed once but the interfaces twice. */
function fieldOf(
  products: readonly Product[],
  [xs, ys]: readonly Float64Array[],
  interfaces: readonly number[],
): GridField {
  const [allX, allY] = [within(xs, NODES), within(ys, NODES)];
  const keptX = [...allX.keys()].filter((i) => i % 4 < 3 || i === allX.length - 1 || interfaces.includes(allX[i]));
  const keptY = [...allY.keys()].filter((j) => j % 4 < 3 || j === allY.length - 1);
  const values = new Float64Array(keptX.length * keptY.length);
  for (const { inX, inY } of products) {
    const [alongX, alongY] = [valuesAtNodes(inX), sampled(ys, inY, NODES).values];
    const row = Float64Array.from(keptX, (i) => alongX[i]);
    keptY.forEach((j, line) =>
      addMultiple(values.subarray(line * row.length, (line + 1) * row.length), alongY[j], row),
    );
  }
  const axes = [Float64Array.from(keptX, (i) => allX[i]), Float64Array.from(keptY, (j) => allY[j])];
  return { kind: 'grid', axes, coordinates: 'cartesian', components: 1, values, breaks: [xs.slice(), ys.slice()] };
}

/** Undefined if the system is singular. Every interface must be one of the `mesh` lines in x. */
export function solveOn(
  problem: Helmholtz,
  parameters: Float64Array,
  mesh: readonly Float64Array[],
): Solution | undefined {
  const [xs, ys] = mesh;
  const { ratio, faces, interfaces } = problem;
  const [gaussX, gaussY] = mesh.map((breaks) => within(breaks, [...gauss(2).points]));
  const [length, height] = mesh.map((breaks) => breaks[breaks.length - 1] - breaks[0]);
  const sampler = (formula: Expr): ((x: Float64Array, y: number) => Float64Array) => {
    const kernel = compile([variable(0), variable(1)], [formula], parameters);
    return (x, y) => {
      const [input, values] = [new Float64Array(2 * x.length).fill(y), new Float64Array(x.length)];
      x.forEach((at, i) => (input[2 * i] = at));
      kernel(0, x.length, input, values);
      return values;
    };
  };
  const waveNumbersSquared = sampler(problem.waveNumberSquared)(gaussX, ys[0]);
  const matrix = blankMatrix(xs);

  // The right side along each line of Gauss points in y, in the order of the matrix's rows.
  const source = sampler(problem.source);
  const single = [
    ...faces[0].map(({ data }, side) => ({
      row: side * (matrix.size - 1),
      x: xs[side * (xs.length - 1)],
      sample: sampler(data),
    })),
    ...interfaces.flatMap(({ position, jumps }) =>
      jumps.map((given, order) => ({ row: 4 * xs.indexOf(position) - 1 + order, x: position, sample: sampler(given) })),
    ),
  ];
  const loads = Array.from(gaussY, (y) => {
    const load = new Float64Array(matrix.size);
    source(gaussX, y).forEach((value, i) => (load[1 + 4 * (i >> 1) + (i & 1)] = value));
    for (const { row, x, sample } of single) [load[row]] = sample(Float64Array.of(x), y);
    return load;
  });

  // Data on the bottom and top are lifted out: an end shape in y times their piecewise cubic in x.
  assemble(matrix, xs, waveNumbersSquared, 0, faces[0]);
  const products = faces[1].map((face, side): Product => {
    const inX = through(sampler(face.data)(within(xs, [1e-12, 1 / 3, 2 / 3, 1 - 1e-12]), ys[side * (ys.length - 1)]));
    const inY = liftingShape(ys, face, side);
    const [applied, { values, curvatures }] = [times(matrix, inX), sampled(ys, inY, gauss(2).points)];
    const atGauss = inX.map((_, row) => {
      const [first, s] = [4 * ((row - 1) >> 2), gauss(2).points[(row - 1) & 3]];
      return row > 0 && row < matrix.size - 1 && s !== undefined
        ? inX[first] + s * (inX[first + 1] + s * (inX[first + 2] + s * inX[first + 3]))
        : 0;
    });
    loads.forEach((load, q) => {
      addMultiple(load, -values[q], applied);
      addMultiple(load, -ratio * curvatures[q], atGauss);
    });
    return { inX, inY };
  });

  const modes = modesOf(ys, faces[1]);
  const floating = faces.flat().every(({ value }) => value === 0) && waveNumbersSquared.every((value) => value === 0);
  const gentlest = Math.min((Math.PI / length) ** 2, ratio * (Math.PI / height) ** 2);
  let [gain, imbalance]: [number, number | undefined] = [0, undefined];
  for (const [k, eigenvalue] of modes.eigenvalues.entries()) {
    const inX = new Float64Array(matrix.size);
    loads.forEach((load, q) => addMultiple(inX, modes.transform[k][q], load));
    const pinned = floating && k === 0;
    assemble(
      matrix,
      xs,
      waveNumbersSquared,
      pinned ? 0 : ratio * eigenvalue,
      pinned ? [faces[0][0], { value: 1, slope: 0 }] : faces[0],
    );
    if (!matrix.factor()) return undefined;
    const wantedSlope = inX[matrix.size - 1] / faces[0][1].slope;
    matrix.solve(inX);
    if (pinned) {
      imbalance =
        Math.abs((inX[matrix.size - 1] / (xs[xs.length - 1] - xs[xs.length - 2]) - wantedSlope) * modes.splines[0][0]) *
        length;
    } else {
      const response = inX.map((_, row) =>
        row > 0 && row < matrix.size - 1 && ((row - 1) & 3) < 2 ? Math.exp((3 * row) / matrix.size - 2) : 0,
      );
      matrix.solve(response);
      gain = response.reduce(
        (most, value, i) => (i % 4 === 0 ? Math.max(most, gentlest * Math.abs(value)) : most),
        gain,
      );
    }
    products.push({ inX, inY: modes.splines[k] });
  }

  const field = fieldOf(
    products,
    mesh,
    interfaces.map(({ position }) => position),
  );
  if (!floating) return { field, gain };
  const meanInY = (spline: Spline): number =>
    sampled(ys, spline, gauss(2).points).values.reduce(
      (sum, value, q) => sum + value * (ys[(q >> 1) + 1] - ys[q >> 1]),
      0,
    ) /
    (2 * height);
  const mean = products.reduce((sum, { inX, inY }) => sum + meanOf(xs, inX) * meanInY(inY), 0);
  return { field: { ...field, values: field.values.map((value) => value - mean) }, gain, imbalance };
}
