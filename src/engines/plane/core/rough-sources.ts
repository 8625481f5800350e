/**
 * A source that jumps along a curve, such as if(x^2 + y^2 < 0.1, 1, 0), is integrated badly by any fixed rule. So each such
 * part is replaced by its L2 projection on each cell, which has the same moments and is integrated exactly.
 */
import { cellRule, JET } from '../../../numerics/basis/modal.js';
import type { Cell } from '../../../numerics/forest/forest.js';
import type { Mesh } from '../../../numerics/forest/mesh.js';
import {
  add,
  apply,
  compile,
  holdsUnknown,
  isApply,
  mul,
  ONE,
  postOrder,
  rewrite,
  sub,
} from '../../../symbolic/index.js';
import { substitute, ZERO, type Expr, type Kernel } from '../../../symbolic/index.js';
import { extra } from './conditions.js';
import { holdsPosition, holdsTime, mayJump, X, Y } from './form.js';
import { modesOn } from './sampling.js';

const isFixed = (root: Expr): boolean => holdsPosition(root) && !holdsTime(root) && !holdsUnknown(root);

/** if(where, a, b) with a and b that are not fixed, as a blend by the indicator of `where`. */
function blended(node: Expr): Expr | undefined {
  if (!isApply(node, 'if') || isFixed(node)) return undefined;
  const [where, a, b] = node.args;
  if (!isFixed(where) || holdsPosition(a) || holdsPosition(b)) return undefined;
  return add(b, mul(apply('if', where, ONE, ZERO), sub(a, b)));
}

/** The parts that a source depends on linearly: a projection overshoots, and may go nowhere else. */
function linearReach(node: Expr): readonly Expr[] {
  if (node.kind !== 'apply' || isFixed(node)) return [];
  return node.operator === 'div'
    ? node.args.slice(0, 1)
    : ['add', 'sub', 'neg', 'mul'].includes(node.operator)
      ? node.args
      : [];
}

export class RoughSources {
  /** The sources, with `leaves` in place of the parts that jump. */
  readonly sources: readonly Expr[];
  readonly leaves: readonly Expr[];
  private readonly kernels: readonly Kernel[];
  /** For each part, its modes on a cell up to the highest degree asked so far. */
  private readonly known = new WeakMap<Cell, Float64Array[]>();

  constructor(sources: readonly Expr[], parameters: Float64Array) {
    const roots = sources.map((source) => rewrite(source, blended));
    const parts = postOrder(roots, linearReach).filter((node) => isFixed(node) && mayJump(node));
    this.leaves = parts.map((_, k) => extra(10 + k));
    this.sources = roots.map((root) =>
      substitute(root, new Map(parts.map((part, k) => [part, this.leaves[k]])), linearReach),
    );
    this.kernels = parts.map((part) => compile([X, Y], [part], parameters));
  }

  /** Writes the values of the leaves at a cell's quadrature points from out[at] on, `stride` apart. */
  write(mesh: Mesh, cell: number, share: number, out: Float64Array, at: number, stride: number): void {
    const { tiling, degrees, cells } = mesh;
    const rule = cellRule(tiling.corners, degrees[cell] + 2);
    const table = rule.table(degrees[cell]);
    const n = table.length / (JET * rule.r.length);
    let modes = this.known.get(cells[cell]);
    if (!modes || modes[0].length < n) {
      modes = this.kernels.map((kernel) => {
        const rough = modesOn({ kernel, t: 0, accuracy: Infinity }, tiling, cell, 2, share);
        return modesOn({ kernel, t: 0, accuracy: 1e-7 * Math.hypot(...rough) }, tiling, cell, degrees[cell] + 1, share);
      });
      this.known.set(cells[cell], modes);
    }
    modes.forEach((own, k) => {
      for (let q = 0; q < rule.r.length; q++) {
        let value = 0;
        for (let i = 0; i < n; i++) value += own[i] * table[q * JET * n + i];
        out[at + q * stride + k] = value;
      }
    });
  }
}
