import { approximate } from '../../../field/approximate.js';
import { subdivided, uniformMesh, withPoints } from '../../../numerics/mesh/line.js';
import { contains, TIME, type Expr } from '../../../symbolic/index.js';
import type { Pass, Task } from '../../task.js';
import { march } from '../../time/march.js';
import { featuresOf } from '../first-mesh.js';
import { initialValues } from '../initial-values.js';
import { absoluteTolerances, lineModel, spaceOrderIn, type LineModel } from '../model.js';
import { Formulas } from '../points.js';
import { withGuesses } from '../steady.js';
import { isDispersive, smoothingLength, stiffnessOf } from '../stiffness.js';
import { overlooks, totalError } from './adapt.js';
import type { HermiteOptions } from './descriptor.js';
import { compileEquations, weakOf } from './equations.js';
import { figuresOf } from './figures.js';
import { GridControl } from './grid-control.js';
import { Grid } from './grid.js';
import { Refiner } from './refiner.js';
import { Galerkin, type Setting } from './scheme.js';
import { solveSteady } from './steady.js';

/**
 * Without damping, the error of one grid lives on in the next as fast ripples, which the stepper would follow if it could see
 * them, and which local refinement would chase through the whole interval. So the grid is refined evenly and gets only this
 * share of the tolerance, and a high first degree makes that cheap.
 */
const DISPERSIVE_SHARE = 0.03;
const DISPERSIVE_DEGREE = 10;
const FIRST_ELEMENTS = 20;
const DEFAULT_MAX_DOFS = 40_000;
/** A ripple is thousands of times larger in H2 than in the stepper's norm, so under that norm the stepper gets this share of its tolerance. */
const H2_TIME_SHARE = 2e-4;

function settingOf(
  { problem, demand }: Task,
  options: HermiteOptions,
  model: LineModel,
): { setting: Setting; seeds: ReturnType<typeof initialValues> } {
  const weak = weakOf(model);
  if (!weak) throw new Error('hermite was given a problem that it objects to');
  const seeds = initialValues(model, demand.level, [], (field) => smoothingLength(model, field));
  const about = seeds.peaks.flatMap(({ at, width }) => [-4, -1, 0, 1, 4].map((k) => at + k * width));
  const field = approximate(
    seeds.sample,
    withPoints(uniformMesh(model.from, model.to, FIRST_ELEMENTS), [...seeds.kinks, ...about]),
    {
      components: model.fields.length,
      degree: 15,
      allowed: (_, __, size) => Math.max(1e-13, 1e-6 * demand.level) * size,
    },
  );
  const changes = (node: Expr): boolean => node.kind === 'unknown' || (node.kind === 'variable' && node.axis === TIME);
  const signs = model.fields
    .flatMap(({ role, evolves }, c) => (role === 'own' && evolves ? [stiffnessOf(model, c)] : []))
    .filter((stiffness) => contains(stiffness, changes) && spaceOrderIn(stiffness) <= 2);
  const equations = compileEquations(model, weak);
  const setting: Setting = {
    equations,
    quadrature: options.quadrature,
    norm: options.norm,
    initial: { field, scalars: seeds.scalars },
    absolute: absoluteTolerances(model, demand),
    relative: demand.relative,
    signs: new Formulas(model, signs, equations.past),
    figures: (solution, t, estimates) => figuresOf(problem, solution, t, estimates),
  };
  return { setting, seeds };
}

/** Refines until the initial values' own next two bubbles meet the demand. */
function fitted(first: Galerkin, refiner: Refiner, share: number): Galerkin {
  for (let scheme = first; ;) {
    const richer = new Galerkin(scheme.setting, scheme.grid.raised(2));
    const y = richer.initialValues();
    const [own, next] = [scheme.roughBubbles(scheme.initialValues()), richer.roughBubbles(y)];
    const bubbles = own.map((value, i) => (i % 4 < 2 ? value : next[i - 2]));
    const indicators = scheme.indicators(bubbles, scheme.allowances(richer.space.field(y)));
    if (totalError(indicators) <= 0.4 * share) return scheme;
    scheme = refiner.refine(scheme, indicators, 0.25 * share, ' for the initial value');
  }
}

export function* solve(task: Task, options: HermiteOptions): Pass {
  const { problem, checking } = task;
  const { time, steering } = problem;
  const model = time ? lineModel(problem) : withGuesses(lineModel(problem));
  const { setting, seeds } = settingOf(task, options, model);
  const features = featuresOf(model);
  const adapt = options.adapt === 'on' ? 'hp' : options.adapt;
  const dispersive = time !== undefined && isDispersive(model);
  const degree = options.degree ?? Math.min(dispersive ? DISPERSIVE_DEGREE : 5, options.maxdegree);
  // A tighter pass starts from a richer grid even if the first would do: on the same grid it would make the same error.
  const enrichment = adapt === 'off' ? 0 : Math.round(Math.log(task.asked.level / task.demand.level) / Math.log(7));
  const raise = adapt.includes('p') ? Math.max(0, Math.min(enrichment, options.maxdegree - degree)) : 0;
  const strategy = {
    h: adapt.includes('h') || (checking && adapt === 'p'),
    p: adapt.includes('p'),
    uniform: dispersive && options.adapt === 'on',
    leastDegree: degree + raise,
    maxDegree: options.maxdegree,
    peaks: features.standing,
  };

  const asGiven = steering.mesh.at(0)?.points ?? uniformMesh(model.from, model.to, FIRST_ELEMENTS);
  const given = enrichment > raise && strategy.h ? subdivided(asGiven, 1 + enrichment - raise) : asGiven;
  let grid = Grid.over(
    withPoints(given, [...features.switches, ...(strategy.h ? seeds.kinks : [])], strategy.h ? 0.2 : 1e-6),
    degree + raise,
    model.periodic,
  );
  const peaks = strategy.h ? [...features.standing, ...features.moving, ...seeds.peaks] : [];
  for (let previous: Grid | undefined; !previous?.equals(grid);) {
    const { breaks } = (previous = grid);
    grid = grid.bisected((k) => overlooks(peaks, breaks[k], breaks[k + 1])).smoothed();
  }
  if (checking && adapt === 'off') grid = grid.bisected(() => true).raised(1);
  const cap = options.maxdofs ?? Math.max(DEFAULT_MAX_DOFS, grid.dofs * model.fields.length);
  const refiner = new Refiner(strategy, checking ? 4 * cap : cap);
  const first = refiner.schemeOn({ setting }, grid, '');

  if (!time) return yield* solveSteady(task, first, adapt === 'off' ? undefined : refiner);
  const share = dispersive ? DISPERSIVE_SHARE : 1;
  const timeShare = options.norm === 'h2' ? H2_TIME_SHARE : 1;
  const demand = { ...task.demand, relative: timeShare * task.demand.relative };
  return yield* march({ ...task, demand }, time, {
    first: adapt === 'off' ? first : fitted(first, refiner, share),
    control: adapt === 'off' ? undefined : new GridControl(refiner, options.every ?? 5, share),
    absolute: setting.absolute.map((value) => timeShare * value),
    memory: setting.equations.past,
  });
}
