/** A field on a plane region as straight triangles and lines, for drawing. */
import { JET, referenceCorners, ruleAt, type Corners, type Rule } from '../numerics/basis/modal.js';
import { areasOf, isCurved, mapAt } from '../numerics/forest/tiling.js';
import { remembered } from '../numerics/remembered.js';
import type { PlaneField } from './field.js';

/** Cells share no points, since the field may jump between them. */
export interface Tessellation {
  /** x and y of each point in turn. */
  readonly points: Float64Array;
  /** By component, the value at each point. */
  readonly values: readonly Float64Array[];
  /** Three points for each triangle, anticlockwise. */
  readonly triangles: Uint32Array;
  /** The cell of each point. */
  readonly cellOf: Uint32Array;
}

/** The reference cell with each side cut into `steps`. */
function lattice(corners: Corners, steps: number): { rule: Rule; triangles: number[] } {
  const [r, s, triangles]: number[][] = [[], [], []];
  for (let j = 0; j <= steps; j++) {
    const width = corners === 4 ? steps : steps - j;
    for (let i = 0; i <= width; i++) {
      const [here, above] = [r.length, r.length + width + 1];
      r.push(i / steps);
      s.push(j / steps);
      if (i === width || j === steps) continue;
      triangles.push(here, here + 1, above);
      if (corners === 4 || i < width - 1) triangles.push(here + 1, above + 1, above);
    }
  }
  return { rule: ruleAt(corners, Float64Array.from(r), Float64Array.from(s), new Float64Array(0)), triangles };
}

const LATTICES = { 3: remembered((steps) => lattice(3, steps)), 4: remembered((steps) => lattice(4, steps)) };
/** A large cell is cut until its parts are about this many to the region's width. */
const PARTS_ACROSS = 96;
const MOST_STEPS = 24;

const map = new Float64Array(12);

/** At most `budget` triangles, or the one or two that every cell takes if those are more. */
export function tessellate(field: PlaneField, budget = 60_000): Tessellation {
  const { tiling, degrees, offsets, components, coefficients } = field;
  const areas = areasOf(tiling);
  const area = areas.reduce((sum, part) => sum + part, 0);
  const wanted = areas.map((part, cell) => {
    const least = Math.max(degrees[cell], isCurved(tiling, cell) ? 3 : 1);
    return Math.min(MOST_STEPS, Math.max(least, Math.min(4 * least, PARTS_ACROSS * Math.sqrt(part / area))));
  });
  const count = (steps: Float64Array): number => steps.reduce((sum, k) => sum + (tiling.corners - 2) * k * k, 0);
  let steps = wanted.map(Math.round);
  for (let share = 0.9; count(steps) > budget && share > 0.02; share *= 0.9)
    steps = wanted.map((k) => Math.max(1, Math.round(share * k)));

  const lattices = Array.from(steps, LATTICES[tiling.corners]);
  const size = lattices.reduce((sum, { rule }) => sum + rule.r.length, 0);
  const [points, cellOf, triangles] = [
    new Float64Array(2 * size),
    new Uint32Array(size),
    new Uint32Array(3 * count(steps)),
  ];
  const values = Array.from({ length: components }, () => new Float64Array(size));
  for (let cell = 0, point = 0, corner = 0; cell < degrees.length; cell++) {
    const { rule, triangles: own } = lattices[cell];
    const table = rule.table(degrees[cell]);
    const n = offsets[cell + 1] - offsets[cell];
    for (const index of own) triangles[corner++] = point + index;
    for (let q = 0; q < rule.r.length; q++, point++) {
      mapAt(tiling, cell, rule.r[q], rule.s[q], map);
      points[2 * point] = map[0];
      points[2 * point + 1] = map[1];
      cellOf[point] = cell;
      for (let c = 0, at = components * offsets[cell]; c < components; c++, at += n) {
        let value = 0;
        for (let i = 0; i < n; i++) value += table[q * JET * n + i] * coefficients[at + i];
        values[c][point] = value;
      }
    }
  }
  return { points, values, triangles, cellOf };
}

/** Closed polygons, anticlockwise: cell i has the points from starts[i] up to starts[i + 1], each as x and y. */
export interface Outlines {
  readonly points: Float64Array;
  readonly starts: Uint32Array;
}

export function outlines({ tiling }: PlaneField): Outlines {
  const ends = referenceCorners(tiling.corners);
  const points: number[] = [];
  const starts = new Uint32Array(tiling.rootOf.length + 1);
  for (let cell = 0; cell < tiling.rootOf.length; starts[++cell] = points.length / 2) {
    const steps = isCurved(tiling, cell) ? Math.ceil(8 * Math.abs(tiling.places[6 * cell + 2])) : 1;
    for (let k = 0; k < 2 * tiling.corners; k += 2) {
      for (let step = 0; step < steps; step++) {
        const along = (axis: number): number => ends[k + axis] + (step / steps) * (ends[k + 2 + axis] - ends[k + axis]);
        mapAt(tiling, cell, along(0), along(1), map);
        points.push(map[0], map[1]);
      }
    }
  }
  return { points: Float64Array.from(points), starts };
}
