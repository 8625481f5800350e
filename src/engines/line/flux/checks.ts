/** What the descriptors of the flux engines share: objections, and the faults that show before solving. */
import { error, LIMITS, START_OF_TEXT, type Diagnostic, type Place } from '../../../language/index.js';
import type { Problem, Side } from '../../../problem/problem.js';
import { contains, div, nodesOf, partial, sub } from '../../../symbolic/index.js';
import type { Habits } from '../../engine.js';
import { integer, toggle } from '../../options.js';
import { figure } from '../../task.js';
import { checkDelays } from '../delay-checks.js';
import { endName, SIDES } from '../ends.js';
import { genericValue, sampleTimes } from '../formulas.js';
import { isDelay, lineModel, modelObjection, spaceOrderIn } from '../model.js';
import { checkStart } from '../start-checks.js';
import { entering, projections, survey } from './characteristics.js';
import { gradientsOf, inflowConditions } from './closure.js';
import { gridOrder } from './corners.js';
import { countConditions, needsOf, type Needs } from './counting.js';
import { fluxForm, fluxFormIfAny, nameOf, rowsOf, type FluxForm } from './form.js';
import { checkInterfaces } from './joints.js';
import { slopeOf } from './rewritten.js';
import { combined, identity, product, reduced } from './small-matrix.js';

export const MESH_OPTIONS = {
  adapt: toggle({ default: true, help: 'Change the mesh until the tolerance is met' }),
  maxdofs: integer({ min: 8, max: LIMITS.meshUnknowns, default: undefined, help: 'Cap on the unknowns' }),
};

export const placeOf = ({ steering }: Problem, name: string): Place =>
  steering.method?.options.find((option) => option.name === name)?.valuePlace ?? START_OF_TEXT;

export const keepsSigns = ({ unknowns }: Problem): boolean => unknowns.some(({ kept }) => kept);

/** `linear`: the method is piecewise linear, so it has no second derivative of a past solution. */
export function fluxObjection(problem: Problem, linear: boolean): string | undefined {
  const { dimension, spaceOrder } = problem.traits;
  if (dimension !== 1)
    return `it needs one space variable, and this problem has ${dimension === 0 ? 'none' : dimension}`;
  if (spaceOrder > 2) return `it takes space derivatives up to order 2, and this problem has order ${spaceOrder}`;
  const general = modelObjection(problem);
  if (general) return general;
  const model = lineModel(problem);
  if (model.fields.length === 0) return 'it needs an unknown that depends on the space variable';
  if (model.interfaces.some(({ residual }) => contains(residual, isDelay)))
    return 'it takes no delay in a jump(...) condition';
  if (linear && model.delays.some(({ args }) => spaceOrderIn(args[0]) > 1))
    return 'it takes no delayed second derivative';
  if ([...model.ends.flat(), ...model.interfaces].some(({ residual }) => spaceOrderIn(residual) > 2)) {
    return 'it takes derivatives up to order 2 in a condition';
  }
  return fluxFormIfAny(problem) ? undefined : 'it needs equations that are linear in their second derivatives';
}

/** A few words on the kind of problem, for the status line. */
export function kindOfProblem(problem: Problem): string {
  const form = fluxForm(problem);
  const has = (...kinds: Parameters<typeof rowsOf>[1][]): boolean => rowsOf(form, ...kinds).length > 0;
  if (problem.interfaces.length > 0) return 'it has jump conditions at an interface in one dimension';
  if (form.waves.length > 0)
    return has('transport') && has('diffusive')
      ? 'it mixes transport and diffusion in one dimension'
      : `it is a ${has('transport') ? 'first-order hyperbolic' : 'wave'} problem in one dimension`;
  if (has('boxed')) return 'it has first-order equations in one dimension';
  return has('diffusive')
    ? 'it is in flux form in one dimension, where the slope may jump'
    : 'it has an equation at every point of a line';
}

/** Conditions that are right in number may still say nothing of the waves that enter. */
function blindConditions(form: FluxForm, { inflow, required, boxed }: Needs, side: Side): Diagnostic[] {
  const given = inflowConditions(form, side);
  if (!inflow.waves || inflow.least === 0 || given.length !== inflow.least || required.length + boxed.length > 0)
    return [];
  if (entering(inflow.waves.speeds, side, 0) !== given.length) return [];
  const none = identity(inflow.waves.speeds.length).map((row) => row.map(() => 0));
  const incoming = projections(inflow.waves)
    .filter(({ speed }) => (1 - 2 * side) * speed > 0)
    .reduce((sum, { projection }) => combined(1, sum, 1, projection), none);
  const gradients = gradientsOf(
    form,
    given.map(({ residual }) => residual),
    side,
  );
  const seen = product(gradients, incoming).map((row, k) =>
    row.map((entry) => (Math.abs(entry) > 1e-12 * Math.max(...gradients[k].map(Math.abs)) ? entry : 0)),
  );
  const blind = reduced(seen).pivots.indexOf(-1);
  if (blind < 0 || !form.model.problem.traits.linear) return [];
  const message =
    `This condition does not fix a wave that enters at ${endName(form.model, side)}: it speaks only of what leaves there. ` +
    `Give it at ${endName(form.model, side === 0 ? 1 : 0)}, and give here what enters.`;
  return [error(given[blind].place, message)];
}

/** r^m R vanishes at r = 0, so no other flux can be given there. */
function fluxOnAxis({ model }: FluxForm): Diagnostic[] {
  return (model.power > 0 && model.from === 0 ? model.ends[0] : []).flatMap(({ residual, place }) => {
    const [leaf, ...others] = nodesOf([residual], 'unknown');
    if (
      !leaf ||
      others.length > 0 ||
      leaf !== slopeOf(leaf.index) ||
      spaceOrderIn(model.equations[leaf.index].residual) < 2
    )
      return [];
    const given = sampleTimes(model).map((t) =>
      genericValue(model, sub(leaf, div(residual, partial(residual, leaf))), 0, t),
    );
    if (!given.some((value) => Math.abs(value) > 1e-12)) return [];
    const message = `No flux can pass through ${endName(model, 0)}, which has no area. Remove this condition, or start the interval above 0.`;
    return [error(place, message)];
  });
}

/** `nodesPerCell` is the degree; `leastCells` the fewest that the method can work on. */
export function inspectFlux(
  problem: Problem,
  mesh: { nodesPerCell: number; leastCells: number; maxdofs: number | undefined },
): Diagnostic[] {
  const form = fluxForm(problem);
  const { model } = form;
  const { complexAt } = survey(form);
  if (complexAt !== undefined) {
    const [field] = rowsOf(form, 'transport');
    const message =
      `The problem is ill-posed: at ${problem.space[0].name} = ${figure(complexAt < 1e-9 * (model.to - model.from) && complexAt > 0 ? 0 : complexAt)} the wave speeds of the system for ${nameOf(model, field)} are not real, so ` +
      'the finest ripples would grow without bound. Check the signs of the first derivatives.';
    return [error(model.equations[field].place, message)];
  }
  const needs = needsOf(form);
  const counted = countConditions(form, needs);
  const faults = [
    ...(counted.length > 0 ? counted : SIDES.flatMap((side) => blindConditions(form, needs[side], side))),
    ...checkInterfaces(form),
    ...fluxOnAxis(form),
    ...checkStart(model).filter(({ severity }) => severity === 'error' || counted.length === 0),
    ...checkDelays(model),
  ];
  const request = problem.steering.mesh.at(0);
  if (!request) return faults;
  const dofs = ((request.points.length - 1) * mesh.nodesPerCell + 1) * model.fields.length;
  if (request.points.length - 1 < mesh.leastCells)
    faults.push(error(request.place, 'This method needs a mesh of three points or more. Use more intervals.'));
  if (dofs > (mesh.maxdofs ?? LIMITS.meshUnknowns)) {
    faults.push(
      error(
        request.place,
        `This mesh is past the limit of ${mesh.maxdofs ?? LIMITS.meshUnknowns} unknowns. Use fewer intervals.`,
      ),
    );
  }
  return faults;
}

/** Orders of BDF above 2 are not A-stable, so waves get Radau's method. */
export const stepperFor = (problem: Problem): string | undefined =>
  keepsSigns(problem) ? 'ndf' : fluxForm(problem).waves.length > 0 ? 'radau' : undefined;

/**
 * The check of a piecewise linear method has twice the cells. On two coarse meshes the errors may agree by chance, so where the
 * mesh grows and a check is cheap, as in a steady problem, it has four times the cells.
 */
export const gridHabits = (problem: Problem, { adapt, grow = true }: { adapt: boolean; grow?: boolean }): Habits => ({
  stepper: stepperFor(problem),
  checkFactor: (adapt && grow && !problem.time ? 4 : 2) ** -gridOrder(fluxForm(problem)),
});
