import { eitherOf } from '../../by-dimension.js';
import type { Engine } from '../../engine.js';
import { fourthOrderDg } from '../fourth/descriptor.js';
import { dg as secondOrderDg } from './descriptor.js';

/** The order of the equations selects the form. */
export const dg: Engine = {
  ...eitherOf(secondOrderDg, fourthOrderDg, {
    summary:
      'Interior penalty discontinuous Galerkin on adapting meshes: plane regions, and at fourth order also boxes in three variables',
    takesSecond: ({ traits }) => traits.spaceOrder > 2 && traits.dimension > 1,
    scopes: ['For equations of first or second order', 'For fourth-order equations'],
  }),
  title: fourthOrderDg.title,
  options: { ...fourthOrderDg.options, ...secondOrderDg.options },
};
