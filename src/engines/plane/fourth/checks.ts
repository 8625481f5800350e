/** What can be found wrong with a fourth-order problem before solving it. */
import { error, warning, type Diagnostic } from '../../../language/index.js';
import { Forest } from '../../../numerics/forest/forest.js';
import type { Condition } from '../../../problem/problem.js';
import { evaluate, holdsUnknown, number, partial, TIME, variable, type Expr } from '../../../symbolic/index.js';
import { listed } from '../../options.js';
import { figure, SolverFailure } from '../../task.js';
import { endsOf } from '../core/model.js';
import { derivative, factorAlong, leavesOf, leavesOfOrder, orderOf, U } from './calculus.js';
import { conditionsAt, holdOf, leavesAt, roughCorners, SIDES, supportAt, type Spot, type Support } from './domain.js';
import { meanIn, sampledIn, type Model } from './model.js';
import { eulerOptions, takesEulerSteps, type FourthOptions } from './options.js';

export const placeName = ({ problem }: Model, point: ArrayLike<number>): string =>
  problem.space.map(({ name }, axis) => `${name} = ${figure(point[axis], 3)}`).join(', ');

export function checkSign(model: Model): Diagnostic[] {
  const { problem, equation, samples } = model;
  const [[{ name }], [{ place }]] = [problem.unknowns, problem.equations];
  for (const weight of new Set(equation.weights.flat())) {
    const values = sampledIn(model, weight);
    const nonlinear = holdsUnknown(weight);
    const at = values.findIndex((value) => value < 0 || (value === 0 && !nonlinear));
    if (at < 0 || (nonlinear && !problem.time)) continue;
    const where = values.every((value) => value <= 0)
      ? ''
      : ` at ${placeName(model, samples.subarray(problem.space.length * at))}`;
    if (values[at] === 0)
      return [error(place, `The factor of the fourth derivatives is zero${where}. Keep it positive, or remove them.`)];
    const rate = problem.traits.timeOrder === 2 ? 'tt' : 't';
    const message = problem.time
      ? `The fourth derivatives have the wrong sign${where}, so the problem is ill-posed: short waves grow without bound, and no method can solve it. The sound sign is that of "${name}_${rate} = -lap(lap(${name}))".`
      : `The factors of the fourth derivatives differ in sign${where}, so the equation is not that of a plate. Check their signs.`;
    return [error(place, message)];
  }
  return [];
}

/** "on left (x = 0) and on hole", or else a point. */
function pieceName(model: Model, spots: readonly Spot[]): string {
  if (spots.length === model.spots.length) return 'on the boundary';
  const faulty = new Set(spots);
  const whole = [...new Set(spots.flatMap(({ names }) => names))].filter((name) =>
    model.spots.every((spot) => !spot.names.includes(name) || faulty.has(spot)),
  );
  const parts = whole.map((name) => {
    const span = model.problem.space.at(SIDES.findIndex((names) => names.includes(name)));
    const side = SIDES.flat().indexOf(name);
    return span && side >= 0 ? `${name} (${span.name} = ${figure(side % 2 ? span.to : span.from)})` : name;
  });
  const rest = spots.find(({ names }) => !names.some((name) => whole.includes(name)));
  return `on ${[...parts, ...(rest ? [`the part of the boundary around ${placeName(model, rest.point)}`] : [])].join(' and on ')}`;
}

/** Whether a condition holds its highest derivative across the boundary at a spot, and not only along it. */
function actsAcross({ problem }: Model, { residual }: Condition, spot: Spot): boolean {
  const [order, n] = [orderOf(residual), spot.normal.map(number)];
  const leaves = new Map([
    ...leavesAt(problem, spot),
    ...leavesOf(residual).map((leaf): [Expr, number] => [leaf, 0.618]),
    [variable(TIME), problem.time ? 0.618 * problem.time.to + 0.382 * problem.time.from : 0],
  ]);
  const size = (root: Expr): number => Math.abs(evaluate(root, problem.parameters, leaves));
  const largest = Math.max(...leavesOfOrder(residual, order).map((leaf) => size(partial(residual, leaf))));
  return !(
    size(
      factorAlong(
        residual,
        Array.from({ length: order }, () => n),
      ),
    ) <=
    1e-6 * largest
  );
}

/** Each piece of the boundary takes one of three pairs of conditions. */
export function checkBoundary(model: Model): Diagnostic[] {
  const { problem, roots } = model;
  const [{ name: u }] = problem.unknowns;
  const offer = `The pairs are "${u} = 0" with "dn(${u}) = 0" (clamped), "${u} = 0" with "lap(${u}) = 0" (simply supported), and "dn(${u}) = 0" with "dn(lap(${u})) = 0" (no flux); any data may stand for the zeros.`;
  const faults = new Map<string, { conditions: Condition[]; idle?: Condition; spots: Spot[] }>();
  for (const spot of model.spots) {
    const conditions = conditionsAt(problem, spot);
    const idle = conditions.find((condition) => !actsAcross(model, condition, spot));
    if (holdOf(conditions) && !idle) continue;
    const key = `${conditions.map(({ place }) => place.line).join()} ${idle?.place.line}`;
    if (!faults.get(key)?.spots.push(spot)) faults.set(key, { conditions, idle, spots: [spot] });
  }
  return Array.from(faults.values(), ({ conditions, idle, spots }) => {
    const piece = pieceName(model, spots);
    const lines = listed(
      conditions.map(({ place }) => String(place.line)),
      'and',
    );
    const last = conditions.toSorted((a, b) => a.place.line - b.place.line).at(-1);
    const count = ['no boundary condition', 'only one boundary condition', '', 'three boundary conditions'].at(
      conditions.length,
    );
    const free = conditions.every(({ residual }) => orderOf(residual) > 1);
    const [place, message] =
      conditions.length < 2
        ? [problem.equations[0].place, `${u} has ${count} ${piece}, and a fourth-order equation needs two.`]
        : conditions.length > 2
          ? [
              last?.place,
              `${u} has ${count ?? 'too many conditions'} ${piece}, on lines ${lines}, and a fourth-order equation takes two. Give each statement only the sides where it belongs.`,
            ]
          : idle
            ? [idle.place, `This condition differentiates ${u} only along the boundary ${piece}, and not across it.`]
            : free
              ? [
                  last?.place,
                  `The conditions on lines ${lines} leave the edge free ${piece}. A free edge needs Poisson's ratio and forces at its corners, and this method does not take it.`,
                ]
              : [last?.place, `The conditions on lines ${lines} are no pair that this method can impose ${piece}.`];
    const edges = new Set(spots.flatMap(({ edge }) => edge ?? []));
    const highlight = roots instanceof Forest && [...edges].flatMap((edge) => endsOf(roots.root, edge).flat());
    return { ...error(place ?? problem.equations[0].place, `${message} ${offer}`), ...(highlight && { highlight }) };
  });
}

/** For a piece of the boundary that is too small for `checkBoundary` to have seen it. */
export function requireSupport(model: Model, spot: Spot): Support {
  const support = supportAt(model.problem, spot);
  if (support) return support;
  const message = `The conditions at ${placeName(model, spot.point)} are not one of the pairs that a fourth-order equation takes. Check the tests after "where".`;
  throw new SolverFailure(message, model.problem.equations[0].place, 'problem');
}

/** The longest stable step when the nonlinear terms are explicit: 8 a / c², for u_t + a Δ²u = c Δu with c at its largest. */
function explicitLimit(model: Model): number {
  const { potential, stiffness, source } = model.equation;
  const slope = partial(potential, U);
  const atWells = [-1, 1].map((u) => -evaluate(slope, model.problem.parameters, new Map([[U, u]])));
  const values = sampledIn(model, slope).map((value) => -value);
  // Between the wells c is negative, and the solution will go on to them.
  const steepest = Math.max(0, ...[...values, ...(values.some((c) => c < 0) ? atWells : [])].filter(Number.isFinite));
  return (8 * meanIn(model, stiffness) * meanIn(model, partial(source, derivative(TIME)))) / steepest ** 2;
}

export function checkOptions(model: Model, options: FourthOptions): Diagnostic[] {
  const { problem, roots, equation } = model;
  const { method, stepper, solver } = problem.steering;
  const steady = !problem.time && 'this problem is steady';
  const fixedMesh = options.adapt === 'off' && 'adapt=off keeps the mesh as it is';
  const step = stepper?.options.find(({ name }) => name === 'dt');
  const fixedStep = step && 'dt fixes the step';
  const noSteps = steady || (problem.traits.timeOrder !== 1 && 'it is for equations of first order in time');
  const noEuler = !takesEulerSteps(problem, options) && 'it belongs to "stepper euler"';
  const both = options.penalty !== undefined && 'penalty sets both penalties';
  const idle: Record<string, string | false | undefined> = {
    sigma0: both,
    xi0: both,
    bulk: fixedMesh,
    coarsen: fixedMesh || steady,
    timecontrol: noSteps || fixedStep,
    timenorm: noSteps || noEuler,
    spacebound:
      noSteps || noEuler || (options.timenorm === 'mean' && 'the bound for timenorm=mean has no extra space term'),
    source: steady || (options.source === 'average' && noSteps),
    nonlinear:
      steady || (options.nonlinear === 'imex' && (noSteps || (problem.traits.linear && 'this problem is linear'))),
    lengthen: noSteps || fixedStep || (!options.timecontrol && 'it steers the drivers that timecontrol names'),
  };
  const faults = (method?.options ?? []).flatMap(({ name, namePlace }) => {
    if (!noSteps && stepper && noEuler && eulerOptions(options).includes(name)) {
      const message = `This ${name} works with implicit Euler steps, and the text asks for the stepper ${stepper.name}. Write "stepper euler", or remove ${name}.`;
      return error(namePlace, message);
    }
    if (idle[name]) return error(namePlace, `${name} would have no effect, because ${idle[name]}. Remove it.`);
    if (name === 'cells' && options.cells === 'boxes' && roots instanceof Forest && roots.corners === 3)
      return error(namePlace, 'Rectangles fit only a region whose sides all follow the axes. Remove cells=boxes.');
    if (name === 'cells' && options.cells === 'triangles' && !(roots instanceof Forest))
      return error(namePlace, 'In three variables the cells are boxes. Remove cells=triangles.');
    if (name === 'form' && options.form !== equation.form) {
      const why =
        options.form === 'hessian'
          ? 'Where the stiffness jumps the two forms are different problems'
          : 'The fourth derivatives are not those of a Laplacian';
      return warning(namePlace, `${why}, so form=${equation.form} is used.`);
    }
    return [];
  });
  if (solver && (solver.name !== 'direct' || solver.options.length > 0 || !(roots instanceof Forest)))
    faults.push(
      error(
        solver.place,
        'The method dg takes "solver direct" alone, with no options, and only in the plane. Remove this line.',
      ),
    );
  const limit = options.nonlinear === 'imex' && step ? explicitLimit(model) : Infinity;
  if (step && step.value.kind !== 'list' && (step.value.value ?? 0) > limit * (1 + 1e-9)) {
    const message = `With nonlinear=imex a step above ${figure(limit, 3)} (2 eps^3 in the usual scaling) may be unstable. Shorten dt, or use nonlinear=implicit.`;
    faults.push(warning(step.valuePlace, message));
  }
  return faults;
}

export function checkCorners(model: Model): Diagnostic[] {
  const { problem } = model;
  const corner = roughCorners(problem, model).find(({ angle }) => angle > 181);
  if (!corner) return [];
  const message = `The region has a re-entrant corner at ${placeName(model, corner.point)}, where the bound by etaSpace does not apply. The mesh is graded towards it, and the estimate comes from a second solution.`;
  return [warning(problem.region?.place ?? problem.equations[0].place, message)];
}
