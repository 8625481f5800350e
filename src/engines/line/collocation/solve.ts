import { warning } from '../../../language/index.js';
import { equidistribute, subdivided, withPoints } from '../../../numerics/mesh/line.js';
import type { Peak } from '../../landmarks.js';
import type { Pass, Task } from '../../task.js';
import { march } from '../../time/march.js';
import { boundaryLayers, featuresOf, fittedMesh, fixedPoints, givenMesh } from '../first-mesh.js';
import { initialValues } from '../initial-values.js';
import { absoluteTolerances, lineModel, type LineModel } from '../model.js';
import { withSoftEdges } from '../moving-edges.js';
import { pseudoMass, withGuesses } from '../steady.js';
import type { Basis } from './bases.js';
import type { CollocationOptions } from './descriptor.js';
import { obstacleToMotion } from './suitability.js';
import { compileEquations } from './equations.js';
import { CollocationControl } from './mesh-control.js';
import { Remesher } from './remesher.js';
import { Collocation, LAYER_WIDTHS, type Setting } from './scheme.js';
import type { Split } from './split.js';
import { solveSteady } from './steady.js';

export { bSplines, monomials } from './bases.js';

/** A pass gets one degree more for each tightening by this factor, twice at most. */
const DEGREE_GAIN = 15;
/** In time, the estimate finds a wider layer by itself as it forms. */
const THIN_IN_TIME = 5e-4;
const DEFAULT_CELL_CAP = 2000;
/** A check may use this many times the cells that the answer may. */
const CHECK_ROOM = 4;

/**
 * A layer's fast mode dies away only in cells a few widths wide; a wider cell passes it on undamped, and the slope that is
 * left then swamps the outer solution. So a thin layer keeps evenly spaced points until the mode is below rounding.
 */
function pointsThrough({ at, width }: Peak, { from, to }: LineModel): number[] {
  const reach = LAYER_WIDTHS * width;
  if (reach > 1e-3 * (to - from)) return [];
  return Array.from({ length: 6 }, (_, i) => at + ((at === from ? reach : -reach) * (i + 1)) / 6);
}

export function* solveByCollocation(task: Task, options: CollocationOptions, basis: Basis, split?: Split): Pass {
  const { problem, demand, checking } = task;
  const { time, steering } = problem;
  const model = time ? lineModel(withSoftEdges(lineModel(problem), demand.level)) : withGuesses(lineModel(problem));
  // A higher degree is cheaper in a much tighter pass, and makes a check less like the answer.
  const raise = options.adapt
    ? Math.min(2, Math.floor(1e-9 + Math.log(task.asked.level / demand.level) / Math.log(DEGREE_GAIN)))
    : 0;
  const degree = options.degree ?? (task.asked.level < 1e-6 ? 6 : 5) + raise;
  const features = featuresOf(model);
  const layers = options.adapt
    ? boundaryLayers(model).filter(({ width }) => !time || width < THIN_IN_TIME * (model.to - model.from))
    : [];
  const layerEdges = layers.flatMap((layer) => pointsThrough(layer, model));
  const fixed = [
    ...new Set(options.adapt ? [...fixedPoints(model, features), ...layerEdges] : features.switches),
  ].toSorted((a, b) => a - b);
  const differentiated = options.conditions === 'differentiated' && !checking;
  const setting: Setting = {
    equations: compileEquations(model, differentiated, time ? undefined : (equation) => pseudoMass(model, equation)),
    basis,
    degree,
    estimate: options.estimate ?? (degree === 3 ? 'pair' : 'loi'),
    initial: initialValues(model, demand.level, [], split?.smoothing),
    fixed: new Set(fixed),
    layers,
    absolute: absoluteTolerances(model, demand),
    relative: demand.relative,
  };

  const dofsOf = (cells: number): number =>
    (cells * (degree - 1 + basis.links) + 2) * model.fields.length + model.scalars.length;
  // What a higher degree does not give, more cells must: on the same mesh a tighter pass would make the same error.
  const unmet = task.asked.level / demand.level / (options.degree ? 1 : DEGREE_GAIN ** raise);
  const denser = options.adapt ? Math.max(1, unmet) ** (1 / (degree + 1)) : 1;
  const asGiven = givenMesh(model, options.adapt);
  const given =
    denser > 1.1
      ? equidistribute(
          asGiven,
          asGiven.subarray(1).map(() => 1),
          Math.ceil(denser * (asGiven.length - 1)),
        )
      : asGiven;
  const dofs = options.maxdofs ?? dofsOf(Math.max(DEFAULT_CELL_CAP, given.length));
  const cells = Math.floor((dofs - dofsOf(0)) / (dofsOf(1) - dofsOf(0))) * (checking ? CHECK_ROOM : 1);
  const remesher = new Remesher(setting, { cells, dofs, place: steering.method?.place }, denser);

  let breaks = given;
  if (options.adapt) {
    const peaks = [...features.standing, ...features.moving, ...layers];
    breaks = fittedMesh(model, given, setting.initial, peaks, { ...setting, maxCells: cells });
  }
  breaks = withPoints(breaks, fixed, options.adapt ? 0.2 : 1e-9);
  const request = steering.mesh.at(0);
  if (!options.adapt && request && breaks.length > given.length) {
    task.warn(warning(request.place, 'A mesh point was added at each place where a coefficient or a source switches.'));
  }
  let first = new Collocation(setting, checking && !options.adapt ? subdivided(breaks, 2) : breaks);
  if (first.space.cells > cells) {
    if (!options.adapt) throw remesher.capReached('');
    remesher.weigh(first);
    first = remesher.remesh(first, cells, '');
  }

  if (!time) return yield* solveSteady(task, first, options.adapt ? remesher : undefined);
  task.counts.coldRestarts = 0;
  const moves =
    options.motion !== 'off' &&
    basis.isBernstein &&
    task.stepping.name === 'bdf' &&
    !obstacleToMotion(problem, options);
  const control = options.adapt ? new CollocationControl(remesher, options.restart, moves) : undefined;
  // The curvature of a split equation follows from u, and after a change of mesh its error does not fall with the step.
  const absolute = split
    ? Float64Array.of(setting.absolute[0], Infinity, ...setting.absolute.subarray(2))
    : setting.absolute;
  return yield* march(task, time, { first, control, absolute, memory: setting.equations.past });
}
