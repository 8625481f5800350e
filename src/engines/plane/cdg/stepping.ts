/** One run through time on one mesh, which renews the automatic region as it goes. */
import type { PlaneField } from '../../../field/field.js';
import type { State } from '../../../numerics/time/system.js';
import type { Interval } from '../../../problem/problem.js';
import type { Pass, Progress } from '../../task.js';
import { march } from '../../time/march.js';
import type { MeshControl } from '../../time/scheme.js';
import { isAutomatic } from './options.js';
import { CdgScheme, type Context } from './scheme.js';

export class Run {
  /** The latest step that stands, and its scheme. */
  step: Progress | undefined;
  scheme: CdgScheme;
  /** The solution at its end. */
  end: State | undefined;
  private readonly steps: Pass;
  private readonly plain: CdgScheme;
  private region: CdgScheme | undefined;
  private taken = 0;

  constructor(
    private readonly context: Context,
    span: Interval,
  ) {
    const { task, options, host } = context;
    this.scheme = this.plain = new CdgScheme(context);
    if (!isAutomatic(options)) {
      const y = host.initialValues();
      const start = { t: span.from, y, yp: new Float64Array(y.length) };
      // This gives the form its velocity, which says where the outflow is.
      this.plain.system.residual(start.t, y, start.yp, y.slice());
      this.scheme = this.plain.withRegion(start);
    }
    const control: MeshControl<CdgScheme> = {
      review: (scheme, state) => {
        [this.scheme, this.end] = [scheme, state];
        const next = this.after(scheme, state);
        return next === scheme ? undefined : { scheme: next, restart: 'next' };
      },
      carry: () => (y) => y.slice(),
    };
    const absolute = Float64Array.from(host.unknowns, (c) => task.demand.absolute[c]);
    this.steps = march(task, span, { first: this.scheme, control, absolute });
  }

  /** Undefined at the end. */
  advance(): Progress | undefined {
    const { value } = this.steps.next();
    return value && !('again' in value) ? (this.step = value) : undefined;
  }

  /** At a time that is not before the latest step. */
  fieldAt(t: number): PlaneField {
    while ((this.step?.t ?? -Infinity) < t && this.advance());
    const field = this.step?.snapshot(t).field;
    if (field?.kind !== 'plane') throw new Error('a run has no field');
    return field;
  }

  /** Steps 1, 1 + every, 1 + 2 every, ... are plain DG, and their jumps choose the region for the steps between. */
  private after(scheme: CdgScheme, state: State): CdgScheme {
    const { options, task } = this.context;
    // Each change of space is a small shock, after which a stepper with an error test takes a few short steps.
    const { every = task.stepping.fixedStep ? 5 : 20 } = options;
    if (!isAutomatic(options)) return scheme;
    if (++this.taken % every === 0) return this.plain;
    if (this.taken % every > 1) return scheme;
    const renewed = scheme.withRegion(state);
    if (!renewed.continuous.includes(1)) return this.plain;
    return (this.region = this.region?.hasRegionOf(renewed) ? this.region : renewed);
  }
}
