import { LIMITS } from '../../../language/index.js';
import { integer, oneOf, positive, real, type Option, type ValuesOf } from '../../options.js';

const share = real({
  min: 0,
  max: 0.5,
  default: 0.03,
  help: 'Threshold for coarsening, as a share of the one for refining, or off',
});
const coarsen: Option<number> = {
  ...share,
  words: ['off'],
  takes: `${share.takes}, or off`,
  read: (value) => (value.kind === 'word' && value.word.toLowerCase() === 'off' ? 0 : share.read(value)),
};

export const OPTIONS = {
  degree: integer({
    min: 1,
    max: 12,
    default: undefined,
    help: 'Degree of the first mesh: 2, or more at tight tolerances',
  }),
  maxdegree: integer({
    min: 1,
    max: 12,
    default: undefined,
    help: 'Cap on the degree: 8, or 6 for most problems in time on triangles',
  }),
  adapt: oneOf(['on', 'hp', 'h', 'p', 'off'], {
    default: 'on',
    help: 'What may change: the cells (h), their degrees (p) or both',
  }),
  split: oneOf(['anisotropic', 'isotropic'], {
    default: undefined,
    help: 'Whether a rectangle may be halved in one direction; by default it may',
  }),
  cells: oneOf(['boxes', 'triangles'], { default: undefined, help: 'The shape of the cells where both would fit' }),
  indicator: oneOf(['full', 'faces'], { default: 'full', help: 'The terms of the residual indicator that mark cells' }),
  penalty: positive({ default: 10, help: 'The constant of the interior penalty' }),
  ip: oneOf(['symmetric', 'incomplete', 'nonsymmetric'], {
    default: 'symmetric',
    help: 'The interior penalty variant',
  }),
  maxdofs: integer({ min: 3, max: LIMITS.meshUnknowns, default: 200_000, help: 'Cap on the unknowns' }),
  stol: positive({ default: undefined, help: "A fixed threshold for a cell's squared space indicator" }),
  ttol: positive({ default: undefined, help: "A fixed threshold for a step's time indicator" }),
  coarsen,
  lengthen: real({
    min: 0,
    max: 0.5,
    default: 0.25,
    help: 'Threshold for a longer Euler step, as a share of the one for a shorter step',
  }),
};

export type DgOptions = ValuesOf<typeof OPTIONS>;
