/** A field as points with values and the straight cells between them: what every export of a solution is made from. */
import type { Field, GridField, LineField } from '../../field/field.js';
import { componentOf, pointCount, pointOf } from '../../field/grid.js';
import { valueInCell } from '../../field/line.js';
import { tessellate } from '../../field/plane-drawing.js';

export interface Samples {
  /** By variable, then by component: the value at each point. */
  readonly coordinates: readonly Float64Array[];
  readonly values: readonly Float64Array[];
  /** The points of each cell in turn, in VTK's order: 2 for a segment, 3 for a triangle, 4 for a quadrangle, 8 for a brick. */
  readonly corners: 2 | 3 | 4 | 8;
  readonly cells: Uint32Array;
}

const LEAST_POINTS = 200;

/** Enough points on each cell to determine its polynomial. A mesh point at which the field jumps is listed twice. */
function alongLine(field: LineField): Samples {
  const { breaks, degree, components } = field;
  const count = breaks.length - 1;
  const parts = degree <= 1 ? 1 : Math.max(degree, Math.ceil(LEAST_POINTS / count));
  const rows: number[][] = [];
  for (let cell = 0; cell < count; cell++) {
    for (let k = 0; k <= parts; k++) {
      const x = k === parts ? breaks[cell + 1] : breaks[cell] + (k / parts) * (breaks[cell + 1] - breaks[cell]);
      const row = [x, ...Array.from({ length: components }, (_, c) => valueInCell(field, c, cell, x))];
      const last = rows.at(-1);
      const scale = (c: number): number => Math.abs(field.coefficients[(cell * components + c - 1) * (degree + 1)]);
      const repeats =
        k === 0 &&
        last?.every((value, c) => c === 0 || Math.abs(value - row[c]) <= 1e-9 * (Math.abs(value) + scale(c)));
      if (!repeats) rows.push(row);
    }
  }
  const [x, ...values] = rows[0].map((_, c) => Float64Array.from(rows, (row) => row[c]));
  const cells = Uint32Array.from({ length: 2 * (rows.length - 1) }, (_, i) => (i + 1) >> 1);
  return { coordinates: [x], values, corners: 2, cells };
}

function onGrid(field: GridField): Samples {
  const { axes } = field;
  const [nx, ny, nz = 1] = axes.map(({ length }) => length);
  const face = [0, 1, nx + 1, nx];
  const offsets = axes.length === 2 ? face : [...face, ...face.map((offset) => offset + nx * ny)];
  const cells = new Uint32Array(offsets.length * (nx - 1) * (ny - 1) * Math.max(1, nz - 1));
  for (let k = 0, at = 0; k < Math.max(1, nz - 1); k++)
    for (let j = 0; j < ny - 1; j++)
      for (let i = 0; i < nx - 1; i++) for (const offset of offsets) cells[at++] = (k * ny + j) * nx + i + offset;
  return {
    coordinates: axes.map((_, axis) =>
      Float64Array.from({ length: pointCount(axes) }, (__, p) => pointOf(axes, p)[axis]),
    ),
    values: Array.from({ length: field.components }, (_, c) => componentOf(field, c)),
    corners: axes.length === 2 ? 4 : 8,
    cells,
  };
}

export function samplesOf(field: Field): Samples {
  if (field.kind === 'line') return alongLine(field);
  if (field.kind === 'grid') return onGrid(field);
  const { points, values, triangles } = tessellate(field, 400_000);
  const coordinates = [0, 1].map((axis) => points.filter((_, i) => i % 2 === axis));
  return { coordinates, values, corners: 3, cells: triangles };
}
