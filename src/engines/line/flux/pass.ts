/** What a pass of any flux engine does before and around its own choice of meshes. */
import { cellAt, valueInCell } from '../../../field/line.js';
import { warning } from '../../../language/index.js';
import type { NodalBasis } from '../../../numerics/basis/lobatto.js';
import { subdivided, uniformMesh, withPoints } from '../../../numerics/mesh/line.js';
import { steadyState } from '../../../numerics/nonlinear/pseudo-time.js';
import type { Carry, State } from '../../../numerics/time/system.js';
import { add, apply, mul, number, partial, rewrite, ZERO, type Expr } from '../../../symbolic/index.js';
import type { Peak } from '../../landmarks.js';
import { steadyFailure } from '../../steady-failure.js';
import type { Demand, Pass, Task } from '../../task.js';
import { march } from '../../time/march.js';
import type { MeshControl } from '../../time/scheme.js';
import { boundaryLayers, featuresOf, fixedPoints } from '../first-mesh.js';
import { startTime } from '../formulas.js';
import { initialValues, type InitialValues } from '../initial-values.js';
import { absoluteTolerances, type LineModel } from '../model.js';
import { checkBalance, pseudoMass } from '../steady.js';
import { survey } from './characteristics.js';
import { carriesCorners } from './corners.js';
import { needsOf } from './counting.js';
import { Equations } from './equations.js';
import { unresolvedFront, Watch } from './faults.js';
import { fluxForm, genericValues, type FluxForm } from './form.js';
import { jointsOf } from './joints.js';
import { rateOf, slopeOf } from './rewritten.js';
import { FluxScheme, type Method, type Setting } from './scheme.js';

/** A check may use this many times the cells that the answer may. */
export const CHECK_ROOM = 4;
/** No cell about a travelling front is made narrower than this share of the interval: the steps would have to follow. */
export const FINEST_WAVE_CELL = 1 / 4096;
/** Tuned: a plucked string then passes its first check. */
const CORNER_SHARE = 0.05;
const MOST_MESHES = 80;
/** A mesh too coarse for a layer may have no discrete solution, so Newton's method gets this many finer ones. */
const FINER_TRIES = 3;

/** Thrown out of a run whose mesh is too coarse by this factor in the number of cells. */
export class TooCoarse extends Error {
  constructor(readonly factor: number) {
    super('too coarse');
  }
}

export interface Choices {
  readonly basis: NodalBasis;
  method(equations: Equations): Method;
  /** The mesh follows the demand. */
  readonly adapts: boolean;
  /** More points for every mesh. */
  readonly fixed?: readonly number[];
}

const keptOf = ({ fields, scalars, problem }: LineModel): boolean[] =>
  [...fields, ...scalars].map(({ role, source }) => role === 'own' && problem.unknowns[source].kept !== undefined);

/** The term in u_t that makes a first-order equation a wave that crosses the interval from its condition in a time of 1. */
function sweepingMass(form: FluxForm, row: number): Expr {
  const { model } = form;
  const [, steepness] = genericValues(model, partial(model.equations[row].residual, slopeOf(row)));
  const direction = needsOf(form)[0].boxed.includes(row) ? 1 : -1;
  return Number.isFinite(steepness)
    ? mul(number((direction * steepness) / (model.to - model.from)), rateOf(row))
    : ZERO;
}

/** In a steady problem u_t is free to serve as pseudo-time, and a kept unknown enters its sources only by its positive part. */
function steadyForm(form: FluxForm): FluxForm {
  const kept = keptOf(form.model);
  const rows = form.rows.map((row, i) => {
    const source = rewrite(row.source, (node) => {
      const root = node.kind === 'apply' && (node.operator === 'sqrt' || node.operator === 'pow') ? node.args[0] : ZERO;
      const guarded = root.kind === 'unknown' && root.orders[0] === 0 && kept[root.index];
      return guarded ? apply('if', apply('less', ZERO, root), node, ZERO) : undefined;
    });
    const mass =
      row.kind === 'boxed' ? sweepingMass(form, i) : row.kind === 'diffusive' ? pseudoMass(form.model, i) : ZERO;
    return { ...row, source: add(source, mass) };
  });
  return { ...form, rows };
}

/**
 * The velocity of a wave jumps at a corner, and an error in it of wavelength ℓ moves the displacement by only ℓ / speed times
 * as much. So it is held just tightly enough for the shortest waves, and the displacement's own test does the rest.
 */
function tolerancesOf(form: FluxForm, demand: Demand): Float64Array {
  const { model, waves } = form;
  const frequency = waves.length > 0 ? survey(form).fastest / (FINEST_WAVE_CELL * (model.to - model.from)) : 0;
  return absoluteTolerances(model, demand).map((value, k) =>
    waves.includes(k) && model.fields[k].role === 'rate'
      ? Math.max(value, frequency * demand.absolute[model.fields[k].source])
      : value,
  );
}

/** Throws for a jump in the start of a wave that not even the finest cells would bring within the demand. */
function refuseTravellingJumps(task: Task, form: FluxForm, { jumps, sample }: InitialValues): void {
  const { model, waves } = form;
  for (const { c, at, height } of jumps) {
    if (!waves.includes(c) || model.fields[c].role !== 'own' || task.checking) continue;
    const values = sample(uniformMesh(model.from, model.to, 64)).filter((_, i) => i % model.fields.length === c);
    const allowed =
      task.asked.absolute[model.fields[c].source] + task.asked.relative * Math.max(...values.map(Math.abs));
    if (0.1 * Math.abs(height) * Math.sqrt(FINEST_WAVE_CELL) > allowed)
      throw unresolvedFront(form, c, at, startTime(model));
  }
}

/** The setting of a pass, and the narrow features that its first mesh must see. */
export function settingOf(task: Task, given: FluxForm, choices: Choices): { setting: Setting; peaks: Peak[] } {
  const { problem, demand } = task;
  const form = problem.time ? given : steadyForm(given);
  const { model, waves } = form;
  const features = featuresOf(model);
  const joints = jointsOf(form, features.switches);
  const pinned = [...joints, ...(choices.fixed ?? [])];
  const found = (choices.adapts ? fixedPoints(model, features) : features.switches).filter((x) =>
    pinned.every((other) => Math.abs(other - x) > 1e-12 * (model.to - model.from)),
  );
  const start = initialValues(model, demand.level, joints);
  if (choices.adapts) refuseTravellingJumps(task, form, start);
  // Grading the mesh down to a jump that travels would gain nothing after the first step.
  const travelling = new Set<Peak>(start.jumps.filter(({ c }) => waves.includes(c)));
  const initial = { ...start, peaks: start.peaks.filter((peak) => !travelling.has(peak)) };
  const equations = new Equations(form, joints);
  const fixed = new Set([...pinned, ...found].filter((x) => x > model.from && x < model.to).toSorted((a, b) => a - b));
  return {
    setting: {
      equations,
      method: choices.method(equations),
      layout: { basis: choices.basis, fields: model.fields.length, periodic: model.periodic, fixed, joints },
      initial,
      absolute: tolerancesOf(form, demand),
      relative: demand.relative,
      kept: keptOf(model),
      watch: new Watch(task, equations, !choices.adapts),
    },
    peaks: [...features.standing, ...features.moving, ...(problem.time ? [] : boundaryLayers(model))],
  };
}

/** The given mesh with the fixed points in it, which a mesh that is to stay as listed is warned of. */
export function withFixedPoints(task: Task, { layout }: Setting, given: Float64Array, adapts: boolean): Float64Array {
  const request = task.problem.steering.mesh.at(0);
  const breaks = withPoints(given, [...layout.fixed], adapts || !request ? 0.2 : 1e-9);
  if (!adapts && request && breaks.length > given.length) {
    task.warn(warning(request.place, 'A mesh point was added at each place where a coefficient or a source switches.'));
  }
  return breaks;
}

/** Evaluates each field's polynomial at the new nodes. Bisecting a cell loses nothing. */
export function carryByInterpolation(from: FluxScheme, to: FluxScheme): Carry {
  const x = to.grid.positions();
  const cells = Int32Array.from(x, (at) => cellAt(from.grid.breaks, at));
  return (y) => {
    const field = from.grid.field(y);
    const carried = new Float64Array(to.size);
    to.grid.index.forEach((node, point) => {
      for (let c = 0; c < field.components; c++) carried[node + c] = valueInCell(field, c, cells[point], x[point]);
    });
    carried.set(y.subarray(from.grid.size), to.grid.size);
    return carried;
  };
}

/** How a method changes its mesh. */
export interface Adaptation {
  /** For a steady solution: a better mesh, or undefined if this one will do. */
  improved(scheme: FluxScheme, state: State): Float64Array | undefined;
  carry(from: FluxScheme, to: FluxScheme): Carry;
}

/** Solve, estimate and remesh until the demand is met. */
export function* solveSteady(
  task: Task,
  first: FluxScheme,
  adaptation: Adaptation | undefined,
  mayGrow: boolean,
): Pass {
  const { setting } = first;
  const { model } = setting.equations.form;
  const tolerance = { absolute: setting.absolute, relative: Math.max(setting.relative, 1e-13) };
  let previous: { readonly scheme: FluxScheme; readonly y: Float64Array } | undefined;
  for (let scheme = first, meshes = 1, failures = 0; ; meshes++) {
    const guess =
      previous && adaptation ? adaptation.carry(previous.scheme, scheme)(previous.y) : scheme.initialValues();
    const { y, trouble } = steadyState(scheme.system, guess, tolerance);
    if (trouble && (!mayGrow || ++failures > FINER_TRIES)) throw steadyFailure(model.problem, trouble);
    let breaks: Float64Array | undefined = subdivided(scheme.grid.breaks, 3);
    // After a second failure, the coarser solution may be what misled it.
    if (trouble && failures > 1) previous = undefined;
    if (!trouble) {
      const solved = (previous = { scheme, y });
      const state = { t: 0, y, yp: new Float64Array(y.length) };
      yield { t: null, stepSize: 0, order: 0, dofs: scheme.dofs, snapshot: () => solved.scheme.snapshot(state) };
      breaks = meshes < MOST_MESHES ? adaptation?.improved(scheme, state) : undefined;
    }
    if (!breaks)
      return checkBalance(task, fluxForm(task.problem).model, y.subarray(scheme.grid.size), scheme.grid.field(y));
    scheme = new FluxScheme(setting, breaks);
    task.counts.remeshes++;
  }
}

/**
 * Steps round off a corner that travels, and that error goes only with the root of their tolerance. So for a wave with
 * corners the tolerance is this much tighter, which keeps the error in proportion to the demand. On linear cells the
 * error in space is by far the larger.
 */
function stepShare({ demand, asked }: Task, { equations, layout }: Setting): number {
  return layout.basis.degree > 1 && carriesCorners(equations.form) ? CORNER_SHARE * (demand.level / asked.level) : 1;
}

/** Steps through time, or solves the steady problem. */
export function solveFrom(
  task: Task,
  first: FluxScheme,
  control?: Adaptation & MeshControl<FluxScheme>,
  mayGrow = true,
): Pass {
  const { absolute, kept, equations } = first.setting;
  const { time } = task.problem;
  if (!time) return solveSteady(task, first, control, mayGrow && control !== undefined);
  const share = stepShare(task, first.setting);
  const demand = { ...task.demand, relative: share * task.demand.relative };
  const evolution = { first, control, absolute: absolute.map((value) => share * value), kept, memory: equations.past };
  return march({ ...task, demand }, time, evolution);
}
