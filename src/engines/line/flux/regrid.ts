/** Methods of order 2 on a mesh that stands still in time: when it proves too coarse, the run starts over on a finer one. */
import { warning } from '../../../language/index.js';
import { LINEAR } from '../../../numerics/basis/lobatto.js';
import { gradedPoints, subdivided, uniformMesh, withPoints } from '../../../numerics/mesh/line.js';
import { scaledMesh } from '../../../numerics/mesh/spacing.js';
import type { State } from '../../../numerics/time/system.js';
import type { Peak } from '../../landmarks.js';
import { SolverFailure, type Pass, type Task } from '../../task.js';
import { firstCheck } from '../../time/timetable.js';
import { gridOrder } from './corners.js';
import { capReached } from './faults.js';
import { fluxForm, type FluxForm } from './form.js';
import {
  carryByInterpolation,
  CHECK_ROOM,
  settingOf,
  solveFrom,
  TooCoarse,
  withFixedPoints,
  type Choices,
} from './pass.js';
import { FluxScheme, type Setting } from './scheme.js';

/** The first mesh where the text gives none. */
const DEFAULT_CELLS = 40;
/** The interpolation error that a new mesh aims at, as a share of the demand. The rest is for errors that build up. */
export const GRID_AIM = 0.3;
const [MOST_CELLS, MOST_WAVE_CELLS] = [20_000, 4000];
const CORNER_CAP_SHARE = 0.3;
const NOTE = 'cells for a demand of 1';

export interface GridOptions {
  readonly adapt: boolean;
  readonly maxdofs: number | undefined;
}

export function gridCap(
  { checking, problem }: Task,
  { rows, waves, model }: FluxForm,
  maxdofs: number | undefined,
): { cells: number; dofs: number } {
  const usual = Math.max(
    waves.length > 0 ? MOST_WAVE_CELLS : MOST_CELLS,
    problem.steering.mesh.at(0)?.points.length ?? 0,
  );
  const dofs = maxdofs ?? (usual + 1) * rows.length + model.scalars.length;
  return { dofs, cells: (Math.floor((dofs - model.scalars.length) / rows.length) - 1) * (checking ? CHECK_ROOM : 1) };
}

export const gridOfText = ({ problem, from, to }: FluxForm['model']): Float64Array =>
  problem.steering.mesh.at(0)?.points ?? uniformMesh(from, to, DEFAULT_CELLS);

/** The mesh of the text with twice the cells, along its map where it has one. */
export function halved({ problem }: Task, { layout }: Setting, breaks: Float64Array): Float64Array {
  const finer = subdivided(breaks, 2);
  const map = layout.fixed.size === 0 ? problem.steering.mesh.at(0)?.map : undefined;
  const mapped = finer.map((x, i) => (map && i % 2 === 1 ? map(i / (finer.length - 1)) : x));
  return mapped.every((x, i) => i === 0 || x > mapped[i - 1]) ? mapped : finer;
}

/** Adds points about narrow features, and gives every stretch between fixed points a few cells. */
export function seeded({ initial, layout }: Setting, breaks: Float64Array, peaks: readonly Peak[]): Float64Array {
  const [from, to] = [breaks[0], breaks[breaks.length - 1]];
  const reach = (4 * (to - from)) / breaks.length;
  // An end cannot give way, so a point that would leave a sliver beside it is left out.
  const about = ({ at, width }: Peak): number[] =>
    gradedPoints(at, width / 2, reach, 1.6).filter((x) => Math.min(x - from, to - x) > width / 10);
  const graded = [...initial.peaks, ...peaks]
    .filter(({ width }) => width < reach)
    .reduce((mesh, peak) => withPoints(mesh, about(peak), 0.4), breaks);
  const placed = withPoints(graded, [...layout.fixed], 0.4);
  const isEnd = (i: number): boolean => i === 0 || i === placed.length - 1 || layout.fixed.has(placed[i]);
  return Float64Array.from(
    [...placed].flatMap((x, i) =>
      i > 0 && isEnd(i) && isEnd(i - 1) ? [...uniformMesh(placed[i - 1], x, 3).subarray(1)] : [x],
    ),
  );
}

export function* solveOnGrids(
  task: Task,
  form: FluxForm,
  options: GridOptions,
  method: Choices['method'],
  admissible: (breaks: Float64Array, fixed: ReadonlySet<number>) => Float64Array = (breaks) => breaks,
): Pass {
  const { problem, demand, notes, checking } = task;
  const { time } = problem;
  const cap = gridCap(task, form, options.maxdofs);
  const noted = notes.get(NOTE);
  const order = gridOrder(fluxForm(problem));
  const unit = demand.level ** (-1 / order);
  if (order === 1 && options.adapt && problem.steering.method) {
    const message =
      'The solution has a corner that travels, on which this method has only order 1. Method chebyshev is far more accurate there.';
    task.warn(warning(problem.steering.method.place, message));
  }
  for (let scale = typeof noted === 'number' ? Math.max(1, noted * unit) : 1; ;) {
    const { setting, peaks } = settingOf(task, form, { basis: LINEAR, method, adapts: options.adapt });
    const given = withFixedPoints(task, setting, gridOfText(form.model), options.adapt);
    if (!options.adapt) {
      return yield* solveFrom(
        task,
        new FluxScheme(setting, admissible(checking ? halved(task, setting, given) : given, setting.layout.fixed)),
      );
    }
    const base = seeded(setting, given, peaks);
    const most = Math.max(1, (cap.cells - setting.layout.fixed.size - 1) / (base.length - 1));
    // The steps follow the cells, so chasing a corner further would take minutes. The earlier answer then stands, with a warning.
    if (order === 1 && !checking && noted !== undefined && scale > CORNER_CAP_SHARE * most) {
      throw new SolverFailure(
        'A corner that travels needs too many points. Use method chebyshev, or loosen tol.',
        problem.steering.method?.place,
        'cap',
      );
    }
    const meshFor = (wanted: number): Float64Array => {
      scale = Math.min(most, wanted);
      if (!checking) notes.set(NOTE, scale / unit);
      return admissible(scaledMesh(base, scale, setting.layout.fixed), setting.layout.fixed);
    };
    /** By what factor the cells should be more. */
    const shortfall = (scheme: FluxScheme, { t, y }: State): number | undefined => {
      const found = scheme.assess(y);
      // A check is twice as fine as the answer, and that is what is asked of it.
      if (!(found.estimate > (checking ? 4 : 1))) return undefined;
      const hopeless = form.waves.length > 0 && scale * Math.sqrt(found.estimate) > most;
      if (scale >= most || hopeless) throw capReached(scheme, found, time && t, cap.dofs, 'use method chebyshev');
      return Math.sqrt(found.estimate / GRID_AIM);
    };
    // Layers that the start leaves have spread by the first time at which the answer is looked at.
    const judgedFrom = time ? time.from + 0.999 * firstCheck(time, problem.outputTimes) : 0;
    const first = new FluxScheme(setting, meshFor(scale));
    if (first.grid.cells > cap.cells)
      throw new SolverFailure(
        `The first mesh already has more than ${cap.dofs} unknowns. Raise maxdofs, or give a coarser mesh.`,
        problem.steering.method?.place,
        'cap',
      );
    try {
      return yield* solveFrom(task, first, {
        carry: carryByInterpolation,
        improved(scheme, state) {
          const factor = shortfall(scheme, state);
          return factor === undefined ? undefined : meshFor(scale * factor);
        },
        review(scheme, step) {
          const factor = step.t < judgedFrom ? undefined : shortfall(scheme, step);
          if (factor) throw new TooCoarse(factor);
          return undefined;
        },
      });
    } catch (thrown) {
      if (!(thrown instanceof TooCoarse)) throw thrown;
      scale *= thrown.factor;
      yield { again: `${first.grid.cells} intervals were too few` };
    }
  }
}
