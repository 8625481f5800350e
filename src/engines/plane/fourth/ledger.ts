/** The estimators of Georgoulis and Virtanen for implicit Euler steps, as they print them, summed over the steps so far. */
import type { State } from '../../../numerics/time/system.js';
import { sub } from '../../../symbolic/index.js';
import { sumOf } from '../core/sum.js';
import { BoundTerm } from './bound-term.js';
import { U } from './calculus.js';
import { FourthScheme } from './scheme.js';
import type { Setup } from './setup.js';
import { difference, lostIn, normIn } from './space.js';
import { Probes, type Term } from './term.js';

export interface Step extends State {
  readonly scheme: FourthScheme;
}

export class Ledger {
  figures: Readonly<Record<string, number>> = {};
  private readonly gap: Term | undefined;
  private trueError: { readonly scheme: FourthScheme; readonly bound: BoundTerm } | undefined;
  /** The last step, with gⁿ = f̃ⁿ − DUⁿ. */
  private previous: (Step & { readonly g: Float64Array; readonly length: number }) | undefined;
  private readonly sums = { lost: 0, turns: 0, coarsen: 0, time: 0, space: 0, error: 0, unknowns: 0 };

  constructor(private readonly setup: Setup) {
    const { unknowns, parameters } = setup.model.problem;
    const [{ exact }] = unknowns;
    this.gap = exact && new Probes(parameters, 'own').plain([sub(U, exact.value)]);
  }

  /** The scheme's reading must be that of this step. */
  enter(step: Step, tau: number): void {
    const { previous, sums, setup } = this;
    const { scheme, t } = step;
    const { space, system, load, reading } = scheme;
    const [moments, rate, inertia] = [load.moments(t), system.coefficients(step.yp), setup.strengths.reaction[1] || 1];
    const g = moments.map((moment, i) => -moment / space.volumes[space.cellOf[i]] / inertia - rate[i]);
    const lostOf = (values: Float64Array): number =>
      previous && previous.scheme !== scheme ? sumOf(lostIn(previous.scheme.space, space, values)) : 0;
    const lost = previous ? lostOf(previous.scheme.system.coefficients(previous.y)) : 0;
    // g⁰ is huge for rough initial values, so the differences start at the second step.
    const turn = previous
      ? normIn(space, difference(g, previous.scheme.space.transferTo(space)(previous.g))) ** 2 + lostOf(previous.g)
      : 0;
    const [data, own, error] = [
      load.oscillation(t, tau) / inertia ** 2,
      reading.figures.etaSpace ** 2,
      this.squaredError(step),
    ];
    const mean = setup.options.timenorm === 'mean';
    const extra = mean ? 0 : setup.options.spacebound === 'simple' ? own : this.onCommonMesh(step);
    sums.lost += lost;
    sums.turns += tau * tau * turn;
    const [gamma, etaTime, beta] = mean ? [sums.lost, sums.turns, tau * data] : [lost / tau, tau * turn, data];
    sums.coarsen += tau * gamma;
    sums.time += tau * (etaTime + beta) + extra;
    sums.space = mean ? sums.space + tau * own : Math.max(sums.space, own);
    sums.error = mean ? sums.error + tau * error : Math.max(sums.error, error);
    sums.unknowns += scheme.dofs;
    const [Ecoarsen, Etime, Espace] = [sums.coarsen, sums.time, sums.space].map(Math.sqrt);
    const inverseEffectivity = Math.sqrt(sums.error) / (Etime + Espace) || 0;
    this.figures = {
      gamma,
      etaTime,
      beta,
      etaExtra: extra,
      Ecoarsen,
      Etime,
      Espace,
      inverseEffectivity,
      tau,
      unknownsSoFar: sums.unknowns,
    };
    this.previous = { ...step, g, length: tau };
  }

  /** 𝓔(Uⁿ − Uⁿ⁻¹, δgⁿ)² on the finest common coarsening of the two meshes. */
  private onCommonMesh(step: Step): number {
    const { previous, setup } = this;
    if (!previous) return 0;
    const same = previous.scheme === step.scheme;
    const common = same ? step.scheme : new FourthScheme(setup, step.scheme.space.commonWith(previous.scheme.space));
    const misfitsOf = ({ scheme, t, y, yp }: Step): Float64Array[] => {
      const carry = scheme.carryTo(common);
      return common.misfits({ t, y: carry(y), yp: carry(yp) });
    };
    const { step: length } = setup.clock;
    setup.clock.step = length && previous.length;
    const before = misfitsOf(previous).map((values) => values.slice());
    setup.clock.step = length;
    return sumOf(common.indicators(misfitsOf(step).map((now, batch) => difference(now, before[batch]))).squares);
  }

  private squaredError({ scheme, t, y, yp }: Step): number {
    if (!this.gap) return 0;
    if (this.trueError?.scheme !== scheme)
      this.trueError = { scheme, bound: new BoundTerm(this.gap, scheme.space.points()[0]) };
    const { bound } = this.trueError;
    return bound
      .load(scheme.system.levels(y, yp))
      .run(t)
      .reduce((sum, gap, q) => sum + bound.points.weights[q] * gap * gap, 0);
  }
}
