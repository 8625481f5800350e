/** Derivatives up to the fourth of the modes of a plane cell, at the points of a rule. Cells of one shape share them. */
import { cellRule, JET, modeCount, referenceCorners, type Rule } from '../../../numerics/basis/modal.js';
import { isCurved, mapAt, placeOf, toPhysical, type Tiling } from '../../../numerics/forest/tiling.js';
import { compile, partial, type Expr, type Kernel } from '../../../symbolic/index.js';
import { pieceOf } from '../core/sampling.js';
import { leavesOf, type Leaf } from './calculus.js';
import { NORMAL } from './term.js';

const map = new Float64Array(12);
const jet = new Float64Array(JET);

const expansions = new WeakMap<Expr, { readonly leaves: readonly Leaf[]; readonly factors: Kernel }>();

/** An operator's derivatives, and their factors as a function of the normal. */
function expansionOf(operator: Expr): { readonly leaves: readonly Leaf[]; readonly factors: Kernel } {
  let known = expansions.get(operator);
  if (!known) {
    const leaves = leavesOf(operator);
    const factors = compile(
      NORMAL,
      leaves.map((leaf) => partial(operator, leaf)),
      new Float64Array(0),
    );
    expansions.set(operator, (known = { leaves, factors }));
  }
  return known;
}

/** The direction of an edge in the reference cell. */
export function stepAlong({ corners }: Tiling, edge: number): [number, number] {
  const ends = referenceCorners(corners);
  return [ends[2 * edge + 2] - ends[2 * edge], ends[2 * edge + 3] - ends[2 * edge + 1]];
}

/** Entry q · modes + i of a table belongs to mode i at point q. */
export class Shape {
  private readonly modes: number;
  private readonly jets = new Map<Rule, Float64Array[]>();
  private readonly tables = new Map<Rule, Map<Expr, Float64Array>[]>();
  private readonly projections: Float64Array[] = [];

  /** `tiling` has the one cell. */
  constructor(
    private readonly tiling: Tiling,
    private readonly degree: number,
  ) {
    this.modes = modeCount(tiling.corners, degree);
  }

  /** On an edge, the normal points out of the cell on side 0 and into it on side 1. */
  table(operator: Expr, rule: Rule, edge = 0, side = 0): Float64Array {
    const known = this.tables.get(rule) ?? [new Map<Expr, Float64Array>(), new Map<Expr, Float64Array>()];
    let table = known[side].get(operator);
    if (table) return table;
    const { leaves, factors } = expansionOf(operator);
    const [count, n, [dr, ds]] = [rule.r.length, this.modes, stepAlong(this.tiling, edge)];
    const [normals, values] = [new Float64Array(2 * count), new Float64Array(leaves.length * count)];
    for (let q = 0; q < count; q++) {
      mapAt(this.tiling, 0, rule.r[q], rule.s[q], map);
      const [tx, ty] = [dr * map[2] + ds * map[4], dr * map[3] + ds * map[5]];
      const length = (1 - 2 * side) * Math.hypot(tx, ty);
      normals[2 * q] = ty / length;
      normals[2 * q + 1] = -tx / length;
    }
    factors(0, count, normals, values);
    table = new Float64Array(count * n);
    for (const [k, { orders }] of leaves.entries()) {
      const own = this.derivative(rule, orders[0], orders[1]);
      for (let q = 0, at = 0; q < count; q++)
        for (let i = 0; i < n; i++, at++) table[at] += values[q * leaves.length + k] * own[at];
    }
    known[side].set(operator, table);
    this.tables.set(rule, known);
    return table;
  }

  /** Past the second, it is a derivative of the second's L2 projection on the modes, which on a straight cell loses nothing. */
  private derivative(rule: Rule, alongX: number, alongY: number): Float64Array {
    const [order, n] = [alongX + alongY, this.modes];
    if (order <= 2) return this.jetsOn(rule)[(order * (order + 1)) / 2 + alongY];
    const innerY = Math.min(2, alongY);
    const [outer, inner] = [this.derivative(rule, alongX - 2 + innerY, alongY - innerY), this.projection(3 + innerY)];
    const table = new Float64Array(outer.length);
    for (let at = 0; at < table.length; at += n)
      for (let i = 0; i < n; i++) for (let j = 0; j < n; j++) table[at + j] += outer[at + i] * inner[i * n + j];
    return table;
  }

  /** Entry i · modes + j is mode i in this derivative of mode j. */
  private projection(d: number): Float64Array {
    if (this.projections[d]) return this.projections[d];
    const [rule, n] = [cellRule(this.tiling.corners, this.degree + 2), this.modes];
    const [jets, matrix] = [this.jetsOn(rule), new Float64Array(n * n)];
    const [values, derivatives] = [jets[0], jets[d]];
    for (let q = 0; q < rule.r.length; q++)
      for (let i = 0; i < n; i++)
        for (let j = 0, weight = rule.weights[q] * values[q * n + i]; j < n; j++)
          matrix[i * n + j] += weight * derivatives[q * n + j];
    return (this.projections[d] = matrix);
  }

  private jetsOn(rule: Rule): Float64Array[] {
    let jets = this.jets.get(rule);
    if (jets) return jets;
    const [reference, n] = [rule.table(this.degree), this.modes];
    jets = Array.from({ length: JET }, () => new Float64Array(rule.r.length * n));
    for (let q = 0; q < rule.r.length; q++) {
      mapAt(this.tiling, 0, rule.r[q], rule.s[q], map);
      for (let i = 0; i < n; i++) {
        for (let d = 0; d < JET; d++) jet[d] = reference[(q * JET + d) * n + i];
        toPhysical(map, jet, 0);
        for (let d = 0; d < JET; d++) jets[d][q * n + i] = jet[d];
      }
    }
    this.jets.set(rule, jets);
    return jets;
  }
}

/** Past this many, shapes are forgotten, though a space keeps those that it has. */
const MOST_SHAPES = 1500;

export class Shapes {
  private readonly known = new Map<string, Shape>();

  of(tiling: Tiling, cell: number, degree: number): Shape {
    const place = placeOf(tiling, cell);
    mapAt(tiling, cell, 0, 0, map);
    const key = isCurved(tiling, cell)
      ? `${degree} ${tiling.rootOf[cell]} ${place.join()}`
      : `${degree} ${Array.from(map.subarray(2, 6), (entry) => entry.toPrecision(13)).join()}`;
    if (this.known.size >= MOST_SHAPES) this.known.clear();
    const shape = this.known.get(key) ?? new Shape(pieceOf(tiling, cell, place), degree);
    this.known.set(key, shape);
    return shape;
  }
}
