/** The transport equations on one mesh, as a system in the concentrations alone. */
import { inertiaOf, sampled } from '../core/form.js';
import type { Space } from '../core/space.js';
import { PlaneSystem } from '../core/system.js';
import { evaluate, type Darcy, type DarcyTrouble } from './darcy.js';
import { makeNonNegative } from './non-negative.js';
import { velocityOn, type Miscible } from './pattern.js';

/** Added to v_x, so that v vᵀ / |v| and the like are never 0 / 0. */
const STIR = 1e-100;

/**
 * Each residual begins with the Darcy step for its concentrations, and the matrix holds that velocity fixed. So a stepper's
 * iteration is the alternation of the two steps, and its limit is the fully implicit step.
 */
export class TransportSystem extends PlaneSystem {
  /** Of the latest Darcy step. */
  trouble: DarcyTrouble | undefined;
  /** How many have been taken. */
  solves = 0;
  private solvedAt: number | undefined;
  private readonly solvedFor: Float64Array;
  /** For each unknown that is kept non-negative: the integral of its porosity over each cell. */
  private readonly capacities = new Map<number, Float64Array>();

  constructor(
    space: Space,
    private readonly miscible: Miscible,
    readonly darcy: Darcy,
  ) {
    const { balances, problem } = miscible.transport;
    super(space, { accelerates: balances.map(() => false), floating: [], diffusion: [], steady: false });
    this.solvedFor = new Float64Array(space.size);
    const [{ patches, weights, input, term }] = space.batches;
    problem.unknowns.forEach(({ kept }, c) => {
      if (!kept) return;
      const points = new Float64Array(4 * weights.length).map((_, k) =>
        k % 4 < 2 ? input[(k >> 2) * term.inputs + (k % 4)] : 0,
      );
      const porosity = sampled(problem, [inertiaOf(balances[c], c)], points).map((value, q) => value * weights[q]);
      const capacities = patches.map(({ start, tables }) =>
        porosity.subarray(start, start + tables[0].count).reduce((a, b) => a + b),
      );
      this.capacities.set(c, Float64Array.from(capacities));
    });
  }

  override residual(t: number, y: Float64Array, yp: Float64Array, out: Float64Array): void {
    if (this.flow(t, y)) super.residual(t, y, yp, out);
    else out.fill(NaN);
  }

  override factor(t: number, y: Float64Array, yp: Float64Array, shift: number): boolean {
    return this.flow(t, y) && super.factor(t, y, yp, shift);
  }

  override matrix(t: number, y: Float64Array, yp: Float64Array, shift: number): Float64Array {
    this.flow(t, y);
    return super.matrix(t, y, yp, shift);
  }

  /** y as `keep` lines want it. */
  limited(y: Float64Array): Float64Array {
    const out = this.capacities.size > 0 ? y.slice() : y;
    for (const [c, capacities] of this.capacities) makeNonNegative(this.space, out, c, capacities);
    return out;
  }

  /** Takes the Darcy step, unless the latest still holds, and gives its velocity to the form. False if it fails. */
  flow(t: number, y: Float64Array): boolean {
    const { darcy, space, solvedFor, solvedAt } = this;
    let stale = solvedAt === undefined || (darcy.follows.time && t !== solvedAt);
    for (let i = 0; darcy.follows.carried && !stale && i < y.length; i++) stale = y[i] !== solvedFor[i];
    if (!stale) return !this.trouble;
    solvedFor.set(y);
    this.solvedAt = t;
    this.solves++;
    const modes = space.rescaled(this.limited(y), 1);
    this.trouble = darcy.solve(t, (cell, rule, out, at, stride) => {
      for (let c = 0; c < space.components; c++)
        evaluate(rule, space.tiling.corners, space.degrees[cell], modes, space.start(cell, c), out, at + c, stride);
    });
    if (!this.trouble) this.supply(solvedAt === undefined || darcy.follows.time);
    return !this.trouble;
  }

  private supply(withWells: boolean): void {
    const { darcy, space } = this;
    const { element, solution } = darcy;
    const { velocities: n, pressures } = element;
    for (const { term, patches, inverses, input } of space.batches) {
      inverses.forEach((inverse, side) => {
        const at = term.given.indexOf(velocityOn(side * space.components)[0]);
        for (const { start, cells, rules } of patches) {
          const shapes = element.at(rules[side]);
          const first = cells[side] * (n + pressures);
          const scale = 1 / space.scales[cells[side]];
          for (let q = 0, point = start; q < rules[side].r.length; q++, point++) {
            let a = 0;
            let b = 0;
            for (let i = 0; i < n; i++) {
              a += shapes[3 * q * n + i] * solution[first + i];
              b += shapes[(3 * q + 1) * n + i] * solution[first + i];
            }
            // J / det J is the adjugate of J⁻¹.
            input[point * term.inputs + at] = scale * (inverse[4 * point + 3] * a - inverse[4 * point + 1] * b) + STIR;
            input[point * term.inputs + at + 1] = scale * (inverse[4 * point] * b - inverse[4 * point + 2] * a);
          }
        }
      });
    }
    const [{ term, patches, input }] = space.batches;
    const at = term.given.indexOf(this.miscible.wellInputs[0]);
    for (const { start, cells, rules } of withWells ? patches : [])
      darcy.sampleWells(cells[0], rules[0], input, start * term.inputs + at, term.inputs);
  }
}
