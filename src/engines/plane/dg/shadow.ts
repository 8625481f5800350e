/** The whole error of Euler steps that the text fixes, carried along with them in two parts. */
import { raised } from '../../../numerics/forest/mesh.js';
import { dampedNewton } from '../../../numerics/nonlinear/newton.js';
import { Corrector } from '../../../numerics/time/corrector.js';
import { ErrorNorm } from '../../../numerics/time/error-norm.js';
import type { State, Tolerance } from '../../../numerics/time/system.js';
import { sumOf } from '../core/sum.js';
import { localErrors } from '../core/survey.js';
import { DgScheme } from './scheme.js';

interface Companion {
  readonly scheme: DgScheme;
  readonly y: Float64Array;
  readonly yp: Float64Array;
  readonly norm: ErrorNorm;
  readonly corrector: Corrector;
}

/**
 * In space, the distance to a companion that takes the same steps one degree higher. In time, the solution e of the
 * linearised equations with the local errors τ² u_tt / 2 as their source. Once e alone is outside the tolerance nothing
 * depends on the smaller part, and the local estimate replaces the companion.
 */
export class Shadow {
  /** By unknown, at the end of the latest step. */
  inSpace: Float64Array;
  inTime: Float64Array;
  private companion: Companion | undefined;
  private error: Float64Array;
  private rate: Float64Array;
  private lastStep = 0;
  private steps = 0;
  private readonly tolerance: Tolerance;

  /** `scheme` is that of the first step. */
  constructor(private scheme: DgScheme) {
    const { absolute, relative } = scheme.setup.task.demand;
    this.tolerance = { relative: 0.1 * relative, absolute: absolute.map((value) => 0.1 * value) };
    [this.inSpace, this.inTime] = [absolute.map(() => 0), absolute.map(() => 0)];
    [this.error, this.rate] = [new Float64Array(scheme.system.size), new Float64Array(scheme.system.size)];
    this.companion = this.companionOf(scheme, (richer) => [
      richer.initialValues(),
      new Float64Array(richer.system.size),
    ]);
  }

  /** Follows a step of this length, whose factors the scheme still holds. */
  advance(scheme: DgScheme, end: State, step: number): void {
    if (scheme !== this.scheme) this.moveTo(scheme);
    const { system, space } = scheme;
    // The first step has no earlier slope to go by, so the second counts for both.
    const share = (([0, 2].at(this.steps++) ?? 1) * step * step) / (step + this.lastStep);
    const source = this.error.map((value, i) => value + share * (end.yp[i] - this.rate[i]));
    system.mass(source, this.error);
    system.solve(this.error);
    for (let i = 0; i < source.length; i++) this.error[i] *= system.shift;
    this.rate.set(end.yp);
    this.lastStep = step;
    this.inTime = scheme.norms(this.error);

    const allowed = scheme.allowances(end.y);
    if (this.inTime.some((error, c) => error > allowed[c]) || !this.stepCompanion(end.t, step))
      this.companion = undefined;
    if (this.companion)
      this.inSpace = Float64Array.from(scheme.squaredDistances(end.y, this.companion), (own) => Math.sqrt(sumOf(own)));
    else if (this.steps % 3 === 1) {
      const { squares } = localErrors(space, end.t, system.levels(end.y, end.yp));
      this.inSpace = Float64Array.from(squares, (own) => Math.sqrt(sumOf(own)));
    }
  }

  private stepCompanion(t: number, step: number): boolean {
    if (!this.companion) return false;
    const { scheme, y, yp, norm, corrector } = this.companion;
    const before = y.slice();
    norm.weigh(y);
    for (let i = 0; i < y.length; i++) y[i] += step * yp[i];
    if (!corrector.correct(t, y, yp, 1 / step)) return true;
    const damped = dampedNewton(scheme.system, { t, y: before, yp: yp.fill(0) }, 1 / step, this.tolerance);
    corrector.forgetFactors();
    y.set(damped.y);
    yp.set(damped.change.map((change) => change / step));
    return !damped.trouble;
  }

  private moveTo(scheme: DgScheme): void {
    const [carry, old] = [this.scheme.carryTo(scheme), this.companion];
    [this.error, this.rate, this.scheme] = [carry(this.error), carry(this.rate), scheme];
    old?.scheme.system.release();
    this.companion = old && this.companionOf(scheme, (richer) => [old.y, old.yp].map(old.scheme.carryTo(richer)));
  }

  private companionOf({ setup, mesh }: DgScheme, start: (richer: DgScheme) => Float64Array[]): Companion {
    const scheme = new DgScheme(setup, raised(mesh, 1));
    const [[y, yp], norm] = [start(scheme), new ErrorNorm(scheme.system.owner, this.tolerance)];
    const uncounted = { rejections: 0, residuals: 0, jacobians: 0, newtonIterations: 0 };
    return { scheme, y, yp, norm, corrector: new Corrector(scheme.system, norm, uncounted) };
  }
}
