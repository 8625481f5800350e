import { jet, X } from '../../engines/plane/core/form.js';
import { modelObjection, planeModel } from '../../engines/plane/core/model.js';
import { rootMeshOf } from '../../engines/plane/domain/index.js';
import type { Problem } from '../../problem/problem.js';
import { contains, div, nodesOf, partial, type Expr } from '../../symbolic/index.js';

/** Whether a flux is a constant times the gradient of its own unknown. */
function isPlain(flux: readonly Expr[], c: number): boolean {
  const [alongX, alongY] = flux.map((part, axis) => partial(part, jet(c, axis + 1)));
  const own = flux.every((part, axis) => nodesOf([part], 'unknown').every((leaf) => leaf === jet(c, axis + 1)));
  return own && alongX === alongY && !contains(alongX, ({ kind }) => kind === 'variable' || kind === 'unknown');
}

/** Both components of each equation's flux in turn. Empty where −∇u shows them all, or the equations are no balances. */
export function fluxesOf(problem: Problem): Expr[] {
  if (modelObjection(problem)) return [];
  const fluxes = planeModel(problem, rootMeshOf(problem)).balances.map(({ flux }) => flux);
  if (fluxes.every(isPlain)) return [];
  return fluxes.flat().map((part) => (problem.coordinates === 'cylindrical' ? div(part, X) : part));
}
