/** The quadrature points of a plane mesh. */
import { cellRule, edgeRule, modeCount, type Rule } from '../../../numerics/basis/modal.js';
import type { Face, Trace } from '../../../numerics/forest/forest.js';
import type { Mesh } from '../../../numerics/forest/mesh.js';
import { areaAt, isCurved, mapAt } from '../../../numerics/forest/tiling.js';
import type { Expr } from '../../../symbolic/index.js';
import { asTyped } from '../core/space.js';
import { requireSupport } from './checks.js';
import type { Support } from './domain.js';
import type { Model } from './model.js';
import { stepAlong, type Shape } from './plane-tables.js';
import { gather, scatter, type Points } from './space.js';
import { CURVATURE, DIAMETER, NORMAL, POSITION, SIZE, TRACES, WIDTH, type Probe } from './term.js';
import { HAIR, reachOf } from './weak-form.js';

/** A cell, or a face as one of its cells sees it. */
interface Patch {
  readonly cell: number;
  readonly shape: Shape;
  readonly rule: Rule;
  readonly edge: number;
}

const map = new Float64Array(12);

export class PlanePoints implements Points {
  readonly weights: Float64Array;
  readonly cells: readonly Int32Array[];
  readonly geometry: ReadonlyMap<Expr, Float64Array>;
  /** The points of each patch. */
  readonly count: number;
  private readonly scratch: Float64Array;
  private readonly tables = new Map<Expr, Float64Array[][]>();

  /** `patches` are by side. */
  constructor(
    private readonly patches: readonly (readonly Patch[])[],
    readonly modes: number,
    given: readonly Expr[],
    readonly support?: Support,
  ) {
    this.count = patches[0][0].rule.r.length;
    const length = this.count * patches[0].length;
    this.weights = new Float64Array(length);
    this.scratch = new Float64Array(length);
    this.cells = patches.map((side) => {
      const cells = new Int32Array(length);
      side.forEach(({ cell }, k) => cells.fill(cell, k * this.count, (k + 1) * this.count));
      return cells;
    });
    this.geometry = new Map(given.map((input) => [input, new Float64Array(length)]));
  }

  /** By side and patch. */
  tablesOf(operator: Expr): Float64Array[][] {
    const tables =
      this.tables.get(operator) ??
      this.patches.map((own, side) => own.map(({ shape, rule, edge }) => shape.table(operator, rule, edge, side)));
    this.tables.set(operator, tables);
    return tables;
  }

  evaluate(
    { operator, trace }: Probe,
    coefficients: Float64Array,
    out: Float64Array,
    at: number,
    stride: number,
  ): void {
    const { scratch } = this;
    const tables = this.tablesOf(operator);
    scratch.fill(0);
    for (let side = 0; side < tables.length; side++)
      if (TRACES[trace][side] !== 0) this.addValues(tables[side], this.cells[side], TRACES[trace][side], coefficients);
    scatter(scratch, out, at, stride);
  }

  integrate({ operator, trace }: Probe, values: Float64Array, at: number, stride: number, out: Float64Array): void {
    const tables = this.tablesOf(operator);
    gather(values, at, stride, this.weights, this.scratch);
    for (let side = 0; side < tables.length; side++)
      if (TRACES[trace][side] !== 0) this.addMoments(tables[side], this.cells[side], TRACES[trace][side], out);
  }

  // Both loops take three points at a time, which about halves their time. Spare lanes repeat the first point.

  private addValues(tables: readonly Float64Array[], cells: Int32Array, factor: number, u: Float64Array): void {
    const { count, modes: n, scratch } = this;
    for (let k = 0; k < tables.length; k++) {
      const table = tables[k];
      const first = n * cells[k * count];
      for (let q = 0, point = k * count; q < count; q += 3, point += 3) {
        const a = q * n;
        const b = q + 1 < count ? a + n : a;
        const c = q + 2 < count ? b + n : a;
        let sumA = 0;
        let sumB = 0;
        let sumC = 0;
        for (let i = 0; i < n; i++) {
          const value = u[first + i];
          sumA += table[a + i] * value;
          sumB += table[b + i] * value;
          sumC += table[c + i] * value;
        }
        scratch[point] += factor * sumA;
        if (b !== a) scratch[point + 1] += factor * sumB;
        if (c !== a) scratch[point + 2] += factor * sumC;
      }
    }
  }

  private addMoments(tables: readonly Float64Array[], cells: Int32Array, factor: number, out: Float64Array): void {
    const { count, modes: n, scratch } = this;
    for (let k = 0; k < tables.length; k++) {
      const table = tables[k];
      const first = n * cells[k * count];
      for (let q = 0, point = k * count; q < count; q += 3, point += 3) {
        const a = q * n;
        const b = q + 1 < count ? a + n : a;
        const c = q + 2 < count ? b + n : a;
        const valueA = factor * scratch[point];
        const valueB = b === a ? 0 : factor * scratch[point + 1];
        const valueC = c === a ? 0 : factor * scratch[point + 2];
        for (let i = 0; i < n; i++)
          out[first + i] += table[a + i] * valueA + table[b + i] * valueB + table[c + i] * valueC;
      }
    }
  }
}

function cellPoints({ tiling, degrees, areas }: Mesh, shapes: readonly Shape[]): PlanePoints {
  const rule = cellRule(tiling.corners, degrees[0] + 2);
  const patches = shapes.map((shape, cell) => ({ cell, shape, rule, edge: 0 }));
  const points = new PlanePoints([patches], modeCount(tiling.corners, degrees[0]), [POSITION[0], POSITION[1], SIZE]);
  const [x, y, sizes] = points.geometry.values();
  for (let cell = 0, point = 0; cell < areas.length; cell++) {
    const curved = isCurved(tiling, cell);
    mapAt(tiling, cell, 0, 0, map);
    for (let q = 0; q < points.count; q++, point++) {
      if (curved) mapAt(tiling, cell, rule.r[q], rule.s[q], map);
      x[point] = curved ? map[0] : map[0] + rule.r[q] * map[2] + rule.s[q] * map[4];
      y[point] = curved ? map[1] : map[1] + rule.r[q] * map[3] + rule.s[q] * map[5];
      points.weights[point] = rule.weights[q] * areaAt(tiling.corners, map);
      sizes[point] = Math.sqrt(areas[cell]);
    }
  }
  return points;
}

function facePoints(
  model: Model,
  mesh: Mesh,
  shapes: readonly Shape[],
  faces: readonly Face[],
  support?: Support,
): PlanePoints {
  const { tiling, degrees, areas } = mesh;
  const sides = [faces.map(({ left }) => left), ...(support ? [] : [faces.flatMap(({ right }) => right ?? [])])];
  const patches = sides.map((traces) =>
    traces.map(({ cell, edge, from, to }) => ({
      cell,
      edge,
      shape: shapes[cell],
      rule: edgeRule(tiling.corners, edge, from, to, degrees[0] + 2),
    })),
  );
  const given = [POSITION[0], POSITION[1], ...NORMAL, CURVATURE, SIZE, WIDTH, DIAMETER];
  const points = new PlanePoints(patches, modeCount(tiling.corners, degrees[0]), given, support);
  const [x, y, nx, ny, curvatures, sizes, widths, diameters] = points.geometry.values();
  const hair = HAIR * reachOf(model);
  for (let k = 0; k < faces.length; k++) {
    const [{ cell, edge, rule }, { from, to }] = [patches[0][k], sides[0][k]];
    const [[dr, ds], first, end] = [stepAlong(tiling, edge), k * points.count, (k + 1) * points.count];
    let length = 0;
    for (let q = 0, point = first; point < end; q++, point++) {
      mapAt(tiling, cell, rule.r[q], rule.s[q], map);
      const tx = dr * map[2] + ds * map[4];
      const ty = dr * map[3] + ds * map[5];
      const stretch = Math.sqrt(tx * tx + ty * ty);
      nx[point] = ty / stretch;
      ny[point] = -tx / stretch;
      x[point] = map[0] - hair * nx[point];
      y[point] = map[1] - hair * ny[point];
      const bendX = dr * dr * map[6] + 2 * dr * ds * map[8] + ds * ds * map[10];
      const bendY = dr * dr * map[7] + 2 * dr * ds * map[9] + ds * ds * map[11];
      curvatures[point] = (tx * bendY - ty * bendX) / (stretch * stretch * stretch);
      length += points.weights[point] = rule.weights[q] * stretch * Math.abs(to - from);
    }
    let size = 0;
    let width = Infinity;
    for (const traces of sides) {
      const own = traces[k];
      size += Math.sqrt(areas[own.cell]) / sides.length;
      width = Math.min(width, ((5 - tiling.corners) * areas[own.cell] * Math.abs(own.to - own.from)) / length);
    }
    sizes.fill(size, first, end);
    widths.fill(Math.min(size, width), first, end);
    diameters.fill(length, first, end);
  }
  return points;
}

/** A face takes the conditions that hold at its middle. */
function supportOf(model: Model, { tiling }: Mesh, { cell, edge }: Trace, names: readonly string[]): Support {
  const [{ r, s }, [dr, ds]] = [edgeRule(tiling.corners, edge, 0, 1, 1), stepAlong(tiling, edge)];
  mapAt(tiling, cell, r[0], s[0], map);
  const [tx, ty] = [dr * map[2] + ds * map[4], dr * map[3] + ds * map[5]];
  const point = [map[0], map[1]].map((x) => asTyped(x, reachOf(model)));
  return requireSupport(model, { point, normal: [ty, -tx].map((part) => part / Math.hypot(tx, ty)), names });
}

export function planePoints(model: Model, mesh: Mesh, shapes: readonly Shape[]): PlanePoints[] {
  const groups = new Map<Support | undefined, Face[]>();
  for (const face of mesh.faces) {
    const support = face.boundary && supportOf(model, mesh, face.left, face.boundary.names);
    if (!groups.get(support)?.push(face)) groups.set(support, [face]);
  }
  return [
    cellPoints(mesh, shapes),
    ...Array.from(groups, ([support, faces]) => facePoints(model, mesh, shapes, faces, support)),
  ];
}
