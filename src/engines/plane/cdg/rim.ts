/** Where on the boundary a value is given and takes effect. */
import type { Problem } from '../../../problem/problem.js';
import { holdsUnknown, nodesOf, ZERO, type Kernel } from '../../../symbolic/index.js';
import type { BoundaryEdge } from '../../../numerics/region/root-mesh.js';
import type { State } from '../../../numerics/time/system.js';
import { givesFlux } from '../core/conditions.js';
import { holdsTime } from '../core/form.js';
import { EDGE_INPUTS, edgeKernels, givenValue } from '../core/linear-conditions.js';
import type { Patch, Space } from '../core/space.js';
import { readFaces } from '../core/survey.js';

/** One unknown on one boundary face. */
export interface HeldFace {
  readonly patch: Patch;
  readonly component: number;
  /** It gives 1 where the value holds, and the value, from `EDGE_INPUTS`; `middle` has those for the face's middle. */
  readonly kernel: Kernel;
  readonly middle: Float64Array;
  /** |b · n| h / (2 p ε) where the flow leaves, and otherwise 0. */
  readonly peclet: number;
  /** The mean square of u − g. */
  readonly gap: number;
  /** The squared L2 norm of an outflow layer that closes that gap, if it is thinner than the cell can show. */
  readonly layer: number;
}

export type Rim = (space: Space, state: State) => HeldFace[];

export function rimOf(problem: Problem): Rim {
  // Conditions that come and go, or follow a velocity, stay weak.
  const plain = problem.conditions.every(
    (one) =>
      !(one.where && (holdsTime(one.where) || holdsUnknown(one.where))) &&
      (givesFlux(one) || nodesOf([one.residual], 'unknown').every(({ index }) => index < problem.unknowns.length)),
  );
  const kernels = problem.unknowns.map((_, c) =>
    edgeKernels(problem, (edge: BoundaryEdge) => (plain ? givenValue(problem, c, edge) : [ZERO, ZERO])),
  );
  return (space, { t, y, yp }) => {
    const [found, out]: [HeldFace[], Float64Array] = [[], new Float64Array(2)];
    const batchOf = new Map(
      space.batches.flatMap((batch) =>
        batch.patches[0].face?.boundary ? batch.patches.map((patch) => [patch, batch] as const) : [],
      ),
    );
    readFaces(space, t, [y, yp, yp], (patch, component, { value, diffusion, speed }) => {
      const [batch, edge] = [batchOf.get(patch), patch.face?.boundary];
      if (!batch || !edge || (diffusion === 0 && speed >= 0)) return;
      const { count } = patch.tables[0];
      const at = (patch.start + (count >> 1)) * batch.term.inputs;
      const [kernel, middle] = [kernels[component](edge), batch.input.slice(at, at + EDGE_INPUTS.length)];
      kernel(t, 1, middle, out);
      if (out[0] === 0) return;
      const peclet = (speed * patch.widths[0]) / (2 * space.degrees[patch.cells[0]] * diffusion);
      const length = batch.weights.subarray(patch.start, patch.start + count).reduce((sum, weight) => sum + weight);
      const layer = peclet > 1 ? (value * diffusion) / (2 * speed) : 0;
      found.push({ patch, component, kernel, middle, peclet: peclet > 1e-9 ? peclet : 0, gap: value / length, layer });
    });
    return found;
  };
}
