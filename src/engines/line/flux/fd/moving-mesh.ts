/** Moves the points of `fd` between steps, so that each cell holds an equal share of a monitor function. */
import { cellAt } from '../../../../field/line.js';
import { monotoneCubic } from '../../../../numerics/basis/monotone-cubic.js';
import { collapsedAt } from '../../../../numerics/mesh/line.js';
import { monitoredMesh, trapezoid } from '../../../../numerics/mesh/spacing.js';
import type { Carry, State } from '../../../../numerics/time/system.js';
import { figure, SolverFailure } from '../../../task.js';
import type { Attempt, MeshControl, Remesh } from '../../../time/scheme.js';
import { bends } from '../estimates.js';
import { capReached, collapsed } from '../faults.js';
import type { Grid } from '../grid.js';
import { atNodes } from '../nodes.js';
import type { Adaptation } from '../pass.js';
import { GRID_AIM } from '../regrid.js';
import { FluxScheme, type Assessment } from '../scheme.js';
import { Term, type Formulas } from '../term.js';

export interface Movement {
  readonly monitor: Formulas | undefined;
  readonly every: number;
  /** Undefined: a new mesh is taken only when the estimate calls for one. */
  readonly move: number | undefined;
  /** The only times after which to remesh, increasing. */
  readonly once: readonly number[] | undefined;
  readonly ratio: number;
  readonly share: number;
  /** Undefined when the number of points stays. */
  readonly growth: { readonly least: number; readonly cells: number; readonly dofs: number } | undefined;
}

/** A mesh is renewed before its estimate reaches the demand, and when it has far more points than it needs. */
const [RENEW_ABOVE, RENEW_BELOW] = [0.6, 0.08];
const FEW_STEPS = 3;
const MOST_RETRIES = 40;
const STEADY_MOVES = 4;

/** The values of one field at the nodes of a stretch. */
function valuesOn(grid: Grid, y: Float64Array, stretch: number, c: number): Float64Array {
  const [first, last] = [grid.stretches[stretch], grid.stretches[stretch + 1]];
  const values = new Float64Array(last - first + 1);
  for (let cell = first; cell < last; cell++) values[cell - first] = y[grid.node(cell, 0) + c];
  values[last - first] = y[grid.node(last - 1, 1) + c];
  return values;
}

const pointsOf = ({ breaks, stretches }: Grid, stretch: number): Float64Array =>
  breaks.subarray(stretches[stretch], stretches[stretch + 1] + 1);

/** √(Σ weight · |u_xx|) at the nodes of one stretch after another. Equal shares of it give every cell the same error. */
function curvatureMonitor({ stretches, cells }: Grid, { field, weights }: Assessment): Float64Array {
  const rates = bends(field, stretches);
  const monitor = new Float64Array(cells + stretches.length - 1);
  for (let s = 1, point = 0; s < stretches.length; s++) {
    for (let j = stretches[s - 1]; j <= stretches[s]; j++) {
      const first = j < stretches[s] ? 2 * j * weights.length : 2 * (j - 1) * weights.length + 1;
      let sum = 0;
      for (let c = 0; c < weights.length; c++) sum += 2 * weights[c] * Math.abs(rates[first + 2 * c]);
      monitor[point++] = Math.sqrt(sum);
    }
  }
  return monitor;
}

export class MovingMesh implements MeshControl<FluxScheme>, Adaptation {
  private steps = 0;
  private passed = 0;
  /** The estimate that the present mesh gave on its first step. */
  private achieved = NaN;

  constructor(private readonly movement: Movement) {}

  review(scheme: FluxScheme, step: State, { retries }: Attempt): Remesh<FluxScheme> | undefined {
    const { growth, every, once, move } = this.movement;
    const due = once ? step.t > once[this.passed] : retries === 0 && ++this.steps % every === 0;
    // The estimate costs as much as a step, so it is left out between remeshes that are only a few steps apart.
    if (!due && every <= FEW_STEPS && !Number.isNaN(this.achieved)) return undefined;
    const found = growth && scheme.assess(step.y);
    if (found && found.estimate > 1 && !once) {
      if (retries > MOST_RETRIES || (retries > 3 && scheme.grid.cells >= growth.cells)) {
        throw capReached(scheme, found, step.t, growth.dofs, 'use method chebyshev');
      }
      return this.change(scheme, this.meshFor(scheme, step, found, retries > 2 ? 1.2 * scheme.grid.cells : 0), 'warm');
    }
    if (found && Number.isNaN(this.achieved)) this.achieved = found.estimate;
    if (!due) return undefined;
    while (once && step.t > once[this.passed]) this.passed++;
    if (found && move === undefined && !once) {
      const wasteful =
        found.estimate < Math.min(RENEW_BELOW, this.achieved / 2) && scheme.grid.cells > 1.2 * growth.least;
      if (!wasteful && found.estimate < Math.max(RENEW_ABOVE, 1.1 * this.achieved)) return undefined;
    }
    const breaks = this.meshFor(scheme, step, found ?? scheme.assess(step.y));
    return largestShift(scheme.grid.breaks, breaks) > (move ?? 0) ? this.change(scheme, breaks, 'next') : undefined;
  }

  improved(scheme: FluxScheme, state: State): Float64Array | undefined {
    const { growth } = this.movement;
    const found = scheme.assess(state.y);
    if (growth ? found.estimate < RENEW_ABOVE : this.steps >= STEADY_MOVES) return undefined;
    if (++this.steps > STEADY_MOVES && growth && scheme.grid.cells >= growth.cells) {
      if (found.estimate < 1) return undefined;
      throw capReached(scheme, found, undefined, growth.dofs, 'use method chebyshev');
    }
    return this.meshFor(scheme, state, found, this.steps > STEADY_MOVES ? 1.2 * scheme.grid.cells : 0);
  }

  /** By monotone cubics, never across a fixed point. Where only fluxes can change a field's total, the transfer keeps it. */
  carry(from: FluxScheme, to: FluxScheme): Carry {
    const { form, closed } = from.setting.equations;
    const stretches = [...from.grid.stretches.keys()].slice(0, -1);
    const total = (grid: Grid, parts: readonly Float64Array[]): number =>
      parts.reduce((sum, values, s) => sum + trapezoid(pointsOf(grid, s), values), 0);
    return (y) => {
      const carried = new Float64Array(to.size);
      form.rows.forEach(({ kind }, c) => {
        const old = stretches.map((s) => valuesOn(from.grid, y, s, c));
        const moved = old.map((values, s) => monotoneCubic(pointsOf(from.grid, s), values, pointsOf(to.grid, s)));
        const conserved =
          closed.includes(c) && kind === 'diffusive' && form.model.fields[c].evolves && form.model.power === 0;
        const size = conserved
          ? total(
              to.grid,
              moved.map((values) => values.map(Math.abs)),
            )
          : 0;
        const defect = size > 0 ? (total(from.grid, old) - total(to.grid, moved)) / size : 0;
        moved.forEach((values, s) => {
          const first = to.grid.stretches[s];
          for (let j = 0; j < values.length; j++) {
            const node = j === 0 ? to.grid.node(first, 0) : to.grid.node(first + j - 1, 1);
            carried[node + c] = values[j] + defect * Math.abs(values[j]);
          }
        });
      });
      carried.set(y.subarray(from.grid.size), to.grid.size);
      return to.clamped(carried);
    };
  }

  /** With growth, it has as many cells as bring the interpolation error to the aim, and `least` or more. */
  meshFor(scheme: FluxScheme, state: State, found: Assessment, least = 0): Float64Array {
    const { grid } = scheme;
    const { growth } = this.movement;
    const curvature = curvatureMonitor(grid, found);
    const monitor = this.usersMonitor(scheme, state) ?? curvature;
    let breaks = this.spread(grid, monitor, growth && grid.cells);
    if (growth) {
      const wanted = grid.cells * Math.min(4, Math.sqrt(predictedError(grid, curvature, breaks) / GRID_AIM));
      breaks = this.spread(grid, monitor, Math.min(growth.cells, Math.ceil(Math.max(growth.least, least, wanted))));
    }
    const merged = collapsedAt(breaks);
    if (merged !== undefined) throw collapsed(scheme.setting.equations.form, merged);
    return breaks;
  }

  private change(scheme: FluxScheme, breaks: Float64Array, restart: 'warm' | 'next'): Remesh<FluxScheme> {
    this.achieved = NaN;
    return { scheme: new FluxScheme(scheme.setting, breaks), restart };
  }

  /** With `cells` undefined, each stretch between fixed points keeps its number of cells. */
  private spread(grid: Grid, monitor: Float64Array, cells: number | undefined): Float64Array {
    const { stretches, length } = grid;
    const parts = stretches.slice(1).map((last, s) => {
      const [x, values] = [pointsOf(grid, s), monitor.subarray(stretches[s] + s, last + s + 1)];
      return { x, values, weight: trapezoid(x, values), extent: (x[x.length - 1] - x[0]) / length };
    });
    const whole = parts.reduce((sum, { weight }) => sum + weight, 0);
    const padding = Math.max(0.001, this.movement.share - 1);
    const points: number[] = [grid.breaks[0]];
    let [before, placed] = [0, 0];
    for (const { x, values, weight, extent } of parts) {
      before += whole > 0 ? (weight / whole + padding * extent) / (1 + padding) : extent;
      const count = cells === undefined ? x.length - 1 : Math.max(3, Math.round(cells * before) - placed);
      placed += count;
      for (const point of monitoredMesh(x, values, count, this.movement).subarray(1)) points.push(point);
    }
    return Float64Array.from(points);
  }

  private usersMonitor({ grid, setting }: FluxScheme, { t, y, yp }: State): Float64Array | undefined {
    if (!this.movement.monitor) return undefined;
    const nodes = atNodes(grid, () => 1);
    const values = new Term(this.movement.monitor, grid, nodes).values(t, y, yp);
    const bad = values.findIndex((value) => !(value >= 0 && value < Infinity));
    if (bad < 0) return values;
    const { steering, space, time } = setting.equations.form.model.problem;
    throw new SolverFailure(
      `The monitor is ${values[bad] < 0 ? 'negative' : 'not finite'} at ${space[0].name} = ${figure(nodes.x[bad])}${time ? `, t = ${figure(t)}` : ''}. ` +
        'It must be a number that is 0 or more everywhere, such as sqrt(abs(...)).',
      steering.method?.options.find(({ name }) => name === 'monitor')?.valuePlace,
      'problem',
    );
  }
}

/** The interpolation error on other breaks as a multiple of the demand: √(Σ h⁵ F⁴ / 120) for the curvature monitor F. */
function predictedError({ breaks: old, stretches }: Grid, curvature: Float64Array, breaks: Float64Array): number {
  let sum = 0;
  for (let i = 0, cell = 0, stretch = 0; i + 1 < breaks.length; i++) {
    const [h, x] = [breaks[i + 1] - breaks[i], (breaks[i + 1] + breaks[i]) / 2];
    while (old[cell + 1] < x) cell++;
    while (stretches[stretch + 1] <= cell) stretch++;
    const s = (x - old[cell]) / (old[cell + 1] - old[cell]);
    const scaled = (h * ((1 - s) * curvature[cell + stretch] + s * curvature[cell + stretch + 1])) ** 2;
    sum += h * scaled * scaled;
  }
  return Math.sqrt(sum / 120);
}

/** The most that any point moves, as a share of the old cell that it moves into. */
function largestShift(old: Float64Array, breaks: Float64Array): number {
  if (old.length !== breaks.length) return Infinity;
  return breaks.reduce((most, x, i) => {
    const cell = cellAt(old, x);
    return Math.max(most, Math.abs(x - old[i]) / (old[cell + 1] - old[cell]));
  }, 0);
}
