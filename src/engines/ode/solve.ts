import type { LineField } from '../../field/field.js';
import { dampedNewton, type NewtonResult } from '../../numerics/nonlinear/newton.js';
import type { ImplicitSystem, Tolerance } from '../../numerics/time/system.js';
import { locally, nodesOf, TIME, ZERO } from '../../symbolic/index.js';
import { samplerOf, startTime } from '../line/formulas.js';
import { absoluteTolerances, lineModel, type LineModel } from '../line/model.js';
import { pastOf } from '../line/past.js';
import { steadyFailure } from '../steady-failure.js';
import { SolverFailure, type Pass, type Snapshot, type Task } from '../task.js';
import { march } from '../time/march.js';
import type { Scheme } from '../time/scheme.js';
import { OdeSystem } from './system.js';

/** Zero is often a singular point of algebraic equations, so unknowns with no guess are tried at these values in turn. */
const GUESSES = [0, 1, -1, 0.1, 10, -10, 1000];

function snapshotOf({ slots, scalars }: LineModel, y: Float64Array, yp?: Float64Array): Snapshot {
  const fieldOf = (values: Float64Array): LineField => {
    const coefficients = new Float64Array(slots.length);
    for (let k = 0; k < slots.length; k++) coefficients[k] = values[slots[k]];
    return { kind: 'line', breaks: Float64Array.of(0, 1), components: slots.length, degree: 0, coefficients };
  };
  return {
    field: fieldOf(y),
    rate: yp && fieldOf(yp),
    indicators: new Float64Array(1),
    degrees: new Uint8Array(1),
    dofs: scalars.length,
    spatialErrors: new Float64Array(slots.length),
  };
}

/** Solves F(t, y + d, shift · d) = 0 from the text's values, and from other guesses for those that it does not give. */
function firstSolution(model: LineModel, system: ImplicitSystem, shift: number, tolerance: Tolerance): NewtonResult {
  const { scalars, problem } = model;
  const t = startTime(model);
  const roots = scalars.map(({ initial }) => initial ?? ZERO);
  const given = samplerOf(roots, problem.parameters, t)(Float64Array.of(0));
  const free = scalars.map(({ initial, evolves }) => !initial && !evolves);
  if (problem.time && !free.includes(true)) return { y: given, change: given.map(() => 0) };
  const from = (guess: number): NewtonResult => {
    // Unequal guesses, because symmetric equations are singular where their unknowns agree.
    const y = given.map((value, k) => (free[k] ? guess * (1 + 0.137 * k) : value));
    return dampedNewton(system, { t, y, yp: y.map(() => 0) }, shift, tolerance, 200);
  };
  const failures: NewtonResult[] = [];
  for (const guess of free.includes(true) ? GUESSES : [0]) {
    const result = from(guess);
    if (!result.trouble) return result;
    failures.push(result);
  }
  return { ...(failures.find(({ trouble }) => trouble !== 'not finite') ?? failures[0]), y: given };
}

/** The likely cause of a failure, if some constraint holds none of the unknowns that it would have to determine. */
function highIndex({ scalars, scalarEquations }: LineModel): SolverFailure | undefined {
  const constraint = scalarEquations.find(({ residual }) =>
    nodesOf([residual], 'unknown', locally).every(({ index, orders }) => orders[TIME] === 0 && scalars[index].evolves),
  );
  const message =
    'This constraint holds only unknowns that have a time derivative, so the system has index 2 or more, and the run ' +
    'broke down. Differentiate the constraint in time, and put in the other equations, until an algebraic unknown appears in it.';
  return constraint && new SolverFailure(message, constraint.place, 'problem');
}

export function* solve(task: Task): Pass {
  const { problem, demand } = task;
  const model = lineModel(problem);
  const memory = pastOf(model);
  const system = new OdeSystem(model, memory);
  const kept = model.scalars.map((_, k) => system.kept.includes(k));
  const absolute = absoluteTolerances(model, demand);
  const { time } = problem;
  const shift = time ? 1e18 / (time.to - time.from) : 0;
  const { y, trouble } = firstSolution(model, system, shift, { absolute, relative: demand.relative });
  if (!time) {
    if (trouble) throw steadyFailure(model.problem, trouble);
    yield { t: null, stepSize: 0, order: 0, dofs: system.size, snapshot: () => snapshotOf(model, y) };
    return;
  }
  const first: Scheme = {
    system,
    dofs: system.size,
    easedRows: [],
    needsSettling: false,
    initialValues: () => y.slice(),
    snapshot: (state) => snapshotOf(model, state.y, state.yp),
    fault: () => undefined,
  };
  try {
    yield* march(task, time, { first, absolute, kept, memory });
  } catch (thrown) {
    throw (thrown instanceof SolverFailure && thrown.kind === 'numerical' && highIndex(model)) || thrown;
  }
}
