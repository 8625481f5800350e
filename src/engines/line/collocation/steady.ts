import { subdivided } from '../../../numerics/mesh/line.js';
import { polish } from '../../../numerics/nonlinear/polish.js';
import { steadyState } from '../../../numerics/nonlinear/pseudo-time.js';
import { steadyFailure } from '../../steady-failure.js';
import { type Pass, type Task } from '../../task.js';
import { checkBalance } from '../steady.js';
import type { Remesher } from './remesher.js';
import { Collocation } from './scheme.js';

const MOST_MESHES = 60;
/** Finding a layer may take far more cells than holding it. Below this estimate the mesh is thinned again. */
const WASTEFUL = 1e-3;
const MOST_THINNINGS = 7;
/** A mesh too coarse for a layer may have no discrete solution, so Newton's method gets this many finer ones. */
const FINER_TRIES = 3;

/** Solve, estimate and remesh until the demand is met. Without a remesher, one solve. */
export function* solveSteady(task: Task, first: Collocation, remesher: Remesher | undefined): Pass {
  const { setting } = first;
  const { model } = setting.equations;
  const tolerance = { absolute: setting.absolute, relative: Math.max(setting.relative, 1e-13) };
  let scheme = first;
  let previous: { readonly scheme: Collocation; readonly y: Float64Array } | undefined;
  for (let meshes = 1, failures = 0, thinnings = 0; ; meshes++) {
    const guess = previous ? previous.scheme.carryTo(scheme)(previous.y) : scheme.initialValues();
    const { y, trouble } = steadyState(scheme.system, guess, tolerance);
    if (trouble) {
      if (!remesher || ++failures > FINER_TRIES || 3 * scheme.space.cells > remesher.cap.cells)
        throw steadyFailure(model.problem, trouble);
      scheme = new Collocation(setting, subdivided(scheme.space.breaks, 3));
      // The coarser solution may be what misled it.
      if (failures > 1) previous = undefined;
      task.counts.remeshes++;
      continue;
    }
    polish(scheme.system, y);
    const solved = (previous = { scheme, y });
    const state = { t: 0, y, yp: new Float64Array(y.length) };
    yield { t: null, stepSize: 0, order: 0, dofs: scheme.dofs, snapshot: () => solved.scheme.snapshot(state) };

    const estimate = scheme.assess(y, setting.estimate === 'loi' ? 'both' : setting.estimate);
    if (remesher && estimate < WASTEFUL && scheme.space.cells > 2 * remesher.fewCells && thinnings++ < MOST_THINNINGS) {
      remesher.weigh(scheme);
      scheme = remesher.remesh(scheme, remesher.cellsFor(scheme, estimate), '');
      task.counts.remeshes++;
      continue;
    }
    if (!remesher || estimate < 1)
      return checkBalance(task, model, y.subarray(scheme.space.size), scheme.space.field(y));
    if (meshes > MOST_MESHES) throw remesher.noMeshFound('');
    const spread = remesher.weigh(scheme);
    if (scheme.space.cells >= remesher.cap.cells && (spread < 1.5 || meshes > MOST_MESHES / 2))
      throw remesher.capReached('');
    // An uneven error says more about where the points should be than about how many are needed.
    const cells = remesher.cellsFor(scheme, estimate);
    scheme = remesher.remesh(scheme, spread > 2 ? Math.min(cells, Math.ceil(1.25 * scheme.space.cells)) : cells, '');
    task.counts.remeshes++;
  }
}
