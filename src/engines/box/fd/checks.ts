/** What can be said of a problem on a box before it is solved. */
import { error, hasErrors, warning, type Diagnostic } from '../../../language/index.js';
import { meanSquare } from '../../../numerics/iterative/sip.js';
import type { Problem } from '../../../problem/problem.js';
import {
  contains,
  holdsUnknown,
  nodesOf,
  spaceOrderOf,
  substitute,
  TIME,
  variable,
  ZERO,
  type Expr,
} from '../../../symbolic/index.js';
import { figure, SolverFailure } from '../../task.js';
import { Boundary } from './boundary.js';
import { Layout } from './layout.js';
import { bytesFor, gigabytes, leastDirectBytes, MEMORY, tooLargeForDirect } from './memory.js';
import { coarser, dofsOf, intervalsOf, linesOf, planAxis, usualGrid, type AxisPlan } from './mesh.js';
import { boxModel, coefficient, derivativeOf, ownerOf, probeOf, scatteredPoints, type BoxModel } from './model.js';
import { readSolver, type BoxOptions, type SolverChoice } from './options.js';
import { followsGridLines } from './region.js';

export function boxObjection(problem: Problem): string | undefined {
  const { space, region, traits, unknowns, interfaces, conditions } = problem;
  if (space.length < 2) return 'it needs two or three space variables';
  if (region && !followsGridLines(region)) return 'it needs a domain whose sides all run along the axes';
  if (traits.spaceOrder > 2)
    return `it takes space derivatives up to order 2, and this problem has order ${traits.spaceOrder}`;
  if (traits.timeOrder > 2)
    return `it takes time derivatives up to order 2, and this problem has order ${traits.timeOrder}`;
  if (interfaces.length > 0) return 'it takes no jump conditions';
  if (traits.delay) return 'it takes no delays on a box';
  if (traits.pointCoupling ?? traits.domainCoupling)
    return 'on a box it takes no point values or integrals in equations or conditions';
  const scalar = unknowns.find(({ kind }) => kind !== 'field');
  if (scalar) return `on a box every unknown must vary in space, and ${scalar.name} does not`;
  const leaves = nodesOf(
    conditions.map(({ residual }) => residual),
    'unknown',
  );
  if (
    leaves.some(
      ({ orders, index }) => spaceOrderOf(orders) > 1 || orders[TIME] > Math.min(1, unknowns[index].timeOrder),
    )
  )
    return 'its boundary conditions take first derivatives at most';
  if (
    conditions.some(({ where }) => where && (holdsUnknown(where) || contains(where, (node) => node === variable(TIME))))
  )
    return 'the part of the boundary after "where" must not change with time or with the solution';
  const doubled = conditions.find((one) =>
    conditions.some(
      (other) =>
        other.subject !== one.subject &&
        ownerOf(problem, other) === ownerOf(problem, one) &&
        JSON.stringify(other.part) === JSON.stringify(one.part) &&
        other.precedence === one.precedence &&
        other.where === one.where,
    ),
  );
  if (doubled)
    return `it takes one condition on each unknown at each point of the boundary, and ${unknowns[ownerOf(problem, doubled)].name} has two on line ${doubled.place.line} and another`;
  return undefined;
}

/** Warns of a steady equation that is not elliptic, and refuses diffusion that runs backward in time. */
function checkType({ problem, axes }: BoxModel): Diagnostic[] {
  const points = scatteredPoints(problem, 200);
  return problem.equations.flatMap(({ place }, k) => {
    const { name, timeOrder } = problem.unknowns[k];
    const inTime = coefficient(problem, k, ...Array.from({ length: timeOrder }, (): typeof TIME => TIME));
    const formulas = axes.map((a) => axes.map((b) => coefficient(problem, k, a, b)));
    if (formulas.flat().some(holdsUnknown) || (timeOrder > 0 && holdsUnknown(inTime))) return [];
    const [probes, mass] = [
      formulas.map((row) => row.map((formula) => probeOf(problem, formula))),
      probeOf(problem, inTime),
    ];
    const mixed = points.find((point) =>
      axes.some((a) =>
        axes.some(
          (b) => a < b && 4 * probes[a][a](point) * probes[b][b](point) < (1 - 1e-12) * probes[a][b](point) ** 2,
        ),
      ),
    );
    const backward =
      timeOrder > 0 ? points.find((point) => axes.some((a) => probes[a][a](point) * mass(point) > 0)) : undefined;
    const where = (backward ?? mixed)?.map((x, axis) => `${problem.space[axis].name} = ${figure(x, 2)}`).join(', ');
    if (!where) return [];
    if (timeOrder > 0 && (backward || mixed) && problem.unknowns.length === 1) {
      const what =
        timeOrder === 1
          ? `The diffusion of ${name} is negative`
          : `The square of the wave speed of ${name} is negative`;
      return [
        error(
          place,
          `${what} in some direction at ${where}, as in the backward heat equation. The problem is ill-posed: the finest ripples grow fastest. Check the signs.`,
        ),
      ];
    }
    return [
      warning(
        place,
        `This equation is not elliptic at ${where}: 4αγ < β² for its terms α u_xx + β u_xy + γ u_yy. Conditions all round the boundary may then not fix one solution. Check the signs.`,
      ),
    ];
  });
}

function checkMesh(
  problem: Problem,
  plans: readonly AxisPlan[],
  { maxdofs }: BoxOptions,
  solver: SolverChoice,
): Diagnostic[] {
  const { mesh, meshSize, method } = problem.steering;
  if (meshSize)
    return [
      error(
        meshSize.place,
        'mesh size is for triangles. Give the intervals along each variable instead, as in "mesh 32, 32".',
      ),
    ];
  const tiny = mesh.findIndex((request) => request && request.points.length < 3);
  const place = (mesh[tiny] ?? mesh.find(Boolean) ?? problem.equations[0]).place;
  if (tiny >= 0)
    return [
      error(
        place,
        `Finite differences need at least 2 intervals along ${problem.space[tiny].name}, and this mesh has 1.`,
      ),
    ];
  const axes = usualGrid(problem, plans, 8);
  const intervals = intervalsOf(axes);
  const dofs = dofsOf(problem, intervals);
  if (maxdofs && dofs > maxdofs)
    return [
      error(
        method?.place ?? place,
        `The first grid already has ${dofs} unknowns, more than maxdofs=${maxdofs}. Raise maxdofs, or give a coarser mesh.`,
      ),
    ];
  const bytes = bytesFor(problem, coarser(axes, plans) ? intervals : intervals.map((count) => 2 * count));
  if (bytes > MEMORY)
    return [
      error(
        place,
        `This mesh is too large: its ${dofs.toLocaleString('en')} unknowns would need about ${gigabytes(bytes)} of memory, and the limit is ${gigabytes(MEMORY)}. Use a coarser one.`,
      ),
    ];
  if (solver.name === 'direct' && leastDirectBytes(problem, intervals) > MEMORY)
    return [error(solver.place ?? place, tooLargeForDirect(leastDirectBytes(problem, intervals)))];
  const bound = meanSquare(intervalsOf(usualGrid(problem, plans)));
  if (solver.name === 'sip' && (solver.accel ?? 0) > bound)
    return [
      error(
        solver.place ?? place,
        `For solver sip on this mesh, accel must be above 0 and at most ${figure(bound)}, the mean of the squared counts of intervals. Values from 0.1 to 10 are usual.`,
      ),
    ];
  return [];
}

/** On the axis symmetry already makes the slope zero, and no other can be imposed. */
function checkAxis({ problem, axial }: BoxModel): Diagnostic[] {
  const points = scatteredPoints(problem, 5).map((point) => point.with(0, 0));
  return problem.conditions.flatMap((condition) => {
    const { part, residual, place } = condition;
    const slope = derivativeOf(ownerOf(problem, condition), 0);
    if (
      !axial ||
      part.kind !== 'face' ||
      part.axis !== 0 ||
      part.side !== 0 ||
      !contains(residual, (node: Expr) => node === slope)
    )
      return [];
    const rest = probeOf(
      problem,
      substitute(residual, new Map(problem.unknowns.map((_, k) => [derivativeOf(k, 0), ZERO]))),
    );
    const message = `${problem.space[0].name} = 0 is the axis, through which nothing can flow. Remove this condition: symmetry holds there by itself.`;
    return points.some((point) => Math.abs(rest(point)) > 0) ? [error(place, message)] : [];
  });
}

function checkConditions(model: BoxModel, plans: readonly AxisPlan[]): Diagnostic[] {
  const boundary = new Boundary(model);
  const axes = plans.map(({ pins, kinks }) => linesOf({ pins, kinks }, boundary.varies && plans.length === 2 ? 16 : 4));
  try {
    new Layout(model, boundary, axes, (near, axis, side) => boundary.requireConditions(near, axis, side));
    return [];
  } catch (thrown) {
    if (thrown instanceof SolverFailure)
      return [error(thrown.place ?? model.problem.equations[0].place, thrown.message)];
    throw thrown;
  }
}

export function inspectBox(problem: Problem, options: BoxOptions): Diagnostic[] {
  const faults: Diagnostic[] = [];
  const solver = readSolver(problem.steering.solver, faults);
  const model = boxModel(problem, false);
  const plans = model.axes.map((axis) => planAxis(problem, axis));
  faults.push(...checkMesh(problem, plans, options, solver), ...checkType(model), ...checkAxis(model));
  return hasErrors(faults) ? faults : [...faults, ...checkConditions(model, plans)];
}
