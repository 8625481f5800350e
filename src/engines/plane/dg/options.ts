import { integer, oneOf, positive, type ValuesOf } from '../../options.js';
import { cells, coarsenBy, lengthen, maxdofs } from '../core/options.js';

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
  cells,
  indicator: oneOf(['full', 'faces'], { default: 'full', help: 'The terms of the residual indicator that mark cells' }),
  penalty: positive({ default: 10, help: 'The constant of the interior penalty' }),
  ip: oneOf(['symmetric', 'incomplete', 'nonsymmetric'], {
    default: 'symmetric',
    help: 'The interior penalty variant',
  }),
  maxdofs,
  stol: positive({ default: undefined, help: "A fixed threshold for a cell's squared space indicator" }),
  ttol: positive({ default: undefined, help: "A fixed threshold for a step's time indicator" }),
  coarsen: coarsenBy(0.03),
  lengthen,
};

export type DgOptions = ValuesOf<typeof OPTIONS>;
