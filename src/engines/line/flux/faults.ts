/** What can go wrong in a run that the flux engines can name. */
import { warning } from '../../../language/index.js';
import type { State } from '../../../numerics/time/system.js';
import { contains, TIME, type Expr } from '../../../symbolic/index.js';
import { figure, SolverFailure, type Task } from '../../task.js';
import { failedSign, signTests, type SignTest } from '../diffusion.js';
import { endName, SIDES } from '../ends.js';
import { entering, inflowAt, nearEnd, transportEntries, wavesOf } from './characteristics.js';
import { needsOf } from './counting.js';
import { gaussPoints, type Equations } from './equations.js';
import { nameOf, rowsOf, type FluxForm } from './form.js';
import type { Assessment, FluxScheme } from './scheme.js';
import { placedAt, Term, type Formulas } from './term.js';

/** On a mesh that stays, a cell whose error is this share of the solution, spread over the cell, holds a front that will ring. */
const RINGING = 0.02;

/** The way out of a jump in a travelling field. */
function viscosityAdvice({ model, rows }: FluxForm, field: number): string {
  const [name, x] = [nameOf(model, field), model.problem.space[0].name];
  const term = rows[field].kind === 'pointwise' ? `${name}_${x}${x}t` : `${name}_${x}${x}`;
  return `Add a little viscosity (a diffusion term such as 0.001*${term}, with the boundary conditions it needs), or smooth the data.`;
}

/** The cell with the largest error, and the field that is furthest from the demand. */
export function worstOf({ indicators, errors, weights, field }: Assessment): { c: number; cell: number; x: number } {
  const largest = (values: Float64Array): number =>
    values.reduce((best, value, i) => (value > values[best] ? i : best), 0);
  const cell = largest(indicators);
  return {
    c: largest(errors.map((error, c) => error * weights[c])),
    cell,
    x: (field.breaks[cell] + field.breaks[cell + 1]) / 2,
  };
}

export function unresolvedFront(form: FluxForm, field: number, x: number, t: number): SolverFailure {
  const { model } = form;
  const what = model.problem.traits.linear ? 'a jump or a sharp corner that travels' : 'a shock or a jump';
  return new SolverFailure(
    `${nameOf(model, field)} has ${what} near ${model.problem.space[0].name} = ${figure(x, 3)} at t = ${figure(t)}. ` +
      `No method here resolves that to the tolerance. ${viscosityAdvice(form, field)}`,
    model.equations[field].place,
    'cap',
  );
}

/** The failure for a mesh that may not grow as the demand needs. `t` is undefined in a steady problem. */
export function capReached(
  { setting, grid }: FluxScheme,
  found: Assessment,
  t: number | undefined,
  dofs: number,
  cure: string,
): SolverFailure {
  const { form } = setting.equations;
  const { method } = form.model.problem.steering;
  const { c, cell, x } = worstOf(found);
  // Thousands of linear cells may be too few for a smooth front as well, but then no one cell holds much of the error.
  const share = Math.max(3 / Math.sqrt(grid.cells), grid.degree === 1 ? 0.2 : 0);
  const local = found.indicators[cell] > share * found.estimate;
  const given = method?.options.some(({ name }) => name === 'maxdofs');
  if (t !== undefined && form.waves.includes(c) && local && !given) return unresolvedFront(form, c, x, t);
  const when = t === undefined ? '' : ` at t = ${figure(t, 6)}`;
  const waves = form.waves.includes(c) ? ` If a jump or a shock is the cause: ${viscosityAdvice(form, c)}` : '';
  return new SolverFailure(
    `The tolerance needs more than ${dofs} unknowns${when}. Raise maxdofs on the method line, ${cure}, or loosen tol.${waves}`,
    method?.place,
    'cap',
  );
}

export const collapsed = ({ model }: FluxForm, x: number): SolverFailure =>
  new SolverFailure(
    `Mesh points merge in floating point near ${model.problem.space[0].name} = ${figure(x, 6)}: the solution has a jump or a ` +
      'singularity there. Add a little viscosity or diffusion, smooth the data, or loosen tol.',
  );

/** Looks for diffusion that has turned negative, for waves that enter without a condition, and for fronts that ring. */
export class Watch {
  private readonly tests: readonly SignTest[];
  private readonly signs: Formulas;
  private readonly transport: Formulas;
  /** By side, how many waves may enter. */
  private readonly allowed: readonly number[];
  private terms:
    { readonly scheme: FluxScheme; readonly signs: Term; readonly ends: Term; readonly x: Float64Array } | undefined;
  private fastest = 0;
  private nextLook = -Infinity;

  constructor(
    private readonly task: Task,
    private readonly equations: Equations,
    private readonly meshIsFixed: boolean,
  ) {
    const { form } = equations;
    const changes = (node: Expr): boolean =>
      node.kind === 'unknown' || (node.kind === 'variable' && node.axis === TIME);
    this.tests = signTests(form.model).filter(({ value }) => contains(value, changes));
    this.signs = equations.gauges(this.tests.map(({ value }) => value));
    const entries = transportEntries(form);
    const watched = !form.model.periodic && entries.some((entry) => contains(entry, changes));
    this.transport = equations.gauges(watched ? entries : []);
    const needs = needsOf(form);
    this.allowed = SIDES.map((side) =>
      watched && inflowAt(form, side).waves && !(side === 0 && form.model.power > 0 && form.model.from === 0)
        ? form.model.ends[side].length - needs[side].required.length - needs[side].boxed.length
        : Infinity,
    );
  }

  fault(scheme: FluxScheme, state: State): SolverFailure | undefined {
    if (this.meshIsFixed && state.t >= this.nextLook && this.equations.form.waves.length > 0)
      this.lookForRinging(scheme, state);
    if (this.tests.length === 0 && this.transport.outputs.length === 0) return undefined;
    const { grid } = scheme;
    const { form } = this.equations;
    if (this.terms?.scheme !== scheme) {
      const { cells, x } = gaussPoints(grid, Math.min(3, grid.degree));
      const ends = placedAt(grid, [0, grid.cells - 1], Float64Array.of(nearEnd(form, 0), nearEnd(form, 1)));
      this.terms = {
        scheme,
        x,
        signs: new Term(this.signs, grid, placedAt(grid, cells, x)),
        ends: new Term(this.transport, grid, ends),
      };
    }
    const failed = failedSign(this.terms.signs.values(state.t, state.y, state.yp), this.tests.length);
    if (!failed) return this.freeInflow(this.terms.ends.values(state.t, state.y, state.yp), state.t, grid.length);
    return new SolverFailure(
      `The diffusion has turned negative near ${form.model.problem.space[0].name} = ${figure(this.terms.x[failed.point])} by t = ${figure(state.t)}, ` +
        'which makes the problem ill-posed from then on. Keep the diffusivity positive, or end the run earlier.',
      this.tests[failed.test].equation.place,
    );
  }

  private freeInflow(entries: Float64Array, t: number, length: number): SolverFailure | undefined {
    const { form } = this.equations;
    const { model } = form;
    const { time } = model.problem;
    for (const side of entries.length > 0 && time ? SIDES : []) {
      const waves = wavesOf(entries.subarray((side * entries.length) / 2, ((side + 1) * entries.length) / 2));
      if (typeof waves === 'string' || !time) continue;
      this.fastest = Math.max(this.fastest, ...waves.speeds.map(Math.abs));
      const slow = 0.01 * Math.max(this.fastest, length / (time.to - time.from));
      if (entering(waves.speeds, side, slow) <= this.allowed[side]) continue;
      const [field] = rowsOf(form, 'transport');
      return new SolverFailure(
        `By t = ${figure(t)} the flow has turned inward at ${endName(model, side)}, and no boundary condition says what enters there. ` +
          `Add a little diffusion and a condition for ${nameOf(model, field)} at each end, or end the run earlier.`,
        model.equations[field].place,
        'problem',
      );
    }
    return undefined;
  }

  private lookForRinging(scheme: FluxScheme, { t, y }: State): void {
    const { form } = this.equations;
    const { time } = form.model.problem;
    this.nextLook = time ? Math.min(time.to, t + (time.to - time.from) / 100) : Infinity;
    const found = scheme.assess(y);
    const { c, cell, x } = worstOf(found);
    const { grid } = scheme;
    const values = Array.from(grid.index, (node) => y[node + c]);
    const range = values.reduce((a, b) => Math.max(a, b)) - values.reduce((a, b) => Math.min(a, b));
    const height = found.indicators[cell] / found.weights[c] / Math.sqrt(grid.width(cell));
    if (!form.waves.includes(c) || found.estimate < 1 || !(height > RINGING * range)) return;
    this.nextLook = Infinity;
    const { model } = form;
    const where = `${model.problem.space[0].name} = ${figure(x, 3)} at t = ${figure(t)}`;
    const message = `A front in ${nameOf(model, c)} near ${where} is too steep for this mesh, so the answer rings. ${viscosityAdvice(form, c)}`;
    this.task.warn(warning(model.equations[c].place, message));
  }
}
