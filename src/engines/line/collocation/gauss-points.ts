/** The basis of a `Space` at the p − 1 Gauss points of every cell. */
import { gauss } from '../../../numerics/basis/gauss.js';
import { legendreAt } from '../../../numerics/basis/legendre.js';
import { remembered } from '../../../numerics/remembered.js';
import { Scratchpad } from '../../../numerics/wasm.js';
import type { Tabulation } from '../points.js';
import encoded from './assembly/jets.js?wasm';
import type { Basis } from './bases.js';

interface Kernels {
  readonly memory: WebAssembly.Memory;
  /** See `assembly/jets.ts`. */
  jets(...sizesAndAddresses: number[]): void;
}

const pad = new Scratchpad<Kernels>(encoded);

/** What a `Space` is made of. */
export interface Layout {
  readonly basis: Basis;
  readonly degree: number;
  readonly cells: number;
  readonly stride: number;
  readonly components: number;
  readonly size: number;
  /** For each break point: x, its velocity, the share of the cell on its right in the two widths that meet there, and that share's rate. */
  readonly joints: Float64Array;
}

/** Each place s in [0, 1], followed by R_q and its two derivatives by s, for one q after another. */
function ruleAt(basis: Basis, degree: number, places: ArrayLike<number>): Float64Array {
  const [width, shapes] = [degree + 1, basis.shapes(degree)];
  return Float64Array.from(
    Array.from(places).flatMap((s) => {
      const legendre = legendreAt(degree, 2 * s - 1, 2);
      const derivatives = Array.from({ length: 3 * width }, (_, entry) => {
        const [q, d] = [Math.floor(entry / 3), entry % 3];
        let sum = 0;
        for (let j = 0; j < width; j++) sum += 2 ** d * shapes[j * width + q] * legendre[d * width + j];
        return sum;
      });
      return [s, ...derivatives];
    }),
  );
}

const rules = new WeakMap<Basis, (degree: number) => Float64Array>();

function gaussRule(basis: Basis, degree: number): Float64Array {
  const known = rules.get(basis) ?? remembered((p) => ruleAt(basis, p, gauss(p - 1).points));
  rules.set(basis, known);
  return known(degree);
}

/** Writes the table, and the drift if one is given, for the rule's points in each of the cells from `from` up to `to`. */
function tabulate(
  { basis, degree, joints }: Layout,
  rule: Float64Array,
  from: number,
  to: number,
  table: Float64Array,
  drift?: Float64Array,
): void {
  const last = 3 * degree;
  for (let joint = 4 * from, start = 0, moving = 0; joint < 4 * to; joint += 4) {
    const inverse = 1 / (joints[joint + 4] - joints[joint]);
    for (let shape = 1; shape < rule.length; shape += last + 4, start += last + 3) {
      for (let entry = 0; entry <= last; entry += 3) {
        table[start + entry] = rule[shape + entry];
        table[start + entry + 1] = rule[shape + entry + 1] * inverse;
        table[start + entry + 2] = rule[shape + entry + 2] * inverse * inverse;
      }
      if (!basis.isBernstein) continue;
      for (let low = start, high = start + last; low < start + 3; low++, high++) {
        table[low + 3] += (1 - joints[joint + 2]) * table[low];
        table[low] *= joints[joint + 2];
        table[high - 3] += joints[joint + 6] * table[high];
        table[high] *= 1 - joints[joint + 6];
      }
      if (!drift) continue;
      const s = rule[shape - 1];
      const velocity = (1 - s) * joints[joint + 1] + s * joints[joint + 5];
      for (let q = 0; q <= degree; q++) drift[moving + q] = -velocity * table[start + 3 * q + 1];
      drift[moving] += joints[joint + 3] * rule[shape];
      drift[moving + 1] -= joints[joint + 3] * rule[shape];
      moving += degree + 1;
      drift[moving - 1] -= joints[joint + 7] * rule[shape + last];
      drift[moving - 2] += joints[joint + 7] * rule[shape + last];
    }
  }
}

/** The basis at one point x of a cell. */
export function tabulationAt(layout: Layout, cell: number, x: number): Tabulation {
  const { basis, degree, joints, stride } = layout;
  const s = (x - joints[4 * cell]) / (joints[4 * cell + 4] - joints[4 * cell]);
  const table = new Float64Array(3 * (degree + 1));
  tabulate(layout, ruleAt(basis, degree, [s]), cell, cell + 1, table);
  const [first, sumsToOne] = [Int32Array.of(cell * stride), basis.isBernstein];
  return { x: Float64Array.of(x), first, width: degree + 1, table, sumsToOne };
}

/** A residual needs only `jets`, so on a moving mesh the tables are brought up to date when they are read. */
export class GaussPoints implements Tabulation {
  readonly x: Float64Array;
  readonly first: Int32Array;
  readonly width: number;
  readonly sumsToOne: boolean;
  /** As `ruleAt` lays it out. */
  readonly rule: Float64Array;
  private readonly values: Float64Array;
  private readonly drifts: Float64Array | undefined;
  private outdated = true;

  constructor(
    private readonly layout: Layout,
    moves: boolean,
  ) {
    const { basis, degree, cells, stride } = layout;
    this.width = degree + 1;
    this.sumsToOne = basis.isBernstein;
    this.rule = gaussRule(basis, degree);
    this.x = new Float64Array(cells * (degree - 1));
    this.first = new Int32Array(this.x.length);
    for (let point = 0; point < this.x.length; point++) this.first[point] = Math.floor(point / (degree - 1)) * stride;
    this.values = new Float64Array(this.x.length * this.width * 3);
    this.drifts = moves ? new Float64Array(this.x.length * this.width) : undefined;
  }

  get table(): Float64Array {
    if (this.outdated) this.update();
    return this.values;
  }

  get drift(): Float64Array | undefined {
    if (this.outdated) this.update();
    return this.drifts;
  }

  /** To be called whenever the joints have changed. */
  follow(): void {
    const { x, rule, width } = this;
    const { joints } = this.layout;
    for (let joint = 0, point = 0; point < x.length; joint += 4) {
      const h = joints[joint + 4] - joints[joint];
      for (let place = 0; place < rule.length; place += 3 * width + 1) x[point++] = joints[joint] + rule[place] * h;
    }
    this.outdated = true;
  }

  jets(y: Float64Array, yp: Float64Array, inputs: number): Float64Array {
    const { rule } = this;
    const { cells, degree, stride, components, size, joints } = this.layout;
    const values = rule.length + joints.length;
    const local = values + 2 * size;
    const out = local + 2 * this.width;
    const end = out + inputs * this.x.length;
    const kernels = pad.reserve(end);
    const { heap } = pad;
    heap.set(rule);
    heap.set(joints, rule.length);
    heap.set(y.length === size ? y : y.subarray(0, size), values);
    heap.set(yp.length === size ? yp : yp.subarray(0, size), values + size);
    // prettier-ignore
    kernels.jets(
      cells, degree, stride, components, Number(this.sumsToOne),
      0, 8 * rule.length, 8 * values, 8 * (values + size), 8 * local, inputs, 8 * out,
    );
    return heap.subarray(out, end);
  }

  private update(): void {
    tabulate(this.layout, this.rule, 0, this.layout.cells, this.values, this.drifts);
    this.outdated = false;
  }
}
