import type { Carry, State } from '../../../numerics/time/system.js';
import { figure } from '../../task.js';
import type { Attempt, MeshControl, Remesh } from '../../time/scheme.js';
import { totalError } from './adapt.js';
import type { Refiner } from './refiner.js';
import type { Galerkin } from './scheme.js';

/** A step is taken again on a finer grid above the first share of the tolerance, and that grid aims at the second. */
const REFINE_ABOVE = 0.6;
const AIM = 0.25;
/** The grid is looked at out of turn when U's last coefficients have grown by this factor, so that no step slips past the tolerance. */
const GROWTH = 1.5;

/** Looks at the grid every few steps. */
export class GridControl implements MeshControl<Galerkin> {
  private sinceLook = 0;
  private allowances: readonly number[] = [];
  private roughAtLook = 0;

  constructor(
    private readonly refiner: Refiner,
    private readonly every: number,
    /** The grid's share of the tolerance. */
    private readonly share: number,
  ) {}

  review(scheme: Galerkin, step: State, { retries, starting }: Attempt): Remesh<Galerkin> | undefined {
    const roughError = (): number => totalError(scheme.indicators(scheme.roughBubbles(step.y), this.allowances));
    const due = ++this.sinceLook >= this.every;
    if (!due && !starting && retries === 0 && roughError() <= Math.max(AIM, GROWTH * this.roughAtLook))
      return undefined;

    this.allowances = scheme.allowances(scheme.space.field(step.y)).map((allowed) => this.share * allowed);
    const indicators = scheme.indicators(scheme.bubbles(step), this.allowances);
    if (totalError(indicators) > REFINE_ABOVE) {
      return { scheme: this.refiner.refine(scheme, indicators, AIM, ` at t = ${figure(step.t, 6)}`), restart: 'warm' };
    }
    this.roughAtLook = roughError();
    if (!due) return undefined;
    this.sinceLook = 0;
    const coarser = starting ? undefined : this.refiner.coarsen(scheme, indicators, AIM);
    return coarser && { scheme: coarser, restart: 'next' };
  }

  carry(from: Galerkin, to: Galerkin): Carry {
    return from.carryTo(to);
  }
}
