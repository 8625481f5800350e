/** Problems in time. */
import { Forest } from '../../../numerics/forest/forest.js';
import type { Interval } from '../../../problem/problem.js';
import { defaultStepper } from '../../steppers.js';
import type { Pass, Stepping } from '../../task.js';
import { march } from '../../time/march.js';
import { sumOf } from '../core/sum.js';
import { Adapting } from './adapting.js';
import { EulerDriver, type Rule } from './drivers.js';
import { Ledger } from './ledger.js';
import { takesEulerSteps } from './options.js';
import type { Setup } from './setup.js';

/** With `timenorm=mean`, what earlier steps left of their allowance lets later ones err by up to this many times as much. */
const MOST_LEEWAY = 1.5;

/** An independent check takes its own steps with a stepper of high order: four times as many of the user's would cost more and say less. */
function steppingOf({ task, independent }: Setup, rule: Rule | undefined): Stepping {
  const { problem, stepping } = task;
  if (independent)
    return defaultStepper(problem, problem.traits.timeOrder === 2 ? 'radau' : undefined).configure(undefined, []);
  return rule
    ? { ...stepping, start: (system, start, settings) => new EulerDriver(system, start, settings, rule) }
    : stepping;
}

export function* evolve(setup: Setup, span: Interval): Pass {
  const { task, options, model } = setup;
  const ledger = takesEulerSteps(task.problem, options) && !setup.independent ? new Ledger(setup) : undefined;
  const control = new Adapting(setup, span, ledger !== undefined);
  const first = control.first();
  let [carried, spent] = [0, 0];
  const rule: Rule | undefined = ledger && {
    setup,
    direct: first.system.constant && model.roots instanceof Forest,
    leeway: () => control.leeway,
    carried: (error) => void (carried = error * Math.sqrt(first.system.volume)),
  };
  const stepping = steppingOf(setup, rule);
  for (const step of march({ ...task, stepping }, span, { first, control, absolute: task.demand.absolute })) {
    const { latest } = control;
    if (!('again' in step) && step.stepSize > 0 && latest) {
      const { scheme, t, y, yp } = latest;
      control.accepted = { scheme, t, y: y.slice(), yp: yp.slice(), length: step.stepSize };
      ledger?.enter(control.accepted, step.stepSize);
      const { squares, figures } = scheme.reading;
      if (ledger) scheme.reading = { squares, figures: { ...figures, ...ledger.figures, carried } };
      spent += (step.stepSize * (sumOf(squares) + carried ** 2)) / scheme.allowance(y) ** 2;
      if (ledger && options.timenorm === 'mean')
        control.leeway = Math.max(1, Math.min(MOST_LEEWAY, Math.sqrt((0.5 * (t - span.from)) / spent)));
    }
    yield step;
  }
}
