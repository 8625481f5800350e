import { chebyshevLobatto, legendreLobatto } from '../../../../numerics/basis/lobatto.js';
import { subdivided } from '../../../../numerics/mesh/line.js';
import { SolverFailure, type Pass, type Task } from '../../../task.js';
import { fittedMesh, givenMesh } from '../../first-mesh.js';
import { carriesCorners } from '../corners.js';
import { fluxForm } from '../form.js';
import { CHECK_ROOM, FINEST_WAVE_CELL, settingOf, solveFrom, withFixedPoints } from '../pass.js';
import { FluxScheme } from '../scheme.js';
import { easedForCorners, followCorners } from './cornered.js';
import type { ChebyshevOptions } from './descriptor.js';
import { collocation } from './elements.js';
import { Refinement } from './refinement.js';

/** With no `maxdofs`, each field gets at most this many nodes. Waves get fewer, since the steps follow the nodes. */
const [MOST_NODES, MOST_WAVE_NODES] = [16_000, 5000];

export function* solve(ordered: Task, options: ChebyshevOptions): Pass {
  const form = fluxForm(ordered.problem);
  const cornered = carriesCorners(form);
  const task = cornered && options.adapt ? easedForCorners(ordered) : ordered;
  const { problem, asked, demand, checking } = task;
  const { model, rows } = form;
  const waves = form.waves.length > 0;
  // Halving moves in coarse steps, so a tighter pass also has a higher degree: it is then better everywhere.
  const raise =
    options.adapt && !cornered && (checking || (options.degree === undefined && demand.level < asked.level)) ? 2 : 0;
  const usual = waves || asked.level < 1e-6 ? 8 : 6;
  const degree =
    (options.degree ?? usual) + (checking && demand.level < asked.level / 40 && !options.degree ? 1.5 * raise : raise);
  const { setting, peaks } = settingOf(task, form, {
    basis: (waves ? legendreLobatto : chebyshevLobatto)(degree),
    method: (equations) => collocation(equations, degree),
    adapts: options.adapt,
  });
  const given = givenMesh(model, options.adapt && !waves);
  const base = withFixedPoints(task, setting, given, options.adapt);
  if (!options.adapt) return yield* solveFrom(task, new FluxScheme(setting, subdivided(base, checking ? 2 : 1)));

  const nodes = Math.max(waves ? MOST_WAVE_NODES : MOST_NODES, given.length * degree);
  const dofs = options.maxdofs ?? nodes * rows.length;
  const cells = Math.floor(((dofs - model.scalars.length) / rows.length - 1) / degree) * (checking ? CHECK_ROOM : 1);
  if (base.length - 1 > cells) {
    const message = `The first mesh already has more than ${dofs} unknowns. Raise maxdofs, or give a coarser mesh.`;
    throw new SolverFailure(message, problem.steering.method?.place, 'cap');
  }
  // A jump that travels is left to the refinement, which knows where to stop.
  const travelling = setting.initial.jumps.map(({ c }) => c).filter((c) => form.waves.includes(c));
  const absolute = setting.absolute.map((value, c) =>
    travelling.includes(c) || model.fields[c]?.role === 'rate' ? Infinity : value,
  );
  const fitted = fittedMesh(model, base, setting.initial, peaks, {
    degree: Math.max(3, degree),
    absolute,
    relative: setting.relative,
    maxCells: cells,
  });
  const first = withFixedPoints(task, setting, fitted.length - 1 > cells ? base : fitted, true);

  const narrowest = Math.min(...[...setting.initial.peaks, ...peaks].map(({ width }) => width / 4));
  const finest = Math.min(FINEST_WAVE_CELL * (model.to - model.from), narrowest) / (checking ? CHECK_ROOM : 1);
  if (cornered) return yield* followCorners(task, setting, first, { cells, dofs, finest });
  const refinement = new Refinement({ cells, dofs, finest, kept: new Set(base) }, waves);
  return yield* solveFrom(task, new FluxScheme(setting, first), refinement);
}
