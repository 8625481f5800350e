import { distance } from '../../../field/distance.js';
import { asLine } from '../../../field/field.js';
import { warning } from '../../../language/index.js';
import { polish } from '../../../numerics/nonlinear/polish.js';
import { steadyState } from '../../../numerics/nonlinear/pseudo-time.js';
import type { State } from '../../../numerics/time/system.js';
import { steadyFailure } from '../../steady-failure.js';
import { figure, SolverFailure, type Pass, type Snapshot, type Task } from '../../task.js';
import { byUnknown } from '../model-field.js';
import { totalError } from './adapt.js';
import { trueH2Error } from './figures.js';
import { partsOfNorm } from './indicators.js';
import type { Refiner } from './refiner.js';
import { Galerkin } from './scheme.js';

const MOST_GRIDS = 80;
/** A sound beam gives way by less than 1 under the load of its pseudo-mass. */
const SINGULAR_COMPLIANCE = 1e6;

interface Solved extends State {
  readonly scheme: Galerkin;
}

function solveOn(scheme: Galerkin, previous?: Solved): Solved {
  const { equations, absolute, relative } = scheme.setting;
  const guess = previous ? previous.scheme.carryTo(scheme)(previous.y) : scheme.initialValues();
  const { y, trouble } = steadyState(scheme.system, guess, { absolute, relative: Math.max(relative, 1e-10) });
  if (trouble) throw steadyFailure(equations.model.problem, trouble);
  polish(scheme.system, y);
  return { scheme, t: 0, y, yp: new Float64Array(y.length) };
}

/** Rounding hides a singular matrix from its pivots, but not from one step of inverse iteration. */
function requireRegular({ system, setting }: Galerkin): void {
  const [rest, response] = [new Float64Array(system.size), new Float64Array(system.size)];
  if (system.factor(0, rest, rest, 0)) {
    system.mass(
      rest.map((_, i) => 1 + i / rest.length + Math.sin(i * i) / 2),
      response,
    );
    system.solve(response);
    if (response.every((value, i) => system.owner[i] < 0 || Math.abs(value) < SINGULAR_COMPLIANCE)) return;
  }
  throw new SolverFailure(
    'The problem is singular: some shape costs no force, as in a beam that is free to swing or is at a buckling load. Hold an end, add a foundation (a term in the unknown itself), or change the load.',
    setting.equations.model.equations[0].place,
    'problem',
  );
}

/** A field that only derivatives fix has a solution only if its loads balance: its multiplier must then move it by nothing. */
function checkBalance(task: Task, { scheme, y }: Solved, allowances: readonly number[]): void {
  const { model } = scheme.setting.equations;
  for (const { field, multiplier } of model.floating) {
    const [{ name }, { place }] = [model.fields[field], model.equations[field]];
    const imbalance = Math.abs(y[scheme.space.size + multiplier - model.fields.length]);
    const [unit, load] = [scheme.system.owner.map((owner) => Number(owner === field)), new Float64Array(y.length)];
    scheme.system.mass(Float64Array.from(unit), load);
    const stiffness = load.reduce((sum, value) => sum + Math.abs(value), 0) / (model.to - model.from);
    if (imbalance / stiffness > 100 * allowances[field]) {
      const message = `There is no solution: only derivatives of ${name} are given, and its loads do not balance (they are ${figure(imbalance, 3)} apart on average). Balance them, or give ${name} a value at one end.`;
      throw new SolverFailure(message, place, 'problem');
    }
    task.warn(
      warning(
        place,
        `Only derivatives fix ${name}, so any constant may be added to it. The solution with mean zero is shown.`,
      ),
    );
  }
}

/** θ+ needs the true error of the solution of one degree more. */
function withHigherEffectivity(snapshot: Snapshot, solved: Solved): Snapshot {
  const { scheme } = solved;
  const { figures } = snapshot;
  if (!figures || figures.length < 3) return snapshot;
  const higher = solveOn(new Galerkin(scheme.setting, scheme.grid.raised(1)), solved);
  const error = trueH2Error(scheme.setting.equations.model.problem, asLine(higher.scheme.snapshot(higher).field), 0);
  return { ...snapshot, figures: [...figures, figures[1] / error] };
}

/**
 * Solves and refines until the indicators meet the demand. They are local, and miss error that is made elsewhere, so every
 * grid is also solved two degrees higher: that difference is the estimate, and it must meet the demand too.
 */
export function* solveSteady(task: Task, first: Galerkin, refiner: Refiner | undefined): Pass {
  const { setting } = first;
  const { model } = setting.equations;
  if (model.problem.traits.linear) requireRegular(first);
  let solved = solveOn(first);
  for (let grids = 1, best = Infinity, setbacks = 0; ; grids++) {
    const { scheme } = solved;
    const better = solveOn(new Galerkin(setting, scheme.grid.raised(2)), solved);
    const [ours, theirs] = [solved, better].map((which) =>
      partsOfNorm(which.scheme.space.field(which.y), setting.norm),
    );
    const gaps = model.fields.map((_, c) => ours.map((part, order) => distance(part, theirs[order], c)));
    const spatialErrors = byUnknown(
      model,
      gaps.map(([inL2]) => inL2),
    );
    const shown = solved;
    yield {
      t: null,
      stepSize: 0,
      order: 0,
      dofs: scheme.dofs,
      snapshot: () => withHigherEffectivity({ ...scheme.snapshot(shown), spatialErrors }, shown),
    };

    const allowances = scheme.allowances(ours[0]);
    const indicators = scheme.indicators(scheme.bubbles(solved), allowances);
    const [local, whole] = [
      totalError(indicators),
      Math.max(...gaps.map((gap, c) => Math.hypot(...gap) / allowances[c] || 0)),
    ];
    if (!refiner || whole <= 0.95) return checkBalance(task, solved, allowances);
    setbacks = whole < 0.9 * best || local > whole / 3 ? 0 : setbacks + 1;
    best = Math.min(best, whole);
    if (setbacks >= 3 || grids >= MOST_GRIDS) {
      const message = `Refining no longer helps: the error stays at ${figure(best, 2)} times the tolerance, which is below what rounding allows here. Loosen tol.`;
      throw new SolverFailure(message, model.problem.steering.tolerance?.place, 'cap');
    }
    solved = solveOn(
      refiner.refine(scheme, indicators, 0.8 * Math.max(local / 1e3, Math.min(1, local / whole)), ''),
      solved,
    );
    task.counts.remeshes++;
  }
}
