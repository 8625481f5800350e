import { LINEAR } from '../../../../numerics/basis/lobatto.js';
import { subdivided } from '../../../../numerics/mesh/line.js';
import { rewrite, unknown } from '../../../../symbolic/index.js';
import type { Pass, Task } from '../../../task.js';
import { startTime } from '../../formulas.js';
import { fluxForm } from '../form.js';
import { settingOf, solveFrom, withFixedPoints } from '../pass.js';
import { gridCap, gridOfText, seeded, solveOnGrids } from '../regrid.js';
import { FluxScheme } from '../scheme.js';
import { MOVING_OPTIONS, schemeOf, type FdOptions } from './descriptor.js';
import { MovingMesh } from './moving-mesh.js';
import { cellScheme, nodalScheme } from './schemes.js';

/** The first mesh is fitted this many times, to the initial formula evaluated afresh; more if it still misses the demand. */
const [FITS, MOST_FITS] = [3, 12];

export function* solve(task: Task, options: FdOptions): Pass {
  const { problem, checking, demand, asked } = task;
  const form = fluxForm(problem);
  const { model } = form;
  const method = schemeOf(problem, options) === 'nodal' ? nodalScheme : cellScheme;
  const steered = problem.steering.method?.options.some(({ name }) => MOVING_OPTIONS.includes(name));
  // Every transfer to a new mesh damps a wave a little, so the points of a wave move only when the text steers them.
  if (!options.adapt || (form.waves.length > 0 && !steered)) return yield* solveOnGrids(task, form, options, method);

  const { setting, peaks } = settingOf(task, form, {
    basis: LINEAR,
    method,
    adapts: options.grow,
    fixed: options.fixed,
  });
  const given = withFixedPoints(task, setting, gridOfText(model), true);
  const monitor = options.monitor === undefined ? undefined : problem.definitions.get(options.monitor);
  const inModel =
    monitor &&
    rewrite(monitor, (node) => (node.kind === 'unknown' ? unknown(model.slots[node.index], node.orders) : undefined));
  const cap = gridCap(task, form, options.maxdofs);
  // The least number of cells follows the demand too, so that a tighter pass is finer even where little happens.
  const least = Math.min(cap.cells, (given.length - 1) * Math.sqrt(asked.level / demand.level));
  const mesh = new MovingMesh({
    ...options,
    monitor: inModel && setting.equations.gauges([inModel]),
    every: options.every ?? 3,
    move: options.move ?? (options.every === undefined ? undefined : 0),
    once: options.once?.toSorted((a, b) => a - b),
    growth: options.grow ? { ...cap, least } : undefined,
  });

  let scheme = new FluxScheme(
    setting,
    options.grow ? seeded(setting, given, peaks) : subdivided(given, checking ? 2 : 1),
  );
  for (let fits = 0; problem.time && fits < MOST_FITS; fits++) {
    const y = scheme.initialValues();
    const found = scheme.assess(y);
    if (fits >= FITS && !(options.grow && found.estimate > 0.5)) break;
    scheme = new FluxScheme(
      setting,
      mesh.meshFor(scheme, { t: startTime(model), y, yp: new Float64Array(y.length) }, found),
    );
  }
  return yield* solveFrom(task, scheme, mesh, options.grow);
}
