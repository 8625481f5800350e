import { error, LIMITS, type Diagnostic } from '../language/index.js';
import { Bdf } from '../numerics/time/bdf.js';
import type { Iteration } from '../numerics/time/corrector.js';
import { Ndf } from '../numerics/time/ndf.js';
import { Primed } from '../numerics/time/primed.js';
import { Radau } from '../numerics/time/radau.js';
import type { ErrorTest, StartStepper } from '../numerics/time/system.js';
import { Theta, type ThetaOptions } from '../numerics/time/theta.js';
import type { Choice, Problem } from '../problem/problem.js';
import { integer, oneOf, positive, readOptions, real, type Option, type Options, type ValuesOf } from './options.js';
import type { Stepping } from './task.js';

const COMMON = {
  dt: positive({ default: undefined, help: 'A fixed step' }),
  tol: real({ min: LIMITS.leastTolerance, default: undefined, help: "The stepper's own tolerance, used as given" }),
  abs: real({ min: 0, default: undefined, help: "The absolute part of the stepper's tolerance" }),
  rel: real({ min: LIMITS.leastTolerance, default: undefined, help: "The relative part of the stepper's tolerance" }),
  firststep: positive({ default: undefined, help: 'The first step' }),
  minstep: positive({ default: undefined, help: 'The least step' }),
  maxstep: positive({ default: undefined, help: 'The greatest step' }),
  steplimit: integer({ min: 1, default: undefined, help: 'Cap on the number of steps' }),
};

export interface StepperDescriptor {
  readonly name: string;
  readonly summary: string;
  readonly options: Options;
  /** Why this stepper cannot take the problem, as a clause; undefined when it can. */
  objection(problem: Problem): string | undefined;
  configure(choice: Choice | undefined, faults: Diagnostic[]): Stepping;
}

function contradictions(choice: Choice, values: ValuesOf<typeof COMMON>): Diagnostic[] {
  const variable = ['tol', 'abs', 'rel', 'firststep', 'minstep', 'maxstep', 'errortest', 'jacobian'];
  const idle = values.dt === undefined ? [] : choice.options.filter(({ name }) => variable.includes(name));
  const faults = idle.map(({ name, namePlace }) =>
    error(namePlace, `dt fixes the step, so ${name} would have no effect. Remove one of them.`),
  );
  const { minstep = 0, maxstep = Infinity, firststep = minstep } = values;
  if (minstep > firststep || firststep > maxstep) {
    faults.push(error(choice.place, 'The steps must be in the order minstep <= firststep <= maxstep.'));
  }
  return faults;
}

function defineStepper<Specs extends Options>(definition: {
  readonly name: string;
  readonly summary: string;
  readonly options: Specs;
  objection(problem: Problem): string | undefined;
  /** `named` is false when the text has no `stepper` line. */
  starter(options: ValuesOf<Specs>, named: boolean): StartStepper;
}): StepperDescriptor {
  const options = { ...COMMON, ...definition.options };
  return {
    ...definition,
    options,
    configure(choice, faults) {
      const values = readOptions(options, choice, `stepper ${definition.name}`, faults);
      const common = values as ValuesOf<typeof COMMON>;
      if (choice) faults.push(...contradictions(choice, common));
      return {
        name: definition.name,
        start: definition.starter(values, choice !== undefined),
        absolute: common.abs ?? common.tol,
        relative: common.rel ?? common.tol,
        fixedStep: common.dt,
        firstStep: common.firststep,
        minStep: common.minstep,
        maxStep: common.maxstep,
        stepLimit: common.steplimit,
      };
    },
  };
}

const maxorder = integer({ min: 1, max: 5, default: 5, help: 'Cap on the order' });
const errortest = (usual: ErrorTest): Option<ErrorTest> =>
  oneOf(['rms', 'max', 'vector'], { default: usual, help: 'The norm of the local error test' });
const iteration = (usual: Iteration): Option<Iteration> =>
  oneOf(['newton', 'functional', 'auto'], { default: usual, help: "How a step's equations are solved" });
const cannotKeep = ({ unknowns }: Problem): string | undefined =>
  unknowns.some(({ kept }) => kept) ? 'it cannot keep an unknown non-negative' : undefined;

const thetaMethod =
  (options: ThetaOptions): StartStepper =>
  (system, start, settings) =>
    new Theta(system, start, settings, options);

const bdf = defineStepper({
  name: 'bdf',
  summary: 'Backward differentiation formulas of orders 1 to 5, for stiff problems',
  options: { maxorder, errortest: errortest('rms'), iteration: iteration('newton') },
  objection: cannotKeep,
  starter: (values) => (system, start, settings) => {
    const options = { maxOrder: values.maxorder, errorTest: values.errortest, iteration: values.iteration };
    const step = settings.fixedStep;
    if (step === undefined || options.maxOrder === 1) return new Bdf(system, start, settings, options);
    return Primed.start(system, start, settings, options.maxOrder, (on, from, past) =>
      new Bdf(on, from, settings, options).resume(past, step),
    );
  },
});

const ndf = defineStepper({
  name: 'ndf',
  summary: 'Numerical differentiation formulas of orders 1 to 5, which can keep unknowns non-negative',
  options: {
    maxorder,
    errortest: errortest('max'),
    nonnegative: oneOf(['damp', 'clip', 'follow', 'off'], { default: 'damp', help: 'How keep is enforced' }),
    epsneg: positive({
      default: undefined,
      help: 'The undershoot that damping allows: 1e-12, or less at tight tolerances',
    }),
    start: oneOf(['predictor', 'previous'], { default: 'predictor', help: "Newton's first iterate" }),
    jacobian: oneOf(['fresh', 'lazy'], {
      default: 'fresh',
      help: "A new Jacobian with every factorisation, or only when Newton's method fails",
    }),
  },
  objection: () => undefined,
  starter: (values, named) => (system, start, settings) => {
    // Chosen for a keep line alone, it tests errors in the norm that `tol` means, which saves up to two steps in three.
    const options = { ...values, maxOrder: values.maxorder, errorTest: named ? values.errortest : 'rms' };
    const step = settings.fixedStep;
    // Radau's stages could be negative, so under `keep` the order rises from 1.
    if (step === undefined || options.maxOrder === 1 || system.kept?.length)
      return new Ndf(system, start, settings, options);
    return Primed.start(system, start, settings, options.maxOrder, (on, from, past) =>
      new Ndf(on, from, settings, options).resume(past, step),
    );
  },
});

const radau = defineStepper({
  name: 'radau',
  summary: 'Radau IIA of order 5, for waves, oscillations and tight tolerances',
  options: {},
  objection: cannotKeep,
  starter: () => (system, start, settings) => new Radau(system, start, settings),
});

const theta = defineStepper({
  name: 'theta',
  summary: "The theta method, switching between functional iteration and Newton's method",
  options: {
    weight: real({ min: 0.51, max: 0.99, default: 0.55, help: 'The weight of the new time level' }),
    errortest: errortest('rms'),
    iteration: iteration('auto'),
  },
  objection: cannotKeep,
  starter: (values) => thetaMethod({ weight: values.weight, errorTest: values.errortest, iteration: values.iteration }),
});

const crankNicolson = defineStepper({
  name: 'crank-nicolson',
  summary: 'The trapezoidal rule, of order 2, which damps nothing',
  options: {},
  objection: cannotKeep,
  starter: () => thetaMethod({ weight: 0.5, errorTest: 'rms', iteration: 'newton' }),
});

const euler = defineStepper({
  name: 'euler',
  summary: 'Implicit Euler, of order 1, which damps strongly',
  options: {},
  objection: cannotKeep,
  starter: () => thetaMethod({ weight: 1, errorTest: 'rms', iteration: 'newton' }),
});

export const STEPPERS: readonly StepperDescriptor[] = [bdf, ndf, radau, theta, crankNicolson, euler];

/** The stepper for a text that names none: the engine's preference, if that takes the problem. */
export function defaultStepper(problem: Problem, preferred?: string): StepperDescriptor {
  const willing = STEPPERS.filter((stepper) => !stepper.objection(problem));
  return willing.find(({ name }) => name === preferred) ?? willing.at(0) ?? bdf;
}
