import type { Problem } from '../../../problem/problem.js';
import { integer, oneOf, positive, real, type Option, type ValuesOf } from '../../options.js';
import { cells, coarsenBy, lengthen, maxdofs } from '../core/options.js';

const fraction = real({ min: 0, max: 1, default: 0.75, help: 'Share of the squared indicators that is refined' });
const bulk: Option<number> = {
  ...fraction,
  takes: 'a number above 0 and at most 1',
  read: (value) => fraction.read(value) || undefined,
};

const whole = integer({
  min: 2,
  max: 10,
  default: undefined,
  help: 'Degree of the polynomials: 4, or more at tight tolerances',
});

export const OPTIONS = {
  degree: { ...whole, takes: `${whole.takes} in a fourth-order problem, which needs second derivatives in each cell` },
  adapt: oneOf(['on', 'h', 'off'], { default: 'on', help: 'Whether cells are split and merged' }),
  cells,
  form: oneOf(['laplacian', 'hessian'], {
    default: undefined,
    help: 'Fourth order: the weak form, in Laplacians (the default) or in all second derivatives',
  }),
  sigma0: positive({
    default: undefined,
    help: 'Fourth order: the penalty on jumps of the value; p^6 / 2 on triangles',
  }),
  xi0: positive({ default: undefined, help: 'Fourth order: the penalty on jumps of the slope, 5 p^2' }),
  penalty: positive({ default: undefined, help: 'The constant of the interior penalty' }),
  timecontrol: oneOf(['implicit', 'explicit'], {
    default: undefined,
    help: 'Fourth order: whether an Euler step that misses is redone, or only the next is shortened',
  }),
  timenorm: oneOf(['max', 'mean'], { default: 'max', help: 'Fourth order: the norm in time of the Euler estimators' }),
  spacebound: oneOf(['simple', 'common'], {
    default: 'simple',
    help: "Fourth order: the extra space term, from each step's own estimator or on the common coarsening",
  }),
  source: oneOf(['sample', 'average'], {
    default: 'sample',
    help: 'Fourth order: the source at the end of an Euler step, or its mean over the step',
  }),
  nonlinear: oneOf(['implicit', 'imex'], {
    default: 'implicit',
    help: 'Fourth order: nonlinear terms at the new time level, or at the old one',
  }),
  bulk,
  coarsen: coarsenBy(0.1),
  lengthen,
  maxdofs,
};

export type FourthOptions = ValuesOf<typeof OPTIONS>;

/** The options that mean something with implicit Euler steps alone. */
export function eulerOptions({ timecontrol, timenorm, spacebound, source, nonlinear }: FourthOptions): string[] {
  return [
    timecontrol && 'timecontrol',
    timenorm === 'mean' && 'timenorm',
    spacebound === 'common' && 'spacebound',
    source === 'average' && 'source',
    nonlinear === 'imex' && 'nonlinear',
  ].filter((name) => typeof name === 'string');
}

/** The steps are those of the two papers: implicit Euler, on an equation of first order in time. */
export const takesEulerSteps = ({ time, steering: { stepper }, traits }: Problem, options: FourthOptions): boolean =>
  time !== undefined &&
  traits.timeOrder === 1 &&
  (stepper ? stepper.name === 'euler' : eulerOptions(options).length > 0);

export interface Penalties {
  readonly sigma0: number;
  readonly xi0: number;
  /** They are divided by powers of the face's diameter, and not of the cells' size. */
  readonly byDiameter: boolean;
}

/**
 * On boxes Δv keeps the full degree across a face, and p⁶ / 2 is below the least stable value for quadratics. There sigma0 is
 * about four times that value, as measured on squares, and twice as much again on bricks.
 */
export const usualPenalties = (degree: number, corners: 3 | 4 | 8): Penalties => ({
  sigma0: corners === 3 ? degree ** 6 / 2 : (corners * (degree + 1) ** 6) / 16,
  xi0: 5 * degree ** 2,
  byDiameter: false,
});

export function penaltiesOf({ sigma0, xi0, penalty }: FourthOptions, usual: Penalties): Penalties {
  return {
    sigma0: penalty ?? sigma0 ?? usual.sigma0,
    xi0: penalty ?? xi0 ?? usual.xi0,
    byDiameter: penalty !== undefined,
  };
}
