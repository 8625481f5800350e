/** The curves across which the data of a plane problem jump, so that the mesh can follow them. */
import { isInside, type Figure, type Outline } from '../../../numerics/region/outline.js';
import type { Level, Point } from '../../../numerics/region/root-mesh.js';
import { withSeams } from '../../../numerics/region/seams.js';
import { compile, contains, fold, isApply, neg, postOrder, sub, substitute, TIME } from '../../../symbolic/index.js';
import { variable, type Expr } from '../../../symbolic/index.js';

const MOST_CURVES = 24;

/** A jump is where this changes sign. */
function levelOf(node: Expr): Expr | undefined {
  if (node.kind !== 'apply') return undefined;
  if (node.operator === 'less' || node.operator === 'atMost') return sub(node.args[0], node.args[1]);
  return node.operator === 'heaviside' || node.operator === 'sign' ? node.args[0] : undefined;
}

/** Smooth functions whose zeros include those of `level`: each abs, min and max is taken both ways. */
function branchesOf(level: Expr): Expr[] {
  const branches = [level];
  for (let k = 0; k < branches.length && branches.length <= MOST_CURVES;) {
    const root = branches[k];
    const kink = postOrder([root]).findLast(
      (node) => isApply(node, 'abs') || isApply(node, 'min') || isApply(node, 'max'),
    );
    if (!kink) k++;
    else {
      const [a, b = neg(a)] = kink.args;
      branches.splice(k, 1, ...[a, b].map((way) => substitute(root, new Map([[kink, way]]))));
    }
  }
  return branches;
}

/** The largest parts of `roots` that depend on the position alone, and jump. */
function jumpingParts(roots: readonly Expr[]): Expr[] {
  const moves = fold<boolean>(
    roots,
    (node, of) => node.kind === 'unknown' || node.kind === 'counter' || node === variable(TIME) || node.args.some(of),
  );
  return postOrder(roots, (node) => (moves(node) ? node.args : [])).filter(
    (node) => !moves(node) && contains(node, (inner) => levelOf(inner) !== undefined),
  );
}

/** Undefined if `roots` jump nowhere inside the region, or along too many curves. */
export function seamed(
  outline: Outline,
  figures: readonly Figure[],
  roots: readonly Expr[],
  parameters: Float64Array,
): Outline | undefined {
  const parts = jumpingParts(roots);
  const levels = [...new Set(postOrder(parts).flatMap((node) => levelOf(node) ?? []))]
    .slice(0, MOST_CURVES + 1)
    .flatMap(branchesOf);
  if (levels.length === 0 || levels.length > MOST_CURVES) return undefined;
  const functionOf = (root: Expr): Level => {
    const kernel = compile([variable(0), variable(1)], [root], parameters);
    const [input, output] = [new Float64Array(2), new Float64Array(1)];
    return (x, y) => {
      input[0] = x;
      input[1] = y;
      kernel(0, 1, input, output);
      return output[0];
    };
  };
  const values = parts.map(functionOf);
  const differ = (a: Point, b: Point): boolean =>
    values.some(
      (value) => Math.abs(value(...a) - value(...b)) > 1e-3 * (Math.abs(value(...a)) + Math.abs(value(...b))),
    );
  const result = withSeams(
    outline,
    levels.map(functionOf),
    (a, b) => isInside(figures, a) && isInside(figures, b) && differ(a, b),
  );
  return result.seams?.length ? result : undefined;
}
